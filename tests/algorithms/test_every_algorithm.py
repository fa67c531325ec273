"""What holds for each registered algorithm. A new one needs only its sample in ``tests/runs``."""

import itertools
import re
from pathlib import Path

import pytest
from background import Background
from layers import Log, run
from qgis.core import (
    QgsApplication,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.gui import QgsProcessingToolboxProxyModel
from qgis.PyQt.QtCore import QModelIndex
from runs import sample
from windows import open_paths
from workers import outwait_idle_timeout

from tekdilim.algorithms.provider import ALGORITHMS
from tekdilim.gis.crs.systems import same_grid

KEYS = [algorithm.key for algorithm in ALGORITHMS]
# A CRS that an earlier test left in QGIS's cache would hide the fault.
FALSE_EASTINGS = itertools.count(700_001)
ALWAYS_WORK = {"gpkg", "shp", "tif", "html"}
KEEP_THE_USERS_FIELDS = {"reproject"}
MOST_IN_SIGHT = 12
Flag = QgsProcessingParameterDefinition.Flag


def registered(key):
    return QgsApplication.processingRegistry().algorithmById(f"tekdilim:{key}")


def destinations(key):
    return registered(key).destinationParameterDefinitions()


def is_layer(destination):
    return destination.type() != "fileDestination"


def aliases(layer):
    return [field.alias() for field in layer.fields() if field.alias()]


def looks(layer):
    """What a user sees of a result, apart from the random colour of a plain one."""
    if isinstance(layer, QgsRasterLayer):
        return layer.renderer().type(), layer.width()
    renderer = layer.renderer().type() if layer.renderer() else None
    return renderer, layer.labelsEnabled(), layer.featureCount()


def load_results(context):
    """Open results as Processing's dialogs do, by the name of their parameter."""
    layers = {}
    for result, details in context.layersToLoadOnCompletion().items():
        layer = QgsProcessingUtils.mapLayerFromString(result, context)
        if details.postProcessor():
            details.postProcessor().postProcessLayer(layer, context, Log())
        layers[details.outputName] = layer
    return layers


@pytest.mark.parametrize("ending", [None, "gpkg", "shp"])
@pytest.mark.parametrize("key", KEYS)
def test_results_outlive_the_thread_that_made_them(key, ending, project, tmp_path):
    def parameters(folder):
        given = {**inputs, "OUTPUT": None}
        for output in destinations(key):
            own = ending if output.type() == "sink" else output.defaultFileExtension()
            place = f"{folder}//{output.name()}.{own}" if ending else "TEMPORARY_OUTPUT"
            given[output.name()] = (
                QgsProcessingOutputLayerDefinition(place, project) if is_layer(output) else place
            )
        return given

    inputs = sample(key, tmp_path)
    if registered(key).parameterDefinition("X_0"):
        inputs["X_0"] = next(FALSE_EASTINGS)
    job = Background(project, key, **parameters(tmp_path / "worker")).start()
    job.wait()
    layers = load_results(job.context)
    outwait_idle_timeout()
    texts = {name: layer.crs().toWkt() for name, layer in layers.items()}

    direct = Background(project, key)
    run(key, direct.log, direct.context, is_child=True, **parameters(tmp_path / "main"))
    expected = load_results(direct.context)
    temporary = {output.name(): "TEMPORARY_OUTPUT" for output in destinations(key)}
    in_memory = run(key, **{**inputs, **temporary})
    assert job.log.warnings == []
    assert set(layers) == {output.name() for output in destinations(key) if is_layer(output)}
    for name, layer in layers.items():
        assert layer.isValid()
        assert looks(layer) == looks(expected[name])
        if isinstance(layer, QgsVectorLayer):
            assert aliases(layer) == aliases(in_memory[name])
            assert aliases(layer) or key in KEEP_THE_USERS_FIELDS or not layer.featureCount()
        if expected[name].crs().isValid():
            assert texts[name]
            assert same_grid(layer.crs(), expected[name].crs())


def offered(destination):
    if destination.type() == "sink":
        return destination.supportedOutputVectorLayerExtensions()
    if destination.type() == "rasterDestination":
        return destination.supportedOutputRasterLayerExtensions()
    patterns = destination.fileFilter().replace(")", " ").replace("(", " ").split()
    return [pattern[2:] for pattern in patterns if pattern.startswith("*.")]


@pytest.mark.parametrize("key", KEYS)
def test_every_format_on_offer_is_written_whole_or_refused_for_its_crs(key, tmp_path):
    inputs, faults = sample(key, tmp_path), []
    for output in destinations(key):
        others = {other.name(): "TEMPORARY_OUTPUT" for other in destinations(key)}
        reference = run(key, **inputs, **others)[output.name()]
        for ending in offered(output):
            folder = tmp_path / output.name() / ending
            given = f"{folder}/result.{ending}"
            try:
                result = run(key, **inputs, **{**others, output.name(): given})[output.name()]
            except QgsProcessingException as error:
                must_work = ending in ALWAYS_WORK or (ending == "fgb" and reference.isSpatial())
                # In a Turkish locale, GDAL 3.10 cannot read back MapInfo's 64-bit integers.
                reason = "cannot store|Could not write" if ending == "tab" else "cannot store"
                if must_work or not re.search(reason, str(error)):
                    faults.append((output.name(), ending, str(error)))
                assert not list(folder.glob("*"))
                continue
            assert result in (given, f"{folder}/result.dbf")
            assert Path(result).exists(), result
            assert not list(folder.glob(".*"))
            assert not [path for path in open_paths() if path.startswith(str(folder))]
            # A drawing has entities in place of features, and no CRS.
            if output.type() == "sink" and reference.featureCount() and ending != "dxf":
                written = QgsVectorLayer(result)
                if len(list(written.getFeatures())) != reference.featureCount():
                    faults.append((output.name(), ending, "features are missing"))
                if written.isSpatial() and reference.crs().isValid():
                    assert same_grid(written.crs(), reference.crs()), ending
    assert not faults, "\n".join(map(str, faults))


def inputs_of(key):
    return [one for one in registered(key).parameterDefinitions() if not one.isDestination()]


@pytest.mark.parametrize("key", KEYS)
def test_every_parameter_has_its_help_and_few_are_in_sight(key):
    declared = registered(key).parameterDefinitions()
    assert [one.name() for one in declared if len(one.help()) < 15] == []
    in_sight = [one.name() for one in inputs_of(key) if not one.flags() & Flag.FlagAdvanced]
    assert len(in_sight) <= MOST_IN_SIGHT, in_sight


@pytest.mark.parametrize("key", KEYS)
def test_a_field_that_the_run_needs_is_optional_only_for_scripts(key):
    in_sight = [one for one in inputs_of(key) if not one.flags() & Flag.FlagAdvanced]
    needed = [one.name() for one in in_sight if one.type() == "field" and one.defaultValue()]
    for_script, for_dialog = registered(key).create(), registered(key).create()
    assert for_dialog.createCustomParametersWidget(None) is None
    for name in needed:
        assert for_script.parameterDefinition(name).flags() & Flag.FlagOptional
        assert not for_dialog.parameterDefinition(name).flags() & Flag.FlagOptional


@pytest.mark.parametrize(
    ("word", "key"),
    [
        ("tutm", "reproject"),
        ("lambert", "reproject"),
        ("helmert", "fitdatum"),
        ("netcad", "importpoints"),
        ("dönüşüm", "reproject"),
        ("donusum", "reproject"),
        ("poligon", "adjustnetwork"),
        ("aplikasyon", "stakeout"),
    ],
)
def test_the_toolbox_finds_an_algorithm_in_both_languages(word, key):
    toolbox = QgsProcessingToolboxProxyModel()
    toolbox.setFilterString(word)

    def ids(parent):
        for row in range(toolbox.rowCount(parent)):
            index = toolbox.index(row, 0, parent)
            algorithm = toolbox.toolboxModel().algorithmForIndex(toolbox.mapToSource(index))
            yield from [algorithm.id()] if algorithm else ids(index)

    found = set(ids(QModelIndex()))
    assert f"tekdilim:{key}" in found
    assert ("tekdilim:fitdatum" in found) == (word in ("helmert", "dönüşüm", "donusum"))


def test_qgis_4_is_offered_the_same_raster_formats(plugin):
    formats = plugin.provider.supportedOutputRasterLayerFormatAndExtensions()
    assert formats == [("GTiff", "tif"), ("GTiff", "tiff")]
    assert plugin.provider.supportedOutputRasterLayerExtensions() == ["tif", "tiff"]
