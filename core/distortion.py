"""How much a grid distorts, at points and over a region."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import Array, Numbers, Pair
from .ellipsoid import Ellipsoid
from .i18n import localized, tr
from .region import Region
from .systems import System

PPM = 1e6
SIDE = 10_000.0  # metres: the side that T − t is quoted for

_STEP = 0.002  # degrees, for derivatives


class Tissot(NamedTuple):
    """The greatest and least scale at points, and the convergence in degrees."""

    greatest: Array
    least: Array
    convergence: Array

    def error(self, ground: Numbers = 1.0) -> Array:
        """Scale error in ppm, in the worst direction. ``ground`` is from ``ground_scale``."""
        over, under = self.greatest / ground - 1, self.least / ground - 1
        return np.where(over >= -under, over, under) * PPM


TissotFunction = Callable[[Array, Array], Tissot]  # from longitude and latitude


@dataclass(frozen=True)
class Assessment:
    """A grid over a region. All NaN if any of the region lies outside its domain."""

    lowest: float  # ppm
    highest: float
    mean: float  # of the error's size
    convergence: float  # the largest, in degrees
    arc_to_chord: float  # the largest on a side of 10 km, in arc seconds
    angle_error: float  # the largest, in arc seconds; 0 if conformal

    @property
    def worst(self) -> float:
        """The largest scale error in ppm, which is also millimetres a kilometre."""
        return max(-self.lowest, self.highest)


def ground_scale(ellipsoid: Ellipsoid, lat: Array, height: Numbers) -> Array:
    """A length on the ground over that on the ellipsoid, on the mean radius."""
    return 1 + np.divide(height, ellipsoid.gauss_radius(lat))


def analytic_tissot(system: System) -> TissotFunction:
    """A system's distortion, from its own formulas."""

    def tissot_at(lon: Array, lat: Array) -> Tissot:
        scale, convergence = system.factors(lon, lat)
        return Tissot(scale, scale, convergence)

    return tissot_at


def numerical_tissot(
    ellipsoid: Ellipsoid, project: Callable[[Array, Array], Pair]
) -> TissotFunction:
    """The distortion of any map from degrees to metres, by central differences."""

    def tissot_at(lon: Array, lat: Array) -> Tissot:
        (xe, ye), (xn, yn) = _gradient(ellipsoid, lambda *at: np.array(project(*at)), lon, lat)
        # The singular values of the Jacobian, whichever way the grid's axes turn.
        even, odd = np.hypot(xe + yn, ye - xn) / 2, np.hypot(xe - yn, ye + xn) / 2
        return Tissot(even + odd, np.abs(even - odd), -np.degrees(np.arctan2(xn, yn)))

    return tissot_at


def assess(tissot_at: TissotFunction, ellipsoid: Ellipsoid, region: Region) -> Assessment:
    """The extremes and the mean over a region."""
    tissot = tissot_at(region.lon, region.lat)
    if np.isnan(tissot.greatest).any():
        return Assessment(*[np.nan] * 6)
    # A geodesic bends by the slope of ln m across it, so T − t is at most half a side of that.
    some = slice(None, None, max(region.lon.size // 20_000, 1))
    east, north = _gradient(
        ellipsoid, lambda *at: np.log(tissot_at(*at).greatest), region.lon[some], region.lat[some]
    )
    skew = (tissot.greatest - tissot.least) / (tissot.greatest + tissot.least)
    return Assessment(
        lowest=float(tissot.least.min() - 1) * PPM,
        highest=float(tissot.greatest.max() - 1) * PPM,
        mean=float(np.average(np.abs(tissot.error()), weights=region.weight)),
        convergence=float(np.abs(tissot.convergence).max()),
        arc_to_chord=float(np.degrees(np.fmax.reduce(np.hypot(east, north)) * SIDE / 2)) * 3600,
        angle_error=float(np.degrees(2 * np.arcsin(skew.max()))) * 3600,
    )


def seam_warning(system: System, region: Region) -> str:
    """What to say if the region reaches a meridian that PROJ gets wrong; otherwise nothing."""
    seam = system.mapping.proj_seam
    if seam is None or not region.lon.min() <= seam <= region.lon.max():
        return ""
    return tr(
        "QGIS's own transform into this system misplaces points within 0.6 m of the "
        "meridian {lon}°. Reproject with Tek Dilim, or design a Lambert conformal conic.",
        lon=localized(seam, ".6f"),
    )


def _gradient(
    ellipsoid: Ellipsoid, field: Callable[[Array, Array], Array], lon: Array, lat: Array
) -> Pair:
    """A field's change per metre eastward and northward."""
    across = 2 * np.radians(_STEP) * ellipsoid.normal_radius(lat) * np.cos(np.radians(lat))
    along = 2 * np.radians(_STEP) * ellipsoid.meridian_radius(lat)
    return (
        (field(lon + _STEP, lat) - field(lon - _STEP, lat)) / across,
        (field(lon, lat + _STEP) - field(lon, lat - _STEP)) / along,
    )
