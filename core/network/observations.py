"""A network's observations as arrays. A pointing gives up to three."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..i18n import tr
from .readings import Reading
from .set_splitting import sight_length
from .sets import NO_SET, Pointing

DIRECTION, AZIMUTH, DISTANCE, HEIGHT_DIFFERENCE, LEVELLED = range(5)
KINDS = ("direction", "azimuth", "distance", "height", "levelled")  # as files and scripts call them

_NEAR = 50.0  # metres, within which a millimetre of the pole outweighs the error of a direction
_PLUMB = 0.01  # the sine of a zenith angle too steep to give a height without its distance


def kind_label(kind: int) -> str:
    """What messages call a kind of observation."""
    of_position = tr("direction"), tr("azimuth"), tr("distance")
    return (*of_position, tr("height difference"), tr("levelled height difference"))[kind]


class _FaceMeans(NamedTuple):
    """One quantity of each pointing: its mean, and the number of faces that have it."""

    value: Array
    faces: Array

    @classmethod
    def of(cls, pointings: Sequence[Pointing], field: str) -> _FaceMeans:
        return cls(*np.array([pointing.mean(field) for pointing in pointings], float).T)

    @property
    def is_measured(self) -> Array:
        return self.faces > 0

    def without(self, unwanted: Array) -> _FaceMeans:
        return _FaceMeans(np.where(unwanted, np.nan, self.value), np.where(unwanted, 0, self.faces))


class Observations:
    """Each array has an entry for each observation, in degrees and metres.

    An observation carries all the values of its pointing. ``station`` and ``target`` index
    ``names``. ``set`` is the number of a direction's orientation unknown, and ``NO_SET`` for the
    other kinds. Observations of one kind from one set-up to one target have the same ``sight``,
    and share its errors of centring; ``repeats`` is their number. Those of a sight that
    ``is_on_pole`` need not agree as well as the instrument reads, since it was placed anew. An
    observation that has its own standard deviation, or is levelled, ``is_independent`` of all.
    """

    def __init__(self, pointings: Sequence[Pointing]) -> None:
        readings = [pointing.faces[0] for pointing in pointings]
        direction = _FaceMeans.of(pointings, "direction")
        zenith = _FaceMeans.of(pointings, "zenith")
        slope = _FaceMeans.of(pointings, "slope")
        horizontal = _FaceMeans.of(pointings, "horizontal_distance")
        # A slope distance with its zenith angle was measured; a horizontal one was computed.
        slope = slope.without(horizontal.is_measured & ~zenith.is_measured)
        horizontal = horizontal.without(slope.is_measured)
        instrument_height = np.array([reading.h_instr for reading in readings], float)
        target_height = np.array([reading.h_target for reading in readings], float)
        has_setup_heights = np.isfinite(instrument_height) & np.isfinite(target_height)

        is_azimuth = np.array([reading.is_azimuth for reading in readings])
        can_give_height = slope.is_measured | (np.sin(np.radians(zenith.value)) > _PLUMB)
        gives = np.empty((len(pointings), len(KINDS)), bool)
        gives[:, DIRECTION] = direction.is_measured & ~is_azimuth
        gives[:, AZIMUTH] = direction.is_measured & is_azimuth
        gives[:, LEVELLED] = [pointing.is_levelled for pointing in pointings]
        gives[:, DISTANCE] = (slope.is_measured | horizontal.is_measured) & ~gives[:, LEVELLED]
        gives[:, HEIGHT_DIFFERENCE] = zenith.is_measured & can_give_height & has_setup_heights
        source, self.kind = np.nonzero(gives)  # each observation's pointing, and its kind
        self.pointing = source
        self.is_angle = (self.kind == DIRECTION) | (self.kind == AZIMUTH)
        self.is_levelled = self.kind == LEVELLED
        self.is_height = (self.kind == HEIGHT_DIFFERENCE) | self.is_levelled
        self.rows = [tuple(face.row for face in pointings[one].faces) for one in source.tolist()]

        ends = (name for reading in readings for name in (reading.station, reading.target))
        self.names = list(dict.fromkeys(ends))
        number_of = {name: number for number, name in enumerate(self.names)}
        self.station = np.array([number_of[reading.station] for reading in readings])[source]
        self.target = np.array([number_of[reading.target] for reading in readings])[source]

        self.direction, self.direction_faces = direction.value[source], direction.faces[source]
        self.zenith, self.zenith_faces = zenith.value[source], zenith.faces[source]
        self.slope_distance = slope.value[source]
        self.horizontal_distance = horizontal.value[source]
        self.distance_faces = (slope.faces + horizontal.faces)[source]
        self.instrument_height = np.nan_to_num(instrument_height[source])
        self.target_height = np.nan_to_num(target_height[source])
        self.has_setup_heights = has_setup_heights[source]
        self.levelled = np.array([reading.dh for reading in readings], float)[source]

        # The rows' own standard deviations, of one face. NaN where the stated accuracy holds.
        self.sd_direction, self.sd_zenith, self.sd_distance, self.sd_levelled = (
            np.array([pointing.sigma(field) for pointing in pointings])[source]
            for field in ("sd_direction", "sd_zenith", "sd_distance", "sd_dh")
        )
        kinds = [self.is_angle, self.kind == DISTANCE]
        own_sigma = np.select(kinds, [self.sd_direction, self.sd_distance], self.sd_zenith)
        self.is_independent = np.isfinite(own_sigma) | self.is_levelled

        is_direction = self.kind == DIRECTION
        sets = np.array([pointing.set for pointing in pointings])[source]
        self.set = np.full(source.size, NO_SET)
        self.set[is_direction] = np.unique(sets[is_direction], return_inverse=True)[1]
        self.set_count = int(self.set.max(initial=NO_SET)) + 1

        alone = -1 - np.arange(source.size)
        setup_numbers = _setup_numbers(readings)
        setups = np.where(self.is_independent, alone, setup_numbers[source])
        sights = np.column_stack([setups, self.target, self.kind])
        self.sight = np.unique(sights, axis=0, return_inverse=True)[1].ravel()
        self.repeats = np.bincount(self.sight)[self.sight]
        self.is_on_pole = _is_on_pole(pointings, setup_numbers)[source]

    def __len__(self) -> int:
        return len(self.kind)

    @property
    def needs_heights(self) -> Array:
        """Which are slope distances with no zenith angle, which their ends' heights must reduce."""
        return (self.kind == DISTANCE) & np.isfinite(self.slope_distance) & np.isnan(self.zenith)

    @property
    def is_alone_in_set(self) -> Array:
        """Which are directions that their orientation unknown absorbs entirely."""
        groups = self.set - NO_SET  # from 0, for counting
        return (self.set != NO_SET) & (np.bincount(groups)[groups] == 1)

    def ends(self, chosen: Array) -> Array:
        """Which points are the station or the target of a chosen observation."""
        is_end = np.zeros(len(self.names), bool)
        is_end[self.station[chosen]] = True
        is_end[self.target[chosen]] = True
        return is_end

    def names_of(self, marked: Array) -> list[str]:
        """The names of the points that a mask marks."""
        return [self.names[point] for point in np.flatnonzero(marked).tolist()]

    def describe(self, index: int) -> str:
        """An observation in words, such as "distance A → B"."""
        station, target = self.names[self.station[index]], self.names[self.target[index]]
        return f"{kind_label(self.kind[index])} {station} → {target}"


def _setup_numbers(readings: Sequence[Reading]) -> Array:
    """Numbers that go up wherever the station or the instrument height changes."""
    setups = [(one.station, str(one.h_instr)) for one in readings]  # as text, for NaN's sake
    return np.cumsum([setup != before for setup, before in zip(setups, [None, *setups])])


def _is_on_pole(pointings: Sequence[Pointing], setups: Array) -> Array:
    """Which pointings go to a detail point, on which the pole is placed anew for each repeat.

    A set's first target is centred. So is any other that is read in rounds with it, unless that
    is near and never a station.
    """
    stations = {one.faces[0].station for one in pointings}
    keys = [(one.set, one.faces[0].target) for one in pointings]
    sights = [(setup, target) for setup, (_, target) in zip(setups.tolist(), keys)]
    times = Counter(keys)
    aimed = [key for key, one in zip(keys, pointings) if one.mean("direction")[1]]
    first_target = dict(reversed(aimed))  # by set
    backsights: dict[tuple[int, str], set[str]] = defaultdict(set)
    last_visit: dict[tuple[int, str], int] = {}
    held, last_single = set(), -1
    for index, (pointing, key, sight) in enumerate(zip(pointings, keys, sights)):
        set_number, target = key
        backsight = first_target.setdefault(set_number, target)
        backsights[sight].add(backsight)
        comes_back = last_visit.get(key, index) < last_single
        is_extra = times[key] > times[set_number, backsight]
        is_near = sight_length(pointing.faces[0]) < _NEAR
        if comes_back or (target not in stations and (is_extra or is_near)):
            held.add(sight)
        last_visit[key] = index
        if times[key] == 1:
            last_single = index
    # A target that joins sets with different backsights checks them, and is no mere detail.
    held = {one for one in held if len(backsights[one]) == 1 and one[1] not in backsights[one]}
    return np.array([sight in held for sight in sights], bool)
