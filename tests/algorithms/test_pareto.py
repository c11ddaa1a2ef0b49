"""Multi-objective operators against plain, slow versions of their definitions."""

import math

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.spatial.distance import cdist
from scipy.stats import ks_2samp

from evobench.algorithms.multiobjective import ecpm_moma, pareto, pesa2, spea2, variation
from tests.support import exposed, rng, trial_on

shapes = st.tuples(st.integers(4, 30), st.integers(2, 5))
tied_points = arrays(float, shapes, elements=st.integers(0, 5), fill=st.nothing())
seeds = st.integers(0, 2**32)


def dominance(f):
    return (f[:, None] <= f).all(axis=2) & (f[:, None] < f).any(axis=2)


def solutions(f):
    return pareto.Solutions(np.arange(len(f), dtype=float)[:, None].copy(), f, np.zeros(len(f)))


@given(tied_points)
def test_the_non_dominated_sort_peels_off_fronts(f):
    expected, left, front = np.zeros(len(f), int), np.ones(len(f), bool), 0
    while left.any():
        layer = left & ~dominance(f)[left].any(axis=0)
        expected[layer], left, front = front, left & ~layer, front + 1
    order = pareto.lexicographic(f)
    assert pareto.front_numbers(f, order).tolist() == expected[order].tolist()


def test_crowding_on_a_worked_example():
    f, crowding = np.array([[0.0, 8], [1, 4], [3, 2], [4, 0]]), np.empty(4)
    pareto.crowd(f, np.arange(4), crowding)
    assert crowding.tolist() == [math.inf, 3 / 4 + 6 / 8, 3 / 4 + 4 / 8, math.inf]
    kept = pareto.survivors(rng(), solutions(f), 3, False)
    assert sorted(kept.x[:, 0]) == [0, 1, 3]


@given(tied_points, st.integers(1, 12), seeds)
def test_preying_competition_keeps_distinct_points_and_none_that_a_loser_dominates(f, size, seed):
    kept = ecpm_moma.preying_competition(rng(seed), solutions(f), solutions(f), size, False).f
    winners, losers = set(map(tuple, kept)), set(map(tuple, f)) - set(map(tuple, kept))
    assert len(kept) == len(winners) == min(size, len(set(map(tuple, f))))
    assert not dominance(np.array([*losers, *winners]))[: len(losers), len(losers) :].any()


@given(tied_points, seeds)
def test_competition_as_printed_keeps_only_the_non_dominated(f, seed):
    kept = ecpm_moma.preying_competition(rng(seed), solutions(f), solutions(f), len(f), True).f
    assert sorted(map(tuple, kept)) == sorted(set(map(tuple, f[~dominance(f).any(axis=0)])))


def test_the_printed_crossover_and_memetic_step_each_go_one_way():
    trial, u = trial_on({"name": "zdt1", "dimension": 50}, "nsga2"), rng().random(50)
    x, y, child = np.full(50, 0.6), np.full(50, 0.4), np.full(50, 0.6)
    exposed(ecpm_moma.printed_crossover)(trial.state, rng(), y, 2.0, np.zeros(58), child)
    assert child == pytest.approx(0.5 + 0.1 * np.where(u <= 0.5, 2 * u, 2 * (1 - u)) ** (1 / 3))
    exposed(ecpm_moma.memetic_step)(trial.state, rng(), x, y, True, child)
    assert (child.min(), child.max()) == (0.6, pytest.approx(0.8, abs=0.04))


def plain_sbx(a, b, low, high, generator):
    r = generator.random()

    def beta(room):
        reach = r * (2 - (1 + 2 * room / (b - a)) ** -3)
        return reach ** (1 / 3) if reach <= 1 else (2 - reach) ** (-1 / 3)

    return (a + b - (b - a) * beta(a - low)) / 2, (a + b + (b - a) * beta(high - b)) / 2


def test_sbx_crosses_half_the_genes_with_the_bounded_distribution_in_random_order():
    n = 8000
    trial = trial_on({"name": "zdt1", "dimension": n}, "nsga2")
    u, v, generator = np.full(n, 0.1), np.full(n, 0.5), rng()
    scratch = variation.Scratch(np.empty(n, np.int64), np.zeros(2 * n + 8))
    exposed(variation.sbx)(trial.state, generator, u, v, 2.0, scratch)
    crossed = u != 0.1
    assert crossed.mean() == pytest.approx(0.5, abs=0.02)
    assert (u < v)[crossed].mean() == pytest.approx(0.5, abs=0.03)
    plain = np.array([plain_sbx(0.1, 0.5, 0, 1, generator) for _ in range(n)]).T
    for ours, theirs in zip(np.sort([u[crossed], v[crossed]], axis=0), plain, strict=True):
        assert ks_2samp(ours, theirs).pvalue > 1e-3


@given(st.floats(-5, 5), st.floats(0, 1, exclude_max=True))
def test_polynomial_mutation_follows_its_formula(x, r):
    if r < 0.5:
        delta = (2 * r + (1 - 2 * r) * (1 - (x + 5) / 10) ** 21) ** (1 / 21) - 1
    else:
        delta = 1 - (2 * (1 - r) + (2 * r - 1) * (1 - (5 - x) / 10) ** 21) ** (1 / 21)
    ours = exposed(variation.mutated)(x, -5.0, 5.0, r, 20.0)
    assert ours == pytest.approx(x + 10 * delta, abs=1e-9)
    assert -5 <= ours <= 5


def test_the_memetic_step_moves_half_the_genes_by_up_to_their_difference():
    trial, child = trial_on({"name": "zdt1", "dimension": 4000}, "nsga2"), np.empty(4000)
    exposed(ecpm_moma.memetic_step)(
        trial.state, rng(), np.full(4000, 0.9), np.full(4000, 0.7), False, child
    )
    assert (child == 0.9).mean() == pytest.approx(0.5, abs=0.03)
    assert (child.min(), child.max()) == (pytest.approx(0.7, abs=0.002), 1)


@given(st.integers(2, 4), st.integers(4, 20), st.booleans(), seeds)
def test_spea2_selects_as_its_definition_does(objectives, size, on_a_front, seed):
    f = rng(seed).random((2 * size, objectives))
    f = f / f.sum(axis=1, keepdims=True) if on_a_front else f
    distance = cdist(f, f) + np.diag(np.full(len(f), np.inf))
    raw = dominance(f).sum(axis=1) @ dominance(f)
    fitness = raw + 1 / (np.sort(distance)[:, int(math.sqrt(2 * size)) - 1] + 2)
    expected = list(np.flatnonzero(raw == 0))
    while len(expected) > size:
        expected.remove(min(expected, key=lambda i: sorted(distance[i, expected])))
    if len(expected) < size:
        expected = np.argsort(fitness, kind="stable")[:size]
    chosen, ours = spea2.environmental_selection(f, size)
    assert sorted(chosen) == sorted(expected)
    assert ours == pytest.approx(fitness[chosen])


@given(tied_points)
def test_spea2s_raw_fitness_with_ties_and_twins(f):
    f = f[pareto.lexicographic(f)]
    assert (spea2.raw_fitness(f.T.copy()) == dominance(f).sum(axis=1) @ dominance(f)).all()


@given(tied_points, seeds)
def test_pesa2s_archive_is_non_dominated_and_knows_its_crowds(f, seed):
    p, m = pesa2.Parameters(population=4, divisions=2), f.shape[1]
    counters = [np.zeros(5, np.int64) for _ in range(3)]
    archive = pesa2.Archive(
        np.empty((5, 1)), np.empty((m, 5)), *counters[:2], np.zeros((m, 2)), counters[2]
    )
    count = exposed(pesa2.admit_all)(rng(seed), p.record, archive, 0, solutions(f))
    cells = archive.cell[:count]
    assert 1 <= count <= 4
    assert moocore.is_nondominated(archive.columns.T[:count].copy()).all()
    assert archive.crowd[:count].tolist() == (cells[:, None] == cells).sum(axis=1).tolist()
    assert np.array_equal(f[archive.x[:count, 0].astype(int)], archive.columns.T[:count])


@pytest.mark.parametrize(("overflow", "leavers"), [("random", {0, 1, 2, 4}), ("refuse", {4})])
def test_who_leaves_pesa2s_archive_when_a_newcomer_lands_in_the_fullest_cell(overflow, leavers):
    p, left = pesa2.Parameters(population=4, divisions=2, overflow=overflow), set()
    f = np.array([[0.0, 10], [1, 9], [2, 8], [10, 0], [3, 7]])
    for seed in range(40):
        cell, crowd, standing = np.zeros((3, 5), np.int64)
        x = np.empty((5, 1))
        archive = pesa2.Archive(x, np.empty((2, 5)), cell, crowd, np.zeros((2, 2)), standing)
        exposed(pesa2.admit_all)(rng(seed), p.record, archive, 0, solutions(f))
        left |= set(range(5)) - set(x[:4, 0])
    assert left == leavers
