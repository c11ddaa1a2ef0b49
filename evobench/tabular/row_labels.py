"""Write each label of a column of the stub into all the rows that it governs."""

from functools import reduce
from typing import NamedTuple

from evobench.tabular.lines import Line, joined_cells, texts
from evobench.tabular.model import Cell, Row
from evobench.tabular.spelling import looks_numeric
from evobench.tabular.spreading import Label, by_groups, from_middles, from_starts, groups_of
from evobench.tabular.vocabulary import Vocabulary

_NEARLY_ALL = 0.8
_MOST_LINES = 3  # of one label


class LooseLabel(NamedTuple):
    """A label on a line of its own."""

    cell: Cell
    column: int
    before: int  # the index of the row under it


def spread_labels(
    rows: list[Row],
    loose: list[LooseLabel],
    column: int,
    start: int,
    vocabulary: Vocabulary,
    *,
    is_drawn: bool,
) -> None:
    """Write the column's labels into their rows.

    The columns to its right, up to `start`, must have been spread already.
    """
    has_finer = any(texts(row.cells[column + 1 : start]) for row in rows)
    indices = [
        k
        for k, row in enumerate(rows)
        if not row.is_total and not (has_finer and _stands_alone(row.cells, column, start))
    ]
    lines = [rows[k].cells for k in indices]
    found = [(float(k), line[column]) for k, line in enumerate(lines) if line[column].text]
    if not lines or (not loose and _needs_no_spreading(lines, column, start)):
        return
    found += [(sum(k < own.before for k in indices) - 0.5, own.cell) for own in loose]
    found.sort(key=lambda pair: pair[0])
    labels = [Label(place, k) for k, (place, _) in enumerate(found)]
    cells = [cell for _, cell in found]
    finer = [tuple(cell.text for cell in line[column + 1 : start]) for line in lines]
    spread = _by_cycle(labels, cells, finer, vocabulary, may_wrap=is_drawn)
    if spread is None:
        owners = _by_place(labels, len(lines), is_drawn=is_drawn)
        pairs = zip(lines, owners, strict=True)
        spread = [line[column] if owner is None else cells[owner] for line, owner in pairs]
    for line, cell in zip(lines, spread, strict=True):
        line[column] = cell


def _stands_alone(line: Line, column: int, start: int) -> bool:
    """Say whether the line's one label takes the place of all the finer ones."""
    finer = line[column + 1 : start]
    return bool(line[column].text) and all(cell.text in ("", line[column].text) for cell in finer)


def _needs_no_spreading(lines: list[Line], column: int, start: int) -> bool:
    """Say whether the column's blanks are to stay as they are.

    A blank in the finest column of names is a missing name, as no finer label groups the rows.
    """
    labels = [line[column].text for line in lines if line[column].text]
    if len(labels) in (0, len(lines)):
        return True
    is_finest = column > 0 and column == start - 1
    is_finest_name = is_finest and not all(map(looks_numeric, labels))
    is_full = len(labels) > _NEARLY_ALL * len(lines) or all(line[0].text for line in lines)
    return is_finest_name and is_full


def _by_cycle(
    labels: list[Label],
    cells: list[Cell],
    finer: list[tuple[str, ...]],
    vocabulary: Vocabulary,
    *,
    may_wrap: bool,
) -> list[Cell] | None:
    """Return each row's label by the cycle of the finer labels, or None if none fits.

    The cycle of all the finer labels is tried first, and then that of the finest alone.
    """
    for keys in (finer, [key[-1:] for key in finer]):
        if not any(map(any, keys)):
            continue
        groups = groups_of([key if any(key) else None for key in keys])
        owned = [
            list({cells[k].text: cells[k] for k in own}.values())
            for own in by_groups(labels, groups)
        ]
        are_regular = len(groups) > 1 and len(set(map(len, groups))) <= 2
        are_wrapped = may_wrap and are_regular and all(_is_one_label(o, vocabulary) for o in owned)
        if are_wrapped or all(len(own) == 1 for own in owned):
            whole = [reduce(joined_cells, own) for own in owned]
            return [cell for group, cell in zip(groups, whole, strict=True) for _ in group]
    return None


def _is_one_label(lines: list[Cell], vocabulary: Vocabulary) -> bool:
    return 0 < len(lines) <= _MOST_LINES and sum(vocabulary.is_numbered(c.text) for c in lines) <= 1


def _by_place(labels: list[Label], count: int, *, is_drawn: bool) -> list[int | None]:
    """Return the index of each row's label, by where the labels stand.

    They stand at the start of their rows, unless the first does not, or some stand between rows.
    """
    first = labels[0].place
    are_between = first >= 0 and any(label.place % 1 for label in labels)
    if first > 0 or are_between:
        if owners := from_middles(labels, count):
            return owners
        if is_drawn:
            return [None] * count
    return from_starts(labels, count)
