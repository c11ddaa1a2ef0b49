"""Every table gets its kind, and each figure its own statistic."""

import pytest

from evobench import InputError
from evobench.published import overview
from evobench.published.options import Options
from evobench.published.reader import read_paper
from tests.published.support import figures, pairs, remarks


@pytest.fixture
def table(write):
    def read(text, **options):
        (found,) = read_paper(write("t.csv", text), Options(**options)).tables
        return found

    return read


def records(table):
    return [(r.problem, r.algorithm, r.statistic, r.value or r.mark) for r in table.records]


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        (
            "Table 7: p-values of the Wilcoxon test on mean errors\nF,PSO,GWO\nF1,0.01,0.2",
            "tests",
            [("F1", "PSO", "p_value", "0.01"), ("F1", "GWO", "p_value", "0.2")],
        ),
        (
            "Table 8: Average Friedman ranks\nF,PSO,GWO\nF1,1.25,1.75",
            "ranks",
            [("F1", "PSO", "mean_rank", "1.25"), ("F1", "GWO", "mean_rank", "1.75")],
        ),
        (
            "Algorithm,Rank\nPSO,1.25\nGWO,1.75",
            "ranks",
            [("", "PSO", "mean_rank", "1.25"), ("", "GWO", "mean_rank", "1.75")],
        ),
        (
            "Algorithm,R+,R-,p value,α = 0.05\nDE vs PSO,50,5,0.02,Yes",
            "tests",
            [
                ("", "PSO", "r_plus", "50"),
                ("", "PSO", "r_minus", "5"),
                ("", "PSO", "p_value", "0.02"),
                ("", "PSO", "mark", "Yes"),
            ],
        ),
        (
            "Algorithm,+/-/=\nPSO,7/2/1",
            "counts",
            [("", "PSO", "wins", "7"), ("", "PSO", "losses", "2"), ("", "PSO", "ties", "1")],
        ),
        ("Table 2: Running times\nF,DE,\n,Mean,Std\nF1,1.5,0.5", "other", []),
        ("Table 3: NFFEs to reach the target\nF,DE\nF1,1500 (20.5)", "other", []),
        ("Table 4: The spring\nAlgorithm,x1,x2,Optimal cost\nPSO,0.05,0.35,0.0127", "designs", []),
    ],
)
def test_what_is_no_result_is_kept_as_what_it_is(table, text, kind, expected):
    found = table(text)
    assert (found.kind, records(found)) == (kind, expected)


def test_a_recurring_least_p_shows_p_values_that_no_word_names(table):
    rows = "".join(f"F{k},1.7344e-06,{p}\n" for k, p in enumerate((0.5, "1.7344e-06", 1), 1))
    assert table(f"Table 9: Statistical results\nF,PSO,GWO\n{rows}").kind == "tests"


def test_a_comparison_names_both_algorithms(table):
    (record,) = table("Algorithm,p-value\nDE vs. PSO,0.02").records
    assert (record.against, record.algorithm) == ("DE", "PSO")


@pytest.mark.parametrize(
    "caption",
    [
        "Errors of rank-DE after 1000 NFEs",
        "Results in 30 runs. Marks are of Wilcoxon's test, and the time is not shown",
    ],
)
def test_a_caption_of_results_may_speak_of_other_things(write, caption):
    path = write("t.csv", f'"Table 1: {caption}"\nF,DE\nF1,1.5 (0.5)')
    assert figures(path) == pairs({"F1": (1.5, 0.5)}, ["DE"])


def test_a_cell_that_is_no_number_costs_that_cell_alone(write, table):
    text = "F,A,B\nF1,1.27+01,2.5\nF2,oops,1.5E(cid:4)03\nF3,3.5,4.5"
    assert figures(write("t.csv", text)) == pairs(
        {"F1": (None, 2.5), "F3": (3.5, 4.5)}, "AB", ["mean"]
    )
    assert "3 cells that could not be read" in remarks(write("t.csv", text))
    assert [record.printed for record in table(text).misprints] == ["1.27+01"]


def test_a_population_is_no_dimension(write):
    text = "Table 1: Mean values for D = 30\nF,PSO (N=20),PSO (N=50)\nF8,-9500.5,-9800.5"
    assert figures(write("t.csv", text)) == {
        ("F8", "PSO (N=20)", "mean", 30): -9500.5,
        ("F8", "PSO (N=50)", "mean", 30): -9800.5,
    }


def test_a_mean_with_its_std_and_a_t_value(write):
    path = write("t.csv", "F,DE,GA\nF1,1.5 ± 0.5 (-2.31),2.5 ± 0.25 (4.10)")
    assert figures(path) == pairs({"F1": (1.5, 0.5, 2.5, 0.25)}, ("DE", "GA"))
    assert "the third number" in remarks(path)


def test_a_place_after_a_std_is_a_rank(table):
    found = table("F,DE,GA\nF1,1.5 ± 0.5 (1),2.5 ± 0.25 (2)")
    assert ("F1", "GA", "rank", "2") in records(found)


PANELS = "F,MFO,,PSO,\n,ave,std,ave,std\nF1,1.5,0.1,2.5,0.2\nF,FPA,,GA,\nF1,3.5,0.3,4.5,0.4"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithms": ("FPA", "GA")}, "--algorithms has FPA for the column headed 'MFO ave'"),
        ({"statistics": ("std", "mean")}, "--statistics has std for the column headed 'MFO ave'"),
    ],
)
def test_options_that_contradict_the_headings_are_refused(write, options, message):
    with pytest.raises(InputError, match=message):
        figures(write("t.csv", PANELS), **options)
    assert len(figures(write("t.csv", PANELS))) == 8


def test_a_line_for_each_table_and_then_the_totals(write):
    text = (
        "Table 1: Parameters\nName,Low,High\nrate,0.1,0.9\n\nTable 2: Means\nF,DE\nF1,1.5\n\n"
        "Table 3: p-values\nF,DE\nF1,0.01\n\nTable 4: Means\nF,Mean,Mean\nF1,1.5,2.5"
    )
    lines = overview.lines(read_paper(write("t.csv", text), Options()))
    assert [line.partition(" (")[0] for line in lines[:-1]] == [
        "Passed over table 1",
        "Read table 2",
        "Read table 3",
        "Refused table 4",
    ]
    assert lines[-1] == "4 tables: 2 read (1 of results, 1 of tests), 1 refused, 1 with no results."
