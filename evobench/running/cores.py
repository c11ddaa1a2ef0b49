"""How many cores this process may use."""

import math
import os
from contextlib import suppress
from pathlib import Path

_CONTROL_GROUP = Path("/sys/fs/cgroup")
# The files that give a container's quota and its period, in version 2 and 1 of control groups.
_QUOTA_FILES = (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"])


def cores() -> int:
    """The number of cores that this process may run on, within a container's quota."""
    has_affinity = hasattr(os, "sched_getaffinity")
    allowed = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return min(allowed, _quota_in(_CONTROL_GROUP) or allowed)


def _quota_in(control_group: Path) -> int | None:
    """A control group's quota in cores, rounded up. Without one, its files say `max` or -1."""
    for names in _QUOTA_FILES:
        with suppress(OSError, ValueError):
            text = " ".join((control_group / name).read_text() for name in names)
            quota, period = map(int, text.split())
            if quota > 0 and period > 0:
                return math.ceil(quota / period)
    return None
