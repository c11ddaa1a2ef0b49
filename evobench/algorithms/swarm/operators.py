"""The steps that the swarm algorithms share."""

import numpy as np
from numpy.random import Generator

from evobench.algorithms.operators import Population, blank, clip, held, put, scatter
from evobench.engine.arrays import Floats, copy
from evobench.engine.draws import between, signed
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial


@operator
def fly(
    rng: Generator,
    x: Floats,
    v: Floats,
    own: Floats,
    social: Floats,
    inertia: float,
    pull: float,
    limit: Floats,
) -> None:
    """v <- inertia v + pull U (own - x) + pull U (social - x), within the limit; x <- x + v."""
    for d in range(x.size):
        force = rng.random() * (own[d] - x[d]) + rng.random() * (social[d] - x[d])
        v[d] = held(inertia * v[d] + pull * force, -limit[d], limit[d])
        x[d] += v[d]


@kernel
def speed_limit(trial: Trial, fixed: float, share_of_range: float) -> Floats:
    limit = np.empty(trial.dimension)
    for d in range(trial.dimension):
        limit[d] = fixed + share_of_range * (trial.upper[d] - trial.lower[d])
    return limit


@kernel
def random_velocities(rng: Generator, size: int, limit: Floats) -> Floats:
    v = np.empty((size, limit.size))
    for i in range(size):
        for d in range(limit.size):
            v[i, d] = signed(rng) * limit[d]
    return v


@kernel
def release(trial: Trial, rng: Generator, size: int, leaders: int) -> tuple[Population, Population]:
    """Uniform members and their leaders, none of them evaluated.

    The MATLAB codes of GWO, WOA and HHO start the leaders at the origin, where they stay until a
    value is finite. Here they start at the first members.
    """
    members = Population(scatter(trial, rng, size), np.empty(size))
    best = blank(leaders, trial.dimension)
    for i in range(leaders):
        copy(members.x[i], best.x[i])
    return members, best


@operator
def survey(trial: Trial, members: Population, leader: Population) -> None:
    """Clip and evaluate every member, and keep the best point so far as the only leader."""
    for i in range(members.f.size):
        clip(trial, members.x[i])
        members.f[i] = trial.evaluate(members.x[i])
        if members.f[i] < leader.f[0]:
            put(leader, 0, members.x[i], members.f[i])


@operator
def promote(leaders: Population, x: Floats, f: float) -> None:
    """x replaces the first leader that it beats, unless it ties with one before."""
    for rank in range(leaders.f.size):
        if f <= leaders.f[rank]:
            if f < leaders.f[rank]:
                put(leaders, rank, x, f)
            return


@operator
def share_spent(trial: Trial) -> float:
    """Of the budget. It is at most 1, although a last generation may be allowed to finish."""
    return min(trial.evaluations / trial.budget, 1.0)


@operator
def leap(rng: Generator, centre: float, reach: float, lower: float, upper: float) -> float:
    """centre ± reach (lower + r (upper - lower)): the jump of a gene in MVO and the salp swarm."""
    step = reach * between(rng, lower, upper)
    return centre + (step if rng.random() < 0.5 else -step)


@operator
def encircle(prey: float, x: float, a: float, c: float) -> float:
    """prey - A |C prey - x|: the step of a gene in GWO, WOA and HHO."""
    return prey - a * abs(c * prey - x)
