"""Cut a grid into parts, side by side or one under another, and each into its header and body."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from evobench.tabular import lines as kinds
from evobench.tabular.lines import Line, has_numbers, texts, words
from evobench.tabular.model import Grid
from evobench.tabular.spelling import caption_number, is_whole, looks_numeric
from evobench.tabular.vocabulary import Vocabulary

_SAMPLE = 500  # the columns are told from so many lines
_HEADER_LINES = 40  # headings are looked for in so many lines
_COUNTS = 3  # of wins, ties and losses
_CONTINUED = re.compile(
    r"(?i)\W*(?:table \S+\W+)?(?:to be )?cont(?:inued|d|\.)?(?: (?:on|from) .*)?\W*"
)


@dataclass
class Part:
    title: str = ""  # the text that stands over it in the grid
    header: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    continues: bool = False  # it is of the same table as the part before it


def parts_of(grid: Grid, vocabulary: Vocabulary) -> list[Part]:
    parts: list[Part] = []
    for lines in _sides(grid.lines, vocabulary):
        own = list(_stacked(lines, grid, vocabulary))
        if parts and own:
            own[0].continues = True
        parts += own
    for part in parts[1:]:
        is_of_one_table = grid.is_delimited or bool(grid.caption)
        is_titled = bool(caption_number(part.title) if is_of_one_table else part.title)
        part.continues = (part.continues or is_of_one_table) and not is_titled
    return parts


def _sides(lines: list[Line], vocabulary: Vocabulary) -> list[list[Line]]:
    """Cut the lines into the parts that stand side by side.

    A second column of subjects or of rivals, to the right of some numbers, starts a new part.
    """
    numbered: Counter[int] = Counter()
    reals = set()
    for line in filter(has_numbers, lines[:_SAMPLE]):
        numbered.update(k for k, cell in enumerate(line) if vocabulary.is_numbered(cell.text))
        reals |= {k for k, c in enumerate(line) if looks_numeric(c.text) and not is_whole(c.text)}
    columns = {k for k, count in numbered.items() if count > 1 and k not in reals}
    for line in lines[:_HEADER_LINES]:
        own = texts(line)
        for k, cell in enumerate(line):
            is_corner = cell.text and vocabulary.corner(cell.text) in kinds.NAMING_CORNERS
            if is_corner and own.count(cell.text) > 1 and k not in reals:
                columns.add(k)
    starts = [0]
    for column in sorted(columns)[1:]:
        if any(starts[-1] <= k < column for k in reals) and max(reals) > column:
            starts.append(column)
    ends = [*starts[1:], None]
    return [[line[start:end] for line in lines] for start, end in zip(starts, ends, strict=True)]


def _stacked(lines: list[Line], grid: Grid, vocabulary: Vocabulary) -> Iterator[Part]:
    part = Part()
    between: list[Line] = []  # the lines since the last row of numbers
    for line in lines:
        if len(texts(line)) == 1 and _CONTINUED.fullmatch(texts(line)[0]):
            continue
        if not has_numbers(line) or _heads_columns(line, part, between, vocabulary):
            between.append(line)
            continue
        start = _next_part(between, part, vocabulary) if part.body and between else None
        if start is not None:
            part.body += filter(texts, between[:start])
            yield part
            between = between[start:]
            part = Part(continues=all(map(texts, between)))
        if part.body:
            part.body += (own for own in between if texts(own) and not _repeats(own, part))
        else:
            _open(part, list(filter(texts, between)), line, grid, vocabulary)
        part.body.append(line)
        between = []
    if part.body:
        part.body += (own for own in between if texts(own) and not _repeats(own, part))
        yield part


def _heads_columns(line: Line, part: Part, between: list[Line], vocabulary: Vocabulary) -> bool:
    above = list(filter(texts, between))
    is_first = not part.body and not any(kinds.is_header(own, vocabulary) for own in above)
    may_begin = not part.body or len(above) < len(between)
    if _repeats(line, part):
        return True
    return kinds.is_numeric_header(line, vocabulary, is_first=is_first, may_begin=may_begin)


def _repeats(line: Line, part: Part) -> bool:
    own = [cell.text for cell in line]
    return any(own == [cell.text for cell in heading] for heading in part.header)


def _next_part(between: list[Line], part: Part, vocabulary: Vocabulary) -> int | None:
    """Return where the lines between two rows of numbers start another part, or None."""

    def is_row(line: Line) -> bool:
        return kinds.is_wordless_row(line, vocabulary) and not _repeats(line, part)

    gap = next((k for k, line in enumerate(between) if not texts(line)), None)
    if gap is not None and any(len(words(own)) > 1 and not is_row(own) for own in between[gap:]):
        return gap
    written = list(filter(texts, between))
    if not any(kinds.is_header(own, vocabulary) or _repeats(own, part) for own in written):
        return None
    start = next(k for k, line in enumerate(between) if texts(line) and not is_row(line))
    new = [line for line in between[start:] if texts(line) and not _repeats(line, part)]
    if any(len(texts(line)) > 1 or caption_number(texts(line)[0]) for line in new):
        return start
    # A lone heading counts too, if it stands in the place of one that is not repeated.
    repeated = sum(_repeats(own, part) for own in written)
    return start if new and repeated < len(part.header) else None


def _open(part: Part, above: list[Line], first: Line, grid: Grid, vocabulary: Vocabulary) -> None:
    """Share the lines above the first numbers among the title, the header and the body."""
    end = len(above)
    while end and _starts_body(above[end - 1], above[: end - 1], first, grid, vocabulary):
        end -= 1
    part.header, part.body = above[:end], above[end:]
    titles = []
    while part.header and kinds.is_title(part.header[0], vocabulary, is_last=len(part.header) == 1):
        if grid.is_drawn and len(texts(part.header[0])) > 1:
            break
        titles.append(" ".join(texts(part.header.pop(0))))
    numbered = [k for k, title in enumerate(titles) if caption_number(title)]
    part.title = " ".join(titles[numbered[-1] :] if numbered else titles[-1:])


def _starts_body(
    line: Line, above: list[Line], first: Line, grid: Grid, vocabulary: Vocabulary
) -> bool:
    """Say whether the line is a lone label, a section's title, or a row without numbers."""
    own = words(line)
    is_under_header = any(len(texts(other)) > 1 for other in above)
    if not own:
        return not _heads_counts(line)
    if any(map(vocabulary.corner, own)):
        return False
    if is_under_header and len(own) == 1 and _is_section(line, grid, vocabulary):
        return True
    numbers = [k for k, cell in enumerate(first) if looks_numeric(cell.text)]
    reals = [k for k in numbers if not is_whole(first[k].text)]
    start = min(reals or [k for k in numbers if k > 0], default=0)
    has_headings = set(words(line[start:])) - {line[0].text}
    if has_headings or not start or _heads_counts(line):
        return False
    filled = [k for k, cell in enumerate(line[:start]) if cell.text] or [0]
    rows = filter(has_numbers, grid.lines[:_SAMPLE])
    labels_other_rows = any(kinds.text_at(row, filled[-1]) == own[-1] for row in rows)
    # On a page it may be the last line of a heading, unless it has gaps or the row has room for it.
    could_be_heading = grid.is_drawn and len(texts(line)) == len(own) and first[filled[0]].text
    is_label = is_under_header and (labels_other_rows or not could_be_heading)
    return is_label or vocabulary.is_subject(own[0])


def _heads_counts(line: Line) -> bool:
    """Say whether the line is one such as + = - + = -, which repeats three different marks."""
    marks = texts(line)[len(words(line)) :]
    cycle = marks[:_COUNTS]
    is_cycle = len(set(cycle)) == _COUNTS and marks == cycle * (len(marks) // _COUNTS)
    return is_cycle and not line[0].text


def _is_section(line: Line, grid: Grid, vocabulary: Vocabulary) -> bool:
    """Say whether a lone text under the header is a title for rows, and not a heading's end."""
    text = words(line)[0]
    if vocabulary.meaning(text).is_size or vocabulary.is_section(text):
        return True
    if not grid.is_drawn or len(texts(line)) > 1:
        return False
    lone = [own for own in grid.lines if len(texts(own)) == 1 and len(words(own)) == 1]
    others = {
        texts(own)[0]
        for own in lone
        if not has_numbers(own) and bool(own[0].text) == bool(line[0].text)
    }
    return len(others) > 1 or vocabulary.is_subject(text)
