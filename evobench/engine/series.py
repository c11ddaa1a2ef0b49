"""The series that an algorithm records, such as its diversity, against the evaluations.

A series keeps its first value, and the last in each of `SLICES` equal parts of the budget.
"""

import numpy as np

from evobench.engine.arrays import Floats, Ints
from evobench.engine.jit import kernel

SLICES = 500
_MOST_SERIES = 32
_LONGEST_NAME = 60
_FIRST_PRINTABLE = 32
_UNUSED = -1.0  # in place of a row's evaluations

BAD_NAME = f"trial.record(name, value) needs a name of 1 to {_LONGEST_NAME} characters, on one line"
_TOO_MANY = f"trial.record keeps at most {_MOST_SERIES} series; is a count part of a name?"


def blank_series() -> tuple[Ints, Floats]:
    """Return room for the names, as code points, and for each one's (evaluations, value) rows."""
    names = np.zeros((_MOST_SERIES, _LONGEST_NAME + 1), np.int64)
    return names, np.empty((_MOST_SERIES, SLICES + 2, 2))


@kernel
def keep(names: Ints, rows: Floats, name: str, value: float, evaluations: int, budget: int) -> None:
    own = rows[_place_of(name, names, rows)]
    row = 0
    if own[0, 0] != _UNUSED and own[0, 0] != evaluations:
        row = 1 + min(SLICES, (evaluations - 1) * SLICES // budget)
    own[row, 0], own[row, 1] = evaluations, value


@kernel
def _place_of(name: str, names: Ints, rows: Floats) -> int:
    """Find the series of this name, or begin it."""
    length = len(name)
    if not 0 < length <= _LONGEST_NAME:
        raise ValueError(BAD_NAME)
    codes = np.zeros(length + 1, np.int64)
    for k in range(length):
        codes[k] = ord(name[k])
        if codes[k] < _FIRST_PRINTABLE:
            raise ValueError(BAD_NAME)
    for place in range(_MOST_SERIES):
        if names[place, 0] == 0:
            for k in range(length):
                names[place, k] = codes[k]
            rows[place, :, 0] = _UNUSED
        same = True
        for k in range(length + 1):
            same = same and names[place, k] == codes[k]
        if same:
            return place
    raise ValueError(_TOO_MANY)


def kept(names: Ints, rows: Floats) -> dict[str, list[tuple[int, float]]]:
    """Return the (evaluations, value) pairs of each series."""
    found = {}
    for codes, own in zip(names, rows, strict=True):
        if not codes[0]:
            break
        name = "".join(map(chr, codes[codes > 0]))
        found[name] = [(int(at), value) for at, value in own[own[:, 0] != _UNUSED].tolist()]
    return found
