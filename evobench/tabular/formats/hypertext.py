"""HTML: a saved page, or the tables in the Markdown that converters of PDFs write."""

import re
from collections.abc import Iterator
from itertools import pairwise

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.tabular.formats import spans
from evobench.tabular.formats.markup import cell_of, plain_text
from evobench.tabular.formats.prose import LineNumbers, blanked
from evobench.tabular.model import Cell, Grid, Paragraph, Source
from evobench.tabular.spelling import caption_number

_TAG = re.compile(r"<(/?)(table|caption|tr|td|th)(?=[\s>/])([^<>]*)>", re.I)
_UNPRINTED = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1>|\Z)", re.I | re.S)
_HIDDEN = re.compile(r"""(?i)(?:^|\s)hidden(?=\s|=|$)(?![^"]*"(?:\s|$))|display\s*:\s*none""")
_BLOCK_EDGE = re.compile(r"(?i)</?(?:p|div|h\d|li|section|title|figcaption|body)\b[^<>]*>")
_CAPTION_CHARACTERS = 1500  # before a table, where its caption is looked for
_CAPTION_LINES = 3


def take_tables(text: str, name: str) -> tuple[Source, str]:
    """Return the tables, and the text with those tables and their captions blanked out."""
    if not re.search(r"(?i)<table[\s>]", text):
        return Source(), text
    text = _UNPRINTED.sub(lambda found: blanked(found[0]), text)
    numbers = LineNumbers(text)
    source, rest, end, room = Source(), [], 0, limits.WORKBOOK_CELLS
    for tags in _tables(text):
        grid = Grid([], numbers.place(tags[0].start()), is_delimited=True)
        for line, is_hidden in _lines(text, tags, numbers):
            room -= len(line)
            if room < 0:
                raise InputError(f"{name} has over the limit of {limits.WORKBOOK_CELLS:,} cells")
            if is_hidden:
                grid.remarks.append(f"Left out, a hidden row: {line[0].place}.")
            else:
                grid.lines.append(line)
        before = text[end : tags[0].start()]
        if grid.lines:
            grid.caption = _own_caption(text, tags)
            if not grid.caption:
                grid.caption, before = _take_caption(before)
            grid.has_spans = spans.states_spans(grid.lines)
            source.grids.append(grid)
        end = tags[-1].end()
        rest += [before, blanked(text[tags[0].start() : end])]
    text = "".join([*rest, text[end:]])
    if re.search(r"(?i)<t[dh][\s>]", text):
        source.remarks.append("A <table> that is never closed, or holds another, is left out.")
    return source, text


def prose(text: str) -> list[Paragraph]:
    """Return the text of each block of a page."""
    text = _UNPRINTED.sub(lambda found: blanked(found[0]), text)
    numbers = LineNumbers(text)
    edges = [0, *(edge.end() for edge in _BLOCK_EDGE.finditer(text)), len(text)]
    found = []
    for start, end in pairwise(edges):
        if words := _plain(text[start:end]):
            found.append(Paragraph(words, numbers.place(end - len(text[start:end].lstrip()))))
    return found


def _tables(text: str) -> Iterator[list[re.Match[str]]]:
    """Yield the tags of each table that is closed, and holds no other."""
    tags: list[re.Match[str]] = []
    for tag in _TAG.finditer(text):
        is_table = tag[2].lower() == "table"
        if is_table and not tag[1]:
            tags = [tag]
        elif tags:
            tags.append(tag)
            if is_table:
                yield tags
                tags = []


def _plain(markup: str) -> str:
    markup = re.sub(r"(?i)<(/?su[bp])\b[^<>]*>", lambda tag: f"<{tag[1].lower()}>", markup)
    markup = re.sub(r"(?i)</?(?:br|p|div)\b[^<>]*>", " ", markup)
    markup = re.sub(r"</?(?!su[bp]>)[a-zA-Z!][^<>]*>", "", markup)
    return plain_text(" ".join(markup.split()))


def _own_caption(text: str, tags: list[re.Match[str]]) -> str:
    for tag, following in pairwise(tags):
        if tag[2].lower() == "caption":
            return _plain(text[tag.end() : following.start()])
    return ""


def _take_caption(before: str) -> tuple[str, str]:
    """Return the caption of the table that follows this text, and the text that is left.

    The caption is a numbered one just above the table, or else the last heading.
    """
    start = max(len(before) - _CAPTION_CHARACTERS, 0)
    breaks = re.compile(r"\n|</(?:p|div|h\d)>").finditer(before, start)
    edges = [start, *(found.end() for found in breaks), len(before)]
    lines = [(left, _plain(before[left:right])) for left, right in pairwise(edges)]
    above = [(left, line) for left, line in lines if line][-_CAPTION_LINES:]
    for left, line in reversed(above):
        if caption_number(line):
            caption = " ".join(own for position, own in above if position >= left)
            return caption, before[:left] + blanked(before[left:])
    headings = re.findall(r"(?im)<h\d[^<>]*>(.*?)</h\d>|^#+ (.*)", before[start:])
    caption = _plain("".join(headings[-1])) if headings else ""
    return caption, before


def _span(tag: re.Match[str], attribute: str) -> int:
    found = re.search(rf"(?i){attribute}\s*=\s*[\"']?([1-9]\d{{0,2}})", tag[3])
    return int(found[1]) if found else 1


def _lines(
    text: str, tags: list[re.Match[str]], numbers: LineNumbers
) -> Iterator[tuple[list[Cell], bool]]:
    """Yield each row's cells, with those that span down into it, and whether it is hidden."""
    spanning: dict[int, tuple[int, Cell]] = {}  # by column: how many more rows, and the cell
    cells: dict[int, Cell] = {}
    place, column, is_hidden = numbers.place(tags[0].start()), 0, False
    for tag, following in pairwise(tags):
        kind = tag[1] + tag[2].lower()
        if kind == "tr":
            place, column, is_hidden = numbers.place(tag.start()), 0, bool(_HIDDEN.search(tag[3]))
            cells = {k: cell for k, (_, cell) in spanning.items()}
            spanning = {k: (more - 1, cell) for k, (more, cell) in spanning.items() if more > 1}
        elif kind in ("td", "th"):
            cell = cell_of(text[tag.start() : following.start()], place, _plain)
            while column in cells:
                column += 1
            more = _span(tag, "rowspan") - 1
            for k in range(column, column + _span(tag, "colspan")):
                cells[k] = cell
                if more:
                    spanning[k] = more, cell
        ends_row = following[2].lower() in ("tr", "table")
        if cells and (ends_row or len(cells) > limits.WORKBOOK_CELLS):
            yield [cells.get(k) or Cell("", place) for k in range(max(cells) + 1)], is_hidden
            cells = {}
