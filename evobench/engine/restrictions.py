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

# The columns of a grid: a step as a fraction, its first and last multiple, and the bounds.
_NUMERATOR, _DENOMINATOR, _FIRST, _LAST, _LOWER, _UPPER = _COLUMNS = range(6)
_EXACT_INTEGERS = 2**53  # a float holds every integer below this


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
    """Return a row for each coordinate, which holds zeros if it has no step.

    As a fraction, three steps of 0.1 are 0.3, and not 0.30000000000000004.
    """
    grid = np.zeros((len(steps), len(_COLUMNS)))
    for k, step in enumerate(steps):
        if step:
            ratio = Fraction(repr(float(step))).as_integer_ratio()
            fraction = ratio if max(ratio) < _EXACT_INTEGERS else (step, 1.0)
            grid[k] = *fraction, *multiples_within(step, lower[k], upper[k]), lower[k], upper[k]
    return grid


@operator
def put_on_steps(grid: Floats, x: Floats, point: Floats) -> None:
    """Each stepped coordinate goes to the nearest multiple in the box."""
    for k in range(x.size):
        point[k] = x[k]
    for k in range(grid.shape[0]):
        numerator, denominator = grid[k, _NUMERATOR], grid[k, _DENOMINATOR]
        if numerator:
            nearest = np.rint(x[k] * denominator / numerator)
            multiple = min(max(nearest, grid[k, _FIRST]), grid[k, _LAST])
            value = multiple * numerator / denominator
            point[k] = min(max(value, grid[k, _LOWER]), grid[k, _UPPER]) + 0.0  # never -0.0


@kernel
def all_on_steps(grid: Floats, points: Floats) -> Floats:
    result = points.copy()
    for i in range(points.shape[0]):
        put_on_steps(grid, points[i], result[i])
    return result
