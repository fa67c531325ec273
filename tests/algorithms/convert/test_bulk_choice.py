"""The log says which way the features went and why, and the user can choose the slow one."""

from bulk_path import HAS_BULK, IN_BULK, needs_bulk
from layers import Log, points, run
from qgis.core import QgsSettings

from tekdilim.gis.arrow.switch import KEY
from tekdilim.scripts.samples import write_layer


def log_of(**parameters):
    run("reproject", log := Log(), **parameters)
    assert log.warnings == []
    return log.text


def test_processings_option_turns_it_off(tmp_path):
    from processing.core.ProcessingConfig import ProcessingConfig

    given = {"INPUT": write_layer(tmp_path / "a.gpkg", "points", 3), "OUTPUT": tmp_path / "b.gpkg"}
    (option,) = ProcessingConfig.getSettings()["Tek Dilim"]
    assert option.value is True
    try:
        ProcessingConfig.setSettingValue(option.name, False)
        assert "not in bulk: it is turned off" in log_of(**given)
        ProcessingConfig.setSettingValue(option.name, True)
        assert (IN_BULK if HAS_BULK else "not in bulk: that needs GDAL 3.9") in log_of(**given)
    finally:
        QgsSettings().remove(KEY)


@needs_bulk
def test_the_log_gives_the_reason(tmp_path):
    given = {"INPUT": write_layer(tmp_path / "a.gpkg", "points", 3), "OUTPUT": tmp_path / "b.gpkg"}
    for change, reason in [
        ({"OUTPUT": "memory:"}, "the output is not a new GeoPackage"),
        ({"INPUT": points(5255, (5e5, 44e5))}, "input is not a GeoPackage"),
        ({"INPUT": f"{given['INPUT']}|subset=fid > 1"}, "has a filter"),
        ({"DENSIFY": 5}, "sides are divided"),
    ]:
        text = log_of(**{**given, **change})
        assert (reason in text, text.count("in bulk")) == (True, 1)
