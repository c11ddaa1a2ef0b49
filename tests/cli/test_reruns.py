"""check --rerun and check --runs, from a file to the report."""

from pathlib import Path

import numpy as np
import pytest

from evobench.inputs.errors import InputError
from tests.support import cli, contents

PAPER = """
The proposed NEW is compared with differential evolution (DE). NEW is new, and NEW is simple.
For all algorithms the population size is 20 and the maximum number of iterations is 200.
Each algorithm was run 15 times.

Table 1: Mean and std, D = 5

| F | NEW | DE | <b>X</b>&lt;i&gt; |
|---|---|---|---|
| F1 | {new} | {de} | 5.0e+05 (1.0e+00) |
| F2 | {new} | {de} | 5.0e+05 (1.0e+00) |
| F10 | {new} | {de} | 5.0e+05 (1.0e+00) |
"""
RERUN = ("--rerun", "--suite", "classic23", "--jobs", 1)


def test_a_rival_that_is_weaker_in_the_paper_overturns_its_ranking(write):
    path = write("p.md", PAPER.format(new="9.0e+00 (1.0e-01)", de="1.9e+01 (1.0e-01)"))
    status, text = cli("check", path, *RERUN)
    assert "DE: of 3 problems, the rerun is better on 3." in text
    assert "DE is clearly weaker in the paper than in the rerun." in text
    assert "does not survive: NEW is 1st as printed, and 2nd against the rerun rivals." in text
    assert (status, text.splitlines()[-1]) == (0, "0 of 9 rows are impossible.")

    stored = contents("results/p-rerun/table")
    cli("check", path, *RERUN, "-o", "r.html")
    page = Path("r.html").read_text()
    assert "DE is clearly weaker" in page
    assert "<i>" not in page
    assert contents("results/p-rerun/table") == stored
    assert "better" in cli("report", "results/p-rerun")[1]


def test_a_ranking_survives_if_the_rerun_rivals_stay_behind(write):
    path = write("p.md", PAPER.format(new="1.0e-90 (1.0e-91)", de="1.9e+01 (1.0e-01)"))
    text = cli("check", path, *RERUN, "--folder", "mine")[1]
    assert "ranking survives: NEW is 1st as printed, and 1st against" in text
    assert Path("mine/table/trials.csv").exists()


def test_a_paper_with_nothing_to_rerun_says_why_and_stores_nothing(write):
    path = write("p.md", PAPER.format(new="1.0 (0.1)", de="2.0 (0.1)"))
    text = cli("check", path, "--rerun")[1]
    assert "The table: neither its caption nor its figures show a suite" in text
    assert "No table could be rerun." in text
    assert not Path("results").exists()


@pytest.mark.parametrize(
    "options", [["--slow"], ["--runs-in", "rows"], ["--rerun", "--budget", 9, "--iterations", 9]]
)
def test_an_option_that_would_be_ignored_is_refused(write, options):
    with pytest.raises(InputError, match=r"go(es)? with|not both"):
        cli("check", write("t.csv", "F,DE\nF1,1.5"), *options)


ERRORS = {
    1: np.array([3e-9, 5e-9, 0.0, 9e-9, 1e-9, 2e-9]),
    3: np.array([1.23456, 2.78991, 0.45678, 7.65432, 3.33333, 1.00007]),
    4: np.array([41.9876, 52.1234, 38.7654, 60.0123, 47.4747, 44.4441]),
}


def write_runs(write, name="runs.csv", dimension=",10"):
    rows = [
        f"A,{number}{dimension},{run},{error}"
        for number, errors in ERRORS.items()
        for run, error in enumerate(errors, 1)
    ]
    header = f"algorithm,function{',dimension' if dimension else ''},run,error"
    return write(name, "\n".join([header, *rows]))


def table_of(spell, *, ddof=1, optimum=0, size=10):
    lines = [f"Table {size}: Results of A on CEC 2017, D = {size}", "", "|F|Best|Median|Mean|Std|"]
    lines.append("|-|-|-|-|-|")
    for number, errors in ERRORS.items():
        values = np.where(errors < 1e-8, 0.0, errors) + optimum * number
        figures = values.min(), np.median(values), values.mean(), values.std(ddof=ddof)
        lines.append(f"|F{number}|{'|'.join(map(spell, figures))}|")
    return "\n".join(lines) + "\n\n"


def rounded(value):
    return f"{value:.4e}"


def cut_off(value):
    return f"{np.floor(value * 100) / 100:.2f}"


@pytest.mark.parametrize(
    "text",
    [
        table_of(rounded),
        table_of(rounded, ddof=0),
        table_of(rounded, optimum=100),
        table_of(cut_off),
    ],
)
def test_a_table_agrees_with_its_runs_under_each_convention(write, text):
    status, printed = cli("check", write("t.md", text), "--runs", write_runs(write))
    assert (status, printed.splitlines()[-3]) == (
        0,
        "0 of 12 figures differ from the runs in runs.csv.",
    )


def test_a_wrong_cell_is_listed_and_is_not_called_impossible(write):
    text = table_of(rounded).replace(rounded(ERRORS[4].mean()), "4.7498e+01")
    status, printed = cli("check", write("t.md", text), "--runs", write_runs(write))
    assert "F4, D = 10: the mean is printed as 4.7498e+01, and the runs give 47.4679." in printed
    assert (status, printed.splitlines()[-3]) == (
        0,
        "1 of 12 figures differ from the runs in runs.csv.",
    )


def test_a_file_for_each_problem_is_found_by_its_slots(write):
    for number, errors in ERRORS.items():
        write(f"A_{number}_10.txt", "\n".join(map(str, errors)))
    path = write("t.md", table_of(rounded) + table_of(rounded, size=30))
    printed = cli("check", path, "--runs", "A_{number}_{dimension}.txt")[1]
    assert "0 of 12 figures differ from" in printed
    assert "Table 30: there is no file A_1_30.txt" in printed


def test_runs_that_could_belong_to_either_of_two_tables_are_refused(write):
    path = write("t.md", table_of(rounded) + table_of(rounded, size=30))
    runs = write_runs(write, dimension="")
    with pytest.raises(InputError, match="choose with --table N"):
        cli("check", path, "--runs", runs)
    assert "0 of 12 figures" in cli("check", path, "--runs", runs, "--table", 10)[1]


def test_raw_values_of_an_unknown_suite_are_not_held_against_errors(write):
    text = table_of(rounded, optimum=100).replace("CEC 2017", "our functions")
    with pytest.raises(InputError, match="--suite NAME gives the optima"):
        cli("check", write("t.md", text), "--runs", write_runs(write))


FRONTS = """
The proposed NEW is compared with RVEA. NEW is new, and NEW is simple. {platform}
The population size is 30 for all algorithms. Each algorithm was run 8 times.
The maximum number of function evaluations before ending every run is set to 3,000.

Table 1: Mean HV (std)

| Problem | M | NEW | RVEA |
|---|---|---|---|
| DTLZ2 | 3 | 3.0e-1 (1.0e-3) | 1.0e-1 (1.0e-3) |
|  | 4 | 3.0e-1 (1.0e-3) | {last} (1.0e-3) |
| WFG1 | 3 | 3.0e-1 (1.0e-3) | 1.0e-1 (1.0e-3) |
| MaF1 | 3 | 3.0e-1 (1.0e-3) | 1.0e-1 (1.0e-3) |
"""


@pytest.mark.parametrize(
    ("platform", "options"), [("We used PlatEMO.", []), ("", ["--metrics", "platemo"])]
)
def test_a_table_of_hypervolumes_is_rerun_by_platemos_convention(write, platform, options):
    path = write("p.md", FRONTS.format(platform=platform, last="1.0e-1"))
    text = " ".join(cli("check", path, "--rerun", "--jobs", 1, *options)[1].split())
    assert "RVEA: of 2 problems, the rerun is better on 2." in text
    assert "Against the printed rivals, NEW is 1st of 2 (mean rank 1.00)." in text
    assert "Against the rerun RVEA, it is 1st of 2 (mean rank 1.50, level with RVEA)." in text
    assert "Not rerun on WFG1 M3: the versions of PlatEMO have different forms" in text
    assert "Not rerun on MaF1 M3: not in ZDT, DTLZ, WFG or UF." in text
    assert "Dimension: 12, 13." in text


@pytest.mark.parametrize(
    ("platform", "last", "reason"),
    [("", "1.0e-1", "--metrics platemo says so"), ("We used PlatEMO.", "1.2e+0", "above 1")],
)
def test_hypervolumes_of_an_unknown_convention_are_not_rerun(write, platform, last, reason):
    text = cli("check", write("p.md", FRONTS.format(platform=platform, last=last)), "--rerun")[1]
    assert reason in " ".join(text.split())
    assert "No table could be rerun." in text
