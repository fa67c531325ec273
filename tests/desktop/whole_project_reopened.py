"""After a restart: where the project's visible layers lie, in its own CRS."""

import json

import numpy as np
from journeys import FOLDER, done, shot
from osgeo import gdal
from qgis.core import QgsCoordinateTransform, QgsPointXY, QgsProject, QgsRasterLayer


def places_of(layer):
    if not isinstance(layer, QgsRasterLayer):
        geometries = [feature.geometry() for feature in layer.getFeatures()]
        return [QgsPointXY(vertex) for geometry in geometries for vertex in geometry.vertices()]
    dataset = gdal.Open(layer.source())
    band = dataset.GetRasterBand(1)
    cells = np.frombuffer(band.ReadRaster(buf_type=gdal.GDT_Int32), "i4")
    rows, columns = np.nonzero(cells.reshape(band.YSize, band.XSize) == 2)  # the red disc
    middle = columns.mean() + 0.5, rows.mean() + 0.5
    return [QgsPointXY(*gdal.ApplyGeoTransform(dataset.GetGeoTransform(), *middle))]


def main(iface):
    project = QgsProject.instance()
    assert project.read(str(FOLDER / "iş" / "proje.qgz"))
    found = {}
    for layer in project.layerTreeRoot().checkedLayers():
        to_map = QgsCoordinateTransform(layer.crs(), project.crs(), project)
        found[layer.name()] = {
            "places": [list(to_map.transform(place)) for place in places_of(layer)],
            "history": layer.metadata().history(),
            "labels": not isinstance(layer, QgsRasterLayer) and layer.labelsEnabled(),
        }
        if isinstance(layer, QgsRasterLayer):
            iface.mapCanvas().setExtent(to_map.transformBoundingBox(layer.extent()))
    iface.mapCanvas().refresh()
    shot("7-reopened")
    (FOLDER / "found.json").write_text(json.dumps(found))
    done()
