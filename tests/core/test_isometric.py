import numpy as np
import pyproj
import pytest
from reference import assert_close

from tekdilim.core import HAYFORD, isometric_by_taylor, isometric_latitude, latitude_from_isometric
from tekdilim.core.isometric import INVERSES, conformal_coefficients

WHOLE_DEGREES = np.arange(90.0)


def mercator(lat):
    """Mercator's northing is a·q."""
    return pyproj.Proj("+proj=merc +ellps=intl")(0 * lat, lat)[1] / HAYFORD.a


def errors(method, lat=WHOLE_DEGREES):
    return np.abs(latitude_from_isometric(HAYFORD, mercator(lat), method) - lat) * 3600


def test_forward():
    assert_close(isometric_latitude(HAYFORD, 38), 0.7138455877, 1e-10)
    assert_close(isometric_latitude(HAYFORD, WHOLE_DEGREES), mercator(WHOLE_DEGREES), 1e-13)
    assert_close(isometric_by_taylor(HAYFORD, 38.25, 38), mercator(38.25), 1e-11)
    assert isometric_latitude(HAYFORD, -90) == -np.inf
    assert latitude_from_isometric(HAYFORD, np.inf) == 90


def test_the_printed_coefficients():
    printed = (3.370775881e-3, 6.627690422e-6, 1.787091988e-8, 5.419122278e-11)
    assert conformal_coefficients(HAYFORD) == pytest.approx(printed, rel=2e-9)


def test_the_papers_error_figures():
    assert errors("bowring-short").argmax() == 71
    assert_close(errors("bowring-short").max(), 0.0000170, 5e-8)
    assert_close((errors("conformal").max(), errors("day").max()), 4.1e-7, 5e-9)


@pytest.mark.parametrize("method", INVERSES)
def test_every_inverse_holds_in_both_hemispheres(method):
    limit = {"iteration": 1e-9, "bowring-long": 1e-8, "runge-kutta": 1e-6}.get(method, 2e-5)
    assert errors(method, np.linspace(-80, 80, 1601)).max() < limit
