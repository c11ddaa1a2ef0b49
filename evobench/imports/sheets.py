"""The one sheet of a file that holds the runs, and the numbers in its cells."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from evobench.inputs import limits
from evobench.inputs.errors import InputError, unknown
from evobench.inputs.listing import listed
from evobench.inputs.numbers import canonical
from evobench.inputs.schema import KeyFault
from evobench.tabular.data import UNCOMPUTED, UNCOMPUTED_CAUSE, DataSheet, Rows, read_data

_NO_VALUE = re.compile(r"[-+]?(nan|inf(inity)?)|n/?a|#n/a|#num!|none|null", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
_HEADER = re.compile(r"([\s,;]*f\d+)+\s*$|(problem|function)[,;\t]", re.I)
# The names of a script's settings and loop counters, and of what it records beside its results.
_SETTING = re.compile(
    r"[dijkn]|lb|ub|seed|(n|num|max|total)?_?(dim|dimension|run|iter|iteration|gen|fe|eval|func)s?"
    r"(_?(no|num|max))?|n?pop(_?size)?|np|searchagents_no",
    re.I,
)
_NO_RESULT = re.compile(r"curve|converg|hist|trace|traj|time|elapsed|pos(ition)?s?$", re.I)


@dataclass(frozen=True)
class Sheet:
    name: str  # of its file
    rows: Rows
    remarks: tuple[str, ...] = ()
    part: str = ""  # the name of the sheet or the variable

    @cached_property
    def _decimal_comma(self) -> bool | None:
        """Say whether a comma marks decimals, or return None if the numbers do not show it."""
        cells = [c for _, row in self.rows for c in row if re.fullmatch(r"[-+.,\deE]+", c)]
        if any("," in c and "." not in c and not _GROUPED.fullmatch(c) for c in cells):
            return True
        return False if any("." in cell for cell in cells) else None

    def number(self, cell: str, line: int) -> float:
        """Return the cell's number. A blank, or a word such as Inf, is NaN."""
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


def read_sheets(path: Path) -> dict[str, DataSheet]:
    """Return a workbook's sheets or a MATLAB file's variables. A text file has one, named ''."""
    sheets = read_data(path, commented_header=_HEADER, most_rows=limits.TRIALS)
    if not sheets:
        raise InputError(f"{path} holds no numbers")
    return sheets


def name_among(wanted: str, sheets: Mapping[str, DataSheet]) -> str | None:
    """Return the sheet's name that matches `wanted`, or None.

    MATLAB tells `best` from `Best`, so a name in another letter case must be the only one.
    """
    if wanted in sheets:
        return wanted
    alike = [name for name in sheets if name.casefold() == wanted.casefold()]
    return alike[0] if len(alike) == 1 else None


def sheet_of(path: Path, sheets: Mapping[str, DataSheet], wanted: str) -> Sheet:
    """Return the sheet or the variable that is wanted, or else the only one that could be meant."""
    kind = kind_of_part(path)
    name = name_among(wanted, sheets) if wanted else _only_candidate(path, sheets)
    if name is None:
        raise KeyFault("sheet", unknown(kind, wanted, filter(None, sheets)))
    if form := sheets[name].form:
        fault = f"in {path.name}, {name} is {form}; save the runs' results as a vector or a matrix"
        raise KeyFault("sheet", fault)
    return Sheet(path.name, sheets[name].rows, sheets[name].remarks, name)


def kind_of_part(path: Path) -> str:
    return "variable" if path.suffix.lower() == ".mat" else "sheet"


def _only_candidate(path: Path, sheets: Mapping[str, DataSheet]) -> str:
    candidates = [name for name, sheet in sheets.items() if not _is_setting(name, sheet)]
    if len(candidates) != 1:
        names = listed(candidates or sheets)
        raise KeyFault("sheet", f"{path.name} has several; choose from {names}")
    if kind_of_part(path) == "variable" and _NO_RESULT.search(candidates[0]):
        fault = f"by its name, the variable {candidates[0]} of {path.name} holds no final results"
        raise KeyFault("sheet", f"{fault}; if it does, name it here")
    return candidates[0]


def _is_setting(name: str, sheet: DataSheet) -> bool:
    is_one_number = len(sheet.rows) == 1 and len(sheet.rows[0][1]) == 1
    return is_one_number and bool(_SETTING.fullmatch(name.rpartition(".")[2]))
