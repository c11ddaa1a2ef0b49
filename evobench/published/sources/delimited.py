"""CSV, with whichever separator a spreadsheet or a person chose."""

import csv
import io
import re

from evobench.inputs.errors import InputError
from evobench.published.grids import Grid, Line, Place, Source
from evobench.published.sources.markup import cell_text
from evobench.published.sources.words import tokens
from evobench.tabular.spelling import NUMBER, looks_numeric

_SAMPLE = 300  # lines, from which the separator is told
_ONE_CELL = re.compile(rf"[^;\t,]*|\W*{NUMBER}(?:[^\d;\t,]+{NUMBER})?\W*")


def separator_of(lines: list[str]) -> str:
    """The one that cuts out most numbers, or '' if spaces do better."""
    sample = [line[:2000] for line in lines if re.search(r"\d", line)][:_SAMPLE]

    def numbers(separator: str) -> int:
        rows = [next(csv.reader([line], delimiter=separator)) for line in sample]
        cells = [cell_text(cell) for row in rows if len(row) > 1 for cell in row]
        return sum(bool(looks_numeric(cell) and _ONE_CELL.fullmatch(cell)) for cell in cells)

    # A decimal comma makes one number look like two, so the rarer separators go first.
    counts = {separator: numbers(separator) for separator in "\t;，,"}
    best = next((s for s in "\t;，" if 2 * counts[s] >= counts[","] and counts[s]), ",")
    spaced = [token for line in sample for token in tokens(cell_text(line))]
    by_spaces = sum(re.fullmatch(NUMBER, token) is not None for token in spaced)
    has_header = any(best in line and not re.search(r"\d[.,]\d", line) for line in lines[:_SAMPLE])
    if counts[best] and (
        counts[best] > by_spaces or (has_header and 2 * counts[best] >= by_spaces)
    ):
        return best
    return best if not by_spaces and any(best in line for line in lines) else ""


def read(lines: list[str], separator: str, name: str) -> Source:
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True)
    rows: list[Line] = []
    comments, number, in_body = [], 1, False
    try:
        for raw in reader:
            if any(cell.count("\n") > 3 for cell in raw):
                raise InputError(f"{name}, line {number}: a quotation mark is never closed")
            cells = [cell_text(cell) for cell in raw]
            has_numbers = any(map(looks_numeric, cells))
            if re.match(r"#+(?!\d)\D|sep=", "".join(cells)) and (in_body or has_numbers):
                comments += [str(number)] * has_numbers
            elif not re.fullmatch(r"[-:=`]{3,}|sep=", "".join(cells)):
                rows.append(Line(cells, Place(number)))
                in_body |= has_numbers
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {number}: {error}") from None
    remarks = [f"Left out as comments: line {', '.join(comments[:12])}."] if comments else []
    if separator == "\t" and _has_lost_spans(rows):
        return Source(
            [Grid([Line(list(filter(None, row.cells)), row.place) for row in rows], ragged=True)],
            remarks,
        )
    return Source([Grid(rows)] if rows else [], remarks)


def _has_lost_spans(rows: list[Line]) -> bool:
    """A browser copies a cell that spans rows or columns once, and leaves no gap for the rest."""
    body = [row.cells for row in rows if any(map(looks_numeric, row.cells[1:]))]
    lengths = {len(row.cells) for row in rows if len(row.cells) > 1}
    return len(lengths) > 1 and all(all(cells) and looks_numeric(cells[-1]) for cells in body)
