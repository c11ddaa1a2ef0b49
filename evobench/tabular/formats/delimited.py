"""CSV, with whichever separator a spreadsheet or a person chose."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.tabular.formats.markup import cell_of, plain_text
from evobench.tabular.formats.pasted.words import tokens
from evobench.tabular.model import Cell, Grid, Place, Source
from evobench.tabular.spelling import NUMBER, looks_numeric

_SAMPLE_LINES = 300  # the separator is told from so many lines
_SAMPLE_WIDTH = 2000
_FEW_LINES = 5  # enough to see that a separator has numbers beside it
_SEPARATORS = "\t;，,"  # the rarer ones first, since cells seldom hold them
_QUOTED = re.compile(r'"[^"]*"')
_WITH_COMMA = re.compile(r"[-+]?[\d.]+(?:,\d+|(?:,\d{3})+(?:\.\d*)?)(?:[eE][-+]?\d+)?")
_ONE_CELL = re.compile(rf"[^;\t,]*|\W*{NUMBER}(?:[^\d;\t,]+{NUMBER})?\W*")
_COMMENT = re.compile(r"#+(?!\d)\D|sep=")
_NO_ROW = re.compile(r"[-:=`]{3,}|sep=")  # a rule, a code fence, or Excel's hint
_MOST_BREAKS = 3  # in a cell; with more, its quotation mark has swallowed rows


def separator_of(lines: list[str]) -> str:
    """Return the character between the cells, or '' for spaces."""
    with_digits = (line for line in lines if re.search(r"\d", line))
    head = list(map(_unquoted, islice(filter(str.strip, lines), _SAMPLE_LINES)))
    rows = list(map(_unquoted, islice(with_digits, _SAMPLE_LINES)))
    return _regular(head[:1], rows) or _most_fruitful(head, rows)


def _unquoted(line: str) -> str:
    """Put a plain number or word for each quoted cell, since what it holds separates nothing."""
    return _QUOTED.sub(lambda cell: "0.5" if looks_numeric(cell[0][1:-1]) else "a", line)


def _regular(first: list[str], rows: list[str]) -> str:
    """Return the separator that every row has equally often, as in a program's file, or ''.

    A cell may hold another separator in every row too, so one that the first line shares wins.
    """
    for lines in ([*first, *rows], rows):
        for separator in _SEPARATORS:
            counts = {line.count(separator) for line in lines}
            if len(counts) != 1 or counts == {0}:
                continue
            if separator == "," and _may_be_decimal_commas(lines):
                continue
            if _numbers_cut_out(rows[-_FEW_LINES:], separator):
                return separator
    return ""


def _may_be_decimal_commas(lines: list[str]) -> bool:
    """Say whether spaces could be the separator, as every comma stands between two digits."""
    has_spaces = any(len(line.split()) > 1 for line in lines)
    return has_spaces and not any(re.search(r"(?<!\d),|,(?!\d)", line) for line in lines)


def _most_fruitful(head: list[str], rows: list[str]) -> str:
    """Return the separator that cuts out most numbers, or '' if spaces do better."""
    counts = {separator: _numbers_cut_out(rows, separator) for separator in _SEPARATORS}
    with_commas = [word for row in rows for word in row.split() if "," in word]
    if _may_be_decimal_commas(rows) and all(map(_WITH_COMMA.fullmatch, with_commas)):
        counts[","] = 0
    # A decimal comma makes one number look like two.
    best = next((s for s in _SEPARATORS if counts[s] and 2 * counts[s] >= counts[","]), ",")
    words = [word for row in rows for word in tokens(plain_text(row[:_SAMPLE_WIDTH]))]
    by_spaces = sum(re.fullmatch(NUMBER, word) is not None for word in words)
    if counts[best] == 0:
        return best if not by_spaces and any(best in line for line in head) else ""
    if any(best in line and not re.search(r"\d[.,]\d", line) for line in head):  # a header has it
        return best if 2 * counts[best] >= by_spaces else ""
    is_in_all = best != "," and all(best in row for row in rows)
    beats_spaces = counts[best] > by_spaces or (counts[best] == by_spaces and is_in_all)
    return best if beats_spaces else ""


def _numbers_cut_out(sample: list[str], separator: str) -> int:
    rows = [line[:_SAMPLE_WIDTH].split(separator) for line in sample]
    cells = [plain_text(cell) for row in rows if len(row) > 1 for cell in row]
    return sum(bool(looks_numeric(cell) and _ONE_CELL.fullmatch(cell)) for cell in cells)


def split(
    lines: list[str], separator: str, name: str, *, strict: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's cells as they are written, after the line on which it begins."""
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
    """Read the lines as one grid, which may hold several tables and their titles."""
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
    """Say whether the grid's lines differ in length because their spans were lost.

    A browser copies a cell that spans rows or columns once, and leaves no gap for the rest.
    """
    rows = [[cell.text for cell in line] for line in grid.lines]
    body = [row for row in rows if any(map(looks_numeric, row[1:]))]
    lengths = {len(row) for row in rows if len(row) > 1}
    return len(lengths) > 1 and all(all(row) and looks_numeric(row[-1]) for row in body)
