"""Run trials on a Dask cluster. Workers only compute; the client alone writes."""

import logging
import queue
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from evobench.engine.sources import package_digest
from evobench.inputs.errors import InputError, require_extra
from evobench.running import remote
from evobench.running.dispatch import Outcomes, Task, parcels_of, polled
from evobench.running.environment import libraries_used
from evobench.running.parcel import OTHER_CODE

_CONNECT_SECONDS = 4
_WORKER_SECONDS = 30
# So many trials wait at the scheduler, so that workers who join later find work.
_LEAST_AHEAD, _AHEAD_PER_THREAD = 1024, 4


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """Connect to a scheduler. It must have workers, all with this machine's evobench code."""
    require_extra("distributed", "cluster", "--scheduler")
    from distributed import Client

    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            logging.getLogger("evobench").info("Waiting for a worker to join %s.", address)
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no workers") from None

        # Nested, so that it travels whole to a worker without evobench.
        def code_of_worker() -> str:
            from evobench.engine.sources import package_digest

            return package_digest()

        for worker, code in client.run(code_of_worker, on_error="return").items():
            if code != package_digest():
                raise InputError(f"refusing {worker}: {OTHER_CODE}")
        yield client


def on_cluster(
    tasks: list[Task], client: Any, note_environment: Callable[[dict[str, str]], None]
) -> Outcomes:
    """Yield the outcomes as they end, and note each worker's versions.

    Dask itself runs a trial again when its worker dies.
    """
    from distributed import KilledWorker

    run, parcels, waiting = uuid.uuid4().hex, parcels_of(tasks), iter(tasks)
    ended: queue.Queue[Any] = queue.Queue()
    sent: dict[Any, Task] = {}
    packages = sorted(libraries_used(task.executor.job for task in tasks))
    noted: list[dict[str, str]] = []

    def check() -> None:
        if client.status != "running":
            raise ConnectionError("the scheduler is gone")

    try:
        ahead = max(_LEAST_AHEAD, _AHEAD_PER_THREAD * sum(client.nthreads().values()))
        futures = polled(ended, check)
        while True:
            for task in islice(waiting, ahead - len(sent)):
                parcel = parcels[task.executor]
                arguments = run, parcel, task.number, packages
                future = client.submit(remote.run_trial, *arguments, pure=False)
                sent[future] = task
                future.add_done_callback(ended.put)
            if not sent:
                return
            future = next(futures)
            task = sent.pop(future)
            try:
                outcome, environment = future.result()
            except KilledWorker:
                outcome = task.executor.blank(task.number, "the workers that ran it kept dying")
            else:
                if environment not in noted:
                    noted.append(environment)
                    note_environment(environment)
            yield task, outcome
    except (CancelledError, OSError) as error:
        raise ConnectionError(f"lost the cluster ({error})") from None
    finally:
        if client.status == "running":
            with suppress(OSError, CancelledError):
                client.cancel(list(sent))
                finished = not sent
                client.run(remote.end_run, run, finished, on_error="ignore")
