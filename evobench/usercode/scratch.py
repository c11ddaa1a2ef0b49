"""A folder for the temporary files of this process, which goes when the process has ended."""

import tempfile
from functools import cache
from pathlib import Path

_given: list[Path] = []


def use_folder(folder: Path) -> None:
    """A worker may be killed, so it uses a folder that its parent removes."""
    _given[:] = [folder]


def scratch_folder() -> Path:
    return _given[0] if _given else Path(_own_folder().name)


@cache
def _own_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="evobench-", ignore_cleanup_errors=True)
