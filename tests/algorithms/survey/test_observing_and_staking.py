import numpy as np
import pyproj
import pytest
from layers import Log, column, coordinates, crs, layer, output, run
from qgis.core import QgsProcessingException
from reference import (
    DIRECTION,
    assert_close,
    assert_same_direction,
    geodesics,
)

from tekdilim.core import GRS80

TM33 = pyproj.Proj(5255)
CART = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform


def values(source, *names):
    return np.array([column(source, name) for name in names], dtype=float)


def geodesic(start, end):
    (lon1, lat1), (lon2, lat2) = TM33(*start, inverse=True), TM33(*end, inverse=True)
    return geodesics(GRS80).Inverse(lat1, lon1, lat2, lon2)


def marks(*rows):
    return layer(
        "PointZ",
        5255,
        *((f"PointZ ({e} {n} {h})", name) for name, e, n, h in rows),
        fields="name:string",
    )


KNOWN = (("N.1", 450000, 4400000, 800), ("007", 451000, 4402000, 900))
DESIGN = (("A", 450300, 4399100, 780), ("B", 444000, 4403000, 1500))


@pytest.mark.parametrize("backsight", ["007", ""])
@pytest.mark.parametrize("unit", [0, 1])
def test_stakeout_and_observations_close_on_each_other(backsight, unit):
    common = {"POINTS": marks(*KNOWN), "GEOID_HEIGHT": 36, "ANGLE_UNIT": unit, "SYSTEM": 1}
    book = output(
        "stakeout",
        INPUT=marks(*DESIGN),
        STATION="N.1",
        BACKSIGHT=backsight,
        INSTRUMENT_HEIGHT=1.55,
        TARGET_HEIGHT=2,
        **common,
    )
    observed = output("reduceobservations", INPUT=book, **common)
    expected = coordinates(
        output("native:reprojectlayer", INPUT=marks(*DESIGN), TARGET_CRS=crs("double"))
    )
    assert_close(coordinates(observed), expected, 1e-6)
    assert_close(column(observed, "height"), (780, 1500), 1e-6)
    assert_close(values(observed, "s_ground_2"), values(book, "s_ground"), 1e-6)


def test_stakeout_agrees_with_geocentric_coordinates():
    book = output(
        "stakeout",
        INPUT=marks(*DESIGN),
        POINTS=marks(*KNOWN),
        STATION="N.1",
        BACKSIGHT="007",
        REFRACTION=0,
        GEOID_HEIGHT=0,
    )
    station, back, *targets = (
        np.array(CART(*TM33(e, n, inverse=True), h)) for _, e, n, h in KNOWN + DESIGN
    )
    up = np.array(CART(*TM33(450000, 4400000, inverse=True), 1e6 + 800)) - station
    up /= np.linalg.norm(up)
    for target, (angle, zenith, slope) in zip(targets, values(book, "angle", "zenith", "slope").T):
        ray, zero = target - station, np.cross(back - station, up)
        turn = np.arctan2(np.cross(np.cross(ray, up), zero) @ up, np.cross(ray, up) @ zero)
        assert_same_direction((angle, zenith), np.degrees([turn, np.arccos(ray @ up / slope)]))
        assert_close(slope, np.linalg.norm(ray), 1e-6)


def test_without_heights_stakeout_gives_angles_only_and_observations_stop():
    flat = {"POINTS": marks(*KNOWN), "HEIGHT_FROM_Z": False}
    book = output("stakeout", INPUT=marks(*DESIGN), STATION="N.1", **flat)
    assert_same_direction(
        column(book, "angle")[0], geodesic(KNOWN[0][1:3], DESIGN[0][1:3])["azi1"], 10 * DIRECTION
    )
    assert (
        column(book, "s_ground") == column(book, "slope") == column(book, "zenith") == [None, None]
    )
    with pytest.raises(QgsProcessingException, match="station's height"):
        run("reduceobservations", INPUT=book, **flat)


def test_bad_observations_are_named():
    fields = "station:string angle:string zenith:double slope:double"
    rows = [
        (None, "N.1", "45°30′", 90, 100),
        (None, "N.1", "45", None, 100),
        (None, "N.1", "45", 90, 0),
        (None, "N.1", None, 90, 9),
    ]
    log = Log()
    result = output(
        "reduceobservations",
        log,
        INPUT=layer("None", None, *rows, fields=fields),
        POINTS=marks(*KNOWN),
    )
    assert_close(column(result, "azimuth")[0], 45.5, 0.2 / 3600)
    assert column(result, "east")[1:] == [None] * 3
    assert "Feature ids: 2, 4." in log.text
    assert "3: It has no slope distance" in log.text
    with pytest.raises(QgsProcessingException, match=r"no usable point named “N.2”"):
        run(
            "reduceobservations",
            INPUT=layer("None", None, (None, "N.2", "1", 90, 9), fields=fields),
            POINTS=marks(*KNOWN),
        )
    with pytest.raises(QgsProcessingException, match=r"different points named “N.1”"):
        run(
            "stakeout",
            INPUT=marks(*DESIGN),
            POINTS=marks(*KNOWN, ("N.1", 450001, 4400000, 800)),
            STATION="N.1",
        )


def test_a_backsight_on_only_some_rows_is_pointed_out():
    fields = "station:string backsight:string angle:double zenith:double slope:double"
    book = layer(
        "None",
        None,
        (None, "N.1", "007", 90, 90, 50),
        (None, "N.1", None, 90, 90, 50),
        fields=fields,
    )
    log = Log()
    run("reduceobservations", log, INPUT=book, POINTS=marks(*KNOWN))
    assert "Only some rows have a backsight" in log.text
