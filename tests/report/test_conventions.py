"""Tables of fronts: their form, and which published figures they may be held against."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import evobench
from evobench.inputs.errors import InputError
from evobench.planning.plan import load_plan
from tests.support import ROOT, cli, report_rows, study

NSGA2 = {"name": "nsga2", "label": "NSGAII", "params": {"population": 20}}


def run(problems, algorithms=(NSGA2,), **more):
    config = {"algorithms": list(algorithms), "problems": problems, "budget": 600, "trials": 6}
    return evobench.run(config | more)


def report():
    return " ".join(cli("report", "results")[1].split())


def verdicts():
    found = study("results/experiment").judgement.verdicts
    return {place.problem: f"{own.word}: {own.reason}" for place, own in found.items()}


def table_of(trials, metric, name="t.csv", factor=1.0):
    """Write a rerun's own figures as a paper's."""
    lines = ["Problem,NSGAII"]
    for problem, own in trials.groupby("problem"):
        lines.append(f"{problem},{factor * own[metric].mean():.4e} ({own[metric].std():.2e})")
    Path(name).write_text("\n".join(lines))
    return {"source": name, "metric": metric}


def test_platemos_convention_gives_its_table_with_the_control_last():
    run([{"name": "wfg/WFG4", "objectives": [3, 5]}], [NSGA2, "rvea"], metrics="platemo")
    lines = cli("report", "results", "--format", "markdown")[1].splitlines()
    start = next(k for k, line in enumerate(lines) if "Mean igd (std) by PlatEMO's" in line)
    rows = [[cell.strip(" *") for cell in line.split("|")[1:-1]] for line in lines[start:]]
    header, _, first, second, totals = [row for row in rows if row][:5]
    assert header == ["problem", "M", "D", "rvea", "NSGAII"]
    assert (first[:3], second[:3]) == (["WFG4", "3", "12"], ["WFG4", "5", "14"])
    mean, std = first[4].split()
    assert (len(mean), len(std)) == (len("1.2345e-1"), len("(1.23e-1)"))
    signs = [first[3][-1], second[3][-1]]
    assert (totals[0], totals[3]) == ("+/-/=", "/".join(str(signs.count(s)) for s in "+-="))


@pytest.mark.parametrize(
    ("objectives", "shown"),
    [
        ([2, 3], ["convergence", "spread", "hypervolume", "igd", "spread_nn"]),
        ([3, 4], ["igd", "hypervolume"]),
    ],
)
def test_with_over_three_objectives_a_report_has_two_tables(objectives, shown):
    run([{"name": "dtlz2", "objectives": objectives}], [NSGA2, "spea2"])
    text = cli("report", "results")[1]
    assert [line.split()[1] for line in text.splitlines() if line.startswith("Mean ")] == shown
    assert "Mean igd (std) by evobench's convention" in text
    stored = {row["statistic"] for row in report_rows("results")}
    assert {"convergence_mean", "igd_plus_mean"} <= stored


@pytest.mark.parametrize(
    ("metric", "problem", "key"),
    [("hypervolume", "zdt1", "reference_point"), ("igd", "dtlz2", "front")],
)
def test_an_unknown_convention_is_not_comparable_until_a_key_settles_it(metric, problem, key):
    given = {"reference_point": 11, "front": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}
    problems = [{"name": problem, key: given[key]}]
    published = table_of(run(problems), metric)
    run(problems, published=published)
    assert verdicts() == {problem: "consistent: "}
    run(problem, [NSGA2, {"quoted": "NSGAII", "label": "paper"}], published=published)
    assert verdicts()[problem].startswith("not comparable: the table does not say how")
    assert f"`metrics: platemo` if it is PlatEMO's, or else the paper's `{key}`" in report()
    assert " n/c " in report()


def test_a_table_is_compared_under_its_own_convention_alone():
    published = table_of(run("dtlz2", metrics="platemo"), "igd")
    run("dtlz2", metrics="platemo", published=published)
    assert verdicts() == {"dtlz2": "consistent: "}
    run("dtlz2", published=published | {"metrics": "platemo"})
    assert "follows PlatEMO's convention; give the config `metrics: platemo`" in verdicts()["dtlz2"]


@pytest.mark.parametrize(("factor", "word"), [(1, "consistent"), (1.7, "not comp"), (9, "better")])
def test_on_a_curve_only_a_gap_beyond_any_sample_of_the_front_counts(factor, word):
    trials = run("zdt1", trials=20)
    run("zdt1", trials=20, published=table_of(trials, "igd", factor=factor))
    assert verdicts()["zdt1"].startswith(word)


@pytest.mark.parametrize(("suite", "word"), [("wfg", "not comparable"), ("wfg-platemo", "consis")])
def test_platemos_figures_on_wfg1_need_its_easier_form(suite, word):
    published = table_of(run("wfg-platemo/WFG1", metrics="platemo"), "igd")
    run(f"{suite}/WFG1", metrics="platemo", published=published)
    assert verdicts()["WFG1"].startswith(word)


def test_platemos_workbook_names_its_metric_by_its_sheet():
    problems = [{"name": "dtlz/DTLZ2", "objectives": [3, 5]}]
    trials = run(problems, metrics="platemo")
    book = openpyxl.Workbook()
    book.active.title = "IGDp"
    book.active.append(["Problem", "M", "D", "NSGAII", "Other"])
    for (m, n), (_, own) in zip([(3, 12), (5, 14)], trials.groupby("problem"), strict=True):
        cell = f"{own.igd_plus.mean():.4e} ({own.igd_plus.std():.2e})"
        book.active.append(["DTLZ2", str(m), str(n), f"{cell} =", cell])
    book.active.append(["+/-/=", None, None, "0/0/2"])
    book.active.merge_cells("A2:A3")
    book.save("t.xlsx")
    run(problems, metrics="platemo", published="t.xlsx")
    assert verdicts() == dict.fromkeys(["DTLZ2 M3", "DTLZ2 M5"], "consistent: ")
    assert "igd_plus by PlatEMO's convention" in report()


def test_a_row_goes_to_the_problem_with_its_number_of_objectives():
    problems = [{"name": "dtlz/DTLZ2", "objectives": [3, 5], "dimension": 30}]
    config = {"algorithms": [NSGA2], "problems": problems, "budget": 600, "published": "t.csv"}
    long = "problem,objectives,algorithm,statistic,value\nDTLZ2,5,NSGAII,mean,0.5\n"
    for text in ("Problem,M,NSGAII\nDTLZ2,5,0.5 (0.1)\n", long, f"{long}DTLZ2,8,NSGAII,mean,0.9"):
        Path("t.csv").write_text(text)
        entries = load_plan(config).manifest.published.entries
        means = [(entry.problem, entry.value) for entry in entries if entry.statistic == "mean"]
        assert means == [("DTLZ2 M5", "0.5")]
    Path("t.csv").write_text("Problem,NSGAII\nDTLZ2,0.5 (0.1)\n")
    with pytest.raises(InputError, match="whether DTLZ2 has 3 or 5 objectives"):
        load_plan(config)


def test_igd_plus_of_trials_from_before_that_column_is_taken_from_their_fronts():
    shutil.copytree(ROOT / "tests/store/format2/resumed", ".", dirs_exist_ok=True)
    for output in ("results", "fresh"):
        evobench.run("several.yaml", output, trials=3)
    grown, fresh = (study(f"{output}/several") for output in ("results", "fresh"))
    pairs = [(a, b) for a, b in zip(grown.all(), fresh.all(), strict=True) if b.values("igd").size]
    assert evobench.load("results/several").igd_plus.count() == 2 * len(pairs) > 0  # one is old
    for ours, theirs in pairs:
        assert ours.values("igd_plus") == pytest.approx(theirs.values("igd_plus"), abs=1e-8)


def test_a_summary_from_before_igd_plus_shows_no_drift():
    run("zdt1")
    cli("summary", "results", "-o", "summary.csv")
    lines = Path("summary.csv").read_text().splitlines()
    Path("old.csv").write_text("\n".join(line for line in lines if "igd_plus" not in line))
    status, text = cli("drift", "results", "--against", "old.csv")
    assert (status, text) == (0, f"0 of {len(lines) - 2} series contradict old.csv.\n")
