"""Joins the map tool, the trace, the rubber band and the panel."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress

from qgis.core import QgsPointXY, QgsProject
from qgis.gui import QgisInterface, QgsDockWidget

from ...core.errors import TekDilimError
from ...core.i18n import localized, tr
from ...core.sides import METHODS
from ...gis.reading.elevation import Dem
from ...gis.reading.geoid_height import GeoidHeight
from ...gis.writing.provenance import history_of, set_history
from ..choices import SystemChoices
from ..formatting import copy_rows
from ..map_remarks import describe_map
from ..operation_watcher import OperationWatcher
from ..picking import PickTool, Vertex
from ..units import Units
from ..widgets import optional_metres, scrolling
from .band import MeasureBand
from .features import feature_at
from .panel import AREA, FEATURE, MeasurePanel
from .table import as_layers
from .trace import Trace


class MeasureDock(QgsDockWidget):
    def __init__(self, iface: QgisInterface, choices: SystemChoices, units: Units) -> None:
        super().__init__(tr("Measure (Tek Dilim)"), iface.mainWindow())
        self.setObjectName("TekDilimMeasure")
        self._canvas, self._units = iface.mapCanvas(), units
        self._ended = False  # whether a right click has ended the figure
        self._operations = OperationWatcher()
        self._map_remark = ""
        self.panel = MeasurePanel(choices, units)
        self.tool = PickTool(self._canvas)
        self.band = MeasureBand(self._canvas)
        self.trace = Trace(self.panel.system.system)
        self.setWidget(scrolling(self.panel))
        self._connect()
        self.refresh()

    def release(self) -> None:
        for signal, slot in self._external_connections:
            signal.disconnect(slot)
        self._operations.release()
        self.tool.release()
        self.band.remove()

    def refresh(self, change: Callable[[], object] | None = None) -> None:
        """Make a change, then show the result. If the change is refused, show why as well."""
        panel, problem = self.panel, ""
        try:
            if change is not None:
                change()
        except TekDilimError as error:
            problem = str(error)
        try:
            height, geoid = optional_metres(panel.height_edit), self._geoid_height()
        except TekDilimError as error:
            problem, height, geoid = str(error), math.nan, GeoidHeight(math.nan)
        closed = panel.mode.currentIndex() == AREA
        method = METHODS[panel.method.currentIndex()]
        self.result = self.trace.reduce(closed, method, height, geoid)
        panel.show_result(self.result)
        panel.problem.show_text(problem or self.result.problem)
        if not self.trace.has_pointer:  # too slow for every move of the mouse
            self._map_remark = self._describe_map()
        panel.remarks.show_text(self._remarks(height, geoid))
        has_sides = self.result.starts.size > 0 and len(self.trace.vertices) != 1
        for needs_sides in (panel.copy_button, panel.save_button):
            needs_sides.setEnabled(has_sides)
        self.band.draw(self.trace, self.result)

    def _connect(self) -> None:
        panel, tool, project = self.panel, self.tool, QgsProject.instance()
        tool.clicked.connect(lambda vertex: self.refresh(lambda: self._click(vertex)))
        tool.moved.connect(self._follow_pointer)
        tool.ended.connect(self._end)
        tool.undone.connect(lambda: self.refresh(self._undo))
        for signal in (tool.left, tool.deactivated):
            signal.connect(self._show_fixed_vertices)
        for signal in (tool.cleared, panel.clear_button.clicked):
            signal.connect(self._clear)
        for signal in (panel.add_button.clicked, panel.point.edit.returnPressed):
            signal.connect(lambda: self.refresh(self._add_typed))
        for signal in (panel.point.changed, panel.system.picked):
            signal.connect(self._preview_typed)
        panel.mode.currentIndexChanged.connect(self._change_mode)
        panel.method.currentIndexChanged.connect(self._show_fixed_vertices)
        for edit in (panel.height_edit, panel.geoid_edit):
            edit.textChanged.connect(self._show_fixed_vertices)
        panel.system.picked.connect(self._transform_again)
        self._operations.changed.connect(self._transform_again)
        panel.dem.layerChanged.connect(self._change_dem)
        panel.geoid.changed.connect(self._show_fixed_vertices)
        panel.copy_button.clicked.connect(self._copy)
        panel.save_button.clicked.connect(self._save)
        self.closed.connect(self._close)
        self._external_connections = [
            (self._units.changed, self._show_fixed_vertices),
            (self._canvas.destinationCrsChanged, self._show_fixed_vertices),
            (self._canvas.layersChanged, self._show_fixed_vertices),
            (project.cleared, self._clear),
        ]
        for signal, slot in self._external_connections:
            signal.connect(slot)

    def _geoid_height(self) -> GeoidHeight:
        """A typed geoid height replaces the model, whose box is then greyed."""
        panel = self.panel
        is_typed = bool(panel.geoid_edit.text().strip())
        panel.geoid.setEnabled(not is_typed)
        source = optional_metres(panel.geoid_edit) if is_typed else panel.geoid.geoid()
        return GeoidHeight(source, self.trace.system.datum)

    def _remarks(self, height: float, geoid: GeoidHeight) -> str:
        feature = self.trace.feature
        if not (self._is_tracing() or feature):
            return tr("Click a line or a polygon on the map. Escape clears.")
        if not (self.trace.vertices or feature):
            return tr("Click on the map. Backspace undoes, a right click ends, and Escape clears.")
        if math.isnan(height) and self.panel.dem.currentLayer() is None:
            heights = tr("Give a height for ground values.")
        else:
            heights = " ".join(geoid.log.warnings) or geoid.description()
            if self.panel.geoid.isEnabled() and self.result.geoid_heights:
                span = dict.fromkeys(localized(one, ".2f") for one in self.result.geoid_heights)
                heights = f"N = {' … '.join(span)} m. {heights}"
        datum = self.trace.transformers.remarks()
        remarks = feature.remark if feature else "", datum, self._map_remark, heights
        return " ".join(filter(None, remarks))

    def _describe_map(self) -> str:
        trace, place = self.trace, self.trace.last_place()
        return describe_map(self._canvas, trace.transformers, trace.crs, place) if place else ""

    def _is_tracing(self) -> bool:
        return self.panel.mode.currentIndex() != FEATURE

    def _click(self, vertex: Vertex) -> None:
        if self._is_tracing():
            self._add(vertex)
        else:
            self.trace.clear()  # so that a miss leaves no old total
            self.trace.take(feature_at(self._canvas, QgsPointXY(vertex.x, vertex.y)))

    def _change_mode(self) -> None:
        self.tool.snaps = self._is_tracing()  # a snapped click would lie between two parcels
        if self._is_tracing() and self.trace.feature:
            self.trace.clear()
        self._show_fixed_vertices()

    def _add(self, vertex: Vertex) -> None:
        if self._ended:
            self.trace.clear()
        self._ended = False
        self.trace.add(vertex)

    def _preview_typed(self) -> None:
        with suppress(TekDilimError):  # it may be half typed; adding it tells what is wrong
            self.panel.point.read(self.panel.system.system)

    def _add_typed(self) -> None:
        box, system = self.panel.point, self.trace.system
        if vertex := box.read(system):
            self._ended = False  # typing goes on with the figure
            self._add(vertex)
            reading = box.reading.text()
            box.edit.clear()
            box.reading.show_text(reading)
        box.edit.setFocus()

    def _follow_pointer(self, vertex: Vertex) -> None:
        if self._is_tracing() and self.trace.vertices and not self._ended:
            self.refresh(lambda: self.trace.set_pointer(vertex))

    def _undo(self) -> None:
        self._ended = False
        self.trace.undo()

    def _end(self) -> None:
        self._ended = True
        self._show_fixed_vertices()

    def _show_fixed_vertices(self, *_details: object) -> None:
        """Show the vertices that were set, without the one under the mouse."""
        self.refresh(lambda: self.trace.set_pointer(None))
        self.panel.fit_columns()

    def _clear(self, *_details: object) -> None:
        self.refresh(self.trace.clear)
        self._preview_typed()

    def _close(self) -> None:
        self._canvas.unsetMapTool(self.tool)
        self._clear()

    def _transform_again(self) -> None:
        self.refresh(lambda: self.trace.use_system(self.panel.system.system))

    def _change_dem(self) -> None:
        layer = self.panel.dem.currentLayer()
        self.refresh(lambda: self.trace.use_dem(Dem(layer) if layer and layer.isValid() else None))

    def _copy(self) -> None:
        self._show_fixed_vertices()
        summary = self.panel.summary()
        if remarks := self.panel.remarks.text():  # the datum operation, and the geoid
            summary.append([remarks])
        copy_rows([*self.panel.table.cells(), [], *summary])

    def _save(self) -> None:
        self._show_fixed_vertices()
        layers = as_layers(self.result, self._units["angle"] == "gon")
        history = history_of(tr("Measure with reductions"), self.trace.transformers.logged())
        for layer in layers:
            set_history(history, layer)
        QgsProject.instance().addMapLayers(layers)
