"""How many digits a table's numbers need, and one form for those of a column."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from evobench.analysis.moments import rounding
from evobench.report.document import Cell, Line, Table

_MOST = 15
_SHORT = 5
_NOISE = 0.01  # of the std: no number of trials in use could resolve a smaller gap


def scientific(value: float, digits: int) -> str:
    return f"{value + 0.0:.{digits - 1}e}"


def to_tell_apart(means: Iterable[tuple[float, float]], least: int, tie: float = 0.0) -> int:
    """Return the number of digits with which different means look different.

    Each mean comes with its std, and lower is better. Gaps up to `tie` are rounding. Means that are
    not the best, and differ by under 1% of their std, may still look alike.
    """
    ordered = sorted(pair for pair in means if math.isfinite(pair[0]))
    apart: list[tuple[float, float]] = []
    for (low, std), (high, other_std) in pairwise(ordered):
        noise = _NOISE * max(0.0, std, other_std) if apart else 0.0
        if high - low > max(tie, rounding(low), noise):
            apart.append((low, high))
    for digits in range(least, _MOST):
        if all(scientific(low, digits) != scientific(high, digits) for low, high in apart):
            return digits
    return max(least, _MOST)


def as_printed(value: float, slack: float, most: int) -> int:
    """Return how many digits a quoted figure has, if rounding may have moved it by `slack`."""
    if not (slack and value and math.isfinite(value)):
        return most
    first = int(scientific(value, 12).partition("e")[2])
    return min(max(first - round(math.log10(2 * slack)) + 1, 1), most)


def in_one_form(table: Table) -> Table:
    """Return the table with exponents throughout each column where one number needs them.

    A long figure such as -12569.4866 keeps its form if no row of its own problem has an exponent.
    """
    in_column = _with_exponents(table.lines)

    def reformed(block: list[Line]) -> list[Line]:
        in_block = _with_exponents(block)

        def one(k: int, cell: Cell) -> Cell:
            if not (k in in_column and cell.digits and cell.number):
                return cell
            is_long_decimal = cell.digits > _SHORT and abs(cell.number) < 10**_SHORT
            if is_long_decimal and k not in in_block:
                return cell
            return replace(cell, text=scientific(cell.number, cell.digits))

        return [[one(k, cell) for k, cell in enumerate(line)] for line in block]

    return replace(table, blocks=list(map(reformed, table.blocks)))


def _with_exponents(lines: Iterable[Line]) -> set[int]:
    return {k for line in lines for k, cell in enumerate(line) if cell.digits and "e" in cell.text}
