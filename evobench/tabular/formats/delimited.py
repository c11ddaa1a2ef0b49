"""CSV, with whichever separator a spreadsheet or a person chose."""

import csv
import re
from collections.abc import Iterator

from evobench.inputs.errors import InputError
from evobench.tabular.formats.markup import cell_of, plain_text
from evobench.tabular.formats.pasted.words import tokens
from evobench.tabular.formats.prose import listed
from evobench.tabular.model import Cell, Grid, Place, Source
from evobench.tabular.spelling import NUMBER, looks_numeric

_SAMPLE_LINES = 300  # from which the separator is told
_SAMPLE_WIDTH = 2000
_ONE_CELL = re.compile(rf"[^;\t,]*|\W*{NUMBER}(?:[^\d;\t,]+{NUMBER})?\W*")
_COMMENT = re.compile(r"#+(?!\d)\D|sep=")
_NO_ROW = re.compile(r"[-:=`]{3,}|sep=")  # a rule, a code fence, or Excel's hint
_MOST_BREAKS = 3  # in a cell; with more, its quotation mark has swallowed rows


def separator_of(lines: list[str]) -> str:
    """The one that cuts out most numbers, or '' if spaces do better."""
    sample = [line[:_SAMPLE_WIDTH] for line in lines if re.search(r"\d", line)][:_SAMPLE_LINES]
    counts = {separator: _numbers_cut_out(sample, separator) for separator in "\t;，,"}
    # A decimal comma makes one number look like two, so the rarer separators go first.
    best = next((s for s in "\t;，" if counts[s] and 2 * counts[s] >= counts[","]), ",")
    words = [token for line in sample for token in tokens(plain_text(line))]
    by_spaces = sum(re.fullmatch(NUMBER, word) is not None for word in words)
    has_header = any(
        best in line and not re.search(r"\d[.,]\d", line) for line in lines[:_SAMPLE_LINES]
    )
    if counts[best] > by_spaces or (has_header and counts[best] and 2 * counts[best] >= by_spaces):
        return best
    return best if not by_spaces and any(best in line for line in lines) else ""


def _numbers_cut_out(sample: list[str], separator: str) -> int:
    rows = [next(csv.reader([line], delimiter=separator)) for line in sample]
    cells = [plain_text(cell) for row in rows if len(row) > 1 for cell in row]
    return sum(bool(looks_numeric(cell) and _ONE_CELL.fullmatch(cell)) for cell in cells)


def split(
    lines: list[str], separator: str, name: str, *, strict: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """Each row's cells as they are written, with the line on which it begins."""
    ended = (f"{line}\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=strict)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {number}: {error}") from None


def read(lines: list[str], separator: str, name: str) -> Source:
    """One grid, which may hold several tables and their titles."""
    rows: list[list[Cell]] = []
    comments, is_in_body = [], False
    for number, written in split(lines, separator, name):
        if any(text.count("\n") > _MOST_BREAKS for text in written):
            raise InputError(f"{name}, line {number}: a quotation mark is never closed")
        place = Place(number)
        cells = [cell_of(text, place) for text in written]
        joined = "".join(cell.text for cell in cells)
        has_numbers = any(looks_numeric(cell.text) for cell in cells)
        if _COMMENT.match(joined) and (is_in_body or has_numbers):
            if has_numbers:
                comments.append(number)
        elif not _NO_ROW.fullmatch(joined):
            rows.append(cells if joined else [])
            is_in_body = is_in_body or has_numbers
    source = Source()
    if first := next(filter(None, rows), None):
        source.grids.append(Grid(rows, first[0].place))
    if comments:
        source.remarks.append(f"Left out as comments: line {listed(comments)}.")
    return source


def has_lost_spans(grid: Grid) -> bool:
    """A browser copies a cell that spans rows or columns once, and leaves no gap for the rest."""
    rows = [[cell.text for cell in line] for line in grid.lines]
    body = [row for row in rows if any(map(looks_numeric, row[1:]))]
    lengths = {len(row) for row in rows if len(row) > 1}
    return len(lengths) > 1 and all(all(row) and looks_numeric(row[-1]) for row in body)
