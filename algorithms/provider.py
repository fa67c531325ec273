"""The provider ``tekdilim``. A new algorithm is a line in this list."""

from typing import Any

from qgis.core import QgsProcessingProvider, QgsVectorFileWriter
from qgis.PyQt.QtGui import QIcon

from ..gis.arrow import switch as bulk_switch
from ..gis.compat import raster_format
from ..gis.resources import icon
from .choose.comparesystems.algorithm import CompareSystems
from .choose.designsystem import DesignSystem
from .choose.distortionmap.algorithm import DistortionMap
from .convert.convertcoordinates.algorithm import ConvertCoordinates
from .convert.convertdrawing.algorithm import ConvertDrawing
from .convert.exportpoints.algorithm import ExportPoints
from .convert.fitdatum.algorithm import FitDatum
from .convert.importpoints.algorithm import ImportPoints
from .convert.mergethreezones import MergeThreeZones
from .convert.mergezones.algorithm import MergeZones
from .convert.reproject import Reproject
from .convert.reprojectraster.algorithm import ReprojectRaster
from .convert.sheetindex.algorithm import SheetIndex
from .reduce.pointfactors import PointFactors
from .reduce.reduceareas import ReduceAreas
from .reduce.reducelines.algorithm import ReduceLines
from .survey.adjustnetwork.algorithm import AdjustNetwork
from .survey.reduceobservations.algorithm import ReduceObservations
from .survey.stakeout.algorithm import StakeOut

ALGORITHMS = (
    Reproject,
    ReprojectRaster,
    MergeZones,
    MergeThreeZones,
    ImportPoints,
    ExportPoints,
    ConvertCoordinates,
    ConvertDrawing,
    SheetIndex,
    FitDatum,
    PointFactors,
    ReduceLines,
    ReduceAreas,
    ReduceObservations,
    StakeOut,
    AdjustNetwork,
    CompareSystems,
    DistortionMap,
    DesignSystem,
)

# Formats that take no fields of ours, that GDAL cannot read back, or that Processing renames.
_NEVER_WHOLE = (
    "000",
    "dgn",
    "gpkg.zip",
    "gxt",
    "ili",
    "itf",
    "shp.zip",
    "sql",
    "txt",
    "xtf",
)
_GEOTIFF_EXTENSIONS = ("tif", "tiff")


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "tekdilim"

    def name(self) -> str:
        return "Tek Dilim"

    def icon(self) -> QIcon:
        return icon("tekdilim")

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        known = QgsVectorFileWriter.supportedFormatExtensions()
        return [ending for ending in known if ending not in _NEVER_WHOLE]

    def supportedOutputTableExtensions(self) -> list[str]:
        return [*self.supportedOutputVectorLayerExtensions(), "dbf"]

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return list(_GEOTIFF_EXTENSIONS)

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[Any]:
        """QGIS 4 asks for this in place of the extensions alone."""
        return [raster_format("GTiff", extension) for extension in _GEOTIFF_EXTENSIONS]

    def load(self) -> bool:
        bulk_switch.add_option(self)
        return super().load()

    def unload(self) -> None:
        bulk_switch.remove_option()

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
