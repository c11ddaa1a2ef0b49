"""Tell whether a table prints the objective's own values, or errors from the optimum."""

from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from evobench.published.consistency import beyond_optimum
from evobench.published.entries import Entry, Key

_Row = Mapping[Key, Entry]
Values = Literal["raw", "errors"]
WORDS = {"errors": "errors from the optimum", "raw": "the objective's own values"}

_MISPRINTS = 2  # so many rows may lie beyond the optimum in a long table of raw values
_FEWEST_ROWS_A_MISPRINT = 3  # in a short table, at most one row in so many may do so
_CLOSE = 1000  # a figure is at the optimum, or at 0, if within the optimum divided by this


class Inferred(NamedTuple):
    values: Values
    reason: str = ""  # empty where the two readings are the same


def infer_values(rows: Iterable[tuple[_Row, float | None, bool]], said: Values | None) -> Inferred:
    """Return the reading that most rows speak for.

    Each row comes with its optimum, and with whether it is maximised. `said` is what the table's
    headings say, which settles what the figures leave open.
    """
    votes = Counter(
        _vote(row, optimum, maximize)
        for row, optimum, maximize in rows
        if optimum or (maximize and optimum is not None)
    )
    errors, raw, total = votes["errors"], votes["raw"], votes.total()
    if not total:
        return Inferred("raw")
    if errors > raw and (errors > _MISPRINTS or _FEWEST_ROWS_A_MISPRINT * errors > total):
        return Inferred("errors", f"{errors} of {total} rows fit only that reading")
    if raw > errors:
        return Inferred("raw", f"{raw} of {total} rows fit that reading better")
    if said:
        return Inferred(said, "its headings say so")
    return Inferred("raw", "the figures allow both readings, and this is the default")


def _vote(row: _Row, optimum: float, maximize: bool) -> str:
    names = ("mean", "median", "best", "worst")
    entry = next((row[name, None] for name in names if (name, None) in row), None)
    if entry is None or not entry.value:
        return ""
    value, best = Decimal(entry.value), Decimal(optimum)
    if abs(value - best) < abs(best) / _CLOSE:  # even from beyond, as its digits may be cut off
        return "raw"
    can_be_raw = not beyond_optimum(entry, optimum, maximize)
    can_be_error = not beyond_optimum(entry, 0.0, False)
    if can_be_raw != can_be_error:
        return "raw" if can_be_raw else "errors"
    if abs(value - best) < abs(best) / 2:
        return "raw"
    return "errors" if abs(value) < abs(best) / _CLOSE else ""
