"""The suites of the CEC competitions of 2014, 2017 and 2022, as the organisers' code has them."""

from dataclasses import dataclass

import numpy as np

from evobench.conventions.protocols import protocol_of
from evobench.engine.arrays import Floats
from evobench.engine.objective import Objective, read_only, with_data
from evobench.inputs.schema import KeyFault
from evobench.problems.base import Definition, Problem, Request, Setting, Suite
from evobench.problems.cec import files, kernel, recipes
from evobench.problems.cec.assemble import assemble

_OPFUNU = (
    "The CEC functions are those of the organisers' code. Many of the package opfunu's are not, so "
    "a table that was made with it cannot be compared."
)
_AS_CODED = (
    "CEC 2017 is numbered as in its code: F1 and F3 to F30. For a table of F1 to F29, use the "
    "suite cec2017-renumbered."
)
_RENUMBERED = (
    "CEC 2017 is numbered as in its final report: F2 to F29 are the code's F3 to F30. For a table "
    "that skips F2, use the suite cec2017."
)
_WITHDRAWN = (
    "F2 was withdrawn from CEC 2017, and is the problem cec2017-f2 here. In the suite "
    "cec2017-renumbered, F2 is this suite's F3"
)


@dataclass(frozen=True)
class _Cec(Problem):
    year: int
    number: int  # in the organisers' code
    optimum: float
    numbering: str = ""

    @property
    def formula(self) -> str:
        return recipes.describe(recipes.RECIPES[self.year][self.number])

    def define(self, request: Request) -> Definition:
        request.refuse("CEC functions are shifted and rotated already", "shift", "rotate")
        request.refuse("is fixed for CEC functions", "bounds", "maximize")
        n, allowed = request.dimension or 10, recipes.DIMENSIONS[self.year]
        if n not in allowed:
            listed = f"{', '.join(map(str, allowed[:-1]))} or {allowed[-1]}"
            raise KeyFault("dimension", f"for CEC {self.year} it must be {listed}")
        remark = f"{self.numbering} {_OPFUNU}".strip()
        box = [(-100.0, 100.0)]
        zero_below = protocol_of(f"cec{self.year}").zero_below
        return Definition(n, box, optimum=self.optimum, zero_below=zero_below, remark=remark)

    def data(self, setting: Setting) -> Floats:
        components = recipes.components(recipes.RECIPES[self.year][self.number])
        placements = files.placements(self.year, self.number, setting.dimension)
        return read_only(assemble(components, placements, self.optimum))

    def objective(self, setting: Setting, data: Floats) -> Objective:
        return with_data(kernel.cec, data, np.zeros(kernel.work_size(setting.dimension)))


def _suite(name: str, problems: dict[int, _Cec], **absent: str) -> Suite:
    return Suite(
        {f"F{k}": {"name": f"{name}-f{k}"} for k in problems if f"F{k}" not in absent},
        {f"{name}-f{k}": problem for k, problem in problems.items()},
        absent,
    )


def _problems(year: int, numbering: str = "") -> dict[int, _Cec]:
    return {k: _Cec(year, k, recipes.optimum(year, k), numbering) for k in recipes.RECIPES[year]}


CEC2014 = _suite("cec2014", _problems(2014))
CEC2017 = _suite("cec2017", _problems(2017, _AS_CODED), F2=_WITHDRAWN)
CEC2017_RENUMBERED = _suite(
    "cec2017-renumbered",
    {k: _Cec(2017, k + (k > 1), 100.0 * k, _RENUMBERED) for k in range(1, 30)},
)
CEC2022 = _suite("cec2022", _problems(2022))
