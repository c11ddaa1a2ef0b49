"""SHADE: differential evolution that draws F and CR about a history of the values that succeeded.

Mutation is current-to-pbest/1 with an archive of beaten parents, and each child has its own p.

Tanabe and Fukunaga, IEEE Congress on Evolutionary Computation, 2013, Algorithm 1.

- A newcomer to a full archive replaces a random entry, as in the authors' code. The paper adds all
  newcomers, and then drops random entries.
- The archive takes the beaten parent, as in the paper. Version 1.0 of the code takes the child.

Nothing was fitted to their results.
"""

import math

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Settings
from evobench.algorithms.differential.adaptive import (
    Controls,
    breed,
    cauchy_draws,
    donors,
    draw_cr,
    f_from,
    lehmer_mean,
    new_controls,
    select,
    with_archive,
)
from evobench.algorithms.operators import evaluate_all, populate
from evobench.engine.arrays import Floats, ranking
from evobench.engine.draws import below, between
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.inputs.schema import Real, Whole

_FEWEST_BEST = 2


class Parameters(Settings):
    population: Whole = Field(100, ge=4, description="N, the number of members")
    memory: Whole = Field(100, ge=1, le=10_000, description="H, the remembered pairs of F and CR")
    best_share: Real = Field(
        0.2, gt=0, le=1, description="the largest p, the share that counts as best"
    )
    archive: Real = Field(1.0, ge=0, description="the archive's size, over the population's")

    def floats_held(self, dimension: int) -> int:
        return int((2 + self.archive) * self.population * dimension)


@kernel
def shade(trial: Trial, rng: Generator, p: Parameters) -> None:
    size = p.population
    children, controls = populate(trial, rng, size), new_controls(size)
    members, archived = with_archive(children, round(p.archive * size)), 0
    x, f, cr = members.x, controls.f, controls.cr
    memory, slot = np.full((p.memory, 2), 0.5), 0
    while trial.running():
        order = ranking(members.f)
        cauchy_draws(rng, f, size)
        for i in range(size):
            r = below(rng, p.memory)
            f[i], cr[i] = f_from(rng, memory[r, 0], f[i]), draw_cr(rng, memory[r, 1])
            pbest = order[below(rng, count_of_best(rng, size, p.best_share))]
            r1, r2 = donors(rng, i, size, archived, size)
            breed(trial, rng, x, (i, pbest, r1, r2), f[i], f[i], cr[i], children.x[i])
        evaluate_all(trial, children)
        archived = select(rng, members, children, controls.gain, x[size:], archived, True)
        if learn(controls, memory[slot]):
            slot = (slot + 1) % p.memory


@operator
def count_of_best(rng: Generator, size: int, largest_share: float) -> int:
    """round(p N), with p from U(2/N, 0.2) (eq. 20). It is never under 2."""
    return max(_FEWEST_BEST, round(between(rng, _FEWEST_BEST, largest_share * size)))


@operator
def learn(controls: Controls, remembered: Floats) -> bool:
    """Remember the Lehmer mean of the F that succeeded, and the arithmetic mean of their CR.

    Both are weighted by the gains (eqs. 17 to 19). Returns whether there was a success.
    """
    gains = weighted_cr = 0.0
    for i in range(controls.gain.size):
        if controls.gain[i] < 1e300:  # the gain over a parent with no finite value is no weight
            gains += controls.gain[i]
            weighted_cr += controls.gain[i] * controls.cr[i]
    mean_f = lehmer_mean(controls.f, controls.gain)
    if math.isnan(mean_f):
        return False
    remembered[0], remembered[1] = mean_f, weighted_cr / gains
    return True


SHADE = Algorithm(
    "SHADE",
    shade,
    Parameters,
    "from the paper",
    "Tanabe and Fukunaga, IEEE CEC, 2013",
    note="Its runs are consistent with 25 of the 28 rows of the paper's Table I.",
)
