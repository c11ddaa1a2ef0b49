"""How many threads the numerical libraries get, in a worker and in the programs that it starts."""

import os
from enum import Enum

_NUMBA = "NUMBA_NUM_THREADS"  # numba refuses a change of it while it runs
_LIMITS = (
    *("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"),
    *("NUMEXPR_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", _NUMBA),
)


class Threads(Enum):
    ONE = "one"  # none of the user's code runs, so their settings must not change a bit
    SHARED = "shared"  # the user's code, beside other workers
    ALONE = "alone"  # the user's code, in the only worker


def limits_at_start(threads: Threads) -> dict[str, str]:
    """Return the environment variables that give each library one thread.

    For a user's code, none is added if the user has set a limit, which it might override.
    """
    if threads is not Threads.ONE and any(name in os.environ for name in _LIMITS):
        return {}
    return dict.fromkeys(_LIMITS, "1")


def lifted_after_start(threads: Threads) -> list[str]:
    """The limits that a lone worker takes out of its environment once numpy has read them.

    So numpy rounds as in any other worker, and a simulator may use the whole machine.
    """
    if threads is not Threads.ALONE:
        return []
    return [name for name in limits_at_start(threads) if name != _NUMBA]
