"""The double projection's series: ellipsoid to sphere, then sphere to plane.

ÖK is Özbenli and Kaya (1983), and YK is Yıldırım and Kaya. Angles are in degrees.
"""

from __future__ import annotations

import math
from typing import cast

import numpy as np

from ..arrays import DEGREE, RADIAN, Array, Numbers, Pair
from ..chords import Chords, Reduction
from ..projections.double import DoubleProjection
from ..projections.gauss_sphere import GaussSphere
from .simpson import line_scale


def azimuth_corrections(
    sphere: GaussSphere, phi1: Array, phi2: Array, azimuth: Array, length: Array, long: bool = True
) -> Pair:
    """ψ = A′ − A at both ends, from the sphere's latitudes, first azimuth and length.

    ``long`` gives YK 12, with its K4 term; otherwise ÖK 5.
    """
    eta2, ep2 = _eta2(sphere), sphere.ellipsoid.ep2
    tan_k4 = (1 - 6 * ep2 + 7 * eta2) / (3 * (1 + eta2)) if long else 0  # tan φ0 · K4

    def term(phi: Array) -> Array:
        step = (phi - sphere.phi_0) * DEGREE
        return step**2 * (math.tan(sphere.phi_0 * DEGREE) + tan_k4 * step) / np.cos(phi * DEGREE)

    clairaut = np.sin(azimuth * DEGREE) * np.cos(phi1 * DEGREE)
    factor = RADIAN * eta2 / 3 * length / sphere.radius * clairaut
    middle = 2 * term((phi1 + phi2) / 2)
    return -factor * (term(phi1) + middle), factor * (term(phi2) + middle)


def sphere_scale(sphere: GaussSphere, phi: Numbers) -> Array:
    """The sphere's point scale at its latitude φ (YK 13)."""
    eta2, ep2, t = _eta2(sphere), sphere.ellipsoid.ep2, math.tan(sphere.lat_0 * DEGREE)
    v = math.sqrt(1 + eta2)
    third = -2 * t * eta2 / (3 * v)
    fourth = eta2 * (6 * ep2 - 1 - 7 * eta2) / (6 * v**2)
    fifth = -3 * ep2 * (1 + 4 * eta2 + 16 * eta2**2) + eta2 * (5 + 36 * eta2 + 70 * eta2**2)
    sixth = (
        15 * ep2 * (1 + t * t) * (-1 + 2 * eta2 + 16 * eta2**2 + 32 * eta2**3)  # e′⁴/η0²
        + 2 * ep2 * (6 - 100 * eta2 - 505 * eta2**2 - 684 * eta2**3)
        + eta2 * (5 + 196 * eta2 + 816 * eta2**2 + 910 * eta2**3)
    )
    powers = [sixth / (180 * v**4), t * fifth / (30 * v**3), fourth, third, 0, 0, 1]
    return np.polyval(powers, np.radians(np.subtract(phi, sphere.phi_0)))


def arc_to_chord(radius: float, east1: Array, north1: Array, east2: Array, north2: Array) -> Array:
    """δ at the first point: the great circle's grid bearing less the chord's (ÖK 18)."""
    lever = 2 * north1 + north2
    refinement = 1 - lever * (north1 + 5 * north2) / (54 * radius**2)
    return -RADIAN * lever * (east2 - east1) / (6 * radius**2) * refinement


def sphere_less_plane(radius: float, north1: Array, north2: Array, length: Array) -> Array:
    """The great circle's length less the chord's, in metres (ÖK 19)."""
    a, b = north1 / radius, north2 / radius
    fourth = a**4 + a**3 * b + a**2 * b**2 + a * b**3 + b**4
    return length * (fourth / 24 - (a * a + a * b + b * b) / 6)


def reduce(chords: Chords) -> Reduction:
    system = chords.system
    sphere = cast(DoubleProjection, system.mapping).sphere
    east1, north1, east2, north2 = chords.unscaled()
    phi1, phi_middle, phi2 = (
        sphere.forward(*p)[1] for p in (chords.start, chords.middle, chords.end)
    )
    first, second = system.convergence(*chords.start), system.convergence(*chords.end)

    sphere_per_plane = 1 + sphere_less_plane(sphere.radius, north1, north2, np.ones_like(north1))
    delta1 = arc_to_chord(sphere.radius, east1, north1, east2, north2)
    delta2 = arc_to_chord(sphere.radius, east2, north2, east1, north1)
    arc = chords.length / system.k_0 * sphere_per_plane
    psi1, psi2 = azimuth_corrections(sphere, phi1, phi2, chords.bearing + delta1 + first, arc)
    on_sphere = line_scale(*(sphere_scale(sphere, phi) for phi in (phi1, phi_middle, phi2)))
    scale = system.k_0 * on_sphere / sphere_per_plane
    return Reduction(scale, delta1 - psi1, delta2 - psi2, first, second)


def _eta2(sphere: GaussSphere) -> float:
    return sphere.ellipsoid.ep2 * math.cos(sphere.lat_0 * DEGREE) ** 2
