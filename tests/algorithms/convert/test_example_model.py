"""The example model: in the toolbox, in the designer's copy, and as its file."""

import pytest
from languages import in_turkish
from layers import Log, column, coordinates, crs, layer, output, path_text
from project_fits import FIT, ON_ED50, ON_TUREF
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingModelAlgorithm
from reference import LENGTH, assert_close
from runs import sample
from sites import worst

from tekdilim.algorithms.convert.mergethreezones import MODEL_FILE
from tekdilim.core import ED50, system
from tekdilim.gis import settings
from tekdilim.gis.crs.project_fits import keep_fit
from tekdilim.gis.crs.systems import same_grid

KEY = "mergethreezones"


def opened():
    return QgsApplication.processingRegistry().createAlgorithmById(f"tekdilim:{KEY}")


def inputs_of(algorithm):
    return [one for one in algorithm.parameterDefinitions() if not one.isDestination()]


def as_a_dialog_starts():
    algorithm = opened()
    return {one.name(): one.defaultValueForGui() for one in inputs_of(algorithm)}


def stored_model():
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(MODEL_FILE))
    return model


def on_ed50():
    line = f"LineString {path_text(ON_ED50)}"
    return {f"ZONE_{n}": layer("LineString", 2320, line) for n in (1, 2, 3)}


@pytest.mark.parametrize("in_designer", [False, True])
def test_it_merges_and_reduces_in_turkish_too(in_designer):
    import processing

    with in_turkish():
        algorithm = opened().model() if in_designer else opened()
        (name,) = (one.name() for one in algorithm.destinationParameterDefinitions())
        merged = processing.run(algorithm, {**sample(KEY, None), "SYSTEM": 3, name: "memory:"})[
            name
        ]
    assert same_grid(merged.crs(), crs("lcc"))
    assert column(merged, "src_crs") == ["EPSG:5254", "EPSG:5255", "EPSG:5256"]
    assert_close(column(merged, "s_ell"), 10_000, LENGTH)  # a zone is true on its own meridian


def test_every_text_of_the_model_is_translated():
    def texts(model):
        steps = model.childAlgorithms().values()
        return [
            model.displayName(),
            model.helpContent()["ALG_DESC"],
            *(step.description() for step in steps),
            *(one.description() for one in model.parameterDefinitions()),
            *(one.help() for one in model.parameterDefinitions()),
            *model.parameterDefinition("SYSTEM").options(),
        ]

    english = texts(opened().model())
    with in_turkish():
        assert set(texts(opened().model())) & set(english) == {"Datum"}


def test_the_designers_copy_is_sound_and_cannot_be_saved_over_ours():
    model = opened().model()
    assert (model.validate(), model.sourceFilePath()) == ((True, []), "")


def test_the_file_has_the_same_inputs_and_keeps_the_name_of_its_output():
    def described(algorithm):
        return {
            one.name(): (one.type(), one.defaultValue(), len(one.toVariantMap().get("options", ())))
            for one in inputs_of(algorithm)
        }

    model = stored_model()
    assert described(model) == described(opened())
    assert [one.name() for one in model.destinationParameterDefinitions()] == ["reduce:Merged"]


def test_a_dialog_follows_the_projects_system_on_any_datum(project):
    chosen = system("lcc", ED50, lat_1=38)
    settings.choose_for(project, chosen)
    merged = output(KEY, log := Log(), **{**as_a_dialog_starts(), **on_ed50()})
    assert same_grid(merged.crs(), crs(chosen))
    assert log.warnings == []


def test_a_dialog_follows_the_projects_fit_and_a_script_must_ask(project):
    project.setCrs(crs(5254))
    keep_fit(project, FIT, "Şantiye")
    merged = output(KEY, **{**as_a_dialog_starts(), **on_ed50()})
    assert worst(coordinates(merged)[:4], ON_TUREF) < 1e-6
    merged = output(KEY, log := Log(), **on_ed50(), TARGET_CRS="EPSG:5254")
    assert worst(coordinates(merged)[:4], ON_TUREF) > 0.5
    assert "“Şantiye” was not used" in log.text


def test_a_step_that_stops_gives_its_cause_and_leaves_no_file(tmp_path):
    with pytest.raises(QgsProcessingException, match="project has no system"):
        output(KEY, **on_ed50(), SYSTEM=6, OUTPUT=tmp_path / "a.gpkg")
    assert list(tmp_path.iterdir()) == []
