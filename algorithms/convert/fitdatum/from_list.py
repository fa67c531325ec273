"""Common points from one list that has both pairs of coordinates."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ....core.arrays import Array
from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.pointlists import common as lists
from ....core.pointlists.layout import Options
from ....core.pointlists.reader import ListPoint
from ....core.setting_names import setting_name
from ....core.tables.text import Row
from ....core.zones import PREFIX, has_prefix
from ....gis.crs.published_shift import LIKE_THE_SHIFT, distance_from_shift
from ....gis.crs.systems import Crs, CrsInfo, unbound
from ....gis.crs.transformer_factory import TransformerFactory
from ....gis.pointlists.list_transformer import ListTransformer
from ....gis.pointlists.named_crs import NamedCrs
from ....gis.pointlists.sources import open_list
from ....gis.run_log import RunLog
from .point_sets import MatchedPoints, PointSet, point_set_of


def common_in_list(
    path: Path,
    options: Options,
    crss: tuple[Crs | None, Crs | None],
    *,
    is_local: bool,
    target_first: bool,
    log: RunLog,
    trusted: bool,
) -> MatchedPoints:
    """``crss`` are the source's and the target's."""
    source_crs, target_crs = Crs() if is_local else crss[0], crss[1]
    if source_crs is None or target_crs is None:
        raise TekDilimError(
            tr(
                "A list does not say its CRSs. Give {target}. Also give {source}, or tick {local}.",
                target=setting_name("LIST_TARGET_CRS"),
                source=setting_name("LIST_SOURCE_CRS"),
                local=setting_name("LOCAL_SOURCE"),
            )
        )
    found = lists.read_common_points(open_list(path, options), options)
    pairs = [(found.left, tr("first pair")), (found.right, tr("second pair"))]
    start, end = pairs[::-1] if target_first else pairs
    if start[0].is_national and not end[0].is_national and is_local:
        raise _wrong_way_round()
    if _agree(end[0], start[0], source_crs, target_crs) and not (
        trusted or _agree(start[0], end[0], source_crs, target_crs)
    ):
        raise _wrong_way_round()
    _check_named_crss((start[0], end[0]), (source_crs, target_crs), log, trusted)
    source, target = (
        _placed(f"{path.name}, {pair.title or place}", pair, crs, found.lines, log, trusted)
        for (pair, place), crs in ((start, source_crs), (end, target_crs))
    )
    names = [name or tr("Line {line}", line=line) for name, line in zip(found.names, found.lines)]
    return MatchedPoints(names, source, target)


def _check_named_crss(
    pairs: tuple[lists.SystemCoordinates, lists.SystemCoordinates],
    crss: tuple[Crs, Crs],
    log: RunLog,
    trusted: bool,
) -> None:
    """Hold each pair's own titles to its CRS. A title above both may speak of either."""
    shared = [one for one in pairs[0].mentions if one in pairs[1].mentions]
    for pair, crs in zip(pairs, crss):
        own = [one for one in pair.mentions if one not in shared]
        NamedCrs(own, row_zones=pair.row_zones).check(crs, log, trusted=trusted)
    if all(crs.isValid() for crs in crss):  # a local grid may go by any name
        row_zones = pairs[0].row_zones | pairs[1].row_zones
        NamedCrs(shared, row_zones=row_zones).refuse_contradiction(crss, log, trusted=trusted)


def _placed(
    origin: str,
    pair: lists.SystemCoordinates,
    crs: Crs,
    lines: list[int],
    log: RunLog,
    trusted: bool,
) -> PointSet:
    """With the import's own checks, and its reading of zone numbers."""
    if not crs.isValid():
        return point_set_of(origin, crs, np.column_stack([pair.east, pair.north]))
    crs = unbound(crs)
    warnings_only = RunLog(on_warning=log.warn)
    transformers = TransformerFactory(
        QgsCoordinateTransformContext(), allow_unshifted=False, log=warnings_only
    )
    rows = [
        ListPoint(Row(line, "", []), "", east, north, np.nan, [])
        for line, east, north in zip(lines, pair.east.tolist(), pair.north.tolist())
    ]
    placed, reasons = ListTransformer(
        crs, crs, transformers, log=log, trusted=trusted, reads_prefixes=True
    ).place(rows)
    for index, reason in sorted(reasons.items()):
        raise TekDilimError(f"{origin}, {tr('Line {line}', line=lines[index])}: {reason}")
    return point_set_of(origin, crs, placed.T)


def _agree(
    start: lists.SystemCoordinates, end: lists.SystemCoordinates, source: Crs, target: Crs
) -> bool:
    """Whether a published shift takes one pair near the other."""
    starts = np.column_stack([_unnumbered(start, source), start.north])
    ends = np.column_stack([_unnumbered(end, target), end.north])
    return distance_from_shift(starts, ends, source, target) < LIKE_THE_SHIFT


def _unnumbered(pair: lists.SystemCoordinates, crs: Crs) -> Array:
    """The eastings, with the CRS's own zone number, if it has one, in place of the list's."""
    system = CrsInfo.of(crs).system
    own = system.x_0 // PREFIX * PREFIX if system else 0
    return np.where(has_prefix(pair.east, pair.north), pair.east % PREFIX + own, pair.east)


def _wrong_way_round() -> TekDilimError:
    return TekDilimError(
        tr(
            "The list's pairs are the other way round: the one taken as the target fits the "
            "source's CRS. Tick or untick {setting}.",
            setting=setting_name("TARGET_FIRST"),
        )
    )
