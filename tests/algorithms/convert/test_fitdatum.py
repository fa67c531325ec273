import re
from pathlib import Path

import numpy as np
import pytest
from languages import in_turkish
from layers import Log, column, coordinates, output, points, run
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsProcessingException
from qgis.PyQt.QtCore import QSize
from runs.fit import named
from sites import HELMERT, among, by_proj, regrid, site, worst

from tekdilim.algorithms.convert.fitdatum.arrows import Arrows
from tekdilim.algorithms.convert.fitdatum.residuals import _style
from tekdilim.core import read_fit, system

NAMES, SOURCE, TARGET = site()
INSIDE = among(SOURCE, 30)
LOCAL = np.array([410_000, 4_530_000])
CRSS = {"LIST_SOURCE_CRS": "EPSG:2320", "LIST_TARGET_CRS": "EPSG:5254"}


def layers(names=NAMES, source=SOURCE, target=TARGET, old=2320, new=5254):
    return {
        "SOURCE_POINTS": named(old, names, source, "old"),
        "TARGET_POINTS": named(new, names[::-1], target[::-1], "new"),
    }


def error_of(fit, old=2320):
    """Of other points, through ``reproject``."""
    given = points(old, *(INSIDE if old else INSIDE - LOCAL))
    moved = output("reproject", INPUT=given, TARGET_CRS="EPSG:5254", FIT=fit)
    return worst(coordinates(moved), by_proj(HELMERT, INSIDE))


def test_a_blunder_is_named_everywhere_and_the_rest_land_within_15_mm(tmp_path):
    names, target, log = ["<b>&", *NAMES[1:]], TARGET.copy(), Log()
    target[0, 0] += 0.4
    found = run("fitdatum", log, **layers(names, target=target), REPORT=tmp_path / "a.html")
    assert found["BLUNDERS"] == "<b>&"
    assert len(log.warnings) == 1
    assert log.warnings[0].startswith("<b>& was dropped")
    assert column(found["OUTPUT"], "used") == [0] + [1] * 19
    assert column(found["OUTPUT"], "res_east")[0] == pytest.approx(0.4, abs=0.015)
    assert worst(coordinates(found["OUTPUT"]), target) == 0
    assert found["SIGMA0"] == pytest.approx(0.005, abs=0.0015)
    assert found["ACCURACY"] > found["SIGMA0"] * 2**0.5
    assert error_of(found["FIT"]) < 0.015
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;&amp; was dropped" in page
    assert "<b>&" not in page


@pytest.mark.parametrize(
    ("old", "new"), [(2319, 5254), (4230, 5252), (23035, system("tutm")), (2320, system("lcc"))]
)
def test_any_two_crss_fit_as_well_as_one_zone(old, new):
    given, log = (
        layers(NAMES, regrid(SOURCE, 2320, old), regrid(TARGET, 5254, new), old, new),
        Log(),
    )
    found = run("fitdatum", log, **given)
    assert found["SIGMA0"] == pytest.approx(run("fitdatum", **layers())["SIGMA0"], rel=0.01)
    assert error_of(found["FIT"]) < 0.005
    assert log.warnings == []


@pytest.mark.parametrize("label", [None, 4326])
def test_a_local_grid_only_when_the_user_says_so(label):
    given = layers(source=SOURCE - LOCAL, old=label)
    with pytest.raises(QgsProcessingException, match=r"LOCAL_SOURCE|metres"):
        run("fitdatum", **given)
    assert error_of(run("fitdatum", **given, LOCAL_SOURCE=True)["FIT"], None) < 0.005


def test_the_users_choices_of_model_points_and_limit():
    target, log = TARGET.copy(), Log()
    target[3] += 0.3
    choices = {"MODEL": 2, "KEEP": "P.4", "EXCLUDE": "P.1, P.2; P.3", "LIMIT": 0.2}
    found = run("fitdatum", log, **layers(target=target), **choices)
    assert column(found["OUTPUT"], "status")[:5] == [*["excluded"] * 3, "kept", "used"]
    over_limit, over_critical_value = log.warnings
    assert over_limit == "These residuals exceed the limit of 0.2 m: P.4."
    assert "the fit rests on them: P.4 " in over_critical_value
    assert read_fit(found["FIT"]).model == "hausbrandt"


def test_points_without_a_partner_are_named():
    log, given = Log(), {**layers(), "SOURCE_POINTS": named(2320, NAMES[2:], SOURCE[2:])}
    assert run("fitdatum", log, **given)["OUTPUT"].featureCount() == 18
    assert "Only in new, and so not used: P.2, P.1." in log.text


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (lambda: layers(NAMES[:2], SOURCE[:2], TARGET[:2]), "Too few"),
        (lambda: {**layers(), "TARGET_POINTS": named(5252, "a", np.array([[29, 41]]))}, "Too few"),
        (lambda: layers([*NAMES[1:], "P.3"]), "In old these names are repeated: P.3"),
        (lambda: layers(source=SOURCE[:, ::-1]), "swapped"),
        (lambda: {**layers(source=SOURCE[:, ::-1], old=None), "LOCAL_SOURCE": True}, "mirror"),
        (lambda: layers(source=SOURCE * [1, 0] + [0, 454e4]), "in a line"),
        (lambda: {**layers(), "EXCLUDE": "P.21"}, "not among the common points"),
        (lambda: {**layers(), "SOURCE_NAME_FIELD": "no"}, "no field no"),
        (lambda: {**layers(), **CRSS}, "either two layers"),
        (dict, "either two layers"),
    ],
)
def test_unsound_input_stops_and_writes_nothing(given, cause, tmp_path):
    with pytest.raises(QgsProcessingException, match=cause):
        run("fitdatum", **given(), FIT=tmp_path / "fit.json")
    assert not list(tmp_path.iterdir())


def listed(folder, left, right, header="Nokta No;Y;X;Y;X\n"):
    rows = (
        ";".join([name, *(f"{value:.3f}".replace(".", ",") for value in (*one, *other))])
        for name, one, other in zip(NAMES, left, right)
    )
    (folder / "ortak.csv").write_text(header + "\n".join(rows), encoding="cp1254")
    return folder / "ortak.csv"


@pytest.mark.parametrize("prefix", [0, 1e7])
def test_a_list_with_both_pairs_in_the_right_order_only(prefix, tmp_path):
    old, new, log = SOURCE + np.array([prefix, 0]), TARGET + np.array([prefix, 0]), Log()
    assert error_of(run("fitdatum", log, LIST=listed(tmp_path, old, new), **CRSS)["FIT"]) < 0.005
    assert log.warnings == []
    path = listed(tmp_path, new, old)
    with pytest.raises(QgsProcessingException, match="TARGET_FIRST"):
        run("fitdatum", LIST=path, **CRSS)
    assert error_of(run("fitdatum", LIST=path, TARGET_FIRST=True, **CRSS)["FIT"]) < 0.005


def test_a_list_with_a_local_pair(tmp_path):
    given = {"LIST": listed(tmp_path, SOURCE - LOCAL, TARGET, ""), "LIST_TARGET_CRS": "EPSG:5254"}
    with pytest.raises(QgsProcessingException, match="LOCAL_SOURCE"):
        run("fitdatum", **given)
    with pytest.raises(QgsProcessingException, match="TARGET_FIRST"):
        run("fitdatum", **given, LOCAL_SOURCE=True, TARGET_FIRST=True)
    assert error_of(run("fitdatum", **given, LOCAL_SOURCE=True)["FIT"], None) < 0.005


def test_the_report_in_turkish_has_decimal_commas(tmp_path):
    with in_turkish():
        run("fitdatum", **layers(), MODEL=1, REPORT=tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "Ortak noktalar" in page
    assert f"{TARGET[0, 0]:.4f}".replace(".", ",") in page
    assert "+s11=1.0000" in page


def test_the_manuals_example(tmp_path):
    page = (Path(__file__).parents[3] / "docs/en/reference/datum-fits.md").read_text(
        encoding="utf-8"
    )
    _, rows, after = page.split("```")
    said = " ".join(after.replace("″", "").split())
    (tmp_path / "common.txt").write_text(rows.lstrip())
    log, given = Log(), {"INPUT": points(2320, (421000, 4540000)), "TARGET_CRS": "EPSG:5254"}
    results = run("fitdatum", log, LIST=tmp_path / "common.txt", **CRSS)
    blunder = re.search(r"drops (\S+) as a blunder, since it is ([\d.]+ m)", said)
    assert re.search(f"{blunder[1]} .* {blunder[2]}", log.text)
    assert f"σ₀ is {results['SIGMA0']:.4f} m, with 10 degrees of freedom" in said
    scale, rotation = re.findall(r"[\d.]+ ± \d+\.\d+", said)
    assert f"(ppm): {scale} (significant)" in log.text
    assert f"(″): {rotation} (significant)" in log.text
    ((east, north),) = coordinates(output("reproject", log, **given, FIT=results["FIT"]))
    assert f"{east:.3f}, {north:.3f} in TM30, good to about 0.013 m" in said
    assert "accuracy about 0.013 m" in log.text


def test_a_report_across_two_zones_can_be_checked_from_its_own_tables(tmp_path):
    path = tmp_path / "a.html"
    run("fitdatum", **layers(), REPORT=path)
    assert "were moved into" not in path.read_text(encoding="utf-8")
    found = run("fitdatum", **layers(source=regrid(SOURCE, 2320, 2319), old=2319), REPORT=path)
    page = path.read_text(encoding="utf-8")
    assert "Name of the job" in page
    assert re.search(r"Tek Dilim \d+\.\d+", page)
    moved = page.partition("were moved into ED50 / TM30")[2].partition("</table>")[0]
    printed = np.array(re.findall(r"\d+\.\d{4}", moved), float).reshape(-1, 2)
    assert worst(printed, SOURCE) < 1e-4
    formula = re.search("<pre>(.*)</pre>", page, re.S)[1].replace("+ ", "+").replace("- ", "-")
    to_centre, terms = np.split(np.array(re.findall(r"-?\d+\.\d+", formula), float), [2])
    terms = terms.reshape(2, 3)
    fitted = terms[:, 0] + (printed + to_centre) @ terms[:, 1:].T
    residuals = np.transpose([column(found["OUTPUT"], f"res_{one}") for one in ("east", "north")])
    assert worst(fitted + residuals, TARGET) < 3e-4


@pytest.mark.parametrize("header", ["Nokta No;Y;X;Y;X\n", ""])
@pytest.mark.parametrize("worked_out", [np.sum, np.mean, None])
def test_a_row_of_totals_is_no_common_point(header, worked_out, tmp_path):
    path = listed(tmp_path, SOURCE, TARGET, header)
    cells = ["20", "", "", ""]
    if worked_out:
        totals = worked_out(np.hstack([SOURCE, TARGET]), axis=0)
        cells = [f"{value:.3f}".replace(".", ",") for value in totals]
    with path.open("a") as file:
        file.write("\n" + ";".join(["Toplam", *cells]))
    if worked_out:
        with pytest.raises(QgsProcessingException, match="“Toplam” sums up other rows"):
            run("fitdatum", LIST=path, **CRSS)
    else:
        assert column(run("fitdatum", LIST=path, **CRSS)["OUTPUT"], "name") == list(NAMES)


def test_each_label_lies_opposite_its_arrow():
    layer = run("fitdatum", **layers())["OUTPUT"]
    _style(layer, Arrows(50_000, 2000))
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(1200, 1200))
    settings.setExtent(layer.extent().buffered(2000))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    results = job.takeLabelingResults()
    labels = results.labelsWithinRect(settings.extent())
    assert len(labels) > 15
    for label in labels:
        point, box = layer.getFeature(label.featureId), label.labelRect
        at = point.geometry().asPoint()
        assert all((x - at.x()) * point["res_east"] < 0 for x in (box.xMinimum(), box.xMaximum()))
        assert all((y - at.y()) * point["res_north"] < 0 for y in (box.yMinimum(), box.yMaximum()))
