"""Read stored experiments. Nothing here runs code, so a stranger's folder is safe to open.

pandas is imported only for a data frame or a long file. The table of a run needs neither.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from evobench.conventions.metrics import METRICS
from evobench.inputs.errors import InputError
from evobench.store.columns import Columns, other_columns, parse_columns, reading, whole_lines
from evobench.store.manifest import MANIFEST, read_manifest
from evobench.store.rows import (
    ADDED,
    COLUMNS,
    FRONTS,
    POINTS,
    REFUSALS,
    SERIES,
    TRACES,
    TRIALS,
    TRUE_FRONTS,
    Key,
    is_header_of,
    vector,
)
from evobench.store.specs import Labels

if TYPE_CHECKING:
    import pandas as pd

_FLOATS = ("seconds", "best", "error", *METRICS, "violation", "value")
_UNKNOWN_IF_IMPORTED = {"seed": float, "evaluations": float}
_TEXTS = ("algorithm", "problem", "status", "reason", "scored", "f", "x", "constraints", "name")
_COUNTS = ("dimension", "trial", "seed", "evaluations", "points", "in_bounds", "refused", "stopped")
_KINDS: dict[str, type] = {
    **dict.fromkeys(_TEXTS, str),
    **dict.fromkeys(_COUNTS, int),
    **dict.fromkeys(_FLOATS, float),
}
_NO_CELL = -1  # the number of labels that the manifest lacks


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
    def columns(self) -> Columns:
        """Return the columns of trials.csv, with the trials in the config's order."""
        path = self.folder / TRIALS
        imported = any(cell.origin == "imported" for cell in self.manifest.cells)
        kinds = _KINDS | _UNKNOWN_IF_IMPORTED if imported else _KINDS
        with reading(path) as file:
            columns = parse_columns(path, file.read(), kinds)
        cells = self._cell_numbers(columns["algorithm"], columns["problem"])
        trials = columns["trial"]
        order = np.lexsort((trials, cells))
        has_unknown_labels = (cells == _NO_CELL).any()
        has_repeats = len(_starts(cells[order], trials[order])) < len(order)
        if has_unknown_labels or has_repeats:
            raise InputError(f"{path} has a trial twice, or labels that its manifest lacks")
        return {name: columns.pop(name)[order] for name in COLUMNS[TRIALS]}

    @cached_property
    def rows_of_cells(self) -> dict[Labels, Any]:
        """Return, for each cell, the places of its trials in `columns`."""
        bounds = np.searchsorted(self._cells_of_trials, range(len(self._cells) + 1))
        return {labels: np.arange(bounds[k], bounds[k + 1]) for labels, k in self._cells.items()}

    @cached_property
    def trials(self) -> pd.DataFrame:
        """Return `columns` as a data frame."""
        import pandas as pd

        texts = {name: str for name in self.columns if name in _TEXTS}
        return pd.DataFrame(self.columns).astype(texts)

    @cached_property
    def traces(self) -> dict[Labels, dict[int, Any]]:
        """Return, for each cell and whole trial, an array of (evaluations, best) rows."""
        frame = self._read(TRACES)
        return self._by_trial(frame, frame[["evaluations", "best"]].to_numpy(float))

    @cached_property
    def fronts(self) -> dict[Labels, dict[int, Any]]:
        """Return, for each cell and whole trial, its objective vectors as text for `vectors`."""
        frame = self._read(FRONTS)
        return self._by_trial(frame, frame.f.to_numpy(object))

    @cached_property
    def points(self) -> dict[Labels, dict[int, Any]]:
        """Return, for each cell and whole trial, its best point or its front's points, as text."""
        return self._by_trial(self.point_rows, self.point_rows.x.to_numpy(object))

    def points_of(self, trials: set[Key]) -> dict[Key, tuple[str, str]]:
        """Return the first point of each of these trials and its constraint values, as text.

        Only lines with these trials' numbers are parsed, so a few points do not need the memory of
        all.
        """
        path, numbers = self.folder / POINTS, {b"%d" % number for _, _, number in trials}
        with reading(path) as file:
            first_line = file.readline()
            # A label may hold commas and a point cannot, so the number is found from the right.
            later_columns = first_line.partition(b"trial")[2].count(b",")
            lines = [
                line
                for line in file
                if line.rsplit(b",", later_columns)[0].rpartition(b",")[2] in numbers
            ]
            columns = parse_columns(path, b"".join([first_line, *lines]), _KINDS)
        found: dict[Key, tuple[str, str]] = {}
        for algorithm, problem, number, x, constraints in zip(*columns.values(), strict=True):
            if (algorithm, problem, number) in trials:
                found.setdefault((algorithm, problem, number), (x, constraints))
        return found

    @cached_property
    def series(self) -> dict[str, dict[Labels, dict[int, Any]]]:
        """Return each recorded series by name, cell and trial, as (evaluations, value) rows."""
        if not (self.folder / SERIES).exists():
            return {}
        frame = self._read(SERIES)
        found = {
            name: self._by_trial(rows, rows[["evaluations", "value"]].to_numpy(float))
            for name, rows in frame.groupby("name", sort=False)
        }
        return {name: cells for name, cells in found.items() if cells}

    @cached_property
    def refusals(self) -> dict[Labels, dict[int, Any]]:
        """Return a row (refused, stopped) for each whole trial that asked past its budget."""
        if not (self.folder / REFUSALS).exists():
            return {}
        frame = self._read(REFUSALS)
        return self._by_trial(frame, frame[["refused", "stopped"]].to_numpy())

    @property
    def best_points(self) -> pd.Series:
        """Return the best point of each row of `trials` as a tuple.

        A trial with a front, or with no stored point, gets None.
        """
        import pandas as pd

        keys = ["algorithm", "problem", "trial"]
        stored = {}
        if not self.manifest.multi_objective:
            for *key, text in self.point_rows[[*keys, "x"]].itertuples(index=False):
                stored[tuple(key)] = Point(map(float, text.split()))
        rows = self.trials[keys].itertuples(index=False, name=None)
        return pd.Series([stored.get(key) for key in rows], dtype=object)

    @cached_property
    def point_rows(self) -> pd.DataFrame:
        return self._read(POINTS)

    @cached_property
    def true_fronts(self) -> dict[str, Any]:
        if not (self.folder / TRUE_FRONTS).exists():
            return {}
        frame = self._read(TRUE_FRONTS)
        return {problem: vectors(rows.f) for problem, rows in frame.groupby("problem")}

    @cached_property
    def _cells_of_trials(self) -> Any:
        return self._cell_numbers(self.columns["algorithm"], self.columns["problem"])

    def _cell_numbers(self, algorithms: Any, problems: Any) -> Any:
        """Return, for each row, the place of its cell among the manifest's cells."""
        starts = _starts(algorithms, problems)
        labels = zip(algorithms[starts], problems[starts], strict=True)
        numbers = np.array([self._cells.get(pair, _NO_CELL) for pair in labels], int)
        return np.repeat(numbers, np.diff(starts, append=len(algorithms)))

    def _by_trial(self, frame: pd.DataFrame, values: Any) -> dict[Labels, dict[int, Any]]:
        """Share out `values`, one for each row of `frame`, among the trials that did not fail."""
        if frame.empty:
            return {}
        cells = self._cell_numbers(frame.algorithm.array, frame.problem.array)
        trials = frame.trial.to_numpy()
        order = np.lexsort((trials, cells))
        cells, trials, values = cells[order], trials[order], values[order]
        starts = _starts(cells, trials)
        ends = [*starts[1:].tolist(), len(frame)]
        keys = zip(cells[starts].tolist(), trials[starts].tolist(), strict=True)
        ok = self.columns["status"] == "ok"
        ok_cells, ok_trials = self._cells_of_trials[ok], self.columns["trial"][ok]
        wanted = set(zip(ok_cells.tolist(), ok_trials.tolist(), strict=True))
        labels = list(self._cells)
        found: dict[Labels, dict[int, Any]] = {}
        for (cell, trial), start, end in zip(keys, starts.tolist(), ends, strict=True):
            if (cell, trial) in wanted:
                found.setdefault(labels[cell], {})[trial] = values[start:end]
        return found

    def _read(self, name: str) -> pd.DataFrame:
        """Read a file that may have millions of rows, into the columns of the current format."""
        import pandas as pd

        path = self.folder / name
        types: dict[str, Any] = dict(_KINDS)
        if name == TRACES:  # a string for each of its rows would fill the memory
            types["algorithm"] = pd.CategoricalDtype([a.label for a in self.manifest.algorithms])
            types["problem"] = pd.CategoricalDtype([p.label for p in self.manifest.problems])
        # Before 3.1, pandas changes the last bit of many floats unless it is told not to.
        is_old = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
        exact_floats = {"float_precision": "round_trip"} if is_old else {}
        with reading(path) as file:
            frame = pd.read_csv(
                whole_lines(file.read()),
                dtype=types,
                keep_default_na=False,  # a label may be NA
                na_values={column: [""] for column in _FLOATS},
                **exact_floats,
            )
        columns = COLUMNS.get(name, ("problem", "f"))
        if name in COLUMNS:
            has_our_columns = is_header_of(name, frame.columns)
        else:
            has_our_columns = tuple(frame) == columns
        if not has_our_columns:
            raise other_columns(path)
        for column in columns:
            if column not in frame:
                frame[column] = pd.Series(ADDED[column], frame.index, str).astype(types[column])
        return frame


def _starts(first: Any, second: Any) -> Any:
    """Return the index of the first row, and of each row that differs from the one above."""
    is_start = np.ones(len(first), bool)
    # The oldest pandas compares its arrays into arrays of its own, which have no `|`.
    changes = [np.asarray(column[1:] != column[:-1], bool) for column in (first, second)]
    is_start[1:] = changes[0] | changes[1]
    return np.flatnonzero(is_start)


def vectors(texts: Iterable[str]) -> Any:
    return np.array([text.split() for text in texts], dtype=float)


def find_experiments(paths: Iterable[Path]) -> list[Experiment]:
    """Return the experiment in each path, or all those below it."""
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
