"""From common points to a fit, with an account of every point."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import one_of, within
from ..i18n import tr
from ..listing import listed
from ..systems import System
from . import checks
from .blunders import FINEST, find_blunders
from .grids import on_datum, planes_for_local, reprojected, without_shift
from .plane import PlaneTransformation
from .result import FitResult
from .transformation import MODELS, Fit

ALPHA = 0.01
_DECISIVE = 4  # twice the logarithm of the odds by which another projection must fit better


def fit_datum(
    names: Sequence[str],
    source_points: Any,
    target_points: Any,
    source: System | None,
    target: System,
    model: str = "similarity",
    keep: Collection[str] = (),
    exclude: Collection[str] = (),
    alpha: float = ALPHA,
) -> FitResult:
    """Fit a datum on common points, which are rows of east and north in metres.

    ``source`` is None for a local grid. ``model`` is "similarity", "affine" or "hausbrandt".
    Blunders are dropped, but never those in ``keep``. ``alpha`` is the chance of dropping a point
    from a set that has no blunder; 0 turns the test off.
    """
    names, is_affine = list(map(str, names)), one_of("model", model, MODELS) == "affine"
    within("alpha", alpha, 0, 0.5)
    checks.check_names(names)
    kept, excluded = _kept_and_excluded(names, keep, exclude)
    checks.check_count(len(names) - int(excluded.sum()), is_affine)
    start, given = _as_complex(source_points, len(names)), _as_complex(target_points, len(names))

    grid = on_datum(target, without_shift(target.datum))
    source_grid = None
    if source is not None:
        source_grid = on_datum(grid, without_shift(source.datum))
        start = reprojected(start, source, source_grid)
    offered = np.flatnonzero(~excluded)
    on_earth = np.where(np.isfinite(grid.inverse(given.real, given.imag)[0]), given, np.nan)
    checks.check_coordinates([names[index] for index in offered], start[offered], on_earth[offered])
    checks.check_mirror(start[offered], given[offered])

    def find_sound(plane: System) -> tuple[Array, list[int]]:
        """The indices of the sound points and of the blunders, for a fit in this projection."""
        end = reprojected(given[offered], target, plane)
        checks.check_coordinates([names[index] for index in offered], start[offered], end)
        dropped = find_blunders(start[offered], end, is_affine, kept[offered], alpha)
        return np.delete(offered, dropped), offered[dropped].tolist()

    if source is None:
        planes = planes_for_local(grid, given[offered])
        used, _ = find_sound(planes[0])
        ends = [reprojected(given[used], target, plane) for plane in planes]
        grid = planes[
            _best_projection([PlaneTransformation(start[used], end, is_affine) for end in ends])
        ]
    used, dropped = find_sound(grid)
    end = reprojected(given, target, grid)
    blunders = [names[index] for index in dropped]
    try:
        fit = Fit(
            model,
            source=source_grid,
            target=grid,
            names=[names[index] for index in used],
            source_points=start[used],
            target_points=end[used],
        )
    except checks.FitError as error:
        if not blunders:
            raise
        before = tr("Dropped as blunders: {names}.", names=listed(blunders))
        raise checks.FitError(f"{before} {error}") from None
    return FitResult(
        fit,
        target=target,
        names=names,
        start=start,
        given=given,
        blunders=blunders,
        kept=list(keep),
        alpha=alpha,
    )


def _as_complex(points: Any, count: int) -> Array:
    rows = np.asarray(points, dtype=float)
    if rows.shape != (count, 2):
        raise checks.FitError(tr("Each name needs one east and one north on either side."))
    return np.ascontiguousarray(rows).view(complex)[:, 0].copy()


def _kept_and_excluded(
    names: list[str], keep: Collection[str], exclude: Collection[str]
) -> tuple[Array, Array]:
    """Masks of the points that the user keeps and excludes, whose names must be sound."""
    if unknown := [name for name in (*keep, *exclude) if name not in names]:
        raise checks.FitError(
            tr(
                "These are not among the common points, so they cannot be kept or excluded: "
                "{names}. Check their spelling.",
                names=listed(unknown),
            )
        )
    if both := [name for name in keep if name in exclude]:
        raise checks.FitError(
            tr("These are both kept and excluded: {names}. Choose one.", names=listed(both))
        )
    return (
        np.array([name in keep for name in names], dtype=bool),
        np.array([name in exclude for name in names], dtype=bool),
    )


def _best_projection(solutions: list[PlaneTransformation]) -> int:
    """The index of the best solution: the first, unless the points speak clearly for another."""
    scores = [
        one.degrees_of_freedom * math.log(max(one.sigma0, FINEST / 10) ** 2) for one in solutions
    ]
    best = int(np.argmin(scores))
    return best if scores[0] - scores[best] > _DECISIVE else 0
