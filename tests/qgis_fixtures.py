"""Fixtures for the tests that run in QGIS."""

import pytest
from qgis.core import QgsCoordinateTransformContext, QgsProject

from tekdilim.plugin import TekDilimPlugin


@pytest.fixture(scope="session", autouse=True)
def plugin(qgis_processing):
    loaded = TekDilimPlugin(None)
    loaded.initProcessing()
    yield loaded
    loaded.unload()


@pytest.fixture
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()
    QgsProject.instance().setTransformContext(QgsCoordinateTransformContext())
