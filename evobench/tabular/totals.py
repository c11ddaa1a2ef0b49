"""Find the rows that sum up others: +/=/-, Mean rank, Total."""

import re
from collections import Counter

from evobench.tabular.lines import words
from evobench.tabular.model import Row
from evobench.tabular.spelling import is_marks, looks_numeric
from evobench.tabular.vocabulary import Vocabulary

_LONG_RUN = 6  # after so many numbered subjects, a row with another name may be a total
_COUNT = re.compile(r"[\d/() ]{1,9}")


def mark_totals(rows: list[Row], start: int, vocabulary: Vocabulary) -> None:
    """Mark the rows that are totals.

    The first row sums up nothing, so a subject there may be called 'test' or 'sum'.
    """
    counts = [Counter(row.cells[k].text for row in rows if row.cells[k].text) for k in range(start)]
    recurring = [_recurring_statistics(own, vocabulary) for own in counts]
    numbered = [k for k, row in enumerate(rows) if _is_numbered(row, start, vocabulary)]
    closing = numbered[-1] + 1 if len(numbered) >= _LONG_RUN else len(rows)
    for k in range(1, len(rows)):
        row, above = rows[k], rows[k - 1]
        labels = [(j, cell.text) for j, cell in enumerate(row.cells[:start]) if cell.text]
        if not labels:
            is_total = above.is_total or any(re.match(r"\d+/\d+/\d", c.text) for c in row.cells)
        elif is_marks(labels[0][1]) or vocabulary.is_total(labels[0][1]):
            column, text = labels[0]
            is_under_total = above.is_total and column > 0 and bool(above.cells[0].text)
            is_total = text not in recurring[column] or is_under_total
        else:
            is_total = k >= closing and _counts_a_group(row, start, vocabulary)
        rows[k] = row._replace(is_total=is_total)


def _recurring_statistics(counts: Counter[str], vocabulary: Vocabulary) -> set[str]:
    """Return the statistics that a column has for each subject. Mean is then no total."""
    statistics = {text for text in counts if vocabulary.meaning(text).has_statistic}
    others = set(counts) - statistics
    names = [text for text in others if not (vocabulary.is_total(text) or is_marks(text))]
    are_mostly_names = sum(counts[text] for text in names) >= sum(counts[t] for t in statistics)
    if are_mostly_names or any(map(vocabulary.is_subject, others)):
        return set()
    most = max(counts[text] for text in statistics)
    return {text for text in statistics if counts[text] > most / 2}


def _is_numbered(row: Row, start: int, vocabulary: Vocabulary) -> bool:
    return any(vocabulary.is_numbered(cell.text) for cell in row.cells[:start])


def _counts_a_group(row: Row, start: int, vocabulary: Vocabulary) -> bool:
    """Say whether the row has whole numbers beside a name such as 'Unimodal'."""
    labels = words(row.cells[:start])
    for text in labels:
        if (
            vocabulary.is_subject(text)
            or vocabulary.meaning(text).has_statistic
            or looks_numeric(text)
        ):
            return False
    are_counts = all(map(_COUNT.fullmatch, words(row.cells[start:])))
    return bool(labels and row.cells[0].text) and are_counts
