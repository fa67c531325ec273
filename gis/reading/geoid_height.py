"""How far the geoid lies above a datum's ellipsoid, and what the user must know of it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...core.advice import advised
from ...core.arrays import Array
from ...core.datum import TUREF, Datum
from ...core.geoid import Geoid, egm96
from ...core.geoid.ellipsoids import check_datum, is_global
from ...core.i18n import localized, tr
from ..run_log import RunLog

_MOST_FROM_EGM96 = 5  # metres; several times its own error


@dataclass(frozen=True)
class GeoidHeight:
    """N in h = H + N: a model's at each place, or one number for all."""

    source: Geoid | float = 0.0
    datum: Datum = TUREF
    log: RunLog = field(default_factory=RunLog)

    def __post_init__(self) -> None:
        if isinstance(self.source, Geoid):
            check_datum(self.datum)

    def at(self, lon: Array, lat: Array) -> Array:
        """At places on the datum. Outside a model it is NaN, with a warning."""
        model = self.source
        if not isinstance(model, Geoid):
            return np.full(np.shape(lon), model)
        found = model.height(lon, lat, self.datum)
        if (np.isnan(found) & np.isfinite(lon + lat)).any():
            self.log.warn(
                advised(
                    tr(
                        "Some points lie outside the geoid {name}, or in its gaps. Values that "
                        "need their height are NULL.",
                        name=model.name,
                    ),
                    tr("Give a grid that covers them, or a geoid height."),
                )
            )
        if model is not egm96():
            apart = np.abs(found - egm96().height(lon, lat, self.datum))
            if (apart > _MOST_FROM_EGM96).any():
                self.log.warn(
                    advised(
                        tr(
                            "{name} is over {most} m from EGM96 here.",
                            name=model.name,
                            most=_MOST_FROM_EGM96,
                        ),
                        tr("Check that it holds geoid heights above GRS80, in metres."),
                    )
                )
        return found

    def description(self) -> str:
        """The model and its accuracy."""
        model = self.source
        if not isinstance(model, Geoid):
            return tr("Geoid: N = {height} m everywhere, as given.", height=localized(model, ".3f"))
        if model is egm96():
            said = tr("Geoid: EGM96, good to about 1 m. Ample for lengths, but not for levelling.")
        else:
            said = tr("Geoid: {name}, with the accuracy that its maker states.", name=model.name)
        if is_global(self.datum):
            return said
        return f"{said} {tr('N is referred to the ellipsoid of ED50 (EPSG:1783, about 2 m).')}"
