"""``tekdilim:exportpoints``"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingUtils,
    QgsWkbTypes,
)

from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Algorithm, Results
from ...base.fits import fit_parameters
from ...base.parameters import advanced, with_help
from .formats import ListColumns, ListFormat, file_filter, format_for, formats

if TYPE_CHECKING:
    from collections.abc import Iterable

    from ...base.job import Job
    from .exporting import ListRows


class ExportPoints(Algorithm):
    key = "exportpoints"

    def displayName(self) -> str:
        return tr("Export point list")

    def shortHelpString(self) -> str:
        return tr(
            "Writes points, or the corners of lines and polygons, as an Excel workbook or a Netcad "
            "NCN or CSV list: in the system, in the target CRS, or each in its own 3° or 6° zone "
            "with the zone number before the easting.\n"
            "Corners are numbered in order, and one that several features share is listed once.\n"
            "In a workbook, names such as 007 stay text. In CSV, a name that a spreadsheet would "
            "run as a formula gets an apostrophe, which importing removes.\n"
            "A list has no room for a point without coordinates, so one stops the export."
        )

    def declare(self) -> list[parameters.Parameter]:
        kinds = parameters.POINTS, parameters.LINES, parameters.POLYGONS
        others = QgsProcessingParameterField(
            "FIELDS",
            tr("Further fields (not in NCN)"),
            None,
            "INPUT",
            allowMultiple=True,
            optional=True,
        )
        forms = [tr("By the file's ending"), *(form.label for form in formats())]
        return [
            with_help(
                parameters.layer("INPUT", tr("Points, lines or polygons"), *kinds),
                tr("Of lines and polygons, the corners are listed."),
            ),
            with_help(
                parameters.field("NAME_FIELD", tr("Name field")),
                tr(
                    "Without it, points take the field “name”, or else their feature id. Corners "
                    "are numbered, and this field's value leads the number, as in 101/7."
                ),
            ),
            with_help(
                parameters.field("HEIGHT_FIELD", tr("Height field (m; replaces Z)")),
                tr("Heights are written as they are stored. A missing one is left empty."),
            ),
            with_help(others, tr("Written after the height. A shared corner shows every value.")),
            *parameters.system(),
            *fit_parameters(),
            *_zone_parameters(),
            with_help(
                parameters.enum("FORMAT", tr("Format"), forms),
                tr(
                    "It must agree with the file's ending. CSV for Turkish Excel has semicolons "
                    "and decimal commas."
                ),
            ),
            with_help(
                advanced(parameters.whole_number("DECIMALS", tr("Decimals of a metre"), 4, 9)),
                tr("Degrees get six decimals more."),
            ),
            *_corner_parameters(),
            with_help(
                QgsProcessingParameterFileDestination("OUTPUT", tr("Point list"), file_filter()),
                tr("A file whose name ends with .xlsx, .ncn, .csv, .txt or .dxf."),
            ),
        ]

    def processAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        """Processing calls a temporary file .csv whatever the format, so give it its own ending."""
        chosen = _chosen(self.parameterAsEnum(parameters, "FORMAT", context))
        if chosen:
            given = {"OUTPUT": parameters.get("OUTPUT") or "TEMPORARY_OUTPUT"}
            path = Path(self.parameterAsFileOutput(given, "OUTPUT", context))
            if path.name == "OUTPUT.csv" and Path(QgsProcessingUtils.tempFolder()) in path.parents:
                parameters = {**parameters, "OUTPUT": str(path.with_suffix(f".{chosen.ending}"))}
        return super().processAlgorithm(parameters, context, feedback)

    def work(self, job: Job) -> None:
        from ....gis.attributes.fields import field_index
        from ....gis.writing.dxf import log_missing_crs
        from ...base.measuring import Kind, points
        from .corners import CornerList, Numbering
        from .exporting import export_list, named_points
        from .zone_prefix import coordinates_for

        reader, values, path = job.reader(), job.values, job.outputs.file("OUTPUT")
        form = format_for(path, _chosen(values.enum("FORMAT")))
        width = (0, 3, 6)[values.enum("ZONES")]
        target = job.read_target()
        numbered = target.system if values.boolean("ZONE_PREFIX") and not width else None
        crs, finish = coordinates_for(target.crs, width, numbered)
        decimals = int(values.number("DECIMALS") or 0)
        layout = ListColumns(
            crs.isGeographic() and not width, decimals, values.field_names("FIELDS")
        )

        source, named = reader.source, values.text("NAME_FIELD")
        transformer, heights = (
            job.transformers.create(source.crs, crs),
            job.heights.as_stored(source),
        )
        name = field_index(source.fields, named) if named else None
        extras = [field_index(source.fields, extra) for extra in layout.extras]
        found: Iterable[ListRows]
        if QgsWkbTypes.geometryType(source.wkb_type) == Kind.PointGeometry:
            name = source.fields.lookupField("name") if name is None else name
            found = named_points(points(reader, transformer, heights), name, extras)
        else:
            first = int(values.number("FIRST_NUMBER") or 0)
            numbering = Numbering(first, values.positive("TOLERANCE") or 0, name)
            found = CornerList(reader, transformer, heights, numbering, extras)
        count = export_list(found, finish, form, layout, path)
        if form.ending == "dxf" and crs.isValid():
            log_missing_crs(None if width or numbered else crs, job.log)
        job.log.inform(tr("Features written: {count}.", count=count))


def _chosen(index: int) -> ListFormat | None:
    return formats()[index - 1] if index > 0 else None


def _zone_parameters() -> list[parameters.Parameter]:
    zones = [tr("All in the system"), tr("Each in its own 3° zone"), tr("Each in its own 6° zone")]
    return [
        with_help(
            parameters.enum("ZONES", tr("Zones"), zones),
            tr("Own zones are on the system's datum, and their number leads each easting."),
        ),
        with_help(
            parameters.boolean("ZONE_PREFIX", tr("Put the zone number before each easting")),
            tr("For a target CRS that is one zone: 420000 in TM30 becomes 10420000."),
        ),
    ]


def _corner_parameters() -> list[parameters.Parameter]:
    """Optional, so that models that were saved without them stay valid."""
    number, kind = QgsProcessingParameterNumber, QgsProcessingParameterNumber.Type
    first = number("FIRST_NUMBER", tr("First corner's number"), kind.Integer, 1, True, 0)
    tolerance = number(
        "TOLERANCE", tr("Tolerance for shared corners (m)"), kind.Double, 0.0005, True, 0
    )
    tolerance.setMetadata({"widget_wrapper": {"decimals": 4}})
    return [
        with_help(advanced(first), tr("For lines and polygons. The others follow in order.")),
        with_help(
            advanced(tolerance),
            tr("A vertex this near to an earlier corner is that corner, and is not listed again."),
        ),
    ]
