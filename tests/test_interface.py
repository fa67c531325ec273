"""Scripts and models rely on all of this. Add freely; rename, reorder or remove nothing."""

import json

from qgis.core import QgsApplication

from tekdilim import core
from tekdilim.core.labels import DATUM_NAMES, preset_labels
from tekdilim.scripts.interface import RECORD, describe


def broken(promised, actual, path=""):
    if isinstance(promised, dict) and isinstance(actual, dict):
        return [
            fault
            for key, value in promised.items()
            for fault in broken(value, actual.get(key), f"{path}/{key}")
        ]
    if isinstance(promised, list) and isinstance(actual, list):
        actual = actual[: len(promised)]
    return [] if promised == actual else [f"{path}: {promised} became {actual}"]


def test_every_promise_is_kept_and_every_addition_is_recorded():
    promised, actual = json.loads(RECORD.read_text()), describe()
    assert broken(promised, actual) == []
    assert broken(actual, promised) == [], "Record the additions with: make interface"


def test_the_lists_on_screen_are_in_the_cores_order():
    assert (
        list(preset_labels())
        == list(core.PRESETS)
        == ["tutm", "double", "double-1983", "lcc", "lcc-1sp"]
    )
    assert list(DATUM_NAMES) == list(core.DATUMS) == ["TUREF", "ED50", "WGS84"]


def test_fields_fit_a_shapefile_and_algorithms_have_help():
    assert (
        max(
            len(name)
            for names in json.loads(RECORD.read_text())["fields"].values()
            for name in names
        )
        <= 10
    )
    for algorithm in QgsApplication.processingRegistry().providerById("tekdilim").algorithms():
        assert len(algorithm.shortHelpString()) > 100
