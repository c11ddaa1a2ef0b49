"""Measure T0, T1 and T2, one after another in this process, and in the algorithm's own language."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

import numpy as np

from evobench.conventions.complexity import EVALUATIONS, RULES, RUNS, Measurement, Rule, Timing
from evobench.engine.arrays import Floats
from evobench.engine.jit import kernel, operator
from evobench.engine.trial import Trial
from evobench.inputs.errors import InputError
from evobench.planning.job import Job
from evobench.planning.plan import load_plan
from evobench.planning.suite_facts import suite_named
from evobench.running.dispatch import interruptibly
from evobench.running.environment import environment
from evobench.running.execute import Executor
from evobench.store.rows import Outcome
from evobench.usercode.compiled import is_compiled
from evobench.usercode.reference import loaded
from evobench.usercode.source import summary

_START = 0.55  # the first x of T0's loop, as the competitions give it
_REHEARSAL = 10_000  # evaluations of an untimed run, in which the algorithm may import and compile
_POINTS = 1000  # T1 goes round so many uniform points, which stay in the cache as a population does


class RunFailed(Exception):
    """Says why a run of T2 cannot be timed."""


def rule_of(suite: str) -> Rule:
    name = suite_named(suite)
    if name not in RULES:
        years = ", ".join(known for known in RULES if "-" not in known)
        raise InputError(f"{name} has no rule for measuring complexity; these have one: {years}")
    return RULES[name]


def measure(entry: dict[str, Any], title: str, rule: Rule, sizes: Sequence[int]) -> Measurement:
    """Time an algorithm in each dimension. `entry` is the algorithm as a config gives it."""
    problem = {"name": rule.problem, "dimension": list(sizes or rule.dimensions)}
    plan = load_plan({"algorithm": entry, "problem": problem, "budget": EVALUATIONS})
    jobs = [_without_early_stop(job) for job in plan.jobs.values()]
    compiled = _is_compiled(jobs[0])
    clock, cpu = time.perf_counter(), time.process_time()
    t0 = _time_loop(rule, compiled)
    timings, batches = [], []
    for job in jobs:
        batches.append(_rehearse(job))
        executor = Executor(job)
        t1 = _time_evaluations(executor, compiled, batches[-1])
        t2 = fmean(_time_run(executor, number) for number in range(1, RUNS + 1))
        timings.append(Timing(job.problem.dimension, t0, t1, t2))
    busy_share = (time.process_time() - cpu) / (time.perf_counter() - clock)
    is_library = jobs[0].algorithm.sourcing == "library"
    machine = environment()
    return Measurement(title, rule, timings, compiled, is_library, batches, machine, busy_share)


def _without_early_stop(job: Job) -> Job:
    return replace(job, problem=job.problem.model_copy(update={"zero_below": 0.0}))


def _is_compiled(job: Job) -> bool:
    if job.algorithm.user:
        return is_compiled(loaded(job.functions[job.algorithm.user.digest]))
    return not job.external


def _seconds(function: Callable[..., Any], *arguments: Any) -> float:
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def _time_loop(rule: Rule, compiled: bool) -> float:
    loop = compiled_loop if compiled else python_loop
    loop(_START, 1, rule.starts_afresh)  # compiles it
    return _seconds(loop, _START, rule.turns, rule.starts_afresh)


@kernel
def compiled_loop(start: float, turns: int, starts_afresh: bool) -> float:
    """T0's loop. Every turn counts in the result, so the compiler can delete none."""
    if starts_afresh:
        total = 0.0
        for i in range(1, turns + 1):
            total += _turn(start + i)
        return total
    x = start
    for _ in range(turns):
        x = _turn(x)
    return x


@operator
def _turn(x: float) -> float:
    x = x + x
    x = x / 2
    x = x * x
    x = math.sqrt(x)
    x = math.log(x)
    x = math.exp(x)
    return x / (x + 2)


def python_loop(start: float, turns: int, starts_afresh: bool) -> float:
    """T0's loop in Python, with no call that the rule lacks. It returns the last x.

    The square underflows to 0 in turn 537. The logarithm is then -inf in C and MATLAB, but Python
    would raise.
    """
    x = start
    for i in range(1, turns + 1):
        if starts_afresh:
            x = start + i
        x = x + x
        x = x / 2
        x = x * x
        x = math.sqrt(x)
        x = math.log(x) if x else -math.inf
        x = math.exp(x)
        x = x / (x + 2)
    return x


class _Counting(Executor):
    """Counts the calls of `trial.evaluate` from Python."""

    calls = 0

    def new_trial(self, *arguments: Any, **options: Any) -> Trial:
        trial = super().new_trial(*arguments, **options)
        evaluate = trial.evaluate

        def counted(x: Any) -> Any:
            if trial.evaluations < trial.budget:
                self.calls += 1
            return evaluate(x)

        trial.evaluate = counted  # type: ignore[method-assign]
        return trial


def _rehearse(job: Job) -> int:
    """Make a short run. Returns the points that it evaluates in a call, on average."""
    executor = _Counting(replace(job, budget=_REHEARSAL))
    spent = _run(executor, 1).evaluations or 0
    return max(1, round(spent / executor.calls)) if executor.calls else 1


def _time_evaluations(executor: Executor, compiled: bool, batch: int) -> float:
    """Time T1 through the `trial.evaluate` that the algorithm calls, in batches of its size."""
    first, trial = (executor.new_trial(executor.job.protocol, 0) for _ in range(2))
    shape = (max(1, _POINTS // batch), batch, trial.dimension)
    points = np.random.default_rng(0).uniform(trial.lower, trial.upper, shape)
    if compiled:
        _evaluate_compiled(first.state, points[:, 0].copy(), 1)  # compiles it
        return _seconds(_evaluate_compiled, trial.state, points[:, 0].copy(), EVALUATIONS)
    arguments = list(points[:, 0] if batch == 1 else points)
    calls = [arguments[i % len(arguments)] for i in range(math.ceil(EVALUATIONS / batch))]
    first.evaluate(calls[0])
    return _seconds(_evaluate_each, trial, calls)


@kernel
def _evaluate_compiled(trial: Trial, points: Floats, count: int) -> None:
    for i in range(count):
        trial.evaluate(points[i % _POINTS])


def _evaluate_each(trial: Trial, calls: list[Floats]) -> None:
    for x in calls:
        trial.evaluate(x)


def _time_run(executor: Executor, number: int) -> float:
    outcome = _run(executor, number)
    if (outcome.evaluations or 0) < EVALUATIONS:
        raise RunFailed(
            f"T2 needs runs of {EVALUATIONS:,} evaluations, and {executor.job.algorithm.label} "
            f"stopped after {outcome.evaluations:,}"
        )
    return outcome.seconds


def _run(executor: Executor, number: int) -> Outcome:
    outcome = executor.blank(number)
    try:
        interruptibly(executor, outcome)
    except (Exception, SystemExit) as error:
        raise RunFailed(f"{executor.job.algorithm.label} failed: {summary(error)}") from None
    return outcome
