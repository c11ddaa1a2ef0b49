"""End a worker with all that it has started, even if its parent can no longer do so.

A program may leave the worker's process group or session, and be orphaned. It still has the mark
that it inherited in its environment.
"""

import os
import shutil
import signal
import sys
from contextlib import suppress
from typing import Any, NamedTuple

_ROUNDS = 5  # a process may start another while it is being found
_CLOCK_SLACK = 2.0  # seconds by which the system's record of a process's start may be early


class Family(NamedTuple):
    """A worker, which leads a session of its own, and its descendants."""

    pid: int
    mark: str  # the name of a variable in their environment
    born: float  # the time just before the worker started

    def end(self) -> None:
        """Kill the whole family. The worker may call this itself, and so it goes last."""
        import psutil

        killed = {self.pid, os.getpid()}
        for _ in range(_ROUNDS):
            found = [member for member in self._members() if member.pid not in killed]
            for member in found:
                with suppress(psutil.Error):
                    member.kill()
                killed.add(member.pid)
            if not found:
                break
        with suppress(OSError, psutil.Error):
            if os.name == "posix":
                os.killpg(self.pid, signal.SIGKILL)
            elif self._includes(worker := psutil.Process(self.pid)):
                worker.kill()

    def _members(self) -> list[Any]:
        import psutil

        members = []
        for pid in psutil.pids():
            with suppress(OSError, psutil.Error):
                if self._includes(process := psutil.Process(pid)):
                    members += [process, *process.children(recursive=True)]
        return members

    def _includes(self, process: Any) -> bool:
        if process.create_time() < self.born - _CLOCK_SLACK:
            return False
        in_its_session = os.name == "posix" and os.getsid(process.pid) == self.pid
        return in_its_session or self.mark in process.environ()


def guard() -> None:
    """End a worker's family once its parent has ended, which closes this process's input.

    It is a process of its own, since the worker cannot act while compiled code holds its
    interpreter's lock.
    """
    pid, mark, born, folder = sys.argv[1:]
    sys.stdin.buffer.read()
    Family(int(pid), mark, float(born)).end()
    shutil.rmtree(folder, ignore_errors=True)
