"""The suites of the CEC competitions, as the organisers' code has them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from evobench.conventions.protocols import SETTINGS_2021, protocol_of
from evobench.engine.arrays import Floats
from evobench.engine.objective import Objective, compiled, read_only, with_data
from evobench.inputs.schema import KeyFault
from evobench.problems.base import Definition, Problem, Request, Setting, Suite
from evobench.problems.cec import digits, files, recipes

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
_OPTIMAL_ORIGIN = "In the code of CEC 2019 the origin is optimal on F1, which rewards centre bias."
_ENTRANTS = (
    "CEC 2020 is taken in the version that its entrants ran, in which F4 is neither shifted nor "
    "rotated and has its optimum at the origin. The organisers' later version is the suite "
    "cec2020-revised."
)
_REVISED = (
    "CEC 2020 is taken in the organisers' revised version, in which F4 is shifted and rotated. "
    "The version that the entrants ran is the suite cec2020."
)
_NOT_IN_5_DIMENSIONS = (6, 7)  # of 2020; its organisers let entrants leave these hybrids out


@dataclass(frozen=True)
class _Cec(Problem):
    year: int
    number: int  # in the organisers' code
    recipe: recipes.Recipe
    optimum: float
    version: str = ""  # which of the year's numberings, versions or settings it is, in a sentence
    shifted: bool = True
    rotated: bool = True

    @property
    def formula(self) -> str:
        return recipes.describe(self.recipe)

    def define(self, request: Request) -> Definition:
        n = request.dimension or 10
        if self.year == 2020 and n == 5 and self.number in _NOT_IN_5_DIMENSIONS:
            raise KeyFault("dimension", "CEC 2020 has no F6 and no F7 in 5 dimensions")
        allowed = recipes.DIMENSIONS[self.year]
        if self.year == 2019:
            _check_own_dimension(request, self.number, n=allowed[0])
        elif n not in allowed:
            listed = f"{', '.join(map(str, allowed[:-1]))} or {allowed[-1]}"
            raise KeyFault("dimension", f"for CEC {self.year} it must be {listed}")
        return _definition(request, self.year, n, 100.0, self.optimum, self.version)

    def data(self, setting: Setting) -> Floats:
        # The kernels are imported late, since most runs need only the names in this file.
        from evobench.problems.cec import year2013
        from evobench.problems.cec.assemble import assemble

        n, components = setting.dimension, recipes.components(self.recipe)
        placements = files.placements(self.year, self.number, n)
        if self.year == 2013:
            return read_only(year2013.assemble(components, placements, self.optimum))
        if not self.shifted:
            placements = [each._replace(shift=np.zeros(n)) for each in placements]
            components = [each._replace(bias=0.0) for each in components]
        if not self.rotated:
            placements = [each._replace(matrix=np.eye(n)) for each in placements]
        return read_only(assemble(components, placements, self.optimum))

    def objective(self, setting: Setting, data: Floats) -> Objective:
        from evobench.problems.cec import kernel

        return with_data(kernel.cec, data, np.zeros(kernel.work_size(setting.dimension)))


@dataclass(frozen=True)
class _Digits(Problem):
    """One of the first three functions of 2019, which need no data."""

    number: int
    function: Any
    description: str
    dimension: int
    bound: float

    @property
    def formula(self) -> str:
        return self.description

    def define(self, request: Request) -> Definition:
        _check_own_dimension(request, self.number, self.dimension)
        return _definition(request, 2019, self.dimension, self.bound, 1.0, _OPTIMAL_ORIGIN)

    def objective(self, setting: Setting, data: Floats) -> Objective:
        return compiled(self.function, self.dimension)


def _check_own_dimension(request: Request, number: int, n: int) -> None:
    if request.dimension not in (None, n):
        raise KeyFault(
            "dimension", f"leave it out for CEC 2019: each function has its own, and F{number} {n}"
        )


def _definition(
    request: Request, year: int, n: int, bound: float, optimum: float, version: str
) -> Definition:
    request.refuse("CEC functions are shifted and rotated already", "shift", "rotate")
    request.refuse("is fixed for CEC functions", "bounds", "maximize")
    return Definition(
        n,
        [(-bound, bound)],
        optimum=optimum,
        zero_below=protocol_of(f"cec{year}").zero_below,
        remark=f"{version} {_OPFUNU}".strip(),
    )


def _suite(name: str, problems: Mapping[int, Problem], **absent: str) -> Suite:
    return Suite(
        {f"F{k}": {"name": f"{name}-f{k}"} for k in problems if f"F{k}" not in absent},
        {f"{name}-f{k}": problem for k, problem in problems.items()},
        absent,
    )


def _problems(year: int, version: str = "") -> dict[int, _Cec]:
    return {
        k: _Cec(year, k, recipe, recipes.optimum(year, k), version)
        for k, recipe in recipes.RECIPES[year].items()
    }


def _renumbered_2017() -> dict[int, _Cec]:
    kept = [problem for k, problem in _problems(2017, _RENUMBERED).items() if k != 2]
    return {k: replace(problem, optimum=100.0 * k) for k, problem in enumerate(kept, 1)}


def _problems_2019() -> dict[int, Problem]:
    return {
        1: _Digits(1, digits.chebyshev, "Storn's Chebyshev fitting", 9, 8192.0),
        2: _Digits(2, digits.inverse_hilbert, "inverse Hilbert matrix", 16, 16384.0),
        3: _Digits(3, digits.lennard_jones, "Lennard-Jones cluster", 18, 4.0),
        **_problems(2019, _OPTIMAL_ORIGIN),
    }


def _entrants_2020() -> dict[int, _Cec]:
    return {
        k: replace(problem, recipe=recipes.ENTRANTS_2020[k], shifted=k != 4)
        for k, problem in _problems(2020, _ENTRANTS).items()
    }


def _suite_2020(name: str, problems: dict[int, _Cec]) -> Suite:
    left_out = {5: tuple(f"F{k}" for k in _NOT_IN_5_DIMENSIONS)}
    return replace(_suite(name, problems), left_out=left_out)


def _suite_2021(setting: str) -> Suite:
    """Return CEC 2021 in one setting. With bias, shift and rotation it is plain `cec2021`."""
    biased, shifted, rotated = (digit == "1" for digit in setting)
    problems = {
        k: replace(each, optimum=each.optimum if biased else 0.0, shifted=shifted, rotated=rotated)
        for k, each in _problems(2021, _setting_in_words(setting)).items()
    }
    return _suite("cec2021" if setting == "111" else f"cec2021-{setting}", problems)


def _setting_in_words(setting: str) -> str:
    words = [
        word if digit == "1" else f"no {word}"
        for word, digit in zip(("bias", "shift", "rotation"), setting, strict=True)
    ]
    version = f"CEC 2021 is taken in its setting {setting}: {', '.join(words)}."
    if "no shift" in words:
        version += " Without a shift the origin solves every function, which rewards centre bias."
    return version


def version_of(suite: str) -> str:
    """Return a sentence that names the suite's version or setting, if its year has several."""
    if suite in SETTINGS_2021:
        return _setting_in_words(SETTINGS_2021[suite])
    return {"cec2020": _ENTRANTS, "cec2020-revised": _REVISED}.get(suite, "")


def is_optimal_at_origin(problem: Problem) -> bool:
    if isinstance(problem, _Digits):
        return problem.number == 1
    return isinstance(problem, _Cec) and not problem.shifted


CEC2013 = _suite("cec2013", _problems(2013))
CEC2014 = _suite("cec2014", _problems(2014))
CEC2017 = _suite("cec2017", _problems(2017, _AS_CODED), F2=_WITHDRAWN)
CEC2017_RENUMBERED = _suite("cec2017-renumbered", _renumbered_2017())
CEC2019 = _suite("cec2019", _problems_2019())
CEC2020 = _suite_2020("cec2020", _entrants_2020())
CEC2020_REVISED = _suite_2020("cec2020-revised", _problems(2020, _REVISED))
CEC2021 = {name: _suite_2021(setting) for name, setting in SETTINGS_2021.items()}
CEC2022 = _suite("cec2022", _problems(2022))
