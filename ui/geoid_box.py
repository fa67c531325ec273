"""The choice of a geoid in a window."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog

from ..core.errors import TekDilimError
from ..core.geoid import Geoid, egm96
from ..core.i18n import tr
from ..gis.reading.geoid_files import read_geoid
from .widgets import shrinkable


class GeoidBox(QgsMapLayerComboBox):
    """EGM96, one of the project's rasters, or a file."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.setFilters(QgsMapLayerProxyModel.Filter.RasterLayer)
        self.setAllowEmptyLayer(True, "EGM96")
        self.setAdditionalItems([tr("From a file…")])
        self.setCurrentIndex(0)  # setLayer(None) leaves it blank in QGIS 3.44
        self.setAccessibleName(tr("Geoid model"))
        self.setToolTip(tr("The geoid: EGM96, a raster of the project, or a file such as TG-20."))
        shrinkable(self)
        self._read: tuple[object, Geoid | str] = (None, "")
        self._path = ""
        self.activated.connect(self._browse)
        self.currentIndexChanged.connect(self.changed)

    def use_file(self, path: str) -> None:
        self._path, self._read = path, (None, "")
        self.setAdditionalItems([Path(path).name, tr("From a file…")])
        self.setCurrentIndex(self.count() - 2)
        self.changed.emit()

    def _browse(self, index: int) -> None:
        if index == self.count() - 1:
            kinds = "ISG, GTX, GeoTIFF (*.isg *.gtx *.tif *.tiff);;(*)"
            if path := QFileDialog.getOpenFileName(self, tr("Geoid model"), self._path, kinds)[0]:
                self.use_file(path)
            else:
                self.setCurrentIndex(self.count() - 2 if self._path else 0)

    def geoid(self) -> Geoid:
        """Raises if the raster is none. It is read once, since every move of the mouse asks."""
        layer = self.currentLayer()
        if layer is None and not (self._path and self.currentIndex() > 0):
            return egm96()
        key = self._path if layer is None else (layer.name(), layer.source(), layer.crs())
        if key != self._read[0]:
            try:
                self._read = key, read_geoid(self._path if layer is None else layer)
            except TekDilimError as error:
                self._read = key, str(error)
        if isinstance(self._read[1], str):
            raise TekDilimError(self._read[1])
        return self._read[1]
