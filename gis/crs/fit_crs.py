"""A CRS that has a fit built in, so that QGIS draws a layer through it with no plugin.

A project's transformation would serve one pair of CRSs only, and give way to the 2 m shift as soon
as the project's CRS changed. A derived CRS (EPSG method 9624) reaches every other one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...core.arrays import Array
from ...core.fit.checks import FitError
from ...core.fit.grids import on_datum, reprojected, without_shift
from ...core.fit.plane import PlaneTransformation
from ...core.fit.transformation import Fit
from ...core.geoid.ellipsoids import is_global
from ...core.i18n import tr
from ...core.systems import System
from ...core.wkt.tree import Node, number, parse, quoted
from .fits import BUILT_IN, ChosenFit, datum_name, has_fit_built_in, lies_on
from .qgis_transform import QgisTransform
from .systems import Crs, CrsInfo, crs_of, from_wkt, is_local, name_of

_CLOSE_ENOUGH = 0.001  # metres
_METRE, _UNITY = 'LENGTHUNIT["metre",1]', 'SCALEUNIT["coefficient",1]'
_CODES = {"A0": 8623, "A1": 8624, "A2": 8625, "B0": 8639, "B1": 8640, "B2": 8641}


class FittedCrs(NamedTuple):
    crs: Crs  # for the layer
    base: Crs  # the grid on the other datum that it is derived from
    is_backward: bool


def fitted_crs(chosen: ChosenFit, own: Crs, map_crs: Crs) -> FittedCrs:
    """For a layer whose CRS is ``own``. A local fit takes it as local only if ``own`` is none."""
    fit = chosen.fit
    fit.to_pipeline()  # it refuses a fit that is not linear
    is_backward = _is_backward(chosen, own, map_crs)
    start, end = fit.source, fit.target
    if is_backward and start is not None:
        start, end = end, start
    if not is_local(map_crs) and lies_on(map_crs, start) and not lies_on(map_crs, end):
        raise FitError(
            tr(
                "The project is on the layer's own datum, so QGIS would undo the fit with a coarse "
                "shift. Set the project's CRS to one on {datum}, then draw this same layer through "
                "the fit. Layers on {datum} need no fit.",
                datum=datum_name(end),
            )
        )
    samples = _samples(fit)
    near, far = samples[::-1] if is_backward else samples
    base = end
    if start is not None:  # the layer may be in another zone than the fit
        system = CrsInfo.of(own).system
        if system is None:
            raise _not_linear(own)
        base = on_datum(system, without_shift(end.datum))
        near, far = reprojected(near, start, system), reprojected(far, end, base)
    if not np.isfinite(near + far).all():
        raise _not_linear(own)
    plane = PlaneTransformation(far, near, is_affine=True)
    crs = from_wkt(_derived_wkt(f"{chosen.name} > {base.name}", base, plane))
    if not crs.isValid():
        raise _not_linear(own)
    east, north = QgisTransform(crs, crs_of(base), QgsCoordinateTransformContext())(
        near.real, near.imag
    )
    if not (np.abs(east + 1j * north - far) < _CLOSE_ENOUGH).all():
        raise _not_linear(own)
    return FittedCrs(crs, crs_of(base), is_backward)


def _is_backward(chosen: ChosenFit, own: Crs, map_crs: Crs) -> bool:
    """Which way the layer goes through the fit. Raises if it should not go through at all."""
    source, target = chosen.fit.source, chosen.fit.target
    if has_fit_built_in(own):
        raise FitError(
            tr(
                "The layer is already drawn through a fit: its CRS is {crs}. To use another, set "
                "the layer's CRS back first.",
                crs=name_of(own),
            )
        )
    is_backward = not lies_on(own, source)
    if is_backward and (source is None or not lies_on(own, target)):
        raise FitError(
            tr(
                "The fit {name} starts from {start}, but the layer's CRS is {crs}. A layer in the "
                "fit's local grid must have no CRS. Any other layer needs no fit, or another one.",
                name=chosen.name,
                start=datum_name(source),
                crs=name_of(own),
            )
            if source is None
            else tr(
                "The fit {name} is between {start} and {end}, but the layer's CRS is {crs}. Choose "
                "a fit for the layer's datum, or correct its CRS if that is wrong.",
                name=chosen.name,
                start=datum_name(source),
                end=datum_name(target),
                crs=name_of(own),
            )
        )
    if source is None:
        return False
    start, end = (target, source) if is_backward else (source, target)
    # From an old datum, QGIS reaches every other by a coarse shift, even the layer's true one.
    leaves_global = is_global(start.datum) and not is_global(end.datum)
    gains_global = is_global(end.datum) and not is_global(start.datum)
    if leaves_global or (is_backward and not gains_global and not lies_on(map_crs, end)):
        raise FitError(
            tr(
                "The layer is on {datum} and needs no fit: drawn through one, it would lose its "
                "exact place there. Draw the {other} layers through the fit instead, in a project "
                "on {datum}. For a copy on {other}, reproject the layer with the fit.",
                datum=datum_name(start),
                other=datum_name(end),
            )
        )
    return is_backward


def _samples(fit: Fit) -> tuple[Array, Array]:
    """Places all over the hull, in the source and in the target."""
    centre = fit.plane.source_centre
    points = (centre + np.outer([0, 0.5, 1], fit.hull.corners - centre)).ravel()
    return points, fit.plane(points)


def _derived_wkt(name: str, base: System, plane: PlaneTransformation) -> str:
    """``plane`` leads from the base's east and north to the layer's."""
    origin = complex(plane(np.zeros(1))[0])
    by_east, by_north = plane.a + plane.b, 1j * (plane.a - plane.b)
    values = origin.real, by_east.real, by_north.real, origin.imag, by_east.imag, by_north.imag
    parameters = ",".join(
        f'PARAMETER["{key}",{number(value)},{unit},ID["EPSG",{code}]]'
        for (key, code), value, unit in zip(_CODES.items(), values, 2 * [_METRE, _UNITY, _UNITY])
    )
    # A base states no axes. Under EPSG's name for a zone, PROJ 9.6 would give it north first.
    parts = parse(base.to_wkt()).all("BASEGEOGCRS", "CONVERSION")
    root = Node("BASEPROJCRS", [quoted("Grid of the fit, east first")], parts)
    return (
        f"DERIVEDPROJCRS[{quoted(name)},{root},{BUILT_IN},"
        f'METHOD["Affine parametric transformation",ID["EPSG",9624]],{parameters}],'
        f'CS[Cartesian,2],AXIS["(E)",east,ORDER[1],{_METRE}],AXIS["(N)",north,ORDER[2],{_METRE}]]'
    )


def _not_linear(own: Crs) -> FitError:
    return FitError(
        tr(
            "QGIS cannot draw a layer in {crs} through this fit to 1 mm. Reproject the layer with "
            "the fit instead.",
            crs=name_of(own),
        )
    )
