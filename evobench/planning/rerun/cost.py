"""About how long a rerun takes, from the times of compiled algorithms on a core of today."""

from collections.abc import Iterable

from evobench import algorithms
from evobench.store.specs import ProblemSpec

_EVALUATION = 1e-7  # seconds, whatever the dimension
_COORDINATE = 1.5e-8  # more seconds for each
_OBJECTIVE = 3e-7  # more for each of several, with the scoring of the front
_LIBRARY_EVALUATION = 1.2e-4  # an algorithm in plain Python
_TRIAL = 1e-3  # to start it and store it


def seconds_of(name: str, trials: int, budgets: Iterable[tuple[int, ProblemSpec]]) -> float:
    """Return the seconds on one core. `budgets` has pairs of evaluations and problem."""
    fixed = _LIBRARY_EVALUATION if algorithms.get(name).library else _EVALUATION
    seconds = 0.0
    for budget, problem in budgets:
        each = fixed + _COORDINATE * problem.dimension
        if problem.objectives > 1:
            each += _OBJECTIVE * problem.objectives
        seconds += _TRIAL + budget * each
    return trials * seconds
