"""What was written against a release keeps working."""

import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from evobench.planning.plan import load_plan
from tests.support import run, small

PROGRAMS = sorted(Path(__file__).parent.glob("programs/*.py"))


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_of_each_release_runs(program):
    done = subprocess.run([sys.executable, program], capture_output=True, text=True, timeout=600)
    assert done.stdout == "done\n", done.stderr


def test_the_trials_go_into_sqlite_with_their_points():
    trials, database = run(), sqlite3.connect(":memory:")
    trials.to_sql("trials", database)
    stored = [tuple(map(float, x.split())) for (x,) in database.execute("select x from trials")]
    assert stored == trials.x.tolist()
    assert f'"{stored[0]}"' in trials.to_csv()


def budgets(**changes):
    problems = [{"name": "sphere", "dimension": 10, "label": label} for label in ("D10", "other")]
    return [cell.budget for cell in load_plan(small(problems=problems, **changes)).manifest.cells]


def test_a_key_that_is_a_problems_label_means_that_problem_alone(caplog):
    assert budgets(algorithm={"name": "de", "budget": {"d10": 150}}, budget=400) == [150, 400]
    assert "The budget D10 is that of the problem with this label" in caplog.text
    assert budgets(budget={"D10": 150, "*": 400}) == [150, 400]
    assert budgets(budget={"D10": 150}) == [150, 150]
    problems = [{"name": "sphere", "dimension": 10, "label": label} for label in ("D10", "other")]
    entry = {"name": "de", "problems": {"D10": "step"}}
    cells = load_plan(small(algorithm=entry, problems=problems)).manifest.cells
    assert [bool(cell.own_problem) for cell in cells] == [True, False]


PROBLEMS = ["sum", "score", "median", "rank", "Total", "D30", "sphere"]
ALGORITHMS = ["DE", "SR", "P", "Target", "D10", "time"]
MEANS = {(p, a): f"{k}{j}.5" for k, p in enumerate(PROBLEMS, 1) for j, a in enumerate(ALGORITHMS)}
TABLES = {
    "a row for each pair": ["problem,algorithm,median,mean,std"]
    + [f"{p},{a},3,{mean},0.25" for (p, a), mean in MEANS.items()],
    "a column for each algorithm": [",".join(["problem", *ALGORITHMS])]
    + [",".join([p, *(f"{MEANS[p, a]} (0.25)" for a in ALGORITHMS)]) for p in PROBLEMS],
    "two rows of headings": ["problem" + "".join(f",{a}," for a in ALGORITHMS)]
    + [",mean,std" * len(ALGORITHMS)]
    + [",".join([p, *(f"{MEANS[p, a]},0.25" for a in ALGORITHMS)]) for p in PROBLEMS],
}


@pytest.mark.parametrize("layout", TABLES)
def test_a_configs_own_labels_are_names_in_its_table_whatever_else_they_could_mean(write, layout):
    config = small(
        algorithms=[{"name": "de", "label": label} for label in ALGORITHMS],
        problems=[{"name": "sphere", "dimension": 3, "label": label} for label in PROBLEMS],
        published={"source": write("table.csv", "\n".join(TABLES[layout]))},
    )
    entries = load_plan(config).manifest.published.entries
    assert {(e.problem, e.algorithm): e.value for e in entries if e.statistic == "mean"} == MEANS
    assert sum(entry.statistic == "std" for entry in entries) == len(MEANS)


def test_an_algorithm_that_is_called_best_does_not_take_the_statistic(write):
    write("table.csv", "problem,best,mean\nsphere,1.5,2.5")
    config = small(algorithm={"name": "de", "label": "best"}, published="table.csv")
    entries = load_plan(config).manifest.published.entries
    assert [(entry.statistic, entry.value) for entry in entries] == [
        ("best", "1.5"),
        ("mean", "2.5"),
    ]
