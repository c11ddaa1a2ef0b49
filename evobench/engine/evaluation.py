"""A trial's compiled methods. They own the objective and the count, so no algorithm miscounts."""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic, overload_method

from evobench.engine.arrays import Floats, copy
from evobench.engine.jit import kernel, operator, routine
from evobench.engine.ledger import (
    BEST,
    CONSTRAINT_COUNT,
    EVALUATIONS,
    INFEASIBLE_VALUE,
    LOGGED,
    TRACE_ROWS,
    VALUELESS,
    VIOLATION,
)
from evobench.engine.objective import (
    VECTOR,
    address_of,
    call_by_address,
    call_constraints,
    call_several,
    call_single,
    call_with_data,
)
from evobench.engine.restrictions import put_on_steps, ranked, violation_of
from evobench.engine.state import (
    SEVERAL,
    SINGLE,
    BudgetSpent,
    SeveralType,
    SingleType,
    State,
    Stopped,
)


@operator
def running(t: State) -> bool:
    """Whether to start another generation. Under `finish_generation`, a yes lets it finish."""
    going = t.evaluations < t.end
    t.limit = t.budget + t.overrun if going else t.evaluations
    return going


_ONE = types.float64(SINGLE, VECTOR)
_SEVERAL = types.none(SEVERAL, VECTOR, VECTOR)


def restricted_evaluator(several: bool) -> int:
    """Return the address of the form of `evaluate` for constraints and steps.

    It is called by address, so that it is compiled once, and only if a problem needs it.
    """
    if several:
        return address_of(_restricted_several, _SEVERAL)
    return address_of(_restricted_one, _ONE)


@intrinsic
def _call_one(typing_context: Any, address: Any, t: Any, x: Any) -> Any:
    return _ONE.return_type(types.int64, *_ONE.args), call_by_address


@intrinsic
def _call_several(typing_context: Any, address: Any, t: Any, x: Any, values: Any) -> Any:
    return _SEVERAL.return_type(types.int64, *_SEVERAL.args), call_by_address


@routine
def evaluate(t: State, x: Floats) -> float:
    """The value to minimise. It is inf once the budget is spent, and if f(x) is not finite."""
    if t.restricted:
        return _call_one(t.restricted, t, x)
    if not _admit(t, x):
        return math.inf
    value = _value(t, x)
    if not math.isfinite(value):
        return math.inf
    if value < t.best:
        if not _finite(x):
            return math.inf
        _record(t, x, value)
    return value


@operator
def _value(t: State, x: Floats) -> float:
    excess = 0.0
    if t.placement.shape[0]:
        excess, x = _placed(t.placement, x, t.moved), t.moved
    if t.data.size:
        value = call_with_data(t.address, x, t.work, t.data)
    else:
        value = call_single(t.address, x, t.work)
    if t.placement.shape[0]:
        value += t.signs[0] * excess
    for _ in range(t.noise_draws):
        value += t.noise.random()
    return value * t.signs[0]


@routine
def _restricted_one(t: State, x: Floats) -> float:
    if not (_admit(t, x) and _finite(x)):
        _pass_over(t)
        return math.inf
    put_on_steps(t.grid, x, t.stepped)
    value = _value(t, t.stepped)
    violation = _violation(t)
    t.latest[0] = value if math.isfinite(value) else math.inf
    if violation > 0.0:
        _keep_if_least_violating(t, violation, value)
    elif not math.isfinite(value):
        t.tally[VALUELESS] += 1
        return math.inf
    elif value < t.best:
        _record(t, t.stepped, value)
        _keep_constraints(t, 0.0)
    return ranked(value, violation, t.penalty) if t.constraints else value


@operator
def _violation(t: State) -> float:
    if t.constraints:
        work, data = t.constraints_work, t.constraints_data
        t.constraint_count = call_constraints(
            t.constraints, t.stepped, work, data, t.latest_constraints
        )
    t.latest_violation = violation_of(t.latest_constraints, t.constraint_count)
    return t.latest_violation


@operator
def _pass_over(t: State) -> None:
    """A point that is not evaluated has no value, and violates every constraint without limit."""
    t.latest_violation = math.inf if t.constraints else 0.0
    for m in range(t.objectives):
        t.latest[m] = math.inf
    for k in range(t.constraint_count):
        t.latest_constraints[k] = math.inf


@operator
def _keep_if_least_violating(t: State, violation: float, value: float) -> None:
    if not violation >= t.tally[VIOLATION]:
        copy(t.stepped, t.best_x)
        t.tally[INFEASIBLE_VALUE] = value
        _keep_constraints(t, violation)


@operator
def _keep_constraints(t: State, violation: float) -> None:
    t.tally[VIOLATION], t.tally[CONSTRAINT_COUNT] = violation, t.constraint_count
    for k in range(t.constraint_count):
        t.best_constraints[k] = t.latest_constraints[k]


@routine
def evaluate_into(t: State, x: Floats, values: Floats) -> None:
    """Fill in the objectives' values. All are inf past the budget, or if any is not finite."""
    if t.restricted:
        _call_several(t.restricted, t, x, values)
        return
    admitted = _admit(t, x)
    if admitted:
        call_several(t.address, x, t.work, values)
    _sign_and_log(t, x, values, 0.0, admitted)


@routine
def _restricted_several(t: State, x: Floats, values: Floats) -> None:
    admitted, violation = _admit(t, x), 0.0
    if admitted and _finite(x):
        put_on_steps(t.grid, x, t.stepped)
        x = t.stepped
        call_several(t.address, x, t.work, values)
        violation = _violation(t)
        if violation > 0.0:
            _keep_if_least_violating(t, violation, math.nan)
        elif not _finite(values):
            t.tally[VALUELESS] += 1
    else:
        _pass_over(t)
    _sign_and_log(t, x, values, violation, admitted)
    for m in range(values.size):
        t.latest[m] = values[m]
        if t.constraints:
            values[m] = ranked(values[m], violation, t.penalty)


@operator
def _sign_and_log(t: State, x: Floats, values: Floats, violation: float, admitted: bool) -> None:
    usable = admitted and _finite(x) and _finite(values)
    for m in range(values.size):
        values[m] = values[m] * t.signs[m] if usable else math.inf
    if admitted and t.log.shape[0]:
        row = t.log[int(t.tally[LOGGED]) % t.log.shape[0]]
        copy(x, row)
        for m in range(values.size):
            row[x.size + m] = values[m]
        row[x.size + values.size] = violation
        t.tally[LOGGED] += 1


@operator
def _admit(t: State, x: Floats) -> bool:
    """Count an evaluation, or refuse it."""
    if x.size != t.dimension:
        raise ValueError("trial.evaluate(x) needs x of length trial.dimension")
    _raise_if(t.halt[0] != 0, Stopped)
    if t.evaluations < t.limit:
        t.evaluations += 1
        t.tally[EVALUATIONS] = t.evaluations
        return True
    t.refused += 1
    _raise_if(t.refused > t.patience, BudgetSpent)
    return False


@intrinsic
def _raise_if(typing_context: Any, condition: Any, exception: Any) -> Any:
    """Raise `exception` if the condition holds. numba's own `raise` takes only an `Exception`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with builder.if_then(arguments[0], likely=False):
            context.call_conv.return_user_exc(builder, exception.exc_class)
        return context.get_dummy_value()

    return types.none(types.boolean, exception), generate


@operator
def _finite(values: Floats) -> bool:
    count = 0
    for k in range(values.size):
        count += abs(values[k]) < math.inf
    return count == values.size


# The rows of a placement: the shift, the origin and the two corners of the function's domain. If
# there is a rotation, its columns follow.
_SHIFT, _ORIGIN, _LOWEST, _HIGHEST, _ROTATION = range(5)


@routine
def _placed(placement: Floats, x: Floats, z: Floats) -> float:
    """z = rotation (x - shift) + origin, held in the domain. Returns the squared excess."""
    n = x.size
    if placement.shape[0] == _ROTATION:
        for k in range(n):
            z[k] = x[k] - placement[_SHIFT, k]
    else:
        for k in range(n):
            z[k] = 0.0
        for j in range(n):
            step, column = x[j] - placement[_SHIFT, j], placement[_ROTATION + j]
            for k in range(n):
                z[k] += step * column[k]
    for k in range(n):
        z[k] += placement[_ORIGIN, k]
    excess = 0.0
    if placement[_LOWEST, 0] > -math.inf:
        for k in range(n):
            held = min(max(z[k], placement[_LOWEST, k]), placement[_HIGHEST, k])
            excess += (z[k] - held) * (z[k] - held)
            z[k] = held
    return excess


@operator
def _record(t: State, x: Floats, value: float) -> None:
    """Keep a new best. The trace keeps the last one before each mark, and each target's first."""
    t.best = value
    copy(x, t.best_x)
    if t.evaluations > t.row_end:
        t.rows += 1
        while t.marks[t.mark] < t.evaluations:
            t.mark += 1
        t.row_end = t.marks[t.mark]
    t.trace[t.rows - 1, 0] = t.evaluations
    t.trace[t.rows - 1, 1] = value
    t.tally[BEST], t.tally[TRACE_ROWS] = value, t.rows
    while value <= t.targets[t.target]:
        t.target += 1
        t.row_end = 0
    if value <= t.stop_at:
        t.end = t.evaluations
        if t.overrun == 0:
            t.limit = t.evaluations


@kernel
def as_vector(x: Any) -> Floats:
    vector = np.empty(len(x))
    for k in range(len(x)):
        vector[k] = x[k]
    return vector


_INLINED: dict[str, Any] = {"jit_options": {"forceinline": True}, "strict": False}


@overload_method(SingleType, "running", **_INLINED)
@overload_method(SeveralType, "running", **_INLINED)
def _running_method(t: State) -> Any:
    return lambda t: running(t)


@overload_method(SingleType, "evaluate", **_INLINED)
def _single_method(t: State, x: Any) -> Any:
    if x == VECTOR:
        return lambda t, x: evaluate(t, x)
    return lambda t, x: evaluate(t, as_vector(x))


@overload_method(SeveralType, "evaluate", strict=False)
def _several_method(t: State, x: Any) -> Any:
    def method(t: State, x: Any) -> Floats:
        values = np.empty(t.objectives)
        evaluate_into(t, as_vector(x), values)
        return values

    return method


@overload_method(SeveralType, "evaluate_into", **_INLINED)
def _into_method(t: State, x: Any, values: Any) -> Any:
    if x == VECTOR:
        return lambda t, x, values: evaluate_into(t, x, values)
    return lambda t, x, values: evaluate_into(t, as_vector(x), values)


@overload_method(SingleType, "evaluate_into", **_INLINED)
def _single_into_method(t: State, x: Any, values: Any) -> Any:
    def method(t: State, x: Any, values: Any) -> None:
        values[0] = t.evaluate(x)

    return method


@kernel
def running_from_python(t: State) -> bool:
    return running(t)
