"""Choosing the candidates, ranking them, and saying what to do."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
from qgis.core import QgsFeature, QgsFields, QgsWkbTypes

from ....core.advice import advised
from ....core.datum import Datum
from ....core.errors import TekDilimError
from ....core.i18n import localized, tr
from ....core.presets import PRESETS, system
from ....core.region import Region
from ....core.setting_names import setting_name
from ....core.systems import System
from ....core.zones import Zone, zone_numbers
from ....gis.attributes.fields import Column, as_values, with_columns
from ....gis.compat import INTEGER, TEXT
from ....gis.crs.parsing import parse_crs
from ....gis.crs.systems import Crs, crs_of, from_text, name_of, same_grid, stored_name_of, wkt_of
from ....gis.distortion.ranking import Candidate
from ....gis.run_log import RunLog
from ....gis.writing.outputs import Outputs
from .report import figure_columns, usable

_SHORT_TEXTS = (".dbf", ".shp", ".tab", ".mif")  # 254 bytes
_NARROW = (
    6.0  # degrees of longitude that one Gauss-Krüger zone serves (Yıldırım and Kaya, section 6)
)


def candidates(
    region: Region, datum: Datum, project: Crs, added: list[Crs], log: RunLog
) -> list[tuple[str, Crs]]:
    """Each CRS once, with its role."""
    listed = [("preset", crs_of(system(name, datum))) for name in PRESETS]
    listed += [
        (role, crs_of(_best_zone(datum, region, width)))
        for role, width in (("utm", 6), ("zone3", 3))
    ]
    if np.ptp(region.lon) < _NARROW:
        meridian = round((region.lon.min() + region.lon.max()) * 2) / 4  # to a quarter degree
        centred = system("tutm", datum, lon_0=meridian, x_0=500_000)
        listed.append(
            (
                "centred",
                crs_of(replace(centred, name=f"{datum.name} / Gauss-Kruger CM {meridian:g}")),
            )
        )
    if project.isValid() and not project.isGeographic():
        listed.append(("project", project))
    elif project.isValid():
        log.inform(tr("The project's CRS is geographic, so it has no scale to compare."))
    listed += [("added", crs) for crs in added]
    return _distinct(listed)


def _distinct(listed: list[tuple[str, Crs]]) -> list[tuple[str, Crs]]:
    """Each grid under its first role. The project's CRS is often a preset or a zone."""
    return [
        (role, crs)
        for index, (role, crs) in enumerate(listed)
        if not any(same_grid(crs, other) for _, other in listed[:index])
    ]


def crss_in(text: str, log: RunLog) -> list[Crs]:
    """The CRSs of a list that a user typed."""
    parts = re.split(r"[;\n]|,(?=\s*[A-Za-z]+:)", text)
    return [_crs_from_text(part, log) for part in parts if part.strip()]


def _crs_from_text(text: str, log: RunLog) -> Crs:
    crs = parse_crs(text, lambda: from_text(text), setting_name("MORE_CRS"), log)
    if not crs.isValid():
        raise TekDilimError(
            tr("{name} is not a CRS that QGIS knows. Give a code or WKT text.", name=text.strip())
        )
    return crs


def _best_zone(datum: Datum, region: Region, width: int) -> System:
    def worst(zone: System) -> float:
        error = np.abs(zone.scale(region.lon, region.lat) - 1).max()
        return math.inf if np.isnan(error) else float(error)

    numbers = np.unique(zone_numbers(region.lon, width)).astype(int).tolist()
    return min((Zone(width, n, region.lat.max() < 0).system(datum) for n in numbers), key=worst)


def recommend(ranking: list[Candidate], region: Region) -> list[str]:
    systems = usable(ranking)
    if not systems:
        fact = tr("None of these systems covers the whole area.")
        return [advised(fact, tr("Try “Design a system”."))]
    best, width = systems[0], float(np.ptp(region.lon))
    advice = [
        tr(
            "Use {name}: its worst scale error, {error}, is the smallest of the conformal "
            "systems here.",
            name=name_of(best.crs),
            error=_error(best),
        )
    ]
    if width < _NARROW:
        zones = [one for one in systems if one.role in ("centred", "zone3")]
        advice.append(
            tr(
                "The area is {width}° wide. Under 6°, a Gauss-Krüger zone centred on it is all "
                "that is needed (Yıldırım and Kaya): {name} has {error}.",
                width=localized(width, ".2f"),
                name=name_of(zones[0].crs),
                error=_error(zones[0]),
            )
        )
    else:
        advice.append(
            tr(
                "The area is {width}° wide. Only under 6° would a centred Gauss-Krüger zone do "
                "(Yıldırım and Kaya), so it needs one wide system.",
                width=localized(width, ".2f"),
            )
        )
    return [
        *advice,
        advised(
            "", tr("“Design a system” makes one for this very area, and usually does better still.")
        ),
    ]


def _error(candidate: Candidate) -> str:
    worst = candidate.figures.worst
    return tr(
        "{ppm} ppm ({cm} cm per km)", ppm=localized(worst, ".0f"), cm=localized(worst / 10, ".1f")
    )


def write_table(ranking: list[Candidate], outputs: Outputs) -> None:
    figures, ending = figure_columns(), Path(outputs.destination("OUTPUT")).suffix.lower()
    # GDAL takes a CSV's field named wkt for geometry, and a .dbf would cut the text short.
    wkt_field, has_room = "crs_wkt" if ending == ".csv" else "wkt", ending not in _SHORT_TEXTS
    if not has_room:
        outputs.log.inform(tr("This format has no room for a CRS's text, so wkt is left empty."))
    columns = [
        Column("rank", tr("Rank"), INTEGER),
        Column("name", tr("System"), TEXT),
        Column("role", tr("Role"), TEXT),
        *(Column(figure.field, figure.label) for figure in figures),
        Column(wkt_field, tr("The CRS as WKT"), TEXT),
    ]
    fields = with_columns(QgsFields(), columns, outputs.log)
    sink = outputs.sink("OUTPUT", fields, QgsWkbTypes.Type.NoGeometry, Crs())
    for place, candidate in enumerate(ranking, 1):
        values = np.array([getattr(candidate.figures, figure.attribute) for figure in figures])
        row = QgsFeature(fields)
        row.setAttributes(
            [
                place,
                stored_name_of(candidate.crs),
                candidate.role,
                *as_values(values),
                wkt_of(candidate.crs) if has_room else None,
            ]
        )
        sink.add([row])
