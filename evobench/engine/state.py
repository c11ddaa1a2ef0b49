"""The compiled side of a Trial: its fields, and how they are set."""

import inspect
import math
from functools import cache
from typing import Any

import numba
import numpy as np
from numba import types
from numba.experimental import structref

from evobench.engine.arrays import Floats, Ints
from evobench.engine.fields import open_fields
from evobench.engine.jit import kernel, machine_code
from evobench.engine.objective import DATA
from evobench.engine.sources import module_digest

State = Any  # a StructRef, whose fields only compiled code can see


class Stopped(BaseException):
    """Ends a search from outside. It is no `Exception`, so an optimiser does not catch it."""


class BudgetSpent(Stopped):
    """The search went on asking long after its budget was spent."""


class _Named(types.StructRef):
    """A type with a short name. numba would list every field in each symbol and message."""

    def __init__(self, fields: Any) -> None:
        super().__init__(fields)
        self.name = f"evobench.{type(self).__name__}.{module_digest(__name__)}"


@structref.register
class SingleType(_Named):
    """A trial whose `evaluate` returns a number."""


@structref.register
class SeveralType(_Named):
    """A trial whose `evaluate` returns an array."""


class Handle(structref.StructRefProxy):
    """The state as Python holds it."""


structref.define_boxing(SingleType, Handle)
structref.define_boxing(SeveralType, Handle)

_INT, _FLOAT = types.int64, types.float64
_VECTOR, _MATRIX = types.float64[::1], types.float64[:, ::1]
_FIELDS = {
    # What an algorithm may read.
    "dimension": _INT,
    "objectives": _INT,
    "lower": _VECTOR,
    "upper": _VECTOR,
    "budget": _INT,
    "evaluations": _INT,
    "best": _FLOAT,
    # Stopping.
    "end": _INT,  # `running` is false from this count on
    "limit": _INT,  # `evaluate` refuses from this count on
    "overrun": _INT,  # how far past the budget a generation may go
    "refused": _INT,
    "patience": _INT,  # the refusals after which the search is stopped
    "stop_at": _FLOAT,
    "halt": types.int64[::1],  # another thread sets this to end the trial
    # The objective: sign * (f(rotation (x - shift) + origin) + noise)
    "address": _INT,
    "work": _VECTOR,
    "data": DATA,  # empty for a function that takes none
    "signs": _VECTOR,
    "noise": numba.typeof(np.random.default_rng(0)),
    "noise_draws": _INT,
    "placement": _MATRIX,  # see `_placed`; no rows for a plain function
    "moved": _VECTOR,
    # Constraints and steps.
    "restricted": _INT,  # the address of the form of `evaluate` for them, or 0 if there are none
    "grid": _MATRIX,  # see `grid_of`; no rows without steps
    "stepped": _VECTOR,
    "constraints": _INT,  # their address, or 0
    "constraints_work": _VECTOR,
    "constraints_data": DATA,
    "penalty": _FLOAT,
    "latest_constraints": _VECTOR,  # their values at the last point
    "constraint_count": _INT,
    # The last point's own values and its violation, for an author's own rule.
    "latest": _VECTOR,
    "latest_violation": _FLOAT,
    # The parts of its ledger, and where the trace has got to.
    "tally": _VECTOR,
    "best_constraints": _VECTOR,
    "best_x": _VECTOR,
    "marks": types.int64[::1],
    "mark": _INT,
    "targets": _VECTOR,
    "target": _INT,
    "trace": _MATRIX,
    "rows": _INT,
    "row_end": _INT,  # improvements up to this count overwrite the trace's last row
    "log": _MATRIX,  # each point, its values and its violation, if there are rows for them
}
SINGLE, SEVERAL = SingleType(list(_FIELDS.items())), SeveralType(list(_FIELDS.items()))
open_fields(SINGLE)
open_fields(SEVERAL)


def new(several: bool) -> State:
    """Return a state whose fields are still to be set."""
    return machine_code(_new_several if several else _new_single)()


@cache
def setter(function: Any, several: bool) -> Any:
    """Return the machine code of a kernel that takes a state, and values named after its fields."""
    _, *fields = inspect.signature(function.py_func).parameters
    return machine_code(function, SEVERAL if several else SINGLE, *(_FIELDS[f] for f in fields))


@kernel
def _new_single() -> State:
    return structref.new(SINGLE)


@kernel
def _new_several() -> State:
    return structref.new(SEVERAL)


@kernel
def set_problem(
    t: State,
    lower: Floats,
    upper: Floats,
    address: int,
    work: Floats,
    data: Floats,
    signs: Floats,
    noise: np.random.Generator,
    noise_draws: int,
    placement: Floats,
    moved: Floats,
) -> None:
    t.dimension, t.objectives, t.lower, t.upper = lower.size, signs.size, lower, upper
    t.address, t.work, t.data, t.signs = address, work, data, signs
    t.restricted, t.latest, t.latest_violation = 0, np.full(signs.size, math.inf), 0.0
    t.noise, t.noise_draws, t.placement, t.moved = noise, noise_draws, placement, moved


@kernel
def set_restrictions(
    t: State,
    evaluator: int,
    grid: Floats,
    stepped: Floats,
    address: int,
    work: Floats,
    data: Floats,
    penalty: float,
    latest_constraints: Floats,
    best_constraints: Floats,
) -> None:
    t.restricted, t.grid, t.stepped, t.penalty = evaluator, grid, stepped, penalty
    t.constraints, t.constraints_work, t.constraints_data = address, work, data
    t.latest_constraints, t.constraint_count = latest_constraints, 0
    t.best_constraints = best_constraints


@kernel
def set_protocol(
    t: State,
    budget: int,
    overrun: int,
    patience: int,
    stop_at: float,
    halt: Ints,
    tally: Floats,
    best_x: Floats,
    marks: Ints,
    targets: Floats,
    trace: Floats,
    log: Floats,
) -> None:
    t.budget, t.end, t.limit, t.overrun = budget, budget, budget, overrun
    t.patience, t.stop_at, t.halt = patience, stop_at, halt
    t.best, t.tally, t.best_x, t.log = math.inf, tally, best_x, log
    t.marks, t.targets, t.trace = marks, targets, trace
    t.evaluations = t.refused = t.mark = t.target = t.rows = t.row_end = 0


@kernel
def refused(t: State) -> int:
    return t.refused
