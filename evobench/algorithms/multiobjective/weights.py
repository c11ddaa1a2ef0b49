"""The weight vectors of MOEA/D and MOEA/D-DE, and what the two do with them."""

import math
from functools import lru_cache

import numpy as np

from evobench.engine.arrays import Floats, Ints
from evobench.engine.jit import operator
from evobench.engine.lattice import directions, layers_within, most_divisions, simplex_lattice

# A thinned lattice is lopsided if one objective's mean weight is this many times another's. With
# three objectives and 100 weights, it is 1.012.
_LOPSIDED = 1.02

# How far the last few weights lie from the centre, as a share of the way to the simplex's boundary.
# It is irrational, so that they fall on no lattice.
_OFF_CENTRE = math.sqrt(0.5)


@lru_cache(maxsize=16)
def thinned_lattice(size: int, objectives: int) -> tuple[Ints, int]:
    """Return `size` points of the coarsest lattice that has enough, and its divisions."""
    divisions = most_divisions(objectives, size - 1) + 1
    points = simplex_lattice(objectives, divisions)
    # Drop the most central point, then each time the one farthest from the edges and the gaps.
    depth = 2 * points.min(axis=1) ** 2 * len(points) - (points**2).sum(axis=1) / divisions**2
    kept = np.ones(len(points), bool)
    for _ in range(len(points) - size):
        gone = np.argmax(np.where(kept, depth, -np.inf))
        kept[gone] = False
        depth = np.minimum(depth, ((points - points[gone]) ** 2).sum(axis=1) * len(points))
    return points[kept], divisions


def is_lopsided(points: Ints) -> bool:
    totals = points.sum(axis=0)
    return bool(totals.max() > _LOPSIDED * totals.min())


def balanced_weights(size: int, objectives: int) -> Floats:
    """Return `size` weight vectors in which every objective has the same mean weight.

    They begin with the one or two layers that fit. Gaps are then filled from the next finer
    lattice, each point together with all its rotations. Fewer places than objectives are then
    left, for points around the centre.
    """
    if size < objectives:
        return _around_the_centre(size, objectives)
    outer, inner = layers_within(objectives, size)
    weights = directions(objectives, outer, inner)
    if len(weights) == size:
        return weights
    # The centre is kept free, since it alone can balance a single place that is left.
    weights, finer = _off_centre(weights), _off_centre(directions(objectives, outer + 1))
    gaps = np.full(len(finer), math.inf)
    newcomers = weights
    while size - len(weights) >= objectives:
        for point in newcomers:
            gaps = np.minimum(gaps, ((finer - point) ** 2).sum(axis=1))
        farthest = finer[np.argmax(gaps)]
        newcomers = np.unique([np.roll(farthest, turn) for turn in range(objectives)], axis=0)
        weights = np.vstack([weights, newcomers])
    return np.vstack([weights, _around_the_centre(size - len(weights), objectives)])


def _off_centre(weights: Floats) -> Floats:
    return weights[weights.max(axis=1) > weights.min(axis=1)]


def _around_the_centre(count: int, objectives: int) -> Floats:
    """Return points whose mean is the centre. Each leans to its own share of the objectives."""
    if count == 0:
        return np.empty((0, objectives))
    shares = np.arange(objectives) % count == np.arange(count)[:, None]
    lean = shares - shares.mean(axis=1, keepdims=True)
    return 1 / objectives + _OFF_CENTRE * lean / shares.sum(axis=1).max()


def neighbourhoods(points: Floats | Ints, size: int) -> Ints:
    """Return, for each point, the nearest ones in order of distance. The first is itself."""
    near = np.empty((len(points), min(size, len(points))), np.int64)
    for i, point in enumerate(points):
        near[i] = np.argsort(((points - point) ** 2).sum(axis=1), kind="stable")[:size]
    return near


@operator
def tchebycheff(f: Floats, weight: Floats, ideal: Floats) -> float:
    """Return max w (f - z), for the ideal point z."""
    cost = 0.0
    for m in range(f.size):
        cost = max(cost, weight[m] * (f[m] - ideal[m]))
    return cost
