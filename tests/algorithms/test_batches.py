"""A result does not depend on where its input is cut into batches, whose features are reused."""

import pytest
from layers import layer, output
from qgis.core import QgsFeatureRequest, QgsVectorLayer
from runs.network import adjustnetwork
from runs.reduce import known

from tekdilim.algorithms.survey.reduceobservations import observing
from tekdilim.gis.reading import layers

ROWS = range(7)


def named(kind, shape):
    rows = [(shape(420_100 + 70 * i, 4_540_200 + 9 * i * i), f"N.{i}") for i in ROWS]
    return layer(kind, 5254, *rows, fields="name:string")


def marks():
    return named("PointZ", lambda x, y: f"PointZ ({x} {y} {x % 97})")


def parcels():
    return named("Polygon", lambda x, y: f"Polygon (({x} {y}, {x} 454e4, 42e4 {y}, {x} {y}))")


def book():
    fields = "station:string target:string angle:double zenith:double slope:double"
    rows = [(None, "P.1", f"N.{i}", 30 + i, 89, 250 + i) for i in ROWS]
    return layer("None", None, *rows, fields=fields)


def traverse():
    given = adjustnetwork(None)
    table = QgsVectorLayer(str(given["INPUT"]))  # a file itself would not be read as a layer
    return {**given, "INPUT": table.materialize(QgsFeatureRequest())}


RUNS = {
    "reproject": lambda: {"INPUT": parcels()},
    "mergezones": lambda: {"LAYERS": [parcels(), parcels()]},
    "convertcoordinates": lambda: {"INPUT": marks()},
    "pointfactors": lambda: {"INPUT": marks()},
    "reducelines": lambda: {"INPUT": parcels()},
    "reduceareas": lambda: {"INPUT": parcels()},
    "sheetindex": lambda: {"INPUT": parcels()},
    "fitdatum": lambda: {"SOURCE_POINTS": marks(), "TARGET_POINTS": marks()},
    "stakeout": lambda: {"INPUT": marks(), "POINTS": marks(), "STATION": "N.0", "BACKSIGHT": "N.6"},
    "reduceobservations": lambda: {"INPUT": book(), **known()},
    "adjustnetwork": traverse,
}


def rows_of(result):
    """Reals are rounded, since a geodesic iterates until its whole batch has settled."""
    return [
        ([round(v, 6) if isinstance(v, float) else str(v) for v in one], one.geometry().asWkt(6))
        for one in result.getFeatures()
    ]


@pytest.mark.parametrize("key", RUNS)
def test_small_batches_give_the_same_rows(key, monkeypatch):
    whole = rows_of(output(key, **RUNS[key]()))
    monkeypatch.setattr(layers, "BATCH_FEATURES", 2)
    monkeypatch.setattr(observing, "_PART", 3)
    assert whole
    assert rows_of(output(key, **RUNS[key]())) == whole
