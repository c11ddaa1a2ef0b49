"""A verdict for every published row of an experiment."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evobench.analysis import moments, rule
from evobench.analysis.moments import Floats
from evobench.analysis.rule import Evidence, Interval, Printed
from evobench.analysis.samples import Results, Sample
from evobench.conventions.metrics import METRICS, metric_of
from evobench.published.consistency import Finding, beyond_optimum, findings
from evobench.published.entries import VALUE_STATISTICS, Entry, Row, runs_of
from evobench.store.manifest import Published

WORDS = ("consistent", "solved", "better", "worse", "different", "inconclusive", "not comparable")
CLAIM_WORDS = ("holds", "undecided", "reversed", "not comparable")
_FAILED_SHARE = 0.1
_BUDGET_SLACK = 0.01  # a last generation's overshoot
_WITHIN_DOUBT = (
    "the two differ by no more than another sample of the true front could explain; give "
    "`metrics: platemo` if the table is PlatEMO's, or else the paper's `front`"
)


class Place(NamedTuple):
    problem: str
    algorithm: str
    target: float | None = None  # for a verdict on the evaluations to a target


@dataclass(frozen=True)
class Verdict:
    word: str
    decades: float = math.nan
    reason: str = ""  # why it is not comparable


class _Case(NamedTuple):
    ours: Floats
    printed: Printed
    evidence: Evidence
    otherwise: str = ""  # the word if the test finds no difference, where the rule cannot tell

    def verdict(self, p: float, family: int) -> Verdict:
        word = rule.verdict(self.ours, self.printed, self.evidence, p, family)
        if self.otherwise and p >= rule.LEVEL:
            word = self.otherwise
        return Verdict(word, rule.decades(self.ours, self.printed))


class Judgement:
    def __init__(self, results: Results) -> None:
        self.verdicts: dict[Place, Verdict] = {}
        self.findings: dict[Place, list[Finding]] = {}
        published = results.manifest.published
        if published is None:
            return
        cases: dict[Place, _Case] = {}
        for problem in results.problems:
            for sample in results.with_picks(problem).values():
                row = results.published_row(sample)
                if row:
                    cases |= self._cases(sample, row, published)
        adjusted = moments.holm([case.evidence.p for case in cases.values()])
        for (place, case), p in zip(cases.items(), adjusted, strict=True):
            cell = results.with_picks(place.problem)[place.algorithm].cell
            self.verdicts[place] = _beyond_doubt(case.verdict(p, len(cases)), cell.doubt)

    def counts(self) -> Counter[str]:
        return Counter(verdict.word for verdict in self.verdicts.values())

    def _cases(self, sample: Sample, row: Row, published: Published) -> dict[Place, _Case]:
        whole = Place(sample.cell.problem, sample.label)
        faults = _faults(sample, row, published)
        if faults:
            self.findings[whole] = faults
        if sample.cell.origin == "quoted":  # the row itself, and no rerun of it
            return {}

        places = [whole] if any(key[0] in (*VALUE_STATISTICS, "median") for key in row) else []
        places += [whole._replace(target=at) for name, at in row if name == "evaluations_to_target"]
        cases = {}
        for place in places:
            if reason := _not_comparable(sample, row, published, place.target):
                self.verdicts[place] = Verdict("not comparable", reason=reason)
            else:
                cases[place] = _case(sample, row, faults, published, place.target)
        return cases


def _beyond_doubt(verdict: Verdict, doubt: float) -> Verdict:
    """Return the verdict, unless it rests on a gap that another reference front could explain."""
    is_small = abs(verdict.decades) < math.log10(1 + doubt)
    if is_small and verdict.word in ("better", "worse", "different"):
        return Verdict("not comparable", reason=_WITHIN_DOUBT)
    return verdict


def against_rival(
    sample: Sample, own: Row, rival: Row, published: Published, target: float | None
) -> Verdict:
    """Return the verdict on the rerun against another algorithm's printed row, tested alone.

    `own` is the printed row of the algorithm that was rerun. A difference counts however small the
    errors are, so the word is never `solved`.
    """
    settings = {key: entry for key, entry in own.items() if key[0] == "evaluations"}
    figures = {key: entry for key, entry in rival.items() if key[0] != "evaluations"}
    if reason := _not_comparable(sample, figures | settings, published, target):
        return Verdict("not comparable", reason=reason)
    if target is not None and _is_met_by_chance(sample, target):
        return Verdict("not comparable", reason="the first random points meet the target")
    case = _case(sample, rival, _faults(sample, rival, published), published, target)
    if case.evidence.p >= rule.LEVEL:
        return case.verdict(case.evidence.p, 1)
    word = rule.difference(case.ours, case.printed, case.evidence)
    return Verdict(word, rule.decades(case.ours, case.printed))


def _is_met_by_chance(sample: Sample, target: float) -> bool:
    """Say whether most trials meet the target with their first population, before any search."""
    return bool(np.median(sample.reaching(target)) <= sample.algorithm.params.get("population", 0))


def _faults(sample: Sample, row: Row, published: Published) -> list[Finding]:
    optimum, maximize = _scale(sample, published.values, published.measure)
    runs, slack = runs_of(row) or published.trials, sample.problem.zero_below
    return findings(row, runs, optimum=optimum, maximize=maximize, slack=slack)


def _case(
    sample: Sample, row: Row, faults: list[Finding], published: Published, target: float | None
) -> _Case:
    """Weigh the rerun against the row, leaving out the figures that have faults."""
    runs = runs_of(row) or published.trials
    if target is not None:
        return _target_case(sample.reaching(target), row["evaluations_to_target", target], runs)
    doubted = {key for fault in faults for key in fault.figures}
    trusted = {key: entry for key, entry in row.items() if key not in doubted}
    ours = _our_errors(sample, published.measure)
    printed = printed_errors(sample, trusted, runs, published.values, published.measure)
    return _Case(ours, printed, rule.weigh(ours, printed))


class _Scale(NamedTuple):
    """The optimum and the direction of the printed figures."""

    optimum: float | None
    maximize: bool


def _scale(sample: Sample, values: str, measure: str) -> _Scale:
    if measure in METRICS:
        return _Scale(METRICS[measure].ideal, METRICS[measure].higher_is_better)
    if values == "errors" and sample.problem.optimum is not None:
        return _Scale(0.0, False)
    return _Scale(sample.problem.optimum, sample.problem.maximize[0])


def _our_errors(sample: Sample, measure: str) -> Floats:
    if measure != "best":
        return sample.sign(measure) * sample.values(measure)
    errors = sample.errors()
    return np.where(np.abs(errors) < sample.problem.zero_below, 0.0, errors)


def _lost(sample: Sample) -> str:
    """Return why lost trials rule out a comparison, or an empty string if they do not.

    The trials that are left would flatter the rerun, and a paper's mean counts them all.
    """
    if sample.violations:
        return f"{len(sample.violations):,} of {sample.stored:,} trials found no feasible point"
    if sample.failed > _FAILED_SHARE * sample.stored:
        return f"{sample.failed:,} of {sample.stored:,} trials failed"
    return ""


def _not_comparable(sample: Sample, row: Row, published: Published, target: float | None) -> str:
    if sample.algorithm.sourcing == "stand-in":
        return "a stand-in for the authors' algorithm"
    if sample.cell.not_comparable:
        return sample.cell.not_comparable
    if sample.problem.objectives > 1 and published.measure == "best":
        return "the table does not say which metric it holds; give `metric` under `published`"
    if lost := _lost(sample):
        return lost
    if sample.size == 0:
        return "no trial has finished"
    if sample.values(published.measure).size == 0:
        return f"the rerun has no {published.measure}"
    needs_point = metric_of(published.measure).needs_reference_point
    if needs_point and published.measure not in sample.problem.metrics:
        return "the config gives no `reference_point`"
    if published.values == "errors" and sample.problem.optimum is None:
        return "the table prints errors, and the problem's `optimum` is not known"
    optimum, maximize = _scale(sample, published.values, published.measure)
    mean = row.get(("mean", None)) if target is None else None
    if mean and optimum is not None and beyond_optimum(mean, optimum, maximize):
        return "the printed mean lies beyond the optimum"
    if target is not None and target not in sample.targets:
        return "the config does not list the paper's `targets`"
    if published.budget is None and ("evaluations", None) in row:
        theirs, ours = float(row["evaluations", None].value), sample.cell.budget
        cut_off = (sample.values("evaluations") >= ours).any()
        if cut_off and abs(ours - theirs) > _BUDGET_SLACK * theirs:
            return f"a budget of {ours:,}, where the paper spent {theirs:,.0f}"
    return ""


def printed_errors(
    sample: Sample, row: Row, runs: int, values: str = "raw", measure: str = "best"
) -> Printed:
    """Return the row's figures as intervals of error, widened by the objective's own rounding."""
    optimum, maximize = _scale(sample, values, measure)
    sign = -1.0 if maximize else 1.0

    def interval(statistic: str) -> Interval | None:
        if (statistic, None) not in row:
            return None
        entry = row[statistic, None]
        if statistic == "std":
            low, high = map(float, entry.interval(None))
            return low, high
        low, high = map(float, entry.interval(optimum))
        slack = moments.rounding(max(abs(low), abs(high), abs(sample.problem.optimum or 0.0)))
        low, high = sorted(sign * (end - (optimum or 0.0)) for end in (low, high))
        if 0 < low < sample.problem.zero_below:  # the paper may not have counted it as 0
            low = 0.0
        return low - slack, high + slack

    mean, std, best, worst = map(interval, ("mean", "std", "best", "worst"))
    return Printed(runs, mean, std, best, worst, optimum is not None, interval("median"))


def _target_case(counts: Floats, entry: Entry, runs: int) -> _Case:
    """Weigh the evaluations to a target as a mean alone, over the runs that reached it."""
    reached = counts[np.isfinite(counts)]
    if not entry.value:
        p = min(1.0, 2 * rule.beyond(runs, counts.size, reached.size))
        return _Case(counts, Printed(runs), Evidence(p, -1), "consistent")
    low, high = map(float, entry.interval())
    printed = Printed(runs, (low, high))
    if reached.size == 0:
        # The paper gives a mean with no word of failures, so most of its runs reached it.
        p = min(1.0, 2 * rule.beyond(runs, counts.size, counts.size))
        return _Case(counts, printed, Evidence(p, 1, blind=True))
    evidence = rule.weigh(reached, printed)
    if 2 * reached.size >= counts.size:
        return _Case(reached, printed, evidence)
    # The lucky few can show that the rerun is slower, but not that it is as quick.
    slower = evidence if evidence.direction > 0 else Evidence(1.0)
    return _Case(reached, printed, slower, "inconclusive")
