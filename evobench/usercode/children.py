"""Let the processes that a user's code starts, such as joblib's or a Pool's, find that code."""

import sys
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any

import cloudpickle

from evobench.usercode.modules import is_users, module_of
from evobench.usercode.scratch import scratch_folder

_STAND_IN = """\
import sys

__file__ = {file!a}
sys.path.insert(0, {folder!a})
exec(compile({source!a}, __file__, "exec"))
"""


def make_importable(module: str, file: Path, folder: Path, source: bytes) -> None:
    """Let a new process import a user's file under the name that evobench loaded it with.

    No file has that name. A new process is sent a function by its module's name, and gets this
    one's `sys.path`. So a module of that name, which runs the user's source, is put on the path.
    """
    with suppress(OSError):  # without a temporary folder, all else still works
        modules = scratch_folder() / "modules"
        modules.mkdir(exist_ok=True)
        text = _STAND_IN.format(file=str(file), folder=str(folder), source=source)
        (modules / f"{module}.py").write_text(text, "ascii")
        if str(modules) not in sys.path:
            sys.path.append(str(modules))


def send_copies_whole() -> None:
    """Make multiprocessing send a copied function whole, where it would send only its name.

    A worker holds copies of the functions that were passed as objects, and no module has them.
    """
    from multiprocessing.reduction import ForkingPickler

    def reducer_override(pickler: Any, thing: Any) -> Any:
        if isinstance(thing, FunctionType | type) and _is_a_copy(thing):
            return cloudpickle.loads, (cloudpickle.dumps(thing),)
        return NotImplemented

    ForkingPickler.reducer_override = reducer_override  # type: ignore[method-assign]


def _is_a_copy(thing: FunctionType | type) -> bool:
    found: Any = module_of(thing)
    if not is_users(found):
        return False
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is not thing
