"""Reference directions: how parameters give them, and which one lies nearest to a point.

`population` is an upper limit. The directions are the most that fit in it, in one layer or two, and
the population shrinks to their number, as in PlatEMO: 100 gives 91 with three objectives. Where
`divisions` states the layers outright, they must fit in the population too.
"""

import math
from functools import lru_cache
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from evobench.algorithms.multiobjective.variation import PlatemoBreeding
from evobench.engine.arrays import Floats, Ints, argmin
from evobench.engine.jit import kernel, operator, routine
from evobench.engine.lattice import directions, lattice_size, layers_within
from evobench.inputs.schema import KeyFault, Whole


class Directed(PlatemoBreeding):
    """The parameters of an algorithm that has a member for each reference direction."""

    population: Whole = Field(
        100, ge=4, le=5000, description="the most members: N is the number of directions"
    )
    divisions: Whole = Field(
        0, ge=0, le=5000, description="H1, of the outer layer; 0 for the most directions that fit"
    )
    inner_divisions: Whole = Field(
        0, ge=0, le=5000, description="H2, of an inner layer, if divisions is given; 0 for none"
    )

    @model_validator(mode="after")
    def _inner_needs_outer(self) -> Self:
        if self.inner_divisions and not self.divisions:
            raise KeyFault("inner_divisions", "needs `divisions` too, for the outer layer")
        return self

    def layers(self, objectives: int) -> tuple[int, int]:
        """Return the divisions of the outer and the inner layer."""
        if self.divisions:
            return self.divisions, self.inner_divisions
        return layers_within(objectives, self.population)

    def direction_count(self, objectives: int) -> int:
        return sum(lattice_size(objectives, layer) for layer in self.layers(objectives) if layer)

    def members(self, objectives: int) -> int:
        """Return N, the size of the population that runs."""
        return self.direction_count(objectives)

    def sized_for(self, objectives: int) -> Self:
        sized = self.model_copy(update={"population": self.members(objectives)})
        vars(sized).pop("record", None)  # a cached one has the population as it was given
        return sized

    def refusal(self, dimension: int, objectives: int, budget: int) -> str:
        count = self.direction_count(objectives)
        if count <= self.population:
            return ""
        if self.divisions:
            return (
                f"its divisions give {count:,} directions with {objectives} objectives, which is "
                f"more than its population of {self.population}. Raise `population`, or lower "
                "`divisions`"
            )
        return f"its population of {self.population} must be at least the {objectives} objectives"

    def remark(self) -> str:
        if self.divisions:
            return "It has one member for each reference direction."
        return "Its population shrinks to the most reference directions that fit in it."


@lru_cache(maxsize=16)
def unit_directions(objectives: int, outer: int, inner: int, least: float = 0.0) -> Floats:
    """Return the directions of these layers, each of length 1. Trials share the array.

    Each component is first raised to at least `least`.
    """
    points = np.maximum(directions(objectives, outer, inner), least)
    return points / np.sqrt((points**2).sum(axis=1, keepdims=True))


@operator
def lower_to(f: Floats, ideal: Floats) -> None:
    """Lower the ideal point to f, in each objective in which f is better."""
    for m in range(f.size):
        ideal[m] = min(ideal[m], f[m])


@kernel
def ideal_point(f: Floats) -> Floats:
    """Return the least value of each objective."""
    ideal = np.full(f.shape[1], math.inf)
    for i in range(f.shape[0]):
        lower_to(f[i], ideal)
    return ideal


@kernel
def translated(f: Floats, members: Ints, ideal: Floats) -> Floats:
    """Return f - ideal for these members, with a row for each objective."""
    columns = np.empty((ideal.size, members.size))
    for m in range(ideal.size):
        for k in range(members.size):
            columns[m, k] = f[members[k], m] - ideal[m]
    return columns


@operator
def along_and_across(point: Floats, unit: Floats) -> tuple[float, float]:
    """Return how far a point lies along the line of a unit vector, and how far from that line."""
    along = across = 0.0
    for m in range(unit.size):
        along += point[m] * unit[m]
    for m in range(unit.size):
        across += (point[m] - along * unit[m]) * (point[m] - along * unit[m])
    return along, math.sqrt(across)


@kernel
def nearest_directions(columns: Floats, units: Floats) -> Ints:
    """Return, for each point, the direction whose line is nearest. A point is a column.

    That is the line along which the point reaches farthest, and to which its angle is least.
    """
    count = columns.shape[1]
    nearest, farthest, along = np.zeros(count, np.int64), np.zeros(count), np.zeros(count)
    totals = np.zeros(count)
    for m in range(columns.shape[0]):
        _add_multiple(1.0, columns[m], totals)
    for j in range(units.shape[0]):
        _project(columns, totals, units[j], along)
        _keep_farthest(along, j, farthest, nearest)
    return nearest


@routine
def _project(columns: Floats, totals: Floats, unit: Floats, along: Floats) -> None:
    """Add each point's product with `unit` to `along`.

    With many objectives, most components equal the least one. So that much of every component is
    applied at once, to `totals`, which holds the sum of each point's objectives.
    """
    least = unit[argmin(unit)]
    _add_multiple(least, totals, along)
    for m in range(unit.size):
        _add_multiple(unit[m] - least, columns[m], along)


@operator
def _add_multiple(factor: float, values: Floats, sums: Floats) -> None:
    if factor != 0.0:
        for k in range(sums.size):
            sums[k] += factor * values[k]


@routine
def _keep_farthest(along: Floats, direction: int, farthest: Floats, nearest: Ints) -> None:
    """Give this direction the points that reach farthest along it so far, and clear `along`."""
    for k in range(along.size):
        reach, known = abs(along[k]), farthest[k]
        nearest[k] = direction if reach > known else nearest[k]
        farthest[k] = reach if reach > known else known
        along[k] = 0.0
