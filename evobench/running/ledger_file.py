"""A trial's ledger in a mapped file, which a worker writes and its parent can read after it."""

import mmap
import os
from pathlib import Path

import numpy as np

from evobench.engine.arrays import Floats
from evobench.engine.ledger import Ledger

_FLOAT_BYTES = 8


def allocate_in(path: Path, floats: int) -> Floats:
    """Return memory that is mapped to this file, or plain memory if there is no room for it.

    The trial then still runs, and only a crash would lose its points.
    """
    size = _FLOAT_BYTES * floats
    try:
        with path.open("w+b") as file:
            # Writing to a mapped hole on a full disk would end the process.
            if hasattr(os, "posix_fallocate"):
                os.posix_fallocate(file.fileno(), 0, size)
            else:
                file.truncate(size)
            return np.frombuffer(mmap.mmap(file.fileno(), size), float)
    except OSError:
        return np.empty(floats)


def left_in(path: Path) -> Ledger | None:
    """Return the ledger of a trial that had begun to evaluate."""
    try:
        ledger = Ledger(np.asarray(np.memmap(path, float, "r")))
    except (OSError, ValueError):
        return None
    return ledger if ledger.evaluations else None
