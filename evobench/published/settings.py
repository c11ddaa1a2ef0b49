"""The runs, population, budget, dimension and suite of each table, as the paper states them.

Each is taken from the table's caption, or else from the text that cites the table, or else from
the whole paper. Where that source gives two values, the setting has none. An option always wins.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

from evobench.published import phrases
from evobench.published.passages import Passages, Scope, Setting, Statement, T, passages_of
from evobench.published.phrases import Evaluations
from evobench.published.records import PaperReading

_MOST_DIMENSIONS = 100  # a greater multiple of a budget for each dimension is another budget


@dataclass(frozen=True)
class Given:
    """What the user says of every table."""

    runs: int | None = None
    population: int | None = None
    iterations: int | None = None
    evaluations: Evaluations | None = None
    dimension: int | None = None
    suite: str | None = None


@dataclass(frozen=True)
class Settings:
    runs: Setting[int]
    population: Setting[int]
    iterations: Setting[int]
    evaluations: Setting[Evaluations]
    dimension: Setting[int]  # a record's own dimension comes before this one
    suite: Setting[str]  # only as the paper names it: whether it fits the table is not known

    def __iter__(self) -> Iterator[tuple[str, Setting[Any]]]:
        return ((field.name, getattr(self, field.name)) for field in fields(self))


def settings_of(reading: PaperReading, given: Given | None = None) -> list[Settings]:
    """Return the settings of each table, in the order of the tables."""
    return [settings_in(passages, given or Given()) for passages in passages_of(reading)]


def settings_in(passages: Passages, given: Given) -> Settings:
    return Settings(
        _unless_given(given.runs, passages.setting(phrases.runs_in)),
        _unless_given(given.population, passages.usual_setting(phrases.population_in)),
        _unless_given(given.iterations, passages.usual_setting(phrases.iterations_in)),
        _unless_given(
            given.evaluations, _one_budget(passages.usual_setting(phrases.evaluations_in))
        ),
        _unless_given(given.dimension, passages.named(phrases.dimensions_in)),
        _unless_given(given.suite, passages.named(phrases.suites_in)),
    )


def _unless_given(value: T | None, stated: Setting[T]) -> Setting[T]:
    return stated if value is None else Setting((Statement(value),), Scope.OPTION)


def _one_budget(stated: Setting[Evaluations]) -> Setting[Evaluations]:
    """Return the setting with one budget, where the others only spell out its rule.

    In "10000*D, that is 300,000", the second number is not another budget.
    """
    rules = [each for each in stated.statements if each.value.per_dimension]
    if len(rules) != 1:
        return stated
    step = rules[0].value.number
    if all(each.number in range(step, step * _MOST_DIMENSIONS + 1, step) for each in stated.values):
        return replace(stated, statements=(rules[0],))
    return stated
