"""Real Qt events, as a hand on a mouse and a keyboard makes them."""

import time
from pathlib import Path

from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QEvent, QObject, QPointF, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices, QKeyEvent, QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN = Qt.KeyboardModifier.NoModifier


class Browser(QObject):
    """Stands in for the user's browser within a ``with``, and keeps the file that was opened."""

    def __enter__(self):
        QDesktopServices.setUrlHandler("file", self, "show")
        return self

    def __exit__(self, *error):
        QDesktopServices.unsetUrlHandler("file")

    @pyqtSlot(QUrl)
    def show(self, url):
        self.page = Path(url.toLocalFile())


def press(button):
    QTest.mouseClick(button, LEFT)


def type_into(edit, text):
    """Replace an entry's text. QTest's own typing knows only ASCII."""
    edit.selectAll()
    QTest.keyClick(edit, Qt.Key.Key_Delete)
    for letter in text:
        QApplication.sendEvent(edit, QKeyEvent(QEvent.Type.KeyPress, 0, PLAIN, letter))


def paste_into(edit, text):
    QApplication.clipboard().setText(text)
    edit.selectAll()
    QTest.keyClick(edit, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def copied():
    """The clipboard as a spreadsheet's rows of cells."""
    return [line.split("\t") for line in QApplication.clipboard().text().splitlines()]


def choose_unit(box, unit):
    assert box.findData(unit) >= 0
    box.setCurrentIndex(box.findData(unit))


def pixel_of(canvas, x, y):
    return canvas.getCoordinateTransform().transform(QgsPointXY(x, y)).toQPointF().toPoint()


def click_map(canvas, x, y, button=LEFT):
    """Click the pixel of a map point, and return that pixel's own map coordinates."""
    pixel = pixel_of(canvas, x, y)
    QTest.mouseClick(canvas.viewport(), button, pos=pixel)
    hit = canvas.getCoordinateTransform().toMapCoordinates(pixel)
    return hit.x(), hit.y()


def move_over_map(canvas, x, y):
    none = Qt.MouseButton.NoButton
    event = QMouseEvent(QEvent.Type.MouseMove, QPointF(pixel_of(canvas, x, y)), none, none, PLAIN)
    QApplication.sendEvent(canvas.viewport(), event)


def leave_map(canvas):
    QApplication.sendEvent(canvas.viewport(), QEvent(QEvent.Type.Leave))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        QTest.qWait(10)


def said(bar):
    """Everything on a message bar."""
    return " ".join(item.text() for item in bar.items())
