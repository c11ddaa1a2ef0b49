"""All that is needed to run the trials of one cell, in a form that travels to a worker."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from evobench import algorithms
from evobench.engine.arrays import Floats
from evobench.engine.objective import read_only
from evobench.engine.sources import digest
from evobench.engine.trial import Protocol
from evobench.inputs import limits
from evobench.problems.suites import PROBLEMS
from evobench.store.manifest import TARGET_ERRORS, Manifest, trace_marks
from evobench.store.specs import AlgorithmSpec, Cell, ProblemSpec, UserCode
from evobench.usercode.modules import package_of, version_of
from evobench.usercode.reference import Function

_SEED_HEX_DIGITS = 12  # these 48 bits survive a spreadsheet's 15 digits
_FLOAT_BYTES = 8


def number_from(*parts: Any) -> int:
    """Return a seed that depends on these values alone."""
    return int(digest([json.dumps(parts).encode()])[:_SEED_HEX_DIGITS], 16)


@dataclass(frozen=True)
class Job:
    algorithm: AlgorithmSpec
    problem: ProblemSpec
    budget: int
    finish_generation: bool
    seed: int
    functions: Mapping[str, Function]  # the user's, by digest
    traced_for: float | None = None
    timeout: float | None = None

    @classmethod
    def of(
        cls,
        manifest: Manifest,
        cell: Cell,
        functions: Mapping[str, Function],
        timeout: float | None = None,
    ) -> Self:
        labels = cell.algorithm, cell.problem
        algorithm, problem = manifest.algorithm_of(labels), manifest.problem_of(labels)
        codes = filter(None, (algorithm.user, problem.user, problem.constraints))
        own = {code.digest: functions[code.digest] for code in codes}
        protocol = cell.budget, manifest.finish_generation, manifest.seed
        return cls(algorithm, problem, *protocol, own, cell.traced_for, timeout)

    @cached_property
    def data(self) -> Floats:
        """Return the problem's data. Once read, it travels with the job to any worker."""
        problem = self.problem
        return read_only() if problem.user else PROBLEMS[problem.name].data(problem)

    @cached_property
    def _definition(self) -> int:
        """Return a number for the problem that ignores its label.

        A user's problem goes by its shape alone, so that renaming it keeps the seeds.
        """
        p = self.problem
        shape = (p.dimension, p.lower, p.upper, p.objectives, p.shift, p.rotate, p.instance)
        return number_from("" if p.user else p.name, *shape)

    def trial_seed(self, trial: int) -> int:
        return number_from(self.seed, self._definition, trial)

    @property
    def cost(self) -> int:
        """Return a guess at a trial's relative time."""
        return self.budget * (10 + self.problem.dimension)

    @property
    def built_in(self) -> bool:
        return not self.functions

    @property
    def external(self) -> bool:
        """Say whether the algorithm is a user's or a library's, which may not stop by itself."""
        return self.algorithm.user is not None or self.algorithm.sourcing == "library"

    @property
    def compiled(self) -> bool:
        """Say whether its trials run no Python and no user's code, and so can share a process."""
        return self.built_in and not self.external and PROBLEMS[self.problem.name].compiled

    @property
    def objects(self) -> list[UserCode]:
        """Return the functions that were passed as objects, and not named in a config."""
        codes = (self.algorithm.user, self.problem.user, self.problem.constraints)
        return [code for code in codes if code and not code.path and not code.module]

    def libraries(self) -> dict[str, str]:
        """Return the packages whose version is part of its fingerprint, as installed here."""
        parts = map(str.split, f"{self.algorithm.code}, {self.problem.code}".split(","))
        named = [words[0] for words in parts if len(words) == 2 and words[0] != "revision"]
        packages = filter(None, [*named, *map(package_of, self.functions.values())])
        return {package: version_of(package) for package in packages}

    @cached_property
    def protocol(self) -> Protocol:
        problem = self.problem
        sign = float(problem.signs[0])
        targets = [sign * target for target in problem.targets]
        if self.traced_for is not None:
            targets += [sign * self.traced_for + error for error in TARGET_ERRORS]
        stop_at = -math.inf if problem.stop_at is None else sign * problem.stop_at
        if problem.zero_below and problem.optimum is not None:
            stop_at = max(stop_at, _highest_zero(sign * problem.optimum, problem.zero_below))
        checkpoints = (*problem.checkpoints, *trace_marks(self.budget))
        return Protocol(self.budget, self.finish_generation, stop_at, checkpoints, tuple(targets))

    def refusal(self) -> str:
        """Return why this algorithm cannot run this problem, or '' if it can."""
        spec, problem = self.algorithm, self.problem
        floats, settings = 0, None
        if not spec.user:
            algorithm = algorithms.get(spec.name)
            if algorithm.multi_objective != (problem.objectives > 1):
                needs = "several objectives" if algorithm.multi_objective else "one objective"
                return f"{spec.name} needs {needs}, and {problem.label} has {problem.objectives}"
            settings = algorithm.parameters(**spec.params)
            floats = settings.floats_held(problem.dimension)
        if problem.objectives > 1 and (self.external or problem.constrained or problem.step):
            logged = self.budget + self.protocol.overrun
            floats += logged * (problem.dimension + problem.objectives + 1)
        if _FLOAT_BYTES * floats > limits.TRIAL_BYTES:
            return (
                f"{spec.label} on {problem.label} would need "
                f"{_FLOAT_BYTES * floats / 2**30:,.0f} GiB of memory "
                f"for one trial; the limit is {limits.TRIAL_BYTES // 2**30} GiB"
            )
        why = settings and settings.refusal(problem.dimension, problem.objectives, self.budget)
        return f"{spec.label} on {problem.label}: {why}" if why else ""


def _highest_zero(optimum: float, zero_below: float) -> float:
    """Return the highest value whose error is under `zero_below`."""
    value = optimum + zero_below
    while value - optimum >= zero_below:
        value = math.nextafter(value, -math.inf)
    return value
