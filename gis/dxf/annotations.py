"""Text and tables, which keep their shape and turn with the grid."""

from __future__ import annotations

import math

from ...vendor.ezdxf.math import Vec3
from ...vendor.ezdxf.math.ucs import OCS
from .geometry import Geometry
from .planes import normal_of, ocs_geometry, slope_of
from .records import EMBEDDED, XDATA, Record

_BEFORE_TEXT_DIRECTION = (10, 20, 30, 40, 41, 46, 71, 72, 3, 1, 7, 210, 220, 230)
_COLUMN_GROUPS = ("ACAD_MTEXT_COLUMN_INFO", "ACAD_MTEXT_DEFINED_HEIGHT")
_OCS_TURNS_ALONG = 1 / 64  # the slope from which the arbitrary axis algorithm follows the normal


def text(entity: Record) -> Geometry:
    """TEXT, ATTRIB and ATTDEF. Aligned text hangs on its second point."""
    geometry = ocs_geometry(entity)
    is_aligned = entity.flags(72) or entity.flags(73 if entity.dxftype == "TEXT" else 74)
    anchor = entity.codes.index(11 if is_aligned and entity.point(11) else 10)
    geometry.add_vertices(entity, [anchor])
    if others := [index for index in entity.indexes(10, 11) if index != anchor]:
        geometry.add_points(entity, others)
        if is_aligned and entity.point(10):
            geometry.add_outline([entity.point(10)])
    if 40 in entity.codes:
        geometry.add_lengths(entity, [entity.codes.index(40)])
    for part in entity.parts:
        if part.dxftype == EMBEDDED and 10 in part.codes:  # the lines of a multi-line attribute
            geometry.attach(mtext(part))
    geometry.add_optional_angle(entity, 50, after=(10, 20, 30, 40, 1))
    return geometry


def mtext(entity: Record) -> Geometry:
    """MTEXT, by itself or embedded in an attribute. Its points and direction are in the WCS."""
    geometry, codes = Geometry(entity), entity.codes
    geometry.add_vertices(entity, [codes.index(10)])
    geometry.add_directions(entity, entity.indexes(210))
    geometry.add_lengths(entity, entity.indexes(40, 41, 42, 43, 46))

    # Behind code 75 come the columns: width, gutter, and in code 50 their count and heights.
    columns = codes.index(75) if 75 in codes else len(codes)
    heights = [index for index in entity.indexes(50) if index > columns][1:]
    geometry.add_lengths(entity, [i for i in entity.indexes(48, 49) if i > columns] + heights)
    for part in entity.parts:
        if part.dxftype == EMBEDDED and 11 in part.codes:
            geometry.attach(mtext_frame(part))
        elif part.dxftype == XDATA:
            geometry.add_lengths(part, _column_sizes(part))

    direction = Vec3(1, 0, 0)
    if rotation := [index for index in entity.indexes(50) if index < columns]:
        in_ocs = Vec3.from_deg_angle(float(entity.values[rotation[0]]))
        direction = OCS(normal_of(entity)).to_wcs(in_ocs)
        if slope_of(entity) < _OCS_TURNS_ALONG:
            geometry.add_angles(entity, rotation, math.copysign(360.0, entity.number(230, 1.0)))
    geometry.add_optional_direction(entity, 11, _BEFORE_TEXT_DIRECTION, default=direction.xyz)
    return geometry


def mtext_frame(record: Record) -> Geometry:
    """The place and columns of an MTEXT, in its embedded object or its record for a scale."""
    # AutoCAD writes the direction as code 10 and the insertion as 11. Others do the reverse.
    direction, insertion = 10, 11
    if abs(record.point(11)) <= 1 + 1e-9 < abs(record.point(10)):
        direction, insertion = 11, 10
    geometry = Geometry(record)
    geometry.add_vertices(record, record.indexes(insertion))
    geometry.add_directions(record, record.indexes(direction))
    geometry.add_lengths(record, record.indexes(40, 41, 42, 43, 44, 45, 46))
    return geometry


def _column_sizes(xdata: Record) -> list[int]:
    """Before R2018, the widths and heights of columns are extended data."""
    sizes, is_inside = [], False
    for index, (code, value) in enumerate(zip(xdata.codes, xdata.values)):
        if code == 1000 and value.startswith(_COLUMN_GROUPS):
            is_inside = value.strip().endswith("_BEGIN")
        elif code == 1040 and is_inside:
            sizes.append(index)
    return sizes


def tolerance(entity: Record) -> Geometry:
    """A feature control frame, or its record for a scale."""
    geometry = Geometry(entity)
    geometry.add_vertices(entity, entity.indexes(10))
    geometry.add_directions(entity, entity.indexes(210))
    geometry.add_optional_direction(entity, 11, after=(10, 20, 30, 1, 210, 220, 230))
    return geometry


def table(entity: Record) -> Geometry:
    """An ACAD_TABLE. What it shows is a block, which the collector scales."""
    geometry = Geometry(entity)
    geometry.add_vertices(entity, entity.indexes(10)[:1])
    geometry.add_directions(entity, entity.indexes(11)[:1])
    sizes, is_in_value = [], False
    for index, (code, value) in enumerate(zip(entity.codes, entity.values)):
        if code in (301, 304):  # a cell's value uses code 140 too, and must not change
            is_in_value = value.strip() == "CELL_VALUE"
        elif code in (40, 41, 140, 141, 142, 144) and not is_in_value:
            sizes.append(index)
    in_table = entity.indexes(100)[-1] if 100 in entity.codes else 0
    geometry.add_lengths(entity, [index for index in sizes if index > in_table])
    if geometry.positions:
        height, width = (
            sum(float(entity.values[index]) for index in entity.indexes(code))
            for code in (141, 142)
        )
        diagonal = complex(width, -height) * (entity.point(11) or 1)
        geometry.add_outline([geometry.positions[0] + diagonal])
    if 11 not in entity.codes:
        geometry.add_optional_direction(entity, 11, after=(342, 343))
    return geometry
