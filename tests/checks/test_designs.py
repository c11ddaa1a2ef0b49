"""Printed designs, of a problem that only the caption names."""

import pytest

from evobench.checks import summary
from evobench.published.records import UNNAMED, Kind
from tests.checks.support import cut_table, found, reviewed, row, table

HEADER = ("Algorithm", "Ts", "Th", "R", "L", "Cost")
SOUND = [
    ("A", "0.8125", "0.4375", "42.098411", "176.637690", "6059.7340"),
    ("B", "0.8125", "0.4375", "42.091266", "176.746500", "6061.0777"),
]


def designs(*lines, caption="The pressure vessel problem"):
    return cut_table("1", caption, Kind.DESIGNS, [HEADER, *lines])


@pytest.mark.parametrize(
    ("line", "outcome"),
    [
        ("0.778169 0.384649 40.319619 200.0000 5885.333", []),  # of another variant
        ("1.125 0.625 58.291 43.690 6098.04", ["design impossible"]),
        ("0.8125 0.4375 42.2 176.6 6073.96", ["design suspect"]),  # it only breaks a limit
        ("13 7 42.098411 176.637690 6059.7340", ["design suspect"]),
        ("0.8125 0.4375 176.637690 42.098411 6059.7340", ["design suspect"]),
    ],
)
def test_only_a_value_that_no_reading_gives_is_impossible(line, outcome):
    assert sorted(set(found(designs(*SOUND, ("C", *line.split()))))) == outcome


def test_a_table_that_confirms_no_formula_is_said_to_be_untested():
    checked = reviewed(designs(("A", "0.21", "3.47", "9.04", "0.21", "1.72")))
    assert checked.findings == []
    assert "it may be another problem" in summary.gaps_of(checked)[0]


def test_variables_under_the_wrong_headings_are_tested_in_the_order_that_gives_the_values():
    swapped = [(name, ts, th, length, radius, cost) for name, ts, th, radius, length, cost in SOUND]
    checked = reviewed(designs(*swapped))
    assert checked.findings == []
    assert any("another order" in remark for remark in summary.remarks_of(checked))


def test_the_text_that_cites_a_table_may_name_its_problem():
    wrong = designs(
        *SOUND, ("C", "1.125", "0.625", "58.291", "43.690", "6098.04"), caption="Results"
    )
    assert found(wrong, prose=["Table 1 is of the pressure vessel."]) == ["design impossible"]


def test_a_design_is_taken_for_the_best_of_its_algorithms_runs():
    statistics = table("2", row(UNNAMED, "A", mean="6068.05", std="65.65"), "The pressure vessel")
    assert found(designs(*SOUND), statistics, runs=30) == ["row suspect"]


def test_statistics_are_held_against_the_optimum_and_the_designs():
    bests = [*row(UNNAMED, "A", best="6059.7340"), *row(UNNAMED, "B", best="6061.0777")]
    statistics = table(
        "2", [*bests, *row(UNNAMED, "C", best="5276.68")], "Pressure vessel statistics"
    )
    third = ("C", "1.125", "0.625", "58.290", "43.6927", "7198.0")
    assert found(designs(*SOUND, third), statistics) == ["optimum suspect", "disagree suspect"]
