"""Fixtures for the tests that run in QGIS."""

import gc

import pytest
from qgis.core import QgsApplication, QgsCoordinateTransformContext, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QLocale
from windows import open_files_locked
from workers import shorten_idle_timeout

from tekdilim.core.i18n import use_language
from tekdilim.plugin import TekDilimPlugin


@pytest.fixture(scope="session", autouse=True)
def plugin(qgis_processing):
    shorten_idle_timeout()
    loaded = TekDilimPlugin(None)
    use_language("en")  # as a user can choose, whatever the machine's locale is
    QLocale.setDefault(QLocale("en_US"))
    loaded.initProcessing()
    yield loaded
    loaded.unload()
    # QGIS leaks the frames of failed runs, and a layer that outlived it would crash the exit.
    for leaked in gc.get_objects():
        if type(leaked) is QgsVectorLayer and not sip.isdeleted(leaked) and sip.ispyowned(leaked):
            sip.delete(leaked)


@pytest.fixture(autouse=True)
def windows_rule():
    with open_files_locked():
        yield


@pytest.fixture(autouse=True)
def no_user_crs_is_left_behind():
    """One would lend its code to an equal CRS in any later test."""
    yield
    registry = QgsApplication.coordinateReferenceSystemRegistry()
    for entry in registry.userCrsList():
        registry.removeUserCrs(entry.id)


@pytest.fixture
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()
    QgsProject.instance().setTransformContext(QgsCoordinateTransformContext())
