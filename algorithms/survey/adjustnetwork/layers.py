"""An adjustment as map layers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import isfinite
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFields, QgsGeometry, QgsPointXY, QgsWkbTypes

from ....core.i18n import localized, tr
from ....core.network.results import Adjustment
from ....gis.attributes.fields import Column, with_columns
from ....gis.attributes.side_fields import AngleUnit, grid_columns
from ....gis.compat import SMALL_INTEGER, TEXT
from ....gis.crs.systems import Crs
from ....gis.geometry.wkb import shapes
from ....gis.writing.outputs import Outputs
from ....gis.writing.sink import Sink
from .ellipses import ErrorEllipses, status
from .styles import style_ellipses, style_observations, style_points

Type = QgsWkbTypes.Type


def write_points(result: Adjustment, crs: Crs, unit: AngleUnit, outputs: Outputs) -> None:
    columns = [
        Column("name", tr("Point"), TEXT),
        *grid_columns(),
        Column("height", tr("Height (m)")),
        Column("sd_east", tr("Standard deviation, east (m)")),
        Column("sd_north", tr("Standard deviation, north (m)")),
        Column("sd_height", tr("Standard deviation, height (m)")),
        Column("major", tr("Standard ellipse, major semi-axis (m)")),
        Column("minor", tr("Standard ellipse, minor semi-axis (m)")),
        unit.column("bearing", tr("Bearing of the major axis")),
        Column("known", tr("Known point"), SMALL_INTEGER),
        Column("checked", tr("Checked by other observations"), SMALL_INTEGER),
        Column("d_east", tr("Adjusted less known, east (m)")),
        Column("d_north", tr("Adjusted less known, north (m)")),
        Column("d_height", tr("Adjusted less known, height (m)")),
    ]
    points = list(result.points.values())
    places = np.array([point[1:4] for point in points]).T
    # Some formats cannot hold a missing Z.
    kind, places = (Type.PointZ, places) if np.isfinite(places).all() else (Type.Point, places[:2])
    fields = with_columns(QgsFields(), columns, outputs.notes)
    sink = outputs.sink("OUTPUT", fields, kind, crs, table_will_do=True, style=style_points)
    rows = (
        [*p[:9], p.bearing * unit.per_degree, int(p.is_known), int(p.is_checked), *p.shift]
        for p in points
    )
    _write(sink, rows, shapes(kind, *places))


def write_ellipses(ellipses: ErrorEllipses, crs: Crs, unit: AngleUnit, outputs: Outputs) -> None:
    columns = [
        Column("name", tr("Point"), TEXT),
        Column("major95", tr("95% ellipse, major semi-axis (m)")),
        Column("minor95", tr("95% ellipse, minor semi-axis (m)")),
        unit.column("bearing", tr("Bearing of the major axis")),
        Column("enlarged", tr("Enlargement of the ellipses")),
    ]
    fields = with_columns(QgsFields(), columns, outputs.notes)
    sink = outputs.sink("ELLIPSES", fields, Type.Polygon, crs, style=style_ellipses)
    factor, times = ellipses.result.ellipse_factor, ellipses.enlargement
    rows = (
        [p.name, p.major * factor, p.minor * factor, p.bearing * unit.per_degree, times]
        for p in ellipses.points
    )
    rings = (list(map(QgsPointXY, *ring)) for ring in zip(*ellipses.outlines()))
    _write(sink, rows, (QgsGeometry.fromPolygonXY([ring]) for ring in rings))
    outputs.notes.inform(tr("95% ellipses, enlarged {times} times", times=localized(times, ".0f")))


def write_observations(result: Adjustment, crs: Crs, unit: AngleUnit, outputs: Outputs) -> None:
    def measure(name: str, label: str) -> Column:
        return Column(name, f"{label} (m, {'gon' if unit.is_gon else '°'})")

    columns = [
        Column("kind", tr("Kind of observation"), TEXT),
        Column("station", tr("Station"), TEXT),
        Column("target", tr("Target"), TEXT),
        Column("rows", tr("In the book"), TEXT),
        measure("observed", tr("Observed")),
        measure("reduction", tr("To the grid")),
        measure("residual", tr("Residual")),
        measure("sigma", tr("Stated accuracy")),
        Column("redundancy", tr("Redundancy")),
        Column("test", tr("Test value")),
        Column("status", tr("Outcome"), TEXT),
        Column("suspect", tr("Likeliest blunder"), SMALL_INTEGER),
    ]
    fields = with_columns(QgsFields(), columns, outputs.notes)
    sink = outputs.sink(
        "OBSERVATIONS", fields, Type.LineString, crs, table_will_do=True, style=style_observations
    )
    rows, blunders = [], result.blunders
    for index, one in enumerate(result.observations):
        scale = unit.per_degree if one.is_angle else 1
        sizes = (size * scale for size in (one.observed, one.reduction, one.residual, one.sigma))
        lines = ", ".join(map(str, one.rows))
        outcome = status(one), int(index in blunders)
        rows.append([*one[:3], lines, *sizes, one.redundancy, one.test, *outcome])
    ends = [[result.points[name][1:3] for name in one[1:3]] for one in result.observations]
    _write(sink, rows, shapes(Type.LineString, *np.transpose(ends, (2, 0, 1))))


def _write(sink: Sink, rows: Iterable[Sequence[Any]], geometries: Iterable[QgsGeometry]) -> None:
    features = []
    for row, geometry in zip(rows, geometries):
        feature = QgsFeature(sink.fields)
        feature.setAttributes(
            [None if isinstance(v, float) and not isfinite(v) else v for v in row]
        )
        feature.setGeometry(geometry)
        features.append(feature)
    sink.add(features)
