"""The compiled loops behind the true fronts."""

import math

import numpy as np

from evobench.engine.arrays import Floats, argmin
from evobench.engine.jit import kernel, operator
from evobench.problems.multi import kursawe, ridge

_BLOCK = 32


def between(a: Floats, b: Floats) -> Floats:
    """Return the distance from each row of `a` to each row of `b`."""
    return np.sqrt(sum((a[:, m, None] - b[:, m]) ** 2 for m in range(a.shape[1])))


def block_boxes(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """The corners of a box around each block of segments, widened by more than any rounding."""
    first = np.arange(0, len(starts), _BLOCK)
    low = np.minimum.reduceat(np.minimum(starts, ends), first)
    return low - 1e-9, np.maximum.reduceat(np.maximum(starts, ends), first) + 1e-9


@kernel
def to_segments(points: Floats, starts: Floats, ends: Floats, low: Floats, high: Floats) -> Floats:
    """For each point, the distance to the nearest of the segments.

    A block is searched only if its box is nearer than the best so far.
    """
    result, gaps = np.empty(points.shape[0]), np.empty(low.shape[0])
    for i in range(points.shape[0]):
        point = points[i]
        for b in range(gaps.size):
            gaps[b] = 0.0
            for m in range(point.size):
                gaps[b] += max(low[b, m] - point[m], point[m] - high[b, m], 0.0) ** 2
        nearest = _to_block(point, starts, ends, argmin(gaps))
        for b in range(gaps.size):
            if gaps[b] <= nearest * (1.0 + 1e-12):
                nearest = min(nearest, _to_block(point, starts, ends, b))
        result[i] = math.sqrt(nearest)
    return result


@operator
def _to_block(point: Floats, starts: Floats, ends: Floats, block: int) -> float:
    """The squared distance to the nearest segment of a block."""
    nearest = math.inf
    for s in range(block * _BLOCK, min((block + 1) * _BLOCK, starts.shape[0])):
        along = length = 0.0
        for m in range(point.size):
            along += (point[m] - starts[s, m]) * (ends[s, m] - starts[s, m])
            length += (ends[s, m] - starts[s, m]) ** 2
        share = min(max(along / length, 0.0), 1.0) if length > 0.0 else 0.0
        squared = 0.0
        for m in range(point.size):
            squared += (starts[s, m] + share * (ends[s, m] - starts[s, m]) - point[m]) ** 2
        nearest = min(nearest, squared)
    return nearest


@kernel
def to_patches(points: Floats, sample: Floats, span: Floats, intervals: Floats) -> Floats:
    """Distances to DTLZ7's front: the nearer end of two compass searches over its positions.

    One starts at the nearest point of the sample, and one straight below the point.
    """
    result, t = np.empty(points.shape[0]), np.empty(span.size - 1)
    for i in range(points.shape[0]):
        f, nearest, lowest = points[i], 0, math.inf
        for s in range(sample.shape[0]):
            squared = 0.0
            for m in range(span.size):
                squared += ((f[m] - sample[s, m]) / span[m]) ** 2
            if squared < lowest:
                nearest, lowest = s, squared
        for start in (sample[nearest], f):
            for m in range(t.size):
                t[m] = _within(intervals, start[m])
            lowest = min(lowest, _descend(f, t, span, intervals))
        result[i] = math.sqrt(lowest)
    return result


@operator
def _within(intervals: Floats, t: float) -> float:
    k = 1 if t > 0.5 * (intervals[0, 1] + intervals[1, 0]) else 0
    return min(max(t, intervals[k, 0]), intervals[k, 1])


@operator
def _descend(f: Floats, t: Floats, span: Floats, intervals: Floats) -> float:
    lowest, step = _squared_gap(f, t, span), 4e-3
    while step > 1e-7:
        before = lowest
        for m in range(t.size):
            for move in (step, -step):
                old, t[m] = t[m], _within(intervals, t[m] + move)
                squared = _squared_gap(f, t, span)
                if squared < lowest:
                    lowest = squared
                    break
                t[m] = old
        if lowest == before:
            step /= 4.0
    return lowest


@operator
def _squared_gap(f: Floats, t: Floats, span: Floats) -> float:
    squared, last = 0.0, 2.0 * f.size
    for m in range(t.size):
        squared += ((f[m] - t[m]) / span[m]) ** 2
        last -= ridge(t[m])
    return squared + ((f[-1] - last) / span[-1]) ** 2


@kernel
def kursawe_values(x: Floats) -> Floats:
    f = np.empty((x.shape[0], 2))
    for i in range(x.shape[0]):
        kursawe(x[i], x[i], f[i])
    return f
