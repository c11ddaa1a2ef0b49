"""The hypervolume of a front, for the code that stores it and the code that reports it."""

import math

import moocore
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EXACT_OBJECTIVES = 6  # with more, the exact volume of a large front takes minutes
_EXACT_STEPS = 20_000_000


def hypervolume(front: Floats, reference: Floats) -> float:
    """Return the hypervolume with all objectives minimised, or an estimate if that is costly."""
    objectives = front.shape[1]
    if objectives <= EXACT_OBJECTIVES:
        return float(moocore.hypervolume(front, ref=reference))
    inside = front[(front < reference).all(axis=1)]
    points = len(inside)
    if points == 0:
        return 0.0
    # The exact method recurses, a point at a time, until four objectives are left.
    steps = points * math.comb(points, min(objectives - 4, points // 2))
    if steps <= _EXACT_STEPS:
        return float(moocore.hypervolume(inside, ref=reference))
    return estimate(inside, reference)


def estimate(front: Floats, reference: Floats) -> float:
    """Estimate the volume by quasi-Monte Carlo. All points must dominate the reference point.

    The method sends rays evenly in all directions, and so misses most of a long, thin volume.
    Each objective is therefore scaled until the volume's bounding box is the unit cube.
    """
    sides = reference - front.min(axis=0)
    share = moocore.hv_approx((front - reference) / sides, ref=np.zeros(len(sides)))
    return float(share * sides.prod())


def method(objectives: int) -> str:
    """Say, for a report, how `hypervolume` works with so many objectives."""
    if objectives <= EXACT_OBJECTIVES:
        return "exact"
    return "exact for a small front, and else estimated by quasi-Monte Carlo"


def ranges(points: Floats) -> Floats:
    """Return each objective's range. One that does not vary borrows a range, to keep the unit."""
    spans = np.ptp(points, axis=0)
    return np.where(spans > 0, spans, spans.max() or np.abs(points).max() or 1.0)


def reference_beyond(points: Floats) -> Floats:
    """Return a reference point that lies beyond all the points by a tenth of their range."""
    worst = points.max(axis=0)
    return np.maximum(worst + 0.1 * ranges(points), np.nextafter(worst, np.inf))
