"""What a projection must provide."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from ..arrays import Array, Pair
from ..ellipsoid import Ellipsoid

EDGE = 1e-12  # radians (6 µm): a point on a domain's edge must survive a round trip


class Parameters(NamedTuple):
    """A projection's parameters, in degrees and metres, under PROJ's names."""

    lon_0: float
    lat_0: float
    k_0: float
    x_0: float
    y_0: float
    lat_1: float | None = None
    lat_2: float | None = None


class Method(NamedTuple):
    """An EPSG method that a projection can be written as, and read from."""

    code: int
    name: str
    fields: dict[int, str | float]  # EPSG parameter code: our parameter's name, or its fixed value


class Projection(ABC):
    """A conformal map of one ellipsoid, with its constants computed once.

    The methods take flat arrays, and give NaN outside the domain. Angles are in radians,
    ``dlon`` is counted from the central meridian, and there is no false origin: ``System`` adds
    the units and the origin.
    """

    title: ClassVar[str]
    proj_name: ClassVar[str]
    methods: ClassVar[tuple[Method, ...]]
    has_parallels: ClassVar[bool] = False

    def __init__(self, ellipsoid: Ellipsoid, parameters: Parameters) -> None:
        self.ellipsoid = ellipsoid
        self.parameters = parameters

    @abstractmethod
    def forward(self, dlon: Array, lat: Array) -> Pair:
        """East and north."""

    @abstractmethod
    def inverse(self, east: Array, north: Array) -> Pair:
        """Longitude from the central meridian, and latitude."""

    @abstractmethod
    def factors(self, dlon: Array, lat: Array) -> Pair:
        """Point scale and convergence."""

    def as_epsg(self) -> tuple[Method, Parameters]:
        """The EPSG method and the parameters that describe this very map."""
        return self.methods[0], self.parameters
