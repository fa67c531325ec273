"""Opens the file of a point list."""

from __future__ import annotations

from pathlib import Path

from ...core.pointlists.layout import Options
from ...core.pointlists.sample import may_hold_points
from ...core.tables.dialect import TableSource
from ..reading.workbooks import open_source


def open_list(path: Path, options: Options) -> TableSource:
    """A text file, or a workbook's sheet. The only sheet with coordinates needs no choosing."""
    return open_source(path, options.encoding, options.sheet, suits=may_hold_points)
