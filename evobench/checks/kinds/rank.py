"""Ranks that do not add up, or do not follow from the printed figures.

On each problem, k algorithms share the ranks 1 to k, so their mean ranks sum to k (k + 1) / 2. Ties
that get the lowest rank, and ranks from 0, make the sum smaller. No usual convention makes it
greater. A mean rank is the mean of its column, and a place follows the order of what is ranked.
"""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import permutations

from evobench.checks.figures import algorithm_key, grouped, is_below, is_most, lenient, rounded
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.paper import Case, ReviewedPaper, Subject, case_of
from evobench.checks.standings import Standings, standings_in
from evobench.published.records import Record

_KIND = FindingKind.RANK
_FRIEDMAN = re.compile(r"friedman", re.I)
_OTHER_RANKS = re.compile(r"aligned|quade|kruskal|weighted|normali[sz]ed", re.I)
_MORE_ALGORITHMS = "they were ranked among more algorithms than these"
_FEWEST_ALGORITHMS = 3
_LEAST_IN_ORDER = 0.7  # the share of problems on which ranks must follow a statistic


def check(paper: ReviewedPaper, log: Log) -> None:
    ranked = paper.tables if any(subject.having("mean_rank") for subject in paper.tables) else []
    standings = [each for subject in ranked for each in standings_in(subject)]
    for subject in paper.tables:
        if ranks := subject.having("rank", "mean_rank", "rank_sum"):
            log.tested(_KIND, subject.name, ranks)
        fields = [
            own
            for own in grouped(subject.having("mean_rank"), case_of).values()
            if len(own) >= _FEWEST_ALGORITHMS and len({r.algorithm for r in own}) == len(own)
        ]
        for own in fields:
            matching = [each for each in standings if each.could_give(own)]
            log.add(_sum(subject, own, fields, matching, paper))
            log.add(_against_means(own, matching))
        log.add(_places(subject))
        log.add(_against_results(subject))
        log.add(_against_columns(subject))


def _sum_range(field: list[Record]) -> tuple[float, float]:
    return float(sum(lenient(r)[0] for r in field)), float(sum(lenient(r)[1] for r in field))


def _is_right(field: list[Record]) -> bool:
    low, high = _sum_range(field)
    return low <= len(field) * (len(field) + 1) / 2 <= high


def _sum(
    subject: Subject,
    field: list[Record],
    fields: list[list[Record]],
    matching: list[Standings],
    paper: ReviewedPaper,
) -> Iterator[Finding]:
    k, (low, high) = len(field), _sum_range(field)
    due, total = k * (k + 1) // 2, sum(Decimal(record.value) for record in field)
    if _is_right(field) or low <= due - k <= high or subject.says(_OTHER_RANKS):
        return
    highest = float(max(lenient(record)[0] for record in field))
    if highest > k and not (highest < k + 1 and _is_whole_field(subject, field, paper)):
        return  # they were ranked among more algorithms than these
    has_right_sibling = any(_is_right(other) and len(other) == k for other in fields)
    if high < due:
        by_ties = any(each.least_sum() <= high for each in matching)
        if not (subject.says(_FRIEDMAN) or has_right_sibling or matching):
            return
        if by_ties and not (has_right_sibling and subject.says(_FRIEDMAN)):
            return
        unless = "ties were given their lowest rank"
    elif low <= due + k + 1 - highest:  # one more algorithm, ranked last, would explain it
        unless = _MORE_ALGORITHMS
    elif highest <= k and (has_right_sibling or _is_whole_field(subject, field, paper)):
        unless = ""
    else:
        unless = _MORE_ALGORITHMS
    yield Finding(
        _KIND,
        f"the {k} mean ranks sum to {total}, and must sum to {due}",
        tuple(field),
        working=f"{' + '.join(record.value for record in field)} = {total}. On each problem the "
        f"ranks 1 to {k} are shared out, and they sum to {k} × {k + 1} / 2 = {due}.",
        unless=unless,
    )


def _algorithms(records: list[Record]) -> set[str]:
    return {algorithm_key(record.algorithm) for record in records} - {""}


def _is_whole_field(subject: Subject, field: list[Record], paper: ReviewedPaper) -> bool:
    """Say whether the paper's tables show that these are all the algorithms that were ranked."""
    names = _algorithms(field)
    if _algorithms([*subject.table.records, *subject.table.misprints]) != names:
        return False
    places = [float(r.value) for r in subject.having("rank") if case_of(r) == case_of(field[0])]
    if sorted(places) == list(range(1, len(field) + 1)):
        return True
    compared = [_algorithms(each.table.results) for each in paper.tables]
    ranked = _algorithms([record for each in paper.tables for record in each.having("mean_rank")])
    return ranked == names and 0 < max(map(len, compared)) <= len(names)


def _against_means(field: list[Record], matching: list[Standings]) -> Iterator[Finding]:
    """Yield the mean ranks that a table's means do not allow.

    The ranks count as those of a table's means if the means give most of them to the last digit.
    """
    outcomes = []
    for each in matching:
        wrong = [record for record in field if not each.allows(record)]
        exact = sum(each.gives(record) for record in field)
        if not wrong:
            return
        if is_most(exact, len(field)):
            outcomes.append((each, wrong))
    if not outcomes:
        return
    standings, wrong = outcomes[0]
    for record in wrong:
        low, high = standings.mean_rank_range(record.algorithm)
        span = f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
        yield Finding(
            _KIND,
            f"the means of Table {standings.table} give a mean rank of {span}",
            (record,),
            working=f"Its ranks on those {len(standings.problems)} problems are "
            f"{standings.spelled(record.algorithm)}. The same means give "
            f"{len(field) - len(wrong)} of the {len(field)} mean ranks as printed.",
            unless="the ranks are those of other figures than these means",
        )


def _inversions(pairs: list[tuple[Record, Record]], *, is_higher_better: bool) -> list[Record]:
    """Return the ranks and figures of the first two algorithms that are ranked out of order."""
    for (rank, figure), (other_rank, other) in permutations(pairs, 2):
        is_better = is_below(other, figure) if is_higher_better else is_below(figure, other)
        if is_better and float(rank.value) > float(other_rank.value):
            return [rank, other_rank, figure, other]
    return []


def _paired(subject: Subject, statistic: str) -> dict[Case, list[tuple[Record, Record]]]:
    figures = {(case_of(r), r.algorithm): r for r in subject.having(statistic)}
    ranks = [rank for rank in subject.having("rank") if (case_of(rank), rank.algorithm) in figures]
    pairs = [(rank, figures[case_of(rank), rank.algorithm]) for rank in ranks]
    return grouped(pairs, lambda pair: case_of(pair[0]))


def _out_of_order(cells: list[Record], noun: str) -> Finding:
    rank, other_rank, figure, other = cells
    return Finding(
        _KIND,
        f"{rank.algorithm} has the better {noun} and the worse place: {figure.value} is placed "
        f"{rank.value}, and {other_rank.algorithm}'s {other.value} is placed {other_rank.value}",
        (rank, other_rank),
        (figure, other),
        unless=f"the places follow something other than the {noun}",
    )


def _places(subject: Subject) -> Iterator[Finding]:
    for statistic in ("mean_rank", "rank_sum"):
        for pairs in _paired(subject, statistic).values():
            rising = _inversions(pairs, is_higher_better=False)
            falling = _inversions(pairs, is_higher_better=True)
            first = min(pairs, key=lambda pair: float(pair[0].value))[1]
            last = max(pairs, key=lambda pair: float(pair[0].value))[1]
            if rising and falling:
                cells = falling if is_below(last, first) else rising
                yield _out_of_order(cells, statistic.replace("_", " "))


def _against_results(subject: Subject) -> Iterator[Finding]:
    """Yield the ranks that go against the statistic and direction that most ranks follow."""
    readings = []
    for statistic in ("mean", "median", "best"):
        cases = [pairs for pairs in _paired(subject, statistic).values() if len(pairs) > 1]
        for is_higher in (False, True):
            faults = [_inversions(pairs, is_higher_better=is_higher) for pairs in cases]
            wrong = [cells for cells in faults if cells]
            if cases and len(cases) - len(wrong) >= _LEAST_IN_ORDER * len(cases):
                readings.append((wrong, statistic))
    if readings:
        wrong, statistic = min(readings, key=lambda reading: len(reading[0]))
        yield from (_out_of_order(cells, statistic) for cells in wrong)


def _against_columns(subject: Subject) -> Iterator[Finding]:
    columns = grouped(
        (rank for rank in subject.having("rank") if rank.problem),
        lambda rank: (rank.algorithm, *case_of(rank)[1:]),
    )
    sharers = Counter((case_of(rank), float(rank.value)) for rank in subject.having("rank"))
    longest = max(map(len, columns.values()), default=0)
    for statistic in ("mean_rank", "rank_sum"):
        tested = []
        for record in subject.having(statistic):
            ranks = columns.get((record.algorithm, *case_of(record)[1:]), [])
            if not record.problem and len(ranks) == longest and longest > 1:
                count = len(ranks) if statistic == "mean_rank" else 1
                ends = [rounded(r) if "." in r.value else (Decimal(r.value),) * 2 for r in ranks]
                low, high = (sum(each[k] for each in ends) / count for k in (0, 1))
                holds = lenient(record)[0] <= high and low <= lenient(record)[1]
                tested.append((record, ranks, count, holds))
        right = sum(holds for *_, holds in tested)
        for record, ranks, count, holds in tested:
            if holds or not is_most(right, len(tested)):
                continue
            has_ties = any(sharers[case_of(rank), float(rank.value)] > 1 for rank in ranks)
            total = sum(float(rank.value) for rank in ranks)
            sum_shown = " + ".join(rank.value for rank in ranks)
            working = f"({sum_shown}) / {count}" if count > 1 else sum_shown
            yield Finding(
                _KIND,
                f"its ranks give a {statistic.replace('_', ' ')} of {total / count:.4g}",
                (record,),
                tuple(ranks),
                f"{working} = {total / count:.4g}. That holds for {right} of the table's "
                f"{len(tested)} columns.",
                "its ties count with other ranks than are printed" if has_ties else "",
            )
