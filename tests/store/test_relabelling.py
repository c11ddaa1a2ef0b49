"""Trials whose labels change are kept, and nobody is told that they are superseded."""

from pathlib import Path

import pytest

from evobench.store.writer import Writer
from tests.support import contents, run

FOLDER = Path("results/experiment")


def sphere(dimension):
    return {"name": "sphere", "dimension": dimension}


def test_adding_a_dimension_supersedes_nothing(caplog):
    first = run(problems=sphere(10))
    caplog.set_level("INFO", "evobench")
    both = run(problems=sphere([10, 30]))
    assert "superseded" not in caplog.text
    assert "3 trials to run, 3 already stored." in caplog.text
    assert both.seconds[:3].tolist() == first.seconds.tolist()
    assert not [path for path in FOLDER.iterdir() if path.is_dir()]
    run("fresh", problems=sphere([10, 30]))
    assert contents(FOLDER) == contents("fresh/experiment")


def test_only_the_trials_that_are_not_wanted_under_any_label_are_superseded(caplog):
    first = run(algorithms=[{"name": "de", "label": "A"}, {"name": "random", "label": "B"}])
    swapped = run(
        algorithms=[{"name": "de", "label": "B"}, {"name": "sos", "label": "A"}], trials=2
    )
    assert "4 stored trials are superseded" in caplog.text
    assert swapped.seconds[:2].tolist() == first.seconds[:2].tolist()


def test_a_kill_while_they_are_relabelled_loses_none(monkeypatch):
    first = run(problems=sphere(10))

    def dying(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Writer, "add", dying)
        run(problems=sphere([10, 30]))
    assert run(problems=sphere([10, 30])).seconds[:3].tolist() == first.seconds.tolist()
