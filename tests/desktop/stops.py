"""Stops in Turkish name what is on screen, and a user's text stays as it was typed."""

import re

from hands import Hands, pause, shown, until
from journeys import FOLDER, done, open_dialog, run_dialog, shot
from qgis import utils
from qgis.core import QgsCoordinateReferenceSystem
from qgis.PyQt.QtGui import QTextDocument
from qgis.PyQt.QtWidgets import QGroupBox, QLabel

ODD_NAME = "Taş'ın <b>A&B"
UNCLEAR = "P1 420000.000 4540000.000 85.20 420034.387 4540186.131\n"
hands = Hands()


def stop_in_a_dialog(name, rows):
    path = FOLDER / f"{name}.txt"
    path.write_text(rows, encoding="utf-8")
    dialog = open_dialog("importpoints", INPUT=str(path), SOURCE_CRS="EPSG:5254", SYSTEM=0)
    _, log = run_dialog(dialog)
    shot(f"stop-{name}")
    return dialog, log


def read_a_dialogs_advice():
    dialog, log = stop_in_a_dialog("unclear", UNCLEAR)
    group, label = re.search(r"“([^”]+)” altındaki “([^”]+)” ayarında", log).groups()
    (advanced,) = (box for box in dialog.findChildren(QGroupBox) if box.title() == group)
    assert any(one.text().startswith(label) for one in advanced.findChildren(QLabel))
    assert "(COLUMNS)" not in log
    dialog.close()


def read_and_save_a_log_with_an_odd_name():
    rows = f"Ad;Sağa;Yukarı\nP1;420000.5;4540000.5\nP2;420100.5;4540100.5\n{ODD_NAME};42x;4540200.5"
    dialog, log = stop_in_a_dialog("odd", rows)
    assert ODD_NAME in log, log
    dialog.saveLogToFile(str(FOLDER / "log.txt"), dialog.LogFormat.FormatPlainText)
    dialog.saveLogToFile(str(FOLDER / "log.html"), dialog.LogFormat.FormatHtml)
    assert b"<b>A&B" in (FOLDER / "log.txt").read_bytes()
    page = QTextDocument()
    page.setHtml((FOLDER / "log.html").read_text(encoding="utf-8", errors="replace"))
    assert "<b>A&B" in page.toPlainText()
    dialog.close()


def read_the_import_windows_advice():
    desktop = utils.plugins["tekdilim"].desktop
    yield from hands.copy("A 1000.25 2000.50 10.5\nB 1100.25 2100.50 11.5\n")
    yield from hands.click_action(desktop.toolbar, desktop.import_action)
    window = yield from shown("ImportDialog")
    yield from hands.press("ctrl+v")
    yield from until(lambda: window.preview.sample is not None)
    window.source.selector.setCrs(QgsCoordinateReferenceSystem("EPSG:5254"))
    yield from pause(0.2)
    shot("stop-window")
    assert f"“{window.source.trust.text()}” kutusunu" in window.form.problem.text()
    assert window.source.trust.isVisible()


def main(iface):
    read_a_dialogs_advice()
    read_and_save_a_log_with_an_odd_name()
    yield from read_the_import_windows_advice()
    done()
