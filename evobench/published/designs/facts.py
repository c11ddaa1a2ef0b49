"""What a check needs to know of a design problem. The planner fills it in."""

from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from evobench.published.designs.headings import Variables

SOLVER_TOLERANCE = 1e-6  # solvers take a smaller violation of a limit for none


class Broken(StrEnum):
    BOUNDS = "bounds"
    STEP = "step"
    VALUE = "value"
    LIMIT = "limit"


class DesignFault(NamedTuple):
    broken: Broken
    message: str
    share: float  # by how much, at least, a limit or the value is missed


class VariantFacts(NamedTuple):
    optimum: float
    step: Sequence[float]  # for each variable, or none at all
    value_at: Callable[[Sequence[float]], float]
    # Yields the faults of printed variables and a value, even if their digits were cut off. Each
    # fault takes time to find.
    faults: Callable[[Sequence[str], str], Iterator[DesignFault]]


class DesignFacts(NamedTuple):
    name: str
    formula: str  # of its value
    variables: Variables
    variants: dict[str, VariantFacts]  # the usual one first
