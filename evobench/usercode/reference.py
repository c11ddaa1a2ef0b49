"""From a config's `function` to something that can be called here, or in a worker."""

import importlib
import sys
from collections.abc import Callable
from contextlib import chdir, redirect_stdout
from pathlib import Path
from typing import Any

from evobench.inputs.errors import InputError
from evobench.store.specs import UserCode
from evobench.usercode.compiled import importing_safely
from evobench.usercode.objects import digest_of, format1_digest_of
from evobench.usercode.problem import Call
from evobench.usercode.source import Source, member_of, read_source, summary

Function = Source | Callable[..., Any]


def loaded(function: Function) -> Callable[..., Any]:
    return function.load() if isinstance(function, Source) else function


def resolve(reference: Any, folder: Path, extra: list[str]) -> tuple[UserCode, Function]:
    """Resolve a callable, `file.py:name` or `package.module:name`, and check it by loading it."""
    if callable(reference):
        named = reference.function if isinstance(reference, Call) else reference
        name = getattr(named, "__name__", type(named).__name__).strip("<>")
        old = format1_digest_of(reference)
        return UserCode(name=name, digest=digest_of(reference), format1_digest=old), reference
    place, _, name = str(reference).rpartition(":")
    is_module = all(map(str.isidentifier, place.split("."))) and not place.endswith(".py")
    if not (place.endswith(".py") or is_module) or not name.isidentifier():
        raise InputError(f"'{reference}' is not of the form file.py:name or package.module:name")
    if not is_module:
        return _described(read_source((folder / Path(place).expanduser()).resolve(), name, extra))
    stem = folder.resolve().joinpath(*place.split("."))
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        if path.is_file():
            return _described(read_source(path, name, extra, place))
    if extra:
        raise InputError(f"`files` go with code beside the config, and {place} is not there")
    function = installed(place, name)
    return UserCode(name=name, digest=digest_of(function), module=place), function


def installed(module: str, name: str) -> Callable[..., Any]:
    try:
        with chdir("."), redirect_stdout(sys.stderr), importing_safely():
            return member_of(importlib.import_module(module), name, module)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"importing {module} raised {summary(error)}") from None


def _described(source: Source) -> tuple[UserCode, Source]:
    with chdir("."):  # which comes back, if the file changes the folder as it is imported
        source.load()
    code = UserCode(
        name=source.name,
        digest=source.digest,
        format1_digest=source.format1_digest,
        module=source.module,
        path=source.path,
        files=list(source.files),
    )
    return code, source
