"""The user's code behind the stored results. A trial goes by its meaning, so do not change that."""

import os


def cost(x):
    assert not os.environ.get("NEVER_CALL")
    return (x[0] - 1) * (x[0] - 1) + x[1] * x[1]


def limits(x):
    return [1.5 - x[0] - x[1]]


def costs(x):
    return [cost(x), x[0] * x[0] + (x[1] - 2) * (x[1] - 2)]


def three(x):
    return [*costs(x), x[0] + x[1]]


def search(trial, rng):
    assert not os.environ.get("NEVER_CALL")
    while trial.running():
        trial.evaluate(trial.lower + (trial.upper - trial.lower) * rng.random(trial.dimension))
