import numpy as np
import pytest
from events import choose_unit
from languages import in_turkish
from layers import write_dem
from qgis.core import QgsRasterLayer, QgsSettings
from qgis.PyQt.QtCore import QLocale

from tekdilim.core.i18n import localized
from tekdilim.ui import formatting
from tekdilim.ui.units import Units


def test_units_are_shared_and_stored_plainly(desktop):
    choose_unit(desktop.calculator.angle_unit, "gon")
    choose_unit(desktop.measure_dock.panel.totals.length_unit, "km")
    choose_unit(desktop.measure_dock.panel.totals.area_unit, "donum")
    assert desktop.measure_dock.panel.angle_unit.currentText() == "Gon"
    assert desktop.calculator.length_unit.currentText() == "km"
    kinds, chosen = ("angle", "length", "area"), ["gon", "km", "donum"]
    assert [QgsSettings().value(f"tekdilim/units/{kind}") for kind in kinds] == chosen
    assert [Units()[kind] for kind in kinds] == chosen


@pytest.mark.parametrize("stored", ["furlong", 3, ["km", "m"]])
def test_an_unknown_stored_unit_is_the_default_and_is_kept(desktop, stored):
    QgsSettings().setValue("tekdilim/units/length", stored)
    assert desktop.calculator.length_unit.currentText() == "m"
    assert QgsSettings().value("tekdilim/units/length") == stored


def test_figures_follow_the_locale_and_copy_without_grouping():
    QLocale.setDefault(QLocale("tr_TR"))
    try:
        figure = formatting.length(-1234567.8904, "m")
        assert (str(figure), figure.cell) == ("-1.234.567,890 m", "-1234567,890")
        assert str(formatting.area(12345678.9, "donum")) == "12.345,67890 dönüm"
        assert str(formatting.length(-1e-9, "km")) == "0,000000 km"
        assert formatting.angle(-1.5, "dms", 1).cell == "−1°30′00,0″"
    finally:
        QLocale.setDefault(QLocale("en_US"))


@pytest.mark.parametrize(("locale", "digits"), [("tr_TR", "1.234,500"), ("en_US", "1,234.500")])
def test_the_windows_and_the_log_write_a_number_alike(locale, digits):
    with in_turkish(locale):
        assert formatting.length(1234.5, "m").digits == localized(1234.5, ",.3f") == digits


def test_the_geoid_box_names_egm96_beside_a_projects_rasters(desktop, project, tmp_path):
    dem = write_dem(tmp_path / "dem.tif", np.ones((2, 2)), 29, 41, 0.1)
    project.addMapLayer(QgsRasterLayer(dem, "dem"))
    assert desktop.calculator.heights.geoid.currentText() == "EGM96"
    project.clear()
    assert desktop.calculator.heights.geoid.currentText() == "EGM96"
