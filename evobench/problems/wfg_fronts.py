"""Points on the fronts of the WFG problems, one for each of a set of directions."""

import math

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.jit import kernel

_STEPS = 10_000  # in which x_1 is searched for
_CANDIDATES = 10


def scales(objectives: int) -> Floats:
    """Return how far the front reaches in each objective."""
    return np.arange(2, 2 * objectives + 1, 2, dtype=np.float64)


def mixed(x: Floats) -> Floats:
    """Return the shape of WFG1's last objective."""
    return 1 - x - np.cos(10 * np.pi * x + np.pi / 2) / (10 * np.pi)


def disconnected(x: Floats) -> Floats:
    """Return the shape of WFG2's last objective."""
    return 1 - x * np.cos(5 * np.pi * x) ** 2


def line(objectives: int, along: Floats) -> Floats:
    """Return WFG3's points with these x_1, and with every other position at a half."""
    halvings = np.r_[objectives - 2, np.arange(objectives - 2, 0, -1)]
    return np.column_stack([np.outer(along, 0.5**halvings), 1 - along]) * scales(objectives)


def convex_positions(weights: Floats, last_shape: Floats) -> Floats:
    """Return the positions at which WFG1 or WFG2 lies about along each of the `weights`.

    They are found as PlatEMO finds them. No weight may be 0. `last_shape` is the last objective's
    shape at each of `grid()`.
    """
    objectives = weights.shape[1]
    cosines = np.ones_like(weights)
    for j in range(1, objectives):
        later = (1 - cosines[:, objectives - j : objectives - 1]).prod(axis=1)
        ratio = weights[:, j] / weights[:, 0] * later
        cosines[:, objectives - 1 - j] = (ratio**2 - ratio + np.sqrt(2 * ratio)) / (ratio**2 + 1)
    x = np.arccos(cosines) * 2 / np.pi
    slopes = (1 - np.sin(np.pi / 2 * x[:, 1])) * weights[:, -1] / weights[:, -2]
    x[:, 0] = _first_crossings(slopes, 1 - np.cos(np.pi / 2 * grid()), last_shape) / _STEPS
    return x[:, :-1]


def grid() -> Floats:
    return np.arange(_STEPS + 1) / _STEPS


def on_convex_shape(x: Floats, last: Floats) -> Floats:
    """Return the points at these positions, whose last objective has the shape `last`."""
    shares = np.cumprod(1 - np.cos(np.pi / 2 * x), axis=1)
    middle = shares[:, :-1] * (1 - np.sin(np.pi / 2 * x[:, 1:]))
    return np.column_stack([shares[:, -1], middle[:, ::-1], last]) * scales(x.shape[1] + 1)


@kernel
def _first_crossings(slopes: Floats, rising: Floats, falling: Floats) -> Floats:
    """For each slope, the first of the ten steps at which slope * rising is nearest to falling."""
    result = np.empty(slopes.size)
    gaps, steps = np.empty(_CANDIDATES), np.empty(_CANDIDATES)  # from the nearest on
    for i in range(slopes.size):
        gaps[:] = math.inf
        for step in range(rising.size):
            gap = abs(slopes[i] * rising[step] - falling[step])
            if gap < gaps[-1]:
                place = _CANDIDATES - 1
                while place > 0 and gap < gaps[place - 1]:
                    gaps[place], steps[place] = gaps[place - 1], steps[place - 1]
                    place -= 1
                gaps[place], steps[place] = gap, step
        result[i] = steps.min()
    return result
