"""The three ways a function is compiled, and the disk cache behind them.

None uses `fastmath`, which drops NaN checks and makes results depend on the CPU's vector width.
"""

import logging
import os
import shutil
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar

import numba
from filelock import FileLock
from numba.core.caching import FunctionCache, NullCache
from numba.core.compiler import Compiler
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

from evobench.engine.inlined import ForCallersOnly
from evobench.engine.sources import DIGEST_LENGTH, digest, module_digest
from evobench.inputs.errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

_UNUSED_SECONDS = 30 * 24 * 3600

if numba.config.DISABLE_JIT:
    raise InputError(
        "evobench cannot run with NUMBA_DISABLE_JIT set. Unset it; to debug a function of your "
        "own, remove its njit"
    )


def kernel(function: Function) -> Function:
    """A function that may allocate arrays, and that Python may call."""
    return _compiled(function, Compiler, nogil=True, _nrt=True)


def routine(function: Function) -> Function:
    """A function for compiled callers only. It may not allocate, so it counts no references."""
    # Those of the problems and the engine may be called by address, which needs machine code.
    in_algorithms = function.__module__.startswith("evobench.algorithms.")
    compiler = ForCallersOnly if in_algorithms else Compiler
    return _compiled(function, compiler, _nrt=False, no_cpython_wrapper=True)


def operator(function: Function) -> Function:
    """A routine that is inlined into its callers, so that a small step costs no call."""
    return _compiled(
        function, ForCallersOnly, _nrt=False, no_cpython_wrapper=True, forceinline=True
    )


def _compiled(function: Function, compiler: type, **options: Any) -> Function:
    options["pipeline_class"] = compiler
    compiled = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    if root := _cache_root():
        compiled._cache = _DeferredCache(function, root / _folder_name(function.__module__))
    return compiled


@cache
def machine_code(function: Any, *kinds: Any) -> Any:
    """Return a kernel compiled for these numba types. It does not check the types that it gets.

    Calling it skips numba's dispatch on types, which costs more than a short kernel. At its first
    use, that dispatch also imports `numpy.ma` and reads the metadata of every installed package.
    """
    return function.compile(kinds)


def awaits_compiling(function: Any) -> bool:
    """Whether the disk cache would take this function, and does not have it yet."""
    stored = function._cache.opened if isinstance(function._cache, _DeferredCache) else None
    return isinstance(stored, _Cache) and not Path(stored._cache_file._index_path).exists()


@cache
def _folder_name(module: str) -> str:
    """A hash of the module's sources, and of those of numba's settings that change the code."""
    settings = f"{numba.config.BOUNDSCHECK} {numba.config.OPT!r}"
    return digest([module_digest(module).encode(), settings.encode()])


@cache
def _cache_root() -> Path | None:
    chosen = os.environ.get("EVOBENCH_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR")
    root = Path(chosen or user_cache_path("evobench")).absolute() / "evobench-kernels"
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        logging.getLogger("evobench").info(
            "Cannot write to %s, so kernels compile each time.", root
        )
        return None
    return root


@cache
def _before_compiling() -> None:
    """Tell the user, and make room by removing the folders that have long been unused."""
    logging.getLogger("evobench").info("Compiling what this run needs. Later runs reuse it.")
    root = _cache_root()
    for folder in root.glob("?" * DIGEST_LENGTH) if root else ():
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _UNUSED_SECONDS:
                shutil.rmtree(folder)


class _DeferredCache:
    """Opens a function's cache at its first use. A run uses a few of the hundreds of functions."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self._function, self._folder = function, folder

    @cached_property
    def opened(self) -> Any:
        try:
            return _Cache(self._function, self._folder)
        except (OSError, RuntimeError):  # in a folder that cannot be written, run uncached
            return NullCache()

    def __getattr__(self, name: str) -> Any:
        return getattr(self.opened, name)


class _Cache(FunctionCache):
    """numba's cache, in a folder named after all the sources that the function can reach.

    numba itself looks only at the function's own file, so an edited operator would go unnoticed.
    It also numbers its files without a lock, so two processes could swap each other's code.
    """

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        os.utime(folder)
        self._lock_path = folder / "lock"  # a lock itself would not survive a user's fork
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = usual
        if not Path(self.cache_path).is_relative_to(folder):
            raise RuntimeError("numba chose a folder that could go stale")

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # numba would first import all that it can compile, which takes half a second.
            # Finished code needs only its runtime.
            rtsys.initialize(target_context)
            with FileLock(self._lock_path):
                loaded = self._load_overload(sig, target_context)
        except Exception:  # a damaged file fails to unpickle in many ways
            loaded = None
            with suppress(OSError):
                self.flush()
        if loaded is None:
            _before_compiling()
        return loaded

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError), FileLock(self._lock_path):
            super().save_overload(sig, data)
