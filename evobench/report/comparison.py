"""The table that every paper has: mean (std) and a test's sign, with totals and ranks below."""

import math
import re
from collections.abc import Iterator

from evobench.analysis.across import mean_ranks, shared_standings
from evobench.analysis.groups import Group, groups_of
from evobench.analysis.moments import rounding
from evobench.analysis.precision import threshold
from evobench.analysis.samples import Sample
from evobench.analysis.study import Study
from evobench.conventions.metrics import PLATEMO, metric_of
from evobench.inputs.listing import listed
from evobench.report.digits import as_printed, scientific, to_tell_apart
from evobench.report.document import Cell, Column, Line, Table, count, real
from evobench.report.rank_tables import correction_of
from evobench.store.specs import ProblemSpec

NOT_COMPARABLE = "n/c"
BEST_IS_BOLD = "The best mean is in bold."
_DIGITS = 3
_DESIGN_DIGITS = 7  # as papers print the cost of a design
_PLATEMO_DIGITS = 5  # of a mean
_MOST_DIGITS = 7  # a smaller gap is given under the table


def comparison_tables(study: Study, measure: str, title: str = "") -> list[Table]:
    """Return a table for each suite and dimension. Errors and values never share a table."""
    specs = [spec for label, spec in study.problems.items() if study.has(label, measure)]
    parts: dict[tuple[Group, bool], list[str]] = {}
    is_platemo = study.convention is PLATEMO
    groups = {Group(): [spec.label for spec in specs]} if is_platemo else groups_of(specs)
    for group, problems in groups.items():
        for problem in problems:
            errors = measure == "best" and study.shows_errors(problem)
            parts.setdefault((group, errors), []).append(problem)
    tables = []
    for (group, errors), own in parts.items():
        if errors:
            what = "error"
        elif measure == "best":
            what = "value"
        else:
            what = measure
        heading = f"Mean {what} (std)"
        if metric_of(measure).has_conventions:
            heading += f" by {study.convention.title}"
        heading = ", ".join([heading, *group.words])
        if measure != "best":
            heading += f"; {metric_of(measure).direction}"
        if title:
            heading = f"{title}. {heading}"
        builder = _PlatEmoBuilder if is_platemo else _Builder
        tables.append(builder(study, measure, own, errors, group).table(heading))
    return tables


class _Builder:
    signs = "+=-"  # in the order of the totals

    def __init__(
        self, study: Study, measure: str, problems: list[str], errors: bool, group: Group
    ) -> None:
        self.group = group
        self.study, self.measure, self.problems, self.errors = study, measure, problems, errors
        self.statistics = study.error_statistics if errors else study.statistics[measure]
        self.tests = study.rank_sums.get(measure, {})
        self.digits = study.layout.digits or _DIGITS
        self.labels = list(study.algorithms)  # in the order of the columns
        self.keys = ["problem"]

    def table(self, title: str) -> Table:
        columns = list(map(Column, [*self.keys, *map(self.study.name_of, self.labels)]))
        gap = [Cell()] * (len(self.keys) - 1)
        foot = [[name, *gap, *cells] for name, *cells in self._foot()]
        lines = [*map(self._line, self.problems), *foot]
        blocks = [[line] for line in lines]
        close = listed(gap for problem in self.problems for gap in self._hidden_gaps(problem))
        footnote = f"Behind the best mean by less than the digits show: {close}." if close else ""
        return Table(
            title, columns, blocks, len(self.keys), len(foot), legend(self.study), footnote
        )

    def _mean_and_std(self, sample: Sample) -> tuple[float, float]:
        own = self.statistics[sample.cell.problem][sample.label]
        return own.get(("mean", None), math.nan), own.get(("std", None), math.nan)

    def _digits(self, problem: str) -> int:
        """Return the number of digits for a problem's means.

        Errors have one width, as papers print them. Raw values may differ only in late digits.
        """
        if self.errors or self.study.layout.digits:
            return self.digits
        spec, means = self.study.problems[problem], []
        for sample in self.study.samples[problem].values():
            mean, std = self._mean_and_std(sample)
            if not sample.quoted:
                means.append((sample.sign(self.measure) * mean, std))
        least = _DESIGN_DIGITS if spec.constrained and spec.objectives == 1 else _DIGITS
        tie = max(rounding(spec.optimum or 0.0), threshold(spec))
        return min(to_tell_apart(means, least, tie), _MOST_DIGITS)

    def _hidden_gaps(self, problem: str) -> Iterator[str]:
        """Describe each mean that looks the same as the best one in print, but is behind it."""
        leaders, digits = self.study.leaders(problem, self.measure), self._digits(problem)
        row = self.study.samples[problem].values()
        means = {s.label: self._mean_and_std(s)[0] for s in row if not (s.quoted or s.lost)}
        best = next((mean for label, mean in means.items() if label in leaders), math.nan)
        for label, mean in means.items():
            alike = scientific(mean, digits) == scientific(best, digits)
            if label not in leaders and alike and (gap := abs(mean - best)) > 0:
                yield f"{self.study.name_of(label)} on {problem} by {real(gap, 2).text}"

    def _line(self, problem: str) -> Line:
        row = self.study.samples[problem]
        leaders, digits = self.study.leaders(problem, self.measure), self._digits(problem)
        cells = [self._cell(row[label], digits, label in leaders) for label in self.labels]
        return [*self._key_cells(self.study.problems[problem]), *cells]

    def _key_cells(self, problem: ProblemSpec) -> Line:
        return [Cell(self.group.label_of(problem))]

    def _number(self, value: float, digits: int) -> str:
        return scientific(value, digits)

    def _cell(self, sample: Sample, digits: int, bold: bool) -> Cell:
        (mean, std), std_digits = self._mean_and_std(sample), self.digits
        if quoted := sample.quoted:
            digits = as_printed(mean, quoted.slack, digits)
            std_digits = as_printed(std, quoted.std_slack, std_digits)
        if not math.isnan(mean):
            figure = self._number(mean, digits)
        elif sample.lost and not sample.size:
            figure = "infeasible" if sample.violations else "failed"
        elif not sample.expected:
            return Cell()
        else:
            figure = "none"
        spread = "" if math.isnan(std) else f"({self._number(std, std_digits)})"
        trials = f"[{sample.size}/{sample.expected}]" if sample.size != sample.expected else ""
        sign = self._sign(sample)
        return Cell(
            _joined(figure, spread, trials, sign),
            None if math.isnan(mean) else mean,
            bold,
            stacked=(_joined(figure, sign), _joined(spread, trials)),
        )

    def _sign(self, sample: Sample) -> str:
        control = self.study.samples[sample.cell.problem][self.study.control]
        if not sample.is_like(control) or (sample.quoted and sample.quoted.fault):
            return NOT_COMPARABLE
        test = self.tests.get(sample.cell.problem, {}).get(sample.label)
        if test and test.sign == "=" and sample.quoted and sample.quoted.doubt:
            return NOT_COMPARABLE
        return test.sign if test else ""

    def _foot(self) -> list[Line]:
        labels, foot = self.labels, []
        scored = [self._scored(label) for label in labels]
        if any(scored):
            foot.append([Cell("scored"), *map(Cell, scored)])
        if self.study.is_contest:
            foot.append([Cell("/".join(self.signs)), *map(self._total, labels)])
        rows = shared_standings(self.study, self.measure, self.problems)
        if ranks := mean_ranks(rows):
            name = "mean rank"
            if len(rows) < len(self.problems):
                name += f" on {len(rows)}"
            best = min(ranks.values())
            cells = {a: Cell(f"{rank:.2f}", rank, rank == best) for a, rank in ranks.items()}
            foot.append([Cell(name), *(cells.get(label, Cell()) for label in labels)])
        return foot

    def _scored(self, label: str) -> str:
        kinds = {kind for p in self.problems for kind in self.study.samples[p][label].scored}
        return ", ".join(sorted(kinds))

    def _total(self, label: str) -> Cell:
        if label == self.study.control:
            return Cell("control")
        signs = [self._sign(self.study.samples[problem][label]) for problem in self.problems]
        counts = [signs.count(sign) for sign in self.signs]
        return Cell("/".join(map(str, counts)) if any(counts) else "")


class _PlatEmoBuilder(_Builder):
    """The same table as PlatEMO prints it, with the columns M and D, and the control last."""

    signs = "+-="

    def __init__(
        self, study: Study, measure: str, problems: list[str], errors: bool, group: Group
    ) -> None:
        super().__init__(study, measure, problems, errors, group)
        self.labels.sort(key=lambda label: label == study.control)
        self.keys += ["M", "D"]

    def _key_cells(self, problem: ProblemSpec) -> Line:
        name = problem.short_label.removesuffix(f" M{problem.objectives}")
        return [Cell(name), count(problem.objectives), count(problem.dimension)]

    def _scored(self, label: str) -> str:
        """Name the sets that were scored, unless all are the last population, as in PlatEMO."""
        are_all_returned = all(sample.scored <= {"returned"} for sample in self.study.all())
        return "" if are_all_returned else super()._scored(label)

    def _digits(self, problem: str) -> int:
        return self.study.layout.digits or _PLATEMO_DIGITS

    def _number(self, value: float, digits: int) -> str:
        return re.sub(r"(?<=e[-+])0", "", scientific(value, digits))


def _joined(*words: str) -> str:
    return " ".join(filter(None, words))


def legend(study: Study) -> str:
    """Return what a reader needs to know to understand the table on its own."""
    samples, control = study.all(), study.name_of(study.control)
    if not study.is_contest:
        return ""
    text = (
        f"Against {control}: + is better, - worse, = no significant difference (two-sided rank-sum "
        f"test at 0.05, {correction_of(study)} on each problem). {BEST_IS_BOLD}"
    )
    tests = [t for rows in study.rank_sums.values() for row in rows.values() for t in row.values()]
    if few := sum(test.has_too_few for test in tests):
        which = "these tests" if few == len(tests) else f"{few} of these tests"
        text += (
            f" There are too few trials for {which} ever to be significant, whatever the results."
        )
    if any(sample.quoted for sample in samples):
        text += " A quoted column is tested by Welch's test, from its mean and std."
    if any(sample.size != sample.expected for sample in samples):
        text += " Square brackets count the trials that the mean is of."
    alike = all(study.same_problem(p) and study.scored_alike(p) for p in study.problems)
    if not alike or any(sample.quoted and sample.quoted.fault for sample in samples):
        text += f" {NOT_COMPARABLE}: not comparable."
    if any(sample.quoted and sample.quoted.doubt and not sample.quoted.fault for sample in samples):
        text += (
            f" A quoted mean is {NOT_COMPARABLE} where another sample of the true front could "
            "explain its gap; `metrics: platemo` or the paper's `front` settles that."
        )
    return text
