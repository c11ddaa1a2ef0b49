"""The competitions' table of T0, T1 and T2, in each format."""

import csv
import io
from collections.abc import Sequence
from html import escape
from typing import Any

import xlsxwriter

from evobench.conventions.complexity import EVALUATIONS, RUNS, Measurement
from evobench.inputs.listing import listed
from evobench.report.document import Cell, Chapter, Column, Document, Table, real
from evobench.report.formats import Destination, latex, markdown, text

_HEADINGS = ("D", "T0", "T1", "T2", "(T2 - T1)/T0")
_CSV_COLUMNS = ("algorithm", "problem", "language", "dimension", "t0", "t1", "t2", "ratio", "rule")
_DIGITS = 3  # a second timing seldom repeats more
_UNDISTURBED = 0.9  # a process that has a core for a smaller share of the time has been waiting
_WRITERS = {"text": text.render, "markdown": markdown.render, "latex": latex.render}


def render(found: Measurement, name: str, destination: Destination) -> bytes:
    """Return the table and its notes in the format called `name`."""
    title = f"Complexity of {found.algorithm} by the rule of {found.rule.competition}"
    table, notes = _table(found), _notes(found)
    if name == "csv":
        return _csv(found)
    if name == "xlsx":
        return _workbook(title, table, notes)
    if name == "html":
        return _page(title, table, notes)
    report = Document([], [Chapter("complexity", title, [table], notes, "", [])])
    return _WRITERS[name](report, destination)


def _table(found: Measurement) -> Table:
    lines = []
    for own in found.timings:
        figures = [real(value, _DIGITS) for value in (own.t0, own.t1, own.t2, own.ratio)]
        lines.append([Cell(str(own.dimension), own.dimension), *figures])
    return Table("", list(map(Column, _HEADINGS)), [lines])


def _notes(found: Measurement) -> list[str]:
    rule, machine = found.rule, found.environment
    suite, _, member = rule.problem.partition("/")
    notes = [
        f"Times are in seconds. T0 is {rule.turns:,} turns of the competition's loop, T1 is "
        f"{EVALUATIONS:,} evaluations of {member} of {suite}, and T2 is the mean of {RUNS} runs "
        "with as many evaluations. No run stops at an error of 1e-8.",
        f"The rule is {rule.source}. {rule.remark}".strip(),
    ]
    sizes = [own.dimension for own in found.timings]
    if more := [str(size) for size in sizes if size not in rule.dimensions]:
        notes.append(f"The rule does not ask for D = {listed(more)}.")
    if found.is_compiled:
        notes.append(
            f"All three are compiled by numba {machine['numba']}, as the algorithm is. Compiling "
            "is not timed."
        )
    else:
        notes.append(
            f"All three are run from Python {machine['python']}, as the algorithm is. The function "
            "itself is compiled."
        )
    if found.is_library:
        notes.append("The library may do part of its work in compiled code, or on several threads.")
    if max(found.batches) > 1:
        batches = listed([str(size) for size in dict.fromkeys(found.batches)])
        notes.append(f"T1 evaluates {batches} points in a call, as the algorithm does on average.")
    if any(own.t2 <= own.t1 for own in found.timings):
        notes.append("Where T2 is not above T1, the algorithm's own time is lost in the noise.")
    if warning := busy_warning(found):
        notes.append(warning)
    return [*notes, f"Measured on {machine['cpu']} ({machine['system']}), one run at a time."]


def busy_warning(found: Measurement) -> str:
    if found.cpu_share >= _UNDISTURBED:
        return ""
    return (
        f"The process had a core for only {found.cpu_share:.0%} of the time. Unless the algorithm "
        "waits for something, the machine was busy: measure again when it is idle."
    )


def _csv(found: Measurement) -> bytes:
    result = io.StringIO()
    writer = csv.writer(result, lineterminator="\n")
    writer.writerow(_CSV_COLUMNS)
    keys = found.algorithm, found.rule.problem, "numba" if found.is_compiled else "python"
    writer.writerows([*keys, *own, own.ratio, found.rule.source] for own in found.timings)
    return result.getvalue().encode()


def _workbook(title: str, table: Table, notes: list[str]) -> bytes:
    data = io.BytesIO()
    numbers = [[cell.number for cell in line] for line in table.lines]
    rows: list[Any] = [[title], [], _HEADINGS, *numbers, [], *([note] for note in notes)]
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Complexity")
        sheet.set_column(0, len(_HEADINGS) - 1, 14)
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return data.getvalue()


def _page(title: str, table: Table, notes: list[str]) -> bytes:
    widths = table.widths()
    rows = [_html_row("td", [cell.text for cell in line], widths) for line in table.lines]
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        f"<title>{escape(title)}</title>",
        "<style>body { font: 15px/1.5 system-ui, sans-serif; } td, th { padding: 0 1em; }</style>",
        f"<h1>{escape(title)}</h1>",
        "<table>\n<thead>",
        _html_row("th", _HEADINGS, widths),
        "</thead>\n<tbody>",
        *rows,
        "</tbody>\n</table>",
        *(f"<p>{escape(note)}</p>" for note in notes),
        "</html>\n",
    ]
    return "\n".join(lines).encode()


def _html_row(tag: str, texts: Sequence[str], widths: list[int]) -> str:
    cells = (
        f'<{tag} style="text-align: right;">{escape(text.rjust(width))}</{tag}>'
        for text, width in zip(texts, widths, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"
