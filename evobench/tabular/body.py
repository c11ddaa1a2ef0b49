"""Make rows of a panel's lines, each with its sections and the labels of its stub.

The stub is the columns of labels at a table's left. `start` is always the first column after it.
"""

import re

from evobench.tabular.lines import Line, has_numbers, joined_cells, texts, words
from evobench.tabular.model import Grid, Row
from evobench.tabular.row_labels import LooseLabel, spread_labels
from evobench.tabular.spelling import MISSING, is_bracketed, is_marks, looks_numeric
from evobench.tabular.totals import mark_totals
from evobench.tabular.vocabulary import Vocabulary

_DITTO = re.compile(r"[-\"〃]|''")


def rows_of(lines: list[Line], start: int, grid: Grid, vocabulary: Vocabulary) -> list[Row]:
    """Return the rows of a panel's body, whose lines must all be of one length."""
    body = _Body(lines, start, vocabulary)
    rows: list[Row] = []
    loose: list[LooseLabel] = []
    sections: dict[tuple[bool, bool], str] = {}  # a size, a statistic and a name can hold at once
    for k, line in enumerate(lines):
        if body.has_figures[k] or body.is_blank_row(line):
            cells = _with_mark_as_label(_without_dittos(line, start), start, vocabulary)
            if rows and _holds_stds(cells, rows[-1].cells, start):
                _join_stds(rows, loose, cells, start)
            else:
                rows.append(Row(cells, tuple(sections.values())))
        elif body.holds_labels(k):
            loose += [
                LooseLabel(cell, j, len(rows)) for j, cell in enumerate(line[:start]) if cell.text
            ]
        elif len(texts(line)) == 1 or not texts(line[start:]):
            title = " ".join(texts(line))
            meaning = vocabulary.meaning(title)
            sections[meaning.is_size, meaning.is_statistic] = title
        else:
            rows.append(Row(list(line), tuple(sections.values())))
    loose = _without_labels_of_totals(loose, rows, vocabulary)
    mark_totals(rows, start, vocabulary)
    for column in reversed(range(start)):
        own = [label for label in loose if label.column == column]
        spread_labels(rows, own, column, start, vocabulary, is_drawn=grid.is_drawn)
    return rows


class _Body:
    """Tells the lines that have no figures apart: blank rows, labels, and titles of sections."""

    def __init__(self, lines: list[Line], start: int, vocabulary: Vocabulary) -> None:
        self.lines, self.start, self.vocabulary = lines, start, vocabulary
        self.has_figures = [_has_figures(line, start) for line in lines]
        rows = [line for line, own in zip(lines, self.has_figures, strict=True) if own]
        others = [line for line, own in zip(lines, self.has_figures, strict=True) if not own]
        # For each column of the stub: its labels in the rows, and its texts on other lines.
        self.in_rows = [{line[k].text for line in rows} - {""} for k in range(start)]
        self.elsewhere = [{line[k].text for line in others} for k in range(start)]

    def _labels_rows(self, column: int) -> bool:
        return not all(map(self.vocabulary.is_total, self.in_rows[column]))

    def is_blank_row(self, line: Line) -> bool:
        """Say whether the line is a row with only gaps: it has a row's finest label alone."""
        last = self.start - 1
        if last < 1 or not line[last].text or line[last] is line[0] or texts(line[self.start :]):
            return False
        if line[0].place.page:  # on a page it could as well be the second line of a label
            return line[last].text in self.in_rows[last]
        return self._labels_rows(last)

    def holds_labels(self, k: int) -> bool:
        """Say whether the kth line holds labels of the rows around it, and no section's title."""
        line, vocabulary = self.lines[k], self.vocabulary
        columns = [j for j, cell in enumerate(line) if cell.text]
        if columns[-1] >= self.start or len(columns) > len(texts(line)):
            return False
        column, text, is_on_page = columns[0], line[columns[0]].text, bool(line[0].place.page)
        above = self._nearest_row(range(k - 1, -1, -1))
        below = self._nearest_row(range(k + 1, len(self.lines)))
        has_room_above = bool(above) and not above[column].text
        has_room_below = bool(below) and not below[column].text
        if vocabulary.is_subject(text) or looks_numeric(text) or vocabulary.is_total(text):
            return has_room_below or (is_on_page and has_room_above and bool(below))
        if not (has_room_above or has_room_below) or vocabulary.is_section(text):
            return False
        if any(map(vocabulary.is_subject, self.elsewhere[column])):
            return False  # those are the labels, so this is a title over some of them
        is_remark = text.startswith("(") and bool(above)  # a remark on the label above it
        is_centred = has_room_above and has_room_below
        return (is_on_page and (is_centred or is_remark)) or not self._labels_rows(column)

    def _nearest_row(self, indices: range) -> Line:
        return next((self.lines[k] for k in indices if self.has_figures[k]), [])


def _has_figures(line: Line, start: int) -> bool:
    """Say whether the line has numbers, or gaps or marks in the place of numbers."""
    if len(texts(line)) == 1 and line[0].text:
        return not start and has_numbers(line)
    return has_numbers(line[start:]) or len(words(line[start:])) < len(texts(line[start:]))


def _without_dittos(line: Line, start: int) -> Line:
    has_label = bool(words(line[:start]))
    return [
        cell._replace(text="") if k < start and has_label and _DITTO.fullmatch(cell.text) else cell
        for k, cell in enumerate(line)
    ]


def _with_mark_as_label(line: Line, start: int, vocabulary: Vocabulary) -> Line:
    """Move a mark or a total's label into the stub, if it stands before a row of counts.

    The + of a row that counts such marks may stand in the column of the rival that has none.
    """
    first, counts = texts(line[start : start + 1]), texts(line[start + 1 :])
    if not (start and first and counts and all(map(str.isdecimal, counts))):
        return line
    is_lone_mark = is_marks(first[0]) and not texts(line[:start])
    is_total = words(line[start : start + 1]) and vocabulary.is_total(first[0])
    if not (is_lone_mark or is_total):
        return line
    blanks = [cell._replace(text="") for cell in line[1 : start + 1]]
    return [line[start], *blanks, *line[start + 1 :]]


def _holds_stds(line: Line, above: Line, start: int) -> bool:
    """Say whether the line holds (0.3) or ±0.3, with no label that differs from the row above."""
    numbers = [cell.text for cell in line[start:] if looks_numeric(cell.text)]
    if not numbers or not all(map(is_bracketed, numbers)):
        return False
    pairs = zip(above[:start], line[:start], strict=True)
    return not any(a.text and b.text not in ("", a.text) for a, b in pairs)


def _join_stds(rows: list[Row], loose: list[LooseLabel], line: Line, start: int) -> None:
    """Join the line to the last row, with the labels that stood between the two."""
    above = rows[-1].cells
    for k, cell in enumerate(line):
        is_figure = looks_numeric(cell.text) or is_marks(cell.text)
        if k < start and not above[k].text:
            above[k] = cell
        elif k >= start and is_figure and not MISSING.fullmatch(cell.text):
            above[k] = joined_cells(above[k], cell)
    while loose and loose[-1].before == len(rows):
        between = loose.pop()
        above[between.column] = joined_cells(above[between.column], between.cell)


def _without_labels_of_totals(
    loose: list[LooseLabel], rows: list[Row], vocabulary: Vocabulary
) -> list[LooseLabel]:
    """Put each label such as 'Mean rank' into the one row under it, and return the others."""
    others = []
    for label in loose:
        if 0 < label.before < len(rows) and vocabulary.is_total(label.cell.text):
            cells = rows[label.before].cells
            cells[label.column] = joined_cells(cells[label.column], label.cell)
        else:
            others.append(label)
    return others
