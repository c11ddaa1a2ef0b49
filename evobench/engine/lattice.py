"""Evenly spread points on a simplex, for reference directions and for samples of true fronts."""

import math
from itertools import combinations

import numpy as np

from evobench.engine.arrays import Floats, Ints

LEAST_WEIGHT = 1e-6  # what PlatEMO puts for a component of 0


def simplex_lattice(parts: int, total: int) -> Ints:
    """Every way to write `total` as an ordered sum of `parts` integers from 0 up."""
    bars = np.array(list(combinations(range(total + parts - 1), parts - 1)), dtype=np.int64)
    return np.diff(bars, axis=1, prepend=-1, append=total + parts - 1) - 1


def lattice_size(objectives: int, divisions: int) -> int:
    return math.comb(divisions + objectives - 1, objectives - 1)


def most_divisions(objectives: int, points: int) -> int:
    """Return the divisions of the finest lattice that has at most so many points; 0 if none."""
    divisions = 0
    while lattice_size(objectives, divisions + 1) <= points:
        divisions += 1
    return divisions


def layers_within(objectives: int, points: int) -> tuple[int, int]:
    """Return the divisions of an outer and an inner layer that have at most so many points.

    With fewer divisions than objectives, a lattice has no point off the simplex's boundary. An
    inner layer then takes the points that are left. Its divisions are 0 if there is none. The
    outer layer always has the corners, even where they alone are too many.
    """
    outer = max(most_divisions(objectives, points), 1)
    if outer >= objectives:
        return outer, 0
    return outer, most_divisions(objectives, points - lattice_size(objectives, outer))


def directions(objectives: int, outer: int, inner: int = 0) -> Floats:
    """Return Das and Dennis's directions, in one layer or in Deb and Jain's two. Each sums to 1.

    The inner layer is a lattice that is shrunk halfway to the centre.
    """
    layers = [simplex_lattice(objectives, outer) / outer]
    if inner:
        layers.append(simplex_lattice(objectives, inner) / inner / 2 + 1 / (2 * objectives))
    return np.vstack(layers)
