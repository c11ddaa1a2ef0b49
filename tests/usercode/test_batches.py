"""A matrix of points, and the constraints of the last call, in plain Python and under njit."""

import itertools
import math

import numba
import numpy as np
import pytest

import evobench
from tests.support import contents, executor, run, trial_on

BOX = [(-2, 2)] * 2
POPULATION = 7  # which divides no budget here, so each ends within a batch


def cost(x):
    return math.nan if x[0] > 1.9 else x[0] * x[0] + abs(x[1])


def costs(x):
    return cost(x), (x[0] - 1) ** 2


def limits(x):
    return 0.5 - x[0] - x[1], x[1] - 1.5


def singly(trial, rng, stubborn=False):
    """What each point gave moves the next population, so any difference spreads."""
    centre = 0.0
    while trial.running() or stubborn:
        points, seen = rng.uniform(-2, 2, (POPULATION, 2)) + centre, 0.0
        points[3, 0] = math.inf
        for i in range(POPULATION):
            seen += digest(trial.evaluate(points[i]))
            seen += digest(trial.raw_value) + digest(trial.violation) + digest(trial.constraints)
        trial.record("seen", seen)
        centre = math.sin(seen) / 10


def at_once(trial, rng, stubborn=False):
    centre = 0.0
    while trial.running() or stubborn:
        points, seen = rng.uniform(-2, 2, (POPULATION, 2)) + centre, 0.0
        points[3, 0] = math.inf
        values = trial.evaluate(points)
        for i in range(POPULATION):
            seen += digest(values[i])
            own = digest(trial.raw_value[i]) + digest(trial.violation[i])
            seen += own + digest(trial.constraints[i])
        trial.record("seen", seen)
        centre = math.sin(seen) / 10


@numba.njit
def digest(values):
    total = 0.0
    for value in np.asarray(values).ravel():
        total += math.sin(value) if math.isfinite(value) else 2.0
    return total


SEARCHES = [singly, at_once, numba.njit(singly), numba.njit(at_once)]
OWN = {"function": cost, "bounds": BOX}


def alike(problems, searches=SEARCHES, stubborn=(False,), **more):
    """Assert that all the searches store the same rows, in every file."""
    entries = [
        {"function": search, "label": f"way{k}", "sweep": {"stubborn": stubborn}}
        for k, search in enumerate(searches)
    ]
    trials = run(algorithms=entries, problems=problems, budget=200, trials=1, **more)
    assert set(trials.status) == {"ok"}, set(trials.reason)
    files = contents("results/experiment")
    files["trials.csv"] = "\n".join(map(",".join, files["trials.csv"]))
    for text in files.values():
        lines = text.splitlines()
        ways = {
            tuple(line.removeprefix(entry["label"]) for line in lines if entry["label"] in line)
            for entry in entries
        }
        assert len(ways) == 1
    return trials


def test_a_batch_gives_the_same_trial_as_single_calls():
    restrictions = itertools.product([None, limits], [None, [0.25, 0]], [False, True])
    problems = [
        OWN | {"constraints": g, "step": step, "maximize": maximize, "label": f"p{k}"}
        for k, (g, step, maximize) in enumerate(restrictions)
    ]
    problems += [
        OWN | {"constraints": limits, "penalty": 3, "label": "penalty"},
        OWN | {"stop_at": 0.3, "label": "target"},
        {"name": "meca/F07", "dimension": 2},  # which is noisy
    ]
    spent = alike(problems, stubborn=(False, True)).groupby("problem").evaluations.max()
    assert spent.pop("target") < 200
    assert set(spent) == {200}
    assert set(alike(problems[-1:], SEARCHES[:2], finish_generation=True).evaluations) == {203}


def test_a_batch_gives_the_same_front_as_single_calls():
    several = OWN | {"function": costs, "objectives": 2}
    restricted = several | {"constraints": limits, "step": [0.25, 0], "label": "restricted"}
    assert alike([several, restricted]).points.min() > 1


def test_the_last_call_gives_the_values_that_an_own_rule_needs():
    trial = trial_on(OWN | {"constraints": limits}, budget=3)
    assert trial.evaluate([0, 2]) > 1e100
    assert (trial.raw_value, trial.violation, trial.constraints.tolist()) == (2, 0.5, [-1.5, 0.5])
    assert trial.evaluate([[1, 1], [0, 0], [1, 0]])[[0, 2]].tolist() == [2, math.inf]
    assert trial.raw_value.tolist() == [2, 0, math.inf]
    assert trial.violation.tolist() == [0, 0.5, math.inf]
    assert trial.constraints.tolist() == [[-1.5, -0.5], [0.5, -1.5], [math.inf, math.inf]]
    assert trial.evaluate(np.empty((0, 2))).shape == (0,)


def test_an_exception_within_a_batch_keeps_the_points_before_it():
    def search(trial, rng):
        trial.evaluate(np.asfortranarray([[1, 1], [2, 1], [0, 1], [2, 2]]))

    with pytest.raises(ZeroDivisionError) as raised:
        evobench.minimize(lambda x: 1 / float(x[0]), BOX, search)
    assert (raised.value.result.nfev, raised.value.result.fun) == (3, 0.5)


@numba.njit
def mixing(trial, rng, misread):
    trial.evaluate([np.array([0.0, 0.0]), np.array([1.0, 1.0])])
    trial.record("of rows", trial.violation[0])
    if misread:
        trial.evaluate(np.zeros(2))
    trial.record("of rows again", trial.violation[1])
    trial.evaluate(np.array([0, 2]))
    trial.record("of one", trial.constraints[0])


def test_one_compiled_function_may_mix_both_kinds_of_call_and_never_reads_stale_values():
    def outcome(misread):
        entry = {"function": mixing, "params": {"misread": misread}}
        return executor(OWN | {"constraints": limits}, entry, 10).outcome(1)

    wanted = {"of rows": [(2, 0.5)], "of rows again": [(2, 0)], "of one": [(3, -1.5)]}
    assert outcome(False).series == wanted
    assert "right after their trial.evaluate" in outcome(True).reason
