"""Columns to and from GDAL through the Arrow C data interface. All raw pointers are in here.

No memory changes its owner. What GDAL reads is copied out, and GDAL's own wrapper releases it.
What GDAL writes is ours, and is lent for the length of one call.
"""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from ctypes import POINTER, c_char_p, c_int64, c_void_p
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from ...core.arrays import Array
from ...core.i18n import tr
from .table import BOOLEAN, BYTES, DTYPES, UTF8, ArrowColumn
from .unsupported import expect, require

# Writing came in 3.8.0, but 3.8.3 to 3.8.5 change dates before 1970 (OSGeo/gdal#9636).
IS_AVAILABLE = int(gdal.VersionInfo()) >= 3_090_000
_NULLABLE = 2


class _Schema(ctypes.Structure):
    _fields_ = (
        ("format", c_char_p),
        ("name", c_char_p),
        ("metadata", c_void_p),
        ("flags", c_int64),
        ("n_children", c_int64),
        ("children", POINTER(c_void_p)),
        ("dictionary", c_void_p),
        ("release", c_void_p),
        ("private_data", c_void_p),
    )


class _Array(ctypes.Structure):
    _fields_ = (
        ("length", c_int64),
        ("null_count", c_int64),
        ("offset", c_int64),
        ("n_buffers", c_int64),
        ("n_children", c_int64),
        ("buffers", POINTER(c_void_p)),
        ("children", POINTER(c_void_p)),
        ("dictionary", c_void_p),
        ("release", c_void_p),
        ("private_data", c_void_p),
    )


# A structure with no release callback counts as released. Ours have nothing to free.
_KEEP = ctypes.CFUNCTYPE(None, c_void_p)(lambda _: None)
_RELEASE = ctypes.cast(_KEEP, c_void_p).value


def import_batch(
    schema: ogr.ArrowSchema, batch: ogr.ArrowArray, most_bytes: int
) -> list[ArrowColumn]:
    """A batch's columns, in memory of our own."""
    fields = _Schema.from_address(schema._getPtr())
    parent = _Array.from_address(batch._getPtr())
    expect(fields.n_children == parent.n_children and not parent.offset, "a whole batch")
    columns = []
    for index in range(parent.n_children):
        kind = _Schema.from_address(fields.children[index]).format.decode()
        array = _Array.from_address(parent.children[index])
        expect(array.length == parent.length and not (array.offset or array.dictionary), "no view")
        expect(kind in DTYPES or kind in (UTF8, BYTES), "a known format")
        expect(array.n_buffers == (2 if kind in DTYPES else 3), "that format's buffers")
        columns.append(_copy_column(kind, array, most_bytes))
    return columns


def _copy_column(kind: str, array: _Array, most_bytes: int) -> ArrowColumn:
    count, buffers = array.length, array.buffers
    valid = _copy_bitmap(buffers[0], count) if buffers[0] else np.ones(count, bool)
    if kind == BOOLEAN:
        return ArrowColumn(kind, _copy_bitmap(buffers[1], count), valid)
    if kind in DTYPES:
        return ArrowColumn(kind, _copy_buffer(buffers[1], count, DTYPES[kind]), valid)
    offsets = _copy_buffer(buffers[1], count + 1, "i4").astype(np.int64)
    expect(offsets[0] == 0 and (np.diff(offsets) >= 0).all(), "rising offsets")
    require(offsets[-1] <= most_bytes, tr("a batch of rows is too large"))
    return ArrowColumn(kind, _copy_buffer(buffers[2], int(offsets[-1]), "u1"), valid, offsets)


def _copy_buffer(address: int | None, count: int, dtype: str) -> Array:
    numbers = np.empty(count, dtype)
    if count:
        expect(address, "a buffer")
        ctypes.memmove(numbers.ctypes.data, address or 0, numbers.nbytes)
    return numbers


def _copy_bitmap(address: int | None, count: int) -> Array:
    packed = _copy_buffer(address, (count + 7) // 8, "u1")
    return np.unpackbits(packed, count=count, bitorder="little").view(bool)


@contextmanager
def export_batch(
    columns: Mapping[str, ArrowColumn],
) -> Iterator[tuple[ogr.ArrowSchema, ogr.ArrowArray]]:
    """The named columns as GDAL takes them. Both are blank again once the block ends."""
    (count,) = {column.valid.size for column in columns.values()}
    buffers = [_buffers(column) for column in columns.values()]  # named, to outlive the block
    fields = [
        _Schema(format=column.kind.encode(), name=name.encode(), flags=_NULLABLE, release=_RELEASE)
        for name, column in columns.items()
    ]
    arrays = [
        _Array(
            length=count,
            null_count=count - int(np.count_nonzero(column.valid)),
            n_buffers=len(own),
            buffers=_pointers([buffer.ctypes.data for buffer in own]),
            release=_RELEASE,
        )
        for column, own in zip(columns.values(), buffers)
    ]
    structures = (
        _Schema(format=b"+s", name=b"", **_parent_of(fields)),
        _Array(length=count, n_buffers=1, buffers=_pointers([0]), **_parent_of(arrays)),
    )
    wrappers = ogr.ArrowSchema(), ogr.ArrowArray()
    try:
        for wrapper, structure in zip(wrappers, structures):
            ctypes.memmove(wrapper._getPtr(), ctypes.addressof(structure), ctypes.sizeof(structure))
        yield wrappers
    finally:
        for wrapper, structure in zip(wrappers, structures):
            ctypes.memset(wrapper._getPtr(), 0, ctypes.sizeof(structure))


def _buffers(column: ArrowColumn) -> list[Array]:
    """Their sizes are checked here, since GDAL cannot."""
    count, valid = column.valid.size, np.packbits(column.valid, bitorder="little")
    if column.kind in DTYPES:
        expect(column.data.size == count, "a value for each row")
        data = np.ascontiguousarray(column.data, DTYPES[column.kind])
        return [valid, np.packbits(data, bitorder="little") if column.kind == BOOLEAN else data]
    offsets = column.offsets
    expect(offsets.size == count + 1 and offsets[-1] == column.data.size < 1 << 31, "all bytes")
    return [valid, offsets.astype("i4"), np.ascontiguousarray(column.data, "u1")]


def _pointers(addresses: list[int]) -> Any:
    return (c_void_p * len(addresses))(*addresses)


def _parent_of(children: list[Any]) -> dict[str, Any]:
    pointers = _pointers(list(map(ctypes.addressof, children)))
    return {"n_children": len(children), "children": pointers, "release": _RELEASE}
