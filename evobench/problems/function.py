"""Test functions that are one compiled formula."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.objective import Objective, compiled
from evobench.inputs.schema import KeyFault
from evobench.problems.base import EVERYWHERE, Bounds, Definition, Problem, Request, Setting

if TYPE_CHECKING:
    from evobench.problems.fronts import Front


@dataclass(frozen=True)
class _Formula(Problem):
    kernel: Any

    @property
    def formula(self) -> str:
        return " ".join(self.kernel.__doc__.split())

    def objective(self, setting: Setting, data: Floats) -> Objective:
        return compiled(self.kernel, setting.dimension, setting.objectives)


@dataclass(frozen=True)
class Function(_Formula):
    """A function with one objective."""

    bounds: Bounds | tuple[Bounds, ...]  # for all coordinates, or for each
    optimum: float | Callable[[int], float] = 0.0
    at: float | tuple[float, ...] | Callable[[int], Floats] = 0.0
    dimension: int = 30
    dimensions: Literal["any", "fixed", "even", "2 or more"] = "any"
    noise: Literal["", "once", "in every term"] = ""  # U[0, 1) draws that are added
    confined: bool = False  # it falls below its optimum outside its usual bounds
    revision: int = 1

    @property
    def formula(self) -> str:
        return super().formula + (f", plus U[0, 1) {self.noise}" if self.noise else "")

    def optimum_value(self, n: int) -> float:
        return self.optimum(n) if callable(self.optimum) else self.optimum

    def optimum_point(self, n: int) -> Floats:
        return self.at(n) if callable(self.at) else np.full(n, self.at, dtype=float)

    def noise_draws(self, n: int) -> int:
        return {"": 0, "once": 1, "in every term": n}[self.noise]

    def allows(self, n: int) -> bool:
        rules = {"fixed": n == self.dimension, "even": n % 2 == 0, "2 or more": n >= 2}
        return rules.get(self.dimensions, True)

    @property
    def _usual_box(self) -> Floats:
        return np.array(self.bounds, dtype=float).reshape(-1, 2)

    def define(self, request: Request) -> Definition:
        n = request.dimension or self.dimension
        if not self.allows(n):
            allowed = self.dimension if self.dimensions == "fixed" else self.dimensions
            raise KeyFault("dimension", f"for {request.name} it must be {allowed}")
        pairs = request.bounds or [(low, high) for low, high in self._usual_box.tolist()]
        if request.maximize:
            return Definition(n, pairs)
        if doubt := self._doubt_of_optimum(request, pairs, n):
            return Definition(n, pairs, remark=f"{doubt}, so the optimum is not known.")
        return Definition(n, pairs, optimum=self.optimum_value(n))

    def _doubt_of_optimum(self, request: Request, pairs: list[Bounds], n: int) -> str:
        if request.shift != "none":
            return ""
        (low, high), (least, most), at = np.array(pairs).T, self._usual_box.T, self.optimum_point(n)
        if ((at < low) | (high < at)).any():
            return f"The box leaves out the usual minimum of {request.name}"
        if self.confined and not request.rotate and ((low < least) | (high > most)).any():
            return f"Outside its usual box {request.name} falls below its usual minimum"
        return ""

    def anchor(self, setting: Setting) -> tuple[Floats, tuple[Any, Any]]:
        least, most = self._usual_box.T if self.confined else EVERYWHERE
        return self.optimum_point(setting.dimension), (least, most)


@dataclass(frozen=True)
class MultiFunction(_Formula):
    """A function with several objectives."""

    front: Callable[[int], Front]
    tail: int  # the usual number of variables beyond the first M - 1
    least_tail: int = 1
    objectives: int = 2  # unless it is scalable
    scalable: bool = False  # in its number of objectives
    bounds: Bounds = (0.0, 1.0)
    position_bounds: Bounds | None = None  # of the first M - 1 variables, where they differ
    # Of the hypervolume: for the other objectives, and for the last.
    reference: tuple[float, float] = (1.1, 1.1)
    last_grows: bool = False  # the last objective, and so its reference, grows with M
    front_needs_usual_dimension: bool = False
    caveat: str = ""  # what `front` is, where it is not the whole true front
    whole_up_to: int = 3  # the most objectives with which the caveat does not apply
    has_distances: bool = True  # a point's distance from the front is known beyond two objectives
    revision: int = 1

    def reference_point(self, objectives: int) -> list[float]:
        last = round(self.reference[1] * (objectives if self.last_grows else 1), 9)
        return [self.reference[0]] * (objectives - 1) + [last]

    def usual_bounds(self, n: int) -> list[Bounds]:
        leading = self.objectives - 1
        return [self.position_bounds or self.bounds] * leading + [self.bounds] * (n - leading)

    def objectives_for(self, request: Request) -> int:
        return max(request.objectives or 3, 2) if self.scalable else self.objectives

    def define(self, request: Request) -> Definition:
        request.refuse(f"{request.name} is minimised", "maximize")
        objectives = self.objectives_for(request)
        n = request.dimension or objectives - 1 + self.tail
        if n < (least := objectives - 1 + self.least_tail):
            raise KeyFault("dimension", f"for {request.name} it must be at least {least}")
        domains = [pair if pair == (0, 1) else EVERYWHERE for pair in self.usual_bounds(n)]
        pairs = self.bounds_within(request, n, domains)
        return Definition(n, pairs, objectives, reference_point=self.reference_point(objectives))

    def bounds_within(self, request: Request, n: int, domains: list[Bounds]) -> list[Bounds]:
        """Return the bounds that were asked for, if the function is defined all over them."""
        pairs = request.bounds or self.usual_bounds(n)
        each = pairs * n if len(pairs) == 1 else pairs
        for (low, high), (least, most) in zip(each, domains, strict=True):
            if low < least or high > most:
                fault = f"{request.name} is not defined outside [{least:g}, {most:g}]"
                raise KeyFault("bounds", fault)
        return pairs

    def front_description(self, setting: Setting) -> str:
        n = setting.dimension
        if self.front_needs_usual_dimension and n != self.tail + 1:
            return ""
        if list(zip(*setting.box(), strict=True)) != self.usual_bounds(n):
            return ""
        if self.caveat and setting.objectives > self.whole_up_to:
            return self.caveat
        return "the continuous true front"

    def measures_convergence(self, setting: Setting) -> bool:
        return self.has_distances or setting.objectives == 2

    def true_front(self, setting: Setting) -> Front | None:
        return self.front(setting.objectives) if self.front_description(setting) else None
