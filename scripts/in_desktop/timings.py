"""Prints the desktop's timings as JSON rows of a label, seconds and a limit."""

import json
import os
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np
from qgis import utils
from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtTest import QTest


def typical(work: Callable[[int], object]) -> float:
    times = []
    for turn in range(100):
        start = time.perf_counter()
        work(turn)
        times.append(time.perf_counter() - start)
    return median(times)


def main(iface: Any) -> None:
    utils.unloadPlugin("tekdilim")
    start = time.perf_counter()
    utils.loadPlugin("tekdilim")
    utils.startPlugin("tekdilim")
    rows = [("loading the plugin", time.perf_counter() - start, 0.1)]

    from tekdilim.gis.manual import help_url
    from tekdilim.ui.picking import Vertex  # of the plugin as it was loaded just now

    start = time.perf_counter()
    help_url("guide/index")
    rows.append(("writing the manual, for the first Help", time.perf_counter() - start, 1))

    desktop = utils.plugins["tekdilim"].desktop
    desktop.choose_action.trigger()
    edit = desktop.dialog.form.edits["lon_0"]
    QTest.qWait(200)

    def type_digit(turn: int) -> None:
        edit.setText(f"34.{turn}")
        edit.textEdited.emit(edit.text())
        desktop.dialog.preview.repaint()

    rows.append(("the dialog's map, after a key", typical(type_digit), 0.05))
    desktop.dialog.use_button.click()
    desktop.dialog.close()
    crs = QgsCoordinateReferenceSystem("EPSG:5255")
    QgsProject.instance().setCrs(crs)
    desktop.measure_action.trigger()
    dock = desktop.measure_dock
    dock.panel.height_edit.setText("900")
    for angle in np.linspace(0, 6, 1000):
        dock.tool.clicked.emit(Vertex(crs, 5e5 + 3e4 * np.cos(angle), 44e5 + 3e4 * np.sin(angle)))
    for mode, name in enumerate(("line", "area")):
        dock.panel.mode.setCurrentIndex(mode)
        QTest.qWait(200)
        seconds = typical(lambda turn: dock.tool.moved.emit(Vertex(crs, 529500 + turn, 4395000)))
        rows.append((f"measuring update, {name} of 1,000 vertices", seconds, 0.01))
    os.write(1, f"\n{json.dumps(rows)}\n".encode())
