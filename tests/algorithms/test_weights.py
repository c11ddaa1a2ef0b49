"""The weights of MOEA/D-DE, and how the other algorithms' parameters give their directions."""

import math

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import evobench
from evobench import algorithms
from evobench.algorithms.multiobjective import moead_de, weights
from evobench.engine.lattice import directions
from evobench.inputs.errors import InputError
from evobench.planning.plan import load_plan
from tests.support import executor


@pytest.mark.parametrize("objectives", [2, 3, 5, 10])
def test_moead_de_has_exactly_n_weights_with_every_corner(objectives):
    found, near = moead_de.decomposition(100, objectives, 20)
    assert len(set(map(tuple, found))) == 100
    assert found.sum(axis=1) == pytest.approx(np.ones(100), abs=1e-3)
    assert found.max(axis=0).tolist() == [1] * objectives
    assert (near.shape, near[:, 0].tolist()) == ((100, 20), list(range(100)))


def test_275_weights_for_10_objectives_are_deb_and_jains_two_layers():
    found, _ = moead_de.decomposition(275, 10, 20)
    assert np.array_equal(found, np.maximum(directions(10, 3, 2), 1e-4))


@pytest.mark.parametrize("objectives", [3, 4, 5, 6, 8, 10, 15])
def test_balanced_weights_are_distinct_and_favour_no_objective(objectives):
    for size in (*range(4, 60), 100, 127, 212, 276):
        found = weights.balanced_weights(size, objectives)
        assert found.shape == (size, objectives)
        assert found.min() >= 0
        assert np.allclose(found.sum(axis=1), 1, rtol=1e-12)
        assert np.allclose(found.mean(axis=0), 1 / objectives, rtol=1e-12)
        assert pdist(found).min() > 1e-3


@pytest.mark.parametrize("objectives", [2, 3, 5, 8, 10])
@pytest.mark.parametrize("size", [8, 21, 92, 100, 220, 275])
def test_the_weights_have_a_new_revision_just_where_they_are_not_the_thinned_lattice(
    size, objectives
):
    found, _ = moead_de.decomposition(size, objectives, 2)
    points, divisions = weights.thinned_lattice(size, objectives)
    is_the_lattice = np.array_equal(found, np.maximum(points / divisions, 1e-4))
    revision = moead_de.Parameters(population=size).revision_with(objectives)
    assert revision == ("" if is_the_lattice else "weights revision 2")
    assert found.mean(axis=0).max() <= 1.02 * found.mean(axis=0).min()


def test_the_default_population_keeps_its_revision_with_two_and_three_objectives():
    assert [moead_de.Parameters().revision_with(objectives) for objectives in (2, 3)] == ["", ""]


@pytest.mark.parametrize(
    ("name", "params", "objectives", "members"),
    [
        ("nsga3", {}, 3, 91),
        ("nsga3", {}, 5, 85),
        ("nsga3", {}, 15, 30),
        ("nsga3", {"population": 92}, 3, 92),
        ("nsga3", {"population": 93}, 3, 91),
        ("nsga3", {"population": 276}, 10, 276),
        ("nsga3", {"population": 41, "divisions": 4}, 3, 41),
        ("moead", {"population": 92}, 3, 91),
        ("moead", {"population": 5}, 3, 3),
        ("moead", {"divisions": 1}, 2, 2),
        ("moead", {"divisions": 2, "inner_divisions": 1}, 3, 9),
        ("rvea", {"population": 120}, 5, 105),
        ("ibea", {"population": 33}, 5, 33),
    ],
)
def test_the_population_that_runs_is_the_one_that_the_plan_names(name, params, objectives, members):
    problem = {"name": "dtlz2", "objectives": objectives}
    config = {"algorithm": {"name": name, "params": params}, "problem": problem, "budget": 1000}
    (cell,) = load_plan(config).manifest.cells
    assert cell.first_population == members
    made = executor(problem, config["algorithm"], 1)
    x, _ = made._search(made.new_trial(made.job.protocol, 0), np.random.default_rng(0))
    assert len(x) == members


def test_a_last_generation_that_may_finish_has_as_many_children_as_directions():
    config = {"algorithms": ["nsga3", "rvea", "moead"], "problem": "dtlz2", "budget": 1000}
    trials = evobench.run(config | {"trials": 1, "finish_generation": True}, jobs=1)
    assert trials.evaluations.tolist() == [91 * math.ceil(1000 / 91)] * 3


@pytest.mark.parametrize(
    ("name", "params", "message"),
    [
        ("rvea", {"population": 4}, "population of 4 must be at least the 5 objectives"),
        ("nsga3", {"divisions": 6}, "210 directions with 5 objectives, which is more than"),
        ("nsga3", {"divisions": 5000}, "more than its population of 100"),
        ("moead", {"inner_divisions": 1}, "inner_divisions: needs `divisions` too"),
        ("moead", {"neighbours": 1}, "neighbours: must be at least 2"),
        ("rvea", {"adaptation_start": 0.9, "adaptation_end": 0.1}, "must not be above"),
    ],
)
def test_settings_that_cannot_run_are_refused(name, params, message):
    with pytest.raises(InputError, match=message):
        executor({"name": "dtlz2", "objectives": 5}, {"name": name, "params": params})


def test_sizing_does_not_keep_the_record_of_the_population_as_given():
    settings = algorithms.get("rvea").parameters()
    assert settings.record["population"] == 100
    assert settings.sized_for(3).record["population"] == 91
