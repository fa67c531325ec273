"""``tekdilim:adjustnetwork``"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingOutputNumber

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Results
from ..books.algorithm import BookAlgorithm
from .declaration import COLUMNS, declared_parameters

if TYPE_CHECKING:
    from ....gis.reading.batch_reader import BatchReader
    from ...base.job import Job

_NEEDED_ROLES = ("station", "target")


class AdjustNetwork(BookAlgorithm):
    key = "adjustnetwork"
    section = "survey"

    def displayName(self) -> str:
        return tr("Adjust traverse or network")

    def shortHelpString(self) -> str:
        return tr(
            "Adjusts a total-station field book by least squares, directly in the system. Every "
            "observation is reduced exactly, so a traverse may cross zone borders. A Leica GSI, "
            "Sokkia SDR33, Topcon GTS-7, Nikon RAW or RW5 file is read directly.\n"
            "The book has a row for each pointing, with a station, a target and any of direction, "
            "zenith angle and slope or horizontal distance. Both faces and repeated sets are "
            "recognised, and starting coordinates are found. Levelled height differences (dh) "
            "may stand beside them or alone, and each row may have its own standard deviations.\n"
            "It gives coordinates, heights, error ellipses, tests for blunders and "
            "each traverse's closures. Nothing is dropped unless you ask."
        )

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputNumber("SIGMA0", tr("σ₀ of the positions")))
        self.addOutput(QgsProcessingOutputNumber("FREEDOM", tr("Degrees of freedom")))
        self.addOutput(QgsProcessingOutputNumber("HEIGHT_SIGMA0", tr("σ₀ of the heights")))
        return declared_parameters()

    def work(self, job: Job) -> Results:
        from ....core.fieldbooks.titles import Wanted
        from ....core.network.adjusting import adjust_network
        from . import settings
        from .ellipses import ErrorEllipses
        from .grids import grid_of
        from .layers import write_ellipses, write_observations, write_points
        from .reading import readings_of
        from .report import RunSummary, adjustment_page
        from .reservations import reservations

        values, outputs = job.values, job.outputs
        wanted = [
            Wanted((role,), name, values.text(name), role in _NEEDED_ROLES)
            for name, role in COLUMNS.items()
        ]
        rows, book = self.open_book(job, wanted)
        readings = readings_of(rows, book)
        if not readings:
            raise TekDilimError(tr("The book has no readings. Check the columns' titles."))
        notes_of_book = list(job.log.information)
        names = {name for row in readings for name in (row.station, row.target, row.backsight)}
        approximate = self._points(job, "APPROXIMATE") if values.is_set("APPROXIMATE") else None
        known = self._points(job, "POINTS")
        heights = job.heights.as_stored(known.source)
        # The site's height replaces Z, as everywhere, but no mark may be held at it.
        heights.from_z &= values.boolean("HEIGHT_FROM_Z") and not values.is_set("HEIGHT")
        grid = grid_of(
            known,
            approximate,
            names,
            target=None if values.boolean("LOCAL_GRID") else job.read_target(),
            transformers=job.transformers,
            heights=heights,
            name_field=values.text("NAME_FIELD"),
            with_sigmas=values.boolean("WEIGHTED_CONTROL"),
        )
        # Levelling is reduced to nothing, so it needs no geoid.
        is_levelling = not any(row.is_sight for row in readings)
        system, unit = None if is_levelling else grid.system, values.angle_unit
        geoid = None if system is None else job.heights.geoid_height(system.datum)
        options = replace(
            settings.network_options(values, system, geoid, book.notation),
            control_sigmas=settings.control_sigmas(values, grid.sigmas),
        )
        limits = settings.closure_limits(values)
        result = adjust_network(
            readings,
            known=grid.known,
            system=grid.system,
            options=options,
            limits=limits,
            approximate=grid.approximate,
            findings=book.findings,
            stop_if_cancelled=job.progress.stop_if_cancelled,
        )
        operations = [] if is_levelling else grid.operations
        doubts = list(reservations(result, operations))
        run = RunSummary(
            book_name=rows.name,
            grid=grid,
            options=options,
            limits=limits,
            unit=unit,
            geoid=geoid,
            operations=operations,
            # What the log says after the book is of the system, which has no part in levelling.
            information=notes_of_book if is_levelling else list(job.log.information),
            warnings=[*doubts, *job.log.warnings],
        )
        for sentence in result.conclusions:
            if sentence not in result.warnings:
                job.log.inform(sentence)
        for warning in (*result.warnings, *doubts):
            job.log.warn(warning)
        ellipses = ErrorEllipses(result, values.positive("ELLIPSE_SCALE"))
        write_points(result, grid.crs, unit, outputs)
        if outputs.destination("ELLIPSES"):
            write_ellipses(ellipses, grid.crs, unit, outputs)
        if outputs.destination("OBSERVATIONS"):
            write_observations(result, grid.crs, unit, outputs)
        outputs.file("REPORT").write_text(adjustment_page(run, result, ellipses), encoding="utf-8")
        degrees_of_freedom = result.plane.degrees_of_freedom
        sigma0 = result.plane.sigma0 if degrees_of_freedom else None
        of_heights = result.heights.sigma0 if result.heights and result.heights.freedom else None
        return {"SIGMA0": sigma0, "FREEDOM": degrees_of_freedom, "HEIGHT_SIGMA0": of_heights}

    def _points(self, job: Job, name: str) -> BatchReader:
        """The features of a layer of known or approximate points."""
        from ....gis.reading.batch_reader import BatchReader
        from ....gis.reading.inspect_source import inspect_source
        from .grids import has_geometry

        layers = job.inputs.layers[name]
        if not layers or (has_geometry(layers[0]) and not job.values.boolean("LOCAL_GRID")):
            return job.reader(name)
        # Neither a local grid nor a table of benchmarks needs a CRS.
        return BatchReader(
            inspect_source(layers[0], job.log, job.progress), job.progress, job.log, job.trusts_crs
        )
