import math

import numpy as np
import pytest

from evobench.engine import vectormath
from tests.support import exposed, rng


def applied(routine, values, *more):
    buffer = np.r_[values, np.zeros(8)]
    exposed(routine)(buffer, len(values), *more)
    return buffer[: len(values)]


def ulps(ours, function, values):
    exact = np.array([function(value) for value in values])
    return (np.abs(ours - exact) / np.spacing(np.abs(exact))).max()


ANGLES = np.concatenate(
    [
        *(rng().uniform(-reach, reach, 30_000) for reach in (1e-9, 1, 40, 4000, 999_999)),
        *(np.arange(-5000, 5000) * (math.pi / 2) + off for off in (0, 1e-13, 1e-7)),
    ]
)


@pytest.mark.parametrize(
    ("routine", "function"), [(vectormath.sines, math.sin), (vectormath.cosines, math.cos)]
)
def test_sine_and_cosine_are_within_two_ulp_of_the_library(routine, function):
    ours = applied(routine, ANGLES)
    assert ulps(ours, function, ANGLES) <= 2
    assert np.abs(ours).max() <= 1
    huge = [1e7, -3e15, 1e300, 0.5]
    assert applied(routine, huge).tolist() == [function(angle) for angle in huge]
    assert np.isnan(applied(routine, [math.nan, math.inf])).all()


def test_the_cosine_of_zero_is_exactly_one():
    assert applied(vectormath.cosines, [0.0, 1e-200, -1e-9]).tolist() == [1, 1, 1]


def test_exp_and_tangent_agree_with_the_library():
    values = rng().uniform(-700, 700, 20_000)
    assert ulps(applied(vectormath.exponentials, values), math.exp, values) <= 2
    values = rng().uniform(-math.pi / 2, math.pi / 2, 20_000)
    assert ulps(applied(vectormath.tangents, values), math.tan, values) <= 4


@pytest.mark.parametrize("exponent", [0.1, 1 / 21, -21.0])
def test_powers_agree_with_the_library(exponent):
    values = 10 ** rng().uniform(-3, 3, 5000)
    assert applied(vectormath.powers, values, exponent) == pytest.approx(
        values**exponent, rel=1e-13, abs=0
    )


def test_powers_of_zero_and_of_subnormal_numbers():
    assert applied(vectormath.powers, [0.0, 5e-324, 1.0], 0.1) == pytest.approx(
        [0, 5e-324**0.1, 1], rel=1e-13, abs=0
    )


def test_what_lies_beyond_the_first_n_angles_changes_no_bit():
    angles = rng().uniform(-100, 100, 16)
    clean, dirty = angles.copy(), np.r_[angles[:13], np.nan, 1e300, 1e7]
    for values in (clean, dirty):
        exposed(vectormath.sines)(values, 13)
    assert clean[:13].tolist() == dirty[:13].tolist()
