"""Reports as single HTML pages that need no other file. Start with template.py."""
