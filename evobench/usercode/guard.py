"""The trial as a user's compiled algorithm gets it: to read as Python can, and never to write."""

from typing import Any, NamedTuple

import numpy as np
from numba import TypingError, types
from numba.experimental import structref
from numba.extending import (
    lower_setattr,
    overload,
    overload_attribute,
    overload_method,
    register_jitable,
)

from evobench.engine import series, state
from evobench.engine.arrays import Floats, Ints
from evobench.engine.batches import WRONG_ROWS, evaluate_rows, latest_point, note_own_values
from evobench.engine.jit import kernel
from evobench.engine.trial import WRONG_BUFFER, Trial

_VECTOR, _MATRIX = types.float64[::1], types.float64[:, ::1]
_LISTS = (types.List, types.ListType, types.UniTuple)
_OTHER_SHAPE = (
    "under njit, read trial.violation, trial.constraints and trial.raw_value right after their "
    "trial.evaluate, in the same function and branch"
)


@structref.register
class TrialType(types.StructRef):
    def __init__(self, inner: Any) -> None:
        fields = {
            "engine_state": inner,
            "series_names": types.int64[:, ::1],
            "series_rows": types.float64[:, :, ::1],
            "after_batch": types.boolean,  # whether the last call was for a matrix
            "batch_values": _MATRIX,
            "batch_violations": _VECTOR,
            "batch_constraints": _MATRIX,
        }
        super().__init__(list(fields.items()))
        self.name = f"Trial.{inner.name}"
        self.several = inner == state.SEVERAL

    def after_evaluating(self, points: Any) -> Any:
        """Return the implementation of `last_call.after` for points of this type."""
        return _of_batch if _is_batch(points) else lambda owner, points: owner


class _Handle(structref.StructRefProxy):
    """The guarded trial as Python holds it."""


structref.define_boxing(TrialType, _Handle)
_SINGLE, _SEVERAL = TrialType(state.SINGLE), TrialType(state.SEVERAL)


@kernel
def _guard_single(inner: state.State, names: Ints, rows: Floats) -> Any:
    return _filled(structref.new(_SINGLE), inner, names, rows)


@kernel
def _guard_several(inner: state.State, names: Ints, rows: Floats) -> Any:
    return _filled(structref.new(_SEVERAL), inner, names, rows)


@kernel
def _filled(guard: Any, inner: state.State, names: Ints, rows: Floats) -> Any:
    guard.engine_state, guard.series_names, guard.series_rows = inner, names, rows
    guard.after_batch = False
    return guard


def guarded(trial: Trial) -> Any:
    guard = _guard_several if trial.objectives > 1 else _guard_single
    return guard(trial.state, *trial.series_arrays or series.blank_series())


def _readable(name: str, read: Any, read_of_several: Any = None) -> None:
    read_of_several = read_of_several or read
    overload_attribute(TrialType, name)(lambda t: read_of_several if t.several else read)

    @lower_setattr(TrialType, name)
    def refuse(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        raise TypingError(f"trial.{name} can only be read")


@register_jitable
def _of_one_point(t: Any) -> tuple[Floats, float, Floats]:
    if t.after_batch:
        raise ValueError(_OTHER_SHAPE)
    return latest_point(t.engine_state)


@register_jitable
def _violation(t: Any) -> float:
    if t.after_batch:
        raise ValueError(_OTHER_SHAPE)
    return t.engine_state.latest_violation


_readable("dimension", lambda t: t.engine_state.dimension)
_readable("objectives", lambda t: t.engine_state.objectives)
_readable("budget", lambda t: t.engine_state.budget)
_readable("evaluations", lambda t: t.engine_state.evaluations)
_readable("refused", lambda t: t.engine_state.refused)
_readable("best", lambda t: t.engine_state.best)
_readable("best_x", lambda t: t.engine_state.best_x.copy())
# These two are the algorithm's own copies, which the engine never reads.
_readable("lower", lambda t: t.engine_state.lower)
_readable("upper", lambda t: t.engine_state.upper)
# These three are of one point. After a matrix they are read from `_OfBatch`; see `last_call`.
_readable("raw_value", lambda t: _of_one_point(t)[0][0], lambda t: _of_one_point(t)[0])
_readable("violation", lambda t: _violation(t))
_readable("constraints", lambda t: _of_one_point(t)[2])


class _OfBatch(NamedTuple):
    raw_value: Floats
    violation: Floats
    constraints: Floats


def _is_batch(points: Any) -> bool:
    if isinstance(points, types.Array):
        return points.ndim == 2
    return isinstance(points, _LISTS) and isinstance(points.dtype, (types.Array, *_LISTS))


def _of_batch(owner: Any, points: Any) -> _OfBatch:
    if not owner.after_batch:
        raise ValueError(_OTHER_SHAPE)
    values = _shaped(owner, owner.batch_values)
    return _OfBatch(values, owner.batch_violations, owner.batch_constraints)


def _shaped(t: Any, values: Floats) -> Floats:
    """Return a row for each point if there are several objectives, and else a number for each."""
    raise NotImplementedError("for compiled code only")


@overload(_shaped, strict=False)
def _shaped_by_type(t: Any, values: Any) -> Any:
    return (lambda t, values: values) if t.several else (lambda t, values: values.ravel())


@register_jitable
def _as_matrix(points: Any, dimension: int) -> Floats:
    matrix = np.empty((len(points), dimension))
    for i in range(len(points)):
        point = points[i]
        if len(point) != dimension:
            raise ValueError(WRONG_ROWS)
        for k in range(dimension):
            matrix[i, k] = point[k]
    return matrix


@register_jitable
def _evaluate_matrix(t: Any, matrix: Floats) -> Floats:
    batch = evaluate_rows(t.engine_state, matrix)
    told, t.batch_values, t.batch_violations, t.batch_constraints = batch
    t.after_batch = True
    return _shaped(t, told)


@overload_method(TrialType, "running", strict=False)
def _running(t: Any) -> Any:
    return lambda t: t.engine_state.running()


@overload_method(TrialType, "evaluate", strict=False)
def _evaluate(t: Any, x: Any) -> Any:
    def one_point(t: Any, x: Any) -> Any:
        inner, t.after_batch = t.engine_state, False
        told = inner.evaluate(x)
        note_own_values(inner, told)
        return told

    if x == _MATRIX:
        return lambda t, x: _evaluate_matrix(t, x)
    if _is_batch(x):
        return lambda t, x: _evaluate_matrix(t, _as_matrix(x, t.engine_state.dimension))
    return one_point


@overload_method(TrialType, "evaluate_into", strict=False)
def _evaluate_into(t: Any, x: Any, values: Any) -> Any:
    def method(t: Any, x: Any, values: Any) -> None:
        inner, t.after_batch = t.engine_state, False
        if len(values) != inner.objectives:
            raise ValueError(WRONG_BUFFER)
        inner.evaluate_into(x, values)
        note_own_values(inner, values)

    return method


@overload_method(TrialType, "record", strict=False)
def _record(t: Any, name: Any, value: Any) -> Any:
    if not isinstance(value, (types.Float, types.Integer, types.Boolean)):
        raise TypingError(f"trial.record(name, value) needs one number, not {value}")

    def method(t: Any, name: Any, value: Any) -> None:
        counts = t.engine_state.evaluations, t.engine_state.budget
        series.keep(t.series_names, t.series_rows, name, np.float64(value), *counts)

    return method
