"""GSA, the gravitational search algorithm: the better members are heavier, and attract the others.

Rashedi, Nezamabadi-pour and Saryazdi, Information Sciences 179, 2009.

It follows public copies of the authors' MATLAB code; the paper is recalled.

- A force has a random factor for each pair and gene. The paper writes one for each pair.
- A gene outside the box is drawn anew. Some copies clip it.
- At least one member attracts. The code's count reaches 0 in a population under 25.
- A member without a finite value has no mass.

The share t of the run counts evaluations. Nothing was fitted to published results.
"""

import math

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Settings
from evobench.algorithms.operators import (
    Population,
    evaluate_all,
    redraw_outside,
    scatter,
    worst_finite,
)
from evobench.algorithms.swarm.operators import share_spent
from evobench.engine.arrays import Floats, Ints, argmin, ranking, squared_distance, total
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.inputs.schema import Real, Whole

_LAST_SHARE = 0.02  # of the members, that still attract at the end
_EPSILON = 2.0**-52  # added to a distance, which may be 0


class Parameters(Settings):
    population: Whole = Field(50, ge=2, description="the number of members")
    gravity: Real = Field(100.0, gt=0, description="G0, whatever the size of the box")
    decay: Real = Field(20.0, ge=0, description="alpha, in G = G0 exp(-alpha t)")


@kernel
def gsa(trial: Trial, rng: Generator, p: Parameters) -> None:
    size, n = p.population, trial.dimension
    members = Population(scatter(trial, rng, size), np.empty(size))
    x, v, mass, pull = members.x, np.zeros((size, n)), np.empty(size), np.empty(n)
    while trial.running():
        for i in range(size):
            redraw_outside(trial, rng, x[i])
        evaluate_all(trial, members)
        t = share_spent(trial)
        weigh(members.f, mass)
        gravity = p.gravity * math.exp(-p.decay * t)
        heaviest = ranking(members.f)[: attractor_count(size, t)]
        for i in range(size):
            attract(rng, x, mass, heaviest, i, pull)
            for k in range(n):
                v[i, k] = rng.random() * v[i, k] + gravity * pull[k]
        for i in range(size):
            for k in range(n):
                x[i, k] += v[i, k]


@operator
def weigh(f: Floats, mass: Floats) -> None:
    """(worst - f_i)/(worst - best), or 1 if all are equal; then as shares of their sum."""
    best, worst = f[argmin(f)], worst_finite(f)
    for i in range(f.size):
        if f[i] == best:
            mass[i] = 1.0
        elif f[i] < worst:
            mass[i] = (worst - f[i]) / (worst - best)
        else:
            mass[i] = 0.0
    whole = total(mass, mass.size)
    for i in range(f.size):
        mass[i] /= whole


@operator
def attractor_count(size: int, t: float) -> int:
    """Kbest, which falls from all members to 2% of them. Halves are rounded up."""
    return max(1, math.floor(size * (_LAST_SHARE + (1.0 - _LAST_SHARE) * (1.0 - t)) + 0.5))


@operator
def attract(rng: Generator, x: Floats, mass: Floats, heaviest: Ints, i: int, pull: Floats) -> None:
    """The sum over the heaviest j of r m_j (x_j - x_i)/(R_ij + epsilon). R is not squared."""
    for k in range(pull.size):
        pull[k] = 0.0
    for j in heaviest:
        if j != i:
            strength = mass[j] / (math.sqrt(squared_distance(x[i], x[j])) + _EPSILON)
            for k in range(pull.size):
                pull[k] += rng.random() * strength * (x[j, k] - x[i, k])


GSA = Algorithm(
    "GSA",
    gsa,
    Parameters,
    "standard",
    "Rashedi, Nezamabadi-pour and Saryazdi, Inf. Sci. 179, 2009",
    note="Its runs are consistent with 22 of the 23 rows in the GWO paper.",
)
