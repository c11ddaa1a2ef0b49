"""Headings for pasted designs, whose header does not add up without knowing the variables.

In "Algorithm Optimum variables Optimum weight / d D N", only the problem says that the last
column is the weight's.
"""

import re
from dataclasses import replace

from evobench.published.designs.headings import LIMIT, VALUE, Variables, role_of
from evobench.tabular.model import Cell, Grid
from evobench.tabular.spelling import MISSING


def with_headings(grid: Grid, variables: Variables) -> Grid:
    """Put one heading over each column of numbers, in a grid whose header was left in doubt.

    If the headings and the columns do not match one for one, the grid is returned as it is.
    """
    counts = [_count_figures(line) for line in grid.lines]
    start = next((k for k, count in enumerate(counts) if count > 1), 0)
    if not grid.doubt or grid.is_drawn or not start or len(set(counts[start:])) > 1:
        return grid
    count = counts[start]
    headings = _headings(grid.lines[:start], count, variables)
    if len(headings) != count:
        return grid
    lines = [[Cell(text, grid.lines[start - 1][0].place) for text in ("Design", *headings)]]
    for line in grid.lines[start:]:
        label = " ".join(cell.text for cell in line[:-count])
        lines.append([line[0]._replace(text=label), *line[-count:]])
    return replace(grid, lines=lines, doubt=None, has_spans=True)


def _count_figures(line: list[Cell]) -> int:
    """Count the numbers and gaps at the line's end. The year of a citation is no figure."""
    for count, cell in enumerate(reversed(line)):
        is_number = re.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?", cell.text)
        is_year = count + 1 < len(line) and re.fullmatch(r"(?:19|20)\d\d", cell.text)
        if is_year or not (is_number or MISSING.fullmatch(cell.text)):
            return count
    return len(line)


def _headings(header: list[list[Cell]], count: int, variables: Variables) -> list[str]:
    words = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", " ".join(cell.text for cell in header[-1]))
    if not any(isinstance(role_of(word, variables), int) for word in words):
        return words[1:]  # a corner, and then an algorithm over each column
    headings: list[str] = []
    for word in words:
        role = role_of(word, variables)
        goes_on = bool(headings) and role_of(headings[-1], variables) == VALUE
        if isinstance(role, int) or role == LIMIT or (role == VALUE and headings and not goes_on):
            headings.append(word)
    roles = [role_of(heading, variables) for heading in headings]
    lacks_value = VALUE not in roles and LIMIT not in roles and len(headings) == count - 1
    return [*headings, "value"] if lacks_value and len(header) > 1 else headings
