"""The normal distribution of CMA-ES: how it is sampled, and how it learns from a generation.

The symbols and learning rates are those of Hansen's "The CMA evolution strategy: a tutorial"
(recalled), with positive weights only. The distribution is N(m, sigma^2 C), and C = B D^2 B^T.
`exp` and `log` are the engine's own, as the C library's may differ between CPUs.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from evobench.algorithms.covariance.matrices import (
    add_outer_products,
    combine,
    decompose,
    dot,
    mix,
    padded_rows,
)
from evobench.engine.arrays import Floats, Ints, copy
from evobench.engine.jit import kernel, operator
from evobench.engine.vectormath import exp, log

_WORST_CONDITION = 1e14


class Rates(NamedTuple):
    weights: Floats  # of the mu best points
    mu_eff: float
    c_sigma: float
    d_sigma: float
    c_c: float
    c_1: float
    c_mu: float
    chi: float  # the expected length of a standard normal vector
    gap: int  # generations from one decomposition of C to the next


class Distribution(NamedTuple):
    """All but sigma. Its vectors and rows are padded."""

    mean: Floats
    covariance: Floats
    axes: Floats  # the columns of B, as rows
    lengths: Floats  # the diagonal of D
    p_sigma: Floats
    p_c: Floats


class Generation(NamedTuple):
    """A row for each point x = m + sigma y, with y = B D z."""

    z: Floats
    y: Floats
    chosen: Floats  # scratch rows: one for each parent, and one more
    work: Floats  # two scratch rows


@kernel
def default_rates(n: int, size: int) -> Rates:
    weights = np.empty(size // 2)
    plain = squares = 0.0
    for i in range(weights.size):
        weights[i] = log(0.5 * (size + 1)) - log(i + 1.0)
        plain += weights[i]
        squares += weights[i] * weights[i]
    for i in range(weights.size):
        weights[i] /= plain
    mu_eff = plain * plain / squares
    c_sigma = (mu_eff + 2.0) / (n + mu_eff + 5.0)
    d_sigma = 1.0 + 2.0 * max(0.0, math.sqrt(max(mu_eff - 1.0, 0.0) / (n + 1.0)) - 1.0) + c_sigma
    c_c = (4.0 + mu_eff / n) / (n + 4.0 + 2.0 * mu_eff / n)
    c_1 = 2.0 / ((n + 1.3) * (n + 1.3) + mu_eff)
    c_mu = min(1.0 - c_1, 2.0 * (mu_eff - 2.0 + 1.0 / mu_eff) / ((n + 2.0) * (n + 2.0) + mu_eff))
    chi = math.sqrt(n) * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n))
    gap = 1 + int(0.5 / (n * (c_1 + c_mu)))  # until a share 1/(2 n) of C is new
    return Rates(weights, mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu, chi, gap)


@kernel
def round_distribution(n: int) -> Distribution:
    """With C = I, and its mean at 0."""
    identity, vectors = padded_rows(n, n), padded_rows(3, n)
    for i in range(n):
        identity[i, i] = 1.0
    return Distribution(vectors[0], identity, identity.copy(), np.ones(n), vectors[1], vectors[2])


@kernel
def new_generation(n: int, size: int) -> Generation:
    z, y = padded_rows(size, n), padded_rows(size, n)
    return Generation(z, y, padded_rows(size // 2 + 1, n), padded_rows(2, n))


@operator
def sample(rng: Generator, own: Distribution, points: Generation) -> None:
    """z from N(0, I), and y = B D z"""
    n, scaled = own.lengths.size, points.work[0]
    for i in range(points.z.shape[0]):
        z = points.z[i]
        for j in range(n):
            z[j] = rng.standard_normal()
            scaled[j] = own.lengths[j] * z[j]
        combine(scaled, own.axes, 0, n, points.y[i])


@kernel
def learn(
    own: Distribution, sigma: float, points: Generation, order: Ints, rates: Rates, age: int
) -> float:
    """Move the mean, the paths and C towards the best points. Returns the new sigma.

    `order` ranks the points, and `age` counts the generations, from 1.
    """
    n, step, white = own.lengths.size, points.work[0], points.work[1]

    _recombine(points.z, order, rates.weights, points.chosen, step)
    combine(step, own.axes, 0, n, white)  # C^(-1/2) <y> = B <z>
    _accumulate(own.p_sigma, rates.c_sigma, math.sqrt(rates.mu_eff), white)
    length = math.sqrt(dot(own.p_sigma, own.p_sigma))

    # While p_sigma is too long, sigma is still growing, and p_c must not stretch C meanwhile.
    settled = math.sqrt(1.0 - exp(2.0 * age * log(1.0 - rates.c_sigma)))
    h_sigma = 1.0 if length / settled < (1.4 + 2.0 / (n + 1.0)) * rates.chi else 0.0

    _recombine(points.y, order, rates.weights, points.chosen, step)
    mix(1.0, own.mean, sigma, step)
    _accumulate(own.p_c, rates.c_c, h_sigma * math.sqrt(rates.mu_eff), step)
    _adapt_covariance(own, points.chosen, rates, h_sigma)
    return sigma * exp(rates.c_sigma / rates.d_sigma * (length / rates.chi - 1.0))


@operator
def _recombine(rows: Floats, order: Ints, weights: Floats, chosen: Floats, mean: Floats) -> None:
    """Write the weighted mean of the best rows, and leave those rows in `chosen`."""
    for i in range(weights.size):
        copy(rows[order[i]], chosen[i])
    combine(weights, chosen, 0, weights.size, mean)


@operator
def _accumulate(path: Floats, c: float, gain: float, step: Floats) -> None:
    """p <- (1 - c) p + sqrt(c (2 - c)) gain step"""
    mix(1.0 - c, path, math.sqrt(c * (2.0 - c)) * gain, step)


@operator
def _adapt_covariance(own: Distribution, chosen: Floats, rates: Rates, h_sigma: float) -> None:
    """C <- (1 + c_1 delta - c_1 - c_mu) C + c_1 p_c p_c^T + c_mu sum w_i y_i y_i^T"""
    mu = rates.weights.size
    copy(own.p_c, chosen[mu])
    for i in range(mu + 1):
        root = math.sqrt(rates.c_mu * rates.weights[i] if i < mu else rates.c_1)
        for k in range(chosen.shape[1]):
            chosen[i, k] *= root
    delta = (1.0 - h_sigma) * rates.c_c * (2.0 - rates.c_c)
    add_outer_products(1.0 - rates.c_1 - rates.c_mu + rates.c_1 * delta, own.covariance, chosen)


@kernel
def renew_axes(own: Distribution) -> bool:
    """Compute B and D from C. Returns whether C is positive and its condition is within 1e14."""
    if not decompose(own.covariance, own.lengths, own.axes):
        return False
    least, most = math.inf, 0.0
    for j in range(own.lengths.size):
        if not own.lengths[j] > 0.0:
            return False
        least, most = min(least, own.lengths[j]), max(most, own.lengths[j])
        own.lengths[j] = math.sqrt(own.lengths[j])
    return most <= _WORST_CONDITION * least
