"""Text that stays text when a spreadsheet opens it."""

import re

_FORMULA = re.compile(r"'*\s*[=+\-@]")


def guarded(text: str) -> str:
    """With an apostrophe before anything that would be run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """The reverse of ``guarded``."""
    return text[1:] if text[:1] == "'" and _FORMULA.match(text, 1) else text
