"""What a transformation did to the datum, and how well: for logs, windows and metadata."""

from __future__ import annotations

import math
from enum import Enum, auto
from typing import NamedTuple

from ...core.i18n import localized, tr


class OperationKind(Enum):
    NONE = auto()  # both CRSs are on one datum
    FIT = auto()
    PUBLISHED = auto()  # QGIS's default, by EPSG's parameters or the CRS's own
    CHOSEN_IN_PROJECT = auto()
    UNSHIFTED = auto()  # no shift is known, and none was applied


class DatumOperation(NamedTuple):
    kind: OperationKind
    name: str
    accuracy: float  # metres; NaN if it is unknown, as a fit's is outside its common points
    sentence: str  # all about it, for the log
    is_extrapolated: bool = False  # a fit was used outside its common points

    @property
    def is_coarse(self) -> bool:
        """Whether the datum changes, and not by a fit."""
        return self.kind not in (OperationKind.NONE, OperationKind.FIT)

    def briefly(self) -> str:
        """A few words for a table's cell."""
        if self.kind is OperationKind.NONE:
            return tr("Exact")
        if self.kind is OperationKind.UNSHIFTED:
            return tr("With no datum shift, accuracy unknown")
        if self.kind is OperationKind.FIT:
            way = tr("By the fit “{name}”", name=self.name)
        elif self.kind is OperationKind.CHOSEN_IN_PROJECT:
            way = tr("By the project's transformation")
        elif math.isnan(self.accuracy):
            way = tr("By the CRS's own datum shift")
        else:
            way = tr("By EPSG")
        if math.isnan(self.accuracy):
            return f"{way}, {tr('accuracy unknown')}"
        form = ".3f" if self.kind is OperationKind.FIT else "g"
        return tr("{way}, to {metres} m", way=way, metres=localized(self.accuracy, form))


def least_accurate(operations: list[DatumOperation]) -> DatumOperation:
    """The one that limits a result. An unknown accuracy counts as the worst."""
    return max(operations, key=lambda one: math.inf if math.isnan(one.accuracy) else one.accuracy)
