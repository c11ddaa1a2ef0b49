"""A sample of other libraries' algorithms. benchmarks/libraries.py runs every name."""

import math
from importlib.metadata import version

import numpy as np
import pytest

import evobench
from evobench import InputError, algorithms
from evobench.algorithms import libraries
from evobench.planning.plan import load_plan
from tests.support import cli, executor, library, run, small, study

BOX = [(-5, 5), (2, 2), (-1, 3)]
SAMPLE = [
    *("minionpy/LSRTDE", "minionpy/JADE", "minionpy/NelderMead"),
    *("mealpy/SMA", "mealpy/JADE", "mealpy/PSS", "mealpy/TWO", "mealpy/CHIO"),
    *("pymoo/GA", "pymoo/PatternSearch"),
]


def needs(name):
    library(libraries.library_of(name))


def asked_by(name, seed=1, budget=450, **options):
    needs(name)
    points = []

    def f(x):
        points.append(x)
        return math.nan if x[0] < -4 else float(((x - 1) ** 2).sum())

    evobench.minimize(f, BOX, name, budget=budget, seed=seed, **options)
    return np.array(points)


@pytest.mark.parametrize("name", SAMPLE)
def test_it_spends_the_budget_within_the_box_and_follows_the_seed(name):
    points, (low, high) = asked_by(name), np.array(BOX).T
    assert len(points) == 450
    assert ((low <= points) & (points <= high)).all()
    assert np.array_equal(asked_by(name), points)
    assert not np.array_equal(asked_by(name, seed=2), points)


def test_minionpys_jade_is_not_its_l_shade():
    params = {"population_size": 20}
    assert not np.array_equal(
        *(asked_by(f"minionpy/{n}", params=params) for n in ("JADE", "LSHADE"))
    )


@pytest.mark.parametrize("name", ["minionpy/NelderMead", "mealpy/GWO", "pymoo/GA"])
def test_what_the_objective_raises_comes_through(name):
    needs(name)
    with pytest.raises(ZeroDivisionError):
        evobench.minimize(lambda x: 1 / 0, BOX, name)


@pytest.mark.parametrize(("name", "cost"), [("mealpy/GWO", 1), ("mealpy/SOS", 4)])
def test_mealpys_epochs_fit_the_budget(name, cost):
    needs(name)
    settings = algorithms.get(name).parameters(pop_size=10)
    assert settings.fitted(3, 20_000).epoch == pytest.approx(2000 / cost, abs=1)


def test_the_report_names_the_library_and_a_schedule_that_does_not_fit():
    library("mealpy")
    entries = [
        {"name": "mealpy/GWO", "label": label, "params": {"pop_size": 10} | epochs}
        for label, epochs in {"fitted": {}, "long": {"epoch": 500}, "short": {"epoch": 5}}.items()
    ]
    run(algorithms=entries, trials=1, jobs=1)
    report = " ".join(cli("report", "results")[1].split())
    assert f"OriginalGWO in mealpy {version('mealpy')}" in report
    assert "not the code of the algorithm's authors" in report
    assert "went on asking: long on sphere (1 of 1 trials)." in report
    assert "was spent: short on sphere" in report
    assert "fitted on sphere" not in report
    assert study().manifest.environments[0]["mealpy"] == version("mealpy")
    assert "all match" in cli("verify", "results", "--sample", 1)[1]


@pytest.mark.parametrize("name", ["pymoo/SPEA2", "pymoo/RVEA"])
def test_with_several_objectives_its_own_set_is_scored_and_no_trial_affects_the_next(name):
    needs(name)
    made = executor({"name": "zdt1", "dimension": 3}, name, 650)
    first, again = made.outcome(1), made.outcome(1)
    assert (first.reason, first.scored, first.evaluations) == ("", "returned", 650)
    assert first.front == again.front


@pytest.mark.parametrize(
    ("name", "params", "message"),
    [
        ("minionpy/jso", {"populaton_size": 9}, "did you mean 'population_size'"),
        ("minionpy/DE", {"bound_strategy": "bounce"}, "unknown value 'bounce'"),
        ("mealpy/GWO", {"popsize": 9}, "did you mean 'pop_size'"),
        ("mealpy/GWO", {"pop_size": 2}, "'pop_size' is an integer and value should be in range"),
        ("mealpy/OriginalSMAA", {}, "did you mean 'OriginalSMA'"),
        ("pymoo/GA", {"population": 9}, "unknown parameter of pymoo/GA"),
        ("pymoo/NSGA2", {}, "needs several objectives"),
    ],
)
def test_a_wrong_name_or_parameter_gets_one_line(name, params, message, capsys):
    needs(name)
    with pytest.raises(InputError, match=message) as raised:
        load_plan(small(algorithm={"name": name, "params": params}))
    assert "\n" not in str(raised.value)
    assert capsys.readouterr() == ("", "")


def test_a_missing_or_unknown_library_gets_one_line(monkeypatch):
    monkeypatch.setattr(libraries, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install --no-deps mealpy"):
        load_plan(small(algorithm="mealpy/GWO"))
    assert "mealpy:" in cli("list", "algorithms")[1]
    with pytest.raises(InputError, match="unknown library 'mealpi'; did you mean 'mealpy'"):
        load_plan(small(algorithm="mealpi/GWO"))


def test_list_has_a_librarys_names_and_no_class_without_a_search():
    library("mealpy")
    names = [line.split(":")[0] for line in cli("list", "algorithms", "mealpy")[1].splitlines()]
    assert {"mealpy/OriginalSMA", "mealpy/BaseGA"} < set(names)
    assert "mealpy/OriginalGA" not in names
    assert cli("list", "algorithms", "mealpy/ga")[1].startswith("mealpy/BaseGA: ")


@pytest.mark.parametrize("name", ["minionpy/L_BFGS_B", "minionpy/L_BFGS", "minionpy/DA"])
def test_a_local_search_that_the_budget_ends_prints_nothing(name, capfd):
    assert len(asked_by(name, budget=7)) == 7
    assert capfd.readouterr() == ("", "")
