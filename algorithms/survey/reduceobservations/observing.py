"""Observations to points."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from qgis.core import QgsWkbTypes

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
from ..books.unused import doubt_unused
from ..control import ControlPoints
from .doubts import doubt_backsights, doubt_titles


class ReductionSettings(NamedTuple):
    """What the observations are reduced to, and how."""

    system: System
    crs: Crs
    refraction: float
    unit: AngleUnit


@dataclass
class _BacksightCount:
    """How many of the rows with an angle have a backsight, and how many have none."""

    with_backsight: int = 0
    without_backsight: int = 0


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
    failures, count = FailedFeatures(log, rows.name), _BacksightCount()
    for batch in rows.batches():
        sight, features = _sight(batch, book, control, settings, count), batch.features
        if sight is None:
            continue  # to name every bad row
        height = control.heights.as_given(settings.system, *np.array(sight.target))
        target = np.array([sight.target.east, sight.target.north, height])
        for feature, shape in zip(features, shapes(point, *target)):
            feature.setGeometry(shape)
        failed = np.isnan(target).any(axis=0)
        target[:, failed] = np.nan
        for feature in failures.note(features, failed):
            feature.clearGeometry()
        append_values(features, len(rows.fields), [*target, *side_values(sight.side, unit)])
        sink.add(features)
    if not count.with_backsight:
        log.inform(tr("There is no backsight, so the angles are geodetic azimuths."))
    doubt_titles(book, has_backsights=count.with_backsight > 0)
    if count.with_backsight and count.without_backsight:
        # Field books often write the backsight once for each set-up.
        book.findings.doubt(
            tr(
                "Only some rows have a backsight. The others' angles were taken as azimuths; "
                "if they are not, fill in the backsight on every row."
            )
        )
    for warning in book.findings.conclude():
        log.warn(warning)
    cause = tr("A reading, a height or the station is missing or impossible in them.")
    is_file = isinstance(rows, FileRows)
    failures.report(" ".join([cause, tr("The ids are the file's lines.")]) if is_file else cause)


def _sight(
    batch: RowBatch,
    book: FieldBook,
    control: ControlPoints,
    settings: ReductionSettings,
    count: _BacksightCount,
) -> Sight | None:
    """The sights of a batch, whose rows it adds to ``count``. None once any is impossible."""
    for number, fault in batch.faults.items():
        book.findings.impossible(number, fault)
    pointings = book.read(batch.numbers, batch.cells)
    values = pointings.values
    # A row with no angle may be a remark, and its words are no names of points.
    measured = np.isfinite(values["angle"]).tolist()
    stations, backsights = (
        [name if used else "" for name, used in zip(pointings.names[role], measured)]
        for role in ("station", "backsight")
    )
    if not (count.with_backsight or count.without_backsight):
        doubt_unused(book, batch.cells, control)
    with_backsight = len(list(filter(None, backsights)))
    count.with_backsight += with_backsight
    count.without_backsight += sum(measured) - with_backsight
    station, backsight = control.find(stations), control.find(backsights)
    doubt_backsights(book, pointings, station.distance_to(backsight))
    if book.findings.stops:
        return None
    setup = Setup(
        settings.system,
        station=station,
        backsight=backsight,
        instrument_height=values["h_instr"],
        refraction=settings.refraction,
        geoid=control.heights.geoid,
    )
    return setup.observe(
        angle=values["angle"],
        zenith=values["zenith"],
        slope_distance=values["slope"],
        target_height=values["h_target"],
    )
