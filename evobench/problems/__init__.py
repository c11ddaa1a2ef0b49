"""The built-in functions. Yao's scalable ones, which most runs use, are listed here.

The others are listed in `further.py`, which is imported when one of them is first needed.
"""

import math
from collections.abc import Callable, Iterator, Mapping

from evobench.problems import michalewicz, yao
from evobench.problems.base import Problem
from evobench.problems.function import Function


class OnDemand(Mapping[str, Problem]):
    """Problems by name. `rest` is called only if a search goes beyond the `first` ones."""

    def __init__(
        self, first: Mapping[str, Problem], rest: Callable[[], Mapping[str, Problem]]
    ) -> None:
        self._first, self._rest = first, rest

    def __getitem__(self, name: str) -> Problem:
        return self._first[name] if name in self._first else self._rest()[name]

    def __iter__(self) -> Iterator[str]:
        yield from self._first
        yield from self._rest()

    def __len__(self) -> int:
        return len(self._first) + len(self._rest())


def _further() -> Mapping[str, Problem]:
    from evobench.problems import further

    return further.FUNCTIONS


_YAO = {
    "sphere": Function(yao.sphere, (-100, 100)),
    "schwefel-2.22": Function(yao.schwefel_2_22, (-10, 10)),
    "schwefel-1.2": Function(yao.schwefel_1_2, (-100, 100)),
    "schwefel-2.21": Function(yao.schwefel_2_21, (-100, 100)),
    "rosenbrock": Function(yao.rosenbrock, (-30, 30), at=1, dimensions="2 or more"),
    "step": Function(yao.step, (-100, 100)),
    "noisy-quartic": Function(yao.quartic, (-1.28, 1.28), noise="once"),
    "schwefel-2.26": Function(
        yao.schwefel_2_26,
        (-500, 500),
        optimum=lambda n: -418.9828872724337 * n,
        at=420.96874635998203,
        confined=True,
    ),
    "rastrigin": Function(yao.rastrigin, (-5.12, 5.12)),
    "ackley": Function(yao.ackley, (-32, 32)),
    "griewank": Function(yao.griewank, (-600, 600)),
    "penalized-1": Function(yao.penalized_1, (-50, 50), at=-1),
    "penalized-2": Function(yao.penalized_2, (-50, 50), at=1),
    "michalewicz": Function(
        yao.michalewicz,
        (0, math.pi),
        optimum=michalewicz.optimum_value,
        at=michalewicz.optimum_point,
        confined=True,
    ),
    "styblinski-tang-mean": Function(
        yao.styblinski_tang_mean, (-5, 5), optimum=-78.33233140754283, at=-2.903534027771177
    ),
    "noisy-terms-quartic": Function(yao.quartic, (-1.28, 1.28), noise="in every term"),
}

FUNCTIONS = OnDemand(_YAO, _further)
