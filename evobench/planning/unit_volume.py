"""PlatEMO's hypervolume: the share of a box around the reference front that a front dominates."""

import moocore
import numpy as np
from numpy.random import Generator

from evobench.engine.arrays import Floats, Ints
from evobench.engine.jit import kernel

_EXACT_OBJECTIVES = 5  # with more, sampling is quicker
_MARGIN = 1.1
_SAMPLES = 1_000_000  # as PlatEMO takes
_LEVELS = 2**14  # that a sample can have in each objective
_WORD = 62  # the points whose bits share an integer
METHOD = f"exact up to {_EXACT_OBJECTIVES} objectives, and else from {_SAMPLES:,} random points"


def normalised_volume(f: Floats, greatest: Floats) -> float:
    """Return the share of the box around the reference front that the points `f` dominate.

    `greatest` has the reference front's greatest value of each objective.
    """
    least = np.minimum(f.min(axis=0), 0.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        scaled = (f - least) / (_MARGIN * (greatest - least))
    inside = scaled[(scaled <= 1).all(axis=1) & (greatest > least).all()]
    if len(inside) == 0:
        return 0.0
    if f.shape[1] <= _EXACT_OBJECTIVES:
        return float(moocore.hypervolume(inside, ref=np.ones(f.shape[1])))
    return sampled_volume(inside)


def sampled_volume(points: Floats) -> float:
    """Estimate the volume that the points dominate up to (1, ..., 1).

    Every front gets the same random numbers, so a score repeats. A sample is dominated if some
    point is at or below it in every objective. For each objective and each rank, one row of bits
    marks the points up to that rank, so a sample costs one AND for each objective.
    """
    (count, objectives), least = points.shape, points.min(axis=0)
    places = np.arange(count)
    bits = np.zeros((count, -(-count // _WORD)), np.int64)
    bits[places, places // _WORD] = 1 << (places % _WORD)
    ranks = np.empty((objectives, _LEVELS), np.int64)
    below = np.zeros((objectives, count + 1, bits.shape[1]), np.int64)
    for m in range(objectives):
        order = np.argsort(points[:, m], kind="stable")
        levels = least[m] + (1 - least[m]) * (np.arange(_LEVELS) + 0.5) / _LEVELS
        ranks[m] = np.searchsorted(points[order, m], levels, "right")
        below[m, 1:] = np.bitwise_or.accumulate(bits[order])
    rng = np.random.Generator(np.random.SFC64(0))
    return float(_dominated(rng, ranks, below) / _SAMPLES * (1 - least).prod())


@kernel
def _dominated(rng: Generator, ranks: Ints, below: Ints) -> int:
    """Count the random samples that some point dominates."""
    objectives, _, words = below.shape
    rank, count = np.empty(objectives, np.int64), 0
    for _ in range(_SAMPLES):
        for m in range(objectives):
            rank[m] = ranks[m, int(rng.random() * _LEVELS)]
        for word in range(words):
            points = -1
            for m in range(objectives):
                points &= below[m, rank[m], word]
            if points:
                count += 1
                break
    return count
