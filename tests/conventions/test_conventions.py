import subprocess
import sys

import pytest

from evobench.conventions.metrics import METRICS
from evobench.conventions.protocols import NUMBERINGS, PROTOCOLS, protocol_of, suite_numbered
from evobench.planning.metrics import Scorer, best_distinct, forms
from evobench.problems.suites import SUITES
from tests.support import executor

AS_CODED, RENUMBERED = "cec2017", "cec2017-renumbered"


def test_the_conventions_load_nothing_heavy():
    code = (
        "import sys, evobench.conventions.metrics, evobench.conventions.protocols\n"
        "print({'numba', 'moocore'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_budgets_are_the_competitions():
    assert protocol_of("cec2017").budget(30) == 300_000
    assert [protocol_of("cec2022").budget(size) for size in (10, 20, 2)] == [200_000, 10**6, None]
    assert [protocol_of("cec2020").budget(size) for size in (5, 20)] == [50_000, 10**7]
    assert protocol_of("cec2021-010").budget(10) == 200_000
    assert protocol_of("cec2019").budget(10) is None
    assert protocol_of("classic23").budget(30) is None


@pytest.mark.parametrize("suite", sorted(PROTOCOLS.keys() - {"cec2019"}))  # which has none
def test_checkpoints_rise_to_the_whole_budget(suite):
    shares = PROTOCOLS[suite].checkpoints(10)
    assert list(shares) == sorted(set(shares))
    assert shares[-1] == 1


@pytest.mark.parametrize("suite", NUMBERINGS)
def test_a_numbering_has_its_suites_members(suite):
    assert {f"F{number}" for number in NUMBERINGS[suite].numbers} == set(SUITES[suite])


@pytest.mark.parametrize("given", [AS_CODED, RENUMBERED])
@pytest.mark.parametrize(
    ("numbers", "shown"),
    [
        (range(1, 30), RENUMBERED),
        (range(1, 31), AS_CODED),
        ([1, *range(3, 11)], AS_CODED),
        ([1, 3, 4], None),
        (range(1, 11), None),
    ],
)
def test_a_tables_numbers_choose_the_numbering_only_if_they_show_it(given, numbers, shown):
    assert suite_numbered(given, numbers) == (shown or given)
    assert suite_numbered("cec2014", numbers) == "cec2014"


@pytest.mark.parametrize("name", METRICS)
def test_each_metric_is_described_and_prefers_the_true_front_to_a_poor_one(name):
    problem = executor({"name": "dtlz2", "objectives": 3}, "nsga2").job.problem
    scorer = Scorer(problem)
    true = scorer.front.sample[::40]
    poor = 1.05 * true[len(true) // 2] + 1e-3 * true  # a tight cluster off the front
    good, bad = (scorer(front[best_distinct(front)])[name] for front in (true, poor))
    assert (good > bad) == METRICS[name].higher_is_better
    assert "{" not in forms(problem)[name]
