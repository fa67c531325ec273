"""The parameters of ``adjustnetwork``."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFeatureSink, QgsProcessingParameterFileDestination

from ....core.i18n import tr
from ...base import parameters
from ...base.parameters import Parameter, added_later, advanced, boolean, enum, number, with_help
from ..books.algorithm import column, file_settings

COLUMNS = {
    "STATION_FIELD": "station",
    "TARGET_FIELD": "target",
    "DIRECTION_FIELD": "direction",
    "ZENITH_FIELD": "zenith",
    "DISTANCE_FIELD": "slope",
    "LEVEL_FIELD": "level",
    "INSTRUMENT_HEIGHT_FIELD": "h_instr",
    "TARGET_HEIGHT_FIELD": "h_target",
    "SET_FIELD": "set",
    "BACKSIGHT_FIELD": "backsight",
    "ANGLE_FIELD": "angle",
    "AZIMUTH_FIELD": "azimuth",
    "DH_FIELD": "dh",
    "LINE_LENGTH_FIELD": "line_length",
    "SD_DIRECTION_FIELD": "sd_direction",
    "SD_ZENITH_FIELD": "sd_zenith",
    "SD_DISTANCE_FIELD": "sd_distance",
    "SD_DH_FIELD": "sd_dh",
}


def declared_parameters() -> list[Parameter]:
    return [
        with_help(
            parameters.layer("INPUT", tr("Observations"), parameters.TABLE),
            tr("A layer, text file or workbook of pointings, or a total station's own file."),
        ),
        parameters.angle_unit(),
        *_control(),
        *parameters.system(),
        with_help(
            boolean("LOCAL_GRID", tr("Plain local grid, with no reductions")),
            tr(
                "Takes the known points' coordinates as they are, with or without a CRS, and "
                "leaves out the system and the geoid. For site grids that are true to the ground."
            ),
        ),
        *_accuracy(),
        *map(advanced, [*_method(), *_limits()]),
        *_columns(),
        *file_settings(),
        parameters.with_help(
            _layer("OBSERVATIONS", tr("Tested observations"), parameters.LINES),
            tr("Each observation with its residual and its test value."),
        ),
        parameters.with_help(
            _layer("ELLIPSES", tr("Error ellipses"), parameters.POLYGONS),
            tr("Each new point's 95% ellipse, enlarged so that it shows on the map."),
        ),
        parameters.with_help(
            parameters.output(tr("Adjusted points"), parameters.POINTS),
            tr("The points with their coordinates, heights and standard deviations."),
        ),
        parameters.with_help(
            QgsProcessingParameterFileDestination(
                "REPORT", tr("Report"), "HTML (*.html)", optional=True
            ),
            tr("A page to print and sign, with the closures, the tests and the coordinates."),
        ),
    ]


def _layer(name: str, label: str, kind: Any) -> Parameter:
    return QgsProcessingParameterFeatureSink(name, label, kind, optional=True)


def _control() -> list[Parameter]:
    points, *others = parameters.control()
    points.setDataTypes([parameters.POINTS, parameters.TABLE])  # benchmarks need no geometry
    weighted = with_help(
        added_later(boolean("WEIGHTED_CONTROL", tr("Known points have standard deviations"))),
        tr(
            "They are then adjusted too, and do not strain a network that is better than they "
            "are. The standard deviations are in the fields sd_east, sd_north and sd_height, in "
            "metres, or in the next two parameters. A coordinate with none stays fixed."
        ),
    )
    for_the_rest = tr("For known points that have no standard deviation in their own fields.")
    defaults = [
        number("SD_CONTROL", tr("Accuracy of known east and north (mm)"), decimals=1),
        number("SD_CONTROL_HEIGHT", tr("Accuracy of known heights (mm)"), decimals=1),
    ]
    further = [weighted, *(with_help(one, for_the_rest) for one in defaults)]
    return [points, *others, *map(advanced, further)]


def _accuracy() -> list[Parameter]:
    angle = tr("The standard deviation of one pointing in one face. 1 mgon (10 cc) is 3.24″.")
    distance = tr("As the maker states it: the two parts of “2 mm + 2 ppm” are added.")
    setting_up = tr("The standard deviation at the instrument, and again at the target.")
    basic = [
        with_help(number("SD_DIRECTION", tr("Accuracy of a direction (″)"), 3, 2), angle),
        with_help(number("SD_DISTANCE", tr("Accuracy of a distance (mm)"), 2, 2), distance),
        with_help(number("SD_PPM", tr("Accuracy of a distance (ppm)"), 2, 2), distance),
    ]
    further = [
        with_help(
            number("SD_ZENITH", tr("Accuracy of a zenith angle (″)"), decimals=2),
            tr("Left empty, it is that of a direction."),
        ),
        with_help(number("SD_CENTRING", tr("Accuracy of centring (mm)"), 1, 2), setting_up),
        with_help(
            number("SD_HEIGHT", tr("Accuracy of instrument and target heights (mm)"), 2, 2),
            setting_up,
        ),
        with_help(
            added_later(number("SD_LEVELLING", tr("Accuracy of levelling (mm over 1 km)"), 2, 2)),
            tr("It grows with the square root of the line's length."),
        ),
    ]
    return [*basic, *map(advanced, further)]


def _method() -> list[Parameter]:
    faces = [tr("Detect"), tr("Raw: half a turn on"), tr("Reduced to face left")]
    distance_heights = [
        tr("Not stated"),
        tr("The instrument's height"),
        tr("The mean height of both ends"),
        tr("The target's height (slope distance × sin zenith)"),
    ]
    return [
        with_help(
            boolean("FREE", tr("Free adjustment")),
            tr(
                "The known points only place the network, and get new coordinates themselves. It "
                "shows the observations' own quality, and how well the known points fit them."
            ),
        ),
        with_help(
            boolean("DROP_BLUNDERS", tr("Drop blunders")),
            tr(
                "Drops the worst observation and adjusts again, up to 20 times. One that cannot be "
                "told from another, or from a wrong known point, stays."
            ),
        ),
        with_help(
            parameters.layer(
                "APPROXIMATE", tr("Approximate points"), parameters.POINTS, optional=True
            ),
            tr(
                "Rough positions of new points, with the same name field as the known points. "
                "Needed only if a run asks for them."
            ),
        ),
        with_help(
            enum("FACE_RIGHT", tr("Horizontal readings in face right"), faces),
            tr("Needed only if no target was read in both faces."),
        ),
        with_help(
            enum("LEVEL_AT", tr("Horizontal distances lie at"), distance_heights),
            tr(
                "Over 500 m with a height difference of 50 m, the two ends differ by 4 mm. If it "
                "is not stated, the mean is taken, with a warning where that matters."
            ),
        ),
        with_help(
            number("ELLIPSE_SCALE", tr("Enlargement of the ellipses"), decimals=0),
            tr("Left empty, it is a round number that suits the sides."),
        ),
    ]


def _limits() -> list[Parameter]:
    help_text = tr(
        "For a traverse of n stations, both ends included, and S km. The default is that of "
        "Turkish programs; check it against your specification."
    )
    limits = [
        number("LIMIT_ANGULAR", tr("Angular closure limit a·√n: a (gon)"), 0.015),
        number("LIMIT_ACROSS", tr("Closure limit across, a + b·√S: a (m)"), 0.05),
        number("LIMIT_ACROSS_RATE", tr("Closure limit across: b (m)"), 0.15),
        number("LIMIT_ALONG", tr("Closure limit along, a + b·√(n − 1): a (m)"), 0.05),
        number("LIMIT_ALONG_RATE", tr("Closure limit along: b (m)"), 0.04),
    ]
    return [with_help(limit, help_text) for limit in limits]


def _columns() -> list[Parameter]:
    return [
        column("STATION_FIELD", tr("Station"), "station, durulan"),
        column("TARGET_FIELD", tr("Target"), "target, bakılan"),
        column("DIRECTION_FIELD", tr("Horizontal circle reading"), "direction, doğrultu"),
        column("ZENITH_FIELD", tr("Zenith angle"), "zenith, düşey açı"),
        column("DISTANCE_FIELD", tr("Slope distance (m)"), "slope, eğik mesafe"),
        column("LEVEL_FIELD", tr("Horizontal distance"), "HD, YM"),
        column("INSTRUMENT_HEIGHT_FIELD", tr("Instrument height (m)"), "hi, alet yüksekliği"),
        column("TARGET_HEIGHT_FIELD", tr("Target height (m)"), "ht, reflektör yüksekliği"),
        column("SET_FIELD", tr("Set of directions"), "set, silsile"),
        column("BACKSIGHT_FIELD", tr("Backsight"), "backsight, bağlantı"),
        column("ANGLE_FIELD", tr("Horizontal angle"), "angle, yatay açı"),
        column("AZIMUTH_FIELD", tr("Azimuth"), "azimuth, azimut"),
        column("DH_FIELD", tr("Levelled height difference"), "dh, nivelman"),
        column("LINE_LENGTH_FIELD", tr("Length of the levelled line"), "line_length, geçki"),
        column(
            "SD_DIRECTION_FIELD", tr("Standard deviation of the direction or angle"), "sd_direction"
        ),
        column("SD_ZENITH_FIELD", tr("Standard deviation of the zenith angle"), "sd_zenith"),
        column("SD_DISTANCE_FIELD", tr("Standard deviation of the distance"), "sd_distance"),
        column("SD_DH_FIELD", tr("Standard deviation of the height difference"), "sd_dh"),
    ]
