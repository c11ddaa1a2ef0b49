"""One result, printed differently in two tables.

Two tables show the same runs of an algorithm if most of the figures that they share are equal.
Where they then differ by more than their rounding, one of the two is wrong. Likewise, the value of
an algorithm's best design is the best in the table of its statistics. Separate reruns could explain
either, so neither is more than suspect.
"""

from collections.abc import Iterator
from itertools import combinations

from evobench.checks.figures import algorithm_key, digits_of, grouped, lenient, problem_key
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.paper import ReviewedPaper, Subject
from evobench.published.records import RESULT_STATISTICS, UNNAMED, Record

_KIND = FindingKind.DISAGREE
_FEWEST_EQUAL = 6  # so many figures of two digits or more do not agree by chance
_LEAST_EQUAL = 0.75  # the share of such figures that must agree
_FEWEST_EQUAL_DESIGNS = 2

_Pair = tuple[Record, Record]


def check(paper: ReviewedPaper, log: Log) -> None:
    records = [r for subject in paper.tables for r in subject.having(*RESULT_STATISTICS)]
    with_problem = [record for record in records if record.problem != UNNAMED]
    columns = grouped(
        with_problem, lambda r: (r.table, r.dimension, r.panel, r.metric, r.algorithm)
    )
    blamed: set[Record] = set()
    for first, second in combinations(columns.values(), 2):
        pairs = _shared(first, second)
        telling = [pair for pair in pairs if min(map(digits_of, pair)) > 1]
        equal = {pair[0].value for pair in telling if _agree(*pair)}
        agreeing = sum(_agree(*pair) for pair in telling)
        if len(equal) >= _FEWEST_EQUAL and agreeing >= _LEAST_EQUAL * len(telling):
            log.tested(_KIND, second[0].table)
            log.add(_differences([pair for pair in pairs if pair[1] not in blamed], pairs))
            blamed.update(b for a, b in pairs if not _agree(a, b))
    for designs in paper.tables:
        for statistics in paper.tables:
            if designs.designs and statistics.design == designs.design:
                pairs = list(_bests(designs, statistics))
                if sum(_agree(*pair) for pair in pairs) >= _FEWEST_EQUAL_DESIGNS:
                    log.tested(_KIND, statistics.name)
                    log.add(_differences(pairs, pairs))


def _shared(first: list[Record], second: list[Record]) -> list[_Pair]:
    """Return the pairs of figures in which two columns of different tables show the same result.

    A column without a name may be any algorithm's, as a table of one algorithm may name it only in
    its caption.
    """
    a, b = first[0], second[0]
    names = {algorithm_key(a.algorithm), algorithm_key(b.algorithm)} - {""}
    sizes = {a.dimension, b.dimension} - {None}
    if a.table == b.table or len(names) > 1 or len(sizes) > 1 or a.metric != b.metric:
        return []
    earlier = {(problem_key(record.problem), record.statistic): record for record in first}
    places = [(problem_key(record.problem), record.statistic) for record in second]
    return [(earlier[p], record) for p, record in zip(places, second, strict=True) if p in earlier]


def _bests(designs: Subject, statistics: Subject) -> Iterator[_Pair]:
    values = grouped((each.value for each in designs.designs), lambda r: algorithm_key(r.algorithm))
    for name, bests in grouped(
        statistics.having("best"), lambda r: algorithm_key(r.algorithm)
    ).items():
        if len(bests) == 1 and len(values.get(name, [])) == 1:
            yield values[name][0], bests[0]


def _agree(a: Record, b: Record) -> bool:
    return lenient(a)[0] <= lenient(b)[1] and lenient(b)[0] <= lenient(a)[1]


def _differences(pairs: list[_Pair], shared: list[_Pair]) -> Iterator[Finding]:
    equal = sum(_agree(*pair) for pair in shared)
    for earlier, later in pairs:
        if not _agree(earlier, later):
            yield Finding(
                _KIND,
                f"the {later.statistic} is {earlier.value} in Table {earlier.table}",
                (later,),
                (earlier,),
                f"The two tables agree in {equal} of the {len(shared)} figures that they share.",
                "the two come from separate runs",
            )
