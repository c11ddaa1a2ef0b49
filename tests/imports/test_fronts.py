"""Fronts that were found elsewhere, in the layouts of jMetal, numpy, pandas and PlatEMO."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

import evobench
from evobench.inputs.errors import InputError
from evobench.report.figures.fronts import fronts
from evobench.store.reader import Experiment, vectors
from tests.support import cli, library, report_rows, study

pytestmark = pytest.mark.filterwarnings("ignore:The 'future.infer_string' option")
SCORES = ["hypervolume", "igd", "igd_plus", "points"]
LINE = np.array([[0.0, 1.5], [0.5, 0.75], [1.0, 0.25]])


def config(runs, problems="zdt/ZDT1", **more):
    entry = runs if isinstance(runs, dict) else {"runs": runs}
    return {"algorithms": [entry], "problems": problems, "budget": 400, "trials": 2, **more}


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def save_as_platemo(path, f, dimension, *, con=None, evaluations=400, version="v7"):
    library("matio")
    from matio import save_to_mat
    from matio.utils.matclass import MatlabOpaque, MatlabOpaqueArray

    def population(points):
        members = np.empty((1, len(points)), object)
        for k, point in enumerate(points):
            violation = np.array([[con[k] if con else 0.0]])
            fields = {"dec": np.zeros((1, dimension)), "obj": point[None], "con": violation}
            members[0, k] = MatlabOpaque(fields, "SOLUTION")
        return MatlabOpaqueArray(members, "SOLUTION")

    result = np.empty((2, 2), object)
    result[0, 0], result[0, 1] = np.array([[evaluations / 2]]), population(f + 9)
    result[1, 0], result[1, 1] = np.array([[float(evaluations)]]), population(f)
    metric = np.empty((1, 1), [("runtime", object)])
    metric[0, 0]["runtime"] = np.array([[2.5]])
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    save_to_mat(str(path), {"result": result, "metric": metric}, version=version)


WRITERS = {
    "FUN{run}.tsv": lambda path, f: np.savetxt(path, f, delimiter="\t"),
    "FUN{run}.csv": lambda path, f: np.savetxt(path, f, delimiter=",", newline="\r\n"),
    "numpy_{run}.txt": lambda path, f: np.savetxt(path, f, header="f1 f2 f3"),
    "named_{run}.csv": lambda path, f: pd.DataFrame(f).add_prefix("f").to_csv(path, index=False),
    "indexed_{run}.csv": lambda path, f: pd.DataFrame(f).to_csv(path),
    "array_{run}.npy": np.save,
    "matrix_{run}.mat": lambda path, f: savemat(path, {"objs": f}),
    "platemo_{run}.mat": lambda path, f: save_as_platemo(path, f, f.shape[1] + 9),
    "new_{run}.mat": lambda path, f: save_as_platemo(path, f, f.shape[1] + 9, version="v7.3"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_an_imported_front_gets_the_scores_of_the_trial_that_found_it(name):
    problems = [{"name": "dtlz/DTLZ2", "objectives": [3, 6]}]
    ours = {"name": "nsga2", "params": {"population": 20}}
    own = evobench.run(config(ours, problems, metrics="platemo", name="own"))
    for (_, problem), runs in Experiment(Path("results/own")).fronts.items():
        for run, texts in runs.items():
            path = Path(problem.replace("DTLZ2 ", "dtlz2_"), name.format(run=run - 1))
            path.parent.mkdir(exist_ok=True)
            f = vectors(texts)
            WRITERS[name](path, np.vstack([f[::-1], f[:2], f[:3] + 1]))  # repeated and dominated
    imported = evobench.run(
        config(f"{{label}}_M{{objectives}}/{name}", problems, metrics="platemo")
    )
    assert len(imported) == 4
    assert imported[SCORES].equals(own[SCORES])


def test_imported_fronts_are_compared_drawn_kept_and_bundled(caplog):
    for run in (1, 2, 3):
        write(f"data/SMPSO/ZDT1/FUN{run}.csv", f"0.0,1.{run}\n1.0,0.{run}\n")
    text = "algorithms: [nsga2, {runs: 'data/SMPSO/{label}/FUN{run}.csv'}]\n"
    write("c.yaml", text + "problems: [zdt/ZDT1, zdt/ZDT2]\nbudget: 300\ntrials: 3\n")
    status, table = cli("run", "c.yaml")[:2]
    assert status == 0
    assert "SMPSO (imported) has no result on ZDT2" in " ".join(table.split())
    assert any(row["statistic"] == "igd_a12" for row in report_rows("results/c"))
    caplog.set_level("INFO", "evobench")
    assert cli("run", "c.yaml")[0] == 0
    assert "0 trials to run, 6 already stored." in caplog.text
    figure, _ = fronts(study("results/c"), ["ZDT1"], "igd")
    assert [axes.get_title() for axes in figure.axes] == ["nsga2, ZDT1", "SMPSO (imported), ZDT1"]
    assert cli("report", "results/c", "-o", "c.html")[0] == 0
    assert cli("bundle", "results/c", "-o", "c.zip")[0] == 0


def test_blank_lines_part_the_runs_of_one_file_and_a_run_without_points_has_failed(caplog):
    write("all.txt", "0.0 1.5\n1.0 0.5\n\n0.5 0.75\n# next\nnan 1\n")
    trials = evobench.run(config("all.txt"))
    assert "Blank lines and comments are taken to part the runs" in caplog.text
    assert trials.points.tolist() == [2, 1, 0]
    assert trials.status.tolist() == ["ok", "ok", "failed"]


def test_platemos_infeasible_members_are_left_out_and_its_time_is_kept():
    save_as_platemo("A_ZDT1_M2_D30_1.mat", LINE, 30, con=[0.0, 0.1, -1.0], evaluations=410)
    trials = evobench.run(config("A_{label}_M{objectives}_D{dimension}_{run}.mat"))
    assert trials[["algorithm", "points", "evaluations", "seconds"]].values.tolist() == [
        ["A", 2, 410, 2.5]
    ]


@pytest.mark.parametrize(("suite", "is_compared"), [("wfg", False), ("wfg-platemo", True)])
def test_platemos_runs_on_wfg1_are_compared_only_on_its_easier_form(suite, is_compared):
    save_as_platemo("A_WFG1_1.mat", LINE + 4, 11)
    experiment = config("A_{label}_{run}.mat", [{"name": f"{suite}/WFG1", "objectives": 2}])
    experiment["algorithms"].insert(0, "nsga2")
    evobench.run(experiment)
    assert ("ran different problems" not in cli("report", "results")[1]) == is_compared


@pytest.mark.parametrize(
    ("keys", "fault"),
    [({"dimension": 12}, "2 objectives and 12 variables"), ({"evaluations": 900}, "spent 900")],
)
def test_platemos_run_with_other_settings_is_refused(keys, fault):
    save_as_platemo("A_1.mat", LINE, **{"dimension": 30, **keys})
    with pytest.raises(InputError, match=fault):
        evobench.run(config("A_{run}.mat"))


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("a_1.txt", "0.1 0.9 0.3\n", "a point has 2 objectives, and this line has 3"),
        ("a_1.txt", "f2,f1\n0.9,0.1\n", "must be in their order"),
        ("a_1.txt", "0.1,9E 01\n0.2,0.8\n", "'9E 01' is not a number"),
        ("a_1.txt", "0,1\n1,2\n", "could be a point, or the header"),
        ("a_1.txt", "0.1 0.9\n0.2 x\n", "line 2: 'x' is not a number"),
        ("a_1.txt", "0.1 0.9\n\n0.2 0.8\n0.3 0.7\n", "2 sets of points"),
        ("a_1.txt", "0,1\n0.2,0.8\n", "could be a point, or the header"),
        ("a_1.txt", "0.1 -0.9\n0.2 0.1\n", "far beyond the true front"),
        ("a_1.mat", "not MATLAB's", "cannot read|needs the package"),
        ("a_1.npy", "not numpy's", "cannot read"),
        ("VAR1.txt", "0.1 0.9\n", "holds variables"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_cause(name, text, fault):
    write(name, text)
    with pytest.raises(InputError, match=fault):
        evobench.run(config(name.replace("1", "{run}")))


def test_a_path_must_tell_the_problems_apart_and_name_some_file():
    write("DTLZ2_M4_1.txt", "1 1 1\n")
    problems = [{"name": "dtlz/DTLZ2", "objectives": [3, 5]}]
    with pytest.raises(InputError, match="could be of DTLZ2 M3 or of DTLZ2 M5"):
        evobench.run(config("{label}_M4_{run}.txt", problems))
    with pytest.raises(InputError, match=r"no file DTLZ2_M3_\{run\}.txt; there are DTLZ2_M4_1.txt"):
        evobench.run(config("{label}_M{objectives}_{run}.txt", problems))
