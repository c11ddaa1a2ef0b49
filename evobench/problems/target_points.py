"""The points at which Deb and Jain's reference directions meet the front of DTLZ1 to DTLZ4.

Their paper on NSGA-III takes IGD against these alone, and many of its successors do. A run that
puts a point on each scores 0, which no run can against a dense sample of the front.
"""

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.lattice import directions

LAYERS = {3: (12, 0), 5: (6, 0), 8: (3, 2), 10: (3, 2), 15: (2, 1)}  # by the number of objectives
_PLANE, _SPHERES = "dtlz1", ("dtlz2", "dtlz3", "dtlz4")


def has_front(name: str, objectives: int) -> bool:
    return name in (_PLANE, *_SPHERES) and objectives in LAYERS


def front(name: str, objectives: int) -> Floats:
    weights = directions(objectives, *LAYERS[objectives])
    if name == _PLANE:
        return weights / 2
    return weights / np.linalg.norm(weights, axis=1, keepdims=True)
