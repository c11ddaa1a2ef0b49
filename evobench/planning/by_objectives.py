"""Values that a config gives by the number of objectives, such as {M3: 92, M5: 212}."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import ValidatorFunctionWrapHandler, WrapValidator

from evobench.inputs.schema import KeyFault

OTHERS = "*"
_KEY = re.compile(r"M\d+", re.I)


def goes_by_objectives(value: Any) -> bool:
    if not isinstance(value, Mapping):
        return False
    keys = [str(key) for key in value if key != OTHERS]
    return bool(keys) and all(map(_KEY.fullmatch, keys))


def for_objectives(value: Any, objectives: int, key: str, what: str = "it") -> Any:
    """Return the value for so many objectives. A value that does not go by them is for all."""
    if not goes_by_objectives(value):
        return value
    values = {str(name).upper(): item for name, item in value.items()}
    for name in (f"M{objectives}", OTHERS):
        if name in values:
            return values[name]
    fault = f"{what} has no value for {objectives} objectives"
    raise KeyFault(key, f'{fault}; add M{objectives}, or "{OTHERS}" for all the others')


def params_for(params: Mapping[str, Any], objectives: int) -> dict[str, Any]:
    return {
        name: for_objectives(value, objectives, "params", f"`{name}`")
        for name, value in params.items()
    }


def _checked(value: Any, check: ValidatorFunctionWrapHandler) -> Any:
    if goes_by_objectives(value):
        return {key: check(item) for key, item in value.items()}
    return check(value)


# This lets a key of a config hold such a mapping, until `for_objectives` picks from it.
ByObjectives = WrapValidator(_checked)
