"""Small widgets and helpers that the windows share."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from html import escape
from typing import NamedTuple

from qgis.core import Qgis, QgsMessageLog
from qgis.gui import QgsMessageBar, QgsMessageBarItem, QgsScrollArea
from qgis.PyQt.QtCore import QCoreApplication, Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from ..core.i18n import decimal_mark
from ..core.notation import parse_typed
from ..gis.compat import MESSAGE_LOG_IS_PLAIN


class Tone(NamedTuple):
    """A text's colour with its own background, since themes do not all set the palette."""

    text: str
    background: str

    @property
    def style_sheet(self) -> str:
        return f"color: {self.text}; background: {self.background}; padding: 3px"


SOUND = Tone("#14532d", "#e3f4e8")
CAUTION = Tone("#5f4300", "#fff3cd")
PROBLEM = Tone("#8c1d18", "#fde7e5")


class Text(QLabel):
    """A label that never reads a user's words as HTML, and takes no room while it is empty."""

    def __init__(self, text: str = "", is_problem: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        if is_problem:
            self.setStyleSheet(PROBLEM.style_sheet)
        self.setText(text)

    def show_text(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


def announce(
    bar: QgsMessageBar, text: str, level: Qgis.MessageLevel = Qgis.MessageLevel.Success
) -> None:
    """Show a message, and put it in QGIS's log. A warning stays until it is closed."""
    seconds, html = 6 if level == Qgis.MessageLevel.Success else 0, escape(text, quote=False)
    if not MESSAGE_LOG_IS_PLAIN:
        bar.pushMessage("Tek Dilim", html, level, seconds)
        return
    # The bar would log its HTML as it is. It logs nothing of an item that is still empty.
    item = QgsMessageBarItem("", "", level, seconds)
    bar.pushItem(item)
    item.setTitle("Tek Dilim")
    item.setText(html)
    tab = QCoreApplication.translate("QgsMessageBar", "Messages")
    QgsMessageLog.logMessage(f"Tek Dilim : {text}", tab, level)


def confirm(parent: QWidget, question: str) -> bool:
    """Ask before something is lost."""
    answers = QMessageBox.StandardButton
    box = QMessageBox(
        QMessageBox.Icon.Question, "Tek Dilim", question, answers.Yes | answers.No, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDefaultButton(answers.No)
    answer = box.exec()
    box.deleteLater()
    return bool(answer == answers.Yes)


def button(text: str, slot: Callable[[], object] | None = None) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    if slot:
        made.clicked.connect(lambda: slot())
    return made


def entry(hint: str) -> QLineEdit:
    made = QLineEdit()
    made.setPlaceholderText(hint)
    made.setAccessibleName(hint)
    made.setToolTip(hint)
    return made


def captioned(*edits: QLineEdit) -> QWidget:
    """Entries side by side, each under its hint, which stays in sight once it is filled."""
    holder = QWidget()
    layout = QGridLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setVerticalSpacing(0)
    for column, edit in enumerate(edits):
        layout.addWidget(QLabel(edit.placeholderText()), 0, column)
        layout.addWidget(edit, 1, column)
        edit.setPlaceholderText("")
    return holder


def row(widgets: Iterable[QWidget], stretching: int | None = None) -> QHBoxLayout:
    layout = QHBoxLayout()
    for index, widget in enumerate(widgets):
        layout.addWidget(widget, int(index == stretching))
    return layout


def scrolling(widget: QWidget) -> QgsScrollArea:
    """A dock's content, which scrolls rather than forcing the main window to grow."""
    area = QgsScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QgsScrollArea.Shape.NoFrame)
    area.setWidget(widget)
    area.setMinimumWidth(
        widget.minimumSizeHint().width() + area.verticalScrollBar().sizeHint().width()
    )
    return area


def yielding(view: QWidget, lines: int) -> None:
    """Let a table take the height that is left, down to some lines, and never ask for more.

    Beside wrapped text, put it in a ``row``: Qt would else count it as no height, and overlap it.
    """
    view.setMinimumHeight(lines * view.fontMetrics().height())
    view.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)


def shrinkable(box: QComboBox) -> None:
    """Keep one long entry from widening the whole window."""
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(14)


def parse_metres(text: str) -> float:
    """A typed length, read with the locale's decimal mark in mind."""
    return parse_typed(text, decimal_mark())


def optional_metres(edit: QLineEdit) -> float:
    """A field's value; NaN if it is empty."""
    return parse_metres(edit.text()) if edit.text().strip() else math.nan
