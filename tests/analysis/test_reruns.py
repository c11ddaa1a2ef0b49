"""When a column is clearly weaker, and when a ranking survives."""

from types import SimpleNamespace

import pytest

from evobench.analysis.reruns import Caveat, Column, Outcome, Row, Setup, Survival
from evobench.analysis.verdicts import Verdict
from tests.checks.support import record


def ranking(own, rival, rerun, word):
    """That of NEW on one problem, beside a rival that is rerun."""
    printed = {"NEW": own, "DE": rival}
    means = {label: record("F1", label, "mean", value) for label, value in printed.items()}
    setup = Setup("1", "NEW", "raw", {"F1": means}, [])
    outcome = Outcome(setup, SimpleNamespace(algorithms={"DE": None}))
    outcome.columns = [Column("DE", [Row("F1", means["DE"], rerun, Verdict(word))])]
    return outcome.ranking


@pytest.mark.parametrize(
    ("own", "rival", "rerun", "word", "place", "survival"),
    [
        ("2.0", "3.0", 1.0, "better", 2, Survival.FALLS),
        ("2.0", "2.1", 1.9, "consistent", 2, Survival.OPEN),
        ("2.0", "3.0", 1.96, "better", 1, Survival.SURVIVES),
        ("8.88e-16", "4.44e-15", 0.0, "solved", 1, Survival.SURVIVES),
        ("0", "0", 0.0, "consistent", 1, Survival.SURVIVES),
    ],
)
def test_a_ranking_falls_only_by_rows_that_the_rerun_contradicts(
    own, rival, rerun, word, place, survival
):
    found = ranking(own, rival, rerun, word)
    assert (found.printed.place, found.rerun.place, found.survival) == (1, place, survival)


def column(*decades, caveat=""):
    words = ["consistent" if gap == 0 else "better" if gap < 0 else "worse" for gap in decades]
    rows = [Row("F", None, 0.0, Verdict(*pair)) for pair in zip(words, decades, strict=True)]
    return Column("DE", rows, Caveat("", caveat))


def test_a_column_is_clearly_weaker_by_wide_gaps_that_point_one_way():
    assert column(-1, -2, 0, 0, 0, 0).is_clearly("better")
    assert not column(-1, 0).is_clearly("better")
    assert not column(-1, -1, 0, 0, 0, 0, 0).is_clearly("better")
    assert not column(-0.1, -0.1, -0.1).is_clearly("better")
    assert not column(-1, -2, 1).is_clearly("better")


def test_a_gap_that_the_reruns_own_budget_explains_is_not_laid_on_the_paper():
    assert column(1, 1).is_clearly("worse")
    assert not column(1, 1, caveat="worse").is_clearly("worse")
