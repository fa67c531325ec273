"""The papers' five systems, and variations of them."""

from __future__ import annotations

from typing import Any, NamedTuple

from .datum import Datum, find_datum
from .errors import ParameterError, finite, one_of
from .i18n import tr
from .projections.base import Parameters
from .projections.gauss_sphere import GaussSphere
from .setting_names import setting_name
from .systems import System
from .wkt.tree import number


class Preset(NamedTuple):
    title: str  # goes into the CRS's name, so it is never translated
    projection: str
    parameters: dict[str, float]


# The order is that of Processing's SYSTEM parameter, so it is fixed.
PRESETS = {
    "tutm": Preset("TUTM", "tmerc", {"lon_0": 35.5}),
    "double": Preset("Great-circle double", "double", {"lon_0": 35.5, "lat_0": 39.0}),
    "double-1983": Preset("Great-circle double 1983", "double", {"lon_0": 35.0}),
    "lcc": Preset("LCC", "lcc", {"lon_0": 35.5, "lat_0": 39.0, "lat_1": 37.5, "lat_2": 40.5}),
    "lcc-1sp": Preset("LCC one parallel", "lcc", {"lon_0": 35.5, "lat_0": 39.0}),
}

_SPHERE_LATITUDE_1983 = 39.0


def system(
    preset: str = "tutm",
    datum: str | Datum = "TUREF",
    *,
    name: str = "",
    **parameters: float | None,
) -> System:
    """A preset on a datum, with any of its parameters replaced.

    The parameters are ``lon_0``, ``lat_0``, ``lat_1``, ``lat_2`` (degrees on the ellipsoid),
    ``k_0``, ``x_0`` and ``y_0`` (metres). None keeps the preset's value.
    """
    key = one_of("system", str(preset).lower(), PRESETS)
    found = find_datum(datum)
    given = _checked(parameters)
    title, projection, defaults = PRESETS[key]
    defaults = {"lat_0": 0.0, "k_0": 1.0, "x_0": 0.0, "y_0": 0.0, **defaults}
    if key == "double-1983":
        sphere = GaussSphere.from_sphere_latitude(found.ellipsoid, _SPHERE_LATITUDE_1983)
        defaults["lat_0"] = sphere.lat_0
    if key == "lcc-1sp":
        defaults.update(lat_1=defaults["lat_0"], lat_2=defaults["lat_0"])
        values: dict[str, Any] = {**defaults, **_one_parallel(given, defaults["lat_0"])}
    else:
        values = {**defaults, **given}
    # A changed system must not pass for the preset in a layer's properties.
    changes = [f"{k}={number(v)}" for k, v in values.items() if v != defaults.get(k)]
    suffix = f" ({', '.join(changes)})" if changes else ""
    return System(projection, found, name=name or f"{found.name} / {title}{suffix}", **values)


def nearest_preset(chosen: System) -> str | None:
    """The preset that a system is, or else one whose parameters can be changed into it, if any."""
    for name in PRESETS:
        if system(name, chosen.datum) == chosen:
            return name
    if chosen.lat_0 == chosen.lat_1 == chosen.lat_2:
        return "lcc-1sp"
    alike = (name for name, preset in PRESETS.items() if preset.projection == chosen.projection)
    return next(alike, None)


def spelled_out(chosen: System) -> str:
    """A name that tells a system that is no preset from the others of its projection."""
    names = ["lon_0", "lat_0", "alpha", "gamma", "k_0"]
    if chosen.projection == "tmerc" and not chosen.lat_0:
        names.remove("lat_0")
    values = {name: getattr(chosen, name) for name in names}
    shown = [f"{name}={number(value)}" for name, value in values.items() if value is not None]
    return f"{chosen.datum.name} / {chosen.mapping.title} ({', '.join(shown)})"


def plausible_scale(k_0: float) -> float:
    """A typed scale factor. One far from 1 is valid mathematics, but surely a slip."""
    if not 0.9 <= k_0 <= 1.1:
        message = tr("A scale factor must be close to 1, as 0.9996 is. Give one from 0.9 to 1.1.")
        raise ParameterError(message, "k_0")
    return k_0


def sphere_for(chosen: System | None, datum: Datum) -> GaussSphere:
    """A double projection's own sphere; for any other system, that of the preset ``double``."""
    if chosen is None or chosen.projection != "double":
        chosen = system("double", datum)
    return GaussSphere(chosen.ellipsoid, chosen.lat_0, chosen.lon_0)


def _checked(parameters: dict[str, float | None]) -> dict[str, float]:
    for name in parameters:
        if name not in Parameters._fields:
            message = tr(
                "Unknown parameter {name}. Choose from: {known}.",
                name=name,
                known=", ".join(Parameters._fields),
            )
            raise ParameterError(message, name)
    return {name: finite(name, value) for name, value in parameters.items() if value is not None}


def _one_parallel(given: dict[str, float], default: float) -> dict[str, float]:
    """The parallel and the origin follow each other, unless both are given."""
    parallel = given.get("lat_1", given.get("lat_0", default))
    if given.get("lat_2", parallel) != parallel:
        message = tr(
            "{setting} needs the cone with two parallels. Leave it empty, or choose that system.",
            setting=setting_name("lat_2"),
        )
        raise ParameterError(message, "lat_2")
    return {"lat_0": parallel, **given, "lat_1": parallel, "lat_2": parallel}
