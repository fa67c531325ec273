"""Translation of everything a user reads. It needs no Qt, so the core's messages use it too."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

CATALOGUES = Path(__file__).parent.parent / "resources" / "i18n"

MISSING = "–"  # stands for a number that could not be computed


class NumberMarks(NamedTuple):
    decimal: str
    thousands: str


def _marks_of_language() -> NumberMarks:
    return NumberMarks(",", ".") if _language == "tr" else NumberMarks(".", ",")


_catalogue: dict[str, str] = {}
_language = "en"
_marks_source: Callable[[], NumberMarks] = _marks_of_language


def use_language(locale: str) -> None:
    """Translate into a locale such as ``tr_TR``. One without a catalogue gives English."""
    global _language
    _catalogue.clear()
    for path in sorted((CATALOGUES / locale[:2].lower()).glob("*.json")):
        _catalogue.update(json.loads(path.read_text(encoding="utf-8")))
    _language = locale[:2].lower() if _catalogue else "en"


def language() -> str:
    """The code of the language that texts come out in."""
    return _language


def use_number_marks(source: Callable[[], NumberMarks] | None) -> None:
    """Ask ``source`` how to write each number. With None, numbers follow the language."""
    global _marks_source
    _marks_source = source or _marks_of_language


def decimal_mark() -> str:
    return _marks_source().decimal


def with_number_marks(digits: str) -> str:
    """Text that Python formatted, with the user's own decimal and thousands marks."""
    marks = _marks_source()
    return digits.translate({ord("."): marks.decimal, ord(","): marks.thousands})


def localized(value: float, form: str = "g") -> str:
    """A number for people to read, by a format such as ``.3f``, with the user's marks.

    A missing one is a dash, and zero has no minus. Files that programs read must not use it.
    """
    if not math.isfinite(value):
        return MISSING
    text = format(value, form)
    if not any(digit in text for digit in "123456789"):
        text = format(0.0, form)
    return with_number_marks(text)


def tr(text: str, /, **values: object) -> str:
    """The translation of an English literal, with its ``{placeholders}`` filled in."""
    translated = _catalogue.get(text, text)
    return translated.format(**values) if values else translated
