"""Entities whose coordinates are in their object coordinate system (OCS), which may slope."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

from ...vendor.ezdxf.math import Vec3
from ...vendor.ezdxf.math.ucs import OCS
from .geometry import Geometry, RigidPart, Similarity
from .records import Record

_LEVEL = 1e-10  # a slope that changes no height by a millimetre in 10,000 km
_NEARLY_LEVEL = 1e-4  # one that changes a height by a millimetre if a vertex is 10 m aside


def ocs_geometry(entity: Record) -> Geometry:
    """An empty geometry for an entity whose coordinates are in its OCS."""
    if 230 not in entity.codes:
        return Geometry(entity)
    slope = slope_of(entity)
    if slope <= _LEVEL:
        return Geometry(entity, is_mirrored=entity.number(230) < 0)
    return _NearlyLevelGeometry(entity) if slope <= _NEARLY_LEVEL else _TiltedGeometry(entity)


def normal_of(entity: Record) -> Vec3:
    """The entity's extrusion direction, which is the Z axis of its OCS."""
    normal = Vec3(entity.number(210), entity.number(220), entity.number(230, 1.0))
    return Vec3(0, 0, 1) if normal.is_null else normal


def slope_of(entity: Record) -> float:
    """The angle between the entity's plane and the horizontal, in radians."""
    normal = normal_of(entity)
    if not math.isfinite(normal.magnitude):
        raise ValueError(normal)
    return math.atan2(math.hypot(normal.x, normal.y), abs(normal.z))


class _TiltedGeometry(Geometry):
    """An entity in a sloping plane. It moves whole, or its vertices would leave the plane."""

    __slots__ = ()

    def to_wcs(self, points: list[complex]) -> list[complex]:
        return list(map(_in_plan, self._in_space(points)))

    def wcs_positions(self) -> list[complex]:
        return self.to_wcs(self.positions[:1])

    @property
    def has_rigid_parts(self) -> bool:
        return True

    def rigid_parts(self) -> list[RigidPart]:
        parts = [RigidPart(self.to_wcs(self.positions)), *super().rigid_parts()]
        return [RigidPart(part.points) for part in parts]

    def _rewrite(self, moved: Sequence[complex], factor: complex) -> None:
        turn, old = cmath.phase(factor), OCS(normal_of(self.entity))
        new = OCS(self._new_normal(old.uz, factor))
        (old_anchor,) = self._in_space(self.positions[:1])
        anchor = new.from_wcs(Vec3(moved[0].real, moved[0].imag, old_anchor.z))
        own_factor = abs(factor) * _in_plan(new.from_wcs(old.ux.rotate(turn)))
        super()._rewrite(self._new_positions(moved, new, anchor, own_factor), own_factor)
        self._set_plane(new.uz, elevation=anchor.z)

    def _new_normal(self, normal: Vec3, factor: complex) -> Vec3:
        return normal.rotate(cmath.phase(factor))

    def _new_positions(
        self, moved: Sequence[complex], plane: OCS, anchor: Vec3, factor: complex
    ) -> list[complex]:
        """The positions in the new plane, in which ``anchor`` and ``factor`` are given too."""
        similarity = Similarity(self.positions[0], [_in_plan(anchor)], factor)
        return list(map(similarity, self.positions))

    def _set_plane(self, normal: Vec3, elevation: float) -> None:
        entity, code = self.entity, self._elevation_code()
        rise = elevation - entity.number(code)
        heights = [(entity, index) for index in entity.indexes(31, 32, 33)]
        heights += [
            (vertex, index)
            for vertex in entity.parts
            if vertex.dxftype == "VERTEX"
            for index in vertex.indexes(30)
        ]
        for record, index in heights:
            record.values[index] = float(record.values[index]) + rise
        entity.set_number(code, elevation, after=(90, 70, 43) if code == 38 else (20,))
        entity.replace(210, complex(normal.x, normal.y))
        entity.replace(230, normal.z)

    def _in_space(self, points: list[complex]) -> list[Vec3]:
        plane, elevation = OCS(normal_of(self.entity)), self.entity.number(self._elevation_code())
        return [plane.to_wcs(Vec3(point.real, point.imag, elevation)) for point in points]

    def _elevation_code(self) -> int:
        return 38 if self.entity.dxftype == "LWPOLYLINE" else 30


class _NearlyLevelGeometry(_TiltedGeometry):
    """A plane whose slope is rounding noise. Its vertices move exactly, and keep their heights."""

    __slots__ = ()

    wcs_positions = Geometry.wcs_positions
    rigid_parts = Geometry.rigid_parts

    def _new_normal(self, normal: Vec3, factor: complex) -> Vec3:
        """The slope shrinks as distances grow, so that differences of height stay."""
        lean = _in_plan(normal) / factor.conjugate()
        return Vec3(lean.real, lean.imag, normal.z).normalize()

    def _new_positions(
        self, moved: Sequence[complex], plane: OCS, anchor: Vec3, factor: complex
    ) -> list[complex]:
        normal, positions = plane.uz, []
        for point in moved:
            height = (anchor.z - normal.x * point.real - normal.y * point.imag) / normal.z
            positions.append(_in_plan(plane.from_wcs(Vec3(point.real, point.imag, height))))
        return positions


def _in_plan(vector: Vec3) -> complex:
    return complex(vector.x, vector.y)
