"""The usual suites with several objectives: ZDT, DTLZ, WFG and the UF problems of CEC 2009."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from evobench.engine.arrays import Floats
from evobench.engine.objective import Objective
from evobench.inputs.schema import KeyFault
from evobench.problems import fronts, uf, wfg, wfg_fronts
from evobench.problems.base import Bounds, Definition, Request, Setting, Suite
from evobench.problems.function import MultiFunction

_DISTANCE_VARIABLES = 10
_UF_DIMENSION = 30


@dataclass(frozen=True)
class Wfg(MultiFunction):
    """It has M - 1 position variables, unless the config's `position` says otherwise."""

    tail: int = _DISTANCE_VARIABLES
    scalable: bool = True
    paired: bool = False  # its distance variables go in pairs
    has_position = True

    def reference_point(self, objectives: int) -> list[float]:
        return (1.1 * wfg_fronts.scales(objectives)).round(9).tolist()

    def usual_bounds(self, n: int) -> list[Bounds]:
        return [(0.0, 2.0 * i) for i in range(1, n + 1)]

    def define(self, request: Request) -> Definition:
        name, objectives = request.name, self.objectives_for(request)
        request.refuse(f"{name} is minimised", "maximize")
        k = request.position or objectives - 1
        if k % (objectives - 1):
            fault = f"with {objectives} objectives it must be a multiple of {objectives - 1}"
            raise KeyFault("position", fault)
        n = request.dimension or k + self.tail
        if n <= k:
            raise KeyFault("dimension", f"{name} needs more than its {k} position variables")
        if self.paired and (n - k) % 2:
            fault = f"{name} needs an even number of distance variables, and {n} - {k} is odd"
            raise KeyFault("dimension", fault)
        pairs = self.bounds_within(request, n, self.usual_bounds(n))
        return Definition(n, pairs, objectives, reference_point=self.reference_point(objectives))

    def objective(self, setting: Setting, data: Floats) -> Objective:
        objective = super().objective(setting, data)
        objective.work[-1] = setting.position or setting.objectives - 1
        return objective


def _uf(kernel: Any, front: Any, bounds: Bounds, objectives: int = 2) -> MultiFunction:
    return MultiFunction(
        kernel,
        front,
        _UF_DIMENSION - objectives + 1,
        objectives=objectives,
        least_tail=objectives,  # a variable for each objective's penalty
        bounds=bounds,
        position_bounds=(0, 1),
        has_distances=front is not fronts.split_plane,
    )


def _members(family: str, numbers: Iterable[int]) -> dict[str, dict[str, Any]]:
    return {f"{family}{number}": {"name": f"{family.lower()}{number}"} for number in numbers}


ZDT = Suite(
    _members("ZDT", (1, 2, 3, 4, 6)),
    absent={"ZDT5": "ZDT5 has binary variables, and evobench has only real ones"},
)

DTLZ = Suite(_members("DTLZ", range(1, 8)))

WFG = Suite(
    _members("WFG", range(1, 10)),
    problems={
        "wfg1": Wfg(wfg.wfg1, fronts.wfg_mixed, has_distances=False),
        "wfg2": Wfg(wfg.wfg2, fronts.wfg_disconnected, paired=True, has_distances=False),
        "wfg3": Wfg(
            wfg.wfg3,
            fronts.wfg_line,
            paired=True,
            caveat="a line (with this many objectives, only a part of the true front)",
            whole_up_to=2,
        ),
        "wfg4": Wfg(wfg.wfg4, fronts.ellipsoid),
        "wfg5": Wfg(wfg.wfg5, fronts.ellipsoid),
        "wfg6": Wfg(wfg.wfg6, fronts.ellipsoid),
        "wfg7": Wfg(wfg.wfg7, fronts.ellipsoid),
        "wfg8": Wfg(wfg.wfg8, fronts.ellipsoid),
        "wfg9": Wfg(wfg.wfg9, fronts.ellipsoid),
    },
)

WFG_PLATEMO = Suite(
    WFG.members | {"WFG1": {"name": "wfg1-platemo"}},
    problems={"wfg1-platemo": Wfg(wfg.wfg1_platemo, fronts.wfg_mixed, has_distances=False)},
)

UF = Suite(
    _members("UF", range(1, 11)),
    problems={
        "uf1": _uf(uf.uf1, fronts.convex, (-1, 1)),
        "uf2": _uf(uf.uf2, fronts.convex, (-1, 1)),
        "uf3": _uf(uf.uf3, fronts.convex, (0, 1)),
        "uf4": _uf(uf.uf4, fronts.concave, (-2, 2)),
        "uf5": _uf(uf.uf5, fronts.dotted_line, (-1, 1)),
        "uf6": _uf(uf.uf6, fronts.broken_line, (-1, 1)),
        "uf7": _uf(uf.uf7, fronts.straight, (-1, 1)),
        "uf8": _uf(uf.uf8, fronts.sphere, (-2, 2), 3),
        "uf9": _uf(uf.uf9, fronts.split_plane, (-2, 2), 3),
        "uf10": _uf(uf.uf10, fronts.sphere, (-2, 2), 3),
    },
)
