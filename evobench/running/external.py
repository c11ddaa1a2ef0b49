"""What users' and libraries' code needs around a trial."""

import functools
import os
import random
import tempfile
import threading
import traceback
from collections.abc import Iterable, Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

import numba
import numpy as np

from evobench.engine.jit import kernel
from evobench.usercode.compiled import checked
from evobench.usercode.reference import Function
from evobench.usercode.scratch import scratch_folder
from evobench.usercode.source import Source

_NUMPY_SEEDS = 2**32  # the global generators of numpy and numba take only seeds below this
_MACHINERY = (
    f"{Path(__file__).parent.parent}{os.sep}",
    f"{Path(numba.__file__).parent}{os.sep}",
    functools.__file__,
)

# The global generators belong to the process, so its threads take turns.
_turn = threading.RLock()
_checked: dict[str, Any] = {}


@kernel
def _seed_numba(seed: int) -> None:
    np.random.seed(seed)
    random.seed(seed)


@contextmanager
def seeded_globals(seed: int) -> Iterator[None]:
    """Seed Python's, numpy's and numba's global generators, and restore the first two."""
    with _turn:
        python, numpy = random.getstate(), np.random.get_state()
        random.seed(seed)
        np.random.seed(seed % _NUMPY_SEEDS)
        _seed_numba(seed % _NUMPY_SEEDS)
        try:
            yield
        finally:
            random.setstate(python)
            np.random.set_state(numpy)


@contextmanager
def in_a_new_folder(functions: Iterable[Function]) -> Iterator[None]:
    """Work in a temporary folder that has a copy of the functions' files."""
    with tempfile.TemporaryDirectory(
        prefix="trial-", dir=scratch_folder(), ignore_cleanup_errors=True
    ) as folder:
        for function in functions:
            if isinstance(function, Source):
                function.copy_into(Path(folder))
        with chdir(folder):
            yield


def checked_once(search: Any, digest: str) -> Any:
    """Return a user's compiled algorithm with its indices checked. Its jobs share one copy."""
    if digest not in _checked:
        _checked.clear()
        _checked[digest] = checked(search)
    return _checked[digest]


def user_traceback(error: BaseException) -> str:
    """Return the traceback without the frames of evobench and of the compiler."""
    report = traceback.TracebackException.from_exception(error)
    own = [frame for frame in report.stack if not frame.filename.startswith(_MACHINERY)]
    report.stack = traceback.StackSummary.from_list(own)
    return "".join(report.format()).rstrip()
