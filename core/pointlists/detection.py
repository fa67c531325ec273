"""Working out the one layout that explains a list. With none or several, it stops and says so."""

from __future__ import annotations

import re

import numpy as np

from ..area_of_use import FAR_AWAY, IN_AREA
from ..i18n import tr
from ..tables.dialect import TableSource
from ..tables.numbers import NumberFormat, size_of
from ..tables.text import MAX_COLUMNS, Worksheet, too_wide
from ..tables.titled import usual_format
from ..zones import PREFIX, Zone
from . import angles, headers
from .columns import Columns
from .evidence import Evidence, grade_in_any_zone
from .forms import of_one_form
from .layout import ListLayout, Options, SplitAngles
from .pairs import ColumnPair, find_order, find_pair, refuse_geocentric
from .remarks import Remarks
from .report import LogCallback, log_layout, log_sample
from .sample import Sample, take_sample
from .sheets import doubt_dates, refuse_durations
from .units import check_units
from .untitled import Grader, find_split_angles, refuse_decimal_commas, unclear_columns
from .zone_column import find_zone_column, titled_zone_columns


def detect(
    file: TableSource, options: Options, in_degrees: bool, grade: Grader, tell: LogCallback
) -> ListLayout:
    """``in_degrees`` says whether the CRS is geographic, and ``grade`` how well points suit it."""
    return explain(take_sample(file, options, in_degrees), options, in_degrees, grade, tell, tell)


def explain(
    sample: Sample,
    options: Options,
    geographic: bool,
    grade: Grader,
    tell: LogCallback,
    warn: LogCallback,
    zone: Zone | None = None,
) -> ListLayout:
    """``detect`` for a sample. ``zone`` is that of the list's CRS, if it is one."""
    stated = [word.strip() for word in re.split("[,;]", options.columns or "")]
    stated = stated if options.columns else []
    evidence, titles = gather(sample, options, stated, geographic, grade)
    layout, is_ncn = evidence.layout, sample.source.path.suffix.lower() == ".ncn"
    log_sample(sample, tell)

    if not layout.in_degrees and (found := find_zone_column(evidence, titles, zone, geographic)):
        layout.zone, layout.zone_form = found
        evidence.grade = grade_in_any_zone
    named = headers.coordinate_columns(titles, layout.in_degrees)
    if layout.separator == "," and not named:
        refuse_decimal_commas(evidence.rows, layout.in_degrees, evidence.grade)
    if not stated:
        pair = find_pair(evidence, titles, is_ncn)
    elif named and len(named[0]) == len(named[1]) == 1:
        pair = ColumnPair(named[0][0], named[1][0], named[2])
    else:
        raise unclear_columns()
    if not layout.in_degrees:
        is_abroad = np.median(evidence.suits(*pair[:2])) == IN_AREA  # where a CRS may be in feet
        check_units(layout.titles, pair[:2], warn if stated or is_abroad else None)
    refuse_geocentric(evidence, pair)
    is_sheet = isinstance(sample.source, Worksheet)
    if is_sheet and layout.in_degrees:
        refuse_durations(evidence, *pair[:2])
    reason = _order(evidence, pair, options.east_first, is_ncn and not named)
    if stated and pair.is_ordered and options.east_first is None:
        reason = tr("as the columns option (COLUMNS) says")
    if layout.in_degrees and not options.angles and layout.angles == angles.DEGREES:
        cells = evidence.cells(layout.east) + evidence.cells(layout.north)
        own = [t for i, t in enumerate(layout.titles) if i in (layout.east, layout.north)]
        angles.refuse_if_packed(own, cells, warn)

    evidence = of_one_form(evidence, sample, stated and titles)
    used = max((i + 1 for row in evidence.rows for i, cell in enumerate(row) if cell), default=0)
    layout.width = max(used, len(titles), 8 * (is_ncn and not named), max(pair[:2]) + 1)
    if layout.width > MAX_COLUMNS:
        raise too_wide()
    grades = evidence.suits(layout.east, layout.north)
    sound = evidence.only(
        grades >= np.clip(np.median(grades), FAR_AWAY, IN_AREA)
    )  # a slipped row proves nothing
    layout.widths = frozenset(map(len, sound.rows))
    Columns(sound, titles, bool(stated), is_ncn, warn).assign(zone)
    check_units(layout.titles, [layout.height], warn if stated else None)
    if is_sheet and layout.name is not None:
        doubt_dates(sound, layout.name, warn)
    if not options.decimal:
        _settle_formats(sound, sample)
    log_layout(layout, reason, tell)
    return layout


def gather(
    sample: Sample, options: Options, stated: list[str], geographic: bool, grade: Grader
) -> tuple[Evidence, list[str]]:
    """The rows point by point, and the titles that give them roles: the stated, or the header's."""
    raw, header = [row.cells for row in sample.rows], sample.titles
    titles = stated or header
    in_degrees = geographic and (bool(options.angles) or not _in_zones(raw, titles))
    layout = ListLayout(sample.dialect.separator, in_degrees, sample.rows[0].line)
    layout.dialect = sample.dialect
    layout.title_rows = frozenset(tuple(row.text.split()) for row in sample.above)
    layout.remarks = Remarks(row.text for row in sample.above)
    if period := _period(titles, raw, in_degrees, bool(stated)):
        layout.period, titles, header = period, titles[:period], header[:period]
    rows = [block for cells in raw for block in layout.blocks(cells)]
    if in_degrees:
        split = _stated_split(titles) if stated else find_split_angles(rows)
        if split is not None:
            if not stated and find_split_angles([row[split.at + 2 * split.size :] for row in rows]):
                raise unclear_columns()  # a second pair
            layout.split_angles, full = split, max(map(len, rows))
            is_spread = len(header) > full - 2 * (split.size - 1)
            header = split.join_titles(header) if is_spread else header
            titles = split.join_titles(titles) if stated else header
            rows = list(map(split.join, rows))
    if sample.dialect.is_spaced and len(header) > max(map(len, rows)):
        # Some column is blank throughout, or a title has several words; nothing says which.
        header = header if _only_last_are_blank(header, rows) else []
        titles = titles if stated else header
    if layout.separator == "," and not stated and headers.coordinate_columns(header, in_degrees):
        # A row with more cells than titles was probably cut at its decimal commas.
        rows = [[] if any(row[len(header) :]) else row for row in rows]
    layout.titles = header
    evidence = Evidence(layout, rows, grade)
    layout.usual_width = evidence.usual_width
    _first_formats(evidence, sample, options.decimal)
    if in_degrees:
        named = headers.coordinate_columns(titles, True)
        at = named[0] + named[1] if named else []
        hints = [header[index] for index in at if index < len(header)]
        hints += [row.text for row in sample.above if "ss" in row.text.lower()]
        cells = [cell for index in at for cell in evidence.cells(index)]
        layout.angles = options.angles or angles.form_by_titles(hints, cells) or angles.DEGREES
    return evidence, titles


def _in_zones(rows: list[list[str]], titles: list[str]) -> bool:
    """Whether rows name their own zones, so that a geographic CRS gives only the datum."""
    roles = {role for *_, role in headers.titled_pairs(titles, True)}
    has_column = titled_zone_columns(titles) and not roles & {"lon", "l"}
    # Two northings, or a geocentric X and Y, are large too; an easting with its zone is larger.
    least, largest = (PREFIX / 10, 0) if has_column else (PREFIX, 8 * PREFIX)
    large = ([size for size in map(size_of, row) if size > least] for row in rows)
    return sum(len(sizes) >= 2 and max(sizes) > largest for sizes in large) > len(rows) / 2


def _period(titles: list[str], rows: list[list[str]], in_degrees: bool, stated: bool) -> int:
    """The width of a block, if the titles repeat and each block has points of its own."""
    period = next(
        (size for size in range(2, len(titles) - 1) if titles[size:] == titles[:-size]), None
    )
    named = period and headers.coordinate_columns(titles[:period], in_degrees)
    if not period or not named or max(named[0] + named[1]) + period >= len(titles):
        return 0
    if stated:
        return period
    if sum(len(row) > len(titles) for row in rows) > len(rows) / 2:
        return 0  # some titles stand over several cells
    # The same names twice, or places that all differ by one shift, are two datums.
    names = [index for tier in headers.name_columns(titles[:period]) for index in tier]
    full = [row for row in rows if any(row[period:]) and len(row) > period + named[0][0]]
    if not names or any(row[names[0] :: period][1:2] == [row[names[0]]] for row in full):
        return 0
    shifts = [size_of(row[named[0][0] + period]) - size_of(row[named[0][0]]) for row in full]
    return 0 if len(shifts) > 2 and 0 < np.ptp(shifts) < (1e-5 if in_degrees else 1) else period


def _stated_split(words: list[str]) -> SplitAngles | None:
    """In "name, lat, lat, lat, lon, lon, lon", each angle takes three cells."""
    named = headers.coordinate_columns(words, True)
    if not named or not len(named[0]) == len(named[1]) > 1:
        return None
    split = SplitAngles(min(named[0] + named[1]), len(named[0]))
    if any(own[-1] - own[0] != split.size - 1 for own in named[:2]):
        raise unclear_columns()
    return split


def _only_last_are_blank(header: list[str], rows: list[list[str]]) -> bool:
    """Whether the titles beyond the rows' end follow the coordinates and the height."""
    width, named = max(map(len, rows)), headers.coordinate_columns(header, False)
    leading = [index for tier in headers.name_columns(header) for index in tier]
    if not named or min(named[0] + named[1]) != len(leading) or len(leading) > 1:
        return False
    return max(named[0] + named[1]) < width


def _first_formats(evidence: Evidence, sample: Sample, stated: str | None) -> None:
    """Before the roles are known, every column but the first has its say."""
    layout = evidence.layout
    if stated:
        layout.decimal, layout.grouped = stated, True
        return
    some = evidence.rows[:: len(evidence.rows) // 200 + 1]
    cells = [cell for row in some for cell in row[len(row) > 2 :]]
    common = usual_format(sample.source, sample.dialect, cells)
    layout.decimal, layout.grouped = common
    for index in range(evidence.width):
        layout.formats[index] = common.for_column(row[index] for row in some if index < len(row))


def _settle_formats(evidence: Evidence, sample: Sample) -> None:
    """Now only the coordinates and the height do: a name such as 12.5 proves nothing."""
    layout = evidence.layout
    own = {
        i: evidence.cells(i) for i in (layout.east, layout.north, layout.height) if i is not None
    }
    common = usual_format(
        sample.source, sample.dialect, [c for cells in own.values() for c in cells]
    )
    if common.decimal is None and layout.in_degrees:  # an angle's digits are never grouped
        marks = set(re.findall("[.,]", "".join(own[layout.east])))
        common = NumberFormat(marks.pop() if len(marks) == 1 else None)
    layout.decimal, layout.grouped = common
    layout.formats = {index: common.for_column(cells) for index, cells in own.items()}


def _order(evidence: Evidence, pair: ColumnPair, east_first: bool | None, netcad: bool) -> str:
    """Set the layout's east and north, and say why."""
    if east_first is not None:
        keep, reason = east_first == (pair.first < pair.second), tr("as chosen")
    elif pair.is_ordered:
        keep, reason = True, tr("by their titles")
    else:
        keep, reason = find_order(evidence, pair, netcad)
    evidence.layout.east, evidence.layout.north = pair[:2] if keep else pair[1::-1]
    return reason
