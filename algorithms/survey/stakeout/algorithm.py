"""``tekdilim:stakeout``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Algorithm

if TYPE_CHECKING:
    from ...base.job import Job


class StakeOut(Algorithm):
    key = "stakeout"
    section = "survey"

    def displayName(self) -> str:
        return tr("Stake out")

    def shortHelpString(self) -> str:
        return tr(
            "Gives, for each design point, the angle and the ground distance to set out from a "
            "station, and the zenith angle and slope distance that the instrument should read. "
            "It is the reverse of “Reduce observations”.\n"
            "The angle runs clockwise from the backsight; with none, it is the geodetic azimuth. "
            "The height settings apply to both layers. Without heights, only the angles and the "
            "grid and ellipsoid lengths are given."
        )

    def declare(self) -> list[parameters.Parameter]:
        return [
            parameters.with_help(
                parameters.layer("INPUT", tr("Design points"), parameters.POINTS),
                tr("The points to set out, in any CRS."),
            ),
            parameters.with_help(
                parameters.text("STATION", tr("Station"), optional=False),
                tr("The name of the known point that the instrument stands on."),
            ),
            parameters.with_help(
                parameters.text("BACKSIGHT", tr("Backsight")),
                tr(
                    "The name of the known point that angles are turned from. With none, they are "
                    "geodetic azimuths."
                ),
            ),
            parameters.with_help(
                parameters.number("INSTRUMENT_HEIGHT", tr("Instrument height (m)"), 0),
                tr("From the station's mark up to the instrument's axis."),
            ),
            parameters.with_help(
                parameters.number("TARGET_HEIGHT", tr("Target height (m)"), 0),
                tr("From the design point up to the prism's centre."),
            ),
            parameters.angle_unit(),
            *parameters.control(),
            *parameters.system(),
            parameters.with_help(
                parameters.output(tr("Stake-out list"), parameters.POINTS),
                tr("The points to set out, each with its angle and distances from the station."),
            ),
        ]

    def work(self, job: Job) -> None:
        from ...base.measuring import points
        from ..control import ControlPoints
        from .setting_out import StationSetup, stake_out

        reader, values = job.reader(), job.values
        source, target = reader.source, job.read_target()
        control = ControlPoints.of(
            job.reader("POINTS"),
            values.text("NAME_FIELD"),
            job.transformers,
            target.crs,
            job.heights,
        )
        setup = StationSetup(
            station=values.text("STATION").strip(),
            backsight=values.text("BACKSIGHT").strip(),
            instrument_height=values.number("INSTRUMENT_HEIGHT") or 0.0,
            target_height=values.number("TARGET_HEIGHT") or 0.0,
            refraction=values.number("REFRACTION") or 0.0,
            unit=values.angle_unit,
        )
        transformer = job.transformers.create(source.crs, target.crs)
        found = points(reader, transformer, job.heights.ellipsoidal(source, target.crs))
        stake_out(source, found, control, setup, target.system, job.outputs)
