"""Plain text for a terminal or a pipe."""

import textwrap
from dataclasses import replace
from itertools import zip_longest

from rich.cells import cell_len

from evobench.report.comparison import BEST_IS_BOLD
from evobench.report.document import Cell, Document, Table
from evobench.report.formats import Destination

_BOLD = "1"
_STYLES = {
    "published": "2",
    "consistent": "32",
    "holds": "32",
    "solved": "36",
    "better": "35",
    "worse": "31",
    "different": "31",
    "reversed": "31",
    "inconclusive": "33",
    "undecided": "33",
}
_TEXT_WIDTHS = (100, 60, 44, 36)


def render(report: Document, destination: Destination) -> bytes:
    parts = []
    for section in report.sections:
        parts.append(_heading(section.title, destination))
        parts += [table_text(table, destination) for table in [*section.tables, *section.tests]]
        best = BEST_IS_BOLD if destination.colour else "The best mean has a star."
        notes = [note.replace(BEST_IS_BOLD, best) for note in section.notes]
        notes = [_wrapped(note, destination.width, "- ") for note in notes]
        parts += [
            "\n".join(notes),
            _styled(_wrapped(section.conclusion, destination.width), _BOLD, destination),
        ]
    if len(report.sections) > 1 and report.scoreboard:  # last, where a terminal leaves it in view
        parts.append(_heading("Scoreboard", destination))
        parts += [table_text(table, destination) for table in report.scoreboard]
    return ("\n\n".join(filter(None, parts)) + "\n").encode()


def table_text(table: Table, destination: Destination) -> str:
    """Return the table as text. Long cells wrap to make it fit, and failing that it is cut up."""
    if not destination.colour:
        table = replace(
            table, blocks=[[list(map(_starred, line)) for line in b] for b in table.blocks]
        )
    for limit in _TEXT_WIDTHS:
        wrapped = replace(
            table, blocks=[[[_folded(c, limit) for c in line] for line in b] for b in table.blocks]
        )
        panels = list(wrapped.panels(destination.width, _width))
        total_width = sum(wrapped.widths(_width)) + 2 * (len(table.columns) - 1)
        if len(panels) == 1 and total_width <= destination.width:
            break
    return "\n\n".join(_panel_text(panel, destination) for panel in panels)


def _panel_text(panel: Table, destination: Destination) -> str:
    widths = panel.widths(_width)
    right = [panel.is_numeric(k) for k in range(len(widths))]
    headings = [Cell(column.name) for column in panel.columns]
    rows = _line_text(headings, widths, right, destination)
    rows.append("  ".join("-" * width for width in widths).rstrip())
    for line in panel.lines:
        rows += _line_text(line, widths, right, destination)
    groups, start = [], 0
    for name, span in panel.groups:
        spare = sum(widths[start : start + span]) + 2 * (span - 1) - cell_len(name)
        rule = "-" if name and spare >= 4 else " "
        before, after = rule * (spare // 2), rule * (spare - spare // 2)
        groups.append(f"{before[:-1]} {name} {after[1:]}" if rule == "-" else before + name + after)
        start += span
    if panel.foot:
        rows.insert(-panel.foot, rows[1])
    title = textwrap.fill(panel.title, destination.width)
    lines = [_styled(title, _BOLD, destination), "  ".join(groups).rstrip(), "\n".join(rows)]
    return "\n".join(filter(None, lines))


def _width(text: str) -> int:
    return max(map(cell_len, text.split("\n")))


def _starred(cell: Cell) -> Cell:
    """Mark a comparison's best mean with a star, for output that has no bold type."""
    return replace(cell, text=f"*{cell.text}") if cell.bold and cell.stacked else cell


def _folded(cell: Cell, limit: int) -> Cell:
    return replace(cell, text=textwrap.fill(cell.text, limit)) if len(cell.text) > limit else cell


def _line_text(
    cells: list[Cell], widths: list[int], right: list[bool], destination: Destination
) -> list[str]:
    """Return one line of a table, in as many rows of text as its tallest cell has."""
    texts = [cell.text.strip().split("\n") for cell in cells]
    rows = []
    for row in zip_longest(*texts, fillvalue=""):
        fields = []
        for cell, text, width, is_right in zip(cells, row, widths, right, strict=True):
            styled = _styled(text, _BOLD if cell.bold else _STYLES.get(cell.kind, ""), destination)
            padding = " " * (width - cell_len(text))
            fields.append(padding + styled if is_right else styled + padding)
        rows.append("  ".join(fields).rstrip())
    return rows


def _styled(text: str, style: str, destination: Destination) -> str:
    return f"\033[{style}m{text}\033[0m" if destination.colour and style and text else text


def _heading(title: str, destination: Destination) -> str:
    return f"{_styled(title, _BOLD, destination)}\n{'=' * min(cell_len(title), destination.width)}"


def _wrapped(text: str, width: int, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(
        text, width, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False
    )
