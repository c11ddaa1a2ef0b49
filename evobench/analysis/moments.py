"""Means, deviations and ties for results that span hundreds of decades."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_ULPS = 64  # a sum of 100 terms, such as F15 at its optimum, rounds by some tens of ulp


def _scale(values: Floats) -> int:
    """Return the largest value's binary exponent. Scaling by a power of two changes no bit."""
    return math.frexp(float(np.abs(values).max()))[1]


def mean(values: Floats) -> float:
    if values.size == 0 or not np.isfinite(values).all():
        return float(values.sum()) if values.size else math.nan
    scale = _scale(values)
    average = math.ldexp(math.fsum(np.ldexp(values, -scale).tolist()) / values.size, scale)
    return min(max(average, float(values.min())), float(values.max()))


def std(values: Floats) -> float:
    """Return the sample deviation. It rescales first, since the square of 1e-200 would be 0."""
    if values.size < 2 or not np.isfinite(values).all():
        return math.nan
    scale = _scale(values)
    scaled = np.ldexp(values, -scale)
    deviation = math.sqrt(((scaled - mean(scaled)) ** 2).sum() / (values.size - 1))
    return deviation * 2.0 ** (scale // 2) * 2.0 ** (scale - scale // 2)


def rounding(value: float) -> float:
    """Return the difference from `value` that the objective's own rounding can make."""
    return _ULPS * math.ulp(value) if value and math.isfinite(value) else 0.0


def snapped(values: Floats) -> Floats:
    """Return the values, with those that differ by rounding alone made equal."""
    result, anchor = values.astype(float), -math.inf
    for i in np.argsort(values).tolist():
        if result[i] <= anchor + rounding(anchor):
            result[i] = anchor
        anchor = result[i]
    return result


def tied_within(values: Floats, threshold: float) -> Floats:
    """Return the values, with each cluster that is no wider than `threshold` made equal.

    A wider cluster is cut at its largest gap, so that the closest values stay together.
    """
    if not threshold:
        return values
    finite = np.flatnonzero(np.isfinite(values))
    order = finite[np.argsort(values[finite])]
    result = values.astype(float)
    waiting = np.split(order, 1 + np.flatnonzero(np.diff(values[order]) > threshold))
    while waiting:
        cluster = waiting.pop()
        if cluster.size < 2:
            continue
        if np.ptp(values[cluster]) <= threshold:
            result[cluster] = values[cluster[0]]
        else:
            waiting += np.split(cluster, [1 + np.diff(values[cluster]).argmax()])
    return result


def ranks(values: Floats, *, ties_share: bool = True) -> Floats:
    """Return ranks as `exact_ranks` does, but let values tie if they differ by rounding alone."""
    return exact_ranks(snapped(values), ties_share=ties_share)


def exact_ranks(values: Floats, *, ties_share: bool = True) -> Floats:
    """Rank the values from 1 for the lowest.

    Ties get their mean rank. Without `ties_share`, they all get the lowest of their ranks.
    """
    ordered = np.sort(values)
    first, last = (np.searchsorted(ordered, values, side) for side in ("left", "right"))
    return ((first + 1 + last) / 2 if ties_share else first + 1).astype(float)


def holm(p_values: Sequence[float]) -> list[float]:
    """Return Holm's adjusted p-values, in the order given."""
    adjusted, highest = [1.0] * len(p_values), 0.0
    for place, i in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        highest = adjusted[i] = min(1.0, max(highest, (len(p_values) - place) * p_values[i]))
    return adjusted
