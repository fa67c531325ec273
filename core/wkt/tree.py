"""WKT's syntax: keywords with bracketed lists of texts, numbers and further nodes."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..errors import UnsupportedCrsError
from ..i18n import tr

_TOKEN = re.compile(r'(\w+)\s*\[|(\])|("(?:[^"]|"")*"|[^\s,\[\]"]+)')


@dataclass
class Node:
    """``KEYWORD[values…, children…]``. The values are kept as written, quotes and all."""

    keyword: str
    values: list[str] = field(default_factory=list)
    children: list[Node] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The first value as plain text."""
        first = self.values[0] if self.values else ""
        return first[1:-1].replace('""', '"') if first.startswith('"') else first

    @property
    def epsg(self) -> int | None:
        """The EPSG code that the node claims."""
        codes = [node.values[1].strip('"') for node in self.all("ID") if node.name == "EPSG"]
        return int(codes[0]) if codes and codes[0].isdigit() else None

    def all(self, *keywords: str) -> list[Node]:
        """The children with any of these keywords."""
        return [child for child in self.children if child.keyword in keywords]

    def first(self, *keywords: str) -> Node:
        """The first such child, which must exist."""
        for child in self.all(*keywords):
            return child
        raise _not_wkt2()

    def number(self, index: int) -> float:
        """A value that must be a number."""
        try:
            return float(self.values[index])
        except (IndexError, ValueError):
            raise _not_wkt2() from None

    def __str__(self) -> str:
        return f"{self.keyword}[{','.join([*self.values, *map(str, self.children)])}]"


def parse(wkt: str) -> Node:
    """The tree of a WKT text."""
    stack = [Node("")]
    for keyword, closing, value in _TOKEN.findall(wkt):
        if keyword:
            stack[-1].children.append(Node(keyword.upper()))
            stack.append(stack[-1].children[-1])
        elif not closing:
            stack[-1].values.append(value)
        elif len(stack) > 1:
            stack.pop()
        else:
            raise _not_wkt2()
    if len(stack) > 1 or len(stack[0].children) != 1:
        raise _not_wkt2()
    return stack[0].children[0]


def quoted(text: str) -> str:
    """Any text as a WKT string on one line."""
    # PROJ also ends a string at a typographic closing quote, which has no escape.
    plain = re.sub(r"[\x00-\x1f]", " ", text).replace("“", '"').replace("”", '"')
    return '"' + plain.replace('"', '""') + '"'


def number(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def _not_wkt2() -> UnsupportedCrsError:
    return UnsupportedCrsError(tr("This is not a complete WKT2 text. Export the CRS as WKT2."))
