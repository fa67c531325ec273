"""The calculator's results as titled groups of labelled text."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.arrays import Array
from ...core.frames import to_geocentric
from ...core.geodesic import geodesic_direct, geodesic_inverse
from ...core.great_circle import GreatCircle
from ...core.i18n import tr
from ...core.notation import format_angle
from ...core.presets import sphere_for
from ...core.sides import reduce_sides
from ...core.systems import System
from ...core.zones import zone_at
from ..widgets import MISSING, fixed, localised

Place = tuple[float, float]
Group = tuple[str, list[tuple[str, str]]]


@dataclass(frozen=True)
class Answers:
    system: System
    unit: str

    def point(self, place: Place, height: float) -> list[Group]:
        """A point in every frame. Geocentric coordinates need its ellipsoidal height."""
        datum, sphere = self.system.datum, sphere_for(self.system, self.system.datum)
        dlam, phi = sphere.forward(*place)
        east, north, epsilon = GreatCircle(sphere.radius, sphere.phi_0).from_sphere(dlam, phi)
        zones = [zone_at(*place, width) for width in (6, 3)]
        return [
            self._geographic(place),
            self._grid(self.system, place),
            *(self._grid(zone.system(datum), place, zone.number) for zone in zones),
            (tr("Gauss sphere"), [("Δλ", self._angle(dlam)), ("φ", self._angle(phi))]),
            (tr("Great circle"), [*_east_north(east, north), ("ε", self._angle(epsilon))]),
            (
                tr("Geocentric"),
                list(zip("UVW", map(_metres, to_geocentric(datum.ellipsoid, *place, height)))),
            ),
        ]

    def inverse(self, start: Place, end: Place) -> list[Group]:
        """The line between two points."""
        line = geodesic_inverse(self.system.ellipsoid, *start, *end)
        side = reduce_sides(self.system, *self.system.forward(*start), *self.system.forward(*end))
        on_ellipsoid = [
            (tr("Length"), _metres(line.length)),
            (tr("Azimuth"), self._angle(line.azimuth, True)),
            (tr("Back azimuth"), self._angle(line.back_azimuth, True)),
        ]
        on_grid = [
            (tr("Length"), _metres(side.grid_length)),
            (tr("Grid bearing"), self._angle(side.bearing, True)),
            (tr("T − t at the start"), self._angle(side.arc_to_chord_start)),
            (tr("T − t at the end"), self._angle(side.arc_to_chord_end)),
            (tr("Line scale"), fixed(float(side.line_scale), 10)),
        ]
        return [(tr("Ellipsoid"), on_ellipsoid), (self.system.name, on_grid)]

    def direct(self, start: Place, azimuth: float, length: float) -> list[Group]:
        """The end of a geodesic."""
        end = geodesic_direct(self.system.ellipsoid, *start, azimuth, length)
        place = float(end.lon), float(end.lat)
        title, rows = self._geographic(place)
        return [
            (title, [*rows, (tr("Back azimuth"), self._angle(end.back_azimuth, True))]),
            self._grid(self.system, place),
        ]

    def _geographic(self, place: Place) -> Group:
        rows = [(tr("Longitude"), self._angle(place[0])), (tr("Latitude"), self._angle(place[1]))]
        return f"{tr('Geographic')} ({self.system.datum.name})", rows

    def _grid(self, system: System, place: Place, zone: int | None = None) -> Group:
        scale, convergence = system.factors(*place)
        rows = [
            *_east_north(*system.forward(*place)),
            (tr("Point scale"), fixed(float(scale), 10)),
            (tr("Convergence"), self._angle(convergence)),
        ]
        return system.name if zone is None else tr(
            "{name} (zone {number})", name=system.name, number=zone
        ), rows

    def _angle(self, degrees: Array | float, direction: bool = False) -> str:
        decimals = 5 if self.unit == "dms" else 9
        return localised(format_angle(float(degrees), self.unit, decimals, direction))


def _east_north(east: Array, north: Array) -> list[tuple[str, str]]:
    return [(tr("East (Y, sağa)"), _metres(east)), (tr("North (X, yukarı)"), _metres(north))]


def _metres(value: Array) -> str:
    text = fixed(float(value), 4)
    return text if text == MISSING else f"{text} m"
