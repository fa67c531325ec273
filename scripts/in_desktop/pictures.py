"""Takes the reference's own pictures, which show all of Türkiye, into $PICTURES."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import processing
from camera import picture
from hands import Hands, pause, shown, until
from qgis.core import QgsFillSymbol, QgsProject, QgsVectorLayer
from qgis.utils import plugins

from tekdilim.core import system
from tekdilim.gis.reading.turkiye import provinces_uri

hands = Hands()


def main(iface: Any) -> Iterator[None]:
    desktop = plugins["tekdilim"].desktop
    desktop.choices.use(system("lcc"))
    save_the_comparison()
    yield from pause(2)  # the window manager lays the main window out
    yield from design(desktop)
    yield from calculate(desktop)
    yield from map_the_distortion(iface)


def save_the_comparison() -> None:
    """The report's chart, as a file of its own."""
    given = {"EXTRA_CRS": "EPSG:5637", "OUTPUT": "memory:"}
    report = Path(processing.run("tekdilim:comparesystems", given)["REPORT"]).read_text("utf-8")
    chart = report[report.index("<svg") + 4 : report.index("</svg>")]
    alone = '<svg xmlns="http://www.w3.org/2000/svg" style="background:#fff;font:12px sans-serif"'
    Path(os.environ["PICTURES"], "comparison.svg").write_text(f"{alone}{chart}</svg>\n", "utf-8")


def design(desktop: Any) -> Iterator[None]:
    yield from hands.click_action(desktop.toolbar, desktop.choose_action)
    window = yield from shown("SystemDialog")
    yield from hands.click(window.design_button)
    yield from until(window.bar.items)
    window.bar.clearWidgets()  # the window's summary says the same
    yield from picture("design", window.grab)
    window.close()


def calculate(desktop: Any) -> Iterator[None]:
    yield from hands.click_action(desktop.toolbar, desktop.calculate_action)
    dock = desktop.calculator
    for edit, text in ((dock.first.edit, "39.94, 32.84"), (dock.heights.edit, "886")):
        yield from hands.click(edit)
        yield from hands.type(text)
    dock.setFloating(True)
    dock.resize(560, 720)
    yield from picture("calculator", dock.widget().grab)
    dock.close()


def map_the_distortion(iface: Any) -> Iterator[None]:
    project, provinces = QgsProject.instance(), QgsVectorLayer(provinces_uri(), "Türkiye")
    look = {"style": "no", "outline_color": "#777777"}
    provinces.renderer().setSymbol(QgsFillSymbol.createSimple(look))
    project.addMapLayer(provinces)
    processing.runAndLoadResults(
        "tekdilim:distortionmap", {"SYSTEM": 1, "OUTPUT": "TEMPORARY_OUTPUT", "ISOLINES": "memory:"}
    )
    root = project.layerTreeRoot()
    root.setCustomLayerOrder(
        sorted(root.layerOrder(), key=lambda layer: layer.providerType() == "gdal")
    )
    root.setHasCustomLayerOrder(True)
    yield from pause(0.5)
    iface.mapCanvas().zoomToFullExtent()
    yield from picture("distortion", iface.mapCanvas().grab)
