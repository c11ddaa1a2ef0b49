"""The one sheet of a file that holds the runs, and the numbers in its cells."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from evobench.inputs.errors import InputError, unknown
from evobench.inputs.numbers import canonical
from evobench.inputs.schema import KeyFault
from evobench.tabular.data import UNCOMPUTED, UNCOMPUTED_CAUSE, Rows, read_data

_NO_VALUE = re.compile(r"[-+]?(nan|inf(inity)?)|n/?a|#n/a|#num!|none|null", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
_HEADER = re.compile(r"([\s,;]*f\d+)+\s*$|(problem|function)[,;\t]", re.I)


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Rows
    remarks: tuple[str, ...] = ()

    @cached_property
    def _decimal_comma(self) -> bool | None:
        """None if every number with a comma could be read both ways."""
        cells = [c for _, row in self.rows for c in row if re.fullmatch(r"[-+.,\deE]+", c)]
        if any("," in c and "." not in c and not _GROUPED.fullmatch(c) for c in cells):
            return True
        return False if any("." in cell for cell in cells) else None

    def number(self, cell: str, line: int) -> float:
        """NaN for a blank, and for a word such as Inf."""
        if not cell or _NO_VALUE.fullmatch(cell):
            return math.nan
        if cell == UNCOMPUTED:
            raise InputError(f"{self.name}, line {line}: {UNCOMPUTED_CAUSE}")
        try:
            if self._decimal_comma is None and "," in cell:
                raise ValueError(f"'{cell}' could be a decimal or thousands; use a decimal point")
            return float(canonical(cell, decimal_comma=bool(self._decimal_comma)))
        except ValueError as error:
            raise InputError(f"{self.name}, line {line}: {error}") from None

    def is_number(self, cell: str) -> bool:
        try:
            self.number(cell, 0)
        except InputError:
            return cell == UNCOMPUTED or bool(_GROUPED.fullmatch(cell))
        return bool(cell)


def read_sheet(path: Path, wanted: str | None) -> Sheet:
    """`wanted` names a workbook's sheet, or a MATLAB file's variable."""
    sheets = read_data(path, commented_header=_HEADER)
    if not sheets:
        raise InputError(f"{path} holds no numbers")
    if wanted is None and len(sheets) > 1:
        raise KeyFault("sheet", f"{path.name} has several; choose from {', '.join(sheets)}")
    name = next((n for n in sheets if wanted is None or n.casefold() == wanted.casefold()), None)
    if name is None:
        raise KeyFault("sheet", unknown("sheet", wanted or "", filter(None, sheets)))
    return Sheet(path.name, sheets[name].rows, sheets[name].remarks)
