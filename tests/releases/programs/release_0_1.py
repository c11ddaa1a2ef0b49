"""A program written against the manual of evobench 0.1.0. It must keep running as it is."""

import csv
import io
import sqlite3
import subprocess
import sys
from pathlib import Path

import numpy as np

import evobench


def command(*arguments):
    done = subprocess.run([sys.executable, "-m", "evobench", *arguments], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def search(trial, rng, step=0.1):
    x = trial.lower + (trial.upper - trial.lower) * rng.random(trial.dimension)
    best = trial.evaluate(x)
    while trial.running():
        y = np.clip(x + step * rng.standard_normal(trial.dimension), trial.lower, trial.upper)
        if (value := trial.evaluate(y)) <= best:
            x, best = y, value


result = evobench.minimize(
    lambda x: x @ x, [(-5, 5)] * 2, search, budget=900, seed=1, params={"step": 0.3}
)
assert isinstance(result, evobench.Result)
assert (result.nfev, result.seed, result.fun) == (900, 1, result.x @ result.x)

Path("table.csv").write_text(
    "problem,algorithm,best,mean,worst,std\n"
    "D10,SR,1e-30,2e-30,3e-30,1e-30\nmedian,SR,1e-30,2e-30,3e-30,1e-30\n"
)
Path("study.yaml").write_text(
    """
algorithms:
  - {name: de, label: SR, params: {population: 10}, budget: {D10: 150}}
  - {name: de, label: "F={f}", sweep: {f: [0.4, 0.8]}}
problems:
  - {name: sphere, dimension: 10, label: D10, checkpoints: [100]}
  - {name: rastrigin, dimension: 10, label: median, shift: random, targets: [200]}
budget: 400
trials: 6
seed: 7
published: {source: table.csv, trials: 3}
report: {control: SR, success: {tolerance: 1}}
"""
)
command("check", "study.yaml")
trials = evobench.run("study.yaml", output="out", jobs=1)
assert trials.equals(evobench.load("out/study"))
spent = trials[trials.algorithm == "SR"].groupby("problem").evaluations.max()
assert spent.to_dict() == {"D10": 150, "median": 400}

database = sqlite3.connect(":memory:")
trials.to_sql("trials", database)
query = "select count(*), min(best) from trials where status = 'ok' and experiment = 'study'"
assert database.execute(query).fetchone() == (36, trials.best.min())
assert (
    Path("out/study/trials.csv")
    .read_text()
    .startswith(
        "algorithm,problem,dimension,trial,seed,status,evaluations,seconds,best,error,convergence,"
        "spread,hypervolume,igd,spread_nn,points,in_bounds,reason"
    )
)

rows = list(csv.DictReader(io.StringIO(command("report", "out", "--format", "csv"))))
judged = [(r["problem"], r["published"]) for r in rows if r["statistic"] == "mean" and r["verdict"]]
assert judged == [("D10", "2e-30"), ("median", "2e-30")]
ranks = [float(row["value"]) for row in rows if row["statistic"] == "mean_rank"]
assert (len(ranks), sum(ranks)) == (3, 6)
assert sum(row["statistic"] == "rank_sum_p" for row in rows) == 4

command("summary", "out", "-o", "summary.csv")
command("drift", "out", "--against", "summary.csv")
command("verify", "out/study", "--sample", "2")
try:
    evobench.run({"algorithm": "no such thing", "problem": "sphere", "budget": 10})
except evobench.InputError:
    print("done")
