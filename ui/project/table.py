"""A row for each layer: its CRS, how it will move, and how well."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from qgis.core import QgsIconUtils, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QBrush, QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from ...core.arrays import Pair
from ...core.i18n import tr
from ...gis.crs.systems import Crs, is_local, name_of
from ..crs_box import CrsBox
from ..widgets import CAUTION, PROBLEM, SOUND, Tone
from .plan import (
    LayerPlan,
    is_in_sight,
    is_up_to_date,
    listed_layers,
    plan_layer,
    sample_of,
    unmovable,
)
from .results import copies_of

LAYER, CRS, MOVE = range(3)
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


@dataclass
class _LayerRow:
    layer_id: str
    sample: Pair | None  # None for a kind of layer that cannot move
    is_wanted: bool | None = None  # the user's own tick; None until they touch it


class LayerTable(QTableWidget):
    changed = pyqtSignal()  # a tick
    crs_chosen = pyqtSignal()

    def __init__(self) -> None:
        super().__init__(0, 3)
        self._project = QgsProject.instance()
        self._rows: list[_LayerRow] = []
        self._had_no_crs: set[str] = set()  # these keep their list, so that a slip can be undone
        self.setHorizontalHeaderLabels([tr("Layer"), tr("Its CRS"), tr("How it will move")])
        self.verticalHeader().hide()
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setSectionResizeMode(MOVE, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().sectionResized.connect(self.resizeRowsToContents)
        line = self.fontMetrics().height()
        self.setColumnWidth(LAYER, 13 * line)
        self.setColumnWidth(CRS, 18 * line)
        self.itemChanged.connect(self._note_tick)

    def reload(self) -> None:
        """Read the project's layers anew. ``show_plans`` must follow."""
        ticks = {row.layer_id: row.is_wanted for row in self._rows}
        layers = listed_layers(self._project)
        self._rows = [
            _LayerRow(
                layer.id(), None if unmovable(layer) else sample_of(layer), ticks.get(layer.id())
            )
            for layer in layers
        ]
        self.blockSignals(True)
        self.setRowCount(0)
        self.setRowCount(len(layers))
        for index, (layer, row) in enumerate(zip(layers, self._rows)):
            self.setItem(
                index, LAYER, QTableWidgetItem(QgsIconUtils.iconForLayer(layer), layer.name())
            )
            self.setItem(index, MOVE, QTableWidgetItem())
            if row.sample is not None and is_local(layer.crs()):
                self._had_no_crs.add(layer.id())
            if row.sample is not None and layer.id() in self._had_no_crs:
                box = CrsBox()
                box.offer(row.sample, chosen=layer.crs())
                box.picked.connect(partial(self._set_crs, layer.id()))
                self.setCellWidget(index, CRS, box)
            else:
                self.setItem(index, CRS, QTableWidgetItem(name_of(layer.crs())))
        self.blockSignals(False)

    def show_plans(self, target: Crs, use_fits: bool) -> None:
        self.blockSignals(True)
        for index, row in enumerate(self._rows):
            layer = self._project.mapLayer(row.layer_id)
            if layer is None:
                continue
            if row.sample is None:
                plan = LayerPlan(obstacle=unmovable(layer), is_settled=layer.isValid())
            else:
                plan = plan_layer(self._project, layer, row.sample, target, use_fits)
            self._show_plan(index, layer, plan, target)
        self.blockSignals(False)
        self.resizeRowsToContents()

    def show_state(self, layer_id: str, text: str, tone: Tone | None = None) -> None:
        """Put a run's news in place of a layer's plan."""
        for index, row in enumerate(self._rows):
            if row.layer_id == layer_id:
                self._set_move(index, text, tone)
                self.scrollToItem(self.item(index, MOVE))
        self.resizeRowsToContents()

    def ticked(self) -> list[str]:
        """The ids of the layers that are to move."""
        states = (self.item(index, LAYER).checkState() for index in range(len(self._rows)))
        return [row.layer_id for row, state in zip(self._rows, states) if state == _CHECKED]

    def forget_tick(self, layer_id: str) -> None:
        for row in self._rows:
            if row.layer_id == layer_id:
                row.is_wanted = None

    def _show_plan(self, index: int, layer: QgsMapLayer, plan: LayerPlan, target: Crs) -> None:
        item, wanted = self.item(index, LAYER), self._rows[index].is_wanted
        if plan.operation is None:
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setData(Qt.ItemDataRole.CheckStateRole, None)
            self._set_move(index, plan.obstacle, None if plan.is_settled else PROBLEM)
            return
        item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable)
        copies = copies_of(self._project, layer.id(), target)
        is_done = any(is_up_to_date(copy, plan.operation) for copy in copies)
        if wanted is None:
            wanted = not is_done and is_in_sight(self._project, layer)
        item.setCheckState(_CHECKED if wanted else _UNCHECKED)
        sentences = [f"{plan.operation.briefly()}.", *plan.warnings]
        is_sound = not plan.operation.is_coarse
        if is_done:
            sentences.append(tr("It has a copy in this system already."))
        elif copies:
            sentences.append(tr("Its copy in this system was made another way. Move it again."))
            is_sound = False
        tone = SOUND if is_sound and not plan.warnings else CAUTION
        self._set_move(index, " ".join(sentences), tone)

    def _set_move(self, index: int, text: str, tone: Tone | None) -> None:
        item = self.item(index, MOVE)
        item.setText(text)
        foreground, background = map(QBrush, map(QColor, tone)) if tone else (None, None)
        item.setData(Qt.ItemDataRole.ForegroundRole, foreground)
        item.setData(Qt.ItemDataRole.BackgroundRole, background)

    def _note_tick(self, item: QTableWidgetItem) -> None:
        if item.column() == LAYER:
            self._rows[item.row()].is_wanted = item.checkState() == _CHECKED
            self.changed.emit()

    def _set_crs(self, layer_id: str, crs: Crs) -> None:
        """It is set in the project only. The layer's file stays as it is."""
        layer = self._project.mapLayer(layer_id)
        if layer is not None:
            layer.setCrs(crs)
            layer.triggerRepaint()
            self._project.setDirty(True)
            self.crs_chosen.emit()
