"""The two-sided p-values that the Wilcoxon tests can give, in each usual way of computing them."""

import math
from functools import cache

_MOST_EXACT = 60  # for more pairs, the exact distribution is the normal one
_GREATEST_RATIO = 1e6  # of a std to the gap between two means


def two_sided(z: float) -> float:
    return math.erfc(max(z, 0.0) / math.sqrt(2))


def rank_sum_p(n: int, lost_pairs: float, correction: float = 0.5) -> float:
    """Return the rank-sum test's p-value for n runs against n, by the normal approximation."""
    return two_sided((n * n / 2 - lost_pairs - correction) / math.sqrt(n * n * (2 * n + 1) / 12))


def signed_rank_p(m: int, lesser_sum: float, correction: float = 0.0) -> float:
    """Return the signed-rank test's p-value for m untied pairs, by the normal approximation."""
    spread = math.sqrt(m * (m + 1) * (2 * m + 1) / 24)
    return two_sided((m * (m + 1) / 4 - lesser_sum - correction) / spread)


def signed_rank_ps(m: int, lesser_sum: float) -> list[float]:
    """Return the signed-rank p-values: without and with the continuity correction, and exact."""
    found = [signed_rank_p(m, lesser_sum), signed_rank_p(m, lesser_sum, 0.5)]
    if m <= _MOST_EXACT:
        found.append(min(1.0, 2 * sum(_subset_sums(m)[: int(lesser_sum) + 1]) / 2**m))
    return found


@cache
def _subset_sums(m: int) -> list[int]:
    """Count the subsets of 1 to m that have each sum."""
    counts = [1] + [0] * (m * (m + 1) // 2)
    for rank in range(1, m + 1):
        for total in range(len(counts) - 1, rank - 1, -1):
            counts[total] += counts[total - rank]
    return counts


@cache
def separated_ps(n: int) -> dict[str, list[float]]:
    """Return what each test gives when all n runs of one algorithm beat all n of the other."""
    exact = 2 / math.comb(2 * n, n)
    return {
        "rank-sum": [rank_sum_p(n, 0), rank_sum_p(n, 0, 0.0), exact],
        "signed-rank": [signed_rank_p(n, 0), signed_rank_p(n, 0, 0.5), 2.0 ** (1 - n)],
    }


def least_p(n: int) -> float:
    """Return the least p-value that any Wilcoxon test of n runs gives, even a one-sided one.

    The exact test has one most extreme order among C(2n, n). Ties shrink the variance of the
    approximation, most of all when each side is constant: then z is √(2n - 1).
    """
    return min(1 / math.comb(2 * n, n), two_sided(math.sqrt(2 * n - 1)) / 2)


def greatest_p(n: int, gap: float, std: float, other_std: float) -> float:
    """Return the greatest p-value of either test, for two samples whose means are `gap` apart.

    By Cantelli's inequality, a difference with this mean and a variance v has the wrong sign with
    a share of at most v / (v + gap²). Over all pairs of runs, v is the sum of the two variances.
    Over matched pairs, it is at most the square of the sum of the stds.
    """
    if not 0 < gap < math.inf or min(std, other_std) < 0:
        return 1.0
    a, b = min(std / gap, _GREATEST_RATIO), min(other_std / gap, _GREATEST_RATIO)
    lost_pairs = n * n * (a * a + b * b) / (a * a + b * b + 1)
    lost = int(n * (a + b) ** 2 / ((a + b) ** 2 + 1))  # and these may have the highest ranks
    return max(rank_sum_p(n, lost_pairs), signed_rank_p(n, lost * (2 * n - lost + 1) / 2, 0.5))
