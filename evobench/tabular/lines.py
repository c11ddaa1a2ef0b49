"""Tell what kind of line of a grid this is: a row of numbers, a header, or a title."""

import re
from itertools import pairwise

from evobench.tabular.model import Cell
from evobench.tabular.spelling import (
    MISSING,
    caption_number,
    is_marks,
    is_verdict,
    looks_numeric,
)
from evobench.tabular.vocabulary import Corner, Vocabulary

Line = list[Cell]

NAMING_CORNERS = (Corner.SUBJECT, Corner.NUMBER, Corner.RIVAL)
_MOST_LABELS = 3  # before the marks or gaps of a row without numbers
_FEWEST_STEPS = 4  # values of a parameter, for them to be taken as headings
_MOST_HEADING_WORDS = 4  # a longer text at the start of a line over a table is a title


def texts(line: Line) -> list[str]:
    """Return the line's texts that are not blank. A cell that spans several columns counts once."""
    return [
        cell.text
        for k, cell in enumerate(line)
        if cell.text and not (k and _is_same(line[k - 1], cell))
    ]


def _is_same(first: Cell, second: Cell) -> bool:
    return first is second or (first.place.box is not None and first == second)


def text_at(line: Line, column: int) -> str:
    return line[column].text if column < len(line) else ""


def joined_cells(first: Cell, second: Cell) -> Cell:
    """Join two halves of a cell. A cell that spans both places is returned as it is."""
    if not first.text:
        return second
    if not second.text or first is second:
        return first
    box = first.place.box and second.place.box and first.place.box.joined(second.place.box)
    is_on_one_page = first.place.page == second.place.page
    place = first.place._replace(box=box) if is_on_one_page else first.place
    gap = "" if first.text.endswith("-") and first.text[0].isalpha() else " "
    return Cell(first.text + gap + second.text, place, first.bold)


def words(line: Line) -> list[str]:
    """Return the line's texts that are no gaps, marks or verdicts."""
    return [t for t in texts(line) if not (MISSING.fullmatch(t) or is_marks(t) or is_verdict(t))]


def has_numbers(line: Line) -> bool:
    return any(looks_numeric(cell.text) for cell in line)


def is_wordless_row(line: Line, vocabulary: Vocabulary) -> bool:
    """Say whether a line without numbers is still a row: of gaps, marks, totals or words."""
    own, first = words(line), texts(line)[0]
    if own[:1] == ["verdict"]:
        return True
    if len(own) < 2:
        has_gaps_or_marks = len(own) < len(texts(line))
        return has_gaps_or_marks or (vocabulary.is_subject(first) and line[0].text == first)
    if len(own) <= _MOST_LABELS and len(texts(line)) >= 2 * len(own):
        return True  # its labels, and then marks or gaps
    are_subjects = [vocabulary.is_subject(word) for word in own]
    are_statistics = [vocabulary.meaning(word).is_statistic for word in own[1:]]
    if are_subjects[0] and not all(are_subjects):
        return not (all(are_statistics) and len(own) > 2)
    return vocabulary.is_total(line[0].text) and not all(are_statistics)


def is_header(line: Line, vocabulary: Vocabulary) -> bool:
    own = words(line)
    if len(own) < 2 or is_wordless_row(line, vocabulary):
        return False
    statistics = sum(vocabulary.meaning(cell.text).has_statistic for cell in line if cell.text)
    has_corner = any(vocabulary.corner(word) in NAMING_CORNERS for word in own)
    is_full = bool(line[-1].text) and len(texts(line)) >= len(line) - 2
    may_lack_corner = not line[0].text or line[0].place.box is not None
    are_names = (is_full or len(own) > 2) and may_lack_corner and not statistics
    return has_corner or statistics > 1 or are_names or all(map(vocabulary.is_subject, own))


def is_numeric_header(
    line: Line, vocabulary: Vocabulary, *, is_first: bool, may_begin: bool
) -> bool:
    """Say whether the line's numbers head columns, as sizes, subjects or a parameter's values.

    `is_first` says that no header stands above it, and `may_begin` that no row stands right above.
    """
    own = texts(line)
    numbers = list(dict.fromkeys(filter(looks_numeric, own)))
    if caption_number(own[0]):
        return True
    are_results = any(re.search(r"±|\d ?\(|\.\d+ ?[eE×]|\.\d{3}", text) for text in numbers)
    has_corner_first = vocabulary.corner(own[0]) in (Corner.SUBJECT, Corner.RIVAL)
    could_head = is_first or (len(own[0]) > 1 and (may_begin or _rise(numbers)))
    if has_corner_first and could_head and not are_results:
        return True
    if sum(vocabulary.meaning(text).has_statistic for text in own) > 2:
        are_plain = all(text.endswith("%") or text.isdigit() for text in numbers)
        return are_plain and 2 * len(numbers) < len(own)
    is_on_page = bool(line[0].place.page)
    if not may_begin or are_results:
        return False
    if is_on_page and is_first and 2 * len(numbers) < len(own) - 1:
        return True
    others = [text for text in own if text not in numbers]
    has_corner = all(map(vocabulary.corner, others)) if others else not line[0].text
    is_plain_label = is_on_page and len(numbers) > 2 and not any(map(vocabulary.is_subject, others))
    if is_on_page and is_first and not line[0].text and _are_steps(numbers):
        return True
    return _rise(numbers) and (has_corner or (is_plain_label and is_first))


def _are_steps(numbers: list[str]) -> bool:
    """Say whether the numbers are a parameter's values, such as 0.1, 0.2, 0.5 and 1."""
    if len(numbers) < _FEWEST_STEPS:
        return False
    if not all(re.fullmatch(r"\d+(?:\.\d\d?)?", text) for text in numbers):
        return False
    return all(float(a) < float(b) for a, b in pairwise(numbers))


def _rise(numbers: list[str]) -> bool:
    if len(numbers) < 2 or "0" in numbers or not all(map(str.isdecimal, numbers)):
        return False
    return all(int(a) < int(b) for a, b in pairwise(numbers))


def is_title(line: Line, vocabulary: Vocabulary, *, is_last: bool) -> bool:
    """Say whether a line over a table is no part of its header.

    `is_last` says that the rows come next.
    """
    first = texts(line)[0]
    if caption_number(first):
        return True
    if is_last:
        return False
    is_only_text = len(texts(line)) == 1 and bool(line[0].text)
    is_alone = is_only_text and vocabulary.corner(first) not in NAMING_CORNERS
    is_comment = first.startswith("# ") and not vocabulary.corner(first[2:])
    return is_alone or is_comment or len(first.split()) > _MOST_HEADING_WORDS
