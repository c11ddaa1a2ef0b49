import numba
import numpy as np
import pytest

from evobench.engine import lanes
from tests.support import rng


@numba.njit
def sines_and_cosines(t, sines, cosines):
    for i in range(0, t.size, lanes.WIDTH):
        lanes.store(sines, i, lanes.sin_pi(lanes.load(t, i)))
        lanes.store(cosines, i, lanes.cos_2pi(lanes.load(t, i)))


@numba.njit
def arithmetic(x):
    v = lanes.load(x, 1)
    chosen = lanes.pick(v <= 2, 10 - v, v / 4)
    return lanes.total(v), lanes.total(lanes.first(3, chosen)), lanes.product(v + 1.0)


def test_sines_and_cosines_are_accurate_and_nothing_is_written_past_the_end():
    t = np.r_[rng().uniform(-2, 2, 2000), np.arange(-4.0, 5)]
    sines, cosines = np.full((2, t.size + 8), 7.0)
    sines_and_cosines(t, sines[: t.size], cosines[: t.size])
    assert sines[: t.size] == pytest.approx(np.sin(np.pi * t), abs=2e-15)
    assert cosines[: t.size] == pytest.approx(np.cos(2 * np.pi * t), abs=3e-15)
    assert sines[2000:].tolist() == [0] * 9 + [7] * 8
    assert cosines[2000:].tolist() == [1] * 9 + [7] * 8


def test_a_load_gives_zeros_past_the_end_and_numbers_mix_with_lanes():
    assert arithmetic(np.arange(12.0)[:5]) == (10, 9 + 8 + 0.75, 120)


def test_a_comparison_names_the_first_lane_in_which_it_fails():
    @numba.njit
    def first_above_one(values):
        return lanes.lowest_lane(lanes.EVERY_LANE - (lanes.load(values, 0) <= 1.0))

    for lane in range(lanes.WIDTH):
        values = np.ones(lanes.WIDTH)
        values[-1], values[lane] = 2.0, np.nan
        assert first_above_one(values) == lane
