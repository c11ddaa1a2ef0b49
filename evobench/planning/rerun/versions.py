"""Which version of a CEC suite a table is of. Papers call all its versions by one name."""

from evobench.checks.paper import Subject
from evobench.checks.summary import tables_named
from evobench.published.labels import number_of
from evobench.published.passages import Scope
from evobench.published.suites import SuiteFacts
from evobench.store.specs import ProblemSpec

_WITHDRAWN, _LAST = 2, 30  # numbers of functions of CEC 2017

# Where algorithms end on F2 and F3 in an unofficial MATLAB rewrite of CEC 2019, without the suite's
# bias of 1 and with it. The figures are recalled from papers' tables.
_REWRITE = ({"F2": 17.34, "F3": 12.70}, {"F2": 18.34, "F3": 13.70})
_NEAR = 0.05


def left_open(subject: Subject, suite: str) -> str:
    """Say why the paper's name for the suite does not settle what the table is of, or return ''."""
    numbers = {number_of(case.problem) for case in subject.cases}
    if suite == "cec2017" and _WITHDRAWN in numbers and _LAST not in numbers:
        both = "--suite cec2017 or --suite cec2017-renumbered"
        return f"CEC 2017 has two numberings; {both} says which"
    if suite == "cec2021":
        options = "--suite cec2021-000 to cec2021-111 (bias, shift, rotation)"
        return f"CEC 2021 has eight settings; {options} says which"
    return ""


def of_other_settings(subject: Subject, tables: list[Subject], family: str) -> str:
    """Say why one setting of CEC 2021 cannot hold for all these tables, or return ''.

    Two tables with results of one algorithm on one problem are likely to be of two settings.
    """
    if family != "cec2021" or subject.options.tables:
        return ""
    twins = [other.name for other in tables if _cells(other) & _cells(subject)]
    if len(twins) < 2:
        return ""
    return (
        f"{tables_named(twins)} may be of different settings of CEC 2021; "
        f"--table {subject.name} takes this one for the setting of --suite"
    )


def _cells(subject: Subject) -> set[tuple[str, int | None, str]]:
    stated = subject.settings.dimension.value
    return {(r.problem, r.dimension or stated, r.algorithm) for r in subject.table.results}


def depends_on_version(subject: Subject, spec: ProblemSpec) -> str:
    """Say why a problem of CEC 2020 is not known unless the user names a version, or return ''."""
    differs = spec.member == "F4" or (spec.member, spec.dimension) == ("F6", 15)
    is_given = subject.settings.suite.scope is Scope.OPTION
    if spec.suite != "cec2020" or not differs or is_given:
        return ""
    return "the versions of CEC 2020 differ there; --suite cec2020 or cec2020-revised says which"


def of_a_rewrite(subject: Subject, facts: SuiteFacts) -> str:
    """Say why a table of CEC 2019 seems to be of other functions, or return ''."""
    if facts.name != "cec2019":
        return ""
    means: dict[str, dict[str, float]] = {}
    for record in subject.having("mean"):
        if member := facts.member(record.problem, record.dimension):
            means.setdefault(record.algorithm, {})[member.known.member] = float(record.value)
    for own in means.values():
        for signs in _REWRITE:
            if all(abs(own.get(label, 0.0) - value) <= _NEAR for label, value in signs.items()):
                return (
                    f"its means of {own['F2']:g} on F2 and {own['F3']:g} on F3 are a sign of an "
                    "unofficial rewrite of CEC 2019, whose functions are not the organisers'"
                )
    return ""
