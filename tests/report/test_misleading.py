"""A report claims no more than its numbers show, and its tables can go into a paper."""

import re
from pathlib import Path

import numpy as np
import pytest

from evobench.report import figures
from tests.report.stored import printed, prose, result, store, tables_of, texts
from tests.support import cli, library, report_rows, run

CEC = {"optimum": 400.0, "zero_below": 1e-8}
DESIGN = {"optimum": 1.724852308597, "constrained": True}


def signs(found):
    return [test.sign for row in found.rank_sums["best"].values() for test in row.values()]


def test_differences_under_a_suites_threshold_are_ties():
    optima = np.repeat([403.98657911, 408.91610189], 15)
    noise = np.random.default_rng(0).random((2, 30)) * 4e-10
    trials = {"a": (optima + noise[0]).tolist(), "b": (optima + 5e-10 + noise[1]).tolist()}
    found = store({"P": trials, "Q": trials}, specs={"P": CEC, "Q": CEC})
    assert found.rank_sums["best"]["P"]["b"].p == 1
    assert found.leaders("P", "best") == {"a", "b"}
    assert found.friedman["best"].mean_ranks == {"a": 1.5, "b": 1.5}
    assert "results that differ by less are ties" in prose()
    assert signs(store({"P": trials})) == ["-"]


def test_many_small_differences_do_not_add_up_to_a_tie():
    steps = 401 + 5e-9 * np.arange(60)
    trials = {"a": steps[:30].tolist(), "b": steps[30:].tolist()}
    assert signs(store({"P": trials}, specs={"P": CEC})) == ["-"]


def test_a_quoted_mean_within_the_threshold_is_a_tie():
    specs = {"P": CEC, "q": {"origin": "quoted", "published_as": "q"}}
    published = printed({("P", "q"): ("3.986579112000", "0.000000000000")}, values="errors")
    found = store({"P": {"a": [403.986579113] * 30, "q": []}}, specs=specs, published=published)
    assert (signs(found), found.leaders("P", "best")) == (["="], {"a", "q"})


@pytest.mark.parametrize(("gap", "sign"), [(7e-12, "="), (1e-6, "-")])
def test_a_design_does_not_win_by_its_last_digits(gap, sign):
    best = DESIGN["optimum"]
    found = store({"P": {"a": [best] * 30, "b": [best + gap] * 30}}, specs={"P": DESIGN})
    assert signs(found) == [sign]
    assert len(found.leaders("P", "best")) == (2 if sign == "=" else 1)


def test_the_means_of_designs_have_digits_that_an_author_can_print():
    trials = {
        "beam": {"a": [1.724852308597] * 5, "b": [1.724852308604] * 5},
        "vessel": {"a": [6071.234567] * 5, "b": [6500.0] * 5},
        "plain": {"a": [-1.0316284534898] * 5, "b": [-1.0316284534001] * 5},
    }
    specs = {"beam": DESIGN, "vessel": {"optimum": 6059.7, "constrained": True}}
    (table,) = tables_of(store(trials, specs=specs), "Mean value")
    means = [line[1].split()[0] for line in texts(table)[:3]]
    assert means == ["1.724852e+00", "6.071235e+03", "-1.031628e+00"]
    assert "b on plain by 9.0e-11" in table.footnote


def test_a_p_at_the_floor_of_the_shuffles_is_given_as_a_bound():
    order = {label: [k + 1] * 2 for k, label in enumerate("abcdefgh")}
    found = store({f"P{k}": order for k in range(11)} | {"Q": order | {"a": [2.5, 2.5]}})
    assert tables_of(found, "Friedman test over 12 problems: p < 5e-05, chi-squared = 83.69; Iman")
    assert "friedman_p_is_bound" in {row["statistic"] for row in report_rows("results")}
    (picture,) = figures.pictures(found, [figures.FigureLayout(kind="ranks")])
    assert "p < 5e-05" in picture.figure.axes[0].get_title()


@pytest.mark.parametrize(
    ("trials", "rivals", "are_too_few"), [(3, 1, True), (4, 1, False), (4, 2, True), (5, 6, False)]
)
def test_too_few_trials_for_any_significance_get_a_note(trials, rivals, are_too_few):
    row = {"a": list(range(trials))} | {
        f"b{k}": [2e5 + n for n in range(trials)] for k in range(rivals)
    }
    found = store({"P": row})
    assert set(signs(found)) == {"=" if are_too_few else "-"}
    assert ("too few trials" in prose()) == are_too_few
    assert ("too few trials" in cli("report", "results", "--format", "latex")[1]) == are_too_few


@pytest.mark.parametrize("solved", [[], ["Q"]])
def test_a_sweep_has_a_legend_for_each_parameter_and_no_empty_panel(solved):
    settings = [{"f": f, "cr": cr} for f in (0.5, 0.9) for cr in (0.1, 0.8)]
    specs = {
        f"de{k}": {"name": "de", "params": own, "swept": own} for k, own in enumerate(settings)
    }
    trials = {
        p: {label: [result(0 if p in solved else 2), result(3)] for label in specs} for p in "PQ"
    }
    found = store(trials, specs=specs | {"P": {"optimum": 0}, "Q": {"optimum": 0}})
    (picture,) = figures.pictures(found, [figures.FigureLayout(kind="sweep")])
    rates = [axes for axes in picture.figure.axes if "success" in axes.get_ylabel()]
    assert [axes.get_title() for axes in rates] == solved * 2
    legends = [legend for part in picture.figure.subfigs for legend in part.legends]
    assert [[text.get_text() for text in legend.get_texts()] for legend in legends] == [
        ["de cr=0.1", "de cr=0.8"],
        ["de f=0.5", "de f=0.9"],
    ]
    assert len({line.get_color() for legend in legends for line in legend.get_lines()}) == 4


@pytest.mark.parametrize("flags", [[], ["--standalone"]])
def test_each_latex_table_has_a_label_of_its_own_and_no_remark_for_the_reader(flags):
    library("minionpy")
    problems = {"name": "cec2022", "only": ["F1", "F2"], "dimension": [10, 20]}
    run(algorithms=["de", "random"], problems=problems, report={"notes": "A word to the reader."})
    cli("report", "results", "-o", "tables.tex", *flags)
    text = Path("tables.tex").read_text()
    floats = re.findall(r"\\begin\{table\}.*?\\end\{table\}", text, re.S)
    labels = [re.search(r"\\label\{(tab:[-:a-z\d]+)\}", own)[1] for own in floats]
    assert labels[:2] == [f"tab:experiment-mean-error-std-d-{size}" for size in (10, 20)]
    assert len(set(labels)) == len(floats)
    assert not re.search("opfunu|A word", "".join(floats))
    assert ("% A word to the reader." in text) == (not flags)
    assert "A word to the reader." in text
