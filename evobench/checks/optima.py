"""The optimum of each problem of a table, on the scale of its figures."""

from evobench.checks.figures import is_most
from evobench.checks.findings import Log
from evobench.checks.fit import ERRORS, Optima, count_beyond, members_of, values_of
from evobench.checks.guesses import fitting, guessed_optima
from evobench.checks.hints import hints
from evobench.checks.paper import Case, Catalogue, Optimum, Subject
from evobench.conventions.metrics import METRICS
from evobench.inputs.listing import listed
from evobench.published.definitions import Definition
from evobench.published.passages import Scope
from evobench.published.phrases import suites_in
from evobench.published.suites import SuiteFacts
from evobench.published.values import WORDS

_FEWEST_ROWS = 6  # a shorter table cannot put the user's suite in doubt


def optima_of(
    subject: Subject, definitions: list[Definition], catalogue: Catalogue, log: Log
) -> Optima:
    """Return the optimum of each of the table's problems, leaving out those that are not known."""
    optima = {
        case: Optimum(ideal, f"the least {case.metric} that a front can have")
        for case in subject.cases
        if case.metric in METRICS and (ideal := METRICS[case.metric].ideal) is not None
    }
    if not subject.options.metric:
        optima = fitting(subject, optima, log)
    cases = [case for case in subject.cases if not case.metric]
    if subject.options.values == "errors":
        optima |= dict.fromkeys(cases, ERRORS)
    if subject.settings.suite.scope is Scope.OPTION:
        facts = catalogue.suite(subject.settings.suite.values[0], subject.table.records)
        if facts:
            return optima | _of_given_suite(subject, cases, facts, log)
        return optima
    if subject.options.values == "errors":
        return optima
    return optima | guessed_optima(subject, cases, definitions, catalogue, log)


def _of_given_suite(subject: Subject, cases: list[Case], facts: SuiteFacts, log: Log) -> Optima:
    subject.suite = facts.name
    members, remarks = members_of(facts, cases)
    if strangers := [c.problem for c in cases if not facts.member(c.problem, c.dimension)]:
        names = listed(strangers)
        remarks.append(f"Not in {facts.name}, and so tested without an optimum: {names}.")
    values, reason = values_of(subject, members)
    if reason:
        remarks.append(f"It is read as {WORDS[values]}: {reason}. --values sets it.")
    log.remarks += [(subject.name, remark) for remark in [*facts.remarks, *remarks]]
    log.hints += hints(subject, members, holds_errors=values == "errors")
    captioned = suites_in(subject.table.printed.caption)
    names_another = captioned and not facts.name.startswith(captioned)
    unless = f"this table is not of {facts.name}"
    if values == "errors":
        errors = ERRORS._replace(unless=unless) if names_another else ERRORS
        return {case: errors._replace(member=own.member) for case, own in members.items()}
    if subject.options.maximize:
        return {}

    optima = {case: own for case, own in members.items() if not own.is_assumed}
    beyond, rows = count_beyond(subject, optima)
    if beyond and facts.if_beyond and facts.if_beyond not in log.hints:
        log.hints.append(facts.if_beyond)
    if names_another or (rows >= _FEWEST_ROWS and is_most(beyond, rows)):
        return {case: own._replace(unless=unless) for case, own in optima.items()}
    return optima
