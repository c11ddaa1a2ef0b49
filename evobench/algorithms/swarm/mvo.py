"""MVO, the multi-verse optimizer: members copy genes from better ones, and jump about the best.

Mirjalili, Mirjalili and Hatamlou, Neural Computing and Applications 27, 2016.

It follows public copies of the authors' MATLAB code; the paper is recalled.

- Member i copies with the chance that belongs to the i-th lowest value, and not to its own.
- The roulette runs over the negated values. If they are positive it always picks the best member,
  and if they are negative nothing is copied. So adding a constant to f changes the search.
- A value that is not finite gives the chance 1, and counts in neither the norm nor the roulette.

The share t of the run counts evaluations. Nothing was fitted to published results.
"""

import math

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Probability, Settings
from evobench.algorithms.operators import clone, gather, worst_finite
from evobench.algorithms.swarm.operators import leap, release, share_spent, survey
from evobench.engine.arrays import Floats, copy, ranking
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.inputs.schema import Real, Whole


class Parameters(Settings):
    population: Whole = Field(30, ge=2, description="the number of universes")
    first_wormholes: Probability = Field(0.2, description="WEP, a gene's chance to jump, at first")
    last_wormholes: Probability = Field(1.0, description="WEP at the end")
    accuracy: Real = Field(6.0, gt=0, description="p, in the reach of a jump, 1 - t^(1/p)")


@kernel
def mvo(trial: Trial, rng: Generator, p: Parameters) -> None:
    universes, leader = release(trial, rng, p.population, 1)
    x, ranked, chance = universes.x, clone(universes), np.empty(p.population)
    while trial.running():
        survey(trial, universes, leader)
        t = share_spent(trial)
        wormholes = p.first_wormholes + t * (p.last_wormholes - p.first_wormholes)
        reach = 1.0 - t ** (1.0 / p.accuracy)  # TDR
        gather(universes, ranking(universes.f), ranked)
        normalise(ranked.f, chance)
        copy(ranked.x[0], x[0])
        for i in range(1, p.population):
            for k in range(trial.dimension):
                if rng.random() < chance[i]:
                    x[i, k] = ranked.x[white_hole(rng, ranked.f), k]
                if rng.random() < wormholes:
                    x[i, k] = leap(rng, leader.x[0, k], reach, trial.lower[k], trial.upper[k])


@operator
def normalise(values: Floats, chance: Floats) -> None:
    """The sorted values, divided by their Euclidean norm."""
    largest = max(abs(values[0]), abs(worst_finite(values)))  # so that no square overflows
    squares = 0.0
    for value in values:
        if value < math.inf and largest > 0.0:
            squares += (value / largest) ** 2
    for i in range(values.size):
        if values[i] == math.inf:
            chance[i] = 1.0
        else:
            chance[i] = values[i] / largest / math.sqrt(squares) if squares > 0.0 else 0.0


@operator
def white_hole(rng: Generator, values: Floats) -> int:
    """The first of the sorted members at which the running sum of -f exceeds r times its total.

    If there is none, it is the best.
    """
    if values[0] >= 0.0:  # the running sum only falls
        return 0
    whole = running = 0.0
    for value in values:
        if value < math.inf:
            whole -= value
    point = rng.random() * whole
    for i in range(values.size):
        running -= values[i]
        if running > point:
            return i
    return 0


MVO = Algorithm(
    "MVO",
    mvo,
    Parameters,
    "standard",
    "Mirjalili, Mirjalili and Hatamlou, Neural Comput. Appl. 27, 2016",
    note="Its runs are consistent with 22 of the 23 rows in the CapSA paper.",
)
