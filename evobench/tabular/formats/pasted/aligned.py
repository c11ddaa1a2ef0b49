"""Cut a table's lines into columns by where their words stand, if they stand in columns."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from evobench.tabular.formats.pasted.blocks import Block
from evobench.tabular.formats.pasted.words import TextLine, Word, pieces
from evobench.tabular.model import Cell
from evobench.tabular.spelling import is_marks, looks_numeric
from evobench.tabular.vocabulary import Vocabulary

_HEADING_WORDS = 4  # a phrase of more, alone on its line, is a title


class Column(NamedTuple):
    left: float
    right: float


def in_columns(block: Block, vocabulary: Vocabulary) -> list[list[Cell]] | None:
    """Return the block's header and rows as cells, or None if its words are not in columns.

    A heading that is centred over several columns stands in the nearest of them.
    """
    if block.is_single_spaced:
        return None
    phrases = vocabulary.phrases
    rows = [_cells(line, phrases) for line in block.body]
    columns = _columns(rows)
    if not columns:
        return None
    body = []
    for row in rows:
        if (texts := _placed(row, columns)) is None:
            return None
        body.append(texts)
    header = [_cut_at_edges(line, columns, phrases) for line in block.above]
    if header and not _stands_over(header, columns):
        return None
    numeric = {k for texts in body for k, text in enumerate(texts) if looks_numeric(text)}
    headings = []
    for line in header:
        words = _heading_words(line, columns, numeric, phrases, is_lowest=line is header[-1])
        headings.append(_headings(line, words, columns, numeric))
    return [
        [Cell(text, line.place) for text in texts]
        for line, texts in zip([*header, *block.body], [*headings, *body], strict=True)
    ]


def _cells(line: TextLine, phrases: re.Pattern[str]) -> list[Word]:
    """Return the line's phrases, each cut if it holds several numbers, or a label and a number."""
    cells: list[Word] = []
    for phrase in line.phrases:
        parts = pieces(phrase, phrases)
        numbers = [part for part in parts if looks_numeric(part.text)]
        has_words = any(part not in numbers and not is_marks(part.text) for part in parts)
        ends_in_result = numbers == parts[-1:] and re.match(r"-?\d+\.", parts[-1].text)
        if len(numbers) > 1 or (has_words and ends_in_result):
            cells += parts
        elif cells and _is_spread_of(cells[-1].text, phrase.text):
            cells[-1] = Word(f"{cells[-1].text} {phrase.text}", cells[-1].left, phrase.right)
        else:
            cells.append(phrase)
    return cells


def _is_spread_of(number: str, text: str) -> bool:
    """Say whether the text goes on from the number, as in '1.5   ± 0.2' and '1.5 ±   0.2'."""
    if not looks_numeric(number):
        return False
    return number.endswith("±") or (text.startswith("±") and "±" not in number)


def _overlapped(word: Word, columns: list[Column]) -> list[int]:
    return [k for k, (left, right) in enumerate(columns) if word.left < right and left < word.right]


def _nearest(word: Word, columns: list[Column]) -> int:
    gaps = [max(left, word.left) - min(right, word.right) for left, right in columns]
    return gaps.index(min(gaps))


def _columns(rows: list[list[Word]]) -> list[Column]:
    """Find the columns from the rows with the usual count of numbers, and from labels apart."""
    counts = [sum(looks_numeric(cell.text) for cell in row) for row in rows]
    if not any(counts):
        return []
    usual = Counter(filter(None, counts)).most_common(1)[0][0]
    full = [row for row, count in zip(rows, counts, strict=True) if count >= usual]
    full = [row for row in full if not _has_tally(row)] or full
    columns: list[Column] = []
    for cell in sorted((cell for row in full for cell in row), key=lambda word: word.left):
        if columns and cell.left < columns[-1].right:
            columns[-1] = Column(columns[-1].left, max(columns[-1].right, cell.right))
        else:
            columns.append(Column(cell.left, cell.right))
    for row in rows:
        for cell in row:
            if not _overlapped(cell, columns) and (len(row) > 1 or cell.right <= columns[0].left):
                columns = sorted([*columns, Column(cell.left, cell.right)])
    return columns


def _has_tally(row: list[Word]) -> bool:
    """Say whether the row has a count such as 3/1/2, which may stand under several columns."""
    return any("/" in cell.text and looks_numeric(cell.text) for cell in row)


def _placed(row: list[Word], columns: list[Column]) -> list[str] | None:
    """Return the row's text in each column, or None if a number would share its column."""
    texts = [""] * len(columns)
    for word in row:
        under, is_number = _overlapped(word, columns), looks_numeric(word.text)
        column = under[0] if under and not is_number else _nearest(word, columns)
        if texts[column] and (is_number or looks_numeric(texts[column])):
            return None
        texts[column] = f"{texts[column]} {word.text}".strip()
    return texts


def _cut_at_edges(line: TextLine, columns: list[Column], phrases: re.Pattern[str]) -> TextLine:
    """Cut apart the headings that are flush right, which can be one space apart if wide."""
    edges = {column.right for column in columns}
    cut: list[Word] = []
    for phrase in line.phrases:
        words = pieces(phrase, phrases)
        cut += words if all(word.right in edges for word in words) else [phrase]
    return line._replace(phrases=cut)


def _stands_over(header: list[TextLine], columns: list[Column]) -> bool:
    """Say whether each of the lowest headings has a column of its own."""
    lowest = next((line.phrases for line in reversed(header) if len(line.phrases) > 1), [])
    are_narrow = all(len(_overlapped(phrase, columns)) < 2 for phrase in lowest)
    nearest = {_nearest(phrase, columns) for phrase in lowest}
    return are_narrow and bool(lowest) and len(nearest) == len(lowest)


def _heading_words(
    line: TextLine,
    columns: list[Column],
    numeric: set[int],
    phrases: re.Pattern[str],
    *,
    is_lowest: bool,
) -> Iterator[Word]:
    """Yield the line's phrases, cut where headings of narrow columns are one space apart."""
    for phrase in line.phrases:
        under, parts = _overlapped(phrase, columns), pieces(phrase, phrases)
        is_each_own = [_nearest(part, columns) for part in parts] == under
        starts_over_labels = len(under) > 1 and under[0] not in numeric and under[-1] in numeric
        if is_lowest and is_each_own and set(under) <= numeric:
            yield from parts
        elif len(parts) > 1 and starts_over_labels:
            yield parts[0]
            yield Word(phrase.text[len(parts[0].text) :].strip(), parts[1].left, phrase.right)
        else:
            yield phrase


def _headings(
    line: TextLine, words: Iterator[Word], columns: list[Column], numeric: set[int]
) -> list[str]:
    """Return the heading in each column.

    Prose, and a line whose headings cannot each have a column, go whole into the first cell.
    """
    whole = [line.text] + [""] * (len(columns) - 1)
    if len(line.phrases) == 1 and len(line.text.split()) > _HEADING_WORDS:
        return whole
    texts = [""] * len(columns)
    for word in words:
        column = _nearest(word, columns)
        if texts[column] and column in numeric:
            return whole  # one of them heads a column without numbers, or was cut wrongly
        texts[column] = f"{texts[column]} {word.text}".strip()
    return texts
