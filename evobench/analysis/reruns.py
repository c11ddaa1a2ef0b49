"""What the rerun of a paper's table shows of its columns, and of its ranking."""

import math
import statistics
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from evobench.analysis import moments
from evobench.analysis.rule import SOLVED, Interval
from evobench.analysis.study import Study
from evobench.analysis.verdicts import Place, Verdict
from evobench.conventions.metrics import metric_of
from evobench.published.entries import Entry
from evobench.published.values import Values

CLEAR_FACTOR = 1.5  # a smaller ratio of mean errors can be significant, and still not matter
_CLEAR_SHARE = 1 / 3  # of a column's verdicts, for the whole column to be called weaker or stronger
_CLEAR_LEAD = 3  # times as many of them must point that way as the other
_FEWEST_CLEAR = 2  # one row may be a misprint
_CONTRADICTED = ("better", "worse")

_Means = dict[str, dict[str, Interval]]  # by problem and column


class Caveat(NamedTuple):
    """How the rerun of a column may be unlike the paper's runs."""

    text: str
    explains: str = ""  # the verdict that this alone would give


@dataclass(frozen=True)
class Setup:
    """A table that is rerun, and how."""

    table: str
    proposal: str  # the paper's own column; '' if that is not known
    values: Values
    means: dict[str, dict[str, Entry]]  # all that it prints, by problem and column
    settings: list[str]  # each with its source
    remarks: list[str] = field(default_factory=list)  # on what is left out or assumed
    caveats: dict[str, Caveat] = field(default_factory=dict)  # by column
    measure: str = "best"  # or the metric of fronts that the table holds


class Row(NamedTuple):
    problem: str
    printed: Entry | None  # the mean, or else the median
    rerun: float  # the same of the rerun, on the table's scale
    verdict: Verdict
    optimum: float | None = None  # on that scale too


class Column(NamedTuple):
    label: str
    rows: list[Row]
    caveat: Caveat = Caveat("")

    def clearly(self, word: str) -> list[Row]:
        """Return the rows where the rerun is `better` or `worse`, and by a factor that matters."""
        least = math.log10(CLEAR_FACTOR)
        return [r for r in self.rows if r.verdict.word == word and abs(r.verdict.decades) >= least]

    def is_clearly(self, word: str) -> bool:
        """Say whether the rerun as a whole is `better` or `worse` than the column."""
        if word == self.caveat.explains:
            return False
        judged = sum(row.verdict.word != "not comparable" for row in self.rows)
        against = self.clearly("worse" if word == "better" else "better")
        needed = max(_FEWEST_CLEAR, _CLEAR_SHARE * judged, _CLEAR_LEAD * len(against))
        return len(self.clearly(word)) >= needed


class Rank(NamedTuple):
    place: int  # ties share the better place
    mean_rank: float
    ahead: list[str]
    level: list[str]  # those that share its place


class Survival(Enum):
    SURVIVES = auto()
    FALLS = auto()
    OPEN = auto()  # it falls, but not on the rows alone that the rerun contradicts


class Ranking(NamedTuple):
    columns: int
    problems: int
    printed: Rank
    rerun: Rank  # its printed means, against the rerun rivals
    survival: Survival
    all_rerun: Rank | None  # its own rerun against them, if evobench has it too


class Outcome:
    def __init__(self, setup: Setup, study: Study) -> None:
        self.setup, self.study = setup, study

    @cached_property
    def columns(self) -> list[Column]:
        verdicts = self.study.judgement.verdicts
        return [
            Column(
                label,
                [
                    self._row(problem, label, verdicts[Place(problem, label)])
                    for problem in self.study.problems
                    if Place(problem, label) in verdicts
                ],
                self.setup.caveats.get(label, Caveat("")),
            )
            for label in self.study.algorithms
        ]

    @property
    def rivals(self) -> list[Column]:
        return [column for column in self.columns if column.label != self.setup.proposal]

    def _row(self, problem: str, label: str, verdict: Verdict) -> Row:
        sample = self.study.samples[problem][label]
        row = self.study.published_row(sample)
        printed = row.get(("mean", None)) or row.get(("median", None))
        values = sample.values("error" if self.setup.values == "errors" else self.setup.measure)
        if sample.size == 0:
            return Row(problem, printed, math.nan, verdict)
        is_median = printed is not None and printed.statistic == "median"
        centre = statistics.median(values) if is_median else moments.mean(values)
        optimum = 0.0 if self.setup.values == "errors" else sample.problem.optimum
        return Row(problem, printed, float(centre), verdict, optimum)

    @cached_property
    def ranking(self) -> Ranking | None:
        """Rank the proposal by its mean rank over the problems on which every column has a mean.

        Return None if there is no proposal, no such problem or no rerun rival.
        """
        own, means = self.setup.proposal, self.setup.means
        labels = {label for row in means.values() for label in row}
        printed = {
            problem: {label: _interval(entry) for label, entry in row.items()}
            for problem, row in means.items()
            if row.keys() == labels
        }
        if own not in labels or not printed or not self.rivals:
            return None
        before = self._rank(printed)
        after = self._rank(_replaced(printed, self.rivals))
        contradicted = [
            Column(column.label, [r for r in column.rows if r.verdict.word in _CONTRADICTED])
            for column in self.rivals
        ]
        if after.place <= before.place:
            survival = Survival.SURVIVES
        elif self._rank(_replaced(printed, contradicted)).place > before.place:
            survival = Survival.FALLS
        else:
            survival = Survival.OPEN
        is_rerun = own in self.study.algorithms
        all_rerun = self._rank(_replaced(printed, self.columns)) if is_rerun else None
        return Ranking(len(labels), len(printed), before, after, survival, all_rerun)

    def _rank(self, means: _Means) -> Rank:
        if metric_of(self.setup.measure).higher_is_better:
            means = {
                problem: {label: (-high, -low) for label, (low, high) in row.items()}
                for problem, row in means.items()
            }
        return _rank(self.setup.proposal, means)


def _interval(entry: Entry) -> Interval:
    low, high = entry.interval()
    return float(low), float(high)


def _replaced(printed: _Means, columns: list[Column]) -> _Means:
    """Return the printed means, with those of the rerun columns in their place.

    A printed mean stays if the rerun's would be printed alike, or if both solve the problem.
    """
    means = {problem: dict(row) for problem, row in printed.items()}
    for column in columns:
        for row in column.rows:
            if row.problem in means and math.isfinite(row.rerun):
                low, high = means[row.problem][column.label]
                if row.verdict.word != "solved" and not low <= row.rerun <= high:
                    room = min(moments.rounding(row.rerun), SOLVED)
                    means[row.problem][column.label] = row.rerun - room, row.rerun + room
    return means


def _is_ahead(one: Interval, other: Interval) -> bool:
    """Say whether one mean is ahead. They tie if rounding could hide their difference."""
    return one[1] <= other[0] and one != other


def _rank(own: str, means: _Means) -> Rank:
    sums: dict[str, float] = {}
    for row in means.values():
        for label, mean in row.items():
            ahead = sum(_is_ahead(other, mean) for other in row.values())
            behind = sum(_is_ahead(mean, other) for other in row.values())
            sums[label] = sums.get(label, 0.0) + (len(row) + 1 + ahead - behind) / 2
    order = sorted(sums, key=sums.__getitem__)
    leaders = [label for label in order if sums[label] < sums[own]]
    level = [label for label in order if sums[label] == sums[own] and label != own]
    return Rank(len(leaders) + 1, sums[own] / len(means), leaders, level)
