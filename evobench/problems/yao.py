"""The functions of Yao, Liu and Lin (1999), and the two that the MECA paper adds.

Sums run from the first coordinate up. The order of operations decides what a function gives at
its optimum, and so which results are exactly 0: keep it.

`terms` is scratch space with padding. Angles go into it eight at a time, as `sines` and `cosines`
read them; the processor would stall on reading what was written in smaller pieces.
"""

import math

import numpy as np

from evobench.engine.arrays import Floats, total
from evobench.engine.jit import operator, routine
from evobench.engine.lanes import WIDTH, load, magnitude, one_to_eight, sqrt, store_whole
from evobench.engine.vectormath import cosines, sines


@routine
def sphere(x: Floats, terms: Floats) -> float:
    """sum x_i^2"""
    result = 0.0
    for i in range(x.size):
        result += x[i] * x[i]
    return result


@routine
def schwefel_2_22(x: Floats, terms: Floats) -> float:
    """sum |x_i| + prod |x_i|"""
    result, product = 0.0, 1.0
    for i in range(x.size):
        result += abs(x[i])
        product *= abs(x[i])
    return result + product


@routine
def schwefel_1_2(x: Floats, terms: Floats) -> float:
    """sum_i (x_1 + ... + x_i)^2"""
    result, prefix = 0.0, 0.0
    for i in range(x.size):
        prefix += x[i]
        result += prefix * prefix
    return result


@routine
def schwefel_2_21(x: Floats, terms: Floats) -> float:
    """max |x_i|"""
    result = 0.0
    for i in range(x.size):
        result = max(result, abs(x[i]))
    return result


@operator
def valley(a: float, b: float) -> float:
    """One term of Rosenbrock's function."""
    return 100.0 * ((b - a * a) * (b - a * a)) + (a - 1.0) * (a - 1.0)


@routine
def rosenbrock(x: Floats, terms: Floats) -> float:
    """sum_(i<n) 100 (x_(i+1) - x_i^2)^2 + (x_i - 1)^2"""
    result = 0.0
    for i in range(x.size - 1):
        result += valley(x[i], x[i + 1])
    return result


@routine
def step(x: Floats, terms: Floats) -> float:
    """sum floor(x_i + 0.5)^2"""
    result = 0.0
    for i in range(x.size):
        level = np.floor(x[i] + 0.5)
        result += level * level
    return result


@routine
def quartic(x: Floats, terms: Floats) -> float:
    """sum i x_i^4"""
    result = 0.0
    for i in range(x.size):
        square = x[i] * x[i]
        result += (i + 1) * (square * square)
    return result


@routine
def schwefel_2_26(x: Floats, terms: Floats) -> float:
    """-sum x_i sin(sqrt |x_i|)"""
    for i in range(0, x.size, WIDTH):
        store_whole(terms, i, sqrt(magnitude(load(x, i))))
    sines(terms, x.size)
    result = 0.0
    for i in range(x.size):
        result -= x[i] * terms[i]
    return result


@operator
def _waves(x: Floats, terms: Floats) -> None:
    """terms_i = cos(2 pi x_i)"""
    for i in range(0, x.size, WIDTH):
        store_whole(terms, i, 2.0 * math.pi * load(x, i))
    cosines(terms, x.size)


@routine
def rastrigin(x: Floats, terms: Floats) -> float:
    """sum x_i^2 - 10 cos(2 pi x_i) + 10"""
    _waves(x, terms)
    result = 0.0
    for i in range(x.size):
        result += (x[i] * x[i] - 10.0 * terms[i]) + 10.0
    return result


@routine
def ackley(x: Floats, terms: Floats) -> float:
    """20 (1 - exp(-0.2 sqrt(mean x_i^2))) + e - exp(mean cos(2 pi x_i))"""
    # Grouped otherwise, the origin gives 4e-16, or the search stalls one rounding step above 0.
    _waves(x, terms)
    bowl = math.exp(-0.2 * math.sqrt(sphere(x, terms) / x.size))
    return 20.0 * (1.0 - bowl) + (math.e - math.exp(total(terms, x.size) / x.size))


@operator
def griewank_about(x: Floats, terms: Floats, centre: float) -> float:
    for i in range(0, x.size, WIDTH):
        store_whole(terms, i, (load(x, i) - centre) / sqrt(i + one_to_eight()))
    cosines(terms, x.size)
    squares, product = 0.0, 1.0
    for i in range(x.size):
        squares += (x[i] - centre) * (x[i] - centre)
        product *= terms[i]
    return (squares / 4000.0 - product) + 1.0


@routine
def griewank(x: Floats, terms: Floats) -> float:
    """sum x_i^2 / 4000 - prod cos(x_i / sqrt i) + 1"""
    return griewank_about(x, terms, 0.0)


@operator
def _penalty(x: Floats, edge: float) -> float:
    """sum u(x_i, edge), where u is 100 (|x_i| - edge)^4 beyond the edge."""
    result = 0.0
    for i in range(x.size):
        if abs(x[i]) > edge:
            result += 100.0 * (abs(x[i]) - edge) ** 4
    return result


@operator
def _y(x: float) -> float:
    return 1.0 + (x + 1.0) / 4.0


@routine
def penalized_1(x: Floats, terms: Floats) -> float:
    """(pi/n) [10 sin^2(pi y_1) + sum_(i<n) (y_i - 1)^2 (1 + 10 sin^2(pi y_(i+1))) + (y_n - 1)^2]
    + sum u(x_i, 10), with y_i = 1 + (x_i + 1)/4"""
    n = x.size
    for i in range(0, n, WIDTH):
        store_whole(terms, i, math.pi * _y(load(x, i)))
    sines(terms, n)
    result = 10.0 * terms[0] * terms[0]
    for i in range(n - 1):
        result += (_y(x[i]) - 1.0) ** 2 * (1.0 + 10.0 * terms[i + 1] ** 2)
    return math.pi / n * (result + (_y(x[n - 1]) - 1.0) ** 2) + _penalty(x, 10.0)


@routine
def penalized_2(x: Floats, terms: Floats) -> float:
    """0.1 [sin^2(3 pi x_1) + sum_(i<n) (x_i - 1)^2 (1 + sin^2(3 pi x_(i+1)))
    + (x_n - 1)^2 (1 + sin^2(2 pi x_n))] + sum u(x_i, 5)"""
    n = x.size
    for i in range(n):
        terms[i] = 3.0 * math.pi * x[i]
    terms[n] = 2.0 * math.pi * x[n - 1]
    sines(terms, n + 1)
    result = terms[0] ** 2
    for i in range(n):
        result += (x[i] - 1.0) ** 2 * (1.0 + terms[i + 1] ** 2)
    return 0.1 * result + _penalty(x, 5.0)


@routine
def michalewicz(x: Floats, terms: Floats) -> float:
    """-sum sin(x_i) sin^20(i x_i^2 / pi)"""
    n = x.size
    fast = terms[n:]
    for i in range(n):
        terms[i] = x[i]
        fast[i] = (i + 1.0) * (x[i] * x[i]) / math.pi
    sines(terms, 2 * n)
    for i in range(n):
        terms[i] *= fast[i] ** 20
    return -total(terms, n)


@routine
def styblinski_tang_mean(x: Floats, terms: Floats) -> float:
    """mean of x_i^4 - 16 x_i^2 + 5 x_i"""
    result = 0.0
    for i in range(x.size):
        square = x[i] * x[i]
        result += square * square - 16.0 * square + 5.0 * x[i]
    return result / x.size
