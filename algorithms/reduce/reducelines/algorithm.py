"""``tekdilim:reducelines``"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Algorithm

if TYPE_CHECKING:
    from ...base.job import Job


class ReduceLines(Algorithm):
    key = "reducelines"
    section = "reduce"

    def displayName(self) -> str:
        return tr("Reduce lines")

    def shortHelpString(self) -> str:
        return tr(
            "Gives each side of a line or polygon its length on the grid, the ellipsoid and the "
            "ground, its grid bearing and azimuth, and the arc-to-chord correction T − t at both "
            "ends. It can instead total the lengths of each feature.\n"
            "Exact reductions solve the geodesic and hold to 0.1 mm and 0.0001″. The series are "
            "the published formulas, for checking hand computation.\n"
            "Ground length is horizontal, at the side's mean height. Without a height it is NULL."
        )

    def declare(self) -> list[parameters.Parameter]:
        return [
            parameters.with_help(
                parameters.layer("INPUT", tr("Lines"), parameters.LINES, parameters.POLYGONS),
                tr("Lines, or polygons for their outlines, in any CRS."),
            ),
            *parameters.system(),
            parameters.advanced(
                parameters.with_help(
                    parameters.enum("METHOD", tr("Method"), [tr("Exact"), tr("Series")]),
                    tr(
                        "Exact holds in every system. The series are the published formulas, for "
                        "checking a hand computation."
                    ),
                )
            ),
            parameters.angle_unit(),
            parameters.with_help(
                parameters.enum(
                    "ROWS", tr("Rows"), [tr("One for each side"), tr("Totals per feature")]
                ),
                tr(
                    "A row for each side has its lengths and directions. Totals give each feature "
                    "its three lengths only."
                ),
            ),
            *parameters.heights(),
            parameters.with_help(
                parameters.output(tr("Reduced lines")),
                tr(
                    "Each side or feature, with its length on the grid, the ellipsoid and the "
                    "ground."
                ),
            ),
        ]

    def work(self, job: Job) -> None:
        from ....core.sides import METHODS
        from ...base.measuring import Kind, outlines, require
        from .side_rows import write_sides, write_totals

        reader, values, target = job.reader(), job.values, job.read_target()
        source, method = reader.source, METHODS[values.enum("METHOD")]
        require(source, Kind.LineGeometry, Kind.PolygonGeometry)
        system, heights = target.system, job.heights.ellipsoidal(source, target.crs)
        measure = partial(
            outlines, reader, job.transformers.create(source.crs, target.crs), system, heights
        )
        if values.enum("ROWS"):
            write_totals(source, measure, method, job.outputs)
        else:
            write_sides(source, measure, method, values.angle_unit, job.outputs, job.progress)
