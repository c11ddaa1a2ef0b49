"""Objectives that use files, processes, threads and libraries, or that crash and hang."""

import json
import os
import signal
import sys
from pathlib import Path

import pytest

import evobench
from evobench.running import runner
from evobench.store import retries
from tests.support import ROOT, cli, command, is_running, run, start, wait_for

BOX = [[0, 1], [0, 1]]


def own(function, **more):
    return {"function": function, "bounds": BOX, **more}


def config_file(write, problems, **more):
    config = {"algorithm": "random", "problems": problems, "budget": 50, "trials": 1} | more
    return write("c.yaml", json.dumps(config))


def test_each_trial_can_have_a_folder_of_its_own_with_the_listed_files(write):
    write("sim/solver.sh", "#!/bin/sh\ncat in.txt > out.txt").chmod(0o755)
    write(
        "sim/sim.py",
        """
        import os, subprocess
        from pathlib import Path

        def f(x):
            Path("in.txt").write_text(repr(float(x[0])))
            subprocess.run("./solver.sh", check=True)
            with Path(__file__).with_name("folders").open("a") as log:
                print(os.getcwd(), file=log)
            return float(Path("out.txt").read_text())
        """,
    )
    problem = own("sim/sim.py:f", files="solver.sh", own_folder=True)
    trials = run(algorithm="random", problems=problem, budget=10, trials=4, jobs=2)
    assert trials.best.tolist() == [x[0] for x in trials.x]
    folders = set(Path("sim/folders").read_text().split())
    assert len(folders) == 4
    assert not any(Path(folder).exists() for folder in folders)


FATAL = """
import ctypes, os, time

calls = []

def counted(x, end):
    calls.append(1)
    if len(calls) == 40:
        end()
    return 100.0 - len(calls)

def exits(x):
    return counted(x, lambda: os._exit(3))

def holds_the_lock(x):
    return counted(x, lambda: ctypes.PyDLL(None).sleep(999))

def hangs(x):
    return counted(x, lambda: time.sleep(999)), len(calls)
"""


def test_a_crash_or_a_hang_that_holds_the_lock_keeps_what_was_found(write):
    write("mine.py", FATAL)
    problems = [own(f"mine.py:{name}") for name in ("exits", "holds_the_lock")]
    trials = run(algorithm="random", problems=problems, trials=1, timeout=0.3, jobs=2)
    assert [reason[:10] for reason in trials.reason] == ["its worker", "timeout: i"]
    assert (trials.evaluations.tolist(), trials.best.tolist()) == ([40, 40], [61, 61])
    assert [len(x) for x in trials.x] == [2, 2]


def test_a_hang_with_two_objectives_keeps_the_front_so_far(write):
    write("mine.py", FATAL)
    problem = own("mine.py:hangs", objectives=2)
    (trial,) = run(algorithm="nsga2", problems=problem, trials=1, timeout=0.3).itertuples()
    assert (trial.status, trial.evaluations, trial.points) == ("failed", 40, 39)
    assert "Found by trials that failed" in cli("report", "results")[1]


def moody(x):
    """What it does in a thin strip of the box is up to the file `mood`."""
    if x[0] < 0.02:
        mood = Path("mood").read_text()
        if mood != "fine":
            raise KeyboardInterrupt if mood == "interrupted" else OSError("no licence")
    return 7 + x[0]


def test_a_failed_trials_point_is_reported_and_kept_until_it_is_replaced(write):
    write("mood", "fails")
    failed = run(problems=own(moody))
    assert f"{failed.best.min():.10g}" in cli("report", "results")[1]
    write("mood", "interrupted")
    with pytest.raises(KeyboardInterrupt):
        run(problems=own(moody))
    assert evobench.load("results").equals(failed)
    write("mood", "fine")
    assert run(problems=own(moody)).status.tolist() == ["ok"] * 3
    assert "Found by trials that failed" not in cli("report", "results")[1]


def test_a_kill_among_the_new_tries_loses_neither_them_nor_the_failed_trials(write, monkeypatch):
    write("mood", "fails")
    failed = run(problems=own(moody))
    write("mood", "fine")
    with monkeypatch.context() as killed:
        killed.setattr(retries, "move_in", lambda folder: None)
        assert run(problems=own(moody)).equals(failed)
    cli("merge", "results", "-o", "merged")
    assert evobench.load("merged").status.tolist() == ["ok"] * 3
    monkeypatch.setattr(runner, "locally", None)  # nothing may run again
    assert run(problems=own(moody)).equals(evobench.load("merged"))
    assert not Path("results/experiment/retried").exists()


def test_a_failed_trials_point_is_shelved_when_the_settings_change(write):
    write("mood", "fails")
    failed = run(problems=own(moody))
    run(problems=own(moody), budget=301)
    assert evobench.load("results/experiment/superseded/1").equals(failed)


PARALLEL = """
import multiprocessing, os
import joblib

def part(value):
    return value * value

def with_joblib(x):
    return sum(joblib.Parallel(2)(joblib.delayed(part)(float(v)) for v in x))

def with_a_pool(x):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return sum(pool.map_async(part, x.tolist()).get(60))

def threads(x):
    return float(os.environ.get("OMP_NUM_THREADS", 0))
"""


def test_an_objective_may_start_processes_of_its_own(write):
    write("my-sim.py", PARALLEL)
    problems = [own(f"my-sim.py:{name}") for name in ("with_joblib", "with_a_pool")]
    trials = run(algorithm="random", problems=problems, budget=1, trials=1, jobs=1, timeout=20)
    assert trials.reason.tolist() == ["", ""]
    assert trials.best.tolist() == [x[0] * x[0] + x[1] * x[1] for x in trials.x]


def test_a_function_that_was_sent_as_an_object_may_start_a_pool_too():
    module = {"__name__": "__main__"}
    exec(PARALLEL, module)
    trials = run(problems=own(module["with_a_pool"]), budget=1, trials=1, timeout=20)
    assert trials.reason.tolist() == [""]


@pytest.mark.parametrize(("given", "jobs", "seen"), [("2", 1, 2), (None, 1, 0), (None, 2, 1)])
def test_a_simulator_is_limited_to_one_thread_only_beside_others_and_by_default(
    write, monkeypatch, given, jobs, seen
):
    for name in [name for name in os.environ if name.endswith("_THREADS")]:
        monkeypatch.delenv(name)
    if given:
        monkeypatch.setenv("OMP_NUM_THREADS", given)
    write("sim.py", PARALLEL)
    assert set(run(problems=own("sim.py:threads"), budget=1, trials=2, jobs=jobs).best) == {seen}


ESCAPING = """
import ctypes, os, subprocess

def f(x):
    for escape in ("setsid", "timeout 999", "env -i timeout 999"):
        solver = "/bin/sh -c 'echo $$ >> solvers; exec /bin/sleep 999'"
        subprocess.run(f"{escape} {solver} &", shell=True)
    with open("solvers", "a") as file:
        print(os.getpid(), file=file)
    ctypes.PyDLL(None).sleep(999)
"""


def solvers():
    return list(map(int, Path("solvers").read_text().split())) if Path("solvers").exists() else []


@pytest.mark.skipif(sys.platform != "linux", reason="it uses setsid and timeout")
@pytest.mark.parametrize("ending", ["timeout", "SIGTERM", "SIGKILL"])
def test_a_solver_that_has_left_its_parent_is_ended_too(write, ending):
    write("sim.py", ESCAPING)
    more = {"timeout": 0.5} if ending == "timeout" else {}
    process = start("run", config_file(write, own("sim.py:f"), **more))
    try:
        wait_for(lambda: len(solvers()) == 4, 120)
        if ending != "timeout":
            process.send_signal(getattr(signal, ending))
        wait_for(lambda: not any(map(is_running, solvers())), 15)
    finally:
        for pid in filter(is_running, solvers()):
            os.kill(pid, signal.SIGKILL)
        process.kill()
        process.communicate()


def test_an_objective_may_change_the_folder(write, tmp_path):
    write("case/level", "7")
    entered = []

    def f(x):
        if not entered:
            entered.append(os.chdir("case"))
        return float(Path("level").read_text())

    assert run(problems=own(f)).best.tolist() == [7, 7, 7]
    assert Path.cwd() == tmp_path


def test_a_file_may_change_the_folder_as_it_is_imported(write):
    write("case/level", "7")
    write(
        "sim.py", "import os\nos.chdir('case')\ndef f(x):\n    return float(open('level').read())"
    )
    assert run(problems=own("sim.py:f"), trials=1).best.tolist() == [7]
    assert Path("results/experiment").is_dir()


def install(write, version):
    write("site-packages/solverlib/__init__.py", "LEVEL = 1")
    write("site-packages/solverlib.dist-info/METADATA", f"Name: solverlib\nVersion: {version}")


def test_the_libraries_of_a_users_file_are_stored_and_a_change_is_named(write, tmp_path):
    install(write, "1.0")
    write("helper.py", "def level():\n    from solverlib import LEVEL\n    return LEVEL")
    write("mine.py", "import helper, json\ndef f(x):\n    return helper.level()")
    env = {"PYTHONPATH": os.pathsep.join(map(str, [ROOT, tmp_path / "site-packages"]))}
    command("run", config_file(write, own("mine.py:f")), env=env)
    (stored,) = json.loads(Path("results/c/manifest.json").read_text())["environments"]
    assert stored["solverlib"] == "1.0"
    assert not {"json", "helper"} & stored.keys()
    install(write, "2.0")
    assert "solverlib: 1.0 then, 2.0 now" in command("verify", "results", env=env).stdout


def test_the_libraries_of_an_object_are_stored():
    def f(x):
        import yaml

        return len(yaml.__name__) + pytest.approx(1).expected

    run(problems=own(f), budget=1, trials=1)
    (stored,) = json.loads(Path("results/experiment/manifest.json").read_text())["environments"]
    assert stored["pytest"] == pytest.__version__
    assert stored["yaml"]
