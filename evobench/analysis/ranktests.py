"""Tests between two algorithms on one problem."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from evobench.analysis import moments, permutation, ranking
from evobench.analysis.moments import Floats
from evobench.analysis.rule import LEVEL
from evobench.analysis.samples import Results, Sample

_MANY_RUNS = 100  # with this many, the least possible p is as good as 0


@dataclass(frozen=True)
class Contrast:
    """One algorithm against another on one problem."""

    p: float
    ahead: bool
    # Vargha and Delaney: the chance that a run beats one of the other's, ties as half.
    # A quoted column has no runs, and so has none.
    a12: float = math.nan
    p_uncorrected: float = math.nan
    has_too_few: bool = False  # with so few runs, no outcome would be significant

    @property
    def sign(self) -> str:
        if self.p >= LEVEL:
            return "="
        return "+" if self.ahead else "-"


def tally_of(tests: Iterable[Contrast]) -> str:
    """Return how many are better, alike and worse, such as '7/2/1'."""
    signs = Counter(test.sign for test in tests)
    return "/".join(str(signs[sign]) for sign in "+=-")


def corrected(p_values: list[float], correction: str) -> list[float]:
    return moments.holm(p_values) if correction == "holm" else p_values


def rank_sum(scores: Floats, others: Floats) -> Contrast:
    """Make the two-sided Mann-Whitney test, where lower scores are better."""
    ranks = moments.ranks(np.r_[scores, others])
    wins = ranks[scores.size :].sum() - others.size * (others.size + 1) / 2
    a12 = float(wins) / (scores.size * others.size)
    return Contrast(permutation.rank_sum(ranks, scores.size), a12 > 0.5, a12)


class _Summary(NamedTuple):
    mean: float  # lower is better
    slack: float
    std: float
    runs: int


def _summary(sample: Sample, measure: str) -> _Summary:
    if quoted := sample.quoted:
        mean = sample.sign(measure) * quoted.mean
        return _Summary(mean, sample.slack, quoted.std + quoted.std_slack, quoted.runs)
    scores = sample.own_scores(measure)
    return _Summary(moments.mean(scores), sample.slack, moments.std(scores), scores.size)


def _least_p(first: int, second: int) -> float:
    """Return the p of so many runs, if all of one beat all of the other."""
    fewest = min(first, second)
    return min(1.0, 2 / math.comb(first + second, fewest)) if fewest < _MANY_RUNS else 0.0


def _welch(first: _Summary, second: _Summary, threshold: float) -> Contrast | None:
    """Make a cautious Welch test, or return None if there are too few runs or no std.

    Rounding counts against a difference, and the smaller sample sets the degrees of freedom.
    """
    fewest = min(first.runs, second.runs)
    if fewest < 2 or math.isnan(first.std + second.std):
        return None
    rounding = moments.rounding(max(abs(first.mean), abs(second.mean)))
    gap = abs(first.mean - second.mean) - first.slack - second.slack - max(rounding, threshold)
    if gap <= 0:
        return Contrast(1.0, False)
    error = math.hypot(*(own.std / math.sqrt(own.runs) for own in (first, second)))
    p = 2 * float(scipy.special.stdtr(fewest - 1, -gap / error)) if error else 0.0
    return Contrast(max(p, _least_p(first.runs, second.runs)), first.mean < second.mean)


def contrast(sample: Sample, base: Sample, measure: str) -> Contrast | None:
    """Test a sample against the base, or return None if they cannot be compared.

    The test uses their runs. With a quoted column it uses mean and std, if no trial was lost.
    """
    if not (sample.is_like(base) and sample.standing(measure) and base.standing(measure)):
        return None
    if not (sample.quoted or base.quoted):
        return rank_sum(*ranking.pooled_ranks(sample, base, measure))
    if sample.lost or base.lost:
        return None
    return _welch(_summary(sample, measure), _summary(base, measure), sample.threshold)


def _runs(sample: Sample) -> int:
    return sample.quoted.runs if sample.quoted else sample.stored


def against_control(results: Results, control: str, measure: str) -> dict[str, dict[str, Contrast]]:
    """Return the tests against the control by problem and algorithm, corrected on each problem."""
    found = {}
    for problem, row in results.samples.items():
        rivals = [label for label in row if label != control and results.has(problem, measure)]
        tests = {
            label: test for label in rivals if (test := contrast(row[label], row[control], measure))
        }
        floors = [_least_p(_runs(row[label]), _runs(row[control])) for label in tests]
        adjusted = corrected([test.p for test in tests.values()], results.layout.correction)
        least = corrected(floors, results.layout.correction)
        found[problem] = {
            label: replace(test, p=p, p_uncorrected=test.p, has_too_few=min(p, floor) >= LEVEL)
            for (label, test), p, floor in zip(tests.items(), adjusted, least, strict=True)
        }
    return found
