"""What the log says of how a list was read."""

from __future__ import annotations

from ..i18n import tr
from ..listing import listed
from ..notation import shortened
from ..tables.text import RecordTable
from . import angles
from .across import Across
from .callbacks import LogCallback
from .layout import ListLayout
from .sample import Sample

_TITLES_LOGGED = 20


def log_sample(sample: Sample, inform: LogCallback, warn: LogCallback) -> None:
    """Log the dialect, and the rows that are no points."""
    inform(sample.dialect.describe(sample.source))
    if isinstance(sample.source, RecordTable):
        for warning in sample.source.warnings:
            warn(warning)
    if isinstance(sample.dialect.reshape, Across):
        inform(tr("The points run across the page. Lines are counted with the table turned."))
    elif sample.dialect.reshape:
        inform(tr("Coordinates share a cell. Columns are counted with each in a cell of its own."))
    for row in sample.above[-_TITLES_LOGGED:]:
        inform(tr("Line {line} is a title: {text}", line=row.line, text=shortened(row.text)))
    if skipped := sample.skipped:
        inform(
            tr(
                "Page titles, totals and the like hold no coordinates, and are skipped. Lines: "
                "{lines} ({count} in all).",
                lines=listed(skipped),
                count=len(skipped),
            )
        )


def log_layout(layout: ListLayout, inform: LogCallback) -> None:
    """Log the formats and the columns' roles."""
    decimal, columns = layout.formats.common.decimal, layout.columns
    inform(
        tr(
            "Decimal mark: {mark}. The points begin on line {line}.",
            mark=f"“{decimal}”" if decimal else tr("point or comma"),
            line=layout.first_line,
        )
    )
    inform(
        tr(
            "East is column {east} and north is column {north}, {reason}. Name: column {name}. "
            "Height: column {height}.",
            east=layout.axes.east + 1,
            north=layout.axes.north + 1,
            reason=layout.axes.reason,
            name="–" if columns.name is None else columns.name + 1,
            height="–" if columns.height is None else columns.height + 1,
        )
    )
    if layout.shape.block_width:
        inform(tr("Blocks of {count} columns stand side by side.", count=layout.shape.block_width))
    if layout.zone is not None:
        inform(tr("Column {column} gives each row's zone.", column=layout.zone.column + 1))
    if layout.formats.angles != angles.DEGREES:
        inform(tr("The angles are in the form {form}.", form=layout.formats.angles))
