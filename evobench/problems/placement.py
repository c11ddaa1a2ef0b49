"""Move a function's optimum, and turn its axes: f(R (x - s) + x*)."""

import math
from functools import lru_cache

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.jit import kernel

REVISION = 1  # raise it when a shift or a rotation changes, so that stored trials run again


def placement(
    lower: Floats,
    upper: Floats,
    origin: Floats,
    domain: tuple[float | Floats, float | Floats],
    shift: str,
    rotate: bool,
    seed: int,
) -> Floats:
    """Return the rows that a Trial needs: the shift s, the origin x*, the domain and R's columns.

    The optimum moves to s, in the central 80% of the box. Outside its `domain`, a function could
    fall below its optimum, so there it is held at the edge, and the squared excess is added.
    """
    n = lower.size
    shares = 0.1 + 0.8 * np.random.default_rng([seed, 0]).random(n)
    if shift == "diagonal":
        shares[:] = shares[0]
    moved = origin if shift == "none" else lower + shares * (upper - lower)
    rows = [moved, origin, *(np.full(n, corner, dtype=float) for corner in domain)]
    return np.vstack([*rows, _rotation(n, seed)] if rotate else rows)


@lru_cache(maxsize=32)
def _rotation(n: int, seed: int) -> Floats:
    matrix = np.random.default_rng([seed, 1]).standard_normal((n, n))
    _orthonormalise(matrix)
    return matrix


@kernel
def _orthonormalise(rows: Floats) -> None:
    """Gram-Schmidt. LAPACK's QR would give other last bits on another CPU."""
    n = rows.shape[0]
    for i in range(n):
        for j in range(i + 1):
            product = 0.0
            for k in range(n):
                product += rows[i, k] * rows[j, k]
            for k in range(n):
                if j < i:
                    rows[i, k] -= product * rows[j, k]
                else:
                    rows[i, k] /= math.sqrt(product)
