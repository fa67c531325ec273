"""Streaming a layer into another CRS."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeature, QgsWkbTypes

from ...core.i18n import tr
from ...core.setting_names import setting_name
from ...gis.arrow.c_interface import IS_AVAILABLE
from ...gis.arrow.switch import is_switched_on
from ...gis.arrow.unsupported import BulkUnsupported, require
from ...gis.crs.systems import Crs, name_of, same_grid
from ...gis.crs.transformer_factory import TransformerFactory
from ...gis.geometry.reshape import DRAWING_STEP, reshaper
from ...gis.reading.batch_reader import BatchReader
from ...gis.reading.layers import Rows
from ...gis.writing.errors import without_drafts
from ...gis.writing.outputs import Outputs
from ..base.failures import FailedFeatures
from ..base.values import ParameterValues


@dataclass(frozen=True)
class Reprojector:
    """Moves layers into one CRS."""

    transformers: TransformerFactory
    target: Crs
    segmentize: bool
    longest_side: float | None
    keeps_failed: bool  # whether the user asked for the second output

    @classmethod
    def of(
        cls,
        values: ParameterValues,
        transformers: TransformerFactory,
        target: Crs,
        outputs: Outputs,
    ) -> Reprojector:
        return cls(
            transformers,
            target,
            segmentize=values.boolean("SEGMENTIZE"),
            longest_side=values.positive("DENSIFY"),
            keeps_failed=bool(outputs.destination("FAILED")),
        )

    @property
    def straightens(self) -> bool:
        """Whether curves become straight sides, as they also must before sides are divided."""
        return self.segmentize or self.longest_side is not None

    def moved_type(self, wkb_type: QgsWkbTypes.Type) -> QgsWkbTypes.Type:
        return QgsWkbTypes.linearType(wkb_type) if self.straightens else wkb_type

    def warn_if_idle(self, reader: BatchReader) -> None:
        """A dialog starts on the project's CRS, which QGIS often took from this very layer."""
        source = reader.source
        has_work = self.straightens or self.transformers.fit is not None
        if not has_work and source.crs.isValid() and same_grid(source.crs, self.target):
            reader.log.warn(
                tr(
                    "{layer} is already in {crs}, so nothing moved: the result is a copy. To "
                    "reproject it, choose another system or target CRS.",
                    layer=source.name,
                    crs=name_of(self.target),
                )
            )

    def run(self, readers: Sequence[BatchReader], outputs: Outputs, copy: Callable[[], int]) -> int:
        """The result of ``copy``, which moves the layers into OUTPUT: in bulk, if that is sure.

        Most obstacles show before any row is read. At a later one, the drafts are thrown away.
        """
        try:
            self._require_bulk(readers, outputs)
        except BulkUnsupported as obstacle:
            reason = str(obstacle)
        else:
            try:
                result = copy()
                outputs.finish_bulk()
                outputs.log.note_detail(tr("The features were moved in bulk."))
                return result
            except BulkUnsupported as obstacle:
                obstacle.__traceback__ = None  # its frames hold rows and files
                reason = str(obstacle)
            outputs.rewind()
            outputs.log.rewind()
        for reader in readers:
            reader.rewind()
        outputs.log.note_detail(
            tr(
                "The features are moved one by one, not in bulk: {reason}.",
                reason=without_drafts(reason),
            )
        )
        return copy()

    def _require_bulk(self, readers: Sequence[BatchReader], outputs: Outputs) -> None:
        """Set the readers to give columns, or raise ``BulkUnsupported`` with the reason why not."""
        require(is_switched_on(), tr("it is turned off in Processing's options"))
        require(IS_AVAILABLE, tr("that needs GDAL 3.9 or later"))
        require(self.target.isValid(), tr("the target is a local grid"))
        require(not self.straightens, tr("curves are straightened or sides are divided"))
        outputs.require_bulk("OUTPUT")
        for reader in readers:
            reader.choose_bulk()

    def move(self, reader: BatchReader) -> Iterator[tuple[Rows, list[QgsFeature]]]:
        """For each batch, the features now in the target CRS, and the failed ones unchanged."""
        source = reader.source
        if source.wkb_type == QgsWkbTypes.Type.NoGeometry:
            reader.log.warn(
                tr(
                    "{layer} is a table with no geometry, so nothing in it was moved. If its "
                    "columns hold coordinates, read it with “Create layer from point list”.",
                    layer=source.name,
                )
            )
            yield from ((batch.features, []) for batch in reader.batches())
            return
        transformer, failures = (
            self.transformers.create(source.crs, self.target),
            FailedFeatures(reader.log, source.name),
        )
        reshape = reshaper(source.crs, DRAWING_STEP, self.longest_side)
        for batch in reader.batches(reshape if self.straightens else None):
            east, north = transformer(batch.vertices.x, batch.vertices.y)
            failed = batch.owners_of(~np.isfinite(east + north))
            moved, left_out = batch.moved(east, north, failed)
            yield moved, failures.add(left_out)
        if self.keeps_failed:
            failures.report_untransformed(tr("They are unchanged in the second output."))
        else:
            failures.report_untransformed(
                tr(
                    "They are left out. To keep them, ask for the output {setting}.",
                    setting=setting_name("FAILED"),
                )
            )
