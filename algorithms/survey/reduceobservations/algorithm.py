"""``tekdilim:reduceobservations``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....core.i18n import tr
from ...base import parameters
from ..books.algorithm import BookAlgorithm, column, file_settings, raw_faces

if TYPE_CHECKING:
    from ...base.job import Job

# Each column's parameter, and the roles that will do for it. The first is a needed one's default.
_NEEDED = {
    "STATION_FIELD": ("station",),
    "ANGLE_FIELD": ("angle", "direction", "azimuth"),
    "ZENITH_FIELD": ("zenith",),
    "DISTANCE_FIELD": ("slope",),
}
_OPTIONAL = {
    "BACKSIGHT_FIELD": ("backsight",),
    "INSTRUMENT_HEIGHT_FIELD": ("h_instr",),
    "TARGET_HEIGHT_FIELD": ("h_target",),
    "TARGET_FIELD": ("target",),
    "SET_FIELD": ("set",),
}


class ReduceObservations(BookAlgorithm):
    key = "reduceobservations"
    section = "survey"

    def displayName(self) -> str:
        return tr("Reduce observations")

    def shortHelpString(self) -> str:
        return tr(
            "Turns total-station observations into points in the system, each with its reduced "
            "lengths and directions. They may be a layer, a text file or a workbook, and their "
            "columns are found by their Turkish or English titles. A Leica GSI, Sokkia SDR33, "
            "Topcon GTS-7, Nikon RAW or RW5 file is read directly.\n"
            "A row names its station among the known points, which need heights. With a "
            "backsight, the angle runs clockwise from it; with none, the angle is the geodetic "
            "azimuth, not the grid bearing.\n"
            "An impossible value stops the run, and an unusual one gives a warning.\n"
            "The computation is exact in three dimensions. It allows for refraction, and for the "
            "geoid's slope along the sight."
        )

    def declare(self) -> list[parameters.Parameter]:
        return [
            parameters.with_help(
                parameters.layer("INPUT", tr("Observations"), parameters.TABLE),
                tr("A layer, text file or workbook of pointings, or a total station's own file."),
            ),
            column("STATION_FIELD", tr("Station"), "station, durulan", "station"),
            column("BACKSIGHT_FIELD", tr("Backsight"), "backsight, bağlantı"),
            column("ANGLE_FIELD", tr("Horizontal angle, or azimuth"), "angle, yatay açı", "angle"),
            column("ZENITH_FIELD", tr("Zenith angle"), "zenith, düşey açı", "zenith"),
            column("DISTANCE_FIELD", tr("Slope distance (m)"), "slope, eğik mesafe", "slope"),
            column("INSTRUMENT_HEIGHT_FIELD", tr("Instrument height (m)"), "hi, alet yüksekliği"),
            column("TARGET_HEIGHT_FIELD", tr("Target height (m)"), "ht, reflektör yüksekliği"),
            column("TARGET_FIELD", tr("Target"), "target, bakılan"),
            column("SET_FIELD", tr("Set of directions"), "set, silsile"),
            parameters.angle_unit(),
            raw_faces(),
            *parameters.control(),
            *parameters.system(),
            *file_settings(),
            parameters.with_help(
                parameters.output(tr("Observed points"), parameters.POINTS),
                tr(
                    "A point for each row of the book, with its coordinates and its side's "
                    "reductions."
                ),
            ),
        ]

    def work(self, job: Job) -> None:
        from ....core.fieldbooks.titles import Wanted
        from ..control import ControlPoints
        from .observing import ReductionSettings, reduce_observations

        values = job.values
        wanted = [
            Wanted(roles, name, values.text(name), name in _NEEDED)
            for name, roles in {**_NEEDED, **_OPTIONAL}.items()
        ]
        if not any(one.is_chosen for one in wanted if one.setting == "ANGLE_FIELD"):
            wanted += [
                Wanted((role,), "ANGLE_FIELD", needed=False) for role in _NEEDED["ANGLE_FIELD"]
            ]
        rows, book = self.open_book(job, wanted)
        target = job.read_target()
        control = ControlPoints.of(
            job.reader("POINTS"),
            values.text("NAME_FIELD"),
            job.transformers,
            target.crs,
            job.heights,
        )
        refraction = values.number("REFRACTION") or 0
        settings = ReductionSettings(
            system=target.system, crs=target.crs, refraction=refraction, unit=values.angle_unit
        )
        reduce_observations(rows, job.inputs.layers["INPUT"], book, control, settings, job.outputs)
