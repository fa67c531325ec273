"""DXF files as records, text or binary, written back in the form that they came in."""

from __future__ import annotations

import io
import struct
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...vendor.ezdxf.lldxf.const import DXFStructureError, acad_release
from ...vendor.ezdxf.lldxf.encoding import decode_dxf_unicode
from ...vendor.ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ...vendor.ezdxf.lldxf.tagwriter import BinaryTagWriter, TagWriter
from ...vendor.ezdxf.lldxf.types import TAG_STRING_FORMAT
from ...vendor.ezdxf.tools.codepage import toencoding
from .records import EMBEDDED, XDATA, Record

ProgressCallback = Callable[[float], None]  # hears of the share that is done, and raises to cancel

LARGEST = 200_000_000  # bytes
BATCH_SIZE = 4096  # records

_BYTES = "latin-1"  # one letter a byte, so text of any encoding comes out as it went in
_BINARY = b"AutoCAD Binary DXF\r\n\x1a\x00"
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_PADDING = b" \t\r\n\x1a\x00"
_ENDS = 4096  # bytes that are looked at, at each end, before the whole is read
_R12, _FIRST_IN_UTF8 = "AC1009", "AC1021"
_CONTINUING = {101: EMBEDDED, 1001: XDATA}
_OPENING = {0, 9, *_CONTINUING}


@dataclass
class DxfFile:
    """A file's records, with its header variables by name."""

    name: str
    records: list[Record]
    head: bytes  # the first bytes, which tell its form
    was_mended: bool = False  # whether the ends of its sections had to be put right

    def __post_init__(self) -> None:
        self.header = {one.dxftype: one for one in self.records if one.dxftype.startswith("$")}
        self.version = self.header.get("$ACADVER", Record("")).text(1) or _R12

    @property
    def release(self) -> str:
        return acad_release.get(self.version, self.version)

    def decode(self, text: str) -> str:
        """Text of the file, decoded for the log. Turkish programs often misstate the code page."""
        raw = text.encode(_BYTES, "replace")
        try:
            return decode_dxf_unicode(raw.decode("utf-8"))
        except UnicodeDecodeError:
            stated = toencoding(self.header.get("$DWGCODEPAGE", Record("")).text(3))
            return decode_dxf_unicode(raw.decode(stated.replace("1252", "1254"), "replace"))

    def write(self, path: Path, report_progress: ProgressCallback) -> None:
        records = _with_progress(self.records, report_progress)
        if self.head.startswith(_BINARY):
            with path.open("wb") as binary:
                writer = BinaryTagWriter(binary, self.version, encoding=_BYTES)
                writer.write_signature()
                for record in records:
                    for code, value in zip(record.codes, record.values):
                        writer.write_tag2(code, value)
            return
        newline = "\r\n" if b"\r\n" in self.head else "\n"
        with path.open("w", encoding=_BYTES, newline=newline) as text:
            writer, format_tag = TagWriter(text), TAG_STRING_FORMAT.__mod__  # "%3d\n%s\n" % tag
            if self.head.startswith(_BYTE_ORDER_MARK):
                writer.write_str(_BYTE_ORDER_MARK.decode(_BYTES))
            for record in records:
                writer.write_str("".join(map(format_tag, zip(record.codes, record.values))))


def read_dxf(path: Path, report_progress: ProgressCallback) -> DxfFile:
    """Read a whole file into records, or refuse it with the reason."""
    try:
        with path.open("rb") as stream:
            size = path.stat().st_size
            head = _checked_head(stream, path, size)
            lacks_eof = _lacks_eof(stream, path, size)
            stream.seek(len(_BYTE_ORDER_MARK) * head.startswith(_BYTE_ORDER_MARK))
            if head.startswith(_BINARY):  # its loader tells no position; a tag has about 8 bytes
                tags = _binary_tags(stream.read())
                records = _records(tags, lambda count: report_progress(min(8 * count / size, 1)))
            else:
                # With no EOF to stop at, the loader would take blank lines for damage.
                source = io.BytesIO(stream.read().rstrip(_PADDING)) if lacks_eof else stream
                text = io.TextIOWrapper(source, _BYTES)
                tags = ascii_tags_loader(text, skip_comments=False)
                records = _records(tags, lambda _count: report_progress(source.tell() / size))
    except OSError as error:
        raise TekDilimError(
            tr("The drawing {path} cannot be read: {reason}.", path=path, reason=error.strerror)
        ) from None
    except DXFStructureError as error:
        line = str(error).rpartition(" ")[2].rstrip(".")
        raise damaged(path.name, tr("line {line} should hold a group code", line=line)) from None
    except TekDilimError:
        raise
    except (struct.error, IndexError, ValueError):
        records = []
    if not records or records[-1].dxftype not in ("ENDSEC", "EOF"):
        raise damaged(path.name, tr("it ends too early"))
    return DxfFile(path.name, records, head)


def damaged(name: str, fault: str) -> TekDilimError:
    """The error for a file that is not a whole DXF."""
    return TekDilimError(
        tr(
            "The drawing {name} is damaged: {fault}. Save it again as DXF from the CAD program.",
            name=name,
            fault=fault,
        )
    )


def _checked_head(stream: BinaryIO, path: Path, size: int) -> bytes:
    """Refuse at once what the size and the beginning of a file give away."""
    head = stream.read(_ENDS)
    first_line = head.removeprefix(_BYTE_ORDER_MARK).lstrip()[:8].splitlines()[:1]
    is_dxf = head.startswith(_BINARY) or any(line.strip().isdigit() for line in first_line)
    if not is_dxf:
        is_dwg = head.startswith(b"AC10")
        if is_dwg or path.suffix.lower() in (".dwg", ".ncz"):
            raise TekDilimError(
                tr(
                    "{name} is in the format {format}, which cannot be read here. Open it in its "
                    "CAD program and save it as DXF.",
                    name=path.name,
                    format="DWG" if is_dwg else path.suffix[1:].upper(),
                )
            )
        raise TekDilimError(
            tr("{name} is not a DXF drawing. In the CAD program, save it as DXF.", name=path.name)
        )
    if size > LARGEST:
        raise TekDilimError(
            tr(
                "{name} has {size} MB, and a drawing may have {limit} MB. Purge it, or save it in "
                "parts.",
                name=path.name,
                size=-(-size // 10**6),
                limit=LARGEST // 10**6,
            )
        )
    return head


def _lacks_eof(stream: BinaryIO, path: Path, size: int) -> bool:
    """Whether a file ends with a whole section, and no EOF. One that ends elsewhere is refused."""
    stream.seek(max(size - _ENDS, 0))
    tail = stream.read()
    if tail.rstrip(_PADDING).endswith(b"ENDSEC"):
        return True
    if b"EOF" not in tail:
        raise damaged(path.name, tr("it ends too early"))
    return False


def _binary_tags(data: bytes) -> Iterator[tuple[int, Any]]:
    """The loader decodes text by what it finds in the first 1,024 bytes. That is undone here."""
    encoding, variable, is_utf8 = "cp1252", "", False
    for code, value in binary_tags_loader(data):
        if isinstance(value, str):
            if variable == "$ACADVER":
                is_utf8 = value >= _FIRST_IN_UTF8
            elif variable == "$DWGCODEPAGE" and b"$DWGCODEPAGE" in data[:1024]:
                encoding = toencoding(value)
            variable = value if code == 9 else ""
            if not value.isascii():
                raw = value.encode("utf-8" if is_utf8 else encoding, "surrogateescape")
                value = raw.decode(_BYTES)
        yield code, value


def _records(tags: Iterable[Any], report_progress: Callable[[int], None]) -> list[Record]:
    records = [Record("")]  # comments may come first
    codes, values = records[0].codes, records[0].values
    for count, (code, value) in enumerate(tags):
        if code in _OPENING and (code != 9 or value.startswith("$")):
            records.append(Record(_CONTINUING.get(code) or sys.intern(value.strip().upper())))
            codes, values = records[-1].codes, records[-1].values
        codes.append(code)
        values.append(value)
        if code == 0 and records[-1].dxftype == "EOF":
            break
        if not count & 0xFFFF:
            report_progress(count)
    return records


def _with_progress(records: list[Record], report_progress: ProgressCallback) -> Iterator[Record]:
    for start in range(0, len(records), BATCH_SIZE):
        report_progress(start / len(records))
        yield from records[start : start + BATCH_SIZE]
