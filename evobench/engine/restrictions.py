"""Constraints and steps: what an algorithm is told of a point, and where a point may lie."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from evobench.conventions.steps import multiples_within
from evobench.engine.arrays import Floats
from evobench.engine.jit import kernel, operator

_LARGEST_FEASIBLE = 1e100
_INFEASIBLE = 1e130


@operator
def violation_of(values: Floats, count: int) -> float:
    """The sum of the positive constraint values. NaN is violated without limit."""
    result = 0.0
    for k in range(count):
        if not values[k] <= 0.0:
            result += values[k] if values[k] > 0.0 else math.inf
    return result


@operator
def ranked(value: float, violation: float, penalty: float) -> float:
    """One number that orders points for an algorithm. A `penalty` of 0 puts feasibility first.

    The sixteenth root keeps the order of violations of any size within 1e109 to 1e150: above every
    feasible value, and small enough to be squared.
    """
    if penalty > 0.0:
        value += penalty * violation
    elif violation > 0.0:
        value = _INFEASIBLE * math.sqrt(math.sqrt(math.sqrt(math.sqrt(violation))))
    elif value > _LARGEST_FEASIBLE:
        value = _LARGEST_FEASIBLE * (1.0 + math.log(value / _LARGEST_FEASIBLE))
    return value if math.isfinite(value) else math.inf


def grid_of(steps: Sequence[float], lower: Floats, upper: Floats) -> Floats:
    """For each coordinate: its step as a fraction, its first and last multiple, and its bounds.

    As a fraction, three steps of 0.1 are 0.3, and not 0.30000000000000004.
    """
    grid = np.zeros((len(steps), 6))
    for k, step in enumerate(steps):
        if step:
            ratio = Fraction(repr(float(step))).as_integer_ratio()
            grid[k, :2] = ratio if max(ratio) < 2**53 else (step, 1.0)
            grid[k, 2:] = *multiples_within(step, lower[k], upper[k]), lower[k], upper[k]
    return grid


@operator
def put_on_steps(grid: Floats, x: Floats, point: Floats) -> None:
    """Each stepped coordinate goes to the nearest multiple in the box."""
    for k in range(x.size):
        point[k] = x[k]
    for k in range(grid.shape[0]):
        if grid[k, 0]:
            multiple = min(max(np.rint(x[k] * grid[k, 1] / grid[k, 0]), grid[k, 2]), grid[k, 3])
            point[k] = min(max(multiple * grid[k, 0] / grid[k, 1], grid[k, 4]), grid[k, 5]) + 0.0


@kernel
def all_on_steps(grid: Floats, points: Floats) -> Floats:
    result = points.copy()
    for i in range(points.shape[0]):
        put_on_steps(grid, points[i], result[i])
    return result
