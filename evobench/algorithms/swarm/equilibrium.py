"""The equilibrium optimizer: each member relaxes towards one of four leaders, or their mean.

Faramarzi, Heidarinejad, Stephens and Mirjalili, Knowledge-Based Systems 191, 2020. Papers call it
EO; evobench's `eo` is Angeline's evolutionary optimization.

It follows the authors' MATLAB code, in which a new leader does not demote the old one, and the
leaders stand at the origin until they are first replaced. The term P - lambda x also depends on
where the origin is. Here lambda is never 0, as it is a divisor.

The share t of the run counts evaluations. Nothing was fitted to published results.
"""

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Probability, Settings
from evobench.algorithms.operators import Population, blank, clip, put, scatter
from evobench.algorithms.swarm.operators import promote
from evobench.engine.arrays import Floats, copy
from evobench.engine.draws import below
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.engine.vectormath import exponentials, padded
from evobench.inputs.schema import Real, Whole

_LEADERS = 4


class Parameters(Settings):
    population: Whole = Field(30, ge=_LEADERS, description="the number of particles")
    exploration: Real = Field(2.0, gt=0, description="a1, the scale of F")
    exploitation: Real = Field(1.0, ge=0, description="a2, in the time (1 - t)^(a2 t)")
    generation: Probability = Field(0.5, description="GP, the chance that a move has no term G")


@kernel
def equilibrium(trial: Trial, rng: Generator, p: Parameters) -> None:
    size, n = p.population, trial.dimension
    x, memory, leaders = scatter(trial, rng, size), blank(size, n), blank(_LEADERS, n)
    pool, rates, f = np.empty((_LEADERS + 1, n)), np.empty(n), padded(n)
    while trial.running():
        t = trial.evaluations / trial.budget
        for i in range(size):
            clip(trial, x[i])
            value = trial.evaluate(x[i])
            promote(leaders, x[i], value)
            remember(memory, i, x[i], value)
        fill_pool(leaders.x, pool)
        time = (1.0 - t) ** (p.exploitation * t)
        for i in range(size):
            target = pool[below(rng, _LEADERS + 1)]
            control = 0.5 * rng.random() if rng.random() >= p.generation else 0.0  # GCP
            draw_terms(rng, p.exploration, time, rates, f)
            relax(target, control, rates, f, x[i])


@operator
def remember(memory: Population, i: int, x: Floats, value: float) -> None:
    """A member that has become strictly worse returns to where it was."""
    if memory.f[i] < value:
        copy(memory.x[i], x)
    else:
        put(memory, i, x, value)


@operator
def fill_pool(leaders: Floats, pool: Floats) -> None:
    """The leaders and their mean, which is never evaluated."""
    for k in range(pool.shape[1]):
        pool[_LEADERS, k] = 0.0
        for rank in range(_LEADERS):
            pool[rank, k] = leaders[rank, k]
            pool[_LEADERS, k] += leaders[rank, k] / _LEADERS


@operator
def draw_terms(rng: Generator, a_1: float, time: float, rates: Floats, f: Floats) -> None:
    """For each gene, lambda from U(0, 1) and F = ±a_1 (exp(-lambda time) - 1)."""
    for k in range(rates.size):
        rates[k] = 1.0 - rng.random()
        f[k] = -rates[k] * time
    exponentials(f, rates.size)
    for k in range(rates.size):
        f[k] = (a_1 if rng.random() < 0.5 else -a_1) * (f[k] - 1.0)


@operator
def relax(target: Floats, control: float, rates: Floats, f: Floats, x: Floats) -> None:
    """P + (x - P) F + (G / lambda) (1 - F), with G = GCP (P - lambda x) F"""
    for k in range(x.size):
        g = control * (target[k] - rates[k] * x[k]) * f[k]
        x[k] = target[k] + (x[k] - target[k]) * f[k] + g / rates[k] * (1.0 - f[k])


EQUILIBRIUM = Algorithm(
    "Equilibrium optimizer",
    equilibrium,
    Parameters,
    "standard",
    "Faramarzi et al., Knowl.-Based Syst. 191, 2020",
    note="Its runs are consistent with 10 of the 13 rows in the TSO paper, and contradict none.",
)
