"""What the log says of how a list was read."""

from __future__ import annotations

from collections.abc import Callable

from ..i18n import tr
from ..listing import listed
from ..notation import shortened
from . import angles
from .layout import ListLayout
from .sample import Sample

LogCallback = Callable[[str], object]

_TITLES_TOLD = 20


def log_sample(sample: Sample, tell: LogCallback) -> None:
    """The dialect, and the rows that are no points."""
    tell(sample.dialect.describe(sample.source))
    for row in sample.above[-_TITLES_TOLD:]:
        tell(tr("Line {line} is a title: {text}", line=row.line, text=shortened(row.text)))
    if skipped := sample.skipped:
        tell(
            tr(
                "Page titles, totals and the like hold no coordinates, and are skipped. Lines: "
                "{lines} ({count} in all).",
                lines=listed(skipped),
                count=len(skipped),
            )
        )


def log_layout(layout: ListLayout, reason: str, tell: LogCallback) -> None:
    """The columns' roles. ``reason`` says how east was told from north."""
    tell(
        tr(
            "Decimal mark: {mark}. The points begin on line {line}.",
            mark=f"“{layout.decimal}”" if layout.decimal else tr("point or comma"),
            line=layout.first_line,
        )
    )
    tell(
        tr(
            "East is column {east} and north is column {north}, {reason}. Name: column {name}. "
            "Height: column {height}.",
            east=layout.east + 1,
            north=layout.north + 1,
            reason=reason,
            name="–" if layout.name is None else layout.name + 1,
            height="–" if layout.height is None else layout.height + 1,
        )
    )
    if layout.period:
        tell(tr("Blocks of {count} columns stand side by side.", count=layout.period))
    if layout.zone is not None:
        tell(tr("Column {column} gives each row's zone.", column=layout.zone + 1))
    if layout.angles != angles.DEGREES:
        tell(tr("The angles are in the form {form}.", form=layout.angles))
