"""A new drawing of points, names and polylines. It needs no ezdxf.

It is R12 in Windows-1254, which Netcad and every other CAD program open.
"""

from __future__ import annotations

import math
import re
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.notation import shortened

Vertex = tuple[float, float, float, float]  # east, north, height, and the next side's bulge
Tags = Iterable[tuple[int, object]]

_ENCODING = "windows-1254"
_LONGEST = 255  # letters of a text or a layer's name
_CLOSED, _IN_SPACE, _VERTEX_IN_SPACE = 1, 8, 32  # flags


class DrawingWriter:
    """A context manager. Entities wait in a side file, since their extents and layers lead."""

    def __init__(self, path: Path, in_degrees: bool) -> None:
        self._path, self._waiting = path, path.with_name(f"{path.name}.entities")
        self._entities = self._waiting.open("wb")
        self._text_height = 1e-5 if in_degrees else 1.0
        self._layers: dict[str, str] = {}
        self._spellings: dict[tuple[str, str], str] = {}
        self._low, self._high = [math.inf] * 3, [-math.inf] * 3

    def __enter__(self) -> DrawingWriter:
        return self

    def __exit__(self, kind: object, *_error: object) -> None:
        self.close(keep=kind is None)

    def close(self, keep: bool) -> None:
        try:
            self._entities.close()
            if keep:
                with self._path.open("wb") as whole, self._waiting.open("rb") as entities:
                    whole.write(_encoded(self._beginning()))
                    shutil.copyfileobj(entities, whole)
                    whole.write(_encoded([(0, "ENDSEC"), (0, "EOF")]))
        finally:
            self._waiting.unlink(missing_ok=True)

    def point(self, layer: str, position: Sequence[float], name: str = "") -> None:
        """The name goes on a layer of its own, so that it can be turned off."""
        at = self._extend_and_tag(position)
        self._add("POINT", layer, at)
        if name:
            self._add("TEXT", f"{layer}_AD", [*at, (40, self._text_height), (1, _text(name))])

    def polyline(self, layer: str, vertices: Sequence[Vertex]) -> None:
        """One that ends where it began is closed. Only a level one can have bulges."""
        is_closed = len(vertices) > 2 and vertices[0][:3] == vertices[-1][:3]
        is_level = len({vertex[2] for vertex in vertices}) == 1
        flags = (_CLOSED if is_closed else 0) | (0 if is_level else _IN_SPACE)
        elevation = _point(10, (0.0, 0.0, vertices[0][2] if is_level else 0.0))
        self._add("POLYLINE", layer, [(66, 1), *elevation, (70, flags)])
        for *position, bulge in vertices[: len(vertices) - is_closed]:
            last = (42, bulge) if is_level and bulge else (70, 0 if is_level else _VERTEX_IN_SPACE)
            self._add("VERTEX", layer, [*self._extend_and_tag(position), last])
        self._add("SEQEND", layer, [])

    def _add(self, kind: str, layer: str, tags: Tags) -> None:
        if layer not in self._layers:
            self._layers[layer] = self._first_spelling(_layer_name(layer))
        self._entities.write(_encoded([(0, kind), (8, self._layers[layer]), *tags]))

    def _first_spelling(self, name: str) -> str:
        """CAD programs ignore the case of a layer's name, by Turkish rules or by English ones."""
        keys = [("Turkish", name.replace("i", "İ").upper()), ("English", name.lower())]
        for key in keys:
            if key in self._spellings:
                return self._spellings[key]
        self._spellings.update(dict.fromkeys(keys, name))
        return name

    def _extend_and_tag(self, position: Sequence[float]) -> Tags:
        self._low, self._high = (
            list(map(min, self._low, position)),
            list(map(max, self._high, position)),
        )
        return _point(10, position)

    def _beginning(self) -> Tags:
        low, high = (self._low, self._high) if self._layers else ([0.0] * 3, [0.0] * 3)
        size = 1.1 * max(high[0] - low[0], high[1] - low[1], 50 * self._text_height)
        middle = (low[0] + high[0]) / 2, (low[1] + high[1]) / 2
        names = list(dict.fromkeys(["0", *self._layers.values()]))
        view = [*_point(10, (0, 0)), *_point(11, (1, 1)), *_point(12, middle)]
        view += [*_point(16, (0, 0, 1)), *_point(17, (0, 0, 0)), (40, size), (41, 1), (42, 50)]
        style = [(40, 0), (41, 1), (50, 0), (71, 0), (42, 1), (3, "arial.ttf"), (4, "")]
        return [
            *[(0, "SECTION"), (2, "HEADER")],
            *[(9, "$ACADVER"), (1, "AC1009"), (9, "$DWGCODEPAGE"), (3, "ANSI_1254")],
            *[(9, "$EXTMIN"), *_point(10, low), (9, "$EXTMAX"), *_point(10, high)],
            *[(0, "ENDSEC"), (0, "SECTION"), (2, "TABLES")],
            *_table("VPORT", ["*ACTIVE"], view),
            *_table("LTYPE", ["CONTINUOUS"], [(3, "Solid line"), (72, 65), (73, 0), (40, 0)]),
            *_table("LAYER", names, [(62, 7), (6, "CONTINUOUS")]),
            *_table("STYLE", ["STANDARD"], style),  # the default font has no ğ or ş
            *[(0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")],
        ]


def _table(kind: str, names: list[str], tags: Sequence[tuple[int, object]]) -> Tags:
    entries = (tag for name in names for tag in [(0, kind), (2, name), (70, 0), *tags])
    return [(0, "TABLE"), (2, kind), (70, len(names)), *entries, (0, "ENDTAB")]


def _point(code: int, position: Sequence[float]) -> list[tuple[int, object]]:
    return [(code + 10 * axis, value) for axis, value in enumerate(position)]


def _encoded(tags: Tags) -> bytes:
    return "".join([f"{code:3}\r\n{value}\r\n" for code, value in tags]).encode(_ENCODING)


def _layer_name(text: str) -> str:
    """R12 allows letters, digits and three signs."""
    known = text.encode(_ENCODING, "replace").decode(_ENCODING)
    return re.sub(r"[^\w$-]", "_", known)[:_LONGEST] or "0"


def _text(name: str) -> str:
    """Text that CAD shows as it is, although ^, %% and \\U+ begin its codes."""
    text = re.sub(r"[\x00-\x1f]", " ", name).replace("^", "^ ")
    text = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), text)
    text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text)
    if not text.isascii():
        text = "".join(map(_letter, text))
    if len(text) > _LONGEST:
        raise TekDilimError(
            tr(
                "DXF cannot hold a name as long as “{name}”. Shorten it, or choose another format.",
                name=shortened(name),
            )
        )
    return text


def _letter(letter: str) -> str:
    if letter.encode(_ENCODING, "ignore"):
        return letter
    units = letter.encode("utf-16-be", "surrogatepass").hex().upper()
    return "".join(f"\\U+{units[start : start + 4]}" for start in range(0, len(units), 4))
