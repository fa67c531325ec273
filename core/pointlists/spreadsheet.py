"""Text that stays text when a spreadsheet opens it."""

import re

_FORMULA = re.compile(r"'*\s*[=+\-@]")


def guarded(text: str) -> str:
    """The text, with an apostrophe before it if it would be run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """The text without the apostrophe that ``guarded`` put before it."""
    return text[1:] if text[:1] == "'" and _FORMULA.match(text, 1) else text
