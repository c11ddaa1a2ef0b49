"""What is wrong with a printed design, under one variant.

A printed number stands for the interval that rounds to it, so a design is a box. A fault is named
only where interval arithmetic proves it of every point in that box.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction
from typing import NamedTuple

from evobench.problems.designs.design import Variant
from evobench.problems.designs.intervals import SPLITS, Box, Interval, largest, lower_bound

_SLACK = 1e-10  # a share of a limit or a value that the authors' float arithmetic may be off by
_FEW_SPLITS = 2  # enough for a fault that is not a near miss
_EXTREME_EXPONENT = 300  # beyond it, either way, a float has no digits to tell apart


class Fault(NamedTuple):
    kind: str  # bounds, step, value, limit, optimum or together
    message: str
    share: float = math.inf  # by how much, at least, a limit or the value is missed


class _Coordinate(NamedTuple):
    ends: tuple[float, float]
    step: float = 0.0
    fault: Fault | None = None


def faults(variant: Variant, x: Sequence[str], value: str, *, cut: bool = False) -> Iterator[Fault]:
    """Yield the faults, the quickest to prove first. With `cut`, digits may have been cut off."""
    reading = _Reading(variant, x, value, cut)
    is_sound = True
    for test in (reading.misplaced, reading.below_optimum, reading.wrong_value, reading.violated):
        for fault in test():
            is_sound = False
            yield fault
    if is_sound:
        yield from reading.contradictory()


def plain_faults(variant: Variant, x: Sequence[str], value: str) -> Iterator[Fault]:
    """Yield the quickly proved faults of single conditions, even if the digits were cut off."""
    reading = _Reading(variant, x, value, cut=True, splits=_FEW_SPLITS)
    for test in (reading.misplaced, reading.violated, reading.wrong_value):
        yield from test()


def holds(variant: Variant, x: Sequence[str], value: str, *, cut: bool = False) -> bool:
    return next(faults(variant, x, value, cut=cut), None) is None


def has_place(variant: Variant, k: int, text: str) -> bool:
    """Say whether coordinate k can have this value."""
    return _coordinate(variant, k, text, False).fault is None


def _stands_for(text: str, cut: bool) -> tuple[Fraction, Fraction]:
    """Return the ends of the interval that a printed number stands for.

    A bare 200 is taken as rounded too, which can only spare a design.
    """
    printed = Decimal(text)
    exponent = int(printed.as_tuple().exponent)
    unit = Fraction(10) ** min(max(exponent, -_EXTREME_EXPONENT), _EXTREME_EXPONENT)
    is_zero = not printed or printed.adjusted() <= -_EXTREME_EXPONENT
    number = Fraction(0) if is_zero else Fraction(printed)
    half = unit / 2 + abs(number) / 10**15  # printed in full, 0.7 is 0.69999999999999996
    outward = half + unit / 2 if cut else half
    if printed.is_signed():
        return number - outward, number + half
    return number - half, number + outward


def _coordinate(variant: Variant, k: int, text: str, cut: bool) -> _Coordinate:
    """Return what is left of a coordinate's interval within the bounds and on the steps."""
    name, (low, high) = variant.design.variables[k][0], _stands_for(text, cut)
    least, most = variant.bounds[k]
    start, end = max(low, Fraction(repr(least))), min(high, Fraction(repr(most)))
    if start > end:
        fault = Fault("bounds", f"{name} = {text} lies outside [{least:g}, {most:g}]")
        return _Coordinate((float(low), float(high)), fault=fault)
    step = variant.step[k] if variant.step else 0
    if not step:
        return _Coordinate((float(start), float(end)))
    first, last = math.ceil(start / Fraction(step)), math.floor(end / Fraction(step))
    if first > last:
        fault = Fault("step", f"{name} = {text} is off the steps of {step:g}")
        return _Coordinate((float(start), float(end)), fault=fault)
    return _Coordinate((float(first * step), float(last * step)), step)


class _Reading:
    def __init__(
        self, variant: Variant, x: Sequence[str], value: str, cut: bool, splits: int = SPLITS
    ) -> None:
        self._variant, self._value, self._splits = variant, value, splits
        self._coordinates = [_coordinate(variant, k, text, cut) for k, text in enumerate(x)]
        self._box = tuple(each.ends for each in self._coordinates)
        self._low, self._high = map(float, _stands_for(value, cut))
        self._enclosures: dict[Box, tuple[Interval, Sequence[Interval]]] = {}
        point = [
            min(max(float(text), low), high) for text, (low, high) in zip(x, self._box, strict=True)
        ]
        self._as_printed = tuple((at, at) for at in point)

    def misplaced(self) -> Iterator[Fault]:
        return (each.fault for each in self._coordinates if each.fault)

    def below_optimum(self) -> Iterator[Fault]:
        optimum = self._variant.optimum
        if self._high < optimum * (1 - _SLACK):
            yield Fault("optimum", f"{self._value} is below the optimum, {optimum:.10g}")

    def wrong_value(self) -> Iterator[Fault]:
        if (least := self._least(self._value_missed)) > _SLACK:
            given = self._enclosed(self._as_printed)[0].low
            shown = _told_apart(given, float(self._value))
            yield Fault("value", f"its x gives {shown}, not {self._value}", least)

    def violated(self) -> Iterator[Fault]:
        for k, name in enumerate(self._variant.design.limits):
            least = self._least(self._limit(k))
            if least > _SLACK:
                size = max(self._limit(k)(self._as_printed).low, least)
                yield Fault(
                    "limit",
                    f"it violates limit {k + 1} ({name}) by {_share(size)}, and by "
                    f"{_share(_rounded_down(least))} or more within its rounding",
                    least,
                )

    def contradictory(self) -> Iterator[Fault]:
        """Yield a fault if the conditions hold nowhere together, though each may hold somewhere."""

        def worst(box: Box) -> Interval:
            return largest([self._value_missed(box), *self._enclosed(box)[1]])

        if (least := self._least(worst)) > _SLACK:
            message = "no point within its rounding both keeps every limit and gives its value"
            yield Fault("together", message, least)

    def _limit(self, k: int) -> Callable[[Box], Interval]:
        return lambda box: self._enclosed(box)[1][k]

    def _value_missed(self, box: Box) -> Interval:
        """Return the share by which the value lies outside the printed one's interval."""
        value = self._enclosed(box)[0]
        scale = max(abs(self._low), abs(self._high))
        return largest([value - self._high, self._low - value]) / scale

    def _enclosed(self, box: Box) -> tuple[Interval, Sequence[Interval]]:
        if box not in self._enclosures:
            x, formula = [Interval(*ends) for ends in box], self._variant.design.formula
            self._enclosures[box] = formula.py_func(x, self._variant.constants)
        return self._enclosures[box]

    def _least(self, measure: Callable[[Box], Interval]) -> float:
        steps = [each.step for each in self._coordinates]
        return lower_bound(measure, self._box, steps, _SLACK, self._splits)


def _told_apart(given: float, printed: float) -> str:
    """Write `given` with six digits, or with as many as tell it from `printed`."""
    digits = 6
    while digits < 15 and abs(given - printed) < abs(given) * 10.0 ** (2 - digits):
        digits += 1
    return f"{given:.{digits}g}"


def _rounded_down(share: float) -> float:
    """Round a share down to two digits, so that "or more" stays true."""
    exact = Decimal(share)
    return float(exact.quantize(Decimal(1).scaleb(exact.adjusted() - 1), ROUND_FLOOR))


def _share(share: float) -> str:
    if 0.01 <= share < 10:
        return f"{share:.1%}" if share < 0.1 else f"{share:.0%}"
    return f"{share:.1e}".replace("e-0", "e-")
