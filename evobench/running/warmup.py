"""Fill the compiler's cache on several cores. Within one process, numba compiles on only one."""

from contextlib import closing

from evobench import algorithms
from evobench.engine.jit import awaits_compiling
from evobench.running.dispatch import InAWorker, InThisProcess, Lane, Task, parcels_of, spread
from evobench.running.execute import ALGORITHM_ONLY, PROBLEM_ONLY

_MOST_PROCESSES = 4  # more would only compile the same shared operators
_FEWEST_STEPS = 4  # for fewer algorithms and problems, starting a worker takes longer than it saves


def compile_side_by_side(tasks: list[Task], workers: int) -> None:
    """Compile the tasks' algorithms and problems ahead of their trials, if that saves time."""
    executors = [e for e in dict.fromkeys(task.executor for task in tasks) if e.job.compiled]
    searches = {e.job.algorithm.name: Task(e, ALGORITHM_ONLY) for e in reversed(executors)}
    cold = [
        task for name, task in searches.items() if awaits_compiling(algorithms.get(name).search)
    ]
    problems = list({e.job.problem.name: Task(e, PROBLEM_ONLY) for e in executors}.values())
    if workers < 2 or not cold or len(cold) + len(problems) < _FEWEST_STEPS:
        return
    # The first algorithm compiles the engine, which the others need and the problems do not.
    steps = [cold.pop(), *problems, *cold]
    parcels = parcels_of(steps)
    lanes: list[Lane] = [InAWorker(parcels) for _ in range(min(workers, _MOST_PROCESSES) - 1)]
    lanes.append(InThisProcess())
    with closing(spread(steps, len(lanes), lanes.pop)) as done:
        for _ in done:
            pass
