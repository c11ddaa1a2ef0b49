"""Populations, and the operators that several single-objective algorithms share."""

import math
from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Settings
from evobench.engine.arrays import Floats, Ints, copy, ranking
from evobench.engine.draws import below, between, gap, other
from evobench.engine.jit import kernel, operator
from evobench.engine.lanes import EVERY_LANE, WIDTH, load, lowest_lane
from evobench.engine.trial import Trial
from evobench.inputs.schema import Lowered

CLIP, REDRAW, NONE = range(3)


class Unconfined(Settings):
    """For an algorithm whose paper lets points leave the box. By default they may not."""

    repair: Annotated[Literal["clip", "redraw", "none"], Lowered] = Field(
        "clip", description="what happens to a gene outside the box; the paper has none"
    )

    @property
    def repair_rule(self) -> int:
        return {"clip": CLIP, "redraw": REDRAW, "none": NONE}[self.repair]

    def remark(self) -> str:
        return "Points may leave the box, as in its paper." if self.repair == "none" else ""


class Population(NamedTuple):
    """A row of `x` for each member. `f` holds a value for each, or a row of values."""

    x: Floats
    f: Floats


@kernel
def blank(size: int, dimension: int) -> Population:
    f = np.empty(size)
    for i in range(size):
        f[i] = math.inf
    return Population(np.zeros((size, dimension)), f)


@kernel
def scatter(trial: Trial, rng: Generator, size: int) -> Floats:
    """Uniform points in the box, not yet evaluated."""
    x = np.empty((size, trial.dimension))
    for i in range(size):
        randomise(trial, rng, x[i])
    return x


@kernel
def populate(trial: Trial, rng: Generator, size: int) -> Population:
    """Uniform points in the box, evaluated."""
    members = Population(scatter(trial, rng, size), np.empty(size))
    evaluate_all(trial, members)
    return members


@kernel
def clone(members: Population) -> Population:
    return Population(members.x.copy(), members.f.copy())


@operator
def evaluate_all(trial: Trial, members: Population) -> None:
    for i in range(members.f.size):
        members.f[i] = trial.evaluate(members.x[i])


@operator
def put(members: Population, i: int, x: Floats, f: float) -> None:
    copy(x, members.x[i])
    members.f[i] = f


@operator
def gather(source: Population, order: Ints, target: Population) -> None:
    """Member i of `target` becomes member order[i] of `source`."""
    for i in range(min(order.size, target.f.size)):
        put(target, i, source.x[order[i]], source.f[order[i]])


@operator
def keep_improved(members: Population, bests: Population) -> None:
    """Each of `bests` is replaced by its counterpart in `members` if that is strictly better."""
    for i in range(members.f.size):
        if members.f[i] < bests.f[i]:
            put(bests, i, members.x[i], members.f[i])


@operator
def challenge(trial: Trial, members: Population, i: int, x: Floats) -> bool:
    """Evaluate x, and let it replace member i if it is strictly better."""
    f = trial.evaluate(x)
    better = f < members.f[i]
    if better:
        put(members, i, x, f)
    return better


@operator
def worst_finite(values: Floats) -> float:
    worst = -math.inf
    for i in range(values.size):
        if worst < values[i] < math.inf:
            worst = values[i]
    return worst


@kernel
def median(values: Floats) -> float:
    order = ranking(values)
    return 0.5 * values[order[(values.size - 1) // 2]] + 0.5 * values[order[values.size // 2]]


@operator
def metropolis(rng: Generator, new: float, old: float) -> bool:
    """Accept if not worse, and otherwise with probability exp(old - new)."""
    return new <= old or rng.standard_exponential() > new - old


@operator
def redraw_gene(trial: Trial, rng: Generator, x: Floats, k: int) -> None:
    x[k] = between(rng, trial.lower[k], trial.upper[k])


@operator
def randomise(trial: Trial, rng: Generator, x: Floats) -> None:
    for k in range(x.size):
        redraw_gene(trial, rng, x, k)


@operator
def mutate_uniformly(trial: Trial, rng: Generator, x: Floats, rarity: float) -> bool:
    """Redraw each gene with the probability of `rarity`. Returns whether any was."""
    first = k = gap(rng, rarity)
    while k < x.size:
        redraw_gene(trial, rng, x, k)
        k += 1 + gap(rng, rarity)
    return first < x.size


@operator
def held(value: float, low: float, high: float) -> float:
    """`value` within [low, high]. NaN becomes `low`."""
    value = value if value >= low else low
    return value if value <= high else high


@operator
def clip(trial: Trial, x: Floats) -> None:
    lower, upper = trial.lower, trial.upper
    for k in range(x.size):
        x[k] = held(x[k], lower[k], upper[k])


@operator
def redraw_outside(trial: Trial, rng: Generator, x: Floats) -> None:
    """Redraw each gene that is outside the box, or NaN."""
    for start in range(0, x.size, WIDTH):
        lower, genes, upper = load(trial.lower, start), load(x, start), load(trial.upper, start)
        outside = EVERY_LANE - ((lower <= genes) & (genes <= upper))  # a bit for each gene
        while outside:
            redraw_gene(trial, rng, x, start + lowest_lane(outside))
            outside &= outside - 1  # clears the lowest bit


@operator
def repair(trial: Trial, rng: Generator, x: Floats, rule: int) -> None:
    if rule == CLIP:
        clip(trial, x)
    elif rule == REDRAW:
        redraw_outside(trial, rng, x)


@operator
def interior_cuts(rng: Generator, n: int) -> tuple[int, int]:
    """Two distinct genes, neither the first nor the last, in order. Needs n >= 4."""
    a = below(rng, n - 2)
    b = other(rng, n - 2, a)
    return min(a, b) + 1, max(a, b) + 1


@operator
def exchange(x: Floats, y: Floats, first: int, last: int, u: Floats, v: Floats) -> None:
    """u and v become x and y with the genes first..last exchanged."""
    for k in range(x.size):
        a, b = x[k], y[k]
        inside = (k >= first) & (k <= last)
        u[k] = b if inside else a
        v[k] = a if inside else b


@operator
def blend(rng: Generator, x: Floats, y: Floats, reach: float, u: Floats, v: Floats) -> None:
    """Opposite mixtures of x and y, with a weight from U(0, reach) for each gene."""
    for k in range(x.size):
        u[k] = reach * rng.random()
    for k in range(x.size):
        weight = u[k]
        u[k] = weight * x[k] + (1.0 - weight) * y[k]
        v[k] = (1.0 - weight) * x[k] + weight * y[k]
