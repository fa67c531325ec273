import configparser
import shutil
import subprocess
import sys
import zipfile

import pytest
from layers import column, coordinates, layer, output
from qgis.core import QgsVectorLayer
from reference import assert_close

from tekdilim.core import system
from tekdilim.gis import settings
from tekdilim.gis.crs.systems import register
from tekdilim.gis.reading.turkiye import provinces_uri
from tekdilim.scripts.package import build
from tekdilim.scripts.profile import Profile
from tekdilim.scripts.run import ROOT


def test_the_zip_is_what_the_plugin_repository_wants(tmp_path):
    with zipfile.ZipFile(build(tmp_path)) as archive:
        names = archive.namelist()
        metadata = configparser.ConfigParser()  # it also refuses a bare %
        metadata.read_string(archive.read("tekdilim/metadata.txt").decode())
    general = dict(metadata["general"])
    assert {name.split("/")[0] for name in names} == {"tekdilim"}
    assert {"tekdilim/LICENSE", f"tekdilim/{general['icon']}"} <= set(names)
    assert not [
        name for name in names if "/tests/" in name or "/." in name or name.endswith(".pyc")
    ]
    assert (general["qgisminimumversion"], general["qgismaximumversion"]) == ("3.22", "4.99")


@pytest.mark.parametrize("as_clone", [False, True])
def test_qgis_process_runs_it_from_the_zip_and_from_a_clone(tmp_path, as_clone):
    profile = Profile(tmp_path)
    if as_clone:
        shutil.rmtree(profile.plugin)
        profile.plugin.symlink_to(ROOT)
    results = profile.process(
        "tekdilim:reproject", INPUT=provinces_uri(), SYSTEM=1, OUTPUT=tmp_path / "a.gpkg"
    )["results"]
    assert QgsVectorLayer(results["OUTPUT"]).featureCount() == 81


def test_qgis_process_runs_the_example_model_in_turkish(tmp_path):
    line = layer("LineString", 5254, "LineString (500000 4400000, 500000 4410000)")
    output("native:savefeatures", INPUT=line, OUTPUT=tmp_path / "line.gpkg")
    zones = {f"ZONE_{number}": tmp_path / "line.gpkg" for number in (1, 2, 3)}
    done = Profile(tmp_path, "tr").process(
        "tekdilim:mergethreezones", **zones, SYSTEM=3, OUTPUT=tmp_path / "a.gpkg"
    )
    assert "örnek model" in done["algorithm_details"]["name"]
    assert_close(column(QgsVectorLayer(done["results"]["OUTPUT"]), "s_ell"), [10_000] * 3, 1e-4)


def test_the_wheel_gives_the_core_without_qgis(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    script = "import sys; sys.modules['qgis'] = None; from tekdilim.core import *; print(*system('lcc').forward(29, 41))"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert_close(list(map(float, done.stdout.split())), (-546560.6715, 241559.5660), 1e-4)


def test_a_project_reopens_in_place_where_the_plugin_is_missing(tmp_path, project):
    chosen = system("double", x_0=1e6)
    saved = [
        output("reproject", INPUT=provinces_uri(), SYSTEM=1, X_0=1e6, OUTPUT=tmp_path / f"a.{e}")
        for e in ("gpkg", "shp")
    ]
    project.addMapLayers(saved)
    project.setCrs(register(chosen))
    settings.choose_for(project, chosen)
    assert project.write(str(tmp_path / "a.qgz"))
    script = f"""
from qgis.core import *
application = QgsApplication([], False)
application.initQgis()
project = QgsProject.instance()
project.read({str(tmp_path / "a.qgz")!r})
for layer in project.mapLayers().values():
    point = QgsPointXY(next(layer.getFeatures()).geometry().vertexAt(0))
    for crs in (layer.crs(), project.crs()):
        place = QgsCoordinateTransform(crs, QgsCoordinateReferenceSystem("EPSG:4326"), project).transform(point)
        print(place.x(), place.y(), crs.description(), flush=True)
application.exitQgis()
"""
    environment = Profile(tmp_path / "bare", install=False).environment(headless=True)
    lines = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=False
    ).stdout.splitlines()
    assert len(lines) == 4
    for line in lines:
        assert_close(
            list(map(float, line.split()[:2])),
            coordinates(QgsVectorLayer(provinces_uri()))[0],
            1e-9,
        )
        assert "Great-circle" in line
