"""Write other_cma.csv: runs of pycma's IPOP and BIPOP, and of minionpy's BIPOP, on CEC 2017.

Run it as `python -m tests.reproduction.other_cma`.

pycma gets evobench's settings, but keeps its own bound handling: a transformation, and deviations
of at most a third of the box. With its `BoundPenalty`, version 4.6.0 left the mean outside the box
on F1. minionpy's has negative weights and its own bound handling.
"""

import warnings
from importlib.metadata import version
from pathlib import Path

import numpy as np

from tests.support import executor

DIMENSION, BUDGET, RUNS = 10, 30_000, 25
FUNCTIONS = ("F1", "F3", "F4", "F5", "F7", "F10")


def with_pycma(trial, rng, sigma, margin, bipop, **options):
    import cma

    def objective(u):
        return min(trial.evaluate(trial.lower + u * (trial.upper - trial.lower)), 1e300)

    options |= {
        "bounds": [0, 1],
        "CMA_active": False,
        "tolx": 1e-12 * sigma,
        "seed": int(rng.integers(1, 2**31)),
        "termination_callback": lambda _: not trial.running(),
        "verbose": -9,
    }

    def start():
        return rng.uniform(margin, 1 - margin, trial.dimension)

    with warnings.catch_warnings(action="ignore"):
        cma.fmin2(objective, start, sigma, options, restarts=9, bipop=bipop, eval_initial_x=False)


def pycma_ipop(trial, rng):
    with_pycma(trial, rng, 0.5, 0.0, False, tolfun=1e-8, tolstagnation=0)


def pycma_bipop(trial, rng):
    with_pycma(trial, rng, 0.2, 0.1, True, tolfun=0, tolfunhist=1e-12)


def minionpy_bipop(trial, rng):
    import minionpy

    minionpy.BIPOP_aCMAES(
        lambda points: [trial.evaluate(x) for x in points],
        list(zip(trial.lower, trial.upper, strict=True)),
        x0=[rng.uniform(trial.lower, trial.upper).tolist()],
        maxevals=trial.budget,
        callback=lambda _: not trial.running(),
        seed=int(rng.integers(1, 2**31)),
    ).optimize()


PACKAGES = {pycma_ipop: "cma", pycma_bipop: "cma", minionpy_bipop: "minionpy"}


def outcomes(algorithm, function, runs):
    """For each run, its error and its evaluations. A run ends when its error is under 1e-8."""
    made = executor({"name": f"cec2017/{function}", "dimension": DIMENSION}, algorithm, BUDGET)
    found = [made.outcome(number) for number in range(1, runs + 1)]
    assert not any(each.reason for each in found), found[0].reason
    return np.array([(each.error, each.evaluations) for each in found])


if __name__ == "__main__":
    lines = ["algorithm,version,problem,error,evaluations"]
    for search, package in PACKAGES.items():
        for function in FUNCTIONS:
            keys = f"{search.__name__},{version(package)},{function}"
            runs = outcomes(search, function, RUNS)
            lines += [f"{keys},{error:.6g},{spent:.0f}" for error, spent in runs]
    Path(__file__).with_suffix(".csv").write_text("\n".join(lines) + "\n")
