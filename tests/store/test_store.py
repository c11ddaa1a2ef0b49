import json
import math
import shutil
import struct
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evobench
from evobench import InputError
from evobench.planning.plan import load_plan
from evobench.store.reader import Experiment
from evobench.store.rows import Outcome
from evobench.store.writer import open_folder
from tests.support import cli, contents, run, small

FOLDER = Path("results/experiment")
LABELS = st.sampled_from(
    ["NA", "None", "a,b", "=1+1", "<b>", "50%_&", "算法", '"', "1e5"]
) | st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=8)
FLOATS = st.sampled_from([5e-324, math.inf, -0.0, 0.1 + 0.2]) | st.floats(allow_nan=False)


@given(LABELS, st.lists(FLOATS, min_size=1, max_size=4), st.text(max_size=20))
def test_labels_and_floats_read_back_exactly(label, values, reason):
    config = small(algorithm={"name": "de", "label": label}, trials=len(values) + 1)
    manifest = load_plan(config).manifest
    with tempfile.TemporaryDirectory() as folder:
        with open_folder(Path(folder), manifest) as writer:
            failed = Outcome(3, len(values) + 1, 0, reason="x" + reason)
            writer.add((label, "sphere", failed.trial), failed.lines())
            for k, value in reversed(list(enumerate(values, 1))):
                outcome = Outcome(3, k, 0, 1, best=value, trace=[(1, value)], points=[[value]])
                writer.add((label, "sphere", k), outcome.lines())
        stored = Experiment(Path(folder))
        assert stored.trials.algorithm.tolist() == [label] * (len(values) + 1)
        traced = [trace[0, 1] for trace in stored.traces[label, "sphere"].values()]
        for read in (stored.trials.best[:-1], traced):
            assert [struct.pack("d", v) for v in read] == [struct.pack("d", v) for v in values]
        last = (label, "sphere", len(values))
        assert stored.points_of({last, (label, "sphere", 99)}) == {last: (repr(values[-1]), "")}


@pytest.fixture(scope="module", params=[{}, {"algorithm": "nsga2", "problems": "kursawe"}])
def unbroken(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    run(folder, **request.param)
    return folder, request.param


@settings(max_examples=25)
@given(st.lists(st.floats(0, 1), min_size=4, max_size=4))
def test_files_cut_short_anywhere_are_completed_to_an_unbroken_run(unbroken, shares):
    original, config = unbroken
    shutil.rmtree("results", ignore_errors=True)
    shutil.copytree(original, "results")
    for name, share in zip(("trials", "traces", "points", "fronts"), shares, strict=True):
        path = FOLDER / f"{name}.csv"
        path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    run(**config)
    assert contents(FOLDER) == contents(original / "experiment")


def test_half_a_folder_is_reported_as_partial():
    run(trials=4)
    path = FOLDER / "trials.csv"
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:4])[:-9])
    text = cli("report", FOLDER)[1]
    assert "Partial: 2 of 4 trials" in text
    assert "2/4" in text


def test_a_second_writer_is_refused():
    with (
        open_folder(FOLDER, load_plan(small()).manifest),
        pytest.raises(InputError, match="another"),
    ):
        run()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda: (FOLDER / "manifest.json").unlink(), "no manifest.json"),
        (lambda: (FOLDER / "manifest.json").write_text("{"), "damaged"),
        (lambda: (FOLDER / "manifest.json").write_text('{"format": 99}'), "upgrade evobench"),
        (lambda: (FOLDER / "traces.csv").unlink(), "is missing"),
        (lambda: (FOLDER / "trials.csv").write_text("algorithm;problem\n"), "spreadsheet"),
    ],
)
def test_a_folder_that_cannot_be_trusted_is_refused_and_left_as_it_is(damage, message):
    run()
    damage()
    before = {path: path.read_bytes() for path in FOLDER.iterdir()}
    with pytest.raises(InputError, match=message):
        run(trials=5)
    assert {path: path.read_bytes() for path in FOLDER.iterdir()} == before


def test_windows_line_endings_lose_no_trial():
    first = run()
    for path in FOLDER.glob("*.csv"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert evobench.load(FOLDER).equals(first)
    assert run(trials=4)[:3].equals(first)


@pytest.mark.parametrize("change", [{"name": "../x"}, {"title": "\x1b[2J"}, {"cells": []}])
def test_a_strangers_manifest_is_checked_before_it_is_reported(change):
    run()
    path = FOLDER / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match="damaged"):
        cli("report", FOLDER)


def test_a_linked_folder_is_read_once_even_in_a_circle():
    trials = run()
    Path("all").mkdir()
    Path("all/link").symlink_to(FOLDER.resolve())
    Path("all/circle").symlink_to(Path("all").resolve())
    assert evobench.load("all").equals(trials)


def test_on_windows_a_devices_name_is_no_folders(monkeypatch):
    monkeypatch.setattr("evobench.inputs.schema.os", SimpleNamespace(name="nt"))
    with pytest.raises(InputError, match="on Windows"):
        load_plan(small(name="Con"))


def test_the_manifest_has_every_default_and_the_environment():
    run()
    manifest = json.loads((FOLDER / "manifest.json").read_text())
    assert manifest["algorithms"][0]["params"] == {"population": 100, "f": 0.5, "cr": 0.9}
    assert manifest["environments"][0].keys() >= {"code", "numpy", "numba", "cpu"}


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda row: row + row, "has a trial twice"),
        (lambda row: "x" + row, "labels that its manifest lacks"),
        (lambda row: row.replace(",", ",,", 1), "a row does not have"),
        (lambda row: row.replace(",300,", ",many,"), "is not as evobench wrote it"),
    ],
)
def test_a_damaged_row_of_trials_is_refused(damage, message):
    run()
    *others, last = (FOLDER / "trials.csv").read_text().splitlines(keepends=True)
    (FOLDER / "trials.csv").write_text("".join(others) + damage(last))
    with pytest.raises(InputError, match=message):
        evobench.load(FOLDER)
