"""One printed figure of a published table, and the interval that it stands for."""

import re
from decimal import Decimal
from typing import TYPE_CHECKING

from pydantic import BaseModel

if TYPE_CHECKING:
    from evobench.tabular.model import Place

VALUE_STATISTICS = ("best", "mean", "worst", "std")
STATISTICS = (
    *VALUE_STATISTICS,
    "median",
    "evaluations",
    "seconds",
    "value_at",
    "evaluations_to_target",
    "successes",
    "rank",
    "runs",
    "objectives",
)

Key = tuple[str, float | None]  # a statistic, and the checkpoint or target that it is taken at


class Entry(BaseModel, frozen=True, defer_build=True):
    table: str = ""
    problem: str
    dimension: int | None = None
    algorithm: str
    statistic: str
    at: float | None = None
    value: str  # with its printed digits; empty where the paper has no number
    note: str = ""
    line: int = 0
    page: int = 0
    sheet: str = ""

    @property
    def place(self) -> "Place":
        from evobench.tabular.model import Place  # a run reads no table

        return Place(self.line, self.page, self.sheet)

    @property
    def key(self) -> Key:
        return self.statistic, self.at

    def interval(self, optimum: float | None = None) -> tuple[Decimal, Decimal]:
        """Return the interval of the numbers that round to the printed one.

        A bare 0, or a bare integer that is the optimum, says that the optimum was reached, and so
        is exact.
        """
        number = Decimal(self.value)
        bare = re.fullmatch(r"[-+]?\d+", self.value) is not None
        is_exact_zero = number == 0 and (bare or "e" in self.value)
        if is_exact_zero or (bare and number == optimum):
            return number, number
        half = Decimal(5).scaleb(int(number.as_tuple().exponent) - 1)
        return number - half, number + half


Row = dict[Key, Entry]  # all that a table prints for one algorithm on one problem


def rows_of(entries: list[Entry]) -> dict[tuple[str, str, str], Row]:
    """Return the entries by (table, problem, algorithm), with labels in lower case.

    A problem in several dimensions has a label for each, such as 'f1 d10'.
    """
    several = len({entry.dimension for entry in entries}) > 1
    rows: dict[tuple[str, str, str], Row] = {}
    for entry in entries:
        problem = entry.problem
        if several and entry.dimension:
            problem += f" D{entry.dimension}"
        label = (entry.table, problem.casefold(), entry.algorithm.casefold())
        rows.setdefault(label, {})[entry.key] = entry
    return rows


def runs_of(row: Row) -> int | None:
    """Return the number of runs, or None if the table does not print it."""
    return int(float(row["runs", None].value)) if ("runs", None) in row else None


def rows_in(entries: list[Entry]) -> list[Row]:
    """Return the rows that the entries of one table form."""
    return list(rows_of(entries).values())


def first_of(row: Row) -> Entry:
    """Return the row's first entry, which has the same labels as all the others."""
    return next(iter(row.values()))
