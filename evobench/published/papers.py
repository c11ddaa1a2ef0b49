"""The bundled papers: their citations, the settings of their tables, and their claims."""

import re
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from evobench.inputs.schema import Listed, Real, Schema, Whole, validate
from evobench.inputs.yamlfile import read_yaml
from evobench.published.values import Values

DATA = Path(__file__).parent / "data"


class Claim(Schema):
    """A statement in a paper's prose, in a form that can be tested."""

    id: str
    table: str = Field("", description="the table or figure that it is about; none for all")
    metric: Annotated[list[str], Listed]
    problems: Annotated[list[str], Listed] = Field([], description="none for the whole suite")
    problem_count: Whole = Field(1, description="in the whole suite")
    kind: Literal["relations", "threshold", "best", "last", "wins", "quoted"] = "relations"
    relations: list[str] = Field([], description="'A < B' (A is better) or 'A ~ B' (alike)")
    algorithms: Annotated[list[str], Listed] = Field([], description="the subject first")
    below: Real = Field(0.0, description="a threshold; relations then compare the runs under it")
    share: Real = Field(1.0, description="of the runs that are below, or the problems that are won")
    targets: Annotated[list[Real], Listed] = Field([], description="none for all that are printed")
    text: str = ""

    @property
    def quoted(self) -> list[str]:
        """Return the rivals whose printed figures the subject's rerun is held against."""
        return self.algorithms[1:] if self.kind == "quoted" else []


def _budget(value: Any) -> Any:
    if isinstance(value, str) and (each := re.fullmatch(r"(.+?)\s*\*\s*[dD]", value)):
        return {"evaluations": each[1], "per_dimension": True}
    return {"evaluations": value}


class Budget(Schema):
    evaluations: Whole = Field(ge=1)
    per_dimension: bool = False

    def at(self, dimension: int) -> int:
        if self.per_dimension:
            return self.evaluations * dimension
        return self.evaluations


PrintedBudget = Annotated[Budget, BeforeValidator(_budget)]  # 300000, or 10000*D


class TableSettings(Schema):
    trials: Whole
    budget: PrintedBudget | None = None
    budgets: dict[str, PrintedBudget] = Field({}, description="by the row, where they differ")
    values: Values = "raw"
    metric: str | None = Field(None, description="that its figures are, with several objectives")
    metrics: str | None = Field(None, description="the convention by which they were taken")
    variants: dict[str, dict[str, Any]] = Field({}, description="what some columns ran in place")


class Paper(Schema):
    title: str
    citation: str
    suite: str
    tables: dict[str, TableSettings]
    claims: list[Claim] = Field([])
    alike: dict[str, Real] = Field({}, description="medians within this factor count as alike")


class _Papers(Schema):
    papers: dict[str, Paper]


@cache
def papers() -> dict[str, Paper]:
    document = read_yaml(DATA / "papers.yaml")
    return validate(_Papers, {"papers": document.data}, document).papers
