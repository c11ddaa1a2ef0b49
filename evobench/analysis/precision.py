"""How much rounding there may be in numbers that were computed and written elsewhere."""

from decimal import Decimal

import numpy as np

from evobench.analysis.moments import Floats
from evobench.store.specs import ProblemSpec

_DESIGN_TIE = 1e-8  # the error that counts as a success by default
_FULL = 15  # digits, which a float always keeps
# A few numbers may be round by chance, so they are taken to have this many digits at least.
_FEW, _ASSUMED = 10, 6


def residue(problem: ProblemSpec) -> float:
    """Return how far a usual coding of the problem may lie above ours.

    For Ackley's function that is up to 8.9e-16, even at the optimum.
    """
    return 1e-15 if problem.name == "ackley" and not problem.user else 0.0


def threshold(problem: ProblemSpec) -> float:
    """Return the difference between two results under which they tie, whatever their digits.

    A suite sets its own. For a built-in design it is a share of the best known value, or of 1.
    """
    is_design = problem.constrained and not (problem.user or problem.constraints)
    if is_design and problem.objectives == 1:
        return _DESIGN_TIE * max(1.0, abs(problem.optimum or 0.0))
    return problem.zero_below


def slacks(numbers: Floats) -> Floats:
    """Return half a last digit of each number, or zeros if the numbers do not look rounded."""
    distinct = np.unique(numbers[np.isfinite(numbers) & (numbers != 0)])
    if (distinct == distinct.round()).all():  # counts
        return np.zeros(numbers.size)
    written = [Decimal(repr(number)).normalize().as_tuple() for number in distinct.tolist()]
    digits = max(len(number.digits) for number in written)
    if digits >= _FULL:
        return np.zeros(numbers.size)
    finest = 10.0 ** min(int(number.exponent) for number in written)
    if distinct.size < _FEW:
        digits, finest = max(digits, _ASSUMED), 0.0
    with np.errstate(divide="ignore"):
        last = 10.0 ** (np.floor(np.log10(np.abs(numbers))) - digits + 1)
    return np.nan_to_num(np.maximum(last, finest) / 2, posinf=0.0)


def as_rounded(values: Floats, rounded: Floats, slack: Floats) -> Floats:
    """Replace each value by the number in `rounded` that it would have been written as, if any."""
    if not slack.any():
        return values
    order = np.argsort(rounded)
    rounded, slack = rounded[order], slack[order]
    nearest = np.searchsorted(rounded[:-1] / 2 + rounded[1:] / 2, values)
    return np.where(np.abs(values - rounded[nearest]) <= slack[nearest], rounded[nearest], values)
