"""CMA-ES with restarts: its algebra against numpy's, its update against the formulas, its rules."""

import math
from dataclasses import replace

import numpy as np
import pytest

import evobench
from evobench.algorithms.covariance import matrices, penalty, restarts, stopping, strategy
from tests.support import executor, exposed, rng

NAMES = ["ipop-cma-es", "bipop-cma-es"]


def padded(rows):
    result = matrices.padded_rows(*np.shape(rows))
    result[:, : np.shape(rows)[1]] = rows
    return result


def points_seen(algorithm, function, bounds, budget):
    """With one seed whatever the box. A trial's own seed depends on it."""
    seen = []

    def objective(x):
        seen.append(x)
        return function(x)

    made = executor({"function": objective, "bounds": bounds}, algorithm, budget)
    made.fill(replace(made.blank(1), seed=1))
    return np.array(seen)


@pytest.mark.parametrize("n", [1, 2, 3, 8, 9, 30])
@pytest.mark.parametrize("kind", ["diagonal", "repeated", "ill-conditioned"])
def test_the_decomposition_has_numpys_eigenvalues_and_orthonormal_vectors(n, kind):
    spectrum = np.logspace(-12, 0, n) if kind == "ill-conditioned" else 1.0 + np.arange(n) % 2
    turn = np.eye(n) if kind == "diagonal" else np.linalg.qr(rng(n).normal(size=(n, n)))[0]
    matrix = turn * spectrum @ turn.T
    matrix = (matrix + matrix.T) / 2
    values, vectors = np.empty(n), matrices.padded_rows(n, n)
    assert matrices.decompose(padded(matrix), values, vectors)
    assert np.sort(values) == pytest.approx(np.linalg.eigvalsh(matrix), abs=1e-14)
    assert vectors @ vectors.T == pytest.approx(np.eye(n), abs=1e-14)
    assert vectors[:, :n].T * values @ vectors[:, :n] == pytest.approx(matrix, abs=1e-14)


@pytest.mark.parametrize(
    ("least", "is_sound"), [(1e-13, True), (1e-15, False), (-1.0, False), (math.nan, False)]
)
def test_a_run_ends_if_its_covariance_is_not_positive_or_too_ill_conditioned(least, is_sound):
    own = strategy.round_distribution(3)
    own.covariance[1, 1] = least
    assert strategy.renew_axes(own) == is_sound


def test_the_rates_in_10_dimensions_are_the_usual_ones():
    rates = strategy.default_rates(10, 10)
    assert rates.weights == pytest.approx([0.4563, 0.2708, 0.1622, 0.0852, 0.0255], abs=1e-4)
    expected = [3.1673, 0.2844, 1.2844, 0.2950, 0.0153, 0.0202, 3.0847, 2]
    assert rates[1:] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("path", "h_sigma"), [(0.1, 1), (9.0, 0)])
def test_a_generation_updates_the_distribution_by_the_formulas(path, h_sigma):
    n, size, sigma, generator = 5, 8, 0.3, rng()
    root = generator.normal(size=(n, n))
    c = root @ root.T + np.eye(n)
    own, points = strategy.round_distribution(n), strategy.new_generation(n, size)
    own.covariance[:, :n], own.p_sigma[:n], own.p_c[:n] = c, path, 0.2
    assert strategy.renew_axes(own)
    exposed(strategy.sample)(generator, own, points)
    order, r = generator.permutation(size), strategy.default_rates(n, size)
    y = points.y[order[:4], :n]
    new_sigma = strategy.learn(own, sigma, points, order, r, 7)

    values, vectors = np.linalg.eigh(c)
    step = r.weights @ y
    white = vectors / np.sqrt(values) @ vectors.T @ step
    p_sigma = (1 - r.c_sigma) * path + np.sqrt(r.c_sigma * (2 - r.c_sigma) * r.mu_eff) * white
    p_c = (1 - r.c_c) * 0.2 + h_sigma * np.sqrt(r.c_c * (2 - r.c_c) * r.mu_eff) * step
    kept = 1 - r.c_1 - r.c_mu + r.c_1 * (1 - h_sigma) * r.c_c * (2 - r.c_c)
    c = kept * c + r.c_1 * np.outer(p_c, p_c) + r.c_mu * y.T * r.weights @ y
    assert own.mean[:n] == pytest.approx(sigma * step)
    assert own.p_sigma[:n] == pytest.approx(p_sigma)
    assert own.covariance[:, :n] == pytest.approx(c)
    growth = r.c_sigma / r.d_sigma * (np.linalg.norm(p_sigma) / r.chi - 1)
    assert new_sigma == pytest.approx(sigma * math.exp(growth))


def test_the_penalty_starts_at_two_slopes_once_the_mean_is_outside():
    own, fine, f = strategy.round_distribution(2), penalty.new_penalty(2, 7), np.arange(7.0)
    own.mean[:2] = 0.5
    penalty.adapt_weights(fine, own, 0.5, 2.0, f)
    assert not fine.weights.any()
    own.mean[0] = 1.1
    penalty.adapt_weights(fine, own, 0.5, 2.0, f)
    assert fine.weights.tolist() == [2 * (6 - 2) / 0.25] * 2
    values = np.ones(2)
    exposed(penalty.penalise)(fine, own.mean, 0.5, padded([[-1, 0], [0.2, -2]]), values)
    assert values == pytest.approx([1, 1 + 32 * (0.2**2 + 0.5**2) / 2])


@pytest.mark.parametrize(("fall", "expected"), [(0.0, True), (1e-9, False)])
def test_a_run_stagnates_if_its_values_have_not_fallen_for_long(fall, expected):
    progress = stopping.new_progress(2, 6, 1000)
    for age in range(1, 401):
        exposed(stopping.note)(progress, age, np.arange(6.0) + age % 2 - fall * age, np.arange(6))
        assert age > 162 or not stopping.stagnates(progress, age, 6)
    assert stopping.stagnates(progress, 400, 6) == expected


def test_small_runs_lie_between_the_first_population_and_half_the_large_one():
    generator = rng()
    runs = [exposed(restarts.small_run)(generator, 10, 320, 0.2) for _ in range(4000)]
    sizes, sigmas = np.transpose(runs)
    assert np.percentile(sizes, [0, 50, 100]) == pytest.approx([10, 20, 159], abs=1)
    assert np.percentile(sigmas, [0, 50, 100]) == pytest.approx([0.002, 0.02, 0.2], rel=0.1)


def test_ipop_doubles_its_population_after_each_run():
    """On a flat function, a run in 2 dimensions lasts 10 + 60/lambda generations, rounded up."""
    algorithm = {"name": "ipop-cma-es", "params": {"sigma": 1e-9}}
    seen = points_seen(algorithm, lambda x: 1.0, [(0, 1)] * 2, 700)
    starts = np.flatnonzero(np.abs(np.diff(seen[:, 0])) > 1e-4) + 1
    assert np.diff(starts, prepend=0).tolist() == [6 * 20, 12 * 15, 24 * 13]


@pytest.mark.parametrize("name", NAMES)
def test_the_units_of_a_small_objective_and_of_the_box_change_nothing(name):
    def bumpy(x):
        return float(np.sum(x * x - np.cos(9 * x)) + 3) / 1024

    plain = points_seen(name, bumpy, [(-2, 3)] * 3, 4000)
    scaled = points_seen(
        name, lambda x: bumpy(x * 2**40) / 2**200, [(-(2**-39), 3 / 2**40)] * 3, 4000
    )
    assert np.array_equal(plain, scaled * 2**40)
    assert np.abs(np.diff(plain[2000:], axis=0)).max() > 1  # it has started again


@pytest.mark.parametrize("name", NAMES)
def test_it_solves_a_rotated_ill_conditioned_problem_whose_optimum_is_on_the_boundary(name):
    turn = np.linalg.qr(rng().normal(size=(5, 5)))[0] * np.logspace(0, 3, 5)

    def objective(x):
        return float(np.sum(((x[1:] - 0.5) @ turn) ** 2) + x[0])

    assert evobench.minimize(objective, [(0, 3)] * 6, name, budget=8000, seed=1).fun < 1e-8
