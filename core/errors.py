"""Errors whose text is meant for the user: it names the cause and the remedy."""

from __future__ import annotations

import math
from collections.abc import Collection

from .i18n import tr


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
    message = tr("{name} must be a finite number, not {value}.", name=name, value=repr(value))
    raise ParameterError(message, name)


def within(name: str, value: float, low: float, high: float) -> float:
    """A parameter as a float, refusing anything outside ``low`` to ``high`` inclusive."""
    if low <= finite(name, value) <= high:
        return float(value)
    message = tr(
        "{name} must lie between {low} and {high}, not {value}.",
        name=name,
        low=low,
        high=high,
        value=value,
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
