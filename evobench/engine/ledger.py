"""What a trial has found so far, in one block of memory.

The block describes itself. If it is a mapped file, another process can read it after the trial's
own has crashed or been killed.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from evobench.engine.arrays import Floats

# The places in a ledger's tally.
EVALUATIONS = 0
TRACE_ROWS = 1
LOGGED = 2
BEST = 3
VIOLATION = 4  # at the best point; NaN until there is one
INFEASIBLE_VALUE = 5  # the objective's value there, while that point is infeasible
CONSTRAINT_COUNT = 6
VALUELESS = 7  # feasible points at which the objective was not finite
_TALLY = 8

Allocator = Callable[[int], Floats]


class Sizes(NamedTuple):
    dimension: int
    objectives: int
    constraints: int  # the most that there can be
    trace_rows: int
    log_rows: int

    @property
    def log_width(self) -> int:
        """A row of the log has a point, its values and its violation."""
        return self.dimension + self.objectives + 1

    @property
    def parts(self) -> list[int]:
        """The length of each part of the block. The first part holds these sizes."""
        tables = [2 * self.trace_rows, self.log_width * self.log_rows]
        return [len(self), _TALLY, self.dimension, self.constraints, *tables]


def blank_block(sizes: Sizes, allocate: Allocator) -> Floats:
    """Return the block of a trial that has evaluated nothing."""
    block = allocate(sum(sizes.parts))
    block[: len(sizes)] = sizes
    tally, best_x = _parts_of(block, sizes)[1:3]
    tally[:] = 0
    tally[BEST] = math.inf
    tally[VIOLATION] = tally[INFEASIBLE_VALUE] = best_x[:] = math.nan
    return block


def _parts_of(block: Floats, sizes: Sizes) -> list[Floats]:
    parts, start = [], 0
    for length in sizes.parts:
        parts.append(block[start : start + length])
        start += length
    return parts


class Ledger:
    """Reads a block. Until a point is feasible, the best is the one with the least violation."""

    def __init__(self, block: Floats) -> None:
        sizes = Sizes(*map(int, block[: len(Sizes._fields)]))
        self.dimension, self.objectives = sizes.dimension, sizes.objectives
        _, self._tally, self._best_x, self._best_constraints, trace, log = _parts_of(block, sizes)
        self._trace = trace.reshape(sizes.trace_rows, 2)
        self._log = log.reshape(sizes.log_rows, sizes.log_width)

    @property
    def evaluations(self) -> int:
        return int(self._tally[EVALUATIONS])

    @property
    def best(self) -> float:
        return float(self._tally[BEST])

    @property
    def best_x(self) -> Floats:
        return self._best_x.copy()

    @property
    def violation_at_best_x(self) -> float:
        """The best point's violation, which is above 0 until a feasible point has had a value."""
        violation = float(self._tally[VIOLATION])
        return violation if violation > 0 else 0.0

    @property
    def value_at_best_x(self) -> float:
        """The objective's own value, feasible or not."""
        return float(self._tally[INFEASIBLE_VALUE]) if self.violation_at_best_x else self.best

    @property
    def constraints_at_best_x(self) -> Floats:
        return self._best_constraints[: int(self._tally[CONSTRAINT_COUNT])].copy()

    @property
    def valueless(self) -> int:
        """The number of feasible points at which the objective was not finite."""
        return int(self._tally[VALUELESS])

    def trace(self) -> list[tuple[int, float]]:
        """(evaluations, best feasible value so far), from evaluation 1 to the last."""
        rows = self._trace[: int(self._tally[TRACE_ROWS])]
        trace = [(int(at), value) for at, value in rows.tolist()]
        if not trace or trace[0][0] != 1:
            trace.insert(0, (1, math.inf))
        if trace[-1][0] < self.evaluations:
            trace.append((self.evaluations, self.best))
        return trace

    def history(self) -> tuple[Floats, Floats, Floats]:
        """The points, their own values and their violations. A short log has only the latest."""
        rows = self._log[: int(self._tally[LOGGED])]
        return rows[:, : self.dimension], rows[:, self.dimension : -1], rows[:, -1]
