"""Markdown for a code host. Written to a file, it has the chief figures in a folder beside it."""

import re
from urllib.parse import quote

from evobench.report.document import Cell, Chapter, Document, Section, Table
from evobench.report.formats import Destination
from evobench.report.notes import SCOREBOARD_NOTE

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


def escaped(text: str) -> str:
    # An underscore between letters or digits starts no emphasis.
    text = re.sub(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    return re.sub("[&<>]", lambda match: _ENTITIES[match[0]], text)


def render(report: Document, destination: Destination) -> bytes:
    parts = []
    several = len(report.sections) > 1
    if several and report.scoreboard:
        parts += ["# Scoreboard", SCOREBOARD_NOTE, *map(table_markdown, report.scoreboard)]
    for section in report.sections:
        parts.append(f"{'##' if several else '#'} {escaped(section.title)}")
        parts += map(table_markdown, section.tables)
        parts += _figures(section, destination)
        tests = list(map(table_markdown, section.tests))
        if tests and several:
            tests = [
                "<details><summary>Tests and details</summary>",
                *tests,
                "</details>",
            ]
        parts += [*tests, "\n".join(f"- {escaped(note)}" for note in section.notes)]
        if section.conclusion:
            parts.append(f"**{escaped(section.conclusion)}**")
    return ("\n\n".join(parts) + "\n").encode()


def table_markdown(table: Table) -> str:
    rows = [
        [escaped(column.heading) for column in table.columns],
        ["--:" if table.is_numeric(k) else "---" for k in range(len(table.columns))],
        *([_cell(cell) for cell in line] for line in table.lines),
    ]
    body = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return f"**{escaped(table.title)}**\n\n{body}" if table.title else body


def _cell(cell: Cell) -> str:
    if not cell.text:
        return ""
    if cell.bold:
        return f"**{escaped(cell.text)}**"
    if cell.kind == "published":
        return f"*{escaped(cell.text)}*"
    return escaped(cell.text)


def _figures(section: Chapter, destination: Destination) -> list[str]:
    """Save the figures that the config names and the paper's against the rerun, and link them."""
    if destination.path is None or not isinstance(section, Section):
        return []
    from evobench.report import figures

    study, parts = section.study, []
    chief = [
        f for f in figures.all_layouts(study) if f in study.layout.figures or f.kind == "published"
    ]
    for picture in figures.pictures(study, chief):
        path = picture.save(destination.path.parent / "figures", "png")
        parts.append(f"![{escaped(picture.caption)}](figures/{quote(path.name)})")
        parts.append(f"*{escaped(picture.caption)}*")
    return parts
