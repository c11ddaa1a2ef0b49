"""Replace a folder's files so that a crash leaves each one old or new, and whole."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from evobench.store.manifest import FORMAT, MANIFEST, Manifest
from evobench.store.paths import portable
from evobench.store.rows import COLUMNS, OPTIONAL, TRIALS, Key, header
from evobench.store.snapshot import Snapshot

_TRIES_ON_WINDOWS, _PAUSE_SECONDS = 20, 0.25


@contextmanager
def _drafted(path: Path, parts: Iterable[bytes]) -> Iterator[None]:
    """Write a draft on entry. It takes the file's place if the block ends without an error."""
    draft = path.with_name(f".{path.name}.part")
    try:
        with draft.open("wb") as file:
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        yield
        _replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def _replace(draft: Path, path: Path) -> None:
    """Put the draft in place. Windows refuses while another program has the file open."""
    for tries_left in reversed(range(_TRIES_ON_WINDOWS if os.name == "nt" else 1)):
        try:
            draft.replace(path)
            return
        except PermissionError:
            if not tries_left:
                raise
            time.sleep(_PAUSE_SECONDS)


def replace_file(path: Path, parts: Iterable[bytes]) -> None:
    """Write the whole file, or leave the old one."""
    with _drafted(path, parts):
        pass


def write_manifest(folder: Path, manifest: Manifest, final_folder: Path | None = None) -> None:
    """Store the manifest. If `folder` is a draft, `final_folder` is where it will stand."""
    base = final_folder or folder
    stored = manifest.with_user_code(
        lambda code: code.model_copy(update={"path": code.path and portable(code.path, base)})
    ).model_copy(
        update={"format": FORMAT, "config": manifest.config and portable(manifest.config, base)}
    )
    replace_file(folder / MANIFEST, [stored.model_dump_json(indent=1).encode(), b"\n"])


def copy_trials(
    snapshot: Snapshot,
    keys: list[Key],
    target: Path,
    edit: Callable[[Key, bytes], bytes] = lambda key, row: row,
) -> None:
    """Write these trials as the files of `target`. `edit` may change their rows in trials.csv."""

    def blocks(name: str) -> Iterator[bytes]:
        for key in keys:
            block = snapshot.block(name, key)
            yield edit(key, block) if name == TRIALS else block

    # trials.csv is drafted last and so replaced first: it never promises what another has lost.
    unused = [name for name in OPTIONAL if not snapshot.has_rows(name, keys)]
    with ExitStack() as drafts:
        for name in reversed(COLUMNS):
            if name not in unused:
                drafts.enter_context(_drafted(target / name, chain([header(name)], blocks(name))))
        if target == snapshot.folder:
            snapshot.close()  # Windows does not replace an open file
    for name in unused:
        (target / name).unlink(missing_ok=True)


def opened_to_append(path: Path) -> BinaryIO:
    """Open one of the trials' files, without a buffer. An optional one may have to be begun."""
    if not path.exists():
        replace_file(path, [header(path.name)])
    return path.open("ab", buffering=0)


def append(file: BinaryIO, data: bytes) -> None:
    while data:
        data = data[file.write(data) :]


def keep_only(snapshot: Snapshot, keys: set[Key]) -> None:
    """Leave these trials in the folder, sorted, and with the current format's columns."""
    ordered = snapshot.ordered(keys)
    if not snapshot.holds_exactly(ordered):
        copy_trials(snapshot, ordered, snapshot.folder)
