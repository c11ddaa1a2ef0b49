"""What a user is told of a reading: a line for each table, and then the totals."""

import re
from collections import Counter

from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.published.options import AS_MEANS
from evobench.published.records import Kind, PaperReading, PaperTable
from evobench.tabular.model import Doubt

_SHOWN_WIDTH = 150
_MOST_SKIPPED = 30
_MOST_ALGORITHMS = 4
_NOUNS = {
    Kind.RESULTS: "results",
    Kind.TESTS: "tests",
    Kind.RANKS: "ranks",
    Kind.COUNTS: "counts",
    Kind.DESIGNS: "designs",
    Kind.OTHER: "other figures",
}


def _count_of(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def lines(reading: PaperReading) -> list[str]:
    """Return a line and the remarks for each table, then those on the file, then the totals."""
    shown = [line for table in reading.tables for line in (line_of(table), *_remarks(table))]
    shown += reading.remarks
    if len(reading.tables) > 1:
        shown.append(totals(reading))
    return shown


def _remarks(table: PaperTable) -> list[str]:
    """Return the table's remarks if it holds results, as only those could change a conclusion.

    `read --explain` shows the remarks on every table.
    """
    return [f"  {remark}" for remark in table.remarks] if table.kind is Kind.RESULTS else []


def _title(table: PaperTable) -> str:
    name = f"table {table.name}" if table.name else "a table"
    return f"{name} ({table.printed.place})"


def line_of(table: PaperTable) -> str:
    """Return the line that says what became of the table.

    An example is 'Read table 5 (page 7): 7 problems (F1 to F7); 2 algorithms (GWO, PSO); mean,
    std.'
    """
    if table.kind is Kind.PICTURE:
        return f"Skipped {_title(table)}: it is a picture, with no text to read."
    if table.refusal:
        return f"Refused {skipped(table, table.refusal)}"
    if table.kind is Kind.DESIGNS and not table.records:
        return f"Read {_title(table)}: designs."
    if not table.records:
        return f"Passed over {_title(table)}: no results."
    return f"Read {_title(table)}: {_contents(table)}."


def _contents(table: PaperTable) -> str:
    records = table.results or table.records

    def distinct(name: str) -> list[str]:
        return [str(value) for value in dict.fromkeys(getattr(r, name) for r in records) if value]

    problems, algorithms, dimensions, panels, metrics = map(
        distinct, ("problem", "algorithm", "dimension", "panel", "metric")
    )
    parts = [] if table.kind is Kind.RESULTS else [_NOUNS[table.kind]]
    if problems:
        ends = f"{problems[0]} to {problems[-1]}" if len(problems) > 2 else listed(problems)
        parts.append(f"{_count_of(len(problems), 'problem')} ({ends})")
    if dimensions:
        parts.append(f"dimension {listed(dimensions)}")
    if len(panels) > 1:
        parts.append(_count_of(len(panels), "panel"))
    shown = (
        listed(algorithms)
        if len(algorithms) <= _MOST_ALGORITHMS
        else f"{algorithms[0]} to {algorithms[-1]}"
    )
    parts.append(
        f"{_count_of(len(algorithms), 'algorithm')} ({shown})" if algorithms else "1 algorithm"
    )
    statistics = ", ".join(dict.fromkeys(record.statistic for record in table.records))
    parts.append(f"{statistics} of {listed(metrics)}" if metrics else statistics)
    return "; ".join(parts)


def totals(reading: PaperReading) -> str:
    """Return the line that counts the tables.

    An example is '12 tables: 7 read (5 of results, 2 of tests), 1 refused, 4 with no results.'
    """
    tables = reading.tables
    read = Counter(t.kind for t in tables if t.records or t.kind is Kind.DESIGNS)
    kinds = ", ".join(f"{read[kind]} of {noun}" for kind, noun in _NOUNS.items() if read[kind])
    refused = sum(table.refusal is not None for table in tables)
    pictures = sum(table.kind is Kind.PICTURE for table in tables)
    others = len(tables) - read.total() - refused - pictures
    parts = [f"{read.total()} read ({kinds})" if read else "none read"]
    if refused:
        parts.append(f"{refused} refused")
    if pictures:
        parts.append(_count_of(pictures, "picture"))
    if others:
        parts.append(f"{others} with no results")
    return f"{_count_of(len(tables), 'table')}: {', '.join(parts)}."


def objection(table: PaperTable) -> Doubt:
    """Return the reason why a table has no results."""
    if table.kind is Kind.PICTURE:
        return Doubt("it is a picture, with no text to read")
    options = "" if table.kind is Kind.DESIGNS else AS_MEANS
    return (
        table.refusal
        or table.no_results
        or Doubt(f"it holds {_NOUNS[table.kind]}, and no results", options=options)
    )


def skipped(table: PaperTable, doubt: Doubt) -> str:
    which = f"table {table.name}" if table.name else "a table"
    cause = str(doubt).partition("; choose from ")[0]
    if not cause.endswith("?"):
        cause += "."
    settled = f" Say what it holds with {_options(table, doubt)}" if doubt.options else ""
    return f"{which} ({doubt.place or table.printed.place}): {cause}{settled}"


def _options(table: PaperTable, doubt: Doubt) -> str:
    name = f"'{table.name}'" if " " in table.name else table.name
    return f"--table {name} {doubt.options}" if name else doubt.options


def refusal(reading: PaperReading, file: str) -> InputError:
    """Return the error for a file of which nothing is of use.

    It shows the table that came nearest to being read.
    """
    if not reading.tables:
        cause = f"{file}: found no table: no numbers stand in rows under a header"
        return InputError("\n".join([cause, *reading.remarks]))
    first = min(reading.tables, key=lambda table: (table.refusal is None, not table.printed.panels))
    doubt = objection(first)
    is_one_of_several = first.name and len(reading.tables) > 1
    where = f"table {first.name}, " if is_one_of_several or first.printed.is_drawn else ""
    shown = [f"{file}, {where}{doubt.place or first.printed.place}: {doubt}"]
    if doubt.options:
        shown.append("Its first rows, as they were cut:")
        for line in first.printed.first_lines:
            shown.append("  " + re.sub(r"[\x00-\x1f]", "\ufffd", " | ".join(line))[:_SHOWN_WIDTH])
        shown.append(f"Say what it holds with {_options(first, doubt)}")
    others = [table for table in reading.tables if table is not first][:_MOST_SKIPPED]
    shown += [f"Also skipped {skipped(table, objection(table))}" for table in others]
    return InputError("\n".join([*shown, *reading.remarks]))
