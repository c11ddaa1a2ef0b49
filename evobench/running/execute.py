"""Run one trial of a job, wherever the job has been sent."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numba
import numpy as np

from evobench import algorithms
from evobench.algorithms.base import CutShort
from evobench.engine.arrays import Ints
from evobench.engine.jit import machine_code
from evobench.engine.ledger import Allocator
from evobench.engine.objective import BadReturn, constraints_left_by
from evobench.engine.restrictions import grid_of
from evobench.engine.state import BudgetSpent, Stopped
from evobench.engine.trial import Landscape, Protocol, Trial
from evobench.planning.job import Job, number_from
from evobench.problems.base import Problem
from evobench.problems.placement import placement
from evobench.problems.suites import PROBLEMS
from evobench.running import external
from evobench.running.recording import Recorder
from evobench.store.rows import Outcome
from evobench.usercode import compiled
from evobench.usercode.problem import OwnProblem
from evobench.usercode.reference import loaded
from evobench.usercode.source import summary

Search = Callable[[Trial, np.random.Generator], Any]

# In place of a trial's number, these ask for compiling alone.
ALGORITHM_ONLY, PROBLEM_ONLY = 0, -1

_LONGEST_REASON = 1000  # characters of an exception's message that are stored


class NoResult(ArithmeticError):
    """A trial ended without a finite value."""


class NoFeasibleValue(NoResult):
    """A trial found feasible points, but the objective had a value only at others."""


class OutOfTime(TimeoutError):
    """A trial ran past the config's `timeout`."""


def out_of_time(job: Job) -> str:
    return f"timeout: it was still running after {job.timeout:g} s"


@dataclass(frozen=True)
class Oversight:
    """How a trial is followed and stopped from outside."""

    halt: Ints = field(default_factory=lambda: np.zeros(1, np.int64))  # set it to end the trial
    started: Callable[[], None] = lambda: None  # called when its clock starts
    allocate: Allocator = np.empty  # gives the memory of its ledger


class Executor:
    """Runs the trials of one job. What they share is prepared once, when first needed."""

    def __init__(self, job: Job) -> None:
        self.job = job

    def blank(self, number: int, reason: str = "") -> Outcome:
        return Outcome(
            self.job.problem.dimension, number, self.job.trial_seed(number), reason=reason
        )

    def outcome(self, number: int, oversight: Oversight | None = None) -> Outcome:
        """The trial's outcome. An exception makes a failed one, which keeps its best so far."""
        outcome = self.blank(number)
        try:
            if number in (ALGORITHM_ONLY, PROBLEM_ONLY):
                self._compile(number)
            else:
                self.fill(outcome, oversight)
        except (NoResult, OutOfTime, BadReturn) as error:
            outcome.reason = str(error)
        except (Exception, SystemExit) as error:
            outcome.reason = summary(error)[:_LONGEST_REASON]
            outcome.traceback = external.user_traceback(error)
        return outcome

    def fill(self, outcome: Outcome, oversight: Oversight | None = None) -> None:
        """Run the trial that has `outcome.seed`, and raise what it raises."""
        job, search, seed = self.job, self._search, outcome.seed or 0
        oversight = oversight or Oversight()
        trial = self.new_trial(job.protocol, seed, oversight)
        rng = np.random.Generator(np.random.SFC64(seed))
        with ExitStack() as surroundings:
            if not job.compiled:
                surroundings.enter_context(external.seeded_globals(seed))
            if job.problem.own_folder:
                surroundings.enter_context(external.in_a_new_folder(job.functions.values()))
            oversight.started()
            start = time.perf_counter()
            try:
                with self._timed(oversight.halt):
                    returned = self._to_the_end(search, trial, rng, outcome)
            except BaseException:
                self.recorder.fill(outcome, trial, time.perf_counter() - start)
                raise
            seconds = time.perf_counter() - start
        self.recorder.fill(outcome, trial, seconds, returned)
        _require_a_result(trial, outcome)

    def new_trial(self, protocol: Protocol, seed: int, oversight: Oversight | None = None) -> Trial:
        job, spec, oversight = self.job, self.job.problem, oversight or Oversight()
        objective = self._problem.objective(spec, job.data)
        constraints = (self._own or self._problem).constraints(spec, job.data)
        if spec.returns_constraints:
            constraints = constraints_left_by(objective, spec.dimension, spec.objectives)
        noisy = self.landscape.noise_draws > 0
        return Trial(
            objective,
            self.landscape,
            protocol,
            np.random.Generator(np.random.SFC64([seed, 1])) if noisy else _SILENCE,
            constraints=constraints,
            external=job.external,
            fallible=not job.compiled or job.timeout is not None,
            halt=oversight.halt,
            allocate=oversight.allocate,
        )

    def _compile(self, what: int) -> None:
        if what == ALGORITHM_ONLY:
            self._search  # noqa: B018
        else:
            self._problem.objective(self.job.problem, self.job.data)
            self._problem.constraints(self.job.problem, self.job.data)

    @contextmanager
    def _timed(self, halt: Ints) -> Iterator[None]:
        """At the timeout, halt the trial. If it does not listen, its worker is killed."""
        if self.job.timeout is None:
            yield
            return
        late = threading.Event()

        def expire() -> None:
            late.set()
            halt[0] = 1

        timer = threading.Timer(self.job.timeout, expire)
        timer.daemon = True
        timer.start()
        try:
            yield
        except Stopped:
            if not late.is_set():
                raise
        finally:
            timer.cancel()
            timer.join()
        if late.is_set():
            raise OutOfTime(out_of_time(self.job))

    def _to_the_end(
        self, search: Search, trial: Trial, rng: np.random.Generator, outcome: Outcome
    ) -> Any:
        """Return what the search returns, or None if the budget has cut it off."""
        try:
            return search(trial, rng)
        except CutShort as cut:
            outcome.refused = cut.left
            return None
        except BudgetSpent:
            outcome.stopped = True
            return None
        except Exception as error:
            if trial.stop and not isinstance(trial.stop, BudgetSpent):
                raise trial.stop from None
            # A library may choke on the inf of refused calls. The result was complete by then.
            if self.job.external and trial.refused:
                outcome.stopped = True
                return None
            if trial.failure is None or trial.failure not in (error.__cause__, error.__context__):
                raise
        raise trial.failure  # and not a library's wrapping of it

    @cached_property
    def _own(self) -> OwnProblem | None:
        spec = self.job.problem
        parts = [
            code and loaded(self.job.functions[code.digest])
            for code in (spec.user, spec.constraints)
        ]
        if not (spec.user or spec.constraints):
            return None
        return OwnProblem(parts[0], parts[1], spec.params, spec.returns_constraints)

    @cached_property
    def _problem(self) -> Problem:
        if self._own and self.job.problem.user:
            return self._own
        return PROBLEMS[self.job.problem.name]

    @cached_property
    def landscape(self) -> Landscape:
        spec, problem = self.job.problem, self._problem
        (lower, upper), n = spec.box(), spec.dimension
        more: dict[str, Any] = {"penalty": spec.penalty or 0.0}
        if spec.step:
            more["grid"] = grid_of(spec.step, lower, upper)
        if spec.shift != "none" or spec.rotate:
            seed = number_from("" if spec.user else spec.name, n, spec.instance)
            origin, domain = problem.anchor(spec)
            more["placement"] = placement(
                lower, upper, origin, domain, spec.shift, spec.rotate, seed
            )
        return Landscape(lower, upper, spec.signs, problem.noise_draws(n), **more)

    @cached_property
    def recorder(self) -> Recorder:
        return Recorder(self.job)

    @cached_property
    def _search(self) -> Search:
        """The algorithm with its parameters, compiled now so that no trial's time includes it."""
        spec = self.job.algorithm
        if spec.user:
            function = loaded(self.job.functions[spec.user.digest])
            if compiled.is_compiled(function):
                return self._users_compiled(external.checked_once(function, spec.user.digest))
            function = getattr(function, "py_func", function)
            return lambda trial, rng: function(trial, rng, **deepcopy(spec.params))
        algorithm = algorithms.get(spec.name)
        settings = algorithm.parameters(**spec.params).sized_for(self.job.problem.objectives)
        if algorithm.library:
            return lambda trial, rng: algorithm.search(trial, rng, settings)

        def arguments(trial: Trial, rng: np.random.Generator) -> tuple[Any, ...]:
            more = algorithm.prepare(settings, trial.objectives) if algorithm.prepare else ()
            return trial.state, rng, settings.record, *more

        examples = arguments(self.new_trial(self.job.protocol, 0), _SILENCE)
        search = machine_code(algorithm.search, *map(numba.typeof, examples))
        return lambda trial, rng: search(*arguments(trial, rng))

    def _users_compiled(self, search: Any) -> Search:
        from evobench.usercode.guard import guarded

        given = self.job.algorithm.params
        params = {k: np.array(v) if isinstance(v, list) else v for k, v in given.items()}
        examples = guarded(self.new_trial(self.job.protocol, 0)), _SILENCE
        kinds = {key: numba.typeof(value) for key, value in params.items()}
        # This compiles the search, and runs nothing.
        search.get_call_template(tuple(map(numba.typeof, examples)), kinds)
        return lambda trial, rng: search(guarded(trial), rng, **deepcopy(params))


_SILENCE = np.random.default_rng(0)  # for a function without noise, and a trial that is not run


def _require_a_result(trial: Trial, outcome: Outcome) -> None:
    if outcome.evaluations == 0:
        raise NoResult("the algorithm never called trial.evaluate")
    if not outcome.points:
        raise NoResult(f"none of its {outcome.evaluations} evaluations gave a finite value")
    if outcome.violation and trial.valueless:
        raise NoFeasibleValue(
            "the objective was NaN or infinite wherever the constraints held, which they did at "
            f"{trial.valueless:,} of {outcome.evaluations:,} points"
        )
