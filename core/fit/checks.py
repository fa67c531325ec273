"""Common points from which no fit can be trusted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..errors import TekDilimError
from ..i18n import tr
from ..listing import listed
from .plane import PlaneTransformation, fewest_points

MOST_POINTS = 2000
_FARTHEST = 1e8  # metres
_THINNEST = 1e-3  # the points' spread across their line, over that along it
_NARROWEST = 0.05  # metres across it
_STEEPEST = 0.1  # the change of the residuals between two points, over their distance


class FitError(TekDilimError):
    """A fit that cannot be made, read or used."""


def check_names(names: Sequence[str]) -> None:
    """Refuse too many points, and repeated names."""
    if len(names) > MOST_POINTS:
        raise FitError(
            tr("A fit takes at most {most} common points. Split the area.", most=MOST_POINTS)
        )
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise FitError(
            tr(
                "These names are repeated: {names}. Give each common point a name of its own.",
                names=listed(repeated),
            )
        )


def check_coordinates(names: Sequence[str], source: Array, target: Array) -> None:
    """Refuse points whose coordinates are missing or absurd."""
    is_usable = (np.abs(source) < _FARTHEST) & (np.abs(target) < _FARTHEST)
    if not is_usable.all():
        raise FitError(
            tr(
                "These points have no usable coordinates: {names}. Correct or remove them.",
                names=listed(name for name, usable in zip(names, is_usable) if not usable),
            )
        )


def check_count(count: int, is_affine: bool) -> None:
    """Refuse too few points for the model."""
    if count < fewest_points(is_affine):
        raise FitError(
            tr(
                "Too few common points: {count}. This model needs at least {fewest}, so that they "
                "check each other. Add points, and see that their names agree on both sides.",
                count=count,
                fewest=fewest_points(is_affine),
            )
        )


def check_shape(source: Array, target: Array) -> None:
    """Refuse points that lie in a line, or that are mirrored."""
    if _is_a_line(source) or _is_a_line(target):
        raise FitError(
            tr(
                "The common points lie in a line, so nothing checks the fit to either side of it. "
                "Add points that surround the work."
            )
        )
    check_mirror(source, target)


def check_mirror(source: Array, target: Array) -> None:
    """Refuse points whose mirror image fits far better, as swapped axes make it."""
    if _is_a_line(source) or _is_a_line(target):  # a line is its own mirror image
        return
    mirrored = PlaneTransformation(source.conj(), target, is_affine=False)
    if mirrored.vtpv < PlaneTransformation(source, target, is_affine=False).vtpv / 4:
        raise FitError(
            tr(
                "One set of points is a mirror image of the other, so east and north are swapped "
                "in one of them. Swap them there: in Türkiye, Y is east and X is north."
            )
        )


def check_smoothness(names: Sequence[str], source: Array, residuals: Array) -> None:
    """Refuse close points with unlike residuals: interpolating would fold the map between them."""
    for index in range(1, source.size):
        change = np.abs(residuals[:index] - residuals[index])
        is_steep = change > _STEEPEST * np.abs(source[:index] - source[index]) + 1e-6
        if is_steep.any():
            raise FitError(
                tr(
                    "{first} and {second} are too close together for their different residuals, so "
                    "both cannot land exactly. Exclude one, or choose the similarity.",
                    first=names[int(is_steep.argmax())],
                    second=names[index],
                )
            )


def _is_a_line(points: Array) -> bool:
    offsets = points - points.mean()
    spread = np.linalg.svd(np.stack([offsets.real, offsets.imag]), compute_uv=False)
    along, across = spread / np.sqrt(points.size)
    return bool(across < max(_THINNEST * along, _NARROWEST))
