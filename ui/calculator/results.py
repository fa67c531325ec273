"""The calculator's results as titled groups of labelled figures."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, wrap_degrees
from ...core.datum import Datum
from ...core.frames import to_geocentric
from ...core.geodesic import geodesic_direct, geodesic_inverse
from ...core.great_circle import GreatCircle
from ...core.i18n import tr
from ...core.labels import system_name
from ...core.presets import sphere_for
from ...core.sheets import SHEET_SCALES, scale_label, sheet_at
from ...core.sides import reduce_sides
from ...core.systems import System
from ...core.zones import Zone, zone_at
from .. import formatting
from ..formatting import FormattedValue
from .height_input import PointHeights

Place = tuple[float, float]
Group = tuple[str, list[tuple[str, FormattedValue]]]


@dataclass(frozen=True)
class ResultGroups:
    system: System
    angle_unit: str
    length_unit: str

    def point(
        self, place: Place, heights: PointHeights, on_other_datum: list[Group]
    ) -> list[Group]:
        """A point in every frame. Geocentric coordinates need its ellipsoidal height."""
        datum, sphere = self.system.datum, sphere_for(self.system, self.system.datum)
        dlam, phi = sphere.forward(*place)
        east, north, epsilon = GreatCircle(sphere.radius, sphere.phi_0).from_sphere(dlam, phi)
        utm, own, neighbour = zones_at(place)
        geocentric = to_geocentric(datum.ellipsoid, *place, heights.ellipsoidal)
        return [
            self._geographic(place),
            self._grid(self.system, place),
            _heights(heights),
            self._grid(utm.system(datum), place),  # its name holds its number
            self._grid(own.system(datum), place, _title_of(own, datum)),
            self._grid(neighbour.system(datum), place, _title_of(neighbour, datum, is_own=False)),
            *on_other_datum,
            *self._sheets(place),
            (tr("Gauss sphere"), [("Δλ", self._position(dlam)), ("φ", self._position(phi))]),
            (tr("Great circle"), [*east_north_rows(east, north), ("ε", self._angle(epsilon))]),
            (tr("Geocentric"), list(zip("UVW", map(_metres, geocentric)))),
        ]

    def inverse(self, start: Place, end: Place) -> list[Group]:
        """The line between two points."""
        line = geodesic_inverse(self.system.ellipsoid, *start, *end)
        side = reduce_sides(self.system, *self.system.forward(*start), *self.system.forward(*end))
        on_ellipsoid = [
            (tr("Length"), self._length(line.length)),
            (tr("Azimuth"), self._angle(line.azimuth, is_direction=True)),
            (tr("Back azimuth"), self._angle(line.back_azimuth, is_direction=True)),
        ]
        on_grid = [
            (tr("Length"), self._length(side.grid_length)),
            (tr("Grid bearing"), self._angle(side.bearing, is_direction=True)),
            (tr("T − t at the start"), self._angle(side.arc_to_chord_start)),
            (tr("T − t at the end"), self._angle(side.arc_to_chord_end)),
            (tr("Line scale"), formatting.number(float(side.line_scale), 10)),
        ]
        return [(tr("Ellipsoid"), on_ellipsoid), (system_name(self.system.name), on_grid)]

    def direct(self, start: Place, azimuth: float, length: float) -> list[Group]:
        """The end of a geodesic."""
        end = geodesic_direct(self.system.ellipsoid, *start, azimuth, length)
        place = float(end.lon), float(end.lat)
        title, rows = self._geographic(place)
        return [
            (
                title,
                [*rows, (tr("Back azimuth"), self._angle(end.back_azimuth, is_direction=True))],
            ),
            self._grid(self.system, place),
        ]

    def path_from(self, start: Place, azimuth: float, length: float) -> Array:
        """Rows of longitude and latitude along a geodesic, enough to draw it."""
        along = geodesic_direct(self.system.ellipsoid, *start, azimuth, np.linspace(0, length, 101))
        return np.column_stack([along.lon, along.lat])

    def path_between(self, start: Place, end: Place) -> Array:
        line = geodesic_inverse(self.system.ellipsoid, *start, *end)
        if not line.length > 0:
            return np.array([start, end])
        return self.path_from(start, float(line.azimuth), float(line.length))

    def _geographic(self, place: Place) -> Group:
        rows = [
            (tr("Longitude"), self._position(place[0])),
            (tr("Latitude"), self._position(place[1])),
        ]
        return f"{tr('Geographic')} ({self.system.datum.name})", rows

    def _sheets(self, place: Place) -> list[Group]:
        """None beyond the sheets."""
        sheets = filter(None, (sheet_at(*place, scale) for scale in SHEET_SCALES))
        rows = [(scale_label(one.scale), FormattedValue(one.name, one.name)) for one in sheets]
        return [(f"{tr('Sheets')} ({self.system.datum.name})", rows)] if rows else []

    def _grid(self, system: System, place: Place, title: str = "") -> Group:
        scale, convergence = system.factors(*place)
        rows = [
            *east_north_rows(*system.forward(*place)),
            (tr("Point scale"), formatting.number(float(scale), 10)),
            (tr("Convergence"), self._angle(convergence)),
        ]
        return title or system_name(system.name), rows

    def _angle(self, degrees: Array | float, is_direction: bool = False) -> FormattedValue:
        return formatting.angle(float(degrees), self.angle_unit, 5, is_direction)

    def _position(self, degrees: Array | float) -> FormattedValue:
        """Never in gon: a latitude copied in gon would pass for degrees, and be another place."""
        return formatting.angle(float(degrees), self.angle_unit.replace("gon", "dms"), 5)

    def _length(self, metres: Array) -> FormattedValue:
        return formatting.length(float(metres), self.length_unit, more_decimals=1)


def zones_at(place: Place) -> tuple[Zone, Zone, Zone]:
    """A place's UTM zone, its 3° zone, and the nearer of that one's two neighbours."""
    lon, lat = place
    own = zone_at(lon, lat, 3)
    step = 3 if wrap_degrees(lon - own.central_meridian) >= 0 else -3
    return zone_at(lon, lat, 6), own, zone_at(own.central_meridian + step, lat, 3)


def _title_of(zone: Zone, datum: Datum, is_own: bool = True) -> str:
    name = system_name(zone.system(datum).name)
    if is_own:
        return tr("{name} (zone {number})", name=name, number=zone.number)
    return tr("{name} (neighbouring zone, {number})", name=name, number=zone.number)


def _heights(heights: PointHeights) -> Group:
    rows = [
        (tr("Geoid height N"), heights.geoid),
        (tr("Orthometric H"), heights.orthometric),
        (tr("Ellipsoidal h"), heights.ellipsoidal),
    ]
    return tr("Heights"), [(name, formatting.number(metres, 3, "m")) for name, metres in rows]


def east_north_rows(east: Array, north: Array) -> list[tuple[str, FormattedValue]]:
    return [(tr("East (Y, sağa)"), _metres(east)), (tr("North (X, yukarı)"), _metres(north))]


def _metres(value: Array) -> FormattedValue:
    return formatting.number(float(value), 4, "m")
