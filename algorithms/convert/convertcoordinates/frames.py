"""The fields that ``convertcoordinates`` can add, and their values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from ....core.arrays import Array
from ....core.errors import TekDilimError, within
from ....core.frames import LocalFrame, to_geocentric, to_polar
from ....core.great_circle import GreatCircle
from ....core.i18n import localized, tr
from ....core.isometric import isometric_latitude
from ....core.presets import sphere_for
from ....core.projections.gauss_sphere import GaussSphere
from ....core.setting_names import setting_name
from ....core.wkt.reader import datum_from_wkt
from ....gis.attributes.fields import Column
from ....gis.attributes.side_fields import AngleUnit
from ....gis.crs.systems import Crs, CrsInfo, wkt_of
from ....gis.run_log import RunLog

Converter = Callable[[Array, Array, Array], Sequence[Array]]


class Frames:
    """The chosen kinds of coordinates, by their places in the KINDS parameter."""

    def __init__(
        self,
        kinds: list[int],
        target: Crs,
        unit: AngleUnit,
        origin: dict[str, float | None],
        log: RunLog,
    ) -> None:
        self._target, self._unit, self._origin, self._log = target, unit, origin, log
        self.datum = datum_from_wkt(wkt_of(target))
        self._frame: LocalFrame | None = None
        chosen = [self._kinds()[kind] for kind in sorted(set(kinds))]
        self.columns = [column for _, columns in chosen for column in columns]
        self._converters = [converter for converter, _ in chosen]

    def values(self, lon: Array, lat: Array, height: Array) -> list[Array]:
        """One array for each column."""
        return [values for convert in self._converters for values in convert(lon, lat, height)]

    def _kinds(self) -> list[tuple[Converter, list[Column]]]:
        angle = self._unit.column
        geographic = [
            angle("lon", tr("Longitude")),
            angle("lat", tr("Latitude")),
            Column("h_ell", tr("Ellipsoidal height (m)")),
        ]
        geocentric = [
            Column(f"geoc_{axis.lower()}", tr("Geocentric {axis} (m)", axis=axis)) for axis in "UVW"
        ]
        local = [
            Column("loc_north", tr("Local north (m)")),
            Column("loc_east", tr("Local east (m)")),
            Column("loc_up", tr("Local up (m)")),
            angle("loc_az", tr("Azimuth")),
            angle("loc_zenith", tr("Zenith angle")),
            Column("loc_slope", tr("Slope distance (m)")),
        ]
        sphere = [angle("sph_dlon", tr("Sphere Δλ")), angle("sph_lat", tr("Sphere φ"))]
        circle = [
            Column("gc_east", tr("Great-circle east (Y) (m)")),
            Column("gc_north", tr("Great-circle north (X) (m)")),
            angle("gc_eps", tr("Great-circle ε")),
        ]
        ellipsoid = self.datum.ellipsoid
        return [
            (lambda lon, lat, height: [*self._angles(lon, lat), height], geographic),
            (lambda *point: to_geocentric(ellipsoid, *point), geocentric),
            (self._local, local),
            (
                lambda _lon, lat, _height: [isometric_latitude(ellipsoid, lat)],
                [Column("iso_lat", tr("Isometric latitude (rad)"))],
            ),
            (lambda lon, lat, _height: self._angles(*self._sphere.forward(lon, lat)), sphere),
            (self._great_circle, circle),
        ]

    def _angles(self, *degrees: Array) -> list[Array]:
        return [angle * self._unit.per_degree for angle in degrees]

    @cached_property
    def _sphere(self) -> GaussSphere:
        sphere = sphere_for(CrsInfo.of(self._target).system, self.datum)
        origin = {"lon": localized(sphere.lon_0, ".10g"), "lat": localized(sphere.lat_0, ".10g")}
        self._log.inform(tr("The sphere's origin is at {lat}° N, {lon}° E.", **origin))
        return sphere

    def _great_circle(self, lon: Array, lat: Array, _height: Array) -> list[Array]:
        circle = GreatCircle(self._sphere.radius, self._sphere.phi_0)
        east, north, epsilon = circle.from_sphere(*self._sphere.forward(lon, lat))
        return [east, north, *self._angles(epsilon)]

    def _local(self, lon: Array, lat: Array, height: Array) -> list[Array]:
        if self._frame is None:
            origin = self._together("ORIGIN_LON", "ORIGIN_LAT", "ORIGIN_HEIGHT")
            usable = np.flatnonzero(np.isfinite(lon + height))
            if origin is None and not usable.size:
                return [np.full(lon.size, np.nan)] * 6
            origin = origin or [float(values[usable[0]]) for values in (lon, lat, height)]
            plumb = self._together("ASTRONOMIC_LON", "ASTRONOMIC_LAT")
            astronomic = (plumb[0], plumb[1]) if plumb else None
            self._frame = LocalFrame(
                self.datum.ellipsoid, origin[0], origin[1], origin[2], astronomic
            )
            place = "{}°; {}°; {} m".format(*map(localized, origin, (".10f", ".10f", ".4f")))
            self._log.inform(tr("The local frame's origin is at {place}.", place=place))
        local = self._frame.from_geodetic(lon, lat, height)
        azimuth, zenith, slope = to_polar(*local)
        return [*local, *self._angles(azimuth, zenith), slope]

    def _together(self, *names: str) -> list[float] | None:
        """A longitude, a latitude and perhaps more, which mean nothing apart."""
        values = [value for value in map(self._origin.get, names) if value is not None]
        if not values:
            return None
        if len(values) < len(names):
            missing = next(name for name in names if self._origin.get(name) is None)
            raise TekDilimError(
                tr(
                    "The origin is given only in part. Fill in {setting}, or empty the others.",
                    setting=setting_name(missing),
                )
            )
        within(names[1], values[1], -90, 90)
        return values
