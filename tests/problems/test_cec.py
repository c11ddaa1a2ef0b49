"""The CEC functions against minionpy's, which are the organisers' code; and their data."""

import shutil

import numpy as np
import pytest

from evobench.engine.trial import Protocol
from evobench.inputs.errors import InputError
from evobench.problems.cec import files, recipes
from evobench.problems.suites import SUITES
from tests.support import cli, executor, library, rng, run

CASES = [(year, n) for year in (2014, 2017, 2019, 2020, 2022) for n in recipes.DIMENSIONS[year]]


def packaged(year):
    library("opfunu" if year in (2013, 2021) else "minionpy")
    return files.packaged_folders(year)[0]


def values_at(name, points):
    trial = executor({"name": name, "dimension": len(points[0])}).new_trial(Protocol(9999), 0)
    return np.array([trial.evaluate(np.array(x, dtype=float)) for x in points])


def far_and_near(shifts, generator):
    n = len(shifts[0])
    near = [o + step * generator.normal(size=n) for o in shifts for step in (0, 1e-8, 1e-4, 1)]
    return np.vstack([np.zeros(n), generator.uniform(-100, 100, (6, n)), near])


def close_to(errors):
    return pytest.approx(errors, rel=1e-9, abs=1e-9)


@pytest.fixture
def without_minionpy(monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    monkeypatch.delenv(files.SETTING, raising=False)


@pytest.mark.parametrize(("year", "n"), CASES)
def test_every_function_agrees_with_minionpy_far_from_the_optimum_and_near_it(year, n):
    folder, generator = packaged(year), rng(n)
    import minionpy

    for number in recipes.RECIPES[year]:
        if n == 5 and number in (6, 7):
            continue
        shifts = [placement.shift for placement in files.read(folder, year, number, n)]
        points = far_and_near([np.zeros(n)] if (year, number) == (2020, 4) else shifts, generator)
        theirs = getattr(minionpy, f"CEC{year}Functions")(number, n)(points.tolist())
        optimum = recipes.optimum(year, number)
        errors = values_at(f"cec{year}-f{number}", points) - optimum
        assert errors == close_to(np.subtract(theirs, optimum)), number


def test_the_renumbered_suite_closes_the_gap_and_moves_the_optima():
    packaged(2017)
    assert list(SUITES["cec2017"]) == ["F1", *(f"F{k}" for k in range(3, 31))]
    for coded, final, lower in (("F1", "F1", 0), ("F3", "F2", 100), ("F30", "F29", 100)):
        first, second = executor(f"cec2017/{coded}"), executor(f"cec2017-renumbered/{final}")
        values = [
            made.new_trial(made.job.protocol, 0).evaluate(np.ones(10)) for made in (first, second)
        ]
        assert values[0] - values[1] == pytest.approx(lower, abs=1e-6)
        assert first.job.problem.optimum - second.job.problem.optimum == lower


def test_an_error_under_1e_8_is_0_and_ends_the_trial():
    packaged(2017)
    made = executor("cec2017/F1", "jso", 100_000).outcome(1)
    assert (made.error, made.best > 100, made.evaluations < 90_000) == (0, True, True)


def test_without_the_data_a_run_says_what_to_install_but_the_suite_is_listed(without_minionpy):
    assert "2700" in cli("list", "suites", "cec2022")[1]
    with pytest.raises(InputError, match=r'pip install ".\[cec\]".*EVOBENCH_CEC_DATA'):
        run(problems="cec2022/F1")
    with pytest.raises(InputError, match=r"pip install --no-deps opfunu.*EVOBENCH_CEC_DATA"):
        run(problems="cec2021/F1")


def test_a_users_copy_is_taken_in_any_layout_of_text_but_only_with_the_right_numbers(
    monkeypatch, request, tmp_path
):
    source, own = packaged(2022), tmp_path / "CEC2022" / "input_data"
    request.getfixturevalue("without_minionpy")
    own.mkdir(parents=True)
    monkeypatch.setenv(files.SETTING, str(own.parent))
    with pytest.raises(InputError, match=r"needs M_6_D10\.txt, which is not under"):
        files.placements(2022, 6, 10)
    matrix = np.loadtxt(source / "M_6_D10.txt")
    np.savetxt(own / "M_6_D10.txt", matrix, delimiter="\t", newline="\r\n")
    with pytest.raises(InputError, match=r"cannot read .*shift_data_6"):
        files.placements(2022, 6, 10)
    for name in ("shift_data_6.txt", "shuffle_data_6_D10.txt"):
        shutil.copy(source / name, own)
    assert (files.placements(2022, 6, 10)[0].matrix == matrix).all()
    np.savetxt(own / "M_6_D10.txt", matrix.T)
    with pytest.raises(InputError, match="are not the organisers'"):
        files.placements(2022, 6, 10)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        ({"name": "cec2017", "dimension": 20}, "for CEC 2017 it must be 10, 30, 50 or 100"),
        ({"name": "cec2022", "shift": "random"}, "shifted and rotated already"),
        ({"name": "cec2014", "bounds": [-5, 5]}, "is fixed for CEC"),
        ({"name": "cec2019", "dimension": 10}, "each function has its own, and F1 9"),
        ({"name": "cec2020/F7", "dimension": 5}, "no F6 and no F7 in 5 dimensions"),
        ({"name": "cec2020", "only": ["F6", "F7"], "dimension": 5}, "no F6 and no F7"),
        ("cec2017/F2", "withdrawn.*cec2017-renumbered"),
    ],
)
def test_what_a_cec_suite_does_not_have_is_refused(problem, message):
    with pytest.raises(InputError, match=message):
        run(problems=problem)
