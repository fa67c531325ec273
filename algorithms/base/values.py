"""An algorithm's parameters as the values that they stand for."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProperty,
    QgsRasterLayer,
    QgsRectangle,
)

from ...core.errors import TekDilimError, finite
from ...core.i18n import tr
from ...core.notation import NotationError, parse_angle, parse_typed
from ...core.setting_names import setting_name
from ...gis.attributes.fields import is_null
from ...gis.attributes.side_fields import AngleUnit
from ...gis.compat import field_names
from ...gis.crs.parsing import is_uncoded, parse_crs
from ...gis.crs.systems import Crs
from ...gis.run_log import RunLog
from .parameters import is_angle


class ParameterValues:
    """Reads parameters by name. One that is unreadable is an error, and never a default."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        log: RunLog,
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self._log = log

    def is_declared(self, name: str) -> bool:
        return self.algorithm.parameterDefinition(name) is not None

    def is_set(self, name: str) -> bool:
        value = self.raw(name)
        if isinstance(value, QgsCoordinateReferenceSystem):
            return value.isValid() or is_uncoded(value)
        return not is_null(value) and not (isinstance(value, str) and not value)

    def raw(self, name: str) -> Any:
        """A value as it was given, with a data-defined one evaluated."""
        value = self.parameters.get(name)
        if isinstance(value, QgsProperty):
            return value.value(self.context.expressionContext())[0]
        return value

    def number(self, name: str) -> float | None:
        """A number, its default, or None. QGIS itself would read text such as 950,5 as 0.

        Text for a parameter from ``parameters.angle`` may also be in degrees, minutes and seconds.
        """
        definition = self.algorithm.parameterDefinition(name)
        value = self.raw(name) if self.is_set(name) else definition.defaultValue()
        if not isinstance(value, str):
            return None if is_null(value) else finite(name, value)
        try:
            return parse_angle(value) if is_angle(definition) else parse_typed(value)
        except NotationError as error:
            raise NotationError(f"{setting_name(name)}: {error}") from None

    def positive(self, name: str) -> float | None:
        """A size. Zero counts as unset."""
        value = self.number(name)
        if value is not None and value < 0:
            raise TekDilimError(tr("{name} cannot be negative.", name=setting_name(name)))
        return value or None

    def enum(self, name: str) -> int:
        return self.algorithm.parameterAsEnum(self.parameters, name, self.context)

    def enums(self, name: str) -> list[int]:
        return self.algorithm.parameterAsEnums(self.parameters, name, self.context)

    def boolean(self, name: str) -> bool:
        return self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def text(self, name: str) -> str:
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def field_names(self, name: str) -> list[str]:
        return field_names(self.algorithm, self.parameters, name, self.context)

    def path(self, name: str) -> Path:
        return Path(self.algorithm.parameterAsFile(self.parameters, name, self.context))

    def raster(self, name: str) -> QgsRasterLayer | None:
        return self.algorithm.parameterAsRasterLayer(self.parameters, name, self.context)

    def extent(self, name: str) -> tuple[QgsRectangle, Crs]:
        arguments = self.parameters, name, self.context
        extent = self.algorithm.parameterAsExtent(*arguments)
        crs = self.algorithm.parameterAsExtentCrs(*arguments)
        if not crs.isValid() or extent.isNull():
            raise TekDilimError(
                tr("The extent needs four numbers and a CRS, as in 26,45,36,42 [EPSG:4326].")
            )
        return extent, crs

    def crs(self, name: str) -> Crs | None:
        """A CRS, or None if unset. An unreadable one must not pass for unset."""
        if not self.is_set(name):
            return None
        by_qgis = partial(self.algorithm.parameterAsCrs, self.parameters, name, self.context)
        crs = parse_crs(self.raw(name), by_qgis, setting_name(name), self._log)
        if not crs.isValid():
            raise TekDilimError(
                tr(
                    "{name} is not a CRS that QGIS knows. Give a code or WKT text.",
                    name=setting_name(name),
                )
            )
        return crs

    @property
    def angle_unit(self) -> AngleUnit:
        return AngleUnit(is_gon=self.enum("ANGLE_UNIT") == 1)
