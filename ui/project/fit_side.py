"""One side of a fit: where its common points come from, and their CRS."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsFieldComboBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog, QFormLayout, QGroupBox, QLabel, QLineEdit

from ...core.arrays import Array, Pair
from ...core.errors import TekDilimError
from ...core.i18n import localized, tr
from ...core.pointlists.common import CommonPoints, RowError, read_common_points
from ...core.pointlists.layout import Options
from ...core.tables.dialect import TableSource
from ...gis.crs.systems import Crs
from ...gis.crs.transformer_factory import TransformerFactory
from ...gis.pointlists.list_transformer import ListTransformer
from ...gis.pointlists.preview import ListPreview, preview_list
from ...gis.pointlists.sources import open_list
from ...gis.run_log import RunLog
from ..chooser.areas import spatial_layers
from ..crs_box import CrsBox
from ..importer.controls import pointing_to_import_window
from ..importer.pasting import path_in
from ..widgets import Text, button, row, shrinkable
from .plan import sample_of

_LIST, _SAME_LIST = "list", "same list"  # the other entries are layers' ids
_SAME_FIGURE = 0.02  # by how much the scales of a figure's sides may differ


class FitSide(QGroupBox):
    """The target's side may also be the second pair of the source's list."""

    changed = pyqtSignal()  # its points
    crs_picked = pyqtSignal()

    def __init__(self, title: str, is_source: bool) -> None:
        super().__init__(title)
        self._is_source = is_source
        self.folder = Path()
        self.sample: Pair = np.empty(0), np.empty(0)
        self.both_pairs: CommonPoints | None = None  # if its list has two
        self.is_second_pair = False
        self.origin, self.file, self.field = QComboBox(), QLineEdit(), QgsFieldComboBox()
        self.browse_button = button("…", self._browse)
        self.crs_box, self.status = CrsBox(offers_local_grid=is_source), Text()
        self.problem = Text(is_problem=True)
        self._file_label, self._field_label = QLabel(tr("File")), QLabel(tr("Name field"))
        self._read_path = ""
        shrinkable(self.origin)
        self.browse_button.setFixedWidth(2 * self.fontMetrics().height())
        layout = QFormLayout(self)
        layout.addRow(tr("Points"), self.origin)
        layout.addRow(self._file_label, row([self.file, self.browse_button], stretching=0))
        layout.addRow(self._field_label, self.field)
        layout.addRow(tr("CRS"), self.crs_box)
        layout.addRow(self.status)
        layout.addRow(self.problem)
        self.origin.activated.connect(lambda: self._read())
        self.file.editingFinished.connect(self._read_if_renamed)
        self.crs_box.picked.connect(lambda: self.crs_picked.emit())

    @property
    def is_same_list(self) -> bool:
        return self.origin.currentData() == _SAME_LIST

    @property
    def path(self) -> Path | None:
        return path_in(self.file.text()) if self.origin.currentData() == _LIST else None

    def refill(self) -> None:
        """Offer the project's point layers as they are now."""
        chosen = self.origin.currentData()
        self.origin.clear()
        self.origin.addItem(tr("A list in a file"), _LIST)
        if not self._is_source:
            self.origin.addItem(tr("The other pair of the same list"), _SAME_LIST)
        for layer in spatial_layers():
            if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
                self.origin.addItem(tr("The layer {name}", name=layer.name()), layer.id())
        self.origin.setCurrentIndex(max(self.origin.findData(chosen), 0))
        if self.origin.currentData() != chosen:
            self._read()

    def take_second_pair(self, is_second: bool) -> None:
        """For the source: which of its list's two pairs it is."""
        self.is_second_pair = is_second
        self._read()

    def read_again_if_refused(self) -> None:
        """The user may have mended the file since."""
        if self.path is not None and not self.sample[0].size:
            self._read()

    def follow(self, both_pairs: CommonPoints | None) -> None:
        """For the target: take the second pair if the source's list has one, or else let go."""
        self.both_pairs = both_pairs
        if both_pairs is not None or self.is_same_list:
            self.origin.setCurrentIndex(self.origin.findData(_SAME_LIST if both_pairs else _LIST))
            self._read()

    def points(self) -> tuple[QgsVectorLayer, str]:
        """Its points as a layer in the chosen CRS, and the field of their names."""
        layer, crs = self._layer(), self.crs_box.crs
        if crs is None:
            raise TekDilimError(tr("{side}: choose the points and their CRS.", side=self.title()))
        if layer is None:
            with pointing_to_import_window():
                return _layer_of_list(self.path or Path(), crs), "name"
        if not self.field.currentField():
            raise TekDilimError(tr("{side}: choose the name field.", side=self.title()))
        copy = layer.clone()
        copy.setCrs(crs)
        return copy, self.field.currentField()

    def _layer(self) -> QgsVectorLayer | None:
        return QgsProject.instance().mapLayer(self.origin.currentData())

    def _browse(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, self.title(), str(self.folder))
        if path:
            self.file.setText(path)
            self._read()

    def _read_if_renamed(self) -> None:
        if self.file.text() != self._read_path:
            self._read()

    def _read(self) -> None:
        """Look at the points, and offer the CRSs that suit them."""
        layer, is_list = self._layer(), self.origin.currentData() == _LIST
        for widget in (self._file_label, self.file, self.browse_button):
            widget.setVisible(is_list)
        for widget in (self._field_label, self.field):
            widget.setVisible(layer is not None)
        self._read_path, self.sample = self.file.text(), (np.empty(0), np.empty(0))
        if self._is_source:
            self.both_pairs = None
        self.crs_box.offer(self.sample)
        self.status.show_text("")
        self.problem.show_text("")
        try:
            if layer is not None:
                self._read_layer(layer)
            elif self.path is not None:
                with pointing_to_import_window():
                    self._read_list(self.path)
            elif self.is_same_list and self.both_pairs is not None:
                self._show_pair(self.both_pairs.right.east, self.both_pairs.right.north)
        except TekDilimError as error:
            self.problem.show_text(str(error))
        self.changed.emit()

    def _read_layer(self, layer: QgsVectorLayer) -> None:
        self.sample = sample_of(layer)
        self.crs_box.offer(self.sample, chosen=layer.crs())
        self.field.setLayer(layer)
        self.field.setCurrentIndex(layer.fields().lookupField("name"))

    def _read_list(self, path: Path) -> None:
        source = open_list(path, Options())
        preview = preview_list(source, Options(), None)
        if self._is_source:
            pairs = _both_pairs(source, preview)
            if pairs is not None:
                self._take_both(pairs)
                return
            if not preview.points:
                preview = preview_list(source, Options(), Crs())  # as a local grid
        _require_points(preview)
        east, north, zones = np.array([(p.east, p.north, p.zone) for p in preview.points]).T
        self._show_pair(east, north, zones)
        self.problem.show_text("\n".join(preview.log.warnings[:2]))
        if len(preview.named.codes) == 1:
            self.crs_box.select(Crs(f"EPSG:{preview.named.codes[0]}"))

    def _take_both(self, pairs: CommonPoints) -> None:
        if self.is_second_pair:
            pairs = pairs._replace(left=pairs.right, right=pairs.left)
        self.both_pairs = pairs
        self._show_pair(pairs.left.east, pairs.left.north)

    def _show_pair(self, east: Array, north: Array, zones: Array | None = None) -> None:
        self.sample = east, north
        self.crs_box.offer(self.sample, np.zeros(east.size) if zones is None else zones)
        self.status.show_text(
            tr(
                "{count} points. The first is at east {east}, north {north}.",
                count=east.size,
                east=localized(east[0], ".12g"),
                north=localized(north[0], ".12g"),
            )
        )


def _both_pairs(source: TableSource, as_one_pair: ListPreview) -> CommonPoints | None:
    """None for a list that has one pair only."""
    try:
        pairs = read_common_points(source)
    except RowError as error:
        has_one_pair = as_one_pair.points or preview_list(source, Options(), Crs()).points
        if error.are_both_national or not has_one_pair:
            raise
        return None
    except TekDilimError:
        return None
    return pairs if not as_one_pair.points or _are_alike(pairs) else None


def _are_alike(pairs: CommonPoints) -> bool:
    """Whether both pairs draw one figure, as a height and a code beside one pair do not."""
    left, right = (np.hypot(np.diff(p.east), np.diff(p.north)) for p in (pairs.left, pairs.right))
    scales = right[left > 0] / left[left > 0]
    scale = np.median(scales) if scales.size else 0
    return bool(scale > 0 and np.median(np.abs(scales / scale - 1)) < _SAME_FIGURE)


def _require_points(preview: ListPreview) -> None:
    problem = preview.problem
    if not problem and preview.bad:
        line, reason = min(preview.bad.items())
        problem = tr("Line {line}: {reason}", line=line, reason=reason)
    if problem:
        remedy = tr(
            "To say how the list is read, use “Import a point list”, keep the points in their own "
            "CRS, and choose that layer here."
        )
        raise TekDilimError(f"{problem} {remedy}")


def _layer_of_list(path: Path, crs: Crs) -> QgsVectorLayer:
    """A list's points in their own CRS, read by the import's rules."""
    preview = preview_list(open_list(path, Options()), Options(), crs)
    _require_points(preview)
    places = [(point.east, point.north) for point in preview.points]
    if crs.isValid():  # rows may name their zones
        log = RunLog()
        transformers = TransformerFactory(
            QgsCoordinateTransformContext(), allow_unshifted=False, log=log
        )
        own = ListTransformer(crs, crs, transformers, log=log, trusted=False, reads_prefixes=True)
        places = own.place(preview.points)[0].T.tolist()
    layer = QgsVectorLayer("Point?crs=EPSG:4326&field=name:string(0)", path.name, "memory")
    layer.setCrs(crs)
    features = [QgsFeature(layer.fields()) for _ in places]
    for feature, point, place in zip(features, preview.points, places):
        feature.setAttributes([point.name])
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*place)))
    provider = layer.dataProvider()
    provider.addFeatures(features)
    return layer
