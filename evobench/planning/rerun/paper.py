"""Choose the tables and columns of a paper that can be rerun, and say why the others cannot."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from evobench import algorithms
from evobench.analysis.reruns import Setup
from evobench.checks.paper import Subject
from evobench.checks.summary import tables_named
from evobench.conventions.metrics import CONVENTIONS
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.planning.plan import Plan
from evobench.planning.rerun import fronts, stated
from evobench.planning.rerun.columns import Match, matches_of
from evobench.planning.rerun.experiments import Experiment
from evobench.planning.rerun.functions import Described, classics_described
from evobench.planning.rerun.problems import problems_in
from evobench.planning.rerun.proposal import proposal_of
from evobench.planning.rerun.stated import Unsettled, refuse_scan
from evobench.planning.rerun.suites import (
    CLASSIC_MATLAB,
    Established,
    in_printed_form,
    is_classic,
    suites_of,
)
from evobench.published.phrases import designs_in
from evobench.published.records import Kind, PaperReading
from evobench.published.values import WORDS

USUAL_MINUTES = 15  # on one core, for the whole paper. What would take longer needs --slow.
_PARAMETERS = re.compile(r"(?i)parameters?\W{0,2} (?:sett|values|of|used)|control parameters")


@dataclass(frozen=True)
class Wishes:
    """What the user says of a rerun, besides the tables' settings."""

    suite: str | None = None
    tables: tuple[str, ...] = ()  # the names of those to take; by default, all
    matches: Mapping[str, str] = field(default_factory=dict)
    proposed: str | None = None
    slow: bool = False
    convention: str | None = None  # of the tables of IGD and hypervolume


class Rerun(NamedTuple):
    setup: Setup
    plan: Plan
    seconds: float  # on one core


class Reruns(NamedTuple):
    planned: list[Rerun]
    refused: dict[str, str]  # by the table's name, the reason


def reruns_of(reading: PaperReading, subjects: list[Subject], title: str, wishes: Wishes) -> Reruns:
    """Return the planned reruns of a paper's tables, and the reason for each table left out.

    `subjects` are all the paper's tables of results, as one may show another's suite.
    """
    labels = [record.algorithm for subject in subjects for record in subject.table.results]
    matches = matches_of(reading, labels, wishes.matches)
    proposal = proposal_of(reading, labels, wishes.proposed)
    suites, described = suites_of(reading, subjects, wishes.suite), classics_described(reading)
    classics = [subject for subject in subjects if is_classic(suites[subject.name].facts)]
    chosen = [s for s in subjects if not wishes.tables or s.name in wishes.tables]
    experiments, refused = [], {}
    for subject in chosen:
        try:
            _refuse_other_kinds(subject)
            if _is_of_fronts(subject):
                experiments.append(_front_experiment(subject, matches, wishes.convention))
            else:
                suite = suites[subject.name]
                experiments.append(_experiment(subject, suite, matches, described, classics))
        except Unsettled as reason:
            refused[subject.name] = str(reason)
    if not wishes.slow:
        experiments = _in_usual_time(experiments, refused)

    planned, on_parameters = [], _on_parameters(reading)
    for place, experiment in enumerate(experiments):
        is_copied = any(map(experiment.has_the_trials_of, experiments[:place]))
        experiment = replace(experiment, remarks=(*on_parameters, *experiment.remarks))
        try:
            plan = experiment.plan(title)
        except InputError as error:
            refused[experiment.subject.name] = str(error)
        else:
            seconds = 0.0 if is_copied else experiment.seconds
            planned.append(Rerun(experiment.setup(proposal, plan), plan, seconds))
    return Reruns(planned, {s.name: refused[s.name] for s in chosen if s.name in refused})


def _experiment(
    subject: Subject,
    suite: Established,
    matches: dict[str, Match],
    described: list[Described],
    classics: list[Subject],
) -> Experiment:
    """Return the experiment that repeats a table of problems with one objective.

    `classics` has the paper's tables of classic23, of which one may show the suite's form.
    """
    columns, on_columns = _columns(subject, matches)
    if suite.facts is None:
        raise Unsettled(suite.reason)

    name = in_printed_form(suite.facts, classics)
    remarks = list(suite.facts.remarks)
    if name == CLASSIC_MATLAB and suite.facts.name != CLASSIC_MATLAB:
        remarks.append("F6 is run without its floor, as its printed means cannot be the step's.")
    remarks += on_columns
    try:
        problems = problems_in(subject, suite.facts, name, described)
    except Unsettled as reason:
        raise Unsettled(". Also, ".join([str(reason), *stated.left_open(subject)])) from None
    basis = [
        f"Suite: {name}, as {suite.reason}.",
        f"The figures are read as {WORDS[problems.values]}.",
    ]
    return Experiment(subject, basis, problems, columns, *_stated(subject), tuple(remarks))


def _is_of_fronts(subject: Subject) -> bool:
    return any(case.metric for case in subject.cases)


def _front_experiment(
    subject: Subject, matches: dict[str, Match], convention: str | None
) -> Experiment:
    columns, on_columns = _columns(subject, matches)
    try:
        scored = fronts.scoring_of(subject, convention)
        problems = fronts.front_problems(subject, scored)
    except Unsettled as reason:
        raise Unsettled(". Also, ".join([str(reason), *stated.left_open(subject)])) from None
    title = CONVENTIONS[scored.convention].title
    basis = [f"The figures are read as {scored.measure} by {title}, as {scored.reason}."]
    remarks = (*fronts.remarks_on(subject, scored, problems), *on_columns)
    return Experiment(subject, basis, problems, columns, *_stated(subject), remarks, scored.measure)


def _columns(subject: Subject, matches: dict[str, Match]) -> tuple[dict[str, str], list[str]]:
    """Return the built-in name of each column that can be rerun, and remarks on the others."""
    own = {record.algorithm: matches[record.algorithm] for record in subject.table.results}
    columns = {
        label: found.name
        for label, found in own.items()
        if found.name and algorithms.get(found.name).multi_objective == _is_of_fronts(subject)
    }
    doubts = [_doubt(label, found) for label, found in own.items() if found.doubt]
    if list(own) == [""]:
        raise Unsettled("it does not name its algorithm; --algorithms NAME does")
    if not columns:
        raise Unsettled("; ".join([f"evobench has none of its columns ({listed(own)})", *doubts]))
    remarks = [f"{doubt}." for doubt in doubts]
    if lacking := [label for label in own if label not in columns and not own[label].doubt]:
        remarks.append(f"evobench does not have {listed(lacking)}.")
    return columns, remarks


def _stated(subject: Subject) -> tuple[int, int | None, stated.Budget]:
    """Return the table's runs, population and budget."""
    if reasons := stated.left_open(subject):
        raise Unsettled(". Also, ".join(reasons))
    return stated.runs_of(subject), stated.population_of(subject), stated.budget_of(subject)


def _on_parameters(reading: PaperReading) -> list[str]:
    names = [
        table.name
        for table in reading.tables
        if table.kind is Kind.OTHER and _PARAMETERS.search(table.printed.caption)
    ]
    if not names:
        return []
    return [f"The parameters in {tables_named(names)} were not read: compare them."]


def _doubt(label: str, found: Match) -> str:
    settles = f' (--match "{label}={found.candidate}" reruns it)' if found.candidate else ""
    return f"{label} stays quoted: {found.doubt}{settles}"


def _refuse_other_kinds(subject: Subject) -> None:
    refuse_scan(subject)
    cases = list(subject.cases)
    named = subject.passages.setting(designs_in).value if len(cases) == 1 else None
    if named or all(designs_in(case.problem) for case in cases):
        raise Unsettled("it is of a design problem, whose variant and penalty papers seldom state")
    if panels := [case.panel for case in cases if case.panel]:
        raise Unsettled(f"its parts have settings of their own ({listed(panels)})")
    if subject.options.maximize:
        raise Unsettled("the built-in suites are minimised")


def _in_usual_time(experiments: list[Experiment], refused: dict[str, str]) -> list[Experiment]:
    """Leave out slow columns, and then the slowest tables. The quickest table is always kept."""
    usual = 60 * USUAL_MINUTES
    quick = []
    for experiment in experiments:
        for label, name in experiment.columns.items():
            seconds = experiment.seconds_of(label)
            is_slow = algorithms.get(name).library and seconds > usual / len(experiments)
            if is_slow and len(experiment.columns) > 1:
                experiment = experiment.without(label, f"{label} stays quoted: {_slow(seconds)}.")
        quick.append(experiment)
    kept: list[Experiment] = []
    for experiment in sorted(quick, key=lambda own: own.seconds):
        if any(map(experiment.has_the_trials_of, kept)):
            continue
        if kept and sum(own.seconds for own in [*kept, experiment]) > usual:
            refused[experiment.subject.name] = _slow(experiment.seconds)
        else:
            kept.append(experiment)
    return [experiment for experiment in quick if experiment.subject.name not in refused]


def _slow(seconds: float) -> str:
    return f"it would take about {math.ceil(seconds / 60):,} min more on one core; --slow runs it"
