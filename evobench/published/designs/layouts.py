"""Which cells of a grid are a design's label, variables and value.

Each layout is first brought into one form: a role for each column, and a line for each design.
"""

import re
from typing import NamedTuple

from evobench.published.designs.headings import LIMIT, POINT, VALUE, Role, Variables, role_of
from evobench.published.grids import Doubt, Grid, Line, NoResults
from evobench.tabular.spelling import MISSING, is_marks, looks_numeric

_CORNER = re.compile(r"variab|param|design|algorithm|method|optimi[sz]er", re.I)


class Columns(NamedTuple):
    roles: list[Role]
    headings: list[str]
    rows: list[Line]
    layout: str = "a row for each design"


def columns_of(grid: Grid, variables: Variables) -> Columns:
    lines = [line for line in grid.lines if line.texts]
    if sum(_is_a_variables_row(line, variables) for line in lines) > 1:
        turned = _turned(_aligned(lines, variables) if grid.ragged else lines)
        found = _by_headings(turned, variables)._replace(layout="a column for each design")
    else:
        found = (_by_order if grid.ragged else _by_headings)(lines, variables)
    _check(found, variables)
    return found


def _is_a_variables_row(line: Line, variables: Variables) -> bool:
    label, figures = _parted(line.cells)
    names = [*label, " ".join(label)]
    has_numbers = any(map(looks_numeric, figures))
    return has_numbers and any(isinstance(role_of(name, variables), int) for name in names)


def _parted(cells: list[str]) -> tuple[list[str], list[str]]:
    """The label, and the figures that end the line. A number in brackets is a citation."""
    cells = [cell for cell in cells if cell and (MISSING.fullmatch(cell) or not is_marks(cell))]
    start = len(cells)
    while start and (_is_figure(cells[start - 1]) or MISSING.fullmatch(cells[start - 1])):
        start -= 1
    return cells[:start], cells[start:]


def _is_figure(cell: str) -> bool:
    return looks_numeric(cell) and not re.fullmatch(r"\(?\d+[a-z]?[)\]]", cell)


def _header_and_body(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    for k, line in enumerate(lines):
        if sum(_is_figure(cell.lstrip("[")) for cell in line.cells) > 1:
            return lines[:k], lines[k:]
    raise NoResults("it has no rows of numbers")


def _by_headings(lines: list[Line], variables: Variables) -> Columns:
    """Of the headings above a column, the lowest that means something counts."""
    header, body = _header_and_body(lines)
    if not header:
        return _by_order(lines, variables)
    roles: list[Role] = []
    headings = []
    for column in range(max(len(line.cells) for line in lines)):
        above = [line.cell(column) for line in reversed(header) if line.cell(column)]
        meant = [(role_of(text, variables), text) for text in above]
        # A value's heading may span Best, Mean and Std; then the lowest must say so itself.
        meant = [pair for k, pair in enumerate(meant) if pair[0] != "" and (k == 0 or _low(above))]
        role, heading = meant[0] if meant else ("", above[0] if above else "")
        has_numbers = any(re.search(r"\d", line.cell(column)) for line in body)
        is_label = not any(looks_numeric(line.cell(column).lstrip("[")) for line in body)
        if role in (VALUE, POINT) and (is_label or not has_numbers):
            role = ""
        roles.append(role)
        headings.append(heading)
    return Columns(roles, headings, body)


def _low(above: list[str]) -> bool:
    """Whether the lowest heading is only a unit, or the end of one that was wrapped."""
    return re.fullmatch(r"[(\[].*[)\]]", above[0]) is not None


def _by_order(lines: list[Line], variables: Variables) -> Columns:
    """Pasted text has lost its columns, so each row must have just the numbers that are headed."""
    header, body = _header_and_body(lines)
    headed = _headed_in_order(header, variables)
    rows = []
    for line in body:
        label, figures = _parted(line.cells)
        if len(figures) == len(headed) + 1 and re.fullmatch(r"(19|20)\d\d", figures[0]):
            label, figures = [*label, figures[0]], figures[1:]
        if not any(map(looks_numeric, line.cells)):
            continue
        if len(figures) != len(headed):
            expected = ", ".join(heading for _, heading in headed)
            cause = f"it has {len(figures)} numbers, where {len(headed)} are expected: {expected}"
            raise Doubt(cause, line.place)
        rows.append(Line([" ".join(label), *figures], line.place))
    return Columns(["", *(role for role, _ in headed)], ["", *(text for _, text in headed)], rows)


def _headed_in_order(header: list[Line], variables: Variables) -> list[tuple[Role, str]]:
    by_line = [
        [(role_of(text, variables), text) for text in _with_brackets(line.cells)] for line in header
    ]
    counts = [sum(isinstance(role, int) for role, _ in line) for line in by_line]
    if not any(counts):
        if header and not re.search(r"(?i)variables", " ".join(header[-1].cells)):
            raise NoResults("no heading names a variable")
        unnamed = [(k, f"number {k + 1}") for k in range(len(variables))]
        return [*unnamed, (VALUE, "the last number")]
    fullest = max(range(len(header)), key=lambda k: (counts[k], k))
    # A header may also be pasted with a line for each cell.
    meant = by_line[fullest] if counts[fullest] > 1 else [pair for line in by_line for pair in line]
    first = next(k for k, (role, _) in enumerate(meant) if isinstance(role, int))
    headed: list[tuple[Role, str]] = []
    for role, text in meant[first:]:
        repeats_value = role == VALUE and any(known == VALUE for known, _ in headed[-1:])
        if isinstance(role, int) or (role in (VALUE, LIMIT) and not repeats_value):
            headed.append((role, text))
    roles = [role for role, _ in headed]
    if VALUE in roles:
        return headed
    if LIMIT in roles:
        raise Doubt("the value could stand before or after the constraints", header[fullest].place)
    if meant[-1][0] == "":
        raise Doubt(f"'{meant[-1][1]}' may not be the value; if it is, call it 'value'")
    return [*headed, (VALUE, "the last number")]


def _with_brackets(cells: list[str]) -> list[str]:
    """`x1 (h)` is one heading, and so is `g1 (x)`."""
    joined: list[str] = []
    for cell in filter(None, cells):
        if joined and cell.startswith(("(", "[")):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _aligned(lines: list[Line], variables: Variables) -> list[Line]:
    """Pasted text with a row for each variable, as a grid with its columns."""
    first = next(k for k, line in enumerate(lines) if _is_a_variables_row(line, variables))
    count = len(_parted(lines[first].cells)[1])
    names = _with_brackets(lines[first - 1].cells) if first else []
    if names and _CORNER.search(names[0]):
        names = names[1:]
    if len(names) != count:
        names = [f"column {k + 1}" for k in range(count)]
    aligned = [Line(["", *names], lines[first].place)]
    for line in lines:
        label, figures = _parted(line.cells)
        if len(figures) == count:
            aligned.append(Line([" ".join(label), *figures], line.place))
        elif _is_a_variables_row(line, variables):
            raise Doubt(f"it has {len(figures)} numbers, and the first row {count}", line.place)
    return aligned


def _turned(lines: list[Line]) -> list[Line]:
    """Each column as a line. All are placed where the numbers begin."""
    place = next(line.place for line in lines if any(map(looks_numeric, line.cells)))
    width = max(len(line.cells) for line in lines)
    return [Line([line.cell(k) for line in lines], place) for k in range(width)]


def _check(found: Columns, variables: Variables) -> None:
    numbered = [role for role in found.roles if isinstance(role, int)]
    if not numbered and found.roles.count(POINT) != 1:
        raise NoResults("no heading names a variable")
    if numbered and sorted(numbered) != list(range(len(variables))):
        pairs = zip(found.roles, found.headings, strict=True)
        seen = ", ".join(heading for role, heading in pairs if isinstance(role, int))
        names = ", ".join(names[0] for names in variables)
        raise Doubt(f"its variables are {seen}, but the problem's are {names}, each once")
    values = [text for role, text in zip(found.roles, found.headings, strict=True) if role == VALUE]
    if not values:
        raise Doubt("no heading says which number is the value; call it 'value'")
    if len(values) > 1:
        raise Doubt(f"the value could be {' or '.join(map(repr, values))}; keep one of them")
