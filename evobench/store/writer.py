"""Write a folder so that a crash at any moment loses no finished trial and counts none twice."""

import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock, Timeout

from evobench.inputs.errors import InputError
from evobench.store import retries
from evobench.store.align import RELABELLED, Aligned, align, now, recognised, same_cells, shelves
from evobench.store.files import append, keep_only, opened_to_append, replace_file, write_manifest
from evobench.store.manifest import FORMAT, MANIFEST, Manifest, read_manifest
from evobench.store.rows import COLUMNS, Key, Lines, labelled
from evobench.store.snapshot import Snapshot

__all__ = ["Writer", "open_folder", "replace_file"]


class Writer:
    """Appends trials to a folder that holds no rows but its manifest's."""

    def __init__(self, folder: Path, aligned: Aligned, stack: ExitStack) -> None:
        self.folder, self._stack = folder, stack
        self.manifest, self.done, self.failed = aligned
        self._files: dict[Path, BinaryIO] = {}
        self._retried: Path | None = None

    def missing(self) -> Iterator[Key]:
        return (key for key in self.manifest.keys() if key not in self.done)  # noqa: SIM118

    def add(self, key: Key, lines: Lines) -> None:
        folder = self.folder
        if key in self.failed:
            if self._retried is None:
                self._retried = retries.begin(self.folder, self.manifest)
            folder = self._retried
        for name in reversed(COLUMNS):  # trials.csv last: its row marks the trial as whole
            if lines[name]:
                append(self._file(folder / name), labelled(key, lines[name]))
        self.done.add(key)

    def _file(self, path: Path) -> BinaryIO:
        if path not in self._files:
            self._files[path] = self._stack.enter_context(opened_to_append(path))
        return self._files[path]

    def note_environment(self, environment: dict[str, str]) -> None:
        """Record, before a trial is stored, where and when it ran."""
        earlier = [other for other in self.manifest.environments if other != environment]
        update = {"environments": [*earlier, environment], "updated": now()}
        self._switch(self.manifest.model_copy(update=update))

    def note_config(self, path: Path | None) -> None:
        self._switch(self.manifest.model_copy(update={"config": str(path or "")}))

    def note_aliases(self, aliases: dict[str, str]) -> None:
        """Record, for the digests of users' objects, those that running them has left."""
        self._switch(
            self.manifest.with_user_code(
                lambda code: code.also_known_as(aliases.get(code.digest, code.digest))
            )
        )

    def _switch(self, manifest: Manifest) -> None:
        if manifest != self.manifest:
            self.manifest = manifest
            write_manifest(self.folder, manifest)

    def copy_from(
        self,
        other: Path,
        wanted: Iterable[Key],
        rescored: Callable[[Key, Lines], Lines] | None = None,
    ) -> int:
        """Copy those of the wanted trials that another folder holds, under any labels.

        With `rescored`, trials that were scored otherwise count too, and each goes through it.
        """
        keys = [key for key in wanted if key not in self.done]
        cells = {labels: self.manifest.cell(*labels) for labels in {key[:2] for key in keys}}
        try:
            text = (other / MANIFEST).read_bytes()
            # Searching the text is much quicker than parsing each neighbour's manifest.
            is_other_format = f'"format": {FORMAT}'.encode() not in text
            shares_a_cell = any(c and c.fingerprint.encode() in text for c in cells.values())
            may_hold = is_other_format or shares_a_cell or other.is_relative_to(self.folder)
            if not keys or not may_hold:
                return 0
            snapshot = Snapshot(other, recognised(read_manifest(other), self.manifest))
        except (InputError, OSError):
            return 0
        before = len(self.done)
        with snapshot:
            if (other / MANIFEST).read_bytes() != text:  # another command is changing it
                return 0
            if rescored:
                sources = same_cells(self.manifest.unscored(), snapshot.manifest.unscored())
            else:
                sources = same_cells(self.manifest, snapshot.manifest)
            for key in keys:
                if key[:2] in sources and (source := (*sources[key[:2]], key[2])) in snapshot.ok:
                    if len(self.done) == before:
                        for environment in snapshot.manifest.environments:
                            self.note_environment(environment)
                    lines = snapshot.lines(source)
                    self.add(key, rescored(key, lines) if rescored else lines)
        return len(self.done) - before


class FolderBusy(InputError):
    """Another command holds the folder's lock."""


def _take_relabelled(writer: Writer, force: bool) -> None:
    """Store the trials whose labels changed. A kill on the way leaves them waiting."""
    waiting = shelves(writer.folder, RELABELLED)
    if not force:
        for shelf in waiting.values():
            writer.copy_from(shelf, writer.missing())
    shutil.rmtree(writer.folder / RELABELLED, ignore_errors=True)


@contextmanager
def open_folder(folder: Path, manifest: Manifest, *, force: bool = False) -> Iterator[Writer]:
    """Lock the folder and bring it in line with `manifest`. On a clean exit, sort its files.

    With `force`, no stored trial is kept.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / ".lock", timeout=0).acquire()
    except Timeout:
        raise FolderBusy(f"another evobench command is writing to {folder}") from None
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    with lock:
        aligned = align(folder, manifest, force=force)
        stored = len(aligned.finished)
        try:
            with ExitStack() as stack:
                writer = Writer(folder, aligned, stack)
                _take_relabelled(writer, force)
                yield writer
        except BaseException:
            with suppress(OSError):  # on a full disk, the next run does it
                retries.move_in(folder)
            raise
        retries.move_in(folder)
        if len(writer.done) > stored:
            with Snapshot(folder, aligned.manifest) as snapshot:
                keep_only(snapshot, snapshot.ok | snapshot.failed)
