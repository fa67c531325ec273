"""Checks that a fit is no more than a difference of datums.

A fit absorbs a wrong zone or a wrong datum, and its residuals stay as small as a true one's. Only
its parameters show the mistake, so a stored fit can be checked as well as a new one.
"""

from __future__ import annotations

from typing import NamedTuple

from ..advice import advised
from ..i18n import localized, tr
from .estimates import estimates
from .transformation import Fit

# Datums differ by tens of ppm. A local grid may also lie at its site's height: 470 ppm at 3,000 m.
_ODD_SCALE, _ODD_LOCAL_SCALE = 200, 1000  # ppm
_ODD_SHIFT = 1000  # metres


class Check(NamedTuple):
    """A figure beside its limit. ``warning`` is what to say if it fails."""

    name: str
    value: float
    limit: float
    warning: str

    @property
    def fails(self) -> bool:
        return self.value > self.limit


def crs_checks(fit: Fit) -> list[Check]:
    """Those whose failure means a wrong CRS. A local grid may have any origin and any unit."""
    return [] if fit.source is None else [scale_check(fit), _shift_check(fit)]


def scale_check(fit: Fit) -> Check:
    """The limit is wider where the points fix the scale only loosely."""
    usual = _ODD_LOCAL_SCALE if fit.source is None else _ODD_SCALE
    scales = [one for key, one in estimates(fit.plane).items() if key.startswith("scale")]
    worst = max(scales, key=lambda one: abs(one.value))
    warning = advised(
        tr(
            "The scale, {scale}, is too far from 1 to be a difference of datums.",
            scale=localized(1 + worst.value / 1e6, ".6f"),
        ),
        tr("Check the units, and that a UTM zone was not taken for a 3° zone."),
    )
    limit = usual + min(2 * worst.deviation, 10 * usual)
    return Check(tr("CRS check: scale's difference from 1 (ppm)"), abs(worst.value), limit, warning)


def _shift_check(fit: Fit) -> Check:
    shift = abs(fit.plane.target_centre - fit.plane.source_centre)
    warning = advised(
        tr(
            "The points move by {km} km, which is more than datums differ. One side "
            "probably has the wrong zone, and the fit would hide that.",
            km=localized(shift / 1000, ".1f"),
        ),
        tr("Check both CRSs."),
    )
    return Check(tr("CRS check: shift of the centroid (m)"), shift, _ODD_SHIFT, warning)
