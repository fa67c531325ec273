"""What is settled, and told in the log, before any cell is written."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core.i18n import localized, tr
from ....gis.crs.coordinate_check import CoordinateCheck
from ....gis.crs.parsing import parse_crs
from ....gis.crs.systems import Crs
from ....gis.crs.transformer_factory import TransformerFactory
from ....gis.rasters.layout import Layout, beyond_reach
from ....gis.rasters.reproject import RESAMPLINGS
from ....gis.rasters.source import SourceRaster
from ....gis.run_log import RunLog
from ...base.inputs import crs_or_local

_SAMPLE_POINTS = 33  # a side


def lay_out(
    source: SourceRaster, target: Crs, transformers: TransformerFactory, trusts_crs: bool
) -> Layout:
    """The result's cells, once the source's coordinates have passed the checks for vectors."""
    name, log = source.layer.name, transformers.log
    crs = _source_crs(source, transformers)
    sample = source.place(*source.window.lattice(_SAMPLE_POINTS))
    remedy = tr("Correct its world file, or georeference it again.")
    CoordinateCheck(crs, log, name, trusts_crs, swap_remedy=remedy).check(*sample)

    # The transformer will also be tried beside the raster. What it says there concerns no one.
    said = RunLog()
    transformer = replace(transformers, log=said).create(crs, target)
    moved = transformer(*sample)
    for text in said.information:
        log.inform(text)
    for text in said.warnings:
        log.warn(text)
    if not np.isfinite(moved).all():
        raise beyond_reach(source)

    layout = Layout(source, transformer)
    log.inform(
        tr(
            "The result has {columns} × {rows} cells of {width} × {height}, in the CRS's unit.",
            columns=layout.window.columns,
            rows=layout.window.rows,
            width=localized(layout.cell_width, ".6g"),
            height=localized(layout.cell_height, ".6g"),
        )
    )
    return layout


def resampling_for(source: SourceRaster, chosen: int, log: RunLog) -> str:
    """GDAL's name for the chosen entry of RESAMPLING, unless the raster holds classes."""
    if not (chosen and source.holds_classes):
        return RESAMPLINGS[chosen]
    log.inform(
        tr(
            "{layer} holds a palette or classes, which cannot be interpolated. It is resampled by "
            "nearest neighbour.",
            layer=source.layer.name,
        )
    )
    return RESAMPLINGS[0]


def _source_crs(source: SourceRaster, transformers: TransformerFactory) -> Crs:
    """The layer's CRS, whatever its file says. It is invalid for a fit's local grid."""
    name, log = source.layer.name, transformers.log
    crs = parse_crs(source.layer.crs, Crs, name, log)
    return crs_or_local(name, crs, transformers.takes_as_local(crs), log)
