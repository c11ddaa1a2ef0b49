"""CEC 2013 against pygmo, which has the organisers' code but for one exponent."""

import numpy as np
import pytest

from evobench.problems.cec import files, recipes
from tests.problems.test_cec import close_to, far_and_near, packaged, values_at
from tests.support import library, rng

WITH_POWERS = (5, 21)  # pygmo does not round their exponents down


def pygmo_errors(number, points):
    library("pygmo")
    import pygmo

    problem = pygmo.problem(pygmo.cec2013(number, points.shape[1]))
    return np.array([problem.fitness(x)[0] for x in points]) - recipes.optimum(2013, number)


def our_errors(number, points):
    return values_at(f"cec2013-f{number}", points) - recipes.optimum(2013, number)


def placements_and_points(n):
    placements = files.read(packaged(2013), 2013, 1, n)[:5]
    return placements, far_and_near([each.shift for each in placements], rng(n))


def powers(z, rounding):
    exponents = 2 + rounding(4 * np.arange(z.shape[1]) / (z.shape[1] - 1))
    return np.sqrt(np.sum(np.abs(z) ** exponents, axis=1))


@pytest.mark.parametrize("n", [2, 5, 10, 30, 50, 100])
def test_every_function_agrees_with_pygmo_far_from_the_optimum_and_near_it(n):
    _, points = placements_and_points(n)
    for number in recipes.RECIPES[2013]:
        if number not in WITH_POWERS or n <= 5:  # up to 5 dimensions the exponents are whole
            assert our_errors(number, points) == close_to(pygmo_errors(number, points)), number


@pytest.mark.parametrize("n", [20, 40, 60, 70, 80, 90])
def test_the_other_dimensions_have_their_data(n):
    _, points = placements_and_points(n)
    assert our_errors(28, points) == close_to(pygmo_errors(28, points))


def test_f8_agrees_although_it_takes_cosines_of_numbers_beyond_1e16():
    packaged(2013)
    points = rng().uniform(-100, 100, (3000, 10))
    assert our_errors(8, points) == close_to(pygmo_errors(8, points))


@pytest.mark.parametrize("n", [10, 30, 100])
def test_f5_and_f21_differ_from_pygmos_only_by_rounding_the_exponents_down(n):
    placements, points = placements_and_points(n)
    assert our_errors(5, points) == close_to(powers(points - placements[0].shift, np.floor))

    # The powers are the second component of F21, with the factor 1e-6.
    squares = np.array([np.sum((points - each.shift) ** 2, axis=1) for each in placements])
    sigmas = np.arange(10, 51, 10)[:, None]
    weights = np.exp(-squares / (2 * n * sigmas**2)) / np.sqrt(np.maximum(squares, 1e-198))
    z = (points - placements[1].shift) @ placements[1].matrix.T
    change = 1e-6 * (powers(z, np.floor) - powers(z, np.asarray)) * weights[1] / weights.sum(axis=0)
    assert our_errors(21, points) == close_to(pygmo_errors(21, points) + change)


def test_f5_and_f21_have_the_values_of_the_organisers_code():
    packaged(2013)
    assert values_at("cec2013-f5", [np.arange(1, 11)]) == close_to([36379.8556337])
    assert values_at("cec2013-f21", [np.arange(1, 11)]) == close_to([1637.70042109])
