"""The rules of the architecture page."""

import ast
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from tekdilim.algorithms.provider import ALGORITHMS

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "core": {"core", "numpy"},
    "gis": {
        "core",
        "gis",
        "vendor",
        "numpy",
        "osgeo",
        "qgis.core",
        "qgis.PyQt.QtCore",
        "qgis.PyQt.QtGui",
        "qgis.PyQt.QtXml",
        "qgis.PyQt.sip",
    },
}
MAY_IMPORT["algorithms"] = MAY_IMPORT["gis"] | {"algorithms"}
MAY_IMPORT["ui"] = MAY_IMPORT["gis"] | {
    "ui",
    "qgis.gui",
    "qgis.PyQt.QtWidgets",
    "qgis.processing",
    "qgis.utils",
    "processing.modeler",
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
            yield from (".".join(filter(None, [*package, node.module, a.name])) for a in node.names)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    allowed = tuple(f"{name}." for name in MAY_IMPORT[folder] | sys.stdlib_module_names)
    found = {(path.name, name) for path in (ROOT / folder).rglob("*.py") for name in imports(path)}
    strays = {(file, name) for file, name in found if not f"{name}.".startswith(allowed)}
    assert strays == ({("systems.py", "pyproj")} if folder == "core" else set())


def module_of(name):
    """The file that an imported name comes from, as a dotted path. None if it is not ours."""
    parts = name.split(".")
    for size in (len(parts), len(parts) - 1):
        if size and ROOT.joinpath(*parts[:size]).with_suffix(".py").is_file():
            return ".".join(parts[:size])
    return None


def package_of(module):
    """A file that stands directly in a top folder counts as a package of its own."""
    # Systems call the WKT writer, while the reader beside it builds systems.
    is_alone = module.count(".") == 1 or module == "core.wkt.reader"
    return module if is_alone else module.rpartition(".")[0]


@pytest.mark.parametrize("unit", [str, package_of])
def test_no_imports_run_in_a_circle(unit):
    needs = defaultdict(set)
    for path in (path for folder in MAY_IMPORT for path in (ROOT / folder).rglob("*.py")):
        own = unit(".".join(path.relative_to(ROOT).with_suffix("").parts))
        needs[own] |= {unit(found) for found in map(module_of, imports(path)) if found} - {own}
    assert len(list(TopologicalSorter(needs).static_order())) > 30  # it raises on a circle


def test_only_an_algorithms_own_class_sees_the_job():
    users = [
        path
        for path in (ROOT / "algorithms").rglob("*.py")
        if "algorithms.base.job.Job" in imports(path)
    ]
    assert users
    assert [path for path in users if "Algorithm):" not in path.read_text()] == []


def test_an_algorithm_lies_in_the_folder_of_its_group():
    for algorithm in ALGORITHMS:
        assert f".algorithms.{algorithm.section}.{algorithm.key}" in algorithm.__module__


def test_loading_imports_no_heavy_module_and_no_window():
    script = f"""
import runpy, sys
runpy.run_path({str(ROOT / "scripts" / "run.py")!r})["import_checkout"]()
from qgis.core import QgsApplication
application = QgsApplication([], False)
before = set(sys.modules)
def show(*heavy):
    print(*(name for name in set(sys.modules) - before if name.startswith(heavy)), end="")
import tekdilim
plugin = tekdilim.classFactory(None)
plugin.initProcessing()
show("numpy", "osgeo", "pyproj", "qgis.gui", "tekdilim.ui")
import tekdilim.ui.desktop
assert not hasattr(tekdilim.core, "qCleanupResources")  # as QGIS asks when it unloads
show("numpy", "osgeo")
plugin.unload()
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout == ""


def test_no_pointer_is_taken_from_a_temporary():
    """These methods return what their object owns, and Python frees an unnamed object at once."""
    borrowing = {"constGet", "constParts", "parts", "vertices", "dataProvider", "renderer"}
    borrowing |= {"GetRasterBand", "GetLayer", "GetLayerByName", "GetGeometryRef"}
    found = [
        f"{path.name}:{node.lineno}"
        for folder in MAY_IMPORT
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call)
        and isinstance(node.func, ast.Attribute)
        and node.func.attr in borrowing
        and isinstance(node.func.value, ast.Call)
    ]
    assert found == []
