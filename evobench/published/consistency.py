"""Test a published row against itself: could any n runs give these figures, allowing for rounding?

Decimals carry the arithmetic, since the squares of results such as 1e-250 underflow a float.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from evobench.published.entries import Entry, Key

Interval = tuple[Decimal, Decimal]
_BEST, _MEAN, _WORST, _STD = (("best", None), ("mean", None), ("worst", None), ("std", None))
_MEDIAN = ("median", None)
_RESULTS = ("best", "mean", "median", "worst")
_ROUNDING = Decimal("1e-14")  # relative: sums of doubles disagree by this much
_UNDERSHOOT = Decimal("1e-12")  # a function's own rounding can take it this far past its optimum
_SHOWN = Decimal("1e-4")  # a smaller share of a bound is lost in the digits that are shown
UNDERFLOW = Decimal("1e-150")  # the squares of smaller results are lost in doubles
MOST_RUNS = 1000  # no paper makes more, so this bounds a number of runs that is not stated


@dataclass(frozen=True)
class Finding:
    figures: tuple[Key, ...]  # those not to be trusted
    message: str
    working: str = ""  # the arithmetic, where the message does not hold it


class _Bound(NamedTuple):
    value: Decimal
    working: str = ""


def beyond_optimum(entry: Entry, optimum: float, maximize: bool) -> bool:
    """Say whether every number that rounds to the printed one is better than the optimum."""
    low, high = entry.interval(optimum)
    gap = low - Decimal(optimum) if maximize else Decimal(optimum) - high
    return gap > _UNDERSHOOT * Decimal(max(1.0, abs(optimum)))


def is_testable(row: Mapping[Key, Entry], *, has_optimum: bool) -> bool:
    """Say whether some figures in the row's place would be impossible."""
    names = [name for (name, _), entry in row.items() if entry.value]
    results = sum(name in _RESULTS for name in names)
    has_checkpoint = "value_at" in names and not {"best", "mean"}.isdisjoint(names)
    return "std" in names or "successes" in names or has_checkpoint or results > 1 - has_optimum


def findings(
    row: Mapping[Key, Entry],
    trials: int | None,
    *,
    optimum: float | None = None,
    maximize: bool = False,
    slack: float = 0.0,
    interval: Callable[[Entry], Interval] = Entry.interval,
) -> list[Finding]:
    """Return what is impossible in the row.

    Without `trials`, only what would need over 1,000 runs is found.
    `slack` is the error that the suite lets a paper print as 0. `interval` gives the numbers that
    a printed figure stands for.
    """
    sign = -1 if maximize else 1
    figures: dict[Key, Interval] = {}
    for key, entry in row.items():
        if entry.value:
            low, high = interval(entry)
            if key[0] in (*_RESULTS, "value_at"):
                low, high = sorted((sign * low, sign * high))
                low, high = low - abs(low) * _ROUNDING, high + abs(high) * _ROUNDING
            figures[key] = low, high
    floor = None if optimum is None else sign * Decimal(optimum) - Decimal(slack)

    found: list[Finding] = []
    if optimum is not None:
        results = [key for key in figures if key[0] in _RESULTS]
        if beyond := [key for key in results if beyond_optimum(row[key], optimum, maximize)]:
            side = "above" if maximize else "below"
            names = " and ".join(name for name, _ in beyond)
            verb = "lies" if len(beyond) == 1 else "lie"
            message = f"the {names} {verb} {side} the optimum, {optimum:.9g}"
            found.append(Finding(tuple(beyond), message))
            figures = {key: ends for key, ends in figures.items() if key not in beyond}
    tests = (_order, _mean, _std, _median, _checkpoints, _successes)
    for test in tests:
        for finding in list(test(_Facts(figures, trials, floor, sign, Decimal(slack)))):
            found.append(finding)
            for key in finding.figures:  # the later tests do not lean on it
                figures.pop(key, None)
    return found


@dataclass(frozen=True)
class _Facts:
    """The trusted figures as intervals, turned so that lower is better."""

    figures: dict[Key, Interval]
    n: int | None
    floor: Decimal | None
    sign: int
    slack: Decimal  # how far the floor lies below the optimum

    @property
    def most_runs(self) -> int:
        return self.n or MOST_RUNS

    @property
    def runs(self) -> str:
        return f"{self.n} runs" if self.n else f"up to {MOST_RUNS:,} runs"

    def shown(self, number: Decimal) -> str:
        """Return a result as the paper has it, whether it was turned or not."""
        return f"{float(self.sign * number) + 0.0:.9g}"

    def gap(self, high: Decimal, low: Decimal) -> str:
        first, second = (high, low) if self.sign > 0 else (low, high)
        return f"({self.shown(first)} - {self.shown(second)})".replace("- -", "+ ")

    def beats(self, a: Key, b: Key) -> bool:
        return a in self.figures and b in self.figures and self.figures[a][1] < self.figures[b][0]

    def has(self, *keys: Key) -> bool:
        return all(key in self.figures for key in keys)


def _order(facts: _Facts) -> Iterator[Finding]:
    above, below = facts.beats(_WORST, _MEAN), facts.beats(_MEAN, _BEST)
    if facts.beats(_WORST, _BEST):
        # Where the mean agrees with one of the two, the other is the misprint.
        blamed = (_BEST, _WORST) if above == below else (_WORST,) if above else (_BEST,)
        yield Finding(blamed, "the worst is better than the best")
    elif above or below:
        yield Finding((_MEAN,), "the mean lies outside the best and the worst")


def _mean(facts: _Facts) -> Iterator[Finding]:
    """The mean is most extreme with all runs but one at the best, or at the worst."""
    n = facts.most_runs
    if facts.has(_BEST, _MEAN, _WORST):
        best, mean, worst = (facts.figures[key] for key in (_BEST, _MEAN, _WORST))
        least, most = ((n - 1) * best[0] + worst[0]) / n, (best[1] + (n - 1) * worst[1]) / n
        if mean[1] < least or mean[0] > most:
            low, high = sorted((float(facts.sign * least), float(facts.sign * most)))
            digits = 5 if high - low > 1e-3 * abs(high) else 10  # enough to tell the ends apart
            many, one = (best[0], worst[0]) if mean[1] < least else (worst[1], best[1])
            yield Finding(
                (_MEAN,),
                f"{facts.runs} with this best and worst have a mean from "
                f"{low:.{digits}g} to {high:.{digits}g}",
                f"With all runs but one at the same extreme, the mean is ({n - 1} × "
                f"{facts.shown(many)} + {facts.shown(one)}) / {n} = "
                f"{facts.shown(((n - 1) * many + one) / n)}.",
            )


def _std(facts: _Facts) -> Iterator[Finding]:
    """The bounds hold whether the paper divided by n or by n - 1."""
    if not facts.has(_STD):
        return
    std = facts.figures[_STD]
    least = max(_least_stds(facts), default=_Bound(Decimal()))
    most = min(_greatest_stds(facts), default=_Bound(Decimal("inf")))
    size = max(
        (abs(facts.figures[k][0]) for k in (_BEST, _MEAN) if facts.has(k)), default=Decimal()
    )
    if std[1] < 0:
        yield Finding((_STD,), "the std is negative")
    elif std[0] > most.value + size * _ROUNDING:
        message = f"the std is too large: {facts.runs} allow at most {float(most.value):.3g}"
        yield Finding((_STD,), message, f"{most.working} = {float(most.value):.4g}.")
    elif std[1] == 0 and facts.beats(_BEST, _WORST):
        tiny = " (squares this small underflow)" if size < UNDERFLOW else ""
        yield Finding((_STD,), f"the std is 0 though the runs differ{tiny}")
    elif std[1] < least.value and (std[1] or size >= UNDERFLOW):
        message = f"the std is too small: {facts.runs} need at least {float(least.value):.3g}"
        yield Finding((_STD,), message, f"{least.working} = {float(least.value):.4g}.")


def _greatest_stds(facts: _Facts) -> Iterator[_Bound]:
    figures, n = facts.figures, facts.most_runs
    if facts.has(_BEST, _WORST):
        best, worst = figures[_BEST][0], figures[_WORST][1]
        mean = figures.get(_MEAN, (best, worst))
        centre = min(max((best + worst) / 2, mean[0]), mean[1])
        # Bhatia and Davis: the variance is greatest with every run at one of the extremes.
        variance = max((worst - centre) * (centre - best), Decimal())
        runs = max(facts.n or 2, 2)
        yield _Bound(
            (variance * runs / (runs - 1)).sqrt(),
            "With every run at the best or the worst, the std is "
            f"√({facts.gap(worst, centre)} × {facts.gap(centre, best)} × {runs}/{runs - 1})",
        )
        return
    floor = figures[_BEST][0] if facts.has(_BEST) else facts.floor
    if floor is not None and facts.has(_MEAN):
        mean_end, extreme = figures[_MEAN][1], "best" if facts.has(_BEST) else "least value"
        is_slack_seen = facts.has(_BEST) or facts.slack > _SHOWN * (mean_end - floor)
        shown = floor if is_slack_seen else round(floor + facts.slack, 15)
        yield _Bound(
            max(mean_end - floor, Decimal()) * Decimal(n).sqrt(),
            f"With all runs but one at the {extreme}, the std is "
            f"{facts.gap(mean_end, shown)} × √{n}",
        )


def _least_stds(facts: _Facts) -> Iterator[_Bound]:
    figures, n = facts.figures, facts.most_runs
    if facts.beats(_BEST, _WORST):
        best, worst = figures[_BEST][1], figures[_WORST][0]
        mean = figures.get(_MEAN, (best, worst))
        centre = min(max((best + worst) / 2, mean[0], best), max(mean[1], best), worst)
        yield _Bound(
            (((centre - best) ** 2 + (worst - centre) ** 2) / n).sqrt(),
            "With all runs but the best and the worst at the mean, the std is "
            f"√(({facts.gap(centre, best)}² + {facts.gap(worst, centre)}²) / {n})",
        )
    # Samuelson: no run lies further from the mean than √(n - 1) deviations.
    for better, worse in ((_BEST, _MEAN), (_MEAN, _WORST)):
        if n > 1 and facts.beats(better, worse):
            low, high = figures[better][1], figures[worse][0]
            yield _Bound(
                (high - low) / Decimal(n - 1).sqrt(),
                f"No run lies more than √{n - 1} stds from the mean, so the std is at least "
                f"{facts.gap(high, low)} / √{n - 1}",
            )


def _median(facts: _Facts) -> Iterator[Finding]:
    if facts.beats(_MEDIAN, _BEST) or facts.beats(_WORST, _MEDIAN):
        yield Finding((_MEDIAN,), "the median lies outside the best and the worst")
    elif facts.has(_MEDIAN, _MEAN, _STD):
        median, mean, std = (facts.figures[key] for key in (_MEDIAN, _MEAN, _STD))
        # No sample has its median further from its mean than one deviation. A std of 0 beside
        # tiny results is underflow.
        gap = max(median[0] - mean[1], mean[0] - median[1])
        if gap > std[1] and abs(mean[0]) > UNDERFLOW:
            yield Finding(
                (_MEDIAN,),
                "the median lies further from the mean than one std",
                f"They differ by at least {float(gap):.4g}, and the std is at most "
                f"{float(std[1]):.4g}.",
            )


def _checkpoints(facts: _Facts) -> Iterator[Finding]:
    keys = [key for key in facts.figures if key[0] == "value_at"]
    for final in (_BEST, _MEAN):
        if ahead := tuple(key for key in keys if facts.beats(key, final)):
            at = ", ".join(f"{key[1]:,.0f}" for key in ahead)
            yield Finding(ahead, f"the value at {at} evaluations beats the final {final[0]}")
            keys = [key for key in keys if key not in ahead]


def _successes(facts: _Facts) -> Iterator[Finding]:
    for key, (low, high) in facts.figures.items():
        if key[0] != "successes":
            continue
        count = (low + high) / 2
        if count < 0 or count > (facts.n or count):
            yield Finding((key,), f"{count:.0f} successes is no count of the runs")
        elif key[1] is not None and (reason := _rules_out(facts, count, Decimal(key[1]))):
            yield Finding((key,), f"{count:.0f} runs reaching {key[1]:g} is ruled out by {reason}")


def _rules_out(facts: _Facts, count: Decimal, threshold: Decimal) -> str:
    n, threshold = facts.n, facts.sign * threshold
    best, mean, worst = (facts.figures.get(key) for key in (_BEST, _MEAN, _WORST))
    if best and (best[0] > threshold if count else best[1] < threshold):
        return "the best"
    if n and worst and (worst[0] > threshold if count == n else worst[1] < threshold):
        return "the worst"
    if n and mean and worst and n * mean[0] > count * threshold + (n - count) * worst[1]:
        return "the mean and the worst"
    if n and mean and best and n * mean[1] < count * best[0] + (n - count) * threshold:
        return "the mean and the best"
    return ""
