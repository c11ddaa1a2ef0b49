"""The options that say what a table's file cannot, and the command `read`."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from evobench.cli import console, reports
from evobench.conventions.metrics import METRICS
from evobench.inputs.errors import InputError
from evobench.published.options import Options

if TYPE_CHECKING:
    from evobench.published.records import PaperReading, Record

Command = TypeVar("Command", bound=Callable[..., Any])


def _words(
    _context: click.Context, _option: click.Parameter, given: tuple[str, ...]
) -> tuple[str, ...]:
    return tuple(word.strip() for text in given for word in text.split(",") if word.strip())


def _pages(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> tuple[int, ...]:
    pages: list[int] = []
    for word in _words(context, option, given):
        span = re.fullmatch(r"([1-9]\d{0,3})(?:-([1-9]\d{0,3}))?", word)
        numbers = range(int(span[1]), int(span[2] or span[1]) + 1) if span else ()
        if not numbers:
            raise click.BadParameter(f"'{word}' is no page, such as 7, or pages, such as 7-9")
        pages += numbers
    return tuple(pages)


_TABLE_OPTIONS = (
    click.option("--suite", metavar="NAME", help="The suite of the table's problems."),
    click.option(
        "--page", "pages", metavar="N", multiple=True, callback=_pages, help="Of a PDF: 7, or 7-9."
    ),
    click.option("--sheet", "sheets", metavar="NAME", multiple=True, help="Of a workbook."),
    click.option(
        "--table",
        "tables",
        metavar="N",
        multiple=True,
        callback=_words,
        help="Of a file with several. By default, all.",
    ),
    click.option(
        "--algorithms",
        metavar="A,B",
        multiple=True,
        callback=_words,
        help="The columns' algorithms, where the header is lost or ambiguous.",
    ),
    click.option(
        "--statistics",
        metavar="mean,std",
        multiple=True,
        callback=_words,
        help="Each algorithm's columns, in their order. `skip` leaves one out.",
    ),
    click.option(
        "--dimension",
        type=click.IntRange(1),
        metavar="D",
        help="The table's, or which of its several.",
    ),
    click.option(
        "--values",
        type=click.Choice(["errors", "raw"], case_sensitive=False),
        help="Whether the optimum has been subtracted.",
    ),
    click.option(
        "--metric",
        type=click.Choice(list(METRICS), case_sensitive=False),
        help="What a multi-objective table holds.",
    ),
    click.option("--maximize", is_flag=True, help="In the table, the best is the highest."),
)


def table_options(command: Command) -> Command:
    """Add these options to a command, which gets `suite` and the fields of `Options`."""
    for option in reversed(_TABLE_OPTIONS):
        command = option(command)
    return command


def table_path(file: str) -> Path:
    """Return the path of a file or of a bundled paper. Standard input stays `-`."""
    if Path(file).suffix or Path(file).is_file() or file == "-":
        return Path(file)
    from evobench.published.papers import DATA

    bundled = DATA / f"{file.lower()}.csv"
    return bundled if file.lower() in {path.stem for path in DATA.glob("*.csv")} else Path(file)


def refuse_overwriting(source: Path, output: Path | None) -> None:
    if output and output.exists() and source.exists() and output.samefile(source):
        raise InputError(f"{output} is the table that is being read; choose another name")


@click.command()
@click.argument("file")
@table_options
@click.option("-o", "--output", type=reports.FILE, help="Write to this file, not standard output.")
@click.option(
    "--config", type=reports.FILE, help="Write a config that reruns the table. Needs --suite."
)
@click.option(
    "--explain", is_flag=True, help="Show each table as it was cut, and its labels' roles."
)
def read(
    file: str,
    suite: str | None,
    output: Path | None,
    config: Path | None,
    explain: bool,
    **keys: Any,
) -> None:
    """Print a paper's tables as they are understood, as long CSV.

    FILE is a PDF, LaTeX, xlsx, CSV, Markdown, HTML or pasted text, or - for standard input.
    """
    from evobench.published import explanation, overview
    from evobench.published.reader import read_paper
    from evobench.tabular.files import name_of

    path, options = table_path(file), Options(**keys)
    refuse_overwriting(path, output)
    if explain and config:
        raise InputError("--explain only shows the tables; leave it out to write a config")
    if config and not suite:
        raise InputError("--config needs --suite NAME, the suite of the table's problems")
    if config and (config.exists() or config == output):
        raise InputError(f"{config} exists, and may hold your edits; choose another name")
    if config and file == "-" and output is None:
        raise InputError("a config cannot name standard input; add -o FILE to keep the table")
    paper = read_paper(path, options)
    if explain:
        reports.write("\n".join([*explanation.lines(paper), ""]).encode(), output)
        return
    records = [record for table in paper.tables for record in table.records]
    if not records:
        raise overview.refusal(paper, name_of(path))
    for line in overview.lines(paper):
        console.say(line)
    text = _drafted_config(paper, file, suite, output, config, options) if suite else ""
    reports.write(long_csv(records).encode(), output)
    if config:
        reports.write(text.encode(), config)
        console.say(f"Confirm its marked lines from the paper, and then: evobench run {config}")


def whole_paper(reading: PaperReading, path: Path, options: Options) -> PaperReading:
    """Read the tables that --table left out too, as they may show the others' settings."""
    from evobench.published.reader import read_paper

    if options.tables and path.is_file():
        return read_paper(path, replace(options, tables=()))
    return reading


def _drafted_config(
    paper: PaperReading,
    file: str,
    suite: str,
    output: Path | None,
    config: Path | None,
    options: Options,
) -> str:
    """Say how the table fits the suite. If a `config` is asked for, return its text."""
    from evobench.planning.draft import draft
    from evobench.planning.suite_facts import facts_of
    from evobench.published.results import results_of

    reading, source = results_of(paper, file), table_path(file)
    if config is None:
        text, remarks = "", facts_of(suite, reading.entries).remarks
    else:
        paper = whole_paper(paper, source, options)
        if file == "-" and output:  # the config names the long form, which needs no options
            source, options = output, Options(values=options.values, metric=options.metric)
        try:
            name = Path(os.path.relpath(source.absolute(), config.absolute().parent)).as_posix()
        except ValueError:  # on another drive
            name = source.absolute().as_posix()
        text, remarks = draft(paper, reading.tables, suite, name, options)
    for remark in remarks:
        console.say(remark)
    return text


def long_csv(records: list[Record]) -> str:
    from evobench.published.meaning.long import COLUMNS

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for record in records:
        at = "" if record.at is None else repr(record.at).removesuffix(".0")
        spelled = {"at": at, "bold": "true" if record.bold else ""}
        writer.writerow([spelled.get(column, getattr(record, column)) for column in COLUMNS])
    return text.getvalue()
