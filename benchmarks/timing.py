"""Time and memory of a whole command."""

import os
import resource
import subprocess
import sys
import time
from pathlib import Path


def timed(*arguments: object, cache: Path | None = None) -> tuple[float, float]:
    """The seconds and the peak megabytes of `evobench ARGUMENTS`."""
    env = os.environ | ({"EVOBENCH_CACHE_DIR": str(cache)} if cache else {})
    env.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    # A child's peak starts at its parent's, so a small process stands between the two.
    answer = subprocess.check_output([sys.executable, __file__, *map(str, arguments)], env=env)
    seconds, peak = map(float, answer.split())
    return seconds, peak


if __name__ == "__main__":
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "evobench", *sys.argv[1:]], capture_output=True)
    has_findings = sys.argv[1] == "check" and done.stderr.startswith(b"Wrote")
    if not has_findings:
        done.check_returncode()
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10))
