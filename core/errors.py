"""Errors whose text is meant for the user: it names the cause and the remedy."""

from __future__ import annotations

import math
from collections.abc import Collection

from .i18n import tr, with_number_marks
from .setting_names import setting_name


class TekDilimError(ValueError):
    """Input that cannot give a right answer."""


class ParameterError(TekDilimError):
    """An impossible parameter. ``parameter`` is its name, for marking the field in a form."""

    def __init__(self, message: str, parameter: str = "") -> None:
        super().__init__(message)
        self.parameter = parameter


class UnsupportedCrsError(TekDilimError):
    """A CRS that cannot be expressed as a system."""


def finite(name: str, value: float) -> float:
    """A parameter as a float, refusing text, NaN and infinity."""
    try:
        if math.isfinite(value):
            return float(value)
    except TypeError:
        pass
    message = tr(
        "{name} must be a finite number, not {value}.", name=setting_name(name), value=repr(value)
    )
    raise ParameterError(message, name)


def within(name: str, value: float, low: float, high: float) -> float:
    """A parameter as a float, refusing anything outside ``low`` to ``high`` inclusive."""
    if low <= finite(name, value) <= high:
        return float(value)
    message = tr(
        "{name} must lie between {low} and {high}, not {value}.",
        name=setting_name(name),
        low=with_number_marks(f"{low:.12g}"),
        high=with_number_marks(f"{high:.12g}"),
        value=with_number_marks(f"{value:.12g}"),
    )
    raise ParameterError(message, name)


def one_of(name: str, value: str, known: Collection[str]) -> str:
    """A parameter that must be one of some keys."""
    if value in known:
        return value
    message = tr(
        "Unknown {name}: {value}. Choose one of: {known}.",
        name=name,
        value=repr(value),
        known=", ".join(known),
    )
    raise ParameterError(message, name)
