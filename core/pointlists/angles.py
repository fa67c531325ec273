"""Angles that look like plain numbers: 40.5927 may be 40°59′27″."""

from __future__ import annotations

import re

from ..i18n import tr
from ..notation import GON_PER_DEGREE, Angle, NotationError, format_angle, read_angle, shortened
from ..setting_names import setting_name
from ..tables.text import TableError
from ..tables.titles import unit_of, words_of
from .callbacks import LogCallback

DEGREES, PACKED, RUN_TOGETHER, NMEA, GON = FORMS = ("degrees", "DD.MMSS", "DDMMSS", "DDMM", "gon")

_NUMBER = re.compile(r"([-+]?|[A-Z] ?)(\d+)(?:[.,](\d*))?°?( ?[A-Z])?")
_SAYS_PACKED = re.compile(r"mmss|ddss|dkss|dksn|dms$|dds$|dakikasaniye|degminsec")
_SAYS_MINUTES = re.compile(r"['′]|\b(?:mm|dk|dak)|ddmm", re.IGNORECASE)
_SAYS_DECIMAL = {"ondalik", "decimal", "desimal", "deg", "degrees", "derece", "dd", "lon"}
# A decimal angle passes for a packed one, with seconds under 60, six times in ten.
_PROOF, _PROOF_IF_FINE = 8, 4  # different angles; fewer will do with decimals of a second


def read_angle_in_form(text: str, form: str) -> Angle:
    """An angle in one of the ``FORMS``. One written with its signs is read by those."""
    match = _NUMBER.fullmatch(text)
    if match is None:
        return read_angle(text)
    before, whole, fraction, after = match.groups("")
    if form == GON:
        return Angle(read_angle(text).degrees / GON_PER_DEGREE, read_angle(text).axis)
    if form == PACKED:
        fraction = fraction.ljust(4, "0")
        parts = f"{whole} {fraction[:2]} {fraction[2:4]}.{fraction[4:]}0"
    elif form == RUN_TOGETHER and len(whole) > 4:
        parts = f"{whole[:-4]} {whole[-4:-2]} {whole[-2:]}.{fraction}0"
    elif form == NMEA and len(whole) > 2:
        parts = f"{whole[:-2]} {whole[-2:]}.{fraction}0"
    else:
        parts = ""
    try:
        return read_angle(f"{before}{parts}{after}")
    except NotationError:
        problem = tr(
            "“{text}” is not an angle in the form {form}.", text=shortened(text), form=form
        )
        raise NotationError(problem) from None


def form_by_titles(titles: list[str], cells: list[str]) -> str | None:
    """The form that the coordinates' titles, or the lines above them, name."""
    for words in map(words_of, titles):
        if any(map(_SAYS_PACKED.search, [*words, "".join(words)])):
            wholes = [len(match[2]) for match in map(_NUMBER.fullmatch, cells) if match]
            return RUN_TOGETHER if wholes and min(wholes) > 4 else PACKED
        if {"gon", "grad"} & set(words):
            return GON
    return None


def _is_near_turkiye(text: str, form: str) -> bool:
    try:
        return read_angle(text).degrees > 360 and 25 <= read_angle_in_form(text, form).degrees <= 45
    except NotationError:
        return False


def check_decimal_degrees(titles: list[str], cells: list[str], warn: LogCallback) -> None:
    """Stop, or warn, if angles that were taken for decimal degrees may be in another form."""
    for form in (RUN_TOGETHER, NMEA):
        if cells and all(_is_near_turkiye(cell, form) for cell in cells[:: len(cells) // 20 + 1]):
            raise _choose_form(_seems_to_be(cells[0], form))
    if cells and "gon" in map(unit_of, titles):  # a mere g may also stand for güney or GPS
        raise _choose_form(_seems_to_be(cells[0], GON))
    says_minutes = any(map(_SAYS_MINUTES.search, titles))
    says_decimal = any("°" in title or _SAYS_DECIMAL & set(words_of(title)) for title in titles)
    if says_minutes or not says_decimal:
        _check_for_packed(cells, says_minutes, warn)


def _check_for_packed(cells: list[str], says_minutes: bool, warn: LogCallback) -> None:
    """Stop if decimal degrees would hardly all pass for DD.MMSS by chance, as these do."""
    numbers = [match for match in map(_NUMBER.fullmatch, cells) if match and "°" not in match[0]]
    texts = {(match[2], (match[3] or "").rstrip("0")): match[0] for match in numbers}
    fractions = [fraction for _, fraction in texts]
    has_high_minutes = any(fraction[:1] > "5" for fraction in fractions)
    has_high_seconds = any(fraction[2:3] > "5" for fraction in fractions)
    if not texts or has_high_minutes or (has_high_seconds and not says_minutes):
        return
    (_, finest), text = max(texts.items(), key=lambda item: len(item[0][1]))
    different = len({(whole, fraction[:3]) for whole, fraction in texts if len(fraction) > 2})
    try:
        doubt = tr(
            "Every angle could be decimal degrees or DD.MMSS: “{text}” is {decimal} or {packed}.",
            text=text,
            decimal=format_angle(read_angle(text).degrees, decimals=2),
            packed=format_angle(read_angle_in_form(text, PACKED).degrees, decimals=2),
        )
    except NotationError:
        doubt = tr("“{text}” is not an angle in the form {form}.", text=text, form=PACKED)
    enough = _PROOF_IF_FINE if len(finest) > 4 else _PROOF
    if says_minutes or len(finest) > 6 or different >= enough:
        raise _choose_form(doubt)
    if len(finest) > 3:
        reading = tr(
            "They are read as decimal degrees; {setting} changes that.",
            setting=setting_name("ANGLES"),
        )
        warn(f"{doubt} {reading}")


def _seems_to_be(text: str, form: str) -> str:
    return tr("“{text}” seems to be in the form {form}.", text=text, form=form)


def _choose_form(doubt: str) -> TableError:
    return TableError(
        f"{doubt} {tr('Say which form they have in {setting}.', setting=setting_name('ANGLES'))}"
    )
