"""evobench complexity. No test depends on how long anything takes."""

import csv
import io
import math
from pathlib import Path

import openpyxl
import pytest

from evobench.conventions.complexity import RULES, Measurement, Timing
from evobench.inputs.errors import InputError
from evobench.report.complexity import render
from evobench.report.formats import Destination
from evobench.running import complexity
from evobench.running.environment import environment
from tests.support import cli, executor, library

ALGORITHMS = """
import numba

def search(trial, rng, share=1.0):
    with open("spent.txt", "a") as log:
        while trial.running() and trial.evaluations < share * trial.budget:
            trial.evaluate(rng.uniform(trial.lower, trial.upper))
        print(trial.evaluations, file=log)

def batched(trial, rng):
    while trial.running():
        trial.evaluate(rng.uniform(trial.lower, trial.upper, (20, trial.dimension)))

def broken(trial, rng):
    raise ValueError("no good")

@numba.njit
def compiled(trial, rng):
    while trial.running():
        trial.evaluate(trial.lower)
"""


@pytest.fixture
def short(monkeypatch, write):
    library("minionpy")
    write("mine.py", ALGORITHMS)
    monkeypatch.setattr(complexity, "EVALUATIONS", 300)
    monkeypatch.setattr(complexity, "_REHEARSAL", 100)


def rows_of(*arguments):
    status, text = cli("complexity", *arguments, "--format", "csv")
    assert status == 0
    return list(csv.DictReader(io.StringIO(text)))


def test_both_loops_take_every_turn_and_survive_the_underflow():
    """A turn takes x to x/(x + 2), so 1/x + 1 doubles."""
    for loop in (complexity.compiled_loop, complexity.python_loop):
        assert loop(0.55, 300, False) * (2**300 * (1 / 0.55 + 1) - 1) == pytest.approx(1)
        assert loop(0.55, 1000, False) == 0
    afresh = [(0.55 + i) / (2.55 + i) for i in (1, 2, 3)]
    assert complexity.compiled_loop(0.55, 3, True) == pytest.approx(sum(afresh))
    assert complexity.python_loop(0.55, 3, True) == pytest.approx(afresh[-1])


def test_runs_go_on_after_they_have_solved_the_function():
    library("minionpy")
    assert executor("cec2020/F1", "shade", 200_000).outcome(1).evaluations < 200_000
    rows = rows_of("shade", "--suite", "CEC2020")
    assert [(row["dimension"], row["language"]) for row in rows] == [
        (size, "numba") for size in ("5", "10", "15")
    ]
    t0, t1, t2, ratio = (float(rows[0][key]) for key in ("t0", "t1", "t2", "ratio"))
    assert math.isclose(ratio, (t2 - t1) / t0)


def test_a_users_function_is_timed_in_its_own_language_over_five_runs(short):
    (row,) = rows_of("mine.py:search", "--suite", "cec2022", "--dimension", 20)
    assert (row["problem"], row["dimension"], row["language"]) == ("cec2022/F1", "20", "python")
    assert Path("spent.txt").read_text().split() == ["100", *["300"] * 5]
    assert rows_of("mine.py:compiled", "--suite", "cec2022")[0]["language"] == "numba"


def test_t1_evaluates_as_many_points_in_a_call_as_the_algorithm_does(short):
    text = cli("complexity", "mine.py:batched", "--suite", "cec2022")[1]
    assert "T1 evaluates 20 points in a call" in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["mine.py:search", "--param", "share=0.5"], "stopped after 150"),
        (["mine.py:broken"], "failed: ValueError: no good"),
    ],
)
def test_a_run_that_does_not_reach_its_end_gives_no_table(short, monkeypatch, arguments, cause):
    said = []
    monkeypatch.setattr("evobench.cli.console.say", said.append)
    assert cli("complexity", *arguments, "--suite", "cec2022") == (1, "")
    assert cause in said[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("de --suite cec2019", "cec2019 has no rule.*cec2020, cec2021"),
        ("de --suite cec2022 --dimension 30", "must be 10 or 20"),
        ("nsga2 --suite cec2022", "needs several objectives"),
    ],
)
def test_what_cannot_be_timed_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        cli("complexity", *arguments.split())


@pytest.mark.parametrize("name", ["text", "markdown", "latex", "html", "csv", "xlsx"])
def test_every_format_has_the_ratio_and_says_that_a_rule_is_recalled(name):
    timings = [Timing(10, 0.25, 1.0, 4.125)]
    found = Measurement("de", RULES["cec2014"], timings, True, False, [1], environment())
    data = render(found, name, Destination())
    if name == "xlsx":
        data = str(list(openpyxl.load_workbook(io.BytesIO(data)).active.values)).encode()
    assert b"12.5" in data
    assert b"recalled" in data


@pytest.mark.parametrize(("share", "warns"), [(0.99, False), (0.5, True)])
def test_the_table_says_if_the_machine_was_busy(share, warns):
    timings = [Timing(10, 0.25, 1.0, 4.125)]
    found = Measurement("de", RULES["cec2022"], timings, True, False, [1], environment(), share)
    assert (b"only 50% of the time" in render(found, "text", Destination())) == warns
