"""A table's figures, computed again from the runs that they are said to sum up.

A figure differs only if no usual convention gives it: a std by n or by n - 1, either middle run as
a median, small errors as 0 or as the threshold, errors or raw values, rounded or cut-off digits.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from evobench.analysis import moments, precision
from evobench.analysis.moments import Floats
from evobench.checks.figures import lenient
from evobench.conventions.protocols import CEC_ZERO
from evobench.published.records import Record
from evobench.published.values import Values


class RowRuns(NamedTuple):
    """What a table prints of one algorithm on one problem, and the runs behind it."""

    figures: list[Record]
    runs: Floats
    optimum: float  # 0 if it is not known


class Figure(NamedTuple):
    record: Record
    recomputed: float  # by the convention that comes nearest
    agrees: bool


class Recount(NamedTuple):
    """The figures of one column of one table, computed again from its runs."""

    table: str
    column: str
    source: str  # the runs' name
    figures: list[Figure]
    remarks: list[str]

    @property
    def differing(self) -> list[Figure]:
        return [figure for figure in self.figures if not figure.agrees]


def recomputed(rows: list[RowRuns], printed: Values | None, *, maximize: bool) -> list[Figure]:
    """Return the figures under the reading that fits best. It is the same for a whole column."""
    kinds: tuple[Values, ...] = ("errors", "raw")
    readings = [
        [figure for row in rows for figure in _figures(row, of_runs, of_table, maximize)]
        for of_runs, of_table in product(kinds, [printed] if printed else kinds)
    ]
    return min(readings, key=lambda own: (sum(not f.agrees for f in own), sum(map(_gap, own))))


def _gap(figure: Figure) -> float:
    printed = float(figure.record.value)
    size = abs(printed) + abs(figure.recomputed)
    return abs(printed - figure.recomputed) / size if size else 0.0


def _figures(row: RowRuns, of_runs: Values, of_table: Values, maximize: bool) -> Iterator[Figure]:
    errors = row.runs - row.optimum if of_runs == "raw" else row.runs
    offset = row.optimum if of_table == "raw" else 0.0
    forms = [
        errors + offset,
        np.where(np.abs(errors) < CEC_ZERO, 0.0, errors) + offset,
        np.where(np.abs(errors) <= CEC_ZERO, 0.0, errors) + offset,
        np.where(np.abs(errors) < CEC_ZERO, CEC_ZERO, errors) + offset,
    ]
    # The file's runs are rounded too, and so were the sums that gave the table.
    written = float(precision.slacks(row.runs).max())
    slack = written + moments.rounding(float(np.abs(row.runs).max()) + abs(row.optimum))
    for record in row.figures:
        low, high = map(float, lenient(record))
        room = slack * math.sqrt(2) if record.statistic == "std" else slack
        values = [v for form in forms for v in _statistic(record.statistic, form, maximize)]
        agrees = any(low - room <= value <= high + room for value in values)
        printed = float(record.value)
        yield Figure(record, min(values, key=lambda value: abs(value - printed)), agrees)


def _statistic(name: str, values: Floats, maximize: bool) -> list[float]:
    """Return the named statistic as each convention computes it."""
    ordered, n = sorted(values.tolist(), reverse=maximize), values.size
    if name == "mean":
        return [moments.mean(values)]
    if name == "std":
        std = moments.std(values) if n > 1 else 0.0
        return [std, std * math.sqrt((n - 1) / n)]
    if name == "median":
        middle = ordered[(n - 1) // 2], ordered[n // 2]
        return [sum(middle) / 2, *middle]
    return [ordered[0] if name == "best" else ordered[-1]]
