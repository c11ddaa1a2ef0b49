"""The nine WFG problems. Each kernel writes its objectives into `f`.

Huband, Hingston, Barone and While, IEEE Transactions on Evolutionary Computation 10(5), 2006.

The i-th variable lies in [0, 2i]. The first k set the position along the front, and the others the
distance from it. A problem scales them to y in [0, 1], transforms y, reduces it to one value t for
each objective, and places t on the shape of its front. The transformations and the shapes have the
names of the paper's Tables X and XI.

`work` has y at its start, then room for t, and k in its last place.
"""

import math

from evobench.engine.arrays import Floats, total
from evobench.engine.jit import operator, routine

OPTIMUM = 0.35  # of a distance variable, as a share of its range
_PLATEMO_DECIMALS = 1e4


@routine
def wfg1(z: Floats, work: Floats, f: Floats) -> None:
    """a convex and mixed front, with a flat region and a polynomial bias"""
    _wfg1(z, work, f, False)


@routine
def wfg1_platemo(z: Floats, work: Floats, f: Floats) -> None:
    """wfg1, made easier as in PlatEMO: the flat bias is rounded to 4 decimals"""
    _wfg1(z, work, f, True)


@routine
def _wfg1(z: Floats, work: Floats, f: Floats, rounded: bool) -> None:
    y, t, k = _scaled(z, work, f)
    for i in range(k, y.size):
        y[i] = b_flat(_shifted(z, i), 0.8, 0.75, 0.85)
        if rounded:
            y[i] = math.floor(y[i] * _PLATEMO_DECIMALS + 0.5) / _PLATEMO_DECIMALS
    for i in range(y.size):
        y[i] **= 0.02  # b_poly
    for m in range(t.size):
        start, end = _group(m, k, y, t)
        weighted = weights = 0.0
        for i in range(start, end):
            weighted += (i + 1) * y[i]
            weights += i + 1
        t[m] = weighted / weights
    _convex(t, f)
    f[-1] = mixed(t[0])
    _place(t[-1], f)


@routine
def wfg2(z: Floats, work: Floats, f: Floats) -> None:
    """a convex front in pieces, with pairs of variables that cannot be separated"""
    y, t, k = _scaled(z, work, f)
    _sum_pairs(y, k, t)
    _convex(t, f)
    f[-1] = disconnected(t[0])
    _place(t[-1], f)


@routine
def wfg3(z: Floats, work: Floats, f: Floats) -> None:
    """the variables of wfg2, on a linear shape that narrows to a line"""
    y, t, k = _scaled(z, work, f)
    _sum_pairs(y, k, t)
    for m in range(1, t.size - 1):
        t[m] = t[-1] * (t[m] - 0.5) + 0.5
    share = 1.0
    for m in range(f.size - 1):
        f[f.size - 1 - m] = share * (1.0 - t[m])
        share *= t[m]
    f[0] = share
    _place(t[-1], f)


@routine
def wfg4(z: Floats, work: Floats, f: Floats) -> None:
    """a concave front, with many local optima"""
    y, t, k = _scaled(z, work, f)
    for i in range(y.size):
        y[i] = s_multi(y[i], 30.0, 10.0)
    _sum_groups(y, k, t)
    _on_ellipsoid(t, f)


@routine
def wfg5(z: Floats, work: Floats, f: Floats) -> None:
    """a concave front, with deceptive optima"""
    y, t, k = _scaled(z, work, f)
    for i in range(y.size):
        y[i] = s_decept(y[i])
    _sum_groups(y, k, t)
    _on_ellipsoid(t, f)


@routine
def wfg6(z: Floats, work: Floats, f: Floats) -> None:
    """a concave front, with variables that cannot be separated"""
    y, t, k = _scaled(z, work, f)
    for i in range(k, y.size):
        y[i] = s_linear(y[i])
    _mix_groups(y, k, t)
    _on_ellipsoid(t, f)


@routine
def wfg7(z: Floats, work: Floats, f: Floats) -> None:
    """a concave front; each position variable is biased by the variables after it"""
    y, t, k = _scaled(z, work, f)
    _bias_by_later(y, k)
    for i in range(k, y.size):
        y[i] = s_linear(y[i])
    _sum_groups(y, k, t)
    _on_ellipsoid(t, f)


@routine
def wfg8(z: Floats, work: Floats, f: Floats) -> None:
    """a concave front; each distance variable is biased by the variables before it"""
    y, t, k = _scaled(z, work, f)
    before = total(y, k)  # of the variables as they were, without their own bias
    for i in range(k, y.size):
        biased = b_param(y[i], before / i)
        before += y[i]
        y[i] = s_linear(biased)
    _sum_groups(y, k, t)
    _on_ellipsoid(t, f)


@routine
def wfg9(z: Floats, work: Floats, f: Floats) -> None:
    """a concave front, with bias, deception, local optima and no separable variables"""
    y, t, k = _scaled(z, work, f)
    _bias_by_later(y, y.size - 1)
    for i in range(y.size):
        y[i] = s_decept(y[i]) if i < k else s_multi(y[i], 30.0, 95.0)
    _mix_groups(y, k, t)
    _on_ellipsoid(t, f)


@operator
def _scaled(z: Floats, work: Floats, f: Floats) -> tuple[Floats, Floats, int]:
    """Return y, the room for t, and k."""
    y = work[: z.size]
    for i in range(z.size):
        y[i] = z[i] / (2 * (i + 1))
    return y, work[z.size : z.size + f.size], int(work[-1])


@operator
def _unit(y: float) -> float:
    """Undo a rounding that leaves [0, 1]."""
    return min(max(y, 0.0), 1.0)


@operator
def _shifted(z: Floats, i: int) -> float:
    """s_linear of a variable, taken before it is scaled so that its optimum gives exactly 0.

    WFG1 raises this to the power 0.02, which would make 0.46 of a rounding error of 1e-17.
    """
    top = 2.0 * (i + 1)
    best = OPTIMUM * top
    return _unit((best - z[i]) / best if z[i] <= best else (z[i] - best) / (top - best))


@operator
def s_linear(y: float) -> float:
    return _unit((OPTIMUM - y) / OPTIMUM if y <= OPTIMUM else (y - OPTIMUM) / (1.0 - OPTIMUM))


@operator
def s_decept(y: float) -> float:
    """0 at the optimum, in a well of half-width 0.001, and 0.05 at both ends of the range."""
    a, b, c = OPTIMUM, 0.001, 0.05
    below = math.floor(y - a + b) * (1.0 - c + (a - b) / b) / (a - b)
    above = math.floor(a + b - y) * (1.0 - c + (1.0 - a - b) / b) / (1.0 - a - b)
    return _unit(1.0 + (abs(y - a) - b) * (below + above + 1.0 / b))


@operator
def s_multi(y: float, minima: float, hills: float) -> float:
    q = abs(y - OPTIMUM) / (2.0 * (math.floor(OPTIMUM - y) + OPTIMUM))
    wave = math.cos((4.0 * minima + 2.0) * math.pi * (0.5 - q))
    return _unit((1.0 + wave + 4.0 * hills * q * q) / (hills + 2.0))


@operator
def b_flat(y: float, level: float, start: float, end: float) -> float:
    if y < start:
        return level * y / start
    return level + (1.0 - level) * max(y - end, 0.0) / (1.0 - end)


@operator
def b_param(y: float, others: float) -> float:
    """Raise y to a power from 0.02 to 50, which the mean of other variables sets."""
    a = 0.98 / 49.98
    share = a - (1.0 - 2.0 * others) * abs(math.floor(0.5 - others) + a)
    return y ** (0.02 + 49.98 * share)


@operator
def _bias_by_later(y: Floats, count: int) -> None:
    """Apply b_param to the first variables, each by the mean of all after it as they were."""
    later = total(y[count:], y.size - count)
    for i in range(count - 1, -1, -1):
        biased = b_param(y[i], later / (y.size - 1 - i))
        later += y[i]
        y[i] = biased


@operator
def r_nonsep(y: Floats) -> float:
    """With the full degree, at which every variable depends on every other."""
    result = 0.0
    for j in range(y.size):
        result += y[j]
        for other in range(j):
            result += 2.0 * abs(y[j] - y[other])
    half = (y.size + 1) // 2
    return _unit(result / (half * (1 + 2 * y.size - 2 * half)))


@operator
def _group(m: int, k: int, y: Floats, t: Floats) -> tuple[int, int]:
    """Return where the variables of t[m] start and end. The last t has the distance variables."""
    size = k // (t.size - 1)
    return m * size, (m + 1) * size if m < t.size - 1 else y.size


@routine
def _sum_groups(y: Floats, k: int, t: Floats) -> None:
    """r_sum with equal weights."""
    for m in range(t.size):
        start, end = _group(m, k, y, t)
        t[m] = total(y[start:end], end - start) / (end - start)


@routine
def _mix_groups(y: Floats, k: int, t: Floats) -> None:
    for m in range(t.size):
        start, end = _group(m, k, y, t)
        t[m] = r_nonsep(y[start:end])


@routine
def _sum_pairs(y: Floats, k: int, t: Floats) -> None:
    """Find t of WFG2 and WFG3, which reduce their distance variables in pairs."""
    for i in range(k, y.size):
        y[i] = s_linear(y[i])
    pairs = (y.size - k) // 2
    for pair in range(pairs):
        y[k + pair] = r_nonsep(y[k + 2 * pair : k + 2 * pair + 2])
    _sum_groups(y[: k + pairs], k, t)


@operator
def mixed(x: float) -> float:
    return 1.0 - x - math.cos(10.0 * math.pi * x + math.pi / 2.0) / (10.0 * math.pi)


@operator
def disconnected(x: float) -> float:
    return 1.0 - x * math.cos(5.0 * math.pi * x) ** 2


@routine
def _convex(t: Floats, f: Floats) -> None:
    share = 1.0
    for m in range(f.size - 1):
        f[f.size - 1 - m] = share * (1.0 - math.sin(t[m] * math.pi / 2.0))
        share *= 1.0 - math.cos(t[m] * math.pi / 2.0)
    f[0] = share


@routine
def _on_ellipsoid(t: Floats, f: Floats) -> None:
    """The concave shape, in its place."""
    share = 1.0
    for m in range(f.size - 1):
        f[f.size - 1 - m] = share * math.cos(t[m] * math.pi / 2.0)
        share *= math.sin(t[m] * math.pi / 2.0)
    f[0] = share
    _place(t[-1], f)


@operator
def _place(distance: float, f: Floats) -> None:
    """From the shape h in `f`, make f_m = distance + 2m h_m."""
    for m in range(f.size):
        f[m] = distance + 2.0 * (m + 1) * f[m]
