"""Cut a grid into its tables, side by side or one under another, and each into header and body."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from evobench.published.grids import Grid, Line
from evobench.published.layouts.headings import plain_label, role_of, tags_of
from evobench.published.layouts.names import is_numbered, is_problem, is_total
from evobench.tabular.spelling import MISSING, caption_number, is_marks, is_whole, looks_numeric

_SAMPLE = 500  # lines, from which columns are told
_HEADER_LINES = 40


@dataclass
class Part:
    grid: Grid
    caption: str = ""
    header: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    continues: bool = False  # it is a panel or a page of the table before it


def parts_of(grid: Grid) -> list[Part]:
    sides = [grid.lines] if grid.ragged or is_long(grid.lines) else _sides(grid.lines)
    parts: list[Part] = []
    for lines in sides:
        own = list(_stacked(grid, lines))
        if parts and own:
            own[0].continues = True
        parts += own
    for previous, part in pairwise(parts):
        part.continues = (part.continues or bool(grid.caption)) and not part.caption
        part.caption = previous.caption if part.continues else part.caption
    for part in parts:
        is_own = caption_number(part.caption) or not grid.caption
        part.caption = part.caption if is_own else f"{grid.caption} {part.caption}".strip()
    return parts


def is_long(lines: list[Line]) -> bool:
    roles = (set(map(role_of, line.cells)) for line in lines[:_HEADER_LINES])
    return any({"statistic", "value"} <= own for own in roles)


def has_numbers(line: Line) -> bool:
    return any(map(looks_numeric, line.cells))


def _words(line: Line) -> list[str]:
    return [text for text in line.texts if not (MISSING.fullmatch(text) or is_marks(text))]


def _sides(lines: list[Line]) -> list[list[Line]]:
    """A second column of problems, to the right of some numbers, starts another table."""
    labels: Counter[int] = Counter()
    reals = set()
    for line in filter(has_numbers, lines[:_SAMPLE]):
        labels.update(k for k, cell in enumerate(line.cells) if is_numbered(plain_label(cell)))
        reals |= {k for k, c in enumerate(line.cells) if looks_numeric(c) and not is_whole(c)}
    columns = {k for k, count in labels.items() if count > 1}
    for line in lines[:_HEADER_LINES]:
        headed = [k for k, cell in enumerate(line.cells) if role_of(cell) in ("problem", "number")]
        columns |= {k for k in headed if line.cells.count(line.cells[k]) > 1 and k not in reals}
    starts = [0]
    for column in sorted(columns)[1:]:
        if any(starts[-1] <= k < column for k in reals) and max(reals) > column:
            starts.append(column)
    return [
        [line._replace(cells=line.cells[start:end]) for line in lines]
        for start, end in zip(starts, [*starts[1:], None], strict=True)
    ]


def _stacked(grid: Grid, lines: list[Line]) -> Iterator[Part]:
    part, long = Part(grid), is_long(lines)
    between: list[Line] = []  # the lines since the last row of numbers
    for line in lines:
        if not has_numbers(line) or _is_numeric_heading(line, part, between):
            between.append(line)
            continue
        if part.body and not long and (start := _next_table(between, part)) is not None:
            part.body += [own for own in between[:start] if own.texts]
            yield part
            between = between[start:]
            part = Part(grid, continues=all(own.texts for own in between))
        between = [own for own in between if own.texts and not _repeats(own, part)]
        if part.body:
            part.body += between
        else:
            _open(part, between, line)
        part.body.append(line)
        between = []
    if part.body:
        part.body += [line for line in between if line.texts and not _repeats(line, part)]
        yield part


def _is_numeric_heading(line: Line, part: Part, between: list[Line]) -> bool:
    """Whether its numbers head columns: dimensions, problems, or a parameter's values."""
    first = line.texts[0]
    if (role_of(first) in ("problem", "algorithm") and len(first) > 1) or caption_number(first):
        return True
    if first.casefold() == "f" and not part.body and not any(map(_is_header, between)):
        return True
    if sum(bool(tags_of(text).statistics) for text in line.texts) > 2:
        return all(text.endswith("%") for text in filter(looks_numeric, line.texts))
    if part.body and all(own.texts for own in between):
        return False
    numbers = list(dict.fromkeys(filter(looks_numeric, line.cells)))
    if not all(number.isdigit() for number in numbers) or "0" in numbers or len(numbers) < 2:
        return False
    words = [text for text in line.texts if text not in numbers]
    has_corner = all(map(role_of, words)) if words else not line.cells[0]
    return has_corner and all(int(a) < int(b) for a, b in pairwise(numbers))


def _repeats(line: Line, part: Part) -> bool:
    return any(line.cells == own.cells for own in part.header)


def _is_row(line: Line) -> bool:
    """One that has no numbers: gaps, marks, totals, or words in the place of results."""
    words = _words(line)
    if words[:1] == ["verdict"]:
        return True
    if len(words) < 2:
        return len(words) < len(line.texts) or is_problem(line.texts[0])
    problems = [is_problem(plain_label(word)) for word in words]
    return (problems[0] and not all(problems)) or is_total(line.cells[0])


def _is_header(line: Line) -> bool:
    words = _words(line)
    if len(words) < 2 or _is_row(line):
        return False
    statistics = sum(bool(tags_of(cell).statistics) for cell in line.cells)
    has_corner = any(role_of(word) in ("problem", "number", "algorithm") for word in words)
    is_full = bool(line.cells[-1]) and sum(map(bool, line.cells)) >= len(line.cells) - 2
    are_names = is_full and not line.cells[0] and not statistics
    return has_corner or statistics > 1 or are_names


def _next_table(between: list[Line], part: Part) -> int | None:
    """Where the lines between two rows of numbers start another table, if they do."""
    gap = next((k for k, line in enumerate(between) if not line.texts), None)
    if gap is not None and any(len(_words(o)) > 1 and not _is_row(o) for o in between[gap:]):
        return gap
    new = [line for line in between if line.texts and not _repeats(line, part)]
    is_other = any(len(line.texts) > 1 or caption_number(line.texts[0]) for line in new)
    if not (is_other and any(map(_is_header, between))):
        return None
    return next(k for k, line in enumerate(between) if line.texts and not _is_row(line))


def _open(part: Part, above: list[Line], first: Line) -> None:
    """Share the lines above the first numbers among the caption, the header and the body."""
    end = len(above)
    while end and _starts_body(above[end - 1], above[: end - 1], first, part.grid.ragged):
        end -= 1
    part.header, part.body = above[:end], above[end:]
    if part.grid.ragged or part.grid.drawn:
        for k, line in reversed(list(enumerate(part.header))):
            if caption_number(line.texts[0]):
                part.caption, part.header = line.texts[0], part.header[k + 1 :]
                break
        return
    titles = []
    while part.header and _is_title(part.header[0], is_last=len(part.header) == 1):
        titles.append(" ".join(part.header.pop(0).texts))
    numbered = [k for k, title in enumerate(titles) if caption_number(title)]
    part.caption = " ".join(titles[numbered[-1] :] if numbered else titles[-1:])


def _is_title(line: Line, *, is_last: bool) -> bool:
    first = line.texts[0]
    if caption_number(first):
        return True
    is_alone = (
        len(line.texts) == 1
        and bool(line.cells[0])
        and role_of(first) not in ("problem", "number", "algorithm")
    )
    is_comment = first.startswith("# ") and not role_of(first[2:])
    return not is_last and (is_alone or is_comment or len(first.split()) > 4)


def _starts_body(line: Line, above: list[Line], first: Line, ragged: bool) -> bool:
    """A label on a line of its own, a section's title, or a row without numbers."""
    words = [plain_label(word) for word in _words(line)]
    if not words or any(role_of(word) for word in words if len(words) == 1 or not ragged):
        return not words
    is_under_header = any(len(own.texts) > 1 for own in above)
    tags = tags_of(" ".join(words))
    if is_under_header and tags.dimension and not tags.name and not tags.statistics:
        return True
    if ragged:
        has_gaps = len(words) < len(line.texts) and len(words) < 4
        is_section = is_under_header and words[-1].casefold() in ("functions", "problems")
        follows_problem = any(is_problem(own.texts[0]) for own in above[-1:])  # in a header
        is_label = len(words) == 1 and is_problem(words[0]) and not follows_problem
        return has_gaps or is_section or is_label
    reals = [k for k, cell in enumerate(first.cells) if looks_numeric(cell) and not is_whole(cell)]
    start = min(reals or [k for k, c in enumerate(first.cells) if k and looks_numeric(c)] or [0])
    beside = set(_words(line._replace(cells=line.cells[start:]))) - set(line.cells[:1])
    return not beside and start > 0 and (is_under_header or is_problem(words[0]))
