"""WFG and UF against other libraries, and their fronts against their own optimal points."""

import numpy as np
import pytest
from pymoo.problems.many import wfg as pymoo_wfg

from evobench.inputs.errors import InputError
from evobench.planning.metrics import true_front
from tests.support import executor, library, rng, trial_on


def values(trial, x):
    return np.array([trial.evaluate(point) for point in x])


def random_points(trial):
    return np.vstack([rng().uniform(trial.lower, trial.upper, (60, trial.dimension)), trial.upper])


def front_of(problem):
    return true_front(executor(problem, "nsga2").job.problem)


@pytest.mark.parametrize("number", range(1, 10))
@pytest.mark.parametrize(
    ("objectives", "k", "n"), [(2, 4, 24), (3, 4, 10), (5, 4, 14), (8, 14, 34)]
)
def test_wfg_agrees_with_pymoo(number, objectives, k, n):
    keys = {"name": f"wfg{number}", "objectives": objectives, "position": k, "dimension": n}
    trial = trial_on(keys, "nsga2")
    theirs = getattr(pymoo_wfg, f"WFG{number}")(n_var=n, n_obj=objectives, k=k)
    assert trial.upper.tolist() == list(theirs.xu)
    x = random_points(trial)
    assert values(trial, x) == pytest.approx(theirs.evaluate(x), abs=1e-9)


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 6, 7, 9])  # pygmo's WFG8 biases twice
@pytest.mark.parametrize("objectives", [2, 3, 10])
def test_wfg_with_its_usual_variables_agrees_with_pygmo(number, objectives):
    library("pygmo")
    import pygmo

    trial = trial_on({"name": f"wfg{number}", "objectives": objectives}, "nsga2")
    assert trial.dimension == objectives + 9
    theirs = pygmo.problem(pygmo.wfg(number, trial.dimension, objectives, objectives - 1))
    x = random_points(trial)
    assert values(trial, x) == pytest.approx(np.array(list(map(theirs.fitness, x))), abs=1e-9)


@pytest.mark.parametrize("number", range(1, 11))
@pytest.mark.parametrize("n", [30, 7])
def test_uf_agrees_with_pygmo(number, n):
    library("pygmo")
    import pygmo

    trial = trial_on({"name": f"uf{number}", "dimension": n}, "nsga2")
    theirs = pygmo.problem(pygmo.cec2009(number, False, n))
    assert np.array_equal(theirs.get_bounds(), [trial.lower, trial.upper])
    x = random_points(trial)
    assert values(trial, x) == pytest.approx(np.array(list(map(theirs.fitness, x))), abs=1e-9)


def optimal_wfg(trial, position):
    x = np.tile(0.35 * trial.upper, (len(position), 1))
    x[:, : position.shape[1]] = position * trial.upper[: position.shape[1]]
    return x


@pytest.mark.parametrize("number", range(1, 8))
def test_the_optimum_of_wfg_lies_on_its_front(number):
    keys = {"name": f"wfg{number}", "objectives": 2, "dimension": 25}
    trial = trial_on(keys, "nsga2")
    position = rng().uniform(0, 0.04 if number == 2 else 1, (20, 1))  # WFG2's first piece
    assert front_of(keys).distance(values(trial, optimal_wfg(trial, position))).max() < 1e-5


def test_platemos_wfg1_takes_a_point_near_the_optimum_for_the_optimum():
    exact, easier = (trial_on({"name": name}, "nsga2") for name in ("wfg1", "wfg1-platemo"))
    best = optimal_wfg(exact, np.array([[0.3, 0.6]]))[0]
    near = best + np.r_[0, 0, np.full(10, 1e-5)]
    assert easier.evaluate(near) == pytest.approx(exact.evaluate(best), abs=1e-12)
    assert (exact.evaluate(near) - exact.evaluate(best)).min() > 0.7


@pytest.mark.parametrize("name", ["wfg1", "wfg2", "wfg4", "uf9"])
def test_no_point_of_a_problem_dominates_its_front(name):
    trial, sample = trial_on({"name": name}, "nsga2"), front_of({"name": name}).sample
    position = rng().random((400, 2))
    if name == "uf9":
        j = np.arange(3, 31)
        rest = 2 * position[:, 1:] * np.sin(2 * np.pi * position[:, :1] + j * np.pi / 30)
        x = np.hstack([position, rest])
    else:
        x = optimal_wfg(trial, position**50 if name == "wfg1" else position)
    found, sample = values(trial, x) / sample.max(axis=0), sample / sample.max(axis=0)
    lead = (sample[:, None] - found).min(axis=2)  # by how much a point is ahead in every objective
    assert -0.02 < lead.max() < 1e-9
    assert (found[:, None] - sample).min(axis=2).max(axis=1).min() > -0.03  # and it has no hole


@pytest.mark.parametrize(
    ("number", "first"), [(1, 0.3), (4, 0.3), (5, 0.35), (6, 0.0), (6, 0.4), (7, 0.3)]
)
def test_the_optimum_of_uf_lies_on_its_front(number, first):
    trial = trial_on(f"uf{number}", "nsga2")
    x = np.r_[first, np.sin(6 * np.pi * first + np.arange(2, 31) * np.pi / 30)]
    assert front_of(f"uf{number}").distance(values(trial, [x]))[0] < 1e-5


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"name": "wfg4", "objectives": 4, "position": 4}, "a multiple of 3"),
        ({"name": "wfg2", "dimension": 13}, "even number of distance variables"),
        ({"name": "wfg4", "position": 4, "dimension": 4}, "more than its 4 position variables"),
        ({"name": "wfg4", "bounds": [0, 3]}, r"not defined outside \[0, 2\]"),
        ({"name": "wfg4", "params": {"k": 4}}, "give `position` and `dimension`"),
        ({"name": "dtlz2", "position": 4}, "is for the WFG problems"),
        ({"name": "uf8", "dimension": 4}, "at least 5"),
        ({"name": "uf8", "objectives": 2}, "uf8 has 3"),
        ({"name": "zdt/ZDT5"}, "binary variables"),
    ],
)
def test_a_problem_that_does_not_exist_is_refused(keys, fault):
    with pytest.raises(InputError, match=fault):
        executor(keys, "nsga2")
