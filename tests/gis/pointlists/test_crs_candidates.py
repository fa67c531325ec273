import numpy as np
import pytest

from tekdilim.gis.pointlists.crs_candidates import crs_candidates
from tekdilim.gis.pointlists.provinces import Provinces


def offered(east, north):
    found = crs_candidates(Provinces(), np.array(east, float), np.array(north, float))
    return {one.crs.authid(): one.provinces[0] for one in found}


def test_each_zone_is_offered_on_both_its_datums_with_its_province(project):
    found = offered([487_000, 487_100], [4_420_000, 4_420_100])  # Kızılay, in TM33
    assert found["EPSG:5255"] == found["EPSG:2321"] == found["EPSG:23036"] == "Ankara"
    assert found["EPSG:5254"] == found["EPSG:2320"] != "Ankara"


def test_degrees_need_only_their_datum(project):
    codes = ["EPSG:5252", "EPSG:4230", "EPSG:4326"]
    assert offered([32.85], [39.92]) == dict.fromkeys(codes, "Ankara")


@pytest.mark.parametrize(
    ("east", "north"), [([], []), ([1000], [2000]), ([100], [50]), ([11_487_000], [4_420_000])]
)
def test_nothing_is_offered_that_would_not_put_a_layer_in_turkiye(project, east, north):
    assert offered(east, north) == {}
