"""An adjustment as map layers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import isfinite
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFields, QgsGeometry, QgsPointXY, QgsWkbTypes

from ....core.arrays import Array
from ....core.i18n import localized, tr
from ....core.network.results import Adjustment
from ....gis.attributes.fields import Column, with_columns
from ....gis.attributes.side_fields import AngleUnit, grid_columns
from ....gis.compat import SMALL_INTEGER, TEXT
from ....gis.crs.systems import Crs
from ....gis.geometry.wkb import shapes
from ....gis.writing.outputs import Outputs
from ....gis.writing.sink import Sink
from .ellipses import ErrorEllipses
from .status import status
from .styles import style_ellipses, style_observations, style_points

Type = QgsWkbTypes.Type


def write_points(result: Adjustment, crs: Crs, unit: AngleUnit, outputs: Outputs) -> None:
    """Write OUTPUT: every point, with its precision."""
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
    east, north, height = np.array([(one.east, one.north, one.height) for one in points]).T
    if np.isfinite(height[np.isfinite(east)]).all():
        kind, coordinates = Type.PointZ, [east, north, height]
    else:  # some formats cannot hold a missing Z
        kind, coordinates = Type.Point, [east, north]
    fields = with_columns(QgsFields(), columns, outputs.log)
    sink = outputs.sink("OUTPUT", fields, kind, crs, table_will_do=True, style=style_points)
    rows = (
        [
            point.name,
            point.east,
            point.north,
            point.height,
            point.sd_east,
            point.sd_north,
            point.sd_height,
            point.major,
            point.minor,
            point.bearing * unit.per_degree,
            int(point.is_known),
            int(point.is_checked),
            *point.shift,
        ]
        for point in points
    )
    _write(sink, rows, _where_placed(east, shapes(kind, *coordinates)))


def write_ellipses(ellipses: ErrorEllipses, crs: Crs, unit: AngleUnit, outputs: Outputs) -> None:
    """Write ELLIPSES: the enlarged 95% ellipses as polygons."""
    columns = [
        Column("name", tr("Point"), TEXT),
        Column("major95", tr("95% ellipse, major semi-axis (m)")),
        Column("minor95", tr("95% ellipse, minor semi-axis (m)")),
        unit.column("bearing", tr("Bearing of the major axis")),
        Column("enlarged", tr("Enlargement of the ellipses")),
    ]
    fields = with_columns(QgsFields(), columns, outputs.log)
    sink = outputs.sink("ELLIPSES", fields, Type.Polygon, crs, style=style_ellipses)
    factor, times = ellipses.factor, ellipses.enlargement
    rows = (
        [
            point.name,
            point.major * factor,
            point.minor * factor,
            point.bearing * unit.per_degree,
            times,
        ]
        for point in ellipses.points
    )
    rings = (list(map(QgsPointXY, *ring)) for ring in zip(*ellipses.outlines()))
    _write(sink, rows, (QgsGeometry.fromPolygonXY([ring]) for ring in rings))
    outputs.log.inform(tr("95% ellipses, enlarged {times} times", times=localized(times, ".0f")))


def write_observations(result: Adjustment, crs: Crs, unit: AngleUnit, outputs: Outputs) -> None:
    """Write OBSERVATIONS: a line for each, with its residual and its test."""

    def in_either_unit(name: str, label: str) -> Column:
        return Column(name, f"{label} (m, {'gon' if unit.is_gon else '°'})")

    columns = [
        Column("kind", tr("Kind of observation"), TEXT),
        Column("station", tr("Station"), TEXT),
        Column("target", tr("Target"), TEXT),
        Column("rows", tr("In the book"), TEXT),
        in_either_unit("observed", tr("Observed")),
        in_either_unit("reduction", tr("To the grid")),
        in_either_unit("residual", tr("Residual")),
        in_either_unit("sigma", tr("Stated accuracy")),
        Column("redundancy", tr("Redundancy")),
        Column("test", tr("Test value")),
        Column("status", tr("Outcome"), TEXT),
        Column("suspect", tr("Likeliest blunder"), SMALL_INTEGER),
    ]
    fields = with_columns(QgsFields(), columns, outputs.log)
    sink = outputs.sink(
        "OBSERVATIONS", fields, Type.LineString, crs, table_will_do=True, style=style_observations
    )
    rows, ends, blunders = [], [], result.blunders
    for index, observation in enumerate(result.observations):
        to_unit = unit.per_degree if observation.is_angle else 1
        rows.append(
            [
                observation.kind,
                observation.station,
                observation.target,
                ", ".join(map(str, observation.rows)),
                observation.observed * to_unit,
                observation.reduction * to_unit,
                observation.residual * to_unit,
                observation.sigma * to_unit,
                observation.redundancy,
                observation.normalised_residual,
                status(observation),
                int(index in blunders),
            ]
        )
        ends.append((result.points[observation.station], result.points[observation.target]))
    east = np.array([(station.east, target.east) for station, target in ends])
    north = np.array([(station.north, target.north) for station, target in ends])
    _write(sink, rows, _where_placed(east.sum(axis=1), shapes(Type.LineString, east, north)))


def _where_placed(east: Array, geometries: Iterable[QgsGeometry]) -> Iterator[QgsGeometry]:
    """The geometries, with none where a point was only levelled."""
    return (shape if isfinite(one) else QgsGeometry() for one, shape in zip(east, geometries))


def _write(sink: Sink, rows: Iterable[Sequence[Any]], geometries: Iterable[QgsGeometry]) -> None:
    """Add a feature for each row, with NULL in place of NaN."""
    features = []
    for row, geometry in zip(rows, geometries):
        feature = QgsFeature(sink.fields)
        feature.setAttributes(
            [None if isinstance(value, float) and not isfinite(value) else value for value in row]
        )
        feature.setGeometry(geometry)
        features.append(feature)
    sink.add(features)
