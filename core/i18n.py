"""Translation of everything a user reads. It needs no Qt, so the core's messages use it too."""

from __future__ import annotations

import json
from pathlib import Path

CATALOGUES = Path(__file__).parent.parent / "resources" / "i18n"

_catalogue: dict[str, str] = {}


def use_language(locale: str) -> None:
    """Translate into a locale such as ``tr_TR``. One without a catalogue gives English."""
    _catalogue.clear()
    for path in sorted((CATALOGUES / locale[:2].lower()).glob("*.json")):
        _catalogue.update(json.loads(path.read_text(encoding="utf-8")))


def tr(text: str, /, **values: object) -> str:
    """The translation of an English literal, with its ``{placeholders}`` filled in."""
    translated = _catalogue.get(text, text)
    return translated.format(**values) if values else translated
