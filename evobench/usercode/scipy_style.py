"""Constraints and integers as scipy's optimisers take them."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.objective import BadReturn, constraint_values
from evobench.inputs.errors import InputError
from evobench.usercode.problem import RETURNED, Call, signature_of

Constraint = Callable[[Floats], Any]

_ROUNDING = 1e-13  # limits that differ by less than this share, as 0.3 and 3 * 0.1 do, are equal

# A point that breaks a `keep_feasible` constraint must rank behind all that keep them. Its
# violation is multiplied by this power of two, which can be undone exactly.
_KEPT_WEIGHT = 2.0**400


@dataclass(frozen=True)
class Parts:
    """A problem's `function` and `constraints`, as a config has them."""

    function: Any
    constraints: Any
    has_equalities: bool = False
    keeps_feasible: bool = False

    def own_violation(self, violation: float) -> float:
        is_weighted = self.keeps_feasible and violation > math.sqrt(_KEPT_WEIGHT)
        return violation / _KEPT_WEIGHT if is_weighted else violation


class _Between:
    """lower <= function(x) <= upper, as values that are at most 0 where that holds."""

    def __init__(self, call: Call, lower: Any, upper: Any, tolerance: float, keep: Any = False):
        self._function = call.plain
        low, high, keep = np.broadcast_arrays(np.asarray(lower, float), upper, keep)
        equal = np.isclose(low, high, rtol=_ROUNDING, atol=0) & np.isfinite(low)
        if not (equal | (low < high)).all():
            raise InputError(f"no value lies between a constraint's lb {lower} and its ub {upper}")
        self._limits = (
            np.where(equal, low - tolerance, low),
            np.where(equal, high + tolerance, high),
        )
        self._kept = keep.astype(bool) & ~equal  # scipy too ignores it for an equality
        self.has_equalities, self.keeps_feasible = bool(equal.any()), bool(self._kept.any())

    def __call__(self, x: Floats) -> Floats:
        return self.with_kept(x)[0]

    def with_kept(self, x: Floats) -> tuple[Floats, Any]:
        """Return the values, and for each whether it must hold before anything else is called."""
        values = constraint_values(self._function(x))
        try:
            values, low, high, kept = np.broadcast_arrays(values, *self._limits, self._kept)
        except ValueError:
            fault = f"returned {values.size} values, but its lb and ub have {self._kept.size}"
            raise BadReturn(f"a constraint {fault}") from None
        floored, capped = low > -np.inf, high < np.inf
        sides = [low[floored] - values[floored], values[capped] - high[capped]]
        return np.concatenate(sides), np.concatenate([kept[floored], kept[capped]])


def problem_from(
    f: Any, args: tuple[Any, ...], given: Any, tolerance: Any, box: Any, objectives: int
) -> Parts:
    """Join all the `given` constraints into one. `box` counts as one if it is to be kept."""
    if not isinstance(tolerance, Real) or not 0 <= float(tolerance) < math.inf:
        raise InputError(f"equality_tolerance must be a number from 0 up, not {tolerance!r}")
    function = Call(f, args) if args else f
    keeps_box = bool(np.any(getattr(box, "keep_feasible", False)))
    if isinstance(given, str) and given == RETURNED:
        if keeps_box:
            raise InputError(f"keep_feasible bounds cannot go with constraints='{RETURNED}'")
        return Parts(function, RETURNED)
    if isinstance(given, list | tuple):
        items = list(given)
    elif given is None:
        items = []
    else:
        items = [given]
    parts = [_one(item, f, args, float(tolerance)) for item in items]
    if keeps_box:
        parts.insert(0, _one(box, f, args, float(tolerance)))
    ranges = [part for part in parts if isinstance(part, _Between)]
    has_equalities = any(part.has_equalities for part in ranges)
    if kept := [part for part in ranges if part.keeps_feasible]:
        others = [part for part in parts if part not in kept]
        guarded = _only_where_kept(Call(f, args).plain, kept, others, objectives)
        return Parts(guarded, RETURNED, has_equalities, keeps_feasible=True)
    if len(parts) < 2:
        return Parts(function, parts[0] if parts else None, has_equalities)
    return Parts(function, lambda x: np.concatenate(_values_of(parts, x)), has_equalities)


def _values_of(parts: list[Constraint], x: Floats) -> list[Floats]:
    return [constraint_values(part(x.copy())) for part in parts]


def _only_where_kept(
    f: Any, kept: list[_Between], others: list[Constraint], objectives: int
) -> Any:
    """Return an objective that also gives its constraints, and stops where a kept one fails."""

    def guarded(x: Floats) -> tuple[Any, Floats]:
        values = []
        for part in kept:
            own, must_hold = part.with_kept(x.copy())
            if not (own[must_hold] <= 0).all():
                return [math.nan] * objectives, _KEPT_WEIGHT * np.maximum(own[must_hold], 0)
            values.append(own)
        values += _values_of(others, x)
        return f(x), np.concatenate(values)

    return guarded


def _names_for(function: Any, args: tuple[Any, ...]) -> list[str] | None:
    """Return the parameters that would get `args`, or None if the function cannot be called so."""
    with suppress(TypeError):
        if signature := signature_of(function):
            return list(signature.bind(None, *args).arguments)[1:]
    return None


def _shares_args(item: Any, objective: Any, args: tuple[Any, ...]) -> bool:
    """Say whether a constraint needs the objective's `args`, or has the same names for them."""
    names = _names_for(item, args)
    return bool(names) and (_names_for(item, ()) is None or names == _names_for(objective, args))


def _one(item: Any, objective: Any, args: tuple[Any, ...], tolerance: float) -> Constraint:
    if callable(item):
        return Call(item, args) if _shares_args(item, objective, args) else item
    kind = str(item.get("type")).lower() if isinstance(item, Mapping) else ""
    if kind in ("eq", "ineq") and "fun" in item:
        function = Call(item["fun"], tuple(item.get("args", ())))
        return _Between(function, 0.0, 0.0 if kind == "eq" else np.inf, tolerance)
    if hasattr(item, "lb") and hasattr(item, "ub"):
        if hasattr(item, "fun"):
            function = Call(item.fun)
        else:
            function = Call((lambda x: item.A @ x) if hasattr(item, "A") else np.asarray)
        keep = getattr(item, "keep_feasible", False)
        return _Between(function, item.lb, item.ub, tolerance, keep)
    raise InputError(
        f"constraints must be '{RETURNED}' alone, or functions, or scipy's; not {item!r}"
    )


def steps_from(integrality: Any, step: Any, dimension: int) -> Any:
    if integrality is None:
        return step
    if step is not None:
        raise InputError("give `integrality` or `step`, not both; a step of 1 makes an integer")
    whole = np.ravel(integrality)
    if whole.size not in (1, dimension) or not np.isin(whole, (0, 1)).all():
        raise InputError(f"integrality must be true or false, or {dimension} such values")
    return whole.astype(float)
