"""``tekdilim:convertcoordinates``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterEnum

from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Algorithm

if TYPE_CHECKING:
    from ...base.job import Job


class ConvertCoordinates(Algorithm):
    key = "convertcoordinates"

    def displayName(self) -> str:
        return tr("Add coordinates in other frames")

    def shortHelpString(self) -> str:
        return tr(
            "Adds geographic, geocentric, local, isometric, sphere or great-circle coordinates "
            "to points, on the system's datum.\n"
            "Geocentric and local coordinates need heights. The local frame stands on the first "
            "point unless an origin is given; with astronomic coordinates it follows the plumb "
            "line.\n"
            "Sphere and great-circle coordinates are those of the chosen double projection, or "
            "else of the preset one."
        )

    def declare(self) -> list[parameters.Parameter]:
        kinds = [
            tr("Geographic"),
            tr("Geocentric"),
            tr("Local (north, east, up and polar)"),
            tr("Isometric"),
            tr("Gauss sphere"),
            tr("Great circle"),
        ]
        return [
            parameters.with_help(
                parameters.layer("INPUT", tr("Points"), parameters.POINTS),
                tr("Points in any CRS. Their geometry and fields are kept."),
            ),
            parameters.with_help(
                QgsProcessingParameterEnum("KINDS", tr("Coordinates to add"), kinds, True, [0]),
                tr("Each kind adds its own fields. Geocentric and local coordinates need heights."),
            ),
            *parameters.system(),
            parameters.angle_unit(),
            *parameters.heights(),
            *map(parameters.advanced, _origin_parameters()),
            parameters.with_help(
                parameters.output(tr("Points with coordinates"), parameters.POINTS),
                tr("The input points, with fields for the coordinates that you chose."),
            ),
        ]

    def work(self, job: Job) -> None:
        from ....gis.attributes.fields import append_values
        from ....gis.crs.systems import geographic_crs
        from ...base.measuring import annotated_sink, points
        from .frames import Frames

        reader, values = job.reader(), job.values
        source, kinds = reader.source, values.enums("KINDS")
        origin = {name: values.number(name) for name in _origin_labels()}
        target = job.read_target()
        frames = Frames(kinds, target.crs, values.angle_unit, origin, job.log)
        sink = annotated_sink(job.outputs, source, frames.columns)
        heights = job.heights.ellipsoidal(source, target.crs)
        transformer = job.transformers.create(source.crs, geographic_crs(frames.datum))
        for features, *geodetic in points(reader, transformer, heights):
            append_values(features, len(source.fields), frames.values(*geodetic))
            sink.add(features)


def _origin_parameters() -> list[parameters.Parameter]:
    origin = tr(
        "Give the longitude, latitude and height together. Without them, the local "
        "frame stands on the first point."
    )
    plumb = tr(
        "Give both, and the local frame follows the plumb line instead of the ellipsoid's normal."
    )
    labels = _origin_labels()

    def angle(name: str, help_text: str) -> parameters.Parameter:
        return parameters.with_help(parameters.angle(name, labels[name]), help_text)

    height = parameters.number("ORIGIN_HEIGHT", labels["ORIGIN_HEIGHT"])
    return [
        angle("ORIGIN_LON", origin),
        angle("ORIGIN_LAT", origin),
        parameters.with_help(height, origin),
        angle("ASTRONOMIC_LON", plumb),
        angle("ASTRONOMIC_LAT", plumb),
    ]


def _origin_labels() -> dict[str, str]:
    return {
        "ORIGIN_LON": tr("Local origin: longitude (°)"),
        "ORIGIN_LAT": tr("Local origin: latitude (°)"),
        "ORIGIN_HEIGHT": tr("Local origin: ellipsoidal height (m)"),
        "ASTRONOMIC_LON": tr("Local origin: astronomic longitude (°)"),
        "ASTRONOMIC_LAT": tr("Local origin: astronomic latitude (°)"),
    }
