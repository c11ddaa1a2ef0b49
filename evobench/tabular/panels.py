"""Make panels of a table's parts: rows under one header, in which each cell has its two paths."""

from evobench.tabular import headers
from evobench.tabular.body import rows_of
from evobench.tabular.lines import Line, has_numbers, joined_cells, texts, words
from evobench.tabular.model import Cell, Doubt, Grid, Panel, Place
from evobench.tabular.parts import Part
from evobench.tabular.spelling import (
    MISSING,
    is_bracketed,
    is_whole,
    looks_numeric,
)
from evobench.tabular.stub_width import stub_width
from evobench.tabular.vocabulary import Corner, Vocabulary

_LABEL_CORNERS = (Corner.SUBJECT, Corner.RIVAL, Corner.SIZE)
_SPREAD_SHARE = 0.8  # a column holds stds if more than this share of its cells are bracketed
_MEASURED_TIERS = 3  # the lowest lines of a header, which show how long a row should be


def panels_of(parts: list[tuple[Part, Grid]], vocabulary: Vocabulary) -> list[Panel]:
    panels: list[Panel] = []
    earlier: list[Line] = []
    for part, grid in _joined(parts):
        header, body = _with_corner(part.header, part.body, vocabulary), part.body
        if not header and earlier:
            header, body = earlier, _padded(body, len(earlier[0]))
        _check_lengths(header, body, grid, vocabulary)
        width = max(map(len, [*header[-1:], *filter(has_numbers, body)]))
        header, body = _fitted(header, width), _fitted(body, width)
        if header and not grid.is_drawn:
            header, body = _with_labels_first(header, body, vocabulary)
        start = stub_width(header, body, vocabulary)
        if len(header) > 1 and _is_first_section(header[0], body, start):
            header, body = header[1:], [header[0], *body]
        earlier = header = headers.completed(header, earlier, start, vocabulary)
        header, body = _with_spreads_joined(header, body, start)
        paths = headers.paths_of(header, start, len(body[0]), grid, vocabulary)
        rows = rows_of(body, start, grid, vocabulary)
        if part.title:
            rows = [row._replace(sections=(part.title, *row.sections)) for row in rows]
        panels.append(Panel(paths, rows, start))
    return [panel for panel in panels if panel.rows]


def _joined(parts: list[tuple[Part, Grid]]) -> list[tuple[Part, Grid]]:
    """Join each part that repeats the header, or has none, to the part before it."""
    joined: list[tuple[Part, Grid]] = []
    for part, grid in parts:
        if joined and _is_more_of(joined[-1][0], part):
            joined[-1][0].body += part.body
        else:
            joined.append((Part(part.title, part.header, list(part.body)), grid))
    return joined


def _is_more_of(last: Part, part: Part) -> bool:
    is_as_wide = len(part.body[-1]) == len(last.body[-1])
    repeats = list(map(texts, part.header)) == list(map(texts, last.header))
    return is_as_wide and not part.title and (repeats or not part.header)


def _with_corner(header: list[Line], body: list[Line], vocabulary: Vocabulary) -> list[Line]:
    """Add the heading of a column of labels, where R or a converter of PDFs has left it out."""
    rows = list(filter(has_numbers, body))
    if len(header) != 1 or any(len(line) != len(header[0]) + 1 for line in rows):
        return header
    first, *rest = header[0]
    blank = first._replace(text="")
    if all(vocabulary.meaning(line[1].text).has_statistic for line in rows[:2]):
        return [[first, blank, *rest]]
    are_subjects = 2 * sum(vocabulary.is_subject(line[0].text) for line in rows) > len(rows)
    if first.text and not vocabulary.corner(first.text) and are_subjects:
        return [[blank, first, *rest]]
    return header


def _with_labels_first(
    header: list[Line], body: list[Line], vocabulary: Vocabulary
) -> tuple[list[Line], list[Line]]:
    """Move the columns that are headed as labels to the front. A program may use any order."""
    start, rows = stub_width(header, body, vocabulary), list(filter(has_numbers, body))
    headings = [" ".join(dict.fromkeys(texts(list(own)))) for own in zip(*header, strict=True)]
    corners = [vocabulary.corner(heading) if heading else None for heading in headings]
    # Among other names, D could be one more.
    has_names = any(
        not corner and not vocabulary.meaning(heading).has_statistic
        for heading, corner in zip(headings, corners, strict=True)
    )
    # Under several tiers, a column of whole numbers may belong to the heading that spans it.
    movable = _LABEL_CORNERS if len(header) == 1 else (Corner.SUBJECT,)
    late = []
    for k in range(start, len(headings)):
        is_headed = corners[k] in movable and corners[k] not in corners[:k]
        are_labels = all(is_whole(line[k].text) or not looks_numeric(line[k].text) for line in rows)
        if is_headed and are_labels and not (has_names and len(headings[k]) == 1):
            late.append(k)
    order = [*range(start), *late, *(k for k in range(start, len(headings)) if k not in late)]
    lines = [[line[k] for k in order] for line in [*header, *body]]
    return lines[: len(header)], lines[len(header) :]


def _is_first_section(line: Line, body: list[Line], start: int) -> bool:
    """Say whether a line over the header is the title of the first section.

    The titles of the other sections then stand among the rows.
    """

    def is_title(own: Line) -> bool:
        is_one_word = len(texts(own)) == 1 and len(words(own[start:])) == 1
        return is_one_word and not has_numbers(own)

    return is_title(line) and not is_title(body[0]) and any(map(is_title, body[:-1]))


def _padded(body: list[Line], width: int) -> list[Line]:
    """Pad short rows on the left, where their column of labels stayed on the page before."""
    return [[Cell("", line[0].place)] * (width - len(line)) + line for line in body]


def _check_lengths(
    header: list[Line], body: list[Line], grid: Grid, vocabulary: Vocabulary
) -> None:
    """Refuse a row that is too long or too short, as its numbers are under wrong headings."""
    rows = [line for line in body if has_numbers(line) and not vocabulary.is_total(texts(line)[0])]
    guides = rows[:1] if vocabulary.are_columns_given or not header else header[-_MEASURED_TIERS:]
    width = max(map(len, guides), default=0)
    finest = header[-1] if header else []
    needed = [k for line in rows for k, cell in enumerate(line[:width]) if looks_numeric(cell.text)]
    needed += [k for k, cell in enumerate(finest) if vocabulary.meaning(cell.text).is_statistic]
    last = max(needed, default=0)
    for line in rows:
        if len(line) <= last or has_numbers(line[width:]):
            cause = f"{len(line)} cells under a header of {width}"
            if not grid.is_drawn:
                cause += ". Is the row cut short, or does a number hold the separator?"
            raise Doubt(cause, line[0].place)


def _fitted(lines: list[Line], width: int) -> list[Line]:
    def blank(line: Line) -> Cell:
        return Cell("", line[0].place._replace(box=None) if line else Place())

    return [
        line[:width] + [blank(line)] * (width - len(line)) for line in lines if texts(line[:width])
    ]


def _with_spreads_joined(
    header: list[Line], body: list[Line], start: int
) -> tuple[list[Line], list[Line]]:
    """Join each column of (0.3) or ±0.3, or after a column of ±, to the means on its left."""
    rows = list(filter(has_numbers, body))
    for column in range(len(rows[0]) - 1, start, -1):
        cells = [text for line in rows if not MISSING.fullmatch(text := line[column].text)]
        is_sign = cells.count("±") > len(cells) / 2
        is_spread = is_sign or sum(map(is_bracketed, cells)) > _SPREAD_SHARE * len(cells)
        if is_spread and any(looks_numeric(line[column - 1].text) for line in rows):
            end = column + 2 if is_sign else column + 1
            span = slice(column - 1, end)
            header = [_as_one_column(line, span) for line in header]
            body = [_as_one_column(line, span) for line in body]
    return header, body


def _as_one_column(line: Line, span: slice) -> Line:
    whole, *rest = line[span]
    for cell in rest:
        is_gap = MISSING.fullmatch(cell.text) and cell.text != "-"
        is_repeated = cell.text == whole.text and not looks_numeric(cell.text)
        if not (is_gap or is_repeated):
            whole = joined_cells(whole, cell)
    return [*line[: span.start], whole, *line[span.stop :]]
