"""Wins, ties and losses that do not match their marks or their total, and rank sums that are none.

Each problem gives one mark, so the counts are the numbers of marks, and a total is the sum of its
parts. Papers differ in whom a plus favours, so the counts may match in any order. The ranks 1 to m
sum to m (m + 1) / 2, and R+ and R- share them out. Ties that are dropped make m smaller.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from evobench.checks.comparisons import (
    COUNTS,
    Comparison,
    comparisons_in,
    pairs_within,
    untied_pairs,
)
from evobench.checks.figures import algorithm_key, grouped, is_most
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.marks import Mark
from evobench.checks.paper import ReviewedPaper, Subject, case_of
from evobench.published.records import Record

_KIND = FindingKind.COUNT
_SIGNS = (Mark.PLUS, Mark.TIE, Mark.MINUS)
_FEWEST_PARTS = 2


class _Score(NamedTuple):
    cells: tuple[Record, ...]
    counts: tuple[float, ...]

    @property
    def total(self) -> float:
        return sum(self.counts)


def check(paper: ReviewedPaper, log: Log) -> None:
    for subject in paper.tables:
        comparisons = comparisons_in(subject)
        scores = [
            _Score(cells, tuple(float(cell.value) for cell in cells))
            for comparison in comparisons
            if (cells := comparison.having(*COUNTS))
        ]
        if counted := subject.having(*COUNTS, "r_plus", "r_minus"):
            log.tested(_KIND, subject.name, counted)
        found = [*_against_marks(subject, comparisons, scores), *_against_parts(scores)]
        blamed = {finding.cells for finding in found}
        log.add([*found, *(f for f in _against_others(scores) if f.cells not in blamed)])
        log.add(_rank_sums(comparisons))
        log.add(_rank_sums_against_counts(comparisons))


def _shown(counts: tuple[float, ...]) -> str:
    return "/".join(f"{count:g}" for count in counts)


def _count_unread(subject: Subject, count: Record) -> int:
    """Count the problems on which nothing of the count's algorithm was read, and so no mark."""
    beside = [r for r in subject.table.records if r.problem and _sums_up(count, r)]
    read = {case_of(record) for record in beside if record.algorithm == count.algorithm}
    return len({case_of(record) for record in beside} - read)


def _sums_up(count: Record, record: Record) -> bool:
    """Say whether the record is among those that the count sums up."""
    return (
        count.dimension in (None, record.dimension)
        and count.metric in ("", record.metric)
        and count.panel in ("", record.panel)
    )


def _against_marks(
    subject: Subject, comparisons: list[Comparison], scores: list[_Score]
) -> Iterator[Finding]:
    marked = grouped(
        (c for c in comparisons if c.mark in _SIGNS and c.first.problem),
        lambda comparison: algorithm_key(comparison.first.algorithm),
    )
    tested = []
    for score in scores:
        first = score.cells[0]
        own = [
            c for c in marked.get(algorithm_key(first.algorithm), []) if _sums_up(first, c.first)
        ]
        unread = _count_unread(subject, first)
        is_accounted_for = unread > 0 and score.total == len(own) + unread
        if own and not first.problem and not is_accounted_for:
            marks = Counter(comparison.mark for comparison in own)
            tested.append((score, own, tuple(marks[sign] for sign in _SIGNS)))
    wrong = [each for each in tested if sorted(each[0].counts) != sorted(each[2])]
    if len(wrong) == len(tested) and all(score.total != len(own) for score, own, _ in wrong):
        return  # the counts are of other problems than those that have marks here
    for score, own, signs in wrong:
        if score.total != len(own):
            unless = "some marks are missing from the table, or could not be read"
        elif not is_most(len(tested) - len(wrong), len(tested)):
            unless = "the counts are not those of the marks"
        else:
            unless = ""
        yield Finding(
            _KIND,
            f"the counts are {_shown(score.counts)}, but the marks give {_shown(signs)}",
            score.cells,
            tuple(comparison.marked for comparison in own if comparison.marked),
            f"Its {len(own)} marks are {signs[0]} of +, {signs[1]} ties and {signs[2]} of -. The "
            f"counts match the marks in {len(tested) - len(wrong)} of the table's {len(tested)} "
            "columns.",
            unless,
        )


def _against_parts(scores: list[_Score]) -> Iterator[Finding]:
    """Yield the totals that are not the sum of their parts.

    An algorithm's greatest score is taken for the total of its others if it is so for most
    algorithms.
    """
    tested = []
    by_algorithm = grouped(scores, lambda s: (s.cells[0].algorithm, s.cells[0].against))
    for own in by_algorithm.values():
        *parts, whole = sorted(own, key=lambda score: score.total)
        if len(parts) >= _FEWEST_PARTS:
            sums = tuple(map(sum, zip(*(part.counts for part in parts), strict=True)))
            tested.append((whole, parts, sums))
    wrong = [each for each in tested if each[0].counts != each[2]]
    if not is_most(len(tested) - len(wrong), len(tested)):
        return
    most_parts = max(len(parts) for _, parts, _ in tested)
    for whole, parts, sums in wrong:
        yield Finding(
            _KIND,
            f"the total is {_shown(whole.counts)}, but its parts sum to {_shown(sums)}",
            whole.cells,
            tuple(cell for part in parts for cell in part.cells),
            f"{' + '.join(_shown(part.counts) for part in parts)} = {_shown(sums)}. The totals of "
            f"{len(tested) - len(wrong)} other algorithms are such sums.",
            "" if len(parts) == most_parts else "one of its parts could not be read",
        )


def _against_others(scores: list[_Score]) -> Iterator[Finding]:
    def side_by_side(score: _Score) -> tuple[object, ...]:
        first = score.cells[0]
        return first.problem, first.dimension, first.panel, first.metric

    for own in grouped(scores, side_by_side).values():
        usual, times = Counter(score.total for score in own).most_common(1)[0]
        for score in own:
            if score.total not in (usual, 0) and is_most(times, len(own)):
                yield Finding(
                    _KIND,
                    f"the counts add up to {score.total:g}, and those beside them to {usual:g}",
                    score.cells,
                    working=f"{' + '.join(f'{c:g}' for c in score.counts)} = {score.total:g}.",
                    unless="this algorithm was compared on another number of problems",
                )


def _rank_sums(comparisons: list[Comparison]) -> Iterator[Finding]:
    pairs = [sums for comparison in comparisons if (sums := comparison.having("r_plus", "r_minus"))]
    sizes = [untied_pairs(*sums) for sums in pairs]
    known = [m for m in sizes if m is not None]
    if not is_most(len(known), len(pairs)):
        return  # they are averages, or the ranks of ties were dropped after ranking
    for sums, m in zip(pairs, sizes, strict=True):
        if m is not None:
            continue
        total = sum(float(record.value) for record in sums)
        below = pairs_within(total)
        # Pratt's rule ranks the ties too, and then drops their ranks: the lowest, from 1 to z.
        n = max(known)
        by_pratt = any(n * (n + 1) - z * (z + 1) == 2 * total for z in range(n))
        is_rounded = any(abs(k * (k + 1) / 2 - total) <= 1 for k in (below, below + 1))
        if by_pratt:
            unless = "the ties were ranked before they were dropped"
        elif is_rounded:
            unless = "halves were rounded"
        else:
            unless = ""
        yield Finding(
            _KIND,
            f"R+ and R- sum to {total:g}, which is m (m + 1) / 2 for no m",
            sums,
            working=f"{sums[0].value} + {sums[1].value} = {total:g}. The ranks of {below} pairs "
            f"sum to {below * (below + 1) // 2}, and those of {below + 1} to "
            f"{(below + 1) * (below + 2) // 2}.",
            unless=unless,
        )


def _rank_sums_against_counts(comparisons: list[Comparison]) -> Iterator[Finding]:
    """Yield the rank sums that are of another number of problems than were won or lost.

    A problem that is won or lost is no tie, and so has a rank.
    """
    tested = []
    for comparison in comparisons:
        sums, counts = comparison.having("r_plus", "r_minus"), comparison.having(*COUNTS)
        if sums and counts and (m := untied_pairs(*sums)) is not None and not sums[0].problem:
            tested.append((sums, counts, m, float(counts[0].value) + float(counts[2].value)))
    drops_ties = is_most(sum(m == untied for _, _, m, untied in tested), len(tested))
    wrong = [
        (sums, counts, m, untied)
        for sums, counts, m, untied in tested
        if m < untied or (drops_ties and m > untied)
    ]
    if is_most(len(wrong), len(tested)):
        return
    for sums, counts, m, untied in wrong:
        yield Finding(
            _KIND,
            f"R+ and R- are the ranks of {m} problems, but {untied:g} are won or lost",
            sums,
            counts,
            f"{sums[0].value} + {sums[1].value} = {m} × {m + 1} / 2, and {counts[0].value} + "
            f"{counts[2].value} = {untied:g}.",
            "the counts and the ranks take different problems for ties",
        )
