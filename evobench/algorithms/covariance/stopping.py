"""When one run of CMA-ES ends, so that the next can start. The rules have their usual names.

Lengths are shares of the box, so its size changes nothing. Only the tolerance depends on the
objective's unit. Where a run's first values differ by less than 1 it shrinks with them, so that an
objective with small values is searched as deeply as any other.
"""

import math
from typing import NamedTuple

import numpy as np

from evobench.algorithms.covariance.strategy import Distribution
from evobench.algorithms.operators import median
from evobench.engine.arrays import Floats, Ints
from evobench.engine.jit import kernel, operator, routine

_TOL_X = 1e-12  # of the first sigma
_TOL_UP_SIGMA = 1e20
_COMPARED = 20  # Stagnation compares so many of the newest generations with so many older ones


class Progress(NamedTuple):
    """Rings, with a number for each recent generation."""

    best: Floats
    middle: Floats  # its median
    tied: Floats  # 1 if its best quarter had one value, and else 0


@kernel
def new_progress(n: int, size: int, generations: int) -> Progress:
    """With room for Stagnation to look back from a run of so many generations."""
    room = _stagnation_span(n, size, generations)
    return Progress(np.empty(room), np.empty(room), np.zeros(n))


@operator
def note(progress: Progress, age: int, f: Floats, order: Ints) -> None:
    """Record the values of generation `age`, which `order` ranks."""
    slot = age % progress.best.size
    progress.best[slot], progress.middle[slot] = f[order[0]], f[order[f.size // 2]]
    is_tied = f[order[0]] == f[order[int(0.1 + f.size / 4)]]
    progress.tied[age % progress.tied.size] = 1.0 if is_tied else 0.0


@operator
def unit_of(f: Floats, order: Ints) -> float:
    """The spread of the finite values, but at most 1. It is 0 if no two of them differ."""
    for i in range(f.size - 1, 0, -1):
        if f[order[i]] < math.inf:
            return min(1.0, f[order[i]] - f[order[0]])
    return 0.0


@routine
def has_collapsed(own: Distribution, sigma: float, first_sigma: float, age: int) -> bool:
    """TolX, NoEffectCoord, NoEffectAxis and TolUpSigma: steps are too short, or sigma runs away."""
    n, mean = own.lengths.size, own.mean
    axis, widest, longest, axis_has_effect = age % n, 0.0, 0.0, False
    for k in range(n):
        deviation = math.sqrt(own.covariance[k, k])
        if mean[k] + 0.2 * sigma * deviation == mean[k]:
            return True
        axis_has_effect |= mean[k] + 0.1 * sigma * own.lengths[axis] * own.axes[axis, k] != mean[k]
        widest, longest = max(widest, deviation, abs(own.p_c[k])), max(longest, own.lengths[k])
    if sigma * widest < _TOL_X * first_sigma or not axis_has_effect:
        return True
    return not sigma / first_sigma <= _TOL_UP_SIGMA * longest


@routine
def is_level(progress: Progress, age: int, size: int, tolerance: float, worst: float) -> bool:
    """TolFun: the best values of the last 10 + 30 n/lambda generations are all equal, or they and
    `worst` lie within the tolerance."""
    span = 10 + math.ceil(30 * progress.tied.size / size)
    if age < span:
        return False
    low = high = progress.best[age % progress.best.size]
    for back in range(1, span):
        best = progress.best[(age - back) % progress.best.size]
        low, high = min(low, best), max(high, best)
        if low < high and high - low >= tolerance:
            return False
    return low == high or max(high, worst) - low < tolerance


@operator
def is_often_tied(progress: Progress, age: int) -> bool:
    """EqualFunVals: in over a third of the last n generations, the best quarter had one value."""
    n, count = progress.tied.size, 0.0
    for k in range(n):
        count += progress.tied[k]
    return age >= n and 3.0 * count > n


@kernel
def stagnates(progress: Progress, age: int, size: int) -> bool:
    """Stagnation: neither the best nor the median values are lower than they were long ago."""
    span = _stagnation_span(progress.tied.size, size, age)
    if age < span:
        return False
    old = age - span + _COMPARED
    if _median_until(progress.best, age) < _median_until(progress.best, old):
        return False
    return _median_until(progress.middle, age) >= _median_until(progress.middle, old)


@operator
def _stagnation_span(n: int, size: int, age: int) -> int:
    return math.ceil(0.2 * age + 120 + 30 * n / size)


@kernel
def _median_until(ring: Floats, age: int) -> float:
    values = np.empty(_COMPARED)
    for back in range(_COMPARED):
        values[back] = ring[(age - back) % ring.size]
    return median(values)
