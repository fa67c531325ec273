import math

import numpy as np
import pytest

from tekdilim.core.arrays import wrap_degrees, wrap_radians
from tekdilim.core.listing import listed


@pytest.mark.parametrize(("wrap", "turn"), [(wrap_degrees, 360), (wrap_radians, math.tau)])
def test_wrapping_is_the_exact_remainder_for_floats_and_arrays(wrap, turn):
    angles = np.random.default_rng(1).uniform(-2, 2, 1000) * turn
    angles = np.append(angles, [turn / 2, -turn / 2, 1e-300, turn])
    expected = [math.remainder(angle, turn) for angle in angles]
    assert wrap(angles).tolist() == expected
    assert [wrap(angle) for angle in angles.tolist()] == expected
    assert type(wrap(1000.0)) is float
    assert math.isnan(wrap(math.nan))


def test_a_long_list_says_how_many_are_left_out():
    assert listed([]) == ""
    assert listed("ABC", most=3) == "A, B, C"
    assert listed(range(7), most=3, separator="; ") == "0; 1; 2 … (+4)"
    assert listed([1, 2], total=50) == "1, 2 … (+48)"
    assert listed(["x" * 500]) == "x" * 200 + "…"
