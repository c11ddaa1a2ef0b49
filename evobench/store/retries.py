"""A failed trial that found a point stays in its folder until another try takes its place.

Rows are only ever appended, and no trial may stand twice. So the new tries are first stored in a
folder of their own, and are moved in when the run ends, or else when the next one begins.
"""

import shutil
from pathlib import Path

from evobench.store.files import append, keep_only, opened_to_append, replace_file, write_manifest
from evobench.store.manifest import MANIFEST, Manifest, read_manifest
from evobench.store.rows import COLUMNS, REQUIRED, Key, header
from evobench.store.snapshot import Snapshot

RETRIED = "retried"


def begin(folder: Path, manifest: Manifest) -> Path:
    """Make the folder for the new tries. Its manifest comes last, and marks it as usable."""
    retried = folder / RETRIED
    shutil.rmtree(retried, ignore_errors=True)  # what a kill left of one that was moved in
    retried.mkdir(exist_ok=True)
    for name in REQUIRED:
        replace_file(retried / name, [header(name)])
    write_manifest(retried, manifest)
    return retried


def waiting_in(folder: Path) -> Path | None:
    """Return the folder of new tries, if there is one that has not been moved in."""
    return folder / RETRIED if (folder / RETRIED / MANIFEST).exists() else None


def move_in(folder: Path) -> None:
    """Put the new tries in the place of the failed trials. After a kill, it can be done again."""
    retried = waiting_in(folder)
    if retried is None:
        return
    manifest = read_manifest(folder)
    with Snapshot(retried, read_manifest(retried)) as new:
        with Snapshot(folder, manifest) as old:
            tried = (new.ok | new.failed) - old.ok
            keys = {key for key in tried if _same_cell(key, new.manifest, manifest)}
            keep_only(old, (old.ok | old.failed) - keys)
        ordered = new.ordered(keys)
        for name in reversed(COLUMNS):  # trials.csv last: its row marks a trial as whole
            if new.has_rows(name, ordered):
                with opened_to_append(folder / name) as file:
                    for key in ordered:
                        append(file, new.block(name, key))
    (retried / MANIFEST).unlink()
    shutil.rmtree(retried, ignore_errors=True)


def _same_cell(key: Key, ours: Manifest, theirs: Manifest) -> bool:
    """Say whether both manifests have the same cell. An older evobench may have run others."""
    cell, other = ours.cell(*key[:2]), theirs.cell(*key[:2])
    return cell is not None and other is not None and cell.fingerprint == other.fingerprint
