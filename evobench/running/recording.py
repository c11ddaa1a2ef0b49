"""From what a trial has found to the outcome that is stored.

The code for fronts is imported only by a run that has several objectives.
"""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.ledger import Ledger
from evobench.engine.trial import Trial
from evobench.planning.job import Job
from evobench.store.rows import Outcome

if TYPE_CHECKING:
    from evobench.planning.metrics import Scorer


class Recorder:
    """Fills in outcomes. It calls none of the user's code, so a worker's parent can use it."""

    def __init__(self, job: Job) -> None:
        self._job, self._signs = job, job.problem.signs
        self._lower, self._upper = job.problem.box()

    def fill(self, outcome: Outcome, ledger: Ledger, seconds: float, returned: Any = None) -> None:
        """Copy in what the ledger holds. `returned` is the algorithm's own result, if any."""
        outcome.seconds, outcome.evaluations = seconds, ledger.evaluations
        if ledger.objectives == 1:
            x = self._best(ledger, outcome)
        else:
            x = self._front(ledger, returned, outcome)
        outcome.points = x.tolist()
        outcome.in_bounds = bool(((self._lower <= x) & (x <= self._upper)).all())
        if isinstance(ledger, Trial) and self._job.external:
            outcome.series = ledger.recorded()
            if ledger.evaluations < ledger.budget:  # a target ended it, and not the budget
                outcome.refused = 0
            elif self._job.algorithm.user:  # a library by name tells what it had left itself
                outcome.refused = ledger.refused

    def _best(self, ledger: Ledger, outcome: Outcome) -> Floats:
        infeasible = ledger.violation_at_best_x > 0
        if ledger.best == math.inf and not infeasible:
            return np.empty((0, ledger.dimension))
        sign = float(self._signs[0])
        outcome.best = sign * ledger.value_at_best_x
        outcome.error = math.nan if infeasible else self._job.problem.error_of(outcome.best)
        outcome.trace = [(at, sign * value) for at, value in ledger.trace()]
        return _best_point(ledger, outcome)

    def _front(self, ledger: Ledger, returned: Any, outcome: Outcome) -> Floats:
        from evobench.planning.metrics import best_distinct
        from evobench.running import fronts

        if returned is not None and isinstance(ledger, Trial):
            x, f, scored = fronts.returned_set(ledger, returned, self._job.external)
        else:
            x, f, scored = fronts.evaluated_set(ledger)
        rows = best_distinct(f)
        if rows.size == 0:
            return _best_point(ledger, outcome) if ledger.violation_at_best_x else x[rows]
        outcome.metrics, outcome.scored = self._scorer(f[rows]), scored
        outcome.front = (f[rows] * self._signs).tolist()
        return x[rows]

    @cached_property
    def _scorer(self) -> "Scorer":
        from evobench.planning.metrics import Scorer

        return Scorer(self._job.problem)


def _best_point(ledger: Ledger, outcome: Outcome) -> Floats:
    outcome.violation = ledger.violation_at_best_x
    outcome.constraints = ledger.constraints_at_best_x.tolist()
    return ledger.best_x[None]
