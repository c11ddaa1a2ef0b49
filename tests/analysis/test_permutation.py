"""Small-sample p-values against plain enumeration, and large ones against scipy."""

from itertools import combinations, permutations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from evobench.analysis import across, moments, permutation, ranktests
from tests.support import rng

RUNS = st.lists(st.integers(0, 6), min_size=1, max_size=6)


def ranked(table):
    return np.array([moments.ranks(np.array(row, float)) for row in table])


def enumerated_friedman(ranks):
    shuffles = np.array(list(product(*(permutations(row) for row in ranks.tolist()))))
    return ((shuffles.sum(axis=1) ** 2).sum(axis=1) >= (ranks.sum(axis=0) ** 2).sum()).mean()


def test_three_tied_runs_against_three_and_four_problems_prove_nothing():
    assert ranktests.rank_sum(np.zeros(3), np.ones(3)).p == pytest.approx(0.1)
    assert permutation.friedman(ranked([[1, 2]] * 4))[0] == pytest.approx(0.125)


@given(RUNS, RUNS)
def test_the_rank_sum_test_agrees_with_enumeration(first, second):
    ranks = stats.rankdata(first + second)
    centre = len(first) * (len(ranks) + 1) / 2
    distances = np.array([abs(sum(deal) - centre) for deal in combinations(ranks, len(first))])
    test = ranktests.rank_sum(np.array(first, float), np.array(second, float))
    assert test.p == pytest.approx((distances >= distances[0]).mean())


def test_many_runs_that_are_mostly_tied_get_fishers_exact_p():
    test = ranktests.rank_sum(np.zeros(51), np.r_[np.zeros(46), np.ones(5)])
    assert test.p == pytest.approx(stats.fisher_exact([[51, 0], [46, 5]]).pvalue)


def test_large_samples_get_the_normal_approximation_with_ties():
    a, b = rng(1).integers(0, 40, 90).astype(float), rng(2).integers(5, 45, 70).astype(float)
    assert ranktests.rank_sum(a, b).p == pytest.approx(stats.mannwhitneyu(a, b).pvalue)
    gaps = rng().integers(1, 30, 150) * rng(1).choice([-1.0, 1.0], 150)
    assert across.signed_rank(gaps) == pytest.approx(stats.wilcoxon(gaps).pvalue)


@given(st.lists(st.integers(-3, 3), min_size=1, max_size=8))
def test_the_signed_rank_test_agrees_with_enumeration(differences):
    gaps = np.array([gap for gap in differences if gap], float)
    ranks = stats.rankdata(np.abs(gaps))
    sums = np.array([np.dot(signs, ranks) for signs in product((-1, 1), repeat=gaps.size)])
    expected = (np.abs(sums) >= abs(np.sign(gaps) @ ranks)).mean()
    assert across.signed_rank(np.array(differences, float)) == pytest.approx(expected)


@pytest.mark.parametrize(("problems", "algorithms"), [(9, 2), (2, 3), (5, 3), (3, 4), (2, 5)])
@pytest.mark.parametrize("seed", range(3))
def test_friedmans_test_agrees_with_enumeration(problems, algorithms, seed):
    ranks = ranked(rng(seed).integers(0, 4, (problems, algorithms)))
    assert permutation.friedman(ranks)[0] == pytest.approx(enumerated_friedman(ranks))


def test_where_counting_is_too_slow_shuffling_comes_close(monkeypatch):
    ranks = ranked([[1, 2, 3, 4], [2, 1, 3, 3], [1, 3, 2, 4]])
    monkeypatch.setattr(permutation, "_FRIEDMAN_STEPS", 0)
    assert permutation.friedman(ranks)[0] == pytest.approx(enumerated_friedman(ranks), abs=0.006)
    assert permutation.friedman(ranks[::-1, ::-1]) == permutation.friedman(ranks)


def test_friedman_on_many_problems_agrees_with_scipy_under_ties():
    table = rng().integers(0, 4, (30, 8))
    expected = stats.friedmanchisquare(*table.T).pvalue
    assert permutation.friedman(ranked(table))[0] == pytest.approx(expected)


def test_every_pair_that_cannot_be_told_apart_shares_a_group_and_no_other_does():
    alike = {"ab", "bc", "ac", "cd", "be"}
    pairs = [
        across.Pair(a, b, 0, 0, 0, 0, 0, 0, 0.5 if a + b in alike else 0.01)
        for a, b in combinations("abcde", 2)
    ]
    test = across.Friedman(9, dict(zip("abcde", range(5), strict=True)), None, None, {}, [], pairs)
    assert ["".join(group) for group in test.alike()] == ["abc", "be", "cd"]
