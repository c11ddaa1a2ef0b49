"""Every number of a report as one long table, for other programs."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from evobench.analysis.across import Friedman
from evobench.analysis.audit import BIASES, THRESHOLD
from evobench.analysis.samples import Sample
from evobench.analysis.statistics import (
    expected_running_time,
    hardest_reached,
    hardest_target,
    is_timed_exactly,
)
from evobench.analysis.study import Study
from evobench.analysis.verdicts import Place
from evobench.published.entries import VALUE_STATISTICS


class LongRow(NamedTuple):
    problem: str
    algorithm: str
    statistic: str
    at: float | None = None
    value: float | None = None
    published: str = ""
    verdict: str = ""


COLUMNS = ("experiment", *LongRow._fields)


def long_rows(study: Study) -> Iterator[LongRow]:
    for problem in study.problems:
        for sample in study.with_picks(problem).values():
            yield from _statistics(study, sample)
    for part in (_tests, _scores, _claims, _audits):
        yield from part(study)


def _named(measure: str, statistic: str) -> str:
    return statistic if measure == "best" else f"{measure}_{statistic}"


def _statistics(study: Study, sample: Sample) -> Iterator[LongRow]:
    labels, printed = (sample.cell.problem, sample.label), study.published_row(sample)
    verdicts = study.judgement.verdicts
    compared = study.manifest.published.measure if study.manifest.published else ""
    for place, measure in enumerate(study.measures):
        ours = study.statistics[measure][labels[0]][labels[1]]
        for key in dict.fromkeys([*ours, *printed] if measure == compared else ours):
            name, at = key
            if name in ("evaluations", "seconds") and measure != "best":
                if place == 0:
                    yield LongRow(*labels, name, at, ours.get(key))
                continue
            judged = name in (*VALUE_STATISTICS, "evaluations_to_target")
            judged = judged or (name == "median" and key in printed)
            verdict = verdicts.get(Place(*labels, at)) if judged and measure == compared else None
            theirs = printed[key].value if key in printed and measure == compared else ""
            word = verdict.word if verdict else ""
            yield LongRow(*labels, _named(measure, name), at, ours.get(key), theirs, word)
    for at in (None, *sample.targets):
        verdict = verdicts.get(Place(*labels, at))
        if verdict and not math.isnan(verdict.decades):
            yield LongRow(*labels, "decades", at, verdict.decades)
    yield from _errors(study, sample)
    yield from _running_times(study, sample)
    if sample.cell.origin != "quoted":
        yield LongRow(*labels, "trials", None, sample.size)
    if sample.cell.origin != "computed":
        yield LongRow(*labels, sample.cell.origin, None, 1)
    elif sample.problem.constrained:
        yield LongRow(*labels, "feasible", None, sample.size)
        yield LongRow(*labels, "infeasible", None, len(sample.violations))
    if sample.violations:
        yield LongRow(*labels, "least_violation", None, min(sample.violations.values()))
    for kind in sorted(sample.scored):
        word = "" if study.scored_alike(labels[0]) else "not comparable"
        yield LongRow(*labels, f"scored_{kind}", None, 1, verdict=word)
    if sample.failed:
        yield LongRow(*labels, "failed", None, sample.failed)
    if sample.algorithm.sourcing == "stand-in":
        yield LongRow(*labels, "stand_in", None, 1)


def _errors(study: Study, sample: Sample) -> Iterator[LongRow]:
    """Yield the statistics of the errors, if the report's tables or the paper's have errors."""
    problem, published = sample.cell.problem, study.manifest.published
    printed = published is not None and published.values == "errors"
    if study.has_optimum(problem) and (printed or study.shows_errors(problem)):
        for (name, at), value in study.error_statistics[problem][sample.label].items():
            if name in (*VALUE_STATISTICS, "median", "value_at"):
                yield LongRow(problem, sample.label, f"error_{name}", at, value)


def _running_times(study: Study, sample: Sample) -> Iterator[LongRow]:
    """Yield the running times to the hardest target, and to the hardest that a trial reached."""
    problem = sample.cell.problem
    if not (study.is_contest and sample.traces):
        return
    row = list(study.samples[problem].values()) if study.same_problem(problem) else [sample]
    for target in dict.fromkeys([hardest_target(sample), hardest_reached(row)]):
        if target is not None:
            is_exact = is_timed_exactly(sample, target)
            name = "expected_running_time" if is_exact else "expected_running_time_at_most"
            time = expected_running_time(sample, target)
            yield LongRow(problem, sample.label, name, target, time)


def _tests(study: Study) -> Iterator[LongRow]:
    for measure, problems in study.rank_sums.items():
        for problem, row in problems.items():
            for label, test in row.items():
                name = "welch_p" if math.isnan(test.a12) else "rank_sum_p"
                figures = {name: test.p, f"{name}_uncorrected": test.p_uncorrected, "a12": test.a12}
                for name, value in figures.items():
                    if not math.isnan(value):
                        yield LongRow(problem, label, _named(measure, name), None, value)
    for measure, friedman in study.friedman.items():
        for label, name, value in _across(friedman):
            yield LongRow("", label, _named(measure, name), None, value)
        for group, own in study.friedman_in_groups[measure].items():
            for label, name, value in _across(own):
                statistic = _named(measure, f"group_{name}")
                yield LongRow(group.suite, label, statistic, group.dimension, value)


def _across(test: Friedman) -> Iterator[tuple[str, str, float]]:
    """Yield the figures of the tests across problems, each with its algorithm and its name."""
    yield "", "friedman_p", test.p
    if test.chi_squared.is_bound:
        yield "", "friedman_p_is_bound", 1
    yield "", "friedman_statistic", test.chi_squared.value
    yield "", "iman_davenport_statistic", test.iman_davenport.value
    yield "", "iman_davenport_p", test.iman_davenport.p
    for label, rank in test.mean_ranks.items():
        yield label, "mean_rank", rank
    for label, own in test.post_hoc.items():
        yield label, "post_hoc_z", own.z
        yield label, "post_hoc_p", own.p
        yield label, "post_hoc_p_uncorrected", own.p_uncorrected
    for pair in test.pairs:
        yield f"{pair.first} vs {pair.second}", "signed_rank_p", pair.p
        yield f"{pair.first} vs {pair.second}", "signed_rank_p_uncorrected", pair.p_uncorrected
    for pair in test.against_control:
        label = f"{pair.first} vs {pair.second}"
        yield label, "r_plus", pair.r_plus
        yield label, "r_minus", pair.r_minus
        yield label, "control_signed_rank_p", pair.p


def _scores(study: Study) -> Iterator[LongRow]:
    for scores in study.cec_scores:
        for label, parts in scores.parts.items():
            yield LongRow("", label, "cec_score", scores.scoring.year, parts["score"])


def _claims(study: Study) -> Iterator[LongRow]:
    for tested in study.claims:
        statistic = f"claim_{tested.claim.id}"
        yield LongRow(tested.problem, tested.statement, statistic, verdict=tested.word)
        for label, word in tested.variants.items():
            yield LongRow(tested.problem, f"{tested.statement} ({label})", statistic, verdict=word)


def _audits(study: Study) -> Iterator[LongRow]:
    for audit in study.audits:
        for function in audit.errors:
            for bias, ratio in zip(BIASES, audit.ratios(function), strict=True):
                yield LongRow(function, audit.algorithm, f"{bias}_ratio", None, ratio)
        for bias, ratio in audit.biases.items():
            word = BIASES[bias] if ratio > THRESHOLD else ""
            yield LongRow("", audit.algorithm, f"{bias}_bias", None, ratio, verdict=word)
