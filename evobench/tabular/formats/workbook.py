"""The sheets of an xlsx workbook as they are seen: a grid for each, without what is hidden."""

import re
from decimal import Decimal

from evobench.inputs import limits
from evobench.inputs.errors import InputError, unknown
from evobench.inputs.listing import listed
from evobench.tabular.formats import spans, xlsx
from evobench.tabular.formats.markup import cell_of
from evobench.tabular.model import Cell, Doubt, Grid, Place, Source

_DIGITS_SHOWN = re.compile(r"[#,]*0+(?:\.(0+))?(E[-+]0+)?(?![%.\d])", re.I)  # 0.00 or 0.00E+00
_BLANKS_FOR_A_CELL = 10  # so many may be added to make a sheet's rows equally long
_LEAST_WITH_POWER = 1e6  # from here on, a number that ends in 00 is taken as typed with a power


def read(data: bytes, name: str, wanted: tuple[str, ...]) -> Source:
    """Read the `wanted` sheets, or else all that are not hidden."""
    sheets = xlsx.read_sheets(
        data, name, most_bytes=limits.WORKBOOK_BYTES, most_cells=limits.WORKBOOK_CELLS
    )
    sheets = [sheet for sheet in sheets if any(map(_width, sheet.rows))]
    source = Source()
    if wanted:
        known = {sheet.name.casefold(): sheet for sheet in sheets}
        for word in wanted:
            if word.casefold() not in known:
                raise InputError(unknown("sheet", word, [sheet.name for sheet in sheets]))
        sheets = [known[word.casefold()] for word in wanted]
    elif hidden := [sheet.name for sheet in sheets if sheet.is_hidden]:
        source.remarks.append(f"Left out, the hidden sheets: {listed(hidden)}. --sheet reads one.")
        sheets = [sheet for sheet in sheets if not sheet.is_hidden]
    area = sum(len(sheet.rows) * max(map(_width, sheet.rows)) for sheet in sheets)
    if area > _BLANKS_FOR_A_CELL * limits.WORKBOOK_CELLS:
        raise InputError(f"{name} has over the limit of {limits.WORKBOOK_CELLS:,} cells")
    for sheet in sheets:
        source.grids.append(_grid(sheet))
        source.remarks += remarks_on_hidden(sheet, "Left out")
    return source


def remarks_on_hidden(sheet: xlsx.Worksheet, treatment: str) -> list[str]:
    """Name the hidden rows and columns that hold anything, and say what was done with them."""
    rows = [k + 1 for k in sorted(sheet.hidden_rows) if _width(sheet.rows[k])]
    filled: set[int] = set()
    if sheet.hidden_columns:
        filled = {k for row in sheet.rows for k, stored in enumerate(row) if stored.value != ""}
    columns = [xlsx.column_letters(k) for k in sorted(sheet.hidden_columns & filled)]
    return [
        f"{treatment}, the hidden {kind} of the sheet {sheet.name}: {listed(names)}."
        for kind, names in (("rows", rows), ("columns", columns))
        if names
    ]


def _width(row: list[xlsx.Stored]) -> int:
    """Return the row's length up to its last cell that holds anything."""
    for column in reversed(range(len(row))):
        if row[column].value != "" or row[column].is_uncomputed:
            return column + 1
    return 0


def _grid(sheet: xlsx.Worksheet) -> Grid:
    width = max(map(_width, sheet.rows))
    lines = []
    for number, row in enumerate(sheet.rows, 1):
        place = Place(number, sheet=sheet.name)
        cells = [_cell(stored, place) for stored in row[:width]]
        lines.append(cells + [Cell("", place)] * (width - len(cells)))
    room = len(lines) * width  # merges cannot overlap, so they cover no more than this
    for rows, columns in sheet.merges:
        rows = range(rows.start, min(rows.stop, len(lines)))
        columns = range(columns.start, min(columns.stop, width))
        room -= len(rows) * len(columns)
        if rows and columns and room >= 0:
            spans.spread(lines, spans.Span(rows.start, columns.start, rows, columns))
    seen = [
        [cell for column, cell in enumerate(line) if column not in sheet.hidden_columns]
        for number, line in enumerate(lines)
        if number not in sheet.hidden_rows
    ]
    seen = [line if any(cell.text for cell in line) else [] for line in seen]
    place = next((line[0].place for line in seen if line), Place(1, sheet=sheet.name))
    return Grid(seen, place, has_spans=spans.states_spans(seen), doubt=_uncomputed(sheet))


def _uncomputed(sheet: xlsx.Worksheet) -> Doubt | None:
    for number, row in enumerate(sheet.rows):
        for column, stored in enumerate(row):
            is_hidden = number in sheet.hidden_rows or column in sheet.hidden_columns
            if stored.is_uncomputed and not is_hidden:
                return Doubt(xlsx.UNCOMPUTED, Place(number + 1, sheet=sheet.name))
    return None


def _cell(stored: xlsx.Stored, place: Place) -> Cell:
    if isinstance(stored.value, str):
        cell = cell_of(stored.value, place)
        return cell._replace(bold=cell.bold or stored.style.bold)
    return Cell(_as_typed(stored.value, stored.style.number_format), place, stored.style.bold)


def _as_typed(value: float, number_format: str) -> str:
    """Spell a number as it was typed from a paper: as exact as its format shows, and no more."""
    if digits := _DIGITS_SHOWN.match(number_format):
        shown = f"{value:.{len(digits[1] or '')}{'e' if digits[2] else 'f'}}"
        if float(shown) == value:
            return shown
    # The sheet keeps 1.38318e8 as 138318000.
    if abs(value) >= _LEAST_WITH_POWER and value % 100 == 0:
        exact = Decimal(repr(value)).normalize()
        return f"{exact:.{max(len(exact.as_tuple().digits) - 1, 2)}e}"
    return repr(value)
