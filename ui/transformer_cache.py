"""The docks' transformers, which go by the project's fits and transformations."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import NamedTuple

from qgis.core import QgsProject

from ..core.errors import TekDilimError
from ..core.i18n import tr
from ..gis.crs.datum_operations import DatumOperation, OperationKind
from ..gis.crs.operation_preview import project_transformers
from ..gis.crs.systems import Crs, is_local
from ..gis.crs.transformer import Transformer
from ..gis.run_log import RunLog


class _CachedTransformer(NamedTuple):
    source: Crs
    target: Crs
    is_logged: bool
    transformer: Transformer


class TransformerCache:
    """Makes each transformer once. Make a new cache when the project's operations change."""

    def __init__(self, use_fits: bool = True) -> None:
        self.log = RunLog()
        factory = project_transformers(QgsProject.instance(), self.log, use_fits)
        self.fits = factory.project_fits
        self._factory = replace(factory, advises=False)
        self._drawing_factory = replace(self._factory, log=RunLog(), allow_unshifted=True)
        self._entries: list[_CachedTransformer] = []

    def between(self, source: Crs, target: Crs, logged: bool = True) -> Transformer:
        """``logged`` is false for one that only draws, and so may be rough and silent."""
        for entry in self._entries:
            if (entry.source, entry.target, entry.is_logged) == (source, target, logged):
                return entry.transformer
        ends = [Crs() if is_local(crs) else crs for crs in (source, target)]
        if not all(crs.isValid() or self.fits.takes_as_local(crs) for crs in ends):
            raise TekDilimError(tr("The project has no CRS. Set one in “Project Properties”."))
        transformer = (self._factory if logged else self._drawing_factory).create(*ends)
        self._entries.append(_CachedTransformer(Crs(source), Crs(target), logged, transformer))
        return transformer

    def logged(self) -> list[Transformer]:
        """Those that results have come through."""
        return [entry.transformer for entry in self._entries if entry.is_logged]

    def operations(self) -> list[DatumOperation]:
        return [one for transformer in self.logged() for one in transformer.operations]

    def remarks(self) -> str:
        """The warnings and the changes of datum so far, short enough for a dock."""
        # Of warnings that differ only in a distance, the last has the greatest.
        warnings = {re.sub(r"\d+", "", text): text for text in self.log.warnings}
        # Likewise, a fit that any point lies outside of has no accuracy to tell.
        operations = sorted(self.operations(), key=lambda one: math.isnan(one.accuracy))
        shorter = {
            operation.sentence: _shortly(operation)
            for operation in operations
            if not operation.is_coarse
        }
        information = dict.fromkeys(shorter.get(text, text) for text in self.log.information)
        return " ".join(filter(None, [*warnings.values(), *information]))


def _shortly(operation: DatumOperation) -> str:
    """A fit in a few words, and nothing where the datum stays."""
    return f"{operation.briefly()}." if operation.kind is OperationKind.FIT else ""
