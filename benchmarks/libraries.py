"""Run every algorithm that `evobench list` offers from the libraries, twice with one seed.

Each must finish, keep the budget and the box, and ask for the same points both times.
Name some libraries or algorithms to run only those. It exits with 1 if any of them fails.
"""

import sys
from collections.abc import Iterator

import numpy as np

from evobench import InputError, algorithms
from evobench.algorithms import libraries
from evobench.planning.plan import load_plan
from evobench.running.execute import Executor

BUDGET, DIMENSION, BOUND = 2000, 5, 5.0
FITS = 0.1  # a schedule fits if it is within this share of the budget


def faults_and_fit(name: str) -> tuple[list[str], float]:
    """Return what is wrong, and the share of the budget that its schedule wanted."""
    algorithm = algorithms.get(name)
    runs: list[list[np.ndarray]] = []

    def objective(x: np.ndarray) -> object:
        runs[-1].append(x)
        value = float(np.sum((x - 1.5) ** 2 + np.abs(x - 1.5)))
        return (value, float(x @ x)) if algorithm.multi_objective else value

    problem = {"function": lambda x: objective(x), "bounds": [(-BOUND, BOUND)] * DIMENSION}
    problem["objectives"] = 2 if algorithm.multi_objective else 1
    (job,) = load_plan({"algorithm": name, "problem": problem, "budget": BUDGET}).jobs.values()
    for _ in range(2):
        runs.append([])
        outcome = Executor(job).outcome(1)
    first, second = map(np.array, runs)
    checks = {
        outcome.traceback or outcome.reason: not outcome.reason,
        "it miscounts or overspends": len(second) == outcome.evaluations <= BUDGET,
        "it leaves the box": not (np.abs(second) > BOUND).any(),
        "it does not repeat": np.array_equal(first, second, True),
    }
    faults = [fault for fault, holds in checks.items() if not holds]
    return faults, (outcome.evaluations + outcome.refused) / BUDGET


def chosen(words: list[str]) -> Iterator[str]:
    for word in words or libraries.LIBRARIES:
        yield from libraries.names_in(word) if word in libraries.LIBRARIES else [word]


def main() -> int:
    names, failed, unfit = list(chosen(sys.argv[1:])), 0, 0
    for name in names:
        try:
            faults, fit = faults_and_fit(name)
        except InputError as error:
            faults, fit = [str(error)], 1.0
        failed += bool(faults)
        if faults:
            print(f"{name} FAILS: {'; '.join(faults)}", flush=True)
        elif abs(fit - 1) > FITS:
            unfit += 1
            print(f"{name} wanted {fit:.2f} times the budget", flush=True)
    print(f"Of {len(names)}, {failed} fail, and {unfit} miss the budget by over {FITS:.0%}.")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
