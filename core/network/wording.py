"""What an adjustment has found, in sentences."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..i18n import localized, tr
from ..listing import listed
from .observations import DISTANCE, RISE
from .refusals import names_of
from .solving import Part, Problem, Solution
from .spaces import EARTH, Curved
from .verdicts import Verdict

Describe = Callable[[int], str]


def global_test(subject: str, verdict: Verdict) -> str:
    if not verdict.freedom:
        return tr(
            "{subject}: no observation is redundant, so nothing is checked, and the standard "
            "deviations rest on the stated accuracy alone.",
            subject=subject,
        )
    low, high = verdict.bounds
    figures = tr(
        "{subject}: σ₀ is {sigma0} with {freedom} degrees of freedom; {low} to {high} is expected.",
        subject=subject,
        sigma0=localized(verdict.sigma0, ".3f"),
        freedom=verdict.freedom,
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


def blame(verdict: Verdict, part: Part, names: list[str], describe: Describe) -> Iterator[str]:
    """Of an adjustment that is not sound."""
    if verdict.free_freedom:
        yield tr(
            "As a free network, σ₀ is {sigma0} with {freedom} degrees of freedom.",
            sigma0=localized(verdict.free_sigma0, ".3f"),
            freedom=verdict.free_freedom,
        )
    points = listed([names[point] for point in verdict.suspect_points])
    if verdict.blame == "control":
        yield tr(
            "The fault lies in the known points rather than the observations. The likeliest: "
            "{names}.",
            names=points,
        )
        yield _displacement(verdict, names)
        return
    if verdict.suspects:
        first, *others = map(describe, verdict.suspects)
        yield tr(
            "The likeliest blunder is the {observation}, with a test value of {value} against "
            "{critical}.",
            observation=first,
            value=localized(part.worst, ".1f"),
            critical=localized(verdict.critical, ".2f"),
        )
        if others:
            yield tr(
                "It cannot be told from: {observations}.",
                observations=listed(others, separator="; "),
            )
    else:
        yield tr("No single observation stands out. The stated accuracy may be too good.")
    if verdict.blame == "either":
        yield tr("A wrong known point could explain it too: {names}.", names=points)
        yield _displacement(verdict, names)


def _displacement(verdict: Verdict, names: list[str]) -> str:
    return tr(
        "The observations and the other known points put {name} {size} m from its given value.",
        name=names[verdict.suspect_points[0]],
        size=localized(verdict.suspect_shift, ".3f"),
    )


def doubts(problem: Problem, solution: Solution, describe: Describe) -> Iterator[str]:
    """What had to be assumed, or could not be used."""
    seen, options, rays = problem.seen, problem.options, solution.comparison.rays
    is_curved, distances = isinstance(problem.space, Curved), seen.kind == DISTANCE
    assumed = names_of(seen, seen.ends(distances) & ~problem.levels.determined)
    if is_curved and assumed and options.site_height is None:
        yield tr(
            "No height reaches these points, so the nearest one reduced their distances: {names}. "
            "Every 6.4 m of error in it is 1 ppm. Give zenith angles, or the site's height "
            "(HEIGHT).",
            names=listed(assumed),
        )
    doubt = np.abs(rays.up * seen.level)[distances & np.isfinite(seen.level)].max(initial=0) / EARTH
    if is_curved and options.level_at is None and doubt > 0.001:
        yield tr(
            "Level distances were taken to lie at the mean height of their ends. At either end "
            "they would differ by up to {size} mm. Say where they lie (LEVEL_AT).",
            size=localized(doubt * 500, ".1f"),
        )
    unlifted = np.flatnonzero(distances & np.isfinite(seen.zenith) & ~seen.has_lifts).tolist()
    if unlifted and RISE in seen.kind:
        yield tr(
            "These give no height, since the instrument's or the target's is missing: "
            "{observations}.",
            observations=listed([describe(index) for index in unlifted], separator="; "),
        )
    measured = {seen.rows[index] for index in np.flatnonzero(~seen.is_angle).tolist()}
    is_parted = np.bincount(seen.station, seen.set >= 0)[seen.station] > 1
    alone = np.flatnonzero(seen.is_alone).tolist()
    if useless := [describe(i) for i in alone if is_parted[i] or seen.rows[i] not in measured]:
        yield tr(
            "These are alone in their sets, and so tell nothing: {observations}. The rows of a "
            "set must stand together.",
            observations=listed(useless, separator="; "),
        )
