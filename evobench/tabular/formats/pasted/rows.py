"""The labels and the values of pasted rows. A lone dash is a mark, a gap or a minus sign."""

import re
from collections import Counter
from dataclasses import dataclass

from evobench.tabular.formats.pasted.words import TextLine, is_value
from evobench.tabular.model import Doubt, Place
from evobench.tabular.spelling import MARK, is_marks, is_whole, looks_numeric
from evobench.tabular.vocabulary import Vocabulary

_MARKED = re.compile(rf"\d[)}}]? ?{MARK}$")


@dataclass
class PastedRow:
    labels: list[str]  # the words of its subject and its rival
    values: list[str]
    place: Place
    statistic: str = ""
    size: str = ""
    is_result: bool = False  # it is no total, rank or test, which may skip columns


def split_rows(lines: list[TextLine], vocabulary: Vocabulary) -> tuple[list[PastedRow], int]:
    """Return the rows, and how many values each row of results has. Raise a Doubt if unequal."""
    rows = [_split(line, vocabulary) for line in lines]
    results = [row for row in rows if row.is_result] or [row for row in rows if row.values]
    if not results:
        raise Doubt("its rows mix words and numbers", lines[0].place)
    _take_sizes(rows, vocabulary)
    values = [value for row in results for value in row.values]
    has_marks = any(value != "-" and (is_marks(value) or _MARKED.search(value)) for value in values)
    if has_marks:
        _attach_marks(results)
    has_signs = any(re.match(r"-\d", value) for value in values)
    count = _even_out(results, may_be_signs=not (has_marks or has_signs))
    _refuse_unsigned(results)
    return rows, count


def _split(line: TextLine, vocabulary: Vocabulary) -> PastedRow:
    words = line.tokens
    if len(words) == 1 and not re.search(r"\d[.,eE]", words[0]):
        return PastedRow(list(words), [], line.place)
    start = len(words)
    while start and (is_value(words[start - 1]) or words[start - 1] == "Inf"):
        start -= 1
    labels, values = words[:start], words[start:]
    if any(looks_numeric(word) and not is_whole(word) for word in labels):
        raise Doubt(f"'{labels[-1]}' stands among its numbers", line.place)
    if not labels and len(values) > 1 and is_marks(values[0]) and all(map(is_whole, values[1:])):
        labels, values = values[:1], values[1:]  # the count of each mark
    row = PastedRow(labels, values, line.place)
    if values and not is_marks(" ".join(labels)):
        _take_statistic(row, vocabulary)
    meaning = vocabulary.meaning(row.statistic)
    has_numbers = any(looks_numeric(value) and "/" not in value for value in values)
    is_aside = meaning.is_test or meaning.is_rank or vocabulary.is_total(" ".join(row.labels))
    row.is_result = has_numbers and not is_aside
    return row


def _take_statistic(row: PastedRow, vocabulary: Vocabulary) -> None:
    """Take a statistic off the end of the row's label. 'Mean rank' stays whole, as a total's."""
    is_long_total = len(row.labels) > 1 and vocabulary.is_total(" ".join(row.labels))
    for start in range(len(row.labels)):
        ending = " ".join(row.labels[start:])
        meaning = vocabulary.meaning(ending)
        if meaning.is_statistic and not (is_long_total and (meaning.is_rank or meaning.is_test)):
            row.labels, row.statistic = row.labels[:start], ending
            return


def _take_sizes(rows: list[PastedRow], vocabulary: Vocabulary) -> None:
    """Take a size off the end of each row's label.

    'F1 D=30 Mean' has one. So has 'F1 30 Mean', where the subjects are not bare numbers.
    """
    are_bare = any(
        len(row.labels) > 1 and is_whole(row.labels[-1]) and row.statistic for row in rows
    )
    for row in rows:
        if row.labels and row.values:
            last = row.labels[-1]
            if vocabulary.meaning(last).is_size or (are_bare and is_whole(last)):
                row.size = row.labels.pop()


def _attach_marks(rows: list[PastedRow]) -> None:
    """Join each mark to the number before it. A dash is a mark if most rows have one there."""
    # Means may have marks where their stds have none.
    sizes = Counter(row.statistic for row in rows)
    marked = Counter((row.statistic, column) for row in rows for column in _marked(row.values))
    for row in rows:
        values: list[str] = []
        column, takes_mark = -1, False
        for word in row.values:
            is_usual = 2 * marked[row.statistic, column] > sizes[row.statistic]
            if is_marks(word) and takes_mark and (word != "-" or is_usual):
                values[-1] += f" {word}"
            else:
                values.append(word)
            if not is_marks(word):
                column += 1
            takes_mark = looks_numeric(word) and not _MARKED.search(word)
        row.values = values


def _marked(values: list[str]) -> set[int]:
    """Return the indices of the numbers that have a mark or a dash after them."""
    columns, column = set(), -1
    for word in values:
        if not is_marks(word):
            column += 1
        if is_marks(word) or _MARKED.search(word):
            columns.add(column)
    return columns


def _even_out(rows: list[PastedRow], *, may_be_signs: bool) -> int:
    """Give every row the usual count of values, and return that count.

    The dashes that are left are gaps, or else minus signs: whichever gives that count.
    """
    sure = [row for row in rows if "-" not in row.values]
    if not sure and len({len(row.values) for row in rows}) > 1:
        raise Doubt("cannot tell if its dashes are minus signs, marks or gaps", rows[0].place)
    counts = Counter(len(row.values) for row in sure or rows)
    count = max(counts, key=lambda own: (counts[own], own))
    for row in rows:
        if len(row.values) > count and "-" in row.values:
            if not may_be_signs and "-" in row.values[1:]:
                raise Doubt(
                    "cannot tell if a dash in this row is a minus sign or a mark", row.place
                )
            row.values = _with_signs(row.values)
        if len(row.values) != count:
            raise Doubt(
                f"{len(row.values)} numbers, where the other rows have {count}, so that their "
                "columns cannot be told. Put NA in each gap",
                row.place,
            )
    return count


def _with_signs(values: list[str]) -> list[str]:
    """Join each dash to the number after it, as some journals set a space after a minus sign."""
    joined: list[str] = []
    for word in values:
        if joined and joined[-1] == "-" and word[0].isdigit():
            joined[-1] += word
        else:
            joined.append(word)
    return joined


def _refuse_unsigned(rows: list[PastedRow]) -> None:
    """Refuse 6.34E05 in a table with no negative exponent, as its minus sign was dropped."""
    values = [(value, row.place) for row in rows for value in row.values]
    if any(re.search(r"\d ?[eE] ?-", value) for value, _ in values):
        return
    for value, place in values:
        if re.search(r"\d[eE]0[1-9]", value):
            raise Doubt(f"in '{value}' the exponent seems to have lost its sign", place)
