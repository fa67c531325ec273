"""A CRS that was built in a worker stays whole, whether it is ours or anyone else's."""

import re
import subprocess
import sys

import pyproj
from background import Background, in_a_task
from layers import Log, coordinates, crs, layer, output, points, run
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsPalLayerSettings,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsRectangle,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QSize
from reference import assert_close
from workers import outwait_idle_timeout

from tekdilim.core import system
from tekdilim.gis.crs.systems import from_wkt, system_of
from tekdilim.gis.resources import RESOURCES
from tekdilim.scripts.run import ROOT


def living(kept):
    """A CRS's system, by way of WKT1: a blank CRS may still remember its WKT2."""
    assert kept.toWkt()
    return system_of(kept)


def test_the_example_model(project):
    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(RESOURCES / "models" / "merge_three_zones.model3"))
    (name,) = (parameter.name() for parameter in model.destinationParameterDefinitions())
    line = "LineString (500000 4400000, 500000 4410000)"
    zones = {f"ZONE_{n}": layer("LineString", 5253 + n, line) for n in (1, 2, 3)}
    QgsCoordinateReferenceSystem.invalidateCache()
    result = Background(project, model, **zones, SYSTEM=4, **{name: "memory:"})
    merged = result.start().output(name)
    outwait_idle_timeout()
    assert living(merged.crs()) == system("lcc-1sp")


def test_a_model_that_opens_a_file_and_ends_in_a_step_of_qgis(project, tmp_path):
    path = run("reproject", INPUT=points(5252, (33, 40)), X_0=11, OUTPUT=tmp_path / "a.shp")
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm()
    ours = QgsProcessingModelChildAlgorithm("tekdilim:pointfactors")
    ours.setChildId("ours")
    ours.addParameterSources("INPUT", [source.fromStaticValue(path["OUTPUT"])])
    theirs = QgsProcessingModelChildAlgorithm("native:buffer")
    theirs.setChildId("theirs")
    theirs.addParameterSources("INPUT", [source.fromChildOutput("ours", "OUTPUT")])
    final = QgsProcessingModelOutput("final")
    final.setChildOutputName("OUTPUT")
    theirs.setModelOutputs({"final": final})
    for step in (ours, theirs):
        model.addChildAlgorithm(step)
    (name,) = (parameter.name() for parameter in model.destinationParameterDefinitions())
    QgsCoordinateReferenceSystem.invalidateCache()
    result = Background(project, model, **{name: "memory:"}).start().output(name)
    outwait_idle_timeout()
    assert living(result.crs()) == system("tutm", x_0=11)


def test_an_algorithm_of_qgis_on_one_of_our_results(project):
    ours = Background(project, "reproject", INPUT=points(5252, (33, 40)), X_0=12)
    result = ours.start().output()
    outwait_idle_timeout()
    buffered = Background(project, "native:buffer", INPUT=result).start().output()
    outwait_idle_timeout()
    assert living(buffered.crs()) == system("tutm", x_0=12)


def test_a_script_in_a_task(tmp_path):
    path = run("native:savefeatures", INPUT=points(2321, (5e5, 44e5)), OUTPUT=tmp_path / "a.shp")
    QgsCoordinateReferenceSystem.invalidateCache()
    given = {"INPUT": path["OUTPUT"], "X_0": 13, "OUTPUT": tmp_path / "b.fgb"}
    in_a_task(lambda: run("reproject", Log(), **given))
    result, stated = QgsVectorLayer(str(tmp_path / "b.fgb")), crs(2321)
    outwait_idle_timeout()
    assert living(result.crs()) == system("tutm", x_0=13)
    assert "ED50" in stated.toWkt()
    assert output("reproject", INPUT=result, TARGET_CRS=stated).featureCount() == 1


def draw_with_a_label_in(code):
    """Makes a drawing thread the first to build a CRS."""
    labelled, label = points(4326, (27, 39)), QgsPalLayerSettings()
    label.fieldName, label.isExpression = f"x(transform($geometry, 'EPSG:4326', '{code}'))", True
    labelled.setLabeling(QgsVectorLayerSimpleLabeling(label))
    labelled.setLabelsEnabled(True)
    view = QgsMapSettings()
    view.setLayers([labelled])
    view.setExtent(QgsRectangle(26, 38, 28, 40))
    view.setOutputSize(QSize(100, 100))
    drawing = QgsMapRendererParallelJob(view)
    drawing.start()
    drawing.waitForFinished()


def test_a_layer_that_we_never_touched_keeps_its_crs(project):
    QgsCoordinateReferenceSystem.invalidateCache()
    Background(project, "reproject", INPUT=points(5252, (33, 40))).start().wait()
    outwait_idle_timeout()
    draw_with_a_label_in("EPSG:32635")
    stranger = points(32635, (5e5, 44e5))
    outwait_idle_timeout()
    assert "UTM zone 35N" in stranger.crs().toWkt()
    moved = output("native:reprojectlayer", INPUT=stranger, TARGET_CRS="EPSG:4326")
    expected = pyproj.Transformer.from_crs(32635, 4326, always_xy=True).transform(5e5, 44e5)
    assert_close(coordinates(moved)[0], expected, 1e-9)


def test_the_source_never_empties_the_cache():
    folders = (ROOT / name for name in ("gis", "algorithms", "ui"))
    source = [ROOT / "plugin.py", *(path for folder in folders for path in folder.rglob("*.py"))]
    assert [path for path in source if "invalidateCache" in path.read_text()] == []


def test_the_manuals_reproducer_shows_the_fault_and_its_cure():
    page = (ROOT / "docs/developers/architecture.md").read_text()
    (script,) = re.findall(r"```python\n(.*?setExpiryTimeout.*?)```", page, re.DOTALL)

    def printed(text):
        done = subprocess.run([sys.executable, "-c", text], capture_output=True, text=True)
        return done.stdout.split()

    assert printed(script) == ["True", "False"]
    assert printed(script.replace("setExpiryTimeout(1000)", "setExpiryTimeout(-1)")) == ["True"] * 2


def test_an_expression():
    expression = "tekdilim_east(make_point(5e5, 44e5), 'double/ED50', 'EPSG:2324')"
    QgsCoordinateReferenceSystem.invalidateCache()
    assert in_a_task(lambda: QgsExpression(expression).evaluate()) > 0
    built = crs(system("double", "ED50")), crs(2324)
    outwait_idle_timeout()
    assert living(built[0]) == system("double", "ED50")
    assert "ED50" in built[1].toWkt()


def test_a_designed_system(project):
    job = Background(project, "designsystem", EXTENT="32,33,39,40 [EPSG:5252]", PROJECTION=1)
    text = job.start().wait()["CRS"]
    moved = Background(project, "reproject", INPUT=points(5252, (33, 40)), TARGET_CRS=text)
    result, designed = moved.start().output(), from_wkt(text)
    outwait_idle_timeout()
    assert living(result.crs()) == living(designed)
