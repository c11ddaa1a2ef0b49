"""Apply every check to a paper that has been read."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from evobench.checks.figures import grouped
from evobench.checks.findings import Finding, FindingKind, Level, Log, row_key
from evobench.checks.guesses import add_first_classics
from evobench.checks.kinds import (
    bold,
    count,
    design,
    disagree,
    misprint,
    optimum,
    p_value,
    rank,
    repeat,
    row,
)
from evobench.checks.optima import optima_of
from evobench.checks.paper import Catalogue, ReviewedPaper, Subject
from evobench.published.definitions import definitions_in
from evobench.published.designs.printed import designs_of
from evobench.published.options import Options
from evobench.published.passages import Scope, passages_of
from evobench.published.phrases import designs_in
from evobench.published.records import Kind, PaperReading
from evobench.published.settings import Given, settings_in
from evobench.tabular.model import Doubt

_CHECKS = (row, optimum, misprint, repeat, disagree, p_value, rank, count, bold, design)


@dataclass
class Review:
    reading: PaperReading
    tables: list[Subject]
    log: Log

    @property
    def groups(self) -> list[list[Finding]]:
        """Return the findings grouped by level, kind and table, with the gravest first."""
        groups = grouped(self.log.findings, lambda own: (own.level, own.kind, own.table))
        order = sorted(
            groups, key=lambda k: (list(Level).index(k[0]), list(FindingKind).index(k[1]))
        )
        return [groups[key] for key in order]

    @property
    def findings(self) -> list[Finding]:
        return [finding for group in self.groups for finding in group]

    @property
    def impossible_rows(self) -> int:
        impossible = [each for each in self.log.findings if each.level is Level.IMPOSSIBLE]
        return len({row_key(cell) for finding in impossible for cell in finding.cells})


def review(
    reading: PaperReading,
    catalogue: Catalogue,
    options: Options | None = None,
    given: Given | None = None,
    runs: Mapping[str, int] | None = None,
) -> Review:
    """Apply every check to the paper, and return what was found.

    `runs` gives each table's number of runs, where it is known from outside the paper.
    """
    options, given, log = options or Options(), given or Given(), Log()
    catalogue = catalogue._replace(design=cache(catalogue.design))
    definitions = definitions_in(reading)
    subjects = []
    for table, passages in zip(reading.tables, passages_of(reading), strict=True):
        own = replace(given, runs=given.runs or (runs or {}).get(table.name))
        subject = Subject(table, passages, settings_in(passages, own), options)
        _find_design(subject, catalogue, log)
        if subject.cases:
            subject.optima = optima_of(subject, definitions, catalogue, log)
        subjects.append(subject)
    add_first_classics(subjects)
    paper = ReviewedPaper(subjects, catalogue)
    for kind in _CHECKS:
        kind.check(paper, log)
    scanned = {table.name for table in reading.tables if table.printed.is_from_ocr}
    log.findings = [
        _doubted(finding) if _rests_on(finding, scanned) else finding for finding in log.findings
    ]
    return Review(reading, subjects, log)


def _rests_on(finding: Finding, tables: set[str]) -> bool:
    return any(record.table in tables for record in (*finding.cells, *finding.evidence))


def _doubted(finding: Finding) -> Finding:
    """Make a finding in a scan's text suspect, as any digit there may be wrong."""
    return replace(finding, unless="the scan's text differs from what the page shows")


def _find_design(subject: Subject, catalogue: Catalogue, log: Log) -> None:
    """Tell which design problem a table is about, and read its designs if it prints some.

    The designs count as that problem's only if some of them give their values by its formula.
    """
    table, named = subject.table, subject.passages.setting(designs_in)
    if named.scope is not Scope.PAPER and named.value and len(subject.cases) == 1:
        subject.design = named.value
    may_print_designs = table.kind is Kind.DESIGNS or (
        named.scope is Scope.CAPTION and not table.results
    )
    if not may_print_designs:
        return
    why = "it is of no design problem that evobench has"
    for name in named.values:
        facts = catalogue.design(name)
        try:
            found = designs_of(table.printed, table.name, facts.variables)
        except Doubt as doubt:
            if named.scope is Scope.CAPTION:
                why = str(doubt)
            continue
        whole = [each for each in found.designs if len(each.x) == len(facts.variables)]
        if designs := design.in_confirmed_order(whole, facts):
            subject.design, subject.designs = name, designs
            remarks = [f"Its designs are tested as those of {name}.", *found.remarks]
            if designs != whole:
                remarks.append("They give their values only in another order than its headings.")
            log.remarks += [(table.name, remark) for remark in remarks]
            return
        if named.scope is Scope.CAPTION:
            why = (
                f"no design gives its value by the formula of {name}, so it may be another problem"
            )
    if table.kind is Kind.DESIGNS:
        log.untested(FindingKind.DESIGN, table.name, why)
