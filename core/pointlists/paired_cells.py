"""Both coordinates in one cell, as in "39.91, 32.85", "487512:4419876" and WKT."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..i18n import tr
from ..tables.cells import SPACES, split
from ..tables.text import Row, TableError
from . import headers

_METRES = r"-?\d{5,8}(?:[.,]\d+)?"
_DEGREES = r"""[NSEWKGDB]? ?-?\d{1,3}(?:[.,]\d+°?|°[\d.,'′’"″” ]*[\d'′’"″”])(?: ?[NSEWKGDB])?"""
_NUMBER = r"-?\d+(?:[.,]\d+)?"
# A bare comma parts two numbers only where they have decimal points: 487512,44198 is one.
_GAP = r"(?: ?[:;/] ?|, | |(?<=[^\d]),|,(?=[^,]*[.°]))"
_SRID = re.compile(r"SRID=\d+(?=;)", re.IGNORECASE)
_ENDS_IN_SRID = re.compile(r"SRID=\d+$", re.IGNORECASE)
_POINT = r"(?:SRID=\d+;)?(?:MULTI)?POINT ?"
_INNER_BRACKETS = re.compile(r"(?<=\() ?\(([^()]*)\) ?(?=\))")  # of a MULTIPOINT's only point
_PAIRS = [
    # A measure, M, is no height.
    re.compile(rf"{_POINT}M ?\( ?({_NUMBER}) ({_NUMBER}) {_NUMBER} ?\)", re.IGNORECASE),
    re.compile(
        rf"{_POINT}(?:ZM?)? ?\( ?({_NUMBER}) ({_NUMBER})(?: ({_NUMBER})(?: {_NUMBER})?)? ?\)",
        re.IGNORECASE,
    ),
    *(
        re.compile(rf"[(\[]?({one}){_GAP}({one})(?:(?:{_GAP}|,)({_NUMBER}))?[)\]]?")
        for one in (_METRES, _DEGREES)
    ),
]
# Between spaces, these would fall apart before they could be recognised.
_WITH_SPACES = re.compile(
    rf"(?<!\S)(?<!, )(?:{_POINT}Z?M? ?\((?:[^()]|\([^()]*\))*\)"
    rf"|\(?{_NUMBER}(?:(?:,| :) {_NUMBER})+\)?)(?!\S)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class PairedCells:
    """Gives each number in such cells a column of its own."""

    sizes: dict[int, int]  # for each column of pairs: 2, or 3 with a height
    width: int  # the cells of a whole row, before they are parted
    header: list[str]
    titles: list[str]  # the header's, with one for each number
    is_spaced: bool
    srids: dict[int, str] = field(default_factory=dict)  # "SRID=5255", for a column of EWKT

    def __call__(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            cells = _cells(row, self.is_spaced)
            if cells != self.header:
                self._refuse_other_srid(cells, row.line)
                yield Row(row.line, row.text, self._parted(cells))
            elif self.is_spaced:  # there, titles are placed by their text
                yield Row(row.line, "  ".join(self.titles), self.titles)
            else:
                yield Row(row.line, row.text, self.titles)

    def srids_of(self, columns: tuple[int, int]) -> list[str]:
        """The SRID that stood before the numbers which are now in ``columns``, if any did."""

        def when_parted(index: int) -> int:
            return sum(self.sizes.get(before, 1) for before in range(index))

        return [srid for index, srid in self.srids.items() if when_parted(index) in columns]

    def _refuse_other_srid(self, cells: list[str], line: int) -> None:
        for index, srid in _srids_in(cells, self.sizes).items():
            if srid != self.srids.get(index):
                raise TableError(
                    tr(
                        "Line {line} has {srid}, unlike the points before it. Split the list by "
                        "SRID, and import each part by itself.",
                        line=line,
                        srid=srid,
                    )
                )

    def _parted(self, cells: list[str]) -> list[str]:
        parted = []
        for index, cell in enumerate(cells):
            size = self.sizes.get(index, 1)
            numbers = (numbers_in(cell) or _damaged_pair(cell)) if size > 1 else []
            if not 0 < len(numbers) <= size:
                numbers = [cell]
                if self.is_spaced or len(cells) > self.width:
                    size = 1  # such as a header that already has a title for each number
            parted += numbers + [""] * (size - len(numbers))
        return parted


def numbers_in(cell: str) -> list[str]:
    """The coordinates in a cell, and the height if it has one; none if the cell is no pair."""
    text = _INNER_BRACKETS.sub(r"\1", " ".join(cell.split()))
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _PAIRS)), None)
    return [number.strip() for number in match.groups() if number] if match else []


def _damaged_pair(cell: str) -> list[str]:
    """The halves of a mistyped pair, so that its row is refused and not taken for a title."""
    halves = re.split(r" ?[:;/] ?|, | |,(?=.*\.)", cell.strip("()"))
    return halves if len(halves) == 2 and all(re.search(r"\d\d", half) for half in halves) else []


def find_paired_cells(rows: list[Row], is_spaced: bool) -> PairedCells | None:
    """The columns that hold a pair in most of the rows that have long numbers."""
    table = [_cells(row, is_spaced) for row in rows]
    pairs = [
        {index: len(numbers) for index, cell in enumerate(cells) if (numbers := numbers_in(cell))}
        for cells in table
    ]
    with_numbers = sum(bool(re.search(r"\d{5}|\d[.,]\d|°", row.text)) for row in rows)
    counts = Counter(index for found in pairs for index in found)
    columns = [index for index, count in counts.items() if count > with_numbers / 3]
    if not columns:
        return None
    sizes = {index: max(found.get(index, 0) for found in pairs) for index in columns}
    first = next(at for at, found in enumerate(pairs) if columns[0] in found)
    width = len(table[first])
    above = (
        cells for cells in reversed(table[:first]) if _is_header(cells, width, sizes, is_spaced)
    )
    header = next(above, [])
    titles = []
    for index, title in enumerate(header):
        if index in sizes:
            is_wkt = "POINT" in "".join(table[first][index : index + 1]).upper()
            titles += _titles_of_pair(title, is_wkt)[: sizes[index]]
        else:
            titles.append(title)
    srids = {i: srid for cells in reversed(table) for i, srid in _srids_in(cells, sizes).items()}
    return PairedCells(sizes, width, header, titles, is_spaced, srids)


def _srids_in(cells: list[str], columns: Iterable[int]) -> dict[int, str]:
    found = {index: _SRID.match(cells[index]) for index in columns if index < len(cells)}
    return {index: match[0].upper() for index, match in found.items() if match}


def _cells(row: Row, is_spaced: bool) -> list[str]:
    if not is_spaced:
        return _with_ewkt_whole(row.cells) if "=" in row.text else row.cells
    return split(_WITH_SPACES.sub(r'"\g<0>"', row.text), SPACES) or []


def _with_ewkt_whole(cells: list[str]) -> list[str]:
    """The cells without the cut at the semicolon of "SRID=5255;POINT(…)", which parts none."""
    whole: list[str] = []
    for cell in cells:
        if whole and _ENDS_IN_SRID.search(whole[-1]) and re.match(_POINT, cell, re.IGNORECASE):
            whole[-1] += f";{cell}"
        else:
            whole.append(cell)
    return whole


def _is_header(cells: list[str], width: int, columns: Iterable[int], is_spaced: bool) -> bool:
    """Whether a row has one title for each pair, and is neither a damaged point nor prose."""
    if len(cells) != width or any(re.match(r"\W*\d", cell) for cell in cells):
        return False
    own = [headers.title_at(cells, index) for index in columns]
    if not all(own) or any(re.search(r"\d{5}|\d[.,]\d|^POINT (?:EMPTY|\()", one) for one in own):
        return False
    return not is_spaced or all(map(_axis_words, own))


def _axis_words(title: str) -> list[str]:
    """The two words by which a title such as "Enlem, Boylam" names the axes, in its order."""
    words = re.findall(r"[^\W\d_]+", title)
    named = headers.coordinate_columns(words, in_degrees=False)
    return [words[i] for i in sorted((named.east[0], named.north[0]))] if named else []


def _titles_of_pair(title: str, is_wkt: bool) -> list[str]:
    """Titles for a pair and its height. WKT has east first; X and Y leave the order open."""
    axes = _axis_words(title) or (["East", "North"] if is_wkt else ["X", "Y"])
    crs = " ".join(word for word in re.findall(r"\w+", title) if re.search(r"\d|ITRF|TUREF", word))
    return [*(f"{axis} {crs}".strip() for axis in axes), "Z"]
