"""The tables of results, laid out as a config's `report.tables` says."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from evobench.analysis import ranking
from evobench.analysis.moments import rounding
from evobench.analysis.samples import Sample
from evobench.analysis.statistics import is_timed_exactly
from evobench.analysis.study import Study
from evobench.analysis.verdicts import Place, Verdict
from evobench.conventions.metrics import metric_of
from evobench.inputs.listing import listed
from evobench.published.entries import VALUE_STATISTICS, Key
from evobench.report.digits import as_printed, in_one_form, to_tell_apart
from evobench.report.document import Cell, Column, Line, Table, at_most, count, real
from evobench.store.layout import TableLayout

IMPOSSIBLE = "!"
TO_TARGET = "evaluations_to_target"
_VALUES = ("best", "mean", "median", "worst", "value_at")
_USUAL_DIGITS = 4
_SECONDS_DIGITS = 3
_MOST_VALUE_DIGITS = 9
_SMALL_DISTANCE = 0.095  # in decades; a smaller distance is given with two decimals

Rows = dict[str, dict[str, Sample]]  # by problem and algorithm


def statistics_table(study: Study, layout: TableLayout, measure: str, rows: Rows) -> Table:
    return in_one_form(_Builder(study, layout, measure, rows).table())


@dataclass(frozen=True)
class _Field:
    """What one column shows of a sample."""

    statistic: str
    column: Column
    index: int = 0  # which checkpoint


class _Builder:
    def __init__(self, study: Study, layout: TableLayout, measure: str, rows: Rows) -> None:
        self.study, self.layout, self.measure = study, layout, measure
        self.rows = {problem: row for problem, row in rows.items() if study.has(problem, measure)}
        self.samples = [sample for row in self.rows.values() for sample in row.values()]
        self.algorithms = list(dict.fromkeys(sample.label for sample in self.samples))
        self.by_target = TO_TARGET in layout.statistics
        printed = study.manifest.published.measure if study.manifest.published else ""
        self.compared = measure == printed and any(map(study.published_row, self.samples))
        self.fields = list(self._fields())
        names = [field.statistic for field in self.fields]
        chief = (name for name in (TO_TARGET, "mean", "median", "best") if name in names)
        self.chief = next(chief, names[0] if names else "")
        self.errors = dict.fromkeys(filter(self._shows_errors, self.rows))
        self.statistics = dict(study.statistics[measure])
        self.statistics |= {problem: study.error_statistics[problem] for problem in self.errors}
        self.leaders = {
            problem: ranking.leaders(ranking.standings(row, measure))
            for problem, row in self.rows.items()
            if study.can_rank(problem, measure)
        }
        # With one algorithm, it is the problems' rows that a reader compares.
        shared = self._to_tell_apart(self.samples) if len(self.algorithms) == 1 else 0
        self.digits = {
            problem: shared or self._to_tell_apart(list(row.values()))
            for problem, row in self.rows.items()
        }

    def _shows_errors(self, problem: str) -> bool:
        """Say whether the problem's errors are shown. Beside a paper's lines, follow the paper."""
        published = self.study.manifest.published
        if self.measure != "best":
            return False
        if published and self.compared:
            return published.values == "errors" and self.study.has_optimum(problem)
        return self.study.shows_errors(problem)

    def _to_tell_apart(self, samples: list[Sample]) -> int:
        means = []
        for sample in samples:
            own = self.statistics[sample.cell.problem][sample.label]
            sign = 1.0 if sample.cell.problem in self.errors else sample.sign(self.measure)
            if ("mean", None) in own and not sample.quoted:
                means.append((sign * own["mean", None], own["std", None]))
        ties = [max(rounding(s.problem.optimum or 0.0), s.threshold) for s in samples]
        tie = max(ties, default=0.0)
        return to_tell_apart(means, _USUAL_DIGITS, tie)

    def _fields(self) -> Iterator[_Field]:
        for name in self.layout.statistics:
            if name == TO_TARGET:
                yield _Field(name, Column("to target"))
                yield _Field("reached", Column("reached"))
            elif name not in ("optimum", "value_at"):
                yield _Field(name, Column(name))
        with_runs = [sample for sample in self.samples if sample.cell.origin != "quoted"]
        if any(sample.size != self.study.manifest.trials for sample in with_runs):
            yield _Field("trials", Column("trials"))
        if any(sample.scored for sample in self.samples):
            yield _Field("scored", Column("scored"))
        if any(sample.label != sample.algorithm.label for sample in self.samples):
            yield _Field("setting", Column("setting"))
        if self.compared and self.layout.algorithms == "rows":
            yield _Field("verdict", Column("verdict"))
        if "value_at" in self.layout.statistics:
            lists = list(dict.fromkeys(tuple(s.problem.checkpoints) for s in self.samples))
            for k in range(max(map(len, lists), default=0)):
                at = f"{lists[0][k]:,}" if len(lists) == 1 else f"checkpoint {k + 1}"
                yield _Field("value_at", Column(at, "mean at"), k)

    def table(self) -> Table:
        across = self.layout.algorithms == "columns"
        keys = ["problem"]
        if "optimum" in self.layout.statistics:
            keys.append("optimum")
        if self.by_target:
            keys.append("target")
        named = len(self.study.algorithms) > 1 or any(
            sample.cell.origin != "computed" for sample in self.samples
        )
        if named and not across:
            keys.append("algorithm")
        if self.compared:
            keys.append("source")
        slots = self._slots() if across else [("", field) for field in self.fields]
        columns = [*map(Column, keys), *(self._column(label, field) for label, field in slots)]
        blocks = []
        for problem, row in self.rows.items():
            targets: list[float | None] = self._targets(row) if self.by_target else [None]
            labels = [""] if across else list(row)
            for target in targets:
                block: list[Line] = []
                for label in labels:
                    cells = [(row[own or label], field) for own, field in slots]
                    for source, line in self._lines(cells, target, across):
                        first = not block
                        optimum = self.study.problems[problem].optimum
                        known = {
                            "problem": Cell(problem if first else ""),
                            "optimum": _plain(optimum if first else None),
                            "target": _plain(target if first else None),
                            "algorithm": Cell(
                                self.study.name_of(label) if source == "rerun" else ""
                            ),
                            "source": Cell(source, kind="published" if source == "paper" else ""),
                        }
                        block.append([*(known[key] for key in keys), *line])
                blocks.append(block)
        title = self._title()
        if self.errors and {*self.layout.statistics} & {*_VALUES}:
            where = "" if len(self.errors) == len(self.rows) else f" on {listed(self.errors)}"
            title = f"{title} (errors{where})" if title else f"Errors{where}"
        return Table(title, columns, blocks, len(keys))

    def _title(self) -> str:
        given, metric = self.layout.title, metric_of(self.measure)
        if self.measure == "best" or (given and not metric.has_conventions):
            return given
        title = f"{self.study.metric_title(self.measure)} ({metric.direction})"
        return f"{given}: {title}" if given else title

    def _slots(self) -> list[tuple[str, _Field]]:
        slots = [
            (label, field)
            for label in self.algorithms
            for field in self.fields
            if field.statistic != "setting" or label not in self.study.algorithms
        ]
        if self.layout.group_by == "statistic":
            slots.sort(key=lambda slot: self.fields.index(slot[1]))
        return slots

    def _column(self, label: str, field: _Field) -> Column:
        if not label:
            return field.column
        names = (field.column.heading, self.study.name_of(label))
        return Column(*names) if self.layout.group_by == "algorithm" else Column(*reversed(names))

    def _targets(self, row: dict[str, Sample]) -> list[float | None]:
        ours = [target for sample in row.values() for target in sample.targets]
        printed = [key for sample in row.values() for key in self.study.published_row(sample)]
        return list(dict.fromkeys([*ours, *(at for name, at in printed if name == TO_TARGET)]))

    def _lines(
        self, cells: list[tuple[Sample, _Field]], target: float | None, across: bool
    ) -> Iterator[tuple[str, Line]]:
        yield "rerun", [self._rerun(sample, field, target) for sample, field in cells]
        if self.compared and any(self.study.published_row(sample) for sample, _ in cells):
            yield "paper", [self._paper(sample, field, target) for sample, field in cells]
            if across:
                yield (
                    "verdict",
                    [
                        self._verdict(sample, target) if field.statistic == self.chief else Cell()
                        for sample, field in cells
                    ],
                )

    def _key(self, sample: Sample, field: _Field, target: float | None) -> Key:
        if field.statistic == "value_at":
            return "value_at", dict(enumerate(sample.problem.checkpoints)).get(field.index)
        special: dict[str, Key] = {
            TO_TARGET: (TO_TARGET, target),
            "reached": ("successes", target),
            "successes": ("successes", self.study.layout.success.tolerance),
        }
        return special.get(field.statistic, (field.statistic, None))

    def _rerun(self, sample: Sample, field: _Field, target: float | None) -> Cell:
        name, key = field.statistic, self._key(sample, field, target)
        own = self.statistics[sample.cell.problem][sample.label]
        value = own.get(key)
        if name == "verdict":
            return self._verdict(sample, target)
        if name == "trials":
            return Cell(f"{sample.size}/{sample.expected}" if sample.expected else "")
        if name == "scored":
            unlike = sample.scored and not self.study.scored_alike(sample.cell.problem)
            return Cell(", ".join(sorted(sample.scored)) + (" (not comparable)" if unlike else ""))
        if name == "setting":
            picked = sample.label != sample.algorithm.label
            return Cell(self.study.name_of(sample.algorithm.label) if picked else "")
        if name in ("reached", "successes") and value is not None:
            return Cell(f"{value}/{sample.stored}", value)
        if name == TO_TARGET and value is not None and math.isnan(value):
            return Cell("not reached")
        bold = name == self.chief and self._leads(sample, key)
        if name == TO_TARGET and target is not None and not is_timed_exactly(sample, target):
            return at_most(value)
        if name in (TO_TARGET, "evaluations", "rank"):
            return count(value, bold=bold)
        return real(value, self._digits(sample, name, own), bold=bold)

    def _digits(self, sample: Sample, name: str, own: dict[Key, float]) -> int:
        problem, chosen = sample.cell.problem, self.study.layout.digits
        digits = chosen or _USUAL_DIGITS
        if name == "seconds":
            digits = _SECONDS_DIGITS
        if name in _VALUES and not chosen:
            least = _USUAL_DIGITS if problem in self.errors else _digits_of_values(sample, own)
            digits = max(least, self.digits[problem])
        if quoted := sample.quoted:
            slack = quoted.std_slack if name == "std" else quoted.slack
            return as_printed(own.get((name, None), math.nan), slack, digits)
        return digits

    def _leads(self, sample: Sample, key: Key) -> bool:
        problem = sample.cell.problem
        if len(self.algorithms) < 2 or problem not in self.leaders:
            return False
        if key[0] == "mean":
            return sample.label in self.leaders[problem]
        row = self.statistics[problem]
        sign = 1.0 if key[0] == TO_TARGET or problem in self.errors else sample.sign(self.measure)
        # Evaluations to a target compete only among those that reached it most often.
        standing = {
            label: (-row[label].get(("successes", key[1]), 0), sign * row[label][key])
            for label, rival in self.rows[problem].items()
            if not rival.lost and not math.isnan(row[label].get(key, math.nan))
        }
        if sample.label not in standing or key[0] not in (TO_TARGET, *_VALUES):
            return False
        own, best = standing[sample.label], min(standing.values())
        return own[0] == best[0] and own[1] <= best[1] + rounding(best[1])

    def _paper(self, sample: Sample, field: _Field, target: float | None) -> Cell:
        row, key = self.study.published_row(sample), self._key(sample, field, target)
        if field.statistic == "setting":
            return Cell(next((entry.note for entry in row.values()), ""), kind="published")
        entry = row.get(key)
        if entry is None and field.statistic == "successes":
            entry = row.get(("successes", None))
        if entry is None:
            return Cell()
        if not entry.value:
            return Cell("not reached", kind="published")
        is_count = key[0] in (TO_TARGET, "evaluations") and entry.value.isdigit()
        cell = count(int(entry.value)) if is_count else Cell(entry.value, float(entry.value))
        faults = self.study.judgement.findings.get(Place(sample.cell.problem, sample.label), [])
        mark = IMPOSSIBLE if any(entry.key in fault.figures for fault in faults) else ""
        return replace(cell, text=cell.text + mark, kind="published")

    def _verdict(self, sample: Sample, target: float | None) -> Cell:
        if target is None and not {*self.layout.statistics} & {*VALUE_STATISTICS, "median"}:
            return Cell()
        verdict = self.study.judgement.verdicts.get(
            Place(sample.cell.problem, sample.label, target)
        )
        return Cell(verdict_text(verdict), kind=verdict.word) if verdict else Cell()


def verdict_text(verdict: Verdict) -> str:
    if math.isnan(verdict.decades):
        return verdict.word
    digits = 2 if abs(verdict.decades) < _SMALL_DISTANCE else 1
    distance = "0.0" if round(verdict.decades, 2) == 0 else f"{verdict.decades:+.{digits}f}"
    return f"{verdict.word} ({distance})"


def _plain(value: float | None) -> Cell:
    return Cell() if value is None else Cell(f"{value:.9g}", value)


def _digits_of_values(sample: Sample, statistics: dict[Key, float]) -> int:
    """Return the digits for raw values: four, or more where runs differ only in later digits."""
    mean, std = (statistics.get((name, None), math.nan) for name in ("mean", "std"))
    if sample.problem.optimum:
        return _MOST_VALUE_DIGITS
    has_unknown_optimum = sample.problem.optimum is None and sample.problem.objectives == 1
    has_spread = 0 < std < math.inf
    if has_unknown_optimum and has_spread and mean:
        shared_digits = math.ceil(math.log10(abs(mean)) - math.log10(std))
        return min(max(_USUAL_DIGITS, shared_digits + 2), _MOST_VALUE_DIGITS)
    return _USUAL_DIGITS
