"""The functions that a caller hands to the list readers."""

from __future__ import annotations

from collections.abc import Callable

from ..arrays import Array

LogCallback = Callable[[str], object]
CancelCheck = Callable[[], None]  # raises if the user has cancelled
CellSize = Callable[[str], float]  # the size of a cell's number or angle; NaN if it has none
# From east and north to how well each point suits its CRS: IMPOSSIBLE … IN_TURKIYE.
Grader = Callable[[Array, Array], Array]


def log_nothing(_message: str) -> None:
    """The log callback of a caller that keeps no log."""


def never_cancelled() -> None:
    """The cancel check of a caller that cannot be cancelled."""
