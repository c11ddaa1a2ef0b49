"""Copying and sorting as plain loops. numpy's forms allocate, and take seconds to compile."""

import numpy as np
from numpy.typing import NDArray

from evobench.engine.jit import kernel, operator, routine

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_SHORT = 256  # up to this length, counting is quicker than merging
_BLOCK = 32  # the keys that the compiled loop of counting compares in one turn


@operator
def copy(source: Floats, target: Floats) -> None:
    for k in range(source.size):
        target[k] = source[k]


@operator
def total(values: Floats, n: int) -> float:
    """The sum of the first n values, from left to right."""
    result = 0.0
    for k in range(n):
        result += values[k]
    return result


@operator
def argmin(values: Floats) -> int:
    """The first index of the lowest value."""
    best, lowest = 0, values[0]
    for i in range(1, values.size):
        if values[i] < lowest:
            best, lowest = i, values[i]
    return best


@operator
def squared_distance(x: Floats, y: Floats) -> float:
    result = 0.0
    for k in range(x.size):
        result += (x[k] - y[k]) * (x[k] - y[k])
    return result


@kernel
def indices(n: int) -> Ints:
    """0, 1, ..., n - 1."""
    result = np.empty(n, np.int64)
    for i in range(n):
        result[i] = i
    return result


@kernel
def ranking(keys: Floats) -> Ints:
    """Indices from the lowest key to the highest; equal keys keep their order."""
    order = indices(keys.size)
    sort_by(keys, order)
    return order


@kernel
def sort_by(keys: Floats, order: Ints) -> None:
    """Sort the indices in `order` by their keys, stably. No key may be NaN."""
    spare = order.copy()
    if order.size <= _SHORT:
        line, equals = np.empty((order.size + _BLOCK - 1) & -_BLOCK), np.zeros(order.size, np.int64)
        _sort_by_counting(keys, spare, line, equals, order)
        return
    width = 1
    while width < order.size:
        _merge_runs(keys, order, spare, width)
        _merge_runs(keys, spare, order, 2 * width)
        width *= 4


@routine
def _sort_by_counting(keys: Floats, source: Ints, line: Floats, equals: Ints, target: Ints) -> None:
    """Place each index by counting the lower keys: quadratic, but many compare at once."""
    for k in range(line.size):
        line[k] = keys[source[k]] if k < source.size else np.inf
    for k in range(source.size):
        own, lower = line[k], 0
        for j in range(line.size):
            lower += line[j] < own
        target[lower + equals[lower]] = source[k]
        equals[lower] += 1


@routine
def _merge_runs(keys: Floats, source: Ints, target: Ints, width: int) -> None:
    n = source.size
    for start in range(0, n, 2 * width):
        middle, end = min(start + width, n), min(start + 2 * width, n)
        left, right, out = start, middle, start
        while left < middle and right < end:
            # Arithmetic in place of a branch, which the CPU would guess wrong half the time.
            a, b = source[np.uint64(left)], source[np.uint64(right)]
            take_right = np.int64(keys[np.uint64(b)] < keys[np.uint64(a)])
            target[np.uint64(out)] = a + take_right * (b - a)
            right += int(take_right)
            left += 1 - int(take_right)
            out += 1
        rest = left if left < middle else right
        for k in range(end - out):
            target[np.uint64(out + k)] = source[np.uint64(rest + k)]
