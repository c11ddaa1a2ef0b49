"""MOEA/D-DE: decomposition into Tchebycheff subproblems, with differential evolution.

Each weight vector has one solution. A child of its neighbours replaces a few that it improves on.

Li and Zhang, IEEE Transactions on Evolutionary Computation 13(2), 2009.

Genes that leave the box are clipped, which matters: a random repair fails on DTLZ6. Where no
simplex lattice has exactly N points, the next larger one loses a few inner points. If that would
favour some objectives, the weights are Deb and Jain's two layers, filled up evenly to N.
"""

from functools import lru_cache

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm, Probability
from evobench.algorithms.differential.operators import add_difference
from evobench.algorithms.multiobjective.pareto import Solutions
from evobench.algorithms.multiobjective.reference import ideal_point, lower_to
from evobench.algorithms.multiobjective.variation import Mutating, first_solutions, mutate
from evobench.algorithms.multiobjective.weights import (
    balanced_weights,
    is_lopsided,
    neighbourhoods,
    tchebycheff,
    thinned_lattice,
)
from evobench.algorithms.operators import clip
from evobench.engine.arrays import Floats, Ints, copy, indices
from evobench.engine.draws import below, other, rarity, shuffle
from evobench.engine.jit import kernel, routine
from evobench.engine.trial import Trial
from evobench.inputs.schema import Real, Whole

_LEAST_WEIGHT = 1e-4  # stands for 0, so that no subproblem ignores an objective


class Parameters(Mutating):
    neighbours: Whole = Field(20, ge=2, description="T, the size of a neighbourhood")
    local: Probability = Field(0.9, description="delta, chance to mate in the neighbourhood")
    replacements: Whole = Field(2, ge=1, description="nr, the most that one child replaces")
    f: Real = Field(0.5, gt=0, le=2, description="F, the weight of the difference (CR is 1)")

    def revision_with(self, objectives: int) -> str:
        points, _ = thinned_lattice(self.population, objectives)
        return "weights revision 2" if is_lopsided(points) else ""


@lru_cache(maxsize=16)
def decomposition(size: int, objectives: int, neighbours: int) -> tuple[Floats, Ints]:
    """The weight vectors, and for each the nearest ones, itself included."""
    points, divisions = thinned_lattice(size, objectives)
    if is_lopsided(points):
        weights = balanced_weights(size, objectives)
        return np.maximum(weights, _LEAST_WEIGHT), neighbourhoods(weights, neighbours)
    return np.maximum(points / divisions, _LEAST_WEIGHT), neighbourhoods(points, neighbours)


def prepare(p: Parameters, objectives: int) -> tuple[Floats, Ints]:
    weights, near = decomposition(p.population, objectives, p.neighbours)
    return weights, near.copy()  # the trial shuffles its rows


@kernel
def moead_de(
    trial: Trial, rng: Generator, p: Parameters, weights: Floats, near: Ints
) -> tuple[Floats, Floats]:
    members = first_solutions(trial, rng, p.population)
    ideal = ideal_point(members.f)
    order, everyone = indices(p.population), indices(p.population)
    child, value = np.empty(trial.dimension), np.empty(trial.objectives)
    rare = rarity(p.mutations / trial.dimension)
    while trial.running():
        shuffle(rng, order)
        for i in order:
            pool = near[i] if rng.random() < p.local else everyone
            a = below(rng, pool.size)
            b = other(rng, pool.size, a)
            add_difference(members.x[i], p.f, members.x[pool[a]], members.x[pool[b]], child)
            clip(trial, child)
            mutate(trial, rng, child, rare, p.mutation_index)
            trial.evaluate_into(child, value)
            lower_to(value, ideal)
            _replace(rng, p, members, pool, weights, ideal, child, value)
    return members.x, members.f


@routine
def _replace(
    rng: Generator,
    p: Parameters,
    members: Solutions,
    pool: Ints,
    weights: Floats,
    ideal: Floats,
    child: Floats,
    value: Floats,
) -> None:
    """The child replaces up to nr random members of the pool that it strictly improves on."""
    improved = 0
    for k in range(pool.size):  # bring those to the front
        j = pool[k]
        if tchebycheff(value, weights[j], ideal) < tchebycheff(members.f[j], weights[j], ideal):
            pool[k], pool[improved] = pool[improved], j
            improved += 1
    shuffle(rng, pool[:improved])
    for k in range(min(improved, p.replacements)):
        copy(child, members.x[pool[k]])
        copy(value, members.f[pool[k]])


MOEAD_DE = Algorithm(
    "MOEA/D-DE",
    moead_de,
    Parameters,
    "standard",
    "Li and Zhang, IEEE Trans. Evol. Comput. 13(2), 2009",
    multi_objective=True,
    prepare=prepare,
)
