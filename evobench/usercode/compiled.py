"""A user's numba code, compiled again so that it fails where plain Python would.

numba checks no index by default. The copies made here do, use no cache on disk, and run `prange`
in order. The user's own compiled functions are left as they are.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from types import CellType, FunctionType, ModuleType
from typing import Any

import numba
from numba import literal_unroll, types
from numba.core.ccallback import CFunc
from numba.core.dispatcher import Dispatcher
from numba.extending import is_jitted, overload
from numba.np.ufunc.ufuncbuilder import UFuncDispatcher

from evobench.engine.arrays import Floats
from evobench.engine.objective import NO_PAIR, TOO_MANY_CONSTRAINTS, TRUTH_VALUES, BadReturn
from evobench.inputs import limits
from evobench.usercode import last_call
from evobench.usercode.modules import is_users, is_users_file, names_in

_WRONG_COUNT = "the objective returned another number of values than the problem has objectives"


def is_compiled(function: Any) -> bool:
    return is_jitted(function) and not function.targetoptions.get("forceobj")


def checked(function: Any) -> Any:
    """Return a copy of a compiled function that checks indices, as do the user's that it calls."""
    return _copy(function, {})


def _copy(function: Any, copies: dict[int, Any]) -> Any:
    if id(function) in copies:
        return copies[id(function)]
    plain = function.py_func
    namespace, names = dict(plain.__globals__), names_in(plain.__code__)
    cells = tuple(CellType() for _ in plain.__closure__ or ())
    twin = FunctionType(plain.__code__, namespace, plain.__name__, plain.__defaults__, cells)
    twin.__kwdefaults__ = plain.__kwdefaults__
    options = function.targetoptions | {"boundscheck": True, "parallel": False, "nogil": True}
    if last_call.ATTRIBUTES.intersection(names):
        options["pipeline_class"] = last_call.Compiler
    copy = copies[id(function)] = numba.jit(locals=function.locals, **options)(twin)

    for name in filter(namespace.__contains__, names):
        namespace[name] = _with_copies(namespace[name], names, copies)
    for cell, original in zip(cells, plain.__closure__ or (), strict=True):
        with suppress(ValueError):  # an empty cell
            cell.cell_contents = _with_copies(original.cell_contents, names, copies)
    if not function._can_compile:  # it was given signatures, which may convert its arguments
        for signature in function.nopython_signatures:
            copy.compile(signature)
        copy.disable_compile()
    return copy


def _with_copies(thing: Any, names: list[str], copies: dict[int, Any]) -> Any:
    if is_compiled(thing) and not (thing.__module__ or "").startswith("evobench."):
        return _copy(thing, copies)
    if type(thing) is tuple:
        return tuple(_with_copies(item, names, copies) for item in thing)
    if isinstance(thing, ModuleType) and is_users(thing):
        twin = ModuleType(thing.__name__)
        vars(twin).update(vars(thing))
        for name in filter(vars(thing).__contains__, names):
            others = [other for other in names if other != name]  # modules may import each other
            setattr(twin, name, _with_copies(vars(thing)[name], others, copies))
        return twin
    return thing


@contextmanager
def importing_safely() -> Iterator[None]:
    """In the user's files, check indices even where plain Python calls, and ignore `cache=True`.

    numba's cache misses a changed data file or helper, and what evobench stored there would break a
    plain import of the file.
    """

    def unless_users(enable: Callable[[Any], None]) -> Callable[[Any], None]:
        def enable_caching(compiled: Any) -> None:
            plain = getattr(compiled, "py_func", None) or compiled._pyfunc
            if not is_users_file(plain.__code__.co_filename):
                enable(compiled)

        return enable_caching

    def with_checks(self: Any, py_func: Any, *more: Any, **options: Any) -> None:
        initialise(self, py_func, *more, **options)
        if is_users_file(py_func.__code__.co_filename):
            self.targetoptions["boundscheck"] = True

    initialise = Dispatcher.__init__
    with ExitStack() as stack:
        stack.callback(setattr, Dispatcher, "__init__", initialise)
        Dispatcher.__init__ = with_checks
        for kind in (Dispatcher, UFuncDispatcher, CFunc):
            stack.callback(setattr, kind, "enable_caching", kind.enable_caching)
            kind.enable_caching = unless_users(kind.enable_caching)
        yield


def as_objective(function: Any, arguments: tuple[Any, ...], several: bool) -> Any:
    """Compile `function(x, *arguments)` in the engine's convention. It gets a copy of x."""

    def single(x: Floats, work: Floats) -> float:
        for k in range(x.size):
            work[k] = x[k]
        if _store(function(work[: x.size], *arguments), work[x.size :], True) != 1:
            raise BadReturn(_WRONG_COUNT)
        return work[x.size]

    def many(x: Floats, work: Floats, values: Floats) -> None:
        for k in range(x.size):
            work[k] = x[k]
        if _store(function(work[: x.size], *arguments), values, True) != values.size:
            raise BadReturn(_WRONG_COUNT)

    return numba.njit(many if several else single)


def as_pair(function: Any, arguments: tuple[Any, ...], several: bool) -> Any:
    """Do as `as_objective` for a function that also returns constraints, which go into `work`."""

    def single(x: Floats, work: Floats) -> float:
        for k in range(x.size):
            work[k] = x[k]
        pair = function(work[: x.size], *arguments)
        _store_pair(pair, work[x.size : x.size + 1], work[x.size + 1 :])
        return work[x.size]

    def many(x: Floats, work: Floats, values: Floats) -> None:
        for k in range(x.size):
            work[k] = x[k]
        pair = function(work[: x.size], *arguments)
        _store_pair(pair, values, work[x.size + values.size :])

    return numba.njit(many if several else single)


def _store_pair(pair: Any, values: Floats, left: Floats) -> None:
    """Put the objective's values into `values`, and the counted constraints into `left`."""
    raise NotImplementedError("for compiled code only")


@overload(_store_pair, strict=False)
def _store_pair_by_type(pair: Any, values: Any, left: Any) -> Any:
    def store(pair: Any, values: Any, left: Any) -> None:
        if _store(pair[0], values, True) != values.size:
            raise BadReturn(_WRONG_COUNT)
        left[0] = _store(pair[1], left[1:], False)
        if left[0] > limits.CONSTRAINTS:
            raise BadReturn(TOO_MANY_CONSTRAINTS)

    if not isinstance(pair, types.BaseTuple) or len(pair) != 2:
        raise BadReturn(f"{NO_PAIR}, not {pair}")
    return store


def as_constraints(function: Any, arguments: tuple[Any, ...]) -> Any:
    def constraints(x: Floats, work: Floats, data: Floats, values: Floats) -> int:
        for k in range(x.size):
            work[k] = x[k]
        count = _store(function(work[: x.size], *arguments), values, False)
        if count > values.size:
            raise BadReturn(TOO_MANY_CONSTRAINTS)
        return count

    return numba.njit(constraints)


def _store(result: Any, values: Floats, truths: bool) -> int:
    """Put as many of the numbers in `result` as fit into `values`, and count them all."""
    raise NotImplementedError("for compiled code only")


@overload(_store, strict=False)
def _store_by_type(result: Any, values: Any, truths: Any) -> Any:
    def number(result: Any, values: Any, truths: Any) -> int:
        if values.size:
            values[0] = result
        return 1

    def truth(result: Any, values: Any, truths: Any) -> int:
        if not truths:
            raise BadReturn(TRUTH_VALUES)
        return _store(1.0 if result else 0.0, values, truths)

    def array(result: Any, values: Any, truths: Any) -> int:
        count = 0
        for item in result.flat:
            count += _store(item, values[count:], truths)
        return count

    def sequence(result: Any, values: Any, truths: Any) -> int:
        count = 0
        for item in result:
            count += _store(item, values[count:], truths)
        return count

    def mixed(result: Any, values: Any, truths: Any) -> int:
        count = 0
        for item in literal_unroll(result):
            count += _store(item, values[count:], truths)
        return count

    kind = result.type if isinstance(result, types.Optional) else result
    for kinds, implementation in (
        ((types.Float, types.Integer), number),
        (types.Boolean, truth),
        (types.Array, array),
        ((types.UniTuple, types.List, types.ListType), sequence),
        (types.BaseTuple, mixed),
    ):
        if isinstance(kind, kinds):
            return implementation
    raise BadReturn(f"the objective and the constraints must return real numbers, not {result}")
