"""One rule picks the system, in dialogs, models and scripts."""

import pyproj
import pytest
from layers import Log, column, coordinates, crs, layer, output, points, run
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
)
from reference import assert_close, proj_of

from tekdilim.algorithms.base.parameters import FROM_TARGET_CRS, PROJECT_DATUM, PROJECT_SYSTEM
from tekdilim.algorithms.base.values import ParameterValues
from tekdilim.algorithms.provider import ALGORITHMS
from tekdilim.core import PRESETS, NotationError, System, system
from tekdilim.gis import settings
from tekdilim.gis.crs.systems import same_grid
from tekdilim.gis.project_entry import ENTRY
from tekdilim.gis.resources import RESOURCES
from tekdilim.gis.run_log import RunLog

IZMIR = (27.14, 38.42)
DESIGNED = system("lcc", "ED50", name="Şantiye", lat_1=38.123456789012, k_0=1.00015, x_0=2e5)


def opened(key="pointfactors"):
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"tekdilim:{key}")
    shown = {p.name(): p.defaultValueForGui() for p in algorithm.parameterDefinitions()}
    return algorithm, shown


def by_dialog(project, log, entries):
    algorithm = opened("reproject")[0]
    return output("reproject", log, **algorithm.preprocessParameters(entries))


def by_script(project, log, entries):
    return output("reproject", log, **entries)


def by_model(project, log, entries):
    model = QgsProcessingModelAlgorithm()
    step = QgsProcessingModelChildAlgorithm("tekdilim:reproject")
    kept = QgsProcessingModelOutput("moved")
    step.setChildId("step")
    kept.setChildId("step")
    kept.setChildOutputName("OUTPUT")
    for name, value in entries.items():
        step.addParameterSources(
            name, [QgsProcessingModelChildParameterSource.fromStaticValue(value)]
        )
    step.setModelOutputs({"moved": kept})
    model.addChildAlgorithm(step)
    model.updateDestinationParameters()
    (destination,) = model.destinationParameterDefinitions()
    context = QgsProcessingContext()
    context.setProject(project)
    results, is_done = model.run({destination.name(): "memory:"}, context, log)
    if not is_done:
        raise QgsProcessingException(log.text)
    return context.takeResultLayer(results[destination.name()])


@pytest.fixture(params=[by_dialog, by_script, by_model])
def submit(request, project):
    """Runs a new dialog's entries, with some changed, on İzmir. Gives the layer and the log."""

    def run_form(source=5252, **changes):
        shown = {name: value for name, value in opened("reproject")[1].items() if value is not None}
        entries = {**shown, **changes, "INPUT": project.addMapLayer(points(source, IZMIR)).id()}
        log = Log()
        return request.param(project, log, entries), log

    return run_form


def assert_in(result, expected):
    assert same_grid(result.crs(), crs(expected))
    assert_close(coordinates(result)[0], pyproj.Proj(crs(expected).toWkt())(*IZMIR), 1e-6)


def run_in(project, log, **given):
    context = QgsProcessingContext()
    context.setProject(project)
    return run("pointfactors", log, context, INPUT=points(5252, IZMIR), **given)["OUTPUT"]


def test_every_dialog_starts_on_the_projects_system_and_never_on_a_target_crs(project):
    settings.choose_for(project, DESIGNED)
    for algorithm in ALGORITHMS:
        shown = opened(algorithm.key)[1]
        assert shown.get("SYSTEM", PROJECT_SYSTEM) == PROJECT_SYSTEM == 6
        assert shown.get("DATUM", PROJECT_DATUM) == PROJECT_DATUM
        assert shown.get("TARGET_CRS") is None


@pytest.mark.parametrize("code", [None, 4326, 3857])
def test_with_no_project_system_dialogs_start_on_tutm_and_asking_for_one_stops(
    project, submit, code
):
    if code:
        project.setCrs(crs(code))
    assert_in(submit()[0], "tutm")
    for entries in ({"SYSTEM": PROJECT_SYSTEM}, {"DATUM": PROJECT_DATUM}):
        with pytest.raises(QgsProcessingException, match="The project has no system"):
            submit(**entries)


@pytest.mark.parametrize(("datum", "source"), [("TUREF", 5252), ("ED50", 4230), ("WGS84", 4326)])
def test_a_project_on_any_preset_and_datum(project, submit, datum, source):
    for preset in PRESETS:
        settings.choose_for(project, system(preset, datum))
        result, log = submit(source)
        assert_in(result, system(preset, datum))
        assert f"System: {system(preset, datum).name}" in log.text
        assert not log.warnings


def test_a_project_in_a_zone_keeps_its_code_and_a_preset_wins_over_it(project, submit):
    project.setCrs(crs(5253))
    result, log = submit()
    assert result.crs().authid() == "EPSG:5253"
    assert "System: TUREF / TM27 (EPSG:5253)" in log.text
    result, log = submit(SYSTEM=3)
    assert_in(result, "lcc")
    assert "System: TUREF / LCC" in log.text
    assert not log.warnings


def test_a_designed_system_arrives_whole_and_lends_a_preset_its_datum(project, submit):
    settings.choose_for(project, DESIGNED)
    assert_in(submit(4230)[0], DESIGNED)
    assert_in(submit(4230, DATUM=1)[0], DESIGNED)
    assert_in(submit(4230, SYSTEM=1)[0], system("double", "ED50"))
    assert_in(submit(SYSTEM=1, DATUM=0, X_0=5.0)[0], system("double", x_0=5))
    oblique = System("omerc", lon_0=27.2, lat_0=38.5, alpha=63.25, gamma=63.25, k_0=0.99998)
    settings.choose_for(project, oblique)
    assert_close(coordinates(submit()[0])[0], pyproj.Proj(oblique.to_wkt())(*IZMIR), 1e-6)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"DATUM": 0}, "but the chosen datum is TUREF"),
        ({"X_0": 0.0}, "under “Advanced Parameters”: “False east"),
        ({"SYSTEM": FROM_TARGET_CRS}, "Give “Target CRS”"),
    ],
)
def test_entries_that_name_no_single_system_stop(project, submit, change, cause):
    settings.choose_for(project, DESIGNED)
    with pytest.raises(QgsProcessingException, match=cause):
        submit(**change)


def test_a_damaged_project_system_stops_only_the_runs_that_ask_for_it(project, submit):
    project.setCrs(crs(5253))
    project.writeEntry(*ENTRY, "PROJCRS[")
    with pytest.raises(QgsProcessingException, match="damaged"):
        submit()
    assert_in(submit(SYSTEM=3, DATUM=0)[0], "lcc")


def test_a_preset_cannot_take_a_foreign_datum_from_the_project(project, submit):
    project.setCrs(crs(25835))
    assert submit(4258)[0].crs().authid() == "EPSG:25835"
    with pytest.raises(QgsProcessingException, match="Choose TUREF, ED50 or WGS84"):
        submit(SYSTEM=0)


@pytest.mark.parametrize("has_system", [False, True])
def test_a_target_crs_wins_and_the_log_warns_of_the_choices_it_replaces(
    project, submit, has_system
):
    if has_system:
        settings.choose_for(project, system("lcc"))
    result, log = submit(4230, TARGET_CRS=crs(2319))
    assert_in(result, 2319)
    assert not log.warnings
    for change in ({"SYSTEM": 3}, {"DATUM": 2}, {"K_0": 0.9996}):
        result, log = submit(4230, TARGET_CRS=crs(2319), **change)
        assert_in(result, 2319)
        assert ["replaces" in warning for warning in log.warnings] == [True]


def test_a_script_keeps_its_defaults_and_hears_of_the_projects_system(project):
    settings.choose_for(project, system("lcc", "ED50"))
    result = run_in(project, log := Log())
    assert_close(column(result, "east"), [proj_of(system("tutm"))(*IZMIR)[0]], 1e-6)
    assert "default, TUREF / TUTM, is used. The project's is ED50 / LCC" in log.warnings[-1]
    run_in(project, log := Log(), SYSTEM=3)
    assert ["No datum was given" in warning for warning in log.warnings] == [True]
    run_in(project, log := Log(), SYSTEM=0, DATUM=0)
    assert not log.warnings
    assert "The project's system is another: ED50 / LCC" in log.text
    settings.choose_for(project, system("tutm"))
    run_in(project, log := Log())
    assert "project" not in log.text


def test_a_scale_factor_of_9996_stops_a_dialog_and_warns_a_script():
    given = {"INPUT": points(5252, IZMIR), "K_0": 9996.0, "OUTPUT": "memory:"}
    algorithm = opened()[0]
    algorithm.createCustomParametersWidget(None)
    accepted, reason = algorithm.checkParameterValues(given, QgsProcessingContext())
    assert not accepted
    assert "close to 1" in reason
    run("pointfactors", log := Log(), **given)
    assert log.warnings == [reason]


def test_a_script_may_still_give_a_preset_beside_its_target_crs():
    given = {"INPUT": points(5252, IZMIR), "SYSTEM": 3, "DATUM": 1, "TARGET_CRS": crs(5253)}
    assert output("reproject", log := Log(), **given).crs().authid() == "EPSG:5253"
    assert "replaces the preset" in log.text


@pytest.mark.parametrize(
    ("entries", "expected"),
    [({}, "tutm"), ({"SYSTEM": 3, "TARGET_CRS": "EPSG:5253"}, 5253), ({"SYSTEM": 6}, DESIGNED)],
)
def test_a_saved_model_follows_the_project_only_if_it_asks_to(project, entries, expected):
    settings.choose_for(project, DESIGNED)
    source = project.addMapLayer(points(5252, IZMIR)).id()
    assert same_grid(by_model(project, Log(), {**entries, "INPUT": source}).crs(), crs(expected))


def test_the_example_model_takes_any_system_as_its_target_crs():
    import processing

    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(RESOURCES / "models" / "merge_three_zones.model3"))
    line = layer("LineString", 5253, "LineString (5e5 425e4, 5e5 426e4)")
    zones = {f"ZONE_{n}": line.clone() for n in (1, 2, 3)}
    (name,) = (parameter.name() for parameter in model.destinationParameterDefinitions())
    merged = processing.run(model, {**zones, "TARGET_CRS": crs(DESIGNED), name: "memory:"})[name]
    assert same_grid(merged.crs(), crs(DESIGNED))


def test_only_a_parameter_that_is_an_angle_takes_degrees_and_minutes():
    def read(key, name, text):
        return ParameterValues(
            opened(key)[0], {name: text}, QgsProcessingContext(), RunLog()
        ).number(name)

    assert read("reproject", "LON_0", "33°30′") == 33.5
    assert read("convertcoordinates", "ASTRONOMIC_LAT", "39°45′") == 39.75
    assert read("adjustnetwork", "LIMIT_ALONG", "0,25") == 0.25
    with pytest.raises(NotationError, match="LIMIT_ALONG"):
        read("adjustnetwork", "LIMIT_ALONG", "0°15′")
