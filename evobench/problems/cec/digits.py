"""F1 to F3 of CEC 2019, the 100-digit challenge, as the organisers' code computes them.

Each includes the 1 that the suite adds, and so has the optimum 1.
"""

from evobench.engine.arrays import Floats
from evobench.engine.jit import operator, routine

_STEPS = 288  # between the points of [-1, 1] at which the polynomial is tested
_EDGE = 1.2
_ORDER = 4  # of the Hilbert matrix
_LOWEST_ENERGY = -12.7120622568  # of six atoms
_TOUCHING, _TOUCHING_ENERGY = 1e-10, 1e20  # the sixth power of a distance, and what it costs


@routine
def chebyshev(x: Floats, work: Floats) -> float:
    """Storn's fitting of the Chebyshev polynomial T_8, whose coefficients x should be.

    The report penalises (p - T_8)^2 at 1.2 and at -1.2. The code penalises p(1.2)^2 twice, so the
    origin is optimal too.
    """
    penalty, y = 0.0, -1.0
    for _ in range(_STEPS + 1):
        excess = abs(_polynomial(x, y)) - 1.0
        if excess > 0.0:
            penalty += excess * excess
        y += 2.0 / _STEPS
    before, target = 1.0, _EDGE  # T_0 and T_1 at the edge
    for _ in range(x.size - 2):
        before, target = target, 2.0 * _EDGE * target - before
    at_edge = _polynomial(x, _EDGE)
    if at_edge < target:
        penalty += 2.0 * at_edge * at_edge
    return 1.0 + penalty


@operator
def _polynomial(coefficients: Floats, y: float) -> float:
    """The highest power comes first."""
    value = coefficients[0]
    for j in range(1, coefficients.size):
        value = value * y + coefficients[j]
    return value


@routine
def inverse_hilbert(x: Floats, work: Floats) -> float:
    """The sum of the absolute entries of H X - I, with x as the rows of X and H_ij = 1/(i+j-1)."""
    result = 0.0
    for i in range(_ORDER):
        for k in range(_ORDER):
            entry = 0.0
            for j in range(_ORDER):
                entry += 1.0 / (i + j + 1) * x[_ORDER * j + k]
            result += abs(entry - 1.0) if i == k else abs(entry)
    return 1.0 + result


@routine
def lennard_jones(x: Floats, work: Floats) -> float:
    """The energy of six atoms: the sum over their pairs of r^-12 - 2 r^-6."""
    energy = 0.0
    for i in range(0, x.size, 3):
        for j in range(i + 3, x.size, 3):
            a, b, c = x[i] - x[j], x[i + 1] - x[j + 1], x[i + 2] - x[j + 2]
            square = a * a + b * b + c * c
            sixth = square * square * square
            energy += (1.0 / sixth - 2.0) / sixth if sixth > _TOUCHING else _TOUCHING_ENERGY
    return 1.0 + (energy - _LOWEST_ENERGY)
