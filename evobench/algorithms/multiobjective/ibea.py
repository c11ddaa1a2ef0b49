"""IBEA: the indicator-based evolutionary algorithm, adaptive, with the additive epsilon indicator.

A member loses fitness to each other member, and the more so the nearer that one comes to dominating
it. The least fit member is removed, and the others' fitness mended, until the population is left.

Zitzler and Künzli, Parallel Problem Solving from Nature VIII, 2004.

Its results agree with Platypus's IBEA under this indicator, with `sbx: bounded`.

The defaults are PlatEMO's, but the fitness is the paper's. The paper divides every indicator value
by one number, c. PlatEMO has a c for each member, and a removal gives back another amount than was
taken, so its IBEA is a different algorithm.

Only feasible members are scaled and compared. The others rank behind them, by their violation.
"""

import math

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm
from evobench.algorithms.multiobjective.pareto import feasible_first, pooled, subset
from evobench.algorithms.multiobjective.reference import ideal_point, translated
from evobench.algorithms.multiobjective.variation import (
    PlatemoBreeding,
    first_solutions,
    offspring,
    random_parents,
)
from evobench.engine.arrays import Floats, Ints, argmin, indices, sort_by
from evobench.engine.draws import below
from evobench.engine.jit import kernel, routine
from evobench.engine.trial import Trial
from evobench.engine.vectormath import exp
from evobench.inputs.schema import Real


class Parameters(PlatemoBreeding):
    # Below 0.002, exp(1 / kappa) comes near the largest float.
    kappa: Real = Field(0.05, ge=0.002, description="the scale of the indicator in the fitness")


@kernel
def ibea(trial: Trial, rng: Generator, p: Parameters) -> tuple[Floats, Floats]:
    pool = first_solutions(trial, rng, p.population)
    while True:
        members = subset(pool, selection(pool.f, p.population, p.kappa))
        if not trial.running():
            return members.x, members.f
        parents = random_parents(rng, p.population, p.population)
        for k in range(parents.size):  # a binary tournament: the fitter member comes earlier
            parents[k] = min(parents[k], below(rng, p.population))
        pool = pooled(members, offspring(trial, rng, p, members.x, parents))


@kernel
def selection(f: Floats, size: int, kappa: float) -> Ints:
    """Return the survivors, from the fittest to the least fit."""
    order, feasible = feasible_first(f)
    fitness = fitness_of_survivors(translated(f, order[:feasible], ideal_point(f)), size, kappa)
    places, survivors = indices(feasible), order.copy()
    for k in range(feasible):
        fitness[k] = -fitness[k] if fitness[k] < math.inf else math.inf
    sort_by(fitness, places)
    for k in range(feasible):
        survivors[k] = order[places[k]]
    return survivors[:size]


@kernel
def fitness_of_survivors(columns: Floats, size: int, kappa: float) -> Floats:
    """Steps 2 and 3: remove points until `size` are left. Return their fitness, inf if removed.

    The fitness of j is the sum over the other points i of -exp(-I(i, j) / (c kappa)), where
    I(i, j) = max (f_i - f_j). On objectives that are scaled to [0, 1], c = max |I| is 1.
    """
    count = columns.shape[1]
    powers, fitness, terms = _scaled_powers(columns, kappa), np.zeros(count), np.empty(count)
    for i in range(count):
        _add_terms(powers, i, -1.0, terms, fitness)
    for _ in range(count - size):
        worst = argmin(fitness)
        fitness[worst] = math.inf
        _add_terms(powers, worst, 1.0, terms, fitness)
    return fitness


@kernel
def _scaled_powers(columns: Floats, kappa: float) -> Floats:
    """Return exp(f / kappa), with each objective scaled to [0, 1]. Its least value must be 0."""
    powers = np.ones(columns.shape)
    for m in range(columns.shape[0]):
        column, greatest = columns[m], 0.0
        for value in column:
            greatest = max(greatest, value)
        if 0.0 < greatest < math.inf:
            for k in range(column.size):
                powers[m, k] = exp(column[k] / greatest / kappa)
    return powers


@routine
def _add_terms(powers: Floats, i: int, sign: float, terms: Floats, fitness: Floats) -> None:
    """Add sign exp(-I(i, j) / kappa) to the fitness of each other point j.

    That is the least over the objectives of exp(f_j / kappa) / exp(f_i / kappa), so that no pair
    needs an exponential of its own.
    """
    for j in range(terms.size):
        terms[j] = math.inf
    terms[i] = 0.0
    for m in range(powers.shape[0]):
        row, factor = powers[m], 1.0 / powers[m, i]
        for j in range(terms.size):
            terms[j] = min(terms[j], factor * row[j])
    for j in range(terms.size):
        fitness[j] += sign * terms[j]


IBEA = Algorithm(
    "IBEA",
    ibea,
    Parameters,
    "standard",
    "Zitzler and Künzli, PPSN VIII, 2004",
    multi_objective=True,
    note="Its fitness is the paper's, and not PlatEMO's, which has a scale for each member.",
)
