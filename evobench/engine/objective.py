"""One calling convention for every objective, so that an algorithm compiles once for all.

A kernel calls its problem's functions by address. `work` is scratch space from `workspace`, and
`data` is a flat read-only array of the problem's own, such as its matrices.

| Function | Form |
|---|---|
| one objective | `f(x, work) -> float` |
| one objective, with data | `f(x, work, data) -> float` |
| several objectives | `f(x, work, values)` |
| constraints | `g(x, work, data, values) -> int`, the number of values that it wrote |

An objective that returns its constraints too leaves them in its `work`, from `returned_at` on:
their number, and then their values.
"""

import reprlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from evobench.engine.arrays import Floats, copy
from evobench.engine.jit import routine
from evobench.inputs import limits
from evobench.inputs.errors import InputError

VECTOR = types.float64[::1]
DATA = types.Array(types.float64, 1, "C", readonly=True)
SINGLE = types.float64(VECTOR, VECTOR)
WITH_DATA = types.float64(VECTOR, VECTOR, DATA)
SEVERAL = types.none(VECTOR, VECTOR, VECTOR)
CONSTRAINTS = types.int64(VECTOR, VECTOR, DATA, VECTOR)

_PADDING = 24  # eight floats after each of two vectors, and eight that end in a callback's address


class BadReturn(InputError, TypeError):
    """A user's function returned something else than the numbers that its problem needs."""


def read_only(values: Any = ()) -> Floats:
    view = np.ascontiguousarray(values, dtype=float).reshape(-1).view()
    view.flags.writeable = False
    return view


@dataclass(frozen=True)
class Objective:
    """A compiled function, its scratch space and its data, for one trial."""

    address: int
    work: Floats
    owner: object  # keeps the code, or the Python function, alive
    data: Floats = field(default_factory=read_only)


def workspace(dimension: int, objectives: int) -> Floats:
    """Room for two padded vectors of terms, or for a point and its values."""
    return np.zeros(2 * dimension + objectives + _PADDING)


def compiled(function: Any, dimension: int, objectives: int = 1) -> Objective:
    """A compiled objective without data."""
    signature = SEVERAL if objectives > 1 else SINGLE
    return Objective(address_of(function, signature), workspace(dimension, objectives), function)


def with_data(function: Any, data: Floats, work: Floats) -> Objective:
    """A compiled objective that reads `data`, which must not be empty."""
    return Objective(address_of(function, WITH_DATA), work, function, read_only(data))


def compiled_constraints(function: Any, dimension: int, data: Any = ()) -> Objective:
    address = address_of(function, CONSTRAINTS)
    return Objective(address, workspace(dimension, 1), function, read_only(data))


def from_python(function: Callable[[Floats], Any], dimension: int, objectives: int) -> Objective:
    """A plain `f(x)`. It gets a copy of x, which it may change or keep."""
    work = workspace(dimension, objectives)
    argument, answer = work[:dimension], work[dimension : dimension + objectives]

    def single() -> None:
        value = function(argument.copy())
        answer[0] = value if isinstance(value, float) else _objectives(value, 1)[0]

    def several() -> None:
        answer[:] = _objectives(function(argument.copy()), objectives)

    if objectives > 1:
        return _bridged(_python_several, SEVERAL, work, several)
    return _bridged(_python_single, SINGLE, work, single)


def constraints_from_python(function: Callable[[Floats], Any], dimension: int) -> Objective:
    """A plain `g(x)`. After the point, `work` holds the number of values, and then the values."""
    work = workspace(dimension, limits.CONSTRAINTS)

    def constraints() -> None:
        _leave_constraints(function(work[:dimension].copy()), work[dimension:])

    return _bridged(_python_constraints, CONSTRAINTS, work, constraints)


def returned_at(dimension: int, objectives: int) -> int:
    """The place in `work` from which an objective leaves its constraints."""
    return dimension + objectives


def pair_from_python(function: Callable[[Floats], Any], dimension: int, count: int) -> Objective:
    """A plain `f(x)` that returns the values of `count` objectives, and those of constraints."""
    work = workspace(dimension, count + limits.CONSTRAINTS)
    start = returned_at(dimension, count)

    def both() -> None:
        pair = function(work[:dimension].copy())
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise BadReturn(f"{NO_PAIR}, not {_shown(pair)}")
        work[dimension:start] = _objectives(pair[0], count)
        _leave_constraints(pair[1], work[start:])

    if count > 1:
        return _bridged(_python_several, SEVERAL, work, both)
    return _bridged(_python_single, SINGLE, work, both)


def compiled_pair(function: Any, dimension: int, objectives: int) -> Objective:
    """A compiled objective that leaves the values of its constraints in its `work`."""
    address = address_of(function, SEVERAL if objectives > 1 else SINGLE)
    return Objective(address, workspace(dimension, objectives + limits.CONSTRAINTS), function)


def constraints_left_by(pair: Objective, dimension: int, objectives: int) -> Objective:
    """The constraints of an objective that returns them. They call nothing again."""
    left = pair.work[returned_at(dimension, objectives) :]
    return Objective(address_of(_left_constraints, CONSTRAINTS), left, pair)


def _leave_constraints(returned: Any, place: Floats) -> None:
    values = constraint_values(returned)
    if values.size > limits.CONSTRAINTS:
        raise BadReturn(TOO_MANY_CONSTRAINTS)
    place[0] = values.size
    place[1 : 1 + values.size] = values


def constraint_values(returned: Any) -> Floats:
    """Return the constraints' numbers. Refuse truth values, as True would count as violated."""
    parts = returned if isinstance(returned, list | tuple) else [returned]
    if any(isinstance(part, bool) or getattr(part, "dtype", "") == "bool" for part in parts):
        raise BadReturn(TRUTH_VALUES)
    return _numbers(returned, "the constraints")


TRUTH_VALUES = "the constraints must return numbers, at most 0 where they hold; not true or false"
TOO_MANY_CONSTRAINTS = f"the constraints returned more than {limits.CONSTRAINTS:,} values"
NO_PAIR = "with `constraints: returned`, the objective must return (value, constraint values)"


def _bridged(bridge: Any, signature: Any, work: Floats, callback: Callable[[], None]) -> Objective:
    work.view(np.int64)[-1] = id(callback)
    return Objective(address_of(bridge, signature), work, callback)


def _shown(value: Any) -> str:
    """Name a value briefly, on one line."""
    if value is None:
        return "None"
    return f"the {type(value).__name__} {' '.join(reprlib.repr(value).split())}"


def _numbers(value: Any, whose: str) -> Floats:
    """What a function returned, as a flat array. A masked value is NaN."""
    if isinstance(value, list | tuple):
        if all(isinstance(part, float) for part in value):
            return np.array(value, dtype=float)
        return np.concatenate([_numbers(part, whose) for part in value])
    values = _as_floats(value)
    if values is None:
        raise BadReturn(f"{whose} must return real numbers, not {_shown(value)}")
    if type(value) is not np.ndarray and isinstance(value, np.ma.MaskedArray):
        values[np.ma.getmaskarray(value)] = np.nan
    return values.ravel()


def _as_floats(value: Any) -> Floats | None:
    try:
        values = np.asarray(value)
        return values.astype(float) if value is not None and values.dtype.kind in "fiubO" else None
    except (TypeError, ValueError):  # a dict, a set, a generator, or an object of its own
        return None


def _objectives(value: Any, count: int) -> Floats:
    values = _numbers(value, "the objective")
    if values.size == count:
        return values
    fault = f"the objective returned {values.size} values, but the problem has objectives: {count}"
    if isinstance(value, tuple) and len(value) == 2 and values.size > count:
        fault += ". For (value, constraint values), set `constraints: returned`"
    raise BadReturn(fault)


@routine
def _python_single(x: Floats, work: Floats) -> float:
    copy(x, work)
    _call_python(work)
    return work[x.size]


@routine
def _python_several(x: Floats, work: Floats, values: Floats) -> None:
    copy(x, work)
    _call_python(work)
    for m in range(values.size):
        values[m] = work[x.size + m]


@routine
def _python_constraints(x: Floats, work: Floats, data: Floats, values: Floats) -> int:
    copy(x, work)
    _call_python(work)
    count = int(work[x.size])
    for m in range(count):
        values[m] = work[x.size + 1 + m]
    return count


@routine
def _left_constraints(x: Floats, work: Floats, data: Floats, values: Floats) -> int:
    count = int(work[0])
    for m in range(count):
        values[m] = work[1 + m]
    return count


@lru_cache(maxsize=256)
def address_of(function: Any, signature: Any) -> int:
    function.compile(signature.args)  # as a compiled caller asks, so both share one cached copy
    result = function.overloads[signature.args]
    if types.unliteral(result.signature.return_type) != signature.return_type:
        raise TypeError(f"a problem's function must be {signature}, not {result.signature}")
    address = result.library.get_pointer_to_function(result.fndesc.llvm_func_name)
    if not address:
        raise TypeError(f"{function} is called by address, so it cannot be an @operator")
    return address


def call_by_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Call as numba calls its own functions, so that an exception reaches Python."""
    convention, result, parameters = context.call_conv, signature.return_type, signature.args[1:]
    pointer = convention.get_function_type(result, parameters).as_pointer()
    status, value = convention.call_function(
        builder, builder.inttoptr(arguments[0], pointer), result, parameters, arguments[1:]
    )
    with cgutils.if_unlikely(builder, status.is_error):
        convention.return_status_propagate(builder, status)
    return value


@intrinsic
def call_single(typing_context: Any, address: Any, x: Any, work: Any) -> Any:
    return SINGLE.return_type(types.int64, *SINGLE.args), call_by_address


@intrinsic
def call_with_data(typing_context: Any, address: Any, x: Any, work: Any, data: Any) -> Any:
    return WITH_DATA.return_type(types.int64, *WITH_DATA.args), call_by_address


@intrinsic
def call_constraints(
    typing_context: Any, address: Any, x: Any, work: Any, data: Any, values: Any
) -> Any:
    return CONSTRAINTS.return_type(types.int64, *CONSTRAINTS.args), call_by_address


@intrinsic
def call_several(typing_context: Any, address: Any, x: Any, work: Any, values: Any) -> Any:
    return SEVERAL.return_type(types.int64, *SEVERAL.args), call_by_address


@intrinsic
def _call_python(typing_context: Any, work: Any) -> Any:
    """Call the Python function whose address is the last word of `work`.

    A ctypes callback would swallow the function's exception, and a Ctrl-C. This passes them on.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        python = context.get_python_api(builder)
        array = context.make_array(VECTOR)(context, builder, arguments[0])
        last = builder.gep(array.data, [builder.sub(array.nitems, array.nitems.type(1))])
        function = builder.load(builder.bitcast(last, python.pyobj.as_pointer()))
        lock = python.gil_ensure()
        result = python.call_function_objargs(function, [])
        python.decref(result)
        python.gil_release(lock)
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            context.call_conv.return_exc(builder)
        return context.get_dummy_value()

    return types.none(VECTOR), generate
