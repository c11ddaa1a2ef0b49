"""Interval arithmetic. A result holds every value that its operands could give."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator, Sequence

Box = tuple[tuple[float, float], ...]

SPLITS = 300  # of one search; past them, its bound is only less tight
_TIGHT = 0.99  # the share of a value that was seen, at which a bound is close enough to report


class Interval:
    __slots__ = ("high", "low")

    def __init__(self, low: float, high: float) -> None:
        self.low, self.high = low, high

    def __add__(self, other: Interval | float) -> Interval:
        other = _interval(other)
        return _outward(self.low + other.low, self.high + other.high)

    def __sub__(self, other: Interval | float) -> Interval:
        other = _interval(other)
        return _outward(self.low - other.high, self.high - other.low)

    def __mul__(self, other: Interval | float) -> Interval:
        other = _interval(other)
        ends = [
            a * b if a and b else 0.0  # an infinite end is never reached, so 0 times it is 0
            for a in (self.low, self.high)
            for b in (other.low, other.high)
        ]
        return _outward(min(ends), max(ends))

    def __truediv__(self, other: Interval | float) -> Interval:
        other = _interval(other)
        if other.low <= 0 <= other.high:
            return Interval(-math.inf, math.inf)
        return self * _outward(1 / other.high, 1 / other.low)

    def __pow__(self, power: int) -> Interval:
        """Raise the interval to a power, which must be 1 or more."""
        base = self
        if power % 2 == 0:
            base = Interval(max(self.low, -self.high, 0.0), max(-self.low, self.high))
        result = base
        for _ in range(power - 1):
            result = result * base
        return result

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: float) -> Interval:
        return _interval(other) - self

    def __rtruediv__(self, other: float) -> Interval:
        return _interval(other) / self

    def sqrt(self) -> Interval:
        """Return the interval's square root. `numpy.sqrt` calls this."""
        return _outward(math.sqrt(max(self.low, 0.0)), math.sqrt(max(self.high, 0.0)))


def _interval(value: Interval | float) -> Interval:
    return value if isinstance(value, Interval) else Interval(value, value)


def _outward(low: float, high: float) -> Interval:
    """Return the interval, widened by what rounding may have cost."""
    return Interval(
        -math.inf if math.isnan(low) else math.nextafter(low, -math.inf),
        math.inf if math.isnan(high) else math.nextafter(high, math.inf),
    )


def largest(intervals: Sequence[Interval]) -> Interval:
    return Interval(max(each.low for each in intervals), max(each.high for each in intervals))


def lower_bound(
    measure: Callable[[Box], Interval],
    box: Box,
    steps: Sequence[float],
    enough: float,
    splits: int = SPLITS,
) -> float:
    """Return a number that `measure` falls below nowhere in the box, by branch and bound.

    The search ends early at a point whose measure is at most `enough`. The ends of a coordinate
    with a step must be multiples of it.
    """
    waiting, least_seen = [(measure(box).low, box)], math.inf
    for _ in range(splits):
        bound, part = waiting[0]
        middle = [_middle(*ends, step) for ends, step in zip(part, steps, strict=True)]
        least_seen = min(least_seen, measure(tuple((at, at) for at in middle)).high)
        if least_seen <= enough or bound > max(enough, _TIGHT * least_seen):
            break
        heapq.heappop(waiting)
        for half in _halves(part, middle, steps):
            heapq.heappush(waiting, (max(bound, measure(half).low), half))
    return waiting[0][0]


def _middle(low: float, high: float, step: float) -> float:
    half = (high - low) / 2
    return low + (half // step * step if step else half)


def _halves(box: Box, middle: list[float], steps: Sequence[float]) -> Iterator[Box]:
    """Split the box where its relative width is greatest.

    Relative width is what matters, since the formulas are mostly products of powers.
    """
    widths = [(high - low) / (abs(low) + abs(high) or 1.0) for low, high in box]
    k = widths.index(max(widths))
    low, high = box[k]
    for ends in {(low, middle[k]), (min(middle[k] + steps[k], high), high)}:
        yield (*box[:k], ends, *box[k + 1 :])
