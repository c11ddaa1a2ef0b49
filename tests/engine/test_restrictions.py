"""Constraints and steps, as every algorithm gets them."""

import math

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, NonlinearConstraint

import evobench
from evobench import InputError
from evobench.planning.plan import load_plan
from tests.support import cli, run, small, study, trial_on

BOX = [(-5, 5)] * 2


def own(function, **more):
    return {"function": function, "bounds": BOX, **more}


def square(x):
    return x[0] * x[0] + x[1] * x[1]


def above_the_line(x):
    return (2 - x[0] - x[1], -9)


SIZES = st.floats(-1e308, 1e308)


@given(st.lists(st.tuples(SIZES, SIZES), min_size=2, max_size=6))
def test_feasibility_comes_first_at_any_scale(points):
    stream = iter(np.ravel(points).tolist())
    trial = trial_on(own(lambda x: next(stream), constraints=lambda x: next(stream)))
    told = [trial.evaluate([k, 0]) for k in range(len(points))]
    keys = [(max(limit, 0), value if limit <= 0 else 0) for value, limit in points]
    for a, key_a in zip(told, keys, strict=True):
        for b, key_b in zip(told, keys, strict=True):
            assert a <= b or key_a > key_b
            assert a < b or not (key_a[0] == 0 < key_b[0] or 2 * key_a[0] < key_b[0])
    leader = keys.index(min(keys))
    assert (trial.best_x[0], trial.value_at_best_x) == (leader, points[leader][0])
    assert trial.violation_at_best_x == keys[leader][0]


def test_a_penalty_guides_the_search_but_the_result_is_the_best_feasible_point():
    trial = trial_on(own(square, constraints=above_the_line, penalty=0.5))
    assert [trial.evaluate(x) for x in ([3, 0], [0, 0])] == [9, 1]
    assert (trial.best, trial.best_x.tolist(), trial.violation_at_best_x) == (9, [3, 0], 0)
    assert trial.constraints_at_best_x.tolist() == [-1, -9]


@pytest.mark.parametrize("bad", [math.nan, np.ma.masked])
def test_a_constraint_without_a_value_is_violated(bad):
    trial = trial_on(own(square, constraints=lambda x: [bad if x[0] < 1 else -1.0]))
    assert (trial.evaluate([0, 0]), trial.violation) == (math.inf, math.inf)
    assert (trial.evaluate([2, 0]), trial.violation) == (4, 0)


def test_true_and_false_are_refused_as_constraint_values():
    with pytest.raises(TypeError, match="not true or false"):
        evobench.minimize(square, BOX, constraints=lambda x: [x[0] > 1])


def test_plain_compiled_and_scipys_constraints_give_one_result():
    forms = [
        (square, above_the_line),
        (numba.njit(square), numba.njit(above_the_line)),
        (square, NonlinearConstraint(lambda x: 2 - x[0] - x[1], -np.inf, 0)),
        (square, {"type": "ineq", "fun": lambda x: -(2 - x[0] - x[1])}),
    ]
    results = [
        evobench.minimize(f, BOX, "lshade", constraints=g, seed=1, budget=3000) for f, g in forms
    ]
    assert len({result.fun for result in results}) == 1
    assert (results[0].feasible, results[0].fun) == (True, pytest.approx(2, abs=1e-5))
    both = [LinearConstraint([[1, 1]], 2, 3), lambda x: x[0] - 0.5]
    found = evobench.minimize(square, BOX, "lshade", constraints=both, seed=1, budget=3000)
    assert found.x == pytest.approx([0.5, 1.5], abs=1e-4)


def test_args_and_integrality_are_as_in_scipy():
    def f(x, centre):
        return (x[0] - centre) ** 2 + (x[1] - centre) ** 2

    for form in (f, numba.njit(f)):
        result = evobench.minimize(form, BOX, "de", args=(1.3,), integrality=[True, False], seed=1)
        assert result.x.tolist() == [1, pytest.approx(1.3, abs=1e-4)]


@given(st.floats(-1e300, 1e300), st.sampled_from([1, 0.1, 0.0625, 0.3, 2.5]))
def test_the_objective_sees_only_multiples_inside_the_box(wanted, step):
    seen = []
    problem = own(lambda x: seen.append(x) or 1.0, step=[step, 0], bounds=[(-0.95, 7.7), (0, 1)])
    trial = trial_on(problem)
    trial.evaluate([wanted, 0.123])
    multiples = [
        float(f"{k * step:.6g}") for k in range(-20, 200) if -0.95 <= round(k * step, 9) <= 7.7
    ]
    assert seen[0][0] in multiples
    held = min(max(wanted, -0.95), 7.7)
    assert abs(seen[0][0] - held) <= min(abs(m - held) for m in multiples) + 1e-12
    assert trial.best_x.tolist() == seen[0].tolist() == [seen[0][0], 0.123]


def test_without_a_feasible_point_the_least_violation_is_stored_and_told():
    problem = own(square, constraints=lambda x: [x[0] ** 2 + 1], optimum=0, step=[1, 0])
    trials = run(problems=problem)
    assert (set(trials.violation), set(trials.status)) == ({1}, {"ok"})
    assert trials.error.isna().all()
    assert trials.best.tolist() == [square(x) for x in trials.x]
    assert study().all()[0].values().size == 0
    assert "least violation" in cli("report", "results")[1]
    with pytest.warns(UserWarning, match="least violation is 1"):
        result = evobench.minimize(square, BOX, constraints=problem["constraints"], step=1)
    assert (result.feasible, result.violation) == (False, 1)


@pytest.mark.parametrize("penalty", [None, 1e-3])
def test_a_front_holds_only_feasible_points_with_their_own_values(penalty):
    def pair(x):
        return square(x), square(x - 3)

    options = {"constraints": above_the_line, "penalty": penalty, "step": [0.25, 0], "seed": 1}
    result = evobench.minimize(pair, BOX, "nsga2", objectives=2, budget=2000, **options)
    assert len(result.x) > 20
    assert (result.x.sum(axis=1) >= 2).all()
    assert (result.x[:, 0] % 0.25 == 0).all()
    assert result.fun.tolist() == [list(pair(x)) for x in result.x]


def test_a_multi_objective_trial_without_a_feasible_point_is_stored_and_resumed():
    config = {"algorithm": "nsga2", "problems": {"name": "zdt1", "constraints": lambda x: 1.5}}
    trials = run(**config)
    assert (set(trials.violation), trials.hypervolume.count()) == ({1.5}, 0)
    assert run(**config).equals(trials)
    assert "least violation" in cli("report", "results")[1]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"step": [1, 1, 1]}, "one for each of 2"),
        ({"step": 1, "bounds": [(0.2, 0.8), (0, 1)]}, r"no multiple of 1 lies in \[0.2, 0.8\]"),
        ({"penalty": 5}, "needs `constraints`"),
        ({"step": 1, "shift": "random", "optimum_at": 0}, "cannot be used with constraints"),
        ({"params": {"load": 1}}, "unknown parameter 'load'"),
    ],
)
def test_keys_that_do_not_fit_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        load_plan(small(problems=own(square, **keys)))
