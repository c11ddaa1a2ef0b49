"""Optima that the user did not give: from the paper's definitions, its suite, or a name.

Each is a guess, and is dropped if it does not fit the table. One that fits, but that the figures
do not confirm, can make a row suspect, and never impossible.
"""

import re
from collections.abc import Iterator
from decimal import Decimal

from evobench.checks import fit
from evobench.checks.figures import grouped, is_most, problem_key
from evobench.checks.findings import FindingKind, Log
from evobench.checks.fit import ERRORS, Optima
from evobench.checks.hints import hints
from evobench.checks.names import optimum_by_name
from evobench.checks.paper import Case, Catalogue, Optimum, Subject
from evobench.published.definitions import Definition
from evobench.published.labels import number_of
from evobench.published.passages import Scope
from evobench.published.phrases import suites_in

_OTHER_FORMS = 1e-3  # the optima of a function's forms in print may differ by this share
_LEAST_COVERED = 0.8  # a guess must know this share of the table's problems
_MOST_MISFITS = 0.15  # a suite may have most rows beyond the optimum on this share of its problems
_MOST_BEYOND = 0.2  # if a greater share of the rows lie beyond their optima, all are in doubt
_FIRST_CLASSICS = set(range(1, 14))
_SCHWEFEL = 8  # the only one of F1 to F13 whose optimum is not 0
_FIXED_CLASSICS = set(range(14, 24))  # their optima tell classic23 from any other suite
_RESCALED = re.compile(r"normali[sz]ed|\bratios?\b|\blog|success|difference|improvement", re.I)
_NAMES_RESULTS = re.compile(r"mean|average|\bav[eg]\b|best|median|error|fitness", re.I)
_ANOTHER_FUNCTION = "the table's function is another one, or its figures are on another scale"


def guessed_optima(
    subject: Subject,
    cases: list[Case],
    definitions: list[Definition],
    catalogue: Catalogue,
    log: Log,
) -> Optima:
    if subject.design or _RESCALED.search(subject.table.printed.caption):
        return {}
    cases = [case for case in cases if not subject.may_be_maximised(case)]
    defined = _defined(subject, cases, definitions)
    of_suite = _of_fitting_suite(subject, cases, catalogue, log)
    optima = dict(_named(cases)) | of_suite | defined
    for case in defined.keys() & of_suite.keys():
        optima[case] = _reconciled(defined[case], of_suite[case])

    values, reason = fit.values_of(subject, optima)
    if subject.table.errors and (values == "errors" or not reason):
        optima = dict.fromkeys(cases, ERRORS)
    elif values == "errors":
        optima = dict.fromkeys(optima, ERRORS._replace(unless="the figures are not errors"))
    else:
        optima = _supported(subject, optima)
    is_bare = len({record.statistic for record in subject.table.results}) == 1
    if is_bare and not (subject.suite or _NAMES_RESULTS.search(subject.own_words)):
        optima = {case: own._replace(unless=_ANOTHER_FUNCTION) for case, own in optima.items()}
    for case in filter(subject.is_constrained, optima):
        optima[case] = optima[case]._replace(unless="some runs ended infeasible")
    return fitting(subject, optima, log)


def fitting(subject: Subject, guesses: Optima, log: Log) -> Optima:
    """Drop the guesses that the table contradicts, and doubt those that it often breaks."""
    optima = {case: own for case, own in guesses.items() if not _is_negative(subject, case, own)}
    beyond, rows = fit.count_beyond(subject, optima)
    if is_most(beyond, rows):
        why = "the optima that it seemed to have would put most of its rows beyond them"
        log.untested(FindingKind.OPTIMUM, subject.name, why)
        return {}
    for case, own in optima.items():
        if beyond > _MOST_BEYOND * rows or fit.is_mostly_beyond(subject, case, own):
            optima[case] = own._replace(unless=own.unless or _ANOTHER_FUNCTION)
    return optima


def _is_negative(subject: Subject, case: Case, optimum: Optimum) -> bool:
    """Say whether all results are negative though the optimum is not, so the problem is another."""
    rows = [
        row for other, own in subject.cases.items() if other.problem == case.problem for row in own
    ]
    values = [float(record.value) for row in rows for record in fit.results_in(row)]
    return optimum.value >= 0 and len(values) > 2 and max(values) < 0


def _named(cases: list[Case]) -> Iterator[tuple[Case, Optimum]]:
    for case in cases:
        if (value := optimum_by_name(case.problem)) is not None:
            yield case, Optimum(value, "that of the function of this name")


def _defined(subject: Subject, cases: list[Case], definitions: list[Definition]) -> Optima:
    """Return the optima that the paper's own tables of definitions give to these cases.

    A paper may number each of its suites from F1, so the captions of the definitions and of the
    results must name the same suite.
    """
    suite = subject.settings.suite
    near = set(suite.values) if suite.scope is not Scope.PAPER else set()
    of_that_suite = [each for each in definitions if near.intersection(each.suites)]
    if of_that_suite and suite.scope is Scope.CAPTION:
        definitions = of_that_suite
    elif suite.scope is Scope.CAPTION and "classic23" not in near:
        return {}
    by_label = grouped(definitions, lambda definition: problem_key(definition.label))
    optima = {}
    for case in cases:
        number = number_of(case.problem)
        if own := by_label.get(problem_key(case.problem)) or by_label.get(f"f{number}"):
            lowest = min(own, key=lambda definition: float(definition.optimum))
            is_clear = len({float(definition.optimum) for definition in own}) == 1
            optima[case] = _printed(lowest)._replace(unless="" if is_clear else _ANOTHER_FUNCTION)
    if len(optima) < _LEAST_COVERED * len(cases):
        return {case: own._replace(unless=_ANOTHER_FUNCTION) for case, own in optima.items()}
    return optima


def _printed(definition: Definition) -> Optimum:
    """Return a definition's optimum, with leeway for its rounding.

    Definitions are often rounded coarsely: 1 stands for 0.998, and -3.32 for -3.3224.
    """
    number = Decimal(definition.optimum)
    unit = float(Decimal(1).scaleb(int(number.as_tuple().exponent))) if number else 0.0
    leeway = unit / 2 if number > 0 else unit
    leeway += _OTHER_FORMS * abs(float(number))
    return Optimum(float(number), f"as Table {definition.table} gives it", leeway=leeway)


def _reconciled(defined: Optimum, of_suite: Optimum) -> Optimum:
    """Choose between the paper's optimum and the suite's.

    If they agree, the suite's has more digits. If they differ, the lower of the two is the safer.
    """
    if abs(defined.value - of_suite.value) <= 2 * defined.leeway:
        return of_suite
    lower = min(defined, of_suite, key=lambda own: own.value)
    return lower._replace(unless=_ANOTHER_FUNCTION)


def _of_fitting_suite(
    subject: Subject, cases: list[Case], catalogue: Catalogue, log: Log
) -> Optima:
    """Return the optima of the first suite that the table's own figures confirm."""
    numbers = {number_of(case.problem) for case in cases} - {None}
    if not numbers:
        return {}
    names = [name for name in subject.settings.suite.values if name != "classic23"]
    if numbers & _FIXED_CLASSICS and not _names_other_suite(subject.table.printed.caption):
        names.append("classic23")
    for name in names:
        facts = catalogue.suite(name, subject.table.records)
        members, remarks = fit.members_of(facts, cases) if facts else ({}, [])
        optima = {
            case: own._replace(leeway=_OTHER_FORMS * abs(own.value))
            for case, own in members.items()
            if not own.is_assumed
        }
        if len(members) < _LEAST_COVERED * len(cases) or not fit.is_confirmed(subject, optima):
            continue
        misfits = sum(fit.is_mostly_beyond(subject, case, own) for case, own in optima.items())
        if misfits <= _MOST_MISFITS * len(optima):
            remarks.append(f"It is held against the optima of {name}, which its figures fit.")
            subject.suite = facts.name if facts else name
            log.remarks += [(subject.name, remark) for remark in remarks]
            log.hints += hints(subject, members, holds_errors=False)
            return optima
    return {}


def _names_other_suite(caption: str) -> bool:
    """Say whether the caption names a suite other than classic23."""
    return any(name != "classic23" for name in suites_in(caption))


def add_first_classics(subjects: list[Subject]) -> None:
    """Give classic23's optima to the tables of F1 to F13, if another table confirms that suite.

    Papers split classic23 over tables, and only the table of F14 to F23 can confirm it.
    """
    if not any(subject.suite == "classic23" for subject in subjects):
        return
    for subject in subjects:
        caption = subject.table.printed.caption
        numbers = {number_of(case.problem) for case in subject.cases}
        is_other = _names_other_suite(caption) or _RESCALED.search(caption)
        if subject.suite or is_other or not numbers or not numbers <= _FIRST_CLASSICS:
            continue
        for case, rows in subject.cases.items():
            values = [float(record.value) for row in rows for record in fit.results_in(row)]
            number = number_of(case.problem)
            if not case.metric and number != _SCHWEFEL and min(values, default=0.0) >= 0:
                source = f"that of F{number} in classic23, which another table's figures fit"
                subject.optima.setdefault(case, Optimum(0.0, source))


def _supported(subject: Subject, optima: Optima) -> Optima:
    """Keep a positive optimum only if the table reaches it, as the table may hold errors."""
    if fit.is_confirmed(subject, optima):
        return optima
    return {
        case: own._replace(unless=_ANOTHER_FUNCTION) if own.value else own
        for case, own in optima.items()
        if own.value <= 0 or fit.is_reached(subject, case, own)
    }
