"""Whether the known points of a free network agree with it.

Its own tests cannot say, since it bends to no known point. So it is adjusted again with them fixed.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..advice import advised, joined
from ..i18n import localized, tr
from .fitting import AdjustedNetwork
from .least_squares import Component
from .normals import SingularError
from .solving import DivergenceError
from .statistics import ranked
from .verdicts import verdict_of
from .wording import Conclusion, diagnosis


def control_conclusions(free: AdjustedNetwork) -> Iterator[Conclusion]:
    """What the constrained adjustment says of the known points, for each component."""
    network = replace(free.network, options=replace(free.network.options, free=False))
    try:
        constrained = network.solve(free.solution.coordinates, free.dropped)
    except (SingularError, DivergenceError):
        text = tr("With the known points held, there is no solution.")
        every_axis = Component.PLANE.axes + Component.HEIGHTS.axes
        yield Conclusion(f"{text} {_largest_shift(free, every_axis)}", is_warning=True)
        return
    for component in free.components:
        free_verdict = free.verdicts[component]
        verdict = verdict_of(network, constrained, component, free.dropped)
        if not free_verdict.is_sound and not verdict.is_misfit:
            text = advised(
                tr(
                    "{subject}: the free network fails its tests, so the fault lies in the "
                    "observations.",
                    subject=component.label,
                ),
                tr("Mend that before judging the known points."),
            )
            yield Conclusion(text, is_warning=True)
        elif not verdict.is_sound:
            text = tr(
                "{subject}: the known points DO NOT FIT the observations. With them held, σ₀ is "
                "{sigma0}.",
                subject=component.label,
                sigma0=localized(verdict.sigma0, ".3f"),
            )
            sentences = [text]
            if verdict.suspects or verdict.suspect_points or verdict.may_be_scale:
                sentences += diagnosis(
                    network, constrained.of(component), verdict, with_free_sigma0=False
                )
            if not (verdict.suspect_points or verdict.may_be_scale):
                sentences.append(_largest_shift(free, component.axes))
            yield Conclusion(joined(*sentences), is_warning=True)
        elif verdict.degrees_of_freedom > free_verdict.degrees_of_freedom:
            text = tr("{subject}: the known points fit the observations.", subject=component.label)
            yield Conclusion(text, is_warning=False)


def _largest_shift(free: AdjustedNetwork, axes: list[int]) -> str:
    """A sentence on the known point that the free network moves most along some axes."""
    shifts = np.nan_to_num(free.solution.coordinates - free.network.known_coordinates)[axes]
    sizes = np.linalg.norm(shifts, axis=0)
    return tr(
        "The free network moves {name} most, by {size} m.",
        name=free.network.observations.names[ranked(sizes)[0]],
        size=localized(sizes.max(), ".3f"),
    )
