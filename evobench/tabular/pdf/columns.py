"""Find a table's columns: the channels of white that its rows of numbers leave open."""

from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from evobench.tabular.pdf.geometry import Text, middle, overlap
from evobench.tabular.spelling import MISSING, is_marks, looks_numeric

Line = list[Text]
Slots = list[Text | None]  # a row's phrase for each column

_FULL_ROW = 0.6  # of the usual count of cells; a line with fewer may be a heading or a total
_SUPPORT = 2  # lines that a cut must part, for each phrase that it runs through
_CUT_MARGIN = 0.2  # points from the edge of a gap, at which a cut is tried


class Column(NamedTuple):
    left: float
    right: float


def is_figure(phrase: Text) -> bool:
    """Say whether the phrase is what a row holds: a number, a gap or a mark."""
    text = phrase.text
    return looks_numeric(text) or is_marks(text) or MISSING.fullmatch(text) is not None


def is_decimal(phrase: Text) -> bool:
    """Say whether the phrase is a number, and more than the digits that a label could be."""
    return looks_numeric(phrase.text) and not phrase.text.isdigit()


def is_row(line: Line) -> bool:
    return any(looks_numeric(phrase.text) for phrase in line)


def full_rows(lines: list[Line]) -> list[Line]:
    """Return the lines that show the columns best."""
    counts = [sum(map(is_figure, line)) if is_row(line) else 0 for line in lines]
    if not any(counts):
        return [line for line in lines if len(line) > 1] or lines
    usual = median_high(count for count in counts for _ in range(count))
    return [line for line, count in zip(lines, counts, strict=True) if count >= _FULL_ROW * usual]


def columns_of(lines: list[Line]) -> list[Column]:
    rows = full_rows(lines)
    numbers = [p for row in rows for p in row if is_decimal(p)]
    start = min((phrase.left for phrase in numbers), default=rows[0][-1].left)
    first = next(k for k, line in enumerate(lines) if line is rows[0])
    phrases: list[tuple[int, Text]] = []
    waiting: Line = []  # labels on lines of their own, which count as of the row under them
    for k, line in enumerate(lines[max(first - 1, 0) :]):
        if any(line is row for row in rows):
            beside = [label for label in waiting if all(overlap(label, p) <= 0 for p in line)]
            phrases += [(k, phrase) for phrase in sorted([*beside, *line], key=lambda p: p.left)]
            waiting = []
        else:
            waiting = [phrase for phrase in line if phrase.right < start]
    columns = _cut(phrases)
    for line in lines:
        columns = _with_empty_columns(columns, line)
    return columns


def _with_empty_columns(columns: list[Column], line: Line) -> list[Column]:
    """Add a column for each phrase in the white, if its line leaves it no other."""
    for phrase in line:
        if any(overlap(phrase, column) > 0 for column in columns):
            continue
        after = sum(column.left < phrase.left for column in columns)
        sides = columns[max(after - 1, 0) : after + 1]
        are_taken = all(any(overlap(other, side) > 0 for other in line) for side in sides)
        is_far_left = phrase.right < columns[0].left and phrase is line[0] and len(line) > 1
        if (are_taken and len(line) > 1) or (is_far_left and len(line) > len(columns)):
            return _with_empty_columns(sorted([*columns, Column(phrase.left, phrase.right)]), line)
    return columns


def _cut(phrases: list[tuple[int, Text]]) -> list[Column]:
    """Cut the phrases into columns. Each phrase comes with the number of its line."""
    groups: list[list[tuple[int, Text]]] = []
    reached = float("-inf")
    for own in sorted(phrases, key=lambda own: own[1].left):
        if own[1].left >= reached:
            groups.append([])
        groups[-1].append(own)
        reached = max(reached, own[1].right)
    return [column for group in groups for column in _cut_through(group)]


def _cut_through(group: list[tuple[int, Text]]) -> list[Column]:
    """Return one column for overlapping phrases, unless a few wide ones only bridge a channel."""
    by_line: dict[int, Line] = {}
    for number, phrase in group:
        by_line.setdefault(number, []).append(phrase)
    gaps = [(a.right, b.left) for line in by_line.values() for a, b in pairwise(line)]
    best, best_merit = 0.0, 0
    cuts = {
        round(x, 1)
        for start, end in gaps
        for x in (start + _CUT_MARGIN, (start + end) / 2, end - _CUT_MARGIN)
    }
    for x in cuts:
        crossed = sum(phrase.left < x < phrase.right for _, phrase in group)
        merit = sum(start <= x <= end for start, end in gaps) - _SUPPORT * crossed + 1
        if merit > best_merit or (merit == best_merit and merit > 0 and x < best):
            best, best_merit = x, merit
    clear = [own for own in group if not own[1].left < best < own[1].right]
    if best_merit <= 0 or len(clear) == len(group):
        return [Column(min(p.left for _, p in group), max(p.right for _, p in group))]
    return _cut(clear)


def column_of(phrase: Text, columns: list[Column]) -> int:
    """Return the column that shares most of the phrase's width, or else the nearest."""
    return max(
        range(len(columns)),
        key=lambda k: (
            round(overlap(phrase, columns[k])),
            -abs(middle(phrase) - middle(columns[k])),
        ),
    )


def places_of(line: Line, columns: list[Column]) -> list[int]:
    """Return each phrase's column. Two headings never share one while its neighbour is free."""
    places = [column_of(phrase, columns) for phrase in line]
    if is_row(line):
        return places
    for k in range(len(line) - 1):
        place = places[k]
        if place != places[k + 1]:
            continue
        shares = [overlap(phrase, columns[place]) for phrase in line[k : k + 2]]
        if shares[0] < shares[1] and place > 0 and place - 1 not in places:
            places[k] -= 1
        elif shares[1] <= 0 and place + 1 < len(columns) and place + 1 not in places:
            places[k + 1] += 1
    return places


def misfits(lines: list[Line], columns: list[Column]) -> int:
    """Count the rows in which two numbers fall into one column, or one number into two."""
    count = 0
    for line in full_rows(lines):
        numbers = [
            phrase
            for phrase in line
            if looks_numeric(phrase.text) and not phrase.text.startswith("(")
        ]
        places = [column_of(phrase, columns) for phrase in numbers]
        is_astray = any(sum(overlap(p, column) > 0 for column in columns) != 1 for p in numbers)
        if is_astray or len(set(places)) < len(places):
            count += 1
    return count
