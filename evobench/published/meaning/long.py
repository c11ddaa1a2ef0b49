"""Read the long form: a row for each figure, with the columns `statistic` and `value`.

`evobench read` writes this form. Its columns say what each label is, so that nothing has to be
worked out.
"""

import re

from evobench.inputs.errors import unknown
from evobench.inputs.numbers import whole
from evobench.published.entries import STATISTICS
from evobench.published.lexicon.headings import Tags, role_of, tags_of, without_dimension
from evobench.published.meaning.figures import Figure
from evobench.published.records import COMPARISON_STATISTICS, SUMMARY_STATISTICS
from evobench.tabular.lines import Line, has_numbers, text_at, texts
from evobench.tabular.model import Cell, Doubt, Grid
from evobench.tabular.spelling import is_whole

COLUMNS = (
    *("table", "problem", "dimension", "algorithm", "statistic", "at", "value", "note"),
    *("panel", "metric", "against", "mark", "bold"),
)
_UP_TO_VALUE = COLUMNS[: COLUMNS.index("value") + 1]  # a row may end before the other columns
_READ = (*COLUMNS, "objectives")
_HEADER_LINES = 40  # the header is looked for in so many lines
_OTHER_STATISTICS = (*COMPARISON_STATISTICS, *SUMMARY_STATISTICS)


def _columns(line: Line) -> dict[str, int]:
    """Return the index of the first column of each known name."""
    columns: dict[str, int] = {}
    has_statistic = "statistic" in (cell.text.casefold() for cell in line)
    for k, cell in enumerate(line):
        name = cell.text.casefold()
        is_own_name = name in COLUMNS and (name != "metric" or has_statistic)
        columns.setdefault(name if is_own_name else str(role_of(cell.text) or ""), k)
    return {name: k for name, k in columns.items() if name in _READ}


def header_of(grid: Grid) -> int | None:
    """Return the index of the grid's header line, or None if it is not in the long form."""
    lines = grid.lines[:_HEADER_LINES]
    return next(
        (k for k, line in enumerate(lines) if {"statistic", "value"} <= set(_columns(line))), None
    )


def figures_of(grid: Grid, start: int) -> list[Figure]:
    header = grid.lines[start]
    columns = _columns(header)
    if "problem" not in columns:
        raise Doubt("it has no column `problem`", header[0].place)
    width = max(k + 1 for k, cell in enumerate(header) if cell.text)
    last = max(k for name, k in columns.items() if name in _UP_TO_VALUE)
    figures: list[Figure] = []
    above = {"table": "", "problem": ""}
    for line in grid.lines[start + 1 :]:
        own = texts(line)
        is_footnote = len(own) == 1 and (" " in line[0].text or not has_numbers(line))
        if not own or is_footnote or own == texts(header):
            continue
        if len(line) <= last or texts(line[width:]):
            hint = "Is the row cut short, or does a number hold the separator?"
            raise Doubt(f"{len(line)} cells under a header of {width}. {hint}", line[0].place)
        labels = {name: text_at(line, columns[name]) if name in columns else "" for name in _READ}
        is_other = labels["statistic"] in _OTHER_STATISTICS
        is_total = is_other and not labels["problem"] and "panel" in columns
        above = {name: labels[name] or above[name] for name in above}  # a merged cell's later rows
        labels |= above
        if is_total:
            labels["problem"] = ""
        previous = figures[-1] if figures and figures[-1].table == labels["table"] else None
        lacks_algorithm = (
            previous and previous.algorithm and not labels["algorithm"] and not is_other
        )
        if not (labels["problem"] or is_total) or (lacks_algorithm and "panel" not in columns):
            raise Doubt("the problem or the algorithm is missing", line[0].place)
        figures.append(_figure(line[columns["value"]], labels, is_total=is_total))
    return figures


def _figure(cell: Cell, labels: dict[str, str], *, is_total: bool) -> Figure:
    name = labels["statistic"]
    tags = Tags(statistics=(name,)) if name in (*STATISTICS, *_OTHER_STATISTICS) else tags_of(name)
    if tags.name or not tags.statistics:
        raise Doubt(unknown("statistic", name, STATISTICS), cell.place)
    try:
        dimension = whole(labels["dimension"]) if labels["dimension"] else None
    except ValueError as error:
        raise Doubt(f"dimension: {error}", cell.place) from None
    problem, in_label = without_dimension(labels["problem"])
    if not (problem and in_label and dimension in (None, in_label)):
        problem, in_label = labels["problem"], dimension
    is_bold = re.fullmatch(r"(?i)yes|true|1", labels["bold"]) is not None
    return Figure(
        Cell(labels["mark"] if name == "mark" else cell.text, cell.place, cell.bold or is_bold),
        tags._replace(
            dimension=in_label,
            metric=tags_of(labels["metric"]).metric or labels["metric"] or tags.metric,
        ),
        is_total=is_total,
        problem=problem,
        counts={"objectives": labels["objectives"]} if is_whole(labels["objectives"]) else {},
        **{
            key: labels[key]
            for key in ("at", "note", "table", "algorithm", "against", "panel", "mark")
        },  # type: ignore[arg-type]
    )
