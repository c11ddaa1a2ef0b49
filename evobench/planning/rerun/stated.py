"""The runs, population and budget of a table, or the reason why the paper leaves one open."""

from typing import Any, NamedTuple

from evobench.checks.paper import Subject
from evobench.published.passages import Scope, Setting
from evobench.published.phrases import Evaluations

_SAME_BUDGET = 0.05  # by this share, the evaluations may differ from the iterations' own


class Unsettled(Exception):
    """Says what the paper leaves open, and which option settles it."""


class Budget(NamedTuple):
    evaluations: Evaluations
    iterations: int | None = None  # if the paper counts these, and not evaluations


def unsettled(noun: str, setting: Setting[Any], option: str) -> Unsettled:
    if setting.statements:
        values = " and ".join(map(str, setting.values))
        return Unsettled(f"the paper gives {values} as its {noun}; {option} says which")
    return Unsettled(f"no statement of its {noun} was found; {option} gives it")


def runs_of(subject: Subject) -> int:
    counts = {subject.runs_of(row) for row in subject.rows}
    if len(counts) > 1:
        raise Unsettled("its rows differ in their number of runs; --trials N gives one")
    if (runs := counts.pop()) is None:
        raise unsettled("number of runs", subject.settings.runs, "--trials N")
    return runs


def population_of(subject: Subject) -> int | None:
    """Return None if the paper states none."""
    population = subject.settings.population
    if len(population.values) > 1:
        raise unsettled("population", population, "--population N")
    return population.value


def budget_of(subject: Subject) -> Budget:
    """A paper may state both evaluations and iterations. The one nearer to the table counts."""
    evaluations, iterations = subject.settings.evaluations, subject.settings.iterations
    if _distance(iterations) < _distance(evaluations):
        if iterations.value is None:
            raise unsettled("number of iterations", iterations, "--iterations N")
        if (population := population_of(subject)) is None:
            raise unsettled("population", subject.settings.population, "--population N")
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


def _distance(setting: Setting[Any]) -> int:
    scopes = list(Scope)
    return scopes.index(setting.scope) if setting.statements else len(scopes)
