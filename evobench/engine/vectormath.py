"""Sine, cosine, tangent, exp and power of a whole buffer, in place.

The C library's functions are calls, which the compiler cannot vectorise. These are Taylor
polynomials in plain IEEE arithmetic, so they vectorise, and give the same bits on any CPU. Each
works on the first n values of a buffer from `padded`, and may overwrite the padding after them.
"""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from evobench.engine.arrays import Floats
from evobench.engine.jit import kernel, operator, routine
from evobench.engine.lanes import EVERY_LANE, WIDTH, load, lowest_lane, magnitude

# Adding this rounds a float to an integer, which then stands in the low bits of the sum.
_ROUNDER = 1.5 * 2.0**52

# pi/2 and log 2 as sums. The leading parts are short, so their multiples are exact.
_HALF_PI = (1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21)
_LOG_2 = (0.6931471803691238, 1.9082149292705877e-10)
_LARGEST_ANGLE = math.nextafter(1e6, 0.0)  # beyond this the multiples are no longer exact

# Highest power first.
_SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(8, 0, -1))
_COSINE = tuple((-1) ** k / math.factorial(2 * k) for k in range(9, 1, -1))
_EXP = tuple(1 / math.factorial(k) for k in range(13, 1, -1))
_ATANH = tuple(1 / (2 * k + 1) for k in range(10, 0, -1))
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


@kernel
def padded(n: int) -> Floats:
    """A buffer for n values, with room to finish the last vector."""
    return np.zeros(n + WIDTH)


@routine
def sines(values: Floats, n: int) -> None:
    """Within 2 ulp of the C library's."""
    if _any_too_large(values, n):
        for k in range(n):
            values[k] = math.sin(values[k])
    else:
        for k in range(_whole_vectors(values, n)):
            values[k] = _sine(values[k], 0)


@routine
def cosines(values: Floats, n: int) -> None:
    """Within 2 ulp of the C library's, never above 1, and exactly 1 at 0."""
    if _any_too_large(values, n):
        for k in range(n):
            values[k] = math.cos(values[k])
    else:
        for k in range(_whole_vectors(values, n)):
            values[k] = _sine(values[k], 1)


@routine
def tangents(values: Floats, n: int) -> None:
    """For angles within one turn of 0."""
    for k in range(_whole_vectors(values, n)):
        values[k] = _sine(values[k], 0) / _sine(values[k], 1)


@routine
def exponentials(values: Floats, n: int) -> None:
    """Arguments are held within 700 of 0."""
    for k in range(_whole_vectors(values, n)):
        values[k] = exp(values[k])


@routine
def powers(values: Floats, n: int, exponent: float) -> None:
    """For values that are positive, or 0 under a positive exponent. Good to about 1e-14."""
    # Two short loops overlap in the CPU better than one long one.
    size = _whole_vectors(values, n)
    for k in range(size):
        values[k] = exponent * log(values[k]) if values[k] > 0.0 else -math.inf
    for k in range(size):
        values[k] = exp(values[k]) if values[k] > -math.inf else 0.0


@operator
def _whole_vectors(values: Floats, n: int) -> int:
    return min((n + WIDTH - 1) & -WIDTH, values.size)


@operator
def _any_too_large(values: Floats, n: int) -> bool:
    for start in range(0, n, WIDTH):
        too_large = EVERY_LANE - (magnitude(load(values, start)) <= _LARGEST_ANGLE)
        if too_large and start + lowest_lane(too_large) < n:
            return True
    return False


@operator
def _polynomial(coefficients: tuple[float, ...], z: float) -> float:
    """An even number of terms, as two chains that the CPU works on side by side."""
    square, odd, even = z * z, coefficients[0], coefficients[1]
    for k in range(2, len(coefficients), 2):
        odd, even = odd * square + coefficients[k], even * square + coefficients[k + 1]
    return odd * z + even


@operator
def _sine(x: float, quarter_turns: int) -> float:
    """sin(x + quarter_turns pi/2), from x = k pi/2 + r + tail with |r| <= pi/4."""
    shifted = x * (2.0 / math.pi) + _ROUNDER
    k = shifted - _ROUNDER
    head, middle = x - k * _HALF_PI[0], k * _HALF_PI[1]
    r = head - middle
    tail = ((head - r) - middle) - k * _HALF_PI[2]
    z = r * r
    sine = r + (r * z * _polynomial(_SINE, z) + tail * (1.0 - 0.5 * z))
    cosine = 1.0 - (0.5 * z - (z * z * _polynomial(_COSINE, z) - r * tail))
    quadrant = _bits(shifted) + quarter_turns
    result = cosine if quadrant & 1 else sine
    return -result if quadrant & 2 else result


@operator
def exp(x: float) -> float:
    """2^k exp(r), from x = k log 2 + r."""
    x = min(max(x, -700.0), 700.0)
    shifted = x * (1.0 / math.log(2.0)) + _ROUNDER
    k = shifted - _ROUNDER
    r = (x - k * _LOG_2[0]) - k * _LOG_2[1]
    return (1.0 + (r + r * r * _polynomial(_EXP, r))) * _float((_bits(shifted) + 1023) << 52)


@operator
def log(x: float) -> float:
    """k log 2 + 2 atanh((m - 1) / (m + 1)), from x = 2^k m with m within sqrt(2) of 1."""
    scaled = _bits(x * 2.0**54 if x < 1e-300 else x)  # a subnormal has no exponent to read
    exponent = (scaled - _ROOT_HALF_BITS) >> 52
    m = _float(scaled - (exponent << 52))
    k = (_float(_bits(_ROUNDER) + exponent) - _ROUNDER) - (54.0 if x < 1e-300 else 0.0)
    s = (m - 1.0) / (m + 1.0)
    return k * _LOG_2[0] + (2.0 * (s + s * s * s * _polynomial(_ATANH, s * s)) + k * _LOG_2[1])


def _reinterpret(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))


@intrinsic
def _bits(typing_context: Any, x: Any) -> Any:
    return types.int64(types.float64), _reinterpret


@intrinsic
def _float(typing_context: Any, bits: Any) -> Any:
    return types.float64(types.int64), _reinterpret
