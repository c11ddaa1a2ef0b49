"""Whole commands, beside pygmo and beside older versions of evobench: one core, in alternation.

Usage: python benchmarks/commands.py PYTHON_OF_THE_PEERS [de] [start] [report]

The older versions are taken from git, and run with the libraries that are installed here.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, median
from typing import Any

from compare import Case, ask, peers
from tabulate import tabulate
from timing import Cost, timed, use_one_core

from evobench.running.environment import environment

COMMITS = {"0.1.0": "9041fcf", "0.2.0": "7e7a140"}

# What papers usually run: 30 trials of 10,000 evaluations for each dimension.
DE, DE_TRIALS = Case("pygmo", "de", "rastrigin", 30, 300_000, (-5.12, 5.12)), 30
# The whole command runs after each of these trials of the peer's, so both meet the same load.
DE_TURNS = (4, 14, 24)
TINY = {"algorithm": "de", "problem": "sphere", "budget": 1000, "trials": 2}
MANY = {
    "algorithm": "meca",
    "problem": {"name": "sphere", "dimension": 5},
    "budget": 500,
    "trials": 100_000,
}
ROUNDS = {"de": 3, "start": 15, "report": 5}

Row = list[str]


def exported(version: str, scratch: Path) -> Path:
    """A folder that holds this version of the package."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    repository = Path(__file__).parent.parent
    archive = subprocess.check_output(["git", "archive", COMMITS[version]], cwd=repository)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    return folder


def run(
    config: dict[str, Any], scratch: Path, *options: object, source: Path | None = None
) -> tuple[Path, Cost]:
    """Run a config into a new folder. Return the folder and the cost."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    path = folder / "experiment.yaml"
    path.write_text(json.dumps(config))
    return folder, timed("run", path, "-o", folder, *options, source=source)


def row(work: str, other: str, unit: str, pairs: list[tuple[float, float]]) -> Row:
    """From a pair of ours and theirs for each round, the medians, and those of both ratios."""
    ours, theirs = (f"{median(side):.3g} {unit}" for side in zip(*pairs, strict=True))
    shares = [our / their for our, their in pairs]
    share = f"{median(shares):.2f} ({min(shares):.2f} to {max(shares):.2f})"
    return [work, other, ours, theirs, share, f"{1 / median(shares):.1f}"]


def in_turn(ours: Callable[[], Cost], theirs: Callable[[], Cost], rounds: int) -> list[Any]:
    """A pair of costs for each round, after a round that warms both."""
    return [(ours(), theirs()) for _ in range(1 + rounds)][1:]


def whole_trials(python: str, scratch: Path) -> list[Row]:
    """evobench is timed from its start to its exit, and pygmo on its searches alone."""
    problem = {"name": DE.problem, "dimension": DE.dimension, "bounds": DE.bounds}
    config = {"algorithm": DE.algorithm, "problem": problem, "budget": DE.budget}
    run(config | {"trials": 1}, scratch)  # compiles
    pairs = []
    with peers(python) as peer:
        version = ask(peer, DE, 0)["version"]
        for _ in range(ROUNDS["de"]):
            ours, theirs = [], 0.0
            for seed in range(DE_TRIALS):
                theirs += ask(peer, DE, seed)["processor_seconds"]
                if seed in DE_TURNS:
                    _, cost = run(config | {"trials": DE_TRIALS}, scratch, "-j", 1)
                    ours.append(cost.processor_seconds)
            pairs.append((mean(ours), theirs))
    return [row(f"{DE_TRIALS} trials of de, rastrigin (30)", f"pygmo {version}", "s", pairs)]


def warm_start(scratch: Path) -> list[Row]:
    old = exported("0.2.0", scratch)
    costs = in_turn(
        lambda: run(TINY, scratch)[1], lambda: run(TINY, scratch, source=old)[1], ROUNDS["start"]
    )
    seconds = [(ours.processor_seconds, theirs.processor_seconds) for ours, theirs in costs]
    return [row("a warm run of two tiny trials", "evobench 0.2.0", "s", seconds)]


def large_report(scratch: Path) -> list[Row]:
    """Each version reports the trials that it has run itself."""
    old = exported("0.1.0", scratch)
    with ThreadPoolExecutor() as threads:  # not timed, and so on all cores
        runs = threads.map(lambda source: run(MANY, scratch, "-j", 1, source=source), (None, old))
        our_folder, their_folder = (folder for folder, _ in runs)
    use_one_core()
    costs = in_turn(
        lambda: timed("report", our_folder),
        lambda: timed("report", their_folder, source=old),
        ROUNDS["report"],
    )
    seconds = [(ours.processor_seconds, theirs.processor_seconds) for ours, theirs in costs]
    peaks = [(ours.megabytes, theirs.megabytes) for ours, theirs in costs]
    return [
        row("a report of 100,000 trials", "evobench 0.1.0", "s", seconds),
        row("its peak memory", "evobench 0.1.0", "MB", peaks),
    ]


def main(python: str, *chosen: str) -> None:
    wanted = chosen or tuple(ROUNDS)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        if "report" in wanted:
            rows += large_report(Path(folder))
        use_one_core()
        if "start" in wanted:
            rows += warm_start(Path(folder))
        if "de" in wanted:
            rows += whole_trials(python, Path(folder))
    headers = ("work", "beside", "ours", "theirs", "ours / theirs (range)", "theirs / ours")
    print(tabulate(rows, headers, "github", disable_numparse=True))
    print(f"\nMedians of processor time on one core of {environment()['cpu']}.\n")


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(ROUNDS):
        sys.exit(__doc__)
    main(*sys.argv[1:])
