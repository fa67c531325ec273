"""What a stored fit's own points show to be wrong with it, to be said whenever it is used."""

from __future__ import annotations

import numpy as np

from ...core.advice import advised, joined
from ...core.fit.blunders import point_tests
from ...core.fit.fitting import ALPHA
from ...core.i18n import tr
from ...core.listing import listed
from .fits import ChosenFit
from .published_shift import wrong_crs_warning


def doubts_about(chosen: ChosenFit) -> str:
    """It is empty for a sound fit."""
    return joined(wrong_crs_warning(chosen), _blunder_warning(chosen))


def _blunder_warning(chosen: ChosenFit) -> str:
    """A fit does not store the level that it was tested at, so the usual one is taken."""
    fit = chosen.fit
    is_used = np.ones(len(fit.names), dtype=bool)
    tests = point_tests(fit.plane, fit.source_points, fit.target_points, is_used, ALPHA)
    failing = [name for name, test in zip(fit.names, tests) if test.fails]
    if not failing:
        return ""
    fact = tr(
        "The fit “{name}” rests on points that fail the blunder test: {points}.",
        name=chosen.name,
        points=listed(failing),
    )
    return advised(fact, tr("Read its report before you rely on the results."))
