"""The results of a file's tables alone, as the entries that a rerun is held against."""

from dataclasses import dataclass, field
from pathlib import Path

from evobench.conventions.metrics import IGD_PLUS, METRICS
from evobench.published import overview
from evobench.published.entries import STATISTICS, Entry
from evobench.published.lexicon.captions import runs_in
from evobench.published.options import Options
from evobench.published.reader import read_paper
from evobench.published.records import PaperReading, PaperTable, Record
from evobench.tabular.files import name_of
from evobench.tabular.model import Doubt, Place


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
        own = [
            f"Table {t.name}: {text}" if t.name else text for t in self.tables for text in t.remarks
        ]
        return [*own, *self.remarks]


def read_tables(path: Path, options: Options) -> Reading:
    """Return the tables that hold results and can be read. Raise InputError if there is none."""
    return results_of(read_paper(path, options), name_of(path))


def results_of(paper: PaperReading, file: str) -> Reading:
    tables, others = [], []
    for table in paper.tables:
        records = [r for r in table.records if r.problem and r.statistic in STATISTICS]
        metrics = sorted({record.metric for record in records} - {""})
        known = [metric for metric in metrics if metric in METRICS]
        if len(known) == 2 and IGD_PLUS.name in known:  # it is read only alone, or if asked for
            known.remove(IGD_PLUS.name)
        if len(known) > 1:
            doubt = Doubt("it holds several metrics", options="--metric " + " or ".join(known))
            others.append(PaperTable(table.name, table.kind, table.printed, refusal=doubt))
        elif records and (table.results or not table.printed.is_drawn):
            tables.append(_table(table, records, known[0] if known else ""))
        else:
            others.append(table)
    if not tables:
        raise overview.refusal(PaperReading(others, [], paper.remarks), file)
    skipped = [f"Skipped {overview.skipped(table, overview.objection(table))}" for table in others]
    return Reading(tables, [*paper.remarks, *skipped])


def _table(table: PaperTable, records: list[Record], metric: str) -> Table:
    """Make a table of the records. If it has a metric that evobench computes, drop the others."""
    others = sorted({record.metric for record in records} - {"", metric})
    remarks = list(table.remarks)
    if metric and others:
        remarks.append(f"Left out, the other metrics: {', '.join(others)}.")
        records = [record for record in records if record.metric not in others]
    has_metrics = not metric and len(others) > 1
    entries = [_entry(record, record.metric if has_metrics else "") for record in records]
    caption = table.printed.caption
    return Table(
        table.name,
        entries[0].place,
        entries,
        remarks,
        table.errors,
        runs_in(caption),
        metric,
        table.printed.number,
    )


def _entry(record: Record, metric: str) -> Entry:
    """Make an entry of a record. An entry has no panel, so that joins its algorithm's name."""
    fields = {name: getattr(record, name) for name in Entry.model_fields}
    fields["algorithm"] = " ".join(filter(None, (record.algorithm, record.panel, metric)))
    return Entry.model_construct(**fields)
