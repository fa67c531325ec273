"""Works out the one layout that fits a list. With none or several, it stops and says so."""

from __future__ import annotations

import numpy as np

from ..area_of_use import FAR_AWAY, IN_AREA
from ..tables.text import MAX_COLUMNS, too_wide
from ..zones import Zone
from . import angles, headers
from .axis_order import find_axes
from .callbacks import Grader, LogCallback
from .columns import assign_roles
from .evidence import Evidence
from .formats import provisional_formats, settled_formats
from .forms import keep_one_form
from .headers import ColumnPair
from .layout import Axes, ColumnRoles, ListLayout, Options, RowPattern, Titles
from .own_crs import find_mentions, find_row_zones
from .pairs import find_pair, refuse_geocentric
from .remarks import Remarks
from .report import log_layout, log_sample
from .sample import Sample
from .shapes import regroup_rows
from .sheets import refuse_durations, warn_of_dates
from .units import check_units
from .untitled import refuse_decimal_commas
from .zone_column import find_zone_column, rows_name_their_zones

_NCN_WIDTH = 8  # name, east, north, height, code and three texts


def detect_layout(
    sample: Sample,
    options: Options,
    *,
    geographic: bool,
    grade: Grader,
    inform: LogCallback,
    warn: LogCallback,
    zone: Zone | None = None,
) -> ListLayout:
    """Find the layout of a list from a sample of it, and log it.

    ``geographic``, ``grade`` and ``zone`` describe the list's CRS: whether it is in degrees, how
    well points suit it, and its zone if it is one. Raises ``TableError`` rather than guess.
    """
    # The rows, as one point each.
    in_degrees = geographic and _holds_angles(sample, options)
    titles = Titles(header=sample.titles, stated=options.stated_titles)
    rows, titles, shape = regroup_rows(sample.rows, titles, sample.dialect, in_degrees)
    formats = provisional_formats(sample, rows, titles, options, in_degrees)
    evidence = Evidence(rows, sample.dialect, shape, formats, grade)
    log_sample(sample, inform, warn)

    # The zone and the coordinates.
    if not in_degrees and (found := find_zone_column(evidence, titles.deciding, zone, geographic)):
        evidence = evidence.with_zone(found)
    has_titled_axes = headers.coordinate_columns(titles.deciding, in_degrees) is not None
    if sample.dialect.separator == "," and not has_titled_axes:
        refuse_decimal_commas(rows, in_degrees, evidence.grade)
    pair = find_pair(evidence, titles, sample.is_ncn)
    _check_pair(evidence, titles, pair, sample, warn)
    is_netcad = sample.is_ncn and not has_titled_axes
    axes = find_axes(evidence, pair, options, is_netcad)
    titled = [one.pair for one in headers.titled_pairs(titles.header, in_degrees)]
    axes = axes._replace(is_titled=ColumnPair(*axes.columns, is_ordered=True) in titled)
    if in_degrees and not options.angles and formats.angles == angles.DEGREES:
        _check_form_of_angles(evidence, titles, axes, warn)

    # The other columns, from the rows that are sound.
    one_form, form_change = keep_one_form(evidence, titles, axes, sample)
    width = _count_columns(one_form, titles, axes, is_netcad)
    sound = _without_stray_points(one_form, axes)
    columns = assign_roles(
        sound, titles, axes, width=width, is_ncn=sample.is_ncn, zone=zone, warn=warn
    )
    check_units(titles.header, [columns.height], warn if titles.stated else None)
    if sample.is_worksheet and columns.name is not None:
        warn_of_dates(sound, columns.name, warn)
    if not options.decimal:
        formats = settled_formats(sample, sound, axes, columns.height)

    layout = ListLayout(
        dialect=sample.dialect,
        first_line=sample.rows[0].line,
        remarks=Remarks([row.text for row in sample.above]),
        shape=shape,
        formats=formats,
        axes=axes,
        zone=evidence.zone,
        columns=columns,
        pattern=_row_pattern(sound, axes, columns, width=width, usual_width=evidence.usual_width),
        form_change=form_change,
        mentions=find_mentions(sample, evidence, titles.header, axes, columns),
        row_zones=find_row_zones(sound, axes),
    )
    log_layout(layout, inform)
    return layout


def _holds_angles(sample: Sample, options: Options) -> bool:
    """Whether a list with a geographic CRS is in degrees. If not, the CRS gives only the datum."""
    rows, titles = [row.cells for row in sample.rows], options.stated_titles or sample.titles
    return bool(options.angles) or not rows_name_their_zones(rows, titles)


def _check_pair(
    evidence: Evidence, titles: Titles, pair: ColumnPair, sample: Sample, warn: LogCallback
) -> None:
    """Stop at coordinates that are in another unit, geocentric, or stored as times."""
    if not evidence.in_degrees:
        is_abroad = (
            np.median(evidence.best_grades(*pair.columns)) == IN_AREA
        )  # a CRS may be in feet
        check_units(titles.header, pair.columns, warn if titles.stated or is_abroad else None)
    refuse_geocentric(evidence, pair)
    if sample.is_worksheet and evidence.in_degrees:
        refuse_durations(evidence, *pair.columns)


def _check_form_of_angles(
    evidence: Evidence, titles: Titles, axes: Axes, warn: LogCallback
) -> None:
    own_titles = [headers.title_at(titles.header, index) for index in axes.columns]
    cells = evidence.cells(axes.east) + evidence.cells(axes.north)
    angles.check_decimal_degrees(own_titles, cells, warn)


def _count_columns(evidence: Evidence, titles: Titles, axes: Axes, is_netcad: bool) -> int:
    """The list's columns: all that have a value, a title, or a place in Netcad's format."""
    filled = (index for row in evidence.rows for index, cell in enumerate(row) if cell)
    last_column = max(max(filled, default=0), axes.right)
    width = max(last_column + 1, len(titles.deciding))
    if width > MAX_COLUMNS:
        raise too_wide()
    return max(width, _NCN_WIDTH) if is_netcad else width


def _without_stray_points(evidence: Evidence, axes: Axes) -> Evidence:
    """The rows whose points suit the CRS about as well as most. A slipped row proves nothing."""
    grades = evidence.best_grades(*axes.columns)
    return evidence.only(grades >= np.clip(np.median(grades), FAR_AWAY, IN_AREA))


def _row_pattern(
    sound: Evidence, axes: Axes, columns: ColumnRoles, *, width: int, usual_width: int
) -> RowPattern:
    following = [index for index in columns.extras if index > axes.right]
    numeric = frozenset(index for index in following if np.isfinite(sound.values(index)).any())
    measures = {*axes.columns, *numeric}
    if columns.height is not None:
        measures.add(columns.height)
    return RowPattern(
        width=width,
        usual_width=usual_width,
        widths=frozenset(map(len, sound.rows)),
        numeric=numeric,
        fractional=frozenset(filter(sound.is_fractional, measures)),
        allows_bare_pairs=sound.dialect.is_spaced and (axes.left, axes.right) == (1, 2),
    )
