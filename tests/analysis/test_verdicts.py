import itertools
import math
import statistics

import numpy as np
import pytest

import evobench
from evobench.analysis import moments, rule
from evobench.analysis.rule import Printed
from tests.analysis.calibration import KINDS, alarm_rate
from tests.support import cli, report_rows, rng, run, small, study


@pytest.fixture(scope="module")
def real_runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    problems = {"name": "meca", "only": ["F01", "F03", "F04", "F05", "F07", "F08", "F09", "F11"]}
    no_flip = {"name": "meca", "label": "no flip", "params": {"flip": False}}
    run(folder, algorithms=["meca", no_flip], problems=problems, budget=40_000, trials=40)
    return study(folder / "experiment")


@pytest.mark.parametrize("size", [10, 20])
@pytest.mark.parametrize("kind", KINDS)
def test_on_real_runs_false_alarms_are_rare_and_a_missing_operator_is_seen(real_runs, kind, size):
    rates = [alarm_rate(sample, sample, KINDS[kind], size, 50) for sample in real_runs.all()]
    assert np.mean(rates) <= 0.05
    assert alarm_rate(*real_runs.samples["F01"].values(), KINDS[kind], size, 50) >= 0.9


def test_the_chance_of_runs_beyond_the_published_extreme():
    assert rule.beyond(50, 30, 4) == pytest.approx(math.comb(30, 4) / math.comb(80, 4))
    assert rule.beyond(50, 30, 0) == 1


@pytest.mark.parametrize(("runs", "ours"), [(5, 4), (6, 5), (1, 3)])
def test_the_chance_of_runs_beyond_the_published_median_is_that_of_all_orders(runs, ours):
    everyone = range(runs + ours)
    counts = [
        sum(own > statistics.median_low(theirs) for own in everyone if own not in theirs)
        for theirs in itertools.combinations(everyone, runs)
    ]
    for outside in range(ours + 1):
        share = np.mean(np.array(counts) >= outside)
        assert rule.beyond_median(runs, ours, outside) == pytest.approx(share)


def word(ours, **figures):
    printed = Printed(30, **{name: (value, value) for name, value in figures.items()})
    evidence = rule.weigh(ours, printed)
    return rule.verdict(ours, printed, evidence, evidence.p, 1)


SKEWED = 10 ** rng().normal(0, 2, 30)
NORMAL = rng().normal(10, 1, 30)


@pytest.mark.parametrize(
    ("ours", "figures", "expected"),
    [
        (NORMAL, {"mean": 10.2, "std": 1}, "consistent"),
        (NORMAL, {"mean": 12, "std": 1}, "better"),
        (NORMAL, {"mean": 8}, "worse"),
        (SKEWED * 1e-30, {"best": 1e-190, "mean": 1e-183, "worst": 1e-181, "std": 0}, "solved"),
        (SKEWED * 1e-185, {"mean": 1e-183, "std": 0}, "consistent"),
        (SKEWED, {"mean": 1e-183}, "worse"),
        (SKEWED, {"mean": 1e20}, "better"),
        (SKEWED, {"mean": 50 * SKEWED.mean()}, "inconclusive"),
        (SKEWED * 1e-60, {"mean": 1e-3, "std": 5e-3}, "inconclusive"),
        (np.zeros(30), {"mean": 0, "std": 0}, "consistent"),
        (np.zeros(30), {"mean": 1e-16}, "inconclusive"),
        (np.zeros(30), {"mean": 2.8}, "better"),
        (SKEWED, {"median": 1}, "consistent"),
        (SKEWED, {"median": 1e-5}, "worse"),
        (SKEWED, {"best": 1e-9, "mean": 1e7, "worst": 3e8, "std": 5.5e7}, "consistent"),
        (SKEWED, {"best": 1e-9, "median": 1e6, "mean": 1e7, "worst": 3e8, "std": 5.5e7}, "better"),
        (SKEWED, {"median": 1e-5, "mean": 1e7, "std": 5.5e7}, "different"),
        (np.zeros(30), {"median": 0}, "consistent"),
        (np.ones(2), {"median": 1e-9}, "inconclusive"),
        (np.ones(1), {"best": 1e-9, "mean": 1e-8, "worst": 1e-7, "std": 2e-8}, "inconclusive"),
    ],
)
def test_each_verdict(ours, figures, expected):
    assert word(ours, **figures) == expected


def test_a_std_of_tiny_results_does_not_underflow():
    assert moments.std(np.array([1e-200, 3e-200, 2e-200])) == pytest.approx(
        1e-200, rel=1e-12, abs=0
    )
    assert moments.std(np.full(50, -12569.486618173012)) == 0
    assert moments.mean(np.full(3, 1.5e308)) == 1.5e308


def test_holms_correction():
    assert moments.holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])


def verdicts():
    return {place[:2]: v for place, v in study().judgement.verdicts.items()}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"budget": 500}, "a budget of 500, where the paper has 80,000"),
        (
            {"problems": {"name": "sps-sos/f11", "dimension": 2}},
            "dimension 2, where the paper has 50",
        ),
        ({"problems": {"name": "sps-sos/f1", "bounds": [-1, 1]}}, "another box"),
        ({"problems": {"name": "sps-sos/f1", "shift": "random"}}, "shifted"),
        ({"algorithm": "msasos"}, "stand-in"),
    ],
)
def test_other_settings_and_stand_ins_are_not_comparable(changes, reason):
    paper = {"algorithm": "sos", "problems": "sps-sos/f1", "budget": 80_000}
    run(**paper | changes, published={"source": "sps-sos", "table": 2})
    (verdict,) = verdicts().values()
    assert verdict.word == "not comparable"
    assert reason in verdict.reason


def test_where_a_table_prints_its_evaluations_they_are_its_budget():
    run(
        algorithms=["fes", "nea"],
        problems="nea/f3",
        budget=500,
        published={"source": "nea", "table": 1},
    )
    assert "where the paper spent 150,030" in verdicts()["f3", "fes"].reason


def test_no_verdict_leans_on_an_impossible_figure():
    run(
        algorithm="sos",
        problems="sps-sos/f6",
        budget=80_000,
        trials=30,
        published={"source": "sps-sos", "table": 2},
    )
    assert verdicts()["f6", "sos"].word == "consistent"  # the printed worst, -14, is left out
    assert "-14!" in cli("report", "results")[1]


def test_a_tables_median_gets_a_verdict(write):
    write("paper.csv", "problem,algorithm,median\nNear,DE,2.3\nFar,DE,2.4")
    constant = {"function": lambda x: 2.34, "bounds": [[0, 1]] * 2}
    problems = [constant | {"label": label} for label in ("near", "far")]
    run(algorithm="de", problems=problems, trials=20, published="paper.csv")
    assert [verdict.word for verdict in verdicts().values()] == ["consistent", "better"]


def test_a_users_table_is_judged_with_its_rounding_and_the_folder_keeps_it(write):
    path = write(
        "paper.csv",
        """
        problem,algorithm,mean,std
        Near,DE,2.3,0
        Far,DE,2.4,0
        High,DE,2.4,0
        """,
    )
    constant = {"function": lambda x: 2.34, "bounds": [[0, 1]] * 2}
    problems = [
        constant | {"label": label, "maximize": label == "high"}
        for label in ("near", "far", "high")
    ]
    evobench.run(small(problems=problems, trials=10, published={"source": path}))
    path.unlink()
    means = [row for row in report_rows("results") if row["statistic"] == "mean"]
    assert [(row["published"], row["verdict"]) for row in means] == [
        ("2.3", "consistent"),
        ("2.4", "better"),
        ("2.4", "worse"),
    ]
    assert cli("report", "results")[1].endswith("1 of 3 consistent, 1 better, 1 worse.\n")


def test_a_target_that_few_trials_reach_is_never_reached_better(write):
    path = write("paper.csv", "problem,statistic,at,value\nsphere,evaluations_to_target,30,9000")
    problem = {"name": "sphere", "dimension": 3, "targets": [30]}
    trials = run(problems=problem, trials=200, published={"source": path})
    assert 5 < (trials.best <= 30).sum() < 100
    assert [verdict.word for verdict in verdicts().values()] == ["inconclusive"]


def test_evaluations_to_targets_get_a_verdict_each(write):
    rows = {1e9: "1", 1.0: "3", -1.0: "/", -2.0: "40", 100.0: "not reached"}
    lines = [f"sphere,de,evaluations_to_target,{at},{value}" for at, value in rows.items()]
    path = write("paper.csv", "\n".join(["problem,algorithm,statistic,at,value", *lines]))
    problem = {"name": "sphere", "dimension": 3, "targets": list(rows)}
    run(problems=problem, budget=5000, trials=20, published={"source": path})
    found = {place.target: v.word for place, v in study().judgement.verdicts.items()}
    assert list(map(found.get, rows)) == ["consistent", "worse", "consistent", "worse", "better"]
