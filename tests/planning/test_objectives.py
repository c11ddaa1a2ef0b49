"""Settings by the number of objectives, and the conventions of the scores."""

from pathlib import Path

import moocore
import numpy as np
import pytest

import evobench
from evobench.engine.lattice import directions, layers_within
from evobench.inputs.errors import InputError
from evobench.planning import unit_volume
from evobench.planning.metrics import Scorer, true_front
from evobench.planning.plan import load_plan
from tests.support import rng


def manifest_of(problems, algorithms="nsga2", **more):
    return load_plan(
        {"algorithms": algorithms, "problems": problems, "budget": 500, **more}
    ).manifest


def problem_of(name, objectives, convention="platemo", **keys):
    problems = [{"name": name, "objectives": objectives, **keys}]
    return manifest_of(problems, metrics=convention).problems[0]


def test_each_problem_comes_with_each_number_of_objectives_and_its_own_settings():
    wfg = {"name": "wfg", "only": ["WFG4", "WFG5"], "objectives": [3, 5]}
    wfg |= {"position": {"M3": 4, "M5": 8}, "dimension": {"m3": 24, "*": 28}, "reference_point": 11}
    budget = {"WFG5 M5": 900, "M5": 700, "*": 500}
    manifest = manifest_of([wfg], budget=budget)
    assert [(p.label, p.position, p.dimension, p.reference_point) for p in manifest.problems] == [
        ("WFG4 M3", 4, 24, [11] * 3),
        ("WFG4 M5", 8, 28, [11] * 5),
        ("WFG5 M3", 4, 24, [11] * 3),
        ("WFG5 M5", 8, 28, [11] * 5),
    ]
    assert [cell.budget for cell in manifest.cells] == [500, 700, 500, 900]


def test_a_cell_has_the_fingerprint_of_its_own_settings_whatever_the_others_have():
    def fingerprints(objectives, population):
        algorithm = {"name": "nsga2", "params": {"population": population}}
        manifest = manifest_of([{"name": "dtlz2", "objectives": objectives}], [algorithm])
        return [cell.fingerprint for cell in manifest.cells]

    both = fingerprints([3, 5], {"M3": 100, "M5": 212, "M8": 156})
    assert both == fingerprints(3, 100) + fingerprints(5, 212)
    assert both[1] != fingerprints(5, 100)[0]


def test_a_users_algorithm_gets_the_value_for_its_problem():
    def search(trial, rng, size):
        for x in rng.random((size, trial.dimension)):
            trial.evaluate(x)

    algorithm = {"function": search, "params": {"size": {"M3": 7, "M4": 9}}}
    config = {"algorithms": [algorithm], "problems": [{"name": "dtlz2", "objectives": [3, 4]}]}
    assert evobench.run(config | {"budget": 50}, trials=1, jobs=1).evaluations.tolist() == [7, 9]


def test_moead_de_has_a_later_revision_only_where_its_weights_changed():
    algorithm = {"name": "moead-de", "params": {"population": {"M10": 275, "*": 100}}}
    manifest = manifest_of([{"name": "dtlz2", "objectives": [2, 3, 10]}], [algorithm])
    codes = [manifest.algorithm_of((c.algorithm, c.problem)).code for c in manifest.cells]
    assert codes == ["revision 1", "revision 1", "revision 1, weights revision 2"]


@pytest.mark.parametrize(
    ("problem", "more", "fault"),
    [
        ({"objectives": [3, 5], "dimension": {"M3": 12}}, {}, "no value for 5 objectives; add M5"),
        ({"dimension": {"M3": 12}}, {}, "so give `objectives`"),
        ({"objectives": [3, 5], "reference_point": [2, 2, 2]}, {}, "a point needs 5 values"),
        ({"reference_point": 2}, {"metrics": "platemo"}, "has no part in `metrics: platemo`"),
        ({"name": "kursawe"}, {"metrics": "platemo"}, "give kursawe a `front`"),
        ({"objectives": 4}, {"metrics": "deb-jain"}, "3, 5, 8, 10 or 15 objectives"),
        ({"name": "sphere"}, {"metrics": "platemo"}, "is for problems with several objectives"),
        ({}, {"metrics": "platemo4"}, "did you mean 'platemo'"),
        ({"front": "none.txt"}, {}, "there is no file none.txt"),
    ],
)
def test_settings_that_cannot_hold_are_refused(problem, more, fault):
    with pytest.raises(InputError, match=fault):
        manifest_of([{"name": "dtlz2", **problem}], **more)


def test_platemos_scores_are_refused_for_a_maximised_objective():
    own = {"function": lambda x: x, "objectives": 2, "bounds": [0, 1], "dimension": 2}
    with pytest.raises(InputError, match="is for minimised objectives"):
        manifest_of([own | {"maximize": [False, True]}], metrics="platemo")


def test_a_front_comes_from_the_file_of_its_number_of_objectives():
    Path("DTLZ2.3D.pf").write_text("1 0 0\n0 1 0\n\n0 0 1\n")
    Path("DTLZ2.2D.pf").write_text("f1,f2\n1,0\n0,1\n")
    keys = {"name": "dtlz/DTLZ2", "objectives": [2, 3], "front": "{label}.{objectives}D.pf"}
    problems = manifest_of([keys]).problems
    assert [problem.front for problem in problems] == [np.eye(m).tolist() for m in (2, 3)]


@pytest.mark.parametrize(
    ("name", "objectives", "points"),
    [
        *[("dtlz2", 3, 9870), ("dtlz1", 15, 6120), ("dtlz7", 4, 10648), ("dtlz7", 10, 19683)],
        *[("wfg2", 2, 5868), ("wfg2", 3, 7425), ("zdt3", 2, 2658), ("uf5", 2, 21)],
    ],
)
def test_platemos_reference_fronts_have_its_numbers_of_points(name, objectives, points):
    assert len(true_front(problem_of(name, objectives)).sample) == points


# What PlatEMO's formulas give for its own directions, placed on the front.
@pytest.mark.parametrize(
    ("name", "objectives", "size", "igd", "igd_plus", "volume"),
    [
        ("dtlz1", 3, 91, 2.0556e-2, 1.4553e-2, 0.84174),
        ("dtlz2", 3, 91, 5.4464e-2, 2.2450e-2, 0.55962),
        ("dtlz2", 4, 84, 1.4030e-1, 5.3056e-2, 0.69150),
        ("dtlz2", 5, 210, 1.6514e-1, 6.1997e-2, 0.81263),
        ("dtlz2", 8, 156, 3.1487e-1, 1.2157e-1, 0.92407),
    ],
)
def test_the_directions_get_platemos_scores(name, objectives, size, igd, igd_plus, volume):
    weights = directions(objectives, *layers_within(objectives, size))
    f = weights / 2 if name == "dtlz1" else weights / np.linalg.norm(weights, axis=1)[:, None]
    scores = Scorer(problem_of(name, objectives))(f)
    assert (scores["igd"], scores["igd_plus"]) == pytest.approx((igd, igd_plus), rel=1e-4)
    assert scores["hypervolume"] == pytest.approx(volume, abs=1e-5 if objectives < 8 else 8e-4)
    if objectives != 4:
        assert Scorer(problem_of(name, objectives, "deb-jain"))(f)["igd"] < 1e-15


def test_platemos_hypervolume_starts_at_a_negative_objective_and_drops_what_lies_outside():
    f = np.array([[0.55, -1.0], [1.2, -0.5]])
    assert unit_volume.normalised_volume(f, np.ones(2)) == pytest.approx(0.5)
    assert unit_volume.normalised_volume(f + 5, np.ones(2)) == 0


@pytest.mark.parametrize("points", [1, 62, 63, 200])
def test_the_sampled_volume_is_the_exact_one_within_its_error(points):
    f = rng().random((points, 5)) ** 0.3
    box = (1 - f.min(axis=0)).prod()
    exact = moocore.hypervolume(f, ref=np.ones(5))
    assert unit_volume.sampled_volume(f) == pytest.approx(exact, abs=2e-3 * box)


def test_another_convention_scores_the_stored_fronts_again_and_runs_nothing(caplog):
    config = {"algorithms": "nsga2", "problems": "wfg4", "budget": 300, "trials": 2}
    first = evobench.run(config)
    caplog.set_level("INFO", "evobench")
    again = evobench.run(config | {"metrics": "platemo"})
    assert "0 trials to run, 2 scored again." in caplog.text
    assert again.seconds.equals(first.seconds)
    fresh = evobench.run(config | {"metrics": "platemo"}, "fresh")
    assert again.drop(columns="seconds").equals(fresh.drop(columns="seconds"))
    assert evobench.run(config).equals(first)


def test_a_row_of_lis_table_is_compared_only_at_its_own_budget():
    problems = [{"name": "dtlz/DTLZ2", "objectives": [3, 5]}]
    more = {"budget": 23000, "metrics": "deb-jain", "published": "nsga3"}
    assert [cell.not_comparable for cell in manifest_of(problems, "nsga3", **more).cells] == [
        "",
        "a budget of 23,000, where the paper has 74,200",
    ]
