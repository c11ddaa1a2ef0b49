"""The operators of SHADE, MFO, GSA, MVO, the salp swarm and the equilibrium optimizer."""

import math
from collections import Counter

import numpy as np
import pytest

import evobench
from evobench.algorithms.differential import shade
from evobench.algorithms.differential.adaptive import Controls
from evobench.algorithms.operators import Population
from evobench.algorithms.swarm import equilibrium, gsa, mfo, mvo, salp
from tests.support import exposed, rng, trial_on


def floats(*values):
    return np.array(values, dtype=float)


def test_shade_remembers_a_lehmer_mean_of_f_and_an_arithmetic_mean_of_cr():
    f, cr, memory = floats(0.2, 0.9, 0.6, 0.3), floats(1, 0.5, 0.2, 0.7), floats(0.5, 0.5)
    assert not exposed(shade.learn)(Controls(f, cr, np.zeros(4)), memory)
    assert memory.tolist() == [0.5, 0.5]
    assert exposed(shade.learn)(Controls(f, cr, floats(1, 0, 3, math.inf)), memory)
    assert memory == pytest.approx([(0.04 + 3 * 0.36) / (0.2 + 3 * 0.6), (1 + 3 * 0.2) / 4])


@pytest.mark.parametrize(("size", "counts"), [(100, range(2, 21)), (5, [2])])
def test_shades_pbest_is_among_2_members_to_a_fifth_of_them(size, counts):
    generator = rng()
    drawn = {exposed(shade.count_of_best)(generator, size, 0.2) for _ in range(2000)}
    assert drawn == set(counts)


def test_the_flames_fall_from_all_to_one_with_halves_rounded_up():
    assert [exposed(mfo.flame_count)(30, t) for t in (0.0, 0.5, 1.0)] == [30, 16, 1]
    assert exposed(mfo.flame_count)(4, 0.5) == 3


def test_a_moth_measures_from_its_own_flame_and_circles_the_centre():
    widths, waves, x = np.zeros(16), np.zeros(16), floats(1, -2, 3)
    exposed(mfo.draw_spirals)(rng(), 0.75, 0.5, widths, waves, 3)
    exposed(mfo.circle)(floats(4, 5, -6), floats(10, 20, 30), widths, waves, x)
    s = 1 - 2.5 * rng().random(3)
    assert x == pytest.approx([3, 7, 9] * np.exp(0.75 * s) * np.cos(2 * np.pi * s) + [10, 20, 30])


def test_the_flames_lag_a_generation_behind_the_moths():
    """A moth that sits on its flame stays there until the flame moves."""
    seen = []

    def objective(x):
        seen.append(x[0])
        return {1: 1.0, 4: 0.0}.get(len(seen), 2.0)  # the second moth's second point is the best

    evobench.minimize(objective, [(-100, 100)], "mfo", params={"population": 2}, budget=200, seed=1)
    first_moth = seen[::2]
    assert first_moth[0] == first_moth[1] == first_moth[2] != first_moth[3]


def test_masses_are_shares_of_the_distance_from_the_worst():
    mass = np.empty(4)
    exposed(gsa.weigh)(floats(1, 5, 2, math.inf), mass)
    assert mass == pytest.approx([4 / 7, 0, 3 / 7, 0])
    exposed(gsa.weigh)(floats(3, 3, 3, 3), mass)
    assert mass.tolist() == [0.25] * 4


def test_ever_fewer_members_attract_but_at_least_one():
    assert [exposed(gsa.attractor_count)(50, t) for t in (0.0, 0.25, 1.0)] == [50, 38, 1]
    assert exposed(gsa.attractor_count)(10, 1.0) == 1


def test_a_force_falls_with_the_distance_and_not_with_its_square():
    x, pull = floats([0, 0], [3, 4], [0, -10], [7, 7]), np.empty(2)
    exposed(gsa.attract)(rng(), x, floats(0.4, 0.3, 0.2, 0.1), np.array([0, 1, 2]), 0, pull)
    r = rng().random((2, 2))
    assert pull == pytest.approx(0.3 * r[0] * [0.6, 0.8] + 0.2 * r[1] * [0, -1])


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_the_chance_to_copy_is_the_value_over_the_norm(scale):
    chance = np.empty(3)
    exposed(mvo.normalise)(scale * floats(-3, 4, math.inf), chance)
    assert chance == pytest.approx([-0.6, 0.8, 1])
    exposed(mvo.normalise)(np.zeros(3), chance)
    assert not chance.any()


@pytest.mark.parametrize(
    ("values", "shares"), [((1, 2, 3), [1, 0, 0]), ((-6, -4, 2), [0.75, 0.25, 0])]
)
def test_the_white_hole_is_always_the_best_unless_values_are_negative(values, shares):
    generator = rng()
    drawn = Counter(exposed(mvo.white_hole)(generator, floats(*values)) for _ in range(4000))
    assert [drawn[i] / 4000 for i in range(3)] == pytest.approx(shares, abs=0.02)


def test_half_of_the_salps_jump_about_the_food_and_the_others_follow_in_turn():
    trial = trial_on({"name": "sphere", "dimension": 1, "bounds": [10, 20]})
    x = floats([0], [0], [8], [16], [32])
    exposed(salp.swim)(trial.state, rng(), floats(15), 2.0, x)
    r = rng().random((2, 2))
    first, second = 15 + 2 * (10 + 10 * r[:, 0]) * np.where(r[:, 1] < 0.5, 1, -1)
    third = (8 + second) / 2
    fourth = (16 + third) / 2
    assert x.ravel() == pytest.approx([first, second, third, fourth, (32 + fourth) / 2])
    assert exposed(salp.reach)(0.25) == pytest.approx(2 / math.e)


@pytest.mark.parametrize(("value", "kept"), [(4.0, 9), (5.0, 9), (6.0, 1)])
def test_a_particle_returns_only_from_a_strictly_worse_point(value, kept):
    memory, x = Population(floats([1]), floats(5)), floats(9)
    exposed(equilibrium.remember)(memory, 0, x, value)
    assert (x[0], memory.x[0, 0], memory.f[0]) == (kept, kept, min(value, 5))


def test_the_pool_is_the_four_leaders_and_their_mean():
    pool = np.empty((5, 1))
    exposed(equilibrium.fill_pool)(floats([1], [2], [3], [10]), pool)
    assert pool.ravel().tolist() == [1, 2, 3, 10, 4]


def test_a_particle_relaxes_by_the_papers_formula():
    rates, f = np.empty(40), np.zeros(48)
    exposed(equilibrium.draw_terms)(rng(), 2.0, 0.7, rates, f)
    assert np.abs(f[:40]) == pytest.approx(2 * (1 - np.exp(-0.7 * rates)))
    assert 10 < np.sum(f[:40] > 0) < 30
    x = floats(6)
    exposed(equilibrium.relax)(floats(2), 0.4, floats(0.5), floats(-0.25), x)
    assert x == pytest.approx([2 - 1 + 0.4 * (2 - 3) * -0.25 / 0.5 * 1.25])
