import json

import pytest
from layers import DATA
from qgis.core import QgsSettings

from tekdilim.core import Area, System, system
from tekdilim.gis import settings
from tekdilim.gis.crs.systems import register, same_grid
from tekdilim.gis.run_log import RunLog

# Written by version 1 of the format. Never change these: add new ones beside them.
SAVED_V1 = (
    '{"version": 1, "name": "Hat \\u015e", "projection": "lcc", "datum": "ED50", "parameters": '
    '{"lon_0": 35.5, "lat_0": 39.0, "k_0": 0.9995, "x_0": 1000000.0, "y_0": 0.0, "lat_1": 38.0, '
    '"lat_2": 40.0}, "area": ["Site", 30.0, 38.0, 34.0, 40.0]}'
)
SAVED_V2 = (
    '{"version": 2, "name": "Ankara", "projection": "omerc", "datum": "TUREF", "parameters": '
    '{"lon_0": 32.501, "lat_0": 39.827, "k_0": 0.99994615, "x_0": 200000.0, "y_0": 200000.0, '
    '"alpha": -62.873, "gamma": -62.9373}, "area": ["Site", 30.7, 38.5, 34.0, 40.9]}'
)


@pytest.fixture(autouse=True)
def profile():
    yield QgsSettings()
    QgsSettings().remove("tekdilim")


def test_a_system_saved_by_version_1_opens_whole(profile):
    profile.setValue("tekdilim/systems/48617420c59e", SAVED_V1)
    (found,) = settings.saved_systems(RunLog())
    assert found == system("lcc", "ED50", k_0=0.9995, x_0=1e6, lat_1=38, lat_2=40)
    assert (found.name, found.area) == ("Hat Ş", Area("Site", 30, 38, 34, 40))
    settings.save_system(found)
    assert json.loads(profile.value("tekdilim/systems/48617420c59e")) == json.loads(SAVED_V1)


def test_an_oblique_mercator_saved_by_version_2_opens_whole(profile):
    profile.setValue("tekdilim/systems/416e6b617261", SAVED_V2)
    (found,) = settings.saved_systems(RunLog())
    origin = {"k_0": 0.99994615, "x_0": 2e5, "y_0": 2e5}
    assert found == System(
        "omerc", lon_0=32.501, lat_0=39.827, alpha=-62.873, gamma=-62.9373, **origin
    )
    assert (found.name, found.area) == ("Ankara", Area("Site", 30.7, 38.5, 34, 40.9))
    settings.save_system(found)
    assert profile.value("tekdilim/systems/416e6b617261") == SAVED_V2


def test_a_project_written_by_version_1_opens_whole(project):
    assert project.read(str(DATA / "project_v1.qgs"))
    chosen = settings.choice_of(project, RunLog())
    assert (chosen, chosen.name) == (system("double", x_0=1e6), "Hat Ş")


@pytest.mark.parametrize(
    "damage",
    [
        "",
        "{",
        "[]",
        "null",
        7,
        SAVED_V1.replace('"version": 1', '"version": 2'),
        SAVED_V2.replace('"version": 2', '"version": 3'),
        SAVED_V2.replace(', "gamma": -62.9373', ""),
        SAVED_V1.replace("0.9995", '"x"'),
        SAVED_V1.replace('"k_0": 0.9995, ', ""),
        SAVED_V1.replace("ED50", "?"),
    ],
)
def test_damage_to_one_saved_system_spares_the_others_and_itself(profile, damage):
    settings.save_system(system("tutm"))
    profile.setValue("tekdilim/systems/00", damage)
    notes = RunLog()
    assert settings.saved_systems(notes) == [system("tutm")]
    assert "damaged" in notes.warnings[0]
    assert profile.value("tekdilim/systems/00") == damage


@pytest.mark.parametrize("name", ["tutm", "double-1983", "lcc"])
def test_registering_again_gives_the_same_entry_but_another_datum_does_not(name):
    first = register(system(name))
    assert first.authid().startswith("USER:")
    assert register(system(name, name="Other name")).authid() == first.authid()
    assert register(system(name, "WGS84")).authid() != first.authid()
    assert not same_grid(register(system(name, x_0=0.001)), first)
