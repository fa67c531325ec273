"""One run of an algorithm: its parameters' values, its inputs, its outputs and its log."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import cached_property
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsWkbTypes,
)

from ...core.arrays import Array
from ...core.datum import DATUMS, Datum
from ...core.errors import TekDilimError, finite
from ...core.i18n import tr
from ...core.labels import no_geoid_warning, parameter_labels
from ...core.notation import NotationError, parse_angle, parse_typed
from ...core.presets import PRESETS, system
from ...core.systems import System
from ...gis.crs import Crs, crs_of, from_text, name_of, system_of
from ...gis.diagnosis import Judge, MismatchError
from ...gis.fields import is_null
from ...gis.notes import Notes
from ...gis.route import Route
from ...gis.side_fields import AngleUnit
from ...gis.source import Batch, Reshape, Source
from ...gis.storage import StagedFile, cannot_write, overwrites, table_of
from .inputs import Inputs
from .sink import Sink


class Job:
    """A context manager: the outputs appear if the block ends well, and vanish if it does not."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        inputs: Inputs,
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self.feedback, self.inputs = feedback, inputs
        self.notes = Notes(feedback.pushInfo, feedback.pushWarning)
        self.results: dict[str, Any] = {}
        self._sinks: dict[str, Sink] = {}
        self._files: dict[str, StagedFile] = {}
        self._taken = [table_of(*location) for location in inputs.locations()]
        self._read, self._reading = 0, ExitStack()
        self.afterwards: list[Callable[[], object]] = []  # run once the outputs are in place

    def __enter__(self) -> Job:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        self._reading.close()
        try:
            if isinstance(error, OSError) and self._files:
                destination = next(iter(self._files.values())).destination
                raise cannot_write(str(destination), error.strerror) from None
            if error is None:
                self._finish()
        finally:
            for sink in self._sinks.values():
                sink.discard()
            for staged in self._files.values():
                staged.discard()

    def _finish(self) -> None:
        self.stop_if_cancelled()
        for sink in self._sinks.values():
            sink.close()
        for name in list(self._sinks):
            self.results[name] = self._sinks[name].commit()
            del self._sinks[name]
        for name, staged in self._files.items():
            self.results[name] = staged.commit()
        for step in self.afterwards:
            step()
        self.feedback.setProgress(100)

    # Parameters

    def is_set(self, name: str) -> bool:
        value = self._value(name)
        if isinstance(value, QgsCoordinateReferenceSystem):
            return value.isValid()
        return not is_null(value) and not (isinstance(value, str) and not value)

    def number(self, name: str) -> float | None:
        """A number, its default, or None. QGIS itself would read text such as 950,5 as 0."""
        value = self._value(name)
        if not self.is_set(name):
            value = self.algorithm.parameterDefinition(name).defaultValue()
        if not isinstance(value, str):
            return None if is_null(value) else finite(name, value)
        try:
            return parse_angle(value) if re.search("LON|LAT", name) else parse_typed(value)
        except NotationError as error:
            raise NotationError(f"{name}: {error}") from None

    def _value(self, name: str) -> Any:
        value = self.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink  # batch mode gives an empty one for a skipped output
        if isinstance(value, QgsProperty):
            return value.value(self.context.expressionContext())[0]
        return value

    def positive(self, name: str) -> float | None:
        """A size. Zero counts as unset."""
        value = self.number(name)
        if value is not None and value < 0:
            raise TekDilimError(tr("{name} cannot be negative.", name=name))
        return value or None

    def choice(self, name: str) -> int:
        return self.algorithm.parameterAsEnum(self.parameters, name, self.context)

    def switch(self, name: str) -> bool:
        return self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def text(self, name: str) -> str:
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def crs(self, name: str) -> Crs | None:
        """A CRS, or None if unset. An unreadable one must not pass for unset."""
        if not self.is_set(name):
            return None
        value = self.parameters[name]
        if isinstance(value, str) and value.rstrip().endswith("]"):
            crs = from_text(value)
        else:
            crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        if not crs.isValid():
            raise TekDilimError(
                tr("{name} is not a CRS that QGIS knows. Give a code or WKT text.", name=name)
            )
        return crs

    @property
    def angle_unit(self) -> AngleUnit:
        return AngleUnit(is_gon=self.choice("ANGLE_UNIT") == 1)

    def geoid_height(self) -> float:
        """What turns the user's heights into ellipsoidal ones."""
        geoid = self.number("GEOID_HEIGHT")
        if geoid is None:
            self.notes.warn(no_geoid_warning())
        return geoid or 0.0

    # The system

    @property
    def datum(self) -> Datum:
        return list(DATUMS.values())[self.choice("DATUM")]

    @cached_property
    def system(self) -> System:
        """The system that the system parameters describe."""
        target = self.crs("TARGET_CRS")
        if target is not None:
            return system_of(target)
        values = {name: self.number(name.upper()) for name in parameter_labels()}
        return system(list(PRESETS)[self.choice("SYSTEM")], self.datum, name="", **values)

    @cached_property
    def target(self) -> Crs:
        """The same as a CRS, which may also be one that is no system."""
        crs = self.crs("TARGET_CRS") or crs_of(self.system)
        self.notes.inform(tr("System: {name}", name=name_of(crs)))
        return crs

    def route(self, source: Crs, target: Crs | None = None) -> Route:
        """The way from a CRS into the system, or into another CRS. It writes to the log."""
        context, allowed = self.context.transformContext(), self.switch("ALLOW_BALLPARK")
        return Route(source, target or self.target, context, allowed, self.notes)

    # Inputs

    def source(self, name: str = "INPUT") -> Source:
        return self.sources(name)[0]

    def sources(self, name: str) -> list[Source]:
        """The layers of a parameter, each of which has a CRS if it has geometry."""
        if not self.inputs.layers.get(name):
            raise TekDilimError(
                tr("The layer for {name} could not be opened. Check that it is whole.", name=name)
            )
        for source in self.inputs.layers[name]:
            if source.wkb_type != QgsWkbTypes.Type.NoGeometry and not source.crs.isValid():
                raise TekDilimError(
                    tr(
                        "{layer} has no CRS. Set the one it was made in, in the layer's "
                        "properties or with “Assign projection”.",
                        layer=source.name,
                    )
                )
        return self.inputs.layers[name]

    def batches(self, source: Source, reshape: Reshape | None = None) -> Iterator[Batch]:
        """A layer's batches, with progress and cancelling, once its coordinates fit its CRS."""
        total = sum(max(one.count, 0) for group in self.inputs.layers.values() for one in group)
        checked = False
        for batch in self._reading.enter_context(closing(source.batches(reshape))):
            self.stop_if_cancelled()
            if not checked and batch.vertices.x.size:
                self.check(source.name, Judge(source.crs), batch.vertices.x, batch.vertices.y)
                checked = True
            yield batch
            self._read += len(batch.features)
            self.feedback.setProgress(min(100 * self._read / max(total, 1), 99))

    def check(self, name: str, judge: Judge, x: Array, y: Array) -> None:
        """Stop if coordinates cannot be in their CRS, unless the user vouches for it."""
        try:
            judge.check(x, y, self.notes)
        except MismatchError as error:
            if not self.switch("TRUST_CRS"):
                raise MismatchError(f"{name}: {error}") from None
            self.notes.warn(f"{name}: {error}")

    def stop_if_cancelled(self) -> None:
        if self.feedback.isCanceled():
            raise TekDilimError(tr("Cancelled. No output was kept."))

    # Outputs

    def sink(
        self,
        name: str,
        fields: QgsFields,
        wkb_type: QgsWkbTypes.Type,
        crs: Crs,
        table_will_do: bool = False,
    ) -> Sink:
        self._sinks[name] = Sink(self, name, fields, wkb_type, crs, table_will_do)
        return self._sinks[name]

    def file(self, name: str) -> Path:
        """Where to write a file output for now. Its ending is the destination's."""
        parameters = {name: self.parameters[name] if self.is_set(name) else "TEMPORARY_OUTPUT"}
        is_layer = self.algorithm.parameterDefinition(name).type() == "rasterDestination"
        resolve = (
            self.algorithm.parameterAsOutputLayer
            if is_layer
            else self.algorithm.parameterAsFileOutput
        )
        destination = resolve(parameters, name, self.context)
        self.claim((destination, ""))
        self._files[name] = StagedFile(destination)
        return self._files[name].path

    def claim(self, output: tuple[str, str]) -> None:
        """Refuse a destination that is an input, or another output."""
        if any(overwrites(output, other) for other in self._taken):
            raise TekDilimError(
                tr(
                    "The output {destination} would overwrite an input or another output. Choose "
                    "another name.",
                    destination=" ".join(output).strip(),
                )
            )
        self._taken.append(output)
