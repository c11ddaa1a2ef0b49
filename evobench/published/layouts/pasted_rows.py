"""The labels and the numbers of pasted rows. A lone dash is a mark, a gap or a minus sign."""

import re
from collections import Counter
from dataclasses import dataclass

from evobench.published.grids import Doubt, Line, Place
from evobench.published.layouts.headings import UNUSED, plain_label, tags_of
from evobench.published.layouts.names import is_total
from evobench.tabular.spelling import MARK, MISSING, is_marks, is_whole, looks_numeric

_MARKED = re.compile(rf"\d[)}}]? ?{MARK}$")


@dataclass
class Pasted:
    labels: list[str]
    values: list[str]
    place: Place
    statistic: str = ""
    dimension: str = ""

    @property
    def is_result(self) -> bool:
        is_aside = tags_of(self.statistic).statistics in ((UNUSED,), ("rank",))
        has_numbers = any(looks_numeric(word) and "/" not in word for word in self.values)
        return has_numbers and not is_aside and not is_total(" ".join(self.labels))


def split_rows(lines: list[Line]) -> list[Pasted]:
    """All rows of results have as many values."""
    rows = [_split(line) for line in lines]
    results = [row for row in rows if row.is_result] or [row for row in rows if row.values]
    if not results:
        raise Doubt("its rows mix words and numbers", lines[0].place)
    _take_dimensions(rows)
    words = [word for row in results for word in row.values]
    has_marks = any(word != "-" and (is_marks(word) or _MARKED.search(word)) for word in words)
    if has_marks:
        _drop_marks(results)
    has_signs = any(re.match(r"-\d", word) for word in words)
    count = _even_out(results, may_be_signs=not (has_marks or has_signs))
    for row in rows:
        if not row.is_result and row.values and len(row.values) != count:
            # Too few or too many to be given columns. Totals are kept, to be named.
            row.values = row.values[:count] if is_total(" ".join(row.labels)) else ["-"] * count
    _refuse_unsigned(results)
    return rows


def _is_value(word: str) -> bool:
    return looks_numeric(word) or is_marks(word) or bool(MISSING.fullmatch(word)) or word == "Inf"


def _split(line: Line) -> Pasted:
    words = line.cells
    if len(words) == 1 and not re.search(r"\d[.,eE]", words[0]):
        return Pasted([plain_label(words[0])], [], line.place)
    start = len(words)
    while start and _is_value(words[start - 1]):
        start -= 1
    labels, values = [plain_label(word) for word in words[:start]], words[start:]
    if any(looks_numeric(word) and not is_whole(word) for word in labels):
        raise Doubt(f"'{labels[-1]}' stands among its numbers", line.place)
    if not labels and values[1:] and is_marks(values[0]) and all(map(is_whole, values[1:])):
        labels, values = values[:1], values[1:]  # the count of each mark
    if not any(map(looks_numeric, values)):
        values = ["-"] * len(values)
    row = Pasted(labels, values, line.place)
    for k in range(len(labels)) if values else ():
        tags = tags_of(" ".join(labels[k:]))
        is_closing = (
            is_total(" ".join(labels))
            and len(labels) > 1
            and tags.statistics[-1:] in (("rank",), (UNUSED,))
        )
        if tags.statistics and not (tags.name or tags.dimension or is_closing):
            row.labels, row.statistic = labels[:k], " ".join(labels[k:])
            break
    return row


def _take_dimensions(rows: list[Pasted]) -> None:
    """F1 D=30 Mean; and F1 30 Mean, in a table whose problems are not bare numbers."""
    are_named = any(row.labels[1:] and is_whole(row.labels[-1]) and row.statistic for row in rows)
    for row in rows:
        if row.labels and row.values:
            tags = tags_of(row.labels[-1])
            if (tags.dimension and not tags.name) or (are_named and is_whole(row.labels[-1])):
                row.dimension = row.labels.pop()


def _drop_marks(rows: list[Pasted]) -> None:
    """In a table with other marks, a dash is one if most rows have a mark after that number."""
    # Means may have marks where their stds have none.
    sizes = Counter(row.statistic for row in rows)
    marked = Counter((row.statistic, column) for row in rows for column in _marked(row.values))
    for row in rows:
        kept: list[str] = []
        is_open = False
        for word in row.values:
            column = sum(not is_marks(own) for own in kept) - 1
            is_usual = 2 * marked[row.statistic, column] > sizes[row.statistic]
            if not (is_marks(word) and is_open and (word != "-" or is_usual)):
                kept.append(word)
            is_open = looks_numeric(word) and not _MARKED.search(word)
        row.values = kept


def _marked(values: list[str]) -> set[int]:
    """Which of the numbers have a mark or a dash after them."""
    columns, column = set(), -1
    for word in values:
        column += not is_marks(word)
        if is_marks(word) or _MARKED.search(word):
            columns.add(column)
    return columns


def _even_out(rows: list[Pasted], *, may_be_signs: bool) -> int:
    """The dashes that are left are gaps, or else minus signs: whichever gives the usual count."""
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
    """Some journals set a space after the minus sign."""
    joined: list[str] = []
    for word in values:
        if joined and joined[-1] == "-" and word[0].isdigit():
            joined[-1] += word
        else:
            joined.append(word)
    return joined


def _refuse_unsigned(rows: list[Pasted]) -> None:
    """6.34E05, in a table without a negative exponent, is what a dropped minus sign leaves."""
    words = [(word, row.place) for row in rows for word in row.values]
    if not any(re.search(r"\d ?[eE] ?-", word) for word, _ in words):
        for word, place in words:
            if re.search(r"\d[eE]0[1-9]", word):
                raise Doubt(f"in '{word}' the exponent seems to have lost its sign", place)
