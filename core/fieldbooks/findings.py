"""What is wrong with a field book, gathered so that one run names every bad row."""

from __future__ import annotations

from collections.abc import Callable

from ..advice import joined
from ..errors import TekDilimError
from ..i18n import tr

_MOST_LISTED = 30  # findings of each kind; more would bury the log


class Findings:
    """Gathers faults and warnings by row. ``place`` names a row by its number, as in "Line 3"."""

    def __init__(self, place: Callable[[int], str]) -> None:
        self.place = place
        self._impossible: list[tuple[int, str]] = []
        self._warnings: list[tuple[int, str]] = []
        self._unlisted = 0
        self._general: dict[str, None] = {}

    @property
    def stops(self) -> bool:
        return bool(self._impossible)

    def impossible(self, row: int, reason: str) -> None:
        self._add(self._impossible, row, reason)

    def warn(self, row: int, reason: str) -> None:
        self._add(self._warnings, row, reason)

    def warn_of_book(self, reason: str) -> None:
        """Add a warning about the book as a whole."""
        self._general[reason] = None

    def conclude(self) -> list[str]:
        """Return the warnings. If anything is impossible, raise with all that was found."""
        lines = [
            joined(f"{self.place(row)}:", reason)
            for row, reason in sorted(self._impossible + self._warnings, key=lambda one: one[0])
        ]
        if self._unlisted:
            lines.append(tr("There are {count} more such findings.", count=self._unlisted))
        if self.stops:
            heading = tr("The observations cannot be right. Correct these, and run again.")
            raise TekDilimError("\n".join([heading, *lines, *self._general]))
        return [*lines, *self._general]

    def _add(self, kind: list[tuple[int, str]], row: int, reason: str) -> None:
        if len(kind) < _MOST_LISTED:
            kind.append((row, reason))
        else:
            self._unlisted += 1
