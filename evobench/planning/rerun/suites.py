"""Which suite a table is of. Labels such as F1 do not show it, as every suite has them."""

import math
from typing import NamedTuple

from evobench.checks import fit
from evobench.checks.figures import is_most, problem_key
from evobench.checks.paper import Subject
from evobench.checks.summary import tables_named
from evobench.inputs.listing import listed
from evobench.planning.catalogue import CATALOGUE
from evobench.planning.rerun import versions
from evobench.published.definitions import Definition, definitions_in
from evobench.published.labels import number_of
from evobench.published.options import Options
from evobench.published.passages import Scope, passages_of
from evobench.published.phrases import suites_in
from evobench.published.records import PaperReading
from evobench.published.settings import Given, settings_in
from evobench.published.suites import SuiteFacts

CLASSIC, CLASSIC_MATLAB = "classic23", "classic23-matlab"

_NEARLY_ALL = 0.9  # a table with this share of a suite's functions is no other list's
_CLASSIC_GROUPS = (set(range(1, 8)), set(range(8, 14)), set(range(1, 14)))
_STEP, _SCHWEFEL = 6, 8
_COARSE = 0.01  # by this share, a printed optimum may differ from the true one


class Established(NamedTuple):
    facts: SuiteFacts | None
    reason: str  # what shows the suite, or why it is not known


def subjects_of(reading: PaperReading, options: Options, given: Given) -> list[Subject]:
    """Return the tables that have results, each with its settings."""
    subjects = [
        Subject(table, passages, settings_in(passages, given), options)
        for table, passages in zip(reading.tables, passages_of(reading), strict=True)
    ]
    return [subject for subject in subjects if subject.table.results]


def suites_of(
    reading: PaperReading, subjects: list[Subject], given: str | None
) -> dict[str, Established]:
    """Return the suite of each table, by the table's name."""
    found = {subject.name: _shown(subject, given) for subject in subjects}
    classic = next((s for s in subjects if is_classic(found[s.name].facts)), None)
    for subject in subjects:
        if classic and not found[subject.name].facts and _has_first_classics(subject):
            facts = CATALOGUE.suite(given or CLASSIC, subject.table.results)
            reason = f"the figures of {tables_named([classic.name])} fit the rest of that suite"
            found[subject.name] = Established(facts, reason)
    if given is None:
        return found
    shown = [name for name, own in found.items() if own.facts]
    definitions = definitions_in(reading)
    found = {s.name: _as_given(s, given, found[s.name], shown, definitions) for s in subjects}
    taken = [subject for subject in subjects if found[subject.name].facts]
    for subject in taken:
        if doubt := versions.of_other_settings(subject, taken, _family(given)):
            found[subject.name] = Established(None, doubt)
    return found


def in_printed_form(facts: SuiteFacts, subjects: list[Subject]) -> str:
    """Return the suite's name, or that of its MATLAB form if F6's means cannot be the step's."""
    if facts.name != CLASSIC:
        return facts.name
    for subject in subjects:
        for row in subject.rows:
            mean, runs = row.get(("mean", None)), subject.runs_of(row)
            if mean and mean.value and runs and number_of(mean.problem) == _STEP:
                low, high = mean.interval()
                if math.ceil(low * runs) > high * runs:  # the runs' sum is not whole
                    return CLASSIC_MATLAB
    return CLASSIC


def is_classic(facts: SuiteFacts | None) -> bool:
    return facts is not None and facts.name in (CLASSIC, CLASSIC_MATLAB)


def _family(name: str) -> str:
    """Return the name that papers use for all the forms of a suite.

    CEC 2018 has the functions of CEC 2017, so it counts as one of its forms.
    """
    return name.partition("-")[0].replace("cec2018", "cec2017")


def _numbers(subject: Subject) -> set[int | None]:
    return {number_of(case.problem) for case in subject.cases}


def _named(subject: Subject) -> tuple[list[str], Scope]:
    stated = subject.passages.named(suites_in)
    return list(dict.fromkeys(map(_family, stated.values))), stated.scope


def _shown(subject: Subject, given: str | None) -> Established:
    """Return the suite that the paper's words and the table's figures show."""
    named, scope = _named(subject)
    candidates = [given] if given else list(dict.fromkeys([*named, CLASSIC]))
    for name in candidates:
        if scope is Scope.CAPTION and _family(name) not in named:
            continue
        facts = CATALOGUE.suite(name, subject.table.results)
        reason = _evidence(subject, facts, is_given=bool(given)) if facts else ""
        if facts and reason:
            if not given and (doubt := versions.left_open(subject, facts.name)):
                return Established(None, doubt)
            return Established(facts, reason)
    lacking = [name for name in named if CATALOGUE.suite(name, []) is None]
    if named and lacking == named and scope is not Scope.PAPER:
        return Established(None, f"{scope} names {listed(named)}, which evobench lacks")
    if named and lacking == named:
        return Established(None, f"the paper names only {listed(named)}, which evobench lacks")
    shows = "neither its caption nor its figures show a suite that evobench has"
    return Established(None, f"{shows}; if it is of one, --suite NAME and --table N say so")


def _evidence(subject: Subject, facts: SuiteFacts, *, is_given: bool) -> str:
    """Say what shows that the table is of this suite, or return ''."""
    named, scope = _named(subject)
    optima, _ = fit.members_of(facts, list(subject.cases))
    fits = fit.is_confirmed(subject, {c: own for c, own in optima.items() if not own.is_assumed})
    members = {own.member.known.label for own in optima.values() if own.member}
    size = len(next(iter(facts.members.values())))
    is_whole = len(members) >= _NEARLY_ALL * size and len(optima) == len(subject.cases)
    if is_classic(facts):  # papers call many lists classical, so the word shows nothing
        return "its figures reach that suite's optima" if fits else ""

    # The CEC suites share their optima, so the figures cannot tell one from another.
    is_only = [name for name in named if name != CLASSIC] == [_family(facts.name)]
    if is_only and scope is Scope.CAPTION:
        return "its caption names it"
    is_named = is_only or is_given
    named_by = Scope.OPTION if is_given else scope
    if is_named and fits:
        return f"{named_by} names it, and its figures fit the optima"
    if is_named and is_whole:
        return f"{named_by} names it, and it has that suite's functions"
    return ""


def _has_first_classics(subject: Subject) -> bool:
    """Say whether the table has the unimodal or the multimodal group of the classic functions.

    The optima of these groups do not show the suite.
    """
    named, scope = _named(subject)
    if scope is not Scope.PAPER and CLASSIC not in named:
        return False
    means = [r for r in subject.having("mean") if number_of(r.problem) == _SCHWEFEL]
    is_schwefel = not means or any(float(record.value) < 0 for record in means)
    return is_schwefel and _numbers(subject) in _CLASSIC_GROUPS


def _as_given(
    subject: Subject,
    given: str,
    found: Established,
    shown: list[str],
    definitions: list[Definition],
) -> Established:
    """Return the user's suite for a table, or the reason to doubt it.

    The suite holds for a table that the user chose, or that nothing speaks against.
    """
    facts = found.facts or CATALOGUE.suite(given, subject.table.results)
    if found.facts or facts is None or subject.options.tables:
        return Established(facts, "--suite gives it")
    named, scope = _named(subject)
    if scope is Scope.CAPTION and _family(given) not in named:
        doubt = f"its caption names {listed(named)}, not {given}"
    elif shown:
        doubt = f"unlike {tables_named(shown)}, nothing shows that it is a table of {given}"
    elif _is_defined_otherwise(subject, facts, definitions):
        doubt = f"the paper defines its functions with other optima than those of {given}"
    else:
        return Established(facts, "--suite gives it")
    return Established(None, f"{doubt}; --table {subject.name or 1} takes it for one")


def _is_defined_otherwise(
    subject: Subject, facts: SuiteFacts, definitions: list[Definition]
) -> bool:
    optima, _ = fit.members_of(facts, list(subject.cases))
    differing = 0
    for case, own in optima.items():
        key = problem_key(case.problem)
        printed = [float(each.optimum) for each in definitions if problem_key(each.label) == key]
        if printed and not any(math.isclose(own.value, x, rel_tol=_COARSE) for x in printed):
            differing += 1
    return is_most(differing, len(optima))
