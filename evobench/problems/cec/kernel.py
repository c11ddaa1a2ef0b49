"""One kernel for all CEC functions. It reads a function's recipe from its data.

Every function is a composition of one or more components, and a component is a sum of one or more
parts. A part is a basic function of a stretch of z = A (x - o). The rotation, the shuffle, the
scale and any fixed weights of the coordinates are all in A, which `assemble.py` makes. In 2013
a warp may follow, and z then becomes B (w * warp(z)), with weights w and a second matrix B.

The data are the optimum, the number of components, and then the components.
- A component is its lambda, sigma, bias, numbers of parts and of rows, kind of warp, o and A.
  With a warp, its scale, the number 1/2, w and B follow. Its parts come last.
- A matrix is in strips of eight rows. A strip is the number of its columns that are not all zero,
  their indices, and their values.
- A part is its basic function, and how many of the next coordinates of z it takes.
"""

import math

from evobench.engine.arrays import Floats
from evobench.engine.jit import operator, routine
from evobench.engine.lanes import WIDTH, load, load_whole, spread, store_whole, total, window
from evobench.problems.cec import basics, warps

(
    SPHERE,
    POWERS,
    ZAKHAROV,
    ROSENBROCK,
    ACKLEY,
    GRIEWANK,
    RASTRIGIN,
    WEIERSTRASS,
    SCHWEFEL,
    KATSUURA,
    HAPPYCAT,
    HGBAT,
    GRIEROSEN,
    SCHAFFER_6,
    SCHAFFER_7,
    LUNACEK,
    LEVY_2017,
    LEVY_2022,
    POWERS_2013,
    ACKLEY_2013,
) = range(20)

_HEAD = 6  # the numbers of a component that come before its o


def work_size(n: int) -> int:
    """Return the room for x - o and for the longest z, which is Lunacek's, with their padding."""
    return 3 * n + 2 * WIDTH


@routine
def cec(x: Floats, work: Floats, data: Floats) -> float:
    """optimum + sum w_c (lambda_c g_c + bias_c) / sum w_c"""
    n, count, at = x.size, int(data[1]), 2
    y, z = window(work, 0, n + WIDTH), window(work, n + WIDTH, 2 * n + WIDTH)
    weighted = weights = plain = 0.0
    for _ in range(count):
        head = window(data, at, _HEAD)
        factor, sigma, bias, parts = head[0], head[1], head[2], int(head[3])
        distance = _subtract(x, window(data, at + _HEAD, n), y)
        at = _multiply(data, at + _HEAD + n, int(head[4]), window(y, 0, n), z)
        if head[5] != warps.NONE:
            at = _warp(int(head[5]), data, at, window(y, 0, n), z)
        start, g = 0, 0.0
        for _ in range(parts):
            head = window(data, at, 2)
            basic, rows = int(head[0]), int(head[1])
            g += _basic(basic, window(z, start, rows), y)
            at, start = at + 2, start + rows
        if count == 1:
            return data[0] + g
        weight = _weight(distance, sigma, n)
        weighted += weight * (factor * g + bias)
        weights += weight
        plain += factor * g + bias
    return data[0] + (weighted / weights if weights > 0.0 else plain / count)


@operator
def _subtract(x: Floats, o: Floats, y: Floats) -> float:
    """y = x - o. Returns |y|^2."""
    squares = spread(0.0)
    for k in range(0, x.size, WIDTH):
        difference = load(x, k) - load(o, k)
        store_whole(y, k, difference)
        squares += difference * difference
    return total(squares)


@operator
def _multiply(data: Floats, at: int, rows: int, y: Floats, z: Floats) -> int:
    """z = A y, for the A that starts at data[at]. Returns where it ends."""
    for row in range(0, rows, WIDTH):
        indices, sums = window(data, at + 1, int(window(data, at, 1)[0])), spread(0.0)
        at += 1 + indices.size
        if indices.size == y.size:  # a full strip needs no indices
            for j in range(y.size):
                sums += y[j] * load_whole(data, at + WIDTH * j)
        else:
            for j in range(indices.size):
                sums += window(y, int(indices[j]), 1)[0] * load_whole(data, at + WIDTH * j)
        at += WIDTH * indices.size
        store_whole(z, row, sums)
    return at


@routine
def _warp(kind: int, data: Floats, at: int, y: Floats, z: Floats) -> int:
    """z = B (w * warp(z)), for the warp that starts at data[at]. Returns where it ends."""
    n = y.size
    warps.warp(kind, window(z, 0, n), data[at], data[at + 1], y)
    weights = window(data, at + 2, n)
    for i in range(n):
        y[i] *= weights[i]
    return _multiply(data, at + 2 + n, n, y, z)


@operator
def _weight(d: float, sigma: float, n: int) -> float:
    """Of a component at the squared distance d."""
    return math.exp(-d / (2.0 * n * sigma * sigma)) / math.sqrt(d) if d > 0.0 else 1e99


@operator
def _basic(basic: int, z: Floats, scratch: Floats) -> float:
    if basic == SPHERE:
        return basics.sphere(z)
    if basic == RASTRIGIN:
        return basics.rastrigin(z)
    if basic == SCHWEFEL:
        return basics.schwefel(z)
    if basic == ROSENBROCK:
        return basics.rosenbrock(z)
    if basic == ACKLEY:
        return basics.ackley(z)
    if basic == GRIEWANK:
        return basics.griewank(z)
    if basic == ZAKHAROV:
        return basics.zakharov(z)
    if basic == POWERS:
        return basics.different_powers(z)
    if basic == WEIERSTRASS:
        return basics.weierstrass(z)
    if basic == KATSUURA:
        return basics.katsuura(z)
    if basic == HAPPYCAT:
        return basics.happycat(z)
    if basic == HGBAT:
        return basics.hgbat(z)
    if basic == GRIEROSEN:
        return basics.griewank_of_rosenbrock(z)
    if basic == SCHAFFER_6:
        return basics.schaffer_6(z)
    if basic == SCHAFFER_7:
        return basics.schaffer_7(z, scratch)
    if basic == LUNACEK:
        half = z.size // 2
        return basics.lunacek(window(z, 0, half), window(z, half, half))
    if basic == POWERS_2013:
        return basics.whole_powers(z)
    if basic == ACKLEY_2013:
        return basics.ackley_of_huge(z, scratch)
    return basics.levy(z, 1.0 if basic == LEVY_2017 else 0.0)
