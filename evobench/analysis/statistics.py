"""The statistics of a sample, named as in published tables."""

import math

import numpy as np

from evobench.analysis import moments, ranking
from evobench.analysis.samples import Results, Sample
from evobench.published.entries import Key
from evobench.store.layout import Success
from evobench.store.manifest import TARGET_ERRORS


def describe(sample: Sample, measure: str = "best") -> dict[Key, float]:
    if quoted := sample.quoted:
        if quoted.measure != ("best" if measure == "error" else measure):
            return {}
        mean = quoted.error if measure == "error" else quoted.mean
        return {("mean", None): mean, ("std", None): quoted.std}
    values, sign = sample.values(measure), sample.sign(measure)
    if values.size == 0:
        return {}
    ordered = sign * np.sort(sign * values)
    found: dict[Key, float] = {
        ("best", None): float(ordered[0]),
        ("mean", None): moments.mean(values),
        ("median", None): moments.mean(ordered[(values.size - 1) // 2 : values.size // 2 + 1]),
        ("std", None): moments.std(values),
        ("worst", None): float(ordered[-1]),
        ("evaluations", None): moments.mean(sample.values("evaluations")),
        ("seconds", None): moments.mean(sample.values("seconds")),
    }
    if measure not in ("best", "error"):
        return found
    for checkpoint in sample.problem.checkpoints:
        if checkpoint <= sample.cell.budget and _is_traced_at(sample, checkpoint):
            then = sample.values_at(checkpoint, feasible=True)
            then = sample.errors(then) if measure == "error" else then
            found["value_at", checkpoint] = moments.mean(then)
    return found


def _is_traced_at(sample: Sample, evaluations: int) -> bool:
    """Say whether the traces hold this count. An imported one has only its own checkpoints."""
    if sample.cell.origin == "computed":
        return True
    return bool(sample.traces) and all(evaluations in trace[:, 0] for trace in sample.traces)


def successes(sample: Sample, success: Success) -> int | None:
    optimum = sample.problem.optimum
    if optimum is None or not sample.stored:
        return None
    tolerance = success.tolerance * (abs(optimum) if success.relative and optimum else 1.0)
    return int((sample.errors() <= tolerance).sum())


def _to_targets(sample: Sample) -> dict[Key, float]:
    found: dict[Key, float] = {}
    for target in sample.targets:
        counts = sample.reaching(target)
        if counts.size:
            found["evaluations_to_target", target] = moments.mean(counts[np.isfinite(counts)])
        reached = sample.sign() * sample.values() <= sample.sign() * target
        found["successes", target] = int(reached.sum())
    return found


def row_statistics(results: Results, problem: str, measure: str) -> dict[str, dict[Key, float]]:
    """Return all statistics of every algorithm and pick on one problem."""
    row = results.with_picks(problem)
    found = {label: describe(sample, measure) for label, sample in row.items()}
    for label, sample in row.items():
        if measure == "best" and (sample.size or sample.violations):
            count = successes(sample, results.layout.success)
            if count is not None:
                found[label]["successes", results.layout.success.tolerance] = count
            found[label] |= _to_targets(sample)
    standings = ranking.standings(results.shown[problem], measure)
    if len(standings) > 1 and results.can_rank(problem, measure):
        for label, rank in ranking.ranks(standings, ties_share=False).items():
            found[label]["rank", None] = int(rank)
    return found


def exact_targets(sample: Sample) -> list[float]:
    """Return the declared targets, or else the optimum plus each power of ten from 1e2 to 1e-8.

    A trial ends at `stop_at`, so that is the last of them.
    """
    problem, sign = sample.problem, sample.sign()
    targets = list(problem.targets)
    if not targets and problem.optimum is not None:
        targets = [problem.optimum + sign * error for error in TARGET_ERRORS]
    if problem.stop_at is None:
        return targets
    last = sign * problem.stop_at + moments.rounding(problem.stop_at)
    return [*(target for target in targets if sign * target > last), problem.stop_at]


def is_timed_exactly(sample: Sample, target: float) -> bool:
    """Say whether the traces note the very evaluation that reached `target`, not a later one."""
    if sample.cell.origin != "computed":
        return False
    traced, optimum = sample.cell.traced_for, sample.problem.optimum
    if target in sample.targets:
        return True
    if traced is None or optimum is None:
        return False
    return abs(traced - optimum) <= moments.rounding(optimum)


def expected_running_time(sample: Sample, target: float) -> float:
    """Return the evaluations spent in seeking the target, divided by the trials that reached it.

    It is NaN for runs that have no traces.
    """
    counts = sample.reaching(target)
    reached = np.isfinite(counts)
    if not reached.any():
        return math.inf if counts.size or (sample.failed and not sample.size) else math.nan
    spent = np.where(reached, counts, [trace[-1, 0] for trace in sample.traces])
    return float((spent.sum() + sample.failed * sample.cell.budget) / reached.sum())


def hardest_target(sample: Sample) -> float | None:
    return min(exact_targets(sample), key=lambda target: sample.sign() * target, default=None)


def hardest_reached(samples: list[Sample]) -> float | None:
    """Return the hardest of one problem's targets that any trial of these samples reached."""
    sign = samples[0].sign()
    ends = [sign * trace[-1, 1] for sample in samples for trace in sample.traces]
    best = min(ends, default=math.inf)
    reached = [target for target in exact_targets(samples[0]) if best <= sign * target]
    return min(reached, key=lambda target: sign * target, default=None)
