"""Series that an algorithm records, and searches that the budget cuts off."""

from pathlib import Path

import numpy as np
import pytest

import evobench
from evobench.report import figures
from evobench.report.figures.series import quartiles_of
from evobench.store.layout import FigureLayout
from tests.support import cli, contents, run, small, study, trial_on

SOURCE = """
def search(trial, rng):
    while trial.running():
        values = trial.evaluate(rng.random((10, trial.dimension)))
        trial.record('spread, "raw"', values.std())
        trial.record("left", trial.budget - trial.evaluations)
"""
SERIES = Path("results/experiment/series.csv")


@pytest.fixture
def config(write):
    write("mine.py", SOURCE)
    return small(algorithms=["mine.py:search", "de"])


def test_a_series_keeps_its_first_value_and_the_last_in_each_slice_of_the_budget():
    trial = trial_on("booth", budget=5000)
    trial.record("count", -1)
    while trial.running():
        trial.evaluate([0, 0])
        trial.record("count", np.int64(trial.evaluations))
    assert trial.recorded() == {"count": [(0, -1), *((at, at) for at in range(10, 5001, 10))]}


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("", 1, "needs a name"),
        ("a\nb", 1, "one line"),
        (1, 1, "a name"),
        ("F", [1, 2], "one number"),
    ],
)
def test_what_is_no_series_is_refused(name, value, message):
    with pytest.raises((TypeError, ValueError), match=message):
        trial_on("booth").record(name, value)


def test_a_folder_has_the_file_only_while_a_trial_has_a_series(config):
    evobench.run(config)
    first = SERIES.read_text()
    assert "all match" in cli("verify", "results")[1]
    run()
    assert not SERIES.exists()
    assert Path("results/experiment/superseded/1/series.csv").read_text() == first
    evobench.run(config)
    assert SERIES.read_text() == first


def test_series_survive_a_kill_a_resume_and_a_merge(config):
    evobench.run(config, "whole", jobs=1)
    evobench.run(config, trials=1)
    with SERIES.open("a") as file:  # as a kill leaves it, before the trial's own row is written
        file.write("search,sphere,2,left,10,-1.0\nsearch,sphere,2,le")
    assert list(study().experiment.series["left"]["search", "sphere"]) == [1]
    evobench.run(config, part="2/2", jobs=1)
    evobench.run(config, "other", part="1/2", jobs=1)
    cli("merge", "results", "other", "-o", "joined")
    assert contents("joined") == contents("whole/experiment")


def test_each_series_has_a_figure_of_the_algorithms_that_recorded_it(config, caplog):
    evobench.run(config, jobs=1)
    assert "series" in [layout.kind for layout in figures.all_layouts(study())]
    spread, left = figures.pictures(study(), [FigureLayout(kind="series")])
    assert (spread.name, left.name) == ("experiment-series-spread_raw_", "experiment-series-left")
    (line,) = left.figure.axes[0].lines
    assert line.get_xydata().tolist() == [[at, 300 - at] for at in range(10, 301, 10)]
    assert not list(figures.pictures(study(), [FigureLayout(kind="series", name="lefts")]))
    assert "did you mean 'left'" in caplog.text


def test_a_trial_takes_no_part_in_a_curve_outside_its_own_records():
    trials = [np.array(rows, float) for rows in ([[1, 5], [9, 6]], [[4, 1]], [[4, 2], [6, 9]])]
    grid, (low, median, high) = quartiles_of(trials)
    assert grid.tolist() == [1, 4, 6, 9]
    assert (median[[0, 1, 3]].tolist(), low[2], high[2]) == ([5, 2, 6], 5, 9)


def planned(trial, rng, generations):
    for _ in range(generations):
        trial.evaluate(rng.random((7, trial.dimension)))


@pytest.mark.parametrize(
    ("generations", "cut_off", "early"),
    [(20, False, True), (43, False, False), (100, True, False), (10**9, True, False)],
)
def test_the_report_says_when_a_schedule_did_not_fit_the_budget(generations, cut_off, early):
    def search(trial, rng):
        for _ in range(7 * generations):
            trial.evaluate(rng.random(trial.dimension))

    run(algorithm=search)
    report = " ".join(cli("report", "results")[1].split())
    assert ("while it went on asking: search on sphere (3 of 3 trials)" in report) == cut_off
    assert ("Stopped before the budget was spent" in report) == early


def test_a_search_that_a_target_has_ended_is_not_said_to_be_cut_off():
    problem = {"name": "sphere", "dimension": 3, "stop_at": 1}
    run(algorithm={"function": planned, "params": {"generations": 10**9}}, problems=problem)
    assert "cut off" not in cli("report", "results")[1]
