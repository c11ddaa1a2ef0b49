"""Pydantic types for typed-in values, and validation whose errors name file, line and key."""

import math
import numbers
import os
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic import model_validator as _model_validator
from pydantic_core import ErrorDetails

from evobench.inputs.errors import InputError, unknown
from evobench.inputs.numbers import canonical, whole
from evobench.inputs.yamlfile import Document, Location, Unquoted

_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_LONGEST_FOLDER_NAME = 200  # bytes
_MOST_FAULTS = 10  # that one message names


class KeyFault(ValueError):
    """A fault that a validator finds in one key below the value that it was given."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def to_real(value: Any) -> float:
    if isinstance(value, str):
        return float(canonical(value))
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError(f"must be a finite number, not {_shown(value)}")
    return float(value)


def _to_whole(value: Any) -> int:
    if isinstance(value, str):
        return whole(value)
    if not to_real(value).is_integer():
        raise ValueError(f"must be a whole number, not {value}")
    return int(value)


def _to_flag(value: Any) -> bool:
    if str(value).lower() not in _TRUTHS:
        raise ValueError(f"must be true or false, not {_shown(value)}")
    return _TRUTHS[str(value).lower()]


def _shown(value: Any) -> str:
    kinds: dict[type, str] = {list: "a list", dict: "a mapping", type(None): "an empty value"}
    return kinds.get(type(value), repr(value))


def _one_line(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be empty")
    if any(unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in text):
        raise ValueError("must be one line, without control characters")
    return text.strip()


def _folder_name(name: str) -> str:
    reserved = re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?|.*\.", name)
    if reserved and os.name == "nt":
        raise ValueError(f"on Windows, '{name}' cannot be a folder's name; give another `name`")
    is_too_long = len(name.encode()) > _LONGEST_FOLDER_NAME
    if name.startswith(".") or set(name) & set('/\\:*?"<>|') or is_too_long:
        raise ValueError(f"'{name}' cannot be a folder's name; give `name` a plain word")
    return name


def as_list(value: Any) -> Any:
    """Let one item stand for a list of one."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, list | tuple | range) else [value]


def inferred(value: Any) -> Any:
    """Return a value that has no schema, such as a user's parameter, as its writer meant it."""
    if isinstance(value, Mapping):
        return {key: inferred(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [inferred(item) for item in value]
    if not isinstance(value, Unquoted):
        return value.tolist() if hasattr(value, "tolist") else value
    if value.lower() in ("true", "false"):
        return value.lower() == "true"
    with suppress(ValueError):
        spelled = canonical(value)
        return float(spelled) if re.search("[.e]", spelled) else int(spelled)
    return str(value)


Real = Annotated[float, BeforeValidator(to_real)]
Whole = Annotated[int, BeforeValidator(_to_whole)]
Flag = Annotated[bool, BeforeValidator(_to_flag)]
Line = Annotated[str, AfterValidator(_one_line)]
FolderName = Annotated[Line, AfterValidator(_folder_name)]
Listed = BeforeValidator(as_list)
Lowered = BeforeValidator(lambda word: str(word).lower())


class Schema(BaseModel):
    """A mapping whose keys are all known."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, defer_build=True)

    @_model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        data = cls.spelled_out(data)
        if not isinstance(data, Mapping):
            raise ValueError(f"expected 'key: value' pairs, not {_shown(data)}")
        for key in map(str, data):
            if re.fullmatch(r"\d+(e-?\d+)?", key):
                raise KeyFault(key, "inside { }, a comma ends a number; write it without one")
            if key not in cls.model_fields:
                raise KeyFault(key, unknown("key", key, cls.model_fields))
        return data

    @classmethod
    def spelled_out(cls, data: Any) -> Any:
        """Return the full form of a shorthand."""
        return data


Model = TypeVar("Model", bound=BaseModel)


def validate(model: type[Model], data: Any, document: Document, location: Location = ()) -> Model:
    """Return `data`, which stands at `location` in `document`, as a `model`."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        found = error.errors()[:_MOST_FAULTS]
        faults = [str(_fault(details, document, location)) for details in found]
        raise InputError("\n".join(faults)) from None


def _fault(details: ErrorDetails, document: Document, location: Location) -> InputError:
    location = (*location, *details["loc"])
    context = details.get("ctx", {})
    message = details["msg"].replace("Input should", "must").removeprefix("Value error, ")
    if isinstance(context.get("error"), KeyFault):
        location = (*location, context["error"].key)
    elif details["type"] == "missing":
        message = "this key is required"
    elif details["type"] == "too_short":
        message = "must not be empty"
    elif details["type"] == "literal_error":
        choices = re.findall("'(.*?)'", context["expected"])
        message = unknown("value", str(details["input"]), choices)
    elif details["type"] != "value_error":
        message += f", not {_shown(details['input'])}"
    return document.fault(location, message)
