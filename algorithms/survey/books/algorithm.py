"""The base of an algorithm whose INPUT is a field book: a layer, a text file or a workbook."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingParameterField,
    QgsProperty,
    QgsVectorLayer,
)

from ....core.i18n import tr
from ....core.pointlists.settings import settings
from ...base import parameters
from ...base.algorithm import Algorithm, Results
from ...base.parameters import Parameter, added_later, advanced, with_help

if TYPE_CHECKING:
    from ....core.fieldbooks.book import FieldBook
    from ....core.fieldbooks.titles import Wanted
    from ....gis.reading.rows import Rows
    from ...base.job import Job

_NO_TABLES = (".gpkg", ".shp", ".dbf", ".sqlite", ".geojson")  # damaged, if QGIS cannot open them


class BookAlgorithm(Algorithm):
    """A subclass declares INPUT, ANGLE_UNIT, ``file_settings`` and perhaps ``raw_faces``."""

    def checkParameterValues(
        self, parameters: Results, context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """QGIS's checks, but passing a file that only our table reader can open."""
        if _path_in(parameters.get("INPUT"), context):
            parameters = {**parameters, "INPUT": QgsVectorLayer("None", "", "memory")}
        return super().checkParameterValues(parameters, context)

    def prepareAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        from ....gis.reading.table_files import TableFile

        prepared = super().prepareAlgorithm(parameters, context, feedback)
        value = parameters.get("INPUT")
        if self._inputs.layers["INPUT"]:
            source = (
                value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
            )
            layer = self.parameterAsVectorLayer({"INPUT": source}, "INPUT", context)
            self._file = TableFile.behind(layer)
        elif path := _path_in(value, context):
            self._file = TableFile(path)
            self._inputs.files.append(str(path))  # so that no output replaces it
        else:
            self._file = None
        return prepared

    def open_book(self, job: Job, wanted: Sequence[Wanted]) -> tuple[Rows, FieldBook]:
        """INPUT's rows, and the book that reads the ``wanted`` columns of them."""
        from ....core.fieldbooks.book import Notation
        from ....gis.reading.rows import LayerRows
        from .opening import FileSettings, book_of, rows_of_file

        values, found = job.values, None
        encoding, decimal = (
            list(settings()[name].entries)[values.enum(name)] for name in ("ENCODING", "DECIMAL")
        )
        if self._file:
            layer = next(iter(job.inputs.layers["INPUT"]), None)
            given = FileSettings(encoding, values.text("SHEET"))
            found = rows_of_file(self._file, layer, wanted, given, job.progress, job.log)
        rows, wanted = found or (LayerRows(job.reader()), wanted)
        notation = Notation(values.angle_unit.is_gon, values.boolean("RAW_FACES"), decimal)
        return rows, book_of(rows, wanted, notation, job.log)


def column(name: str, label: str, titles: str, default: str | None = None) -> Parameter:
    """The setting that chooses a column where its title does not tell."""
    field = QgsProcessingParameterField(name, label, default, "INPUT", optional=True)
    help_text = tr("If left empty, it is found by a title such as: {titles}.", titles=titles)
    return advanced(with_help(field, help_text))


def raw_faces() -> Parameter:
    boolean = parameters.boolean("RAW_FACES", tr("Face-right readings are raw"))
    return with_help(
        added_later(boolean),
        tr(
            "A row whose zenith angle is past 180° (200 gon) is in face right. Tick this if its "
            "horizontal reading is as the instrument showed it: half a turn is then taken off."
        ),
    )


def file_settings() -> list[Parameter]:
    """What the table reader asks for when a file has two readings."""
    lists = {
        name: parameters.enum(name, setting.label, list(setting.entries.values()))
        for name, setting in settings().items()
    }
    offered = [
        with_help(
            parameters.text("SHEET", tr("Sheet")),
            tr("Its name or number, if several sheets of the workbook hold observations."),
        ),
        with_help(
            added_later(lists["ENCODING"]),
            tr("Choose it if a text file's Turkish letters are misread."),
        ),
        with_help(
            added_later(lists["DECIMAL"]),
            tr("Tells whether a distance such as 1.250 is 1.25 m or 1250 m."),
        ),
    ]
    return [advanced(setting) for setting in offered]


def _path_in(value: Any, context: QgsProcessingContext) -> Path | None:
    """The file that a parameter names, if all of it is wanted."""
    from ....gis.compat import filter_expression

    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        if value.selectedFeaturesOnly or value.featureLimit >= 0 or filter_expression(value):
            return None
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    is_file = isinstance(value, str) and os.path.isfile(value)
    return Path(value) if is_file and not value.lower().endswith(_NO_TABLES) else None
