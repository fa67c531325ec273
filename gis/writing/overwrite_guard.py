"""The places that a run must not write to."""

from __future__ import annotations

import os
import tempfile
import unicodedata
from itertools import product
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataSourceUri, QgsProviderRegistry

from ...core.errors import TekDilimError
from ...core.i18n import tr
from .errors import in_use
from .files import side_files


class Location(NamedTuple):
    """Where a layer or a file is stored."""

    store: str  # a file's path, or a text that tells one database from another
    table: str = ""  # none means the whole store
    is_file: bool = True

    def __str__(self) -> str:
        return f"{self.store} {self.table}".strip()


class OverwriteGuard:
    """``inputs`` and ``loaded`` list the providers and URIs of a run's and the project's layers."""

    def __init__(self, inputs: list[tuple[str, str]], loaded: list[tuple[str, str]]) -> None:
        self._taken = [location_of(provider, uri) for provider, uri in inputs]
        self._loaded = loaded

    def claim(self, output: Location, replaces: bool = True) -> None:
        """Refuse an output that shares a file with an input, another output, or a map layer."""
        if any(_overlap(output, other) for other in self._taken):
            raise TekDilimError(
                tr(
                    "The output {destination} would overwrite an input or another output. Choose "
                    "another name.",
                    destination=output,
                )
            )
        loaded = (location_of(provider, uri) for provider, uri in self._loaded)
        if replaces and any(_overlap(output, layer) for layer in loaded):
            raise in_use(str(output))
        self._taken.append(output)


def location_of(provider: str, uri: str) -> Location:
    """Where the layer of this provider and URI is stored."""
    parts = QgsProviderRegistry.instance().decodeUri(provider, uri)
    if parts.get("path"):
        return Location(str(parts["path"]), str(parts.get("layerName") or ""))
    source = QgsDataSourceUri(uri)
    database = f"{provider} {source.service()} {source.database()}"
    return Location(database, f"{source.schema() or 'public'}.{source.table()}", is_file=False)


def _overlap(first: Location, second: Location) -> bool:
    if first.table and second.table and first.table.lower() != second.table.lower():
        return False
    if not (first.is_file and second.is_file):
        return first.store == second.store
    return any(_same_file(*pair) for pair in product(_files_of(first), _files_of(second)))


def _files_of(location: Location) -> list[Path]:
    path = Path(location.store)
    return [path, *side_files(path)]


def _same_file(first: Path, second: Path) -> bool:
    """Whether two paths lead to one file, or will once it is written."""
    if os.path.exists(first) and os.path.exists(second):
        return os.path.samefile(first, second)
    one, other = (os.path.normcase(os.path.realpath(path)) for path in (first, second))
    if one == other:
        return True
    return _bare_letters(one) == _bare_letters(other) and _file_system_joins(Path(one), Path(other))


def _bare_letters(path: str) -> str:
    """The path without any difference of case or accent that some file system ignores."""
    letters = unicodedata.normalize("NFD", path.upper().casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _file_system_joins(first: Path, second: Path) -> bool:
    """Whether the file system takes two spellings for one. Each has its own rules, so ask it."""
    folder = next(parent for parent in first.parents if parent.is_dir())
    depth = len(folder.parts)
    try:
        if not os.path.samefile(folder, Path(*second.parts[:depth])):
            return False
        with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder) as trial:
            Path(trial, *first.parts[depth:]).mkdir(parents=True)
            return os.path.exists(Path(trial, *second.parts[depth:]))
    except OSError:  # the second folder is missing, or nothing can be written here anyway
        return False
