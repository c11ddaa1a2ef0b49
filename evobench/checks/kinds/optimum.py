"""A result beyond the optimum.

No run can end below the least value of its function, so neither can the best, median, mean or
worst of several. A figure is blamed only if every number that it could have been rounded or cut
from lies below the optimum, by more than the function's own rounding.
`optima.py` says where each optimum comes from.
"""

from collections.abc import Iterator
from decimal import Decimal

from evobench.checks.figures import lenient, rounded
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.fit import results_in
from evobench.checks.paper import Optimum, ResultRow, ReviewedPaper, Subject
from evobench.inputs.listing import listed
from evobench.published.consistency import beyond_optimum

_KIND = FindingKind.OPTIMUM
_NOISE = 1e-8  # a share of the optimum, or of 1, that rounding may gain in a function's sums


def check(paper: ReviewedPaper, log: Log) -> None:
    for subject in paper.tables:
        for case, optimum in subject.optima.items():
            for row in subject.cases[case]:
                log.tested(_KIND, subject.name, results_in(row))
                log.add(_beyond(row, optimum))
        _note_unknown(subject, log)


def _note_unknown(subject: Subject, log: Log) -> None:
    cases = [case for case in subject.cases if not subject.design_of(case)]  # see `design.py`
    unknown = [case for case in cases if case not in subject.optima]
    if not unknown or not subject.table.results:
        return
    if not (subject.optima or subject.suite):
        why = "the optima of its problems are not known; --suite NAME gives them"
    else:
        why = f"the optimum of {listed(case.problem for case in unknown)} is not known"
    log.untested(_KIND, subject.name, why)


def _beyond(row: ResultRow, optimum: Optimum) -> Iterator[Finding]:
    lowest = optimum.value - optimum.leeway
    limit = optimum.value if optimum.member else lowest  # a paper's own figure may be rounded
    beyond = tuple(
        record
        for record in results_in(row)
        if beyond_optimum(record, limit, False) and lenient(record)[1] < limit
    )
    if not beyond:
        return
    names = " and ".join(record.statistic for record in beyond)
    verb = "lies" if len(beyond) == 1 else "lie"
    top = min(rounded(record)[1] for record in beyond)
    working = (
        f"Within its rounding the figure is at most {float(top):.9g}, which is "
        f"{optimum.value - float(top):.3g} below {optimum.value:.9g}, {optimum.source}."
    )
    kindest = min(lenient(record)[1] for record in beyond)
    noise = _NOISE * max(1.0, abs(optimum.value))
    if optimum.unless:
        unless = optimum.unless
    elif kindest >= Decimal(optimum.value - noise):
        unless = "it is the rounding of the function's own arithmetic"
    elif kindest >= Decimal(lowest):
        unless = "the function has a form with a slightly lower optimum"
    else:
        unless = ""
    message = f"the {names} {verb} below the optimum, {optimum.value:.9g}"
    yield Finding(_KIND, message, beyond, working=working, unless=unless)
