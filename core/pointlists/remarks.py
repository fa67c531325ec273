"""Rows among the points that are none: page titles, counts, signatures and means."""

from __future__ import annotations

import re
from collections.abc import Collection

COMMENT_MARKS = ("#", "%", "//")

_COORDINATE = re.compile(r"\d{6}|°.*°")  # the quick answer for most rows
_DECIMAL = re.compile(r"\d+[.,°]\d+")
_DATE_OR_TIME = re.compile(
    r"\b\d\d?[./-]\d\d?[./-]\d{4}\b|\b\d{4}-\d\d-\d\d\b|\b\d\d?:\d\d(?::\d\d)?\b"
)
_PAGE = re.compile(r"\b(?:sayfa|page)(?: no)?\W{1,4}\d+(?: ?(?:/|of) ?\d+)?|\b\d+\. ?sayfa\b", re.I)
_REMARK = re.compile(
    r"\W*(?:(?:genel |ara |sayfa |grand |sub)?(?:toplamı?|total)\b|nokta (?:sayısı|adedi)"
    r"|number of points|\d+ (?:adet )?(?:nokta|points)\W*$|- ?\d+ ?-\W*$"
    r"|(?:tarih|date|alanı?|area|ölçen|çizen|hazırlayan|hesaplayan|düzenleyen|kontrol eden"
    r"|onaylayan) ?[:=])",
    re.I,
)
# "DOM 33" under a first page of "DOM 30" is no mere title: it moves the points that follow.
_SYSTEM = re.compile(
    r"(?<![a-z])(?:d\.?o\.?m|u?tm|ed|epsg|itrf|turef|wgs|zone?)(?![a-z])|dilim|datum|merid|derece|°",
    re.I,
)
_SUMMARY = re.compile(
    r"(?:(?:genel|ara|aritmetik|ağırlıklı|grand) )?"
    r"(?:ortalama(?:sı|lar)?|toplam(?:ı|lar)?|ort|mean|average|avg|(?:sub)?total|sum|medyan|median"
    r"|min(?:imum)?|ma(?:x|ks)(?:imum)?|en (?:küçük|büyük|az|çok)|"
    r"(?:std|standart)\.? ?(?:sapma|dev))"
    r"(?: (?:değer|koordinat|value)\w*)?[ .:=]*",
    re.I,
)


class Remarks:
    """Recognises the rows that hold no coordinates and say nothing of them.

    ``titles`` are the rows above the first point, which each page may repeat.
    """

    def __init__(self, titles: Collection[str]) -> None:
        self._verbatim = {tuple(text.split()) for text in titles}
        self._titles = {_without_numbers(text) for text in titles}

    def repeats_title(self, text: str) -> bool:
        """Whether a row repeats a title word for word, even one with numbers like coordinates."""
        return tuple(text.split()) in self._verbatim

    def __contains__(self, text: str) -> bool:
        if _COORDINATE.search(text):
            return False
        if len(_DECIMAL.findall(_DATE_OR_TIME.sub("", text))) > 1:
            return False
        is_known = (_REMARK.match(text) or _PAGE.search(text)) and not _SYSTEM.search(text)
        return bool(is_known) or _without_numbers(text) in self._titles


def _without_numbers(text: str) -> tuple[str, ...]:
    """A title's words, less what may change from page to page. P7 alone is a point's name."""
    words = _PAGE.sub("", _DATE_OR_TIME.sub("", text)).split()
    if len(words) > 1 and not _SYSTEM.search(text):
        return tuple(re.sub(r"(?<![\w(])\d+\b", "0", word) for word in words)
    return tuple(words)


def is_comment(text: str) -> bool:
    """Whether a line begins with a comment's mark. With coordinates, it may still be a point."""
    return text.startswith(COMMENT_MARKS)


def is_summary(label: str) -> bool:
    """Whether a row's label says that its numbers are worked out from the other rows."""
    return _SUMMARY.fullmatch(label) is not None


def is_date_or_time(cell: str) -> bool:
    """Whether a cell is a date or a time of day, and not an angle such as 40:59:27."""
    is_angle = cell[2:3] == ":" and cell[:2] > "23"
    return not is_angle and bool(cell) and not _DATE_OR_TIME.sub("", cell).strip()
