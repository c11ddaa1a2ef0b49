"""Statistics that no runs can give.

The best, median, mean, worst and std of n numbers bound each other, and an optimum bounds them
further. `published/consistency.py` has each bound, with its proof. A row is blamed only if it
breaks one whether its figures were rounded, cut off or padded. It is impossible if it also does so
under every convention that the paper leaves open.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from evobench.checks.figures import algorithm_key, lenient, rounded
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.fit import results_in
from evobench.checks.paper import (
    Case,
    Optimum,
    ResultRow,
    ReviewedPaper,
    Subject,
    case_of,
    first_in,
)
from evobench.published import consistency
from evobench.published.consistency import UNDERFLOW, Interval, beyond_optimum
from evobench.published.entries import Entry
from evobench.published.passages import Scope
from evobench.published.phrases import runs_in
from evobench.published.records import UNNAMED

_KIND = FindingKind.ROW
_STD = ("std", None)
_NOISE = 1e-13  # a function's own rounding can take it this share of its optimum, or of 1, below it
_FINEST_NOISE = 1e-18  # a mean that is smaller, but not 0, has none of that rounding in it
# A std that is computed from the mean of the squares may be off by this share of the mean.
_ONE_PASS = Decimal("1e-7")
_USUAL_RUNS = {2, 100}  # the fewest and the most that are usual
_FEWEST_TO_DOUBT = 8  # if so many rows fail, and nearly all that could, the reading is in doubt
_NEARLY_ALL = 0.9
_NAMES_STD = re.compile(r"\bst[a-z]*\.? ?dev|\bs\.?t?\.?d\b", re.I)
_OTHER_SPREAD = re.compile(
    r"varianc|standard error|\bS\.?E\.?M?\b|confidence interval|interquartile"
    r"|\bCI\b|\bIQR\b|\bMAD\b",
    re.I,
)
_QUOTES = re.compile(
    r"(?:results|values|data)\b.{0,80}\b(?:taken|quoted|cited|copied|extracted|adopted|borrowed)"
    r" (?:\w+ )?from|(?:with|from|in) (?:the )?literature|reported (?:results|optimi)",
    re.I,
)
_CITED = re.compile(r"\[\d|\bet al\b|\b(?:19|20)\d\d\)")
_NEVER_NEGATIVE = Optimum(
    0.0, "as no result on this problem is negative", unless="the function can be negative"
)


class _Convention(NamedTuple):
    runs: int | None
    optimum: Optimum | None
    maximize: bool
    interval: Callable[[Entry], Interval] = rounded


def check(paper: ReviewedPaper, log: Log) -> None:
    for subject in paper.tables:
        if not subject.cases:
            continue
        context = _Context(subject, paper)
        by_row = [
            list(_findings(subject, context, case, row, log))
            for case, rows in subject.cases.items()
            for row in rows
        ]
        found = [finding for own in by_row for finding in own]
        varied = sum(map(_is_varied, subject.rows))
        if sum(map(bool, by_row)) >= max(_FEWEST_TO_DOUBT, _NEARLY_ALL * varied):
            unless = "its columns hold other figures than those that they were read as"
            found = [replace(finding, unless=finding.unless or unless) for finding in found]
        log.add(found)


def _is_varied(row: ResultRow) -> bool:
    """Say whether the row's runs differ. Equal runs hold under any reading of the columns."""
    return len({float(record.value or 0) for record in row.values()} - {0.0}) > 1


class _Context:
    """What the rest of the paper says of one table, or leaves open."""

    def __init__(self, subject: Subject, paper: ReviewedPaper) -> None:
        self.has_other_spread = subject.says(_OTHER_SPREAD) or bool(
            not subject.says(_NAMES_STD) and subject.sentence_with(_OTHER_SPREAD)
        )
        self.other_runs: set[int] = set()  # the numbers of runs that some rows may be of
        self._are_runs_given = subject.settings.runs.scope is Scope.OPTION
        if not self._are_runs_given:
            self.other_runs = {n for each in subject.passages.paper for n in runs_in(each.text)}
            if subject.may_have_other_runs or subject.sentence_with(_QUOTES):
                self.other_runs |= _USUAL_RUNS
        self.designs = {
            algorithm_key(design.value.algorithm): design.value
            for other in paper.tables
            if other.design == subject.design
            for design in other.designs
        }

    def other_runs_of(self, row: ResultRow) -> list[int | None]:
        """Return the other numbers of runs that the row may be of, with None for any number.

        A rival with a citation, or on a problem of its own, is often quoted from another study.
        """
        first = first_in(row)
        is_quoted = first.problem == UNNAMED or _CITED.search(first.algorithm)
        if is_quoted and not self._are_runs_given:
            return [*self.other_runs, None]
        return [*self.other_runs]


def _findings(
    subject: Subject, context: _Context, case: Case, row: ResultRow, log: Log
) -> Iterator[Finding]:
    if not consistency.is_testable(row, has_optimum=False):
        return
    log.tested(_KIND, subject.name, [first_in(row)])
    maximize = subject.may_be_maximised(case)
    optimum = None if maximize else _floor(subject, context, case, row)
    usual = _Convention(subject.runs_of(row), optimum, maximize)
    if usual.runs is None:
        why = "the number of runs is not known, so only what would need over 1,000 is found"
        log.untested(_KIND, subject.name, f"{why}; --trials N gives it")
    faults = _faults(row, usual)
    if not faults or not _faults(row, usual._replace(interval=_leniently)):
        return
    others = _other_conventions(subject, context, row, usual)
    unless = next((words for words, other in others if not _faults(row, other)), "")
    if context.has_other_spread and not _faults(
        _without_std(row), usual._replace(interval=lenient)
    ):
        unless = unless or "what stands for the spread is not the std"
    if subject.is_constrained(case) and not _faults(_unordered(row), usual._replace(optimum=None)):
        unless = "the runs were ordered by their violation of the constraints before their value"
    rests_on_optimum = optimum and not _faults(row, usual._replace(optimum=None))
    for fault in faults:
        cells = tuple(row[key] for key in fault.figures)
        working = [fault.working]
        if fault.working:
            working.append("Each figure is taken at the kinder end of its rounding.")
            if ("runs", None) not in row:
                working.append(subject.runs_source())
        if optimum and rests_on_optimum:
            working.append(f"The least value is taken as {optimum.value:.9g}, {optimum.source}.")
        evidence = tuple(record for record in row.values() if record not in cells)
        spelled = " ".join(filter(None, working))
        yield Finding(_KIND, fault.message, cells, evidence, spelled, unless)


def _floor(subject: Subject, context: _Context, case: Case, row: ResultRow) -> Optimum | None:
    """Return the least value that the row's runs can have, or None if it is not known.

    A row that lies beyond its optimum is left to another check, and is tested here without one.
    """
    optimum = subject.optima.get(case)
    if design := context.designs.get(algorithm_key(first_in(row).algorithm)):
        source = f"the value of its design in Table {design.table}"
        optimum = Optimum(float(lenient(design)[0]), source, "that design is not its best run")
    if optimum is None:
        results = [record for each in subject.cases[case] for record in results_in(each)]
        return None if any(float(record.value) < 0 for record in results) else _NEVER_NEGATIVE
    if optimum.member is None:  # it may be rounded, and is taken at its lowest
        optimum = optimum._replace(value=optimum.value - optimum.leeway, leeway=0.0)
    is_beyond = any(beyond_optimum(record, optimum.value, False) for record in results_in(row))
    return None if is_beyond else optimum


def _other_conventions(
    subject: Subject, context: _Context, row: ResultRow, usual: _Convention
) -> Iterator[tuple[str, _Convention]]:
    """Yield each other convention that could explain the row, after the words that describe it.

    Each also makes the allowances of those before it.
    """
    kind = usual._replace(interval=_leniently)
    if own := usual.optimum:
        lower = own._replace(value=own.value - own.leeway)
        kind = kind._replace(optimum=None if own.unless else lower)
        yield own.unless or "the function has a form with a slightly lower optimum", kind
    if usual.runs:
        for runs in context.other_runs_of(row):
            yield "the row is of another number of runs", kind._replace(runs=runs)
    is_user_told = subject.options.maximize or (own and not own.unless)
    if not is_user_told and (usual.maximize or not subject.is_minimised(case_of(first_in(row)))):
        sense = "minimised" if usual.maximize else "maximised"
        yield f"the problem is {sense}", kind._replace(maximize=not usual.maximize, optimum=None)


def _leniently(entry: Entry) -> Interval:
    return lenient(entry) if entry.statistic != "successes" else rounded(entry)


def _without_std(row: ResultRow) -> ResultRow:
    return {key: record for key, record in row.items() if key != _STD}


def _unordered(row: ResultRow) -> ResultRow:
    return {key: record for key, record in row.items() if key[0] not in ("best", "median", "worst")}


def _faults(row: ResultRow, convention: _Convention) -> list[consistency.Finding]:
    sizes = [abs(Decimal(record.value)) for record in results_in(row)]
    size, is_lenient = max(sizes, default=Decimal()), convention.interval is not rounded
    has_std = _STD in row and row[_STD].value
    if has_std and 0 <= Decimal(row[_STD].value) < UNDERFLOW and size < UNDERFLOW:
        row = _without_std(row)

    def interval(entry: Entry) -> Interval:
        low, high = convention.interval(entry)
        if entry.key == _STD and is_lenient and high >= 0:
            return low - _ONE_PASS * size, high + _ONE_PASS * size
        return low, high

    optimum = convention.optimum
    slack = optimum.member.zero_below if optimum and optimum.member else 0.0
    if optimum and is_lenient and not 0 < size < _FINEST_NOISE:
        slack = max(slack, _NOISE * max(1.0, abs(optimum.value)))
    return consistency.findings(
        row,
        convention.runs,
        optimum=optimum.value if optimum else None,
        maximize=convention.maximize,
        slack=slack,
        interval=interval,
    )
