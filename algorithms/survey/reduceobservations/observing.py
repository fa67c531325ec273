"""Observations to points."""

from __future__ import annotations

from dataclasses import replace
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
from ....gis.geometry.kinds import Variety
from ....gis.geometry.wkb import shapes
from ....gis.reading.layers import Source
from ....gis.reading.rows import FileRows, RowBatch, Rows
from ....gis.writing.outputs import Outputs
from ...base.failures import Failures
from ..books.unused import doubt_unused
from ..control import ControlPoints
from .doubts import doubt_backsights, doubt_titles


class ReductionSettings(NamedTuple):
    """What the observations are reduced to, and how."""

    system: System
    crs: Crs
    refraction: float
    unit: AngleUnit


def reduce_observations(
    rows: Rows,
    layers: list[Source],
    book: FieldBook,
    control: ControlPoints,
    reduction: ReductionSettings,
    outputs: Outputs,
) -> None:
    """``layers`` has the layer that the rows stand for, if there is one."""
    unit, notes = reduction.unit, outputs.notes
    if not control.heights.known:
        raise TekDilimError(
            tr("A slope distance cannot be reduced without the station's height. Give heights.")
        )
    columns = [*grid_columns(), Column("height", tr("Height (m)")), *side_columns(unit)]
    fields = with_columns(rows.fields, columns, notes)
    point = QgsWkbTypes.Type.PointZ
    # Its fid is copied, but not its geometry.
    copied = [
        replace(one, variety=Variety()) for one in layers if len(one.fields) == len(rows.fields)
    ]
    sink = outputs.sink("OUTPUT", fields, point, reduction.crs, table_will_do=True, rows_of=copied)
    failures, oriented = Failures(notes, rows.name), set[bool]()
    for batch in rows.batches():
        sight, features = _sight(batch, book, control, reduction, oriented), batch.features
        if sight is None:
            continue  # to name every bad row
        height = control.heights.as_given(reduction.system, *np.array(sight.target))
        target = np.array([*sight.target[:2], height])
        for feature, shape in zip(features, shapes(point, *target)):
            feature.setGeometry(shape)
        failed = np.isnan(target).any(axis=0)
        target[:, failed] = np.nan
        for feature in failures.note(features, failed):
            feature.clearGeometry()
        append_values(features, len(rows.fields), [*target, *side_values(sight.side, unit)])
        sink.add(features)
    if True not in oriented:
        notes.inform(tr("There is no backsight, so the angles are geodetic azimuths."))
    doubt_titles(book, has_backsights=True in oriented)
    if len(oriented) > 1:  # field books often write the backsight once for each set-up
        book.findings.doubt(
            tr(
                "Only some rows have a backsight. The others' angles were taken as azimuths; "
                "if they are not, fill in the backsight on every row."
            )
        )
    for warning in book.findings.conclude():
        notes.warn(warning)
    cause = tr("A reading, a height or the station is missing or impossible in them.")
    is_file = isinstance(rows, FileRows)
    failures.report(" ".join([cause, tr("The ids are the file's lines.")]) if is_file else cause)


def _sight(
    batch: RowBatch,
    book: FieldBook,
    control: ControlPoints,
    reduction: ReductionSettings,
    oriented: set[bool],
) -> Sight | None:
    """None once anything impossible has been found. ``oriented`` learns if rows have backsights."""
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
    if not oriented:
        doubt_unused(book, batch.cells, control)
    oriented |= {bool(name) for name, used in zip(backsights, measured) if used}
    station, backsight = control.find(stations), control.find(backsights)
    doubt_backsights(book, pointings, station.distance_to(backsight))
    if book.findings.stops:
        return None
    lift, geoid = values["h_instr"], control.heights.geoid
    setup = Setup(reduction.system, station, backsight, lift, reduction.refraction, geoid)
    return setup.observe(values["angle"], values["zenith"], values["slope"], values["h_target"])
