"""What `check` found, in each format. The page with pictures is `findings_page.py`."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from evobench.checks import summary
from evobench.checks.review import Review
from evobench.published import overview
from evobench.report.addenda import Addendum

_LABELS = ("where", "table", "problem", "dimension", "algorithm")
_COLUMNS = (*_LABELS, "finding", "printed", "kind", "level")


def render(
    review: Review,
    source: Path,
    format_name: str,
    *,
    in_full: bool,
    addenda: Sequence[Addendum] = (),
) -> bytes:
    """Return the review in a format. Without `in_full`, a long text has each group's first few."""
    if format_name == "text":
        *lines, totals, conclusion = summary.lines_of(review, in_full=in_full)
        lines += [line for addendum in addenda for line in addendum.lines()]
        lines += [line for addendum in addenda for line in addendum.conclusions]
        lines += [totals, conclusion]
        return "".join(f"{line}\n" for line in lines).encode(errors="replace")
    if format_name == "html":
        from evobench.report import findings_page

        return findings_page.render(review, source, addenda)
    title, rows = f"A check of the tables in {source.name}", _rows(review)
    hints = [f"Hint: {hint}" for hint in review.log.hints]
    hints += [sentence for addendum in addenda for sentence in addendum.sentences()]
    if format_name == "csv":
        hint_rows = [[hint if c == "finding" else "" for c in _COLUMNS] for hint in hints]
        return _csv([*rows, *hint_rows])
    notes = [*overview.lines(review.reading), *summary.remarks_of(review), *hints]
    for claim, sentences in summary.settings_stated(review):
        notes.append(f'{claim} ({sentences[0].place}: "{summary.quotation(sentences[0])}").')
    notes += [f"Not checked. {gap}" for gap in summary.gaps_of(review)]
    notes = [*filter(None, notes), summary.totals_of(review)]
    conclusion = summary.conclusion_of(review)
    if format_name == "xlsx":
        return _xlsx([[title], [], _COLUMNS, *rows, [], *([n] for n in [*notes, conclusion])])
    return _document(format_name, title, rows, notes, conclusion)


def _rows(review: Review) -> list[list[str]]:
    return [
        [
            str(finding.cells[0].place),
            *map(finding.shared, _LABELS[1:]),
            summary.statement_of(finding),
            summary.printed_of(finding),
            finding.kind.value,
            finding.level.value,
        ]
        for finding in review.findings
    ]


def _csv(rows: list[list[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_COLUMNS, *rows])
    return text.getvalue().encode(errors="replace")


def _xlsx(rows: list[Sequence[str]]) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Findings")
        for r, row in enumerate(rows):
            for c, text in enumerate(row):
                sheet.write_string(r, c, text)  # and so never a formula
        sheet.set_column(_COLUMNS.index("finding"), _COLUMNS.index("finding"), 60)
    return data.getvalue()


def _document(
    format_name: str, title: str, rows: list[list[str]], notes: list[str], conclusion: str
) -> bytes:
    """Return the findings as Markdown or LaTeX."""
    from evobench.report.document import Cell, Chapter, Column, Document, Table
    from evobench.report.formats import Destination, latex, markdown

    used = [k for k in range(len(_COLUMNS)) if any(row[k] for row in rows)]
    blocks = [[[Cell(row[k]) for k in used]] for row in rows]
    keys = sum(k < len(_LABELS) for k in used)
    tables = [Table("", [Column(_COLUMNS[k]) for k in used], blocks, keys)] if rows else []
    document = Document([], [Chapter("findings", title, tables, notes, conclusion, [])])
    if format_name == "latex":
        return latex.render(document, Destination(), shows_notes=True)
    return markdown.render(document, Destination())
