"""The many-objective algorithms' operators, on worked examples and against their definitions."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.stats import chi2_contingency, kstest

import evobench
from evobench.algorithms.multiobjective import ibea, moead, nsga3, pareto, rvea, variation
from evobench.algorithms.multiobjective.reference import unit_directions
from evobench.engine.restrictions import ranked
from tests.support import exposed, rng, trial_on

seeds = st.integers(0, 2**32)
AXES_AND_DIAGONAL = unit_directions(2, 2, 0)  # (0, 1), (1, 1) and (1, 0)


def infeasible(violation, objectives=2):
    return [exposed(ranked)(0.0, violation, 0.0)] * objectives


def test_feasible_members_come_first_and_the_others_by_violation():
    largest_feasible = [exposed(ranked)(1e308, 0.0, 0.0)] * 2
    f = [[math.inf] * 2, infeasible(3.0), [2, 2], infeasible(5e-324), largest_feasible, [1e200, 0]]
    order, feasible = pareto.feasible_first(np.array(f))
    assert (order.tolist(), feasible) == ([2, 4, 5, 3, 1, 0], 3)


def test_clipped_sbx_crosses_half_the_genes_with_the_unbounded_spread_and_then_clips():
    n = 8000
    trial = trial_on({"name": "zdt1", "dimension": n}, "nsga2")
    u, v = np.full(n, 0.01), np.full(n, 0.03)
    exposed(variation.clipped_sbx)(trial.state, rng(), u, v, 2.0, variation.scratch_for(n))
    crossed = u != 0.01
    assert crossed.mean() == pytest.approx(0.5, abs=0.02)
    assert (u < v)[crossed].mean() == pytest.approx(0.5, abs=0.03)
    low, high = np.sort([u[crossed], v[crossed]], axis=0)
    beta = (high - 0.02) / 0.01
    assert kstest(beta, lambda b: np.where(b <= 1, b**3 / 2, 1 - b**-3 / 2)).pvalue > 1e-3
    assert low == pytest.approx(np.maximum(0.04 - high, 0))
    assert (low == 0).mean() == pytest.approx(2**-3 / 2, abs=0.015)


def test_clipped_sbx_crosses_genes_however_small_they_are():
    trial = trial_on({"name": "zdt1", "dimension": 400}, "nsga2")
    u, v = np.full(400, 1e-40), np.full(400, 3e-40)
    exposed(variation.clipped_sbx)(trial.state, rng(), u, v, 20.0, variation.scratch_for(400))
    assert (u != 1e-40).mean() == pytest.approx(0.5, abs=0.08)


def normalised(f, extremes=None):
    f = np.array(f, float)
    ideal, members = f.min(axis=0), np.arange(len(f))
    extremes = np.full((f.shape[1],) * 2, math.inf) if extremes is None else extremes
    nsga3.update_extremes(f, members, ideal, extremes)
    columns = (f - ideal).T.copy()
    nsga3.normalise(columns, extremes, ideal)
    return columns.T


def test_nsga3_divides_by_the_intercepts_of_the_plane_through_the_extreme_points():
    # The first three lie on the plane with the intercepts 10, 20 and 5. The last is far behind it.
    f = np.array([[9, 2, 0], [0, 16, 1], [1, 0, 4.5], [30, 30, 30]])
    assert normalised(f + np.array([7, -3, 100])) == pytest.approx(f / [10, 20, 5])


def test_nsga3_divides_by_the_greatest_values_if_one_point_is_extreme_twice():
    f = np.array([[1, 1, 0], [0, 3, 8], [4, 0, 2]])
    assert normalised(f) == pytest.approx(f / [4, 3, 8])


def test_nsga3_keeps_a_remembered_extreme_point_until_a_better_one_comes():
    extremes = np.array([[2.0, 0], [0.5, 1]])
    assert normalised([[4, 0], [0, 8]], extremes).tolist() == [[2, 0], [0, 1]]
    assert extremes.tolist() == [[2, 0], [0, 8]]


@given(st.integers(2, 15), seeds)
def test_the_elimination_agrees_with_numpys(n, seed):
    a, b = rng(seed).normal(size=(n, n)), np.ones(n)
    a[0, 0] = 0  # so that it must exchange rows
    expected = np.linalg.solve(a, b)
    assert exposed(nsga3.solve)(a, b)
    assert b == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_a_component_of_0_counts_as_a_millionth_in_nsga3s_directions():
    (units,) = nsga3.prepare(nsga3.Parameters(divisions=2), 2)
    assert units == pytest.approx(np.array([[1e-6, 1], [0.5**0.5, 0.5**0.5], [1, 1e-6]]))


@given(st.integers(2, 8), st.sampled_from([0.0, 1e-6, 0.1]), seeds)
def test_each_point_is_associated_with_the_nearest_line(objectives, least, seed):
    f = rng(seed).uniform(-0.5, 1, (30, objectives))
    units = unit_directions(objectives, 3, 2, least)
    across = np.linalg.norm(f[:, None] - (f @ units.T)[:, :, None] * units, axis=2)
    niche, distance = nsga3.associate(f.T.copy(), units)
    assert distance == pytest.approx(across.min(axis=1))
    assert distance == pytest.approx(across[np.arange(30), niche])


def niching_as_printed(generator, niche, distance, start, places):
    survivors, waiting, taken = Counter(niche[:start]), list(range(start, len(niche))), []
    while len(taken) < places:
        open_niches = {niche[k] for k in waiting}
        fewest = min(survivors[j] for j in open_niches)
        j = generator.choice([j for j in open_niches if survivors[j] == fewest])
        own = [k for k in waiting if niche[k] == j]
        taken.append(generator.choice(own) if fewest else min(own, key=distance.__getitem__))
        waiting.remove(taken[-1])
        survivors[j] += 1
    return taken


@pytest.mark.parametrize("places", [1, 3, 6])
def test_niching_takes_each_set_as_often_as_the_papers_loop_does(places):
    niche, generator = np.array([0, 1, 1, 0, 0, 0, 1, 2, 2, 2, 3, 3]), rng()
    distance = generator.random(12)
    ours, printed = Counter(), Counter()
    for _ in range(1500):
        ours[frozenset(nsga3.niching(generator, niche, distance, 3, 5)[:places])] += 1
        printed[frozenset(niching_as_printed(generator, niche, distance, 3, places))] += 1
    assert ours.keys() == printed.keys()
    assert chi2_contingency([[ours[key], printed[key]] for key in ours]).pvalue > 1e-3


def test_nsga3_keeps_the_first_front_and_fills_the_empty_niche_with_its_nearest_point():
    f = np.array([[9, 9], [0.7, 4.5], [0, 4], [4.5, 4.1], [4, 0], [4.2, 4.2], [5, 0.5]])
    extremes = np.full((2, 2), math.inf)
    kept = nsga3.selection(rng(), f, 3, np.zeros(2), extremes, AXES_AND_DIAGONAL)
    assert sorted(kept) == [2, 4, 5]


@given(st.integers(2, 6), st.floats(0, 6), seeds)
def test_rvea_selects_as_its_definition_does(objectives, penalty, seed):
    f, vectors = rng(seed).random((40, objectives)), unit_directions(objectives, 3, 0)
    length = np.linalg.norm(f - f.min(axis=0), axis=1)
    assume(length.all())  # a point that dominates all the others has no angle
    theta = np.arccos(np.minimum((f - f.min(axis=0)) @ vectors.T / length[:, None], 1))
    gamma = np.arccos((vectors @ vectors.T - 2 * np.eye(len(vectors))).max(axis=1))
    niche = theta.argmin(axis=1)
    distance = (1 + penalty * theta.min(axis=1) / gamma[niche]) * length
    expected = [np.where(niche == j, distance, math.inf).argmin() for j in np.unique(niche)]
    assert rvea.least_angles(vectors) == pytest.approx(gamma)
    assert rvea.selection(f, vectors, gamma, penalty).tolist() == expected


def test_rveas_empty_vectors_take_the_least_violating_points_but_none_without_values():
    gamma = rvea.least_angles(AXES_AND_DIAGONAL)
    f = np.array([infeasible(2.0), [0, 1], [math.inf] * 2, infeasible(1.0), [1, 0]])
    assert rvea.selection(f, AXES_AND_DIAGONAL, gamma, 1.0).tolist() == [1, 4, 3]
    assert rvea.selection(f[1:4], AXES_AND_DIAGONAL, gamma, 1.0).tolist() == [0, 2]


def test_rvea_stretches_its_first_vectors_to_the_feasible_ranges_unless_one_is_zero():
    present, f = unit_directions(2, 1, 0), np.array([[1, 14], [4, 10], infeasible(1.0)])
    stretched = rvea.adapted(AXES_AND_DIAGONAL, present, f)
    assert stretched == pytest.approx(np.array([[0, 1], [0.6, 0.8], [1, 0]]))
    flat = np.array([[1.0, 5], [2, 5]])
    assert np.array_equal(rvea.adapted(AXES_AND_DIAGONAL, present, flat), present)


@pytest.mark.parametrize(
    ("params", "generations"),
    [
        ({}, list(range(10, 101, 10))),
        ({"adaptation_frequency": 0.333}, [34, 68]),
        ({"adaptation_frequency": 0}, []),
        ({"adaptation_period": 13, "adaptation_start": 0.18, "adaptation_end": 0.6}, [26, 39, 52]),
    ],
)
def test_when_rvea_adapts(params, generations):
    p = rvea.Parameters(**params).record
    assert [g for g in range(2, 101) if exposed(rvea.adapts)(p, 100 * g, 10_000)] == generations


@pytest.mark.parametrize(
    ("params", "expected"),
    [({}, 3 + 5 * 4), ({"theta": 2}, 3 + 2 * 4), ({"decomposition": "tchebycheff"}, 0.6 * 5)],
)
def test_moeads_subproblems_on_a_worked_example(params, expected):
    # From the ideal point, f is at (5, 0): 3 along the direction, and 4 across it.
    f, weight, ideal = np.array([6.0, -2]), np.array([0.6, 0.8]), np.array([1.0, -2])
    p = moead.Parameters(**params).record
    assert exposed(moead.cost)(p, f, weight, ideal, np.empty(2)) == pytest.approx(expected)


def test_moeads_child_replaces_every_neighbour_that_it_equals_or_beats():
    p, weights = moead.Parameters(decomposition="tchebycheff").record, np.full((5, 2), 0.5)
    x, f = np.zeros((5, 1)), np.array([[1.0, 1], [2, 0], [3, 3], [math.inf] * 2, [9, 9]])
    child, value, costs = np.ones(1), np.array([2.0, 2]), np.full(5, math.nan)
    near, ideal = np.arange(4), np.zeros(2)
    exposed(moead.replace)(p, x, f, costs, near, weights, ideal, child, value, np.empty(2))
    assert x.ravel().tolist() == [0, 1, 1, 1, 0]
    assert f[:, 1].tolist() == [1, 2, 2, 2, 9]
    assert costs[:4].tolist() == [0.5, 1, 1, 1]


@pytest.mark.parametrize(("params", "size"), [({}, 10), ({"neighbours": 500}, 91)])
def test_moeads_neighbourhood_is_a_tenth_of_the_directions_and_never_more_than_all(params, size):
    weights, near = moead.prepare(moead.Parameters(**params).sized_for(3), 3)
    assert near.shape == (91, size)
    assert near[:, 0].tolist() == list(range(91))
    assert np.linalg.norm(weights, axis=1) == pytest.approx(np.ones(91))


@given(st.integers(2, 8), st.integers(4, 20), st.sampled_from([0.01, 0.05, 1.0]), seeds)
def test_ibea_selects_as_its_definition_does(objectives, size, kappa, seed):
    f = rng(seed).random((2 * size, objectives)) * 10.0 ** np.arange(objectives) - 3
    scaled = (f - f.min(axis=0)) / np.ptp(f, axis=0)
    indicator = (scaled[:, None] - scaled).max(axis=2)
    terms = -np.exp(-indicator / (np.abs(indicator).max() * kappa)) * (1 - np.eye(2 * size))
    alive = list(range(2 * size))
    while len(alive) > size:
        alive.pop(terms[np.ix_(alive, alive)].sum(axis=0).argmin())
    fitness = dict(zip(alive, terms[np.ix_(alive, alive)].sum(axis=0), strict=True))
    kept = ibea.selection(f, size, kappa)
    assert sorted(kept) == alive
    assert (np.diff([fitness[i] for i in kept]) <= 1e-12).all()


def test_ibea_ranks_infeasible_members_last_and_does_not_scale_by_them():
    f = np.array([infeasible(2.0), [0.9, 0.9], infeasible(1.0), [0, 1], [0.4, 0.4], [1, 0.1]])
    assert sorted(ibea.selection(f, 3, 0.05)) == [3, 4, 5]
    assert ibea.selection(f, 5, 0.05)[3:].tolist() == [1, 2]


@pytest.mark.parametrize("name", ["nsga3", "rvea", "moead", "ibea"])
def test_it_finds_a_front_in_a_small_feasible_region_that_its_first_points_miss(name):
    def f(x):
        return [x[0] + x[2:].sum(), 1 - x[0] + x[1] + x[2:].sum()]

    def inside(x):
        return np.abs(x[1:] - 0.5).max() - 0.02

    result = evobench.minimize(
        f, [(0, 1)] * 5, name, objectives=2, constraints=inside, budget=15_000, seed=1
    )
    assert result.feasible
    assert len(result.fun) > 50
    assert np.ptp(result.fun[:, 0]) > 0.6
    # Feasible sums run from 4.36 to 4.64. RVEA gives up some distance for a smaller angle, and
    # ends as far behind the front without the constraint.
    assert np.median(result.fun.sum(axis=1)) < (4.41 if name == "rvea" else 4.37)


def test_moead_keeps_its_members_when_their_subproblems_overflow():
    def f(x):
        return [1e200 * x[0], 1e200 * (1 - x[0]), 1e200 * x[1]]

    # The budget ends within a generation, so the last children have no values.
    params = {"population": 10, "neighbours": 10}
    result = evobench.minimize(f, [(0, 1)] * 2, "moead", objectives=3, budget=205, params=params)
    assert np.isfinite(result.fun).all()
