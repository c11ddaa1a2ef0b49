"""The columns that no run is read from. Each is named, and one that could matter is refused."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from evobench.imports.headings import word_of
from evobench.imports.sheets import Sheet
from evobench.imports.statuses import is_failure
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.store.manifest import ProblemSpec
from evobench.tabular.data import is_counting

# What a run leaves behind, or where it ran. Runs may share these without being a group.
_BY_PRODUCT = re.compile(
    r"(run|wall|cpu|exec|execution|elapsed|total|start|end)?time(stamp)?(s|sec|seconds|ms)?"
    r"|elapsed|duration|date(time)?|host(name)?|node|worker|pid|nit|niter|iterations|generations"
    r"|(best|final)?(x|solution|position|point|individual)\d*|xbest"
)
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


def account_for(sheet: Sheet, heading: str, place: int, groups: Sequence[Group]) -> str:
    """Return how the column is named to the user. It is a KeyFault if it could change a number."""
    columns = [[row[place] for row in group.rows] for group in groups]
    counts = Counter(cell for cells in columns for cell in cells)
    name = f"'{heading}'" if heading else f"column {place + 1}"
    word, fault = word_of(heading), f"{sheet.name}: the column {name}"
    ignore = f"ignore: [{heading}]" if heading else "a heading, and that under `ignore`"
    if not _BY_PRODUCT.fullmatch(word) and _splits(sheet, columns, counts):
        values = listed((cell or "blank" for cell in counts), _MOST_SHOWN)
        raise KeyFault(
            "where",
            f"{fault} is not known, and splits a problem's runs into groups ({values}). Choose one "
            f"with where: {{{heading}: {next(iter(counts))}}}; say what it holds, as in headings: "
            f"{{{heading}: algorithm}}; or pool them with {ignore}",
        )
    if failure := next(filter(is_failure, counts), None):
        settle = f"headings: {{{heading}: status}} or {ignore}"
        raise KeyFault("headings", f"{fault} has '{failure}'. Settle it with {settle}")
    if _DIMENSION.fullmatch(word):
        for (problem, _), cells in zip(groups, columns, strict=True):
            if cells[0].removesuffix(".0") != str(problem.dimension):
                cause = f"has {cells[0]} for {problem.label}, of dimension {problem.dimension}"
                settle = f"headings: {{{heading}: dimension}} or {ignore}"
                raise KeyFault("headings", f"{fault} {cause}. Settle it with {settle}")
    if len(counts) == 1 and all(counts):
        return f"{name} (always {next(iter(counts))})"
    return name


def may_be_constraint(heading: str) -> bool:
    return bool(_CONSTRAINT.fullmatch(word_of(heading)))


def _splits(sheet: Sheet, columns: list[list[str]], counts: Counter[str]) -> bool:
    """Whether its cells are those of a setting that varies, and not a figure of each run."""
    varying = [cells for cells in columns if len(set(cells)) > 1]
    if not varying or _numbers_the_runs(columns):
        return False
    lone = [cell for cell, count in counts.items() if count == 1]
    numbers = [cell for cell in lone if sheet.is_number(cell)]
    mantissas = (cell.lower().partition("e")[0].strip("-+0.") for cell in numbers)
    if any(_digits(mantissa) >= _MEASURED_DIGITS for mantissa in mantissas):
        return False
    if 2 * len(lone) < counts.total():
        return True
    names = [cell for cell in lone if _digits(cell) < _CODE_DIGITS and not sheet.is_number(cell)]
    return 2 * len(names) >= counts.total()


def _numbers_the_runs(columns: list[list[str]]) -> bool:
    return max(map(len, columns)) >= _FEWEST_COUNTED and all(map(is_counting, columns))


def _digits(text: str) -> int:
    return sum(character.isdigit() for character in text)
