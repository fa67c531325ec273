"""The columns beside a list's coordinates, before any of them has a role."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..area_of_use import IN_TURKIYE, TURKIYE
from ..i18n import tr
from ..notation import shortened
from .evidence import Evidence, grade_in_any_zone
from .headers import title_at
from .layout import Axes, Titles
from .readings import guess_columns
from .untitled import UnclearError


@dataclass(frozen=True)
class OtherColumns:
    """What the search for the name and the height, and the check of the rest, both go by."""

    evidence: Evidence
    titles: Titles
    axes: Axes
    width: int
    is_ncn: bool

    @cached_property
    def indexes(self) -> list[int]:
        return [index for index in range(self.width) if index not in self.axes.columns]

    @cached_property
    def in_another_system(self) -> set[int]:
        """Untitled neighbours that give the same points in degrees, or beside degrees in metres."""
        found: set[int] = set()
        for index in self.indexes:
            is_open = index + 1 in self.indexes and index not in found and not self.title(index)
            if is_open and self._starts_other_pair(index):
                found |= {index, index + 1}
        return found

    def title(self, index: int) -> str:
        """A column's stated word, or else its title in the header; empty if it has none."""
        return title_at(self.titles.deciding, index)

    def is_explained(self, index: int) -> bool:
        """Whether a column has a title, or holds zones or the points in another system."""
        is_zone = index == self.evidence.zone_column
        return bool(self.title(index)) or is_zone or index in self.in_another_system

    def unclear(self, cause: str) -> UnclearError:
        """The stop that offers every way to read these columns."""
        titles, taken = self.titles.deciding, self.in_another_system
        return UnclearError(cause, guess_columns(self.evidence, titles, self.axes, taken))

    def unexplained(self, index: int) -> UnclearError:
        """The stop for a column whose numbers may matter."""
        return self.unclear(
            tr(
                "Column {column} has no known title, and its size does not tell what {text} is.",
                column=index + 1,
                text=shortened(self.evidence.example(index)),
            )
        )

    def _starts_other_pair(self, index: int) -> bool:
        evidence = self.evidence
        left, right = evidence.values(index), evidence.values(index + 1)
        low, high = np.minimum(left, right), np.maximum(left, right)
        if evidence.in_degrees:
            return bool((grade_in_any_zone(low, high) == IN_TURKIYE).mean() > 0.5)
        if any("°" in cell for cell in evidence.cells(index)[:1]):
            return True
        is_fine = min(evidence.decimals(index), evidence.decimals(index + 1)) > 4
        return is_fine and bool(((low > TURKIYE.west) & (high < TURKIYE.east)).mean() > 0.5)
