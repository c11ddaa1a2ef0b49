"""The columns that no run is read from. Each is named, and one that could matter is refused."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from evobench.imports.headings import word_of
from evobench.imports.holds import Holds
from evobench.imports.sheets import Sheet
from evobench.imports.statuses import is_failure
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.published.labels import algorithm_among
from evobench.store.specs import ProblemSpec
from evobench.tabular.data import is_counting

# What a run leaves behind, or where it ran. Runs may share these without being a group.
_BY_PRODUCT = re.compile(
    r"(run|wall|cpu|exec|execution|elapsed|total|start|end)?time(stamp)?(s|sec|seconds|ms)?"
    r"|elapsed|duration|date(time)?|host(name)?|node|worker|pid|nit|niter|iterations|generations"
    r"|(best|final)?(x|solution|position|point|individual)\d*|xbest"
)
_LENGTH = re.compile(r"evaluations|evals|n?fes|n?iter(ation)?s?|gen(eration)?s?|epochs?|steps?")
_DIMENSION = re.compile(r"(n|num|problem)(dim(ension)?s?|var(iable)?s?|size)|size")
_CONSTRAINT = re.compile(
    r"[gh]\d+|(max|total|sum)?(cv|constraints?|viol\w*|penalty|infeasib\w*)\d*"
)
_MEASURED_DIGITS = 7  # nobody types a setting with so many
_CODE_DIGITS = 4  # a text with so many is a point, a date or an id, and no group's name
_FEWEST_COUNTED = 3
_MOST_SHOWN = 4


class Group(NamedTuple):
    """The rows that make one algorithm's sample on one problem."""

    problem: ProblemSpec
    rows: list[list[str]]


@dataclass(frozen=True)
class Column:
    """An unused column. Its `refuse` methods raise a KeyFault that names the keys to settle it."""

    sheet: Sheet
    heading: str
    place: int
    groups: Sequence[Group]

    @cached_property
    def cells(self) -> list[list[str]]:
        """Return the column's cells in each group."""
        return [[row[self.place] for row in group.rows] for group in self.groups]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(cell for cells in self.cells for cell in cells)

    @cached_property
    def words(self) -> list[str]:
        return [cell for cell in self.counts if cell and not self.sheet.is_number(cell)]

    @property
    def name(self) -> str:
        return f"'{self.heading}'" if self.heading else f"column {self.place + 1}"

    @property
    def described(self) -> str:
        is_constant = len(self.counts) == 1 and all(self.counts)
        return f"{self.name} (always {next(iter(self.counts))})" if is_constant else self.name

    def _fault(self, cause: str, holds: Holds) -> KeyFault:
        settle = f"headings: {{{self.heading}: {holds}}} or ignore: [{self.heading}]"
        return KeyFault(
            "headings",
            f"{self.sheet.name}: the column {self.name} {cause}. Settle it with {settle}",
        )

    def _split(self, cause: str) -> KeyFault:
        values = listed((cell or "blank" for cell in self.counts), _MOST_SHOWN)
        heading, first = self.heading or '""', next(iter(self.counts))
        return KeyFault(
            "where",
            f"{self.sheet.name}: the column {self.name} {cause} a problem's runs into groups "
            f"({values}). Choose one with where: {{{heading}: {first}}}; say what it holds, as in "
            f"headings: {{{heading}: algorithm}}; or pool them with ignore: [{heading}]",
        )

    def refuse_groups(self) -> None:
        if not _BY_PRODUCT.fullmatch(word_of(self.heading)) and self._is_a_setting():
            raise self._split("is not known, and splits")

    def _is_a_setting(self) -> bool:
        """Say whether its cells are a setting that varies, and not a figure of each run."""
        if all(len(set(cells)) == 1 for cells in self.cells):
            return False
        if max(map(len, self.cells)) >= _FEWEST_COUNTED and all(map(is_counting, self.cells)):
            return False  # it numbers the runs
        lone = [cell for cell, count in self.counts.items() if count == 1]
        numbers = filter(self.sheet.is_number, lone)
        mantissas = (cell.lower().partition("e")[0].strip("-+0.") for cell in numbers)
        if any(_digits(mantissa) >= _MEASURED_DIGITS for mantissa in mantissas):
            return False
        if 2 * len(lone) < self.counts.total():
            return True
        names = [cell for cell in self.words if _digits(cell) < _CODE_DIGITS]
        return 2 * len(names) >= self.counts.total()

    def refuse_budgets(self) -> None:
        """Refuse a column with the same few run lengths, each as often. Those are settings."""
        if not _LENGTH.fullmatch(word_of(self.heading)) or len(self.counts) < 2:
            return
        for cells in self.cells:
            own = Counter(cells)
            if len(own) < len(self.counts) or set(own.values()) != {max(2, *own.values())}:
                return
        raise self._split("splits")

    def refuse_failures(self) -> None:
        if failure := next(filter(is_failure, self.words), None):
            raise self._fault(f"has '{failure}'", Holds.STATUS)

    def refuse_messages(self) -> None:
        """Refuse a column `error` beside the values, which may hold a crashed run's message."""
        raise KeyFault(
            "ignore",
            f"{self.sheet.name}: the column {self.name} has '{self.words[0]}', which may tell of a "
            f"failed run. Add a column `status`, or give ignore: [{self.heading}]",
        )

    def refuse_other_dimension(self) -> None:
        if _DIMENSION.fullmatch(word_of(self.heading)):
            for (problem, _), cells in zip(self.groups, self.cells, strict=True):
                if cells[0].removesuffix(".0") != str(problem.dimension):
                    cause = f"has {cells[0]} for {problem.label}, of dimension {problem.dimension}"
                    raise self._fault(cause, Holds.DIMENSION)

    def refuse_constraints(self) -> None:
        is_constrained = any(group.problem.constrained for group in self.groups)
        if is_constrained and _CONSTRAINT.fullmatch(word_of(self.heading)):
            raise self._fault("is not known, and may rule runs out", Holds.VIOLATION)

    def refuse_other_algorithm(self, wanted: str) -> None:
        """Refuse an unknown column that may say which runs are the wanted algorithm's."""
        names = [word for word in self.words if word[0].isalpha()]
        everywhere = {cell for group in self.groups for row in group.rows for cell in row}
        if names and not (len(names) == 1 and algorithm_among(wanted, everywhere)):
            cause = f"is not known, and no other says which runs are {wanted}'s"
            raise self._fault(cause, Holds.ALGORITHM)


def _digits(text: str) -> int:
    return sum(character.isdigit() for character in text)
