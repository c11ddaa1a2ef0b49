"""Folders that evobench 0.2.0 wrote, with their configs, and the reports that it gave of them."""

import csv
import shutil
from pathlib import Path

import pytest

import evobench
from tests.support import cli, library, report_rows

FIXTURE = Path(__file__).parent / "format2/resumed"
NAMES = ["constrained", "several", "competition"]
# The 0.2.0 report took the 1e-08 of a solved run for an error. What follows from that has changed.
CORRECTED = {("competition", "F1", "finals")}


@pytest.fixture(autouse=True)
def _copied():
    shutil.copytree(FIXTURE, ".", dirs_exist_ok=True)


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def data_of(name):
    return {path.name: path.read_bytes() for path in Path("results", name).glob("*.csv")}


@pytest.mark.parametrize("name", NAMES)
def test_it_opens_whole_and_its_report_keeps_every_figure(name):
    trials = evobench.load(Path("results", name))
    assert trials.status.tolist() == [r["status"] for r in rows_of(f"results/{name}/trials.csv")]
    keys = ("problem", "algorithm", "statistic", "at")
    today = report_rows(f"results/{name}", "--untimed")
    figures = {tuple(map(row.get, keys)): row["value"] for row in today}
    for row in rows_of(f"{name}.report.csv"):
        value = figures[tuple(map(row.get, keys))]
        if (name, row["problem"], row["algorithm"]) not in CORRECTED:
            assert float(value or "nan") == pytest.approx(float(row["value"] or "nan"), nan_ok=True)
    for ending in ("txt", "tex", "html"):
        assert cli("report", f"results/{name}", "-o", f"report.{ending}")[0] == 0


@pytest.mark.parametrize("name", ["constrained", "several"])
def test_it_reruns_nothing_and_is_verified(name, monkeypatch, caplog):
    before, rows = data_of(name), rows_of(f"results/{name}/trials.csv")
    caplog.set_level("INFO", "evobench")
    with monkeypatch.context() as patch:
        patch.setenv("NEVER_CALL", "1")
        assert cli("run", f"{name}.yaml")[0] == 0
    assert ": 0 trials to run" in caplog.text
    assert "superseded" not in caplog.text
    if name == "constrained":  # its failed run is imported again, which migrates the folder
        assert rows_of(f"results/{name}/trials.csv") == [row | {"igd_plus": ""} for row in rows]
        before["trials.csv"] = data_of(name)["trials.csv"]
    assert data_of(name) == before
    assert "all match to the bit" in cli("verify", f"results/{name}")[1]


def test_only_the_checkpoints_that_were_rounded_up_are_imported_again(caplog):
    library("minionpy")
    before = evobench.load("results/competition")
    caplog.set_level("INFO", "evobench")
    assert evobench.run("competition.yaml").equals(before)
    assert ": 0 trials to run, 8 already stored, 4 imported." in caplog.text
    assert "4 stored trials are superseded (the runs imported for entry changed, or" in caplog.text
    assert "rounded their checkpoints up" in caplog.text
    assert b"entry,F1,1,316," in data_of("competition")["traces.csv"]
