"""jSO and BIPOP-CMA-ES on CEC 2017 beside minionpy's, which are C++: one core, in alternation.

Usage: python benchmarks/cec.py [jso | bipop-cma-es]

minionpy's fastest route is its own benchmark runner, which never returns to Python. It does not
say what it spent, so it is credited with the whole budget on all 30 functions, even where it stops
early. evobench is timed through `evobench.run`, storing included, for the evaluations that it made.
"""

import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from statistics import mean, median
from typing import NamedTuple

from tabulate import tabulate
from timing import use_one_core

import evobench
from evobench.running.environment import environment

FUNCTIONS = [f"cec2017-f{number}" for number in range(1, 31)]  # as minionpy runs them, with F2
THEIRS = """
import sys, time, minionpy
name, n, start = sys.argv[1], int(sys.argv[2]), time.process_time()
minionpy.run_benchmark("cec", 1, n, name, year=2017, max_evals=10_000 * n, dump_results=False)
print("\\n", time.process_time() - start)
"""


class Case(NamedTuple):
    algorithm: str
    their_name: str
    dimension: int
    trials: int  # of ours on each function, before and after each of minionpy's rounds
    rounds: int


CASES = [
    Case("jso", "jSO", 10, trials=3, rounds=9),
    Case("jso", "jSO", 30, trials=3, rounds=3),
    Case("bipop-cma-es", "BIPOP_aCMAES", 30, trials=1, rounds=1),  # minionpy takes minutes
]


def theirs(case: Case) -> float:
    """Microseconds an evaluation. It prints its progress from C++, so it gets its own process."""
    command = [sys.executable, "-c", THEIRS, case.their_name, str(case.dimension)]
    output = subprocess.check_output(command, stderr=subprocess.DEVNULL)
    return 1e6 * float(output.split()[-1]) / (len(FUNCTIONS) * 10_000 * case.dimension)


def ours(case: Case, seed: int, budget: str = "10000*D") -> float:
    """Microseconds an evaluation."""
    problems = [{"name": name, "dimension": case.dimension} for name in FUNCTIONS]
    config = {"algorithm": case.algorithm, "problems": problems, "budget": budget}
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        trials = evobench.run(config, folder, jobs=1, trials=case.trials, seed=seed)
        return 1e6 * (time.process_time() - start) / trials.evaluations.sum()


def measure(case: Case) -> list[str]:
    ours(case, 0, "100*D")  # compiles
    pairs, before = [], ours(case, 0)
    for seed in range(1, case.rounds + 1):
        their, after = theirs(case), ours(case, seed)
        pairs.append((mean([before, after]), their))
        before = after
    costs = [f"{median(side):.3g}" for side in zip(*pairs, strict=True)]
    ratios = [their / our for our, their in pairs]
    ratio = f"{median(ratios):.1f}"
    if case.rounds > 1:
        ratio += f" ({min(ratios):.1f} to {max(ratios):.1f})"
    work = f"{case.algorithm}, cec2017 ({case.dimension})"
    return [work, f"minionpy {version('minionpy')}", *costs, ratio]


def main(only: str = "") -> None:
    use_one_core()
    rows = [measure(case) for case in CASES if only in ("", case.algorithm)]
    headers = ("work", "peer", "our µs", "their µs", "ratio (range)")
    print(tabulate(rows, headers, "github", disable_numparse=True))
    print(f"\nMedians of processor time, per evaluation, on one core of {environment()['cpu']}.\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
