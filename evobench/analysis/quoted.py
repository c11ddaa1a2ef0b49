"""A published mean and std that stand in a table beside the runs."""

import math
from dataclasses import dataclass
from decimal import Decimal

from evobench.analysis import moments
from evobench.conventions.metrics import metric_of
from evobench.published.entries import Entry, Row, runs_of
from evobench.store.manifest import Published
from evobench.store.specs import Cell, ProblemSpec


@dataclass(frozen=True)
class Quoted:
    measure: str
    mean: float  # in the objective's own units
    error: float  # of the mean; NaN without an optimum
    slack: float  # how far rounding may have moved the printed mean
    std: float  # NaN if none is printed
    std_slack: float
    runs: int
    fault: str = ""  # why it cannot be compared with the runs
    doubt: float = 0.0  # how far an unknown reference front may have moved the mean


def quoted_of(row: Row, published: Published, problem: ProblemSpec, cell: Cell) -> Quoted | None:
    """Return the row's mean and std as a quoted result, or None if it prints no mean."""
    entry, std = row.get(("mean", None)), row.get(("std", None))
    if entry is None or not entry.value:
        return None
    optimum, sign = problem.optimum, float(problem.signs[0])
    mean, error, fault = float(entry.value), math.nan, cell.not_comparable
    slack = _slack(entry, None if published.values == "errors" else optimum)
    if optimum is None:
        if published.values == "errors":
            fault = "the table prints errors, and the problem's `optimum` is not known"
    elif published.values == "errors":
        mean, error = optimum + sign * mean, mean
    else:
        error = sign * (mean - optimum)
    if optimum is not None and error < -slack - moments.rounding(optimum):
        fault = "the printed mean lies beyond the optimum"
    elif optimum is not None and (error < 0 or _is_solved(error, problem)):
        mean, error = optimum, 0.0
    needs_point = metric_of(published.measure).needs_reference_point
    if needs_point and published.measure not in problem.metrics:
        fault = "the config gives no `reference_point`"
    spread = (float(std.value), _slack(std)) if std and std.value else (math.nan, 0.0)
    runs = runs_of(row) or published.trials
    doubt = cell.doubt * abs(mean)
    return Quoted(published.measure, mean, error, slack, *spread, runs, fault, doubt)


def _is_solved(error: float, problem: ProblemSpec) -> bool:
    """Say whether the error counts as 0. Papers print the threshold itself for a solved run."""
    if not problem.zero_below:
        return False
    return error <= problem.zero_below + math.ulp(problem.optimum or 0)


def _slack(entry: Entry, optimum: float | None = None) -> float:
    return float(entry.interval(optimum)[1] - Decimal(entry.value))
