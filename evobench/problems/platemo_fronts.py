"""The reference fronts of PlatEMO 4, against which most many-objective papers take their scores.

Each has about 10,000 points. They are not all evenly spread, and WFG3's is only a part of the true
front, but a score can be held against a printed one only if its front is the same.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import moocore
import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.lattice import LEAST_WEIGHT, directions, layers_within
from evobench.problems import wfg_fronts

_POINTS = 10_000
_DTLZ7_INTERVALS = (0.0, 0.251412, 0.631627, 0.859401)
_ZDT6_START = 0.280775


def _steps(start: float = 0.0) -> Floats:
    return np.linspace(start, 1, _POINTS)


def _weights(objectives: int) -> Floats:
    return np.maximum(directions(objectives, *layers_within(objectives, _POINTS)), LEAST_WEIGHT)


def _non_dominated(points: Floats) -> Floats:
    return points[moocore.is_nondominated(points, keep_weakly=True)]


def _graph(height: Callable[[Floats], Floats], start: float = 0.0) -> Callable[[int], Floats]:
    return lambda objectives: np.column_stack([_steps(start), height(_steps(start))])


def _zdt3(objectives: int) -> Floats:
    t = _steps()
    return _non_dominated(np.column_stack([t, 1 - np.sqrt(t) - t * np.sin(10 * np.pi * t)]))


def _plane(objectives: int) -> Floats:
    return _weights(objectives) / 2


def _sphere(objectives: int) -> Floats:
    weights = _weights(objectives)
    return weights / np.linalg.norm(weights, axis=1, keepdims=True)


def _arc(objectives: int) -> Floats:
    u, v = np.array([_steps(), 1 - _steps()]) / np.hypot(_steps(), 1 - _steps())
    halvings = np.r_[objectives - 2, np.arange(objectives - 2, 0, -1)]
    return np.column_stack([np.outer(u, math.sqrt(0.5) ** halvings), v])


def _patches(objectives: int) -> Floats:
    """DTLZ7: a full grid over all objectives but the last, along two intervals laid end to end."""
    free, count = objectives - 1, 1
    while count**free < _POINTS:
        count += 1
    _, first_end, second_start, second_end = _DTLZ7_INTERVALS
    along = np.linspace(0, first_end + second_end - second_start, count)
    levels = np.where(along <= first_end, along, along - first_end + second_start)
    positions = np.stack(np.meshgrid(*[levels] * free), axis=-1).reshape(-1, free)
    ridges = positions * (1 + np.sin(3 * np.pi * positions))
    return np.column_stack([positions, 2 * objectives - ridges.sum(axis=1)])


def _convex(objectives: int, shape: Callable[[Floats], Floats]) -> Floats:
    x = wfg_fronts.convex_positions(_weights(objectives), shape(wfg_fronts.grid()))
    return wfg_fronts.on_convex_shape(x, shape(x[:, 0]))


def _wfg1(objectives: int) -> Floats:
    return _convex(objectives, wfg_fronts.mixed)


def _wfg2(objectives: int) -> Floats:
    return _non_dominated(_convex(objectives, wfg_fronts.disconnected))


def _wfg3(objectives: int) -> Floats:
    return wfg_fronts.line(objectives, _steps())


def _ellipsoid(objectives: int) -> Floats:
    return _sphere(objectives) * wfg_fronts.scales(objectives)


def _uf5(objectives: int) -> Floats:
    t = np.arange(21) / 20
    return np.column_stack([t, 1 - t])


def _uf6(objectives: int) -> Floats:
    t = _steps()
    t = t[~(((t > 0) & (t < 0.25)) | ((t > 0.5) & (t < 0.75)))]
    return np.column_stack([t, 1 - t])


def _uf9(objectives: int) -> Floats:
    weights = _weights(3)
    first, rest = weights[:, 0], 1 - weights[:, 2]
    return weights[~((first > rest / 4) & (first < rest * 3 / 4))]


_FRONTS: dict[str, Callable[[int], Floats]] = {
    **dict.fromkeys(["zdt1", "zdt4", "uf1", "uf2", "uf3"], _graph(lambda t: 1 - np.sqrt(t))),
    **dict.fromkeys(["zdt2", "uf4"], _graph(lambda t: 1 - t**2)),
    "zdt3": _zdt3,
    "zdt6": _graph(lambda t: 1 - t**2, _ZDT6_START),
    "dtlz1": _plane,
    **dict.fromkeys(["dtlz2", "dtlz3", "dtlz4", "uf8", "uf10"], _sphere),
    **dict.fromkeys(["dtlz5", "dtlz6"], _arc),
    "dtlz7": _patches,
    **dict.fromkeys(["wfg1", "wfg1-platemo"], _wfg1),
    "wfg2": _wfg2,
    "wfg3": _wfg3,
    **dict.fromkeys([f"wfg{number}" for number in range(4, 10)], _ellipsoid),
    "uf5": _uf5,
    "uf6": _uf6,
    "uf7": _graph(lambda t: 1 - t),
    "uf9": _uf9,
}
_MOST_OBJECTIVES_OF_DTLZ7 = 20  # its grid has 2^(M - 1) points or more


def has_front(name: str, objectives: int) -> bool:
    return name in _FRONTS and (name != "dtlz7" or objectives <= _MOST_OBJECTIVES_OF_DTLZ7)


def front(name: str, objectives: int) -> Floats:
    return _made(_FRONTS[name], objectives)


@lru_cache(maxsize=32)
def _made(make: Callable[[int], Floats], objectives: int) -> Floats:
    return make(objectives)
