"""A file for each problem: the CEC competitions' errors at checkpoints, or final values alone."""

import math
from dataclasses import replace
from itertools import pairwise

from evobench.conventions.protocols import CEC_ZERO, PROTOCOLS
from evobench.imports.base import Found, Options, Run
from evobench.imports.doubts import refuse_gaps
from evobench.imports.frame import without_frame
from evobench.imports.sheets import Sheet
from evobench.inputs.errors import InputError
from evobench.inputs.schema import KeyFault
from evobench.store.specs import ProblemSpec

_WITH_EVALUATIONS = 17  # numbers for a run in the files of 2022: its errors, and what it spent
_ROUNDING_OF_POWERS = 1e-12  # so that 199.99999999999997 is not rounded down to 199
_MOST_RISES = 0.2  # of all steps; unrelated numbers rise in half of them


def _shares(count: int, dimension: int) -> tuple[float, ...] | None:
    """Return the checkpoints of a competition whose files have so many numbers for a run."""
    errors = count - 1 if count == _WITH_EVALUATIONS else count
    known = (protocol.checkpoints(dimension) for protocol in PROTOCOLS.values())
    return next((shares for shares in known if len(shares) == errors), None)


def read(sheet: Sheet, problem: ProblemSpec, options: Options) -> Found:
    sheet, dimension = without_frame(sheet), problem.dimension
    rows = [[sheet.number(cell, line) for cell in cells] for line, cells in sheet.rows]
    for (line, _), row in zip(sheet.rows, rows, strict=True):
        if len(row) != len(rows[0]):
            raise InputError(f"{sheet.name}, line {line}: {len(row)} numbers, not {len(rows[0])}")
    ways = {"rows": rows, "columns": [list(column) for column in zip(*rows, strict=True)]}
    ways = {way: runs for way, runs in ways.items() if options.runs_in in (None, way)}
    finals = [runs for runs in ways.values() if len(runs[0]) == 1]
    if finals:
        if options.runs_in is None:
            refuse_gaps(sheet)
        runs = [Run(run[0]) for run in finals[0]]
        return Found({problem.label: runs}, source="each number as a run")
    fitting = [runs for runs in ways.values() if _shares(len(runs[0]), dimension)]
    shape = f"{sheet.name} has {len(rows)} rows and {len(rows[0])} columns"
    if not fitting:
        raise InputError(f"{shape}; a competition's file has 11, 14, 16 or 17 numbers for a run")
    if len(fitting) > 1:
        raise KeyFault("runs_in", f"{shape}; say if its runs are the `rows` or the `columns`")
    _check_checkpoints(shape, fitting[0], options)
    runs = [_run(values, dimension) for values in fitting[0]]
    remark = "The traces are known at the competition's checkpoints only."
    if not all(run.progress for run in runs):
        runs = [replace(run, progress=()) for run in runs]
        remark = "Where a file's numbers rise along a run, only its final ones are used."
    source = f"each {'row' if fitting[0] is rows else 'column'} as a run's checkpoints"
    return Found({problem.label: runs}, has_checkpoints=True, source=source, remarks=[remark])


def checkpoints(run: Run, budget: int) -> list[int]:
    """Return the evaluations at which a run's errors were written.

    The competitions with 16 checkpoints round them down. Those of the others are whole.
    """
    counts = [share * budget for share, _ in run.progress]
    if len(counts) == _WITH_EVALUATIONS - 1:
        return [math.floor(count * (1 + _ROUNDING_OF_POWERS)) for count in counts]
    return list(map(round, counts))


def _check_checkpoints(shape: str, runs: list[list[float]], options: Options) -> None:
    """Refuse a file that only happens to be as wide as a competition's."""
    if any(len(run) == _WITH_EVALUATIONS and run[-1] % 1 > 0 for run in runs):
        raise InputError(f"{shape}, but a run's 17th number is no count of evaluations")
    errors = [run[: _WITH_EVALUATIONS - 1] for run in runs]
    rises = [[later > max(earlier, CEC_ZERO) for earlier, later in pairwise(e)] for e in errors]
    if all(rises[0]) and not all(map(all, rises)):
        raise InputError(
            f"{shape}, and its first run only rises. If that counts evaluations or runs, remove it"
        )
    if options.runs_in is None and sum(map(sum, rises)) > _MOST_RISES * sum(map(len, rises)):
        raise KeyFault(
            "runs_in",
            f"{shape}, like a competition's file, but its numbers often rise, as the best so far "
            "cannot. To take each run's last number, say if the runs are `rows` or `columns`",
        )


def _run(values: list[float], dimension: int) -> Run:
    """Read one run. Files that count evaluations write the zero threshold for a solved run."""
    shares, spent = _shares(len(values), dimension) or (), None
    if len(values) == _WITH_EVALUATIONS:
        spent = round(values[-1]) if math.isfinite(values[-1]) else None
        values = [0.0 if value == CEC_ZERO else value for value in values[:-1]]
    falls = all(later <= earlier or later < CEC_ZERO for earlier, later in pairwise(values))
    return Run(values[-1], spent, progress=list(zip(shares, values, strict=True)) if falls else ())
