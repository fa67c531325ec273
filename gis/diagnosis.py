"""The classic ways in which coordinates do not belong to their CRS, each with its remedy."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsRectangle

from ..core.area_of_use import TURKIYE
from ..core.arrays import Array, Pair
from ..core.datum import TUREF
from ..core.errors import TekDilimError
from ..core.i18n import tr
from ..core.zones import zone_of_prefix
from .crs import Crs, Reading, name_of
from .notes import Notes
from .route import outside
from .shift import Shift

_TURKIYE = QgsRectangle(TURKIYE.west, TURKIYE.south, TURKIYE.east, TURKIYE.north)
_SAMPLE = 2000
_NEAR, _FAR = 1.0, 5.0  # degrees beyond an area of use: surely in it, and surely not


class MismatchError(TekDilimError):
    """Coordinates that cannot be what their CRS says."""


def check_coordinates(crs: Crs, x: Array, y: Array, notes: Notes) -> None:
    """Raise if most coordinates show one classic mistake, or if none can be in the CRS.

    A mistake in a few of them is a warning. Being far from home is never enough: the same
    numbers must also make sense when read another way.
    """
    finite = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    sample = finite[:: max(finite.size // _SAMPLE, 1)]
    if not sample.size:
        return
    suspect = _Suspect(crs, x[sample], y[sample])
    mistakes = [(found, text) for found, text in suspect.mistakes() if found.any()]
    for found, text in mistakes:
        if found.mean() > 0.5:
            raise MismatchError(f"{suspect.example(found)} {text}")
    for found, text in mistakes:
        notes.warn(f"{suspect.example(found)} {text}")
    if suspect.impossible.all():
        remedy = tr("They are no place on Earth in that CRS. Assign the CRS they were made in.")
        raise MismatchError(f"{suspect.example(suspect.impossible)} {remedy}")
    if suspect.reading.in_degrees and not outside(_TURKIYE, suspect.y, suspect.x, 0).any():
        if outside(_TURKIYE, suspect.x, suspect.y, 0).all():
            notes.warn(
                tr(
                    "The data lies outside Türkiye, but would lie inside it with longitude and "
                    "latitude swapped. If it should, run “Swap X and Y coordinates” first."
                )
            )


class _Suspect:
    """A sample of coordinates, read as stated and in the other likely ways."""

    def __init__(self, crs: Crs, x: Array, y: Array) -> None:
        self.reading = Reading.of(crs)
        self.name, self.x, self.y = name_of(crs), x, y
        self.area = self.reading.crs.bounds()
        if self.area.isEmpty():  # a .prj file states no area
            self.area = _TURKIYE
        self.lon, self.lat = self._locate(x, y)
        self.impossible = ~np.isfinite(self.lon)
        self.far = self.impossible | outside(self.area, self.lon, self.lat, _FAR)

    def example(self, found: Array) -> str:
        index = found.argmax()
        place = f"{self.x[index]:.12g}, {self.y[index]:.12g}"
        return tr("Coordinates such as {place} do not fit {crs}.", place=place, crs=self.name)

    def mistakes(self) -> list[tuple[Array, str]]:
        """For each mistake, the points that show it, and what to say."""
        swapped = self.far & self._at_home(self.y, self.x)
        swap = tr("East and north seem swapped. Run “Swap X and Y coordinates” first.")
        if not self.reading.crs.isGeographic():
            return [*self._projected_mistakes(), (swapped, swap)]
        if self.reading.datum == TUREF:  # it has no use abroad, so a smaller distance will do
            swapped = outside(_TURKIYE, self.x, self.y, _NEAR) & self._at_home(self.y, self.x)
        metres = self.impossible & (np.maximum(np.abs(self.x), np.abs(self.y)) > 400)
        remedy = tr(
            "They look like metres, not degrees. Assign the projected CRS they were made in."
        )
        return [(metres, remedy), (swapped, swap)]

    def _projected_mistakes(self) -> list[tuple[Array, str]]:
        x, y = self.x, self.y
        away = self.impossible | outside(self.area, self.lon, self.lat, 0)
        stated_area = not self.reading.crs.bounds().isEmpty()
        degrees = (np.abs(x) <= 180) & (np.abs(y) <= 90)
        degrees &= (away & stated_area) | ~outside(_TURKIYE, x, y, 0)
        remedy = tr(
            "They look like degrees, not metres. Assign a geographic CRS such as EPSG:5252."
        )
        found = [(degrees, remedy)]
        system = self.reading.system
        if system is None or system.projection != "tmerc":
            return found
        own_prefix = system.x_0 // 1e6 * 1e6
        if own_prefix:
            remedy = tr(
                "This CRS expects a zone number before each easting, and they have none. Assign "
                "the same zone's CRS without the zone number."
            )
            found.append((self.far & self._at_home(x + own_prefix, y), remedy))
        prefixes = x // 1e6
        zones = [p for p in np.unique(prefixes).tolist() if zone_of_prefix(p) is not None]
        prefixed = np.isin(prefixes, zones) & (prefixes * 1e6 != own_prefix)
        remedy = tr(
            "The eastings seem to begin with a zone number that this CRS does not have. Assign "
            "that zone's CRS with the zone number, or read them with “Import point list”."
        )
        found.append((self.far & prefixed & self._at_home(x % 1e6 + own_prefix, y), remedy))
        return found

    def _at_home(self, x: Array, y: Array) -> Array:
        lon, lat = self._locate(x, y)
        return np.isfinite(lon) & ~outside(self.area, lon, lat, _NEAR)

    def _locate(self, x: Array, y: Array) -> Pair:
        if self.reading.system:
            return self.reading.system.inverse(x, y)
        if self.reading.in_degrees:
            return np.where((np.abs(x) <= 360) & (np.abs(y) <= 90), x, np.nan), y
        return Shift(self.reading.crs, Crs("EPSG:4326"), QgsCoordinateTransformContext())(x, y)
