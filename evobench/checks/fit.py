"""How well a set of optima fits the figures of a table."""

from evobench.checks.figures import is_most
from evobench.checks.names import contradicts
from evobench.checks.paper import Case, Optimum, ResultRow, Subject
from evobench.published.consistency import beyond_optimum
from evobench.published.records import Record
from evobench.published.suites import SuiteFacts
from evobench.published.values import Inferred, infer_values

Optima = dict[Case, Optimum]

ERRORS = Optimum(0.0, "as the figures are errors")

_FEWEST_REACHED = 3  # so many optima other than 0 are not reached by chance
_NEAR = 0.01  # a share of the optimum
_BIAS = 100  # an optimum of at least this is a suite's bias, which runs seldom come so near
_NEAR_BIAS = 0.5  # the share that takes the place of _NEAR above such an optimum


def results_in(row: ResultRow) -> list[Record]:
    """Return the figures that are values of the objective."""
    keys = [(name, None) for name in ("best", "mean", "median", "worst")]
    return [row[key] for key in keys if key in row and row[key].value]


def members_of(facts: SuiteFacts, cases: list[Case]) -> tuple[Optima, list[str]]:
    """Return the optima of the cases that are members of the suite, and remarks on their names."""
    optima, remarks = {}, []
    for case in cases:
        member = facts.member(case.problem, case.dimension)
        if member is None or member.optimum is None:
            continue
        if contradicts(case.problem, member.description):
            remarks.append(
                f"'{case.problem}' is tested without an optimum, as its name contradicts its "
                f"number: {member.known.label} of {facts.name} is {member.description}."
            )
        else:
            source = f"that of {member.known.label} in {facts.name}"
            optima[case] = Optimum(member.optimum, source, member=member)
    return optima, list(dict.fromkeys(remarks))


def values_of(subject: Subject, optima: Optima) -> Inferred:
    """Say whether the table holds errors from these optima, or the objective's own values."""
    if subject.options.values:
        return Inferred("errors" if subject.options.values == "errors" else "raw")
    rows = [(row, own.value, False) for case, own in optima.items() for row in subject.cases[case]]
    return infer_values(rows, "errors" if subject.table.errors else None)


def count_beyond(subject: Subject, optima: Optima) -> tuple[int, int]:
    """Return how many rows lie beyond their optimum, and how many have an optimum."""
    beyond = [
        any(beyond_optimum(record, own.value - own.leeway, False) for record in results_in(row))
        for case, own in optima.items()
        for row in subject.cases[case]
    ]
    return sum(beyond), len(beyond)


def is_mostly_beyond(subject: Subject, case: Case, optimum: Optimum) -> bool:
    beyond, rows = count_beyond(subject, {case: optimum})
    return 2 * beyond >= rows


def is_reached(subject: Subject, case: Case, optimum: Optimum) -> bool:
    """Say whether the optimum is other than 0, and some algorithm comes near it."""
    near = _NEAR_BIAS if optimum.value >= _BIAS else _NEAR
    below = _NEAR * abs(optimum.value)
    return optimum.value != 0 and any(
        -below <= float(record.value) - optimum.value <= near * abs(optimum.value)
        for row in subject.cases[case]
        for record in results_in(row)
    )


def is_confirmed(subject: Subject, optima: Optima) -> bool:
    """Say whether the table nearly reaches most of the optima that are not 0.

    That shows that they are the optima of its problems.
    """
    telling = {case: own for case, own in optima.items() if own.value}
    reached = {case.problem for case, own in telling.items() if is_reached(subject, case, own)}
    problems = {case.problem for case in telling}
    return len(reached) >= _FEWEST_REACHED and is_most(len(reached), len(problems))
