"""A first look at a list, by the import's own rules: its roles, its bad rows, and where it lies."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...core.area_of_use import IN_TURKIYE, TURKIYE
from ...core.arrays import Array, Pair
from ...core.datum import WGS84
from ...core.errors import TekDilimError
from ...core.pointlists.detection import detect_layout
from ...core.pointlists.evidence import grade_in_any_zone
from ...core.pointlists.layout import ListLayout, Options
from ...core.pointlists.local import with_named_axes
from ...core.pointlists.own_crs import mentions_above
from ...core.pointlists.reader import BadRow, ListPoint, points_of
from ...core.pointlists.sample import Sample, take_sample
from ...core.pointlists.untitled import ColumnGuess, UnclearError
from ...core.pointlists.zone_column import titled_zone_columns
from ...core.tables.dialect import TableSource
from ...core.tables.numbers import size_of
from ...core.zones import PREFIX
from ..crs.systems import Crs, CrsInfo, geographic_crs
from ..crs.transformer_factory import TransformerFactory
from ..run_log import RunLog
from .list_transformer import ListTransformer
from .named_crs import NamedCrs

_ROWS = 20_000  # looked through while the user waits; the import reads them all


@dataclass
class ListPreview:
    """As much as could be learnt before any ``problem``."""

    sample: Sample | None = None
    layout: ListLayout | None = None
    problem: str = ""
    guesses: list[ColumnGuess] = field(default_factory=list)
    log: RunLog = field(default_factory=RunLog)
    points: list[ListPoint] = field(default_factory=list)
    bad: dict[int, str] = field(default_factory=dict)  # reasons, by line
    places: Pair | None = None  # longitudes and latitudes, if the CRS is known
    named: NamedCrs = field(default_factory=NamedCrs)  # what the list says of its own CRS


def preview_list(
    source: TableSource, options: Options, crs: Crs | None, *, trusted: bool = False
) -> ListPreview:
    """Read a sample of a list. Without a CRS, any zone of Türkiye, or degrees, may be meant.

    An invalid CRS is a local grid, whose ``places`` are its own coordinates.
    """
    preview = ListPreview()
    try:
        _fill(preview, source, options, crs, trusted)
    except UnclearError as error:
        preview.problem, preview.guesses = error.cause, error.guesses
    except TekDilimError as error:
        preview.problem = str(error)
    return preview


def _fill(
    preview: ListPreview, source: TableSource, options: Options, crs: Crs | None, trusted: bool
) -> None:
    """Fill in a preview step by step, so that it keeps what was learnt if a step raises."""
    log, list_transformer = preview.log, None
    geographic = crs is None or crs.isGeographic()
    preview.sample = sample = take_sample(source, options, geographic, most=_ROWS)
    if crs is not None:
        quiet = RunLog()  # of a datum shift that only serves the picture
        transformers = TransformerFactory(
            QgsCoordinateTransformContext(), allow_unshifted=True, log=quiet
        )
        target = geographic_crs(CrsInfo.of(crs).datum or WGS84)
        if not crs.isValid():
            target, options = crs, with_named_axes(sample, options)
        list_transformer = ListTransformer(
            crs, target, transformers, log=log, trusted=trusted, reads_prefixes=True
        )
    elif not options.angles and _is_in_metres(sample):
        geographic = bool(titled_zone_columns(sample.titles))
    preview.named = NamedCrs(mentions_above(sample), in_degrees=not _is_in_metres(sample))
    grade, zone = (
        (list_transformer.grade, list_transformer.zone)
        if list_transformer
        else (_grade_anywhere, None)
    )
    preview.layout = detect_layout(
        sample,
        options,
        geographic=geographic,
        grade=grade,
        inform=log.inform,
        warn=log.warn,
        zone=zone,
    )
    preview.named = NamedCrs.of(preview.layout)
    rows = list(points_of(sample.rows, preview.layout, verbatim=sample.is_worksheet))
    preview.bad = {row.row.line: row.reason for row in rows if isinstance(row, BadRow)}
    preview.points = [row for row in rows if isinstance(row, ListPoint)]
    if list_transformer is not None:
        placed, reasons = list_transformer.place(
            preview.points, is_titled=preview.layout.axes.is_titled
        )
        preview.bad |= {preview.points[i].row.line: reason for i, reason in reasons.items()}
        good = [index for index in range(len(preview.points)) if index not in reasons]
        preview.places = placed[0, good], placed[1, good]
        list_transformer.check_named_crs(preview.named)


def _is_in_metres(sample: Sample) -> bool:
    """Whether a list of unknown CRS has numbers too large for angles."""
    large = [sum(size_of(cell) > 400 for cell in row.cells) >= 2 for row in sample.rows]
    angular = any("°" in row.text for row in sample.rows[:5])
    national = any(size_of(cell) > PREFIX for row in sample.rows[:5] for cell in row.cells)
    return sum(large) > len(large) / 2 and (national or not angular)


def _grade_anywhere(east: Array, north: Array) -> Array:
    """Grade points whose CRS is not known: they may be in degrees, or in any zone."""
    in_turkiye = (east > TURKIYE.west) & (east < TURKIYE.east)
    in_turkiye &= (north > TURKIYE.south) & (north < TURKIYE.north)
    return np.where(in_turkiye, IN_TURKIYE, grade_in_any_zone(east, north))
