"""The calculator: a point in every frame, and the direct and inverse problems."""

from __future__ import annotations

import math
from functools import partial

import numpy as np
from qgis.core import QgsPointXY, QgsProject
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
from ..picking import PickTool, TransformerCache
from ..units import UnitBox, Units
from ..widgets import Text, button, row, scrolling, yielding
from .height_input import HeightInput
from .line_input import LineInput
from .marks import Marks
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
        self._lay_out()
        self._connect()
        self.remarks.show_text("")
        self._refresh()

    def release(self) -> None:
        for signal, slot in self._external_connections:
            signal.disconnect(slot)
        self.tool.release()
        self.marks.remove()

    def _connect(self) -> None:
        for signal in (
            self.first.changed,
            self.second.changed,
            self.line.changed,
            self.heights.changed,
            self.opened,
            self.tabs.currentChanged,
        ):
            signal.connect(self._refresh)
        for point in (self.first, self.second):
            point.pick_button.clicked.connect(partial(self._start_picking, point))
        self.system.picked.connect(self._change_system)
        self.tool.clicked.connect(self._pick)
        self.closed.connect(self._close)
        self._external_connections = [
            (self._units.changed, self._change_units),
            (self._canvas.destinationCrsChanged, self._refresh),
            (QgsProject.instance().transformContextChanged, self._change_transformations),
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
        layout.addWidget(self.system)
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
        try:
            (self.groups, path), problem = self._solve(tab), ""
        except TekDilimError as error:
            self.groups, path, problem = [], None, str(error)
        self.problem.show_text(problem)
        if path is None or self.isHidden():
            self.marks.clear()
        else:
            self.marks.draw(self.system.system.datum, path)
        self.zoom_button.setEnabled(self.marks.extent is not None)
        self.copy_button.setEnabled(bool(self.groups))
        self._fill_tree()

    def _fill_tree(self) -> None:
        self.tree.clear()
        for title, rows in self.groups:
            heading = QTreeWidgetItem(self.tree, [title])
            heading.setFirstColumnSpanned(True)
            font = heading.font(0)
            font.setBold(True)
            heading.setFont(0, font)
            heading.addChildren([QTreeWidgetItem([name, str(figure)]) for name, figure in rows])
        self.tree.expandAll()
        self.tree.resizeColumnToContents(0)

    def _solve(self, tab: int) -> tuple[list[Group], Array | None]:
        """The answers, and the longitudes and latitudes to mark on the map."""
        system = self.system.system
        results = ResultGroups(system, self._units["angle"], self._units["length"])
        self.second.reading.show_text("")  # it would be stale if the first point is refused
        self.geoid_remark.show_text("")
        start = self.first.place(system)
        end = self.second.place(system) if tab == INVERSE else None
        if start is None:
            return [], None
        if tab == POINT:
            heights = self.heights.at(start, system.datum)
            self.geoid_remark.show_text(heights.remark)
            return results.point(start, heights), np.array([start])
        if end is not None:
            return results.inverse(start, end), results.path_between(start, end)
        if tab == DIRECT and (line := self.line.read()):
            return results.direct(start, *line), results.path_from(start, *line)
        return [], np.array([start])

    def _change_units(self) -> None:
        self.line.use_unit(self._units["angle"])
        self._refresh()

    def _change_transformations(self) -> None:
        self.marks.transformers = TransformerCache()
        self._refresh()

    def _close(self) -> None:
        self._canvas.unsetMapTool(self.tool)
        self.marks.clear()

    def _change_system(self) -> None:
        datum = self.system.system.datum
        if datum != self._datum:
            self.remarks.show_text(
                tr(
                    "The typed coordinates are now read on {datum}. Pick points again to keep "
                    "their place.",
                    datum=datum.name,
                )
            )
        self._datum = datum
        self._refresh()

    def _start_picking(self, point: PointInput) -> None:
        self._picking = point
        self._canvas.setMapTool(self.tool)

    def _pick(self, point: QgsPointXY) -> None:
        transformers, canvas_crs = TransformerCache(), self._canvas.mapSettings().destinationCrs()
        try:
            lon, lat = transformers.between(canvas_crs, geographic_crs(self.system.system.datum))(
                point.x(), point.y()
            )
            if math.isnan(lon[0]):
                raise TekDilimError(tr("The point lies outside the system's domain."))
        except TekDilimError as error:
            self._picking.edit.clear()
            self.problem.show_text(str(error))
        else:
            self._picking.show_place(lon[0], lat[0])
            self.remarks.show_text(transformers.remarks())

    def _copy(self) -> None:
        copy_rows(
            (title, name, figure, figure.unit)
            for title, rows in self.groups
            for name, figure in rows
        )
