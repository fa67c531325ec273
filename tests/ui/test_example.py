"""The example's copy and its project. tests/desktop opens it from the menu."""

import errno
import shutil

import pytest
from qgis.core import QgsProject

from tekdilim.gis.resources import RESOURCES
from tekdilim.ui.example.opening import copy_example, open_example


def contents(paths):
    return sorted(path.read_bytes() for path in paths)


def test_the_copy_has_every_file_and_opens_after_it_is_moved(project, tmp_path):
    path = copy_example(tmp_path)
    data = (one for one in path.parent.iterdir() if one != path)
    assert contents(data) == contents((RESOURCES / "examples").iterdir())
    moved = path.parent.rename(tmp_path / "elsewhere")
    assert project.read(str(moved / path.name))
    layers = [node.layer() for node in project.layerTreeRoot().findLayers()]
    assert all(layer.isValid() for layer in layers)
    codes = [layer.crs().authid() for layer in layers if layer.isSpatial()]
    assert codes == ["EPSG:5252", "EPSG:2320", "EPSG:2320", "EPSG:2321", "EPSG:2320"]
    assert "made-up" in project.title()


def test_a_second_copy_leaves_the_first_alone(project, tmp_path):
    first = copy_example(tmp_path)
    first.write_text("the user's work")
    assert copy_example(tmp_path).parent != first.parent
    assert first.read_text() == "the user's work"
    assert QgsProject.instance().count() == 0


@pytest.fixture
def documents(tmp_path, monkeypatch):
    monkeypatch.setattr("tekdilim.ui.example.opening.documents_folder", lambda: tmp_path)
    return tmp_path


def test_nothing_is_copied_if_the_user_keeps_the_open_project(host, documents):
    host.newProject = lambda asks_to_save: not asks_to_save
    open_example(host)
    assert list(documents.iterdir()) == []


def test_a_full_disk_is_named_and_leaves_nothing(host, documents, monkeypatch):
    def refuse(*_paths):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shutil, "copyfile", refuse)
    host.newProject = lambda _asks_to_save: True
    open_example(host)
    assert f"{documents}: No space left on device" in host.bar.currentItem().text()
    assert list(documents.iterdir()) == []
