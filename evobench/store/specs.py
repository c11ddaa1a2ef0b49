"""What a manifest records of each problem, of each algorithm, and of each pair of the two."""

import math
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, model_validator

from evobench.conventions.metrics import OWN
from evobench.inputs.schema import Line

Origin = Literal["computed", "imported", "quoted"]
Labels = tuple[str, str]  # algorithm, problem


class Record(BaseModel, frozen=True, defer_build=True):
    pass


class UserCode(Record):
    name: str
    digest: str
    aliases: list[str] = []  # an object's digests after it has run, such as with a higher count
    format1_digest: str = Field("", exclude=True)
    module: str = ""  # where it was named as package.module:name
    path: str = ""  # empty for an installed function, and for one that was passed as an object
    files: list[str] = []  # that it imports from its own folder, or that the config lists

    def also_known_as(self, digest: str) -> Self:
        if digest in (self.digest, *self.aliases):
            return self
        return self.model_copy(update={"aliases": [*self.aliases, digest]})


class ProblemSpec(Record):
    label: Line
    name: str
    short_label: str = ""  # without the M3 or D10 that tells it from its fellows
    suite: str = ""
    member: str = ""  # its label in that suite
    dimension: int
    lower: list[float]  # one value for all coordinates, or one for each
    upper: list[float]
    maximize: list[bool]  # one for each objective
    optimum: float | None = None
    optimum_is_given: bool = False
    optimum_at: list[float] | None = None  # of a user's function, so that it can be moved
    shift: str = "none"
    rotate: bool = False
    instance: int = 1
    checkpoints: list[int] = []
    targets: list[float] = []
    stop_at: float | None = None
    position: int | None = None  # WFG's number of position variables, if it is not M - 1
    convention: str = OWN.name  # of its metrics
    reference_point: list[float] | None = None
    front: list[list[float]] | None = None  # as the user gave it
    metrics: dict[str, str] = {}  # the form of each that is computed
    zero_below: float = 0.0  # a smaller error counts as 0, and ends the trial
    step: list[float] | None = None  # one for each coordinate, 0 for none
    constrained: bool = False
    returns_constraints: bool = False  # the user's function gives them beside its value
    own_folder: bool = False  # each trial runs in a new folder
    penalty: float | None = None  # the weight of a violation; without one, feasibility comes first
    params: dict[str, Any] = {}
    remark: str = ""
    code: str = ""  # the revisions that its values depend on
    user: UserCode | None = None
    constraints: UserCode | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_a_short_label(cls, data: Any) -> Any:
        return {"short_label": data.get("label"), **data} if isinstance(data, dict) else data

    def error_of(self, best: float) -> float:
        """Return the distance from the optimum: negative beyond it, and NaN without one."""
        if self.optimum is None:
            return math.nan
        error = self.optimum - best if self.maximize[0] else best - self.optimum
        return 0.0 if abs(error) < self.zero_below else error

    @property
    def objectives(self) -> int:
        return len(self.maximize)

    @property
    def is_labelled_by_objectives(self) -> bool:
        return self.label.removeprefix(self.short_label).startswith(f" M{self.objectives}")

    @property
    def signs(self) -> NDArray[np.float64]:
        """Return a factor for each objective, which turns it so that lower is better."""
        return np.where(self.maximize, -1.0, 1.0)

    def box(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return np.full(self.dimension, self.lower), np.full(self.dimension, self.upper)


class Variant(Record):
    """An algorithm's settings with one number of objectives."""

    params: dict[str, Any]
    nondefault: dict[str, Any]
    code: str


class AlgorithmSpec(Record):
    label: Line
    name: str
    title: str = ""
    params: dict[str, Any] = {}
    nondefault: dict[str, Any] = {}  # those of `params` that differ from their defaults
    swept: dict[str, Any] = {}
    origin: Origin = "computed"
    sourcing: str
    citation: str = ""
    remark: str = ""
    published_as: str = ""
    code: str = ""
    user: UserCode | None = None
    by_objectives: dict[int, Variant] = {}  # where its settings depend on their number

    def with_objectives(self, objectives: int) -> Self:
        if objectives not in self.by_objectives:
            return self
        return self.model_copy(update={**dict(self.by_objectives[objectives]), "by_objectives": {}})


class Cell(Record):
    """One algorithm on one problem. Trials with one fingerprint and number are the same trial."""

    algorithm: str
    problem: str
    budget: int
    fingerprint: str
    origin: Origin = "computed"
    trials: int | None = None  # where it has not the experiment's number
    content: str = ""  # a hash of its imported runs
    importer: int = 0  # the revision of the code that read them
    traced_for: float | None = None  # the optimum at whose TARGET_ERRORS its traces are exact
    first_population: int = 0  # the evaluations before the search begins; 0 if not known
    flaw: str = ""  # why its stored numbers are wrong
    own_problem: ProblemSpec | None = None  # what this algorithm runs in that problem's place
    not_comparable: str = ""  # how it differs from the paper's settings
    doubt: float = 0.0  # the share by which an unknown reference front may have moved its figures
