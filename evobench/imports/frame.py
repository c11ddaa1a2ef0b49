"""What pandas, R and MATLAB put around a matrix that has no labels: 0, 1, 2 or V1, V2, V3."""

import re
from collections.abc import Sequence
from dataclasses import replace

from evobench.imports.sheets import Sheet
from evobench.inputs.errors import InputError
from evobench.tabular.data import is_counting

RUN = re.compile(r"(r|run|trial|rep|seed)[\W_]*\d+", re.I)
_AUTOMATIC = re.compile(r"(v|var|x|col|column|res|results?)[\W_]*\d+", re.I)
_SURE = 4  # a shorter counting could well be results


def is_numbering(cell: str) -> bool:
    """Say whether a heading could stand over a run."""
    return bool(cell.isdecimal() or RUN.fullmatch(cell) or _AUTOMATIC.fullmatch(cell))


def edges(sheet: Sheet) -> dict[str, list[str]]:
    """Return, for each value of `runs_in`, the edge that would have a cell for each run."""
    return {"columns": sheet.rows[0][1], "rows": [cells[0] for _, cells in sheet.rows]}


def _is_frame(cells: list[str], has_corner: bool, has_decimals: bool) -> bool:
    if all(is_numbering(cell) and not cell.isdecimal() for cell in cells):
        return True
    if has_corner:
        return is_counting(cells)
    return has_decimals and len(cells) >= _SURE and cells[0] == "0" and is_counting(cells)


def _refuse_lone_zero(sheet: Sheet) -> None:
    """Refuse a first line of 0, which may be a solved run or pandas's heading for a series."""
    first, *others = (cells for _, cells in sheet.rows)
    are_reals = all(len(cells) == 1 and not cells[0].isdecimal() for cells in others)
    if first == ["0"] and others and are_reals and not sheet.name.lower().endswith(".mat"):
        raise InputError(
            f"{sheet.name}: its first line, 0, could be a heading or a result. Head the column "
            "`error` or `value`"
        )


def without_frame(sheet: Sheet, numbers: Sequence[str] = ()) -> Sheet:
    """Return the sheet without the row and the column that only number its cells.

    An edge that could be results is refused if it counts, or if it has the problems' `numbers`.
    """
    _refuse_lone_zero(sheet)
    has_corner = not sheet.rows[0][1][0]
    has_decimals = any(re.search(r"\d[.,]\d", cell) for _, row in sheet.rows for cell in row)
    start = 1 if has_corner else 0
    framed = {
        way: _is_frame(cells[start:], has_corner, has_decimals)
        for way, cells in edges(sheet).items()
    }
    if has_corner and not all(framed.values()):
        return sheet
    top = 1 if framed["columns"] else 0
    left = 1 if framed["rows"] else 0
    rows = [(line, cells[left:]) for line, cells in sheet.rows[top:]]
    if not rows or not all(cells for _, cells in rows):
        return sheet
    for way, cells in edges(sheet).items():
        is_long = len(cells) >= _SURE or (has_decimals and len(cells) > 1)
        if is_long and not framed[way] and (is_counting(cells) or cells == list(numbers)):
            raise InputError(
                f"{sheet.name}: its first {'row' if way == 'columns' else 'column'} is "
                f"{', '.join(cells[:3])}, ..., which look like labels. Remove them, or head "
                "them `function` or `run`; if they are results, write them with a decimal point"
            )
    return replace(sheet, rows=rows)
