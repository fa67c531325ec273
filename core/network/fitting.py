"""The adjuster: it solves a network, tests it, and drops blunders if it is asked to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from . import determinacy, refusals
from .least_squares import Component
from .normals import SingularError
from .refusals import NetworkError
from .solving import DivergenceError, Network, Solution
from .verdicts import AdjustmentVerdict, verdict_of
from .wording import diagnosis

MOST_DROPPED = 20


@dataclass(frozen=True)
class AdjustedNetwork:
    """A network with its solution, and the verdicts of the tests."""

    network: Network
    approximate: Array  # the coordinates that the first solution started from
    dropped: list[int]  # observations
    solution: Solution
    verdicts: dict[Component, AdjustmentVerdict]
    is_weak: Array  # the points that are only weakly determined

    @property
    def components(self) -> list[Component]:
        """Those worth reporting. Height differences that reach no known height may check others."""
        observations = self.network.observations
        if observations.is_levelled.all():
            return [Component.HEIGHTS]
        stations = observations.station[observations.is_height]
        gives_heights = self.network.height_groups.is_determined[stations].any()
        if gives_heights or self.solution.heights.degrees_of_freedom:
            return [Component.PLANE, Component.HEIGHTS]
        return [Component.PLANE]

    @property
    def largest_sigma0(self) -> float:
        """The larger σ₀ of the two components, or 0 if nothing is redundant."""
        return float(np.nan_to_num([verdict.sigma0 for verdict in self.verdicts.values()]).max())

    def lone_blunder(self) -> int | None:
        """An observation that stands out alone. To pick among equals would hide the fault."""
        for component in self.components:
            verdict = self.verdicts[component]
            if verdict.blame == "observations" and len(verdict.suspects) == 1:
                return verdict.suspects[0]
        return None


class Adjuster:
    """Adjusts one network from its approximate coordinates."""

    def __init__(self, network: Network, approximate: Array) -> None:
        self._network, self._approximate = network, approximate

    def run(self) -> AdjustedNetwork:
        """The adjustment, or ``NetworkError`` if there is none that can be trusted."""
        adjusted = self._adjust(self._approximate, dropped=[])
        while self._network.options.drop_blunders and len(adjusted.dropped) < MOST_DROPPED:
            blunder = adjusted.lone_blunder()
            if blunder is None:
                break
            adjusted = self._adjust(adjusted.solution.coordinates, [*adjusted.dropped, blunder])
        self._refuse_gross_errors(adjusted)
        return adjusted

    def _adjust(self, start: Array, dropped: list[int]) -> AdjustedNetwork:
        """Solve and test once."""
        network, approximate = self._network, self._approximate
        solve = network.solve_free if network.options.free else network.solve
        try:
            solution = solve(start, dropped)
        except (SingularError, DivergenceError):
            if first_step := determinacy.check_rank(network, start, dropped):
                determinacy.check_condition(network, approximate, *first_step)
            raise refusals.gross_errors(network, approximate, has_converged=False) from None
        held = solution.plane, solution.residuals
        if network.options.free or network.control_weights.any():
            held = determinacy.check_rank(network, solution.coordinates, dropped) or held
        is_weak = determinacy.check_condition(network, approximate, *held)
        verdicts = {one: verdict_of(network, solution, one, dropped) for one in Component}
        return AdjustedNetwork(network, approximate, dropped, solution, verdicts, is_weak)

    def _refuse_gross_errors(self, adjusted: AdjustedNetwork) -> None:
        network, solution = self._network, adjusted.solution
        sizes = refusals.gross_error_ratios(network.observations, solution.residuals)
        if np.delete(sizes, adjusted.dropped).max() <= 1:
            return
        error = refusals.gross_errors(network, self._approximate, has_converged=True)
        verdict = adjusted.verdicts[Component.PLANE]
        if verdict.is_misfit:
            sentences = [str(error), *diagnosis(network, solution.plane, verdict)]
            raise NetworkError(" ".join(sentences), error.names)
        raise error
