"""A paper as the checks see it: each table with its settings, its rows and its optima."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from evobench.checks.figures import grouped, is_below, is_most
from evobench.checks.findings import row_key
from evobench.conventions.metrics import METRICS
from evobench.published.designs.facts import DesignFacts
from evobench.published.designs.printed import Printed
from evobench.published.entries import Entry, Key
from evobench.published.labels import number_of
from evobench.published.options import Options
from evobench.published.passages import Passages, Scope, Sentence
from evobench.published.phrases import designs_in
from evobench.published.records import (
    COMPARISON_STATISTICS,
    SUMMARY_STATISTICS,
    PaperTable,
    Record,
)
from evobench.published.settings import Settings
from evobench.published.suites import Member, SuiteFacts

ResultRow = dict[Key, Record]  # the results of one algorithm on one problem

_VIOLATION = re.compile(
    r"infeasib|violat|feasib\w+ (?:rat|run)|(?-i:\bFR\b)|(?<!bound.)\bconstrained", re.I
)
# A paper about constraints has this many mentions, and one with only a section on them has fewer
_FEWEST_MENTIONS = 12
_MAXIMISED = re.compile(
    r"hypervolume|(?<!/)\bHV\b|accurac|success rate|coverage|PSNR|SSIM|FSIM|maximi[sz]ation", re.I
)


class Case(NamedTuple):
    """A problem in one setting. The algorithms that share a case are compared with each other."""

    problem: str
    dimension: int | None
    panel: str
    metric: str


def case_of(record: Record) -> Case:
    return Case(record.problem, record.dimension, record.panel, record.metric)


def first_in(row: ResultRow) -> Record:
    return next(iter(row.values()))


class Catalogue(NamedTuple):
    """What evobench knows of problems. It is asked only where a paper names one."""

    suite: Callable[[str, Sequence[Entry]], SuiteFacts | None]
    design: Callable[[str], DesignFacts]


class Optimum(NamedTuple):
    value: float  # on the scale of the printed figures
    source: str  # such as "that of F5 in cec2017"
    unless: str = ""  # why it may not be this problem's
    leeway: float = 0.0  # how much lower it may be in another form of the function
    member: Member | None = None

    @property
    def is_assumed(self) -> bool:
        """Say whether the optimum depends on a dimension that the table does not give."""
        return self.member is not None and self.member.is_assumed


@dataclass
class Subject:
    """A table under review."""

    table: PaperTable
    passages: Passages
    settings: Settings
    options: Options
    design: str = ""  # the design problem that it is about
    suite: str = ""  # the suite that the user gave, or that the table's figures confirm
    designs: list[Printed] = field(default_factory=list)
    optima: dict[Case, Optimum] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.table.name

    def having(self, *statistics: str) -> list[Record]:
        """Return the records of these statistics that have a number."""
        return [r for r in self.table.records if r.statistic in statistics and r.value]

    @cached_property
    def rows(self) -> list[ResultRow]:
        """Return the table's results, without the figures that sum up several problems."""
        others = (*COMPARISON_STATISTICS, *SUMMARY_STATISTICS)
        results = [r for r in self.table.records if r.problem and r.statistic not in others]
        return [{r.key: r for r in row} for row in grouped(results, row_key).values()]

    @cached_property
    def cases(self) -> dict[Case, list[ResultRow]]:
        return grouped(self.rows, lambda row: case_of(first_in(row)))

    @cached_property
    def own_words(self) -> str:
        """Return the table's caption, notes and headings as one text."""
        panels = self.table.printed.panels
        headings = dict.fromkeys(text for p in panels for path in p.headings for text in path)
        return " ".join([*(sentence.text for sentence in self.passages.caption), *headings])

    def says(self, pattern: re.Pattern[str]) -> bool:
        """Say whether the table itself, or a sentence that cites it, has these words."""
        texts = [self.own_words, *(sentence.text for sentence in self.passages.citing)]
        return any(map(pattern.search, texts))

    def sentence_with(self, pattern: re.Pattern[str]) -> Sentence | None:
        """Return the nearest sentence of the paper that has these words."""
        passages = self.passages
        sentences = (*passages.caption, *passages.citing, *passages.around, *passages.paper)
        return next((each for each in sentences if pattern.search(each.text)), None)

    def design_of(self, case: Case) -> str:
        """Return the design problem that these results are of, or ''."""
        named = designs_in(case.problem)
        return named[0] if len(named) == 1 else self.design

    def runs_of(self, row: ResultRow) -> int | None:
        """Return the row's number of runs: the user's, or else its own, or else the paper's."""
        stated = self.settings.runs
        if stated.scope is not Scope.OPTION and ("runs", None) in row and row["runs", None].value:
            return int(float(row["runs", None].value))
        return stated.value

    @property
    def may_have_other_runs(self) -> bool:
        """Say whether the number of runs is from a remark that need not hold for this table."""
        runs = self.settings.runs
        sentence = runs.statements[0].sentence if runs.value else None
        return runs.scope is Scope.PAPER and sentence is not None and not sentence.is_of_all

    def runs_source(self) -> str:
        """Return a sentence that says where the paper states the table's number of runs, or ''."""
        runs = self.settings.runs
        if runs.value is None or runs.scope is Scope.OPTION:
            return ""
        sentence = runs.statements[0].sentence
        return f"The paper states {runs.value} runs ({sentence.place})." if sentence else ""

    def is_constrained(self, case: Case) -> bool:
        """Say whether the runs may end infeasible, and so with any value and in another order."""
        if self.design_of(case) or self.suite or case.metric:
            return False
        return self._mentions_violations

    @cached_property
    def _mentions_violations(self) -> bool:
        panels = self.table.printed.panels
        labels = {c.text for p in panels for row in p.rows for c in row.cells[: p.label_columns]}
        in_paper = sum(bool(_VIOLATION.search(each.text)) for each in self.passages.paper)
        is_said = self.says(_VIOLATION) or any(map(_VIOLATION.search, labels))
        return is_said or in_paper >= _FEWEST_MENTIONS

    def is_maximised(self, case: Case) -> bool | None:
        """Say whether higher is better, or return None if neither user nor figures tell."""
        if case.metric in METRICS:
            return METRICS[case.metric].higher_is_better
        if self.options.maximize:
            return self.options.values != "errors"
        votes = [
            vote for vote in map(_looks_maximised, self.cases.get(case, [])) if vote is not None
        ]
        if len(votes) < 2 or 2 * sum(votes) == len(votes):  # too few, or a tie
            votes = self._votes
        if len(votes) < 2:
            return None
        return is_most(sum(votes), len(votes))

    def is_minimised(self, case: Case) -> bool:
        """Say whether lower is surely better. A table of named problems may mix both senses."""
        is_shown = sum(_looks_maximised(row) is False for row in self.cases.get(case, [])) > 1
        is_benchmark = number_of(case.problem) is not None and self.is_maximised(case) is False
        return is_shown or is_benchmark or bool(self.design_of(case))

    def may_be_maximised(self, case: Case) -> bool:
        known = self.is_maximised(case)
        if known is not None:
            return known
        return bool(_MAXIMISED.search(f"{self.own_words} {case.metric}"))

    @cached_property
    def _votes(self) -> list[bool]:
        return [vote for vote in map(_looks_maximised, self.rows) if vote is not None]


def _looks_maximised(row: ResultRow) -> bool | None:
    """Say whether the row's best lies above its worst, or return None if the row does not show.

    The mean stands in for a best or a worst that is not printed.
    """
    keys = [(name, None) for name in ("best", "mean", "worst")]
    figures = [row[key] for key in keys if key in row and row[key].value]
    if len(figures) < 2:
        return None
    if is_below(figures[-1], figures[0]):
        return True
    if is_below(figures[0], figures[-1]):
        return False
    return None


@dataclass
class ReviewedPaper:
    """The tables under review, with what evobench knows of their problems."""

    tables: list[Subject]
    catalogue: Catalogue
