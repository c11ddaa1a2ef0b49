"""Which rows a label governs, or which columns a heading does, where the file does not say.

Both are the same problem along another axis. The best evidence is a cycle in the finer labels:
each `Mean, Std` is a group, and takes the one label that stands somewhere in it. Without a cycle, a
label governs what follows it if the first one stands at the start, and else stands in the middle.
"""

from collections.abc import Hashable, Sequence
from functools import cache
from typing import NamedTuple

_OFF_CENTRE = 0.75  # a centred label may miss the middle of its span by so many rows or columns
_MOST_CENTRED = 300  # rows; the search for centred spans grows with their square
_CHANGE_OF_LENGTH = 1  # the error that is added where a run is longer or shorter than the next


class Label(NamedTuple):
    place: float  # the index of its row or column, or a half between two if it stands between them
    name: int  # the number by which the caller knows it


def groups_of(keys: Sequence[Hashable]) -> list[range]:
    """Cut the keys into runs, each ending where one of its keys comes again: Mean Std | Mean Std.

    A key of None never ends a run.
    """
    starts, seen = [0], set[Hashable]()
    for k, key in enumerate(keys):
        if key is not None and key in seen:
            starts.append(k)
            seen = set()
        seen.add(key)
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(keys)], strict=True)]


def by_groups(labels: list[Label], groups: list[range]) -> list[list[int]]:
    """Return the labels of each group. One that stands between two groups is of the second."""
    owner = [k for k, group in enumerate(groups) for _ in group]
    found: list[list[int]] = [[] for _ in groups]
    for label in labels:
        found[owner[min(int(label.place + 0.5), len(owner) - 1)]].append(label.name)
    return found


def from_starts(labels: list[Label], count: int) -> list[int | None]:
    """Return for each place the last label that stands at it or before it."""
    starts = {int(label.place + 0.5): label.name for label in labels}
    owners: list[int | None] = []
    for k in range(count):
        owners.append(starts.get(k, owners[-1] if owners else None))
    return owners


def from_middles(labels: list[Label], count: int) -> list[int | None] | None:
    """Return each place's label, if each label can stand in the middle of a run, or else None."""
    if count > _MOST_CENTRED:
        return None

    @cache
    def best(k: int, start: int) -> tuple[float, tuple[int, ...]]:
        """Return the least error of the labels from the kth on, and where their runs end."""
        if k == len(labels):
            return (0.0 if start == count else float("inf")), ()
        options = [(float("inf"), tuple[int, ...]())]
        exact = round(2 * labels[k].place + 1 - start)
        for end in range(max(exact - 1, start + 1), min(exact + 1, count) + 1):
            error = abs((start + end - 1) / 2 - labels[k].place)
            if error <= _OFF_CENTRE:
                rest, ends = best(k + 1, end)
                # Runs of one length are the likeliest.
                changes_length = bool(ends) and ends[0] - end != end - start
                penalty = _CHANGE_OF_LENGTH if changes_length else 0
                options.append((error + rest + penalty, (end, *ends)))
        return min(options)

    error, ends = best(0, 0)
    if error == float("inf"):
        return None
    spans = zip(labels, (0, *ends), ends, strict=False)
    return [label.name for label, start, end in spans for _ in range(start, end)]
