"""Observations to points."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress, groupby
from math import isfinite, isnan
from typing import NamedTuple

import numpy as np
from qgis.core import QgsFeature, QgsWkbTypes

from ....core.arrays import Array
from ....core.errors import TekDilimError
from ....core.fieldbooks.book import FieldBook
from ....core.i18n import tr
from ....core.observations import Setup, Sight
from ....core.systems import System
from ....gis.attributes.fields import Column, append_values, with_columns
from ....gis.attributes.side_fields import AngleUnit, grid_columns, side_columns, side_values
from ....gis.crs.systems import Crs
from ....gis.geometry.geometry_types import GeometryTypes
from ....gis.geometry.wkb import shapes
from ....gis.reading.layers import LayerSnapshot
from ....gis.reading.rows import FileRows, RowBatch, Rows
from ....gis.writing.outputs import Outputs
from ...base.failures import FailedFeatures
from ..books.reading import BookEntry, entries_of
from ..control import ControlPoints
from .misclosures import ShotChecks
from .orientation import azimuths_of

MOST_IN_SET = 500_000  # rows, which are all held in memory

_PART = 20_000  # rows; no day's book is cut


class ReductionSettings(NamedTuple):
    """What the observations are reduced to, and how."""

    system: System
    crs: Crs
    refraction: float
    unit: AngleUnit


def reduce_observations(
    rows: Rows,
    layers: list[LayerSnapshot],
    book: FieldBook,
    control: ControlPoints,
    settings: ReductionSettings,
    outputs: Outputs,
) -> None:
    """Write a point for each row. ``layers`` has the layer that the rows stand for, if any."""
    unit, log = settings.unit, outputs.log
    if not control.heights.known:
        raise TekDilimError(
            tr("A slope distance cannot be reduced without the station's height. Give heights.")
        )
    columns = [*grid_columns(), Column("height", tr("Height (m)")), *side_columns(unit)]
    fields = with_columns(rows.fields, columns, log)
    point = QgsWkbTypes.Type.PointZ
    # Its fid is copied, but not its geometry.
    copied = [
        replace(one, geometry_types=GeometryTypes())
        for one in layers
        if len(one.fields) == len(rows.fields)
    ]
    sink = outputs.sink("OUTPUT", fields, point, settings.crs, table_will_do=True, rows_of=copied)
    failures, has_readings = FailedFeatures(log, rows.name), False
    checks = ShotChecks(control, book.findings.place)
    for entries, features in _parts(rows, book, control):
        azimuths = azimuths_of(entries, book, control, settings.system, log)
        has_readings |= bool(np.isfinite(azimuths).any())
        if book.findings.stops:
            continue  # to name every bad row
        sight = _sight(entries, azimuths, control, settings)
        checks.add([entry.reading for entry in entries], sight.target)
        height = control.heights.as_given(settings.system, *np.array(sight.target))
        target = np.array([sight.target.east, sight.target.north, height])
        for feature, shape in zip(features, shapes(point, *target)):
            feature.setGeometry(shape)
        failed = np.isnan(target).any(axis=0)
        target[:, failed] = np.nan
        for feature in compress(features, failed):
            feature.clearGeometry()
        failures.note(features, failed & ~_angles_only(entries, book, control))
        append_values(features, len(rows.fields), [*target, *side_values(sight.side, unit)])
        sink.add(features)
    for warning in [*book.findings.conclude(), *checks.warnings()]:
        log.warn(warning)
    if not has_readings:
        raise TekDilimError(tr("The book has no readings. Check the columns' titles."))
    cause = tr("A reading, a height or the station is missing or impossible in them.")
    is_file = isinstance(rows, FileRows)
    failures.report(" ".join([cause, tr("The ids are the file's lines.")]) if is_file else cause)


def _parts(
    rows: Rows, book: FieldBook, control: ControlPoints
) -> Iterator[tuple[list[BookEntry], list[QgsFeature]]]:
    """The book's entries and their features in parts, never cut between a set and its zero."""
    features: deque[QgsFeature] = deque()

    def batches() -> Iterator[RowBatch]:
        for batch in rows.batches():
            features.extend(batch.features)
            yield batch

    part: list[BookEntry] = []
    entries = entries_of(batches(), book, control)
    for _, in_set in groupby(entries, lambda entry: (entry.reading.station, entry.reading.set)):
        has_own_zero = False
        for count, entry in enumerate(in_set, 1):
            if len(part) >= _PART and not has_own_zero:
                yield part, [features.popleft() for _ in part]
                part = []
            target = entry.reading.target
            has_own_zero |= entry.role == "direction" or bool(target and target in control)
            if has_own_zero and count > MOST_IN_SET:
                raise TekDilimError(
                    tr("A set can have {rows} rows at most. Reduce it in parts.", rows=MOST_IN_SET)
                )
            part.append(entry)
    if part:
        yield part, list(features)


def _angles_only(entries: list[BookEntry], book: FieldBook, control: ControlPoints) -> Array:
    """Which rows have an angle and no distance. That is routine, but leaves a new point out."""
    marks = []
    for entry in entries:
        row = entry.reading
        marks.append(bool(row.station) and isfinite(row.direction) and isnan(row.slope))
        if marks[-1] and not (row.target and row.target in control):
            book.findings.warn(row.row, tr("It has no slope distance, so it gives no point."))
    return np.array(marks, bool)


def _sight(
    entries: list[BookEntry], azimuths: Array, control: ControlPoints, settings: ReductionSettings
) -> Sight:
    """The sights of some rows. One with no azimuth gives NaN, whatever its station."""
    readings = [entry.reading for entry in entries]
    stations = [row.station if one else "" for row, one in zip(readings, np.isfinite(azimuths))]
    h_instr, zenith, slope, h_target = np.array(
        [(row.h_instr, row.zenith, row.slope, row.h_target) for row in readings]
    ).T
    setup = Setup(
        settings.system,
        station=control.find(stations),
        instrument_height=h_instr,
        refraction=settings.refraction,
        geoid=control.heights.geoid,
    )
    return setup.observe(azimuths, zenith, slope, h_target)
