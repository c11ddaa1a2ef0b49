"""Which of a config's budgets each problem gets."""

import logging
from collections.abc import Mapping, Sequence
from typing import TypeVar

from evobench.conventions.protocols import protocol_of
from evobench.inputs import limits
from evobench.inputs.errors import unknown
from evobench.inputs.schema import KeyFault
from evobench.planning.config import EVERY_PROBLEM
from evobench.published.papers import Budget
from evobench.store.specs import ProblemSpec

Value = TypeVar("Value")


def by_problem(given: Mapping[str, Value], problems: Mapping[str, ProblemSpec]) -> dict[str, Value]:
    """Return, for each problem's label, the most specific value in `given`, if there is one.

    A key is a label, a label without its dimension, a dimension such as D10, a number of
    objectives such as M3, or `*`. Where a problem is labelled D10, that key means this problem
    alone.
    """
    keys = {key.casefold(): value for key, value in given.items()}
    labels = {label.casefold() for label in problems}
    names = {}
    for label, spec in problems.items():
        short, objectives = spec.short_label, f"M{spec.objectives}"
        kinds = [kind for kind in (f"D{spec.dimension}", objectives) if kind.lower() not in labels]
        names[label] = [label, f"{short} {objectives}", short, *kinds, EVERY_PROBLEM]
    known = {name.casefold() for own in names.values() for name in own}
    for key in given:
        if key.casefold() not in known:
            raise KeyFault(key, unknown("problem", key, problems))
    found = {}
    for label, own in names.items():
        if name := next((name for name in map(str.casefold, own) if name in keys), None):
            found[label] = keys[name]
    return found


def evaluations_for(
    problem: ProblemSpec, given: Budget | None, written: Sequence[Mapping[str, Budget]], whose: str
) -> int:
    """Return the budget that was given, or else the problem's competition's.

    `written` has the config's budgets by their keys. Of these, a key D10 that is also a label
    serves the problems in 10 dimensions that have no other.
    """
    for budgets in written:
        for key, budget in budgets.items():
            if given is None and key.upper() == f"D{problem.dimension}":
                given = budget
    if given is None:
        if usual := protocol_of(problem.suite).budget(problem.dimension):
            return usual
        raise KeyFault("budget", f"this key is required; {whose} has no budget for {problem.label}")
    if given.at(problem.dimension) > limits.BUDGET:
        raise KeyFault("budget", f"is over the limit of {limits.BUDGET:,}")
    return given.at(problem.dimension)


def tell_of_labels_like_dimensions(
    written: Sequence[Mapping[str, Budget]], problems: Mapping[str, ProblemSpec]
) -> None:
    keys = {key.upper() for budgets in written for key in budgets}
    for label in (label for label in problems if label.upper() in keys):
        others = [problem for problem in problems.values() if problem.label != label]
        if any(f"D{other.dimension}" == label.upper() for other in others):
            logging.getLogger("evobench").warning(
                "The budget %s is that of the problem with this label. Others of that dimension "
                "take it only if they have no other.",
                label,
            )
