"""What runs on a Dask worker. A user's code gets a process of its own there too."""

import threading
from collections import defaultdict

from evobench.running.dispatch import InAWorker, InThisProcess, Lane, Task
from evobench.running.environment import environment
from evobench.running.execute import Executor
from evobench.running.parcel import unpacked
from evobench.running.threads import Threads
from evobench.store.rows import Outcome

_lock = threading.Lock()
# By run, and then by thread and kind.
_lanes: dict[str, dict[tuple[int, bool, Threads], Lane]] = defaultdict(dict)
_parcels: dict[str, dict[Executor, bytes]] = defaultdict(dict)
_ended: set[str] = set()


def run_trial(
    run: str, parcel: bytes, number: int, packages: list[str]
) -> tuple[Outcome, dict[str, str]] | None:
    """Return the outcome and this worker's environment, or None once the run has ended."""
    executor = unpacked(parcel)
    compiled = executor.job.compiled
    with _lock:
        if run in _ended:
            return None
        if not compiled:
            _parcels[run].setdefault(executor, parcel)
        threads = Threads.ONE if executor.job.built_in else Threads.SHARED
        key = threading.get_ident(), compiled, threads
        if key not in _lanes[run]:
            _lanes[run][key] = InThisProcess() if compiled else InAWorker(_parcels[run], threads)
        lane = _lanes[run][key]
    try:
        return lane.run(Task(executor, number)), environment(packages)
    except BaseException:
        if run not in _ended:
            raise
        lane.close()
        return None


def end_run(run: str, finished: bool) -> None:
    """Release a run's processes. Unless it has finished, its trials are stopped."""
    with _lock:
        _ended.add(run)
        _parcels.pop(run, None)
        lanes = _lanes.pop(run, {})
    for lane in lanes.values():
        threading.Thread(target=lane.close if finished else lane.stop, daemon=True).start()
