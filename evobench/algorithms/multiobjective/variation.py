"""Simulated binary crossover and polynomial mutation, and the children that they make."""

from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Probability, Settings
from evobench.algorithms.multiobjective.pareto import Solutions, room_for
from evobench.algorithms.operators import held, scatter
from evobench.engine.arrays import Floats, Ints, copy
from evobench.engine.draws import COINS, below, coins, gap, rarity
from evobench.engine.jit import kernel, operator, routine
from evobench.engine.trial import Trial
from evobench.engine.vectormath import padded, powers
from evobench.inputs import limits
from evobench.inputs.schema import Lowered, Real, Whole

_LEAST_GAP = 1e-14  # between two values that the bounded SBX crosses, since it divides by the gap


class Mutating(Settings):
    population: Whole = Field(100, ge=4, le=5000, description="N, and the size of any archive")
    mutations: Real = Field(1.0, ge=0, description="genes mutated on average: pm is this over n")
    mutation_index: Real = Field(20.0, ge=0, description="the mutation's distribution index")

    def floats_held(self, dimension: int) -> int:
        return 12 * self.population * dimension + 8 * self.population**2


class Breeding(Mutating):
    crossover: Probability = Field(0.9, description="pc, chance that a pair is crossed")
    crossover_index: Real = Field(20.0, ge=0, description="the distribution index of SBX")

    @property
    def clips(self) -> bool:
        """Whether SBX ignores the bounds, and its children are clipped to them."""
        return False


class PlatemoBreeding(Breeding):
    """Crossover and mutation with PlatEMO's defaults, as most many-objective papers have them."""

    population: Whole = Field(100, ge=4, le=5000, description="N, the number of members")
    crossover: Probability = Field(1.0, description="pc, chance that a pair is crossed")
    sbx: Annotated[Literal["clipped", "bounded"], Lowered] = Field(
        "clipped", description="children are clipped to the box, or drawn within it as in nsga2"
    )

    @property
    def clips(self) -> bool:
        return self.sbx == "clipped"

    def floats_held(self, dimension: int) -> int:
        return 12 * self.population * (dimension + limits.OBJECTIVES)


class Scratch(NamedTuple):
    """SBX gathers the genes that it crosses, so that their powers are computed as vectors."""

    genes: Ints
    spreads: Floats


@kernel
def scratch_for(dimension: int) -> Scratch:
    return Scratch(np.empty(dimension, np.int64), padded(2 * dimension))


@kernel
def first_solutions(trial: Trial, rng: Generator, size: int) -> Solutions:
    """Uniform points in the box, evaluated."""
    members = Solutions(
        scatter(trial, rng, size), np.empty((size, trial.objectives)), np.zeros(size)
    )
    for i in range(size):
        trial.evaluate_into(members.x[i], members.f[i])
    return members


@kernel
def random_parents(rng: Generator, members: int, children: int) -> Ints:
    """Return enough pairs of parents for so many children, each drawn from all the members."""
    parents = np.empty(children + children % 2, np.int64)
    for k in range(parents.size):
        parents[k] = below(rng, members)
    return parents


@kernel
def offspring(trial: Trial, rng: Generator, p: Breeding, x: Floats, parents: Ints) -> Solutions:
    """N evaluated children of consecutive `parents`: two a pair, or one if 2N are given."""
    n = trial.dimension
    children = room_for(p.population, n, trial.objectives)
    _breed(trial, rng, p, x, parents, children, scratch_for(n), np.empty((2, n)))
    return children


@routine
def _breed(
    trial: Trial,
    rng: Generator,
    p: Breeding,
    x: Floats,
    parents: Ints,
    children: Solutions,
    scratch: Scratch,
    twins: Floats,
) -> None:
    each = 1 if parents.size == 2 * p.population else 2
    rare = rarity(p.mutations / trial.dimension)
    for i in range(p.population):
        if i % each == 0:
            copy(x[parents[2 * i // each]], twins[0])
            copy(x[parents[2 * i // each + 1]], twins[1])
            cross(trial, rng, p, twins[0], twins[1], scratch)
        copy(twins[i % each], children.x[i])
        mutate(trial, rng, children.x[i], rare, p.mutation_index)
        trial.evaluate_into(children.x[i], children.f[i])


@operator
def cross(
    trial: Trial, rng: Generator, p: Breeding, u: Floats, v: Floats, scratch: Scratch
) -> None:
    """With the chance pc, turn the parents u and v into their children."""
    if rng.random() < p.crossover:
        if p.clips:
            clipped_sbx(trial, rng, u, v, p.crossover_index, scratch)
        else:
            sbx(trial, rng, u, v, p.crossover_index, scratch)


@routine
def clipped_sbx(
    trial: Trial, rng: Generator, u: Floats, v: Floats, index: float, scratch: Scratch
) -> None:
    """Cross u and v in place, as if there were no bounds. Each gene is crossed with chance 1/2.

    For a draw r, the spread is beta = (2r)^(1/(eta+1)), or (2 - 2r)^(-1/(eta+1)) if r > 1/2. The
    children get (u + v -+ beta (u - v))/2 in random order, clipped to the box.
    """
    genes, spreads, lower, upper = scratch.genes, scratch.spreads, trial.lower, trial.upper
    count = _choose_genes(rng, u, v, 0.0, genes)  # WFG1 needs genes far below 1e-14 crossed
    for c in range(count):
        spreads[c] = 2.0 * rng.random()
    for c in range(count):
        spreads[c] = min(spreads[c], 1.0) / min(2.0 - spreads[c], 1.0)
    powers(spreads, count, 1.0 / (index + 1.0))
    tosses = 0
    for c in range(count):
        k = genes[c]
        tosses = tosses >> 1 if c % COINS else coins(rng)
        middle, step = 0.5 * (u[k] + v[k]), ((tosses & 1) - 0.5) * (u[k] - v[k]) * spreads[c]
        u[k] = held(middle + step, lower[k], upper[k])
        v[k] = held(middle - step, lower[k], upper[k])


@routine
def sbx(trial: Trial, rng: Generator, u: Floats, v: Floats, index: float, scratch: Scratch) -> None:
    """Cross u and v in place, within the bounds. Each gene is crossed with probability 1/2.

    For the parents' values a < b, w = b - a and one draw r, each side has the spread
    beta = (r alpha)^(1/(eta+1)), or (2 - r alpha)^(-1/(eta+1)) if r alpha > 1, where
    alpha = 2 - (1 + 2 room/w)^-(eta+1). The children get (a + b -+ w beta)/2 in random order.
    """
    genes, spreads, lower, upper = scratch.genes, scratch.spreads, trial.lower, trial.upper
    count = _choose_genes(rng, u, v, _LEAST_GAP, genes)
    for c in range(count):
        k = genes[c]
        a, b = min(u[k], v[k]), max(u[k], v[k])
        spreads[2 * c] = 1.0 + 2.0 * (a - lower[k]) / (b - a)
        spreads[2 * c + 1] = 1.0 + 2.0 * (upper[k] - b) / (b - a)
    powers(spreads, 2 * count, -(index + 1.0))
    for c in range(count):
        r = rng.random()
        spreads[2 * c] = r * (2.0 - spreads[2 * c])
        spreads[2 * c + 1] = r * (2.0 - spreads[2 * c + 1])
    for c in range(2 * count):
        spreads[c] = spreads[c] if spreads[c] <= 1.0 else 1.0 / (2.0 - spreads[c])
    powers(spreads, 2 * count, 1.0 / (index + 1.0))
    tosses = 0
    for c in range(count):
        k = genes[c]
        tosses = tosses >> 1 if c % COINS else coins(rng)
        side = tosses & 1
        middle, half = 0.5 * (u[k] + v[k]), (side - 0.5) * abs(u[k] - v[k])
        u[k] = held(middle + half * spreads[2 * c + side], lower[k], upper[k])
        v[k] = held(middle - half * spreads[2 * c + 1 - side], lower[k], upper[k])


@operator
def _choose_genes(rng: Generator, u: Floats, v: Floats, least_gap: float, genes: Ints) -> int:
    """List a random half of the genes that differ by more than `least_gap`; return how many."""
    count = tosses = 0
    for k in range(u.size):
        tosses = tosses >> 1 if k % COINS else coins(rng)
        genes[count] = k
        count += tosses & (abs(u[k] - v[k]) > least_gap)
    return count


@routine
def mutate(trial: Trial, rng: Generator, x: Floats, rarity: float, index: float) -> None:
    k = gap(rng, rarity)
    while k < x.size:
        x[k] = mutated(x[k], trial.lower[k], trial.upper[k], rng.random(), index)
        k += 1 + gap(rng, rarity)


@operator
def mutated(x: float, low: float, high: float, r: float, index: float) -> float:
    """Polynomial mutation of one gene: down for a draw r under 1/2, and up by its mirror image."""
    if high == low:
        return low
    room, weight, direction = (
        (x - low, 2.0 * r, 1.0) if r < 0.5 else (high - x, 2.0 - 2.0 * r, -1.0)
    )
    reach = weight + (1.0 - weight) * (1.0 - room / (high - low)) ** (index + 1.0)
    return held(x + direction * (high - low) * (reach ** (1.0 / (index + 1.0)) - 1.0), low, high)
