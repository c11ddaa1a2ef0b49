"""Hypervolumes with many objectives, and metrics in other units."""

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evobench.planning.metrics import Scorer, best_distinct
from evobench.problems import fronts
from evobench.store import volume
from evobench.store.specs import ProblemSpec, UserCode
from tests.support import executor, rng


def test_one_point_dominates_its_box_whatever_the_sides():
    reference = np.array([1, 1, 1, 1, 1, 1, 1e6])
    assert volume.hypervolume(np.zeros((1, 7)), reference) == pytest.approx(1e6)
    assert volume.estimate(np.zeros((1, 7)), reference) == pytest.approx(1e6, rel=0.02)
    assert volume.hypervolume(np.ones((1, 7)), reference) == 0


@pytest.mark.parametrize("objectives", [7, 8, 9, 10])
def test_the_estimate_is_near_the_exact_volume_in_any_units(objectives):
    points = np.abs(rng().normal(size=(20, objectives)))
    units = np.logspace(-6, 6, objectives)
    front, reference = points / np.linalg.norm(points, axis=1)[:, None] * units, 1.1 * units
    exact = moocore.hypervolume(front, ref=reference)
    assert volume.estimate(front, reference) == pytest.approx(exact, rel=0.03)
    assert volume.hypervolume(front, reference) == pytest.approx(exact, rel=1e-9)


def test_a_large_front_is_estimated_without_the_points_beyond_the_reference(monkeypatch):
    front = rng().choice(fronts.patches(10).sample, 20, replace=False)
    reference = np.r_[np.full(9, 1.1), 22]
    exact = moocore.hypervolume(front, ref=reference)
    monkeypatch.setattr(volume, "_EXACT_STEPS", 0)
    beyond = np.r_[np.full(9, -50.0), 23]
    assert volume.hypervolume(np.vstack([front, beyond]), reference) == pytest.approx(
        exact, rel=0.03
    )


def test_up_to_six_objectives_the_volume_is_moocores_to_the_bit():
    front, reference = rng().random((40, 6)), np.full(6, 0.9)
    assert volume.hypervolume(front, reference) == moocore.hypervolume(front, ref=reference)


def scores(true, found, unit=1.0, offset=0.0):
    objectives = true.shape[1]
    problem = ProblemSpec(
        label="mine",
        name="mine",
        dimension=1,
        lower=[0],
        upper=[1],
        maximize=[False] * objectives,
        front=(unit * (true + offset)).tolist(),
        user=UserCode(name="mine", digest=""),
    )
    found = unit * (found + offset)
    result = Scorer(problem)(found[best_distinct(found)])
    return result | {name: result[name] / unit for name in ("igd", "igd_plus")}


LINE = np.column_stack([np.linspace(1, 0, 9), np.linspace(0, 1, 9)])
TRUE_FRONTS = [LINE, np.column_stack([LINE, LINE[:, 0] ** 2]), np.column_stack([LINE, np.ones(9)])]


def test_a_perfect_front_in_tiny_units_has_no_spread():
    assert scores(LINE, LINE, 1e-12)["spread"] == pytest.approx(0, abs=1e-12)


@given(st.sampled_from(TRUE_FRONTS), st.integers(-250, 250), st.floats(-1e4, 1e4))
def test_metrics_are_unchanged_by_units_and_offset(true, power, offset):
    found = true[1:] + 0.03 * rng().random(true[1:].shape)
    assert scores(true, found, 10.0**power, offset) == pytest.approx(scores(true, found), rel=1e-6)


@given(st.integers(-30, 30), st.floats(-1e4, 1e4))
def test_a_chosen_reference_point_moves_with_the_units_even_in_a_flat_objective(power, offset):
    unit, front = 10.0**power, TRUE_FRONTS[2]
    moved = volume.reference_beyond(unit * (front + offset))
    assert moved / unit - offset == pytest.approx([1.1, 1.1, 1.1])


@pytest.mark.parametrize("name", ["kursawe", "zdt3", "dtlz1", "dtlz2", "dtlz5", "dtlz7"])
def test_the_built_in_fronts_have_the_corners_that_plain_rounding_gives(name):
    for objectives in (2, 3, 5, 8) if "dtlz" in name else (2,):
        scorer = Scorer(executor({"name": name, "objectives": objectives}, "nsga2").job.problem)
        sample = scorer.front.sample
        orders = [np.lexsort(np.roll(sample.round(9), -m, 1).T[::-1]) for m in range(objectives)]
        assert np.array_equal(scorer.ends, sample[orders[0][[0, -1]]])
        if objectives > 2:
            assert np.array_equal(scorer.extremes, sample[np.unique([own[-1] for own in orders])])
