"""A field book's cells as angles and lengths. A cell is read whole, or not at all."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Union

from ..i18n import tr
from ..notation import NotationError, parse_number, read_angle, shortened
from ..setting_names import setting_name
from ..tables.numbers import NumberFormat

Cell = Union[str, float]  # a layer's number field needs no reading

_GON_SIGN = re.compile(r"\s*(gon|grad|g|ᵍ)$", re.IGNORECASE)


def angle_in(text: str, in_gon: bool) -> float:
    """An angle in its own unit. None reaches a thousand, so a lone mark is decimal."""
    if in_gon and not re.search("[°º:]", text):
        return parse_number(_GON_SIGN.sub("", text))
    if in_gon or _GON_SIGN.search(text):
        raise NotationError(
            tr(
                "“{text}” is in another unit than the one chosen in {setting}.",
                setting=setting_name("ANGLE_UNIT"),
                text=shortened(text),
            )
        )
    angle = read_angle(text)
    if angle.axis:
        raise NotationError(tr("“{text}” is not a number.", text=shortened(text)))
    return angle.degrees


def distance_format(
    distances: Sequence[str], others: Sequence[str], implied: str | None
) -> NumberFormat:
    """The format that distances prove, or else the angles and heights beside them."""
    proved = NumberFormat.proved_by(distances)
    if proved.decimal:
        return proved
    marks = {mark for cell in others for mark in ".," if mark in cell}  # these have no thousands
    if not marks:
        return NumberFormat(implied)
    return NumberFormat(marks.pop() if len(marks) == 1 else None)
