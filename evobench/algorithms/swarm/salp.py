"""The salp swarm algorithm: leaders jump about the best point, and the others follow in a chain.

Mirjalili, Gandomi, Mirjalili, Saremi, Faris and Mirjalili, Advances in Engineering Software 114,
2017. Papers call it SSA, which is also the name of the sparrow search algorithm.

It follows public copies of the authors' MATLAB code; the paper is recalled.

- The first half of the chain leads. The paper has one leader.
- A fair coin gives a jump its sign. The paper tests the coin against 0, so one sign never occurs.

The share t of the run counts evaluations. Nothing was fitted to published results.
"""

import math

from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Settings
from evobench.algorithms.swarm.operators import leap, release, survey
from evobench.engine.arrays import Floats
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.inputs.schema import Whole


class Parameters(Settings):
    population: Whole = Field(30, ge=2, description="the number of salps")


@kernel
def salp(trial: Trial, rng: Generator, p: Parameters) -> None:
    chain, food = release(trial, rng, p.population, 1)
    survey(trial, chain, food)
    while trial.running():
        t = (trial.evaluations + p.population) / trial.budget  # at the end of this generation
        swim(trial, rng, food.x[0], reach(t), chain.x)
        survey(trial, chain, food)


@operator
def reach(t: float) -> float:
    """c_1 = 2 exp(-(4 t)^2)"""
    return 2.0 * math.exp(-16.0 * t * t)


@operator
def swim(trial: Trial, rng: Generator, food: Floats, c_1: float, x: Floats) -> None:
    """Each follower goes halfway to its predecessor's new position, which is not yet clipped."""
    size, leaders = x.shape[0], x.shape[0] // 2
    for i in range(leaders):
        for k in range(food.size):
            x[i, k] = leap(rng, food[k], c_1, trial.lower[k], trial.upper[k])
    for i in range(leaders, size):
        for k in range(food.size):
            x[i, k] = 0.5 * (x[i, k] + x[i - 1, k])


SALP = Algorithm(
    "Salp swarm",
    salp,
    Parameters,
    "standard",
    "Mirjalili et al., Adv. Eng. Softw. 114, 2017",
    note="Its runs are consistent with all 13 rows in the TSO paper.",
)
