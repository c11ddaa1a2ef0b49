"""manifest.json: all that a folder's rows mean, so that it can be reported on any machine."""

import json
import math
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ValidationError, model_validator

from evobench.conventions import steps
from evobench.conventions.metrics import OWN
from evobench.inputs.errors import InputError
from evobench.inputs.schema import FolderName, Line
from evobench.published.entries import Entry
from evobench.published.papers import Claim
from evobench.published.values import Values
from evobench.store import format1
from evobench.store.fingerprint import fingerprint
from evobench.store.layout import Layout
from evobench.store.paths import located
from evobench.store.rows import Key
from evobench.store.specs import AlgorithmSpec, Cell, Labels, ProblemSpec, UserCode

FORMAT = 3
MANIFEST = "manifest.json"

# Where the optimum is known, the trace is exact for these errors, as it is for declared targets.
TARGET_ERRORS = tuple(10.0**power for power in range(2, -9, -1))
_MARKS_PER_DECADE = 20


def trace_marks(budget: int) -> list[int]:
    """Return the counts of evaluations at which a trace is exact, besides declared checkpoints."""
    count = math.ceil(_MARKS_PER_DECADE * math.log10(budget))
    return sorted({*(round(10 ** (k / _MARKS_PER_DECADE)) for k in range(count)), budget})


class Published(BaseModel, frozen=True, defer_build=True):
    title: str
    citation: str = ""
    table: str = ""
    trials: int
    budget: int | None = None
    entries: list[Entry] = []  # under the labels of the experiment's problems
    values: Values = "raw"  # "errors" if the table has subtracted the optimum
    measure: str = "best"  # or the metric that a multi-objective table holds
    remarks: list[str] = []  # on how the table was read, and on its rows that were left out
    claims: list[Claim] = []
    alike: dict[str, float] = {}
    rivals: list[Entry] = []  # the figures that its claims quote, under the same labels


class Manifest(BaseModel, frozen=True, defer_build=True):
    format: int = FORMAT
    name: FolderName
    title: Line
    trials: int
    seed: int
    finish_generation: bool
    algorithms: list[AlgorithmSpec]
    problems: list[ProblemSpec]
    cells: list[Cell]
    published: Published | None = None
    report: Layout
    environments: list[dict[str, str]] = []  # each in which trials ran, the latest last
    config: str = ""  # the user's config file, as of the last run that computed something
    forced_over: int = 0  # superseded trials up to this shelf never return
    created: str = ""
    updated: str = ""

    @model_validator(mode="after")
    def _a_cell_for_each_pair(self) -> Self:
        pairs = [(a.label, p.label) for a in self.algorithms for p in self.problems]
        if not pairs or pairs != [(cell.algorithm, cell.problem) for cell in self.cells]:
            raise ValueError("the cells do not match the algorithms and problems")
        return self

    @property
    def multi_objective(self) -> bool:
        return self.problems[0].objectives > 1

    @cached_property
    def _places(self) -> tuple[dict[str, int], dict[str, int]]:
        """Return the places of the algorithms and of the problems, by label.

        Copies of a manifest share this cached value, so a copy must keep the labels.
        """
        rows = {spec.label: place for place, spec in enumerate(self.algorithms)}
        return rows, {spec.label: place for place, spec in enumerate(self.problems)}

    def cell(self, algorithm: str, problem: str) -> Cell | None:
        rows, columns = self._places
        if algorithm not in rows or problem not in columns:
            return None
        return self.cells[rows[algorithm] * len(columns) + columns[problem]]

    def algorithm_of(self, labels: Labels) -> AlgorithmSpec:
        """Return the algorithm with the settings that this cell runs."""
        spec = self.algorithms[self._places[0][labels[0]]]
        return spec.with_objectives(self.problem_of(labels).objectives)

    def problem_of(self, labels: Labels) -> ProblemSpec:
        """Return the problem that this cell runs."""
        cell = self.cell(*labels)
        return (cell and cell.own_problem) or self.problems[self._places[1][labels[1]]]

    def trials_of(self, cell: Cell) -> int:
        return self.trials if cell.trials is None else cell.trials

    def keys(self) -> Iterator[Key]:
        """Yield the key of every trial that the manifest asks for, in order."""
        for cell in self.cells:
            for trial in range(1, self.trials_of(cell) + 1):
                yield cell.algorithm, cell.problem, trial

    def user_code(self) -> list[UserCode]:
        found: list[UserCode] = []

        def collect(code: UserCode) -> UserCode:
            found.append(code)
            return code

        self.with_user_code(collect)
        return found

    def with_user_code(self, change: Callable[[UserCode], UserCode]) -> Self:
        """Return a copy in which each of the user's functions has gone through `change`."""

        def changed(spec: Any) -> Any:
            codes = {key: getattr(spec, key, None) for key in ("user", "constraints")}
            update = {key: change(code) for key, code in codes.items() if code}
            return spec.model_copy(update=update) if update else spec

        cells = [
            c.model_copy(update={"own_problem": changed(c.own_problem)}) if c.own_problem else c
            for c in self.cells
        ]
        algorithms = list(map(changed, self.algorithms))
        problems = list(map(changed, self.problems))
        return self.model_copy(
            update={"algorithms": algorithms, "problems": problems, "cells": cells}
        )

    def unscored(self) -> Self:
        """Return a copy whose fingerprints leave out how the fronts are scored."""

        def bare(problem: ProblemSpec) -> ProblemSpec:
            scoring = {"convention": OWN.name, "reference_point": None, "front": None}
            return problem.model_copy(update=scoring)

        cells = [
            c.model_copy(update={"own_problem": bare(c.own_problem)}) if c.own_problem else c
            for c in self.cells
        ]
        problems = list(map(bare, self.problems))
        return self.model_copy(update={"problems": problems, "cells": cells}).refingerprinted()

    def refingerprinted(self) -> Self:
        """Return a copy with fingerprints by the current rule. A flawed cell's matches nothing."""
        cells = []
        for cell in self.cells:
            labels = cell.algorithm, cell.problem
            specs = self.algorithm_of(labels), self.problem_of(labels)
            fresh = fingerprint(*specs, cell, self.finish_generation, self.seed)
            cells.append(cell if cell.flaw else cell.model_copy(update={"fingerprint": fresh}))
        return self.model_copy(update={"cells": cells})


def _with_flaws(manifest: Manifest) -> Manifest:
    """Mark the cells that an earlier release of this format computed wrongly."""

    def missed_an_end(cell: Cell) -> bool:
        problem = manifest.problem_of((cell.algorithm, cell.problem))
        if cell.origin != "computed" or not problem.step or steps.REVISION in problem.code:
            return False
        return steps.depends_on_rounding(problem.step, problem.lower, problem.upper)

    flaw = {"flaw": "evobench 0.2.0 never tried the first or the last value of a `step`"}
    cells = [c.model_copy(update=flaw) if missed_an_end(c) else c for c in manifest.cells]
    return manifest.model_copy(update={"cells": cells})


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT:
            raise InputError(
                f"{folder} has result format {data['format']}, and this evobench reads up to "
                f"{FORMAT}; upgrade evobench"
            )
        if data["format"] == 1:
            format1.upgrade(data, folder)
        manifest = Manifest.model_validate(data).with_user_code(
            lambda code: code.model_copy(update={"path": code.path and located(code.path, folder)})
        )
        if manifest.config:
            manifest = manifest.model_copy(update={"config": located(manifest.config, folder)})
        return manifest.refingerprinted() if manifest.format == 1 else _with_flaws(manifest)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except ValidationError as error:
        fault = error.errors()[0]
        where = ".".join(map(str, fault["loc"]))
        raise InputError(f"{path} is damaged: {where}: {fault['msg']}") from None
    except (json.JSONDecodeError, UnicodeDecodeError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is damaged, or is not evobench's: {error}") from None
