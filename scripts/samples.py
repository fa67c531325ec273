"""Seeded layers of any size in EPSG:5255, for the benchmark and the scale run."""

import struct
from pathlib import Path

import numpy as np
from osgeo import ogr, osr

PARCEL = np.array([(0, 0), (20, 1), (22, 18), (11, 25), (-1, 19), (0, 0)])


def write_layer(path: Path, kind: str, count: int, vertices: int = 2) -> str:
    """A GeoPackage of ``points``, ``parcels``, ``lines`` or round ``areas``, with two fields."""
    random = np.random.default_rng(7)
    origins = random.uniform((400e3, 4100e3), (600e3, 4500e3), (count, 2))
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(5255)
    code = {"points": ogr.wkbPoint, "lines": ogr.wkbLineString}.get(kind, ogr.wkbPolygon)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer(kind, reference, code, ["SPATIAL_INDEX=NO"])
    layer.CreateField(ogr.FieldDefn("name", ogr.OFTString))
    layer.CreateField(ogr.FieldDefn("value", ogr.OFTReal))
    turn = np.linspace(0, 2 * np.pi, vertices) % (2 * np.pi)
    shapes = {
        "points": (struct.pack("<BI", 1, 1), np.zeros((1, 2))),
        "parcels": (struct.pack("<BIII", 1, 3, 1, len(PARCEL)), PARCEL),
        "lines": (
            struct.pack("<BII", 1, 2, vertices),
            random.normal(0, 9, (vertices, 2)).cumsum(0),
        ),
        "areas": (struct.pack("<BIII", 1, 3, 1, vertices), 5e4 * np.c_[np.cos(turn), np.sin(turn)]),
    }
    header, shape = shapes[kind]
    layer.StartTransaction()
    feature = ogr.Feature(layer.GetLayerDefn())
    for number, origin in enumerate(origins):
        feature.SetFID(-1)
        feature.SetField(0, f"P.{number}")
        feature.SetField(1, 50 + number % 40)
        feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(header + (shape + origin).tobytes()))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return str(path)
