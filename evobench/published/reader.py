"""Read a file's tables: `tabular` cuts them, `meaning` interprets them, and here they get names."""

import re
from dataclasses import replace
from pathlib import Path

from evobench.inputs.errors import InputError, unknown
from evobench.published.entries import STATISTICS
from evobench.published.lexicon.headings import UNUSED, tags_of
from evobench.published.meaning import interpreted, long
from evobench.published.meaning.kinds import kind_of
from evobench.published.options import Options
from evobench.published.own_labels import OwnLabels
from evobench.published.records import Kind, PaperReading, PaperTable, Record
from evobench.published.vocabulary import FieldVocabulary
from evobench.tabular.files import name_of, read_source
from evobench.tabular.model import Doubt, Grid, Table
from evobench.tabular.tables import tables_of

_DEFAULT_SHEET = re.compile(r"(?:sheet|tabelle|feuil|hoja|planilha|工作表|table) ?\d*", re.I)


def read_paper(path: Path, options: Options) -> PaperReading:
    """Read all the file's tables, or those that the options choose.

    A table that cannot be read is returned too, with the reason.
    """
    options = replace(options, statistics=tuple(map(_statistic, options.statistics)))
    vocabulary = FieldVocabulary(options)
    source = read_source(path, pages=options.pages, sheets=options.sheets, vocabulary=vocabulary)
    own_labels = OwnLabels(options.labels)
    for each in source.grids:
        own_labels.mask(each)
    tables: list[PaperTable] = []
    waiting: list[Grid] = []  # the grids since the last one in the long form
    for grid in [*source.grids, None]:
        start = long.header_of(grid) if grid and not grid.is_drawn else None
        if grid and start is None:
            waiting.append(grid)
            continue
        tables += [interpreted(table, options) for table in tables_of(waiting, vocabulary)]
        waiting = []
        if grid and start is not None:
            tables.append(_of_long_form(grid, start, options))
    tables = [table for table in tables if _is_worth_naming(table)]
    for table in tables:
        own_labels.restore(table)
    tables = [own for table in _named(tables) for own in _by_column(table)]
    if options.tables and tables:
        tables = _chosen(tables, options.tables, name_of(path))
    return PaperReading(tables, source.prose, source.remarks)


def _statistic(word: str) -> str:
    if word.casefold() in ("skip", "-", UNUSED):
        return UNUSED
    tags = tags_of(word.casefold())
    if tags.name or len(tags.statistics) != 1:
        raise InputError(unknown("statistic", word, [*STATISTICS, "skip"]))
    return tags.statistics[0]


def _of_long_form(grid: Grid, start: int, options: Options) -> PaperTable:
    place = next((line[0].place for line in grid.lines[start + 1 :] if line), grid.place)
    table = Table("", grid.caption, place, remarks=grid.remarks, doubt=grid.doubt)
    try:
        return interpreted(table, options, long.figures_of(grid, start))
    except Doubt as doubt:
        return interpreted(replace(table, doubt=doubt), options, [])


def _is_worth_naming(table: PaperTable) -> bool:
    """Say whether to report the table. On a page, uncaptioned rules may be a plot or a listing."""
    is_of_use = table.kind is not Kind.OTHER or table.records
    return bool(table.printed.caption or not table.printed.is_drawn or is_of_use)


def _named(tables: list[PaperTable]) -> list[PaperTable]:
    """Name the tables by their numbers, or else by their sheets or their order.

    A table that is alone in its file has no name, unless it is on a page.
    """
    printed = [table.printed for table in tables]
    if len(tables) == 1 and not printed[0].is_drawn:
        return tables
    sheets = [own.place.sheet for own in printed]
    has_numbers = any(own.number for own in printed)
    headers = {tuple(path[-1:] for path in own.panels[0].headings) for own in printed if own.panels}
    named: list[PaperTable] = []
    for count, (table, sheet) in enumerate(zip(tables, sheets, strict=True), 1):
        unnumbered = f"unnumbered {count}" if has_numbers else str(count)
        name = table.printed.number or unnumbered
        if not table.printed.number and len(set(sheets)) > 1:
            # A workbook may have a sheet for each statistic, or one for each algorithm.
            tags = tags_of(sheet)
            name = tags.name if tags.statistics else sheet
            if sheets.count(sheet) > 1:
                name = f"{name} {sheets[:count].count(sheet)}".strip()
            if len(headers) == 1 and not _DEFAULT_SHEET.fullmatch(sheet):
                table.records = _filled(table.records, "algorithm", tags.name)
        _add(named, table, name)
    return named


def _filled(records: list[Record], label: str, text: str) -> list[Record]:
    """Return the records, with the text in each that has nothing for this label."""
    return [
        r.model_copy(update={label: text}) if text and not getattr(r, label) else r for r in records
    ]


def _add(tables: list[PaperTable], table: PaperTable, name: str) -> None:
    """Add the table under this name.

    Tables of one name are joined, unless they are of different kinds or give the same figure. Then
    the later one gets a number after its name.
    """
    stem, count = name or "1", 1
    for earlier in tables:
        if earlier.name != name:
            continue
        are_alike = earlier.records and table.records and earlier.kind is table.kind
        if are_alike and _keys(earlier).isdisjoint(_keys(table)):
            earlier.records += table.records
            earlier.misprints += table.misprints
            earlier.remarks = list(dict.fromkeys([*earlier.remarks, *table.remarks]))
            return
        count += 1
        name = f"{stem} ({count})"
    table.name = name
    tables.append(table)


def _keys(table: PaperTable) -> set[tuple[object, ...]]:
    return {(r.problem, r.dimension, r.algorithm, r.panel, r.metric, r.key) for r in table.records}


def _by_column(table: PaperTable) -> list[PaperTable]:
    """Put the table's name in its records, and split it if its own column names several tables."""
    table.records = _filled(table.records, "table", table.name)
    table.misprints = _filled(table.misprints, "table", table.name)
    groups: dict[str, list[Record]] = {}
    for record in table.records:
        groups.setdefault(record.table, []).append(record)
    if set(groups) <= {table.name}:
        return [table]
    return [
        replace(
            table,
            name=name,
            kind=kind_of(records),
            printed=replace(table.printed, place=records[0].place),
            records=records,
            misprints=[record for record in table.misprints if record.table == name],
            remarks=table.remarks if name == next(iter(groups)) else [],
        )
        for name, records in groups.items()
    ]


def _chosen(tables: list[PaperTable], wanted: tuple[str, ...], file: str) -> list[PaperTable]:
    names = [table.name for table in tables]
    if names == [""]:  # the paper's number for a table that was saved alone
        number = tables[0].printed.number
        if not number or {number, "1"} & set(wanted):
            return tables
        names = [number]
    known = {(name or "1").casefold(): name for name in names}
    chosen = []
    for word in wanted:
        if (name := known.get(word.casefold().removeprefix("table "))) is None:
            choices = ", ".join(name or "1" for name in known.values())
            raise InputError(f"{file}: unknown table '{word}'; choose from {choices}")
        chosen.append(name)
    return [table for name in dict.fromkeys(chosen) for table in tables if table.name == name]
