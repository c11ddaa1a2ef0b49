"""A worker process on this machine, as its parent sees it. Each runs one trial at a time.

A run starts workers of its own, so none holds the code of an earlier one. A library's pool would
not do: a timeout must end one worker, with all that it has started, and leave the others.
"""

import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

from evobench.inputs.errors import InputError
from evobench.running import ledger_file
from evobench.running.descendants import Family
from evobench.running.execute import Executor, out_of_time
from evobench.running.threads import Threads, lifted_after_start, limits_at_start
from evobench.store.rows import Outcome

_GRACE_SECONDS = 1.0  # after a timeout, for a trial to stop by itself
_EXIT_SECONDS = 10.0
_DIED = "its worker died twice: a crash, an exit, or too little memory"


def _start(module: str, function: str, arguments: list[Any], **options: Any) -> Any:
    """Call a function in a new Python that has this one's path, and hears no Ctrl-C."""
    path_start = len(arguments) + 1  # the path follows the arguments
    code = (
        f"import sys; sys.path[:] = sys.argv[{path_start}:]; del sys.argv[{path_start}:]; "
        f"from evobench.running.{module} import {function}; {function}()"
    )
    return subprocess.Popen(
        [sys.executable, "-c", code, *map(str, arguments), *map(os.path.abspath, sys.path)],
        stdin=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **options,
    )


class _Process:
    """A worker's process, its temporary folder, and the guard that ends both if this one dies."""

    def __init__(self, threads: Threads) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="evobench-"))
        self.parcel: bytes | None = None  # the job that it has
        mark, born = f"EVOBENCH_WORKER_{uuid.uuid4().hex.upper()}", time.time()
        environment = os.environ | limits_at_start(threads) | {mark: "1"}
        self._worker = _start("worker", "serve", [], stdout=subprocess.PIPE, env=environment)
        self.family = Family(self._worker.pid, mark, born)
        arguments = [*self.family, self.folder]
        self._guard = _start("descendants", "guard", arguments, stdout=subprocess.DEVNULL)
        with suppress(OSError):  # if it has died already, the first request will tell
            self.send((mark, born, self.folder, lifted_after_start(threads)))

    def send(self, message: Any) -> None:
        pickle.dump(message, self._worker.stdin)
        self._worker.stdin.flush()

    def receive(self) -> tuple[str, Any]:
        return pickle.load(self._worker.stdout)

    def finish(self) -> None:
        """Let the worker end as a program does, so that the user's open files are written."""
        with suppress(OSError, subprocess.TimeoutExpired):
            self.send(None)
            self._worker.wait(_EXIT_SECONDS)

    def release(self) -> None:
        self.family.end()
        self._worker.wait()
        shutil.rmtree(self.folder, ignore_errors=True)
        self._guard.kill()
        self._guard.wait()
        for pipe in (self._worker.stdin, self._worker.stdout, self._guard.stdin):
            with suppress(OSError):
                pipe.close()


class Worker:
    """Runs trials in a process, which starts when first needed, and again after it has died."""

    def __init__(self, threads: Threads) -> None:
        self._threads = threads
        self._process: _Process | None = None
        self._starting = threading.Lock()
        self._stopped = False

    def outcome(self, executor: Executor, parcel: bytes, number: int) -> Outcome:
        """Run a trial. One that kills its process runs once more, in a new process."""
        first = self._ask(executor, parcel, number)
        if first.reason != _DIED:
            return first
        second = self._ask(executor, parcel, number)
        got_less_far = (second.evaluations or 0) < (first.evaluations or 0)
        return first if second.reason == _DIED and got_less_far else second

    def _ask(self, executor: Executor, parcel: bytes, number: int) -> Outcome:
        process, job = self._running(), executor.job
        ledger = process.folder / f"ledger-{uuid.uuid4().hex}"
        began, killed = time.perf_counter(), threading.Event()
        timer: threading.Timer | None = None

        def expire() -> None:
            killed.set()
            process.family.end()

        outcome: Outcome | None = None
        try:
            new_parcel = None if parcel is process.parcel else parcel
            process.send((new_parcel, number, ledger))
            process.parcel = parcel
            while outcome is None:
                kind, outcome = process.receive()
                if kind == "refused":
                    raise InputError(outcome)
                if kind == "started":
                    began = time.perf_counter()
                    if job.timeout:
                        timer = threading.Timer(job.timeout + _GRACE_SECONDS, expire)
                        timer.daemon = True
                        timer.start()
        except (EOFError, OSError, pickle.UnpicklingError):
            process.family.end()
        finally:
            if timer:
                timer.cancel()
                timer.join()

        if outcome is None:
            seconds = time.perf_counter() - began
            outcome = executor.blank(number, out_of_time(job) if killed.is_set() else _DIED)
            if not self._stopped and (left := ledger_file.left_in(ledger)):
                executor.recorder.fill(outcome, left, seconds)
        with suppress(OSError):
            ledger.unlink()
        late = killed.is_set() or (job.timeout and outcome.reason == out_of_time(job))
        if late or outcome.reason == _DIED:  # what the trial has started may still be running
            self._discard()
        return outcome

    def _running(self) -> _Process:
        with self._starting:
            if self._stopped:
                raise InterruptedError
            self._process = self._process or _Process(self._threads)
            return self._process

    def _discard(self) -> None:
        with self._starting:
            process, self._process = self._process, None
        if process:
            process.release()

    def stop(self) -> None:
        """End the worker at once, whatever it is doing. Any thread may call this."""
        with self._starting:
            self._stopped = True
            if self._process:
                self._process.family.end()

    def close(self) -> None:
        if self._process and not self._stopped:
            self._process.finish()
        self._discard()
