"""Does a rerun contradict a published row? The method is explained in docs/verdicts.md.

Results span hundreds of decades, so a mean is about the worst run over n, and a t-test alone is
blind. The main tests count our runs beyond the published extremes and median instead. All values
here are errors, lower is better, and a published figure is the interval that rounds to it.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from evobench.analysis import moments
from evobench.analysis.moments import Floats

LEVEL = 0.05
SOLVED = 1e-8
_MEAN_ALONE_LEVEL = 0.01  # stricter, since our std has to stand in for the paper's
# A median's test is strong, so a row with one can afford stricter levels than LEVEL in all.
_MEDIAN_LEVEL = 0.01
_BESIDE_MEDIAN_LEVEL = 0.02  # which the extremes and the means share
_UNDERFLOW = 1e-150  # the squares of smaller results are lost in doubles
_FAR_SPREADS = 10  # two centres are far apart if they differ by more stds than this

Interval = tuple[float, float]


@dataclass(frozen=True)
class Printed:
    runs: int
    mean: Interval | None = None
    std: Interval | None = None
    best: Interval | None = None
    worst: Interval | None = None
    from_optimum: bool = True  # else the values have no known floor
    median: Interval | None = None


@dataclass(frozen=True)
class Evidence:
    p: float
    direction: int = 0  # +1 if the rerun is worse
    blind: bool = False  # the figures could hide a large gap
    both_ways: bool = False  # our runs lie beyond both published extremes, about a like mean


def beyond(runs: int, ours: int, outside: int) -> float:
    """Return the chance that `outside` or more of ours lie beyond all theirs, if runs are alike."""
    return math.exp(math.fsum(math.log((ours - i) / (runs + ours - i)) for i in range(outside)))


def beyond_median(runs: int, ours: int, outside: int) -> float:
    """Return the chance that `outside` or more of ours lie beyond their median, if all are alike.

    At most `runs // 2` of theirs lie beyond it too, however the median of an even number is taken.
    So of the furthest `runs // 2 + outside` of all runs, `outside` or more are ours.
    """
    furthest = runs // 2 + outside
    deals = _log_choices(runs + ours, furthest)
    chances = (
        math.exp(_log_choices(ours, own) + _log_choices(runs, furthest - own) - deals)
        for own in range(outside, min(ours, furthest) + 1)
    )
    return min(1.0, math.fsum(chances))


def _log_choices(count: int, chosen: int) -> float:
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)


def weigh(ours: Floats, printed: Printed) -> Evidence:
    """Return the strongest evidence against the row, with its p scaled to compare with LEVEL."""
    others = _without_median(ours, printed)
    if printed.median is None:
        return others
    others = _at_level(others, _BESIDE_MEDIAN_LEVEL)
    median = _at_level(_median(ours, printed.runs, printed.median), _MEDIAN_LEVEL)
    return replace(median, blind=others.blind) if median.p < others.p else others


def _at_level(evidence: Evidence, level: float) -> Evidence:
    return replace(evidence, p=min(1.0, evidence.p * LEVEL / level))


def _median(ours: Floats, n: int, median: Interval) -> Evidence:
    above, below = int((ours > median[1]).sum()), int((ours < median[0]).sum())
    p = 2 * beyond_median(n, ours.size, max(above, below))
    return Evidence(min(1.0, p), 1 if above >= below else -1)


def _without_median(ours: Floats, printed: Printed) -> Evidence:
    mean, std, n = printed.mean, printed.std, printed.runs
    if mean and std and std[1] == 0 and abs(mean[1]) < _UNDERFLOW:
        std = None
    best, worst = printed.best, printed.worst
    if mean and not std and not (best and worst):
        alone = _mean_alone(ours, printed, mean)
        return _either(_extremes(ours, n, best, worst), alone) if best or worst else alone
    blind = not (best and worst)
    if mean and std:  # no run of n lies further than this from their mean
        reach = std[1] * (n - 1) / math.sqrt(n)
        best, worst = best or (mean[0] - reach,) * 2, worst or (mean[1] + reach,) * 2
    welch = _welch(ours, n, mean, std[1]) if mean and std else Evidence(1.0)
    found = _either(_extremes(ours, n, best, worst), welch)
    return replace(found, blind=blind)


def _either(extremes: Evidence, means: Evidence) -> Evidence:
    stronger = min(extremes, means, key=lambda evidence: evidence.p)
    both_ways = extremes.both_ways and means.p >= LEVEL
    return Evidence(min(1.0, 2 * stronger.p), stronger.direction, means.blind, both_ways)


def _extremes(ours: Floats, n: int, best: Interval | None, worst: Interval | None) -> Evidence:
    above = int((ours > worst[1]).sum()) if worst else 0
    below = int((ours < best[0]).sum()) if best else 0
    p = 2 * beyond(n, ours.size, max(above, below))
    both_ways = 2 * beyond(n, ours.size, min(above, below)) < LEVEL
    return Evidence(min(1.0, p), 1 if above >= below else -1, both_ways=both_ways)


def _nearest(value: float, interval: Interval) -> float:
    return min(max(value, interval[0]), interval[1])


def _welch(ours: Floats, n: int, mean: Interval, std: float) -> Evidence:
    average, freedom = moments.mean(ours), min(n, ours.size) - 1
    gap = average - _nearest(average, mean)
    if gap == 0 or freedom < 1:
        return Evidence(1.0)
    error = math.hypot(moments.std(ours) / math.sqrt(ours.size), std / math.sqrt(n))
    p = 2 * float(scipy.special.stdtr(freedom, -abs(gap) / error)) if error else 0.0
    return Evidence(p, 1 if gap > 0 else -1)


def _mean_alone(ours: Floats, printed: Printed, mean: Interval) -> Evidence:
    std = moments.std(ours)
    if printed.from_optimum and np.ptp(ours) == 0 and max(ours[0], mean[0]) < SOLVED:
        # Our runs all end on one rounding floor, which says nothing of how often a run misses it.
        return Evidence(1.0, blind=True)
    if std < moments.mean(ours) or not printed.from_optimum:
        return _at_level(_welch(ours, printed.runs, mean, std), _MEAN_ALONE_LEVEL)
    worst = float(ours.max())
    logs = np.log10(np.maximum(ours, math.ulp(0.0)))
    if mean[0] > 10 * worst and math.log10(mean[0]) - logs.max() > 2 * moments.std(logs):
        return Evidence(0.0, -1)
    ceiling = printed.runs * max(mean[1], 0.0)  # one run holds at most the whole sum
    found = _extremes(ours, printed.runs, None, (ceiling, ceiling))
    return Evidence(found.p, found.direction, blind=ceiling > 0)  # a mean of 0 gives every run


def _centres(ours: Floats, printed: Printed) -> tuple[float, float]:
    """Return our mean, and the nearest number that rounds to the published one.

    Without a published mean they are the medians, and without either they are NaN.
    """
    if printed.mean:
        mean = moments.mean(ours)
        return mean, _nearest(mean, printed.mean)
    if printed.median:
        median = float(np.median(ours))
        return median, _nearest(median, printed.median)
    return math.nan, math.nan


def decades(ours: Floats, printed: Printed) -> float:
    """Return log10 of our centre over the published one, or NaN if there is no such ratio."""
    own, theirs = _centres(ours, printed)
    if theirs == own:
        return 0.0
    if math.isnan(own) or min(own, theirs) < 0:
        return math.nan
    if min(own, theirs) == 0:
        return math.inf if own else -math.inf
    return math.log10(own) - math.log10(theirs)


def verdict(ours: Floats, printed: Printed, evidence: Evidence, p: float, family: int) -> str:
    """Return the verdict on one row, from its p after Holm's correction over `family` rows."""
    if p < LEVEL:
        bound = printed.mean or printed.worst or printed.median
        small = bound is not None and max(abs(moments.mean(ours)), abs(bound[0])) < SOLVED
        if small and printed.from_optimum:
            return "solved"
        return difference(ours, printed, evidence)
    too_few = family * _least_p(ours.size, printed) >= LEVEL
    untested = not (printed.mean or printed.median or (printed.best and printed.worst))
    doubtful = _far_apart(ours, printed) and (evidence.blind or too_few)
    return "inconclusive" if untested or doubtful else "consistent"


def difference(ours: Floats, printed: Printed, evidence: Evidence) -> str:
    """Return the verdict on a row that the evidence contradicts."""
    if evidence.both_ways or not _means_point(ours, printed, evidence.direction):
        return "different"
    return "worse" if evidence.direction > 0 else "better"


def _least_p(size: int, printed: Printed) -> float:
    """Return the p that counting would give if all our runs lay beyond every published figure."""
    by_extremes = 4 * beyond(printed.runs, size, size)
    if printed.median is None:
        return by_extremes
    by_median = 2 * beyond_median(printed.runs, size, size) * LEVEL / _MEDIAN_LEVEL
    if printed.mean or printed.best or printed.worst:
        return min(by_median, by_extremes * LEVEL / _BESIDE_MEDIAN_LEVEL)
    return by_median


def _means_point(ours: Floats, printed: Printed, direction: int) -> bool:
    own, theirs = _centres(ours, printed)
    return math.isnan(own) or direction * (own - theirs) > 0


def _far_apart(ours: Floats, printed: Printed) -> bool:
    if printed.from_optimum:
        return abs(decades(ours, printed)) > 1
    # Without a floor, a ratio depends on where 0 happens to be, so the spread gives the scale.
    own, theirs = _centres(ours, printed)
    spread = moments.std(ours) if ours.size > 1 else 0.0
    return abs(own - theirs) > _FAR_SPREADS * spread
