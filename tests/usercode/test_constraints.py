"""Equalities, constraints that must be kept, constraints that the objective returns, and steps."""

import json
import math
from pathlib import Path

import numba
import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import evobench
from evobench import InputError
from evobench.planning.plan import load_plan
from tests.support import cli, run, small

CUBE = [(-5, 5)] * 3
SQUARE = [(-5, 5)] * 2


def sphere(x):
    return x @ x


@pytest.mark.parametrize(
    "sum_is_one",
    [
        {"type": "eq", "fun": lambda x: x.sum() - 1},
        {"type": "EQ", "fun": lambda x, total: x.sum() - total, "args": [1]},
        LinearConstraint([[1, 1, 1], [1, 0, 0]], [1, -9], [1, 9]),
        NonlinearConstraint(lambda x: 0.3 * x.sum(), 0.3, 3 * 0.1),
    ],
)
def test_an_equality_is_solved_within_its_band(sum_is_one):
    result = evobench.minimize(sphere, CUBE, constraints=sum_is_one, seed=1)
    assert result.feasible
    assert result.fun == pytest.approx(1 / 3, abs=1e-3)


def test_the_band_of_an_equality_can_be_set_and_widens_no_inequality():
    limits = LinearConstraint(np.eye(2), [1, 2], [1, 3])
    options = {"constraints": limits, "seed": 1}
    result = evobench.minimize(sphere, SQUARE, "lshade", equality_tolerance=0.25, **options)
    assert result.x == pytest.approx([0.75, 2], abs=1e-6)
    with pytest.raises(InputError, match="equality_tolerance"):
        evobench.minimize(sphere, SQUARE, equality_tolerance=-1, **options)


def test_limits_that_nothing_lies_between_are_refused():
    with pytest.raises(InputError, match="no value lies between"):
        evobench.minimize(sphere, SQUARE, constraints=NonlinearConstraint(sum, 2, 1))


@pytest.mark.parametrize("penalty", [None, 1e3])
def test_nothing_else_is_called_where_a_kept_constraint_fails(penalty):
    constraints = [
        lambda x: 2 - math.sqrt(x[0] - x[1]),
        LinearConstraint([[1, -1]], 0, np.inf, keep_feasible=True),
    ]

    def f(x):
        return math.sqrt(x[0] - x[1]) + x[1] ** 2

    result = evobench.minimize(f, SQUARE, "de", constraints=constraints, penalty=penalty, seed=1)
    assert result.fun == pytest.approx(2, abs=1e-3)


def test_a_kept_constraint_that_never_holds_gives_its_own_violation():
    never = NonlinearConstraint(lambda x: x[0], 7, np.inf, keep_feasible=True)
    with pytest.warns(UserWarning, match="least violation is 2"):
        result = evobench.minimize(lambda x: 1 / 0, SQUARE, "de", constraints=never, seed=1)
    assert result.violation == pytest.approx(2, abs=1e-3)


def test_kept_bounds_hold_against_an_algorithm_that_leaves_them():
    def search(trial, rng):
        trial.evaluate([-1])
        trial.evaluate([4])

    bounds = Bounds([0], [9], keep_feasible=True)
    assert evobench.minimize(lambda x: math.sqrt(x[0]), bounds, search).fun == 2


def value(x):
    return x[0] * x[0] + x[1] * x[1]


def limits(x):
    return 2 - x[0] - x[1], -9.0


def simulation(x):
    return x[0] * x[0] + x[1] * x[1], (2 - x[0] - x[1], -9.0)


def test_returned_constraints_give_the_same_trial_with_one_call_for_each_point():
    calls = []
    options = {"budget": 500, "seed": 1, "step": [0.25, 0]}
    apart = evobench.minimize(value, SQUARE, "de", constraints=limits, **options)
    for f in (lambda x: calls.append(1) or simulation(x), numba.njit(simulation)):
        together = evobench.minimize(f, SQUARE, "de", constraints="returned", **options)
        assert (together.fun, together.x.tolist()) == (apart.fun, apart.x.tolist())
    assert len(calls) == 500


def test_returned_constraints_work_in_a_config_with_several_objectives(write):
    write("sim.py", "def run(x, least):\n    return (x[0], 1 - x[0] + x[1]), [least - x[0]]")
    problem = {"function": "sim.py:run", "constraints": "returned", "params": {"least": 0.5}}
    problem |= {"bounds": [(0, 1)] * 2, "objectives": 2}
    run(algorithm="nsga2", problems=problem, trials=1)
    fronts = Path("results/experiment/fronts.csv").read_text().splitlines()[1:]
    assert min(float(line.split(",")[3].split()[0]) for line in fronts) >= 0.5
    assert "all match" in cli("verify", "results")[1]


@pytest.mark.parametrize(
    ("f", "constraints", "message"),
    [
        (value, lambda x: {"stress": 1.0}, "constraints must return real numbers, not the dict"),
        (value, lambda x: (v for v in x), "not the generator"),
        (value, lambda x: [1.0, {2.0}], "not the set"),
        (lambda x: {"cost": 1.0}, None, "objective must return real numbers, not the dict"),
        (simulation, None, "set `constraints: returned`"),
        (value, "returned", r"must return \(value, constraint values\)"),
        (numba.njit(value), "returned", r"must return \(value, constraint values\)"),
        (value, NonlinearConstraint(limits, [0] * 3, [1] * 3), "its lb and ub have 3"),
    ],
)
def test_a_wrong_kind_of_result_gets_one_line(f, constraints, message):
    with pytest.raises(InputError, match=message) as raised:
        evobench.minimize(f, SQUARE, "de", constraints=constraints)
    assert "\n" not in str(raised.value)


def test_feasible_points_without_a_value_are_not_said_to_be_missing():
    def f(x):
        return math.nan if x[0] <= 0 else 1.0

    cause = "NaN or infinite wherever the constraints held"
    with pytest.warns(UserWarning, match=cause):
        evobench.minimize(f, SQUARE, "de", constraints=lambda x: x[0], budget=300)
    run(problems={"function": f, "constraints": lambda x: x[0], "bounds": SQUARE})
    report = cli("report", "results")[1]
    assert cause in " ".join(report.split())
    assert "no feasible point" not in report


@pytest.mark.parametrize(
    ("step", "low", "high", "count"),
    [
        (math.pi / 4, 0, math.pi, 5),
        (math.pi / 6, -math.pi, math.pi, 13),
        (1 / 11, 0, 1, 12),
        (0.1, 3 * 0.1, 0.7 + 0.1, 6),
        (0.1, 1.1 - 1, 0.2, 2),
    ],
)
def test_a_multiple_that_misses_a_bound_only_by_rounding_is_tried(step, low, high, count):
    seen = set()
    evobench.minimize(lambda x: seen.add(x[0]) or 0.0, [(low, high)], "random", step=step, seed=1)
    assert sorted(seen) == pytest.approx(np.linspace(low, high, count), abs=1e-12)
    assert low <= min(seen) and max(seen) <= high


@pytest.mark.parametrize(
    ("step", "low", "high", "wanted"),
    [(1, 0, math.nextafter(3, 0), [0, 1, 2]), (0.5, 1e-15, 1.5 - 1e-9, [0.5, 1])],
)
def test_a_bound_that_is_meant_to_exclude_a_multiple_does(step, low, high, wanted):
    seen = set()
    evobench.minimize(lambda x: seen.add(x[0]) or 0.0, [(low, high)], "random", step=step, seed=1)
    assert sorted(seen) == wanted


def test_only_stored_cells_that_missed_a_step_run_again_and_the_reason_is_told(caplog):
    problems = [
        {"name": "sphere", "dimension": 2, "bounds": [0, 1], "step": step, "label": label}
        for label, step in {"elevenths": 1 / 11, "tenths": 0.1}.items()
    ]
    first = run(problems=problems)
    path = Path("results/experiment/manifest.json")
    as_released = json.loads(path.read_text().replace(", steps revision 2", ""))
    as_released["cells"][0]["fingerprint"] = "0" * 16
    path.write_text(json.dumps(as_released))
    assert "never tried the first or the last" in " ".join(cli("report", "results")[1].split())
    assert run(problems=problems)[3:].equals(first[3:])
    assert "3 stored trials are superseded (evobench 0.2.0 never tried" in caplog.text


@pytest.mark.parametrize("keys", [{"constraints": "returned"}, {"own_folder": True}])
def test_keys_for_your_own_function_are_refused_on_a_built_in_one(keys):
    with pytest.raises(InputError, match="your own `function`"):
        load_plan(small(problems={"name": "booth", **keys}))
