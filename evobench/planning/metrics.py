"""The quality of a front: convergence, two forms of spread, hypervolume, IGD and IGD+."""

import math

import moocore
import numpy as np

from evobench.conventions.metrics import (
    CONVENTIONS,
    CONVERGENCE,
    DEB_JAIN,
    METRICS,
    OWN,
    PLATEMO,
    Metric,
)
from evobench.engine.arrays import Floats
from evobench.planning import unit_volume
from evobench.problems import platemo_fronts, target_points
from evobench.problems.base import Problem
from evobench.problems.distances import between
from evobench.problems.fronts import Front, of_points
from evobench.problems.suites import PROBLEMS
from evobench.store import volume
from evobench.store.specs import ProblemSpec

REVISION = 1  # raise it when a score changes, so that stored trials run again

_MOST_DRAWN_AS_POINTS = 3  # objectives; of more, a figure shows only their ranges
_POINTS_DRAWN = 2000
_DECIMALS = 9  # to which the points of a true front are rounded
_LARGEST_PLAIN_EXPONENT = 100  # a span within about 2**-100 and 2**100 has the unit 1

# Each has the functions `has_front` and `front`, of a name and a number of objectives.
_REFERENCE_FRONTS = {PLATEMO.name: platemo_fronts, DEB_JAIN.name: target_points}


def _built_in(problem: ProblemSpec) -> Problem | None:
    """Return the problem's built-in function.

    Return None if the function is the user's, or if the config's constraints or steps may cut its
    front.
    """
    if problem.user or problem.constraints or problem.step:
        return None
    return PROBLEMS[problem.name]


def true_front(problem: ProblemSpec) -> Front | None:
    """Return the front that the scores are taken against, with every objective minimised."""
    if problem.front is not None:
        sample = np.array(problem.front) * problem.signs
        return of_points(sample, volume.ranges(sample))
    if not _front_description(problem):
        return None
    if problem.convention == OWN.name:
        return PROBLEMS[problem.name].true_front(problem)
    return Front(_REFERENCE_FRONTS[problem.convention].front(problem.name, problem.objectives))


def front_to_store(problem: ProblemSpec) -> list[list[float]]:
    """Return the points of the true front that a folder keeps for its figures; none if unknown."""
    front = true_front(problem)
    if front is None or problem.front:
        return problem.front or []
    sample = front.sample
    if problem.convention != OWN.name:  # the others' fronts are larger than a figure needs
        rows = np.r_[sample.argmin(axis=0), sample.argmax(axis=0)]
        if problem.objectives <= _MOST_DRAWN_AS_POINTS:
            rows = np.r_[rows, np.random.default_rng(0).permutation(len(sample))[:_POINTS_DRAWN]]
        sample = sample[np.unique(rows)]
    return sample.round(_DECIMALS).tolist()


def _front_description(problem: ProblemSpec) -> str:
    """Return what `true_front` is, in words for the report; or '' if there is none."""
    if problem.front:
        return "the given points"
    function = _built_in(problem)
    description = function.front_description(problem) if function else ""
    if not description or problem.convention == OWN.name:
        return description
    if _REFERENCE_FRONTS[problem.convention].has_front(problem.name, problem.objectives):
        return CONVENTIONS[problem.convention].front
    return ""


def _allowed(problem: ProblemSpec) -> list[Metric]:
    """Return the metrics that can be taken on this problem."""
    has_front = bool(_front_description(problem))

    def is_allowed(metric: Metric) -> bool:
        if problem.objectives < metric.least_objectives:
            return False
        if metric.needs_reference_point and problem.convention == OWN.name:
            return bool(problem.reference_point)
        if metric is CONVERGENCE and has_front and not problem.front:
            return PROBLEMS[problem.name].measures_convergence(problem)
        return has_front

    offered = [METRICS[name] for name in CONVENTIONS[problem.convention].forms]
    return list(filter(is_allowed, offered))


def forms(problem: ProblemSpec) -> dict[str, str]:
    """Return how each metric that this problem allows is computed, in words for the report."""
    is_platemo = problem.convention == PLATEMO.name
    words = {
        "front": _front_description(problem),
        "method": unit_volume.METHOD if is_platemo else volume.method(problem.objectives),
        "point": ", ".join(f"{value:g}" for value in problem.reference_point or ()),
    }
    offered = CONVENTIONS[problem.convention].forms
    return {metric.name: offered[metric.name].format(**words) for metric in _allowed(problem)}


def best_distinct(f: Floats) -> np.ndarray:
    """Return the rows of the finite, non-dominated, distinct vectors, in lexicographic order."""
    rows = np.flatnonzero(np.isfinite(f).all(axis=1))
    rows = rows[np.lexsort(f[rows].T[::-1])]
    return rows[moocore.is_nondominated(f[rows], keep_weakly=False)] if rows.size else rows


class Scorer:
    """Scores the fronts of one problem. Objectives are minimised; a front is `best_distinct`.

    Each metric of the registry is a method of its name.
    """

    def __init__(self, problem: ProblemSpec) -> None:
        front = true_front(problem)
        self.metrics, self.convention = _allowed(problem), problem.convention
        if problem.reference_point:
            self.reference = np.array(problem.reference_point) * problem.signs
        if front:
            self.front, sample = front, front.sample
            spans = volume.ranges(sample)
            self.unit = _unit(float(spans.max()))
            # The points are rounded, so that a corner's 6e-17 ties with 0.
            rounded = ((sample - sample.min(axis=0)) / spans).round(_DECIMALS)
            self.ends = sample[np.lexsort(rounded.T[::-1])[[0, -1]]]
            largest = [
                np.lexsort(np.roll(rounded, -m, 1).T[::-1])[-1] for m in range(len(sample.T))
            ]
            self.extremes = sample[np.unique(largest)]

    def __call__(self, f: Floats) -> dict[str, float]:
        return {metric.name: float(getattr(self, metric.name)(f)) for metric in self.metrics}

    def hypervolume(self, f: Floats) -> float:
        if self.convention == PLATEMO.name:
            return unit_volume.normalised_volume(f, self.front.sample.max(axis=0))
        return volume.hypervolume(f, self.reference)

    def convergence(self, f: Floats) -> float:
        assert self.front.distance is not None
        return float(self.front.distance(f).mean())

    def igd(self, f: Floats) -> float:
        return self.unit * moocore.igd(f / self.unit, ref=self.front.sample / self.unit)

    def igd_plus(self, f: Floats) -> float:
        return self.unit * moocore.igd_plus(f / self.unit, ref=self.front.sample / self.unit)

    def spread(self, f: Floats) -> float:
        return spread(f / self.unit, self.ends / self.unit)

    def spread_nn(self, f: Floats) -> float:
        return nearest_neighbour_spread(f / self.unit, self.extremes / self.unit)


def _unit(span: float) -> float:
    """Return the unit in which distances are taken.

    It is 1, unless squared distances might overflow or underflow. Then it is a power of two near
    the span.
    """
    power = math.frexp(span)[1]
    return 2.0 ** (power - 1) if abs(power) > _LARGEST_PLAIN_EXPONENT else 1.0


def _delta(gaps: Floats, edges: float) -> float:
    return float((edges + np.abs(gaps - gaps.mean()).sum()) / (edges + gaps.sum()))


def spread(f: Floats, ends: Floats) -> float:
    """Return the spread of a front, by Eq. 15 of the ECPM-MOMA paper.

    It says little about a front that is a surface. For that, see `nearest_neighbour_spread`.
    """
    if len(f) < 2:
        return 1.0
    edges = np.linalg.norm(f[[0, -1]] - ends, axis=1).sum()
    return _delta(np.linalg.norm(np.diff(f, axis=0), axis=1), edges)


def nearest_neighbour_spread(f: Floats, extremes: Floats) -> float:
    if len(f) < 2:
        return 1.0
    gaps = between(f, f)
    np.fill_diagonal(gaps, np.inf)
    return _delta(gaps.min(axis=1), between(extremes, f).min(axis=1).sum())
