"""Read the tables of a file: a source gives grids, a layout places cells, a cell has numbers."""

import logging
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from evobench.inputs.errors import InputError, unknown
from evobench.published.entries import STATISTICS, Entry
from evobench.published.figures import entries_of
from evobench.published.grids import Doubt, NoResults, Place
from evobench.published.layouts import captions, lay_out
from evobench.published.layouts.headings import UNUSED, dimension_in, tags_of
from evobench.published.options import Options
from evobench.published.sources import name_of, read_source
from evobench.published.titles import Titled, titled
from evobench.tabular.spelling import caption_number

_SHOWN_LINES = 5
_SHOWN_WIDTH = 150
_MOST_SKIPPED = 30

_Doubts = list[tuple[Titled, Doubt]]


@dataclass
class Table:
    name: str  # '' if it is alone in its file
    place: Place
    entries: list[Entry] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # on what was left out or assumed
    errors: bool = False  # its headings or caption say that it holds errors
    runs: int | None = None  # as its caption says
    metric: str = ""
    number: str = ""  # in its caption


@dataclass
class Reading:
    tables: list[Table]
    remarks: list[str]  # on the whole file. They name each table that was skipped.

    @property
    def entries(self) -> list[Entry]:
        return [entry for table in self.tables for entry in table.entries]

    def all_remarks(self) -> list[str]:
        own = [f"Table {t.name}: " * bool(t.name) + text for t in self.tables for text in t.remarks]
        return [*own, *self.remarks]


def read_table(path: Path, options: Options | None = None) -> list[Entry]:
    """Every figure of the file's tables, or an InputError that names the line and the cause."""
    reading = read_tables(path, options or Options())
    for remark in reading.all_remarks():
        logging.getLogger("evobench").warning("%s: %s", name_of(path), remark)
    return reading.entries


def read_tables(path: Path, options: Options) -> Reading:
    """Those that can be read. It is an InputError if none can."""
    options = replace(options, statistics=tuple(map(_statistic, options.statistics)))
    source, file = read_source(path, options), name_of(path)
    tables: list[Table] = []
    doubts: _Doubts = []
    pieces = titled(source.grids)
    for piece in pieces:
        try:
            for table in _read(piece, options):
                _add(tables, table)
        except Doubt as doubt:
            doubts.append((piece, doubt))
    unseen = _unseen(source.captions, pieces)
    for word in options.tables:
        if fault := unseen.get(word.casefold().removeprefix("table ")):
            raise InputError(f"{file}: {fault}")
    remarks = source.remarks + [f"Skipped {why}." for why in unseen.values() if not options.tables]
    if options.tables and (tables or doubts):
        tables, doubts = _chosen(tables, doubts, options.tables, file)
    if not tables:
        raise InputError("\n".join([*_refusal(file, doubts), *remarks]))
    skipped = [f"Skipped {_skipped(piece, doubt)}" for piece, doubt in doubts]
    return Reading(tables, [*remarks, *skipped])


def _unseen(captions: dict[str, Place], pieces: list[Titled]) -> dict[str, str]:
    """The captions for which no grid was found, so that nobody takes their tables for checked."""
    seen = {name for piece in pieces for name in (piece.name, caption_number(piece.part.caption))}
    return {
        number.casefold(): f"table {number} ({place}): found no rows of numbers by its caption; "
        "it may be a picture, or hold words"
        for number, place in captions.items()
        if number not in seen
    }


def _statistic(word: str) -> str:
    if word.casefold() in ("skip", "-", UNUSED):
        return UNUSED
    tags = tags_of(word.casefold())
    if tags.name or len(tags.statistics) != 1:
        raise InputError(unknown("statistic", word, [*STATISTICS, "skip"]))
    return tags.statistics[0]


def _read(piece: Titled, options: Options) -> list[Table]:
    """One table, unless a column of it names several."""
    caption = piece.part.caption
    placed, remarks = lay_out(piece.part, options)
    if not options.statistics:
        labels = dict.fromkeys(text for cell in placed for text in (cell.problem, cell.algorithm))
        captions.refuse_rescaled(
            [caption, *labels, *(t for o in piece.part.header for t in o.texts)]
        )
    metric = options.metric or next((c.tags.metric for c in placed if c.tags.metric), "")
    metric = metric or captions.metric_in(caption)
    maximize = options.maximize or metric == "hypervolume"
    entries, more = entries_of(placed, caption, maximize=maximize, is_told=bool(options.statistics))
    if not entries:
        raise NoResults("it has a header but no numbers")
    by_name: dict[str, list[Entry]] = {}
    for entry in _in_dimension(entries, piece, options.dimension):
        update = {
            "table": entry.table or piece.name,
            "algorithm": entry.algorithm or piece.algorithm,
        }
        by_name.setdefault(update["table"], []).append(entry.model_copy(update=update))
    errors = any(cell.tags.errors for cell in placed) or captions.says_errors(caption)
    said = errors, captions.runs_in(caption), metric, caption_number(caption)
    tables = [Table(name, own[0].place, own, [], *said) for name, own in by_name.items()]
    tables[0].remarks = [*remarks, *more]
    for table in tables:
        if twice := _given_twice(table.entries):
            first, second = twice
            figure = second.statistic + f" of {second.algorithm}" * bool(second.algorithm)
            raise Doubt(
                f"the {figure} on {second.problem} is given twice, first on {first.place}",
                second.place,
                "--statistics mean,std,... if each problem has a row for each",
            )
    return tables


def _in_dimension(entries: list[Entry], piece: Titled, asked: int | None) -> list[Entry]:
    """--dimension is the table's where it names none, and else chooses among its own."""
    usual = dimension_in(piece.part.caption) or dimension_in(piece.place.sheet) or asked
    if usual:
        entries = [e if e.dimension else e.model_copy(update={"dimension": usual}) for e in entries]
    if asked and all(entry.dimension != asked for entry in entries):
        found = sorted({entry.dimension or 0 for entry in entries})
        raise NoResults(f"it is of dimension {', '.join(map(str, found))}, and not {asked}")
    return [entry for entry in entries if asked in (None, entry.dimension)]


def _given_twice(entries: list[Entry]) -> tuple[Entry, Entry] | None:
    seen: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        key = (entry.problem.casefold(), entry.dimension, entry.algorithm.casefold(), entry.key)
        if seen.setdefault(key, entry) is not entry:
            return seen[key], entry
    return None


def _add(tables: list[Table], table: Table) -> None:
    """The panels and pages of a table are joined, unless they give a figure in two ways."""

    def figure(entry: Entry) -> tuple[object, ...]:
        return entry.problem, entry.dimension, entry.algorithm, entry.key, entry.value

    stem, count = table.name or "1", 1
    for earlier in tables:
        if earlier.name != table.name:
            continue
        printed = set(map(figure, earlier.entries))  # each panel may repeat the control
        new = [entry for entry in table.entries if figure(entry) not in printed]
        if not _given_twice(earlier.entries + new):
            earlier.entries += new
            earlier.remarks = list(dict.fromkeys([*earlier.remarks, *table.remarks]))
            return
        count += 1
        table.name = f"{stem} ({count})"
        table.entries = [entry.model_copy(update={"table": table.name}) for entry in table.entries]
    tables.append(table)


def _chosen(
    tables: list[Table], doubts: _Doubts, wanted: tuple[str, ...], file: str
) -> tuple[list[Table], _Doubts]:
    names = [table.name for table in tables] + [piece.name for piece, _ in doubts]
    if set(names) == {""}:  # the paper's number for a table that was saved alone
        number = tables[0].number if tables else ""
        if not number or {number, "1"} & set(wanted):
            return tables, doubts
        names = [number]
    known = {(name or "1").casefold(): name for name in names}
    chosen = []
    for word in wanted:
        if (name := known.get(word.casefold().removeprefix("table "))) is None:
            choices = ", ".join(name or "1" for name in known.values())
            raise InputError(f"{file}: unknown table '{word}'; choose from {choices}")
        chosen.append(name)
    tables = [table for name in dict.fromkeys(chosen) for table in tables if table.name == name]
    return tables, [pair for pair in doubts if pair[0].name in chosen]


def _skipped(piece: Titled, doubt: Doubt) -> str:
    which = f"table {piece.name}" if piece.name else "a part of the table"
    cause = str(doubt).partition("; choose from ")[0]
    cause += "." * (not cause.endswith("?"))
    settled = f" Say what it holds with {_options(piece, doubt)}" * bool(doubt.options)
    return f"{which} ({doubt.place or piece.place}): {cause}{settled}"


def _options(piece: Titled, doubt: Doubt) -> str:
    name = f"'{piece.name}'" if " " in piece.name else piece.name
    return f"--table {name} " * bool(name) + doubt.options


def _refusal(file: str, doubts: _Doubts) -> list[str]:
    if not doubts:
        return [f"{file}: found no table: no numbers stand in rows under a header"]
    piece, doubt = min(doubts, key=lambda pair: isinstance(pair[1], NoResults))
    lines = [f"{file}, {doubt.place or piece.place}: {doubt}"]
    if doubt.options:
        lines.append("Its first rows, as they were cut:")
        for line in [*piece.part.header[-3:], *piece.part.body][:_SHOWN_LINES]:
            lines.append(
                "  " + re.sub(r"[\x00-\x1f]", "\ufffd", " | ".join(line.cells))[:_SHOWN_WIDTH]
            )
        lines.append(f"Say what it holds with {_options(piece, doubt)}")
    others = [pair for pair in doubts if pair[1] is not doubt]
    return lines + [f"Also skipped {_skipped(*pair)}" for pair in others[:_MOST_SKIPPED]]
