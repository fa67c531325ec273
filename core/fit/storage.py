"""A fit as a JSON file. Users keep these, so every version must stay readable for ever.

The file holds the common points, which define the fit, and also the parameters, which other
programs can use. Reading checks the one against the other, so a changed digit cannot pass.
"""

from __future__ import annotations

import json
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import TekDilimError
from ..i18n import tr
from ..wkt.reader import system_from_wkt
from .checks import FitError
from .grids import on_datum
from .transformation import Fit

FORMAT, VERSION = "tekdilim-fit", 1
LARGEST_FILE = 2_000_000  # bytes
_KEYS = {"format", "version", "model", "source", "target", "parameters", "points"}
_AGREEMENT = 1e-5  # metres: far above what differs between processors


def write_fit(fit: Fit, path: str | PathLike[str]) -> None:
    """Save a fit as a JSON file."""
    Path(path).write_bytes(fit_to_json(fit).encode())


def fit_to_json(fit: Fit) -> str:
    """The text of a fit's file, with one common point a line."""
    head = {
        "format": FORMAT,
        "version": VERSION,
        "model": fit.model,
        "source": None if fit.source is None else fit.source.to_wkt(),
        "target": fit.target.to_wkt(),
        "parameters": {
            "source_centre": _pair(fit.plane.source_centre),
            "target_centre": _pair(fit.plane.target_centre),
            "matrix": fit.matrix.tolist(),
        },
    }
    points = ",\n".join(
        f"    {_json({'name': name, 'source': _pair(start), 'target': _pair(end)})}"
        for name, start, end in zip(fit.names, fit.source_points, fit.target_points)
    )
    lines = "".join(f'  "{key}": {_json(value)},\n' for key, value in head.items())
    text = f'{{\n{lines}  "points": [\n{points}\n  ]\n}}\n'
    if len(text.encode()) > LARGEST_FILE:
        raise FitError(tr("The points' names are too long for a fit's file. Shorten them."))
    return text


def read_fit(path: str | PathLike[str]) -> Fit:
    """A saved fit. Anything missing, unknown or inconsistent raises ``FitError``."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError:
        raise FitError(
            tr(
                "The fit {path} is missing or cannot be opened. Put it back, or choose another.",
                path=path,
            )
        ) from None
    return fit_from_json(data, path)


def fit_from_json(data: bytes, path: str | PathLike[str]) -> Fit:
    """The fit in a file's content. ``path`` is what an error calls it."""
    try:
        stored = json.loads(data, object_pairs_hook=_without_repeats)
        _require(len(data) <= LARGEST_FILE and stored["format"] == FORMAT)
        _require(type(stored["version"]) is int and stored["version"] >= 1)
        if stored["version"] <= VERSION:
            return _version_1(stored)
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
        raise FitError(
            tr(
                "{path} is not a fit, or it is damaged or was edited. Restore it, or make it again "
                "with “Fit a datum on common points”.",
                path=path,
            )
        ) from None
    raise FitError(tr("The fit {path} is from a newer Tek Dilim. Update the plugin.", path=path))


def _version_1(stored: dict[str, Any]) -> Fit:
    points, parameters = stored["points"], stored["parameters"]
    _require(set(stored) == _KEYS)
    _require(set(parameters) == {"source_centre", "target_centre", "matrix"})
    _require(all(set(point) == {"name", "source", "target"} for point in points))
    _require(all(isinstance(point["name"], str) for point in points))
    target = system_from_wkt(stored["target"])
    source = None if stored["source"] is None else system_from_wkt(stored["source"])
    _require(source is None or on_datum(source, target.datum) == target)
    start, end = (_points([point[side] for point in points]) for side in ("source", "target"))
    fit = Fit(stored["model"], source, target, [point["name"] for point in points], start, end)

    centres = _points([parameters["source_centre"], parameters["target_centre"]])
    apart = np.abs(centres - [fit.plane.source_centre, fit.plane.target_centre]).max()
    first, second = np.abs(_points(parameters["matrix"]) - _points(fit.matrix.tolist()))
    reach = np.abs(start - fit.plane.source_centre).max()
    _require(apart * len(points) < 50 * _AGREEMENT and (first + second) * reach < _AGREEMENT)
    return fit


def _points(pairs: list[Any]) -> Array:
    _require(all(len(pair) == 2 and {*map(type, pair)} <= {int, float} for pair in pairs))
    return np.array([complex(*pair) for pair in pairs], dtype=complex)


def _pair(point: complex) -> list[float]:
    return [float(point.real), float(point.imag)]


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    _require(len(dict(pairs)) == len(pairs))
    return dict(pairs)


def _require(holds: object) -> None:
    if not holds:
        raise TekDilimError
