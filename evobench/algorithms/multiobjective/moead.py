"""MOEA/D: the multi-objective evolutionary algorithm based on decomposition.

Each weight vector makes a subproblem with one objective, and has one solution. A child of two
neighbours replaces every neighbour whose subproblem it solves at least as well.

Zhang and Li, IEEE Transactions on Evolutionary Computation 11(6), 2007.

The defaults are PlatEMO's: penalty-based boundary intersection (PBI), and a tenth of the population
as neighbours. As there, objectives are not normalised, and a weight of 0 counts as 1e-6.

`local` is from later papers. Below 1, some parents come from the whole population. Their child
still replaces only neighbours: with no limit on replacements, it could else take every place.
"""

import math
from functools import lru_cache
from typing import Annotated, Literal

import numpy as np
from numpy.random import Generator
from pydantic import Field, field_validator

from evobench.algorithms.base import Algorithm, Probability
from evobench.algorithms.multiobjective.reference import (
    Directed,
    along_and_across,
    ideal_point,
    lower_to,
)
from evobench.algorithms.multiobjective.variation import cross, first_solutions, mutate, scratch_for
from evobench.algorithms.multiobjective.weights import neighbourhoods, tchebycheff
from evobench.engine.arrays import Floats, Ints, copy, indices
from evobench.engine.draws import below, other, rarity
from evobench.engine.jit import kernel, operator
from evobench.engine.lattice import LEAST_WEIGHT, directions
from evobench.engine.trial import Trial
from evobench.inputs.schema import Lowered, Real, Whole


class Parameters(Directed):
    decomposition: Annotated[Literal["pbi", "tchebycheff"], Lowered] = Field(
        "pbi", description="what a subproblem minimises: d1 + theta d2, or max w (f - z)"
    )
    theta: Real = Field(5.0, ge=0, le=1e6, description="PBI's penalty on leaving the direction")
    neighbours: Whole = Field(
        0, ge=0, le=5000, description="T, the size of a neighbourhood; 0 for a tenth of N"
    )
    local: Probability = Field(1.0, description="delta, chance to mate in the neighbourhood")

    @field_validator("neighbours")
    @classmethod
    def _enough_to_mate(cls, neighbours: int) -> int:
        if neighbours == 1:
            raise ValueError("must be at least 2, since a child has two parents; or 0")
        return neighbours

    @property
    def pbi(self) -> bool:
        return self.decomposition == "pbi"

    def floats_held(self, dimension: int) -> int:
        return super().floats_held(dimension) + self.population * self.neighbourhood_size()

    def neighbourhood_size(self) -> int:
        return min(self.neighbours or max(math.ceil(self.population / 10), 2), self.population)


def prepare(p: Parameters, objectives: int) -> tuple[Floats, Ints]:
    return subproblems(objectives, p.layers(objectives), p.neighbourhood_size(), p.pbi)


@lru_cache(maxsize=16)
def subproblems(
    objectives: int, layers: tuple[int, int], neighbours: int, pbi: bool
) -> tuple[Floats, Ints]:
    """Return the weight vectors, at length 1 for PBI, and the neighbourhood of each."""
    weights = np.maximum(directions(objectives, *layers), LEAST_WEIGHT)
    near = neighbourhoods(weights, neighbours)
    if pbi:
        weights /= np.sqrt((weights**2).sum(axis=1, keepdims=True))
    return weights, near


@kernel
def moead(
    trial: Trial, rng: Generator, p: Parameters, weights: Floats, near: Ints
) -> tuple[Floats, Floats]:
    x, f, _ = first_solutions(trial, rng, p.population)
    ideal, everyone = ideal_point(f), indices(p.population)
    child, twin = np.empty(trial.dimension), np.empty(trial.dimension)
    value, spare = np.empty(trial.objectives), np.empty(trial.objectives)
    scratch, rare = scratch_for(trial.dimension), rarity(p.mutations / trial.dimension)
    costs = np.full(p.population, math.nan)  # each member's, if known for this ideal point
    while trial.running():
        for i in range(p.population):
            a, b = mates(rng, near[i] if rng.random() < p.local else everyone)
            copy(x[a], child)
            copy(x[b], twin)
            cross(trial, rng, p, child, twin, scratch)
            mutate(trial, rng, child, rare, p.mutation_index)
            trial.evaluate_into(child, value)
            if _improves(value, ideal):
                lower_to(value, ideal)
                costs.fill(math.nan)
            if value[0] < math.inf:  # a child without values replaces nothing
                replace(p, x, f, costs, near[i], weights, ideal, child, value, spare)
    return x, f


@operator
def mates(rng: Generator, pool: Ints) -> tuple[int, int]:
    """Return two different members of the pool."""
    a = below(rng, pool.size)
    return pool[a], pool[other(rng, pool.size, a)]


@operator
def _improves(f: Floats, ideal: Floats) -> bool:
    better = False
    for m in range(f.size):
        better |= f[m] < ideal[m]
    return better


@operator
def replace(
    p: Parameters,
    x: Floats,
    f: Floats,
    costs: Floats,
    neighbours: Ints,
    weights: Floats,
    ideal: Floats,
    child: Floats,
    value: Floats,
    spare: Floats,
) -> None:
    """Put the child in the place of each neighbour that it equals or beats on its subproblem."""
    for j in neighbours:
        if math.isnan(costs[j]):
            costs[j] = cost(p, f[j], weights[j], ideal, spare)
        childs = cost(p, value, weights[j], ideal, spare)
        if childs <= costs[j]:
            copy(child, x[j])
            copy(value, f[j])
            costs[j] = childs


@operator
def cost(p: Parameters, f: Floats, weight: Floats, ideal: Floats, spare: Floats) -> float:
    """Return a subproblem's objective. PBI's d1 is along its direction, and d2 is across it."""
    if f[0] == math.inf:
        return math.inf
    if not p.pbi:
        return tchebycheff(f, weight, ideal)
    for m in range(f.size):
        spare[m] = f[m] - ideal[m]
    d1, d2 = along_and_across(spare, weight)
    return d1 + p.theta * d2


MOEAD = Algorithm(
    "MOEA/D",
    moead,
    Parameters,
    "standard",
    "Zhang and Li, IEEE Trans. Evol. Comput. 11(6), 2007",
    multi_objective=True,
    prepare=prepare,
)
