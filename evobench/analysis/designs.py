"""The best point that a sample found, with its constraint values."""

from typing import NamedTuple

from evobench.analysis.samples import Sample
from evobench.store.rows import Key


class Design(NamedTuple):
    algorithm: str
    value: float | None  # None if it is infeasible
    violation: float
    x: list[float]
    constraints: list[float]


class _Choice(NamedTuple):
    trial: Key
    value: float | None
    violation: float


def best_designs(samples: list[Sample]) -> dict[Sample, Design]:
    """Return each sample's best feasible point, or else its least violating one.

    The samples must be of one experiment. Imported runs have no points. With several objectives
    no feasible point is the best, so only the least violating is given.
    """
    choices = {sample: choice for sample in samples if (choice := _best_trial(sample))}
    if not choices:
        return {}
    points = samples[0].experiment.points_of({choice.trial for choice in choices.values()})
    designs = {}
    for sample, (trial, value, violation) in choices.items():
        if trial in points:
            x, constraints = map(_numbers, points[trial])
            designs[sample] = Design(sample.label, value, violation, x, constraints)
    return designs


def _best_trial(sample: Sample) -> _Choice | None:
    if sample.cell.origin != "computed" or (sample.size and sample.problem.objectives > 1):
        return None
    value, violation = None, 0.0
    if sample.size:
        place = int((sample.sign() * sample.columns["best"]).argmin())
        trial, value = int(sample.columns["trial"][place]), float(sample.columns["best"][place])
    elif sample.violations:
        trial, violation = min(sample.violations.items(), key=lambda item: item[1])
    else:
        return None
    return _Choice((sample.cell.algorithm, sample.cell.problem, trial), value, violation)


def _numbers(text: str) -> list[float]:
    return [float(word) for word in text.split()]
