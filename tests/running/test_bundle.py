"""A supplement, unpacked far from the files that it was made of."""

import shutil
import zipfile
from pathlib import Path

import pytest

import evobench
from evobench import InputError
from evobench.running.bundle.privacy import without_folders
from evobench.running.bundle.stage import Stage
from tests.support import cli, run

COST = """
import yaml
from helper import square

def f(x):
    return square(x) + float(open("level.txt").read())

def broken(x):
    return open(__file__ + ".missing")
"""
CONFIG = """
# My study.
algorithms:
  - "{home}/shared code/walk.py:search"
  - {{runs: ../rivals/theirs.csv, label: Theirs, values: raw}}
problems:
  - {{function: cost.py:f, bounds: [[0, 1], [0, 1]], files: [level.txt]}}
  - {{function: cost.py:broken, bounds: [[0, 1], [0, 1]]}}
budget: 20
trials: 9
"""


@pytest.fixture
def project(write, tmp_path, monkeypatch):
    home = tmp_path / "alice"
    write("alice/study/cost.py", COST)
    write("alice/study/helper.py", "def square(x):\n    return float(x @ x)")
    write("alice/study/level.txt", "3")
    write("alice/study/notes.txt", "private")
    write(
        "alice/shared code/walk.py",
        "def search(trial, rng):\n    trial.evaluate(rng.random((20, 2)))",
    )
    write("alice/rivals/theirs.csv", "problem,value\nf,3.5\nf,3.25\nbroken,1.5\nbroken,2.5\n")
    write("alice/study/paper.yaml", CONFIG.format(home=home))
    monkeypatch.chdir(home / "study")
    return home


def test_a_bundle_is_verified_and_resumed_elsewhere_and_names_no_folder(
    project, monkeypatch, caplog
):
    evobench.run("paper.yaml", trials=2, jobs=1)
    cli("bundle", "results", "-o", project.parent / "supplement.zip")
    monkeypatch.chdir(project.parent)
    shutil.rmtree(project)
    with zipfile.ZipFile("supplement.zip") as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
        archive.extractall("elsewhere")
    assert not [name for name, text in files.items() if "alice" in name + text]
    assert not [name for name, text in files.items() if project.parent.name in text]
    assert "supplement/notes.txt" not in files
    assert "cost.py.missing" in files["supplement/results/paper/trials.csv"]
    assert files["supplement/paper.yaml"].startswith("# My study.")
    assert "\nPyYAML==" in "\n" + files["supplement/requirements.txt"]
    assert "all match" in cli("verify", "elsewhere")[1]

    monkeypatch.chdir("elsewhere/supplement")
    stored = evobench.load("results").query("problem == 'f'")
    assert evobench.run("paper.yaml", trials=2, jobs=1).query("problem == 'f'").equals(stored)
    assert "superseded" not in caplog.text


def test_what_would_not_pass_verify_is_refused(project):
    config = Path("paper.yaml")
    text = config.read_text().replace(", files: [level.txt]", "")
    config.write_text(text)
    evobench.run(config, trials=1, jobs=1)
    with pytest.raises(InputError, match=r"level\.txt.*under `files`"):
        cli("bundle", "results", "-o", "supplement.zip")
    config.write_text(text.replace("budget: 20", "budget: 21"))
    with pytest.raises(InputError, match=r"paper\.yaml is not the config of"):
        cli("bundle", "results", "-o", "supplement.zip")
    Path("helper.py").write_text("square = sum")
    with pytest.raises(InputError, match="has changed since"):
        cli("bundle", "results", "-o", "supplement.zip")
    assert not Path("supplement.zip").exists()


def test_a_function_that_was_an_object_is_refused_and_a_missing_config_is_told(caplog):
    run(problems={"function": lambda x: 1.0, "bounds": [(0, 1)] * 2})
    with pytest.raises(InputError, match="passed as a Python object"):
        cli("bundle", "results", "-o", "supplement.zip")
    run()
    cli("bundle", "results", "-o", "supplement.zip")
    assert "No config file was found" in caplog.text
    assert not [
        name for name in zipfile.ZipFile("supplement.zip").namelist() if "superseded" in name
    ]


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("No such file: '/opt/bob/in.txt' (~/bob/a.py)", "No such file: 'in.txt' (a.py)"),
        (r"cannot open C:\Users\bob\in.txt", "cannot open in.txt"),
        (r"+/=/- of MOEA/D/DE, $\alpha\beta$, https://doi.org/10.1/x", None),
    ],
)
def test_only_the_folders_of_absolute_paths_are_taken_out(text, left, tmp_path):
    assert without_folders(text, Stage(tmp_path / "stage")) == (left or text)
