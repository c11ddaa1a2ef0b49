"""Code that raises, hangs, prints or shares its trial."""

import copy
import math
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.pool import ThreadPool
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evobench
from tests.support import command, is_running, run, trial_on

BOX = [(-1, 1)] * 2


def own(function, **more):
    return {"function": function, "bounds": BOX, **more}


def breaking_at(count):
    values = iter(range(count - 1, 0, -1))
    return lambda x: next(values, None) or {}["sensor"]


def test_a_failed_trial_keeps_its_best_point_and_trace():
    (trial,) = run(problems=own(breaking_at(40)), budget=50, trials=1).itertuples()
    assert (trial.status, trial.evaluations, trial.best, len(trial.x)) == ("failed", 40, 1, 2)
    assert Path("results/experiment/traces.csv").read_text().endswith(",1,40,1.0\n")
    with pytest.raises(KeyError) as raised:
        evobench.minimize(breaking_at(40), BOX)
    assert (raised.value.result.fun, raised.value.result.nfev) == (1, 40)


@pytest.mark.parametrize("algorithm", ["scipy-de", "cma-es"])
def test_under_a_library_the_users_own_exception_is_raised(algorithm):
    with pytest.raises(ValueError, match=r"math domain|nonnegative input"):
        evobench.minimize(lambda x: math.sqrt(-1), BOX, algorithm)


HANGING = """
import subprocess, sys, time
from pathlib import Path
from numba import njit

print("loading")
calls = []

@njit("f8(f8)")
def spin(x):
    while x > 0:
        x = x % 7 + 1
    return x

def chatty(x):
    print("evaluating")
    subprocess.run([sys.executable, "-c", "print('simulating')"])
    return 1.0

def waits(x):
    calls.append(1)
    if len(calls) == 3:
        sleeper = [sys.executable, "-c", "import time; time.sleep(999)"]
        child = subprocess.Popen(sleeper, start_new_session=True)
        Path("child").write_text(str(child.pid))
        child.wait()
    return 5.0

def spins(x):
    return spin(1.0)
"""


def test_a_timeout_ends_a_hung_trial_with_its_subprocess_and_the_others_go_on(write):
    write("mine.py", HANGING)
    problems = [own(f"mine.py:{name}") for name in ("waits", "spins", "chatty")]
    config = {"algorithm": "random", "problems": problems, "budget": 3, "trials": 1, "timeout": 2}
    result = command("run", write("c.yaml", str(config).replace("(", "[").replace(")", "]")))
    assert result.returncode == 1
    trials = evobench.load("results")
    assert trials.reason.tolist() == ["timeout: it was still running after 2 s"] * 2 + [""]
    assert (trials.best[0], trials.evaluations[0]) == (5, 3)
    assert not is_running(int(Path("child").read_text()))
    for word in ("loading", "evaluating", "simulating"):
        assert (word in result.stdout, word in result.stderr) == (False, True)


def test_a_timeout_ends_a_built_in_trial_too():
    algorithms = [{"name": "de", "budget": 1e12}, {"name": "de", "label": "short"}]
    trials = run(algorithms=algorithms, timeout=1, trials=1, jobs=1)
    assert trials.status.tolist() == ["failed", "ok"]
    assert trials.best[0] < 1e-20


@pytest.mark.parametrize("value", [np.ma.masked, np.ma.array([1.0], mask=True), [np.ma.masked]])
def test_a_masked_value_ranks_worst(value):
    assert trial_on(own(lambda x: value)).evaluate([0, 0]) == math.inf


def test_threads_that_share_a_trial_each_get_their_own_value():
    trial = trial_on(own(lambda x: x[0]))
    points, interval = np.random.default_rng(0).random((20_000, 2)), sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(8) as pool:
            shares = pool.map(lambda own: list(map(trial.evaluate, own)), np.split(points, 8))
    finally:
        sys.setswitchinterval(interval)
    assert (np.concatenate(list(shares)) == points[:, 0]).all()
    assert trial.evaluations == 20_000


def test_a_search_that_asks_through_a_pool_for_ever_is_stopped():
    def search(trial, rng):
        with ThreadPool(2) as pool:
            while True:
                pool.map_async(trial.evaluate, rng.random((500, 2))).get(timeout=60)
                waited.append(trial.refused)

    waited, errors = [], []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("threading.excepthook", errors.append)
        assert evobench.minimize(sum, BOX, search, budget=100).nfev == 100
    assert waited and not errors


def test_a_deep_copy_is_the_same_trial_and_another_process_is_refused():
    trial = trial_on("booth")
    held = copy.deepcopy({"trial": trial, "f": trial.evaluate})
    assert [held["f"]([1, 3]), held["trial"].evaluate([1, 3]), trial.evaluations] == [0, 0, 2]
    with pytest.raises(TypeError, match="library's own workers"):
        pickle.dumps(trial.evaluate)


@pytest.mark.parametrize("unit", [1e-15, 1e-200, 1e15])
def test_cma_es_is_as_good_in_any_unit(unit):
    result = evobench.minimize(
        lambda x: unit * (x @ x), [(-5, 4)] * 3, "cma-es", budget=900, seed=1
    )
    assert result.fun / unit < 1e-8


def test_a_budget_that_the_first_population_takes_is_warned_of(caplog):
    with pytest.warns(UserWarning, match="search never begins"):
        evobench.minimize(sum, BOX, "de", budget=100)
    run(budget=100)
    assert "The search of de never begins" in caplog.text


@settings(max_examples=30)
@given(
    st.sampled_from(["de", "meca", "lshade", "random"]),
    st.floats(-100, 100).map(lambda power: 10**power),
    st.floats(-1e9, 1e9),
    st.booleans(),
    st.sampled_from([None, [0.125, 0]]),
)
def test_the_stored_best_is_the_objectives_value_at_the_stored_point(
    name, unit, offset, maximize, step
):
    def f(x):
        return unit * (offset + abs(x[0] - 0.3) + x[1] ** 2)

    keys = own(f, maximize=maximize, step=step, constraints=step and (lambda x: x[1] + 0.5))
    trials = run(algorithm=name, problems=keys, trials=1)
    assert trials.best[0] == f(trials.x[0])


def test_args_go_to_a_constraint_only_if_they_are_meant_for_it():
    def least(constraints):
        def cost(x, load):
            return x[0]

        options = {"args": (0.5,), "constraints": constraints, "budget": 2000, "seed": 1}
        return round(evobench.minimize(cost, [(0, 1)], **options).fun, 3)

    assert least(lambda x, weight: weight - x[0]) == least(lambda x, load=0.1: load - x[0]) == 0.5
    assert least(lambda x, margin=0.1: margin - x[0]) == 0.1
