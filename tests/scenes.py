"""The manual's pictures that are more than one window."""

from qgis import utils
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle
from qgis.PyQt.QtCore import QRect, QSize, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter

_OVERSAMPLING = 4  # or the thin lines of a sheet that QGIS reprojects as it draws would break up


def with_map(panel):
    """The part of the main window that holds the map and a panel."""
    window, area = utils.iface.mainWindow(), QRect()
    for widget in (utils.iface.mapCanvas(), panel):
        area |= QRect(widget.mapTo(window, widget.rect().topLeft()), widget.size())
    return window.grab(area)


def map_of(whole, scale=1.12, only=None, width=900, height=400):
    """The map round the layers that are to be ``whole`` in it, with all layers or ``only`` some."""
    settings, extent = QgsMapSettings(utils.iface.mapCanvas().mapSettings()), QgsRectangle()
    for layer in whole:
        extent.combineExtentWith(settings.layerExtentToOutputExtent(layer, layer.extent()))
    settings.setLayers([layer for layer in settings.layers() if only is None or layer in only])
    settings.setOutputSize(QSize(width, height) * _OVERSAMPLING)
    settings.setOutputDpi(settings.outputDpi() * _OVERSAMPLING)
    settings.setExtent(extent.scaled(scale))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage().scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


def overview(window, layers):
    """The map of some layers, with the window that reprojects them at its foot."""
    width, map_height, overlap, margin = 1020, 450, 36, 20
    size = window.size()
    window.summary.hide()
    window.layout().activate()
    window.resize(width - 2 * margin, 380)
    window.layout().activate()
    dialog = window.grab()
    window.summary.show()
    window.resize(size)
    place = dialog.rect().translated(margin, map_height - overlap)
    whole = QImage(width, place.bottom() + margin, QImage.Format.Format_RGB32)
    whole.fill(QColor("white"))
    painter = QPainter(whole)
    painter.drawImage(0, 0, map_of(layers, width=width, height=map_height))
    painter.fillRect(place.adjusted(-1, -1, 1, 1), QColor("gray"))
    painter.drawPixmap(place, dialog)
    painter.end()
    return whole
