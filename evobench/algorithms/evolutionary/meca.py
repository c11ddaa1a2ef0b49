"""MECA: the M-elite coevolutionary algorithm.

The best M members each lead a team: they cooperate with other elites, and lead common members.

Mu, Jiao and Liu, Journal of Software 20(11), 2009.

The text does not give the paper's numbers. The default reading, chosen because it does, departs
from it twice; `reading: printed` follows the text.

1. CCOII (eq. 9) draws one lambda for the offspring, not one for each gene.
2. The cut points of eqs. 5 and 6 may be the first and last gene, and are drawn in turn.

Where the paper is silent: offspring are clipped to the box, of equal members the later sorts
first, and an elite with no common member left to lead cooperates. With one gene there is nothing
to cut, so CCOI runs; with two or three there is no interior pair, so the default cuts are used.
"""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.random import Generator
from pydantic import Field, model_validator

from evobench.algorithms.base import Algorithm, Probability, Settings
from evobench.algorithms.operators import (
    Population,
    blank,
    blend,
    clip,
    exchange,
    gather,
    interior_cuts,
    metropolis,
    mutate_uniformly,
    populate,
    put,
)
from evobench.engine.arrays import Floats, copy, indices, sort_by, squared_distance, total
from evobench.engine.draws import below, other, rarity, signed
from evobench.engine.jit import kernel, operator, routine
from evobench.engine.trial import Trial
from evobench.inputs.schema import Flag, KeyFault, Lowered, Whole


class Parameters(Settings):
    population: Whole = Field(100, ge=3, description="N, the number of members")
    elites: Whole = Field(20, ge=2, description="M, the number of elites; below N")
    pcu: Probability = Field(0.3, description="chance of a cuboid crossover (CCOI, CCOII)")
    discrete: Flag = Field(True, description="use DCO; if false, CCOI runs in its place")
    flip: Flag = Field(True, description="use FCO; if false, DCO runs in its place")
    mutation: Flag = Field(True, description="use MO; if false, CCOII runs in its place")
    reading: Annotated[Literal["default", "printed"], Lowered] = Field(
        "default", description="the reading that fits the paper's tables, or its text"
    )

    @model_validator(mode="after")
    def _some_are_common(self) -> Self:
        if self.elites >= self.population:
            raise KeyFault("elites", f"must be below the population, {self.population}")
        return self

    @property
    def printed(self) -> bool:
        return self.reading == "printed"

    @property
    def team(self) -> int:
        """The size of a team, G = ceil(0.8 (N - M) / M). It is computed in integers."""
        return -(-4 * (self.population - self.elites) // (5 * self.elites))

    def remark(self) -> str:
        if self.printed:
            return "Reading: printed, the paper's text as it stands."
        return (
            "Reading: default, chosen because it fits the paper's tables. It departs from the text "
            "twice: CCOII draws one lambda per offspring, and cut points include the end genes."
        )


@kernel
def meca(trial: Trial, rng: Generator, p: Parameters) -> None:
    child = populate(trial, rng, p.population)
    parent = blank(p.population, trial.dimension)
    u, v = np.empty(trial.dimension), np.empty(trial.dimension)
    near = _half_mean_width(trial, u)
    while trial.running():
        _sort(child, parent)
        _run_teams(trial, rng, p, parent, child, indices(p.population), near, u, v)


@routine
def _run_teams(
    trial: Trial,
    rng: Generator,
    p: Parameters,
    parent: Population,
    child: Population,
    pool: np.ndarray,
    near: float,
    u: Floats,
    v: Floats,
) -> None:
    """One generation. `pool[p.elites:end]` holds the common members not yet replaced."""
    end = p.population
    mutation = rarity(2.0 / trial.dimension)
    for i in range(p.elites):
        for _ in range(p.team):
            if rng.random() < 0.5 or end == p.elites:
                j = other(rng, p.elites, i)
                _cooperate(trial, rng, p, parent.x[i], parent.x[j], near, u, v)
                _keep_if_not_worse(trial, child, i, u)  # eq. 7
                _keep_if_not_worse(trial, child, j, v)  # eq. 8
            else:
                slot = p.elites + below(rng, end - p.elites)
                j = pool[slot]
                _lead(trial, rng, p, parent.x[i], parent.x[j], mutation, u)
                value = trial.evaluate(u)
                if metropolis(rng, value, parent.f[j]):  # eq. 11
                    put(child, j, u, value)
                    end -= 1
                    pool[slot] = pool[end]


@operator
def _cooperate(
    trial: Trial,
    rng: Generator,
    p: Parameters,
    x: Floats,
    y: Floats,
    near: float,
    u: Floats,
    v: Floats,
) -> None:
    """Two offspring of the elites x and y."""
    if rng.random() >= p.pcu and x.size > 1:
        first, last = cut_points(rng, x.size, p.printed)
        if p.flip and rng.random() < 0.5 and squared_distance(x, y) < near * near:
            fco(x, y, first, last, u, v)
            clip(trial, u)
            clip(trial, v)
            return
        if p.discrete:
            exchange(x, y, first, last, u, v)  # DCO, eq. 5
            return
    blend(rng, x, y, 2.0, u, v)  # CCOI, eq. 3
    clip(trial, u)  # eq. 4
    clip(trial, v)


@operator
def _lead(
    trial: Trial, rng: Generator, p: Parameters, x: Floats, y: Floats, mutation: float, u: Floats
) -> None:
    """One offspring of the elite x and the common member y."""
    if rng.random() < p.pcu or not p.mutation:
        ccoii(rng, x, y, p.printed, u)
        clip(trial, u)
    else:
        copy(x, u)
        mutate_uniformly(trial, rng, u, mutation)  # MO, eq. 10


@operator
def cut_points(rng: Generator, n: int, printed: bool) -> tuple[int, int]:
    if printed and n >= 4:
        return interior_cuts(rng, n)
    first = below(rng, n - 1)
    return first, first + 1 + below(rng, n - 1 - first)


@operator
def fco(x: Floats, y: Floats, first: int, last: int, u: Floats, v: Floats) -> None:
    """Flip crossover, eq. 6: each takes the other's segment, reversed."""
    copy(x, u)
    copy(y, v)
    for k in range(first, last + 1):
        u[k] = y[first + last - k]
        v[k] = x[first + last - k]


@operator
def ccoii(rng: Generator, x: Floats, y: Floats, per_gene: bool, u: Floats) -> None:
    """Cuboid crossover II, eq. 9: u = x + lambda (x - y), with lambda from U(-1, 1)."""
    if per_gene:
        for k in range(x.size):
            u[k] = x[k] + signed(rng) * (x[k] - y[k])
    else:
        step = signed(rng)
        for k in range(x.size):
            u[k] = x[k] + step * (x[k] - y[k])


@operator
def _keep_if_not_worse(trial: Trial, child: Population, i: int, x: Floats) -> None:
    value = trial.evaluate(x)
    if value <= child.f[i]:
        put(child, i, x, value)


@operator
def _half_mean_width(trial: Trial, spare: Floats) -> float:
    """The distance below which two elites may flip."""
    for k in range(spare.size):
        spare[k] = trial.upper[k] - trial.lower[k]
    return 0.5 * total(spare, spare.size) / spare.size


@kernel
def _sort(child: Population, parent: Population) -> None:
    """Both become the members of `child`, best first; of equal ones, the later first."""
    size = child.f.size
    order = np.empty(size, np.int64)
    for i in range(size):
        order[i] = size - 1 - i
    sort_by(child.f, order)
    gather(child, order, parent)
    copy(parent.x.reshape(-1), child.x.reshape(-1))
    copy(parent.f, child.f)


MECA = Algorithm(
    "MECA", meca, Parameters, "from the paper", "Mu, Jiao and Liu, Journal of Software 20(11), 2009"
)
