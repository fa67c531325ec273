"""Seeded layers of any size in EPSG:5255, for the benchmark and the scale run."""

import struct
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import ogr, osr

PARCEL = np.array([(0, 0), (20, 1), (22, 18), (11, 25), (-1, 19), (0, 0)])
# The same with its third corner rounded: a line, and an arc by its start, middle and end.
ROUNDED = (
    np.array([(17, 21), *PARCEL[3:], (20, 1), (21, 13)]),
    np.array([(21, 13), (20, 18), (17, 21)]),
)


class _Field(NamedTuple):
    name: str
    type: int
    value: Callable[[int], object]  # of the row's number


_FIELDS = [
    _Field("name", ogr.OFTString, lambda row: f"P.{row}"),
    _Field("value", ogr.OFTReal, lambda row: 50 + row % 40),
    _Field("ilce", ogr.OFTString, lambda row: ("Çankaya", "Gölbaşı", "Polatlı")[row % 3]),
    _Field("mahalle", ogr.OFTString, lambda row: f"Yeşiltepe {row % 97}"),
    _Field("nitelik", ogr.OFTString, lambda row: ("Tarla", "Arsa", "Kârgir ev ve bahçe")[row % 3]),
    _Field("ada", ogr.OFTInteger, lambda row: 100 + row // 40),
    _Field("parsel", ogr.OFTInteger, lambda row: 1 + row % 40),
    _Field("alan", ogr.OFTReal, lambda row: 400 + row % 9973 / 7),
    _Field(
        "tescil", ogr.OFTDate, lambda row: f"{1950 + row % 70}-{1 + row % 12:02}-{1 + row % 28:02}"
    ),
]


def write_layer(
    path: Path, kind: str, count: int, vertices: int = 2, register: bool = False
) -> str:
    """A GeoPackage of ``points``, ``multipoints``, ``lines``, ``parcels`` or round ``areas``.

    ``rounded`` gives parcels with one arc. They have two attributes, or with ``register`` the
    nine of a land register.
    """
    random = np.random.default_rng(7)
    origins = random.uniform((400e3, 4100e3), (600e3, 4500e3), (count, 2))
    walk = random.normal(0, 9, (vertices, 2)).cumsum(0)
    turn = np.linspace(0, 2 * np.pi, vertices) % (2 * np.pi)
    code, counts, shape = {
        "points": (ogr.wkbPoint, [], np.zeros((1, 2))),
        "multipoints": (ogr.wkbLineString, [vertices], walk),
        "lines": (ogr.wkbLineString, [vertices], walk),
        "parcels": (ogr.wkbPolygon, [1, len(PARCEL)], PARCEL),
        "rounded": (ogr.wkbCurvePolygon, [1], PARCEL),
        "areas": (ogr.wkbPolygon, [1, vertices], 5e4 * np.c_[np.cos(turn), np.sin(turn)]),
    }[kind]
    header = struct.pack(f"<BI{len(counts)}I", 1, code, *counts)
    if kind == "multipoints":
        code = ogr.wkbMultiPoint
        records = np.zeros(vertices, "u1, <u4, <2f8")
        records["f0"], records["f1"], records["f2"] = 1, ogr.wkbPoint, walk + origins[0]
        geometries = iter([struct.pack("<BII", 1, code, vertices) + records.tobytes()] * count)
    elif kind == "rounded":
        line, arc = ROUNDED
        header += struct.pack(
            "<BIIBII", 1, ogr.wkbCompoundCurve, 2, 1, ogr.wkbLineString, len(line)
        )
        joint = struct.pack("<BII", 1, ogr.wkbCircularString, len(arc))
        geometries = (
            header + (line + origin).tobytes() + joint + (arc + origin).tobytes()
            for origin in origins
        )
    else:
        geometries = (header + (shape + origin).tobytes() for origin in origins)
    _write(path, kind, code, geometries, _FIELDS if register else _FIELDS[:2])
    return str(path)


def _write(
    path: Path, name: str, code: int, geometries: Iterable[bytes], fields: list[_Field]
) -> None:
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(5255)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer(name, reference, code, ["SPATIAL_INDEX=NO"])
    for field in fields:
        layer.CreateField(ogr.FieldDefn(field.name, field.type))
    layer.StartTransaction()
    feature = ogr.Feature(layer.GetLayerDefn())
    for number, wkb in enumerate(geometries):
        feature.SetFID(-1)
        for index, field in enumerate(fields):
            feature.SetField(index, field.value(number))
        feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(wkb))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
