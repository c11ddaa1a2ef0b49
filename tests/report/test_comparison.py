"""The usual table, with columns that are computed, imported and quoted."""

import re
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy import stats

from evobench import InputError
from tests.report.stored import FAILED, imported, printed, prose, store, tables_of, texts
from tests.support import cli, program, report_rows, run

LOW, MIDDLE, HIGH = [1, 2, 3, 4, 5], [1.5, 2.5, 3.5, 4.5, 5.5], [11, 12, 13, 14, 15]
THREE = {"P": {"a": LOW, "b": MIDDLE, "c": HIGH}, "Q": {"a": HIGH, "b": LOW, "c": HIGH}}
QUOTED = {"origin": "quoted", "published_as": "q"}


def bold(table):
    return [[k for k, cell in enumerate(line) if cell.bold] for line in table.lines]


def test_a_cell_has_mean_std_and_sign_and_the_foot_has_totals_and_ranks():
    (table,) = tables_of(store(THREE), "Mean value (std)")
    assert texts(table) == [
        ["P", "3.00e+00 (1.58e+00)", "3.50e+00 (1.58e+00) =", "1.30e+01 (1.58e+00) -"],
        ["Q", "1.30e+01 (1.58e+00)", "3.00e+00 (1.58e+00) +", "1.30e+01 (1.58e+00) ="],
        ["+/=/-", "control", "1/1/0", "0/1/1"],
        ["mean rank", "1.75", "1.50", "2.75"],
    ]
    assert bold(table) == [[1], [2], [], [2]]


def test_every_format_has_it():
    store(THREE)
    for name in ("r.txt", "r.md", "r.tex", "r.xlsx"):
        cli("report", "results", "-o", name)
    assert "*3.00e+00 (1.58e+00) +" in Path("r.txt").read_text()
    assert "| **3.00e+00 (1.58e+00) +** |" in Path("r.md").read_text()
    assert r"\textbf{\boldmath 3.00E+00 (1.58E+00) $+$}" in Path("r.tex").read_text()
    cell = openpyxl.load_workbook("r.xlsx")["experiment"]["C6"]
    assert (cell.value, cell.font.bold) == ("3.00e+00 (1.58e+00) +", True)


def test_run_prints_it(write):
    config = write("c.yaml", "algorithms: [de, random]\nproblem: booth\nbudget: 300\ntrials: 2")
    assert re.search(r"\+/=/- +control +0/1/0", cli("run", config)[1])


def test_a_config_that_names_tables_can_name_it_too():
    found = store(THREE, report={"tables": [{"statistics": "best"}, "comparison"], "digits": 2})
    assert texts(tables_of(found, "Mean value")[0])[0][1] == "3.0e+00 (1.6e+00)"
    assert not tables_of(store(THREE, report={"tables": {"statistics": "best"}}), "Mean value")
    with pytest.raises(InputError, match="does not go with"):
        run(report={"tables": {"kind": "comparison", "statistics": "best"}})


def test_errors_are_the_default_where_small_ones_count_as_zero():
    trials = {"P": {"a": [100 + 9e-9] * 5, "b": [100 + 1e-9] * 5, "c": [102] * 5}}
    found = store(trials, specs={"P": {"optimum": 100, "zero_below": 1e-8}})
    (table,) = tables_of(found, "Mean error (std)")
    zero = "0.00e+00 (0.00e+00)"
    assert texts(table)[0] == ["P", zero, f"{zero} =", "2.00e+00 (0.00e+00) -"]
    assert bold(table)[0] == [1, 2]
    assert "1.0200e+02 (0.0000e+00) -" in prose("--values", "raw", "--digits", "5")
    means = [row["value"] for row in report_rows("results") if row["statistic"] == "error_mean"]
    assert means == ["0", "0", "2"]


def test_errors_are_refused_where_no_optimum_is_known():
    store(THREE)
    with pytest.raises(InputError, match="need an optimum"):
        cli("report", "results", "--values", "errors")


def test_each_dimension_has_its_table():
    specs = {f"F1 D{n}": {"short_label": "F1", "dimension": n} for n in (20, 30)}
    found = store({"F1 D20": THREE["P"], "F1 D30": THREE["Q"]}, specs=specs)
    first, second = tables_of(found, "Mean value")
    assert (first.title, second.title) == ("Mean value (std), D = 20", "Mean value (std), D = 30")
    assert [line[0] for line in texts(second)] == ["F1", "+/=/-", "mean rank"]
    assert texts(first)[-1][1:] == ["1.00", "2.00", "3.00"]


def test_means_get_the_digits_that_tell_them_apart():
    found = store({"P": {"a": [1000001] * 2, "b": [1000002] * 2}})
    means = [text.split()[0] for text in texts(tables_of(found, "Mean value")[0])[0][1:]]
    assert means == ["1.000001e+06", "1.000002e+06"]
    assert [line[2] for line in texts(tables_of(found, "Each algorithm")[0])] == [
        "1000001",
        "1000002",
    ]


def test_errors_keep_three_digits_and_a_footnote_gives_a_near_tie():
    trials = {"F9": {"a": [2529.28438] * 2, "b": [2529.2844] * 2, "c": [2550] * 2}}
    found = store(trials, specs={"F9": {"optimum": 2300, "zero_below": 1e-8}})
    (table,) = tables_of(found, "Mean error")
    assert [text.split()[0] for text in texts(table)[0][1:]] == ["2.29e+02", "2.29e+02", "2.50e+02"]
    assert bold(table)[0] == [1]
    assert table.footnote.endswith("digits show: b on F9 by 2.0e-05.")
    assert table.footnote in prose()
    latex = cli("report", "results", "--format", "latex")[1]
    assert latex.index("b on F9 by") < latex.index(r"\end{table}")


def test_what_a_suites_problems_share_is_said_once():
    store(THREE, specs={p: {"suite": "cec2022", "remark": "Shifted."} for p in "PQ"})
    assert "Mean value (std), D = 2" in prose()
    assert "All problems: Shifted." in prose()


def test_a_wide_comparison_has_each_std_under_its_mean_in_html():
    store({"P": {f"a{k}": LOW for k in range(7)}})
    page = cli("report", "results", "--format", "html")[1]
    assert "3.00e+00 =\n(1.58e+00)" in page
    assert page.count(">experiment</h") == 1


def test_a_column_has_one_form():
    specs = {label: {"optimum": 100} for label in "PQ"}
    found = store({"P": {"a": [252918757]}, "Q": {"a": [9893899240]}}, specs=specs)
    assert [line[1] for line in texts(tables_of(found, "")[0])] == [
        "2.52918757e+08",
        "9.89389924e+09",
    ]


def test_no_algorithm_leads_on_its_survivors():
    trials = {"steady": list(range(10, 20)), "lucky": [1, 2, 3, *[FAILED] * 7]}
    found = store({"P": trials}, report={"tables": ["comparison", {"statistics": "mean"}]})
    usual, plain, *_ = tables_of(found, "")
    assert texts(usual)[0][2].startswith("2.00e+00 (1.00e+00) [3/10]")
    assert (bold(usual)[0], bold(plain)) == ([1], [[2], []])
    ranks = {r["algorithm"]: r["value"] for r in report_rows("results") if r["statistic"] == "rank"}
    assert ranks == {"steady": "1", "lucky": "2"}


def test_verdicts_stand_below_the_comparison():
    published = printed({("P", "a"): ("3.0", "1.6")})
    found = store(THREE, specs={"a": {"published_as": "a"}}, published=published)
    assert tables_of(found, "Mean value")
    rerun, paper = texts(tables_of(found, "Against the published")[0])
    assert (rerun[:3], paper[2:5]) == (["P", "a", "rerun"], ["paper", "3.0", "1.6"])
    assert rerun[-1].startswith("consistent")


def test_imported_runs_are_marked_and_take_part_in_every_test():
    theirs = [imported(value) for value in range(20, 27)]
    trials = {p: {"a": LOW, "BSA": [] if p == "R" else theirs} for p in "PQR"}
    specs = {"BSA": {"origin": "imported", "citation": "bsa.csv"}}
    specs |= {p: {"optimum": 0, "checkpoints": [10], "targets": [30]} for p in "PQR"}
    found = store(trials, specs=specs)
    (table,) = tables_of(found, "Mean value")
    assert [line[2] for line in texts(table)] == [
        *["2.30e+01 (2.16e+00) -"] * 2,
        *("", "0/0/2", "2.00"),
    ]
    assert found.rank_sums["best"]["P"]["BSA"].p == pytest.approx(2 / 792)
    text = prose()
    assert text.count("BSA") == text.count("BSA (imported)") > 5
    assert "7 runs made elsewhere, from bsa.csv" in text
    assert "has no result on R" in text
    assert "Partial" not in text


def test_a_quoted_column_has_a_welch_test_and_a_rank_but_no_verdict():
    published = printed({("P", "q"): ("0.500", "0.20"), ("Q", "q"): ("1.3e1",)})
    trials = {p: {"a": THREE[p]["a"], "q": []} for p in "PQ"}
    found = store(trials, specs={"q": QUOTED}, published=published)
    (table,) = tables_of(found, "Mean value")
    assert table.columns[2].name == "q (quoted)"
    assert [line[2] for line in texts(table)] == [
        "5.00e-01 (2.0e-01) +",
        "1.3e+01",
        "1/0/0",
        "1.25",
    ]
    assert bold(table)[:2] == [[2], [1, 2]]
    t = (3 - 0.5005) / np.sqrt(2.5 / 5 + 0.205**2 / 30)
    assert found.rank_sums["best"]["P"]["q"].p == pytest.approx(2 * stats.t.sf(t, 4))
    assert found.judgement.verdicts == {}
    assert "only in what a mean and a std allow" in prose()
    names = {row["statistic"] for row in report_rows("results") if row["algorithm"] == "q"}
    tests = {"welch_p", "welch_p_uncorrected", "post_hoc_z", "post_hoc_p", "post_hoc_p_uncorrected"}
    assert names == {"mean", "std", "rank", "quoted", "mean_rank", *tests}


@pytest.mark.parametrize(
    ("values", "mean", "text", "best"),
    [
        ("raw", "3.00e2", "0.00e+00", [1, 2]),  # ours would be printed as that too
        ("errors", "1.0e-3", "1.0e-03", [2]),
        ("raw", "250", "-5.0e+01 n/c", []),
    ],
)
def test_a_quoted_mean_wins_neither_by_rounding_nor_beyond_the_optimum(values, mean, text, best):
    found = store(
        {"P": {"a": [300.2, 300.4], "q": []}},
        specs={"q": QUOTED, "P": {"optimum": 300, "zero_below": 1e-8}},
        published=printed({("P", "q"): (mean,)}, values=values),
    )
    (table,) = tables_of(found, "Mean error")
    assert (texts(table)[0][2], bold(table)[0]) == (text, best)


def test_in_latex_30_problems_and_10_algorithms_fit_one_page(write):
    pdflatex = program("pdflatex")
    trials = {
        f"F{p}": {f"Algorithm {a}": [(p + a) * 1e-5 * k for k in (1, 2)] for a in range(10)}
        for p in range(1, 31)
    }
    store(trials)
    latex = cli("report", "results", "--format", "latex")[1]
    first = re.search(r"(?s)\\begin\{table\}.*?\\end\{table\}", latex)[0]
    assert all(word in first for word in ("F1 &", "F30 &", "Algorithm 9", "mean rank"))
    start = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
    write("paper.tex", f"{start}\n{first}\n\\end{{document}}")
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "paper"]
    log = subprocess.run(command, capture_output=True, text=True).stdout
    assert "(1 page" in log, log[-1500:]
    assert "Overfull" not in log
    assert "too large" not in log


@pytest.mark.parametrize("control", ["ours", "theirs"])
@pytest.mark.parametrize(
    ("ours", "written", "is_tied"),
    [
        (229.28438271, 229.2844, True),
        (229.28443271, 229.2844, True),
        (229.28448271, 229.2844, False),
        (100.3, 100.0, False),
        (0.54, 0.5, False),
    ],
)
def test_an_imported_files_rounding_is_no_difference(control, ours, written, is_tied):
    trials = {"P": {"ours": [ours] * 10, "theirs": [imported(written)] * 10}}
    found = store(trials, specs={"theirs": {"origin": "imported"}}, report={"control": control})
    (test,) = found.rank_sums["best"]["P"].values()
    assert (test.sign == "=") == (len(found.leaders("P", "best")) == 2) == is_tied


def test_a_file_with_four_decimals_does_not_win_by_its_zeros():
    trials = {
        "P": {"ours": [2e-6] * 12, "theirs": [imported(0)] * 12},
        "Q": {"ours": [1] * 12, "theirs": [imported(round(k + 1 / 3, 4)) for k in range(2, 14)]},
    }
    tests = store(trials, specs={"theirs": {"origin": "imported"}}).rank_sums["best"]
    assert [tests[problem]["theirs"].sign for problem in "PQ"] == ["=", "-"]


@pytest.mark.parametrize(("name", "sign"), [("ackley", "="), ("sphere", "-")])
def test_what_other_codes_leave_at_ackleys_optimum_is_no_difference(name, sign):
    found = store(
        {"P": {"ours": [0.0] * 12, "theirs": [imported(2.0**-50)] * 12, "q": []}},
        specs={"theirs": {"origin": "imported"}, "q": QUOTED, "P": {"name": name, "optimum": 0}},
        published=printed({("P", "q"): ("8.88e-16", "0.00e-20")}),
    )
    assert [test.sign for test in found.rank_sums["best"]["P"].values()] == [sign, sign]
    assert len(found.leaders("P", "best")) == (3 if sign == "=" else 1)
