"""The true Pareto fronts: a sample of each, and the distance from a point to the continuous front.

Distances are taken after each objective is divided by the front's range in it. A finite sample
would not do for them: against 1,000 points, a perfect ZDT1 solution scores worse than a good run.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.lattice import LEAST_WEIGHT, directions, layers_within, most_divisions
from evobench.problems import distances, wfg_fronts

_SEGMENTS = 1024  # in each piece of a curve; a chord then strays about 1e-6 from it
_CURVE_POINTS = 1000
_SURFACE_POINTS = 5050
_SCAN_POINTS = 2_000_001  # at which [0, 1] is searched for the ends of a front's pieces
_FEWEST_LEVELS = 4  # of a grid, in each interval of DTLZ7
_WIDEST_GAP = 0.02  # within one piece of a front, with each objective divided by its range


@dataclass(frozen=True)
class Front:
    sample: Floats  # evenly spread, with the front's corners
    distance: Callable[[Floats], Floats] | None = None  # where it can be found


def of_points(points: Floats, span: Floats) -> Front:
    """Return a front that consists of these points alone. `span` has their ranges."""

    def distance(f: Floats) -> Floats:
        return distances.between(f / span, points / span).min(axis=1)

    return Front(points, distance)


def _curve(pieces: list[Floats]) -> Front:
    """Return a front made of polylines. A piece may be a single point."""
    span = np.ptp(np.vstack(pieces), axis=0)
    pieces = [piece if len(piece) > 1 else piece[[0, 0]] for piece in pieces]
    starts = np.vstack([piece[:-1] for piece in pieces]) / span
    ends = np.vstack([piece[1:] for piece in pieces]) / span
    arcs = [np.r_[0, np.linalg.norm(np.diff(p, axis=0) / span, axis=1).cumsum()] for p in pieces]
    spacing = sum(arc[-1] for arc in arcs) / _CURVE_POINTS
    sample = []
    for piece, arc in zip(pieces, arcs, strict=True):
        at = np.linspace(0, arc[-1], max(1, round(arc[-1] / spacing)))
        sample.append(np.column_stack([np.interp(at, arc, column) for column in piece.T]))
    segments = starts, ends, *distances.block_boxes(starts, ends)
    return Front(np.vstack(sample), lambda f: distances.to_segments(f / span, *segments))


def _record_lows(height: Callable[[Floats], Floats]) -> list[tuple[float, float]]:
    """Return the intervals of [0, 1] on which `height` is lower than anywhere before."""
    t = np.linspace(0, 1, _SCAN_POINTS)
    values = height(t)
    low = np.r_[False, True, values[1:] < np.minimum.accumulate(values)[:-1], False]
    edges = np.flatnonzero(low[1:] != low[:-1]).reshape(-1, 2)
    return [(t[start], t[end - 1]) for start, end in edges]


def _graph(height: Callable[[Floats], Floats]) -> Front:
    """Return the non-dominated part of f2 = height(f1), sampled densely where a root is steep."""
    grids = [np.linspace(a**0.5, b**0.5, _SEGMENTS + 1) ** 2 for a, b in _record_lows(height)]
    return _curve([np.column_stack([t, height(t)]) for t in grids])


@cache
def convex(objectives: int) -> Front:
    return _graph(lambda t: 1 - np.sqrt(t))


@cache
def concave(objectives: int) -> Front:
    return _graph(lambda t: 1 - t**2)


@cache
def short_concave(objectives: int) -> Front:
    """Return the front of ZDT6, whose f1 is least where tan(6 pi x_1) = 9 pi."""
    angle = math.atan(9 * math.pi)
    least = 1 - math.exp(-4 * angle / (6 * math.pi)) * math.sin(angle) ** 6
    t = np.linspace(least, 1, _SEGMENTS + 1)
    return _curve([np.column_stack([t, 1 - t**2])])


@cache
def broken(objectives: int) -> Front:
    return _graph(lambda t: 1 - np.sqrt(t) - t * np.sin(10 * np.pi * t))


def _simplex(objectives: int) -> Floats:
    most = _CURVE_POINTS if objectives == 2 else _SURFACE_POINTS
    return directions(objectives, max(most_divisions(objectives, most), 1))


@cache
def plane(objectives: int) -> Front:
    def distance(f: Floats) -> Floats:
        # The projection on a simplex lowers all coordinates alike, and stops them at 0.
        excess = np.sort(2 * f)[:, ::-1].cumsum(axis=1) - 1
        lowering = (excess / np.arange(1, objectives + 1)).max(axis=1, keepdims=True)
        return np.linalg.norm(np.minimum(2 * f, lowering), axis=1)

    return Front(0.5 * _simplex(objectives), distance)


@cache
def sphere(objectives: int) -> Front:
    points = _simplex(objectives)
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    return Front(points, lambda f: np.abs(np.linalg.norm(f, axis=1) - 1))


@cache
def arc(objectives: int) -> Front:
    """Return the front of DTLZ5 and DTLZ6, at g = 0."""
    if objectives == 2:
        return sphere(2)
    angle = np.linspace(0, np.pi / 2, _SEGMENTS + 1)
    weights = 0.5 ** (np.r_[objectives - 2, np.arange(objectives - 2, 0, -1)] / 2)
    points = np.column_stack([np.outer(np.cos(angle), weights), np.sin(angle)])
    return _curve([points])


@cache
def patches(objectives: int) -> Front:
    """Return the front of DTLZ7, where each objective but the last is in one of two intervals."""

    def ridge(t: Floats) -> Floats:
        return t * (1 + np.sin(3 * np.pi * t))

    if objectives == 2:
        return _graph(lambda t: 4 - ridge(t))
    free = objectives - 1
    intervals = np.array(_record_lows(lambda t: -ridge(t)))
    count = int(_SURFACE_POINTS ** (1 / free)) // 2
    if count >= _FEWEST_LEVELS:
        levels = np.concatenate([np.linspace(a, b, count) for a, b in intervals])
        positions = np.stack(np.meshgrid(*[levels] * free), axis=-1).reshape(-1, free)
    else:  # a grid would be too coarse: random positions, and the corners that the metrics use
        rng = np.random.default_rng(0)
        chosen = intervals[rng.integers(2, size=(_SURFACE_POINTS, free))]
        corners = np.triu(np.ones((objectives, free))) * intervals[-1, 1]
        positions = np.vstack([corners, rng.uniform(chosen[..., 0], chosen[..., 1])])
    sample = np.column_stack([positions, 2 * objectives - ridge(positions).sum(axis=1)])
    span = np.ptp(sample, axis=0)
    return Front(sample, lambda f: distances.to_patches(f, sample, span, intervals))


@cache
def straight(objectives: int) -> Front:
    return _curve([np.array([[0.0, 1.0], [1.0, 0.0]])])


@cache
def dotted_line(objectives: int) -> Front:
    """Return the front of UF5, which is 21 points."""
    t = np.arange(21) / 20
    return of_points(np.column_stack([t, 1 - t]), np.ones(2))


@cache
def broken_line(objectives: int) -> Front:
    """Return the front of UF6, which is a point and two segments."""
    pieces = [np.array(ends) for ends in ([0.0], [0.25, 0.5], [0.75, 1.0])]
    return _curve([np.column_stack([t, 1 - t]) for t in pieces])


@cache
def split_plane(objectives: int) -> Front:
    """Return the front of UF9.

    It is the two parts of a plane in which one of f1 and f2 is at least three times the other.
    """
    points = _simplex(3)
    return Front(points[points[:, :2].max(axis=1) >= 3 * points[:, :2].min(axis=1) - 1e-12])


@cache
def ellipsoid(objectives: int) -> Front:
    """Return the front of WFG4 to WFG9."""
    scales = wfg_fronts.scales(objectives)
    points = sphere(objectives).sample * scales
    return Front(points, lambda f: np.abs(np.linalg.norm(f / scales, axis=1) - 1))


@cache
def wfg_line(objectives: int) -> Front:
    return _curve([wfg_fronts.line(objectives, np.array([0.0, 1.0]))])


def _wfg_convex(objectives: int, shape: Callable[[Floats], Floats]) -> Front:
    """Return a convex WFG front whose last objective has this shape.

    A point is on the front where the shape is lower than at any smaller x_1.
    """
    intervals = _record_lows(shape)
    if objectives == 2:
        grids = [np.linspace(start, end, _SEGMENTS + 1) for start, end in intervals]
        return _curve([wfg_fronts.on_convex_shape(x[:, None], shape(x)) for x in grids])
    weights = directions(objectives, *layers_within(objectives, _SURFACE_POINTS))
    x = wfg_fronts.convex_positions(np.maximum(weights, LEAST_WEIGHT), shape(wfg_fronts.grid()))
    x = x[np.any([(start <= x[:, 0]) & (x[:, 0] <= end) for start, end in intervals], axis=0)]
    corners = np.tril(np.ones((objectives, objectives - 1)), -1)
    x = np.vstack([corners, x])
    return Front(wfg_fronts.on_convex_shape(x, shape(x[:, 0])))


@cache
def wfg_mixed(objectives: int) -> Front:
    return _wfg_convex(objectives, wfg_fronts.mixed)


@cache
def wfg_disconnected(objectives: int) -> Front:
    return _wfg_convex(objectives, wfg_fronts.disconnected)


@cache
def kursawe(objectives: int) -> Front:
    """Return the front of Kursawe's problem in three variables.

    It is found numerically, by perturbing a grid's best points ever more finely.
    """
    rng = np.random.default_rng(0)
    axis = np.linspace(-1.25, 0.25, 31)  # includes 0, and surrounds the Pareto set
    x, f = _kursawe_best(np.stack(np.meshgrid(axis, axis, axis), axis=-1).reshape(-1, 3).round(9))
    for step in np.geomspace(0.05, 5e-5, 24):
        # Half of the parents come from the ends of the pieces, where the front is flat and slow.
        ends = np.r_[-1, _breaks(f), _breaks(f) - 1]
        moved = x[np.r_[rng.integers(len(x), size=5000), rng.choice(ends, 5000)]]
        # |x|^0.8 has a cusp at 0, so a coordinate that is exactly 0 stays there.
        moved += step * rng.standard_normal(moved.shape) * (moved != 0)
        x, f = _kursawe_best(np.vstack([x, moved]))
    pieces = np.split(f, _breaks(f))
    kept: list[Any] = [
        np.linspace(0, len(p) - 1, min(len(p), _SEGMENTS)).astype(int) for p in pieces
    ]
    return _curve([piece[rows] for piece, rows in zip(pieces, kept, strict=True)])


def _breaks(f: Floats) -> Any:
    """Return the index at which each piece of a sorted front begins, except the first."""
    gaps = np.linalg.norm(np.diff(f, axis=0) / np.ptp(f, axis=0), axis=1)
    return np.flatnonzero(gaps > _WIDEST_GAP) + 1


def _kursawe_best(x: Floats) -> tuple[Floats, Floats]:
    f = distances.kursawe_values(x)
    order = np.lexsort(f.T[::-1])
    second = f[order, 1]
    order = order[np.r_[True, second[1:] < np.minimum.accumulate(second)[:-1]]]
    return x[order], f[order]
