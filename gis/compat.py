"""All that must differ between versions of QGIS."""

from __future__ import annotations

from typing import Any

import qgis.core
from qgis.core import Qgis, QgsProcessingAlgorithm, QgsProcessingFeatureSourceDefinition
from qgis.PyQt.QtCore import QMetaType, QVariant

# Field types
if Qgis.versionInt() >= 33800:
    _TYPES, TEXT = QMetaType.Type, QMetaType.Type.QString
else:
    _TYPES, TEXT = QVariant, QVariant.String
REAL, INTEGER, SMALL_INTEGER = _TYPES.Double, _TYPES.LongLong, _TYPES.Int

# From a file. QGIS 3.22 reads them as no geometry, and 3.44 reads them whole.
MAY_LOSE_COLLECTIONS_WITH_Z = Qgis.versionInt() < 34400

# The Log Messages panel read its messages as HTML before 3.40.6 and 3.42.2.
MESSAGE_LOG_IS_PLAIN = Qgis.versionInt() >= 34202 or 34006 <= Qgis.versionInt() < 34100


def field_names(algorithm: QgsProcessingAlgorithm, *arguments: Any) -> list[str]:
    """A multiple-field parameter's value. The method was renamed in 3.32."""
    read = getattr(algorithm, "parameterAsStrings", None) or algorithm.parameterAsFields
    return read(*arguments)


def filter_expression(options: QgsProcessingFeatureSourceDefinition) -> str:
    """An input's feature filter, which came in 3.32."""
    return getattr(options, "filterExpression", "")


def raster_format(driver: str, extension: str) -> Any:
    """An entry of a provider's list of raster formats. QGIS 4 began with a plain pair."""
    entry = getattr(qgis.core, "QgsProcessingFormatExtensionPair", None)
    return (driver, extension) if entry is None else entry(driver, extension)
