"""What the tests of an adjusted network have found, as its log and its report tell it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..advice import advised, joined
from ..arrays import Array
from ..i18n import tr
from ..listing import listed
from . import wording
from .fitting import AdjustedNetwork
from .traverses import ClosureLimits, Traverse, TraverseFinder
from .wording import Conclusion


def conclusions_of(adjusted: AdjustedNetwork, traverses: list[Traverse]) -> Iterator[Conclusion]:
    """What the tests have found, in the order of the report."""
    network = adjusted.network
    for component in adjusted.components:
        verdict = adjusted.verdicts[component]
        sentences = [wording.global_test(component, verdict)]
        if not verdict.is_sound:
            sentences += wording.diagnosis(network, adjusted.solution.of(component), verdict)
        is_unchecked = component is adjusted.components[0] and not verdict.degrees_of_freedom
        yield Conclusion(joined(*sentences), is_warning=is_unchecked or not verdict.is_sound)
    if adjusted.dropped:
        dropped = "; ".join(map(network.describe, adjusted.dropped))
        text = tr("Dropped as blunders: {observations}.", observations=dropped)
        yield Conclusion(text, is_warning=True)
    elif any(adjusted.verdicts[component].suspects for component in adjusted.components):
        yield Conclusion(tr("No observation was dropped."), is_warning=False)
    is_loose = adjusted.solution.plane.is_loosely_held | adjusted.solution.heights.is_loosely_held
    if is_loose.any():
        text = tr(
            "These repeats differ by more than the stated accuracy, as when a pole is placed anew. "
            "Their mean was used, so these points are less precise than reported: {observations}.",
            observations=network.describe_all(np.flatnonzero(is_loose).tolist()),
        )
        yield Conclusion(text, is_warning=True)
    if weak := network.observations.names_of(adjusted.is_weak):
        text = tr("These points are only weakly determined: {names}.", names=listed(weak))
        yield Conclusion(text, is_warning=True)
    if titles := [traverse.title for traverse in traverses if traverse.exceeds]:
        text = tr(
            "These traverses exceed a closure limit: {names}.", names=listed(titles, separator="; ")
        )
        yield Conclusion(text, is_warning=True)
    for text in _untested_closures(traverses):
        advice = tr("Sight another known point from each end, and add it to the known points.")
        yield Conclusion(advised(text, advice), is_warning=True)


def _untested_closures(traverses: list[Traverse]) -> Iterator[str]:
    """Names the traverses that lack an orientation, and the closures that they cannot give."""
    lacking = [one for one in traverses if not one.is_oriented_at_both_ends]
    if titles := [one.title for one in lacking if not one.backsight]:
        yield tr(
            "No known point orients either end of these traverses, so their angular closure and "
            "their closure across were not tested: {names}. A wrong angle, or a known point that "
            "is off across the line, may go unnoticed.",
            names=listed(titles, separator="; "),
        )
    if titles := [one.title for one in lacking if one.backsight]:
        yield tr(
            "No known point orients the last station of these traverses, so their angular closure "
            "was not tested: {names}. A wrong angle near that end may go unnoticed.",
            names=listed(titles, separator="; "),
        )


def dropped_in_sheets(
    adjusted: AdjustedNetwork, traverses: list[Traverse], on_grid: Array, limits: ClosureLimits
) -> Iterator[Conclusion]:
    """Which traverses over a limit hold a dropped observation, and how they close without it."""
    network, dropped = adjusted.network, adjusted.dropped
    if not dropped:
        return
    observations = network.observations
    names, kind = observations.names, observations.kind
    mended = {one.title: one for one in TraverseFinder(network, on_grid, dropped).find(limits)}
    for traverse in traverses:
        held = [
            i
            for i in dropped
            if traverse.holds(
                kind[i], names[observations.station[i]], names[observations.target[i]]
            )
        ]
        if not (held and traverse.exceeds):
            continue
        text = tr(
            "The sheet of {traverse} shows the book as measured, so its closures still hold what "
            "was dropped: {observations}. The adjusted coordinates are free of that.",
            traverse=traverse.title,
            observations=network.describe_all(held),
        )
        if traverse.title not in mended:
            outcome = tr("Without it, the sheet cannot be computed.")
        elif mended[traverse.title].exceeds:
            outcome = tr("Even without it, a closure is over its limit.")
        else:
            outcome = tr("Without it, no closure is over its limit.")
        yield Conclusion(joined(text, outcome), is_warning=True)
