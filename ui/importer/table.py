"""A list's first rows, with a role over each column and the bad rows marked."""

from __future__ import annotations

from functools import partial
from html import escape

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem

from ...core.i18n import tr
from ...core.notation import shortened
from ...core.pointlists.layout import OTHER
from ...core.tables.text import MAX_COLUMNS, Row
from ...gis.pointlists.preview import ListPreview
from ..widgets import PROBLEM

_SHOWN = 100  # rows, and as many bad ones from further down


class ListTable(QTableWidget):
    """Its first row holds the roles. ``changed`` is sent when the user picks one."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: list[QComboBox] = []
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setAccessibleName(tr("Point list"))
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def roles(self) -> list[str]:
        return [box.currentData() for box in self.boxes]

    def display(self, preview: ListPreview, roles: list[str] | None) -> None:
        """``roles`` are the user's own, if any."""
        sample, layout = preview.sample, preview.layout
        rows = [] if sample is None else sample.rows
        rows = rows[:_SHOWN] + [row for row in rows[_SHOWN:] if row.line in preview.bad][:_SHOWN]
        width = min(max((len(row.cells) for row in rows), default=0), MAX_COLUMNS)
        roles = layout.roles(width) if layout else roles or []
        titles = [] if sample is None else sample.titles
        if layout and layout.shape.split_angles and len(titles) < width:
            titles = (
                layout.shape.split_angles.spread(titles) if len(titles) > layout.axes.north else []
            )
        self.setRowCount(0)
        self.setColumnCount(0)
        self.setColumnCount(width + 1)
        self.setRowCount(len(rows) + 1)
        labels = [_cell(titles, column) or str(column + 1) for column in range(width)]
        self.setHorizontalHeaderLabels([*labels, tr("Reason") if preview.bad else ""])
        self.setVerticalHeaderLabels(["", *(str(row.line) for row in rows)])
        role_labels = _role_labels(preview.named.in_degrees)
        self.boxes = [
            self._role_box(column, _cell(roles, column) or OTHER, role_labels)
            for column in range(width)
        ]
        for index, row in enumerate(rows, 1):
            self._fill_row(index, row, preview.bad.get(row.line, ""))
        self.resizeColumnsToContents()
        self.setColumnHidden(width, not preview.bad)
        self.resizeRowToContents(0)

    def _role_box(self, column: int, role: str, labels: dict[str, str]) -> QComboBox:
        box = QComboBox()
        for key, label in labels.items():
            box.addItem(label, key)
        box.setCurrentIndex(box.findData(role))
        box.setProperty("role", role)
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        box.setAccessibleName(tr("Role of column {column}", column=column + 1))
        box.activated.connect(partial(self._move_role, box))
        self.setCellWidget(0, column, box)
        return box

    def _move_role(self, box: QComboBox, _index: int) -> None:
        """A role moves from the one column that had it, and east and north change places."""
        role, before = box.currentData(), box.property("role")
        holders = [
            other for other in self.boxes if other is not box and other.currentData() == role
        ]
        is_axis = role in ("east", "north")
        is_swap = {role, before} == {"east", "north"}
        # Beside its like, a second east is an angle's minutes.
        is_part_of_angle = is_axis and not is_swap and self._continues_angle(box)
        if len(holders) == 1 and role != OTHER and not is_part_of_angle:
            holders[0].setCurrentIndex(box.findData(before if is_swap else OTHER))
        self.changed.emit()

    def _continues_angle(self, box: QComboBox) -> bool:
        column = self.boxes.index(box)
        degrees = self.item(1, column - 1) if column else None
        return (
            degrees is not None
            and self.boxes[column - 1].currentData() == box.currentData()
            and degrees.text().rstrip("°").isdigit()
            and len(degrees.text()) <= 3
        )

    def _fill_row(self, index: int, row: Row, reason: str) -> None:
        width = len(self.boxes)
        cells = (row.cells or [row.text])[:width]
        for column, text in enumerate([*cells, *[""] * (width - len(cells)), reason]):
            item = QTableWidgetItem(text if column == width else shortened(text, 40))
            if reason:
                item.setForeground(QColor(PROBLEM.text))
                item.setBackground(QColor(PROBLEM.background))
                item.setToolTip(f"<p>{escape(reason)}</p>")
            self.setItem(index, column, item)


def _role_labels(in_degrees: bool) -> dict[str, str]:
    return {
        OTHER: tr("Attribute"),
        "name": tr("Name"),
        "east": tr("East, longitude") if in_degrees else tr("East (Y, sağa)"),
        "north": tr("North, latitude") if in_degrees else tr("North (X, yukarı)"),
        "height": tr("Height (m)"),
        "zone": tr("Zone or meridian"),
    }


def _cell(cells: list[str], column: int) -> str:
    """Empty beyond the last one."""
    return cells[column] if column < len(cells) else ""
