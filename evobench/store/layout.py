"""How an experiment is shown: the `report` section of a config, kept in the manifest."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from evobench.conventions.metrics import METRICS
from evobench.inputs.schema import Flag, KeyFault, Line, Listed, Lowered, Real, Schema, Whole

Statistic = Literal[
    "optimum",
    "best",
    "mean",
    "median",
    "std",
    "worst",
    "evaluations",
    "seconds",
    "value_at",
    "evaluations_to_target",
    "successes",
    "rank",
]
if TYPE_CHECKING:
    Metric = str
else:
    Metric = Literal[tuple(METRICS)]
FigureKind = Literal[
    "convergence", "runs", "box", "ecdf", "ranks", "published", "sweep", "fronts", "audit", "series"
]
MOST_DIGITS = 17
Labels = Annotated[list[Line], Listed]


class TableLayout(Schema):
    """A table of chosen statistics; or the usual comparison, which has no more to choose."""

    kind: Literal["statistics", "comparison"] = "statistics"
    title: str = ""
    statistics: Annotated[list[Statistic], Listed] = Field(
        ["mean", "std", "best", "worst"], min_length=1
    )
    algorithms: Literal["rows", "columns"] = "rows"
    group_by: Literal["algorithm", "statistic"] = "algorithm"
    metric: Metric | None = None

    @classmethod
    def spelled_out(cls, data: Any) -> Any:
        return {"kind": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _nothing_is_ignored(self) -> Self:
        if self.kind != "comparison":
            return self
        for key in ("statistics", "algorithms", "group_by"):
            if getattr(self, key) != TableLayout.model_fields[key].default:
                raise KeyFault(key, "does not go with `kind: comparison`")
        return self


class FigureLayout(Schema):
    kind: FigureKind
    title: str = ""
    problems: Labels = Field([], description="none for all")
    metric: Metric | None = None
    name: Line | None = Field(None, description="of a series; none for all that were recorded")

    @model_validator(mode="after")
    def _only_a_series_has_a_name(self) -> Self:
        if self.name and self.kind != "series":
            raise KeyFault("name", "goes with `kind: series`")
        return self


class Pick(Schema):
    """A column that shows, on each problem, the best or the worst mean among some algorithms."""

    label: Line
    by: Literal["best", "worst"]
    of: Labels = Field(min_length=1, description="labels, or the names of swept algorithms")


class Success(Schema):
    """A trial succeeds if its error is within the tolerance."""

    tolerance: Real = Field(1e-8, ge=0)
    relative: Flag = Field(False, description="to the optimum, where that is not 0")


class Layout(Schema):
    tables: Annotated[list[TableLayout], Listed] = Field([])
    figures: Annotated[list[FigureLayout], Listed] = Field([])
    omit: Annotated[list[Literal["running times", "best points"]], Listed] = Field([])
    picks: Annotated[list[Pick], Listed] = Field([])
    values: Annotated[Literal["errors", "raw"], Lowered] | None = None
    digits: Whole | None = Field(None, ge=1, le=MOST_DIGITS, description="significant ones")
    timed: Flag = Field(True, description="false leaves out measured times, and claims on them")
    control: Line | None = None
    correction: Annotated[Literal["holm", "none"], Lowered] = "holm"
    success: Success = Field(default_factory=Success)
    notes: Annotated[list[str], Listed] = Field([])
    paper: Line | None = Field(None, description="the heading that it comes under in a scoreboard")
    audit: Flag = False
