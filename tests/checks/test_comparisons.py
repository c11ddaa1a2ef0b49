"""The checks of p-values, ranks and counts."""

import numpy as np
import pytest
from scipy import stats

from evobench.checks import tails
from evobench.published.records import Kind
from tests.checks.support import across, down, found, record, reviewed, row, table

THIRTY = ["Each algorithm made 30 runs."]


def of_tests(records, caption="Wilcoxon rank-sum test"):
    return table("2", records, caption, Kind.TESTS)


@pytest.mark.parametrize("n", [10, 30])
def test_the_p_values_of_samples_that_do_not_overlap_are_scipys(n):
    low, high = np.arange(n), 2.0 * np.arange(n) + n
    ours = tails.separated_ps(n)
    for k, method in ((0, "asymptotic"), (2, "exact")):
        theirs = (
            stats.mannwhitneyu(low, high, method=method),
            stats.wilcoxon(low, high, method=method),
        )
        assert ours["rank-sum"][k] == pytest.approx(theirs[0].pvalue, rel=1e-6, abs=0)
        assert ours["signed-rank"][k] == pytest.approx(theirs[1].pvalue, rel=1e-6, abs=0)


def test_skewed_samples_never_exceed_the_p_value_that_their_means_force():
    rng = np.random.default_rng(1)
    for _ in range(100):
        a, b = rng.lognormal(0, rng.uniform(0, 2), 30), rng.uniform(1, 30) - rng.pareto(2, 30)
        greatest = tails.greatest_p(30, abs(a.mean() - b.mean()), a.std(), b.std()) * (1 + 1e-9)
        assert stats.mannwhitneyu(a, b).pvalue <= greatest
        assert stats.wilcoxon(a, b, method="asymptotic").pvalue <= greatest


@pytest.mark.parametrize(
    ("p", "caption", "outcome"),
    [
        ("1.21e-12", "Wilcoxon rank-sum test", []),
        ("1.69e-17", "Wilcoxon rank-sum test", []),
        ("0.00e+00", "Wilcoxon rank-sum test", []),
        ("4.10e-21", "Wilcoxon rank-sum test", ["p-value impossible"]),
        ("4.10e-21", "The t-test", []),
        ("3.24", "The t-test", ["p-value suspect"]),
        ("3.24", "After Bonferroni's correction", []),
    ],
)
def test_the_least_p_value_allows_for_ties_and_exact_tests(p, caption, outcome):
    assert found(of_tests(down("p_value", f"{p} 0.5"), caption), prose=THIRTY) == outcome


def test_a_recurring_p_value_tells_the_number_of_runs():
    p_values = of_tests(down("p_value", "0.000183 " * 5 + "0.79 6.39e-05"))
    (finding,) = reviewed(p_values, prose=THIRTY).findings
    assert "belongs to 10 runs, not 30" in finding.message
    assert found(p_values, runs=10) == []


def test_a_mark_is_held_against_its_p_value_unless_it_means_something_else():
    def marked(p_values):
        return of_tests(down("p_value", p_values, mark="+"))

    assert found(marked("0.001 0.02 0.003 0.161")) == ["p-value suspect"]
    assert found(marked("0.001 0.7 0.3 0.161")) == []


def test_a_large_p_value_is_held_against_means_that_are_far_apart():
    means = [
        each
        for k in range(1, 5)
        for each in (
            *row(f"F{k}", "A", mean="9.0", std="0.1"),
            *row(f"F{k}", "B", mean="1.0", std="0.1"),
        )
    ]
    p_values = of_tests(down("p_value", "3e-11 3e-11 0.42 3e-11"))
    (finding,) = reviewed(table("1", means), p_values, prose=THIRTY).findings
    assert (finding.kind, finding.cells[0].problem) == ("p-value", "F3")


def rank_sums(*lines):
    names = ("r_plus", "r_minus", "p_value")
    figures = [dict(zip(names, line.split(), strict=False)) for line in lines]
    return of_tests([r for k, own in enumerate(figures) for r in row("", f"A{k}", **own)])


@pytest.mark.parametrize(
    ("line", "outcome"),
    [
        ("40 5 0.038", []),
        ("21 7 0.237", []),
        ("40 5 0.008", ["p-value suspect"]),
        ("30 1", ["count impossible"]),
        ("47 5", ["count suspect"]),
    ],
)
def test_rank_sums_are_those_of_some_number_of_pairs_and_give_their_p_value(line, outcome):
    assert found(rank_sums("55 0 0.005", "45 0 0.008", line)) == outcome


def scored(algorithm, marks, counts):
    signs = [record(f"F{k}", algorithm, "mark", "", mark=m) for k, m in enumerate(marks, 1)]
    means = down("mean", "1.0 1.0 1.0 1.0", algorithm)
    return [
        *signs,
        *means,
        *row("", algorithm, **dict(zip(("wins", "ties", "losses"), counts, strict=True))),
    ]


@pytest.mark.parametrize(
    ("marks", "counts", "outcome"),
    [
        ("+++-", "301", []),
        ("+++-", "103", []),
        ("+++-", "220", ["count impossible"]),
        ("+++", "301", ["count suspect"]),
    ],
)
def test_counts_are_those_of_the_marks_whomever_they_favour(marks, counts, outcome):
    others = [*scored("A", "++=-", "211"), *scored("B", "+≈≈≈", "130")]
    assert found(of_tests([*others, *scored("C", marks, counts)])) == outcome


def test_a_total_is_the_sum_of_its_parts():
    def scores(algorithm, wins):
        panels = {"D10": "811", "D30": "622", "Total": (wins, "3", "3")}
        return [
            record("", algorithm, name, count, panel=panel)
            for panel, counts in panels.items()
            for name, count in zip(("wins", "ties", "losses"), counts, strict=True)
        ]

    counts = of_tests([*scores("A", "14"), *scores("B", "14"), *scores("C", "15")])
    (finding,) = reviewed(counts).findings
    assert (finding.level, finding.message) == (
        "impossible",
        "the total is 15/3/3, but its parts sum to 14/3/3",
    )


@pytest.mark.parametrize(
    ("means", "places", "outcome"),
    [
        ("1.33 2.33 2.66 3.66", "1 2 3 4", []),
        ("0.33 1.33 1.67 2.67", "1 2 3 4", []),
        ("1.33 2.33 2.67 3.17", "1 2 3 4", ["rank suspect"]),
        ("2.33 2.83 3.17 3.67", "1 2 3 4", ["rank impossible"]),
        ("2.33 2.83 3.17 3.67", "", ["rank suspect"]),
        ("1.33 2.33 3.17 3.67", "1 2 3 4", ["rank suspect"]),  # a fifth may have had 4.5
        ("2.33 2.83 3.17 6.67", "1 2 3 4", []),
        ("1.33 2.33 2.67 3.67", "1 3 2 4", ["rank suspect"]),
        ("1.33 2.33 2.67 3.67", "4 3 2 1", []),
    ],
)
def test_mean_ranks_have_their_sum_and_their_order(means, places, outcome):
    records = [*across("mean_rank", means), *across("rank", places)]
    assert found(table("3", records, "Friedman ranks", Kind.RANKS)) == outcome


def test_ranks_follow_the_means_and_a_mean_rank_follows_its_column():
    def ranked(last_ranks, mean_ranks):
        lines = ["1 2 3", "1 2 3", "1 2 3", last_ranks]
        records = [r for k, line in enumerate(lines, 1) for r in across("rank", line, f"F{k}")]
        records += [r for k in range(1, 5) for r in across("mean", "1.0 2.0 3.0", f"F{k}")]
        return reviewed(table("1", [*records, *across("mean_rank", mean_ranks)])).findings

    assert ranked("1 2 3", "1.00 2.00 3.00") == []
    assert "B has the better mean" in ranked("1 3 2", "1.00 2.25 2.75")[0].message
    wrong = ranked("1 2 3", "1.00 2.00 2.75")[0]
    assert (wrong.level, wrong.message) == ("impossible", "its ranks give a mean rank of 3")
    assert {finding.level for finding in ranked("1 2 2", "1.00 2.00 2.88")} == {"suspect"}
