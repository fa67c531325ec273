"""A file's records by section. Misplaced section ends are mended, since CAD programs bear them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from ...core.i18n import tr
from .files import DxfFile, damaged
from .records import Record

_MARKS = {"SECTION", "ENDSEC", "EOF"}


def split_into_sections(file: DxfFile) -> dict[str, list[Record]]:
    """The records of each section, by its name.

    ``file`` is left with one ENDSEC for each section and an EOF, and says if that changed it.
    """
    records = file.records
    marks = [index for index, record in enumerate(records) if record.dxftype in _MARKS]
    # A section plane is an entity of the type SECTION too, but it has subclasses.
    marks = [index for index in marks if 100 not in records[index].codes]
    if not marks or marks[0] > 1 or records[marks[0]].dxftype != "SECTION":
        raise _outside(file)
    starts = [index for index in marks if records[index].dxftype == "SECTION"]
    has_eof = records[-1].dxftype == "EOF"
    sections: dict[str, list[Record]] = {}
    mended = records[: starts[0]]
    for start, stop in zip(starts, [*starts[1:], len(records) - has_eof]):
        ends = marks[bisect_right(marks, start) : bisect_left(marks, stop)]
        content = records[start + 1 : stop]
        for index in reversed(ends):
            del content[index - start - 1]
        unclosed = records[ends[-1] + 1 : stop] if ends else []
        if not all(record.dxftype.startswith("$") for record in unclosed):
            raise _outside(file)
        end = records[ends[-1]] if ends else _mark("ENDSEC")
        mended += [records[start], *content, end]
        sections.setdefault(records[start].text(2).upper(), []).extend(content)
    # A file that declares classes of objects has an OBJECTS section behind its entities.
    if not has_eof and "CLASSES" in sections and "OBJECTS" not in sections:
        raise damaged(file.name, tr("it ends too early"))
    if "ENTITIES" not in sections:
        raise damaged(file.name, tr("it has no ENTITIES section"))
    mended.append(records[-1] if has_eof else _mark("EOF"))
    file.was_mended, file.records = mended != records, mended
    return sections


def _mark(dxftype: str) -> Record:
    record = Record(dxftype)
    record.codes, record.values = [0], [dxftype]
    return record


def _outside(file: DxfFile) -> Exception:
    return damaged(file.name, tr("some of it lies outside any section"))
