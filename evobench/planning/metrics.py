"""The quality of a front: convergence, two forms of spread, hypervolume and IGD."""

import math

import moocore
import numpy as np

from evobench.conventions.metrics import METRICS, Metric
from evobench.engine.arrays import Floats
from evobench.problems.base import Problem
from evobench.problems.fronts import Front
from evobench.problems.suites import PROBLEMS
from evobench.store import volume
from evobench.store.manifest import ProblemSpec

REVISION = 1  # raise it when a score changes, so that stored trials run again


def _built_in(problem: ProblemSpec) -> Problem | None:
    """The problem's function, unless the config's constraints or steps may cut its front."""
    return None if problem.user or problem.constraints or problem.step else PROBLEMS[problem.name]


def true_front(problem: ProblemSpec) -> Front | None:
    """With every objective minimised."""
    if problem.front is None:
        function = _built_in(problem)
        return function.true_front(problem) if function else None
    sample = np.array(problem.front) * problem.signs
    span = volume.ranges(sample)
    return Front(sample, lambda f: _distances(f / span, sample / span).min(axis=1))


def _front_description(problem: ProblemSpec) -> str:
    if problem.front:
        return "the given points"
    function = _built_in(problem)
    return function.front_description(problem) if function else ""


def _allowed(problem: ProblemSpec, *, has_front: bool) -> list[Metric]:
    return [
        metric
        for metric in METRICS.values()
        if problem.objectives >= metric.least_objectives
        and (problem.reference_point if metric.needs_reference_point else has_front)
    ]


def forms(problem: ProblemSpec) -> dict[str, str]:
    """How each metric that this problem allows is computed, in words for the report."""
    words = {
        "front": _front_description(problem),
        "method": volume.method(problem.objectives),
        "point": ", ".join(f"{value:g}" for value in problem.reference_point or ()),
    }
    allowed = _allowed(problem, has_front=bool(words["front"]))
    return {metric.name: metric.form.format(**words) for metric in allowed}


def best_distinct(f: Floats) -> np.ndarray:
    """The rows of the finite, non-dominated, distinct vectors, in lexicographic order."""
    rows = np.flatnonzero(np.isfinite(f).all(axis=1))
    rows = rows[np.lexsort(f[rows].T[::-1])]
    return rows[moocore.is_nondominated(f[rows], keep_weakly=False)] if rows.size else rows


class Scorer:
    """Scores the fronts of one problem. Objectives are minimised; a front is `best_distinct`.

    Each metric of the registry is a method of its name.
    """

    def __init__(self, problem: ProblemSpec) -> None:
        front = true_front(problem)
        self.metrics = _allowed(problem, has_front=front is not None)
        if problem.reference_point:
            self.reference = np.array(problem.reference_point) * problem.signs
        if front:
            self.front, sample = front, front.sample
            spans = volume.ranges(sample)
            self.unit = _unit(float(spans.max()))
            # Rounded, so that a corner's 6e-17 ties with 0.
            rounded = ((sample - sample.min(axis=0)) / spans).round(9)
            self.ends = sample[np.lexsort(rounded.T[::-1])[[0, -1]]]
            largest = [
                np.lexsort(np.roll(rounded, -m, 1).T[::-1])[-1] for m in range(len(sample.T))
            ]
            self.extremes = sample[np.unique(largest)]

    def __call__(self, f: Floats) -> dict[str, float]:
        return {metric.name: float(getattr(self, metric.name)(f)) for metric in self.metrics}

    def hypervolume(self, f: Floats) -> float:
        return volume.hypervolume(f, self.reference)

    def convergence(self, f: Floats) -> float:
        return float(self.front.distance(f).mean())

    def igd(self, f: Floats) -> float:
        return self.unit * moocore.igd(f / self.unit, ref=self.front.sample / self.unit)

    def spread(self, f: Floats) -> float:
        return spread(f / self.unit, self.ends / self.unit)

    def spread_nn(self, f: Floats) -> float:
        return nearest_neighbour_spread(f / self.unit, self.extremes / self.unit)


def _unit(span: float) -> float:
    """1; or a power of two near the span, where squared distances might leave the floats."""
    power = math.frexp(span)[1]
    return 2.0 ** (power - 1) if abs(power) > 100 else 1.0


def _distances(a: Floats, b: Floats) -> Floats:
    return np.sqrt(sum((a[:, m, None] - b[:, m]) ** 2 for m in range(a.shape[1])))


def _delta(gaps: Floats, edges: float) -> float:
    return float((edges + np.abs(gaps - gaps.mean()).sum()) / (edges + gaps.sum()))


def spread(f: Floats, ends: Floats) -> float:
    """Eq. 15 of the ECPM-MOMA paper. On a surface it says little: see the other form."""
    if len(f) < 2:
        return 1.0
    edges = np.linalg.norm(f[[0, -1]] - ends, axis=1).sum()
    return _delta(np.linalg.norm(np.diff(f, axis=0), axis=1), edges)


def nearest_neighbour_spread(f: Floats, extremes: Floats) -> float:
    if len(f) < 2:
        return 1.0
    between = _distances(f, f)
    np.fill_diagonal(between, np.inf)
    return _delta(between.min(axis=1), _distances(extremes, f).min(axis=1).sum())
