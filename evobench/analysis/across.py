"""Tests across problems, by the means: Friedman's, its post-hoc test, and Wilcoxon's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
import scipy

from evobench.analysis import moments, permutation, ranking
from evobench.analysis.moments import Floats
from evobench.analysis.ranktests import corrected
from evobench.analysis.rule import LEVEL
from evobench.analysis.samples import Results, Standing

Rows = list[dict[str, Standing]]  # for each problem, the standing of each algorithm


@dataclass(frozen=True)
class Pair:
    """Wilcoxon's signed-rank test. Problems on which the two tie are left out of it."""

    first: str
    second: str
    wins: int
    ties: int
    losses: int
    r_plus: float  # the ranks of the problems that the first wins, summed
    r_minus: float
    p_uncorrected: float
    p: float


class PostHoc(NamedTuple):
    """An algorithm's mean rank against the control's. A positive z is behind it."""

    z: float
    p_uncorrected: float
    p: float


class Statistic(NamedTuple):
    value: float
    p: float
    is_bound: bool = False  # the true p is smaller


@dataclass(frozen=True)
class Friedman:
    problems: int
    mean_ranks: dict[str, float]
    chi_squared: Statistic
    iman_davenport: Statistic
    post_hoc: dict[str, PostHoc]
    against_control: list[Pair]  # corrected among themselves
    pairs: list[Pair]  # all of them, corrected among themselves

    @property
    def p(self) -> float:
        return self.chi_squared.p

    def alike(self) -> list[list[str]]:
        """Return groups in which no two algorithms differ, each in order of mean rank.

        Every pair that does not differ is in some group.
        """
        order = sorted(self.mean_ranks, key=self.mean_ranks.__getitem__)
        close = {frozenset((pair.first, pair.second)) for pair in self.pairs if pair.p >= LEVEL}
        groups: list[list[str]] = []
        for pair in combinations(order, 2):
            if frozenset(pair) in close and not any({*pair} <= {*group} for group in groups):
                members = set(pair)
                for label in order:
                    if all(frozenset((label, member)) in close for member in members):
                        members.add(label)
                groups.append([label for label in order if label in members])
        return groups


def shared_standings(results: Results, measure: str, problems: Sequence[str]) -> Rows:
    """Return the standings on each problem that has all the algorithms that any problem has."""
    rows = [
        ranking.standings(results.samples[problem], measure)
        for problem in problems
        if results.can_rank(problem, measure)
    ]
    labels = {label for row in rows for label in row}
    return [row for row in rows if len(row) == len(labels) > 1]


def mean_ranks(rows: Rows) -> dict[str, float]:
    if not rows:
        return {}
    ranks = [ranking.ranks(row) for row in rows]
    return {label: sum(own[label] for own in ranks) / len(rows) for label in rows[0]}


def across_problems(
    results: Results, measure: str, problems: Sequence[str], control: str
) -> Friedman | None:
    """Test the algorithms' means across the problems that all of them ran.

    Lost trials count before the mean. With fewer than two such problems, return None.
    """
    rows = shared_standings(results, measure, problems)
    if len(rows) < 2:
        return None
    ranks = np.array([list(ranking.ranks(row).values()) for row in rows])
    means, correction = mean_ranks(rows), results.layout.correction
    chi_squared = Statistic(_chi_squared(ranks), *permutation.friedman(ranks))
    rivals = [label for label in means if label != control and control in means]
    return Friedman(
        problems=len(rows),
        mean_ranks=means,
        chi_squared=chi_squared,
        iman_davenport=_iman_davenport(chi_squared.value, *ranks.shape),
        post_hoc=_post_hoc(means, control, rivals, len(rows), correction),
        against_control=_pairs(rows, [(control, rival) for rival in rivals], correction),
        pairs=_pairs(rows, list(combinations(means, 2)), correction),
    )


def _chi_squared(ranks: Floats) -> float:
    """Return Friedman's statistic, corrected for ties."""
    algorithms = ranks.shape[1]
    centred = ranks - (algorithms + 1) / 2
    spread = float((centred**2).sum())
    return (algorithms - 1) * float((centred.sum(axis=0) ** 2).sum()) / spread if spread else 0.0


def _iman_davenport(chi_squared: float, problems: int, algorithms: int) -> Statistic:
    """Return Iman and Davenport's F. It is infinite, with no p, if all problems rank alike."""
    room = problems * (algorithms - 1) - chi_squared
    if room <= moments.rounding(chi_squared):
        return Statistic(math.inf, math.nan)
    f = (problems - 1) * chi_squared / room
    freedom = algorithms - 1, (algorithms - 1) * (problems - 1)
    return Statistic(f, float(scipy.special.fdtrc(*freedom, f)))


def _post_hoc(
    means: dict[str, float], control: str, rivals: list[str], problems: int, correction: str
) -> dict[str, PostHoc]:
    error = math.sqrt(len(means) * (len(means) + 1) / (6 * problems))
    z = [(means[rival] - means[control]) / error for rival in rivals]
    p = [2 * float(scipy.special.ndtr(-abs(each))) for each in z]
    return dict(zip(rivals, map(PostHoc, z, p, corrected(p, correction)), strict=True))


def signed_ranks(differences: Floats) -> Floats:
    """Return the ranks of the differences' sizes, each with its sign. Ties are left out."""
    differences = differences[differences != 0]
    return np.sign(differences) * moments.ranks(np.abs(differences))


def signed_rank(differences: Floats) -> float:
    """Return Wilcoxon's two-sided p-value, leaving out ties. It is 1 if all are tied."""
    return permutation.signed_rank(signed_ranks(differences)) if differences.any() else 1.0


def _pairs(rows: Rows, labels: list[tuple[str, str]], correction: str) -> list[Pair]:
    leads = [np.array([ranking.lead(row[a], row[b]) for row in rows]) for a, b in labels]
    p_values = list(map(signed_rank, leads))
    pairs = []
    for k, p in enumerate(corrected(p_values, correction)):
        lead, ranks = leads[k], signed_ranks(leads[k])
        counts = int((lead > 0).sum()), int((lead == 0).sum()), int((lead < 0).sum())
        sums = float(ranks[ranks > 0].sum()), abs(float(ranks[ranks < 0].sum()))
        pairs.append(Pair(*labels[k], *counts, *sums, p_values[k], p))
    return pairs
