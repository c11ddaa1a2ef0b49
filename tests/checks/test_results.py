"""The checks of results: rows, optima, repeats, disagreements, bold type and misprints."""

import pytest

from evobench.checks.names import OPTIMA
from evobench.planning.plan import load_plan
from evobench.published.definitions import definitions_in
from evobench.published.records import Kind
from tests.checks.support import across, cut_table, down, found, record, reviewed, row, table

THIRTY = ["Each algorithm made 30 runs."]
SOUND = [*row("F1", "B", best="1.0", mean="2.0"), *row("F1", "C", best="1.0", mean="2.0")]
FIGURES = "1.27 3.56e-4 78.1 9.02e3 4.41 0.00613 215 5.89e-7"


def test_a_std_too_small_for_the_best_is_impossible_and_its_arithmetic_is_shown():
    figures = row("F1", "A", best="1.00", mean="5.00", std="0.100")
    (finding,) = reviewed(table("1", [*figures, *SOUND]), prose=THIRTY).findings
    assert (finding.level, finding.cells[0].value) == ("impossible", "0.100")
    assert "(4.995 - 1.005) / √29 = 0.7409" in finding.working
    assert "The paper states 30 runs (page 2)." in finding.working


@pytest.mark.parametrize(
    ("std", "prose", "outcome"),
    [
        ("0.300", [], []),
        ("0.300", THIRTY, ["row impossible"]),
        ("0.300", [*THIRTY, "Others had 500 runs."], []),
        ("0.010", [], ["row impossible"]),
        ("0.500", [*THIRTY, "The results of A are taken from [3]."], ["row suspect"]),
        ("0.010", [*THIRTY, "Table 1 gives the mean and the variance."], ["row suspect"]),
    ],
)
def test_a_row_rests_only_on_what_the_paper_states(std, prose, outcome):
    figures = row("F1", "A", best="1.00", mean="5.00", std=std)
    assert found(table("1", [*figures, *SOUND]), prose=prose) == outcome


@pytest.mark.parametrize(
    "figures",
    [
        {"best": "1.1e-258", "mean": "4e-253", "worst": "1.1e-251", "std": "0"},
        {"best": "0.00e+00", "mean": "4.1e-09", "worst": "0.00e+00"},
        {"mean": "-8.88e-16", "std": "1.2e-15"},
        {"mean": "2.00e-04", "std": "1.30e-03"},  # 0.0002 and 0.0013, written again
    ],
)
def test_underflow_noise_and_padding_are_no_faults(figures):
    assert found(table("1", row("Ackley", "A", **figures)), prose=THIRTY) == []


def test_a_table_whose_best_are_the_highest_is_maximised():
    rows = [r for name in "ABC" for r in row("Iris", name, best="0.98", mean="0.95", worst="0.90")]
    assert found(table("1", rows)) == []
    turned = row("Iris", "D", best="0.90", mean="0.95", worst="0.98")
    assert found(table("1", [*rows, *turned])) == ["row suspect"]


def test_without_an_optimum_a_std_too_large_for_positive_results_is_only_suspect():
    figures = table("1", row("F1", "A", mean="6.59e-28", std="6.34e-05"))
    assert found(figures, prose=THIRTY) == ["row suspect"]
    assert found(figures, prose=THIRTY, suite="classic23") == ["row impossible"]


def test_a_figure_that_may_have_been_cut_off_is_not_blamed():
    figures = table("1", row("Easom", "A", mean="-0.9999", std="0.00010"))
    assert found(figures, prose=THIRTY) == []
    figures = table("1", row("F17", "A", mean="0.3978"))
    assert found(figures, suite="classic23") == []
    figures = table("1", row("F17", "A", mean="0.3977"))
    assert found(figures, suite="classic23") == ["optimum impossible"]


def test_a_name_that_contradicts_its_number_accuses_nobody():
    checked = reviewed(table("1", row("F1 Schwefel", "GWO", mean="-12000.5")), suite="classic23")
    assert checked.findings == []
    assert any("its name contradicts its number" in remark for _, remark in checked.log.remarks)


def test_the_optima_of_named_functions_are_the_functions_own():
    plan = load_plan({"algorithm": "de", "problems": list(OPTIMA), "budget": 100})
    assert {each.name: each.optimum for each in plan.manifest.problems} == OPTIMA


def cec_table(offset, caption):
    records = [r for k in range(1, 11) for r in across("mean", f"{offset * k + 7}.5 " * 3, f"F{k}")]
    return table("1", [*records, record("F9", "D", "mean", "512.5")], caption)


def test_a_suite_that_the_paper_names_is_used_only_if_it_fits():
    assert found(cec_table(100, "Results on CEC 2014")) == ["optimum impossible"]
    assert found(cec_table(1, "Results on CEC 2014")) == []
    assert found(cec_table(100, "Results on CEC 2005")) == []


def test_the_papers_own_definitions_give_optima_within_their_rounding():
    lines = [("Function", "Dim", "f_{min}"), ("F_{1}(x) = x^{2}", "30", "0"), ("F2", "2", "1")]
    definitions = cut_table("1", "Functions", Kind.OTHER, lines)
    means = [*across("mean", "0.5 -3.25 1.5", "F1"), *across("mean", "0.998 1.0 2.5", "F2")]
    (finding,) = reviewed(definitions, table("2", means, "Means")).findings
    assert (finding.kind, finding.level, finding.cells[0].value) == (
        "optimum",
        "impossible",
        "-3.25",
    )
    assert "as Table 1 gives it" in finding.working
    assert found(definitions, table("2", means, "Results on CEC 2005")) == []


def test_a_column_that_is_printed_under_another_algorithm_is_suspect():
    assert found(table("1", [*down("mean", FIGURES), *down("mean", FIGURES, "B")])) == [
        "repeat suspect"
    ]


def test_zeros_optima_and_a_baseline_may_be_printed_twice():
    solved = "0 0.00e+00 -1.0316 0.398 3.00 -3.86 -3.32 -10.153"
    assert found(table("1", [r for name in "ABC" for r in down("mean", solved, name)])) == []
    assert found(table("1", down("mean", FIGURES)), table("2", down("mean", FIGURES))) == []


def test_a_result_may_have_fewer_digits_in_another_table_but_not_other_ones():
    first = table("1", down("mean", FIGURES))
    assert found(first, table("2", down("mean", "1.3 3.6e-4 78 9.0e3 4.4 0.0061 215 5.9e-7"))) == []
    assert found(first, table("2", down("mean", FIGURES.replace("78.1", "71.8")))) == [
        "disagree suspect"
    ]


@pytest.mark.parametrize(
    ("caption", "outcome"),
    [
        ("The best results are in bold.", ["bold suspect"]),
        ("Bold results are not significantly worse than the best.", []),
        ("Results", []),
    ],
)
def test_bold_is_checked_only_where_it_is_said_to_mark_the_best(caption, outcome):
    lines = ("*1.0 2.0", "*3.0 3.0", "5.0 *4.0", "*7.0 6.0")
    records = [r for k, line in enumerate(lines, 1) for r in across("mean", line, f"F{k}")]
    assert found(table("1", records, caption)) == outcome


@pytest.mark.parametrize(("suite", "outcome"), [("CEC 2022", []), ("our set", ["bold suspect"])])
def test_bold_within_a_suites_threshold_of_the_best_is_a_tie(suite, outcome):
    lines = ("*1.0 2.0", "*0 *1.88e-9", "5.0 *4.0", "*6.0 7.0")
    records = [r for k, line in enumerate(lines, 1) for r in across("mean", line, f"F{k}")]
    assert found(table("1", records, f"Errors on {suite}. The best is in bold.")) == outcome


def test_a_table_in_which_every_row_fails_may_have_been_misread():
    def rows(stds):
        return [
            r
            for k, std in enumerate(stds, 1)
            for r in row(f"F{k}", "A", best="1.0", worst="2.0", std=std)
        ]

    assert set(found(table("1", rows(["9.5"] * 10)))) == {"row suspect"}
    assert set(found(table("1", rows(["9.5"] * 8 + ["0.3"] * 2)))) == {"row impossible"}


def test_a_distance_that_is_negative_throughout_is_on_another_scale():
    assert found(table("1", across("mean", "-1.5 -2.5 -3.5", "ZDT1", metric="igd"))) == []


def test_nothing_in_the_text_of_a_scan_is_impossible():
    figures = table("1", row("F1", "A", mean="1.5", std="-2.5"))
    assert found(figures) == ["row impossible"]
    figures.printed.is_from_ocr = True
    assert found(figures) == ["row suspect"]


def test_a_definition_whose_label_stands_in_two_rows_gives_no_optimum():
    lines = [("Function", "Minimum"), ("F1", "0"), ("F1", "-5"), ("F2", "3")]
    reading = reviewed(cut_table("1", "Functions", Kind.OTHER, lines)).reading
    assert [(each.label, each.optimum) for each in definitions_in(reading)] == [("F2", "3")]


def test_runs_on_constrained_problems_may_be_ordered_by_their_violation():
    figures = row("C05", "A", best="-473.8", worst="-301.7", mean="-155.1")
    assert found(table("1", figures, "Values")) == ["row impossible"]
    assert found(table("1", figures, "Values, with the feasibility rate")) == ["row suspect"]


def test_a_rival_with_a_citation_may_be_of_another_number_of_runs():
    figures = row("F1", "A [12]", best="1.00", mean="5.00", std="0.300")
    assert found(table("1", [*figures, *SOUND]), prose=THIRTY) == ["row suspect"]


def test_bold_on_the_highest_figure_shows_that_higher_is_better():
    assert found(table("1", across("mean", "*9.0 2.0 3.0", "Brake"), "The best is bold.")) == []


def test_a_problem_whose_results_are_all_negative_is_not_one_of_errors():
    rows = [*across("mean", "1.5 2.5 3.5", "F1"), *across("mean", "-1.5 -2.5 -3.5", "F2")]
    assert found(table("1", rows, errors=True)) == []
    assert found(
        table("1", across("mean", "1.5 -2.5 3.5 4.5 5.5 6.5", "F1"), "Errors", errors=True)
    ) == ["optimum impossible"]


def test_a_table_that_fits_classic23_gives_the_first_functions_their_optimum():
    lines = {"F14": "0.998 1.99", "F16": "-1.0316 -1.03", "F17": "0.398 0.41", "F18": "3.00 3.5"}
    fixed = table("2", [r for label, line in lines.items() for r in across("mean", line, label)])
    first = table("1", row("F1", "A", mean="6.59e-28", std="6.34e-05"))
    assert found(first, fixed, prose=THIRTY) == ["row impossible"]


@pytest.mark.parametrize(
    ("printed", "outcome"), [("1.27+01", ["misprint suspect"]), ("1E\x032", [])]
)
def test_a_sign_that_the_font_does_not_name_is_no_misprint(printed, outcome):
    cell = record("F2", "A", "mean", "", printed=printed)
    assert found(table("1", down("mean", "1.5"), misprints=[cell])) == outcome
