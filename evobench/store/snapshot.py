"""An index of the whole trials in a folder, whatever a crash left there."""

import re
from collections.abc import Iterator
from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, NamedTuple, Self

from evobench.inputs.errors import InputError
from evobench.store.manifest import Manifest
from evobench.store.rows import (
    COLUMNS,
    FRONTS,
    OPTIONAL,
    POINTS,
    TRACES,
    TRIALS,
    Key,
    Lines,
    by_name,
    header,
    is_header_of,
    joined,
    split,
)

_LABELS = rb'((?:(?:"(?:[^"]|"")*"|[^",]*),){2})'
_DETAIL = re.compile(_LABELS + rb"(\d+),")
_JUST_LABELS = re.compile(_LABELS)


class _Span(NamedTuple):
    start: int
    end: int
    rows: int
    last: int  # the evaluations in a trace's last row


class _Promise(NamedTuple):
    """What a finished trial's row says that the other files hold."""

    evaluations: int  # at the end of its trace; an imported run has no point, and may have no trace
    points: int
    feasible: bool


def _trial_row(line: bytes, columns: tuple[str, ...]) -> tuple[Key, _Promise | None] | None:
    """Return a line's key and what it promises, or None if the line is no trial's.

    A failed trial promises nothing, so its promise is None.
    """
    values = split(line)
    row = dict(zip(columns, values, strict=False))
    if len(values) != len(columns) or row["status"] not in ("ok", "failed"):
        return None
    try:
        int(row["seed"] or 0)  # a spreadsheet would have rounded it
        key = row["algorithm"], row["problem"], int(row["trial"])
        feasible = not float(row.get("violation", 0))
        promise = _Promise(int(row["evaluations"] or 0), int(row["points"]), feasible)
    except ValueError:
        return None
    return key, promise if row["status"] == "ok" else None


@lru_cache(maxsize=1024)
def _labels(prefix: bytes) -> tuple[str, str]:
    algorithm, problem, _ = split(prefix)
    return algorithm, problem


class Snapshot:
    """An index of the whole trials in a folder.

    A trial's row in trials.csv is written last, so it marks the trial as whole.

    The files stay open, so the index holds even when they are replaced.
    """

    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.folder, self.manifest = folder, manifest
        self.ok: set[Key] = set()
        self.failed: set[Key] = set()
        self.torn: set[Key] = set()  # in trials.csv, but not whole in the other files
        self._cells = {(cell.algorithm, cell.problem): k for k, cell in enumerate(manifest.cells)}
        self._files: dict[str, BinaryIO] = {}
        self._columns = dict(COLUMNS)  # as each file has them
        self._spans: dict[str, dict[Key, _Span]] = {name: {} for name in COLUMNS}
        with ExitStack() as stack:
            for name in COLUMNS:
                if (folder / name).exists():
                    self._files[name] = stack.enter_context((folder / name).open("rb"))
            self._index()
            self._stack = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._stack.close()

    @property
    def failed_with_points(self) -> set[Key]:
        return self.failed & self._spans[POINTS].keys()

    def ordered(self, keys: set[Key]) -> list[Key]:
        return sorted(keys, key=lambda key: (self._cells[key[:2]], key[2]))

    def holds_exactly(self, keys: list[Key]) -> bool:
        """Say whether the files consist of these trials, in this order, and nothing else."""
        for name, spans in self._spans.items():
            if name in OPTIONAL and not spans:
                if name in self._files:
                    return False
                continue
            if self._columns[name] != COLUMNS[name]:
                return False
            position = len(header(name))
            for key in keys:
                if key in spans:
                    if spans[key].start != position:
                        return False
                    position = spans[key].end
            if name not in self._files or self._files[name].seek(0, 2) != position:
                return False
        return True

    def has_rows(self, name: str, keys: list[Key]) -> bool:
        return any(key in self._spans[name] for key in keys)

    def block(self, name: str, key: Key) -> bytes:
        """Return a trial's lines in one file, with the current format's columns."""
        if key not in self._spans[name]:
            return b""
        span, file = self._spans[name][key], self._files[name]
        file.seek(span.start)
        data = file.read(span.end - span.start).replace(b"\r\n", b"\n")
        if self._columns[name] == COLUMNS[name]:
            return data
        rows = (by_name(line, self._columns[name]) for line in data.split(b"\n")[:-1])
        return "".join(f"{joined(row, COLUMNS[name])}\n" for row in rows).encode()

    def lines(self, key: Key) -> Lines:
        blocks = {name: self.block(name, key).split(b"\n")[:-1] for name in COLUMNS}
        return {name: [_JUST_LABELS.sub(b"", line, 1) for line in blocks[name]] for name in blocks}

    def _index(self) -> None:
        promised = self._index_trials() if TRIALS in self._files else {}
        for name in (TRACES, POINTS, FRONTS, *OPTIONAL):
            if name in self._files:
                self._index_details(name)
            elif promised and name not in OPTIONAL:
                raise InputError(
                    f"{self.folder / name} is missing; restore it, or use a new folder"
                )
        nothing = _Span(0, 0, 0, 0)
        for key, (evaluations, points, feasible) in promised.items():
            traces, stored, fronts = (
                self._spans[n].get(key, nothing) for n in (TRACES, POINTS, FRONTS)
            )
            if self.manifest.multi_objective:
                is_whole = fronts.rows == (points if feasible else 0)
            else:
                is_whole = traces.last == evaluations or (not points and not traces.rows)
            if is_whole and stored.rows == points:
                self.ok.add(key)
            else:
                self.torn.add(key)

    def _start(self, name: str) -> int:
        first = self._files[name].readline()
        text = first.removeprefix(b"\xef\xbb\xbf").replace(b"\r", b"")
        if text.endswith(b"\n") and is_header_of(name, split(text)):
            self._columns[name] = tuple(split(text))
        elif not header(name).startswith(text):  # which a crash may have cut short
            raise self._changed(name, 1)
        return len(first)

    def _changed(self, name: str, line: int) -> InputError:
        return InputError(
            f"{self.folder / name}, line {line}: not as evobench wrote it. Was it saved by a "
            "spreadsheet? Restore it, or use a new folder"
        )

    def _index_trials(self) -> dict[Key, _Promise]:
        position, promised = self._start(TRIALS), {}
        for number, line in enumerate(self._files[TRIALS], 2):
            if not line.endswith(b"\n"):
                break  # cut short by a crash
            if parsed := _trial_row(line, self._columns[TRIALS]):
                key, promise = parsed
                if key[:2] not in self._cells:
                    raise self._changed(TRIALS, number)
                self._spans[TRIALS][key] = _Span(position, position + len(line), 1, 0)
                if promise:
                    promised[key] = promise
                else:
                    self.failed.add(key)
            elif line.strip() and self._files[TRIALS].read(1):
                raise self._changed(TRIALS, number)
            position += len(line)
        return promised

    def _index_details(self, name: str) -> None:
        spans = self._spans[name]
        position = start = self._start(name)
        key: Key | None = None
        prefix, last, rows = b"\n", b"", 0
        for line in _with_end_mark(self._files[name]):
            if not line.startswith(prefix):
                if key is not None:
                    count = last[len(prefix) :].partition(b",")[0] if name == TRACES else b""
                    spans[key] = _Span(start, position, rows, int(count) if count.isdigit() else 0)
                match = _DETAIL.match(line)
                key = (*_labels(match[1]), int(match[2])) if match else None
                prefix, start, rows = match[0] if match else b"\n", position, 0
            position, last, rows = position + len(line), line, rows + 1


def _with_end_mark(file: BinaryIO) -> Iterator[bytes]:
    """Yield the file's whole lines, and then an empty one."""
    for line in file:
        if line.endswith(b"\n"):
            yield line
    yield b""
