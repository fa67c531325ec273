"""Making layers and running algorithms in tests."""

from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingFeedback,
    QgsVectorLayer,
)

from tekdilim.core import system
from tekdilim.gis.attributes.fields import is_null
from tekdilim.gis.crs.systems import crs_of

DATA = Path(__file__).parent / "data"


class Log(QgsProcessingFeedback):
    """Keeps what an algorithm says."""

    def __init__(self):
        super().__init__()
        self.text, self.warnings = "", []

    def pushInfo(self, text, *_):
        self.text += f"{text}\n"

    pushDebugInfo = pushInfo

    def pushWarning(self, text, *_):
        self.warnings.append(text)
        self.pushInfo(text)

    reportError = pushWarning


def crs(definition):
    if isinstance(definition, QgsCoordinateReferenceSystem):
        return definition
    if isinstance(definition, Path):
        return QgsCoordinateReferenceSystem.fromWkt(definition.read_text())
    if isinstance(definition, int):
        return QgsCoordinateReferenceSystem(f"EPSG:{definition}")
    if isinstance(definition, str) and definition.startswith("+"):
        return QgsCoordinateReferenceSystem.fromProj(definition)
    return crs_of(system(definition) if isinstance(definition, str) else definition)


def layer(kind, definition, *rows, fields="", name="input"):
    """A memory layer. A row is WKT, None, or a tuple of that and attributes."""
    declared = "".join(f"&field={field}" for field in fields.split())
    made = QgsVectorLayer(f"{kind}?crs=EPSG:4326{declared}", name, "memory")
    made.setCrs(crs(definition) if definition else QgsCoordinateReferenceSystem())
    for row in rows:
        wkt, *attributes = row if isinstance(row, tuple) else (row,)
        feature = QgsFeature(made.fields())
        if wkt is not None:
            feature.setGeometry(wkt if isinstance(wkt, QgsGeometry) else QgsGeometry.fromWkt(wkt))
            assert feature.hasGeometry()
        if attributes:
            feature.setAttributes(attributes)
        assert made.dataProvider().addFeature(feature)
    return made


def points(definition, *places, **options):
    kind = "PointZ" if len(places[0]) == 3 else "Point"
    rows = (f"{kind} ({' '.join(repr(float(value)) for value in place)})" for place in places)
    return layer(kind, definition, *rows, **options)


def path_text(vertices):
    return (
        "("
        + ", ".join(" ".join(repr(float(value)) for value in vertex) for vertex in vertices)
        + ")"
    )


def run(algorithm, log=None, context=None, is_child=False, **parameters):
    """Run one of our algorithms, or a full id. Paths become text, and OUTPUT defaults to memory."""
    import processing

    given = {
        name: str(value) if isinstance(value, Path) else value for name, value in parameters.items()
    }
    name = algorithm if ":" in algorithm else f"tekdilim:{algorithm}"
    options = {"feedback": log or Log(), "context": context, "is_child_algorithm": is_child}
    return processing.run(name, {"OUTPUT": "memory:", **given}, **options)


def output(algorithm, log=None, **parameters):
    """OUTPUT as a layer."""
    result = run(algorithm, log, **parameters)["OUTPUT"]
    return QgsVectorLayer(result) if isinstance(result, str) else result


def coordinates(source):
    return np.array(
        [(v.x(), v.y()) for feature in source.getFeatures() for v in feature.geometry().vertices()]
    )


def column(source, name):
    return [None if is_null(feature[name]) else feature[name] for feature in source.getFeatures()]


def write_dem(path, heights, west, north, cell):
    """A GeoTIFF in EPSG:5252, with −9999 for no data."""
    rows, columns = heights.shape
    raster = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, 1, gdal.GDT_Float32)
    raster.SetGeoTransform((west, cell, 0, north, 0, -cell))
    raster.SetProjection(crs(5252).toWkt())
    raster.GetRasterBand(1).SetNoDataValue(-9999)
    raster.WriteRaster(0, 0, columns, rows, heights.astype("f4").tobytes())
    return str(path)
