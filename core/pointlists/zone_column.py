"""A column that names each row's zone, by its number or by its central meridian."""

from __future__ import annotations

import re
from functools import lru_cache

import numpy as np

from ..area_of_use import IN_TURKIYE
from ..i18n import tr
from ..notation import shortened
from ..setting_names import setting_name
from ..tables.numbers import size_of
from ..tables.text import TableError
from ..zones import PREFIX, Zone, zone_of_prefix
from . import headers
from .evidence import Evidence, grade_in_any_zone
from .layout import ZoneColumn

# For each way of naming zones, the zone number that each value stands for.
_FORMS = {
    "number": {number: number for number in (*range(9, 16), *range(35, 39))},
    "meridian 3": {3 * number: number for number in range(9, 16)},
    "meridian 6": {6 * number - 183: number for number in range(35, 39)},
}
_CELL = re.compile(r"(UTM|TM|DOM)? ?(\d\d?)(?:[.,]0*)? ?°?(?: ?([NSTK])|[-/]([36])°?)?", re.I)
_UNMISTAKABLE = {*range(35, 39), *_FORMS["meridian 3"]}  # 9 to 15 are too common as codes


@lru_cache(maxsize=256)
def zone_in(cell: str, form: str) -> int | None:
    """The zone number that a cell names. 35T, TM30 and 33-6 say their own form."""
    match = _CELL.fullmatch(cell)
    if match is None:
        return None
    word = (match[1] or "").upper()
    if word == "UTM" or match[3]:
        form = "number"
    elif word == "TM" or match[4]:
        form = f"meridian {match[4] or 3}"
    return _FORMS[form].get(int(match[2]))


def titled_zone_columns(titles: list[str]) -> list[int]:
    """The columns titled as zones. Meridians come first, as beside them "Dilim" is often 3 or 6."""
    found = [headers.columns_for(titles, role) for role in ("meridian", "zone")]
    return list(dict.fromkeys(found[0] + found[1]))


def rows_name_their_zones(rows: list[list[str]], titles: list[str]) -> bool:
    """Whether most rows are in metres with their own zone: in a column, or before the easting."""
    has_angles = any(one.is_angular for one in headers.titled_pairs(titles, in_degrees=True))
    has_zone_column = bool(titled_zone_columns(titles)) and not has_angles

    def is_in_a_zone(cells: list[str]) -> bool:
        sizes = list(map(size_of, cells))
        if has_zone_column:
            return sum(size > PREFIX / 10 for size in sizes) >= 2
        # Two northings, or a geocentric X and Y, are large too; an easting with its zone is larger.
        large = [size for size in sizes if size > PREFIX]
        return len(large) >= 2 and max(large) > 8 * PREFIX

    return sum(map(is_in_a_zone, rows)) > len(rows) / 2


def names_zones(evidence: Evidence, index: int) -> bool:
    """Whether all of a column's values are zones or central meridians of Türkiye."""
    cells = set(evidence.cells(index))
    matches = [None if re.search("[.,]", cell) else _CELL.fullmatch(cell) for cell in cells]
    return bool(cells) and all(match and int(match[2]) in _UNMISTAKABLE for match in matches)


def find_zone_column(
    evidence: Evidence, titles: list[str], stated: Zone | None, geographic: bool
) -> ZoneColumn | None:
    """Find the column of zones. ``stated`` is the zone of the list's CRS, if that is one."""
    titled = titled_zone_columns(titles)
    widths = [index for index in titled if _width_in(evidence, index)]
    width = _width_in(evidence, widths[0]) if widths else None
    banded = [
        index
        for index in range(len(titles), evidence.width)
        if all(re.fullmatch("3[5-8] ?[ST]", cell) for cell in evidence.cells(index) or [""])
    ]
    for index in [index for index in titled if index not in widths] + banded:
        is_meridian = index in headers.columns_for(titles, "meridian")
        zones_by_form = _zones_by_form(evidence.cells(index), is_meridian, width)
        if zones_by_form and (stated or geographic or _has_zone_eastings(evidence)):
            form = _only_form(zones_by_form, stated, geographic, example=evidence.cells(index)[0])
            return ZoneColumn(index, form)
    if width and stated and width != stated.width:
        raise TableError(
            tr(
                "The column “{title}” says that the list is in a {width}° zone, but the chosen "
                "CRS is a {chosen}° zone. Choose the list's {width}° zone in {setting}.",
                setting=setting_name("SOURCE_CRS"),
                title=shortened(titles[widths[0]]),
                width=width,
                chosen=stated.width,
            )
        )
    return None


def _width_in(evidence: Evidence, index: int) -> int | None:
    """The zones' width, if a column holds nothing but 3, or nothing but 6."""
    values = {cell.rstrip("° ") for cell in evidence.cells(index)}
    return int(values.pop()) if values in ({"3"}, {"6"}) else None


def _has_zone_eastings(evidence: Evidence) -> bool:
    pairs = ((evidence.values(i), evidence.values(i + 1)) for i in range(evidence.width - 1))
    grades = (grade_in_any_zone(np.fmin(a, b), np.fmax(a, b)) for a, b in pairs)
    return any((grade == IN_TURKIYE).all() for grade in grades)


def _zones_by_form(cells: list[str], is_meridian: bool, width: int | None) -> dict[str, set[int]]:
    """The forms that explain the most cells, each with its zones. Forms that agree count once."""
    forms = [form for form in _FORMS if not (is_meridian and form == "number")]
    found = {form: tuple(zone_in(cell, form) for cell in cells) for form in forms}
    if width:
        found = {
            form: tuple(z if z and zone_of_prefix(z).width == width else None for z in zones)
            for form, zones in found.items()
        }
    fewest = min(zones.count(None) for zones in found.values())
    best = {
        zones: form for form, zones in found.items() if zones.count(None) == fewest < len(cells)
    }
    return {form: {zone for zone in zones if zone} for zones, form in best.items()}


def _only_form(
    zones_by_form: dict[str, set[int]], stated: Zone | None, geographic: bool, example: str
) -> str:
    """The one form that the list's CRS confirms."""
    forms = list(zones_by_form)
    if len(forms) > 1 and stated is not None:
        forms = [form for form in zones_by_form if stated.number in zones_by_form[form]]
        if not forms and "number" not in zones_by_form:
            forms = [f"meridian {stated.width}"]
    if len(forms) == 1 and (stated or geographic):
        return forms[0]
    zones = [
        zone_of_prefix(zone_in(example, form) or min(zones_by_form[form])) for form in zones_by_form
    ]
    raise TableError(
        tr(
            "The zone “{text}” may mean {zones}, and the CRS does not confirm it. Choose one of "
            "the list's zones in {crs}, or mark the column as an attribute (-) in {columns}.",
            crs=setting_name("SOURCE_CRS"),
            columns=setting_name("COLUMNS"),
            text=shortened(example),
            zones=" / ".join(zone.system().name.partition(" / ")[2] for zone in zones),
        )
    )
