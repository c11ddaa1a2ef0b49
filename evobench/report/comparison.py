"""The table that every paper has: mean (std) and a test's sign, with totals and ranks below."""

import math
from collections import Counter
from collections.abc import Iterator

from evobench.analysis.moments import rounding
from evobench.analysis.ranktests import mean_ranks, shared_standings
from evobench.analysis.samples import Sample
from evobench.analysis.study import Study
from evobench.conventions.metrics import metric_of
from evobench.inputs.listing import listed
from evobench.report.digits import as_printed, scientific, to_tell_apart
from evobench.report.document import Cell, Column, Line, Table, real

NOT_COMPARABLE = "n/c"
BEST_IS_BOLD = "The best mean is in bold."
_DIGITS = 3


def comparison_tables(study: Study, measure: str, title: str = "") -> list[Table]:
    """One for each dimension; errors and values never share one."""
    problems = [problem for problem in study.problems if study.has(problem, measure)]
    dimensions = _dimensions(study, problems)
    groups: dict[tuple[int | None, bool], list[str]] = {}
    for problem in problems:
        errors = measure == "best" and study.shows_errors(problem)
        groups.setdefault((dimensions.get(problem), errors), []).append(problem)
    tables = []
    for (dimension, errors), own in groups.items():
        what = "error" if errors else "value" if measure == "best" else measure
        heading = f"Mean {what} (std)" + (f", D = {dimension}" if dimension else "")
        if measure != "best":
            heading += f"; {metric_of(measure).direction}"
        heading = f"{title}. {heading}" if title else heading
        tables.append(_Builder(study, measure, own, errors).table(heading))
    return tables


def _dimensions(study: Study, problems: list[str]) -> dict[str, int]:
    """Of the problems that are run in several dimensions, or of a suite that is run in one."""
    specs = [study.problems[problem] for problem in problems]
    if len(specs) > 1 and len({(s.suite, s.dimension) for s in specs}) == 1 and specs[0].suite:
        return {spec.label: spec.dimension for spec in specs}
    functions: dict[int, set[str]] = {}
    for spec in specs:
        functions.setdefault(spec.dimension, set()).add(spec.name)
    sets = list(functions.values())
    repeated = len(sets) > 1 and all(len(names) > 1 and names == sets[0] for names in sets)
    return {s.label: s.dimension for s in specs if repeated or s.short_label != s.label}


class _Builder:
    def __init__(self, study: Study, measure: str, problems: list[str], errors: bool) -> None:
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
        return to_tell_apart(means, _DIGITS, max(rounding(spec.optimum or 0.0), spec.zero_below))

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
        return [Cell(spec.short_label), *(self._cell(s, digits, s.label in leaders) for s in row)]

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
        signs = Counter(row[label].sign for row in rows if label in row)
        return Cell("/".join(str(signs[sign]) for sign in "+=-") if signs else "")


def _joined(*words: str) -> str:
    return " ".join(filter(None, words))


def legend(study: Study) -> str:
    """What a reader of the table alone needs to know."""
    samples, control = study.all(), study.name_of(study.control)
    if not study.is_contest:
        return ""
    text = (
        f"Against {control}: + is better, - worse, = no significant difference (two-sided rank-sum "
        "test at 0.05, with Holm's correction on each problem). " + BEST_IS_BOLD
    )
    if any(sample.quoted for sample in samples):
        text += " A quoted column is tested by Welch's test, from its mean and std."
    if any(sample.size != sample.expected for sample in samples):
        text += " Square brackets count the trials that the mean is of."
    alike = all(study.same_problem(p) and study.scored_alike(p) for p in study.problems)
    if not alike or any(sample.quoted and sample.quoted.fault for sample in samples):
        text += f" {NOT_COMPARABLE}: not comparable."
    return text
