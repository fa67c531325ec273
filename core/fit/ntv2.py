"""A fit as an NTv2 grid of shifts in longitude and latitude, which PROJ and others can apply.

The format is that of Junkins and Farley, *NTv2 Developer's Guide*, Geodetic Survey Division,
Geomatics Canada, 1995.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from os import PathLike

import numpy as np

from ..arrays import Array, Pair
from ..datum import Datum
from ..i18n import localized, tr
from ..setting_names import setting_name
from ..systems import System
from .checks import FitError
from .transformation import Fit

TOLERANCE = 0.001  # metres from the fit, anywhere inside the hull
MOST_NODES = 16_000_000  # 256 MB

_ACCEPTED = 0.8 * TOLERANCE  # on the points that are tried, with room for those between them
_SPACINGS = [
    digits / 10**decimals for decimals in range(4) for digits in (60, 40, 30, 20, 15, 10, 7.5)
]  # arc-seconds, the widest first
_MARGIN = 0.1  # of the hull's size
_NODES_AT_A_TIME = 1 << 16
_SECONDS = 3600  # in a degree

ShowProgress = Callable[[float], None]


@dataclass(frozen=True)
class Lattice:
    """Where a grid's nodes are, in arc-seconds. Columns count eastwards, and rows northwards."""

    west: float
    south: float
    spacing: float
    columns: int
    rows: int

    def place(self, column: Array, row: Array) -> Pair:
        return self.west + column * self.spacing, self.south + row * self.spacing

    def position(self, lon: Array, lat: Array) -> Pair:
        return (lon - self.west) / self.spacing, (lat - self.south) / self.spacing

    def strips(self) -> Iterator[Pair]:
        """The columns and rows of all nodes, some whole rows at a time."""
        height = max(_NODES_AT_A_TIME // self.columns, 1)
        for first in range(0, self.rows, height):
            row, column = np.mgrid[first : min(first + height, self.rows), : self.columns]
            yield column.ravel(), row.ravel()


@dataclass(frozen=True)
class ShiftGrid:
    """A grid that has been checked against its fit."""

    source: Datum
    target: Datum
    lattice: Lattice
    shifts: Array  # arc-seconds east and north, by row and column, rounded as the file has them
    accuracy: float  # the fit's own, in metres
    largest_error: float  # against the fit, in metres


def require_geodetic_source(source: System | None) -> System:
    """The source grid of a fit, unless it is local."""
    if source is None:
        raise FitError(
            tr(
                "An NTv2 grid shifts longitudes and latitudes, and a local grid has none. Leave "
                "{setting} empty: the fit's own file moves data in a local grid.",
                setting=setting_name("GRID"),
            )
        )
    return source


def shift_grid(fit: Fit, show_progress: ShowProgress = lambda _share: None) -> ShiftGrid:
    """The widest grid that stays within ``TOLERANCE`` of a fit inside its hull.

    ``show_progress`` gets a share from 0 to 1, and may raise to cancel.
    """
    shifts = _FitShifts(fit)
    probes = shifts.probes()
    for spacing in _SPACINGS:
        lattice = shifts.lattice(spacing)
        if lattice.columns * lattice.rows > MOST_NODES:
            break
        show_progress(0)
        error = _error_near(probes, shifts, lattice)
        if error > _ACCEPTED:
            continue  # which is found without computing the whole grid
        nodes = _nodes(shifts, lattice, show_progress)
        error = max(error, _error_between(nodes, shifts, lattice, show_progress))
        if error <= _ACCEPTED:
            return ShiftGrid(
                shifts.source.datum, fit.target.datum, lattice, nodes, fit.accuracy, error
            )
    raise FitError(
        tr(
            "An NTv2 grid would need over {most} nodes to follow this fit to 1 mm. Exclude common "
            "points that lie close together with different residuals, fit a smaller area, choose "
            "the similarity or affine model, or leave {setting} empty.",
            setting=setting_name("GRID"),
            most=localized(MOST_NODES, ".0f"),
        )
    )


def write_ntv2(grid: ShiftGrid, path: str | PathLike[str]) -> None:
    """Save a grid as a .gsb file, in which longitudes are positive to the west."""
    lattice, source, target = grid.lattice, grid.source, grid.target
    east, north = lattice.place(*np.array([lattice.columns, lattice.rows]) - 1)
    header: dict[str, int | float | str] = {
        "NUM_OREC": 11,
        "NUM_SREC": 11,
        "NUM_FILE": 1,
        "GS_TYPE": "SECONDS",
        "VERSION": "NTv2.0",
        "SYSTEM_F": source.name,
        "SYSTEM_T": target.name,
        "MAJOR_F": float(source.ellipsoid.a),
        "MINOR_F": float(source.ellipsoid.b),
        "MAJOR_T": float(target.ellipsoid.a),
        "MINOR_T": float(target.ellipsoid.b),
        "SUB_NAME": "TEKDILIM",
        "PARENT": "NONE",
        "CREATED": "",
        "UPDATED": "",
        "S_LAT": float(lattice.south),
        "N_LAT": float(north),
        "E_LONG": float(-east),
        "W_LONG": float(-lattice.west),
        "LAT_INC": float(lattice.spacing),
        "LONG_INC": float(lattice.spacing),
        "GS_COUNT": lattice.columns * lattice.rows,
    }
    records = np.full((lattice.columns, 4), grid.accuracy, "<f4")  # the last two: accuracies
    with open(path, "wb") as file:
        file.writelines(_record(key, value) for key, value in header.items())
        for by_east, by_north in zip(*grid.shifts):  # from the south, and each row from the east
            records[:, 0], records[:, 1] = by_north[::-1], -by_east[::-1]
            file.write(records.tobytes())
        file.write(_record("END", 0))


def _record(key: str, value: int | float | str) -> bytes:
    if isinstance(value, str):
        packed = value.encode("ascii", "replace")[:8].ljust(8)
    else:
        packed = struct.pack("<i4x" if isinstance(value, int) else "<d", value)
    return key.encode().ljust(8) + packed


class _FitShifts:
    """A fit as a function of longitude and latitude on its source datum, all in arc-seconds."""

    def __init__(self, fit: Fit) -> None:
        self._fit, self.source = fit, require_geodetic_source(fit.source)

    def at(self, lon: Array, lat: Array) -> Array:
        moved = self._fit.target.inverse(*self._fit.forward(*self._on_grid(lon, lat)))
        return np.array(moved) * _SECONDS - (lon, lat)

    def error(self, found: Array, lon: Array, lat: Array) -> float:
        """The largest error of these shifts, in metres."""
        east, north = np.radians((found - self.at(lon, lat)) / _SECONDS)
        angles = np.hypot(east * np.cos(np.radians(lat / _SECONDS)), north)
        largest = float(angles.max(initial=0)) * self.source.datum.ellipsoid.a
        return math.inf if math.isnan(largest) else largest

    def is_in_hull(self, lon: Array, lat: Array) -> Array:
        return self._fit.hull.distance(*self._on_grid(lon, lat)) == 0

    def lattice(self, spacing: float) -> Lattice:
        """It covers the hull on both datums, since PROJ's way back starts on the target's."""
        outline = self._outline()
        places = np.hstack([outline, outline + self.at(*outline)])
        margin = _MARGIN * np.ptp(places, axis=1).max() + spacing
        first = np.floor((places.min(axis=1) - margin) / spacing)
        last = np.ceil((places.max(axis=1) + margin) / spacing)
        (west, south), (columns, rows) = first * spacing, last - first + 1
        return Lattice(float(west), float(south), spacing, int(columns), int(rows))

    def probes(self) -> Array:
        """Where a grid errs most: on the outline, and on and around the common points.

        Hausbrandt's correction bends there, over about the distance to the nearest other point.
        """
        points = self._fit.source_points
        nearest = np.array([np.partition(np.abs(points - point), 1)[1] for point in points])
        ring = np.outer([0.1, 0.25, 0.5], np.exp(2j * np.pi * np.arange(6) / 6))
        around = points[:, None] + nearest[:, None] * np.append(ring, 0)
        return np.hstack([self._outline(), self._geographic(around.ravel())])

    def _outline(self) -> Array:
        corners = self._fit.hull.corners
        return self._geographic(np.linspace(corners, np.roll(corners, 1), 16).ravel())

    def _geographic(self, points: Array) -> Array:
        return np.array(self.source.inverse(points.real, points.imag)) * _SECONDS

    def _on_grid(self, lon: Array, lat: Array) -> Pair:
        return self.source.forward(lon / _SECONDS, lat / _SECONDS)


def _bilinear(node_at: Callable[[Array, Array], Array], column: Array, row: Array) -> Array:
    """The shifts between nodes, as PROJ interpolates them."""
    left, lower = np.floor(column).astype(int), np.floor(row).astype(int)
    across, up = column - left, row - lower
    below = (1 - across) * node_at(left, lower) + across * node_at(left + 1, lower)
    above = (1 - across) * node_at(left, lower + 1) + across * node_at(left + 1, lower + 1)
    return (1 - up) * below + up * above


def _error_near(probes: Array, shifts: _FitShifts, lattice: Lattice) -> float:
    """The largest error on the probes, and in the middle of their cells."""

    def node_at(column: Array, row: Array) -> Array:
        return shifts.at(*lattice.place(column, row)).astype(np.float32)

    positions = np.array(lattice.position(*probes))
    positions = np.hstack([positions, np.floor(positions) + 0.5])
    return shifts.error(_bilinear(node_at, *positions), *lattice.place(*positions))


def _nodes(shifts: _FitShifts, lattice: Lattice, show_progress: ShowProgress) -> Array:
    nodes = np.empty((2, lattice.rows, lattice.columns), np.float32)
    for column, row in lattice.strips():
        show_progress(row[0] / lattice.rows / 3)
        nodes[:, row, column] = shifts.at(*lattice.place(column, row))
    return nodes


def _error_between(
    nodes: Array, shifts: _FitShifts, lattice: Lattice, show_progress: ShowProgress
) -> float:
    """The largest error in the middle of every cell and side inside the hull."""
    if not np.isfinite(nodes).all():
        return math.inf
    largest = 0.0
    for column, row in lattice.strips():
        show_progress((1 + 2 * row[0] / lattice.rows) / 3)
        for across, up in ((0.5, 0.5), (0.5, 0), (0, 0.5)):
            positions = np.array([column + across, row + up])
            positions = positions[:, shifts.is_in_hull(*lattice.place(*positions))]
            found = _bilinear(lambda column, row: nodes[:, row, column], *positions)
            largest = max(largest, shifts.error(found, *lattice.place(*positions)))
    return largest
