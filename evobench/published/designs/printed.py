"""The designs that a table prints: each with its label, its variables and its value."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from evobench.published import cells
from evobench.published.designs.columns import Columns, NoDesigns, columns_of
from evobench.published.designs.headings import POINT, PROBLEM, TABLE, VALUE, DesignRole, Variables
from evobench.published.records import Record
from evobench.tabular.model import Cell, Table
from evobench.tabular.spelling import MISSING, NUMBER, looks_numeric


class Printed(NamedTuple):
    """A design. Its records have its label as their algorithm."""

    x: tuple[Record, ...]
    value: Record

    @property
    def numbers(self) -> tuple[list[str], str]:
        """Return its variables and its value in Python's spelling, with their printed digits."""
        return [record.value for record in self.x], self.value.value


class DesignTable(NamedTuple):
    designs: list[Printed]
    reading: str  # which heading was taken for what
    remarks: list[str]  # on the rows that were left out


def designs_of(table: Table, name: str, variables: Variables) -> DesignTable:
    """Return the table's designs.

    Raise a Doubt unless the table has these variables, or a column x, and one value.
    """
    if table.doubt:
        raise table.doubt
    panels = [columns_of(panel, variables) for panel in table.panels]
    if not panels:
        raise NoDesigns("it has no rows of numbers")
    rows = [(each, row, list(_figures(row, each))) for each in panels for row in each.rows]
    marks = cells.decimal_marks(cell.text for _, _, figures in rows for cell in figures)
    designs, incomplete = [], []
    for columns, row, figures in rows:
        label, numbers = _label(row, columns), [_number(cell.text, marks) for cell in figures]
        if not all(numbers):
            if any(numbers):
                incomplete.append(label or str(figures[0].place))
            continue
        labels = {
            "table": _text(row, columns, TABLE) or name,
            "problem": _text(row, columns, PROBLEM),
            "algorithm": label,
        }
        *x, value = (_record(*pair, labels) for pair in zip(figures, numbers, strict=True))
        designs.append(Printed(tuple(x), value))
    remark = f"Left out, as a variable or the value is missing: {'; '.join(incomplete)}."
    return DesignTable(designs, _reading(panels[0], variables), [remark] if incomplete else [])


def _record(cell: Cell, number: str, labels: dict[str, str]) -> Record:
    place = cell.place
    return Record(
        table=labels["table"],
        problem=labels["problem"],
        algorithm=labels["algorithm"],
        statistic="design",
        value=number,
        printed=cell.text,
        line=place.line,
        page=place.page,
        sheet=place.sheet,
        box=place.box,
    )


def _number(text: str, marks: set[str]) -> str:
    """Return the cell's number, or '' unless it holds exactly one."""
    try:
        (only,) = cells.split(text).numbers
        return cells.number(only, marks) if only else ""
    except ValueError:
        return ""


def _text(row: list[Cell], columns: Columns, role: DesignRole) -> str:
    return row[columns.roles.index(role)].text if role in columns.roles else ""


def _figures(row: list[Cell], columns: Columns) -> Iterator[Cell]:
    """Yield the variables, and then the value."""
    if count := sum(isinstance(role, int) for role in columns.roles):
        yield from (row[columns.roles.index(k)] for k in range(count))
    else:
        cell = row[columns.roles.index(POINT)]
        point = cell.text.strip("[]() ")
        texts = re.split(r"[\s;,]+" if "." in point else r"[,;]?\s+|;", point)
        yield from (cell._replace(text=text) for text in texts)
    yield row[columns.roles.index(VALUE)]


def _label(row: list[Cell], columns: Columns) -> str:
    """Return what stands before the row's numbers, or else the words after them."""
    roles = columns.roles
    first = next(k for k, role in enumerate(roles) if role not in ("", TABLE, PROBLEM))
    texts = [(k, row[k].text) for k, role in enumerate(roles) if role == ""]
    texts = [(k, text) for k, text in texts if not MISSING.fullmatch(text)]
    before = [text for k, text in texts if k < first and not re.fullmatch(NUMBER, text)]
    return " ".join(dict.fromkeys(before or [t for _, t in texts if not looks_numeric(t)]))


def _reading(columns: Columns, variables: Variables) -> str:
    headings = dict(zip(columns.roles, columns.headings, strict=True))
    if 0 in headings:
        taken = [f"{names[0]} from '{headings[k]}'" for k, names in enumerate(variables)]
    else:
        taken = [f"the variables from '{headings[POINT]}'"]
    return f"{columns.layout}; {', '.join(taken)}, the value from '{headings[VALUE]}'"
