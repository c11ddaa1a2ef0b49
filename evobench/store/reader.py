"""Read stored experiments. Nothing here runs code, so a stranger's folder is safe to open."""

import io
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from evobench.conventions.metrics import METRICS
from evobench.inputs.errors import InputError
from evobench.store.manifest import MANIFEST, Labels, read_manifest
from evobench.store.rows import (
    ADDED,
    COLUMNS,
    FRONTS,
    OPTIONAL,
    POINTS,
    REFUSALS,
    SERIES,
    TRACES,
    TRIALS,
    TRUE_FRONTS,
    Key,
    header,
    is_header_of,
    vector,
)

_FLOATS = ("seconds", "best", "error", *METRICS, "violation")
_UNKNOWN_IF_IMPORTED = {"seed": float, "evaluations": float}
_TYPES = {
    **dict.fromkeys(
        ("algorithm", "problem", "status", "reason", "scored", "f", "x", "constraints"), str
    ),
    **dict.fromkeys(("dimension", "trial", "seed", "evaluations", "points", "in_bounds"), "int64"),
    **dict.fromkeys(_FLOATS, float),
}
_NO_CELL = -1  # the number of labels that the manifest lacks

# Before 3.1, pandas changes the last bit of many floats unless it is told not to.
_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS = {"float_precision": "round_trip"} if _OLD_PANDAS else {}


class Point(tuple[float, ...]):
    """A tuple that a data frame can write to SQLite, as its numbers between spaces."""

    __slots__ = ()

    def __conform__(self, protocol: object) -> str:
        return vector(self)


class Experiment:
    """One folder. Files are read when they are first needed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest = read_manifest(folder)
        self._cells = {(c.algorithm, c.problem): k for k, c in enumerate(self.manifest.cells)}

    @cached_property
    def trials(self) -> pd.DataFrame:
        """A row for each trial, in the config's order."""
        imported = any(cell.origin == "imported" for cell in self.manifest.cells)
        frame = self._read(TRIALS, _TYPES | (_UNKNOWN_IF_IMPORTED if imported else {}))
        cells, trials = self._cell_numbers(frame), frame.trial.to_numpy()
        order = np.lexsort((trials, cells))
        if (cells == _NO_CELL).any() or len(_starts(cells[order], trials[order])) < len(frame):
            raise InputError(
                f"{self.folder / TRIALS} has a trial twice, or labels that its manifest lacks"
            )
        if (order == np.arange(len(frame))).all():  # as in a finished folder, which saves a copy
            return frame
        return frame.iloc[order].reset_index(drop=True)

    @cached_property
    def traces(self) -> dict[Labels, dict[int, Any]]:
        """For each cell and whole trial, an array of (evaluations, best) rows."""
        categories = {  # a string for each of millions of rows would fill the memory
            "algorithm": pd.CategoricalDtype([spec.label for spec in self.manifest.algorithms]),
            "problem": pd.CategoricalDtype([spec.label for spec in self.manifest.problems]),
        }
        frame = self._read(TRACES, _TYPES | categories)
        return self._by_trial(frame, frame[["evaluations", "best"]].to_numpy(float))

    @cached_property
    def fronts(self) -> dict[Labels, dict[int, Any]]:
        """For each cell and whole trial, its objective vectors as text; see `vectors`."""
        frame = self._read(FRONTS, _TYPES)
        return self._by_trial(frame, frame.f.to_numpy(object))

    @cached_property
    def points(self) -> dict[Labels, dict[int, Any]]:
        """For each cell and whole trial, its best point, or those of its front, as text."""
        return self._by_trial(self.point_rows, self.point_rows.x.to_numpy(object))

    def points_of(self, trials: set[Key]) -> dict[Key, tuple[str, str]]:
        """The first point of each of these trials and its constraint values, both as text.

        Only lines with their numbers are parsed, so a few points do not need the memory of all.
        """
        path, numbers = self.folder / POINTS, {b"%d" % number for _, _, number in trials}
        with _opened(path) as file:
            first_line = file.readline()
            # A label may hold commas and a point cannot, so the number is found from the right.
            later_columns = first_line.partition(b"trial")[2].count(b",")
            lines = [
                line
                for line in file
                if line.rsplit(b",", later_columns)[0].rpartition(b",")[2] in numbers
            ]
        rows = _parsed(path, b"".join([first_line, *lines]), _TYPES)[list(COLUMNS[POINTS])]
        found: dict[Key, tuple[str, str]] = {}
        for algorithm, problem, number, x, constraints in rows.to_numpy(object):
            if (algorithm, problem, number) in trials:
                found.setdefault((algorithm, problem, number), (x, constraints))
        return found

    @cached_property
    def series(self) -> dict[str, dict[Labels, dict[int, Any]]]:
        """For each name that was recorded, as `traces`: arrays of (evaluations, value) rows."""
        frame = self._read(SERIES, _TYPES | {"name": str, "value": float})
        found = {
            name: self._by_trial(rows, rows[["evaluations", "value"]].to_numpy(float))
            for name, rows in frame.groupby("name", sort=False)
        }
        return {name: cells for name, cells in found.items() if cells}

    @cached_property
    def refusals(self) -> dict[Labels, dict[int, Any]]:
        """For each cell and whole trial that asked past its budget, one row: (refused, stopped)."""
        frame = self._read(REFUSALS, _TYPES | {"refused": "int64", "stopped": "int64"})
        return self._by_trial(frame, frame[["refused", "stopped"]].to_numpy())

    @property
    def best_points(self) -> pd.Series:
        """For each row of `trials` a tuple; None for a front, and where no point is stored."""
        keys = ["algorithm", "problem", "trial"]
        stored = {}
        if not self.manifest.multi_objective:
            for *key, text in self.point_rows[[*keys, "x"]].itertuples(index=False):
                stored[tuple(key)] = Point(map(float, text.split()))
        rows = self.trials[keys].itertuples(index=False, name=None)
        return pd.Series([stored.get(key) for key in rows], dtype=object)

    @cached_property
    def point_rows(self) -> pd.DataFrame:
        return self._read(POINTS, _TYPES)

    @cached_property
    def true_fronts(self) -> dict[str, Any]:
        if not (self.folder / TRUE_FRONTS).exists():
            return {}
        frame = self._read(TRUE_FRONTS, _TYPES)
        return {problem: vectors(rows.f) for problem, rows in frame.groupby("problem")}

    def _cell_numbers(self, frame: pd.DataFrame) -> Any:
        """For each row, the place of its algorithm and problem among the manifest's cells."""
        algorithm_codes, algorithms = frame.algorithm.factorize(use_na_sentinel=False)
        problem_codes, problems = frame.problem.factorize(use_na_sentinel=False)
        numbers = np.full((len(algorithms), len(problems)), _NO_CELL)
        for i, algorithm in enumerate(algorithms):
            numbers[i] = [self._cells.get((algorithm, problem), _NO_CELL) for problem in problems]
        return numbers[algorithm_codes, problem_codes]

    def _by_trial(self, frame: pd.DataFrame, values: Any) -> dict[Labels, dict[int, Any]]:
        """Share out `values`, one for each row of `frame`, among the trials that did not fail."""
        if frame.empty:
            return {}
        cells, trials = self._cell_numbers(frame), frame.trial.to_numpy()
        order = np.lexsort((trials, cells))
        cells, trials, values = cells[order], trials[order], values[order]
        starts = _starts(cells, trials)
        ends = [*starts[1:].tolist(), len(frame)]
        keys = zip(cells[starts].tolist(), trials[starts].tolist(), strict=True)
        ok = self.trials.loc[self.trials.status == "ok", ["algorithm", "problem", "trial"]]
        wanted = set(zip(self._cell_numbers(ok).tolist(), ok.trial.tolist(), strict=True))
        labels = list(self._cells)
        found: dict[Labels, dict[int, Any]] = {}
        for (cell, trial), start, end in zip(keys, starts.tolist(), ends, strict=True):
            if (cell, trial) in wanted:
                found.setdefault(labels[cell], {})[trial] = values[start:end]
        return found

    def _read(self, name: str, types: dict[str, Any]) -> pd.DataFrame:
        path = self.folder / name
        if name in OPTIONAL and not path.exists():
            return _parsed(path, header(name), types)
        with _opened(path) as file:
            return _parsed(path, file.read(), types)


@contextmanager
def _opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _parsed(path: Path, data: bytes, types: dict[str, Any]) -> pd.DataFrame:
    """The whole lines of a file's data, with the columns of the current format."""
    try:
        frame = pd.read_csv(
            io.BytesIO(data[: data.rfind(b"\n") + 1]),  # a last line may be cut short
            dtype=types,
            keep_default_na=False,  # a label may be NA
            na_values={column: [""] for column, kind in types.items() if kind is float},
            **_EXACT_FLOATS,
        )
    except (ValueError, OverflowError) as error:
        raise InputError(f"{path} is not as evobench wrote it: {error}") from None
    name = path.name
    columns = COLUMNS.get(name, ("problem", "f"))
    if not (is_header_of(name, frame.columns) if name in COLUMNS else tuple(frame) == columns):
        raise InputError(f"{path} has other columns than evobench wrote; was it saved again?")
    for column in columns:
        if column not in frame:
            frame[column] = pd.Series(ADDED[column], frame.index, str).astype(types[column])
    return frame


def _starts(cells: Any, trials: Any) -> Any:
    """The first row of each trial, where the rows are sorted by cell and trial."""
    is_first = np.ones(len(cells), bool)
    is_first[1:] = (cells[1:] != cells[:-1]) | (trials[1:] != trials[:-1])
    return np.flatnonzero(is_first)


def vectors(texts: Iterable[str]) -> Any:
    return np.array([text.split() for text in texts], dtype=float)


def find_experiments(paths: Iterable[Path]) -> list[Experiment]:
    """The experiment in each path, or all those below it."""
    folders: list[Path] = []
    for path in paths:
        found, seen = [], set()
        for parent, children, files in os.walk(path, followlinks=True):
            if (real := Path(parent).resolve()) in seen:  # links may lead round in a circle
                children.clear()
                continue
            seen.add(real)
            children[:] = sorted(child for child in children if not child.startswith("."))
            if MANIFEST in files and TRIALS in files:
                found.append(Path(parent))
                children.clear()  # what it has superseded is no part of it
        if not found:
            fault = "holds no runs" if path.is_dir() else "is not a folder"
            raise InputError(
                f"{path} {fault}. Make some with `evobench run meca_table1`, or run every paper "
                "with `make reproduce`"
            )
        folders += found
    return [Experiment(folder) for folder in {f.resolve(): f for f in folders}.values()]
