"""The functions of CEC 2013, as the organisers' code computes them.

They transform a point further than later years do. Each basic function has its own chain, made of
its scale s, the rotations M1 and M2, a warp (see `warps.py`), and a diagonal matrix Lambda^a with
the entries a^((i - 1)/(2 (n - 1))). Component c of a composition has shift c, and the matrices
c and c + 1. The code differs from the report in three ways, which are all kept:

- The asymmetry leaves an earlier stage's value in each coordinate that is not positive.
- The exponents of the different powers are rounded down.
- Griewank's function of Rosenbrock's (F19, and a component of F28) is not rotated.
"""

from itertools import pairwise

import numpy as np

from evobench.engine.arrays import Floats
from evobench.problems.cec import kernel, warps
from evobench.problems.cec.assemble import BASICS, Part, Warp, encoded, signs, stretch
from evobench.problems.cec.files import Placement
from evobench.problems.cec.recipes import Component, Simple

# The kernel's functions that only this year has. None of them is scaled.
_OWN_BASICS = {
    "sphere": (kernel.SPHERE, 1.0),
    "powers": (kernel.POWERS_2013, 1.0),
    "ackley": (kernel.ACKLEY_2013, 1.0),
}


def assemble(components: list[Component], placements: list[Placement], optimum: float) -> Floats:
    data = [optimum, len(components)]
    for component, (own, following) in zip(components, pairwise(placements), strict=False):
        assert isinstance(component.function, Simple)
        m1, m2 = own.matrix, following.matrix
        if not component.function.rotated:
            m1 = m2 = np.eye(own.shift.size)
        part, warp = _chain(component.function.basic, own.shift, m1, m2)
        data += encoded(component, own.shift, [part], warp)
    return np.array(data, dtype=float)


def _chain(name: str, shift: Floats, m1: Floats, m2: Floats) -> tuple[Part, Warp | None]:
    """Return a basic function with the matrix that comes before any warp, and that warp."""
    n, plain = shift.size, name.removeprefix("stepped ")
    basic, s = (BASICS | _OWN_BASICS)[plain]
    ones, identity = np.ones(n), np.eye(n)
    matrix, warp = s * m1, None
    if name in ("elliptic", "discus"):
        warp = Warp(warps.OSCILLATED, s, stretch(name, n), identity)
    elif name in ("cigar", "schaffer6"):
        warp = Warp(warps.ASYMMETRIC, s, ones, stretch(name, n)[:, None] * m2)
    elif name == "ackley":
        warp = Warp(warps.ASYMMETRIC_TO_THE_BIT, s, _lambda(10, n), m2)
    elif name in ("schaffer7", "weierstrass"):
        warp = Warp(warps.ASYMMETRIC, s, _lambda(10, n), m2)
    elif plain == "rastrigin":
        kind = warps.RUGGED if name == plain else warps.STEPPED
        warp = Warp(kind, s, ones, _product(m1 * _lambda(10, n), m2))
    elif name == "griewank":
        matrix = _lambda(100, n)[:, None] * matrix
    elif name == "schwefel":
        matrix = _lambda(10, n)[:, None] * matrix
    elif name == "katsuura":
        matrix = _product(m2 * _lambda(100, n), matrix)
    elif name == "lunacek":  # two funnels in the unrotated u, and ripples in M2 Lambda M1 u
        matrix = np.vstack([s * identity, _product(m2 * _lambda(100, n), matrix)]) * signs(shift)
    return Part(basic, matrix), warp


def _lambda(a: float, n: int) -> Floats:
    """Return the diagonal of Lambda^a."""
    return np.array([a ** (i / (n - 1) / 2) for i in range(n)])


def _product(left: Floats, right: Floats) -> Floats:
    """Return the matrix product, summed in one order. BLAS would round otherwise on another CPU."""
    result = np.zeros_like(right)
    for column, row in zip(left.T, right, strict=True):
        result += column[:, None] * row
    return result
