"""Keep the user's folders, and so perhaps their name, out of a bundle for anonymous review."""

import logging
import os
import re
from pathlib import Path
from typing import Any

from evobench.running.bundle.stage import Stage
from evobench.store.manifest import Manifest
from evobench.store.rows import COLUMNS, TRIALS, by_name, joined

# The folders of an absolute path, up to the name of its file. A web address is none.
_FOLDERS = re.compile(
    r"""(?<![^\s'"(=\[])(?:~?/(?:[\w.][^\s/'"]*/)+|[A-Za-z]:[/\\]+(?:[^\s/\\'"]+[/\\]+)+)"""
)

# These say which trial is which, so they stay as they are.
_IDENTIFYING = {"params", "nondefault", "swept", "label", "short_label", "cells", "entries"}
_CODE = {"user", "constraints"}
_FEWEST_PARTS = 3  # a folder as short as / or /tmp tells nothing, and would match too much


def _private_folders(stage: Stage) -> list[str]:
    """Return the folders whose names must not appear, the longest first."""
    folders = {*stage.private, Path(os.path.expanduser("~")), Path.cwd()}  # noqa: PTH111
    return sorted((str(f) for f in folders if len(f.parts) >= _FEWEST_PARTS), key=len, reverse=True)


def without_folders(text: str, stage: Stage) -> str:
    if "/" not in text and "\\" not in text:
        return text
    for folder in _private_folders(stage):  # which may have spaces in their names
        text = text.replace(folder + os.sep, "").replace(folder, ".")
    return _FOLDERS.sub("", text)


def scrubbed_row(line: bytes, stage: Stage) -> bytes:
    """Take the folders out of the reason why a trial failed, which may name a file."""
    row = by_name(line, COLUMNS[TRIALS])
    if not row["reason"]:
        return line
    row["reason"] = without_folders(row["reason"], stage)
    return joined(row, COLUMNS[TRIALS]).encode() + b"\n"


def scrubbed(manifest: Manifest, stage: Stage) -> Manifest:
    """Take the folders out of the citations and remarks, which may name files that were read."""

    def clean(value: Any) -> Any:
        if isinstance(value, dict):
            kept = _IDENTIFYING | _CODE
            return {key: item if key in kept else clean(item) for key, item in value.items()}
        if isinstance(value, list):
            return [clean(item) for item in value]
        return without_folders(value, stage) if isinstance(value, str) else value

    return Manifest.model_validate(clean(manifest.model_dump()))


def warn_of_paths(stage: Stage) -> None:
    """Warn of folders in the user's own files. Changing those would disown their trials."""
    folders = [os.fsencode(folder) for folder in _private_folders(stage)]
    for path in sorted(stage.users_files):
        data = path.read_bytes()
        if places := [data.index(folder) for folder in folders if folder in data]:
            logging.getLogger("evobench").warning(
                "Warning: %s, line %d, names a folder of this machine. The bundle gives it away, "
                "and what is read from there will be missing elsewhere.",
                path.relative_to(stage.folder).as_posix(),
                data.count(b"\n", 0, min(places)) + 1,
            )
