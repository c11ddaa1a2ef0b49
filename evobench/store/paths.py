"""Where a user's file is, written so that it names no user and holds on any system."""

import os
from pathlib import Path, PureWindowsPath


def portable(path: str, folder: Path) -> str:
    """Return the path relative to the experiment's folder, or to `~` if that would name a home."""
    file, base, home = Path(path), folder.resolve(), Path(os.path.expanduser("~")).resolve()  # noqa: PTH111 - Path.home raises without one
    if not file.is_absolute():  # another system's
        return PureWindowsPath(path).name
    if file.is_relative_to(home) and not base.is_relative_to(home):
        return f"~/{file.relative_to(home).as_posix()}"
    try:
        return Path(os.path.relpath(file, base)).as_posix()
    except ValueError:  # another drive
        return file.name


def located(path: str, folder: Path) -> str:
    if PureWindowsPath(path).drive:
        return path
    return os.path.normpath(folder.resolve() / os.path.expanduser(path))  # noqa: PTH111
