"""What runs in a worker process. Requests and answers are pickles on its standard streams."""

import gc
import os
import pickle
import queue
import sys
import threading
from contextlib import suppress
from functools import partial
from typing import Any, BinaryIO

from evobench.inputs.errors import InputError
from evobench.running import ledger_file
from evobench.running.descendants import Family
from evobench.running.execute import Oversight
from evobench.running.parcel import unpacked
from evobench.usercode import children, scratch
from evobench.usercode.compiled import importing_safely

# Objects between collections. The compiler makes many that never become garbage, but a user's code
# may make many that do.
_COLLECT_AFTER = 50_000


def _take_the_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Return the pipes for requests and answers, and keep the user's code from them.

    That code then reads nothing, and prints to standard error.
    """
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    if hasattr(os, "register_at_fork"):  # a forked child would keep a dead worker's pipe open
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.register_at_fork(after_in_child=lambda: os.dup2(nowhere, answers.fileno(), False))
    return requests, answers


def serve() -> None:
    """Run each trial that the parent asks for, until it sends None or ends."""
    requests, answers = _take_the_pipes()
    mark, born, folder, lifted_limits = pickle.load(requests)
    family = Family(os.getpid(), mark, born)
    scratch.use_folder(folder)
    children.send_copies_whole()
    for name in lifted_limits:
        del os.environ[name]
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()
    gc.set_threshold(_COLLECT_AFTER)

    def listen() -> None:
        """Pass the requests on. If the pipe closes, the parent has died, and so all must end."""
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while request := pickle.load(requests):
                waiting.put(request)
            waiting.put(None)
            return
        family.end()

    def answer(kind: str, content: Any) -> None:
        try:
            answers.write(pickle.dumps((kind, content)))
            answers.flush()
        except OSError:
            family.end()

    threading.Thread(target=listen, daemon=True).start()
    parcel = b""
    with importing_safely():
        while request := waiting.get():
            new_parcel, number, ledger = request
            parcel = new_parcel or parcel
            try:
                executor = unpacked(parcel)
            except InputError as error:
                answer("refused", str(error))
                continue
            oversight = Oversight(
                started=partial(answer, "started", None),
                allocate=partial(ledger_file.allocate_in, ledger),
            )
            answer("done", executor.outcome(number, oversight))
    gc.freeze()  # the last collection would take longer than a small trial
