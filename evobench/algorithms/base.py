"""What every algorithm declares about itself."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field

from evobench.inputs.schema import Real, Schema

Sourcing = Literal["from the paper", "standard", "reconstruction", "stand-in", "library"]
Probability = Annotated[Real, Field(ge=0, le=1)]


class CutShort(BaseException):
    """A library's search ends with the budget, and its schedule had so many evaluations left."""

    def __init__(self, left: int) -> None:
        self.left = left


class Settings(Schema):
    """An algorithm's parameters: each with its type, default, range and meaning, stated once."""

    def remark(self) -> str:
        """Return what a reader of the results must know about these settings."""
        return ""

    def refusal(self, dimension: int, objectives: int, budget: int) -> str:
        """Return why it cannot run such a problem with these settings, or '' if it can."""
        return ""

    def revision_with(self, objectives: int) -> str:
        """Name a revision that changed only some results, if it changed these; or return ''."""
        return ""

    def sized_for(self, objectives: int) -> Self:
        """Return the settings that a trial runs with, where the objectives set the population."""
        return self

    def floats_held(self, dimension: int) -> int:
        """Return about how many numbers a trial keeps in memory."""
        return 8 * getattr(self, "population", 1) * dimension

    def first_population(self, dimension: int) -> int:
        """Return how many evaluations come before the search begins; 0 if none, or unknown."""
        return getattr(self, "population", 0)

    @cached_property
    def record(self) -> Any:
        """The numeric fields and properties, as a record that a kernel reads as `p.name`."""
        kind = type(self)
        derived = [
            name
            for parent in kind.__mro__[: kind.__mro__.index(Settings)]
            for name, member in vars(parent).items()
            if isinstance(member, property)
        ]
        values = {name: getattr(self, name) for name in (*kind.model_fields, *derived)}
        values = {name: value for name, value in values.items() if isinstance(value, int | float)}
        # The last field keeps numba from taking one record for a subtype of a shorter one.
        fields = [*((name, type(value)) for name, value in values.items()), ("end", int)]
        return np.array([(*values.values(), 0)], np.dtype(fields, align=True))[0]


@dataclass(frozen=True)
class Algorithm:
    """`search(trial, rng, p)` runs one trial. With several objectives it returns its last set."""

    title: str
    search: Callable[..., Any]
    parameters: type[Settings]
    sourcing: Sourcing
    citation: str
    multi_objective: bool = False
    prepare: Callable[[Any, int], tuple[Any, ...]] | None = None  # more arguments, from (p, M)
    library: str = ""  # the package that a plain-Python wrapper calls
    extra: str = ""  # the extra that installs it
    note: str = ""  # what `list` and the report add to its sourcing
    revision: int = 1  # raise it when its results change, so that stored trials run again
