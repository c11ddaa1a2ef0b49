"""A matrix of problems by runs, either way round, with or without labels."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from evobench.imports.base import STATISTIC, USE_QUOTED, Found, Options, Run, problems_named
from evobench.imports.doubts import refuse_gaps
from evobench.imports.frame import RUN, edges, is_numbering, without_frame
from evobench.imports.sheets import Sheet
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.published.labels import number_of
from evobench.store.specs import ProblemSpec
from evobench.tabular.data import is_counting

Cells = list[tuple[int, str]]  # each with its line

_SAYS_RUN = re.compile(rf"{RUN.pattern}|(run|trial|seed)s?", re.I)
_CORNER = re.compile(r"(problem|function|func?|fid|f|no)\W*", re.I)


def _ways(sheet: Sheet, options: Options) -> dict[str, list[Cells]]:
    """Return, for each value that `runs_in` may have, the line of cells of each problem."""
    rows = [[(line, cell) for cell in cells] for line, cells in sheet.rows]
    both = {"columns": rows, "rows": [list(c) for c in zip_longest(*rows, fillvalue=(0, ""))]}
    return {way: lines for way, lines in both.items() if options.runs_in in (None, way)}


def read(
    sheet: Sheet, problems: Sequence[ProblemSpec], options: Options, suite: list[str]
) -> Found:
    """Read the matrix's runs. If the problems are from a suite, `suite` has all its labels."""
    if len({problem.short_label for problem in problems}) < len(problems):
        raise KeyFault("dimension", f"{sheet.name} does not say which of the config's it is for")
    ways = _ways(sheet, options)
    readings = {way: _labelled(sheet, lines, problems) for way, lines in ways.items()}
    framed = edges(sheet)
    if not any(readings.values()):
        sheet = without_frame(sheet, [str(number_of(p.member or p.short_label)) for p in problems])
        ways = _ways(sheet, options)
        headed = [way for way in ways if RUN.fullmatch(framed[way][-1])]
        exact = [way for way in ways if len(ways[way]) == len(problems) == len(suite)]
        readings = {w: _bare(sheet, ways[w], problems, suite) for w in headed or exact or ways}
        for way, found in readings.items():
            if found:
                _check_row_names(sheet, framed["rows" if way == "columns" else "columns"], found)
    possible = {way: found for way, found in readings.items() if found}
    shape = f"{len(sheet.rows)} rows and {max(len(cells) for _, cells in sheet.rows)} columns"
    if len(possible) > 1 and len(sheet.rows) == len(sheet.rows[0][1]) == 1:  # one run
        possible.popitem()
    if len(possible) > 1:
        fault = f"{sheet.name} has {shape}, so its runs could go either way; say `rows` if each row"
        raise KeyFault("runs_in", f"{fault} is a run, or `columns` if each column is")
    if not possible:
        raise InputError(
            f"{sheet.name} has {shape}, and no labels that match the config's {len(problems)} "
            "problems. Label its rows, or give it a row for each run under the header problem,value"
        )
    ((way, found),) = possible.items()
    found.are_runs_headed = any(map(_SAYS_RUN.fullmatch, framed[way]))
    found.source = f"each {way.removesuffix('s')} as a run"
    if way == "rows" and not (options.runs_in or found.are_runs_headed):
        refuse_gaps(sheet)
    return found


def _check_row_names(sheet: Sheet, edge: list[str], found: Found) -> None:
    """Refuse row names that may only count. R numbers rows from 1, whatever they hold."""
    numbers = [str(number_of(label)) for label in found.runs]
    in_place = edge[1:] == numbers or len(edge) - 1 != len(numbers)
    if edge[:2] == ["", "1"] and not in_place and "None" not in numbers:
        raise InputError(
            f"{sheet.name} numbers its problems 1, 2, 3, ..., and the config's are "
            f"{', '.join(numbers[:3])}, .... If those are the functions' numbers, head them "
            "`function`; if they only count, remove them"
        )


def _labelled(sheet: Sheet, lines: list[Cells], problems: Sequence[ProblemSpec]) -> Found | None:
    """Read lines that each begin with a problem's label, or return None if they do not.

    The first line may number the runs.
    """
    first = [cell for _, cell in lines[0]]
    if len(first) > 2 and not first[0] and _CORNER.fullmatch(first[1]):  # after a frame's index
        return _labelled(sheet, [line[1:] for line in lines], problems)
    numbered = len(first) > 2 and is_counting(first[1:])
    has_corner = not first[0] or _CORNER.fullmatch(first[0])
    worded = not all(map(sheet.is_number, filter(None, first[1:])))
    over_names = has_corner and not any(sheet.is_number(line[0][1]) for line in lines[1:])
    headings = first if numbered or worded or over_names or not first[0] else []
    body = lines[1:] if headings else lines
    labels = [line[0][1] for line in body]
    if any(map(sheet.is_number, labels)):  # only a heading tells a problem's number from a value
        over_runs = any(is_numbering(cell) and not cell.isdecimal() for cell in first[1:])
        is_index = not first[0] and (is_counting(labels) or not over_runs)
        if is_index or not (headings and has_corner):
            return None
    if not any(problems_named(label, problems) for label in labels):
        return None
    found = Found()
    if headings:
        places = _places_of_runs(sheet, headings)
        if statistics := [own for k, own in enumerate(headings) if k and k not in places]:
            found.remarks.append(f"Statistics that are not used: {listed(statistics)}.")
        body = [[c for k, c in enumerate(line) if k == 0 or k in places] for line in body]
        for line in lines[1:]:
            if any(cell for _, cell in line[len(headings) :]):
                raise InputError(f"{sheet.name}: '{line[0][1]}' has more runs than headings")
    for label, line in zip(labels, body, strict=True):
        named = problems_named(label, problems)
        if len(named) > 1 or (named and named[0].label in found.runs):
            raise InputError(f"{sheet.name}: '{label}' is there twice, or names two problems")
        if named:
            found.runs[named[0].label] = _runs(sheet, line[1:])
        else:
            found.unmatched.append(label)
    return found


def _places_of_runs(sheet: Sheet, headings: list[str]) -> set[int]:
    """Return the places of the headings that stand over runs, and not over statistics."""
    places = {k for k, heading in enumerate(headings) if k and is_numbering(heading)}
    for heading in headings[1:]:
        if STATISTIC.match(heading) and not places:
            raise InputError(f"{sheet.name}: the heading '{heading}' is a statistic; {USE_QUOTED}")
        if not (STATISTIC.match(heading) or is_numbering(heading)):
            raise InputError(f"{sheet.name}: the heading '{heading}' is no run's number")
    return places


def _bare(
    sheet: Sheet, lines: list[Cells], problems: Sequence[ProblemSpec], suite: list[str]
) -> Found | None:
    """Read lines that have no labels, or return None if they do not fit the problems.

    They must be the config's problems, or the whole suite, perhaps with its withdrawn members.
    """
    if not all(sheet.is_number(cell) for line in lines for _, cell in line if cell):
        return None
    numbers = [number_of(member) or 0 for member in suite]
    if len(lines) == len(problems):
        places, order = list(range(len(lines))), "the config's problems"
    elif len(lines) == len(suite):
        places, order = [suite.index(p.member) for p in problems], "the whole suite"
    elif suite and min(numbers) > 0 and len(lines) == max(numbers):
        places = [numbers[suite.index(problem.member)] - 1 for problem in problems]
        order = f"the functions 1 to {len(lines)}"
    else:
        return None
    runs = {p.label: _runs(sheet, lines[k]) for p, k in zip(problems, places, strict=True)}
    return Found(runs, remarks=[f"The file has no labels, and is taken to hold {order} in order."])


def _runs(sheet: Sheet, cells: Cells) -> list[Run]:
    while cells and not cells[-1][1]:
        cells = cells[:-1]
    return [Run(sheet.number(cell, line)) for line, cell in cells]
