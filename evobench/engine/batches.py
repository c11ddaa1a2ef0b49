"""What an author's algorithm gets beyond a built-in one: batches, and each point's constraints."""

import math

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.jit import kernel, routine
from evobench.engine.state import State

# For each point: what the algorithm is told, the objective's own values, the violation, and the
# values of the constraints. All but the violations have a row for each point.
Batch = tuple[Floats, Floats, Floats, Floats]

WRONG_ROWS = "trial.evaluate(X) needs a point of length trial.dimension in each row of X"


@kernel
def evaluate_point(t: State, x: Floats) -> float | Floats:
    """Evaluate one point, and leave its own values in `t.latest`."""
    told = t.evaluate(x)
    note_own_values(t, told)
    return told


@routine
def note_own_values(t: State, told: float | Floats) -> None:
    """Keep the point's own values, which `evaluate` does only with constraints or steps."""
    if t.restricted:
        return
    if isinstance(told, float):
        t.latest[0] = told
    else:
        for m in range(t.objectives):
            t.latest[m] = told[m]


@kernel
def evaluate_rows(t: State, points: Floats) -> Batch:
    """Evaluate each row in turn, exactly as that many single calls would."""
    count = points.shape[0]
    if points.shape[1] != t.dimension:
        raise ValueError(WRONG_ROWS)
    told = np.empty((count, t.objectives))
    if not t.restricted:
        _fill_plain(t, points, told)
        return told, told.copy(), np.zeros(count), np.empty((count, 0))

    own, violations = np.empty_like(told), np.empty(count)
    constraints = np.zeros((count, t.constraint_count))
    done = 0
    while done < count:
        done = _fill_restricted(t, points, done, told, own, violations, constraints)
        if t.constraint_count > constraints.shape[1]:
            constraints = _widened(constraints, t.constraint_count, violations[: done - 1])
            _copy_constraints(t, constraints[done - 1])
    return told, own, violations, constraints


@routine
def _fill_plain(t: State, points: Floats, told: Floats) -> None:
    for i in range(points.shape[0]):
        t.evaluate_into(points[i], told[i])


@routine
def _fill_restricted(
    t: State,
    points: Floats,
    start: int,
    told: Floats,
    own: Floats,
    violations: Floats,
    constraints: Floats,
) -> int:
    """Go on until a point has more constraints than there are columns. Return the rows done."""
    for i in range(start, points.shape[0]):
        t.evaluate_into(points[i], told[i])
        for m in range(t.objectives):
            own[i, m] = t.latest[m]
        violations[i] = t.latest_violation
        if t.constraint_count > constraints.shape[1]:
            return i + 1
        _copy_constraints(t, constraints[i])
    return points.shape[0]


@routine
def _copy_constraints(t: State, row: Floats) -> None:
    for k in range(t.constraint_count):
        row[k] = t.latest_constraints[k]


@kernel
def _widened(constraints: Floats, width: int, violations: Floats) -> Floats:
    """Add columns. They hold 0, or inf for an earlier point that could not be judged at all."""
    wider = np.zeros((constraints.shape[0], width))
    for i in range(violations.size):
        for k in range(width):
            if k < constraints.shape[1]:
                wider[i, k] = constraints[i, k]
            elif violations[i] == math.inf:
                wider[i, k] = math.inf
    return wider


@kernel
def latest_point(t: State) -> tuple[Floats, float, Floats]:
    """Return the own values, the violation and the constraints of the last point."""
    constraints = t.latest_constraints[: t.constraint_count].copy() if t.restricted else np.empty(0)
    return t.latest.copy(), t.latest_violation, constraints
