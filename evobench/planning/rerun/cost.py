"""About how long a rerun takes, from the times of compiled algorithms on a core of today."""

from collections.abc import Iterable

from evobench import algorithms

_EVALUATION = 1e-7  # seconds, whatever the dimension
_COORDINATE = 1.5e-8  # more seconds for each
_LIBRARY_EVALUATION = 1.2e-4  # an algorithm in plain Python
_TRIAL = 1e-3  # to start it and store it


def seconds_of(name: str, trials: int, budgets: Iterable[tuple[int, int]]) -> float:
    """Return the time on one core. `budgets` has each problem's evaluations and dimension."""
    fixed = _LIBRARY_EVALUATION if algorithms.get(name).library else _EVALUATION
    return trials * sum(_TRIAL + budget * (fixed + _COORDINATE * size) for budget, size in budgets)
