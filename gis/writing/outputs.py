"""All the outputs of one run."""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFields,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsWkbTypes,
)

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..arrow.unsupported import require
from ..crs.systems import Crs
from ..reading.layers import LayerSnapshot
from ..run_log import RunLog
from .destinations import Content, OutputDestination
from .errors import cannot_write
from .files import StagedFile
from .formats import DBF
from .overwrite_guard import Location, OverwriteGuard
from .postprocess import Finish, load_on_completion, when_layer
from .provenance import set_history, store_in_geopackage, store_in_geotiff
from .sink import Sink
from .staging import claim_for_appending, stage_for
from .styles import remove_own_style, save_style
from .writers import OutputParameter

_UNMOVED = ("FAILED", "REJECTS")  # outputs that hold what the run could not do


class Outputs:
    """Opens outputs by the name of their parameter. None is in place until ``commit``."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        log: RunLog,
        guard: OverwriteGuard,
    ) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self.log, self._guard, self._first_guard = log, deepcopy(guard), guard
        self.results: dict[str, str] = {}  # what Processing calls each, once it is in place
        self._sinks: dict[str, Sink] = {}
        self._files: dict[str, StagedFile] = {}
        self._styles: dict[str, Finish] = {}
        self._titles: dict[str, str] = {}

    def destination(self, name: str) -> str:
        """Where the user wants an output. Empty if nowhere, as batch mode leaves a skipped one."""
        return self._definition(name).sink.valueAsString(self._context.expressionContext())[0]

    def sink(
        self,
        name: str,
        fields: QgsFields,
        wkb_type: QgsWkbTypes.Type,
        crs: Crs,
        table_will_do: bool = False,
        style: Finish | None = None,
        rows_of: Sequence[LayerSnapshot] = (),
    ) -> Sink:
        """A layer. ``table_will_do`` allows formats with no geometry, where fields matter most.

        ``rows_of`` are the layers whose features it copies, with their fid and geometry types.
        """
        destination = OutputDestination.parse(self.destination(name))
        value = self._definition(name) if destination.text else _definition_of("memory:")
        if table_will_do and destination.format is DBF:
            wkb_type = QgsWkbTypes.Type.NoGeometry
        # An algorithm that measures takes only a system as its target.
        has_target = self._algorithm.parameterDefinition("TARGET_CRS") is not None
        content = Content(
            fields=fields,
            wkb_type=wkb_type,
            crs=crs,
            table_will_do=table_will_do,
            in_target=has_target and name == "OUTPUT" and not table_will_do,
            sources=rows_of,
        )
        stage = None
        if value.useRemapping():
            claim_for_appending(destination, self._guard)
        elif not destination.is_memory:
            stage = stage_for(destination, content, self._guard, self.log)
        output = OutputParameter(self._algorithm.parameterDefinition(name), value, self._context)
        try:
            self._sinks[name] = Sink(output, destination, stage, content, self.log)
        except TekDilimError:
            if stage:
                stage.discard()
            raise
        if isinstance(stage, StagedFile):
            stage.check_side_files()  # most exist by now, so a long run is not in vain
        if style is not None and not destination.format.is_drawing:
            self.set_style(name, style)
        return self._sinks[name]

    def set_style(self, name: str, style: Finish) -> None:
        """How a layer or raster output is to look, in the project and when it is reopened."""
        self._styles[name] = style

    def set_layer_name(self, name: str, title: str) -> None:
        """What to call an output in the project, unless the user or its file has named it."""
        self._titles[name] = title

    def require_bulk(self, name: str) -> None:
        """Raise ``BulkUnsupported`` unless an output can take columns, and all can be undone."""
        destination = OutputDestination.parse(self.destination(name))
        appends = any(
            self._definition(one.name()).useRemapping()
            for one in self._algorithm.destinationParameterDefinitions()
        )
        require(
            destination.is_file and destination.format.bulk_driver and not appends,
            tr("the output is not a new GeoPackage, shapefile or FlatGeobuf file"),
        )
        options = self._definition(name).createOptions
        encoding = str(options.get("fileEncoding", "system")).lower()
        require(
            set(options) <= {"fileEncoding"} and encoding in ("system", "utf-8"),
            tr("the output has its own encoding or options"),
        )

    def finish_bulk(self) -> None:
        """End the writing of columns, while the run can still start over with features."""
        for sink in self._sinks.values():
            sink.finish_bulk()

    def rewind(self) -> None:
        """Throw away all that was written, so that each output can be opened again."""
        self.discard()
        self._sinks, self._files, self._guard = {}, {}, deepcopy(self._first_guard)

    def file(self, name: str) -> Path:
        """Where to write a file for now. Its ending is the destination's."""
        given = {name: self._parameters[name] if self.destination(name) else "TEMPORARY_OUTPUT"}
        if self._is_raster(name):
            destination = self._algorithm.parameterAsOutputLayer(given, name, self._context)
        else:
            destination = self._algorithm.parameterAsFileOutput(given, name, self._context)
        self._guard.claim(Location(destination))
        self._files[name] = StagedFile(destination)
        return self._files[name].path

    def explain(self, error: OSError) -> None:
        """Raise the error as a failed write, if there is a file that it can have come from."""
        for file in self._files.values():
            raise cannot_write(file.destination, error) from None

    def commit(self, history: Sequence[str]) -> None:
        """Put every output in its place, or none. ``history`` tells how they were made."""
        for sink in self._sinks.values():
            sink.close()
        stages = {name: sink.stage for name, sink in self._sinks.items()} | self._files
        files = {name: stage for name, stage in stages.items() if isinstance(stage, StagedFile)}
        for name, file in files.items():
            self._store_history_in_draft(name, file, history)
        try:  # files first, since only they can be put back
            for name in sorted(stages, key=lambda name: name not in files):
                stage = stages[name]
                self.results[name] = stage.commit() if stage else self._sinks[name].id
        except TekDilimError:
            for file in files.values():
                file.undo()
            raise
        sinks, self._sinks, self._files = self._sinks, {}, files
        for name in filter(self._is_raster, files):
            self._name_layer(name)
            self._finish_layer(name, None, history)
        for name, sink in sinks.items():
            if sink.stage:
                self._load_in_place_of_draft(name)
            self._name_layer(name)
            if name not in _UNMOVED and name not in files and sink.is_new_geopackage_table:
                self._store_history_in_table(name, history)
            self._finish_layer(name, sink, () if name in _UNMOVED else history)

    def discard(self) -> None:
        """Remove the drafts, and whatever was not committed."""
        for sink in self._sinks.values():
            sink.discard()
        for file in self._files.values():
            file.discard()

    def _load_in_place_of_draft(self, name: str) -> None:
        definition = self._definition(name)
        if definition.destinationProject is not None:
            label = self._algorithm.parameterDefinition(name).description()
            load_on_completion(self._context, self.results[name], definition, name, label)

    def _name_layer(self, name: str) -> None:
        """Have Processing open the result under its title."""
        result, definition = self.results[name], self._definition(name)
        is_unnamed = name in self._titles and not definition.destinationName
        if is_unnamed and self._context.willLoadLayerOnCompletion(result):
            self._context.layerToLoadOnCompletionDetails(result).name = self._titles[name]

    def _store_history_in_draft(self, name: str, file: StagedFile, history: Sequence[str]) -> None:
        """A failure stops the run, since it may have left the draft broken."""
        error = ""
        if self._is_raster(name):
            error = store_in_geotiff(history, str(file.path))
        elif file.format.is_geopackage and name not in _UNMOVED:
            error = store_in_geopackage(history, str(file.path))
        if error:
            raise cannot_write(file.destination, error, unexplained=True)

    def _store_history_in_table(self, name: str, history: Sequence[str]) -> None:
        """A table of an existing GeoPackage has its name only once it is in place."""
        if store_in_geopackage(history, self.results[name]):
            file = self.destination(name)
            self.log.warn(tr("How {file} was made could not be stored inside it.", file=file))

    def _finish_layer(self, name: str, sink: Sink | None, history: Sequence[str]) -> None:
        """Give a layer its aliases, history and style, and save the style of a file."""
        style = self._styles.get(name)
        steps = [step for step in (sink and sink.layer_finisher(), style) if step]
        if history and not (sink and sink.appends):
            steps.append(partial(set_history, history))

        def finish(layer: QgsMapLayer) -> None:
            for step in steps:
                step(layer)

        if steps:
            when_layer(self._context, self.results[name], finish)
        if name in self._files and style:
            save_style(Path(self.results[name]), finish, self._is_raster(name), self.log)
        elif name in self._files:
            remove_own_style(Path(self.results[name]))

    def _definition(self, name: str) -> QgsProcessingOutputLayerDefinition:
        return _definition_of(self._parameters.get(name))

    def _is_raster(self, name: str) -> bool:
        return self._algorithm.parameterDefinition(name).type() == "rasterDestination"


def _definition_of(value: Any) -> QgsProcessingOutputLayerDefinition:
    if isinstance(value, (QgsProcessingOutputLayerDefinition, QgsProperty)):
        return QgsProcessingOutputLayerDefinition(value)
    return QgsProcessingOutputLayerDefinition(str(value) if value else "")
