"""``tekdilim:sheetindex``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....core.i18n import tr
from ....core.sheets import SHEET_SCALES, scale_label
from ...base import parameters
from ...base.algorithm import Algorithm

if TYPE_CHECKING:
    from ...base.job import Job

_DATUMS = (None, "TUREF", "ED50")


class SheetIndex(Algorithm):
    key = "sheetindex"

    def displayName(self) -> str:
        return tr("Sheet index (pafta)")

    def shortHelpString(self) -> str:
        return tr(
            "Draws the map sheets, from 1:100,000 to 1:500, that cover a layer's features or an "
            "extent, each labelled with its name.\n"
            "Sheets are cut on the latitudes and longitudes of their datum, so the ED50 and TUREF "
            "sheets of one name lie about 100 m apart. Either can be drawn in any system."
        )

    def declare(self) -> list[parameters.Parameter]:
        datums = [name or tr("That of the system") for name in _DATUMS]
        return [
            *parameters.region(),
            parameters.with_help(
                parameters.enum("SCALE", tr("Sheet scale"), list(map(scale_label, SHEET_SCALES))),
                tr("A 1:100,000 sheet is 30′ square, and a 1:500 sheet 11.25″."),
            ),
            parameters.with_help(
                parameters.enum("SHEET_DATUM", tr("Datum that the sheets are cut on"), datums),
                tr("Choose ED50 for older sheets, also when they are drawn in a TUREF system."),
            ),
            *parameters.system(),
            parameters.with_help(
                parameters.output(tr("Sheets"), parameters.POLYGONS),
                tr("A polygon for each sheet, with its name, scale and datum."),
            ),
        ]

    def work(self, job: Job) -> None:
        from ....core.datum import WGS84
        from ....gis.crs.systems import geographic_crs
        from ....gis.sheets.cover import SheetCover
        from . import indexing

        values = job.values
        if values.is_set("INPUT"):
            crs, shapes = indexing.of_layer(job.reader())
        elif values.is_set("EXTENT"):
            crs, shapes = indexing.of_extent(*values.extent("EXTENT"))
        else:
            crs, shapes = geographic_crs(WGS84), indexing.of_turkiye()
        chosen, target = _DATUMS[values.enum("SHEET_DATUM")], job.read_target()
        datum = indexing.sheet_datum(chosen, target.crs, crs, job.log)
        degrees, scale = geographic_crs(datum), SHEET_SCALES[values.enum("SCALE")]
        cover = SheetCover(scale, job.transformers.create(crs, degrees), job.progress)
        for geometries, vertices in shapes:
            cover.add(geometries, vertices)
        transformer = job.transformers.create(degrees, target.crs)
        indexing.write_index(cover, datum, transformer, target.crs, job.outputs, job.progress)
