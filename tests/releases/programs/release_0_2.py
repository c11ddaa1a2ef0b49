"""A program written against the manual of evobench 0.2.0. It must keep running as it is."""

import csv
import io
import subprocess
import sys
from pathlib import Path

from scipy.optimize import LinearConstraint

import evobench


def rows_of(*arguments):
    done = subprocess.run([sys.executable, "-m", "evobench", *arguments], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return list(csv.DictReader(io.StringIO(done.stdout.decode())))


result = evobench.minimize(
    lambda x, scale: scale * (x @ x),
    [(0, 9)] * 2,
    "de",
    budget=2000,
    seed=1,
    args=(2,),
    constraints=LinearConstraint([[1, 1]], lb=5),
    integrality=[True, True],
)
assert (result.fun, result.feasible, result.violation) == (26, True, 0)

Path("rival.csv").write_text(
    "algorithm,problem,dimension,run,error,status,time\n"
    + "".join(
        f"BSA,{name},{size},{run},{run * size + 0.5},ok,1.5\n"
        for name in ("sphere", "rastrigin")
        for size in (2, 10)
        for run in (1, 2, 3)
    )
)
Path("paper.csv").write_text(
    "Function,Dim,JADE mean,JADE std\nsphere,2,1.5e-3,1e-3\nsphere,10,2.5e-3,1e-3\n"
    "rastrigin,2,1.5,1.0\nrastrigin,10,2.5,1.0\nMean rank,,1.0,\n"
)
config = {
    "name": "study",
    "algorithms": ["de", {"runs": "rival.csv", "label": "BSA"}, {"quoted": "JADE"}],
    "problems": [{"name": name, "dimension": [2, 10]} for name in ("sphere", "rastrigin")],
    "budget": {"D10": "50*D", "*": 200},
    "trials": 4,
    "published": {"source": "paper.csv", "trials": 30},
    "report": {"digits": 3, "values": "errors"},
}
for part in ("1/2", "2/2"):
    evobench.run(config, f"part{part[0]}", part=part)
rows_of("merge", "part1/study", "part2/study", "-o", "out/study")
trials = evobench.load("out")
own = trials[trials.algorithm == "de"]
assert own.groupby("dimension").evaluations.max().to_dict() == {2: 200, 10: 500}
first = own.iloc[0]
assert first.problem == "sphere D2"
assert isinstance(first.x, tuple)
assert abs(first.x[0] ** 2 + first.x[1] ** 2 - first.best) < 1e-9
assert trials[trials.algorithm == "BSA"].error.tolist()[:3] == [2.5, 4.5, 6.5]

rows = rows_of("report", "out", "--format", "csv", "--untimed", "--control", "de")
names = [row["statistic"] for row in rows]
tests = ("rank_sum_p", "welch_p", "mean_rank", "friedman_p", "signed_rank_p", "imported", "quoted")
assert [names.count(name) for name in tests] == [4, 4, 3, 1, 3, 4, 4]

figures = rows_of("read", "paper.csv")
means = [row["value"] for row in figures if row["statistic"] == "mean"]
assert means == ["1.5e-3", "2.5e-3", "1.5", "2.5"]
rows_of("check", "paper.csv", "--trials", "30")
print("done")
