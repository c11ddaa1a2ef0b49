"""What the layouts of imported runs have in common."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from evobench.imports.holds import Holds
from evobench.published.labels import SAME_LABEL, Known, closeness
from evobench.store.specs import ProblemSpec

STATISTIC = re.compile(
    r"(mean|av[eg]|average|std|stdev|sd|variance|median|best|worst|min|max|rank)(?![a-z])", re.I
)
USE_QUOTED = "use `quoted`, with the file under `published`"


@dataclass(frozen=True)
class Options:
    """What a config says of its files, under the keys of these names."""

    runs: str
    sheet: str = ""
    label: str | None = None
    algorithm: str | None = None
    column: str | None = None
    runs_in: Literal["rows", "columns"] | None = None
    values: Literal["raw", "errors"] | None = None
    where: Mapping[str, str] = field(default_factory=dict)
    headings: Mapping[str, Holds] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    statuses: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Run:
    value: float  # not finite if the run failed
    evaluations: int | None = None
    seconds: float = math.nan
    violation: float = 0.0
    status: str = ""  # the file's word, if it says that the run failed
    progress: Sequence[tuple[float, float]] = ()  # shares of the budget, and the values there


@dataclass(frozen=True)
class FinalSet:
    """What a run with several objectives ended with."""

    points: NDArray[np.float64]  # a row of objective values for each
    evaluations: int | None = None
    seconds: float = math.nan
    dimension: int | None = None
    is_platemos: bool = False


@dataclass
class Found:
    """One algorithm's runs, by the label of the config's problem."""

    runs: dict[str, list[Run]] = field(default_factory=dict)
    values: Literal["raw", "errors"] | None = None  # where the file says
    has_checkpoints: bool = False
    are_runs_headed: bool = False  # a matrix has headings such as run1, run2, ...
    source: str = ""  # where in the file they stand, such as "the column 'error'"
    unmatched: list[str] = field(default_factory=list)  # its problems that the config lacks
    other_labels: list[str] = field(default_factory=list)  # of the files and sheets not read
    remarks: list[str] = field(default_factory=list)

    def add(self, other: "Found") -> None:
        """Take in the runs of another file or sheet."""
        if other.runs and other.values != self.values:
            self.values = None  # the files' headings differ, so they settle nothing
        self.runs |= other.runs
        self.has_checkpoints |= other.has_checkpoints
        self.source = self.source or other.source
        self.unmatched += other.unmatched
        self.other_labels += other.other_labels
        self.remarks += other.remarks


def problems_named(printed: str, problems: Sequence[ProblemSpec]) -> list[ProblemSpec]:
    """Return the problems that a label names most surely, one for each dimension."""
    scores = [_closeness(printed, problem) for problem in problems]
    top = max(scores, default=0)
    return [p for p, score in zip(problems, scores, strict=True) if score > 0 and score == top]


def _closeness(printed: str, problem: ProblemSpec) -> int:
    if printed.casefold() == problem.label.casefold():
        return SAME_LABEL
    known = Known(problem.short_label, problem.member, problem.name, problem.suite)
    return closeness(printed, known)
