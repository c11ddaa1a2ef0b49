"""RVEA: the reference vector guided evolutionary algorithm.

Each reference vector keeps one of the points that lie nearest to it in angle: at first the one
nearest to the ideal point, and later the one nearest to the vector. From time to time the vectors
are stretched to the ranges of the objectives.

Cheng, Jin, Olhofer and Sendhoff, IEEE Transactions on Evolutionary Computation 20(5), 2016.

The defaults are PlatEMO's. As there, time is the share of the budget that is spent, and a vector
with no point keeps none, so the population can shrink. Each generation has N children all the same.

1. The vectors are not adapted while some objective has no range, which would flatten them.
2. The paper's constrained form gives infeasible points to vectors by their objectives, which an
   algorithm is not told here. The least violating points take the places of the empty vectors.
3. A vector's component of 0 stays 0, as in the paper. PlatEMO raises it to 1e-6.
"""

import math
from typing import Self

import numpy as np
from numpy.random import Generator
from pydantic import Field, model_validator

from evobench.algorithms.base import Algorithm, Probability
from evobench.algorithms.multiobjective.pareto import feasible_first, pooled, subset
from evobench.algorithms.multiobjective.reference import (
    Directed,
    along_and_across,
    ideal_point,
    nearest_directions,
    translated,
    unit_directions,
)
from evobench.algorithms.multiobjective.variation import first_solutions, offspring, random_parents
from evobench.engine.arrays import Floats, Ints, squared_distance
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.inputs.schema import KeyFault, Real, Whole

_LEAST_ANGLE = 1e-100  # for gamma, where two vectors coincide


class Parameters(Directed):
    alpha: Real = Field(2.0, ge=0, description="the power of time in the penalty on angles")
    adaptation_frequency: Probability = Field(
        0.1, description="fr, share of the budget between adaptations of the vectors; 0 for never"
    )
    adaptation_period: Whole = Field(
        0, ge=0, le=10**9, description="generations between adaptations; 0 to go by the frequency"
    )
    adaptation_start: Probability = Field(
        0.0, description="share of the budget before which the vectors are not adapted"
    )
    adaptation_end: Probability = Field(
        1.0, description="share of the budget after which they are not adapted"
    )

    @model_validator(mode="after")
    def _starts_before_it_ends(self) -> Self:
        if self.adaptation_start > self.adaptation_end:
            raise KeyFault("adaptation_start", "must not be above adaptation_end")
        return self


def prepare(p: Parameters, objectives: int) -> tuple[Floats]:
    return (unit_directions(objectives, *p.layers(objectives)),)


@kernel
def rvea(trial: Trial, rng: Generator, p: Parameters, units: Floats) -> tuple[Floats, Floats]:
    members = first_solutions(trial, rng, p.population)
    vectors, gamma = units, least_angles(units)
    while trial.running():
        parents = random_parents(rng, members.f.shape[0], p.population)
        pool = pooled(members, offspring(trial, rng, p, members.x, parents))
        penalty = trial.objectives * min(trial.evaluations / trial.budget, 1.0) ** p.alpha
        members = subset(pool, selection(pool.f, vectors, gamma, penalty))
        if adapts(p, trial.evaluations, trial.budget):
            vectors = adapted(units, vectors, members.f)
            gamma = least_angles(vectors)
    return members.x, members.f


@kernel
def selection(f: Floats, vectors: Floats, gamma: Floats, penalty: float) -> Ints:
    """Algorithm 2: return the survivors, each with the least angle-penalised distance of a vector.

    That distance is (1 + penalty theta / gamma) |f - ideal|, for the angle theta to the vector.
    """
    size = vectors.shape[0]
    order, feasible = feasible_first(f)
    columns = translated(f, order[:feasible], ideal_point(f))
    best, least = np.full(size, -1), np.empty(size)
    for k, j in enumerate(nearest_directions(columns, vectors)):
        along, across = along_and_across(columns[:, k], vectors[j])
        theta, length = math.atan2(across, along), math.sqrt(along * along + across * across)
        distance = (1.0 + penalty * theta / gamma[j]) * length
        if best[j] < 0 or distance < least[j]:
            best[j], least[j] = order[k], distance

    survivors, count = np.empty(size, np.int64), 0
    for i in best:
        if i >= 0:
            survivors[count] = i
            count += 1
    for i in order[feasible:]:
        # A point without values is kept only while no other kind has been found.
        if count < size and (f[i, 0] < math.inf or f[order[0], 0] == math.inf):
            survivors[count] = i
            count += 1
    return survivors[:count]


@kernel
def least_angles(vectors: Floats) -> Floats:
    """Return gamma: the angle from each unit vector to the nearest other one."""
    gamma = np.empty(vectors.shape[0])
    for i in range(gamma.size):
        squared_chord = math.inf
        for j in range(gamma.size):
            if j != i:
                squared_chord = min(squared_chord, squared_distance(vectors[i], vectors[j]))
        gamma[i] = max(2.0 * math.asin(0.5 * math.sqrt(squared_chord)), _LEAST_ANGLE)
    return gamma


@operator
def adapts(p: Parameters, evaluations: int, budget: int) -> bool:
    """Return whether the vectors are adapted now. The first population is generation 1."""
    period = p.adaptation_period or math.ceil(p.adaptation_frequency * budget / p.population)
    if period == 0 or not p.adaptation_start <= evaluations / budget <= p.adaptation_end:
        return False
    return math.ceil(evaluations / p.population) % period == 0


@kernel
def adapted(units: Floats, vectors: Floats, f: Floats) -> Floats:
    """Algorithm 3: return the first vectors times the feasible members' ranges, at length 1.

    If some objective has no range, the present `vectors` are returned.
    """
    order, feasible = feasible_first(f)
    columns, ranges = translated(f, order[:feasible], ideal_point(f)), np.zeros(f.shape[1])
    for m in range(ranges.size):
        for value in columns[m]:
            ranges[m] = max(ranges[m], value)
    stretched = np.empty_like(units)
    for j in range(units.shape[0]):
        squares = 0.0
        for m in range(ranges.size):
            squares += (units[j, m] * ranges[m]) ** 2
        if not 0.0 < squares < math.inf:  # each axis is a vector, so this finds a range of 0
            return vectors
        for m in range(ranges.size):
            stretched[j, m] = units[j, m] * ranges[m] / math.sqrt(squares)
    return stretched


RVEA = Algorithm(
    "RVEA",
    rvea,
    Parameters,
    "standard",
    "Cheng et al., IEEE Trans. Evol. Comput. 20(5), 2016",
    multi_objective=True,
    prepare=prepare,
)
