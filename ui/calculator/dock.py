"""The calculator: a point in every frame, and the direct and inverse problems."""

from __future__ import annotations

from functools import partial
from html import escape

import numpy as np
from qgis.gui import QgisInterface, QgsDockWidget
from qgis.PyQt.QtWidgets import (
    QTabBar,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...core.arrays import Array
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...gis.crs.systems import geographic_crs
from ..choices import SystemBox, SystemChoices
from ..formatting import copy_rows
from ..help import help_button
from ..map_remarks import describe_map
from ..operation_watcher import OperationWatcher
from ..picking import PickTool, Vertex
from ..transformer_cache import TransformerCache
from ..units import UnitBox, Units
from ..widgets import Text, button, row, scrolling, yielding
from .height_input import HeightInput
from .line_input import LineInput
from .marks import Marks
from .other_datum import zones_on_other_datum
from .point_input import PointInput
from .results import Group, ResultGroups

POINT, DIRECT, INVERSE = range(3)


class CalculatorDock(QgsDockWidget):
    def __init__(self, iface: QgisInterface, choices: SystemChoices, units: Units) -> None:
        super().__init__(tr("Calculator (Tek Dilim)"), iface.mainWindow())
        self.setObjectName("TekDilimCalculator")
        self._canvas, self._units = iface.mapCanvas(), units
        self.system, self.tabs = SystemBox(choices), QTabBar()
        self.angle_unit, self.length_unit = UnitBox(units, "angle"), UnitBox(units, "length")
        for title in (tr("One point"), tr("Direct problem"), tr("Inverse problem")):
            self.tabs.addTab(title)
        self.first, self.second = PointInput(tr("First point")), PointInput(tr("Second point"))
        self.heights, self.geoid_remark = HeightInput(), Text()
        self.line = LineInput(units["angle"])
        self.problem, self.remarks, self.tree = Text(is_problem=True), Text(), QTreeWidget()
        self.copy_button = button(tr("Copy"), self._copy)
        self.marks = Marks(self._canvas)
        self.zoom_button = button(tr("Zoom to the marks"), self.marks.zoom)
        self.tool, self._picking = PickTool(self._canvas), self.first
        self.groups: list[Group] = []
        self._datum = self.system.system.datum
        self._datum_notice = ""
        self._operations = OperationWatcher()
        self._lay_out()
        self._connect()
        self._refresh()

    def release(self) -> None:
        for signal, slot in self._external_connections:
            signal.disconnect(slot)
        self._operations.release()
        self.tool.release()
        self.marks.remove()

    def _connect(self) -> None:
        for signal in (
            self.line.changed,
            self.heights.changed,
            self.opened,
            self.tabs.currentChanged,
        ):
            signal.connect(self._refresh)
        for point in (self.first, self.second):
            point.changed.connect(self._change_point)
            point.pick_button.clicked.connect(partial(self._start_picking, point))
        self.system.picked.connect(self._change_system)
        self._operations.changed.connect(self._change_operations)
        self.tool.clicked.connect(self._pick)
        self.closed.connect(self._close)
        self._external_connections = [
            (self._units.changed, self._change_units),
            (self._canvas.destinationCrsChanged, self._refresh),
            (self._canvas.layersChanged, self._refresh),
        ]
        for signal, slot in self._external_connections:
            signal.connect(slot)

    def _lay_out(self) -> None:
        self.tree.setColumnCount(2)
        self.tree.setHeaderHidden(True)
        yielding(self.tree, 6)
        self.tabs.setUsesScrollButtons(False)
        holder = QWidget()
        layout = QVBoxLayout(holder)
        layout.setContentsMargins(6, 3, 6, 3)
        layout.addLayout(row([self.system, help_button("reference/calculator")], 0))
        # What each tab asks for besides the first point
        self._tab_inputs: list[QWidget] = [self.heights, self.line, self.second]
        for widget in (self.tabs, self.first, *self._tab_inputs):
            layout.addWidget(widget)
        layout.addWidget(self.problem)
        layout.addLayout(row([self.tree]), 1)
        layout.addWidget(self.geoid_remark)
        layout.addWidget(self.remarks)
        layout.addLayout(
            row([self.length_unit, self.angle_unit, self.zoom_button, self.copy_button])
        )
        self.setWidget(scrolling(holder))

    def _refresh(self, *_details: object) -> None:
        tab = self.tabs.currentIndex()
        for index, widget in enumerate(self._tab_inputs):
            widget.setVisible(tab == index)
        self.first.set_title(tr("Point") if tab == POINT else tr("First point"))
        self.problem.show_text("")
        transformers = TransformerCache()  # a new one, whose log is of these points alone
        try:
            self.groups, path = self._solve(tab, transformers)
        except TekDilimError as error:
            self.groups, path = [], None
            self.problem.show_text(str(error))
        if path is None or self.isHidden():
            self.marks.clear()
        else:
            self.marks.draw(self.system.system.datum, path)
        self.remarks.show_text("" if path is None else self._remarks(transformers, path[0]))
        self.zoom_button.setEnabled(self.marks.extent is not None)
        self.copy_button.setEnabled(bool(self.groups))
        self._fill_tree()

    def _remarks(self, transformers: TransformerCache, first_place: Array) -> str:
        crs, (lon, lat) = geographic_crs(self.system.system.datum), first_place
        on_map = (
            "" if self.isHidden() else describe_map(self._canvas, transformers, crs, (lon, lat))
        )
        return " ".join(filter(None, [self._datum_notice, transformers.remarks(), on_map]))

    def _fill_tree(self) -> None:
        self.tree.clear()
        for title, rows in self.groups:
            heading = QTreeWidgetItem(self.tree, [title])
            heading.setFirstColumnSpanned(True)
            heading.setToolTip(0, f"<p>{escape(title)}</p>")
            font = heading.font(0)
            font.setBold(True)
            heading.setFont(0, font)
            heading.addChildren([QTreeWidgetItem([name, str(figure)]) for name, figure in rows])
        self.tree.expandAll()
        self.tree.resizeColumnToContents(0)

    def _solve(self, tab: int, transformers: TransformerCache) -> tuple[list[Group], Array | None]:
        """The answers, and the longitudes and latitudes to mark on the map."""
        system = self.system.system
        results = ResultGroups(system, self._units["angle"], self._units["length"])
        self.second.reading.show_text("")  # it would be stale if the first point is refused
        self.geoid_remark.show_text("")
        start = self.first.place(system, transformers)
        end = self.second.place(system, transformers) if tab == INVERSE else None
        if start is None:
            return [], None
        if tab == POINT:
            heights = self.heights.at(start, system.datum)
            self.geoid_remark.show_text(heights.remark)
            try:
                on_other_datum = zones_on_other_datum(start, system.datum, transformers.log)
            except TekDilimError as error:  # the answers on the point's own datum still hold
                on_other_datum = []
                self.problem.show_text(str(error))
            return results.point(start, heights, on_other_datum), np.array([start])
        if end is not None:
            return results.inverse(start, end), results.path_between(start, end)
        if tab == DIRECT and (line := self.line.read()):
            return results.direct(start, *line), results.path_from(start, *line)
        return [], np.array([start])

    def _change_units(self) -> None:
        self.line.use_unit(self._units["angle"])
        self._refresh()

    def _change_operations(self) -> None:
        self.marks.transformers = TransformerCache()
        self._refresh()

    def _close(self) -> None:
        self._canvas.unsetMapTool(self.tool)
        self.marks.clear()

    def _change_point(self) -> None:
        self._datum_notice = ""
        self._refresh()

    def _change_system(self) -> None:
        datum = self.system.system.datum
        is_typed = any(one.edit.text() and not one.picked for one in (self.first, self.second))
        if datum != self._datum and is_typed:
            self._datum_notice = tr(
                "Typed coordinates that name no datum are now read on {datum}.", datum=datum.name
            )
        self._datum = datum
        self._refresh()

    def _start_picking(self, point: PointInput) -> None:
        self._picking = point
        self._canvas.setMapTool(self.tool)

    def _pick(self, vertex: Vertex) -> None:
        self._picking.pick(vertex)

    def _copy(self) -> None:
        copy_rows(
            (title, name, figure, figure.unit)
            for title, rows in self.groups
            for name, figure in rows
        )
