"""``tekdilim:importpoints``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFile,
)

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.pointlists.settings import settings
from ....core.setting_names import setting_name
from ...base import parameters
from ...base.algorithm import Algorithm, Results
from ...base.fits import fit_parameters

if TYPE_CHECKING:
    from ...base.job import Job


class ImportPoints(Algorithm):
    key = "importpoints"

    def displayName(self) -> str:
        return tr("Create layer from point list")

    def shortHelpString(self) -> str:
        return tr(
            "Reads a Netcad NCN, CSV, text, Excel or OpenDocument list into the system. Names "
            "stay text, and heights and further columns are kept.\n"
            "It goes on only if exactly one reading explains the whole list, and the log tells "
            "that reading. Otherwise it stops, shows the readings, and names the setting that "
            "picks one.\n"
            "A zone number before an easting, or a zone column, is read on the source CRS's "
            "datum.\n"
            "A bad row stops the import, unless you ask for the output “Rejected rows”."
        )

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputNumber("REJECTED_COUNT", tr("Number of rejected rows")))
        lists = {
            name: parameters.enum(name, setting.label, list(setting.entries.values()))
            for name, setting in settings().items()
        }
        overrides = [
            lists["ENCODING"],
            lists["SEPARATOR"],
            lists["DECIMAL"],
            parameters.whole_number("FIRST_LINE", tr("Line of the first point (0 detects it)"), 0),
            parameters.text("COLUMNS", tr("Columns in order (such as name, east, north, height)")),
            parameters.boolean("ZONE_PREFIXES", tr("Read zone numbers before eastings"), True),
        ]
        keep_local = parameters.boolean("KEEP_LOCAL", tr("Keep a local grid as it is, with no CRS"))
        declared = [
            QgsProcessingParameterFile("INPUT", tr("Point list")),
            QgsProcessingParameterCrs("SOURCE_CRS", tr("The list's CRS")),
            lists["AXIS_ORDER"],
            *parameters.system(),
            *fit_parameters(),
            *map(parameters.advanced, overrides),
            parameters.with_help(
                parameters.output(tr("Imported points"), parameters.POINTS),
                tr("A point for each row, with its name, its height and the list's other columns."),
            ),
            parameters.with_help(
                parameters.second_output("REJECTS", tr("Rejected rows"), parameters.TABLE),
                tr("The rows that could not be read, each with its line number and the reason."),
            ),
            parameters.advanced(parameters.added_later(lists["ANGLES"])),
            parameters.advanced(parameters.text("SHEET", tr("Sheet of the workbook"))),
            parameters.advanced(parameters.added_later(keep_local)),
        ]
        helps = _helps()
        return [parameters.with_help(one, helps.get(one.name(), one.help())) for one in declared]

    def work(self, job: Job) -> Results:
        from ....core.pointlists.layout import Options
        from ....gis.crs.systems import Crs
        from ....gis.pointlists.list_transformer import ListTransformer
        from .importing import import_list

        values = job.values
        chosen = {
            setting.option: list(setting.entries)[values.enum(name)]
            for name, setting in settings().items()
        }
        options = Options(
            **chosen,
            first_line=int(values.number("FIRST_LINE") or 0) or None,
            columns=values.text("COLUMNS") or None,
            sheet=values.text("SHEET") or None,
        )
        stated, keeps_local = values.crs("SOURCE_CRS"), values.boolean("KEEP_LOCAL")
        if keeps_local and values.is_set("FIT"):
            raise TekDilimError(
                tr(
                    "A fit would move the points. Leave it out, or untick {setting}.",
                    setting=setting_name("KEEP_LOCAL"),
                )
            )
        if keeps_local:
            job.log.inform(tr("The points keep their local coordinates, and get no CRS."))
            stated = Crs()
        elif job.transformers.takes_as_local(stated or Crs()):
            job.log.inform(tr("{layer} is taken to be in a local grid.", layer=tr("The list")))
            stated = Crs()
        if stated is None:
            raise TekDilimError(
                tr(
                    "A list does not say its CRS. Choose it in {setting}.",
                    setting=setting_name("SOURCE_CRS"),
                )
            )
        prefixes = values.boolean("ZONE_PREFIXES")
        list_transformer = ListTransformer(
            stated,
            Crs() if keeps_local else job.read_target().crs,
            job.transformers,
            log=job.log,
            trusted=job.trusts_crs,
            reads_prefixes=prefixes,
        )
        rejected = import_list(
            values.path("INPUT"), options, list_transformer, job.outputs, job.progress
        )
        return {"REJECTED_COUNT": rejected}


def _helps() -> dict[str, str]:
    return {
        "INPUT": tr("An NCN, CSV, text, .xlsx or .ods file with a point in each row."),
        "SOURCE_CRS": tr("What the coordinates are. If rows name their zones, it gives the datum."),
        "AXIS_ORDER": tr("Needed only where neither titles nor magnitudes tell east from north."),
        "ENCODING": tr("Choose it if Turkish letters come out wrong."),
        "SEPARATOR": tr("What stands between the cells of a text file."),
        "DECIMAL": tr("Settles a number such as 1.250. The other mark then groups thousands."),
        "FIRST_LINE": tr("Everything above this line is skipped, but for a header just over it."),
        "COLUMNS": tr(
            "A word for each column: name, east, north, height, zone, or - for an attribute. "
            "Repeat the words for blocks side by side, or for an angle in several columns."
        ),
        "ZONE_PREFIXES": tr("Reads 10420000 as 420000 in the 3° zone 10; likewise UTM zones."),
        "ANGLES": tr("How to read latitudes and longitudes that are written as plain numbers."),
        "SHEET": tr("Its name, or its number from 1. Needed if several sheets hold coordinates."),
        "KEEP_LOCAL": tr("The coordinates are not moved, whatever CRS and system are chosen."),
    }
