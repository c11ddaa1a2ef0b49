"""A table, a column or a long row that equals another digit for digit.

Independent runs of a random search do not give the same three digits ten times over. Only telling
figures count: not zeros, not short figures, and not those that several algorithms share, as they
do at an optimum. An algorithm may rightly be shown twice, so the two places must claim to be
different things: another dimension, another problem or another algorithm.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

from evobench.checks.figures import algorithm_key, digits_of, grouped, problem_key
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.paper import ReviewedPaper, Subject, case_of
from evobench.published.records import RESULT_STATISTICS, Record

_KIND = FindingKind.REPEAT
_FEWEST_DIGITS = 3
_FEWEST_TELLING = 6  # different figures that must be equal in a column or a row
_FEWEST_LONG_TELLING = 3  # so few are enough if they have _FEWEST_DIGITS_IN_ALL between them
_FEWEST_DIGITS_IN_ALL = 18
_FEWEST_IN_TABLE = 20  # different figures that must be equal in a table for it to be impossible
_LEAST_EQUAL = 0.9  # the share of the figures in which the two must agree
_MOST_SHARERS = 2  # a figure that more algorithms have on one problem is an optimum or a limit
_MOST_PLACES = 12  # a figure that the paper prints more often tells nothing


class _Series(NamedTuple):
    """A table, column or row. `figures` holds each figure by its place along the series."""

    title: str
    figures: dict[Hashable, Record]

    @property
    def first(self) -> Record:
        return next(iter(self.figures.values()))


def check(paper: ReviewedPaper, log: Log) -> None:
    records: list[Record] = []
    telling: set[Record] = set()
    for subject in paper.tables:
        if own := subject.having(*RESULT_STATISTICS, "p_value"):
            log.tested(_KIND, subject.name)
            records += own
            telling.update(_telling(subject, own))
    blamed: set[Record] = set()
    for finding in (
        *_tables(records, telling),
        *_columns(records, telling),
        *_rows(records, telling),
    ):
        if blamed.isdisjoint(finding.cells):  # the columns of a repeated table are no news
            blamed.update(finding.cells)
            log.add([finding])


def _telling(subject: Subject, records: list[Record]) -> Iterator[Record]:
    sharers = Counter((case_of(r), r.statistic, Decimal(r.value)) for r in records)
    p_values = Counter(Decimal(r.value) for r in records if r.statistic == "p_value")
    for record in records:
        value, optimum = Decimal(record.value), subject.optima.get(case_of(record))
        is_optimum = optimum and abs(float(value) - optimum.value) <= abs(optimum.value) / 1000
        # A rank test has few outcomes, so its p-values recur by themselves.
        is_common = record.statistic == "p_value" and p_values[value] > _MOST_SHARERS
        is_shared = sharers[case_of(record), record.statistic, value] > _MOST_SHARERS
        if digits_of(record) >= _FEWEST_DIGITS and not (is_optimum or is_common or is_shared):
            yield record


def _where(record: Record) -> str:
    size = f"D = {record.dimension}" if record.dimension else ""
    table = f"Table {record.table}" if record.table else ""
    return ", ".join(filter(None, (table, size, record.panel)))


def _tables(records: list[Record], telling: set[Record]) -> Iterator[Finding]:
    def place_of(record: Record) -> Hashable:
        problem, algorithm = problem_key(record.problem), algorithm_key(record.algorithm)
        return problem, algorithm, record.statistic, record.panel, record.metric

    series = [
        _Series(_where(own[0]), {place_of(record): record for record in own})
        for own in grouped(records, lambda r: (r.table, r.dimension)).values()
        if own[0].dimension
    ]
    for first, second, equal, count in _equal_pairs(series, telling):
        if first.first.dimension != second.first.dimension:
            is_whole = count >= _FEWEST_IN_TABLE and len(equal) == len(second.figures)
            unless = "" if is_whole else "these problems have one dimension only"
            yield _finding("table", first, second, equal, count, unless)


def _columns(records: list[Record], telling: set[Record]) -> Iterator[Finding]:
    columns = grouped(records, lambda r: (r.table, r.dimension, r.panel, r.metric, r.algorithm))
    series = [
        _Series(
            ", ".join(filter(None, (_where(own[0]), own[0].algorithm))),
            {(problem_key(r.problem), r.statistic, r.against): r for r in own},
        )
        for own in columns.values()
    ]
    rivals = grouped(records, lambda record: record.table).values()
    fields = [{algorithm_key(record.algorithm) for record in own} for own in rivals]
    for first, second, equal, count in _equal_pairs(series, telling):
        a, b = first.first, second.first
        names = {algorithm_key(a.algorithm), algorithm_key(b.algorithm)}
        # Two names are surely two algorithms only if some table has both.
        if len(names) > 1 and any(names <= field for field in fields):
            yield _finding("column", first, second, equal, count, "the two made the very same runs")
        elif len(names) == 1 and a.dimension and b.dimension and a.dimension != b.dimension:
            unless = "these problems have one dimension only"
            yield _finding("column", first, second, equal, count, unless)


def _rows(records: list[Record], telling: set[Record]) -> Iterator[Finding]:
    results = [record for record in records if record.statistic != "p_value"]
    series = [
        _Series(
            f"{_where(own[0])}, {own[0].problem}".strip(", "),
            {(algorithm_key(r.algorithm), r.statistic): r for r in own},
        )
        for own in grouped(results, lambda r: (r.table, case_of(r))).values()
    ]
    for first, second, equal, count in _equal_pairs(series, telling):
        a, b = first.first, second.first
        if a.table == b.table and problem_key(a.problem) != problem_key(b.problem):
            unless = "the two problems are the same to these algorithms"
            yield _finding("row", first, second, equal, count, unless)


def _equal_pairs(
    series: list[_Series], telling: set[Record]
) -> Iterator[tuple[_Series, _Series, list[Hashable], int]]:
    """Yield two series, the places where they are equal, and the count of telling figures there."""
    holders: dict[tuple[Hashable, Decimal], list[int]] = {}
    for k, own in enumerate(series):
        for place, record in own.figures.items():
            if record in telling:
                holders.setdefault((place, Decimal(record.value)), []).append(k)
    shared: dict[tuple[int, int], set[Decimal]] = {}
    for (_, value), found in holders.items():
        if len(found) <= _MOST_PLACES:
            for pair in combinations(found, 2):
                shared.setdefault(pair, set()).add(value)
    for (i, j), values in sorted(shared.items()):
        digits = sum(len(value.normalize().as_tuple().digits) for value in values)
        are_long = len(values) >= _FEWEST_LONG_TELLING and digits >= _FEWEST_DIGITS_IN_ALL
        if len(values) < _FEWEST_TELLING and not are_long:
            continue
        first, second = series[i].figures, series[j].figures
        places = [place for place in second if place in first]
        equal = [p for p in places if Decimal(first[p].value) == Decimal(second[p].value)]
        if len(equal) >= _LEAST_EQUAL * len(places):
            yield series[i], series[j], equal, len(values)


def _finding(
    noun: str, first: _Series, second: _Series, equal: list[Hashable], telling: int, unless: str
) -> Finding:
    whole = len(second.figures)
    extent = f"all {whole}" if len(equal) == whole else f"{len(equal)} of its {whole}"
    return Finding(
        _KIND,
        f"the {noun} equals that of {first.title} in {extent} figures",
        tuple(second.figures[place] for place in equal),
        tuple(first.figures[place] for place in equal),
        f"They include {telling} different figures of at least {_FEWEST_DIGITS} digits that are "
        "neither 0 nor an optimum, and that the other algorithms do not share.",
        unless,
    )
