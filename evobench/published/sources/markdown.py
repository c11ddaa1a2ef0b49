"""Tables with bars between their cells: Markdown, and boxes drawn in text."""

import re
from itertools import groupby

from evobench.published.grids import Grid, Line, Place
from evobench.published.sources.markup import cell_text
from evobench.tabular.spelling import caption_number, looks_numeric

_BAR = re.compile(r"(?<!\\)[|│┃║]")
_RULE = re.compile(r"(?=.*[-=─━═])[\s|+:=\-\u2500-\u257f]*+")
_CAPTION_LINES = 5


def read(lines: list[str]) -> tuple[list[Grid], list[str]]:
    """The grids, and the lines with those grids blanked out."""
    grids, rest = [], list(lines)
    barred = [bool(_BAR.search(line) or _RULE.fullmatch(line)) for line in lines]
    for is_barred, run in groupby(range(len(lines)), barred.__getitem__):
        numbers = list(run)
        if not is_barred:
            continue
        texts = {k: lines[k].strip() for k in numbers if not _RULE.fullmatch(lines[k])}
        framed = all(_BAR.match(text) for text in texts.values())
        rows = [Line(_cells(text, framed), Place(k + 1)) for k, text in texts.items()]
        if len(rows) > 1 and any(looks_numeric(cell) for row in rows for cell in row.cells[1:]):
            grids.append(Grid(rows, _take_caption(rest, numbers[0])))
            rest[numbers[0] : numbers[-1] + 1] = [""] * len(numbers)
    return grids, rest


def _cells(text: str, framed: bool) -> list[str]:
    cells = _BAR.split(text)
    if framed:
        cells = cells[1:] if cells[-1] else cells[1:-1]
    return [cell_text(re.sub(r"\\([|\[\]#~*])", r"\1", cell)) for cell in cells]


def _take_caption(lines: list[str], start: int) -> str:
    above = [k for k in range(max(start - _CAPTION_LINES, 0), start) if lines[k].strip()]
    numbered = [k for k in above if caption_number(cell_text(lines[k]))]
    own = [k for k in above if k >= numbered[-1]] if numbered else above[-1:]
    caption = " ".join(cell_text(lines[k].lstrip("# ")) for k in own)
    if not numbered and not 0 < len(caption) <= 120:  # a paragraph
        return ""
    for k in own if numbered or lines[own[0]].startswith("#") else ():
        lines[k] = ""
    return caption
