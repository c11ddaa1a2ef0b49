"""The built-in functions beyond Yao's scalable ones. Adding one is a kernel and a line here."""

import math
from typing import Any

import numpy as np

from evobench.problems import assorted, fixed, fronts, modern, multi
from evobench.problems.function import Function, MultiFunction

_PART = "the curve g = 0 (with this many objectives, only a part of the true front)"


def _fixed(kernel: Any, bounds: Any, optimum: float, *at: float) -> Function:
    return Function(kernel, bounds, optimum, at, dimension=len(at), dimensions="fixed")


FUNCTIONS: dict[str, Function | MultiFunction] = {
    "rosenbrock-pairs": Function(
        assorted.rosenbrock_pairs, (-2.048, 2.048), at=1, dimensions="even"
    ),
    "matyas": Function(assorted.matyas, (-10, 10), dimension=2, dimensions="fixed"),
    "booth": Function(assorted.booth, (-10, 10), at=(1, 3), dimension=2, dimensions="fixed"),
    "schaffer": Function(assorted.schaffer, (-100, 100), dimension=2, dimensions="fixed"),
    "bohachevsky-1": Function(assorted.bohachevsky_1, (-100, 100), dimension=2, dimensions="fixed"),
    "bohachevsky-3": Function(assorted.bohachevsky_3, (-100, 100), dimension=2, dimensions="fixed"),
    "easom": Function(
        assorted.easom, (-100, 100), optimum=-1.0, at=math.pi, dimension=2, dimensions="fixed"
    ),
    "zakharov": Function(assorted.zakharov, (-5, 10)),
    "griewank-100": Function(assorted.griewank_100, (-600, 600), at=100),
    "offset-sphere": Function(assorted.offset_sphere, (-5.12, 5.12), at=-0.5),
    "sum-squares": Function(assorted.sum_squares, (-10, 10)),
    "separable-dixon-price": Function(assorted.separable_dixon_price, (-10, 10), at=1),
    "elliptic": Function(assorted.elliptic, (-100, 100)),
    "dixon-price": Function(
        modern.dixon_price, (-10, 10), at=lambda n: np.array([2 ** (0.5**i - 1) for i in range(n)])
    ),
    "levy": Function(modern.levy, (-10, 10), at=1),
    "alpine-1": Function(modern.alpine_1, (-10, 10)),
    "salomon": Function(modern.salomon, (-100, 100)),
    "weierstrass": Function(modern.weierstrass, (-0.5, 0.5)),
    "bent-cigar": Function(modern.bent_cigar, (-100, 100)),
    "discus": Function(modern.discus, (-100, 100)),
    "foxholes": _fixed(fixed.foxholes, (-65.536, 65.536), 0.9980038377944498, -31.97833, -31.97833),
    "kowalik": _fixed(
        fixed.kowalik,
        (-5, 5),
        3.074859878056054e-4,
        *(0.192833453, 0.190836239, 0.123117296, 0.13576599),
    ),
    "six-hump-camel": _fixed(
        fixed.six_hump_camel, (-5, 5), -1.0316284534898776, 0.089842017, -0.712656401
    ),
    "branin": _fixed(fixed.branin, ((-5, 10), (0, 15)), 1.25 / math.pi, math.pi, 2.275),
    "goldstein-price": _fixed(fixed.goldstein_price, (-2, 2), 3.0, 0, -1),
    "hartmann-3": _fixed(
        fixed.hartmann_3, (0, 1), -3.8627821478207554, 0.114614341, 0.55564885, 0.852546953
    ),
    "hartmann-6": _fixed(
        fixed.hartmann_6,
        (0, 1),
        -3.322368011415515,
        *(0.201689512, 0.150010692, 0.476873971, 0.275332432, 0.311651616, 0.657300533),
    ),
    "hartmann-6-matlab": _fixed(
        fixed.hartmann_6_matlab,
        (0, 1),
        -3.3219951715842426,
        *(0.201707615, 0.146780946, 0.476744851, 0.27534239, 0.311651875, 0.657275165),
    ),
    "shekel-5": _fixed(
        fixed.shekel_5,
        (0, 10),
        -10.153199679058229,
        *(4.000037152, 4.000133279, 4.000037151, 4.000133277),
    ),
    "shekel-7": _fixed(
        fixed.shekel_7,
        (0, 10),
        -10.402940566818662,
        *(4.000572914, 4.000689366, 3.999489711, 3.99960616),
    ),
    "shekel-10": _fixed(
        fixed.shekel_10,
        (0, 10),
        -10.536409816692046,
        *(4.000746533, 4.000592935, 3.999663397, 3.999509801),
    ),
    "kursawe": MultiFunction(
        multi.kursawe,
        fronts.kursawe,
        2,
        bounds=(-5, 5),
        reference=(-14, 1),
        front_needs_usual_dimension=True,
    ),
    "zdt1": MultiFunction(multi.zdt1, fronts.convex, 29),
    "zdt2": MultiFunction(multi.zdt2, fronts.concave, 29),
    "zdt3": MultiFunction(multi.zdt3, fronts.broken, 29),
    "zdt4": MultiFunction(multi.zdt4, fronts.convex, 9, bounds=(-5, 5), position_bounds=(0, 1)),
    "zdt6": MultiFunction(multi.zdt6, fronts.short_concave, 9),
    "dtlz1": MultiFunction(multi.dtlz1, fronts.plane, 5, scalable=True, reference=(0.55, 0.55)),
    "dtlz2": MultiFunction(multi.dtlz2, fronts.sphere, 10, scalable=True),
    "dtlz3": MultiFunction(multi.dtlz3, fronts.sphere, 10, scalable=True),
    "dtlz4": MultiFunction(multi.dtlz4, fronts.sphere, 10, scalable=True),
    "dtlz5": MultiFunction(multi.dtlz5, fronts.arc, 10, scalable=True, caveat=_PART),
    "dtlz6": MultiFunction(multi.dtlz6, fronts.arc, 10, scalable=True, caveat=_PART),
    "dtlz7": MultiFunction(
        multi.dtlz7, fronts.patches, 20, scalable=True, reference=(1.1, 2.2), last_grows=True
    ),
}
