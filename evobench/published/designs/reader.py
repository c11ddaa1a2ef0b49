"""Read the designs that a file prints, in any source that tables can come from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.text import read_text
from evobench.published import cells
from evobench.published.designs.headings import POINT, PROBLEM, TABLE, VALUE, Role, Variables
from evobench.published.designs.layouts import Columns, columns_of
from evobench.published.grids import Doubt, Grid, Line, NoResults, Place, Source
from evobench.published.options import Options
from evobench.published.papers import DATA
from evobench.published.sources import delimited, name_of, read_source
from evobench.tabular.spelling import MISSING, caption_number, looks_numeric

_LONGEST_HEADER = 2000  # bytes


class Printed(NamedTuple):
    """Its numbers are in Python's spelling, with their printed digits."""

    label: str
    x: tuple[str, ...]
    value: str
    place: Place
    table: str = ""
    problem: str = ""  # where the file has a column for it


@dataclass
class DesignTable:
    caption: str
    reading: str  # which heading was taken for what
    designs: list[Printed] = field(default_factory=list)


def listed_designs(file: str) -> Path | None:
    """The file, if its rows say which problem they are of: it has the columns `problem` and `x`.

    `gwo-designs` names a bundled one.
    """
    path = Path(file)
    if path.is_file():
        return path if {"problem", "x"} <= set(_plain_headings(path)) else None
    bundled = {f"{each.stem}-designs": each for each in (DATA / "designs").glob("*.csv")}
    return bundled.get(file.lower())


def _plain_headings(path: Path) -> list[str]:
    """The cells of a CSV file's first line, with its separators between them."""
    if path.suffix.lower() not in (".csv", ".tsv") or not path.is_file():
        return []
    with path.open("rb") as file:
        first = file.readline(_LONGEST_HEADER).replace(b"\0", b"").decode("ascii", "ignore")
    return [cell.strip(' "\r\n').casefold() for cell in re.split(r"([,;\t])", first)]


def _source(path: Path, options: Options) -> Source:
    """A column x has more numbers between spaces than the file has between its separators."""
    headings = _plain_headings(path)
    if "x" in headings and len(headings) > 1:
        lines = read_text(path, limits.TABLE_BYTES).split("\n")
        return delimited.read(lines, headings[1], str(path))
    return read_source(path, options)


def read_designs(
    path: Path, variables: Variables, options: Options
) -> tuple[list[DesignTable], list[str]]:
    """The tables that have these variables, or a column x, and remarks on what was left out."""
    source = _source(path, options)
    tables, remarks = [], list(source.remarks)
    doubts: list[str] = []
    others: list[str] = []
    for position, grid in enumerate(source.grids, 1):
        number = caption_number(grid.caption)
        try:
            columns = columns_of(grid, variables)
            table, left_out = _table(grid, columns, variables)
        except Doubt as doubt:
            if not options.tables or (number or str(position)) in options.tables:
                where = doubt.place or (grid.lines[0].place if grid.lines else "")
                (others if isinstance(doubt, NoResults) else doubts).append(f"{where}: {doubt}")
            continue
        if options.tables:
            table.designs = [
                d for d in table.designs if (d.table or str(position)) in options.tables
            ]
        if table.designs:
            tables.append(table)
            remarks += left_out
    if not tables:
        causes = doubts or others or ["it has no table of designs, or none that was asked for"]
        raise InputError(f"{name_of(path)}, {'; '.join(causes[:3])}")
    remarks += [f"Left out, the table at {doubt}." for doubt in doubts]
    if others:
        remarks.append(f"Left out, as no heading names a variable: {len(others)} tables.")
    return tables, remarks


def _table(grid: Grid, columns: Columns, variables: Variables) -> tuple[DesignTable, list[str]]:
    table, incomplete = DesignTable(grid.caption, _reading(columns, variables)), []
    rows = [(row, list(_figures(row, columns))) for row in columns.rows]
    marks = cells.decimal_marks(text for _, figures in rows for text in figures)
    for row, figures in rows:
        label = _label(row, columns)
        if not all(figures):
            incomplete += [label or str(row.place)] * any(figures)
            continue
        try:
            *x, value = (cells.number(text, marks) for text in figures)
        except ValueError as error:
            raise Doubt(str(error), row.place) from None
        number = _cell(row, columns, TABLE) or caption_number(grid.caption)
        problem = _cell(row, columns, PROBLEM)
        table.designs.append(Printed(label, tuple(x), value, row.place, number, problem))
    remark = f"Left out, as a variable or the value is missing: {'; '.join(incomplete)}."
    return table, [remark] if incomplete else []


def _cell(row: Line, columns: Columns, role: Role) -> str:
    return row.cell(columns.roles.index(role)) if role in columns.roles else ""


def _figures(row: Line, columns: Columns) -> Iterator[str]:
    """The variables and then the value, without marks. A missing one is ''."""
    if row.cells and len(row.texts) == 1 and not looks_numeric(row.texts[0]):
        yield ""  # a section's title, or a footnote
        return
    if count := sum(isinstance(role, int) for role in columns.roles):
        texts = [_cell(row, columns, k) for k in range(count)]
    else:
        point = _cell(row, columns, POINT).strip("[]() ")
        texts = re.split(r"[\s;,]+" if "." in point else r"[,;]?\s+|;", point)
    for text in [*texts, _cell(row, columns, VALUE)]:
        try:
            numbers = cells.split(text)
        except ValueError as error:
            raise Doubt(str(error), row.place) from None
        if len(numbers) > 1:
            raise Doubt(f"'{text}' holds two numbers", row.place)
        yield numbers[0]


def _label(row: Line, columns: Columns) -> str:
    """What stands before its numbers, or else the words after them."""
    roles = columns.roles
    first = next(k for k, role in enumerate(roles) if role not in ("", TABLE, PROBLEM))
    texts = [(k, row.cell(k)) for k, role in enumerate(roles) if role == ""]
    texts = [(k, text) for k, text in texts if not MISSING.fullmatch(text)]
    before = [text for k, text in texts if k < first]
    return " ".join(dict.fromkeys(before or [t for _, t in texts if not looks_numeric(t)]))


def _reading(columns: Columns, variables: Variables) -> str:
    headings = dict(zip(columns.roles, columns.headings, strict=True))
    if 0 in headings:
        taken = [f"{names[0]} from '{headings[k]}'" for k, names in enumerate(variables)]
    else:
        taken = [f"the variables from '{headings[POINT]}'"]
    return f"{columns.layout}; {', '.join(taken)}, the value from '{headings[VALUE]}'"
