"""What an entity keeps outside its own tags: extended data, and its extension dictionary.

The DXF reference does not describe the records for annotation scales. Their group codes are
those that AutoCAD writes, as the Open Design Alliance's specification and LibreDWG name them.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from .annotations import mtext, mtext_frame, tolerance
from .dimensions import multileader, ocs_part_of
from .geometry import Geometry, Similarity
from .hatches import add_pattern_lines
from .records import EMBEDDED, Record

_WORLD_CODES = {1010, 1011, 1012, 1013}


def add_xdata(geometry: Geometry, xdata: Record) -> None:
    """Add the extended data that is defined to move with its entity, and AutoCAD's own points."""
    if _WORLD_CODES.isdisjoint(xdata.codes):
        return
    application = xdata.text(1001).upper()
    if application == "ACAD" and geometry.entity.dxftype in ("HATCH", "MPOLYGON"):
        geometry.add_points(xdata, xdata.indexes(1010), zero_is_unused=False)  # pattern origin
    in_wcs = _wcs_part_of(geometry)
    in_wcs.add_vectors(xdata, xdata.indexes(1012))
    in_wcs.add_directions(xdata, xdata.indexes(1013))
    if application == "ACAD_DSTYLE_DIMJAG_POSITION":
        in_wcs.add_points(xdata, xdata.indexes(1010))
    for index in xdata.indexes(1011):
        if xdata.point_at(index):
            position = Geometry(xdata)
            position.add_vertices(xdata, [index])
            geometry.add_dependent(position)
        else:
            in_wcs.add_points(xdata, [index])


def add_extension(geometry: Geometry, record: Record) -> None:
    """Add an object of the entity's extension dictionary, if it is known to hold geometry."""
    if is_dimension_context(record):
        _dimension_context(geometry, record)
    elif rule := _RULES.get(record.dxftype):
        rule(geometry, record)


def is_dimension_context(record: Record) -> bool:
    """Whether an object is a dimension's record for a scale, which has a block of its own."""
    return "DIM" in record.dxftype and record.dxftype.endswith("OBJECTCONTEXTDATA_CLASS")


def _wcs_part_of(geometry: Geometry) -> Geometry:
    """An attached geometry for tags that are in the WCS, whatever the entity's plane."""
    part = Geometry(geometry.entity)
    part.positions = geometry.to_wcs(geometry.positions[:1])
    geometry.attach(part)
    return part


def _text_context(geometry: Geometry, record: Record) -> None:
    geometry.add_points(record, record.indexes(10, 11))
    geometry.add_angles(record, record.indexes(50))
    for part in record.parts:
        if part.dxftype == EMBEDDED:
            geometry.add_dependent(mtext_frame(part))


def _block_context(geometry: Geometry, record: Record) -> None:
    """Its insertion is in the OCS or in the WCS, whichever puts it nearer to the entity's."""
    point, own = record.point(10), geometry.entity.point(10)
    is_in_wcs = abs(point - geometry.to_wcs([own])[0]) < abs(point - own)
    holder = _wcs_part_of(geometry) if is_in_wcs else geometry
    holder.add_points(record, record.indexes(10), zero_is_unused=False)
    geometry.add_angles(record, record.indexes(50))
    geometry.add_lengths(record, record.indexes(41, 42))


def _dimension_context(geometry: Geometry, record: Record) -> None:
    geometry.add_points(record, record.indexes(11, 12, 13))
    in_ocs = ocs_part_of(geometry)
    in_ocs.add_points(record, record.indexes(10))
    text_rotation = [index for index in record.indexes(140) if float(record.values[index])]
    in_ocs.add_angles(record, text_rotation, math.tau)


def _leader_context(geometry: Geometry, record: Record) -> None:
    leader = Geometry(record)
    leader.add_vertices(record, record.indexes(10))
    leader.add_directions(record, record.indexes(11))
    leader.add_vectors(record, record.indexes(12, 13))
    geometry.add_dependent(leader)


def _hatch_context(geometry: Geometry, record: Record) -> None:
    add_pattern_lines(geometry, record, start=0)


def _snap_points(geometry: Geometry, record: Record) -> None:
    """The points of other entities that an associative dimension holds on to."""
    geometry.add_points(record, record.indexes(10))


def _xrecord(geometry: Geometry, record: Record) -> None:
    """Before R2018, an XRECORD holds the lines of a multi-line attribute."""
    embedded = [part for part in record.parts if part.dxftype == EMBEDDED and 10 in part.codes]
    if embedded and geometry.entity.dxftype in ("ATTRIB", "ATTDEF"):
        geometry.add_points(record, record.indexes(10))
        geometry.attach(mtext(embedded[0]))


def _table_content(geometry: Geometry, record: Record) -> None:
    """The second copy of a table's column widths and row heights."""
    sizes, is_due = [], False
    for index, (code, value) in enumerate(zip(record.codes, record.values)):
        if code == 1:
            is_due = value.strip() in ("TABLECOLUMN_BEGIN", "TABLEROW_BEGIN")
        elif code == 40 and is_due:
            sizes.append(index)
            is_due = False
    geometry.add_lengths(record, sizes)


def _on_its_own(rule: Callable[[Record], Geometry]) -> Callable[[Geometry, Record], None]:
    """The rule for a record that is a whole copy of its entity's geometry."""
    return lambda geometry, record: geometry.add_dependent(rule(record))


def scale_block(similarity: Similarity, contents: list[Geometry]) -> None:
    """Scale a table's block about its origin, since a table has no scale of its own."""
    scale = abs(similarity.factor)
    for geometry in contents:
        geometry.move([scale * position for position in geometry.wcs_positions()], complex(scale))


_RULES: dict[str, Callable[[Geometry, Record], None]] = {
    "ACDB_TEXTOBJECTCONTEXTDATA_CLASS": _text_context,
    "ACDB_MTEXTATTRIBUTEOBJECTCONTEXTDATA_CLASS": _text_context,
    "ACDB_BLKREFOBJECTCONTEXTDATA_CLASS": _block_context,
    "ACDB_MTEXTOBJECTCONTEXTDATA_CLASS": _on_its_own(mtext_frame),
    "ACDB_MLEADEROBJECTCONTEXTDATA_CLASS": _on_its_own(multileader),
    "ACDB_FCFOBJECTCONTEXTDATA_CLASS": _on_its_own(tolerance),
    "ACDB_LEADEROBJECTCONTEXTDATA_CLASS": _leader_context,
    "ACDB_HATCHSCALECONTEXTDATA_CLASS": _hatch_context,
    "ACDB_HATCHVIEWCONTEXTDATA_CLASS": _hatch_context,
    "DIMASSOC": _snap_points,
    "TABLECONTENT": _table_content,
    "XRECORD": _xrecord,
}
