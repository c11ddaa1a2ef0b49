"""A design problem, and one variant of it as a Problem."""

from dataclasses import dataclass
from typing import Any

from evobench.engine.arrays import Floats
from evobench.engine.objective import (
    Objective,
    compiled_constraints,
    read_only,
    with_data,
    workspace,
)
from evobench.inputs.schema import KeyFault
from evobench.problems.base import Bounds, Definition, Problem, Request, Setting


@dataclass(frozen=True)
class Design:
    """What the variants of a design share."""

    name: str
    formula: Any  # see `formulas`
    value_kernel: Any
    limits_kernel: Any
    variables: tuple[tuple[str, ...], ...]  # each with the names it has in print, the usual first
    limits: tuple[str, ...]


@dataclass(frozen=True)
class Variant(Problem):
    design: Design
    bounds: tuple[Bounds, ...]
    optimum: float  # rounded down, so that no feasible point lies below it
    constants: tuple[float, ...] = ()
    step: tuple[float, ...] = ()
    difference: str = ""  # from the other variants
    revision: int = 1

    @property
    def formula(self) -> str:
        parts = [self.design.formula.__doc__, self.difference]
        if self.design.limits:
            parts.append(f"limits: {', '.join(self.design.limits)}")
        return "; ".join(filter(None, parts))

    def define(self, request: Request) -> Definition:
        request.refuse(f"is fixed for {request.name}", "bounds", "maximize")
        request.refuse("cannot be used with a design problem", "shift", "rotate")
        n = len(self.bounds)
        if request.dimension not in (None, n):
            raise KeyFault("dimension", f"for {request.name} it must be {n}")
        return Definition(
            n,
            [(float(low), float(high)) for low, high in self.bounds],
            optimum=self.optimum,
            step=[float(size) for size in self.step] or None,
            constrained=bool(self.design.limits),
        )

    def data(self, setting: Setting) -> Floats:
        return read_only(self.constants or (0.0,))  # the engine passes no empty data

    def objective(self, setting: Setting, data: Floats) -> Objective:
        return with_data(self.design.value_kernel, data, workspace(setting.dimension, 1))

    def constraints(self, setting: Setting, data: Floats) -> Objective | None:
        if not self.design.limits:
            return None
        return compiled_constraints(self.design.limits_kernel, setting.dimension, data)
