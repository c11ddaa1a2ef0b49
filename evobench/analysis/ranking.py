"""Which algorithm is ahead on a problem. None gets ahead by its surviving trials alone."""

import math
from collections.abc import Mapping

import numpy as np

from evobench.analysis import moments, precision
from evobench.analysis.moments import Floats
from evobench.analysis.samples import Sample, Standing


def standings(row: Mapping[str, Sample], measure: str) -> dict[str, Standing]:
    """Return the standing of each sample that can be ranked.

    Figures that differ by rounding alone are made equal.
    """
    found = {label: known for label, s in row.items() if (known := s.standing(measure))}
    if not found:
        return {}
    means: list[float] = []
    for label in sorted(found, key=lambda label: (bool(row[label].quoted), row[label].slack)):
        # A rounded mean ties with the best of the finer ones that would be written as it is.
        own, sample = found[label], row[label]
        alike = [mean for mean in means if abs(mean - own.mean) <= sample.slack]
        found[label] = own._replace(mean=min(alike, default=own.mean))
        if not (own.lost or sample.quoted):
            means.append(found[label].mean)
    columns = [moments.snapped(column) for column in np.array(list(found.values())).T]
    columns[-1] = moments.tied_within(columns[-1], max(s.threshold for s in row.values()))
    snapped = np.column_stack(columns).tolist()
    return {label: Standing(*own) for label, own in zip(found, snapped, strict=True)}


def ranks(found: Mapping[str, Standing], *, ties_share: bool = True) -> dict[str, float]:
    """Rank the standings from 1 for the best.

    Ties get their mean rank. Without `ties_share`, they all get the lowest of their ranks.
    """
    places = {own: place for place, own in enumerate(sorted(set(found.values())))}
    order = np.array([places[own] for own in found.values()], float)
    return dict(zip(found, moments.ranks(order, ties_share=ties_share).tolist(), strict=True))


def leaders(found: Mapping[str, Standing]) -> set[str]:
    """Return those with the best mean and no lost trial. An algorithm on its own is no leader."""
    if len(found) < 2:
        return set()
    best = min(found.values())
    return {label for label, own in found.items() if own == best and not own.lost}


def lead(first: Standing, second: Standing) -> float:
    """Return by how much the first is ahead. Lost trials outweigh any difference of means."""
    if first == second:
        return 0.0
    if first[:-1] == second[:-1]:
        return second.mean - first.mean
    return math.inf if first < second else -math.inf


def _equally_rounded(first: Sample, second: Sample, measure: str) -> list[Floats]:
    if first.slack > second.slack:
        return _equally_rounded(second, first, measure)[::-1]
    fine, coarse = first.own_scores(measure), second.own_scores(measure)
    return [precision.as_rounded(fine, coarse, second.columns["slack"]), coarse]


def pooled_ranks(first: Sample, second: Sample, measure: str) -> tuple[Floats, Floats]:
    """Rank the trials of both samples together, and return each sample's ranks.

    Results come first, then infeasible trials in order of violation, and then failed ones.
    """
    scores = _equally_rounded(first, second, measure)
    tied = moments.tied_within(np.concatenate(scores), first.threshold)
    tiers = [
        np.split(tied, [scores[0].size]),
        [np.array(list(sample.violations.values())) for sample in (first, second)],
        [np.zeros(sample.failed) for sample in (first, second)],
    ]
    ours: list[float] = []
    theirs: list[float] = []
    for own, other in tiers:
        ranked = (len(ours) + len(theirs) + moments.ranks(np.r_[own, other])).tolist()
        ours += ranked[: own.size]
        theirs += ranked[own.size :]
    return np.array(ours), np.array(theirs)
