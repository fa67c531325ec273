"""Holds the CRS that the user chose against the one that the list names."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ...core.datum import Datum
from ...core.i18n import tr
from ...core.listing import listed
from ...core.notation import shortened
from ...core.pointlists.layout import ListLayout
from ...core.pointlists.mentions import Mention
from ...core.setting_names import setting_name
from ...core.zones import Zone, zone_of_system
from ..crs.coordinate_check import MismatchError
from ..crs.epsg import CODES
from ..crs.systems import Crs, CrsInfo, is_local, name_of
from ..run_log import RunLog


class _Claim(NamedTuple):
    """A mention, and the datums or the grids that would make it true."""

    mention: Mention
    allowed: frozenset[Hashable]


class NamedCrs:
    """What a list says of its CRS. It is false if the list says nothing.

    Datums are told apart by their ellipsoids' sizes, so TUREF, ITRF and WGS 84 count as one: they
    lie within a metre or so, and lists use the names loosely.
    """

    def __init__(
        self,
        mentions: Sequence[Mention] = (),
        in_degrees: bool = False,
        row_zones: frozenset[Zone] = frozenset(),
    ) -> None:
        self.in_degrees, self._row_zones = in_degrees, row_zones
        self._needs_grid = not (in_degrees or row_zones)  # else the CRS gives only the datum
        self._datum_claims: list[_Claim] = []
        self._grid_claims: list[_Claim] = []
        self._row_claims: list[_Claim] = []  # of the grid, where the rows name their own zones
        self._datum_hints: list[_Claim] = []
        self._grid_hints: list[_Claim] = []
        self._former: list[Mention] = []
        self._own_codes: list[int] = []
        self.datums: list[Datum] = []
        for mention in mentions:
            self._add(mention)

    @classmethod
    def of(cls, layout: ListLayout) -> NamedCrs:
        return cls(layout.mentions, layout.formats.in_degrees, layout.row_zones)

    def __bool__(self) -> bool:
        return bool(self._datum_claims or self._grid_claims)

    @property
    def quotes(self) -> str:
        """The list's own words, in quotation marks."""
        return _quotes(self._datum_claims + self._grid_claims)

    @property
    def zones(self) -> list[Zone]:
        """The zones that agree with all that the list says; none if it names none, or several."""
        zones = [one for one in _shared(self._grid_claims) if isinstance(one, Zone)]
        return sorted(zones, key=lambda zone: zone.number)

    @property
    def codes(self) -> list[int]:
        """The EPSG codes that agree with all that the list says. One alone settles its CRS."""
        if not self or self._names_several():
            return []
        if self._own_codes:
            return self._own_codes[:1]
        fitting = {
            code: datum
            for (datum, zone), code in CODES.items()
            if (zone is not None) == self._needs_grid
            and all(zone in claim.allowed for claim in self._grid_claims)
            and all(datum.ellipsoid.a in claim.allowed for claim in self._datum_claims)
        }
        return [code for code, datum in fitting.items() if datum in self.datums] or list(fitting)

    def check(self, crs: Crs, log: RunLog, *, trusted: bool) -> None:
        """Stop if the list plainly contradicts its CRS or itself, and warn of any doubt."""
        if is_local(crs):
            return
        self._check_rows(log, trusted=trusted)
        self.refuse_contradiction([crs], log, trusted=trusted)
        if self._names_several():
            log.warn(
                tr(
                    "The list names several systems: {quotes}. It is read as {crs}; check that "
                    "this is the one its coordinates are in.",
                    quotes=self.quotes,
                    crs=name_of(crs),
                )
            )

    def refuse_contradiction(self, crss: Sequence[Crs], log: RunLog, *, trusted: bool) -> None:
        """Stop if what the list says is true of none of ``crss``. If ``trusted``, only warn."""
        infos = [CrsInfo.of(crs) for crs in crss] if self._says_anything() else []
        datums = frozenset(info.ellipsoid.a for info in infos if info.ellipsoid)
        grids = frozenset(grid for info in infos for grid in _grids_of(info))
        if grids:
            grids |= self._row_zones
        denied = [
            *_denied(self._datum_claims, datums),
            *_denied(self._grid_claims + self._row_claims, grids),
        ]
        names = " / ".join(map(name_of, crss))
        if not any(claim.mention.is_certain for claim in denied):
            doubts = [claim.mention for claim in denied]
            doubts += _broken(self._datum_hints, datums)
            doubts += _broken(self._grid_hints, self._row_zones or grids)
            doubts += [one for one in self._former if all(one.datum == i.datum for i in infos)]
            if doubts:
                log.warn(
                    tr(
                        "The list says {quotes}. It is read as {crs}; check that this is the CRS "
                        "its coordinates are in.",
                        quotes=_quoted(doubts),
                        crs=names,
                    )
                )
            return
        problem = tr(
            "The list says {quotes}, which contradicts the chosen CRS, {crs}.",
            quotes=_quotes(denied),
            crs=names,
        )
        if trusted:
            log.warn(problem)
            return
        remedy = tr(
            "Choose the CRS that the list names. If the list's words are wrong, tick {setting}.",
            setting=setting_name("TRUST_CRS"),
        )
        raise MismatchError(f"{problem} {remedy}")

    def _check_rows(self, log: RunLog, *, trusted: bool) -> None:
        """Stop if no row is in a zone that the list's words name, and warn if only some are."""
        claims, zones = self._row_claims, self._row_zones
        others = [zone for zone in zones if any(_denied(claims, frozenset([zone])))]
        if not others:
            return
        others.sort(key=lambda zone: zone.number)
        problem = tr(
            "The list says {quotes}, which contradicts the zone that rows of it are read in: "
            "{zones}.",
            quotes=_quotes(claims),
            zones=listed([zone.system().name.partition(" / ")[2] for zone in others]),
        )
        if trusted or not any(claim.mention.is_certain for claim in _denied(claims, zones)):
            log.warn(problem)
            return
        remedy = tr(
            "If those words are right, choose the CRS that they name, and mark any column of "
            "zones as an attribute (-) in {columns}. If the rows are right, tick {trust}.",
            columns=setting_name("COLUMNS"),
            trust=setting_name("TRUST_CRS"),
        )
        raise MismatchError(f"{problem} {remedy}")

    def _says_anything(self) -> bool:
        others = self._row_claims, self._datum_hints, self._grid_hints, self._former
        return bool(self) or any(others)

    def _add(self, mention: Mention) -> None:
        if mention.is_former:
            self._former.append(mention)
            return
        datum, grids = mention.datum, frozenset[Hashable](mention.zones)
        if mention.code is not None:
            crs = Crs(f"EPSG:{mention.code}")
            info = CrsInfo.of(crs) if crs.isValid() else None
            if info is None or info.datum is None:  # such as the code of a height system
                return
            datum, grids = info.datum, _grids_of(info)
            if bool(grids) == self._needs_grid and not (info.is_geocentric or mention.is_hint):
                self._own_codes.append(mention.code)
        if datum is not None:
            claims = self._datum_hints if mention.is_hint else self._datum_claims
            claims.append(_Claim(mention, frozenset([datum.ellipsoid.a])))
            if datum not in self.datums and not mention.is_hint:
                self.datums.append(datum)
        if grids and not self.in_degrees:
            claims = self._row_claims if self._row_zones else self._grid_claims
            (self._grid_hints if mention.is_hint else claims).append(_Claim(mention, grids))

    def _names_several(self) -> bool:
        return any(one and not _shared(one) for one in (self._datum_claims, self._grid_claims))


def _grids_of(info: CrsInfo) -> frozenset[Hashable]:
    """What a CRS's grid answers to: its zone, or else its own definition. Degrees have none."""
    if info.crs.isGeographic() or info.is_geocentric:
        return frozenset()
    if info.system is None:
        return frozenset([info.crs.toProj()])
    if zone := zone_of_system(info.system):
        return frozenset([Zone(zone.width, zone.number)])
    grid = info.system.projection, info.system.lon_0
    # A site's own scale or false origin leaves it on its zone's meridian.
    alike = [zone for _, zone in CODES if zone and grid == ("tmerc", zone.central_meridian)]
    return frozenset([grid, *alike])


def _shared(claims: Sequence[_Claim]) -> frozenset[Hashable]:
    """What would make all the claims true."""
    allowed = [claim.allowed for claim in claims]
    return allowed[0].intersection(*allowed) if allowed else frozenset()


def _denied(claims: list[_Claim], chosen: frozenset[Hashable]) -> Iterator[_Claim]:
    """The claims that the chosen CRS plainly breaks. Where they disagree, any one may be right."""
    in_columns = [claim for claim in claims if claim.mention.is_in_column]
    if not _shared(claims):
        claims = in_columns or claims  # a column is nearer to the numbers than a title is
    possible = _shared(claims) or frozenset().union(*(claim.allowed for claim in claims))
    if chosen and not chosen & possible:
        yield from (claim for claim in claims if not chosen & claim.allowed)


def _broken(hints: list[_Claim], chosen: frozenset[Hashable]) -> list[Mention]:
    """The hints that are not true of the chosen CRS."""
    return [hint.mention for hint in hints if chosen and not chosen & hint.allowed]


def _quotes(claims: Sequence[_Claim]) -> str:
    return _quoted([claim.mention for claim in claims])


def _quoted(mentions: Sequence[Mention]) -> str:
    texts = dict.fromkeys(mention.text for mention in mentions)
    return listed([f"“{shortened(text, 100)}”" for text in texts], most=4)
