"""The verdict rule's false alarms and detection on other people's runs.

Usage: python benchmarks/verdicts.py ERRORS.csv

The file has a row a run, with the columns algorithm, function, dimension and error. Figures are
printed to three digits, as papers do, and each row is tested alone, without Holm's correction.
"""

import sys
from collections import Counter
from itertools import permutations

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

from evobench.analysis import moments, rule
from evobench.published.consistency import findings
from evobench.published.entries import Entry

KINDS = {
    "best, median, mean, std and worst": ("best", "median", "mean", "std", "worst"),
    "best, mean, std and worst": ("best", "mean", "std", "worst"),
    "mean and std": ("mean", "std"),
    "mean alone": ("mean",),
    "median alone": ("median",),
}
SPLITS = 20
TOLD_APART = 0.001  # by a rank-sum test of the runs themselves
AGREES = ("consistent", "inconclusive")


def printed_row(runs, statistics, digits=3):
    exact = {
        "best": min,
        "median": np.median,
        "mean": moments.mean,
        "std": moments.std,
        "worst": max,
    }
    values = {name: f"{exact[name](runs):.{digits - 1}e}" for name in statistics}
    entries = [Entry(problem="", algorithm="", statistic=s, value=v) for s, v in values.items()]
    return {entry.key: entry for entry in entries}


def verdict(paper, ours, statistics):
    row = printed_row(paper, statistics)
    figures = {name: tuple(map(float, entry.interval())) for (name, _), entry in row.items()}
    printed = rule.Printed(paper.size, **figures)
    evidence = rule.weigh(ours, printed)
    return rule.verdict(ours, printed, evidence, evidence.p, 1)


def false_alarms(samples, statistics):
    """One half of an entry's runs plays the paper, and the other half the rerun."""
    generator, words = np.random.default_rng(0), []
    for runs in samples:
        for _ in range(SPLITS):
            paper, ours = np.split(generator.permutation(runs), [runs.size // 2])
            words.append(verdict(paper, ours, statistics))
    return np.mean([word not in AGREES for word in words])


def main(path):
    table = pd.read_csv(path).groupby(["function", "dimension"])
    problems = [[own.to_numpy() for _, own in t.groupby("algorithm").error] for _, t in table]
    samples = [runs for entries in problems for runs in entries]
    pairs = [pair for entries in problems for pair in permutations(entries, 2)]
    apart = [mannwhitneyu(*pair).pvalue < TOLD_APART for pair in pairs]
    print(f"{len(samples):,} samples; {len(pairs):,} ordered pairs, {sum(apart):,} told apart.\n")
    print("| The paper prints | False alarms | Detection | `different` | Against the means |")
    print("|---|--:|--:|--:|--:|")
    for kind, statistics in KINDS.items():
        words = [verdict(*pair, statistics) for pair in pairs]
        seen = np.mean(
            [w not in AGREES for w, differs in zip(words, apart, strict=True) if differs]
        )
        centre = np.mean if "mean" in statistics else np.median
        against = sum(
            word == ("better" if centre(ours) > centre(paper) else "worse")
            for word, (paper, ours) in zip(words, pairs, strict=True)
        )
        alarms, different = false_alarms(samples, statistics), Counter(words)["different"]
        print(f"| {kind} | {alarms:.2%} | {seen:.1%} | {different} | {against} |")
    rows = [
        (printed_row(runs, statistics, digits), runs.size)
        for runs in samples
        for statistics in KINDS.values()
        for digits in (2, 3, 5, 8)
    ]
    impossible = sum(bool(findings(row, size, optimum=0.0)) for row, size in rows)
    print(f"\n`check` calls {impossible} of {len(rows):,} true rows impossible.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
