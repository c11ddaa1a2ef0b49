"""A user's objective and constraints, as a Problem."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numba
import numpy as np

from evobench.engine import objective
from evobench.engine.arrays import Floats
from evobench.engine.objective import Objective
from evobench.inputs.errors import unknown
from evobench.inputs.schema import KeyFault
from evobench.problems.base import Definition, Problem, Request, Setting
from evobench.usercode import compiled
from evobench.usercode.objects import digest_of

RETURNED = "returned"  # under `constraints`: the objective returns (value, constraint values)

_KEPT_ADAPTERS = 64
_adapters: dict[str, Any] = {}  # by digest, so that a changed global is compiled in anew


@dataclass(frozen=True)
class Call:
    """A function with what it gets after x."""

    function: Callable[..., Any]
    args: tuple[Any, ...] = ()
    params: Mapping[str, Any] = field(default_factory=dict)

    def __call__(self, x: Floats) -> Any:
        return self.function(x, *self.args, **self.params)

    @property
    def plain(self) -> Callable[[Floats], Any]:
        function = self.function
        if compiled.is_compiled(function):
            function = compiled.checked(function)
        elif type(function) is partial and compiled.is_compiled(function.func):
            function = partial(compiled.checked(function.func), *function.args, **function.keywords)
        return Call(function, self.args, self.params) if self.args or self.params else function

    def adapted(self, adapter: Callable[..., Any], *options: Any) -> Any:
        """Return the function in the engine's convention, if it is compiled.

        Return None if it is not, or if numba cannot take its arguments.
        """
        if not compiled.is_compiled(self.function):
            return None
        bound = inspect.signature(self.function).bind(None, *self.args, **self.params)
        bound.apply_defaults()
        arguments = bound.args[1:]
        if bound.kwargs or not all(map(_is_constant, arguments)):
            return None
        key = digest_of(self.function, arguments, adapter.__name__, options)
        if key not in _adapters:
            if len(_adapters) >= _KEPT_ADAPTERS:
                del _adapters[next(iter(_adapters))]
            _adapters[key] = adapter(compiled.checked(self.function), arguments, *options)
        return _adapters[key]


def _is_constant(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "fiub"
    return isinstance(value, int | float | str | np.number | None)


def signature_of(function: Any) -> inspect.Signature | None:
    try:
        return inspect.signature(getattr(function, "py_func", function), follow_wrapped=False)
    except (TypeError, ValueError):  # one that is written in C
        return None


def _taken(function: Any, params: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of the params that the function has a name for."""
    signature = signature_of(function)
    if signature is None or any(p.kind is p.VAR_KEYWORD for p in signature.parameters.values()):
        return dict(params)
    return {key: value for key, value in params.items() if key in list(signature.parameters)[1:]}


def _call(function: Any, params: Mapping[str, Any]) -> Call:
    if isinstance(function, Call):
        return function
    taken = _taken(function, params)
    if numba.extending.is_jitted(function):
        taken = {k: np.array(v) if isinstance(v, list) else v for k, v in taken.items()}
    return Call(function, (), taken)


class OwnProblem(Problem):
    """A user's problem. Without a function, it only adds its constraints to a built-in one."""

    compiled = False  # even under njit it may crash or hang, and so gets a process

    def __init__(
        self, function: Any, constraints: Any, params: Mapping[str, Any], returned: bool = False
    ) -> None:
        """If the constraints are `returned`, the function gives (value, constraint values)."""
        self._params, self._returned = params, returned
        given = {"function": function, "constraints": constraints}
        self._calls = {key: _call(f, params) for key, f in given.items() if f is not None}
        self._adapted: dict[bool, Any] = {}

    def define(self, request: Request) -> Definition:
        if request.bounds is None:
            raise KeyFault("bounds", "this key is required for your own function")
        if request.dimension is None:
            raise KeyFault("dimension", "this key is required, unless `bounds` has several pairs")
        n, at = request.dimension, request.optimum_at
        if (request.moved or at is not None) and len(at or []) not in (1, n):
            fault = "to move your function, say where its optimum is: 1 or n values"
            raise KeyFault("optimum_at", fault)
        low, high = np.array(request.bounds).T
        if at is not None and ((at < low) | (high < at)).any():
            raise KeyFault("optimum_at", "lies outside `bounds`")
        return Definition(n, request.bounds, request.objectives or 1)

    def check_params(self) -> None:
        calls = self._calls.values()
        signatures = {key: signature_of(call.function) for key, call in self._calls.items()}
        for key in sorted(set(self._params).difference(*(call.params for call in calls))):
            names = [name for s in signatures.values() if s for name in list(s.parameters)[1:]]
            raise KeyFault("params", unknown("parameter", key, names))
        for key, call in self._calls.items():
            signature = signatures[key]
            try:
                if signature:
                    signature.bind(None, *call.args, **call.params)
            except TypeError as error:
                raise KeyFault(key, f"cannot be called with x and its `params`: {error}") from None

    def objective(self, setting: Setting, data: Floats) -> Objective:
        call, several = self._calls["function"], setting.objectives > 1
        if several not in self._adapted:
            adapter = compiled.as_pair if self._returned else compiled.as_objective
            self._adapted[several] = call.adapted(adapter, several), call.plain
        adapted, plain = self._adapted[several]
        sizes = setting.dimension, setting.objectives
        if self._returned and adapted:
            return objective.compiled_pair(adapted, *sizes)
        if self._returned:
            return objective.pair_from_python(plain, *sizes)
        if adapted:
            return objective.compiled(adapted, *sizes)
        return objective.from_python(plain, *sizes)

    @cached_property
    def _constraints(self) -> tuple[Any, Any]:
        call = self._calls["constraints"]
        return call.adapted(compiled.as_constraints), call.plain

    def constraints(self, setting: Setting, data: Floats) -> Objective | None:
        if "constraints" not in self._calls:
            return None
        adapted, plain = self._constraints
        if adapted:
            return objective.compiled_constraints(adapted, setting.dimension)
        return objective.constraints_from_python(plain, setting.dimension)

    def anchor(self, setting: Setting) -> tuple[Floats, tuple[Any, Any]]:
        """Return the optimum's place, and the bounds. The function is never called outside them."""
        return np.full(setting.dimension, setting.optimum_at), setting.box()
