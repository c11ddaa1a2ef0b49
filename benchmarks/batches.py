"""What `trial.evaluate` adds to an objective's cost: a point at a time, and for a matrix."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from harness import alternating, clocked, cost_of, executor
from tabulate import tabulate

DIMENSION, POPULATION, BUDGET = 30, 100, 200_000
POINTS = np.random.default_rng(0).uniform(-5, 5, (POPULATION, DIMENSION))


def sphere(x: Any) -> float:
    total = 0.0
    for value in x:
        total += value * value
    return total


def limit(x: Any) -> float:
    return x[0] - 1.0


def first(x: Any) -> float:
    return x[0]


def singly(trial: Any, rng: Any) -> None:
    points = POINTS.copy()
    while trial.running():
        for point in points:
            trial.evaluate(point)


def at_once(trial: Any, rng: Any) -> None:
    points = POINTS.copy()
    while trial.running():
        trial.evaluate(points)


def alone(functions: list[Any]) -> Callable[[], float]:
    """The cost of the functions in a loop of their own kind, without evobench."""
    objective, constraints = functions[0], functions[-1]
    both = len(functions) > 1

    def loop(points: Any) -> float:
        total = 0.0
        for _ in range(BUDGET // POPULATION):
            for point in points:
                total += objective(point)
                if both:
                    total += constraints(point)
        return total

    run = numba.njit(loop) if numba.extending.is_jitted(objective) else loop
    return clocked(lambda: run(POINTS), BUDGET)


def main() -> None:
    problems = {
        "compiled sphere": [numba.njit(sphere)],
        "the same, with a constraint": [numba.njit(sphere), numba.njit(limit)],
        "the Python function x[0]": [first],
    }
    searches = [singly, at_once, numba.njit(singly), numba.njit(at_once)]
    rows = []
    for name, functions in problems.items():
        problem = dict(zip(("function", "constraints"), functions, strict=False))
        problem |= {"dimension": DIMENSION, "bounds": [-5, 5]}
        costs = [cost_of(executor(search, problem, BUDGET)) for search in searches]
        own, *totals = alternating(alone(functions), *costs)
        rows.append([name, own, *(total - own for total in totals)])
    ways = [f"{way}, {code}" for code in ("Python", "njit") for way in ("single", "matrix")]
    print(tabulate(rows, ["objective", "µs alone", *ways], "github", floatfmt=".3f"))


if __name__ == "__main__":
    main()
