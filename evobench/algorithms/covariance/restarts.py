"""IPOP- and BIPOP-CMA-ES: an evolution strategy that learns its covariance, and starts again.

IPOP doubles the population at each restart: Auger and Hansen, IEEE Congress on Evolutionary
Computation, 2005. BIPOP puts runs with small populations and steps between those: Hansen, GECCO
workshop on black-box optimization benchmarking, 2009. BIPOP's paper is recalled; its constants
were held against public copies of DEAP's example.

- Both use the later learning rates of `strategy.py`, and no negative weights.
- Both keep to the box by the penalty of `penalty.py`. BIPOP's own benchmark had no bounds.
- The tolerance shrinks for an objective with small values; see `stopping.py`.
- The population doubles at most nine times, and TolUpSigma ends a run, in IPOP too.
- BIPOP's first run counts as a small one, as in pycma.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Settings
from evobench.algorithms.covariance.penalty import adapt_weights, new_penalty, penalise, place
from evobench.algorithms.covariance.stopping import (
    has_collapsed,
    is_level,
    is_often_tied,
    new_progress,
    note,
    stagnates,
    unit_of,
)
from evobench.algorithms.covariance.strategy import (
    default_rates,
    learn,
    new_generation,
    renew_axes,
    round_distribution,
    sample,
)
from evobench.engine.arrays import ranking
from evobench.engine.draws import between
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.engine.vectormath import exp, log
from evobench.inputs.schema import Real

_MOST_GROWTH = 2**9
_BIPOP_MARGIN = 0.1  # it starts in [-4, 4] of the box [-5, 5]
_SIGMA = "the first step size, as a share of the range"
_TOLERANCE = "a run ends when its values differ by less; at 0, only when they are equal"


class _Parameters(Settings):
    multiple: Real = Field(1.0, ge=1, le=1000, description="the first population, over 4 + 3 ln n")

    def first_population(self, dimension: int) -> int:
        return int(self.multiple * (4 + int(3 * math.log(dimension))))

    def floats_held(self, dimension: int) -> int:
        return 3 * dimension * (dimension + self.first_population(dimension))


class IpopParameters(_Parameters):
    sigma: Real = Field(0.5, gt=0, le=1, description=_SIGMA)
    tolerance: Real = Field(1e-8, ge=0, description=_TOLERANCE)


class BipopParameters(_Parameters):
    sigma: Real = Field(0.2, gt=0, le=1, description=_SIGMA)
    tolerance: Real = Field(1e-12, ge=0, description=_TOLERANCE)


class Run(NamedTuple):
    """The settings of one run, from a start to the next."""

    size: int  # lambda
    sigma: float
    tolerance: float
    generations: int  # the most that a run of BIPOP may take; 0 for a run of IPOP


@kernel
def ipop(trial: Trial, rng: Generator, p: IpopParameters) -> None:
    size = first = first_size(p.multiple, trial.dimension)
    while trial.running():
        descend(trial, rng, Run(size, p.sigma, p.tolerance, 0))
        size = min(2 * size, _MOST_GROWTH * first)


@kernel
def bipop(trial: Trial, rng: Generator, p: BipopParameters) -> None:
    n = trial.dimension
    large = first = first_size(p.multiple, n)
    spent_small = descend(trial, rng, Run(first, p.sigma, p.tolerance, max_iter(n, first)))
    spent_large = latest = 0
    while trial.running():
        if spent_small < spent_large:
            size, sigma = small_run(rng, first, large, p.sigma)
            generations = min(max_iter(n, size), max(1, latest // (2 * size)))
            spent_small += descend(trial, rng, Run(size, sigma, p.tolerance, generations))
        else:
            large = min(2 * large, _MOST_GROWTH * first)
            latest = descend(trial, rng, Run(large, p.sigma, p.tolerance, max_iter(n, large)))
            spent_large += latest


@kernel
def descend(trial: Trial, rng: Generator, run: Run) -> int:
    """One run of CMA-ES, from a uniform start until a rule ends it. Returns its evaluations."""
    n, size, sigma, is_bipop = trial.dimension, run.size, run.sigma, run.generations > 0
    rates, own, points = default_rates(n, size), round_distribution(n), new_generation(n, size)
    penalty, progress = new_penalty(n, size), new_progress(n, size, run.generations)
    margin = _BIPOP_MARGIN if is_bipop else 0.0
    for k in range(n):
        own.mean[k] = between(rng, margin, 1.0 - margin)
    x, f, unit, age = np.empty(n), np.empty(size), 0.0, 0
    while trial.running():
        age += 1
        sample(rng, own, points)
        for i in range(size):
            place(trial, own.mean, sigma, points.y[i], x)
            f[i] = trial.evaluate(x)
        adapt_weights(penalty, own, sigma, rates.mu_eff, f)
        penalise(penalty, own.mean, sigma, points.y, f)
        order = ranking(f)
        sigma = learn(own, sigma, points, order, rates, age)
        if age % rates.gap == 0 and not renew_axes(own):
            break

        note(progress, age, f, order)
        if unit == 0.0:
            unit = unit_of(f, order)
        worst = f[order[0]] if is_bipop else f[order[-1]]  # BIPOP looks only at the best values
        if is_level(progress, age, size, unit * run.tolerance, worst):
            break
        if has_collapsed(own, sigma, run.sigma, age):
            break
        if is_bipop and (
            age == run.generations or is_often_tied(progress, age) or stagnates(progress, age, size)
        ):
            break
    return age * size


@operator
def first_size(multiple: float, n: int) -> int:
    return int(multiple * (4 + int(3.0 * log(float(n)))))


@operator
def max_iter(n: int, size: int) -> int:
    """The most generations of a run of BIPOP."""
    return int(100 + 50 * (n + 3) * (n + 3) / math.sqrt(size))


@operator
def small_run(rng: Generator, first: int, large: int, sigma: float) -> tuple[int, float]:
    """Its population is first (large / (2 first))^(r^2), and its step is sigma 10^(-2 r')."""
    r = rng.random()
    size = int(first * exp(r * r * log(large / (2.0 * first))))
    return size, sigma * exp(-2.0 * rng.random() * log(10.0))


IPOP_CMA_ES = Algorithm(
    "IPOP-CMA-ES",
    ipop,
    IpopParameters,
    "standard",
    "Auger and Hansen, IEEE CEC, 2005",
    note=(
        "It keeps to the box by a penalty. Against pycma on six functions it is better on four, "
        "and worse on one."
    ),
)
BIPOP_CMA_ES = Algorithm(
    "BIPOP-CMA-ES",
    bipop,
    BipopParameters,
    "reconstruction",
    "Hansen, GECCO workshop, 2009",
    note=(
        "It keeps to the box by a penalty. Against pycma on six functions it is quicker on two, "
        "and alike on four."
    ),
)
