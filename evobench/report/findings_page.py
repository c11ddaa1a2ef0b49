"""A review as one HTML file, with each finding beside a picture of its place on the page.

It needs no network and has no script. Everything that comes from the paper is escaped.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from evobench.checks import summary
from evobench.checks.figures import grouped
from evobench.checks.findings import Finding, Level
from evobench.checks.review import Review
from evobench.published import overview
from evobench.published.records import PaperTable, Record
from evobench.report.addenda import Addendum
from evobench.report.places import Picture, Pictures, Rectangle
from evobench.report.templates import template_at

_SPELLED_OUT = 6  # findings of one group. The rest are folded away, and their cells marked.
_MOST_FIGURES = 4  # beside one group
_MOST_ROWS = 12  # in an excerpt


class _Cited(NamedTuple):
    record: Record
    is_blamed: bool
    number: int  # of its finding, if that is written beside it; otherwise 0


class _Mark(NamedTuple):
    rectangle: Rectangle
    is_blamed: bool
    number: int


class _Figure(NamedTuple):
    title: str
    picture: Picture
    marks: list[_Mark]


class _Excerpt(NamedTuple):
    """Some rows of a table that is on no page. Each cell has its text, and whether it is blamed."""

    headings: list[str]
    rows: list[list[tuple[str, bool]]]


class _Section(NamedTuple):
    findings: list[Finding]
    figures: list[_Figure]
    excerpts: list[_Excerpt]


def render(review: Review, source: Path, addenda: Sequence[Addendum] = ()) -> bytes:
    tables = {table.name: table for table in review.reading.tables}
    has_boxes = any(cell.box for finding in review.findings for cell in finding.cells)
    pictures = Pictures(source) if has_boxes and source.is_file() else None
    try:
        sections = [_section(group, tables, pictures) for group in review.groups]
    finally:
        if pictures:
            pictures.close()
    page = template_at(Path(__file__).with_name("findings_page.html")).render(
        file=source.name,
        review=review,
        summary=summary,
        sections=sections,
        addenda=addenda,
        pictures=list(dict.fromkeys(f.picture for section in sections for f in section.figures)),
        read=overview.lines(review.reading),
        impossible=Level.IMPOSSIBLE,
        spelled_out=_SPELLED_OUT,
    )
    return page.encode(errors="replace")


def _section(
    group: list[Finding], tables: dict[str, PaperTable], pictures: Pictures | None
) -> _Section:
    cited = [
        _Cited(record, True, number if k == 0 and number <= _SPELLED_OUT else 0)
        for number, finding in enumerate(group, 1)
        for k, record in enumerate(finding.cells)
    ]
    cited += [_Cited(record, False, 0) for own in group[:_SPELLED_OUT] for record in own.evidence]
    figures = list(_figures(cited, tables, pictures)) if pictures else []
    if figures or group[0].table not in tables:
        return _Section(group, figures, [])
    blamed = [each.record for each in cited if each.is_blamed]
    return _Section(group, [], list(_excerpts(tables[group[0].table], blamed)))


def _figures(
    cited: list[_Cited], tables: dict[str, PaperTable], pictures: Pictures
) -> Iterator[_Figure]:
    """Yield a figure for each table and page, preferring findings that are spelled out."""
    placed = [each for each in cited if each.record.box and each.record.table in tables]
    pages = grouped(placed, lambda each: (each.record.table, each.record.page))
    order = sorted(pages, key=lambda key: not any(e.number or not e.is_blamed for e in pages[key]))
    own = cited[0].record.table
    for name, page in sorted(order[:_MOST_FIGURES], key=lambda key: (key[0] != own, key)):
        by_box = {}
        for each in pages[name, page]:
            if each.record.box and each.record.box not in by_box:
                by_box[each.record.box] = each
        picture = pictures.of(tables[name], page, by_box)
        marks = [_Mark(picture.rectangle(box), e.is_blamed, e.number) for box, e in by_box.items()]
        yield _Figure(f"Table {name}, page {page}" if name else f"Page {page}", picture, marks)


def _excerpts(table: PaperTable, blamed: list[Record]) -> Iterator[_Excerpt]:
    marked = {(record.place, record.printed) for record in blamed}
    for panel in table.printed.panels:
        rows = [[(c.text, (c.place, c.text) in marked) for c in row.cells] for row in panel.rows]
        if shown := [row for row in rows if any(is_blamed for _, is_blamed in row)]:
            yield _Excerpt([" ".join(path) for path in panel.headings], shown[:_MOST_ROWS])
