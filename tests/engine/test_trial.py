import math

import numpy as np
import pytest

from tests.support import rng, trial_on


def own(function, **more):
    return {"function": function, "dimension": 2, "bounds": [-5, 5], **more}


def test_a_spent_budget_gives_inf_without_calling_the_objective():
    calls = []
    trial = trial_on(own(lambda x: calls.append(1) or 1.0), budget=2)
    assert [trial.evaluate([0, 0]) for _ in range(3)] == [1, 1, math.inf]
    assert (len(calls), trial.evaluations, trial.running()) == (2, 2, False)


@pytest.mark.parametrize("x", [[1.0], [1, 2, 3], [[1], [2]], [[[1, 2]]], []])
def test_a_point_of_the_wrong_length_is_an_error(x):
    with pytest.raises(ValueError, match="length 2"):
        trial_on(own(sum)).evaluate(x)


def test_a_point_with_nan_is_never_the_best_though_the_objective_ignores_it():
    trial = trial_on(own(lambda x: float(np.nansum(x))))
    trial.evaluate([1, 2])
    assert trial.evaluate([math.nan, 0]) == math.inf
    assert (trial.best, trial.best_x.tolist()) == (3, [1, 2])


@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_a_value_that_is_not_finite_ranks_worst(value):
    assert trial_on(own(lambda x: value)).evaluate([0, 0]) == math.inf


@pytest.mark.parametrize("value", [None, "1", [1.0, 2.0], 1j])
def test_an_objective_must_return_one_real_number(value):
    with pytest.raises((TypeError, ValueError), match="the objective"):
        trial_on(own(lambda x: value)).evaluate([0, 0])


@pytest.mark.parametrize("value", [3, np.float32(3), np.array([3.0]), np.array(3)])
def test_any_kind_of_number_will_do(value):
    assert trial_on(own(lambda x: value)).evaluate([0, 0]) == 3


def test_the_trace_is_short_but_exact_at_checkpoints_and_targets():
    values = np.minimum.accumulate(1000 / np.arange(1, 5001) + rng().random(5000) * 1e-3)
    stream = iter(values)
    trial = trial_on(own(lambda x: next(stream), checkpoints=[777], targets=[0.31]), budget=5000)
    while trial.running():
        trial.evaluate([0, 0])
    trace = trial.trace()
    assert len(trace) < 80
    assert (trace[0], trace[-1]) == ((1, values[0]), (5000, values[-1]))
    assert all(values[at - 1] == value for at, value in trace)
    assert [value for at, value in trace if at <= 777][-1] == values[776]
    assert next(at for at, value in trace if value <= 0.31) == np.argmax(values <= 0.31) + 1


def test_stop_at_ends_the_trial_on_the_evaluation_that_reaches_it():
    trial = trial_on(own(sum, stop_at=1))
    assert [trial.evaluate(x) for x in ([2, 0], [1, 0], [0, 0])] == [2, 1, math.inf]
    assert not trial.running()
