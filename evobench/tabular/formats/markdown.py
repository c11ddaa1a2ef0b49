"""Tables with bars between their cells: Markdown, and boxes drawn in text."""

import re
from itertools import groupby

from evobench.tabular.formats.markup import cell_of, plain_text
from evobench.tabular.model import Cell, Grid, Place
from evobench.tabular.spelling import caption_number, looks_numeric

_BAR = re.compile(r"(?<!\\)[|│┃║]")
_RULE = re.compile(r"(?=.*[-=─━═])[\s|+:=\-\u2500-\u257f]*+")
_CAPTION_LINES = 5  # above a table, where its caption is looked for
_LONGEST_TITLE = 120  # characters; a longer line with no table's number is a paragraph


def take_tables(lines: list[str]) -> tuple[list[Grid], list[str]]:
    """Return the grids, and the lines with those grids and their captions blanked out."""
    grids, rest = [], list(lines)
    are_barred = [bool(_BAR.search(line) or _RULE.fullmatch(line)) for line in lines]
    for is_barred, run in groupby(range(len(lines)), are_barred.__getitem__):
        if not is_barred:
            continue
        numbers = list(run)
        texts = {k: lines[k].strip() for k in numbers if not _RULE.fullmatch(lines[k])}
        is_framed = all(_BAR.match(text) for text in texts.values())
        rows = [_cells(text, Place(k + 1), is_framed) for k, text in texts.items()]
        if len(rows) > 1 and any(looks_numeric(cell.text) for row in rows for cell in row[1:]):
            caption, first = _take_caption(rest, numbers[0])
            grids.append(Grid(rows, Place(first + 1), caption, is_delimited=True))
            rest[numbers[0] : numbers[-1] + 1] = [""] * len(numbers)
    return grids, rest


def _cells(text: str, place: Place, is_framed: bool) -> list[Cell]:
    cells = _BAR.split(text)
    if is_framed:
        cells = cells[1:] if cells[-1] else cells[1:-1]
    return [cell_of(re.sub(r"\\([|\[\]#~*])", r"\1", cell), place) for cell in cells]


def _take_caption(lines: list[str], start: int) -> tuple[str, int]:
    """Return the caption of the table at `start`, and the index of its first line.

    A numbered caption and a heading are blanked out. Any other short line stays prose too.
    """
    above = [k for k in range(max(start - _CAPTION_LINES, 0), start) if lines[k].strip()]
    numbered = [k for k in above if caption_number(plain_text(lines[k]))]
    own = [k for k in above if k >= numbered[-1]] if numbered else above[-1:]
    caption = " ".join(plain_text(lines[k].lstrip("# ")) for k in own)
    if not numbered and not 0 < len(caption) <= _LONGEST_TITLE:
        return "", start
    if numbered or lines[own[0]].startswith("#"):
        for k in own:
            lines[k] = ""
    return caption, own[0]
