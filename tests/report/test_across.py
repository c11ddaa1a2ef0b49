"""The statistics that reviewers ask for, and the competitions' scores."""

import numpy as np
import pytest
from scipy import stats

from evobench import InputError
from evobench.planning.plan import load_plan
from tests.report.stored import FAILED, imported, prose, result, store, tables_of
from tests.support import cli, library, report_rows, run

LABELS = "abcd"
# A row for each problem. The first seven are in 10 dimensions, and the others in 30.
MEANS = np.random.default_rng(4).integers(0, 40, (14, 4)) + np.array([0, 8, 16, 1])


def stored(**report):
    trials = {
        f"P{k}": {
            a: [mean - 1, mean, mean, mean, mean + 1] for a, mean in zip(LABELS, row, strict=True)
        }
        for k, row in enumerate(MEANS.tolist())
    }
    specs = {f"P{k}": {"name": f"f{k % 7}", "dimension": 10 if k < 7 else 30} for k in range(14)}
    return store(trials, specs=specs, report=report)


def figures(*flags):
    return {
        (row["problem"], row["algorithm"], row["statistic"], row["at"]): float(row["value"])
        for row in report_rows("results", *flags)
        if row["value"]
    }


def holm(p_values):
    order = np.argsort(p_values)
    adjusted = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)[np.argsort(order)].tolist()


@pytest.mark.parametrize(
    ("rows", "prefix", "at"),
    [(slice(14), "", ""), (slice(7), "group_", "10"), (slice(7, 14), "group_", "30")],
)
def test_the_tests_across_problems_agree_with_scipy_overall_and_in_each_dimension(rows, prefix, at):
    stored()
    found, means = figures(), MEANS[rows]
    n, k = means.shape

    def of(name, labels=("",)):
        return [found["", label, prefix + name, at] for label in labels]

    chi = stats.friedmanchisquare(*means.T).statistic
    f = (n - 1) * chi / (n * (k - 1) - chi)
    assert of("friedman_statistic") + of("iman_davenport_statistic") == pytest.approx([chi, f])
    assert of("iman_davenport_p") == pytest.approx([stats.f.sf(f, k - 1, (k - 1) * (n - 1))])

    ranks = stats.rankdata(means, axis=1).mean(axis=0)
    z = (ranks[1:] - ranks[0]) / np.sqrt(k * (k + 1) / (6 * n))
    p = 2 * stats.norm.sf(abs(z))
    assert of("mean_rank", LABELS) == pytest.approx(ranks)
    assert of("post_hoc_z", "bcd") == pytest.approx(z)
    assert of("post_hoc_p_uncorrected", "bcd") == pytest.approx(p)
    assert of("post_hoc_p", "bcd") == pytest.approx(holm(p))

    pairs, gaps = [f"a vs {label}" for label in "bcd"], (means[:, 1:] - means[:, :1]).T
    for name, sign in (("r_plus", 1), ("r_minus", -1)):
        sums = [
            stats.wilcoxon(sign * gap, alternative="greater", method="approx").statistic
            for gap in gaps
        ]
        assert of(name, pairs) == pytest.approx(sums)
    uncorrected = of("signed_rank_p_uncorrected", pairs)
    assert of("control_signed_rank_p", pairs) == pytest.approx(holm(uncorrected))


def test_each_dimension_has_its_tables():
    found = stored()
    titles = [table.title.partition(":")[0] for table in tables_of(found, "Friedman")]
    assert titles == [
        "Friedman test over 7 problems, D = 10",
        "Friedman test over 7 problems, D = 30",
        "Friedman test over 14 problems",
    ]
    assert [len(table.lines) for table in tables_of(found, "Rank-sum tests")] == [8, 8]
    assert len(tables_of(found, "Signed-rank tests of a across")) == 3


@pytest.mark.parametrize(("report", "flags"), [("none", ()), ("holm", ("--correction", "none"))])
def test_without_correction_every_p_is_the_uncorrected_one(report, flags):
    stored()
    corrected = figures()
    stored(correction=report)
    plain = figures(*flags)
    for name in ("rank_sum_p", "signed_rank_p", "post_hoc_p"):
        keys = [key for key in plain if key[2] == name]
        before = [corrected[p, a, f"{name}_uncorrected", at] for p, a, _, at in keys]
        assert [plain[key] for key in keys] == before != [corrected[key] for key in keys]
    assert "Holm" not in prose(*flags)
    with pytest.raises(InputError, match="correction"):
        run(report={"correction": "bonferroni"})


def cec(suite, dimension, zero_below=1e-8):
    return {"suite": suite, "dimension": dimension, "optimum": 0.0, "zero_below": zero_below}


def scores(trials, specs):
    def with_error(trial):
        fields = trial if isinstance(trial, dict) else result(trial)
        return fields | {"error": fields.get("best", np.nan)}

    trials = {
        p: {a: list(map(with_error, own)) for a, own in row.items()} for p, row in trials.items()
    }
    store(trials, specs=specs)
    return {key[1]: value for key, value in figures().items() if key[2] == "cec_score"}


def test_the_score_of_2022_ranks_the_solved_by_evaluations_and_ties_equal_errors():
    trials = {
        "a": [result(0, evaluations=500), result(2.5, evaluations=900), FAILED],
        "b": [
            imported(1e-8, evaluations=400),
            imported(2.5, evaluations=100),
            imported(2.5 + 1e-12),
        ],
    }
    specs = {"P": cec("cec2022", 10), "b": {"origin": "imported"}}
    assert scores({"P": trials}, specs) == {"a": 2 + 1.5 + 0, "b": 3 + 1.5 + 1}
    assert "1 of its 24 problems; 3 runs, not 30; other budgets" in prose()

    trials["b"][0] = imported(0)
    assert scores({"P": trials}, specs) == {}
    assert "it needs the evaluations of each solved run, which b lacks" in prose()
    assert scores({"P": trials | {"b": [imported(1.5)]}}, specs) == {}
    assert "different numbers of them" in prose()


TWO = {
    "P": {"a": [1, 3], "b": [4, 4], "c": [0.5, 7.5]},
    "Q": {"a": [0, 0], "b": [0, 0], "c": [0, 2]},
}


def test_the_score_of_2017_weighs_mean_errors_and_their_ranks_by_dimension():
    errors = {"a": 0.1 * 2, "b": 0.1 * 4, "c": 0.1 * 4 + 0.3 * 1}
    ranks = {"a": 0.1 * 1 + 0.3 * 1.5, "b": 0.1 * 2.5 + 0.3 * 1.5, "c": 0.1 * 2.5 + 0.3 * 3}
    expected = {k: 50 * errors["a"] / errors[k] + 50 * ranks["a"] / ranks[k] for k in "abc"}
    found = scores(TWO, {"P": cec("cec2017", 10), "Q": cec("cec2017", 50)})
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("suites", "weights"), [(["cec2020"] * 2, (0.2, 0.4)), (["cec2021", "cec2021-010"], (0.5, 0.5))]
)
def test_the_scores_of_2020_and_2021_take_each_best_error_over_the_largest(suites, weights):
    errors = {"a": 1 / 4, "b": 1, "c": 0.5 / 4}  # on Q all are 0
    ranks = {
        k: np.dot(weights, own)
        for k, own in {"a": (1, 1.5), "b": (2.5, 1.5), "c": (2.5, 3)}.items()
    }
    expected = {k: 50 * errors["c"] / errors[k] + 50 * ranks["a"] / ranks[k] for k in "abc"}
    assert scores(TWO, {"P": cec(suites[0], 10), "Q": cec(suites[1], 20)}) == pytest.approx(
        expected
    )


def test_the_score_of_2019_counts_the_digits_of_the_better_half():
    trials = {"P": {"a": [0, 0.05, 3, FAILED]}, "Q": {"a": [0.5, 2e-9, 7, 9]}}
    specs = dict.fromkeys("PQ", cec("cec2019", 10, 1e-9))
    assert scores(trials, specs) == {"a": (10 + 2) / 2 + (9 + 1) / 2}


def test_two_competitions_in_one_config_get_labels_tables_and_scores_of_their_own():
    library("minionpy")
    problems = [
        {"name": name, "only": ["F1", "F2"], "dimension": 10} for name in ("cec2020", "cec2022")
    ]
    trials = run(algorithms=["de", "random"], problems=problems)
    assert list(trials.problem.unique()) == ["cec2020 F1", "cec2020 F2", "cec2022 F1", "cec2022 F2"]
    text = cli("report", "results")[1]
    assert "- cec2020: CEC 2020 is taken in the version" in text
    for year in (2020, 2022):
        assert f"Mean error (std), cec{year}, D = 10" in text
        assert f"Friedman test over 2 problems, cec{year}, D = 10" in text
        assert f"Score of CEC {year} over 2 problems" in text


def test_without_a_budget_a_competitions_problems_have_their_own():
    library("minionpy")
    problems = [{"name": name, "only": "F1", "dimension": 10} for name in ("cec2020", "cec2022")]
    cells = load_plan({"algorithm": "de", "problems": problems}).manifest.cells
    assert [cell.budget for cell in cells] == [1_000_000, 200_000]
    with pytest.raises(InputError, match="budget: this key is required"):
        load_plan({"algorithm": "de", "problems": [*problems, "sphere"]})


def test_a_config_can_leave_out_the_running_times_and_the_best_points():
    titles = ("Expected running time", "Best point")
    for omitted in ([], ["running times", "best points"]):
        found = store(TWO, specs={"P": {"optimum": 0.0}}, report={"omit": omitted})
        assert len(tables_of(found, titles)) == 2 - len(omitted)
