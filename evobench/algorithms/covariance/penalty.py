"""How CMA-ES keeps to the box, which it sees as the unit cube.

A point outside is evaluated where it is clipped to, and ranked with a penalty on its squared
distance from there. The distribution learns from the unclipped point, so its step size is not
biased. The penalty's weights follow the spread of the objective's values, as in pycma's
`BoundPenalty`, but they are 0 until the mean first leaves the box, where pycma's are 1.
"""

import math
from typing import NamedTuple

import numpy as np

from evobench.algorithms.covariance.strategy import Distribution
from evobench.algorithms.operators import held, median
from evobench.engine.arrays import Floats, Ints, ranking
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.engine.vectormath import exp

_HEAVIEST = 1e300  # an infinite weight would make NaN of a distance of 0


class Penalty(NamedTuple):
    weights: Floats  # gamma, for each coordinate
    slopes: Floats  # a ring: of recent generations, the interquartile range over the mean variance
    recorded: Ints  # one number: how many slopes have been written


@kernel
def new_penalty(n: int, size: int) -> Penalty:
    return Penalty(np.zeros(n), np.empty(20 + 3 * n // size), np.zeros(1, np.int64))


@operator
def place(trial: Trial, mean: Floats, sigma: float, y: Floats, x: Floats) -> None:
    """x <- the point of the box that is nearest to m + sigma y"""
    lower, upper = trial.lower, trial.upper
    for k in range(x.size):
        unclipped = lower[k] + (mean[k] + sigma * y[k]) * (upper[k] - lower[k])
        x[k] = held(unclipped, lower[k], upper[k])


@operator
def _outside(u: float) -> float:
    return u - held(u, 0.0, 1.0)


@operator
def penalise(penalty: Penalty, mean: Floats, sigma: float, y: Floats, f: Floats) -> None:
    """Add to each value the mean of gamma_k (its point's distance from the box in k)^2."""
    n = penalty.weights.size
    for i in range(f.size):
        count = 0
        for k in range(n):  # this loop vectorises, and mostly shows that there is nothing to add
            count += _outside(mean[k] + sigma * y[i, k]) != 0.0
        if count:
            for k in range(n):
                distance = _outside(mean[k] + sigma * y[i, k])
                f[i] += penalty.weights[k] * distance * distance / n
            if math.isnan(f[i]):
                f[i] = math.inf


@kernel
def adapt_weights(
    penalty: Penalty, own: Distribution, sigma: float, mu_eff: float, f: Floats
) -> None:
    """A weight grows while the mean is far outside, and shrinks while it exceeds five slopes."""
    n, weights = penalty.weights.size, penalty.weights
    _record_slope(penalty, own, sigma, f)
    is_outside = False
    for k in range(n):
        is_outside |= _outside(own.mean[k]) != 0.0
    is_unset = weights[0] == 0.0
    if penalty.recorded[0] == 0 or (is_unset and not is_outside):
        return

    slope = median(penalty.slopes[: penalty.recorded[0]])
    damping = min(1.0, mu_eff / (10.0 * n))
    allowed = 3.0 * max(1.0, math.sqrt(n) / mu_eff)  # deviations, by which the mean may be outside
    shrinking = exp(-damping / 3.0)
    for k in range(n):
        if is_unset:
            weights[k] = 2.0 * slope
        distance = abs(_outside(own.mean[k]))
        if distance > 0.0:
            excess = distance / (sigma * math.sqrt(own.covariance[k, k])) - allowed
            if excess > 0.0:
                weights[k] *= exp(0.5 * damping * _tanh(excess / 3.0))
        if weights[k] > 5.0 * slope:
            weights[k] *= shrinking
        weights[k] = min(weights[k], _HEAVIEST)


@kernel
def _record_slope(penalty: Penalty, own: Distribution, sigma: float, f: Floats) -> None:
    n, order, variance = penalty.weights.size, ranking(f), 0.0
    for k in range(n):
        variance += own.covariance[k, k]
    quartiles = f[order[3 * (f.size + 1) // 4]] - f[order[(f.size + 1) // 4]]
    slope = quartiles / (sigma * sigma * variance / n)
    if 0.0 < slope < math.inf:
        penalty.slopes[penalty.recorded[0] % penalty.slopes.size] = slope
        penalty.recorded[0] += 1


@operator
def _tanh(v: float) -> float:
    return 1.0 - 2.0 / (exp(2.0 * v) + 1.0)
