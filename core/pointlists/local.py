"""Lists in a local grid, where no magnitude tells east from north, or either from a height."""

from __future__ import annotations

from dataclasses import replace

from ..i18n import tr
from ..setting_names import setting_name
from ..tables.text import TableError
from . import headers
from .layout import Options
from .sample import Sample


def with_named_axes(sample: Sample, options: Options) -> Options:
    """The options to read by. Titles, the user or Netcad's format must name east and north."""
    titles = options.stated_titles or sample.titles
    if named := headers.coordinate_columns(titles, in_degrees=False):
        is_clear = named.is_ordered or options.east_first is not None
    else:
        widths = {len(row.cells) for row in sample.rows}
        if sample.is_ncn and widths == {3}:
            return replace(options, columns="name, east, north")
        is_clear = sample.is_ncn and min(widths, default=0) >= 4
    if not is_clear:
        raise TableError(
            tr(
                "In a local grid, magnitudes do not tell the columns apart. Give each one's role "
                "in {setting}, such as: name, east, north, height.",
                setting=setting_name("COLUMNS"),
            )
        )
    return options
