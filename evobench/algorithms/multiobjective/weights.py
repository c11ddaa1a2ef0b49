"""The weight vectors of MOEA/D and MOEA/D-DE, and what the two do with them."""

import numpy as np

from evobench.engine.arrays import Floats, Ints
from evobench.engine.jit import operator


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
