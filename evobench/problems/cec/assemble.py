"""Turn a recipe and the organisers' numbers into the data that the kernel reads."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.lanes import WIDTH
from evobench.problems.cec import kernel, warps
from evobench.problems.cec.files import Placement
from evobench.problems.cec.recipes import Component, Hybrid, Simple

# name: the kernel's basic function, and the scale of its argument
BASICS = {
    "elliptic": (kernel.SPHERE, 1.0),
    "cigar": (kernel.SPHERE, 1.0),
    "discus": (kernel.SPHERE, 1.0),
    "powers": (kernel.POWERS, 1.0),
    "zakharov": (kernel.ZAKHAROV, 1.0),
    "rosenbrock": (kernel.ROSENBROCK, 0.02048),
    "ackley": (kernel.ACKLEY, 1.0),
    "griewank": (kernel.GRIEWANK, 6.0),
    "rastrigin": (kernel.RASTRIGIN, 0.0512),
    "weierstrass": (kernel.WEIERSTRASS, 0.005),
    "schwefel": (kernel.SCHWEFEL, 10.0),
    "katsuura": (kernel.KATSUURA, 0.05),
    "happycat": (kernel.HAPPYCAT, 0.05),
    "hgbat": (kernel.HGBAT, 0.05),
    "grierosen": (kernel.GRIEROSEN, 0.05),
    "schaffer6": (kernel.SCHAFFER_6, 1.0),
    "schaffer7": (kernel.SCHAFFER_7, 1.0),
    "lunacek": (kernel.LUNACEK, 0.2),
    "levy2017": (kernel.LEVY_2017, 1.0),
    "levy2022": (kernel.LEVY_2022, 1.0),
}
# These do not depend on the order of their arguments.
_SYMMETRIC = {kernel.SPHERE, kernel.ACKLEY, kernel.RASTRIGIN, kernel.WEIERSTRASS, kernel.SCHWEFEL}


class Part(NamedTuple):
    basic: int  # the kernel's number for it
    rows: Floats  # of A


class Warp(NamedTuple):
    """What turns z into B (w * warp(z))."""

    kind: int
    scale: float
    weights: Floats
    matrix: Floats


def assemble(components: list[Component], placements: list[Placement], optimum: float) -> Floats:
    data = [optimum, len(components)]
    for component, placement in zip(components, placements, strict=True):
        if isinstance(component.function, Simple):
            groups = [_simple(component.function, placement)]
        else:
            groups = list(_hybrid(component.function, placement))
        data += encoded(component, placement.shift, [_part(name, rows) for name, rows in groups])
    return np.array(data, dtype=float)


def encoded(
    component: Component, shift: Floats, parts: list[Part], warp: Warp | None = None
) -> list[float]:
    """Return one component's data, in the layout that `kernel.py` describes."""
    matrix = np.vstack([part.rows for part in parts])
    data = [component.factor, component.sigma, component.bias, len(parts), len(matrix)]
    data += [warp.kind if warp else warps.NONE, *shift, *_strips(matrix)]
    if warp:
        data += [warp.scale, 0.5, *warp.weights, *_strips(warp.matrix)]
    for part in parts:
        data += [part.basic, len(part.rows)]
    return data


def _part(name: str, rows: Floats) -> Part:
    basic, scale = BASICS[name]
    matrix = scale * stretch(name, len(rows))[:, None] * rows
    return Part(basic, _by_block(matrix) if basic in _SYMMETRIC else matrix)


def _by_block(matrix: Floats) -> Floats:
    """Put the rows of each shuffled block together, so that a strip has few columns."""
    return matrix[np.argsort((matrix != 0).argmax(axis=1), kind="stable")]


def _strips(matrix: Floats) -> Iterator[float]:
    padded = np.pad(matrix, ((0, -len(matrix) % WIDTH), (0, 0)))
    for strip in np.split(padded, len(padded) // WIDTH):
        used = np.flatnonzero(strip.any(axis=0))
        yield from (used.size, *used.tolist(), *strip.T[used].ravel().tolist())


def stretch(name: str, n: int) -> Floats:
    """Return the square roots of the weights that make a function out of the sphere."""
    if name == "elliptic":  # sum 10^(6 (i - 1)/(n - 1)) z_i^2
        return np.array([10.0 ** (3.0 * i / (n - 1)) for i in range(n)])
    first, others = {"cigar": (1.0, 1e3), "discus": (1e3, 1.0)}.get(name, (1.0, 1.0))
    return np.array([first] + [others] * (n - 1))


def _simple(function: Simple, placement: Placement) -> tuple[str, Floats]:
    identity = np.eye(placement.shift.size)
    rows = placement.matrix if function.rotated else identity
    if function.basic == "lunacek":  # two funnels in the unrotated u, and ripples in M u
        rows = np.vstack([identity, rows]) * signs(placement.shift)
    return function.basic, rows


def _hybrid(function: Hybrid, placement: Placement) -> Iterator[tuple[str, Floats]]:
    shuffled, n = placement.matrix[placement.shuffle], placement.shift.size
    ends = np.cumsum(group_sizes(function, n))[:-1]
    for name, rows in zip(function.shares, np.split(shuffled, ends), strict=True):
        # The organisers' code gives these two the start of an array, and not their own stretch.
        if name == "schaffer7":
            rows = shuffled[: len(rows)]
        elif name == "lunacek":
            rows = np.vstack([signs(placement.shift[: len(rows), None]) * rows] * 2)
        yield name, rows


def group_sizes(function: Hybrid, n: int) -> list[int]:
    sizes = [math.ceil(share * n) for share in function.shares.values()]
    sizes[function.rest] += n - sum(sizes)
    return sizes


def signs(shift: Floats) -> Floats:
    return np.where(shift < 0, -1.0, 1.0)
