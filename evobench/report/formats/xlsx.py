"""A workbook: a sheet for each experiment, and one with every number. Text is never a formula."""

import io
import math
import re
import sys
from typing import Any

import xlsxwriter

from evobench.report.document import Cell, Report, Table
from evobench.report.formats import Destination
from evobench.report.long_rows import COLUMNS, long_rows

_LONGEST_STEM = 27  # of a sheet's name, so that a number fits within Excel's 31 characters
_WIDEST_COLUMN = 60  # characters


def render(report: Report, destination: Destination) -> bytes:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        writer = _Writer(book)
        if len(report.sections) > 1 and report.scoreboard:
            writer.sheet("Scoreboard", "Scoreboard", report.scoreboard, [])
        for section in report.sections:
            tables, notes = [*section.tables, *section.tests], [*section.notes, section.conclusion]
            writer.sheet(section.name, section.title, tables, notes)
        writer.all_numbers(report)
    return data.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.names = {"history"}  # which Excel reserves
        self.formats: dict[tuple[bool, bool, str], Any] = {}

    def sheet(self, name: str, title: str, tables: list[Table], notes: list[str]) -> None:
        sheet = self._new_sheet(name)
        rows = [[Cell(title, bold=True)]]
        for table in tables:
            rows.append([])
            if table.title:
                rows.append([Cell(table.title, bold=True)])
            if table.groups:
                rows.append([Cell(column.group, bold=True) for column in table.columns])
            rows += [[Cell(column.name, bold=True) for column in table.columns], *table.lines]
        for r, row in enumerate([*rows, [], *([Cell(note)] for note in notes)]):
            for c, cell in enumerate(row):
                self._write(sheet, r, c, cell)
        for c in range(max(map(len, rows))):
            widest = max((len(row[c].text) for row in rows if len(row) > max(c, 1)), default=8)
            sheet.set_column(c, c, min(widest + 3, _WIDEST_COLUMN))

    def all_numbers(self, report: Report) -> None:
        sheet = self._new_sheet("All numbers")
        sheet.write_row(0, 0, COLUMNS, self._format(Cell(bold=True)))
        rows = ((s.name, row) for s in report.sections for row in long_rows(s.study))
        for r, (name, row) in enumerate(rows, 1):
            published = float(row.published) if row.published else None
            for c, value in enumerate((name, *row[:-2], published, row.verdict)):
                if isinstance(value, str):
                    self._write(sheet, r, c, Cell(value))
                elif value is not None and not math.isnan(value):
                    self._write(sheet, r, c, Cell(str(value), value), general=True)
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(COLUMNS), 18)

    def _new_sheet(self, name: str) -> Any:
        stem = re.sub(r"[\[\]:*?/\\']", "_", name)[:_LONGEST_STEM]
        candidates = (f"{stem} {k}" if k > 1 else stem for k in range(1, 1000))
        name = next(name for name in candidates if name.lower() not in self.names)
        self.names.add(name.lower())
        return self.book.add_worksheet(name)

    def _write(self, sheet: Any, r: int, c: int, cell: Cell, *, general: bool = False) -> None:
        number = None if cell.stacked else cell.number  # a mean with its std and sign is text
        # Excel has neither infinity nor subnormal numbers.
        if number is not None and (number == 0 or sys.float_info.min <= abs(number) < math.inf):
            sheet.write_number(
                r, c, number, None if general else self._format(cell, _pattern(cell.text))
            )
        elif cell.text:
            sheet.write_string(r, c, cell.text, self._format(cell))

    def _format(self, cell: Cell, pattern: str = "General") -> Any:
        key = (cell.bold, cell.kind == "published", pattern)
        if key not in self.formats:
            properties = dict(zip(("bold", "italic", "num_format"), key, strict=True))
            self.formats[key] = self.book.add_format(properties)
        return self.formats[key]


def _pattern(text: str) -> str:
    """Return the number format that shows the full number as `text` does."""
    parts = re.fullmatch(r"[-+]?([\d,]*)(\.\d*)?(e[-+]?\d+)?(.*)", text)
    if parts is None:
        return "General"
    pattern = ("#,##0" if "," in parts[1] else "0") + re.sub(r"\d", "0", parts[2] or "")
    if parts[3]:
        pattern += "E+00"
    if parts[4]:
        pattern += f'"{parts[4]}"'
    return pattern
