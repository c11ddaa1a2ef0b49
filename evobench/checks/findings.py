"""What a check finds, and the log of what it could and could not test."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from evobench.published.records import UNNAMED, Record


class Level(StrEnum):
    IMPOSSIBLE = "impossible"  # the figures cannot all be right, under any usual convention
    SUSPECT = "suspect"  # they are wrong under the usual convention, and another could explain them


class FindingKind(StrEnum):
    """The kinds of finding, from the gravest to the slightest."""

    REPEAT = "repeat"
    OPTIMUM = "optimum"
    ROW = "row"
    P_VALUE = "p-value"
    RANK = "rank"
    DESIGN = "design"
    COUNT = "count"
    DISAGREE = "disagree"
    BOLD = "bold"
    MISPRINT = "misprint"


TITLES = {
    FindingKind.REPEAT: "figures that are printed twice",
    FindingKind.OPTIMUM: "results beyond the optimum",
    FindingKind.ROW: "statistics that no runs can give",
    FindingKind.P_VALUE: "p-values and marks",
    FindingKind.RANK: "ranks",
    FindingKind.DESIGN: "printed designs",
    FindingKind.COUNT: "counts of wins, ties and losses",
    FindingKind.DISAGREE: "results that differ between tables",
    FindingKind.BOLD: "bold type",
    FindingKind.MISPRINT: "cells that are no number",
}

RowKey = tuple[str, str, int | None, str, str, str]


def row_key(record: Record) -> RowKey:
    """Return the key of the record's row: all that a table prints of an algorithm on a problem."""
    return (
        record.table,
        record.problem,
        record.dimension,
        record.algorithm,
        record.panel,
        record.metric,
    )


@dataclass(frozen=True)
class Finding:
    kind: FindingKind
    message: str
    cells: tuple[Record, ...]  # the figures that are blamed, all of one table
    evidence: tuple[Record, ...] = ()  # those that they are held against, of any table
    working: str = ""  # the arithmetic, in whole sentences
    unless: str = ""  # what could explain it, as the end of a sentence that begins "Unless"

    @property
    def level(self) -> Level:
        """Return its level, which is impossible only if nothing usual could explain it."""
        return Level.SUSPECT if self.unless else Level.IMPOSSIBLE

    @property
    def table(self) -> str:
        return self.cells[0].table

    def shared(self, label: str) -> str:
        """Return a label, such as the problem, if all the blamed cells have the same one."""
        values = {getattr(cell, label) for cell in self.cells} - {UNNAMED}
        return str(values.pop() or "") if len(values) == 1 else ""


@dataclass
class Log:
    findings: list[Finding] = field(default_factory=list)
    rows: set[RowKey] = field(default_factory=set)  # those in which a fault would have been found
    applied: dict[FindingKind, set[str]] = field(default_factory=dict)  # to which tables
    gaps: dict[tuple[FindingKind, str], list[str]] = field(default_factory=dict)
    remarks: list[tuple[str, str]] = field(default_factory=list)  # on how a table was taken
    hints: list[str] = field(default_factory=list)

    def add(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.findings.append(finding)
            self.tested(finding.kind, finding.table)
            if finding.level is Level.IMPOSSIBLE:
                self.rows.update(map(row_key, finding.cells))

    def tested(self, kind: FindingKind, table: str, records: Iterable[Record] = ()) -> None:
        """Note that a check was applied to a table. The rows of `records` count as tested."""
        self.applied.setdefault(kind, set()).add(table)
        self.rows.update(map(row_key, records))

    def untested(self, kind: FindingKind, table: str, why: str) -> None:
        """Note that a check could not be applied to a table, or only in part."""
        tables = self.gaps.setdefault((kind, why), [])
        if table not in tables:
            tables.append(table)
