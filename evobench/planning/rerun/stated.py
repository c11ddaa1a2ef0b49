"""The runs, population and budget of a table, or the reason why the paper leaves one open."""

import re
from typing import Any, NamedTuple

from evobench import algorithms
from evobench.checks.paper import Subject
from evobench.published.passages import Scope, Setting
from evobench.published.phrases import Evaluations

EVALUATIONS_A_MEMBER = {"sos": 4, "sps-sos": 4}  # in an iteration; for the others it is 1

_PAIR = re.compile(r"(\d[\d,]*\d) and (\d[\d,]*\d)")
_SAME_BUDGET = 0.05  # by this share, the evaluations may differ from the iterations' own


class Unsettled(Exception):
    """Says what the paper leaves open, and which option settles it."""


class Budget(NamedTuple):
    evaluations: Evaluations
    iterations: int | None = None  # if the paper counts these, and not evaluations

    def of(self, algorithm: str) -> Evaluations:
        if self.iterations is None:
            return self.evaluations
        return Evaluations(self.evaluations.number * EVALUATIONS_A_MEMBER.get(algorithm, 1))


def source_of(setting: Setting[Any]) -> str:
    """Return where a setting is stated, in brackets."""
    if setting.scope is Scope.OPTION:
        return " (by an option)"
    sentence = setting.statements[0].sentence if setting.value else None
    return f" ({sentence.place})" if sentence else ""


def unsettled(noun: str, setting: Setting[Any], option: str) -> Unsettled:
    if setting.statements:
        values = " and ".join(map(str, setting.values))
        return Unsettled(f"the paper gives {values} as its {noun}; {option} says which")
    return Unsettled(f"no statement of its {noun} was found; {option} gives it")


def refuse_scan(subject: Subject) -> None:
    if subject.table.printed.is_from_ocr:
        raise Unsettled(
            "it is a scan, whose digits may be misread; correct the CSV of evobench read"
        )


def left_open(subject: Subject) -> list[str]:
    """Return a reason for each of the runs, population and budget that the paper leaves open.

    All are returned at once, so that one more command can settle them all.
    """
    reasons = []
    for setting in (runs_of, population_of, budget_of):
        try:
            setting(subject)
        except Unsettled as reason:
            reasons.append(str(reason))
    return list(dict.fromkeys(reasons))


def runs_of(subject: Subject) -> int:
    counts = {subject.runs_of(row) for row in subject.rows}
    if len(counts) > 1:
        raise Unsettled("its rows differ in their number of runs; --trials N gives one")
    if (runs := counts.pop()) is None:
        raise unsettled("number of runs", subject.settings.runs, "--trials N")
    return runs


def population_of(subject: Subject) -> int | None:
    """Return the table's population, or None if the paper states none."""
    population = subject.settings.population
    if len(population.values) > 1:
        raise unsettled("population", population, "--population N")
    return population.value


def parameters_of(
    algorithm: str, subject: Subject, budget: Budget | None, dimensions: set[int]
) -> dict[str, float]:
    """Return the paper's population as this algorithm takes it.

    L-SHADE has a rule for its population, which holds unless the paper's is that of all algorithms.
    """
    population = subject.settings.population
    if population.value is None:
        return {}
    if "population" in algorithms.get(algorithm).parameters.model_fields:
        return {"population": population.value}
    sentence = population.statements[0].sentence
    counts_iterations = budget is not None and bool(budget.iterations)
    is_of_all = counts_iterations or sentence is None or sentence.is_of_all
    if algorithm == "lshade" and is_of_all and len(dimensions) == 1:
        return {"members_per_dimension": population.value / min(dimensions)}
    return {}


def budget_of(subject: Subject) -> Budget:
    """Return the table's budget. Raise Unsettled if the paper leaves it open.

    A paper may state both evaluations and iterations. The one nearer to the table counts.
    """
    evaluations, iterations = subject.settings.evaluations, subject.settings.iterations
    if _distance(iterations) < _distance(evaluations):
        if iterations.value is None:
            raise unsettled("number of iterations", iterations, "--iterations N")
        if (population := population_of(subject)) is None:
            raise unsettled("population", subject.settings.population, "--population N")
        _refuse_mistaken_iterations(subject)
        return Budget(Evaluations(population * iterations.value), iterations.value)
    if evaluations.value is None:
        raise unsettled("budget", evaluations, "--budget N or --iterations N")

    stated, population = evaluations.value, subject.settings.population.value
    is_as_near = _distance(iterations) == _distance(evaluations)
    if is_as_near and iterations.value and population and not stated.per_dimension:
        spent = population * iterations.value
        if abs(spent - stated.number) > _SAME_BUDGET * stated.number:
            raise Unsettled(
                f"the paper gives both {stated} evaluations and {iterations.value:,} iterations "
                f"of {population} members; --budget N or --iterations N says which"
            )
    return Budget(stated)


def _refuse_mistaken_iterations(subject: Subject) -> None:
    """Raise Unsettled if the number read as the iterations may be that of another setting.

    A sentence can list several settings. In "are 50 and 1000", one number is the iterations only if
    the other is some other setting.
    """
    settings = subject.settings
    value, sentence = settings.iterations.statements[0]
    members, source = settings.population.statements[0]
    if sentence and members == value and source != sentence:
        raise Unsettled(
            f"{value} was read as both its population{source_of(settings.population)} and its "
            f"iterations{source_of(settings.iterations)}; --iterations N settles it"
        )
    others = {settings.population.value, settings.runs.value, *settings.dimension.values}
    if not sentence:
        return
    for pair in _PAIR.findall(sentence.text):
        numbers = {int(text.replace(",", "")) for text in pair}
        if value in numbers and not numbers - {value} <= others:
            raise Unsettled(
                f"its iterations could be {pair[0]} or {pair[1]}{source_of(settings.iterations)}; "
                "--iterations N says which"
            )


def _distance(setting: Setting[Any]) -> int:
    scopes = list(Scope)
    return scopes.index(setting.scope) if setting.statements else len(scopes)
