"""The datum fits that a project keeps inside its file: one for each pair of datums.

A local grid counts as a datum here. The format is a promise: the entry ``tekdilim/fits`` is a list
of texts, each a line with the fit's name and then the whole of the fit's JSON file.
"""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from qgis.core import QgsProject

from ...core.fit.checks import FitError
from ...core.fit.grids import same_datum
from ...core.fit.storage import fit_from_json, fit_to_json
from ...core.fit.transformation import Fit
from ...core.i18n import tr
from ...core.systems import System
from ..project_entry import FITS_ENTRY
from .fits import ChosenFit, datum_name
from .systems import Crs, CrsInfo, is_local


@dataclass(frozen=True)
class ProjectFits:
    """A project's fits as they were at one moment."""

    fits: tuple[ChosenFit, ...] = ()
    damaged: tuple[str, ...] = ()  # the names of those that cannot be read

    @classmethod
    def of(cls, project: QgsProject | None) -> ProjectFits:
        parsed = listed_fits(project) if project is not None else []
        return cls(
            fits=tuple(fit for _, fit in parsed if fit is not None),
            damaged=tuple(name for name, fit in parsed if fit is None),
        )

    def between(self, source: Crs, target: Crs) -> ChosenFit | None:
        """The fit that joins the datums of two CRSs, if there is one.

        A damaged fit may be that one, so it raises ``FitError`` wherever the datum changes.
        """
        if not (self.fits or self.damaged):
            return None
        if CrsInfo.of(source).shares_datum_with(CrsInfo.of(target)):
            return None
        found = next((fit for fit in self.fits if fit.joins(source, target)), None)
        if found is None:
            self._require_whole()
        return found

    def from_local_grid(self) -> list[ChosenFit]:
        found = [chosen for chosen in self.fits if chosen.fit.source is None]
        if not found:
            self._require_whole()
        return found

    def takes_as_local(self, crs: Crs) -> bool:
        """Whether an input has no CRS, while the project has a fit for a local grid."""
        return is_local(crs) and bool(self.from_local_grid())

    def _require_whole(self) -> None:
        if self.damaged:
            raise FitError(
                tr(
                    "The project's fit “{name}” is damaged, or is from a newer Tek Dilim. Remove "
                    "it under Tek Dilim ▸ “Reproject layers”, and fit the common points again.",
                    name=self.damaged[0],
                )
            )


def keep_fit(project: QgsProject, fit: Fit, name: str) -> str | None:
    """Store a fit in the project. Returns the name of the one that it replaces, if any."""
    if is_within_one_datum(fit):
        raise FitError(
            tr(
                "Both sides of the fit are on {datum}, so the project cannot tell which layers "
                "need it. It was not made the project's fit.",
                datum=fit.target.datum.name,
            )
        )
    replaced = replaced_by(project, fit)
    kept = [record for record in _records(project) if not _is_for_pair_of(record, fit)]
    project.writeEntry(*FITS_ENTRY, [*kept, f"{' '.join(name.split())}\n{fit_to_json(fit)}"])
    return replaced


def replaced_by(project: QgsProject, fit: Fit) -> str | None:
    """The name of the project's fit between the same datums, if it has one."""
    return next((_name_in(one) for one in _records(project) if _is_for_pair_of(one, fit)), None)


def remove_fit(project: QgsProject, index: int) -> None:
    """Take a fit out of the project, by its place in ``listed_fits``."""
    kept = [record for place, record in enumerate(_records(project)) if place != index]
    if kept:
        project.writeEntry(*FITS_ENTRY, kept)
    else:
        project.removeEntry(*FITS_ENTRY)


def listed_fits(project: QgsProject) -> list[tuple[str, ChosenFit | None]]:
    """Each stored fit's name, with the fit unless it is damaged."""
    return [(_name_in(record), _parse(record)) for record in _records(project)]


def default_name(fit: Fit) -> str:
    """Its datums and the time, which tell it from the fits made before it."""
    now = datetime.now().isoformat(sep=" ", timespec="seconds")
    return f"{datum_name(fit.source)} – {datum_name(fit.target)}, {now}"


def is_within_one_datum(fit: Fit) -> bool:
    return _same_end(fit.source, fit.target)


def _records(project: QgsProject) -> list[str]:
    return project.readListEntry(*FITS_ENTRY)[0]


def _name_in(record: str) -> str:
    return record.partition("\n")[0][:100]


@lru_cache(maxsize=16)  # every run reads them, and reading solves the fit again
def _parse(record: str) -> ChosenFit | None:
    name = _name_in(record)
    try:
        fit = fit_from_json(record.partition("\n")[2].encode(errors="replace"), name)
    except FitError:
        return None
    return ChosenFit(fit, name, is_of_project=True)


def _is_for_pair_of(record: str, fit: Fit) -> bool:
    """Whether a stored fit joins the same datums as this one, in either direction."""
    stored = _parse(record)
    return stored is not None and any(
        _same_end(stored.fit.source, start) and _same_end(stored.fit.target, end)
        for start, end in ((fit.source, fit.target), (fit.target, fit.source))
    )


def _same_end(first: System | None, second: System | None) -> bool:
    if first is None or second is None:
        return first is second
    return same_datum(first.datum, second.datum)
