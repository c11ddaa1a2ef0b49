"""Count the first columns that hold labels. They are the stub, and the figures follow."""

from dataclasses import dataclass
from itertools import pairwise

from evobench.tabular.lines import Line, has_numbers, texts
from evobench.tabular.spelling import MISSING, is_marks, is_verdict, is_whole, looks_numeric
from evobench.tabular.vocabulary import Corner, Vocabulary

_NUMERIC_SHARE = 1 / 3  # a column is one of numbers if this share of its cells are
_LARGEST_STEP = 5  # between the numbers of two subjects that follow each other
_HEADER_LINES = 4
_LARGEST_FIRST = 3  # the numbers of subjects begin no higher than this


@dataclass
class _Column:
    path: list[str]  # its headings
    cells: list[str]  # without the gaps and the totals
    is_sparse: bool  # many rows have nothing in it
    has_loose_labels: bool  # on lines of their own

    @property
    def heading(self) -> str:
        return self.path[-1] if self.path else ""

    @property
    def has_numbers(self) -> bool:
        return sum(map(looks_numeric, self.cells)) >= max(1, _NUMERIC_SHARE * len(self.cells))

    @property
    def has_words(self) -> bool:
        are_marks = all(is_marks(text) or is_verdict(text) for text in self.cells)
        return not (self.has_numbers or are_marks)

    @property
    def is_whole(self) -> bool:
        return all(is_whole(text) or not looks_numeric(text) for text in self.cells)


def stub_width(header: list[Line], body: list[Line], vocabulary: Vocabulary) -> int:
    """Return the count of columns in the stub. The lines must all be of one length."""
    rows = list(filter(has_numbers, body))
    rows = [line for line in rows if not _is_total(line, vocabulary)] or rows
    loose = [line for line in body if len(texts(line)) == 1 and not has_numbers(line)]
    columns = []
    for k in range(len(rows[0])):
        path = [line[k].text for line in header[-_HEADER_LINES:] if line[k].text]
        cells = [line[k].text for line in rows if not MISSING.fullmatch(line[k].text)]
        is_sparse = 1 < len(cells) <= (len(rows) + 1) / 2
        columns.append(_Column(path, cells, is_sparse, any(line[k].text for line in loose)))
    for k, column in enumerate(columns):
        before, after = columns[:k], columns[k + 1 :]
        if column.has_numbers:
            if not _are_labels(column, before, after, vocabulary, has_header=bool(header)):
                return k
        elif _is_rival_without_results(column, before, after, vocabulary):
            return k
    return len(columns)


def _is_total(line: Line, vocabulary: Vocabulary) -> bool:
    first = texts(line)[0]
    return vocabulary.is_total(first) and not vocabulary.meaning(first).has_statistic


def _is_rival_without_results(
    column: _Column, before: list[_Column], after: list[_Column], vocabulary: Vocabulary
) -> bool:
    """Say whether it is a column of gaps under a name.

    Such a column keeps its place among the figures, so that the headings span rightly.
    """
    is_named = bool(column.heading) and not vocabulary.corner(column.heading)
    is_after_labels = any(o.has_words for o in before) and not any(o.has_words for o in after)
    return is_named and is_after_labels and not column.cells and not column.has_loose_labels


def _are_labels(
    column: _Column,
    before: list[_Column],
    after: list[_Column],
    vocabulary: Vocabulary,
    *,
    has_header: bool,
) -> bool:
    """Say whether a column of numbers holds labels all the same, such as sizes or budgets."""
    if not any(other.has_numbers for other in after):
        return False
    if after[0].has_words and (column.is_whole or column.is_sparse):
        return True
    corner = vocabulary.corner(column.heading) if column.heading else None
    if corner:
        is_vague = len(column.heading) == 1 or corner is Corner.WORDS  # a rival may be called D
        is_over_rivals = corner is Corner.RIVAL and after[0].heading == column.heading
        if not is_over_rivals and (column.is_whole or not is_vague):
            return True
    if not column.is_whole or vocabulary.meaning(column.heading).has_statistic:
        return False
    if column.is_sparse and not column.path:
        return True
    if any(other.cells for other in before):
        return False
    numbers = [int(float(t.replace(",", "."))) for t in dict.fromkeys(column.cells) if is_whole(t)]
    if not all(0 < b - a <= _LARGEST_STEP for a, b in pairwise(numbers)):
        return False
    if has_header and not column.path:
        return True
    is_named_by_user = 1 + len(after) == vocabulary.given_columns
    return len(numbers) > 2 and numbers[0] <= _LARGEST_FIRST and not is_named_by_user
