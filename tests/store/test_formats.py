"""A folder of each released format must open, whole. Never regenerate these; add new ones."""

import csv
import json
import shutil
from pathlib import Path

import pytest

import evobench
from evobench.store.manifest import FORMAT, read_manifest
from evobench.store.snapshot import Snapshot
from tests.support import cli, contents, study

HERE = Path(__file__).parent


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
@pytest.mark.parametrize("kind", ["single", "multi"])
def test_a_stored_folder_opens_whole(version, kind):
    folder = HERE / f"format{version}" / kind
    rows = list(csv.DictReader((folder / "trials.csv").read_text().splitlines()))
    column = "best" if kind == "single" else "hypervolume"
    assert evobench.load(folder)[column].tolist() == [float(row[column]) for row in rows]
    with Snapshot(folder, read_manifest(folder)) as snapshot:
        assert len(snapshot.ok) == len(rows) == 4
    assert sum(len(s.traces if kind == "single" else s.fronts) for s in study(folder).all()) == 4
    assert ("not comparable" if kind == "single" else "hypervolume") in cli("report", folder)[1]


@pytest.fixture(params=["single", "several"])
def released(request):
    """A config with built-in and users' code, and the folder that evobench 0.1.0 wrote for it."""
    shutil.copytree(HERE / "format1/resumed", ".", dirs_exist_ok=True)
    return f"{request.param}.yaml", Path("results", request.param)


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != ".lock"}


def test_a_format_1_folder_is_resumed_reported_and_verified_without_a_change(
    released, monkeypatch, caplog
):
    config, folder = released
    before = files_of(folder)
    caplog.set_level("INFO", "evobench")
    with monkeypatch.context() as patch:
        patch.setenv("NEVER_CALL", "1")
        assert cli("run", config)[0] == 0
    assert ": 0 trials to run" in caplog.text
    assert cli("report", folder)[0] == 0
    if config == "single.yaml":
        assert cli("export", folder, "-o", "ioh")[0] == 0
    assert "all match to the bit" in cli("verify", folder)[1]
    assert files_of(folder) == before


def test_a_format_1_folder_is_migrated_when_it_grows_and_ends_as_a_new_run(released):
    config, folder = released
    old = evobench.load(folder)
    grown = evobench.run(config, trials=3)
    assert grown[grown.trial < 3].reset_index(drop=True).equals(old)
    assert not (folder / "superseded").exists()
    manifest = json.loads((folder / "manifest.json").read_text())
    assert (manifest["format"], manifest["algorithms"][-1]["user"]["path"]) == (3, "../../mine.py")
    fresh = evobench.run(config, "fresh", trials=3)
    unrecorded = ["seconds", "scored", "igd_plus"]
    assert fresh.drop(columns=unrecorded).equals(grown.drop(columns=unrecorded))
    for name in ("traces.csv", "points.csv", "fronts.csv"):
        assert contents(folder)[name] == contents(Path("fresh", folder.name))[name]


@pytest.mark.parametrize("replaced", range(5))
def test_a_kill_at_any_step_of_a_migration_loses_nothing(released, monkeypatch, replaced):
    config, folder = released
    old, steps, replace = evobench.load(folder), iter(range(replaced)), Path.replace

    def dying(draft, target):
        if next(steps, None) is None:
            raise KeyboardInterrupt
        return replace(draft, target)

    Path(config).write_text(Path(config).read_text() + "title: Another\n")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", dying)
        evobench.run(config)
    assert evobench.load(folder).equals(old)
    monkeypatch.setenv("NEVER_CALL", "1")
    assert evobench.run(config).equals(old)
    assert read_manifest(folder).format == FORMAT


def test_format_1_trials_of_edited_code_run_again(released, caplog):
    config, folder = released
    path = folder / "manifest.json"
    manifest = json.loads(path.read_text())
    manifest["algorithms"][0]["code"] = "0123456789abcdef"
    path.write_text(json.dumps(manifest))
    evobench.run(config)
    assert f"the settings or code of {manifest['algorithms'][0]['label']} changed" in caplog.text


def test_a_merged_format_1_folder_is_resumed_and_verified(released, monkeypatch, caplog):
    config, folder = released
    assert cli("merge", folder, "-o", Path("joined", folder.name))[0] == 0
    assert "all match to the bit" in cli("verify", "joined")[1]
    monkeypatch.setenv("NEVER_CALL", "1")
    assert evobench.run(config, "joined").equals(evobench.load(folder))
    assert "superseded" not in caplog.text


def flaws_after(folder, edit):
    path = folder / "manifest.json"
    manifest = json.loads(path.read_text())
    edit(manifest)
    path.write_text(json.dumps(manifest))
    return [cell.flaw for cell in read_manifest(folder).cells if cell.flaw]


@pytest.mark.parametrize(("unit", "is_flawed"), [(1, False), (1e-12, True), (0, True)])
def test_format_1_scores_against_a_tiny_front_are_flawed(unit, is_flawed):
    def edit(manifest):
        manifest["problems"][0]["front"] = [[0, unit], [1, 0]]

    folder = Path(shutil.copytree(HERE / "format1/multi", "multi"))
    assert bool(flaws_after(folder, edit)) == is_flawed


@pytest.mark.parametrize(
    ("starts", "end", "is_flawed"),
    [
        ((9, 5), 0, False),
        ((9e-15, 5e-15), 1e-16, True),
        ((0, -1e-40), -1, True),
        ((2, 2), 2, False),
    ],
)
def test_format_1_trials_of_cma_es_on_nearly_equal_values_are_flawed(starts, end, is_flawed):
    folder = Path(shutil.copytree(HERE / "format1/single", "single"))
    cell = read_manifest(folder).cells[0]
    rows = [
        f"{cell.algorithm},{cell.problem},{trial},{at},{best}\n"
        for trial, start in enumerate(starts, 1)
        for at, best in ((1, start), (100, end))
    ]
    (folder / "traces.csv").write_text("algorithm,problem,trial,evaluations,best\n" + "".join(rows))
    flaws = flaws_after(folder, lambda manifest: manifest["algorithms"][0].update(name="cma-es"))
    assert bool(flaws) == is_flawed
