"""The table that every paper has: mean (std) and a test's sign, with totals and ranks below."""

import math
from collections.abc import Iterator

from evobench.analysis.across import mean_ranks, shared_standings
from evobench.analysis.groups import Group, groups_of
from evobench.analysis.moments import rounding
from evobench.analysis.precision import threshold
from evobench.analysis.ranktests import tally_of
from evobench.analysis.samples import Sample
from evobench.analysis.study import Study
from evobench.conventions.metrics import metric_of
from evobench.inputs.listing import listed
from evobench.report.digits import as_printed, scientific, to_tell_apart
from evobench.report.document import Cell, Column, Line, Table, real
from evobench.report.rank_tables import correction_of

NOT_COMPARABLE = "n/c"
BEST_IS_BOLD = "The best mean is in bold."
_DIGITS = 3
_DESIGN_DIGITS = 7  # as papers print the cost of a design
_MOST_DIGITS = 7  # a smaller gap is given under the table


def comparison_tables(study: Study, measure: str, title: str = "") -> list[Table]:
    """One for each suite and dimension; errors and values never share one."""
    specs = [spec for label, spec in study.problems.items() if study.has(label, measure)]
    parts: dict[tuple[Group, bool], list[str]] = {}
    for group, problems in groups_of(specs).items():
        for problem in problems:
            errors = measure == "best" and study.shows_errors(problem)
            parts.setdefault((group, errors), []).append(problem)
    tables = []
    for (group, errors), own in parts.items():
        what = "error" if errors else "value" if measure == "best" else measure
        heading = ", ".join([f"Mean {what} (std)", *group.words])
        if measure != "best":
            heading += f"; {metric_of(measure).direction}"
        heading = f"{title}. {heading}" if title else heading
        tables.append(_Builder(study, measure, own, errors, group).table(heading))
    return tables


class _Builder:
    def __init__(
        self, study: Study, measure: str, problems: list[str], errors: bool, group: Group
    ) -> None:
        self.group = group
        self.study, self.measure, self.problems, self.errors = study, measure, problems, errors
        self.statistics = study.error_statistics if errors else study.statistics[measure]
        self.tests = study.rank_sums.get(measure, {})
        self.digits = study.layout.digits or _DIGITS

    def table(self, title: str) -> Table:
        columns = [
            Column("problem"),
            *(Column(self.study.name_of(a)) for a in self.study.algorithms),
        ]
        foot = self._foot()
        lines = [*map(self._line, self.problems), *foot]
        blocks = [[line] for line in lines]
        close = listed(gap for problem in self.problems for gap in self._hidden_gaps(problem))
        footnote = f"Behind the best mean by less than the digits show: {close}." if close else ""
        return Table(
            title, columns, blocks, foot=len(foot), legend=legend(self.study), footnote=footnote
        )

    def _mean_and_std(self, sample: Sample) -> tuple[float, float]:
        own = self.statistics[sample.cell.problem][sample.label]
        return own.get(("mean", None), math.nan), own.get(("std", None), math.nan)

    def _digits(self, problem: str) -> int:
        """Errors have one width, as papers print them. Raw values may differ in late digits."""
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
        """The means that are printed as the best one is, and are not bold."""
        leaders, digits = self.study.leaders(problem, self.measure), self._digits(problem)
        row = self.study.samples[problem].values()
        means = {s.label: self._mean_and_std(s)[0] for s in row if not (s.quoted or s.lost)}
        best = next((mean for label, mean in means.items() if label in leaders), math.nan)
        for label, mean in means.items():
            alike = scientific(mean, digits) == scientific(best, digits)
            if label not in leaders and alike and (gap := abs(mean - best)) > 0:
                yield f"{self.study.name_of(label)} on {problem} by {real(gap, 2).text}"

    def _line(self, problem: str) -> Line:
        spec, row = self.study.problems[problem], self.study.samples[problem].values()
        leaders, digits = self.study.leaders(problem, self.measure), self._digits(problem)
        label = self.group.label_of(spec)
        return [Cell(label), *(self._cell(s, digits, s.label in leaders) for s in row)]

    def _cell(self, sample: Sample, digits: int, bold: bool) -> Cell:
        (mean, std), std_digits = self._mean_and_std(sample), self.digits
        if quoted := sample.quoted:
            digits = as_printed(mean, quoted.slack, digits)
            std_digits = as_printed(std, quoted.std_slack, std_digits)
        if not math.isnan(mean):
            figure = scientific(mean, digits)
        elif sample.lost and not sample.size:
            figure = "infeasible" if sample.violations else "failed"
        elif not sample.expected:
            return Cell()
        else:
            figure = "none"
        spread = "" if math.isnan(std) else f"({scientific(std, std_digits)})"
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
        return test.sign if test else ""

    def _foot(self) -> list[Line]:
        labels, foot = list(self.study.algorithms), []
        scored = [self._scored(label) for label in labels]
        if any(scored):
            foot.append([Cell("scored"), *map(Cell, scored)])
        if self.study.is_contest:
            foot.append([Cell("+/=/-"), *map(self._total, labels)])
        rows = shared_standings(self.study, self.measure, self.problems)
        if ranks := mean_ranks(rows):
            name = "mean rank" + (f" on {len(rows)}" if len(rows) < len(self.problems) else "")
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
        rows = [self.tests[problem] for problem in self.problems]
        tests = [row[label] for row in rows if label in row]
        return Cell(tally_of(tests) if tests else "")


def _joined(*words: str) -> str:
    return " ".join(filter(None, words))


def legend(study: Study) -> str:
    """What a reader of the table alone needs to know."""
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
    return text
