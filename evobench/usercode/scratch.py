"""A folder for the temporary files of this process, which goes when the process has ended."""

import tempfile
from functools import cache
from pathlib import Path

_given: list[Path] = []


def use_folder(folder: Path) -> None:
    """Use a folder that the parent process removes, since a worker may be killed."""
    _given[:] = [folder]


def scratch_folder() -> Path:
    return _given[0] if _given else Path(_own_folder().name)


@cache
def _own_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="evobench-", ignore_cleanup_errors=True)
