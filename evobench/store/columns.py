"""The CSV files of a folder as an array for each column.

This does without pandas, which takes longer to import than a small run takes to compute.
"""

import csv
import io
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from evobench.inputs.errors import InputError
from evobench.store.rows import ADDED, COLUMNS, is_header_of

Columns = dict[str, NDArray[Any]]
Kinds = Mapping[str, type]  # for each column: str, int or float

_ROWS_AT_ONCE = 2000  # as strings, rows take ten times the memory of their arrays
_LONGEST_FIELD = 2**31 - 1  # a point can be very long


@contextmanager
def reading(path: Path) -> Iterator[BinaryIO]:
    """Open a stored file. What goes wrong in reading or parsing it becomes an InputError."""
    try:
        with path.open("rb") as file:
            yield file
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, OverflowError, csv.Error) as error:
        raise InputError(f"{path} is not as evobench wrote it: {error}") from None


def whole_lines(data: bytes) -> io.BytesIO:
    """Return the data without a last line that a crash has cut short."""
    return io.BytesIO(data[: data.rfind(b"\n") + 1])


def other_columns(path: Path) -> InputError:
    return InputError(f"{path} has other columns than evobench wrote; was it saved again?")


def parse_columns(path: Path, data: bytes, kinds: Kinds) -> Columns:
    """Return the columns of the current format, from a file's `data` in any released format."""
    csv.field_size_limit(_LONGEST_FIELD)
    text = io.TextIOWrapper(whole_lines(data), "utf-8-sig", newline="")
    rows = filter(None, csv.reader(text))  # without blank lines
    names = next(rows, [])
    if not is_header_of(path.name, names):
        raise other_columns(path)
    parts = {name: [_array((), kinds[name])] for name in COLUMNS[path.name]}
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        texts = _by_column(names, batch)
        for name, arrays in parts.items():
            column = texts[name] if name in texts else [ADDED[name]] * len(batch)
            arrays.append(_array(column, kinds[name]))
    return {name: np.concatenate(parts.pop(name)) for name in COLUMNS[path.name]}


def _by_column(names: list[str], rows: Iterable[list[str]]) -> dict[str, Sequence[str]]:
    try:
        return dict(zip(names, zip(*rows, strict=True), strict=True))
    except ValueError:
        raise ValueError(f"a row does not have {len(names)} fields") from None


def _array(texts: Sequence[str], kind: type) -> NDArray[Any]:
    """Return the texts as an array. An empty float is NaN, and equal strings share memory."""
    if kind is str:
        return np.array(list(map(sys.intern, texts)), object)
    if kind is int:
        return np.fromiter(map(int, texts), np.int64, len(texts))
    if not any(texts):
        return np.full(len(texts), math.nan)
    return np.array([float(text) if text else math.nan for text in texts])
