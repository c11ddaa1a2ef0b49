"""What tests of several parts share."""

import csv
import io
import os
import shutil
import signal
import subprocess
import sys
import time
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numba
import numpy as np
import psutil
import pytest
from click.testing import CliRunner

import evobench
from evobench.analysis.study import Study
from evobench.cli import evobench as command_group
from evobench.planning.plan import load_plan
from evobench.running.execute import Executor
from evobench.store.reader import Experiment

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "evobench"]
SMALL = {
    "algorithm": "de",
    "problems": [{"name": "sphere", "dimension": 3}],
    "budget": 300,
    "trials": 3,
}


def small(**changes):
    config = SMALL | changes
    if "algorithms" in config:
        del config["algorithm"]
    return config


def run(output="results", jobs=None, **changes):
    """Run a small experiment, which is stored in `output`/experiment."""
    return evobench.run(small(**changes), output, jobs=jobs)


def study(folder="results/experiment"):
    return Study(Experiment(Path(folder)))


def executor(problem, algorithm="random", budget=10**6):
    (job,) = load_plan({"algorithm": algorithm, "problem": problem, "budget": budget}).jobs.values()
    return Executor(job)


def trial_on(problem, algorithm="random", budget=10**6):
    """A Trial to evaluate points on by hand."""
    made = executor(problem, algorithm, budget)
    return made.new_trial(made.job.protocol, 0)


def rng(seed=0):
    return np.random.Generator(np.random.SFC64(seed))


@cache
def exposed(routine):
    """A routine or an operator, compiled so that Python can call it."""
    return numba.njit(error_model="numpy")(routine.py_func)


def cli(*arguments):
    """A command in this process: its status, and its standard output."""
    result = CliRunner().invoke(
        command_group, list(map(str, arguments)), standalone_mode=False, catch_exceptions=False
    )
    return result.return_value or 0, result.stdout


def report_rows(*arguments):
    return list(csv.DictReader(io.StringIO(cli("report", *arguments, "--format", "csv")[1])))


def command(*arguments, env=None, **options):
    """A command in a process of its own."""
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        env=os.environ | (env or {}),
        timeout=600,
        **options,
    )


def contents(folder):
    """The CSV files of a folder, without the seconds."""
    files = {path.name: path.read_text() for path in Path(folder).glob("*.csv")}
    rows = list(csv.reader(io.StringIO(files["trials.csv"])))
    seconds = rows[0].index("seconds")
    return files | {"trials.csv": [row[:seconds] + row[seconds + 1 :] for row in rows]}


def stored_trials(folder):
    path = Path(folder) / "trials.csv"
    return path.read_bytes().count(b"\n") - 1 if path.exists() else 0


def wait_for(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def start(*arguments):
    """A command that is left running. It hears Ctrl-C even if the tests' own shell does not."""
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([*COMMAND, *map(str, arguments)], text=True, **pipes)
    finally:
        signal.signal(signal.SIGINT, handler)


def library(name):
    """Skip the test if an optional package is missing. In CI, which has them all, fail it."""
    if find_spec(name) is None and not os.environ.get("EVOBENCH_TEST_ALL"):
        pytest.skip(f"{name} is not installed")
    assert find_spec(name), f"{name} is not installed"


def browser():
    """Chrome comes first: Ubuntu's chromium has no usable sandbox on GitHub's runners."""
    return program("google-chrome", "chromium", "chromium-browser")


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None and not os.environ.get("EVOBENCH_TEST_ALL"):
        pytest.skip(f"{names[0]} is not installed")
    assert found, f"{names[0]} is not installed"
    return found
