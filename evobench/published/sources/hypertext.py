"""HTML tables: of a saved page, or in the Markdown that converters of PDFs write."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.published.grids import Grid, Line, Place, Source
from evobench.published.sources.markup import cell_text
from evobench.tabular.spelling import caption_number, looks_numeric

_TAG = re.compile(r"<(/?)(table|caption|tr|td|th)(?=[\s>/])([^<>]*)>", re.I)
_HIDDEN = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1>|\Z)", re.I | re.S)
_CAPTION_CHARACTERS = 1500  # before a table, where its caption is looked for
_CAPTION_LINES = 3


def read(text: str, name: str) -> tuple[Source, str]:
    """The tables, and the text with those tables blanked out."""
    if not re.search(r"(?i)<table[\s>]", text):
        return Source(), text
    text = _HIDDEN.sub(lambda found: "\n" * found[0].count("\n"), text)
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    grids, rest, end, room = [], [], 0, limits.WORKBOOK_CELLS
    for tags in _tables(text):
        lines = []
        for start, cells in _rows(text, tags):
            lines.append(Line(cells, Place(bisect(starts, start))))
            room -= len(cells)
            if room < 0:
                raise InputError(f"{name} has over the limit of {limits.WORKBOOK_CELLS:,} cells")
        before = text[end : tags[0].start()]
        if lines:
            grids.append(Grid(lines, _caption(text, tags, before)))
        end = tags[-1].end()
        rest += [before, "\n" * text.count("\n", tags[0].start(), end)]
    source = Source(grids)
    if re.search(r"(?i)<t[dh][\s>]", "".join([*rest, text[end:]])):
        source.remarks.append("A <table> that is never closed, or holds another, is left out.")
    return source, "".join([*rest, text[end:]])


def _tables(text: str) -> Iterator[list[re.Match[str]]]:
    """The tags of each table that is closed, and holds no other."""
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
    return cell_text(" ".join(re.sub(r"</?(?!su[bp]>)[a-zA-Z][^<>]*>", "", markup).split()))


def _caption(text: str, tags: list[re.Match[str]], before: str) -> str:
    for tag, following in pairwise(tags):
        if tag[2].lower() == "caption":
            return _plain(text[tag.end() : following.start()])
    before = before[-_CAPTION_CHARACTERS:]
    pieces = re.split(r"\n|</(?:p|div|h\d)>", before)
    above = [line for line in map(_plain, pieces) if line][-_CAPTION_LINES:]
    numbered = [k for k, line in enumerate(above) if caption_number(line)]
    if numbered:
        return " ".join(above[numbered[-1] :])
    headings = re.findall(r"(?im)<h\d[^<>]*>(.*?)</h\d>|^#+ (.*)", before)
    return _plain("".join(headings[-1])) if headings else ""


def _span(tag: re.Match[str], kind: str) -> int:
    found = re.search(rf"(?i){kind}\s*=\s*[\"']?([1-9]\d{{0,2}})", tag[3])
    return int(found[1]) if found else 1


def _rows(text: str, tags: list[re.Match[str]]) -> Iterator[tuple[int, list[str]]]:
    """A word is in each cell that it spans, and a number only in the first."""
    spanning: dict[int, tuple[int, str]] = {}  # by column: how many more rows, and the text
    cells: dict[int, str] = {}
    start = column = 0
    for tag, following in pairwise(tags):
        kind = tag[1] + tag[2].lower()
        if kind == "tr":
            start, column = tag.start(), 0
            cells = {k: own for k, (_, own) in spanning.items()}
            spanning = {k: (more - 1, own) for k, (more, own) in spanning.items() if more > 1}
        elif kind in ("td", "th"):
            content = _plain(text[tag.end() : following.start()])
            again = "" if looks_numeric(content) else content
            while column in cells:
                column += 1
            for k in range(column, column + _span(tag, "colspan")):
                cells[k] = content if k == column else again
                if (more := _span(tag, "rowspan") - 1) > 0:
                    spanning[k] = more, again
        if cells and (
            following[2].lower() in ("tr", "table") or len(cells) > limits.WORKBOOK_CELLS
        ):
            yield start, [cells.get(k, "") for k in range(max(cells) + 1)]
            cells = {}
