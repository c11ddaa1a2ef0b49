"""A trial as Python sees it: how one is set up, what an algorithm may use, and what it recorded.

A compiled algorithm gets `Trial.state`, which has the same attributes and methods.
"""

import math
import numbers
import os
import threading
import time
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NoReturn, Self

import numpy as np
from numba import types
from numpy.typing import ArrayLike

from evobench.engine import batches, evaluation, series, state
from evobench.engine.arrays import Floats, Ints
from evobench.engine.jit import machine_code
from evobench.engine.ledger import Allocator, Ledger, Sizes, blank_block
from evobench.engine.objective import Objective
from evobench.engine.restrictions import all_on_steps
from evobench.inputs import limits

_NEVER = 2**62  # a count that no trial reaches
_LEAST_OVERRUN = 100_000  # a small budget may be less than one generation
_SHORT_LOG_FLOATS = 2**22  # 32 MB of the latest points, for a front if the trial fails

# An external algorithm (a user's or a library's) may finish a generation on refused calls, and is
# then stopped. One that is slow between calls is stopped by the clock, if that changes no result.
_PATIENCE = 2000
_PATIENCE_SECONDS = 1.0
WRONG_BUFFER = "trial.evaluate_into(x, values) needs values of length trial.objectives"
_OTHER_PROCESS = (
    "a trial counts its evaluations in one process, so it cannot be sent to another. Switch off "
    "the library's own workers; evobench runs whole trials in parallel"
)


@dataclass(frozen=True)
class Landscape:
    """Everything about a problem that a trial needs, but for the function itself."""

    lower: Floats
    upper: Floats
    signs: Floats  # -1 for an objective that is maximised
    noise_draws: int = 0
    placement: Floats = field(default_factory=lambda: np.empty((0, 0)))
    grid: Floats = field(default_factory=lambda: np.empty((0, 0)))  # from `grid_of`, for steps
    penalty: float = 0.0  # the weight of a violation; 0 puts feasibility first


@dataclass(frozen=True)
class Protocol:
    """When a trial stops and what it records. Values are in the minimised sense."""

    budget: int
    finish_generation: bool = False
    stop_at: float = -math.inf
    checkpoints: tuple[int, ...] = ()
    targets: tuple[float, ...] = ()

    @property
    def overrun(self) -> int:
        """The most that a last generation may add."""
        return max(self.budget, _LEAST_OVERRUN) if self.finish_generation else 0

    @cached_property
    def marks(self) -> Ints:
        return np.array(sorted({1, *self.checkpoints, self.budget, _NEVER}), dtype=np.int64)

    @cached_property
    def descending_targets(self) -> Floats:
        return np.array(sorted({*self.targets, self.stop_at, -math.inf}, reverse=True), dtype=float)


class Trial(Ledger):
    """One run of one algorithm on one problem. Algorithms always minimise."""

    def __init__(
        self,
        objective: Objective,
        landscape: Landscape,
        protocol: Protocol,
        noise: np.random.Generator,
        *,
        constraints: Objective | None = None,
        external: bool = False,
        fallible: bool = False,
        halt: Ints | None = None,
        allocate: Allocator = np.empty,
    ) -> None:
        """An `external` algorithm is a user's or a library's. A `fallible` trial may not finish."""
        n, objectives = landscape.lower.size, landscape.signs.size
        self.lower, self.upper = np.array(landscape.lower, float), np.array(landscape.upper, float)
        self.budget = protocol.budget
        several = objectives > 1
        restricted = constraints is not None or landscape.grid.size > 0
        self.keeps_history = several and (external or restricted)
        log_rows = 0
        if self.keeps_history:
            log_rows = protocol.budget + protocol.overrun
        elif several and fallible:
            log_rows = min(protocol.budget, _SHORT_LOG_FLOATS // (n + objectives + 1))
        trace_rows = protocol.marks.size + protocol.descending_targets.size
        sizes = Sizes(n, objectives, limits.CONSTRAINTS if constraints else 0, trace_rows, log_rows)
        super().__init__(blank_block(sizes, allocate))

        self.failure: Exception | None = None  # what the objective last raised through Python
        self.stop: state.Stopped | None = None  # what a thread of the search could not be told
        self.series_arrays = series.blank_series() if external else None
        self._functions = objective, constraints
        self._turn, self._process = threading.RLock(), os.getpid()
        self._thread = threading.get_ident()
        self._grid = landscape.grid
        self._batch: batches.Batch | None = None  # if the last call was for a matrix
        self._deadline = math.inf
        self.state = state.new(several)
        state.setter(state.set_problem, several)(
            self.state,
            self.lower,
            self.upper,
            objective.address,
            objective.work,
            objective.data,
            np.ascontiguousarray(landscape.signs, float),
            noise,
            landscape.noise_draws,
            np.ascontiguousarray(landscape.placement, float),
            np.empty(n),
        )
        if restricted:
            constraints = constraints or Objective(0, np.empty(0), None)
            state.set_restrictions(
                self.state,
                evaluation.restricted_evaluator(several),
                landscape.grid,
                np.empty(n),
                constraints.address,
                constraints.work,
                constraints.data,
                landscape.penalty,
                np.empty_like(self._best_constraints),
                self._best_constraints,
            )
        state.setter(state.set_protocol, several)(
            self.state,
            protocol.budget,
            protocol.overrun,
            _PATIENCE if external else _NEVER,
            protocol.stop_at,
            np.zeros(1, np.int64) if halt is None else halt,
            self._tally,
            self._best_x,
            protocol.marks,
            protocol.descending_targets,
            self._trace,
            self._log,
        )

    def __copy__(self) -> Self:
        """Return the trial itself: a library that copies its problem must reach the one count."""
        return self

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(_OTHER_PROCESS)

    def running(self) -> bool:
        """Whether to start another generation."""
        return _compiled(evaluation.running_from_python, self.objectives > 1)(self.state)

    def evaluate(self, x: ArrayLike) -> Any:
        """f(x): a float, or an array for several objectives. inf once the budget is spent.

        A matrix with a point in each row gives a value, or a row of values, for each.
        """
        points = np.array(x, dtype=float, ndmin=1, order="C")
        if points.ndim > 2 or points.shape[-1] != self.dimension:
            raise ValueError(
                f"trial.evaluate(x) needs x of length {self.dimension}, or a matrix with such a "
                f"point in each row; not shape {points.shape}"
            )
        if os.getpid() != self._process:
            raise TypeError(_OTHER_PROCESS)
        several = self.objectives > 1
        with self._turn:  # threads share one scratch space and one count
            try:
                if points.ndim == 1:
                    self._batch = None
                    told = _compiled(batches.evaluate_point, several, 1)(self.state, points)
                else:
                    batch = _compiled(batches.evaluate_rows, several, 2)(self.state, points)
                    self._batch = batch
                    told = batch[0] if several else batch[0].ravel()
            except Exception as error:
                self.failure = error
                raise
            except state.Stopped as stop:
                self._end(stop)
        may_be_refused = not several and (points.ndim == 2 or told == math.inf)
        if may_be_refused and self.refused:
            self._deadline = min(self._deadline, time.monotonic() + _PATIENCE_SECONDS)
            if time.monotonic() > self._deadline:
                self._end(state.BudgetSpent())
        return told

    def _end(self, stop: state.Stopped) -> NoReturn:
        if threading.get_ident() == self._thread:
            raise stop
        # A pool's thread may pass on only an Exception, and leave the search waiting for ever.
        self.stop = stop
        raise RuntimeError("the trial has ended")

    def evaluate_into(self, x: Floats, values: Floats) -> None:
        """Write f(x) into `values`. In compiled code, this allocates nothing."""
        if len(values) != self.objectives:
            raise ValueError(WRONG_BUFFER)
        values[:] = self.evaluate(x)

    @property
    def refused(self) -> int:
        """The number of calls that came after the budget was spent."""
        return _compiled(state.refused, self.objectives > 1)(self.state)

    @property
    def raw_value(self) -> Any:
        """What the last `evaluate` would have returned if there were no constraints."""
        values = self._latest()[0]
        if self.objectives > 1:
            return values
        return values.ravel() if self._batch else float(values[0])

    @property
    def violation(self) -> Any:
        """The sum of the positive constraint values, for each point of the last call."""
        return self._latest()[1]

    @property
    def constraints(self) -> Floats:
        """The constraint values of the last call's point, or a row of them for each point."""
        return self._latest()[2]

    def _latest(self) -> tuple[Any, ...]:
        if self._batch:
            return self._batch[1:]
        return _compiled(batches.latest_point, self.objectives > 1)(self.state)

    def record(self, name: str, value: float) -> None:
        """Add a value to the series of this name, at the present count of evaluations."""
        if not isinstance(name, str):
            raise TypeError(series.BAD_NAME)
        is_scalar = isinstance(value, np.ndarray | np.generic) and value.ndim == 0
        number = np.asarray(value).item() if is_scalar else value
        if not isinstance(number, numbers.Real):
            kind = type(value).__name__
            raise TypeError(f"trial.record({name!r}, value) needs one number, not this {kind}")
        with self._turn:
            self.series_arrays = self.series_arrays or series.blank_series()
            series.keep(
                *self.series_arrays, str(name), float(number), self.evaluations, self.budget
            )

    def recorded(self) -> dict[str, list[tuple[int, float]]]:
        """The (evaluations, value) pairs of each series."""
        return series.kept(*self.series_arrays) if self.series_arrays else {}

    def on_steps(self, points: Floats) -> Floats:
        """Return the points as the objective would get them, each coordinate on its steps."""
        return all_on_steps(self._grid, np.ascontiguousarray(points)) if self._grid.size else points


@cache
def _compiled(function: Any, several: bool, axes: int = 0) -> Any:
    """Return the machine code of a kernel that takes the state, and an array if `axes` is set."""
    kinds = [state.SEVERAL if several else state.SINGLE]
    if axes:
        kinds.append(types.Array(types.float64, axes, "C"))
    return machine_code(function, *kinds)
