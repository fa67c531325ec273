"""The tests of an adjustment, and whether observations or known points make it fail them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isfinite, nan

import numpy as np

from .least_squares import Component, LeastSquares
from .normals import SingularError
from .observations import DISTANCE
from .solving import DivergenceError, Network, Solution
from .statistics import TIED, ranked, sigma0_bounds

# Explanations are compared by how much of vᵀPv they remove. For an observation, that is the
# square of its normalised residual.
_ALIKE = 2.0
_BETTER = 4.0
_DECISIVE = 3.29**2  # between a scale and a point, since either mistake spoils sound control
_CURVATURE = 1e-3  # the share of a gain that the equations' curvature leaves in doubt
_MOST_RELEASED = 6  # known points that are tried one by one


@dataclass(frozen=True)
class AdjustmentVerdict:
    """The tests of the positions, or of the heights.

    With no degree of freedom, σ₀ and its bounds are NaN.
    """

    count: int  # of observations
    freedom: int  # the degrees of freedom
    sigma0: float
    bounds: tuple[float, float]  # of the global test, at 95%
    critical: float  # for each observation's normalised residual
    is_sound: bool  # σ₀ is not too large, and no observation fails
    suspects: tuple[int, ...] = ()  # the likeliest blunder, and those it cannot be told from
    blame: str = ""  # if it is not sound: "observations", "control", "either" or "scale"
    suspect_points: tuple[int, ...] = ()  # the known points likeliest to be wrong
    free_sigma0: float = nan  # if it is not sound: that of the free network
    free_freedom: int = 0  # and its degrees of freedom
    suspect_shift: float = nan  # metres that the first suspect point moves if it alone is released
    scale_ppm: float = nan  # how much too long the distances are, if that may be the cause
    scaled_sigma0: float = nan  # σ₀ with that scale as an unknown
    is_misfit_left: bool = False  # σ₀ stays too large, whichever single cause is allowed for

    @property
    def degrees_of_freedom(self) -> int:
        """The usual name of ``freedom``."""
        return self.freedom

    @property
    def scale(self) -> float:
        """σ₀, or 1 with no degree of freedom."""
        return self.sigma0 if self.degrees_of_freedom else 1.0

    @property
    def may_be_scale(self) -> bool:
        """Whether one scale factor explains the failure, alone or as well as another cause does."""
        return isfinite(self.scale_ppm)

    @property
    def is_misfit(self) -> bool:
        """Whether the network fails against its known points, and by no single observation."""
        return self.blame in ("control", "scale")

    @property
    def blunders(self) -> tuple[int, ...]:
        """The suspects, unless the known points or a scale are to blame."""
        return () if self.is_misfit else self.suspects


def verdict_of(
    network: Network, solution: Solution, component: Component, dropped: Sequence[int]
) -> AdjustmentVerdict:
    """Make the global test and test each observation. If one fails, look for the cause."""
    adjustment = solution.of(component)
    degrees_of_freedom = adjustment.degrees_of_freedom
    verdict = AdjustmentVerdict(
        count=int(adjustment.used.sum()),
        freedom=degrees_of_freedom,
        sigma0=adjustment.sigma0,
        bounds=sigma0_bounds(degrees_of_freedom) if degrees_of_freedom else (nan, nan),
        critical=adjustment.critical_value,
        is_sound=adjustment.passes_tests,
    )
    if verdict.is_sound:
        return verdict
    by_observation = adjustment.largest_normalised_residual**2
    verdict = replace(
        verdict,
        suspects=_suspects(adjustment),
        blame="observations",
        is_misfit_left=_still_fails(adjustment, by_observation, degrees_of_freedom - 1),
    )
    if not network.options.free:
        with suppress(SingularError, DivergenceError):
            return _with_control_tested(verdict, network, solution, component, dropped)
    return verdict


def _still_fails(adjustment: LeastSquares, gain: float, freedom: int) -> bool:
    """Whether the global test fails with ``gain`` less of vᵀPv, and with the ``freedom`` left."""
    left = adjustment.vtpv - gain * (1 + _CURVATURE)
    return bool(freedom > 0 and left > freedom * sigma0_bounds(freedom)[1] ** 2)


def _suspects(adjustment: LeastSquares) -> tuple[int, ...]:
    """Data snooping: the observation that fails worst, and those that it cannot be told from."""
    largest = adjustment.largest_normalised_residual
    if largest <= adjustment.critical_value:
        return ()
    gains = np.nan_to_num(adjustment.normalised_residuals) ** 2
    alike = np.flatnonzero(gains > largest**2 * (1 - TIED) - _ALIKE)
    return tuple(alike[ranked(gains[alike])].tolist())


def _with_control_tested(
    verdict: AdjustmentVerdict,
    network: Network,
    solution: Solution,
    component: Component,
    dropped: Sequence[int],
) -> AdjustmentVerdict:
    """Release all the known points, then each of those that this moved most, then the scale."""
    constrained = solution.of(component)
    network = _without_side_shots(network, solution)
    free_solution = network.solve_free(solution.coordinates, dropped)
    free = free_solution.of(component)
    verdict = replace(verdict, free_sigma0=free.sigma0, free_freedom=free.degrees_of_freedom)
    if not free.passes_tests and free.vtpv > constrained.vtpv / 4:
        return verdict

    shifts = network.shifts(free_solution, component.axes)
    gains: dict[int, float] = {}
    lone_shifts: dict[int, float] = {}
    for point in sorted(ranked(np.nan_to_num(shifts))[:_MOST_RELEASED]):
        if shifts[point] > 0:
            released = np.arange(shifts.size) == point
            trial = network.solve(solution.coordinates, dropped, released)
            gains[point] = constrained.vtpv - trial.of(component).vtpv
            if not _still_fails(constrained, gains[point], trial.of(component).degrees_of_freedom):
                verdict = replace(verdict, is_misfit_left=False)
            shift = (trial.coordinates - network.known_coordinates)[component.axes, point]
            lone_shifts[point] = float(np.linalg.norm(shift))

    by_point = max(gains.values(), default=0.0)
    by_observation = constrained.largest_normalised_residual**2
    margin = _BETTER + _CURVATURE * by_point
    scale, by_scale = _scale_error(network, solution, component, free)
    decisive = _DECISIVE + _CURVATURE * by_point
    if by_scale > max(_BETTER, by_point - decisive, by_observation - margin):
        left, freedom = max(constrained.vtpv - by_scale, 0.0), constrained.degrees_of_freedom - 1
        scaled_sigma0 = (left / freedom) ** 0.5 if freedom else nan
        verdict = replace(verdict, scale_ppm=scale * 1e6, scaled_sigma0=scaled_sigma0)
        if not _still_fails(constrained, by_scale, freedom):
            verdict = replace(verdict, is_misfit_left=False)
        if by_scale > max(by_point + decisive, by_observation + margin):
            return replace(verdict, blame="scale")
    if by_observation > by_point + margin or not gains:
        return verdict
    suspects = [point for point, gain in gains.items() if gain > by_point - margin]
    suspects = [suspects[index] for index in ranked(np.array([gains[one] for one in suspects]))]
    is_control = by_point > by_observation + margin and free.degrees_of_freedom > 0
    return replace(
        verdict,
        blame="control" if is_control else "either",
        suspect_points=tuple(suspects),
        suspect_shift=lone_shifts[suspects[0]],
    )


def _scale_error(
    network: Network, solution: Solution, component: Component, free: LeastSquares
) -> tuple[float, float]:
    """The share by which all distances are too long, and how much of vᵀPv that removes.

    Both are 0 unless it explains the misfit between the ``free`` network and the known points:
    what it leaves must be a small part, or no more than chance gives.
    """
    constrained, residuals = solution.of(component), solution.residuals
    is_distance = network.observations.kind == DISTANCE
    lengths = np.where(is_distance, residuals.lines_of_sight.horizontal_distance, 0.0)
    scale, gain = constrained.systematic_error(lengths)
    misfit = constrained.vtpv - free.vtpv
    freedom = constrained.degrees_of_freedom - free.degrees_of_freedom - 1
    by_chance = freedom * sigma0_bounds(freedom)[1] ** 2 if freedom > 0 else 0.0
    return (scale, gain) if misfit - gain <= max(by_chance, misfit / 4) else (0.0, 0.0)


def _without_side_shots(network: Network, solution: Solution) -> Network:
    """The network with its side shots passive. They test nothing, and may be most of the work."""
    observations = network.observations
    is_needed = observations.ends(solution.plane.is_checked | solution.heights.is_checked)
    is_needed[observations.station] = True
    is_needed |= network.is_known | network.height_groups.is_fixed
    return replace(network, is_passive=~is_needed)
