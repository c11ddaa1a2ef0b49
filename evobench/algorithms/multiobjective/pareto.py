"""Dominance, the non-dominated sort, the crowding distance, and survival by the two."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from evobench.engine.arrays import Floats, Ints, copy, indices, ranking, sort_by
from evobench.engine.draws import shuffle
from evobench.engine.jit import kernel, operator, routine

# An infeasible point is told one value in all its objectives, which grows with its violation and is
# above this. No feasible value of a constrained problem is. See `engine.restrictions.ranked`.
_INFEASIBLE_FROM = 1e109


class Solutions(NamedTuple):
    """A row of `x` and of `f` for each member, and the crowding distance that it last had."""

    x: Floats
    f: Floats
    crowding: Floats


@kernel
def room_for(size: int, dimension: int, objectives: int) -> Solutions:
    return Solutions(np.empty((size, dimension)), np.empty((size, objectives)), np.zeros(size))


@operator
def move(source: Solutions, i: int, target: Solutions, j: int) -> None:
    copy(source.x[i], target.x[j])
    copy(source.f[i], target.f[j])
    target.crowding[j] = source.crowding[i]


@kernel
def pooled(a: Solutions, b: Solutions) -> Solutions:
    first = a.crowding.size
    both = room_for(first + b.crowding.size, a.x.shape[1], a.f.shape[1])
    for i in range(first):
        move(a, i, both, i)
    for i in range(b.crowding.size):
        move(b, i, both, first + i)
    return both


@kernel
def subset(members: Solutions, chosen: Ints) -> Solutions:
    result = room_for(chosen.size, members.x.shape[1], members.f.shape[1])
    for i in range(chosen.size):
        move(members, chosen[i], result, i)
    return result


@operator
def is_feasible(f: Floats) -> bool:
    """Return whether these are a point's own values, and not inf or a measure of violation."""
    return f[0] < _INFEASIBLE_FROM or f[0] != f[-1]


@kernel
def feasible_first(f: Floats) -> tuple[Ints, int]:
    """Return the feasible members and then the others by violation; and how many are feasible."""
    order, violation, feasible = indices(f.shape[0]), np.zeros(f.shape[0]), 0
    for i in range(order.size):
        if is_feasible(f[i]):
            feasible += 1
        else:
            violation[i] = f[i, 0]
    if feasible < order.size:
        sort_by(violation, order)
    return order, feasible


@operator
def compare(a: Floats, b: Floats) -> tuple[bool, bool]:
    """Whether a is better than b in some objective, and whether it is worse in some."""
    better = worse = False
    for m in range(a.size):
        better |= a[m] < b[m]
        worse |= a[m] > b[m]
    return better, worse


@operator
def crowded_winner(rng: Generator, members: Solutions, i: int, j: int) -> int:
    """The one that dominates; else the less crowded; else a coin."""
    better, worse = compare(members.f[i], members.f[j])
    if better != worse:
        return i if better else j
    if members.crowding[i] != members.crowding[j]:
        return i if members.crowding[i] > members.crowding[j] else j
    return i if rng.random() < 0.5 else j


@kernel
def survivors(rng: Generator, pool: Solutions, size: int, distinct: bool) -> Solutions:
    """Whole fronts while they fit, then the least crowded of the next; ties at random.

    With `distinct`, only one member with each objective vector is kept.
    """
    order = lexicographic(pool.f)
    if distinct:
        order = order[: _drop_repeats(pool.f, order)]
    rank = front_numbers(pool.f, order)
    order, ends = grouped(order, rank)
    start = 0
    for end in ends:
        if start >= min(size, order.size):
            break
        front = order[start:end]
        crowd(pool.f, front, pool.crowding)
        if end > size:
            keys = np.empty(pool.crowding.size)
            for i in front:
                keys[i] = -pool.crowding[i]
            shuffle(rng, front)
            sort_by(keys, front)
        start = end
    return subset(pool, order[:size])


@kernel
def lexicographic(f: Floats) -> Ints:
    """The members by their first objective, then their second, and so on."""
    order = ranking(f[:, 0].copy())
    _order_ties(f, order)
    return order


@routine
def _order_ties(f: Floats, order: Ints) -> None:
    for k in range(1, order.size):
        i, place = order[k], k
        while place > 0 and _precedes(f[i], f[order[place - 1]]):
            order[place] = order[place - 1]
            place -= 1
        order[place] = i


@operator
def _precedes(a: Floats, b: Floats) -> bool:
    for m in range(a.size):
        if a[m] != b[m]:
            return a[m] < b[m]
    return False


@routine
def _drop_repeats(f: Floats, order: Ints) -> int:
    count = 1
    for k in range(1, order.size):
        if _precedes(f[order[count - 1]], f[order[k]]):
            order[count] = order[k]
            count += 1
    return count


@kernel
def front_numbers(f: Floats, order: Ints) -> Ints:
    """The non-dominated sort: the front, from 0, of each member of a lexicographic `order`.

    In that order only an earlier member can dominate, and the first objective is settled.
    """
    columns = np.empty((f.shape[1] - 1, order.size))
    for m in range(1, f.shape[1]):
        for k in range(order.size):
            columns[m - 1, k] = f[order[k], m]
    rank, spare = np.empty(order.size, np.int64), np.empty(order.size, np.int64)
    lowest, fronts = np.empty(order.size), 0
    for k in range(order.size):
        if k and not _precedes(f[order[k - 1]], f[order[k]]):
            rank[k] = rank[k - 1]  # equal members do not dominate each other
        elif f.shape[1] == 2:
            rank[k] = _first_above(lowest, fronts, columns[0, k])
            lowest[rank[k]], fronts = columns[0, k], max(fronts, rank[k] + 1)
        else:
            rank[k] = _behind_dominators(columns, rank, k, spare)
    return rank


@operator
def _first_above(lowest: Floats, fronts: int, value: float) -> int:
    """Two objectives in O(N log N): bisect the fronts' lowest second objectives, which ascend."""
    low, high = 0, fronts
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if lowest[middle] <= value else (low, middle)
    return low


@operator
def _behind_dominators(columns: Floats, rank: Ints, k: int, spare: Ints) -> int:
    """One front behind the last that holds a dominator of k. No branches, so it vectorises."""
    first, last = columns[0], columns[-1]
    result = 0
    if columns.shape[0] == 2:
        for j in range(k):
            result = max(result, (rank[j] + 1) * ((first[j] <= first[k]) & (last[j] <= last[k])))
        return result
    for j in range(k):
        spare[j] = rank[j] + 1
    for m in range(columns.shape[0]):
        for j in range(k):
            spare[j] *= columns[m, j] <= columns[m, k]
    for j in range(k):
        result = max(result, spare[j])
    return result


@kernel
def grouped(order: Ints, rank: Ints) -> tuple[Ints, Ints]:
    """Return `order` sorted by the rank of each place, and where each rank ends.

    It is a counting sort, and stable.
    """
    fronts = 0
    for front in rank:
        fronts = max(fronts, front + 1)
    ends = np.zeros(fronts + 1, np.int64)
    for k in range(order.size):
        ends[rank[k] + 1] += 1
    for front in range(fronts):
        ends[front + 1] += ends[front]
    by_front = indices(order.size)
    for k in range(order.size):
        by_front[ends[rank[k]]] = order[k]
        ends[rank[k]] += 1
    return by_front, ends


@kernel
def crowd(f: Floats, front: Ints, crowding: Floats) -> None:
    """The crowding distances of one front, which is given in lexicographic order.

    Each objective adds the gap between a member's neighbours over the front's range, and gives
    its first and last member infinity.
    """
    line, keys = front.copy(), np.empty(crowding.size)
    for i in front:
        crowding[i] = 0.0
    for m in range(f.shape[1]):
        for i in front:
            keys[i] = f[i, m]
        if m > 0 and f.shape[1] > 2:  # with two objectives, one order is the other reversed
            sort_by(keys, line)
        span = abs(keys[line[-1]] - keys[line[0]])
        if 0.0 < span < math.inf:
            for k in range(1, line.size - 1):
                crowding[line[k]] += abs(keys[line[k + 1]] - keys[line[k - 1]]) / span
        crowding[line[0]] = crowding[line[-1]] = math.inf
