"""A suite's labels, optima and known variants, for checking a table without running anything."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache

import numpy as np

from evobench.conventions.protocols import NUMBERINGS, suite_numbered
from evobench.inputs.errors import InputError, unknown
from evobench.inputs.schema import KeyFault
from evobench.planning.config import ProblemEntry
from evobench.planning.resolve_problems import match, problems_of
from evobench.problems.function import Function
from evobench.problems.suites import PROBLEMS, SUITES
from evobench.problems.suites.cec import is_optimal_at_origin, version_of
from evobench.published.entries import Entry
from evobench.published.labels import Known, number_of
from evobench.published.suites import Member, SuiteFacts
from evobench.store.specs import ProblemSpec

_HARTMANN_6 = {
    "hartmann-6": "its optimum as Yao, Liu and Lin print it, a sign of classic23.",
    "hartmann-6-matlab": "its optimum with 0.1415 for 0.1451, a sign of classic23-matlab.",
}
_AT_CENTRE: dict[str, Callable[[int], float]] = {
    "rosenbrock": lambda n: n - 1,
    "offset-sphere": lambda n: n / 4,
    "penalized-1": lambda n: math.pi * (5 + 6 * (n - 1) / 16 + 1 / 16) / n,
    "penalized-2": lambda n: n / 10,
}
_HARTMANN_3_IN_1_TO_3 = -0.300479
_NO_FLOOR = (
    "the step function has whole values, and no runs of it have this mean. That is a sign of the "
    "form without the floor, which classic23-matlab has."
)
_OPFUNU = (
    "The optima are those of the organisers' code. Many of the package opfunu's CEC functions "
    "differ from it: ask which code made the table."
)


def facts_of(word: str, entries: Sequence[Entry]) -> SuiteFacts:
    """Return a suite's facts in the entries' dimensions. Their labels choose the numbering."""
    numbers = {number_of(entry.problem) for entry in entries}
    name = suite_numbered(suite_named(word), numbers)
    labels, remarks = list(SUITES[name]), []
    if numbering := NUMBERINGS.get(name):
        labels += [f"F{k}" for k in numbering.withdrawn if k in numbers]
        remarks = [f"{numbering.competition} is read as {numbering.source}: {numbering.labels}."]
    if version := version_of(name):
        remarks.append(version)
    members = {
        dimension: [_member(name, label, dimension) for label in labels]
        for dimension in {entry.dimension for entry in entries}
    }
    return SuiteFacts(name, members, remarks, _OPFUNU if name.startswith("cec") else "")


def suite_named(word: str) -> str:
    name = match(word, SUITES)
    if name is None:
        raise InputError(unknown("suite", word, SUITES))
    return name


def is_suite(word: str) -> bool:
    return match(word, SUITES) is not None


def has_one_dimension(problem: ProblemSpec) -> bool:
    """Say whether the dimension is fixed, as Branin's is, so that 'D = 30' cannot apply."""
    function = None if problem.user else PROBLEMS.get(problem.name)
    if isinstance(function, Function):
        return function.dimensions == "fixed"
    return function is not None and problem.name.startswith("cec2019-")


def _spec(keys: dict[str, object], dimension: int | None) -> ProblemSpec:
    """Return the problem in this dimension if it has it, and otherwise in its usual one."""
    if dimension:
        with suppress(KeyFault, ValueError):
            return problems_of(ProblemEntry.model_validate(keys | {"dimension": dimension}))[0]
    try:
        return problems_of(ProblemEntry.model_validate(keys))[0]
    except KeyFault as fault:
        raise InputError(str(fault)) from None


@cache
def _member(suite: str, label: str, dimension: int | None) -> Member:
    withdrawn: dict[str, object] = {"name": f"{suite}-{label.lower()}"}
    keys = SUITES[suite].get(label, withdrawn)
    spec = _spec(keys, dimension)
    optimum, others = spec.optimum, {}
    if PROBLEMS[spec.name].has_instances:  # each with an optimum of its own
        optimum = None
    if spec.name in _HARTMANN_6:
        (other,) = _HARTMANN_6.keys() - {spec.name}
        theirs = _spec({"name": other}, None).optimum or 0.0
        optimum, others = min(optimum or 0.0, theirs), {theirs: f"this is {_HARTMANN_6[other]}"}
    if spec.name == "hartmann-3":
        others = {_HARTMANN_3_IN_1_TO_3: "this is the best value in [1, 3], and its box is [0, 1]."}
    is_assumed = (
        spec.dimension != dimension and _spec(keys, 2 * spec.dimension).optimum != spec.optimum
    )
    return Member(
        Known(label, label if label in SUITES[suite] else "", spec.name, suite),
        spec.dimension,
        optimum,
        description=PROBLEMS[spec.name].formula if suite.startswith("cec") else spec.name,
        objectives=spec.objectives,
        scales=not has_one_dimension(spec),
        is_assumed=is_assumed,
        centre=_centre(spec),
        zero_below=spec.zero_below,
        other_optima=others,
        if_fractional=_NO_FLOOR if spec.name == "step" else "",
    )


def _centre(spec: ProblemSpec) -> float | None:
    """Return the value at the box's centre, if it is known without compiling or CEC's data."""
    if spec.name in {f"cec2014-f{number}" for number in range(23, 31)}:
        return (spec.optimum or 0.0) + 200  # the third component's optimum is the origin
    function = PROBLEMS[spec.name]
    if is_optimal_at_origin(function):
        return spec.optimum
    if not isinstance(function, Function) or function.noise:
        return None
    if np.array_equal(function.optimum_point(spec.dimension), np.mean(spec.box(), axis=0)):
        return spec.optimum
    return _AT_CENTRE[spec.name](spec.dimension) if spec.name in _AT_CENTRE else None
