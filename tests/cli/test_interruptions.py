import random
import signal
import time
from pathlib import Path

import psutil
import pytest

import evobench
from tests.support import command, contents, is_running, start, stored_trials, wait_for


def test_twenty_kills_end_in_the_files_of_an_unbroken_run(write):
    config = write(
        "c.yaml", "algorithm: de\nproblems: [booth, meca/F07]\nbudget: 10000\ntrials: 1500"
    )
    evobench.run(config, "unbroken")
    chance, while_storing = random.Random(0), 0
    for kills in range(20):
        before, process = stored_trials("results/c"), start("run", config)
        if kills % 5 == 4:
            time.sleep(chance.uniform(0, 0.7))  # while it starts, or tidies the folder
        else:
            wait_for(lambda: stored_trials("results/c") > before or process.poll() is not None)  # noqa: B023
            time.sleep(chance.uniform(0, 0.02))
        process.kill()
        process.communicate()
        assert before <= stored_trials("results/c") < 3000
        assert process.returncode == -signal.SIGKILL
        while_storing += stored_trials("results/c") > before
    assert while_storing >= 16
    assert command("run", config).returncode == 0
    assert contents("results/c") == contents("unbroken/c")


@pytest.mark.parametrize(
    ("problem", "jobs"),
    [("sphere", 1), ("sphere", 2), ("{function: 'mine.py:f', bounds: [[0, 1], [0, 1]]}", 2)],
)
def test_ctrl_c_stops_a_trial_that_would_take_days(write, problem, jobs):
    write("mine.py", "def f(x):\n    return x[0]")
    algorithms = "[{name: de, label: quick, budget: 10}, {name: de, budget: 1e12}]"
    config = write("c.yaml", f"algorithms: {algorithms}\nproblems: {problem}\ntrials: 2")
    process = start("run", config, "-j", jobs)
    wait_for(lambda: stored_trials("results/c") == 2)
    time.sleep(0.5)
    workers = [child.pid for child in psutil.Process(process.pid).children()]
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    assert process.returncode == 130
    assert errors.endswith("run the same command again to go on.\n")
    assert "Traceback" not in errors
    assert len(evobench.load("results")) == 2
    wait_for(lambda: not any(map(is_running, workers)), 20)


def test_workers_end_when_their_parent_is_killed(write):
    write(
        "mine.py",
        "import os, time\ndef f(x):\n    os.mkdir(f'pid-{os.getpid()}')\n    time.sleep(999)",
    )
    problem = "{function: 'mine.py:f', bounds: [[0, 1], [0, 1]]}"
    process = start(
        "run", write("c.yaml", f"algorithm: de\nproblems: {problem}\nbudget: 500"), "-j", 1
    )
    wait_for(lambda: any(Path().glob("pid-*")))
    process.kill()
    (folder,) = Path().glob("pid-*")
    wait_for(lambda: not is_running(int(folder.name[4:])), 20)
    process.communicate()


def test_after_a_full_disk_the_same_command_finishes(write):
    import resource  # which Windows lacks

    config = write("c.yaml", "algorithm: de\nproblems: sphere\nbudget: 1000\ntrials: 100")
    evobench.run(config, "unbroken")
    full = command(
        "run", config, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000,) * 2)
    )
    assert full.returncode == 1
    assert "Finished trials are kept" in full.stderr
    assert "Traceback" not in full.stderr
    assert 0 < stored_trials("results/c") < 100
    assert command("run", config).returncode == 0
    assert contents("results/c") == contents("unbroken/c")


def test_a_trial_that_kills_its_worker_fails_alone(write):
    write(
        "mine.py",
        """
        import os

        def search(trial, rng):
            if trial.dimension == 3 and os.path.exists("fatal"):
                os._exit(9)
            trial.evaluate(rng.random(trial.dimension))
        """,
    )
    problems = "[booth, {name: sphere, dimension: 3}, matyas, step]"
    config = write(
        "c.yaml", f"algorithm: mine.py:search\nproblems: {problems}\nbudget: 5\ntrials: 1"
    )
    write("fatal", "")
    result = command("run", config)
    assert result.returncode == 1
    assert "its worker died" in result.stderr
    assert evobench.load("results").status.tolist() == ["ok", "failed", "ok", "ok"]
    Path("fatal").unlink()
    assert set(evobench.run(config).status) == {"ok"}


@pytest.mark.parametrize(
    ("env", "message"),
    [
        ({"NUMBA_DISABLE_JIT": "1"}, "NUMBA_DISABLE_JIT"),
        ({"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}, "PYTHONUTF8=1"),
    ],
)
def test_an_environment_that_cannot_work_gets_one_line(write, env, message):
    config = write("c.yaml", "name: 试验\nalgorithm: de\nproblems: booth\nbudget: 200")
    result = command("run", config, env=env)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert message in result.stderr
