"""A program written against the manual of evobench 0.3.0. It must keep running as it is."""

import csv
import io
import subprocess
import sys
from pathlib import Path

import evobench


def search(trial, rng, size):
    x = rng.uniform(trial.lower, trial.upper, (size, trial.dimension))
    trial.record("first objective", trial.evaluate(x)[:, 0].mean())
    return x


for run in (1, 2):
    Path(f"theirs_WFG4_M3_{run}.txt").write_text(f"2.{run} 0 0\n0 4.{run} 0\n0 0 6.{run}\n")
config = {
    "name": "many",
    "algorithms": [
        {"function": search, "label": "Mine", "params": {"size": {"M3": 10, "M5": 20}}},
        {"name": "nsga3", "params": {"population": {"M3": 12, "*": 16}}},
        {"runs": "theirs_{label}_M{objectives}_{run}.txt", "label": "Theirs"},
    ],
    "problems": [{"name": "wfg/WFG4", "objectives": [3, 5], "position": {"M3": 4, "M5": 8}}],
    "budget": {"M3": 120, "M5": 160},
    "trials": 2,
    "metrics": "platemo",
    "report": {"correction": "none"},
}
trials = evobench.run(config, jobs=1)
assert trials.groupby("problem").size().to_dict() == {"WFG4 M3": 6, "WFG4 M5": 4}
assert trials[trials.algorithm == "Mine"].evaluations.tolist() == [10, 10, 20, 20]
assert (trials.igd_plus <= trials.igd).all() and trials.hypervolume.between(0, 1).all()

command = [sys.executable, "-m", "evobench", "report", "results/many", "--format", "csv"]
rows = csv.DictReader(io.StringIO(subprocess.check_output(command, text=True)))
assert {"igd_mean", "igd_plus_mean", "hypervolume_mean"} <= {row["statistic"] for row in rows}
print("done")
