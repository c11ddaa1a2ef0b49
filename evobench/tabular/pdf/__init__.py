"""The tables and the prose of a PDF, by the geometry of its pages.

The steps, each in a file of its own:

1. `glyphs` and `drawing` ask PDFium for a page's characters and rules; `signs` mends the signs.
2. `words` joins the characters into words, and those into runs along a baseline.
3. `prose` and `captions` set aside what is no part of a table.
4. `regions` finds where tables stand. `tables` gives each caption its regions, by `tying` and
   `sequels`.
5. `cut` makes a grid of cells of each table, by `phrases`, `wraps`, `columns`, `rows` and `spans`.
"""

import re
from dataclasses import dataclass, field
from typing import Any

import pypdfium2

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.tabular.formats import pasted
from evobench.tabular.model import Doubt, Grid, Place, Source
from evobench.tabular.pdf import prose
from evobench.tabular.pdf.captions import UNREADABLE, Caption, captions_of
from evobench.tabular.pdf.cut import cells_of
from evobench.tabular.pdf.drawing import drawing_of
from evobench.tabular.pdf.geometry import Sheet, lines_of, upright_rect
from evobench.tabular.pdf.glyphs import PageText
from evobench.tabular.pdf.regions import RegionFinder
from evobench.tabular.pdf.tables import FoundTable, tables_in
from evobench.tabular.pdf.words import text_runs
from evobench.tabular.vocabulary import Vocabulary

_FEWEST_CHARACTERS = 200  # a scan may have a stamp or a page number as text
_FEWEST_BESIDE_PICTURE = 20  # characters; a page with fewer is a picture, however small that is
_MOST_STRAY_INVISIBLE = 5  # pieces of invisible text; more of them over a scan are its OCR
_FEWEST_TURNED = 30  # characters; fewer in one direction are a plot's labels
_MOST_LISTED = 12
_SCAN_SHARE = 0.5  # a scan covers more than this share of its page


@dataclass
class _Pages:
    sheets: list[Sheet] = field(default_factory=list)
    scans: list[int] = field(default_factory=list)
    recognised: list[int] = field(default_factory=list)  # scans with text from OCR behind them
    cropped: list[int] = field(default_factory=list)  # with numbers outside their edges


def read(data: bytes, name: str, pages: tuple[int, ...], vocabulary: Vocabulary) -> Source:
    try:
        with pypdfium2.PdfDocument(data) as document:
            found = _Pages()
            for number in _chosen(len(document), pages, name):
                page = document[number - 1]
                _add_page(found, page, number, name)
                page.close()
    except pypdfium2.PdfiumError as error:
        cause = "needs a password" if "password" in str(error) else f"is damaged: {error}"
        raise InputError(f"{name} {cause}") from None
    source = _source(found.sheets)
    source.grids = source.grids or _as_pasted(found.sheets, vocabulary)
    for grid in source.grids:
        grid.is_from_ocr = grid.place.page in found.recognised
    if found.scans:
        fault = f"page {_page_numbers(found.scans)} is a scan or a picture, with no text to read"
        if not source.grids:
            raise InputError(f"{name}: {fault}. Run OCR on it, or type the table")
        source.remarks.append(f"Skipped: {fault}.")
    if found.recognised:
        source.remarks.append(
            f"Page {_page_numbers(found.recognised)} is a scan, whose text comes from OCR: "
            "compare each figure with the page."
        )
    if found.cropped:
        source.remarks.append(
            f"Left out, numbers beyond the edge of page {_page_numbers(found.cropped)}."
        )
    return source


def _chosen(count: int, pages: tuple[int, ...], name: str) -> list[int]:
    if beyond := [page for page in pages if page > count]:
        raise InputError(f"{name} has {count} pages, and no page {beyond[0]}")
    chosen = sorted(set(pages) or range(1, count + 1))
    if len(chosen) > limits.PDF_PAGES:
        raise InputError(
            f"{name} has over the limit of {limits.PDF_PAGES} pages; choose with --page"
        )
    return chosen


def _page_numbers(pages: list[int]) -> str:
    shown = ", ".join(map(str, pages[:_MOST_LISTED]))
    return f"{shown}, ..." if len(pages) > _MOST_LISTED else shown


def _add_page(found: _Pages, page: Any, number: int, name: str) -> None:
    textpage = page.get_textpage()
    count = textpage.count_chars()
    if count > limits.PDF_PAGE_CHARACTERS:
        limit = f"{limits.PDF_PAGE_CHARACTERS:,} characters"
        raise InputError(f"{name}, page {number} has over the limit of {limit}")
    drawing = drawing_of(page.raw)
    text = PageText(page, textpage, drawing)
    area = page.get_width() * page.get_height()
    covered = max(((b.right - b.left) * (b.top - b.bottom) for b in drawing.pictures), default=0)
    is_covered = covered > _SCAN_SHARE * area
    has_little_text = count < (_FEWEST_CHARACTERS if is_covered else _FEWEST_BESIDE_PICTURE)
    if is_covered and text.invisible > _MOST_STRAY_INVISIBLE:
        found.recognised.append(number)
    elif drawing.pictures and has_little_text:
        is_figure = re.search(r"(?i)\bfig", textpage.get_text_range()) is not None
        if not is_figure:
            found.scans.append(number)
    if re.search(r"\d\.\d+[eE]?[-+]?\d*.*\d\.\d", "".join(text.cropped)):
        found.cropped.append(number)
    chief = max(text.pieces, key=lambda turns: len(text.pieces[turns]), default=0)
    for turns, pieces in sorted(text.pieces.items()):
        if turns == chief or sum(len(piece.text) for piece in pieces) >= _FEWEST_TURNED:
            pictures = [upright_rect(box, turns) for box in drawing.pictures]
            found.sheets.append(
                Sheet(number, turns, text_runs(pieces), *drawing.rules(turns), pictures)
            )


def _source(sheets: list[Sheet]) -> Source:
    for sheet in sheets:
        prose.drop_line_numbers(sheet)
    prose.drop_running_heads(sheets)
    width = prose.prose_width(sheets)
    for sheet in sheets:
        prose.mark_prose(sheet, width)
    finders = [RegionFinder(sheet, captions_of(sheet)) for sheet in sheets]
    _number_the_unreadable([caption for finder in finders for caption in finder.table_captions])
    grids = [_grid(table) for table in tables_in(finders)]
    paragraphs = []
    for finder in finders:
        shown = [run for run in finder.free_runs() if not run.hidden]
        paragraphs += prose.paragraphs(finder.sheet, shown)
    return Source(grids, paragraphs)


def _as_pasted(sheets: list[Sheet], vocabulary: Vocabulary) -> list[Grid]:
    """Read the sheets as pasted text, which a file with no caption and no columns may print."""
    grids = []
    for sheet in sheets:
        shown = lines_of(run for run in sheet.runs if not run.hidden)
        texts = [" ".join(run.text for run in line) for line in shown]
        for grid in pasted.read(texts, vocabulary).grids:
            grid.place = Place(page=sheet.page)
            grid.lines = [[cell._replace(place=grid.place) for cell in line] for line in grid.lines]
            if not grid.doubt:
                grids.append(grid)
    return grids


def _number_the_unreadable(captions: list[Caption]) -> None:
    """Number the captions by their order, where a font does not name the label's digits."""
    for count, caption in enumerate(captions, 1):
        if caption.number == UNREADABLE:
            caption.number = str(count)


def _grid(table: FoundTable) -> Grid:
    first = table.caption or table.regions[0]
    grid = Grid([], first.sheet.place(first.rect), is_delimited=True, is_drawn=True)
    try:
        grid.lines = cells_of(table.regions)
    except Doubt as doubt:
        grid.doubt = doubt
    if table.caption:
        grid.caption, grid.number = table.caption.text, table.caption.number
    grid.is_picture = table.is_picture and not grid.lines
    grid.notes = [
        prose.joined_lines([r for line in lines_of(own.notes) for r in line])
        for own in table.regions
        if own.notes
    ]
    if not table.regions and not grid.is_picture:
        grid.doubt = Doubt("found no rows of numbers by its caption", grid.place)
    if hidden := [run for region in table.regions for run in region.runs if run.hidden]:
        grid.remarks.append(
            f"The page hides some of its text, such as '{hidden[0].text[:30]}'. The hidden end "
            "of a cell is read with that cell, and the rest is left out."
        )
    return grid
