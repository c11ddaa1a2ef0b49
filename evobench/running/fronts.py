"""The points that a multi-objective trial is scored on, with the values that they really had."""

from typing import Any

import numpy as np

from evobench.algorithms.multiobjective.pareto import crowd, lexicographic
from evobench.engine.arrays import Floats
from evobench.engine.ledger import Ledger
from evobench.engine.trial import Trial
from evobench.planning.metrics import best_distinct

_FRONT_SIZE = 100  # as the built-in algorithms have
_EXCESS_PER_REMOVAL = 50  # for each so many points too many, one more goes in a round of thinning


def returned_set(trial: Trial, returned: Any, external: bool) -> tuple[Floats, Floats, str]:
    """Return the feasible points among those that the algorithm `returned`.

    If there are none, or it asked for some of them after its budget, the evaluated set stands in.
    """
    if not trial.keeps_history:
        return returned[0], returned[1], "returned"
    x, f, violation = trial.history()
    usable = _usable(f, violation)
    points = trial.on_steps(_points(returned, trial.dimension) if external else returned[0])
    known = {point.tobytes(): row for row, point in enumerate(x)}
    found = [known[point.tobytes()] for point in points if point.tobytes() in known]
    if len(found) < len(points) and not trial.refused:
        raise ValueError("search returned points that it never evaluated; return x, not f(x)")
    rows = [row for row in found if usable[row]]
    if rows and (len(found) == len(points) or not external):
        return x[rows], f[rows], "returned"
    return evaluated_set(trial)


def _usable(f: Floats, violation: Floats) -> Any:
    return (violation == 0) & np.isfinite(f).all(axis=1)


def evaluated_set(ledger: Ledger) -> tuple[Floats, Floats, str]:
    """Return the non-dominated feasible points of all that were evaluated, thinned by crowding."""
    x, f, violation = ledger.history()
    usable = _usable(f, violation)
    x, f = x[usable], f[usable]
    kept = best_distinct(f)
    if kept.size:
        kept = kept[_thinned(f[kept])]
    return x[kept], f[kept], "evaluated"


def _points(returned: Any, dimension: int) -> Floats:
    try:
        return np.asarray(returned, dtype=float).reshape(-1, dimension)
    except (TypeError, ValueError):
        raise TypeError("search must return nothing, or its final points as rows of x") from None


def _thinned(f: Floats) -> np.ndarray:
    kept, crowding = lexicographic(f), np.empty(len(f))
    while kept.size > _FRONT_SIZE:
        crowd(f, kept, crowding)
        # While far too many are left, several may go at once.
        count = 1 + (kept.size - _FRONT_SIZE) // _EXCESS_PER_REMOVAL
        leaving = np.argsort(crowding[kept], kind="stable")[:count]
        kept = np.delete(kept, leaving)
    return kept
