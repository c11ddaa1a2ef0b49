"""Numbers without a header that may be something other than runs: a curve, or a row of means."""

import math
import statistics
from collections.abc import Sequence
from itertools import pairwise

from evobench.imports.base import Found, Run
from evobench.imports.sheets import Sheet
from evobench.inputs.errors import InputError
from evobench.inputs.schema import KeyFault
from evobench.store.specs import ProblemSpec

_SURE_FALLS = 8  # runs that are not sorted fall so often in a row once in 360,000 times
_FEWEST_BEFORE_MEAN = 3
_MOST_STATISTICS = 5  # that may follow the runs
_CHANCE = 1e-6  # that runs pass for a mean on every problem
_ROUNDED = 1e-2  # of their std: how far a mean with few digits may be off


def only_fall(samples: Sequence[Sequence[Run]]) -> bool:
    """Say whether the numbers never rise and often fall, as the best value of one run does."""
    steps = [(a.value, b.value) for runs in samples for a, b in pairwise(runs)]
    falls = sum(later < earlier for earlier, later in steps)
    return falls >= _SURE_FALLS and all(later <= earlier for earlier, later in steps)


def refuse_gaps(sheet: Sheet) -> None:
    """Refuse a line without numbers between runs. It may be a failed run, or begin other runs."""
    lines = [line for line, cells in sheet.rows if any(map(sheet.is_number, cells))]
    strides = [later - earlier for earlier, later in pairwise(lines)]
    for line, stride in zip(lines, strides, strict=False):
        if stride > min(strides):
            raise KeyFault(
                "runs_in",
                f"{sheet.name}: line {line + min(strides)} has no numbers, and may be a failed run "
                "or part two sets of runs. Write nan for a failed run; to pass over such lines, "
                "give runs_in: rows",
            )


def refuse_dimensions(name: str, found: Found, problems: Sequence[ProblemSpec]) -> None:
    """Refuse a first run that is the dimension on every problem."""
    runs = [(problem, found.runs.get(problem.label)) for problem in problems]
    are_alike = [own[0].value == problem.dimension for problem, own in runs if own]
    if len(are_alike) > 1 and all(are_alike):
        fault = f"{name}: on every problem, the first number is its dimension"
        raise KeyFault("runs_in", f"{fault}. Remove it; or if it is a run, say `rows` or `columns`")


def refuse_means(name: str, samples: Sequence[Sequence[Run]]) -> None:
    """Refuse a last run, or one near it, that is the mean of the runs on every problem."""
    values = [[run.value for run in runs] for runs in samples]
    varying = [own for own in values if len(set(own)) > 1 and all(map(math.isfinite, own))]
    if len({len(own) for own in varying}) != 1:
        return
    size, tolerance = len(varying[0]), min(_CHANCE ** (1 / len(varying)), _ROUNDED)
    earliest = max(size - _MOST_STATISTICS, _FEWEST_BEFORE_MEAN)
    for place in range(earliest, size):
        for runs in range(earliest, place + 1):
            if all(_is_mean(own[place], own[:runs], tolerance) for own in varying):
                raise InputError(
                    f"{name}: on every problem, number {place + 1} is the mean of the first "
                    f"{runs}. Remove the statistics or head them, as with `mean`"
                )


def _is_mean(value: float, runs: list[float], tolerance: float) -> bool:
    if value in runs or value.is_integer():  # few distinct results meet their mean by chance
        return False
    return abs(value - statistics.fmean(runs)) < tolerance * statistics.stdev(runs)
