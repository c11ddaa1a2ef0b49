"""The basic functions of the CEC suites, eight coordinates at a time. Each is 0 at its optimum.

z is shifted, rotated and scaled already, and indices run from 1 to n. `load` gives zeros beyond the
end of z, so a sum needs `first` only where a zero's term is not 0.
"""

import math

from evobench.engine.arrays import Floats
from evobench.engine.jit import operator
from evobench.engine.lanes import (
    WIDTH,
    Lanes,
    cos_2pi,
    first,
    floor,
    load,
    magnitude,
    one_to_eight,
    pick,
    product,
    rint,
    sin_pi,
    sin_squared_pi,
    spread,
    sqrt,
    store_whole,
    total,
    window,
)
from evobench.engine.vectormath import cosines, powers

_PER_PI = 1.0 / math.pi


@operator
def sphere(z: Floats) -> float:
    """sum z_i^2"""
    sums = spread(0.0)
    for i in range(0, z.size, WIDTH):
        v = load(z, i)
        sums += v * v
    return total(sums)


@operator
def different_powers(z: Floats) -> float:
    """sum |z_i|^i"""
    result = 0.0
    for i in range(z.size):
        result += abs(z[i]) ** (i + 1.0)
    return result


@operator
def whole_powers(z: Floats) -> float:
    """sqrt(sum |z_i|^(2 + floor(4 (i - 1)/(n - 1))))"""
    result = 0.0
    for i in range(z.size):
        term = z[i] * z[i]
        for _ in range(4 * i // (z.size - 1)):
            term *= abs(z[i])
        result += term
    return math.sqrt(result)


@operator
def zakharov(z: Floats) -> float:
    """sum z_i^2 + t^2 + t^4, with t = sum 0.5 i z_i"""
    sums = spread(0.0)
    for i in range(0, z.size, WIDTH):
        sums += (one_to_eight() + i) * load(z, i)
    t = 0.5 * total(sums)
    return sphere(z) + t * t + (t * t) * (t * t)


@operator
def _valley(z: Lanes, following: Lanes) -> Lanes:
    """100 (u_i^2 - u_(i+1))^2 + (u_i - 1)^2, with u = z + 1"""
    gap = (z + 1.0) * (z + 1.0) - (following + 1.0)
    return 100.0 * gap * gap + z * z


@operator
def _next_in_ring(z: Floats, i: int) -> Lanes:
    return pick(one_to_eight() <= z.size - 1 - i, load(z, i + 1), z[0])


@operator
def rosenbrock(z: Floats) -> float:
    """The sum of the valleys of neighbours"""
    sums = spread(0.0)
    for i in range(0, z.size - 1, WIDTH):
        sums += first(z.size - 1 - i, _valley(load(z, i), load(z, i + 1)))
    return total(sums)


@operator
def _ripples(z: Floats) -> float:
    """sum 1 - cos(2 pi z_i)"""
    sums = spread(0.0)
    for i in range(0, z.size, WIDTH):
        sums += sin_squared_pi(load(z, i))
    return 2.0 * total(sums)


@operator
def rastrigin(z: Floats) -> float:
    """sum z_i^2 + 10 (1 - cos(2 pi z_i))"""
    return sphere(z) + 10.0 * _ripples(z)


@operator
def ackley(z: Floats) -> float:
    """20 (1 - exp(-0.2 sqrt(mean z_i^2))) + e - exp(mean cos(2 pi z_i))"""
    return _ackley(z, 1.0 - _ripples(z) / z.size)


@operator
def ackley_of_huge(z: Floats, angles: Floats) -> float:
    """Ackley's function, with the cosines of 2 pi z_i as it is rounded. `angles` is scratch space.

    In 2013, z_i can exceed 2^53. Every such float is whole, so its exact cosine would be 1.
    """
    for i in range(z.size):
        angles[i] = 2.0 * math.pi * z[i]
    cosines(angles, z.size)
    waves = 0.0
    for i in range(z.size):
        waves += angles[i]
    return _ackley(z, waves / z.size)


@operator
def _ackley(z: Floats, waves: float) -> float:
    radius = math.sqrt(sphere(z) / z.size)
    return 20.0 * (1.0 - math.exp(-0.2 * radius)) + (math.e - math.exp(waves))


@operator
def griewank(z: Floats) -> float:
    """sum z_i^2 / 4000 - prod cos(z_i / sqrt i) + 1"""
    products = spread(1.0)
    for i in range(0, z.size, WIDTH):
        products *= cos_2pi(load(z, i) * (0.5 * _PER_PI / sqrt(one_to_eight() + i)))
    return sphere(z) / 4000.0 + (1.0 - product(products))


@operator
def weierstrass(z: Floats) -> float:
    """sum_i sum_(k=0..20) 0.5^k (1 - cos(3^k 2 pi z_i))"""
    # Cubing cos + i sin triples the angle. Rounding then grows as 3^k, as it does in the angle
    # itself when each cosine is computed anew.
    sums = spread(0.0)
    for i in range(0, z.size, WIDTH):
        cos, sin, weight = cos_2pi(load(z, i)), sin_pi(2.0 * load(z, i)), 1.0
        terms = spread(0.0)
        for _ in range(21):
            terms += weight * (1.0 - cos)
            cos, sin = cos * (cos * cos - 3.0 * sin * sin), sin * (3.0 * cos * cos - sin * sin)
            weight *= 0.5
        sums += terms
    return total(sums)


@operator
def schwefel(z: Floats) -> float:
    """sum 418.98... - v_i sin sqrt|v_i|, with v = z + 420.96...

    Beyond 500, |v_i| is folded back to 500 - (|v_i| mod 500), and (|v_i| - 500)^2 / (10000 n) is
    added.
    """
    sums, fine = spread(0.0), 1e-4 / z.size
    for i in range(0, z.size, WIDTH):
        v = load(z, i) + 420.9687462275036
        size = magnitude(v)
        folded = pick(size <= 500.0, size, 500.0 - (size - 500.0 * floor(size / 500.0)))
        excess = pick(size <= 500.0, 0.0, size - 500.0)
        wave = pick(v <= 0.0, -1.0, 1.0) * folded * sin_pi(sqrt(folded) * _PER_PI)
        sums += first(z.size - i, 418.9828872724338 + fine * excess * excess - wave)
    return total(sums)


@operator
def katsuura(z: Floats) -> float:
    """(10/n^2) (prod (1 + i sum_(j=1..32) |2^j z_i - round(2^j z_i)| / 2^j)^(10/n^1.2) - 1)"""
    n, products = z.size, spread(1.0)
    for i in range(0, n, WIDTH):
        v, teeth, weight = load(z, i), spread(0.0), 1.0
        for _ in range(32):
            v, weight = 2.0 * v, 0.5 * weight
            teeth += weight * magnitude(v - rint(v))
        products *= 1.0 + (one_to_eight() + i) * teeth
    return 10.0 / (n * n) * (product(products) ** (10.0 / n**1.2) - 1.0)


@operator
def _moments(z: Floats) -> tuple[float, float]:
    """r = sum (z_i - 1)^2 and t = sum (z_i - 1)"""
    # In the organisers' order: near the optimum, a root of r - n magnifies the last bit of r.
    r = t = 0.0
    for i in range(z.size):
        r, t = r + (z[i] - 1.0) * (z[i] - 1.0), t + (z[i] - 1.0)
    return r, t


@operator
def happycat(z: Floats) -> float:
    """|r - n|^(1/4) + (r/2 + t)/n + 1/2"""
    r, t = _moments(z)
    return math.sqrt(math.sqrt(abs(r - z.size))) + (0.5 * r + t) / z.size + 0.5


@operator
def hgbat(z: Floats) -> float:
    """|r^2 - t^2|^(1/2) + (r/2 + t)/n + 1/2"""
    r, t = _moments(z)
    return math.sqrt(abs(r * r - t * t)) + (0.5 * r + t) / z.size + 0.5


@operator
def griewank_of_rosenbrock(z: Floats) -> float:
    """sum t_i^2/4000 - cos t_i + 1, with t_i the valley of z_i and the next in a ring"""
    sums = spread(0.0)
    for i in range(0, z.size, WIDTH):
        t = _valley(load(z, i), _next_in_ring(z, i))
        sums += first(z.size - i, t * t / 4000.0 + (1.0 - cos_2pi(t * (0.5 * _PER_PI))))
    return total(sums)


@operator
def schaffer_6(z: Floats) -> float:
    """sum 0.5 + (sin^2 sqrt(t_i) - 0.5) / (1 + 0.001 t_i)^2, t_i = z_i^2 + z_(i+1)^2 in a ring"""
    sums = spread(0.0)
    for i in range(0, z.size, WIDTH):
        v, following = load(z, i), _next_in_ring(z, i)
        t = v * v + following * following
        wave, damping = sin_squared_pi(sqrt(t) * _PER_PI), 1.0 + 0.001 * t
        sums += first(z.size - i, 0.5 + (wave - 0.5) / (damping * damping))
    return total(sums)


@operator
def schaffer_7(z: Floats, terms: Floats) -> float:
    """(mean_(i<n) t_i^(1/4) (1 + sin^2(50 t_i^(1/10))))^2, with t_i = z_i^2 + z_(i+1)^2

    `terms` is scratch space.
    """
    pairs, sums = z.size - 1, spread(0.0)
    for i in range(0, pairs, WIDTH):
        v, following = load(z, i), load(z, i + 1)
        store_whole(terms, i, v * v + following * following)
    powers(terms, pairs, 0.1)
    for i in range(0, pairs, WIDTH):
        root = load(window(terms, 0, pairs), i)
        sums += root * root * sqrt(root) * (1.0 + sin_squared_pi(50.0 * _PER_PI * root))
    return (total(sums) / pairs) ** 2


@operator
def lunacek(u: Floats, c: Floats) -> float:
    """min(sum u_i^2, n + q sum (u_i + 2.5 - m)^2) + 10 sum (1 - cos(2 pi c_i))"""
    n, sums = u.size, spread(0.0)
    q = 1.0 - 1.0 / (2.0 * math.sqrt(n + 20.0) - 8.2)
    m = -math.sqrt(5.25 / q)
    for i in range(0, n, WIDTH):
        far = first(n - i, load(u, i) + (2.5 - m))
        sums += far * far
    return min(sphere(u), n + q * total(sums)) + 10.0 * _ripples(c)


@operator
def levy(z: Floats, centre: float) -> float:
    """sin^2(pi w_1) + sum_(i<n) (w_i - 1)^2 (1 + 10 sin^2(pi w_i + 1))
    + (w_n - 1)^2 (1 + sin^2(2 pi w_n)), with w = 1 + (z - centre)/4"""
    n, sums = z.size, spread(0.0)
    for i in range(0, n - 1, WIDTH):
        step = 0.25 * (load(z, i) - centre)  # w - 1; sin^2 has the period pi
        sums += first(n - 1 - i, step * step * (1.0 + 10.0 * sin_squared_pi(step + _PER_PI)))
    start, end = 0.25 * (z[0] - centre), 0.25 * (z[n - 1] - centre)
    waves = sin_squared_pi(pick(1, start, 2.0 * end))  # the two ends, in the first two lanes
    return total(sums + first(2, pick(1, 1.0, end * end) * waves)) + end * end
