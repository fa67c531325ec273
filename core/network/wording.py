"""What an adjustment has found, in sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..advice import advised
from ..i18n import localized, tr
from ..listing import listed
from ..setting_names import setting_name
from .coincidence import Check
from .least_squares import Component, LeastSquares
from .observations import DISTANCE, HEIGHT_DIFFERENCE, NO_SET
from .solving import Network, Solution
from .spaces import EARTH_RADIUS, EllipsoidalModel
from .verdicts import AdjustmentVerdict


class Conclusion(NamedTuple):
    """A finding in words, and whether it is bad news."""

    text: str
    is_warning: bool


def degrees_of_freedom(count: int) -> str:
    """A number of degrees of freedom, with those words."""
    if count == 1:
        return tr("1 degree of freedom")
    return tr("{count} degrees of freedom", count=count)


def global_test(component: Component, verdict: AdjustmentVerdict) -> str:
    """States σ₀ beside its bounds, and the outcome."""
    if not verdict.degrees_of_freedom:
        return tr(
            "{subject}: no observation is redundant, so nothing is checked, and the standard "
            "deviations rest on the stated accuracy alone.",
            subject=component.label,
        )
    low, high = verdict.bounds
    figures = tr(
        "{subject}: σ₀ is {sigma0} with {freedom}; {low} to {high} is expected.",
        subject=component.label,
        sigma0=localized(verdict.sigma0, ".3f"),
        freedom=degrees_of_freedom(verdict.degrees_of_freedom),
        low=localized(low, ".2f"),
        high=localized(high, ".2f"),
    )
    if verdict.sigma0 > high:
        outcome = tr("The global test FAILS.")
    elif verdict.sigma0 < low:
        outcome = tr("The observations agree better than their stated accuracy.")
    else:
        outcome = tr("The global test passes.")
    return f"{figures} {outcome}"


def diagnosis(
    network: Network,
    adjustment: LeastSquares,
    verdict: AdjustmentVerdict,
    with_free_sigma0: bool = True,
) -> Iterator[str]:
    """Names the observations, the known points or the scale that make an adjustment fail."""
    if with_free_sigma0 and verdict.free_freedom:
        yield tr(
            "As a free network, σ₀ is {sigma0} with {freedom}.",
            sigma0=localized(verdict.free_sigma0, ".3f"),
            freedom=degrees_of_freedom(verdict.free_freedom),
        )
    yield from _causes(network, adjustment, verdict)
    if verdict.is_misfit_left and (verdict.blunders or verdict.suspect_points):
        yield tr(
            "No single suspect removes the misfit, so more than one thing is probably wrong, and "
            "those named here may be sound."
        )


def _causes(
    network: Network, adjustment: LeastSquares, verdict: AdjustmentVerdict
) -> Iterator[str]:
    names = network.observations.names
    points = listed(names[point] for point in verdict.suspect_points)
    if verdict.blame == "scale":
        yield tr("One scale factor explains the misfit, and no single known point does.")
        yield from _scale(verdict)
        return
    if verdict.blame == "control" and verdict.may_be_scale:
        yield tr("The data cannot tell one scale factor from a wrong known point.")
        yield from _scale(verdict)
        yield tr("If a known point is wrong instead, the likeliest: {names}.", names=points)
        yield _displacement(verdict, names)
        return
    if verdict.blame == "control":
        yield tr(
            "The fault lies in the known points rather than the observations. The likeliest: "
            "{names}.",
            names=points,
        )
        yield _displacement(verdict, names)
        return
    if verdict.suspects:
        first, *others = verdict.suspects
        yield tr(
            "The likeliest blunder is the {observation}, with a test value of {value} against "
            "{critical}.",
            observation=network.describe(first),
            value=localized(adjustment.largest_normalised_residual, ".1f"),
            critical=localized(verdict.critical, ".2f"),
        )
        if others:
            yield tr(
                "It cannot be told from: {observations}.", observations=network.describe_all(others)
            )
    else:
        yield tr("No single observation stands out. The stated accuracy may be too good.")
    if verdict.blame == "either":
        yield tr("A wrong known point could explain it too: {names}.", names=points)
        yield _displacement(verdict, names)
    if verdict.may_be_scale:
        yield tr("One scale factor could explain it too.")
        yield from _scale(verdict)


def _scale(verdict: AdjustmentVerdict) -> Iterator[str]:
    """How the distances differ from the known points' scale, and what usually does that."""
    ppm = localized(abs(verdict.scale_ppm), ".0f")
    if verdict.scale_ppm > 0:
        yield tr("The distances are {ppm} ppm longer than the known points require.", ppm=ppm)
    else:
        yield tr("The distances are {ppm} ppm shorter than the known points require.", ppm=ppm)
    if np.isfinite(verdict.scaled_sigma0):
        sigma0 = localized(verdict.scaled_sigma0, ".3f")
        yield tr("With that allowed for, σ₀ would be {sigma0}.", sigma0=sigma0)
    yield advised(
        tr(
            "The usual causes of a scale error are the instrument's ppm or atmospheric "
            "correction, the heights that reduce the distances, and the known points' CRS or zone."
        ),
        tr("Check these before you change a known point."),
    )


def _displacement(verdict: AdjustmentVerdict, names: list[str]) -> str:
    return tr(
        "The observations and the other known points put {name} {size} m from its given value.",
        name=names[verdict.suspect_points[0]],
        size=localized(verdict.suspect_shift, ".3f"),
    )


def same_marks(checks: Sequence[Check]) -> str:
    """Lists the differences between names that fall on one mark."""

    def shown(check: Check) -> str:
        differences = check.d_east, check.d_north, check.d_height
        millimetres = "; ".join(localized(one * 1000, ".0f") for one in differences)
        return f"{check.name} − {check.other} ({millimetres})"

    return advised(
        tr(
            "These names fall on the same mark, and differ by (east; north; height) in mm: "
            "{checks}. They were adjusted as separate points.",
            checks=listed(map(shown, checks)),
        ),
        tr("If a name is mistyped, correct it."),
    )


def assumptions(network: Network, solution: Solution) -> Iterator[str]:
    """Warnings of what had to be assumed, or could not be used."""
    if isinstance(network.model, EllipsoidalModel):
        yield from _assumed_heights(network, solution)
    yield from _unused_observations(network)
    observations = network.observations
    is_afloat = observations.ends(observations.is_levelled) & ~network.height_groups.is_determined
    if is_afloat.any():
        yield tr(
            "No known height reaches these levelled points, so they get none: {names}.",
            names=listed(observations.names_of(is_afloat)),
        )


def _assumed_heights(network: Network, solution: Solution) -> Iterator[str]:
    observations, options = network.observations, network.options
    is_distance = observations.kind == DISTANCE
    is_assumed = observations.ends(is_distance) & ~network.height_groups.is_determined
    if is_assumed.any() and options.site_height is None:
        yield advised(
            tr(
                "No height reaches these points, so the nearest one reduced their distances: "
                "{names}. Every 6.4 m of error in it is 1 ppm.",
                names=listed(observations.names_of(is_assumed)),
            ),
            tr(
                "Give zenith angles, or the site's height in {setting}.",
                setting=setting_name("HEIGHT"),
            ),
        )
    horizontal, up = observations.horizontal_distance, solution.residuals.lines_of_sight.up
    is_horizontal = is_distance & np.isfinite(horizontal)
    between_ends = np.abs(up * horizontal)[is_horizontal].max(initial=0) / EARTH_RADIUS
    if options.level_at is None and between_ends > 0.001:
        yield advised(
            tr(
                "Horizontal distances were taken to lie at the mean height of their ends. At "
                "either end they would differ by up to {size} mm.",
                size=localized(between_ends / 2 * 1000, ".1f"),
            ),
            tr("Say where they lie in {setting}.", setting=setting_name("LEVEL_AT")),
        )


def _unused_observations(network: Network) -> Iterator[str]:
    observations = network.observations
    is_distance, has_zenith = observations.kind == DISTANCE, np.isfinite(observations.zenith)
    heightless = np.flatnonzero(is_distance & has_zenith & ~observations.has_setup_heights).tolist()
    if heightless and HEIGHT_DIFFERENCE in observations.kind:
        yield tr(
            "These give no height, since the instrument's or the target's is missing: "
            "{observations}.",
            observations=network.describe_all(heightless),
        )
    # A station's only direction is no surprise, if its row gives something else as well.
    useful_rows = {observations.rows[i] for i in np.flatnonzero(~observations.is_angle).tolist()}
    directions_at_station = np.bincount(observations.station, observations.set != NO_SET)
    has_others = directions_at_station[observations.station] > 1
    useless = [
        index
        for index in np.flatnonzero(observations.is_alone_in_set).tolist()
        if has_others[index] or observations.rows[index] not in useful_rows
    ]
    if useless:
        yield advised(
            tr(
                "These are alone in their sets, and so tell nothing: {observations}.",
                observations=network.describe_all(useless),
            ),
            tr("The rows of a set must stand together."),
        )
