"""P-values of rank tests: by counting every arrangement where that is quick.

The usual approximations call 3 tied runs against 3 significant, although one deal in ten gives
that outcome. Ranks are whole or halves, so twice a rank is an integer, and sums can be counted.
"""

import math
from itertools import permutations

import numpy as np
import scipy
from numpy.typing import NDArray

from evobench.analysis.moments import Floats

Ints = NDArray[np.int64]

# These limits keep the cost of a test to some tens of milliseconds.
_RANK_SUM_STEPS = 10_000_000
_RANK_SUM_RUNS = 2000
_SIGNED_RANK_PROBLEMS = 100
_FRIEDMAN_STEPS = 400_000
_FRIEDMAN_ALGORITHMS = 7
_SHUFFLES = 20_000
_SHUFFLED_PROBLEMS, _SHUFFLED_ALGORITHMS = 15, 30


def _doubled(ranks: Floats) -> Ints:
    return np.rint(2 * ranks).astype(np.int64)


def rank_sum(ranks: Floats, size: int) -> float:
    """Return the chance that `size` random ranks sum as far from average as the first `size` do."""
    if np.ptp(ranks) == 0:
        return 1.0
    if 2 * size > ranks.size:
        ranks, size = ranks[::-1], ranks.size - size
    counted = _counted_rank_sum(_doubled(ranks), size)
    if counted is not None:
        return counted
    variance = size * (ranks.size - size) / (ranks.size - 1) * ranks.var()
    distance = abs(ranks[:size].sum() - size * ranks.mean()) - 0.5  # corrected for continuity
    return min(1.0, 2 * float(scipy.special.ndtr(-distance / math.sqrt(variance))))


def _counted_rank_sum(ranks: Ints, size: int) -> float | None:
    # With the commonest rank as 0, the runs that share it add nothing to a sum.
    distinct, counts = np.unique(ranks, return_counts=True)
    scores = ranks - distinct[counts.argmax()]
    scores //= np.gcd.reduce(scores)
    others = np.sort(scores[scores != 0])
    most = min(size, others.size)
    low, high = int(others[:most].clip(max=0).sum()), int(others[-most:].clip(min=0).sum())
    if ranks.size > _RANK_SUM_RUNS or others.size * most * (high - low) > _RANK_SUM_STEPS:
        return None
    ways = np.zeros((most + 1, high - low + 1))  # to reach each sum with so many of the others
    ways[0, -low] = 1
    for score in others.tolist():
        if score > 0:
            ways[1:, score:] += ways[:-1, :-score].copy()
        else:
            ways[1:, :score] += ways[:-1, -score:].copy()
    centre = size * int(scores.sum())
    observed = abs(ranks.size * int(scores[:size].sum()) - centre)
    extreme = np.abs(ranks.size * np.arange(low, high + 1) - centre) >= observed
    tied, deals = ranks.size - others.size, math.comb(ranks.size, size)
    weights = [math.comb(tied, size - taken) / deals for taken in range(most + 1)]
    return min(1.0, float(ways[:, extreme].sum(axis=1) @ np.array(weights)))


def signed_rank(signed: Floats) -> float:
    """Return the chance that the ranks, with random signs, sum as far from 0 as these do."""
    if signed.size > _SIGNED_RANK_PROBLEMS:
        return 2 * float(scipy.special.ndtr(-abs(signed.sum()) / math.sqrt((signed**2).sum())))
    ranks = _doubled(np.abs(signed))
    chances = np.zeros(int(ranks.sum()) + 1)  # of each sum of the positive ranks
    chances[0] = 1
    for rank in ranks.tolist():
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    smaller = int(min(ranks[signed > 0].sum(), ranks[signed < 0].sum()))
    return min(1.0, 2 * float(chances[: smaller + 1].sum()))


def friedman(ranks: Floats) -> tuple[float, bool]:
    """Return the chance that shuffling each problem's row spreads the rank sums as widely.

    Also return whether that chance is only an upper bound, because no shuffle did so.
    """
    algorithms = ranks.shape[1]
    rows = _doubled(ranks[np.ptp(ranks, axis=1) > 0]) - (algorithms + 1)
    if len(rows) == 0:
        return 1.0, False
    observed = int((rows.sum(axis=0) ** 2).sum())
    rows = np.array(sorted(map(sorted, rows.tolist())))  # the config's order must not matter
    counted = _counted_friedman(rows, observed)
    if counted is not None:
        return counted, False
    if len(rows) < _SHUFFLED_PROBLEMS and algorithms <= _SHUFFLED_ALGORITHMS:
        reached = _shuffles_reaching(rows, observed)
        return (1 + reached) / (1 + _SHUFFLES), reached == 0
    statistic = (algorithms - 1) * observed / (rows**2).sum()
    return float(scipy.special.chdtrc(algorithms - 1, statistic)), False


def _counted_friedman(rows: Ints, observed: int) -> float | None:
    algorithms = rows.shape[1]
    if algorithms > _FRIEDMAN_ALGORITHMS:
        return None
    sums, chances, steps = np.zeros((1, algorithms), np.int64), np.ones(1), 0
    for row in rows.tolist():
        orders = np.array(sorted(set(permutations(row))))
        steps += len(sums) * len(orders)
        if steps > _FRIEDMAN_STEPS:
            return None
        # Which algorithm has which sum does not matter, so sorted sums stand for all their orders.
        sums = np.sort((sums[:, None] + orders).reshape(-1, algorithms), axis=1)
        chances = np.repeat(chances / len(orders), len(orders))
        order = np.lexsort(sums.T)
        sums = sums[order]
        starts = np.flatnonzero(np.r_[True, (sums[1:] != sums[:-1]).any(axis=1)])
        sums, chances = sums[starts], np.add.reduceat(chances[order], starts)
    return min(1.0, float(chances[(sums**2).sum(axis=1) >= observed].sum()))


def _shuffles_reaching(rows: Ints, observed: int) -> int:
    rng = np.random.default_rng(0)
    sums = np.zeros((_SHUFFLES, rows.shape[1]), np.int64)
    for row in rows:
        sums += rng.permuted(np.tile(row, (_SHUFFLES, 1)), axis=1)
    return int(((sums**2).sum(axis=1) >= observed).sum())
