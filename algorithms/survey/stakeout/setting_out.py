"""Points to observations, in the fields that ``reduceobservations`` reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....core.arrays import Array
from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.observations import GridPoint, Setup
from ....core.systems import System
from ....gis.attributes.fields import Column, append_values
from ....gis.attributes.side_fields import AngleUnit, side_columns, side_values
from ....gis.compat import TEXT
from ....gis.reading.layers import LayerSnapshot
from ....gis.writing.outputs import Outputs
from ...base.measuring import Points, annotated_sink
from ..control import ControlPoints


class StationSetup(NamedTuple):
    """One set-up, by the names of its known points."""

    station: str
    backsight: str
    instrument_height: float
    target_height: float
    refraction: float
    unit: AngleUnit


def stake_out(
    source: LayerSnapshot,
    found: Iterable[Points],
    control: ControlPoints,
    given: StationSetup,
    system: System,
    outputs: Outputs,
) -> None:
    """Write each design point with what the instrument must read for it."""
    names, unit = [given.station, given.backsight], given.unit
    if not given.station or given.station == given.backsight:
        raise TekDilimError(tr("Name a station, and a backsight that differs from it."))
    station, backsight = (GridPoint(*point) for point in np.array(control.find(names)).T)
    # Directions hardly depend on heights, so they are given even where those are unknown.
    assumed_height = np.nan_to_num(station.height)
    setup = Setup(
        system,
        station=station._replace(height=assumed_height),
        backsight=backsight,
        instrument_height=given.instrument_height,
        refraction=given.refraction,
        geoid=control.heights.geoid,
    )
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
        target = GridPoint(east, north, np.where(np.isnan(height), assumed_height, height))
        sight = setup.set_out(target, given.target_height)
        has_heights = np.isfinite(height + station.height)
        side = replace(
            sight.side,
            ground_length=np.where(has_heights, sight.side.ground_length, np.nan),
            elevation_factor=np.where(has_heights, sight.side.elevation_factor, np.nan),
            combined_factor=np.where(has_heights, sight.side.combined_factor, np.nan),
        )
        values: list[Array | Sequence[object]] = [
            [given.station] * len(features),
            [given.backsight or None] * len(features),
            sight.angle * unit.per_degree,
            np.where(has_heights, sight.zenith * unit.per_degree, np.nan),
            np.where(has_heights, sight.slope_distance, np.nan),
            np.where(has_heights, sight.horizontal_distance, np.nan),
            [given.instrument_height] * len(features),
            [given.target_height] * len(features),
            *side_values(side, unit),
        ]
        append_values(features, len(source.fields), values)
        sink.add(features)
