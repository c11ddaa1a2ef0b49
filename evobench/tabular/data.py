"""Files of data that a program wrote: delimited text, workbooks and MATLAB's files.

They may hold millions of numbers, and have no captions or markup. So their cells are bare strings,
with numbers at their full precision.
"""

import re
from pathlib import Path
from typing import NamedTuple

from evobench.inputs import limits
from evobench.inputs.errors import InputError
from evobench.inputs.text import read_text
from evobench.tabular.formats import delimited, matlab, workbook, xlsx

UNCOMPUTED = "=formula"  # stands for a formula that has no saved value
UNCOMPUTED_CAUSE = xlsx.UNCOMPUTED
_COMMENT = re.compile(r"[#%] |sep=.$")
_LARGEST_EXACT = 1e15  # up to here, a float holds every whole number

Rows = list[tuple[int, list[str]]]  # each with its line


class DataSheet(NamedTuple):
    rows: Rows  # no row is blank, or ends in a blank
    remarks: tuple[str, ...] = ()
    form: str = ""  # what it is, if it has no rows that could be read


def read_data(
    path: Path, commented_header: re.Pattern[str], most_rows: int
) -> dict[str, DataSheet]:
    """Return the sheets or variables that hold anything, by name. A text file has one, named ''.

    numpy writes a header as a comment. A comment that matches `commented_header` is kept as a row.
    """
    ending = path.suffix.lower()
    if ending in (".xlsx", ".xlsm"):
        sheets = _workbook(path)
    elif ending == ".mat":
        sheets = _variables(path)
    else:
        sheets = {"": DataSheet(_delimited(path, commented_header, most_rows))}
    trimmed = {name: sheet._replace(rows=_trimmed(sheet.rows)) for name, sheet in sheets.items()}
    return {name: sheet for name, sheet in trimmed.items() if sheet.rows or sheet.form}


def is_counting(cells: list[str]) -> bool:
    """Say whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(cells == [str(start + k) for k in range(len(cells))] for start in (0, 1))


def _check_size(path: Path) -> None:
    if path.stat().st_size > limits.RUNS_BYTES:
        raise InputError(f"{path} is larger than the limit of {limits.RUNS_BYTES:,} bytes")


def _text(value: str | float) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_EXACT:
        return str(int(value))
    return str(value).strip()


def _variables(path: Path) -> dict[str, DataSheet]:
    _check_size(path)
    sheets = {}
    for name, variable in matlab.read_variables(path, limits.RUNS_CELLS).items():
        rows = [(line, list(map(_text, row))) for line, row in enumerate(variable.rows, 1)]
        sheets[name] = DataSheet(rows, form=variable.form)
    return sheets


def _workbook(path: Path) -> dict[str, DataSheet]:
    """Return a workbook's sheets with their hidden rows, as a filter hides runs that were made."""
    try:
        _check_size(path)
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    sheets = xlsx.read_sheets(
        data, str(path), most_bytes=limits.RUNS_UNPACKED_BYTES, most_cells=limits.RUNS_CELLS
    )
    found = {}
    for sheet in sheets:
        rows = [
            (line, [UNCOMPUTED if cell.is_uncomputed else _text(cell.value) for cell in row])
            for line, row in enumerate(sheet.rows, 1)
        ]
        remarks = workbook.remarks_on_hidden(sheet, "Read with the others")
        found[sheet.name] = DataSheet(rows, tuple(remarks))
    return found


def _delimited(path: Path, commented_header: re.Pattern[str], most_rows: int) -> Rows:
    lines = read_text(path, limits.RUNS_BYTES).split("\n")
    if len(lines) - lines.count("") > most_rows + 1:  # and a header
        raise InputError(f"{path} has more than the limit of {most_rows:,} rows")
    for number, line in enumerate(lines):
        if _COMMENT.match(line):
            lines[number] = line[2:] if commented_header.match(line, 2) else ""
    separator = delimited.separator_of(lines)
    if separator:
        written = delimited.split(lines, separator, str(path), strict=True)
        rows = [(line, [cell.strip() for cell in cells]) for line, cells in written]
    else:
        rows = [
            (line, [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', text)])
            for line, text in enumerate(lines, 1)
        ]
    rows = [(line, cells) for line, cells in rows if any(cells)]
    if separator != "," and _lacks_corner([cells for _, cells in rows]):
        rows[0][1].insert(0, "")
    return rows


def _lacks_corner(rows: list[list[str]]) -> bool:
    """Say whether the header has no heading over the rows' names.

    R's write.table and a printed data frame leave it out.
    """
    header, *body = rows or [[]]
    if len(header) < 2 or {len(row) for row in body} != {len(header) + 1}:
        return False
    names = [row[0] for row in body]
    are_headings_words = all(re.match(r"[^\W\d]", cell) for cell in header)
    if all(re.match(r"[^\W\d]", name) for name in names):
        return are_headings_words or is_counting(header)
    return are_headings_words and is_counting(names)


def _trimmed(rows: Rows) -> Rows:
    """Return the rows without blank ones, blank columns on the left, and blanks at their ends."""
    kept = [(line, cells) for line, cells in rows if any(cells)]
    for _, cells in kept:
        while not cells[-1]:
            cells.pop()
    left = min((next(k for k, cell in enumerate(cells) if cell) for _, cells in kept), default=0)
    return [(line, cells[left:]) for line, cells in kept] if left else kept
