"""A function that was passed as an object: its digest, and how it travels to a worker."""

import copyreg
import dis
import hashlib
import inspect
import io
import sys
import threading
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import cloudpickle
import numpy as np
from numba.extending import is_jitted

from evobench.engine.sources import digest
from evobench.usercode.modules import is_users, module_of, names_in, package_of, version_of

_PLAIN = (type(None), bool, int, float, complex, str, bytes, range, type(...))
_WITHOUT_STATE = (type(threading.Lock()), type(threading.RLock()), io.TextIOWrapper)
_BOOKKEEPING = {"__dict__", "__weakref__", "__doc__", "__module__", "__slotnames__", "_abc_impl"}


class _Walk:
    """Hashes an object with all of the user's that it reaches, as they are in memory now."""

    def __init__(self, *roots: Any) -> None:
        self.modules: dict[str, ModuleType] = {}  # the user's, that were reached
        self.imports: set[str] = set()  # the names of the other modules that those use
        self._hash = hashlib.sha256()
        self._seen: dict[Any, tuple[int, Any]] = {}  # holding each object keeps its id unique
        self._all(roots)

    @property
    def digest(self) -> str:
        return self._hash.hexdigest()[:16]

    def _note(self, *parts: Any) -> None:
        self._hash.update(repr(parts).encode(errors="backslashreplace"))

    def _all(self, items: Iterable[Any]) -> None:
        for item in items:
            self._visit(item)
        self._note("end")

    def _is_new(self, key: Any, thing: Any) -> bool:
        if key in self._seen:
            self._note("again", self._seen[key][0])
            return False
        self._seen[key] = len(self._seen), thing
        return True

    def _visit(self, thing: Any) -> None:
        kind = type(thing)
        self._note(kind.__name__, thing if kind in _PLAIN else "")
        if kind is tuple:
            self._all(thing)
        elif kind not in _PLAIN + _WITHOUT_STATE and self._is_new(id(thing), thing):
            self._contents(thing, kind)

    def _contents(self, thing: Any, kind: type) -> None:
        if kind in (list, dict, MappingProxyType):
            self._all(thing if kind is list else thing.items())
        elif kind in (set, frozenset):
            self._note(sorted(_Walk(item).digest for item in thing))
        elif kind is np.ndarray and not thing.dtype.hasobject:
            self._note(thing.dtype, thing.shape)
            self._hash.update(thing.tobytes())
        elif is_jitted(thing):
            self._note(sorted(thing.targetoptions.items(), key=repr), thing.locals)
            self._visit(thing.py_func)
        elif kind is CodeType:
            self._note(thing.co_code, thing.co_names, thing.co_varnames, thing.co_exceptiontable)
            self._all(thing.co_consts)
        elif kind is FunctionType:
            self._function(thing)
        elif isinstance(thing, ModuleType):
            self._module(thing, [name for name in vars(thing) if not name.startswith("__")])
        elif isinstance(thing, type):
            self._class(thing)
        else:
            self._instance(thing)

    def _is_users(self, module: ModuleType | None) -> bool:
        if module is not None and is_users(module):
            self.modules[module.__name__] = module
        elif module is not None:
            self.imports.add(module.__name__)
        return is_users(module)

    def _function(self, function: FunctionType) -> None:
        names = names_in(function.__code__)
        own = [function.__code__, function.__defaults__, function.__kwdefaults__]
        self._is_users(module_of(function))
        home = function.__globals__.get("__name__", "")  # a decorator may change __module__
        if self._is_users(sys.modules.get(home)):
            self.imports.update(_imported_inside(function.__code__))
            self._all(own)
            self._visit(vars(function))
            for name in filter(function.__globals__.__contains__, names):
                self._used(function.__globals__[name], names)
            for name in filter(sys.modules.__contains__, names):  # imported inside it, perhaps
                if name not in function.__globals__ and is_users(sys.modules[name]):
                    self._used(sys.modules[name], names)
        else:
            self._note(home, function.__code__.co_qualname)
            if "<" in function.__code__.co_qualname:  # a lambda or a factory's: many have its name
                self._all(own)
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # an empty cell
                self._used(cell.cell_contents, names)

    def _used(self, thing: Any, names: list[str]) -> None:
        """Visit what a function uses. Of a module, only the names in the function's code matter."""
        if not isinstance(thing, ModuleType) or "getattr" in names:
            self._visit(thing)
        elif self._is_new((id(thing), *names), thing):
            self._module(thing, names)

    def _module(self, module: ModuleType, names: list[str]) -> None:
        self._note(module.__name__)
        if self._is_users(module):
            for name in filter(vars(module).__contains__, names):
                self._used(vars(module)[name], names)

    def _class(self, kind: type) -> None:
        self._note(kind.__qualname__)
        if self._is_users(module_of(kind)):
            self._all(kind.__bases__)
            self._all(item for item in vars(kind).items() if item[0] not in _BOOKKEEPING)

    def _instance(self, thing: Any) -> None:
        wrapped = ("__func__", "__self__", "__wrapped__", "fget", "func", "py_func", "_dispatcher")
        try:
            reduce = copyreg.dispatch_table.get(type(thing))
            parts: Any = reduce(thing) if reduce else thing.__reduce_ex__(4)
        except TypeError:
            # A descriptor or a dataclass's field. Anything else may hide state, and never matches.
            if type(thing).__module__ not in ("builtins", "dataclasses", "functools"):
                raise
            parts = thing.__class__.__name__
            if not hasattr(thing, "__get__") and type(thing).__module__ == "builtins":
                raise
        if isinstance(parts, str) or inspect.ismethod(thing):
            self._note(parts if isinstance(parts, str) else "")
            self._all(getattr(thing, name, None) for name in wrapped)
        else:
            self._all([type(thing), *parts[:3], *(list(part or ()) for part in parts[3:5])])


def _imported_inside(code: CodeType) -> Iterator[str]:
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "IMPORT_NAME")
    for part in code.co_consts:
        if isinstance(part, CodeType):
            yield from _imported_inside(part)


def packages_used_by(function: Any) -> set[str]:
    """Return the packages that a function reaches, as far as its state can be read."""
    walk = _Walk()
    with suppress(Exception):
        walk._visit(function)
    return {name.partition(".")[0] for name in walk.imports - walk.modules.keys()} - {""}


def digest_of(function: Any, *more: Any, default: str | None = None) -> str:
    """Return a digest of the function and of all that it reaches.

    If its state cannot be read, return `default`, or else a digest that never matches.
    """
    package = package_of(function)
    try:
        return _Walk(function, package and version_of(package), *more).digest
    except Exception:
        return uuid.uuid4().hex[:16] if default is None else default


def format1_digest_of(function: Any) -> str:
    """Return the digest that result format 1 has for the function."""
    try:
        plain = getattr(function, "py_func", function)
        parts = [cloudpickle.dumps(plain)]
        with suppress(TypeError, OSError):
            parts.append(Path(inspect.getfile(plain)).read_bytes())
        with suppress(AttributeError):
            parts.append(plain.__code__.co_code)
        return digest(parts)
    except Exception:
        return ""


def pickled_as_in_memory(parcel: Any, functions: Iterable[Any]) -> bytes:
    """Pickle with the user's modules whole: a worker would import them as they are on disk."""
    modules = _Walk(*functions).modules
    with ExitStack() as stack:
        for name in modules.keys() - cloudpickle.list_registry_pickle_by_value():
            if sys.modules.get(name) is modules[name]:
                cloudpickle.register_pickle_by_value(modules[name])
                stack.callback(cloudpickle.unregister_pickle_by_value, modules[name])
        return cloudpickle.dumps(parcel)
