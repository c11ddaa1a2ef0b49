import subprocess
import sys
from pathlib import Path

import pytest

import evobench
from evobench import algorithms
from evobench.problems.suites import SUITES
from tests.support import cli, command, contents, run

CONFIG = "algorithm: de\nproblems: [meca/F07, meca/F14, meca/F12]\nbudget: 3000\ntrials: 2\n"


def test_run_prints_the_table_alone_on_standard_output(write):
    result = command("run", write("c.yaml", CONFIG), "--trials", "3", "--seed", "0", "-j", "1")
    assert result.returncode == 0
    assert result.stdout == cli("report", "results/")[1]
    assert "c: 9 trials to run" in result.stderr


def test_a_second_process_compiles_nothing(write):
    several = write(
        "d.yaml", "algorithm: nsga2\nproblems: [kursawe, dtlz7]\nbudget: 300\ntrials: 1"
    )
    first, second = (command("run", write("c.yaml", CONFIG), several, "-o", name) for name in "ab")
    assert first.stdout == second.stdout
    assert "d: 2 trials to run" in second.stderr
    assert "Compiling" not in second.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "meca_tabel1"], "did you mean 'meca_table1'"),
        (["run", "meca_table1", "--trials", "2.5"], "trials: must be a whole number"),
        (["report", "."], "evobench run meca_table1"),
        (["audit", "sphere"], "unknown algorithm"),
        (["lits"], "No such command"),
    ],
)
def test_bad_input_exits_with_2_and_no_traceback(arguments, message):
    result = command(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr
    assert "Traceback" not in result.stderr


def test_help_loads_no_heavy_library():
    code = "import sys, evobench.cli; print({'numpy', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_list_shows_parameters_sourcing_and_the_table_of_functions():
    text = cli("list", "algorithms")[1]
    assert all(f"{name}: " in text for name in algorithms.REGISTRY)
    assert "MSASOS (stand-in" in text
    assert "default, printed" in cli("list", "algorithms", "--details")[1]
    assert "f10 offset-sphere" in cli("list", "suites", "sps-sos")[1]
    assert "rastrigin" in cli("list", "problems")[1]
    assert "meca_table6" in cli("list", "experiments")[1]


def test_check_validates_a_config_without_running_it(write):
    assert "is valid" in cli("check", write("c.yaml", CONFIG))[1]
    assert not Path("results").exists()


def test_verify_passes_stored_trials_and_names_an_edit_or_changed_code(write):
    write("mine.py", "def f(x):\n    return x[0]")
    trials = run(problems=["booth", {"function": "mine.py:f", "dimension": 1, "bounds": [0, 1]}])
    assert cli("verify", "results") == (
        0,
        "results/experiment: 6 of 6 trials were rerun, and all match to the bit.\n",
    )
    path = Path("results/experiment/trials.csv")
    path.write_text(path.read_text().replace(repr(float(trials.best[0])), "0.5", 1))
    write("mine.py", "def f(x):\n    return -x[0]")
    status, text = cli("verify", "results")
    assert status == 1
    assert "and 4 differ" in text
    assert "de on booth, trial 1: best is" in text
    assert "your code in mine.py has changed" in text


def test_trials_are_the_same_to_the_bit_on_a_generic_cpu(write):
    config = write("c.yaml", CONFIG.replace("]", ", {name: ackley, shift: random, rotate: true}]"))
    assert (
        command("run", config, "-o", "generic", env={"NUMBA_CPU_NAME": "generic"}).returncode == 0
    )
    cli("run", config)
    assert contents("generic/c") == contents("results/c")


def test_list_gives_a_line_for_each_and_the_details_of_one_that_is_named():
    overview = cli("list", "algorithms")[1].split("\n\n")[0]
    assert [line.split(":")[0] for line in overview.splitlines()] == list(algorithms.REGISTRY)
    assert "population" in cli("list", "algorithms", "GWO")[1]
    assert len(cli("list", "suites")[1].split("\n\n")[0].splitlines()) == len(SUITES)
    designs = cli("list", "suites", "engineering")[1].split("\n\n")[0].splitlines()[3:]
    assert [line.split()[:-2] for line in designs] == [[name] for name in SUITES["engineering"]]
    assert "limits:" in cli("list", "suites", "engineering/spring")[1]


def test_an_audit_with_another_budget_is_stored_apart_and_says_so():
    status, text = cli("audit", "random", "--budget", "20", "--trials", "1", "-j", "1")
    assert status == 0
    assert set(evobench.load("results/audit_random_budget=20").evaluations) == {20}
    assert "shorter than the usual audit" in " ".join(text.split())


# Each costs a good part of a small run's time, and one algorithm on a plain function needs none.
NOT_FOR_A_PLAIN_RUN = (
    *("pandas", "matplotlib", "scipy.stats", "scipy.linalg", "scipy.special", "moocore"),
    *("joblib", "psutil", "distributed", "jinja2", "tabulate", "pypdfium2", "openpyxl"),
    *("evobench.published.reader", "evobench.imports.files", "evobench.checks"),
    *("evobench.problems.cec.kernel", "evobench.algorithms.multiobjective"),
    *("evobench.problems.cec.recipes", "evobench.problems.wfg", "numpy.ma"),
    *("evobench.problems.further", "evobench.problems.fronts", "evobench.cli.checks"),
)


def test_a_plain_run_imports_no_heavy_module_that_it_does_not_need(write):
    config = write("plain.yaml", "algorithm: de\nproblem: sphere\nbudget: 300\ntrials: 2")
    cli("run", config, "-o", "warm")  # to compile, numba itself imports parts of scipy
    result = command("run", config, env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert (result.returncode, "numba" in imported) == (0, True)
    assert "sphere" in result.stdout
    assert imported.intersection(NOT_FOR_A_PLAIN_RUN) == set()
