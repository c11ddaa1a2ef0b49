"""The keys of a config, with their types and ranges."""

import re
from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, WrapValidator, model_validator

from evobench.conventions.metrics import CONVENTIONS
from evobench.imports.holds import Holds
from evobench.inputs import limits
from evobench.inputs.schema import (
    Flag,
    FolderName,
    KeyFault,
    Line,
    Listed,
    Lowered,
    Real,
    Schema,
    Whole,
    as_list,
    to_real,
)
from evobench.planning.by_objectives import ByObjectives
from evobench.published.papers import Budget, PrintedBudget
from evobench.published.values import Values
from evobench.store.layout import Layout, Metric
from evobench.usercode.problem import RETURNED

Evaluations = Annotated[Whole, Field(ge=1, le=limits.BUDGET)]
Trials = Annotated[Whole, Field(ge=1, le=limits.TRIALS)]
USUAL_TRIALS = 30
EVERY_PROBLEM = "*"
_LARGEST_BOUND = 1e150
_SOURCES = ("name", "function", "runs", "quoted")
KEYS_OF_RUNS = (
    *("values", "algorithm", "column", "sheet", "dimension", "runs_in"),
    *("where", "headings", "ignore", "statuses"),
)


def _pairs(bounds: Any) -> list[tuple[float, float]]:
    items = as_list(bounds)
    nested = any(isinstance(item, list | tuple) or getattr(item, "ndim", 0) for item in items)
    pairs = [as_list(item) for item in items] if nested else [items]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError(
            "must be [low, high], or a list with such a pair for each coordinate; "
            "write decimals with a point"
        )
    numbers = [(to_real(low), to_real(high)) for low, high in pairs]
    for low, high in numbers:
        if low > high:
            raise ValueError(f"the lower bound {low:g} is above the upper bound {high:g}")
        if max(-low, high) > _LARGEST_BOUND:
            raise ValueError("must lie within 1e150 of 0")
    return numbers


def _within_the_limit(budget: Budget) -> Budget:
    if budget.evaluations > limits.BUDGET:
        raise ValueError(f"must be less than or equal to {limits.BUDGET}")
    return budget


def _path_as_text(path: Any) -> Any:
    return str(path) if isinstance(path, PurePath) else path


def _points_or_path(front: Any, check: Callable[[Any], Any]) -> Any:
    return str(front) if isinstance(front, str | PurePath) else check(front)


def names_a_function(word: Any) -> bool:
    if callable(word):
        return True
    return isinstance(word, str) and re.search(r"\.py:|\w:\w+$", word) is not None


Cell = Annotated[str, BeforeValidator(str)]  # of a file of runs: it may be 0, true or blank
Dimension = Annotated[Whole, Field(ge=1, le=limits.DIMENSION)]
Bounds = Annotated[list[tuple[float, float]], BeforeValidator(_pairs)]
Budgets = Annotated[
    dict[str, Annotated[PrintedBudget, AfterValidator(_within_the_limit)]],
    BeforeValidator(lambda value: value if isinstance(value, Mapping) else {EVERY_PROBLEM: value}),
]
Objectives = Annotated[Whole, Field(ge=1, le=limits.OBJECTIVES)]
if TYPE_CHECKING:
    Convention = str
    Front = list[list[float]] | str
else:
    Convention = Annotated[Literal[tuple(CONVENTIONS)], Lowered]
    Front = Annotated[list[list[Real]], Field(min_length=2), WrapValidator(_points_or_path)]


class _Entry(Schema):
    """A built-in thing by `name`, or the user's own by `function`."""

    name: Line | None = None
    function: Any = None
    files: Annotated[list[Line], Listed] = Field([])
    label: Line | None = None

    @classmethod
    def spelled_out(cls, data: Any) -> Any:
        if names_a_function(data):
            return {"function": data}
        return {"name": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        sources = [key for key in _SOURCES if key in type(self).model_fields]
        if sum(getattr(self, key) is not None for key in sources) != 1:
            raise ValueError(f"needs either {' or '.join(f'`{key}`' for key in sources)}")
        named = (self.function, getattr(self, "constraints", None))
        names_code = any(isinstance(each, str) and each != RETURNED for each in named)
        if self.files and not names_code:
            raise KeyFault("files", "goes with `function: file.py:name`")
        return self


class ProblemEntry(_Entry):
    only: Annotated[list[Line], Listed] = Field([], description="some members of a suite")
    dimension: Annotated[list[Dimension], Listed, Field(min_length=1), ByObjectives] | None = None
    bounds: Bounds | None = None
    params: dict[str, Any] = Field({})
    constraints: Any = None
    penalty: Real | None = Field(None, gt=0, description="the weight of a violation")
    step: Annotated[list[Annotated[Real, Field(ge=0)]], Listed] | None = None
    objectives: Annotated[list[Objectives], Listed, Field(min_length=1)] | None = None
    position: Annotated[Dimension, ByObjectives] | None = Field(None, description="WFG's k")
    maximize: Annotated[list[Flag], Listed] = Field([False], min_length=1)
    optimum: Real | None = None
    optimum_at: Annotated[list[Real], Listed] | None = None
    shift: Annotated[Literal["none", "diagonal", "random"], Lowered] = "none"
    rotate: Flag = False
    instance: Annotated[list[Annotated[Whole, Field(ge=0, lt=2**31)]], Listed] = Field(
        [1], min_length=1
    )
    checkpoints: Annotated[list[Evaluations], Listed] = Field([])
    targets: Annotated[list[Real], Listed] = Field([])
    stop_at: Real | None = None
    reference_point: Annotated[list[Real], Listed, ByObjectives] | None = None
    front: Annotated[Front, ByObjectives] | None = Field(None, description="points, or their file")
    own_folder: Flag = Field(False, description="each trial runs in a new folder with the `files`")

    @property
    def returns_constraints(self) -> bool:
        return isinstance(self.constraints, str) and self.constraints == RETURNED

    @model_validator(mode="after")
    def _keys_that_need_a_function(self) -> Self:
        if self.returns_constraints and self.function is None:
            raise KeyFault("constraints", f"can be `{RETURNED}` only by your own `function`")
        if self.own_folder and self.function is None and self.constraints is None:
            raise KeyFault("own_folder", "is for your own `function` or `constraints`")
        return self


class AlgorithmEntry(_Entry):
    params: dict[str, Any] = Field({})
    sweep: dict[str, Annotated[list[Any], Listed, Field(min_length=1)]] = Field({})
    budget: Budgets = Field({})
    problems: dict[str, ProblemEntry] = Field({}, description="to run in place of the config's")
    published_as: Line | None = None
    quoted: Line | None = Field(None, description="a column of the published table")
    runs: Annotated[Line, BeforeValidator(_path_as_text)] | None = None
    # What a file of runs may leave open.
    values: Annotated[Values, Lowered] | None = None
    algorithm: Line | None = None
    column: Line | None = None
    sheet: Line | None = None
    dimension: Dimension | None = None
    runs_in: Annotated[Literal["rows", "columns"], Lowered] | None = None
    where: dict[Cell, Cell] = Field({}, description="the rows wanted, by their cells")
    headings: dict[Cell, Annotated[Holds, Lowered]] = Field({})
    ignore: Annotated[list[Cell], Listed] = Field([])
    statuses: dict[Cell, Annotated[Literal["ok", "failed"], Lowered]] = Field({})

    @model_validator(mode="after")
    def _keys_of_its_kind(self) -> Self:
        for key in KEYS_OF_RUNS:
            if getattr(self, key) and not self.runs:
                raise KeyFault(key, "goes with `runs`")
        for key in ("params", "sweep", "problems"):
            if getattr(self, key) and (self.runs or self.quoted):
                raise KeyFault(key, "is for an algorithm that is run here")
        return self


Words = Annotated[
    list[Line], BeforeValidator(lambda words: words.split(",") if isinstance(words, str) else words)
]


class PublishedEntry(Schema):
    source: Line
    table: Annotated[list[Line], Listed] = Field(
        [], description="of repeated rows, the first counts"
    )
    trials: Whole | None = Field(None, ge=1, le=limits.TRIALS)
    budget: PrintedBudget | None = None
    dimension: Whole | None = Field(None, ge=1)
    page: Annotated[list[Annotated[Whole, Field(ge=1)]], Listed] = Field([])
    sheet: Annotated[list[Line], Listed] = Field([])
    algorithms: Words = Field([], description="of the columns, where the header does not say")
    statistics: Words = Field([])
    values: Annotated[Values, Lowered] | None = None
    metric: Annotated[Metric, Lowered] | None = None
    metrics: Convention | None = Field(None, description="the convention of the table's figures")
    citation: Line | None = None

    @classmethod
    def spelled_out(cls, data: Any) -> Any:
        data = dict(data) if isinstance(data, Mapping) else {"source": data}
        if isinstance(data.get("source"), PurePath):
            data["source"] = str(data["source"])
        return data


Algorithms = Annotated[list[AlgorithmEntry], Listed, Field(min_length=1)]
Problems = Annotated[list[ProblemEntry], Listed, Field(min_length=1)]


class Config(Schema):
    name: FolderName
    title: Line | None = None
    algorithm: Algorithms | None = None
    algorithms: Algorithms | None = None
    problem: Problems | None = None
    problems: Problems | None = None
    budget: Budgets = Field({})
    finish_generation: Flag = False
    trials: Trials = USUAL_TRIALS
    seed: Whole = Field(0, ge=0, lt=2**128)
    timeout: Real | None = Field(None, gt=0, le=1e9, description="seconds for a trial")
    metrics: Convention | None = None
    published: PublishedEntry | None = None
    report: Layout = Field(default_factory=Layout)

    @model_validator(mode="after")
    def _each_list_once(self) -> Self:
        for word in ("algorithm", "problem"):
            if getattr(self, word) and getattr(self, f"{word}s"):
                raise KeyFault(word, f"give `{word}` or `{word}s`, not both")
            if not getattr(self, word) and not getattr(self, f"{word}s"):
                raise KeyFault(f"{word}s", "this key is required")
        return self
