"""Which cells of a panel are a design's label, variables and value.

A panel with a column for each design is turned, so that each design has a row.
"""

import re
from typing import NamedTuple

from evobench.published.designs.headings import (
    POINT,
    VALUE,
    DesignRole,
    Variables,
    is_other_figure,
    role_of,
)
from evobench.tabular.model import Cell, Doubt, Panel
from evobench.tabular.spelling import looks_numeric


class NoDesigns(Doubt):
    """The table holds something other than designs."""


class Columns(NamedTuple):
    roles: list[DesignRole]
    headings: list[str]
    rows: list[list[Cell]]
    layout: str


def columns_of(panel: Panel, variables: Variables) -> Columns:
    paths, rows, layout = panel.headings, [row.cells for row in panel.rows], "a row for each design"
    labels = [tuple(cell.text for cell in row[: panel.label_columns] if cell.text) for row in rows]
    if sum(isinstance(_meaning(path, variables)[0], int) for path in labels) > 1:
        paths, rows, layout = [(), *labels], _turned(panel), "a column for each design"
    has_numbers = [
        any(looks_numeric(row[k].text.lstrip("[")) for row in rows) for k in range(len(paths))
    ]
    roles: list[DesignRole] = []
    headings = []
    for path, is_numeric in zip(paths, has_numbers, strict=True):
        role, heading = _meaning(path, variables)
        is_of_numbers = isinstance(role, int) or role in (VALUE, POINT)
        if is_of_numbers and not is_numeric:
            role = ""
        roles.append(role)
        headings.append(heading)
    found = Columns(roles, headings, rows, layout)
    _name_by_order(found, paths, has_numbers, len(variables))
    _check(found, variables)
    return found


def _turned(panel: Panel) -> list[list[Cell]]:
    columns: list[list[Cell]] = []
    for k in range(panel.label_columns, len(panel.headings)):
        cells = [row.cells[k] for row in panel.rows]
        label = panel.headings[k][-1] if panel.headings[k] else f"column {len(columns) + 1}"
        columns.append([cells[0]._replace(text=label), *cells])
    return columns


def _meaning(path: tuple[str, ...], variables: Variables) -> tuple[DesignRole, str]:
    """Return the role of a column, and the heading that gives it.

    The innermost heading counts, as that of the value may span Best, Mean and Std. A heading in
    brackets is a unit, or the end of a heading that was wrapped.
    """
    texts = [text for text in path if text]
    if len(texts) > 1 and re.fullmatch(r"[(\[].*[)\]]", texts[-1]):
        texts = [" ".join(texts[-2:])]
    return (role_of(texts[-1], variables), texts[-1]) if texts else ("", "")


def _name_by_order(
    found: Columns, paths: list[tuple[str, ...]], has_numbers: list[bool], count: int
) -> None:
    """Name the columns that no heading names, if there are just enough of them."""
    roles, headings = found.roles, found.headings
    numeric = [k for k in range(len(roles)) if has_numbers[k]]
    if not any(headings[k] for k in numeric):
        if len(numeric) != count + 1:
            raise Doubt(f"it has {len(numeric)} numbers, where {count + 1} are expected")
        roles[numeric[-1]], headings[numeric[-1]] = VALUE, "the last number"
    elif not any(isinstance(role, int) for role in roles) and not any(
        re.search(r"(?i)variable", " ".join(paths[k])) for k in numeric
    ):
        return
    free = [
        k
        for k in numeric
        if isinstance(roles[k], int)
        or roles[k] == POINT
        or (roles[k] == "" and not is_other_figure(headings[k]))
    ]
    if len(free) == count and all(roles[k] in ("", POINT, n) for n, k in enumerate(free)):
        for n, k in enumerate(free):
            if roles[k] != n:
                roles[k], headings[k] = n, f"number {n + 1}"


def _check(found: Columns, variables: Variables) -> None:
    pairs = list(zip(found.roles, found.headings, strict=True))
    numbered = [role for role in found.roles if isinstance(role, int)]
    if not numbered and found.roles.count(POINT) != 1:
        raise NoDesigns("no heading names a variable")
    if numbered and sorted(numbered) != list(range(len(variables))):
        seen = ", ".join(heading for role, heading in pairs if isinstance(role, int))
        names = ", ".join(names[0] for names in variables)
        raise Doubt(f"its variables are {seen}, but the problem's are {names}, each once")
    values = [heading for role, heading in pairs if role == VALUE]
    if not values:
        raise Doubt("no heading says which number is the value; call it 'value'")
    if len(values) > 1:
        raise Doubt(f"the value could be {' or '.join(map(repr, values))}; keep one of them")
