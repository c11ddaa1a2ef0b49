"""evobench beside pygmo, pymoo and mealpy: the same work, on one core, in alternation.

Usage: python benchmarks/compare.py PYTHON_OF_THE_PEERS [PEER]
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from tabulate import tabulate
from timing import timed, use_one_core

from evobench.planning.metrics import Scorer, best_distinct
from evobench.planning.plan import load_plan
from evobench.running.environment import environment
from evobench.running.execute import Executor

ROUNDS = {"pygmo": 15, "pymoo": 5, "mealpy": 5}


class Case(NamedTuple):
    peer: str
    algorithm: str
    problem: str
    dimension: int
    budget: int
    bounds: tuple[float, float] = (0, 1)


CASES = [
    Case("pygmo", "de", "rastrigin", 30, 100_000, (-5.12, 5.12)),
    Case("pygmo", "de", "rosenbrock", 30, 100_000, (-5, 10)),
    Case("pygmo", "nsga2", "zdt1", 30, 50_000),
    Case("pygmo", "nsga2", "dtlz2", 12, 50_000),
    Case("pygmo", "moead-de", "zdt1", 30, 50_000),
    Case("pymoo", "de", "rastrigin", 30, 50_000, (-5.12, 5.12)),
    Case("pymoo", "nsga2", "zdt1", 30, 25_000),
    Case("pymoo", "spea2", "zdt1", 30, 25_000),
    Case("mealpy", "sos", "rastrigin", 50, 80_000, (-5.12, 5.12)),
]


def peers(python: str) -> subprocess.Popen[str]:
    """Start the process that runs the other libraries."""
    command = [python, str(Path(__file__).with_name("peers.py"))]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def ask(peer: subprocess.Popen[str], case: Case, seed: int) -> dict[str, Any]:
    assert peer.stdin and peer.stdout
    print(json.dumps(case._asdict() | {"seed": seed}), file=peer.stdin, flush=True)
    return json.loads(peer.stdout.readline())


def whole_trials(peer: subprocess.Popen[str]) -> list[list[str]]:
    """NSGA-II on ZDT1 through `evobench run`, with its metrics, its files and its table."""
    case, sizes = CASES[2], (100, 500)

    def command(trials: int) -> float:
        with tempfile.TemporaryDirectory() as folder:
            config = Path(folder, "whole.yaml")
            config.write_text(f"algorithm: nsga2\nproblems: zdt1\nbudget: {case.budget}")
            return timed("run", config, "--trials", trials, "-j", 1, "-o", folder).seconds

    rounds = []
    for _ in range(3):
        few, many = map(command, sizes)
        theirs = median(ask(peer, case, seed)["seconds"] for seed in range(15))
        ours = ((many - few) / (sizes[1] - sizes[0]), many / sizes[1], few / sizes[0])
        rounds.append([(1e3 * each, 1e3 * theirs, theirs / each) for each in ours])
    names = ["each further trial", *(f"a command of {size} trials" for size in reversed(sizes))]
    medians = np.median(rounds, axis=0)
    return [[name, *(f"{x:.1f}" for x in row)] for name, row in zip(names, medians, strict=True)]


def measure(case: Case, peer: subprocess.Popen[str]) -> list[Any]:
    # A round that is not timed warms both, and tells what the peer really spends.
    first = ask(peer, case, 0)
    params = {"reading": "classic"} if case.algorithm == "sos" else {}  # as mealpy codes it
    config = {
        "algorithm": {"name": case.algorithm, "params": params},
        "problem": {"name": case.problem, "dimension": case.dimension, "bounds": case.bounds},
        "budget": first["evaluations"],
    }
    (job,) = load_plan(config).jobs.values()
    executor, several = Executor(job), job.problem.objectives > 1
    executor.outcome(0)

    rounds = []
    for seed in range(1, ROUNDS[case.peer] + 1):
        answer, ours = ask(peer, case, seed), executor.outcome(seed)
        values = np.array(answer["values"])
        qualities = ours.best, values.min()
        if several:
            scores = Scorer(job.problem)(values[best_distinct(values)])
            qualities = ours.metrics["hypervolume"], scores["hypervolume"]
        costs = (
            1e6 * ours.seconds / ours.evaluations,
            1e6 * answer["seconds"] / answer["evaluations"],
        )
        rounds.append((*costs, costs[1] / costs[0], *qualities))
    our_cost, their_cost, ratio, our_quality, their_quality = map(median, zip(*rounds, strict=True))
    return [
        f"{case.algorithm}, {case.problem} ({case.dimension})",
        f"{case.peer} {first['version']}",
        f"{job.budget:,}",
        f"{our_cost:.3g}",
        f"{their_cost:.3g}",
        f"{ratio:.1f}",
        f"{'HV' if several else 'f'} {our_quality:.4g} / {their_quality:.4g}",
    ]


def main(python: str, only: str = "") -> None:
    use_one_core()
    with peers(python) as peer:
        rows = [measure(case, peer) for case in CASES if only in ("", case.peer)]
        whole = whole_trials(peer) if only in ("", "pygmo") else []
    headers: tuple[str, ...] = (
        "work",
        "peer",
        "evaluations",
        "our µs",
        "their µs",
        "ratio",
        "ours / theirs",
    )
    print(tabulate(rows, headers, "github", disable_numparse=True))
    print(f"\nMedians, per evaluation, on one core of {environment()['cpu']}.\n")
    headers = ("nsga2, zdt1 (30)", "our ms a trial", "pygmo's", "ratio")
    print(tabulate(whole, headers, "github", disable_numparse=True), end="\n\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
