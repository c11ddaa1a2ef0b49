"""The figures of each comparison of two algorithms, and the results that it is about."""

import math
from collections.abc import Iterator

from evobench.checks.figures import algorithm_key, grouped, problem_key
from evobench.checks.findings import row_key
from evobench.checks.marks import Mark, mark_of
from evobench.checks.paper import ResultRow, ReviewedPaper, Subject, first_in
from evobench.published.records import COMPARISON_STATISTICS, Record

COUNTS = ("wins", "ties", "losses")
_GREATEST_SUM = 1e9  # of the ranks of some 45,000 pairs, which is more than any study has


class Comparison:
    """All that a table prints of one algorithm against another, on one problem or on all."""

    def __init__(self, records: list[Record]) -> None:
        self.figures = {record.statistic: record for record in records if record.value}
        self.first = records[0]
        self.marked = next((record for record in records if record.mark), None)
        self.mark: Mark | None = mark_of(self.marked.mark) if self.marked else None

    def having(self, *statistics: str) -> tuple[Record, ...]:
        """Return the figures of these statistics, or an empty tuple if one is missing."""
        if all(name in self.figures for name in statistics):
            return tuple(self.figures[name] for name in statistics)
        return ()


def comparisons_in(subject: Subject) -> list[Comparison]:
    kept = (*COMPARISON_STATISTICS, *COUNTS)
    records = [r for r in subject.table.records if r.statistic in kept or r.mark]
    return [Comparison(own) for own in grouped(records, lambda r: (row_key(r), r.against)).values()]


def pairs_within(total: float) -> int:
    """Return the greatest number of pairs whose ranks sum to no more than `total`."""
    return (math.isqrt(8 * int(min(max(total, 0), _GREATEST_SUM)) + 1) - 1) // 2


def untied_pairs(plus: Record, minus: Record) -> int | None:
    """Return the m for which R+ and R- sum to m (m + 1) / 2, if there is one."""
    total = float(plus.value) + float(minus.value)
    m = pairs_within(total)
    return m if m * (m + 1) / 2 == total else None


class Results:
    """Finds the two rows of results that a comparison on one problem may be about."""

    def __init__(self, paper: ReviewedPaper) -> None:
        self._cases = grouped(
            (rows for subject in paper.tables for rows in subject.cases.values()),
            lambda rows: problem_key(first_in(rows[0]).problem),
        )

    def pairs(self, comparison: Comparison, tested: set[str]) -> list[tuple[ResultRow, ResultRow]]:
        """Return the two rows of results that the comparison is about, from each table with both.

        If the comparison's own table has both, the other tables are left out. `tested` are the
        algorithms that are compared on that problem. Unless the table names the control that they
        are compared against, the control is the only other algorithm among the results.
        """
        found = list(self._pairs(comparison.first, tested))
        in_own_table = [pair for pair in found if first_in(pair[0]).table == comparison.first.table]
        return in_own_table or found

    def _pairs(self, record: Record, tested: set[str]) -> Iterator[tuple[ResultRow, ResultRow]]:
        for rows in self._cases.get(problem_key(record.problem), []):
            first = first_in(rows[0])
            is_other_dimension = len({first.dimension, record.dimension} - {None}) > 1
            if is_other_dimension or first.metric != record.metric:
                continue
            if first.table == record.table and first.panel != record.panel:
                continue
            by_name = {algorithm_key(first_in(row).algorithm): row for row in rows}
            controls = (
                {algorithm_key(record.against)} if record.against else by_name.keys() - tested
            )
            name = algorithm_key(record.algorithm)
            if len(controls) == 1 and name not in controls and {name, *controls} <= by_name.keys():
                yield by_name[name], by_name[controls.pop()]
