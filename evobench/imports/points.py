"""A text file with a point of a front on each line, as jMetal writes and numpy saves it."""

import math
import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.numbers import canonical
from evobench.tabular.data import Rows, is_counting, read_data

Floats = NDArray[np.float64]
_NO_COMMENT_IS_A_HEADER = re.compile(r"(?!)")
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity)", re.I)
_OBJECTIVE = re.compile(r"(f|o|y|obj|objective)[\W_]*\d+\W?", re.I)


def read_points(path: Path, objectives: int) -> Floats:
    """Return a row for each point. A value may be NaN, and there may be no rows."""
    return np.vstack(read_sets(path, objectives))


def read_sets(path: Path, objectives: int) -> list[Floats]:
    """Return the points as `read_points` does, in the sets that blank lines or comments part."""
    if not path.is_file():
        raise InputError(f"there is no file {path}")
    if path.suffix.lower() == ".npy":
        return [_saved_array(path, objectives)]
    sheets = read_data(path, _NO_COMMENT_IS_A_HEADER, limits.FRONT_POINTS)
    if len(sheets) > 1 or any(sheet.form for sheet in sheets.values()):
        raise InputError(f"{path.name} holds {', '.join(sheets)}; save one matrix of points alone")
    rows = _values_alone(next(iter(sheets.values())).rows if sheets else [], path, objectives)
    for line, cells in rows:
        if len(cells) != objectives:
            raise InputError(
                f"{path.name}, line {line}: a point has {objectives} objectives, and this line has "
                f"{len(cells)}. The file must have a point on each line, without its variables"
            )
    values = [[_number(cell, path, line) for cell in cells] for line, cells in rows]
    starts = np.flatnonzero(np.diff([line for line, _ in rows]) > 1) + 1
    return np.split(np.array(values, float).reshape(-1, objectives), starts)


def _saved_array(path: Path, objectives: int) -> Floats:
    try:
        points = np.atleast_2d(np.load(path, mmap_mode="r", allow_pickle=False))
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"cannot read {path}: {error}") from None
    if points.ndim != 2 or points.shape[1] != objectives or points.dtype.kind not in "fiu":
        raise InputError(
            f"{path.name} is an array of {points.dtype} with the shape {points.shape}; it must "
            f"have a row of {objectives} numbers for each point"
        )
    if len(points) > limits.FRONT_POINTS:
        raise InputError(f"{path.name} has more than the limit of {limits.FRONT_POINTS:,} points")
    return np.array(points, float)


def _values_alone(rows: Rows, path: Path, objectives: int) -> Rows:
    """Return the rows without a header, and without the index that pandas puts before them."""
    if len(rows) < 2:
        return rows
    (line, first), body = rows[0], rows[1:]
    has_index = first[0] == "" and is_counting([cells[0] for _, cells in body])
    if has_index:
        first, body = first[1:], [(at, cells[1:]) for at, cells in body]
    if has_index and is_counting(first):
        return body
    if all(map(_OBJECTIVE.fullmatch, first)):
        if not is_counting([re.sub(r"\D", "", cell) for cell in first]):
            raise InputError(f"{path.name}, line {line}: its objectives must be in their order")
        return body
    if not any(map(_is_number, first)):  # the objectives' own names
        return body if len(first) == objectives else rows
    if first == [str(m) for m in range(objectives)]:
        # On a front of two objectives, (0, 1) is as likely a point as a header.
        raise InputError(
            f"{path.name}, line {line}: {', '.join(first)} could be a point, or the header that "
            "pandas writes. Remove a header, or write a point with decimals"
        )
    return rows


def _is_number(cell: str) -> bool:
    try:
        canonical(cell)
    except ValueError:
        return bool(_NOT_FINITE.fullmatch(cell))
    return True


def _number(cell: str, path: Path, line: int) -> float:
    if _NOT_FINITE.fullmatch(cell):
        return math.nan
    if " " in cell:  # a space may stand where a sign was lost
        raise InputError(f"{path.name}, line {line}: '{cell}' is not a number")
    try:
        return float(canonical(cell))
    except ValueError as error:
        raise InputError(f"{path.name}, line {line}: {error}") from None
