"""The help of the parameters that several algorithms take."""

from ...core.i18n import tr


def shared_help(name: str) -> str:
    return {
        "SYSTEM": tr(
            "The grid that the results are in. The project's system is the one chosen in Tek "
            "Dilim, or else the project's CRS. The log names the system that was used."
        ),
        "DATUM": tr(
            "TUREF (ITRF96) is today's official datum, and ED50 that of older maps. Data on"
            " another datum is shifted, and the log says how and to what accuracy."
        ),
        "LON_0": tr("Degrees east of Greenwich. Empty keeps the preset's value."),
        "LAT_0": tr(
            "The latitude that northings are counted from. Empty keeps the preset's value."
        ),
        "LAT_1": tr(
            "For Lambert conformal conic only: a parallel that is true to scale. Empty "
            "keeps the preset's value."
        ),
        "LAT_2": tr(
            "For the two-parallel cone only: the other parallel that is true to scale. "
            "Empty keeps the preset's value."
        ),
        "K_0": tr(
            "A number near 1, such as 0.9996, that multiplies every grid length. Empty means 1."
        ),
        "X_0": tr("Added to every easting, to keep them positive. Empty means 0."),
        "Y_0": tr("Added to every northing, to keep them positive. Empty means 0."),
        "TARGET_CRS": tr(
            "A zone such as EPSG:5255, or a saved or designed system. If it is given, it replaces "
            "the system, the datum and the projection's parameters."
        ),
        "USE_PROJECT_FIT": tr(
            "Where the project keeps a fit between the two datums, or for a local grid, it "
            "replaces the datum shift, and the log names it. A fit's file comes before it."
        ),
        "ALLOW_BALLPARK": tr(
            "Where no shift between two datums is known, the run stops. With this it goes "
            "on without one, so use it only for rough maps."
        ),
        "TRUST_CRS": tr(
            "The run stops where coordinates look swapped, or in the wrong unit or zone. "
            "Tick this only if you have checked that they are right."
        ),
        "DENSIFY": tr(
            "Adds vertices, so that long sides keep the course they have in the layer's "
            "CRS. It also straightens curves. Empty adds none."
        ),
        "SEGMENTIZE": tr(
            "Replaces arcs by short chords, for programs and formats that have no curves."
        ),
        "ANGLE_UNIT": tr(
            "The unit of every angle that is read or written, T − t included. A full circle"
            " is 360° or 400 gon."
        ),
        "HEIGHT_FROM_Z": tr(
            "Untick it if the layer's Z values are no real heights, as in a drawing where "
            "they are all 0."
        ),
        "HEIGHT_FIELD": tr(
            "A field with each feature's height in metres. It comes before the constant "
            "height and Z."
        ),
        "HEIGHT": tr(
            "One height for the whole work, such as the site's mean. It replaces Z, and fills the "
            "gaps of a height field or an elevation model. An error of 6.4 m in it is 1 ppm."
        ),
        "GEOID_MODEL": tr(
            "Makes orthometric heights ellipsoidal, with N at each point: h = H + N. EGM96 is "
            "good to about 1 m. For heights that are ellipsoidal already, give a geoid height of 0."
        ),
        "GEOID_HEIGHT": tr(
            "One N for the whole work, which replaces the model. Give 0 for ellipsoidal "
            "heights, as from GNSS. With no model either, it counts as 0 and the log warns."
        ),
        "GEOID_GRID": tr(
            "Geoid heights above GRS80 in metres, as ISG, GTX, GeoTIFF or any raster that QGIS "
            "opens. Outside it, values that need a height are NULL."
        ),
        "POINTS": tr("The stations and backsights, with their names and heights, in any CRS."),
        "NAME_FIELD": tr(
            "The field by which stations and backsights are found among the known points."
        ),
        "REFRACTION": tr(
            "The Earth's radius over that of the line of sight. 0.13 is usual by day, and 0"
            " leaves refraction out."
        ),
        "INPUT": tr(
            "Points, lines or polygons that cover the work, in any CRS. It comes before the extent."
        ),
        "EXTENT": tr("A rectangle round the work. It is used only if no layer is chosen."),
        "DEM": tr(
            "A raster of heights in metres. With it, the error is that of the grid against "
            "the ground, not the ellipsoid."
        ),
    }[name]
