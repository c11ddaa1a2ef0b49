"""The sets of problems that a paper gives a table and a test each: by suite and by dimension."""

from collections.abc import Sequence
from typing import NamedTuple

from evobench.conventions.protocols import PROTOCOLS
from evobench.store.specs import ProblemSpec


class Group(NamedTuple):
    suite: str = ""  # named only among several competitions' suites
    dimension: int | None = None

    @property
    def words(self) -> list[str]:
        """Return the words that name the group in a table's title."""
        dimension = f"D = {self.dimension}" if self.dimension else ""
        return [word for word in (self.suite, dimension) if word]

    def label_of(self, problem: ProblemSpec) -> str:
        """Return the problem's label without what the title says."""
        label = problem.short_label if self.dimension else problem.label
        return label.removeprefix(f"{self.suite} ")


def groups_of(problems: Sequence[ProblemSpec]) -> dict[Group, list[str]]:
    """Return the labels of each group's problems."""
    suites = {problem.suite for problem in problems}
    are_apart = len(suites) > 1 and suites <= PROTOCOLS.keys()
    groups: dict[Group, list[str]] = {}
    for suite in dict.fromkeys(p.suite if are_apart else "" for p in problems):
        own = [problem for problem in problems if suite in ("", problem.suite)]
        dimensions = _dimensions(own)
        for problem in own:
            groups.setdefault(Group(suite, dimensions.get(problem.label)), []).append(problem.label)
    return groups


def _dimensions(problems: list[ProblemSpec]) -> dict[str, int]:
    """Return the dimension of each problem that is grouped by its dimension.

    These are the problems that are run in several dimensions, or those of a suite that is run in
    one.
    """
    if any(problem.is_labelled_by_objectives for problem in problems):
        return {}  # their dimensions differ with the objectives, and papers print one table
    kinds = {(problem.suite, problem.dimension) for problem in problems}
    if len(problems) > 1 and len(kinds) == 1 and problems[0].suite:
        return {problem.label: problem.dimension for problem in problems}
    functions: dict[int, set[str]] = {}
    for problem in problems:
        functions.setdefault(problem.dimension, set()).add(problem.name)
    sets = list(functions.values())
    repeated = len(sets) > 1 and all(len(names) > 1 and names == sets[0] for names in sets)
    return {p.label: p.dimension for p in problems if repeated or p.short_label != p.label}
