"""Spread trials over threads and processes, and yield their outcomes as they end."""

import queue
import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from evobench.engine.state import Stopped
from evobench.running.execute import Executor, Oversight
from evobench.running.parcel import packed
from evobench.running.processes import Worker
from evobench.running.threads import Threads
from evobench.store.rows import Outcome
from evobench.usercode.compiled import is_compiled
from evobench.usercode.problem import Call
from evobench.usercode.reference import loaded

# On Windows a wait without a time limit hears no Ctrl-C.
POLL_SECONDS = 0.2
_WAITING_PER_WORKER = 4  # outcomes that may wait to be stored, so that memory stays small


class Task(NamedTuple):
    executor: Executor
    number: int


Outcomes = Generator[tuple[Task, Outcome], None, None]


class Lane(Protocol):
    """Runs one trial after another. Another thread may stop it."""

    def run(self, task: Task) -> Outcome: ...
    def stop(self) -> None: ...
    def close(self) -> None: ...


class InThisProcess:
    def __init__(self) -> None:
        self._halt, self._stopped = np.zeros(1, np.int64), False

    def run(self, task: Task) -> Outcome:
        self._halt = np.zeros(1, np.int64)  # a timeout sets the flag of its own trial alone
        if self._stopped:
            raise Stopped
        return task.executor.outcome(task.number, Oversight(self._halt))

    def stop(self) -> None:
        self._stopped = True
        self._halt[0] = 1

    def close(self) -> None:
        pass


class InAWorker(Worker):
    def __init__(self, parcels: dict[Executor, bytes], threads: Threads = Threads.ONE) -> None:
        super().__init__(threads)
        self._parcels = parcels

    def run(self, task: Task) -> Outcome:
        return self.outcome(task.executor, self._parcels[task.executor], task.number)


def parcels_of(tasks: list[Task]) -> dict[Executor, bytes]:
    return {executor: packed(executor.job) for executor in {task.executor for task in tasks}}


def locally(tasks: list[Task], workers: int, *, objects_stay: bool = False) -> Outcomes:
    """Run the tasks on this machine.

    Compiled trials share this process. Python code, and all of a user's code, runs in workers.
    With `objects_stay`, functions that were passed as objects run in the calling thread, unless a
    timeout must be able to end them.
    """
    threads: list[Task] = []
    inline: list[Task] = []
    processes: list[Task] = []
    for task in tasks:
        job = task.executor.job
        stays = objects_stay and job.objects and job.timeout is None
        if job.compiled:
            threads.append(task)
        elif stays:
            inline.append(task)
        else:
            processes.append(task)
    parcels = parcels_of(processes)
    yield from spread(threads, workers, InThisProcess)
    yield from _in_this_thread(inline)
    libraries = [task for task in processes if task.executor.job.built_in]
    yield from spread(libraries, workers, lambda: InAWorker(parcels))
    users = [task for task in processes if not task.executor.job.built_in]
    sharing = Threads.SHARED if min(workers, len(users)) > 1 else Threads.ALONE
    yield from spread(users, workers, lambda: InAWorker(parcels, sharing))


def _in_this_thread(tasks: list[Task]) -> Outcomes:
    """Run the tasks here. If the user's code changes folder, only its later trials see that."""
    their_folder = Path()
    for task in tasks:
        with chdir(their_folder if their_folder.is_dir() else "."):
            outcome = task.executor.outcome(task.number)
            with suppress(OSError):  # it may have removed that folder
                their_folder = Path.cwd()
        yield task, outcome


def spread(tasks: list[Task], workers: int, new_lane: Callable[[], Lane]) -> Outcomes:
    """Run the tasks in lanes. A thread drives each, so that this one is free to hear Ctrl-C."""
    lanes = [new_lane() for _ in range(min(workers, len(tasks)))]
    waiting = iter(tasks)  # a list's iterator may be shared by threads
    ended: queue.Queue[Any] = queue.Queue(_WAITING_PER_WORKER * workers)
    stopping = threading.Event()

    def hand_over(item: Any) -> None:
        while not stopping.is_set():
            with suppress(queue.Full):
                return ended.put(item, timeout=POLL_SECONDS)

    def drive(lane: Lane) -> None:
        failure = None
        try:
            for task in waiting:
                hand_over((task, lane.run(task)))
        except BaseException as error:
            failure = error
        lane.close()
        hand_over(failure)  # None tells that the lane has finished

    for lane in lanes:
        threading.Thread(target=drive, args=(lane,), daemon=True).start()
    try:
        busy, items = len(lanes), polled(ended)
        while busy:
            if isinstance(item := next(items), BaseException):
                raise item
            if item is None:
                busy -= 1
            else:
                yield item
    finally:
        stopping.set()
        for lane in lanes:
            lane.stop()


def polled(source: "queue.Queue[Any]", check: Callable[[], None] = lambda: None) -> Iterator[Any]:
    """Yield what arrives in the queue, and call `check` now and then while nothing does."""
    while True:
        try:
            yield source.get(timeout=POLL_SECONDS)
        except queue.Empty:
            check()


def interruptibly(executor: Executor, outcome: Outcome) -> None:
    """Run one trial here, and raise what it raises.

    A compiled objective hears no Ctrl-C, so it runs on another thread while this one listens.
    """
    functions = map(loaded, executor.job.functions.values())
    if not all(is_compiled(f.function if isinstance(f, Call) else f) for f in functions):
        executor.fill(outcome)
        return
    halt = np.zeros(1, np.int64)
    with ThreadPoolExecutor(1) as thread:
        try:
            trial = thread.submit(executor.fill, outcome, Oversight(halt))
            while wait([trial], POLL_SECONDS).not_done:
                pass
            trial.result()
        finally:
            halt[0] = 1
