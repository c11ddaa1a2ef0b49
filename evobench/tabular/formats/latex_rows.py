"""The cells of one tabular, with the spans and the column types that it states."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from evobench.inputs import limits
from evobench.tabular.formats import siunitx, spans
from evobench.tabular.formats.markup import cell_of
from evobench.tabular.formats.tex_text import BOLD, GROUP, OPTION, from_latex
from evobench.tabular.model import Cell, Place
from evobench.tabular.spelling import looks_numeric

_MULTICOLUMN = re.compile(rf"\\multicolumn\s*\{{\s*(\d{{1,3}})\s*\}}\s*({GROUP}|\w)")
_MULTIROW = re.compile(rf"\\multirow{OPTION}?\s*\{{\s*(-?\d{{1,3}})[.\d\s]*\}}")
_SET_CELL = re.compile(r"\\SetCell\s*\[([^\[\]]*)\]")  # tabularray's spans
_PIECE = re.compile(
    r"\\(?:begin|end)\b|\\\\\*?(?:\s*\[-?[\d.]+ ?\w+\])?|\\tabularnewline|\\.|[{}&]"
)
_JOINTS = ("±", ".", "e", "E")  # what may be printed between two columns that hold one number
_LONGEST_CELL = 2000  # characters; a longer one holds no result
_LONGEST_TYPES = 1000


class ColumnType(NamedTuple):
    is_siunitx: bool = False
    is_bold: bool = False
    joint: str = ""  # printed between it and the next, as in r@{$\pm$}l


class TooManyCells(Exception):
    """The spans of a tabular make more cells than are read."""


def column_types(types: str, own_types: dict[str, str]) -> list[ColumnType]:
    """Return the columns of a list of types such as `l*{2}{S}`.

    `own_types` are the types that the file defines.
    """
    if keyed := re.search(rf"colspec\s*=\s*({GROUP})", types):
        types = keyed[1][1:-1]
    types = re.sub(
        rf"\*\s*\{{?(\d\d?)\}}?\s*({GROUP}|[a-zA-Z])",
        lambda repeat: int(repeat[1]) * repeat[2].removeprefix("{").removesuffix("}"),
        types[:_LONGEST_TYPES],
    )
    columns: list[ColumnType] = []
    before = ""  # as in >{\bfseries}c
    for found in re.finditer(rf"([@!<>]?)\s*({GROUP})|\[[^\]]*\]|([a-zA-Z])", types):
        if found[3]:
            definition = own_types.get(found[3], found[3])
            is_siunitx = "S" in re.sub(rf"{GROUP}|{OPTION}", "", definition)
            columns.append(ColumnType(is_siunitx, re.search(BOLD, before + definition) is not None))
            before = ""
        elif found[1] == ">":
            before = found[2]
        elif found[1] in ("@", "!") and columns and from_latex(found[2]) in _JOINTS:
            columns[-1] = columns[-1]._replace(joint=from_latex(found[2]))
    return columns


def written_rows(text: str, start: int, end: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the LaTeX of each row's cells, after the position of its first &."""
    cells: list[str] = []
    depth, first = 0, start
    for piece in _PIECE.finditer(text, start, end):
        if piece[0] in ("{", "\\begin"):
            depth += 1
        elif piece[0] in ("}", "\\end"):
            depth = max(depth - 1, 0)
        ends_row = piece[0].startswith(("\\\\", "\\tabularnewline"))
        if depth == 0 and (ends_row or piece[0] == "&"):
            if not cells:
                first = piece.start()
            cells.append(text[start : piece.start()][:_LONGEST_CELL])
            start = piece.end()
            if ends_row:
                yield first, cells
                cells = []
    yield first if cells else end, [*cells, text[start:end][:_LONGEST_CELL]]


def lines_of(
    rows: list[tuple[Place, list[str]]], columns: list[ColumnType], expand: Callable[[str], str]
) -> list[list[Cell]]:
    """Return the rows that print anything, as cells. `expand` puts in the file's own macros."""
    lines: list[list[Cell]] = []
    found: list[spans.Span] = []
    width = 0
    for place, row in rows:
        line: list[Cell] = []
        for written in row:
            written = expand(written)[:_LONGEST_CELL]
            across = _MULTICOLUMN.search(written)
            count = int(across[1]) if across else 1
            if span := _span_of(written, len(lines), len(line), count):
                found.append(span)
            column = columns[len(line)] if len(line) < len(columns) else ColumnType()
            if across:  # it has a type of its own, and its text is in braces
                written, column = _MULTICOLUMN.sub("", written), ColumnType()
            line += [_cell(written, place, column)] * max(count, 1)
        lines.append(line)
        width = max(width, len(line))
        if width * len(lines) > limits.WORKBOOK_CELLS:
            raise TooManyCells
    spans.pad(lines)
    are_printed = [any(cell.text for cell in line) for line in lines]
    for span in found:
        _spread_over_blanks(lines, span)
    lines = [line for line, is_printed in zip(lines, are_printed, strict=True) if is_printed]
    return [_joined(line, columns) for line in lines]


def _cell(written: str, place: Place, column: ColumnType) -> Cell:
    if column.is_siunitx:
        written = siunitx.in_column(written)
    cell = cell_of(written, place, from_latex)
    if not looks_numeric(cell.text):  # a macro in a name is the name
        cell = cell._replace(text=" ".join(cell.text.replace("\\", "").split()))
    return cell._replace(bold=cell.bold or column.is_bold)


def _span_of(written: str, line: int, column: int, width: int) -> spans.Span | None:
    """Return the span of a cell that covers others which the file leaves blank, or None."""
    if multirow := _MULTIROW.search(written):
        height = int(multirow[1])
    elif keys := _SET_CELL.search(written):
        sizes = dict(re.findall(r"([rc])\s*=\s*(\d{1,3})", keys[1]))
        height, width = int(sizes.get("r", 1)), int(sizes.get("c", 1))
    else:
        return None
    lines = range(line, line + height, -1 if height < 0 else 1)
    return spans.Span(line, column, lines, range(column, column + width))


def _spread_over_blanks(lines: list[list[Cell]], span: spans.Span) -> None:
    """Spread a cell over its span, up to the next text.

    Authors misstate a span's height to move its text.
    """
    cell = lines[span.line][span.column]
    for number in span.lines:
        if not 0 <= number < len(lines):
            return
        columns = range(span.column, min(span.columns.stop, len(lines[number])))
        if any(lines[number][k].text and lines[number][k] is not cell for k in columns):
            return
        spans.spread(lines, span._replace(lines=range(number, number + 1), columns=columns))


def _joined(line: list[Cell], columns: list[ColumnType]) -> list[Cell]:
    """Join the two halves of each number into one cell, and likewise the headings over them."""
    for number in reversed(range(min(len(columns), len(line) - 1))):
        if not columns[number].joint:
            continue
        left, right = line[number : number + 2]
        if left is right or not right.text:
            cell = left
        elif looks_numeric(left.text) and looks_numeric(right.text):
            cell = left._replace(text=left.text + columns[number].joint + right.text)
        else:
            cell = left._replace(text=f"{left.text} {right.text}".strip())
        line[number : number + 2] = [cell]
    return line
