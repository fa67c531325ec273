"""Points to observations, in the fields that ``reduceobservations`` reads."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.observations import GridPoint, Setup
from ....core.systems import System
from ....gis.attributes.fields import Column, append_values
from ....gis.attributes.side_fields import AngleUnit, side_columns, side_values
from ....gis.compat import TEXT
from ....gis.reading.layers import Source
from ....gis.writing.outputs import Outputs
from ...base.measuring import Points, annotated_sink
from ..control import ControlPoints

_NEED_HEIGHTS = ("ground_length", "elevation_factor", "combined_factor")


class StationSetup(NamedTuple):
    """One set-up, by the names of its known points."""

    station: str
    backsight: str
    height: float
    target_height: float
    refraction: float
    unit: AngleUnit


def stake_out(
    source: Source,
    found: Iterable[Points],
    control: ControlPoints,
    instrument: StationSetup,
    system: System,
    outputs: Outputs,
) -> None:
    names, unit = [instrument.station, instrument.backsight], instrument.unit
    if not names[0] or names[0] == names[1]:
        raise TekDilimError(tr("Name a station, and a backsight that differs from it."))
    station, backsight = (GridPoint(*point) for point in np.array(control.find(names)).T)
    lifts = instrument.height, instrument.target_height
    # Directions hardly depend on heights, so they are given even where those are unknown.
    level = station._replace(height=np.nan_to_num(station.height))
    setup = Setup(system, level, backsight, lifts[0], instrument.refraction, control.heights.geoid)
    columns = [
        Column("station", tr("Station"), TEXT),
        Column("backsight", tr("Backsight"), TEXT),
        unit.column("angle", tr("Horizontal angle, or azimuth")),
        unit.column("zenith", tr("Zenith angle")),
        Column("slope", tr("Slope distance (m)")),
        Column("level", tr("Horizontal distance at the instrument (m)")),
        Column("h_instr", tr("Instrument height (m)")),
        Column("h_target", tr("Target height (m)")),
        *side_columns(unit),
    ]
    sink = annotated_sink(outputs, source, columns)
    for features, east, north, height in found:
        target = GridPoint(east, north, np.where(np.isnan(height), level.height, height))
        sight, void = setup.set_out(target, lifts[1]), 0 * (height + station.height)
        side = replace(sight.side, **{k: getattr(sight.side, k) + void for k in _NEED_HEIGHTS})
        values = [
            *([name or None] * len(features) for name in names),
            sight.angle * unit.per_degree,
            sight.zenith * unit.per_degree + void,
            sight.slope_distance + void,
            sight.level_distance + void,
            *([lift] * len(features) for lift in lifts),
            *side_values(side, unit),
        ]
        append_values(features, len(source.fields), values)
        sink.add(features)
