"""NSGA-III: non-dominated sorting, with reference directions in the place of crowding.

Whole fronts survive while they fit. The next front fills the places that are left, with members
near the directions that have the fewest survivors.

Deb and Jain, IEEE Transactions on Evolutionary Computation 18(4), 2014.

The defaults are PlatEMO's, and so are these rules:

1. The population shrinks to the number of directions. Deb and Jain round that number up to a
   multiple of four, so a `population` that is just this, such as 92 for 91, is kept. So is any
   population beside stated `divisions`.
2. The extreme points are found anew in each generation, as in the paper's Algorithm 2. Its
   section IV-C speaks of those ever found, which is `memory: true`.
3. Where they span no hyperplane, each objective's greatest value stands for its intercept.
4. A direction's component of 0 counts as 1e-6. With 15 objectives, this decides how often a run
   on DTLZ1 converges: see docs/papers/nsga3.md.

An odd population has as many children as members, where PlatEMO's has one fewer. Mating is at
random on constrained problems too: feasibility decides only who survives.
"""

import math

import numpy as np
from numpy.random import Generator
from pydantic import Field

from evobench.algorithms.base import Algorithm
from evobench.algorithms.multiobjective.pareto import (
    front_numbers,
    grouped,
    is_feasible,
    lexicographic,
    pooled,
    subset,
)
from evobench.algorithms.multiobjective.reference import (
    Directed,
    along_and_across,
    ideal_point,
    lower_to,
    nearest_directions,
    translated,
    unit_directions,
)
from evobench.algorithms.multiobjective.variation import first_solutions, offspring, random_parents
from evobench.engine.arrays import Floats, Ints, argmin, copy, indices
from evobench.engine.draws import shuffle
from evobench.engine.jit import kernel, operator, routine
from evobench.engine.lattice import LEAST_WEIGHT
from evobench.engine.trial import Trial
from evobench.inputs.schema import Flag

_OFF_AXIS_WEIGHT = 1e-6  # stands for 0 in the search for an extreme point


class Parameters(Directed):
    memory: Flag = Field(False, description="keep each extreme point until a better one is found")

    def members(self, objectives: int) -> int:
        count = self.direction_count(objectives)
        is_rounded_up = self.population == 4 * math.ceil(count / 4)
        return self.population if is_rounded_up or self.divisions else count

    def remark(self) -> str:
        if self.divisions:
            return ""
        return (
            "Its population shrinks to the most reference directions that fit in it, unless it is "
            "their number rounded up to a multiple of four."
        )


def prepare(p: Parameters, objectives: int) -> tuple[Floats]:
    return (unit_directions(objectives, *p.layers(objectives), LEAST_WEIGHT),)


@kernel
def nsga3(trial: Trial, rng: Generator, p: Parameters, units: Floats) -> tuple[Floats, Floats]:
    members = first_solutions(trial, rng, p.population)
    ideal = ideal_point(members.f)
    extremes = np.full((trial.objectives, trial.objectives), math.inf)
    while trial.running():
        parents = random_parents(rng, p.population, p.population)
        children = offspring(trial, rng, p, members.x, parents)
        for i in range(p.population):
            lower_to(children.f[i], ideal)
        pool = pooled(members, children)
        if not p.memory:
            extremes.fill(math.inf)
        members = subset(pool, selection(rng, pool.f, p.population, ideal, extremes, units))
    return members.x, members.f


@kernel
def selection(
    rng: Generator, f: Floats, size: int, ideal: Floats, extremes: Floats, units: Floats
) -> Ints:
    """Algorithm 1: return the survivors. The last front that is needed is order[start:end]."""
    order = lexicographic(f)
    order, ends = grouped(order, front_numbers(f, order))
    start, end = 0, 0
    for end in ends:
        if end >= size:
            break
        start = end
    # The members of an infeasible front are all alike.
    if end > size and is_feasible(f[order[start]]):
        columns = translated(f, order[:end], ideal)
        update_extremes(f, order[:end], ideal, extremes)
        normalise(columns, extremes, ideal)
        niche, distance = associate(columns, units)
        last_front = order[start:end].copy()
        for place, k in enumerate(niching(rng, niche, distance, start, units.shape[0])):
            order[start + place] = last_front[k - start]
    return order[:size]


@kernel
def update_extremes(f: Floats, members: Ints, ideal: Floats, extremes: Floats) -> None:
    """Replace each axis's extreme point by the member with the least achievement, if it is less.

    The achievement is max (f_m - ideal_m) / w_m, where w is the direction of the axis.
    """
    columns, achievements = translated(f, members, ideal), np.empty(members.size)
    for axis in range(ideal.size):
        achievements.fill(0.0)
        known = 0.0
        for m in range(ideal.size):
            factor = 1.0 if m == axis else 1.0 / _OFF_AXIS_WEIGHT
            known = max(known, factor * (extremes[axis, m] - ideal[m]))
            _raise_to(factor, columns[m], achievements)
        best = argmin(achievements)
        if achievements[best] < known:
            copy(f[members[best]], extremes[axis])


@operator
def _raise_to(factor: float, column: Floats, achievements: Floats) -> None:
    for k in range(column.size):
        achievements[k] = max(achievements[k], factor * column[k])


@kernel
def normalise(columns: Floats, extremes: Floats, ideal: Floats) -> None:
    """Algorithm 2: divide each translated objective by the intercept of the extremes' plane."""
    corners, plane = np.empty_like(extremes), np.ones(ideal.size)
    for axis in range(ideal.size):
        for m in range(ideal.size):
            corners[axis, m] = extremes[axis, m] - ideal[m]
    has_plane = solve(corners, plane)  # its points have plane . f = 1
    for m in range(ideal.size):
        column = columns[m]
        factor = plane[m] if has_plane else _over_greatest(column)
        for k in range(column.size):
            column[k] *= factor


@routine
def _over_greatest(column: Floats) -> float:
    greatest = 0.0
    for value in column:
        greatest = max(greatest, value)
    return 1.0 / greatest if greatest > 0.0 else 1.0


@routine
def solve(a: Floats, b: Floats) -> bool:
    """Overwrite b with the x of a x = b, by Gaussian elimination. Return whether there is one."""
    n = b.size
    for k in range(n):
        pivot = k
        for i in range(k + 1, n):
            if abs(a[i, k]) > abs(a[pivot, k]):
                pivot = i
        b[k], b[pivot] = b[pivot], b[k]
        for j in range(k, n):
            a[k, j], a[pivot, j] = a[pivot, j], a[k, j]
        for i in range(k + 1, n):
            factor = a[i, k] / a[k, k]
            b[i] -= factor * b[k]
            for j in range(k + 1, n):
                a[i, j] -= factor * a[k, j]
    for k in range(n - 1, -1, -1):
        for j in range(k + 1, n):
            b[k] -= a[k, j] * b[j]
        b[k] /= a[k, k]
        if not math.isfinite(b[k]):
            return False
    return True


@kernel
def associate(columns: Floats, units: Floats) -> tuple[Ints, Floats]:
    """Algorithm 3: return each point's nearest direction, and its distance from that line."""
    niche, distance = nearest_directions(columns, units), np.empty(columns.shape[1])
    for k in range(niche.size):
        distance[k] = along_and_across(columns[:, k], units[niche[k]])[1]
    return niche, distance


@kernel
def niching(rng: Generator, niche: Ints, distance: Floats, start: int, directions: int) -> Ints:
    """Algorithm 4: return the points from `start` on, in the order in which they are taken.

    The paper takes one point at a time, for a random one of the directions with the fewest
    survivors: the nearest point if it has none, and else a random one. So each point has a turn,
    which is the number of survivors that its direction has by then. Equal turns go at random.
    """
    survivors, nearest = np.zeros(directions, np.int64), np.full(directions, -1)
    for k in range(start):
        survivors[niche[k]] += 1
    waiting = indices(niche.size)[start:]
    shuffle(rng, waiting)
    for k in waiting:
        j = niche[k]
        if survivors[j] == 0 and (nearest[j] < 0 or distance[k] < distance[nearest[j]]):
            nearest[j] = k
    turn = np.zeros(niche.size, np.int64)
    for k in waiting:
        j = niche[k]
        if k != nearest[j]:
            turn[k] = max(survivors[j], 1)  # turn 0 is the nearest point's
            survivors[j] = turn[k] + 1
    shuffle(rng, waiting)
    turns = np.empty(waiting.size, np.int64)
    for place, k in enumerate(waiting):
        turns[place] = turn[k]
    return grouped(waiting, turns)[0]


NSGA3 = Algorithm(
    "NSGA-III",
    nsga3,
    Parameters,
    "standard",
    "Deb and Jain, IEEE Trans. Evol. Comput. 18(4), 2014",
    multi_objective=True,
    prepare=prepare,
)
