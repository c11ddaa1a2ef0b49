"""How often the verdict rule errs: real runs are split in two, and one half plays the paper."""

import numpy as np

from evobench.analysis import moments, rule
from evobench.analysis.verdicts import printed_errors
from evobench.published.entries import Entry
from tests.support import rng

KINDS = {
    "best, median, mean, std and worst": ("best", "median", "mean", "std", "worst"),
    "best, mean, std and worst": ("best", "mean", "std", "worst"),
    "mean and std": ("mean", "std"),
    "mean alone": ("mean",),
}


def exact_figures(runs):
    return {
        "best": runs.min(),
        "median": np.median(runs),
        "mean": moments.mean(runs),
        "std": moments.std(runs),
        "worst": runs.max(),
    }


def differs(paper, ours, sample, statistics):
    """The rule on one row, with no help from Holm's correction."""
    exact = exact_figures(paper)
    digits = 8 if sample.problem.optimum else 3
    entries = [
        Entry(problem="", algorithm="", statistic=s, value=f"{exact[s]:.{digits}e}")
        for s in statistics
    ]
    printed = printed_errors(sample, {entry.key: entry for entry in entries}, paper.size)
    return rule.weigh(sample.errors(ours), printed).p < rule.LEVEL


def alarm_rate(paper, rerun, statistics, size, splits=200):
    """`paper` and `rerun` are samples, which may be the same one; the halves never overlap."""
    generator, alarms = rng(), []
    for _ in range(splits):
        order = generator.permutation(paper.size)
        first, second = paper.values()[order[:size]], rerun.values()[order[size : 2 * size]]
        alarms.append(differs(first, second, paper, statistics))
    return np.mean(alarms)
