"""The provider ``tekdilim``. A new algorithm is a file here and a line in this list."""

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..gis.resources import icon
from .reproject import Reproject

ALGORITHMS = (Reproject,)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "tekdilim"

    def name(self) -> str:
        return "Tek Dilim"

    def icon(self) -> QIcon:
        return icon("tekdilim")

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
