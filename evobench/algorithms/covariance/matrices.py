"""The linear algebra of CMA-ES, in plain loops.

BLAS and LAPACK round differently from one CPU to the next, so a seed would not repeat. Here every
sum has one order. Rows are padded with zeros to whole vectors, and each inner loop runs along rows.
"""

import math

import numpy as np

from evobench.engine.arrays import Floats, copy
from evobench.engine.jit import kernel, operator, routine
from evobench.engine.lanes import WIDTH, load_whole, spread, store_whole, total

_EPSILON = 2.0**-52
_MOST_SWEEPS = 60  # for one eigenvalue, which takes two or three unless the matrix has a NaN


@kernel
def padded_rows(count: int, n: int) -> Floats:
    """Zeros: `count` rows, each with room for n numbers."""
    return np.zeros((count, (n + WIDTH - 1) // WIDTH * WIDTH))


@operator
def dot(u: Floats, v: Floats) -> float:
    sums = spread(0.0)
    for k in range(0, u.size, WIDTH):
        sums += load_whole(u, k) * load_whole(v, k)
    return total(sums)


@operator
def mix(a: float, u: Floats, b: float, v: Floats) -> None:
    """u <- a u + b v"""
    for k in range(0, u.size, WIDTH):
        store_whole(u, k, a * load_whole(u, k) + b * load_whole(v, k))


@operator
def combine(weights: Floats, rows: Floats, start: int, end: int, out: Floats) -> None:
    """out <- the sum of weights[j] rows[j], for j from `start` up to `end`"""
    for k in range(0, out.size, WIDTH):
        sums = spread(0.0)
        for j in range(np.uint64(start), np.uint64(end)):
            sums += weights[j] * load_whole(rows[j], k)
        store_whole(out, k, sums)


@operator
def add_outer_products(kept: float, matrix: Floats, vectors: Floats) -> None:
    """matrix <- kept matrix + the sum of v v^T over the vectors. Symmetry is kept to the bit."""
    for i in range(matrix.shape[0]):
        for k in range(0, matrix.shape[1], WIDTH):
            sums = kept * load_whole(matrix[i], k)
            for j in range(vectors.shape[0]):
                sums += vectors[j, i] * load_whole(vectors[j], k)
            store_whole(matrix[i], k, sums)


@kernel
def decompose(matrix: Floats, values: Floats, vectors: Floats) -> bool:
    """Write a symmetric matrix's eigenvalues, in no order, and its eigenvectors, as rows.

    Returns whether that succeeded.
    """
    n = matrix.shape[0]
    reduced, work, beside = matrix.copy(), padded_rows(2, n), np.zeros(n)
    for i in range(n):
        for k in range(vectors.shape[1]):
            vectors[i, k] = 1.0 if i == k else 0.0
    for column in range(n - 2):
        _reflect(reduced, column, work[0], work[1], vectors)
    for i in range(n):
        values[i] = reduced[i, i]
        if i + 1 < n:
            beside[i] = reduced[i, i + 1]
    return _diagonalise(values, beside, vectors)


@routine
def _reflect(a: Floats, column: int, v: Floats, w: Floats, basis: Floats) -> None:
    """Householder's step: A <- H A H and basis <- H basis, with H = I - beta v v^T.

    It clears a row and column of A beyond the entry beside the diagonal. Only that entry of the
    row is written, as the others are not read again.
    """
    n, start = a.shape[0], column + 1
    copy(a[column], v)
    for k in range(start):
        v[k] = 0.0
    length = math.copysign(math.sqrt(dot(v, v)), v[start])
    a[column, start] = -length
    if length == 0.0:
        return
    v[start] += length
    beta = 1.0 / (length * v[start])

    # H A H = A - v w^T - w v^T, with p = beta A v and w = p - (beta/2) (v . p) v
    combine(v, a, start, n, w)
    mix(beta, w, -0.5 * beta * (beta * dot(v, w)), v)
    for i in range(start, n):
        for k in range(start // WIDTH * WIDTH, v.size, WIDTH):
            change = v[i] * load_whole(w, k) + w[i] * load_whole(v, k)
            store_whole(a[i], k, load_whole(a[i], k) - change)

    combine(v, basis, start, n, w)
    for i in range(start, n):
        mix(1.0, basis[i], -beta * v[i], w)


@routine
def _diagonalise(d: Floats, e: Floats, basis: Floats) -> bool:
    """The QL method, for the tridiagonal matrix with the diagonal d, and e beside it."""
    for top in range(e.size):
        sweeps, bottom = 0, _end_of_block(d, e, top)
        while bottom > top:
            if sweeps == _MOST_SWEEPS:
                return False
            _sweep(d, e, top, bottom, basis)
            sweeps, bottom = sweeps + 1, _end_of_block(d, e, top)
    return True


@operator
def _end_of_block(d: Floats, e: Floats, top: int) -> int:
    """The first row from `top` on whose link to the next is lost in rounding."""
    for i in range(top, e.size - 1):
        if abs(e[i]) <= _EPSILON * (abs(d[i]) + abs(d[i + 1])):
            return i
    return e.size - 1


@operator
def _sweep(d: Floats, e: Floats, top: int, bottom: int, basis: Floats) -> None:
    """One implicit QL step with Wilkinson's shift: plane rotations chase a bulge up the block."""
    half_gap = (d[top + 1] - d[top]) / (2.0 * e[top])
    root = math.copysign(math.sqrt(half_gap * half_gap + 1.0), half_gap)
    pivot = d[bottom] - (d[top] - e[top] / (half_gap + root))
    sine, cosine, moved = 1.0, 1.0, 0.0
    for i in range(bottom - 1, top - 1, -1):
        bulge, link = sine * e[i], cosine * e[i]
        radius = math.sqrt(bulge * bulge + pivot * pivot)
        e[i + 1] = radius
        if radius == 0.0:  # the block has split here
            d[i + 1] -= moved
            e[bottom] = 0.0
            return
        sine, cosine = bulge / radius, pivot / radius
        lower = d[i + 1] - moved
        turn = (d[i] - lower) * sine + 2.0 * cosine * link
        moved = sine * turn
        d[i + 1], pivot = lower + moved, cosine * turn - link
        _rotate(basis[i], basis[i + 1], sine, cosine)
    d[top] -= moved
    e[top], e[bottom] = pivot, 0.0


@operator
def _rotate(u: Floats, v: Floats, sine: float, cosine: float) -> None:
    for k in range(0, u.size, WIDTH):
        first, second = load_whole(u, k), load_whole(v, k)
        store_whole(u, k, cosine * first - sine * second)
        store_whole(v, k, sine * first + cosine * second)
