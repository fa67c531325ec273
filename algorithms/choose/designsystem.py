"""``tekdilim:designsystem``"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsWkbTypes,
)

from ...core.errors import TekDilimError
from ...core.i18n import localized, tr
from ...core.labels import system_name
from ...core.setting_names import setting_name
from ...gis.threads import in_main_thread
from ..base import parameters
from ..base.algorithm import Results
from ..base.parameters import with_help
from .region import RegionAlgorithm

if TYPE_CHECKING:
    from ...core.arrays import Array
    from ...core.design import Design
    from ...core.region import Region
    from ...core.systems import System
    from ...gis.distortion.terrain import Terrain
    from ...gis.run_log import RunLog
    from ..base.job import Job


_PROJECTIONS = (None, "tmerc", "lcc", "double", "omerc")
_TURNED = 2.0  # degrees of convergence at the centre, which no 3° zone reaches in Türkiye


class DesignSystem(RegionAlgorithm):
    key = "designsystem"

    _to_save: System | None = None
    _to_use: System | None = None

    def displayName(self) -> str:
        return tr("Design a system")

    def shortHelpString(self) -> str:
        return tr(
            "Finds the transverse, conic or oblique projection with the smallest worst scale "
            "error over points, lines or polygons. With a height or an elevation model, the error "
            "is that of the grid against the ground.\n"
            "The parameters are rounded, a false origin keeps the coordinates positive, and the "
            "error is measured after rounding. The result is a standard CRS: save it by name, "
            "make it the project's system, or write it as a .prj file.\n"
            "A design for a line holds only along it. Buffer it first if the work has width."
        )

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputString("CRS", tr("The CRS as WKT")))
        for name, label in (
            ("MAX_PPM", tr("Worst scale error (ppm)")),
            ("CONVERGENCE", tr("Convergence at the centre (°)")),
            ("MAX_CONVERGENCE", tr("Largest convergence (°)")),
        ):
            self.addOutput(QgsProcessingOutputNumber(name, label))
        return [
            *parameters.region(),
            *_shape(),
            parameters.datum(),
            *_uses(),
            *parameters.terrain(),
            *parameters.guards(),
        ]

    def work(self, job: Job) -> Results:
        from ...core.design import design_system
        from ...gis import settings
        from ...gis.crs.prj import prj_text
        from ...gis.crs.systems import crs_of
        from ...gis.distortion.footprint import footprint, style_outline

        values, outputs, datum = job.values, job.outputs, job.read_datum()
        region = self.region(job, datum)[1]
        design = design_system(
            region.lon,
            region.lat,
            datum,
            _PROJECTIONS[values.enum("PROJECTION")],
            _heights(self.terrain(job, datum), region),
            job.progress.stop_if_cancelled,
            values.boolean("NORTH_UP"),
        )
        system = replace(design.system, name=values.text("NAME").strip() or design.system.name)
        design = replace(design, system=system)
        _report(design, region, job.log)
        if values.boolean("SAVE"):
            settings.check_name_is_free(system)
        if outputs.destination("OUTPUT"):
            area = footprint(design, region)
            kind, crs = QgsWkbTypes.Type.Polygon, crs_of(system)
            outputs.sink("OUTPUT", area.fields(), kind, crs, style=style_outline).add([area])
        if outputs.destination("PRJ"):
            outputs.file("PRJ").write_text(prj_text(system), encoding="utf-8")
        self._to_save = system if values.boolean("SAVE") else None
        self._to_use = system if values.boolean("USE_IN_PROJECT") else None
        return {
            "CRS": system.to_wkt(),
            "MAX_PPM": design.max_ppm,
            "CONVERGENCE": design.convergence,
            "MAX_CONVERGENCE": design.max_convergence,
        }

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        """The profile and the project change only after a whole run, and outside its worker."""
        from ...gis import settings

        feedback = feedback or QgsProcessingFeedback()
        if self._to_save:
            settings.save_system(self._to_save)
            feedback.pushInfo(tr("Saved as {name}.", name=system_name(self._to_save.name)))
        if self._to_use:
            project = context.project()
            if project is None or not in_main_thread():
                feedback.pushWarning(
                    tr(
                        "This run cannot change the project. Save the system, and pick it under "
                        "Tek Dilim ▸ “Choose a system”."
                    )
                )
                return {}
            try:
                settings.use_in(project, self._to_use)
            except TekDilimError as error:
                raise QgsProcessingException(str(error)) from None
            feedback.pushInfo(
                tr("The project is now in {name}.", name=system_name(self._to_use.name))
            )
        return {}


def _shape() -> list[parameters.Parameter]:
    projections = [
        tr("The best of the three"),
        tr("Transverse Mercator"),
        tr("Lambert conformal conic"),
        tr("Great-circle double projection"),
        tr("Hotine oblique Mercator"),
    ]
    return [
        with_help(
            parameters.enum("PROJECTION", tr("Projection"), projections),
            tr(
                "The three are transverse, conic and oblique. The oblique Mercator is the double "
                "projection turned to face north."
            ),
        ),
        with_help(
            parameters.added_later(
                parameters.boolean("NORTH_UP", tr("Grid north is true north at the centre")),
                dialog_default=True,
            ),
            tr("Without it, the grid of a slanting area can be turned by tens of degrees."),
        ),
    ]


def _uses() -> list[parameters.Parameter]:
    area = QgsProcessingParameterFeatureSink(
        "OUTPUT", tr("Design area"), parameters.POLYGONS, optional=True
    )
    prj = QgsProcessingParameterFileDestination(
        "PRJ", tr("Projection file"), "ESRI (*.prj)", optional=True, createByDefault=False
    )
    return [
        with_help(
            parameters.text("NAME", tr("Name of the CRS")),
            tr("Left empty, the name lists the projection and its parameters."),
        ),
        with_help(
            parameters.added_later(
                parameters.boolean("SAVE", tr("Add it to the saved systems")), dialog_default=True
            ),
            tr("Tek Dilim's windows then offer it by its name, in every project."),
        ),
        with_help(
            parameters.added_later(
                parameters.boolean("USE_IN_PROJECT", tr("Make it the project's system")),
                dialog_default=False,
            ),
            tr("Sets the project's CRS, and the system that Tek Dilim starts on."),
        ),
        with_help(area, tr("The area's convex outline in the new CRS, with the design's figures.")),
        with_help(prj, tr("The CRS as a .prj file, for other programs.")),
    ]


def _heights(terrain: Terrain, region: Region) -> Array:
    import numpy as np

    if np.isnan(terrain.geoid_height.at(region.lon, region.lat)).any():
        raise TekDilimError(
            tr("The geoid does not cover the area. Give a grid that does, or a geoid height.")
        )
    height = terrain.heights(region.lon, region.lat)
    covered = np.isfinite(height)
    if not covered.all():
        gaps = tr(
            "The elevation model has no height for {share} of the area. Give a constant "
            "height to fill its gaps.",
            share=localized(1 - covered.mean(), ".1%"),
        )
        raise TekDilimError(gaps)
    return height


def _report(design: Design, region: Region, log: RunLog) -> None:
    from ...core.distortion import seam_warning

    log.inform(f"{system_name(design.system.name)}\n{design.system.to_proj()}")
    log.inform(tr("Worst scale error: {ppm} ppm.", ppm=localized(design.max_ppm, ".2f")))
    log.inform(
        tr(
            "Convergence: {centre}° at the centre, {most}° at most.",
            centre=localized(design.convergence, ".2f"),
            most=localized(design.max_convergence, ".2f"),
        )
    )
    if abs(design.convergence) > _TURNED:
        log.warn(
            tr(
                "Grid north is turned {angle}° from true north. For a grid that faces north, tick "
                "{setting}.",
                setting=setting_name("NORTH_UP"),
                angle=localized(abs(design.convergence), ".0f"),
            )
        )
    if warning := seam_warning(design.system, region):
        log.warn(warning)
