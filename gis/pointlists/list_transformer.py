"""Transforms a point list's coordinates into the system, each row from its own zone."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.area_of_use import FAR_AWAY, IMPOSSIBLE, IN_TURKIYE, TURKIYE
from ...core.arrays import Array, Pair
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.listing import listed
from ...core.pointlists.axis_order import refuse_local
from ...core.pointlists.reader import ListPoint
from ...core.setting_names import setting_name
from ...core.zones import PREFIX, has_prefix, zone_of_prefix, zone_of_system
from ..crs.coordinate_check import CoordinateCheck
from ..crs.systems import Crs, CrsInfo, crs_of, name_of
from ..crs.transformer import Transformer
from ..crs.transformer_factory import TransformerFactory
from ..run_log import RunLog
from .named_crs import NamedCrs

_UNNUMBERED = 0
_BEYOND_BORDERS = 3  # degrees


class ListTransformer:
    """Transforms a list's points from its stated CRS, or from the zones that its rows name."""

    def __init__(
        self,
        stated: Crs,
        target: Crs,
        transformers: TransformerFactory,
        *,
        log: RunLog,
        trusted: bool,
        reads_prefixes: bool,
    ) -> None:
        info = CrsInfo.of(stated)
        self.stated, self.target, self._datum = stated, target, info.datum
        self.zone = zone_of_system(info.system) if info.system else None
        self._transformer_factory, self._log, self._trusted = transformers, log, trusted
        self._reads_prefixes = self._datum is not None and reads_prefixes
        self._crss = {_UNNUMBERED: stated}
        self._checks: dict[int, CoordinateCheck] = {}  # of all rows, which only stop the list
        self._warning_checks: dict[int, CoordinateCheck] = {}  # of the rows that are kept
        self._transformers: dict[int, Transformer] = {}
        self._points_in_turkiye = self._points_read = 0

    def check_named_crs(self, named: NamedCrs) -> None:
        """Stop if the list itself names another CRS than the stated one."""
        named.check(self.stated, self._log, trusted=self._trusted)

    def grade(self, east: Array, north: Array) -> Array:
        """How well each point suits the CRS that it would be read in."""
        grades = np.zeros(east.size, dtype=int)
        for zone, rows, own_east in self._by_zone(east, north):
            grades[rows] = self._check_of(zone).grade(own_east, north[rows])
        return grades

    def place(
        self, points: list[ListPoint], is_titled: bool = False
    ) -> tuple[Array, dict[int, str]]:
        """East and north in the system, and why each point that failed did so.

        A point that fails is NaN, and raises no warning: those are about the points that are kept.
        ``is_titled`` says that the list's own titles tell east from north.
        """
        values = [(point.east, point.north, point.zone, point.is_ragged) for point in points]
        east, north, named, ragged = np.array(values, dtype=float).reshape(-1, 4).T
        placed, reasons = np.full((2, east.size), np.nan), {}
        groups = list(self._by_zone(east, north, named))
        grades = [self._check_of(zone).grade(own, north[rows]) for zone, rows, own in groups]
        self._points_in_turkiye += sum(int((grade == IN_TURKIYE).sum()) for grade in grades)
        self._points_read += east.size
        for (zone, rows, own_east), grade in zip(groups, grades):
            check, point = self._check_of(zone), (own_east, north[rows])
            is_main_zone = rows.size > east.size / 2
            if is_main_zone:
                check.check(*point)
                is_sound = (
                    self._points_in_turkiye > self._points_read / 2
                )  # then such rows are strays
                if not (is_sound or self._trusted or check.is_geographic):
                    refuse_local(*point, grade)
            name = name_of(self._crss[zone])
            faults = [
                (grade == IMPOSSIBLE, tr("The coordinates cannot be in {crs}.", crs=name)),
                (
                    (named[rows] != 0) & (named[rows] != zone),
                    tr("The easting begins with another zone than the row names."),
                ),
            ]
            if not self._trusted:
                slipped = (ragged[rows] != 0) & (grade == FAR_AWAY)
                # Among eastings with no zone number, 35123456 is likelier 351234,56.
                mixed = zone != _UNNUMBERED and not (has_prefix(east, north) | (named != 0)).all()
                lost_mark = (own_east % 1 == 0) & (north[rows] % 1 != 0) & mixed
                doubts = [
                    *self._strays(zone, *point, grade),
                    (slipped, tr("A cell seems to be missing or extra.")),
                    (lost_mark, tr("The easting seems to have lost its decimal mark.")),
                    *_with_remedy_for_rows(check.mistakes(*point)),
                ]
                if is_titled and check.is_geographic:
                    kept = self._abroad_by_titles(check, *point, grade, [points[i] for i in rows])
                    doubts = [(found & ~kept, reason) for found, reason in doubts]
                faults += doubts
            for found, reason in faults:
                reasons.update(dict.fromkeys(rows[found].tolist(), reason))  # the last is best
            good = ~np.any([found for found, _ in faults], axis=0)
            good_points = point[0][good], point[1][good]
            if is_main_zone:
                self._warning_checks[zone].check(*good_points)
            if good.any():
                self._warn_of_abroad(zone, *good_points, [points[i] for i in rows[good]])
                placed[:, rows[good]] = self._move(zone, *good_points)
        for index in np.flatnonzero(np.isnan(placed[0])).tolist():
            reasons.setdefault(index, tr("The point lies outside the system's domain."))
        return placed, reasons

    def _warn_of_abroad(
        self, zone: int, east: Array, north: Array, points: list[ListPoint]
    ) -> None:
        """Just beyond the borders a point may be sound, or its easting may have lost a digit."""
        abroad = np.flatnonzero(self._degrees_beyond_turkiye(zone, east, north) > 0)
        if 0 < abroad.size < len(points) / 2 and not self._trusted:
            self._log.warn(
                tr(
                    "Most of the list lies in Türkiye, but these lines do not: {lines}. Check them "
                    "for a lost digit.",
                    lines=listed([points[index].row.line for index in abroad]),
                )
            )

    def _degrees_beyond_turkiye(self, zone: int, east: Array, north: Array) -> Array:
        """How far each point lies outside Türkiye's box. It is 0 where the CRS is no system."""
        system = CrsInfo.of(self._crss[zone]).system
        if system is None:
            return np.zeros(east.size)
        lon, lat = system.inverse(east, north)
        return np.max(
            [TURKIYE.west - lon, lon - TURKIYE.east, TURKIYE.south - lat, lat - TURKIYE.north], 0
        )

    def _move(self, zone: int, east: Array, north: Array) -> Pair:
        stays_local = not (self.stated.isValid() or self.target.isValid())
        return (east, north) if stays_local else self._transformer(zone)(east, north)

    def _abroad_by_titles(
        self,
        check: CoordinateCheck,
        east: Array,
        north: Array,
        grade: Array,
        points: list[ListPoint],
    ) -> Array:
        """The angles that would lie in Türkiye if swapped. Titles outrank that, so it warns."""
        abroad = (grade != IN_TURKIYE) & (check.grade(north, east) == IN_TURKIYE)
        if abroad.any() and self._points_in_turkiye > self._points_read / 2:
            self._log.warn(
                tr(
                    "Read as the titles say, these lines lie outside Türkiye: {lines}. With east "
                    "and north swapped they would lie inside it, so check them.",
                    lines=listed([points[index].row.line for index in np.flatnonzero(abroad)]),
                )
            )
            return abroad
        return np.zeros_like(abroad)

    def _strays(
        self, zone: int, east: Array, north: Array, grade: Array
    ) -> list[tuple[Array, str]]:
        """In a list of Türkiye, the points that a slip of the hand has sent abroad."""
        abroad = (grade != IN_TURKIYE) & (grade != IMPOSSIBLE)
        if self._points_in_turkiye <= self._points_read / 2 or not abroad.any():
            return []
        if self._check_of(zone).is_geographic:
            swapped = abroad & (self._check_of(zone).grade(north, east) == IN_TURKIYE)
            unset = (east == 0) & (north == 0)
            return [
                (swapped, tr("East and north seem swapped.")),
                (unset, tr("A coordinate is missing.")),
            ]
        beyond = self._degrees_beyond_turkiye(zone, east, north)
        reason = tr("The point lies far from Türkiye, where the others are. A digit may be lost.")
        return [(abroad & (beyond > _BEYOND_BORDERS), reason)]

    def _by_zone(
        self, east: Array, north: Array, named: Array | int = 0
    ) -> Iterator[tuple[int, Array, Array]]:
        """Each zone number, its rows, and their eastings without it."""
        numbered = has_prefix(east, north) & self._reads_prefixes
        if numbered.any():  # some grids have eastings that large by themselves
            own = self._check_of(_UNNUMBERED).grade(east, north) > FAR_AWAY
            numbered &= ~own | (named != 0)
        prefixes = np.where(numbered, np.floor(east / PREFIX), _UNNUMBERED)
        zones = np.where(numbered, prefixes, named).astype(int)
        for zone in np.unique(zones).tolist():
            rows = np.flatnonzero(zones == zone)
            yield zone, rows, east[rows] - prefixes[rows] * PREFIX

    def _check_of(self, zone: int) -> CoordinateCheck:
        if zone not in self._crss:
            if self._datum is None:
                raise TekDilimError(
                    tr(
                        "A list does not say its CRS. Choose it in {setting}.",
                        setting=setting_name("SOURCE_CRS"),
                    )
                )
            self._crss[zone] = crs_of(zone_of_prefix(zone).system(self._datum))
        if zone not in self._checks:
            crs, name, remedy = self._crss[zone], tr("The list"), _swap_remedy()
            self._checks[zone] = CoordinateCheck(crs, RunLog(), name, self._trusted, remedy)
            self._warning_checks[zone] = CoordinateCheck(
                crs, self._log, name, trusted=True, swap_remedy=remedy
            )
        return self._checks[zone]

    def _transformer(self, zone: int) -> Transformer:
        if zone not in self._transformers:
            crs, log = self._crss[zone], self._transformer_factory.log
            self._transformers[zone] = self._transformer_factory.create(crs, self.target)
            if zone != _UNNUMBERED:
                log.inform(tr("Rows of zone {zone} are in {crs}.", zone=zone, crs=name_of(crs)))
            if len(self._transformers) > 1 and _UNNUMBERED in self._transformers:
                stated = name_of(self._crss[_UNNUMBERED])
                log.warn(tr("Rows with no zone number are taken as {crs}.", crs=stated))
        return self._transformers[zone]


def _swap_remedy() -> str:
    return tr(
        "If all rows are so, set {setting}; if not, split the list.",
        setting=setting_name("AXIS_ORDER"),
    )


def _with_remedy_for_rows(mistakes: list[tuple[Array, str]]) -> list[tuple[Array, str]]:
    """Mistakes with a remedy for single rows: another axis order would only spoil the others."""
    remedy = tr("Most other rows are not. If a whole part of the list is so, import it by itself.")
    return [(found, reason.replace(_swap_remedy(), remedy)) for found, reason in mistakes]
