"""The optimum of Michalewicz's function, which is separable: one search for each coordinate."""

import math
from functools import lru_cache

import numpy as np

from evobench.engine.arrays import Floats


def _height(i: int, x: float) -> float:
    return math.sin(x) * math.sin(i * x * x / math.pi) ** 20


def _peak(i: int, lobe: int) -> float:
    """Return the top of one lobe of term i, by bisection on the slope of its logarithm."""
    low, high = math.pi * math.sqrt(lobe / i), math.pi * math.sqrt((lobe + 1) / i)
    for _ in range(55):
        x = (low + high) / 2
        slope = 1 / math.tan(x) + 40 * i * x / math.pi / math.tan(i * x * x / math.pi)
        low, high = (x, high) if slope > 0 else (low, x)
    return low


@lru_cache(maxsize=32)
def _best(n: int) -> tuple[float, ...]:
    # The highest lobe is one of those beside pi/2, which lies in lobe i/4.
    return tuple(
        max(
            (_peak(i, lobe) for lobe in range(max(0, i // 4 - 1), min(i, i // 4 + 2))),
            key=lambda x: _height(i, x),
        )
        for i in range(1, n + 1)
    )


def optimum_point(n: int) -> Floats:
    return np.array(_best(n))


def optimum_value(n: int) -> float:
    return -math.fsum(_height(i, x) for i, x in enumerate(_best(n), 1))
