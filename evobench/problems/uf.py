"""The ten unconstrained problems of CEC 2009. Each kernel writes its objectives into `f`.

Zhang, Zhou, Zhao, Suganthan, Liu and Tiwari, Technical Report CES-487, University of Essex, 2008.

The first M - 1 variables set the position along the front. Each later x_j has a best value that
depends on them, and y_j is its distance from that. The y_j are dealt to the objectives in turn, and
each objective is raised by a penalty on its own. The formulas count j from 1.
"""

import math

from evobench.engine.arrays import Floats
from evobench.engine.jit import operator, routine


@routine
def uf1(x: Floats, y: Floats, f: Floats) -> None:
    """x_1; 1 - sqrt(x_1); plus twice the mean of y_j^2, y_j = x_j - sin(6 pi x_1 + j pi/n)"""
    _from_sine(x, y)
    _square(y, x.size, f)
    f[0], f[1] = x[0], 1.0 - math.sqrt(x[0])
    _add_means(y, x.size, f)


@routine
def uf2(x: Floats, y: Floats, f: Floats) -> None:
    """as uf1, with a Pareto set that winds more"""
    for i in range(1, x.size):
        phase = _phase(x, i)
        swing = 0.3 * x[0] ** 2 * math.cos(4.0 * phase) + 0.6 * x[0]
        y[i] = x[i] - swing * (math.sin(phase) if i % 2 else math.cos(phase))
    _square(y, x.size, f)
    f[0], f[1] = x[0], 1.0 - math.sqrt(x[0])
    _add_means(y, x.size, f)


@routine
def uf3(x: Floats, y: Floats, f: Floats) -> None:
    """x_1; 1 - sqrt(x_1); plus a Griewank term, y_j = x_j - x_1^(0.5 + 1.5 (j - 2)/(n - 2))"""
    for i in range(1, x.size):
        y[i] = x[i] - x[0] ** (0.5 * (1.0 + 3.0 * (i - 1) / (x.size - 2)))
    f[0], f[1] = x[0], 1.0 - math.sqrt(x[0])
    _add_griewank(y, x.size, f)


@routine
def uf4(x: Floats, y: Floats, f: Floats) -> None:
    """x_1; 1 - x_1^2; plus twice the mean of |y_j|/(1 + exp(2 |y_j|))"""
    _from_sine(x, y)
    for i in range(1, x.size):
        y[i] = abs(y[i]) / (1.0 + math.exp(2.0 * abs(y[i])))
    f[0], f[1] = x[0], 1.0 - x[0] ** 2
    _add_means(y, x.size, f)


@routine
def uf5(x: Floats, y: Floats, f: Floats) -> None:
    """a front of 21 points; plus twice the mean of 2 y_j^2 - cos(4 pi y_j) + 1"""
    _from_sine(x, y)
    for i in range(1, x.size):
        y[i] = 2.0 * y[i] ** 2 - math.cos(4.0 * math.pi * y[i]) + 1.0
    bump = 0.15 * abs(math.sin(20.0 * math.pi * x[0]))
    f[0], f[1] = x[0] + bump, 1.0 - x[0] + bump
    _add_means(y, x.size, f)


@routine
def uf6(x: Floats, y: Floats, f: Floats) -> None:
    """a front of a point and two segments; plus the Griewank term of uf3"""
    _from_sine(x, y)
    bump = max(0.0, 0.7 * math.sin(4.0 * math.pi * x[0]))
    f[0], f[1] = x[0] + bump, 1.0 - x[0] + bump
    _add_griewank(y, x.size, f)


@routine
def uf7(x: Floats, y: Floats, f: Floats) -> None:
    """x_1^0.2; 1 - x_1^0.2; plus the penalties of uf1"""
    _from_sine(x, y)
    _square(y, x.size, f)
    f[0] = x[0] ** 0.2
    f[1] = 1.0 - f[0]
    _add_means(y, x.size, f)


@routine
def uf8(x: Floats, y: Floats, f: Floats) -> None:
    """a sphere; plus twice the mean of y_j^2, y_j = x_j - 2 x_2 sin(2 pi x_1 + j pi/n)"""
    _from_sheet(x, y)
    _square(y, x.size, f)
    _on_sphere(x, f)
    _add_means(y, x.size, f)


@routine
def uf9(x: Floats, y: Floats, f: Floats) -> None:
    """two parts of a plane; plus the penalties of uf8"""
    _from_sheet(x, y)
    _square(y, x.size, f)
    bump = max(0.0, 1.1 * (1.0 - 4.0 * (2.0 * x[0] - 1.0) ** 2))
    f[0] = 0.5 * (bump + 2.0 * x[0]) * x[1]
    f[1] = 0.5 * (bump - 2.0 * x[0] + 2.0) * x[1]
    f[2] = 1.0 - x[1]
    _add_means(y, x.size, f)


@routine
def uf10(x: Floats, y: Floats, f: Floats) -> None:
    """uf8, with 4 y_j^2 - cos(8 pi y_j) + 1 for y_j^2"""
    _from_sheet(x, y)
    for i in range(2, x.size):
        y[i] = 4.0 * y[i] ** 2 - math.cos(8.0 * math.pi * y[i]) + 1.0
    _on_sphere(x, f)
    _add_means(y, x.size, f)


@operator
def _phase(x: Floats, i: int) -> float:
    return 6.0 * math.pi * x[0] + (i + 1) * math.pi / x.size


@routine
def _from_sine(x: Floats, y: Floats) -> None:
    for i in range(1, x.size):
        y[i] = x[i] - math.sin(_phase(x, i))


@routine
def _from_sheet(x: Floats, y: Floats) -> None:
    for i in range(2, x.size):
        y[i] = x[i] - 2.0 * x[1] * math.sin(2.0 * math.pi * x[0] + (i + 1) * math.pi / x.size)


@operator
def _square(y: Floats, n: int, f: Floats) -> None:
    for i in range(f.size - 1, n):
        y[i] *= y[i]


@operator
def _on_sphere(x: Floats, f: Floats) -> None:
    up, around = 0.5 * math.pi * x[0], 0.5 * math.pi * x[1]
    f[0], f[1] = math.cos(up) * math.cos(around), math.cos(up) * math.sin(around)
    f[2] = math.sin(up)


@operator
def _own(m: int, n: int, f: Floats) -> range:
    """Return the places of the y_j that are dealt to objective m."""
    return range(m if m == f.size - 1 else m + f.size, n, f.size)


@routine
def _add_means(terms: Floats, n: int, f: Floats) -> None:
    for m in range(f.size):
        penalty = 0.0
        for i in _own(m, n, f):
            penalty += terms[i]
        f[m] += 2.0 * penalty / len(_own(m, n, f))


@routine
def _add_griewank(y: Floats, n: int, f: Floats) -> None:
    for m in range(f.size):
        squares, product = 0.0, 1.0
        for i in _own(m, n, f):
            squares += y[i] ** 2
            product *= math.cos(20.0 * math.pi * y[i] / math.sqrt(i + 1))
        f[m] += 2.0 * (4.0 * squares - 2.0 * product + 2.0) / len(_own(m, n, f))
