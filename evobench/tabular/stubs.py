"""Give each row its labels and its sections. The stub is the columns of labels at a table's left."""

import re
from collections import Counter
from dataclasses import dataclass

from evobench.tabular.lines import Line, has_numbers, texts, words
from evobench.tabular.model import Cell, Grid, Row
from evobench.tabular.spelling import MISSING, is_bracketed, is_marks, looks_numeric
from evobench.tabular.spreading import Label, by_groups, from_middles, from_starts, groups_of
from evobench.tabular.vocabulary import Vocabulary

_LONG_RUN = 6
_NEARLY_ALL = 0.8
_DITTO = re.compile(r"[-\"〃]|''")


@dataclass
class _Loose:
    """A label on a line of its own."""

    cell: Cell
    column: int
    before: int  # the index of the row under it


def rows_of(body: list[Line], start: int, grid: Grid, vocabulary: Vocabulary) -> list[Row]:
    """The lines are all of one width, and their numbers begin in the column `start`."""
    rows: list[Row] = []
    loose: list[_Loose] = []
    sections: dict[str, str] = {}
    is_label = _LabelTest(body, start, vocabulary)
    for k, line in enumerate(body):
        if _has_figures(line, start) or is_label.is_blank_row(k):
            cells = _with_mark_as_label(_without_dittos(line, start), start, vocabulary)
            if rows and _holds_spreads(cells, rows[-1].cells, start):
                _join_spreads(rows, loose, cells, start)
            else:
                rows.append(Row(cells, tuple(sections.values())))
        elif is_label(k):
            loose += [
                _Loose(cell, j, len(rows)) for j, cell in enumerate(line[:start]) if cell.text
            ]
        elif len(texts(line)) == 1 or not any(cell.text for cell in line[start:]):
            title = " ".join(texts(line))
            meaning = vocabulary.meaning(title)
            sort = "size" if meaning.is_size else "statistic" if meaning.is_statistic else "name"
            sections[sort] = title
        else:
            rows.append(Row(list(line), tuple(sections.values())))
    loose = _with_totals(rows, loose, start, vocabulary)
    for column in range(start)[::-1]:
        _spread(
            rows, [own for own in loose if own.column == column], column, start, grid, vocabulary
        )
    return rows


def _has_figures(line: Line, start: int) -> bool:
    """Whether it has numbers, gaps or marks in the place of numbers."""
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
    """The + of a row that counts such marks may stand in the column of the one who has none."""
    first, counts = texts(line[start : start + 1]), texts(line[start + 1 :])
    if not (start and first and counts and all(map(str.isdecimal, counts))):
        return line
    is_lone_mark = is_marks(first[0]) and not texts(line[:start])
    if not (is_lone_mark or (words(line[start : start + 1]) and vocabulary.is_total(first[0]))):
        return line
    blanks = [cell._replace(text="") for cell in line[1 : start + 1]]
    return [line[start], *blanks, *line[start + 1 :]]


def _holds_spreads(line: Line, above: Line, start: int) -> bool:
    """Whether it is a row of (0.3) or ±0.3 with no label that the row above lacks room for."""
    numbers = [cell.text for cell in line[start:] if looks_numeric(cell.text)]
    if not numbers or not all(map(is_bracketed, numbers)):
        return False
    pairs = zip(above[:start], line[:start], strict=True)
    return not any(a.text and b.text not in ("", a.text) for a, b in pairs)


def _join_spreads(rows: list[Row], loose: list[_Loose], line: Line, start: int) -> None:
    above = rows[-1].cells
    for k, cell in enumerate(line):
        if k < start and not above[k].text:
            above[k] = cell
        elif (
            k >= start
            and (looks_numeric(cell.text) or is_marks(cell.text))
            and not MISSING.fullmatch(cell.text)
        ):
            above[k] = joined_cells(above[k], cell)
    while loose and loose[-1].before == len(rows):
        between = loose.pop()
        above[between.column] = joined_cells(above[between.column], between.cell)


def joined_cells(first: Cell, second: Cell) -> Cell:
    if not first.text or not second.text or first is second:
        return first if first.text else second
    box = first.place.box and second.place.box and first.place.box.joined(second.place.box)
    is_on_one_page = first.place.page == second.place.page
    place = first.place._replace(box=box) if is_on_one_page else first.place
    gap = "" if first.text.endswith("-") and first.text[0].isalpha() else " "
    return Cell(first.text + gap + second.text, place, first.bold)


class _LabelTest:
    """Whether a line with nothing in the place of numbers holds labels, and not a section's title."""

    def __init__(self, body: list[Line], start: int, vocabulary: Vocabulary) -> None:
        self.body, self.start, self.vocabulary = body, start, vocabulary
        self.is_row = [_has_figures(line, start) for line in body]
        lone = [line for line, is_row in zip(body, self.is_row, strict=True) if not is_row]
        self.has_subjects = [
            any(vocabulary.is_subject(o[k].text) for o in lone) for k in range(start)
        ]
        rows = [line for line, is_row in zip(body, self.is_row, strict=True) if is_row]
        self.are_in_rows = [
            any(o[k].text and not vocabulary.is_total(o[k].text) for o in rows)
            for k in range(start)
        ]

    def is_blank_row(self, k: int) -> bool:
        """Whether it has the finest label that rows have, and so is a row with only gaps."""
        line, last = self.body[k], self.start - 1
        if last < 1 or not line[last].text or line[last] is line[0] or texts(line[self.start :]):
            return False
        if line[0].place.page:  # there it could as well be the second line of a label
            rows = (own for own, is_row in zip(self.body, self.is_row, strict=True) if is_row)
            return any(own[last].text == line[last].text for own in rows)
        return self.are_in_rows[last]

    def __call__(self, k: int) -> bool:
        line, vocabulary = self.body[k], self.vocabulary
        columns = [j for j, cell in enumerate(line) if cell.text]
        if columns[-1] >= self.start or len(columns) > len(texts(line)):
            return False
        column, text, is_on_page = columns[0], line[columns[0]].text, bool(line[0].place.page)
        before = next((j for j in range(k - 1, -1, -1) if self.is_row[j]), None)
        after = next((j for j in range(k + 1, len(self.body)) if self.is_row[j]), None)
        has_room = [j is not None and not self.body[j][column].text for j in (before, after)]
        if vocabulary.is_subject(text) or looks_numeric(text) or vocabulary.is_total(text):
            return has_room[1] or (is_on_page and has_room[0] and after is not None)
        if not any(has_room) or vocabulary.is_section(text):
            return False
        is_remark = text.startswith("(") and before is not None  # on the label above it
        if is_on_page and (all(has_room) or is_remark) and not self.has_subjects[column]:
            return True
        return not (self.has_subjects[column] or self.are_in_rows[column])


def _with_totals(
    rows: list[Row], loose: list[_Loose], start: int, vocabulary: Vocabulary
) -> list[_Loose]:
    """Mark the rows that sum up others, and return the loose labels that are not theirs.

    'Mean' and 'Rank' are totals only in a column in which they do not recur for each subject.
    """
    kept = []
    for own in loose:
        is_named_total = (
            own.before and vocabulary.is_total(own.cell.text) and own.before < len(rows)
        )
        if is_named_total:
            cells = rows[own.before].cells
            cells[own.column] = joined_cells(cells[own.column], own.cell)
        else:
            kept.append(own)
    counts = [Counter(row.cells[k].text for row in rows if row.cells[k].text) for k in range(start)]
    usual = [_usual_count(own, vocabulary) for own in counts]
    for k, row in enumerate(rows[1:], 1):
        labels = [(j, cell.text) for j, cell in enumerate(row.cells[:start]) if cell.text]
        if not labels:
            is_total = rows[k - 1].is_total or any(
                re.match(r"\d+/\d+/\d", c.text) for c in row.cells
            )
        elif is_marks(labels[0][1]) or vocabulary.is_total(labels[0][1]):
            column, text = labels[0]
            recurs = (
                2 * counts[column][text] > usual[column] and vocabulary.meaning(text).has_statistic
            )
            is_total = not recurs or (
                rows[k - 1].is_total
                and column > 0
                and not row.cells[0].text
                and bool(rows[k - 1].cells[0].text)
            )
        else:
            is_total = False
        rows[k] = row._replace(is_total=is_total)
    _mark_closing_counts(rows, start, vocabulary)
    return kept


def _mark_closing_counts(rows: list[Row], start: int, vocabulary: Vocabulary) -> None:
    """Under a long run of numbered subjects, rows of whole numbers with other names are totals."""
    numbered = [
        k
        for k, row in enumerate(rows)
        if any(vocabulary.is_numbered(c.text) for c in row.cells[:start])
    ]
    if len(numbered) < _LONG_RUN:
        return
    for k in range(numbered[-1] + 1, len(rows)):
        labels, figures = words(rows[k].cells[:start]), words(rows[k].cells[start:])
        is_named = bool(labels) and not any(
            vocabulary.is_subject(text)
            or vocabulary.meaning(text).has_statistic
            or looks_numeric(text)
            for text in labels
        )
        if (
            is_named
            and rows[k].cells[0].text
            and all(re.fullmatch(r"[\d/() ]{1,9}", text) for text in figures)
        ):
            rows[k] = rows[k]._replace(is_total=True)


def _usual_count(counts: Counter[str], vocabulary: Vocabulary) -> float:
    """How often the commonest statistic stands in a column of them. Infinite for one of names."""
    statistics = [count for text, count in counts.items() if vocabulary.meaning(text).has_statistic]
    names = [
        count
        for text, count in counts.items()
        if not (
            vocabulary.meaning(text).has_statistic or vocabulary.is_total(text) or is_marks(text)
        )
    ]
    has_subjects = any(
        vocabulary.is_subject(text) and not vocabulary.meaning(text).has_statistic
        for text in counts
    )
    if has_subjects or sum(names) >= sum(statistics):
        return float("inf")
    return max(statistics, default=0)


def _spread(
    rows: list[Row],
    loose: list[_Loose],
    column: int,
    start: int,
    grid: Grid,
    vocabulary: Vocabulary,
) -> None:
    """Write each label of the column into all rows that it governs."""
    has_finer = [any(cell.text for cell in row.cells[column + 1 : start]) for row in rows]
    places = [
        k
        for k, row in enumerate(rows)
        if not row.is_total and not (any(has_finer) and _stands_alone(row.cells, column, start))
    ]
    lines = [rows[k].cells for k in places]
    if not lines or (all(line[column].text for line in lines) and not loose):
        return
    is_innermost_name = column == start - 1 > 0 and all(line[0].text for line in lines)
    found = [(float(k), line[column]) for k, line in enumerate(lines) if line[column].text]
    is_innermost_name |= column == start - 1 > 0 and len(found) > _NEARLY_ALL * len(lines)
    if is_innermost_name and not loose and not all(looks_numeric(cell.text) for _, cell in found):
        return  # there is nothing finer, for which it could stand once
    found += [(sum(k < own.before for k in places) - 0.5, own.cell) for own in loose]
    found.sort(key=lambda pair: pair[0])
    if not found:
        return
    cells = [cell for _, cell in found]
    labels = [Label(place, k) for k, (place, _) in enumerate(found)]
    keys = [
        (rows[k].sections, *(cell.text for cell in rows[k].cells[column + 1 : start]))
        for k in places
    ]
    if spread := _by_cycle(labels, cells, keys, vocabulary, may_wrap=grid.is_drawn):
        for line, cell in zip(lines, spread, strict=True):
            line[column] = cell or line[column]
        return
    owners = from_starts(labels, len(lines))
    is_between = any(place % 1 and place > 0 for place, _ in found) and found[0][0] >= 0
    if found[0][0] > 0 or is_between:
        owners = from_middles(labels, len(lines)) or (
            [None] * len(lines) if grid.is_drawn else owners
        )
    for line, owner in zip(lines, owners, strict=True):
        line[column] = line[column] if owner is None else cells[owner]


def _stands_alone(line: Line, column: int, start: int) -> bool:
    """Whether its one label takes the place of all the finer ones."""
    finer = line[column + 1 : start]
    return bool(line[column].text) and all(cell.text in ("", line[column].text) for cell in finer)


def _by_cycle(
    labels: list[Label],
    cells: list[Cell],
    keys: list[tuple[object, ...]],
    vocabulary: Vocabulary,
    *,
    may_wrap: bool,
) -> list[Cell | None] | None:
    """By the cycle of all finer labels, or else of the finest alone."""
    for finer in ([key[1:] for key in keys], [key[-1:] for key in keys if len(key) > 1]):
        if len(finer) < len(keys) or not any(map(any, finer)):
            continue
        groups = groups_of([key if any(key) else None for key in finer])
        owners = [
            list({cells[k].text: cells[k] for k in own}.values())
            for own in by_groups(labels, groups)
        ]
        is_one_name = (
            may_wrap
            and len(groups) > 1
            and all(
                sum(vocabulary.is_numbered(c.text) for c in own) <= 1 and len(own) <= 3
                for own in owners
            )
        )
        if all(len(own) == 1 for own in owners) or (
            is_one_name and all(owners) and len(set(map(len, groups))) <= 2
        ):
            whole = [_as_one(own) for own in owners]
            return [cell for group, cell in zip(groups, whole, strict=True) for _ in group]
    return None


def _as_one(cells: list[Cell]) -> Cell:
    whole = cells[0]
    for cell in cells[1:]:
        whole = joined_cells(whole, cell)
    return whole
