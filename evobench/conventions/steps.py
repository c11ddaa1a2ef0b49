"""Which multiples of a step lie within a coordinate's bounds."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import cycle

# A problem's code names this revision only where it has other multiples than revision 1 had.
REVISION = "steps revision 2"

# A bound or a step that was computed, such as 3 * 0.1 or 1 / 11, is off by this share at most.
_ROUNDING = Fraction(1, 10**13)
_LARGEST_SLACK = Fraction(1, 1000)  # of a step, however many steps a bound is from 0


def multiples_within(step: float, low: float, high: float) -> tuple[int, int]:
    """Return the first and the last multiple. One that misses a bound only by rounding counts.

    A whole step gets no such slack, since its values must be integers and within the bounds too.
    """
    if float(step).is_integer():
        return _exactly_within(step, low, high)
    start, end = _in_steps(low, step), _in_steps(high, step)
    return math.ceil(start - _slack(start)), math.floor(end + _slack(end))


def depends_on_rounding(
    steps: Sequence[float], lower: Sequence[float], upper: Sequence[float]
) -> bool:
    """Say whether a first or last value lies on its bound only if rounding is allowed for."""
    coordinates = set(zip(steps, cycle(lower), cycle(upper)))
    return any(
        multiples_within(step, low, high) != _exactly_within(step, low, high)
        for step, low, high in coordinates
        if step
    )


def _exactly_within(step: float, low: float, high: float) -> tuple[int, int]:
    return math.ceil(_in_steps(low, step)), math.floor(_in_steps(high, step))


def _in_steps(bound: float, step: float) -> Fraction:
    """Divide the two numbers as they are written in decimals."""
    return Fraction(repr(float(bound))) / Fraction(repr(float(step)))


def _slack(steps: Fraction) -> Fraction:
    return min(abs(steps) * _ROUNDING, _LARGEST_SLACK)
