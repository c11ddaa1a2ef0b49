"""NSGA-III on DTLZ2 beside pygmo's, which is C++ throughout: one core, in alternation.

Usage: python benchmarks/many.py

Both sides have Deb and Jain's directions, population and generations, and the same rates and
indices. evobench is timed through `evobench.run`, with its metrics and its storing. pygmo is timed
from its first population to its last, with no metrics. The IGD of both is computed here, against
the points where the directions meet the front.
"""

import json
import os
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import moocore
import numpy as np
import pandas as pd
import pygmo
from tabulate import tabulate
from timing import timed

import evobench
from evobench.engine.arrays import Floats
from evobench.engine.lattice import directions, layers_within
from evobench.running.environment import environment

TRIALS = 10  # ours in each round. pygmo runs one, which takes about as long.
ROUNDS = 5
OTHERS = ("rvea", "moead", "ibea")


class Work(NamedTuple):
    objectives: int
    population: int
    generations: int  # with the first population

    @property
    def dimension(self) -> int:
        return self.objectives + 9

    @property
    def evaluations(self) -> int:
        return self.population * self.generations

    @property
    def layers(self) -> tuple[int, int]:
        return layers_within(self.objectives, self.population)


class Measured(NamedTuple):
    microseconds: float  # an evaluation
    igd: float


WORKS = (Work(5, 212, 350), Work(10, 276, 750))


def igd(work: Work, front: Floats) -> float:
    targets = directions(work.objectives, *work.layers)
    return moocore.igd(front, targets / np.linalg.norm(targets, axis=1, keepdims=True))


def config_of(work: Work, name: str, trials: int, seed: int) -> dict[str, Any]:
    params = {"population": work.population, "crossover_index": 30}
    return {
        "algorithm": {"name": name, "params": params},
        "problem": {"name": "dtlz2", "objectives": work.objectives, "dimension": work.dimension},
        "budget": work.evaluations,
        "trials": trials,
        "seed": seed,
    }


def ours(work: Work, name: str, seed: int, trials: int = TRIALS) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        stored = evobench.run(config_of(work, name, trials, seed), folder, jobs=1)
        seconds = time.process_time() - start
        fronts = pd.read_csv(next(Path(folder).glob("*/fronts.csv")))
    scores = [
        igd(work, np.loadtxt(front.iloc[:, -1], ndmin=2)) for _, front in fronts.groupby("trial")
    ]
    return Measured(1e6 * seconds / stored.evaluations.sum(), median(scores))


def theirs(work: Work, seed: int) -> Measured:
    outer, inner = work.layers
    problem = pygmo.dtlz(2, dim=work.dimension, fdim=work.objectives)
    search = pygmo.nsga3(
        gen=work.generations - 1,
        cr=1.0,
        eta_c=30.0,
        mut=1 / work.dimension,
        eta_mut=20.0,
        divisions=outer,
        divisions_inner=inner,
        seed=seed,
    )
    start = time.process_time()
    last = pygmo.algorithm(search).evolve(pygmo.population(problem, work.population, seed=seed))
    seconds = time.process_time() - start
    return Measured(1e6 * seconds / last.problem.get_fevals(), igd(work, last.get_f()))


def peak_megabytes(work: Work) -> float:
    """Return the most memory that `evobench run` holds for two trials."""
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder) / "many.yaml"
        config.write_text(json.dumps(config_of(work, "nsga3", 2, 0)))
        return timed("run", config, "-o", folder, "-j", 1)[1]


def medians(rounds: list[Measured]) -> Measured:
    return Measured(*map(median, zip(*rounds, strict=True)))


def main() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    rows, other_rows = [], []
    for work in WORKS:
        problem = f"dtlz2, {work.objectives} objectives"
        for name in ("nsga3", *OTHERS):
            ours(work._replace(generations=2), name, 0, 1)  # compiles
        pairs = [(ours(work, "nsga3", seed), theirs(work, seed)) for seed in range(ROUNDS)]
        our, their = (medians(list(side)) for side in zip(*pairs, strict=True))
        ratios = [b.microseconds / a.microseconds for a, b in pairs]
        rows.append(
            [
                f"nsga3, {problem}",
                f"pygmo {pygmo.__version__}",
                f"{work.evaluations:,}",
                f"{our.microseconds:.3g}",
                f"{their.microseconds:.3g}",
                f"{median(ratios):.1f} ({min(ratios):.1f} to {max(ratios):.1f})",
                f"{our.igd:.2g} / {their.igd:.2g}",
                f"{peak_megabytes(work):.0f}",
            ]
        )
        for name in OTHERS:
            other_rows.append([f"{name}, {problem}", f"{ours(work, name, 0).microseconds:.3g}"])
    headers = ("work", "peer", "evaluations", "our µs", "their µs", "ratio (range)")
    headers += ("IGD, ours / theirs", "our peak MB")
    print(tabulate(rows, headers, "github", disable_numparse=True), end="\n\n")
    print(tabulate(other_rows, ("work", "our µs"), "github", disable_numparse=True))
    print(f"\nMedians of processor time, per evaluation, on one core of {environment()['cpu']}.\n")


if __name__ == "__main__":
    main()
