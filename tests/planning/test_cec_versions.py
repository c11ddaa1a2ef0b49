"""Papers call all versions of a CEC suite by one name. None may be rerun or blamed as another."""

import pytest

from evobench.planning.plan import load_plan
from evobench.problems.cec import recipes
from evobench.published.phrases import suites_in
from tests.planning.test_reruns import SETTINGS, markdown, paper, reruns
from tests.problems.test_cec import packaged
from tests.support import cli

BIASED = {k: recipes.optimum(2020, k) + 20.5 for k in range(1, 11)}
UNBIASED = dict.fromkeys(range(1, 11), 20.5)
DIGITS = {1: 1.0, 2: 4.3, 3: 1.4, 4: 9.9, 5: 1.01, 6: 1.2, 7: 310.0, 8: 2.9, 9: 1.1, 10: 20.9}


def problems_of(found):
    (rerun,) = found.planned
    return [(p.name, p.dimension) for p in rerun.plan.manifest.problems]


@pytest.mark.parametrize(("n", "open_rows"), [(10, {4}), (15, {4, 6})])
def test_where_the_versions_of_2020_differ_a_row_is_rerun_only_if_one_is_named(n, open_rows):
    packaged(2020)
    parts = SETTINGS, markdown(f"Table 1: Results on CEC 2020, D = {n}", BIASED)
    found = reruns(*parts)
    assert problems_of(found) == [(f"cec2020-f{k}", n) for k in BIASED if k not in open_rows]
    assert "--suite cec2020 or cec2020-revised" in " ".join(found.planned[0].setup.remarks)
    for suite in ("cec2020", "cec2020-revised"):
        assert problems_of(reruns(*parts, suite=suite)) == [(f"{suite}-f{k}", n) for k in BIASED]


def test_a_table_of_2021_is_rerun_only_in_a_setting_that_is_given_for_it_alone():
    packaged(2021)
    first = markdown("Table 1: Errors on CEC 2021, D = 10", UNBIASED)
    assert "eight settings" in reruns(SETTINGS, first).refused[""]
    assert problems_of(reruns(SETTINGS, first, suite="cec2021-010"))[0] == ("cec2021-010-f1", 10)
    second = markdown("Table 2: Errors on CEC 2021 with rotation, D = 10", UNBIASED)
    refused = reruns(SETTINGS, first, second, suite="cec2021-010").refused
    assert ["different settings" in refused[name] for name in "12"] == [True, True]


@pytest.mark.parametrize("options", [(), ("--suite", "cec2021")])
def test_a_table_of_2021_without_the_bias_is_not_called_impossible(options):
    path = paper(SETTINGS, markdown("Table 1: Results on CEC 2021, D = 10", UNBIASED))
    status, text = cli("check", path, *options)
    assert (status, text.splitlines()[-1]) == (0, "0 of 30 rows are impossible.")


def test_a_value_below_a_negative_optimum_of_2013_is_found():
    means = {k: recipes.optimum(2013, k) + 0.5 for k in range(1, 29)} | {5: -1003.5}
    path = paper(SETTINGS, markdown("Table 1: Results on CEC 2013, D = 30", means))
    status, text = cli("check", path, "--suite", "cec2013")
    assert (status, text.splitlines()[-1]) == (1, "3 of 84 rows are impossible.")


def test_the_functions_of_2019_keep_their_own_dimensions_under_the_names_that_papers_use():
    packaged(2019)
    table = markdown("Table 1: Results on CEC 2019, D = 10", DIGITS)
    for k in reversed(DIGITS):
        table = table.replace(f"| F{k} |", f"| CEC{k:02} |")
    assert [n for _, n in problems_of(reruns(SETTINGS, table))] == [9, 16, 18, *[10] * 7]
    cli("read", "paper.md", "--suite", "cec2019", "--config", "c.yaml")
    manifest = load_plan("c.yaml").manifest
    assert [p.dimension for p in manifest.problems][:4] == [9, 16, 18, 10]
    assert len({entry.problem for entry in manifest.published.entries}) == 10


def test_a_table_made_with_the_rewrite_of_2019_is_not_rerun():
    table = markdown("Table 1: Results on CEC 2019", DIGITS | {2: 17.3435, 3: 12.7024})
    assert "unofficial rewrite" in reruns(SETTINGS, table).refused[""]


@pytest.mark.parametrize(
    ("text", "suites"),
    [
        ("the CEC 2020 real-world problems", ("cec2020 real-world",)),
        ("the CEC'2013 benchmark for large-scale optimization", ("cec2013 large-scale",)),
        ("CEC2019 multimodal multi-objective functions", ("cec2019 multi-objective",)),
        ("CEC 2020 and real-world problems", ("cec2020",)),
        ("CEC 2017, real-world problems and others", ("cec2017",)),
        ("the CEC 2020 bound constrained suite", ("cec2020",)),
    ],
)
def test_another_competition_of_the_same_year_is_another_suite(text, suites):
    assert suites_in(text) == suites


def test_a_table_of_the_classics_is_not_blamed_as_errors_of_the_suite_that_the_user_gives():
    means = dict.fromkeys(range(1, 14), 0.5) | {8: -12569.5}
    path = paper(SETTINGS, markdown("Table 1: Results on the 13 classical functions", means))
    status, text = cli("check", path, "--suite", "cec2013")
    assert (status, text.splitlines()[-1]) == (0, "0 of 39 rows are impossible.")
