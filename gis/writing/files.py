"""Files that appear whole or not at all."""

from __future__ import annotations

import filecmp
import os
import secrets
import shutil
from pathlib import Path

from osgeo import gdal, ogr

from ...core.errors import TekDilimError
from ...core.i18n import tr
from .errors import cannot_write, in_use
from .formats import DBF, SHAPEFILE, file_format

# Left from an earlier file of the same name, these would describe the wrong data.
_STALE_ENDINGS = ("-wal", "-shm", ".aux.xml", ".ovr")


class StagedFile:
    """A file written in a hidden folder beside its destination, and moved there once whole.

    ``commit`` can be undone until ``discard``, which every use must end with.
    """

    def __init__(self, destination: str) -> None:
        self.destination = destination  # as it was spelled, since Processing compares the text
        self._target = Path(destination)
        self.format = file_format(self._target.suffix)
        # Not tempfile's folder: on Windows, files made in it stay private to their user.
        self._folder = self._target.parent / f".unfinished-{secrets.token_hex(4)}"
        self._new, self._old = self._folder / "new", self._folder / "old"
        self._moves: list[tuple[Path, Path]] = []
        self._holds_old_files = False
        self.path = self._new / self._target.name
        try:
            if self._target.exists():
                self._target.open("ab").close()  # refuses a read-only file and a folder
            self._new.mkdir(parents=True)
            self._old.mkdir()
        except OSError as error:
            self.discard()
            held = isinstance(error, PermissionError) and error.filename == str(self._target)
            if held and self._target.is_file() and os.access(self._target, os.W_OK):
                raise in_use(destination) from None
            raise cannot_write(destination, error) from None

    @property
    def draft(self) -> str:
        """What to write to. QGIS makes a lone .dbf only when asked for a shapefile."""
        return str(self.path.with_suffix(SHAPEFILE.suffix) if self.format is DBF else self.path)

    @property
    def draft_uri(self) -> str:
        """The draft as its data provider opens it."""
        return str(self.path)

    def stored_count(self) -> int:
        """How many features the draft really holds. QGIS would keep it open, so GDAL counts."""
        self._restore_name()
        try:
            dataset = gdal.OpenEx(str(self.path), gdal.OF_VECTOR)
            count = dataset.GetLayerCount() if dataset else 0
            layers = [dataset.GetLayer(index) for index in range(count)]
            if self.format.is_geopackage:  # it commits whole or not at all
                return sum(layer.GetFeatureCount() for layer in layers)
            if layers and self.format.suffix == ".csv":  # a field named wkt may be any text
                layers[0].SetIgnoredFields(["OGR_GEOMETRY"])
            return sum(map(_rows_read, layers))
        except RuntimeError:  # another plugin may have turned GDAL's exceptions on
            return 0

    def check_side_files(self) -> None:
        """Refuse to replace or delete a file that is no part of an earlier output of this name."""
        for path in self._outgoing():
            draft = self._new / path.name
            if self._owns(path) or (draft.is_file() and filecmp.cmp(draft, path, shallow=False)):
                continue
            raise TekDilimError(
                tr(
                    "Writing {destination} would also replace {other}, which does not belong to "
                    "it. Choose another name, or move that file away.",
                    destination=self.destination,
                    other=path.name,
                )
            )

    def commit(self) -> str:
        """Put the file and its side files in place of the old ones: all of them, or none."""
        self._restore_name()
        try:
            self.check_side_files()
            for path in self._outgoing():
                if path.is_file():  # not if it has gone under another spelling
                    self._move(path, self._old / path.name)
            for draft in sorted(self._new.iterdir()):
                self._move(draft, self._target.with_name(draft.name))
        except OSError as error:
            self.undo()
            if isinstance(error, PermissionError):
                raise in_use(self.destination) from None
            raise cannot_write(self.destination, error) from None
        return self.destination

    def undo(self) -> None:
        """Bring back what ``commit`` replaced."""
        while self._moves:
            origin, place = self._moves.pop()
            try:
                os.replace(place, origin)
            except OSError:
                self._holds_old_files = True
        if self._holds_old_files:
            raise TekDilimError(
                tr(
                    "{destination} could be neither replaced nor restored. Its earlier files are "
                    "in {folder}: move them back.",
                    destination=self.destination,
                    folder=self._old,
                )
            )

    def discard(self) -> None:
        if not self._holds_old_files:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _restore_name(self) -> None:
        """QGIS adds a format's first ending to its others, as in a.json.geojson."""
        written = list(self._new.iterdir())
        if len(written) == 1 and written[0].stem == self.path.name:
            os.replace(written[0], self.path)

    def _move(self, origin: Path, place: Path) -> None:
        os.replace(origin, place)
        self._moves.append((origin, place))

    def _outgoing(self) -> list[Path]:
        """The existing files that the drafts replace, or that would describe the wrong data."""
        replaced = [self._target.with_name(draft.name) for draft in sorted(self._new.iterdir())]
        stale = [Path(f"{self._target}{ending}") for ending in _STALE_ENDINGS]
        paths = dict.fromkeys([self._target, *replaced, *side_files(self._target), *stale])
        return [path for path in paths if path.is_file()]

    def _owns(self, path: Path) -> bool:
        """Whether an existing file is part of the one that the user named."""
        if path == self._target or path.name.removeprefix(self._target.name) in _STALE_ENDINGS:
            return True
        if path.suffix.lower() in self.format.index_files:
            return True
        indexes = map(self._target.with_suffix, self.format.index_files)
        if not (self._target.exists() or any(index.exists() for index in indexes)):
            return False  # there was no earlier output, nor is this what is left of one
        if path in side_files(self._target):
            return True
        return not any(path in side_files(other) for other in namesakes(self._target))


def side_files(path: Path) -> list[Path]:
    """The other files that a file of this format may consist of, whether or not they exist."""
    form = file_format(path.suffix)
    endings = form.side_files + form.index_files
    return [path.with_suffix(one) for ending in endings for one in (ending, ending.upper())]


def namesakes(path: Path) -> list[Path]:
    """The existing files that differ from this one only in their ending, spelled like it."""
    found = []
    for other in path.parent.iterdir():
        if other.suffix.lower() != path.suffix.lower() and len(other.stem) == len(path.stem):
            candidate = path.with_suffix(other.suffix)
            if candidate not in found and candidate.is_file():  # by the file system's rule of case
                found.append(candidate)
    return found


def _rows_read(layer: ogr.Layer) -> int:
    """With a filter, GDAL reads every row to count them, and does not believe a header."""
    layer.SetAttributeFilter("1 = 1")
    return layer.GetFeatureCount()
