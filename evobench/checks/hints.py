"""What is possible in a table, but worth a question: centre bias, or another form of the suite."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from evobench.checks.fit import Optima
from evobench.checks.paper import ResultRow, Subject, first_in
from evobench.inputs.listing import listed
from evobench.published.consistency import MOST_RUNS, beyond_optimum
from evobench.published.suites import Member

_NEAR = 0.005  # a share of the centre's height above the optimum
_AT_OPTIMUM = 1e-15  # Ackley's function rounds to less than this at its optimum
_FEWEST_CENTRED = 4
_WIDEST_AT_OTHER_OPTIMUM = 2e-4  # a figure that is rounded more coarsely cannot tell optima apart
_NEAR_OTHER_OPTIMUM = 1e-6
_SUM_ROUNDING = 1e-9


class Result(NamedTuple):
    row: ResultRow
    member: Member
    runs: int | None
    offset: float  # what the table has subtracted

    @property
    def problem(self) -> str:
        return first_in(self.row).problem

    @property
    def algorithm(self) -> str:
        return first_in(self.row).algorithm or "the algorithm"

    def interval(self, statistic: str) -> tuple[float, float]:
        """Return the figure's interval in the function's own values, or NaNs if there is none."""
        if (statistic, None) not in self.row or not self.row[statistic, None].value:
            return math.nan, math.nan
        low, high = self.row[statistic, None].interval()
        return float(low) + self.offset, float(high) + self.offset


def hints(subject: Subject, members: Optima, *, holds_errors: bool) -> list[str]:
    results = [
        Result(row, own.member, subject.runs_of(row), own.value if holds_errors else 0.0)
        for case, own in members.items()
        for row in subject.cases[case]
        if own.member
    ]
    start = f"Table {subject.name}: " if subject.name else ""
    return [start + hint for rule in (_centre, _variants, _dimension) for hint in rule(results)]


def _sits_at_centre(result: Result) -> bool:
    centre, optimum = result.member.centre, result.member.optimum
    if centre is None or optimum is None:
        return False
    low, high = result.interval("mean")
    room = _NEAR * (centre - optimum) + _AT_OPTIMUM
    std = result.row.get(("std", None))
    is_sharp = high - low <= 10 * room  # otherwise the rounding alone would reach the centre
    is_still = std is None or float(std.value) <= 2 * room
    return low - room <= centre <= high + room and is_sharp and is_still


def _centre(results: list[Result]) -> Iterator[str]:
    for algorithm in dict.fromkeys(result.algorithm for result in results):
        own = [r for r in results if r.algorithm == algorithm and r.member.centre is not None]
        centred = [r for r in own if r.member.centre == r.member.optimum]
        stuck = [r.problem for r in own if r not in centred and _sits_at_centre(r)]
        if stuck:
            yield (
                f"{algorithm} sits at the function's value at the centre of the box on "
                f"{listed(stuck)}, which is a sign of centre bias."
            )
        if len(centred) >= _FEWEST_CENTRED and all(map(_sits_at_centre, centred)):
            yield (
                f"{algorithm} is exact on all functions whose optimum is the centre of the box: "
                f"{listed([r.problem for r in centred])}. Shifted ones would show if that is bias."
            )


def _variants(results: list[Result]) -> Iterator[str]:
    signs: dict[tuple[str, str], list[str]] = {}
    for result in results:
        for sign in _signs(result):
            signs.setdefault((result.problem, sign), []).append(result.algorithm)
    for (problem, sign), algorithms in signs.items():
        yield f"{problem} ({listed(algorithms)}): {sign}"


def _signs(result: Result) -> Iterator[str]:
    member, runs = result.member, result.runs
    for optimum, sign in member.other_optima.items():
        for low, high in map(result.interval, ("best", "mean")):
            is_sharp = high - low < _WIDEST_AT_OTHER_OPTIMUM
            if is_sharp and low - _NEAR_OTHER_OPTIMUM <= optimum <= high + _NEAR_OTHER_OPTIMUM:
                yield sign
    low, high = result.interval("mean")
    if member.if_fractional and low <= high:
        # Whole results have a whole sum. If the number of runs is unknown, only a tiny mean shows
        # that they are not whole.
        has_no_sum = runs and math.ceil(low * runs - _SUM_ROUNDING) > high * runs + _SUM_ROUNDING
        if has_no_sum or 0 < low <= high < 1 / (runs or MOST_RUNS):
            yield member.if_fractional


def _dimension(results: list[Result]) -> Iterator[str]:
    below = {
        (result.problem, result.member.dimension): None
        for result in results
        if result.member.is_assumed and not result.offset and result.member.optimum is not None
        for key in result.row.keys() & {("best", None), ("mean", None)}
        if beyond_optimum(result.row[key], result.member.optimum, False)
    }
    for problem, dimension in below:
        yield (
            f"{problem} has results below its optimum in {dimension} dimensions. If that is the "
            f"table's dimension, --dimension {dimension} counts them as impossible."
        )
