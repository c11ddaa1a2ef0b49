"""The CEC functions that minionpy does not have as they are: 2019's first three, the revised 2020,
and the settings of 2021."""

import numpy as np
import pytest
from scipy.linalg import invhilbert

from evobench.conventions.protocols import SETTINGS_2021
from evobench.planning.plan import load_plan
from evobench.problems.cec import files, recipes
from evobench.problems.cec.assemble import group_sizes
from tests.problems.test_cec import close_to, far_and_near, packaged, values_at
from tests.support import cli, executor, rng, run

OCTAHEDRON = 0.70394718 * np.vstack([np.eye(3), -np.eye(3)]).ravel()
OPTIMA_2019 = {
    1: (8192, [128, 0, -256, 0, 160, 0, -32, 0, 1]),
    2: (16384, invhilbert(4).ravel()),
    3: (4, OCTAHEDRON),
}

# The errors of F1 to F10 at x = (1, 2, ..., 10) in the organisers' code, by shift and rotation.
ERRORS_2021 = {
    "00": "384000001 2974.143781 115.4 10.8579332 1043093.312 937.3233491 4049198.876 "
    "1105.436636 103.7304725 229.7133402",
    "01": "623596301 1444.388901 109.2064231 18.51500604 44780326.22 1118.029167 113367858.2 "
    "1337.432688 104.5032215 224.9539668",
    "10": "2.042109441e10 4059.195503 200.8980504 856033.717 707473577.6 1853.82119 3693802923 "
    "2413.409532 1132.480488 2520.307974",
    "11": "2.719516231e10 4193.676132 203.0224903 1058392.619 154981451.6 6090.234819 1687997947 "
    "3061.854129 1079.14659 2748.824562",
}


@pytest.mark.parametrize("number", OPTIMA_2019)
def test_the_first_three_of_2019_agree_with_minionpy(number):
    packaged(2019)
    import minionpy

    bound, best = OPTIMA_2019[number]
    generator = rng(number)
    far = generator.uniform(-bound, bound, (8, len(best)))
    near = [best + step * generator.normal(size=len(best)) for step in (1e-8, 1e-4, 0.1)]
    points = np.vstack([far, far / bound, np.zeros(len(best)), near])
    theirs = minionpy.CEC2019Functions(number)(points.tolist())
    assert values_at(f"cec2019-f{number}", points) == close_to(theirs)
    assert executor(f"cec2019/F{number}").job.problem.upper == [bound]


def test_the_optimum_of_2019_is_1_and_the_origin_reaches_it_on_f1():
    assert values_at("cec2019-f1", [np.zeros(9)]) == [1]
    assert values_at("cec2019-f2", [OPTIMA_2019[2][1]]) == close_to([1])
    assert values_at("cec2019-f3", [OCTAHEDRON]) == pytest.approx([1], abs=1e-6)


@pytest.mark.parametrize("n", recipes.DIMENSIONS[2020])
def test_the_revised_f4_of_2020_is_the_entrants_at_the_shifted_and_rotated_point(n):
    (own,) = files.read(packaged(2020), 2020, 4, n)
    import minionpy

    points = far_and_near([own.shift], rng(n))
    theirs = minionpy.CEC2020Functions(4, n)(((points - own.shift) @ own.matrix.T).tolist())
    assert values_at("cec2020-revised-f4", points) - 1900 == close_to(np.subtract(theirs, 1900))


@pytest.mark.parametrize("n", [10, 15, 20])
def test_otherwise_the_versions_of_2020_differ_only_in_the_groups_of_f6_in_15_dimensions(n):
    packaged(2020)
    points = rng(n).uniform(-100, 100, (3, n))
    differing = {
        k
        for k in range(1, 11)
        if any(values_at(f"cec2020-f{k}", points) != values_at(f"cec2020-revised-f{k}", points))
    }
    assert differing == ({4, 6} if n == 15 else {4})
    assert group_sizes(recipes.ENTRANTS_2020[6], 15) == [3, 3, 5, 4]
    assert group_sizes(recipes.RECIPES[2020][6], 15) == [2, 3, 5, 5]


def test_in_5_dimensions_the_suite_of_2020_leaves_out_f6_and_f7():
    packaged(2020)
    problems = {"name": "cec2020", "dimension": [5, 10]}
    plan = load_plan({"algorithm": "random", "problems": problems, "budget": 10})
    labels = {job.problem.label for job in plan.jobs.values()}
    assert {f"F{k} D{n}" for k in range(1, 11) for n in (5, 10)} - labels == {"F6 D5", "F7 D5"}


@pytest.mark.parametrize(("suite", "setting"), SETTINGS_2021.items())
def test_each_setting_of_2021_has_the_organisers_values(suite, setting):
    folder = packaged(2021)
    for k, error in enumerate(ERRORS_2021[setting[1:]].split(), 1):
        optimum = recipes.optimum(2021, k) if setting[0] == "1" else 0
        best = files.read(folder, 2021, k, 10)[0].shift if setting[1] == "1" else np.zeros(10)
        errors = values_at(f"{suite}/F{k}", [np.arange(1, 11), best]) - optimum
        assert errors == close_to([float(error), 0]), k
        assert executor(f"{suite}/F{k}").job.problem.optimum == optimum


@pytest.mark.parametrize("n", recipes.DIMENSIONS[2021])
def test_given_the_data_of_2020_the_suite_of_2021_is_the_revised_2020(n, monkeypatch):
    """This carries the agreement with minionpy, near each optimum too, over to 2021's recipes."""
    folder = packaged(2020)
    monkeypatch.setattr(files, "placements", lambda _, k, n: files.read(folder, 2020, k, n))
    for k in range(1, 11):
        points = far_and_near([each.shift for each in files.read(folder, 2020, k, n)], rng(k))
        assert all(values_at(f"cec2021-f{k}", points) == values_at(f"cec2020-revised-f{k}", points))


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ("cec2020/F1", "the version that its entrants ran"),
        ("cec2020-revised/F1", "revised version"),
        ("cec2021-101/F1", "setting 101: bias, no shift, rotation"),
    ],
)
def test_a_report_names_the_version_or_the_setting(problem, words):
    packaged(2020), packaged(2021)
    run(problems=problem, algorithm="random")
    assert words in " ".join(cli("report", "results/experiment")[1].split())
