"""The classic ways in which coordinates do not belong to their CRS, each with its remedy."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsRectangle

from ...core.advice import advised, joined
from ...core.area_of_use import FAR_AWAY, IMPOSSIBLE, IN_AREA, IN_TURKIYE, TURKIYE
from ...core.arrays import Array, Pair
from ...core.datum import TUREF
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.zones import PREFIX, has_prefix
from ..run_log import RunLog
from .qgis_transform import QgisTransform
from .systems import Crs, CrsInfo, name_of, outside

_TURKIYE = QgsRectangle(TURKIYE.west, TURKIYE.south, TURKIYE.east, TURKIYE.north)
_FIRST_SAMPLE, _LATER_SAMPLE = 2000, 128  # points of a batch
_NEARBY, _NEARBY_DEGREES = 50_000, 0.5  # less than any mistake moves a point
_NEAR, _FAR = 1.0, 5.0  # degrees beyond an area of use: surely in it, and surely not


class MismatchError(TekDilimError):
    """Coordinates that cannot be what their CRS says."""


@dataclass
class _Tally:
    """What a layer's batches have shown so far."""

    points: int = 0
    mistaken: dict[str, float] = field(default_factory=dict)  # points, by the remedy they need
    sound_area: QgsRectangle | None = None  # about the last batch that was checked, if all was well


class CoordinateCheck:
    """Tells how well one layer's coordinates suit its CRS, and stops a run where they do not.

    Being far from home is never a mistake in itself: the same numbers must also make sense when
    read another way. With no CRS they are in a local grid, which any numbers suit.

    ``layer`` leads each message. If the user has ``trusted`` the CRS, a mistake only warns.
    """

    def __init__(
        self, crs: Crs, log: RunLog, layer: str = "", trusted: bool = False, swap_remedy: str = ""
    ) -> None:
        self._info, self._name = CrsInfo.of(crs), name_of(crs)
        self._log, self._trusted = log, trusted
        self._prefix = f"{layer}:" if layer else ""
        self._swap_remedy = swap_remedy or tr("Run “Swap X and Y coordinates” first.")
        self.is_geographic = crs.isGeographic()
        self.is_local = not crs.isValid()
        stated = self._info.crs.bounds()
        self._area_is_stated = not stated.isEmpty()  # a .prj file states none
        self._area = stated if self._area_is_stated else _TURKIYE
        self._tally = _Tally()

    def grade(self, x: Array, y: Array) -> Array:
        """For each point, the best that holds of IMPOSSIBLE, FAR_AWAY, IN_AREA and IN_TURKIYE."""
        if self.is_local:
            return np.where(np.isfinite(x + y), IN_TURKIYE, IMPOSSIBLE)
        lon, lat = self._locate(x, y)
        return np.select(
            [
                ~np.isfinite(lon),
                outside(self._area, lon, lat, _FAR),
                outside(_TURKIYE, lon, lat, _NEAR),
            ],
            [IMPOSSIBLE, FAR_AWAY, IN_AREA],
            default=IN_TURKIYE,
        )

    def check_alone(self, x: Array, y: Array) -> None:
        """``check`` for points that have nothing to do with those before them."""
        self._tally = _Tally()
        self.check(x, y)

    def check(self, x: Array, y: Array) -> None:
        """Take the layer's next batch. Raise if most points so far show one mistake.

        A mistake that fewer points show is a warning, once for each kind.
        """
        tally, batch_size = self._tally, x.size
        is_first = not tally.points
        x, y = _sample(x, y, _FIRST_SAMPLE if is_first else _LATER_SAMPLE)
        if not x.size:
            return
        tally.points += batch_size
        box = QgsRectangle(x.min(), y.min(), x.max(), y.max())
        could_be_degrees = not self.is_geographic and (np.maximum(abs(x), abs(y)) <= 180).any()
        if tally.sound_area is not None and tally.sound_area.contains(box) and not could_be_degrees:
            return
        for found, remedy in self._commonest_first(x, y, is_first):
            text = joined(self._prefix, self._example(x[found], y[found], remedy))
            is_new = remedy not in tally.mistaken
            tally.mistaken[remedy] = tally.mistaken.get(remedy, 0) + found.mean() * batch_size
            is_most = tally.mistaken[remedy] > tally.points / 2
            if is_most and not self._trusted:
                raise MismatchError(text)
            if is_new:
                self._log.warn(text)
            if is_most:
                return
        if warning := self._swap_warning(x, y):
            self._log.warn(joined(self._prefix, warning))
        elif not tally.mistaken:
            box.grow(_NEARBY_DEGREES if self.is_geographic else _NEARBY)
            tally.sound_area = box

    def _commonest_first(self, x: Array, y: Array, is_first: bool) -> list[tuple[Array, str]]:
        """The mistakes that any of these points show."""
        mistakes = [mistake for mistake in self.mistakes(x, y) if mistake[0].any()]
        mistakes.sort(key=lambda mistake: -mistake[0].mean())
        # Later on, points that are no place are features that fail, and are named as such.
        if is_first and not self.grade(x, y).any():
            remedy = advised(
                tr("In that CRS they lie nowhere on Earth."),
                tr("Assign the CRS they were made in."),
            )
            mistakes.append((np.ones(x.size, dtype=bool), remedy))
        return mistakes

    def _swap_warning(self, x: Array, y: Array) -> str:
        """What to say if all these degrees lie abroad, but would not if swapped."""
        if not self._info.in_degrees:
            return ""
        if not (outside(_TURKIYE, x, y, 0) & ~outside(_TURKIYE, y, x, 0)).all():
            return ""
        problem = tr(
            "The data lies outside Türkiye, but would lie inside it with east and north swapped."
        )
        return advised(problem, f"{tr('If it should:')} {self._swap_remedy}")

    def mistakes(self, x: Array, y: Array) -> list[tuple[Array, str]]:
        """For each classic mistake, the points that show it, and what to say."""
        if self.is_local:
            return []
        grade = self.grade(x, y)
        far = grade <= FAR_AWAY
        if self.is_geographic:
            remedy = advised(
                tr("They look like metres, not degrees."),
                tr("Assign the projected CRS they were made in."),
            )
            found = [((grade == IMPOSSIBLE) & (np.maximum(np.abs(x), np.abs(y)) > 400), remedy)]
            if self._info.datum == TUREF:  # it has no use abroad, so a smaller distance will do
                far = grade < IN_TURKIYE
        else:
            found = [self._degrees(x, y), *self._prefixes(x, y, far)]
        swap = advised(tr("East and north seem swapped."), self._swap_remedy)
        return [*found, (self._in_area(y, x, far), swap)]

    def _degrees(self, x: Array, y: Array) -> tuple[Array, str]:
        small = (np.abs(x) <= 180) & (np.abs(y) <= 90)
        away = small & ~self._in_area(x, y, small) & self._area_is_stated
        remedy = advised(
            tr("They look like degrees, not metres."),
            tr("Assign a geographic CRS such as EPSG:5252."),
        )
        return away | (small & ~outside(_TURKIYE, x, y, 0)), remedy

    def _prefixes(self, x: Array, y: Array, far: Array) -> list[tuple[Array, str]]:
        system = self._info.system
        if system is None or system.projection != "tmerc":
            return []
        own = system.x_0 // PREFIX * PREFIX
        missing = advised(
            tr("This CRS expects a zone number before each easting, and they have none."),
            tr("Assign the same zone's CRS without the zone number."),
        )
        foreign = advised(
            tr("The eastings seem to begin with a zone number that this CRS does not have."),
            tr(
                "Assign that zone's CRS with the zone number, or read them with “Create layer "
                "from point list”."
            ),
        )
        with np.errstate(invalid="ignore"):
            prefixed = far & has_prefix(x, y) & (x // PREFIX * PREFIX != own)
            return [
                (self._in_area(x + own, y, far & (own > 0)), missing),
                (self._in_area(x % PREFIX + own, y, prefixed, _FAR), foreign),
            ]

    def _in_area(self, x: Array, y: Array, among: Array, margin: float = _NEAR) -> Array:
        """Which of the marked points lie in the CRS's area."""
        found = np.zeros_like(among)
        if among.any():
            lon, lat = self._locate(x[among], y[among])
            found[among] = np.isfinite(lon) & ~outside(self._area, lon, lat, margin)
        return found

    def _example(self, x: Array, y: Array, remedy: str) -> str:
        place = f"{x[0]:.12g}, {y[0]:.12g}"
        problem = tr("Coordinates such as {place} do not fit {crs}.", place=place, crs=self._name)
        return joined(problem, remedy)

    def _locate(self, x: Array, y: Array) -> Pair:
        if self._info.system:
            return self._info.system.inverse(x, y)
        if self._info.in_degrees:
            return np.where((np.abs(x) <= 360) & (np.abs(y) <= 90), x, np.nan), y
        lon, lat = self._to_degrees(x, y)
        return np.where(np.abs(lat) < 90, lon, np.nan), lat

    @cached_property
    def _to_degrees(self) -> QgisTransform:
        return QgisTransform(self._info.crs, Crs("EPSG:4326"), QgsCoordinateTransformContext())


def _sample(x: Array, y: Array, count: int) -> Pair:
    """Finite points, evenly spread, and the outermost four: a lone stray is one of those."""
    if not x.size:
        return x, y
    x, y = np.ascontiguousarray(x), np.ascontiguousarray(y)  # or each search would copy them
    ends = [x.argmin(), x.argmax(), y.argmin(), y.argmax()]
    if not (np.isfinite(x[ends]).all() and np.isfinite(y[ends]).all()):
        finite = np.isfinite(x) & np.isfinite(y)
        return _sample(x[finite], y[finite], count)
    chosen = np.union1d(np.arange(0, x.size, max(x.size // count, 1)), ends)
    return x[chosen], y[chosen]
