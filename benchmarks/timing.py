"""Time and memory of a whole command."""

import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float  # by the clock
    megabytes: float  # at the peak
    processor_seconds: float  # of all its threads and processes, with the system's share


def timed(*arguments: object, cache: Path | None = None, source: Path | None = None) -> Cost:
    """The cost of `evobench ARGUMENTS`. `source` is a folder that holds another version."""
    env = dict(os.environ)
    if cache:
        env["EVOBENCH_CACHE_DIR"] = str(cache)
    if source:
        env["PYTHONPATH"] = str(source)
    env.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    # A child's peak starts at its parent's, so a small process stands between the two.
    answer = subprocess.check_output([sys.executable, __file__, *map(str, arguments)], env=env)
    return Cost(*map(float, answer.split()))


def use_one_core() -> None:
    """Keep this process, and those that it starts, on one core, where the system allows that."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


if __name__ == "__main__":
    start = time.perf_counter()
    # Without -P, an evobench in the current folder would come before that of PYTHONPATH.
    command = [sys.executable, "-P", "-m", "evobench", *sys.argv[1:]]
    done = subprocess.run(command, capture_output=True)
    seconds = time.perf_counter() - start
    has_findings = sys.argv[1] == "check" and done.stderr.startswith(b"Wrote")
    if not has_findings:
        done.check_returncode()
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(seconds, megabytes, used.ru_utime + used.ru_stime)
