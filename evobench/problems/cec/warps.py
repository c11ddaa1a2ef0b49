"""The steps of CEC 2013 that are not linear, as the organisers' code takes them.

A warp reads z = M s (x - o), and overwrites y = x - o with its result. Indices run from 1 to n.
The asymmetry raises a coordinate to as much as its tenth power, and F8 takes the cosine of that.
So the last bit counts, and the arithmetic here is in the organisers' order.
"""

import math

from evobench.engine.arrays import Floats, copy
from evobench.engine.jit import operator, routine

NONE, OSCILLATED, ASYMMETRIC, ASYMMETRIC_TO_THE_BIT, RUGGED, STEPPED = range(6)

_BETA, _BETA_OF_RASTRIGIN = 0.5, 0.2


@routine
def warp(kind: int, z: Floats, scale: float, half: float, y: Floats) -> None:
    """The asymmetry skips what is not positive, which leaves an earlier stage's value there."""
    if kind == ASYMMETRIC:
        for i in range(y.size):
            y[i] *= scale  # the earlier stage is the point before its rotation
        _skew(z, _BETA, y)
    elif kind == ASYMMETRIC_TO_THE_BIT:
        _skew_to_the_bit(z, half, y)
    elif kind == OSCILLATED:
        _oscillate(z)
        copy(z, y)
    else:
        if kind == STEPPED:
            _round_to_halves(z)
        copy(z, y)  # the earlier stage is the point before its oscillation
        _oscillate(z)
        _skew(z, _BETA_OF_RASTRIGIN, y)


@operator
def _skew(z: Floats, beta: float, y: Floats) -> None:
    """T_asy: y_i = z_i^(1 + beta (i - 1)/(n - 1) sqrt z_i), where z_i > 0"""
    for i in range(z.size):
        if z[i] > 0.0:
            y[i] = z[i] ** (1.0 + beta * i / (z.size - 1) * math.sqrt(z[i]))


@operator
def _skew_to_the_bit(z: Floats, half: float, y: Floats) -> None:
    """T_asy for F8, whose scale is 1. It takes the root with `pow`, as the organisers do.

    That is slower than `sqrt`, and now and then differs in the last bit. The exponent 1/2 comes
    from the data, because the compiler would turn a constant one back into `sqrt`.
    """
    for i in range(z.size):
        if z[i] > 0.0:
            y[i] = z[i] ** (1.0 + _BETA * i / (z.size - 1) * z[i] ** half)


@operator
def _oscillate(z: Floats) -> None:
    """T_osz, which this suite applies to the first and the last coordinate only."""
    z[0], z[-1] = _oscillated(z[0]), _oscillated(z[-1])


@operator
def _oscillated(v: float) -> float:
    """sign(v) exp(t + 0.049 (sin(c_1 t) + sin(c_2 t))), with t = log |v|"""
    if v == 0.0:
        return 0.0
    t = math.log(abs(v))
    c_1, c_2 = (10.0, 7.9) if v > 0.0 else (5.5, 3.1)
    return math.copysign(math.exp(t + 0.049 * (math.sin(c_1 * t) + math.sin(c_2 * t))), v)


@operator
def _round_to_halves(z: Floats) -> None:
    for i in range(z.size):
        if abs(z[i]) > 0.5:
            z[i] = math.floor(2.0 * z[i] + 0.5) / 2.0
