"""Cells that a file says to span several columns or lines."""

from itertools import pairwise
from typing import NamedTuple

from evobench.tabular.model import Cell


class Span(NamedTuple):
    """The cell at (line, column) covers these lines and columns of its grid."""

    line: int
    column: int
    lines: range
    columns: range


def pad(lines: list[list[Cell]]) -> None:
    """Make the lines that have cells equally long, with blank cells."""
    width = max(map(len, lines), default=0)
    for line in filter(None, lines):
        line += [Cell("", line[0].place)] * (width - len(line))


def spread(lines: list[list[Cell]], span: Span) -> None:
    """Put the very same cell in each place that it covers."""
    cell = lines[span.line][span.column]
    for number in span.lines:
        for column in span.columns:
            lines[number][column] = cell


def states_spans(lines: list[list[Cell]]) -> bool:
    """Say whether the file's author marks the spans of headings, and does not leave blanks.

    A title that spans its line is no sign of that, so the line must have another text too.
    """
    return any(
        any(left is right and left.text for left, right in pairwise(line))
        and len({cell.text for cell in line} - {""}) > 1
        for line in lines
    )
