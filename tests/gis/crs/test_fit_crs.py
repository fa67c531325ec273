import pytest
from layers import Log, coordinates, crs, output, points, run
from qgis.core import QgsProcessingException
from sites import AFFINE, HELMERT, among, by_proj, regrid, site, worst

from tekdilim.core import ED50, FitError, Zone, fit_datum, system, write_fit
from tekdilim.gis.crs.fit_crs import fitted_crs
from tekdilim.gis.crs.fits import ChosenFit
from tekdilim.gis.crs.systems import Crs

OLD, NEW = Zone(3, 10).system(ED50), Zone(3, 10).system()
INSIDE = among(site()[1], 20)


def chosen(model="similarity", truth=HELMERT, old=OLD):
    return ChosenFit(fit_datum(*site(noise=0, truth=truth), old, NEW, model).fit, 'Şile "1".json')


def by_qgis(own, places, target):
    given = {"INPUT": points(own, *places), "TARGET_CRS": crs(target)}
    return coordinates(output("native:reprojectlayer", **given))


@pytest.mark.parametrize(("model", "truth"), [("similarity", HELMERT), ("affine", AFFINE)])
@pytest.mark.parametrize(("own", "tolerance"), [(2320, 1e-6), (2319, 1e-3), (23035, 1e-3)])
def test_qgis_itself_takes_a_layer_through_the_fit_to_any_crs(own, tolerance, model, truth):
    fitted = fitted_crs(chosen(model, truth), crs(own), crs(3857)).crs
    for target in (5254, system("tutm")):
        drawn = by_qgis(fitted, regrid(INSIDE, 2320, own), target)
        assert worst(drawn, regrid(by_proj(truth, INSIDE), 5254, target)) < tolerance


def test_a_local_layer_and_an_old_layer_through_a_fit_made_the_other_way():
    truth = by_proj(HELMERT, INSIDE)
    assert (
        worst(by_qgis(fitted_crs(chosen(old=None), Crs(), Crs()).crs, INSIDE, 5254), truth) < 1e-6
    )
    names, source, target = site(noise=0)
    reverse = ChosenFit(fit_datum(names, target, source, NEW, OLD).fit, "reverse.json")
    assert worst(by_qgis(fitted_crs(reverse, crs(2320), crs(3857)).crs, INSIDE, 5254), truth) < 1e-6
    with pytest.raises(FitError, match="on TUREF and needs no fit"):
        fitted_crs(reverse, crs(5254), crs(2320))


def test_such_a_layer_is_fitted_once_and_never_twice(tmp_path):
    layer, log = points(fitted_crs(chosen(), crs(2320), crs(5254)).crs, *INSIDE), Log()
    moved = output("reproject", log, INPUT=layer, TARGET_CRS="EPSG:5254")
    assert worst(coordinates(moved), by_proj(HELMERT, INSIDE)) < 1e-6
    assert log.warnings == []
    write_fit(chosen().fit, tmp_path / "fit.json")
    with pytest.raises(
        QgsProcessingException, match=r"already drawn through a fit.* no file in “Datum fit”"
    ):
        run("reproject", INPUT=layer, FIT=tmp_path / "fit.json")
    with pytest.raises(FitError, match="already drawn"):
        fitted_crs(chosen(), layer.crs(), crs(5254))


@pytest.mark.parametrize(
    ("model", "own", "map_crs", "cause"),
    [
        ("hausbrandt", 2320, 5254, "cannot interpolate"),
        ("similarity", 5254, 5254, "on TUREF and needs no fit"),
        ("similarity", 5254, 2319, "on TUREF and needs no fit"),
        ("similarity", 32635, 5254, "between ED50 and TUREF"),
        ("similarity", 2320, 2319, "undo the fit.* this same layer"),
        ("similarity", 4230, 5254, "Reproject the layer"),
    ],
)
def test_what_qgis_cannot_draw_is_refused(model, own, map_crs, cause):
    with pytest.raises(FitError, match=cause):
        fitted_crs(chosen(model), crs(own), crs(map_crs))


@pytest.mark.parametrize(("zone", "warns"), [(5253, False), (5255, False), (5256, True)])
def test_a_target_zone_far_from_the_points_warns(zone, warns):
    log = Log()
    run("reproject", log, INPUT=points(5254, *INSIDE), TARGET_CRS=f"EPSG:{zone}")
    assert ["more than a zone away" in text for text in log.warnings] == [True] * warns
