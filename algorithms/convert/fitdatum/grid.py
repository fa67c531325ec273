"""The output GRID, and how the log tells to use it."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ....core.datum import TUREF, WGS84
from ....core.fit.grids import same_datum, without_shift
from ....core.fit.ntv2 import ShiftGrid, shift_grid, write_ntv2
from ....core.fit.transformation import Fit
from ....core.i18n import localized, tr
from ....core.systems import System
from ....gis.crs.systems import crs_of, name_of
from ....gis.progress import Progress
from ....gis.run_log import RunLog


def write_grid(fit: Fit, source: System, path: Path, progress: Progress, log: RunLog) -> None:
    """``source`` is the system that the source points came in, as the user's data will."""

    def show_progress(share: float) -> None:
        progress.stop_if_cancelled()
        progress.show(share)

    grid = shift_grid(fit, show_progress)
    write_ntv2(grid, path)
    log.inform(
        tr(
            "The NTv2 grid leads from {source} to {target}. It has {columns} × {rows} nodes, "
            "{spacing}″ apart, and differs from the fit by at most {error} mm on the points that "
            "were tried inside the hull. It ends a little beyond the hull.",
            source=grid.source.name,
            target=grid.target.name,
            columns=grid.lattice.columns,
            rows=grid.lattice.rows,
            spacing=localized(grid.lattice.spacing, "g"),
            error=localized(1000 * grid.largest_error, ".2f"),
        )
    )
    _tell_use(grid, source, path.name, log)


def _tell_use(grid: ShiftGrid, source: System, name: str, log: RunLog) -> None:
    file = f'"{name}"' if " " in name else name
    log.inform(
        tr(
            "To use the grid, copy it into PROJ's data folder; for QGIS, that is “proj” in the "
            "profile's folder. In a PROJ pipeline, and in PostGIS's ST_TransformPipeline, this "
            "step then shifts longitude and latitude: {step}",
            step=f"+proj=hgridshift +grids={file}",
        )
    )
    # +nadgrids leads to WGS 84, which PROJ takes for TUREF.
    leads_to_wgs84 = any(same_datum(grid.target, datum) for datum in (TUREF, WGS84))
    if leads_to_wgs84 and not same_datum(grid.source, WGS84):
        definition = replace(source, datum=without_shift(source.datum)).to_proj()
        log.inform(
            tr(
                "In QGIS, or in PostGIS's ST_Transform, give data in {system} this custom CRS: "
                "{crs}",
                system=name_of(crs_of(source)),
                crs=definition.replace(" +units=", f" +nadgrids={file} +units="),
            )
        )
