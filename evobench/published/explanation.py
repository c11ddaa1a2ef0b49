"""`read --explain`: each table as it was cut, and the role that each label was given."""

from evobench.published import overview
from evobench.published.records import PaperReading, PaperTable
from evobench.tabular.model import Panel

_WIDEST_CELL = 28


def lines(reading: PaperReading) -> list[str]:
    """Return the lines that `read --explain` prints."""
    shown = [line for table in reading.tables for line in (*_explained(table), "")]
    return [*shown, *reading.remarks, overview.totals(reading)]


def _explained(table: PaperTable) -> list[str]:
    printed = table.printed
    shown = [f"Caption: {printed.caption}"] if printed.caption else []
    if table.no_results:
        shown.append(f"Why: {table.no_results}.")
    for panel in printed.panels:
        shown += _drawn(panel)
    if not printed.panels:
        shown += [" | ".join(line) for line in printed.first_lines]
    shown += [f"Note: {note}" for note in printed.notes]
    by_role: dict[str, list[str]] = {}
    for label, role in table.roles.items():
        by_role.setdefault(role, []).append(label)
    shown += [f"Taken as {role}: {', '.join(labels)}" for role, labels in by_role.items()]
    return [overview.line_of(table), *(f"  {line}" for line in [*shown, *table.remarks])]


def _drawn(panel: Panel) -> list[str]:
    """Return the panel as lines of text, with a bar between the labels and the figures.

    Each label stands in all the rows and columns that it governs.
    """
    tiers = [list(tier) for tier in zip(*panel.headings, strict=True)]
    rows = [[cell.text for cell in row.cells] for row in panel.rows]
    widths = [
        min(max(map(len, column)), _WIDEST_CELL) for column in zip(*tiers, *rows, strict=True)
    ]

    def drawn(texts: list[str]) -> str:
        cut = [t if len(t) <= w else f"{t[: w - 1]}…" for t, w in zip(texts, widths, strict=True)]
        cells = [text.ljust(width) for text, width in zip(cut, widths, strict=True)]
        cells.insert(panel.label_columns, "|")
        return "  ".join(cells).rstrip()

    shown = [*map(drawn, tiers), "-" * (sum(widths) + 2 * len(widths) + 1)]
    sections: tuple[str, ...] = ()
    for row, texts in zip(panel.rows, rows, strict=True):
        if row.sections != sections:
            sections = row.sections
            shown.append(f"[{'; '.join(sections)}]")
        line = drawn(texts)
        shown.append(f"{line}  (a total)" if row.is_total else line)
    return shown
