"""What must hold of a verdict, whatever the runs."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from evobench.analysis import rule
from tests.analysis.calibration import KINDS, exact_figures

# Multiples of 1/8, so that a change of units or offset rounds no run.
RUNS = st.builds(
    lambda steps, scale, start: (start + scale * np.array(steps)) / 8,
    st.lists(st.integers(0, 8) | st.integers(0, 400), min_size=8, max_size=30),
    st.sampled_from([1, 16, 1024]),
    st.sampled_from([1, 200, 5000]),
)
FIGURES = st.sampled_from([*KINDS.values(), ("median",), ("median", "mean")])


def word(ours, paper, statistics, *, from_optimum=True, unit=1.0):
    exact = exact_figures(paper)
    values = {name: exact[name] for name in statistics}
    figures = {name: (value - unit / 999, value + unit / 999) for name, value in values.items()}
    printed = rule.Printed(paper.size, **figures, from_optimum=from_optimum)
    evidence = rule.weigh(ours, printed)
    return rule.verdict(ours, printed, evidence, evidence.p, 1)


@settings(max_examples=150)
@given(RUNS, RUNS, FIGURES, st.booleans())
def test_better_and_worse_agree_with_the_means(ours, paper, statistics, from_optimum):
    found = word(ours, paper, statistics, from_optimum=from_optimum)
    centre = np.mean if "mean" in statistics else np.median
    assert found != "better" or centre(ours) < centre(paper)
    assert found != "worse" or centre(ours) > centre(paper)


@settings(max_examples=60)
@given(RUNS, RUNS, FIGURES, st.sampled_from([2.0**-20, 2.0**70]), st.booleans())
def test_units_change_no_verdict(ours, paper, statistics, unit, from_optimum):
    scaled = word(unit * ours, unit * paper, statistics, from_optimum=from_optimum, unit=unit)
    assert scaled == word(ours, paper, statistics, from_optimum=from_optimum)


@settings(max_examples=60)
@given(RUNS, RUNS, FIGURES, st.sampled_from([-4096.0, 2.0**20]))
def test_without_an_optimum_an_offset_changes_no_verdict(ours, paper, statistics, offset):
    moved = word(ours + offset, paper + offset, statistics, from_optimum=False)
    assert moved == word(ours, paper, statistics, from_optimum=False)


def test_one_bad_run_among_good_ones_is_not_better():
    ours, paper = np.r_[np.full(29, 1.0), 500.0], np.linspace(4, 6, 30)
    assert word(ours, paper, KINDS["mean and std"]) == "different"
