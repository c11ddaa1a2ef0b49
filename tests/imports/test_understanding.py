"""Every file, variable, column and status is understood, or named, or refused."""

import math
import struct
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

from evobench import InputError
from evobench.inputs import limits
from evobench.planning.plan import load_plan
from tests.support import cli, library, report_rows, run, small, study

SPHERE = {"name": "sphere", "dimension": 10}
TWO = [SPHERE, {"name": "rastrigin", "dimension": 10}]


def planned(problems=SPHERE, **entry):
    return load_plan(small(algorithm=entry, problems=problems))


def values(problems=SPHERE, **entry):
    """Those of the first problem, with None for a failed run."""
    runs = next(iter(planned(problems, **entry).imported.values()))
    return [None if outcome.reason else outcome.best for outcome in runs]


def remark(problems=SPHERE, **entry):
    return planned(problems, **entry).manifest.algorithms[0].remark


def suite(name, **keys):
    library("minionpy")
    return {"name": name, "dimension": 10, **keys}


@pytest.mark.parametrize("pattern", ["a_{number}.txt", "a/{label}/runs.txt", "{number:02}_10.txt"])
@pytest.mark.parametrize(
    ("name", "numbers", "message"),
    [
        ("cec2017", range(1, 30), "use the suite cec2017-renumbered"),
        ("cec2017-renumbered", [1, *range(3, 31)], "use the suite cec2017$"),
        ("cec2022", range(12), "counts its problems from 0"),
        ("cec2022", range(2, 14), "2 to 13, and cec2022 has 1 to 12"),
    ],
)
def test_files_that_are_numbered_otherwise_than_the_suite_are_refused(
    write, pattern, name, numbers, message
):
    for number in numbers:
        write(pattern.format(number=number, label=f"F{number}"), f"{number}.5\n{number}.75\n")
    for only in ([], ["F5"]):
        with pytest.raises(InputError, match=message):
            planned(suite(name, only=only), runs=pattern, values="errors")


def test_sheets_that_are_numbered_from_0_are_refused():
    book = openpyxl.Workbook()
    for number in range(12):
        book.create_sheet(f"F{number}").append([1.5, 2.5])
    book.save("a.xlsx")
    with pytest.raises(InputError, match="counts its problems from 0"):
        planned(suite("cec2022", only=["F5"]), runs="a.xlsx", sheet="F{number}", values="errors")


def test_the_files_that_no_problem_takes_are_named(write):
    for number in (1, 2, 3):
        write(f"a_{number}.txt", "1.5\n2.5\n")
    said = remark(suite("cec2022", only=["F2"]), runs="a_{number}.txt", values="errors")
    assert "Files that are not read: a_1.txt, a_3.txt." in said


CURVE = np.linspace(30, 1, 30) + 0.5


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"Best_score": 1.5, "curve": CURVE}, "choose from Best_score, curve"),
        ({"results": np.ones((2, 3, 4)), "t": np.ones((1, 4))}, "choose from results, t"),
        ({"a": np.ones(4), "b": {"errors": np.ones(3)}}, r"choose from a, b\.errors"),
        ({"a": np.ones(4), "b": np.array([np.ones(2), np.ones(3)], object)}, "choose from a, b"),
        ({"Convergence_curve": CURVE}, "holds no final results"),
        ({"results": np.ones((2, 3, 4))}, "is an array of 3 dimensions"),
        ({"results": np.ones(4) * 1j}, "is a complex array"),
    ],
)
def test_a_matlab_file_with_any_doubt_asks_for_the_variable(variables, message):
    savemat("a.mat", variables)
    with pytest.raises(InputError, match=f"sheet: .*{message}"):
        planned(runs="a.mat")


def test_the_variable_that_was_taken_is_named(caplog):
    savemat("a.mat", {"Best_score": 1.5, "curve": CURVE})
    assert values(runs="a.mat", sheet="Best_score") == [1.5]
    assert "from the variable Best_score" in caplog.text
    assert "The variables that are not read: curve." in caplog.text
    savemat("a.mat", {"results": {"errors": [1.5, 2.5], "name": "GA"}, "dim": 10, "note": "mine"})
    assert values(runs="a.mat") == [1.5, 2.5]
    assert "from the variable results.errors" in caplog.text


def element(kind, data):
    """One element of a MATLAB file of version 5."""
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def array(kind, name, shape, *parts):
    header = element(6, struct.pack("<II", kind, 0)) + element(5, struct.pack("<ii", *shape))
    return element(14, header + element(1, name) + b"".join(parts))


def with_object(kind):
    """Add an object and the nameless workspace to a.mat, as MATLAB does and scipy cannot."""
    ids = array(13, b"", (2, 1), element(6, struct.pack("<II", 1, 2)))
    names = b"".join(element(1, text) for text in (b"thing", b"MCOS", kind))
    opaque = element(14, element(6, struct.pack("<II", 17, 0)) + names + ids)
    workspace = array(9, b"", (1, 16), element(2, bytes(range(16))))
    Path("a.mat").write_bytes(Path("a.mat").read_bytes() + opaque + workspace)


def test_matlabs_objects_and_its_own_bytes_are_no_runs():
    savemat("a.mat", {"errors": [1.5, 2.5]})
    with_object(b"string")
    assert values(runs="a.mat") == [1.5, 2.5]
    savemat("a.mat", {"errors": [1.5, 2.5]})
    with_object(b"table")
    with pytest.raises(InputError, match="choose from errors, thing"):
        planned(runs="a.mat")
    savemat("a.mat", {"note": "no numbers"})
    with_object(b"string")
    with pytest.raises(InputError, match="holds no numbers"):
        planned(runs="a.mat")


@pytest.mark.parametrize("heading", ["status", "State", "exit_status"])
@pytest.mark.parametrize(
    "status", ["FAILED", "error", "timeout", "Timed out", "TrialState.FAIL", "error: no licence"]
)
def test_a_run_that_crashed_is_no_perfect_run(write, heading, status):
    text = f"problem,value,{heading}\nsphere,1.5,OK\nsphere,0,{status}\nsphere,2.5,completed"
    assert values(runs=write("a.csv", text)) == [1.5, None, 2.5]
    (runs,) = planned(runs="a.csv").imported.values()
    assert runs[1].reason == f"its status in the file is '{status}'"


@pytest.mark.parametrize("status", ["running", "0", "1", "", "maxiter"])
def test_an_unknown_status_is_refused_until_the_config_says_what_it_means(write, status):
    write("a.csv", f"problem,status,value\nsphere,ok,1.5\nsphere,{status},0")
    with pytest.raises(InputError, match=f"statuses: .*line 3: the status '{status}' is not known"):
        planned(runs="a.csv")
    assert values(runs="a.csv", statuses={status: "failed"}) == [1.5, None]
    assert values(runs="a.csv", statuses={status: "ok"}) == [1.5, 0]


def test_other_signs_of_a_bad_run_are_read_or_refused(write):
    write("a.csv", "problem,value,success\nsphere,1.5,True\nsphere,0,False\nsphere,2.5,True")
    with pytest.raises(InputError, match="'success' is not known"):
        planned(runs="a.csv")
    keys = {"headings": {"success": "status"}, "statuses": {True: "ok", False: "failed"}}
    assert values(runs="a.csv", **keys) == [1.5, None, 2.5]
    with pytest.raises(InputError, match="may tell of a failed run"):
        planned(runs=write("a.csv", "problem,value,error\nsphere,1.5,\nsphere,0,no licence"))
    write("a.csv", "problem,value,feasible\nspring,0.5,true\nspring,0.25,false")
    (runs,) = planned("spring", runs="a.csv", values="raw").imported.values()
    assert [outcome.violation for outcome in runs] == [0, math.inf]
    write("a.csv", "problem,value,g1\nspring,0.5,-0.3\nspring,0.25,0.7")
    with pytest.raises(InputError, match=r"'g1' is not known, and may rule runs out"):
        planned("spring", runs="a.csv", values="raw")


@pytest.mark.parametrize("run_numbers", [None, (1, 2, 1, 2), (1, 2, 3, 4)])
@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("model", "GA", "PSO"),
        ("ndim", "10", "30"),
        ("metric", "error", "time"),
        ("sigma", "0.1", "0.25"),
        ("noisy", "False", "True"),
    ],
)
def test_an_unknown_column_that_splits_the_runs_is_named_and_refused(
    write, heading, first, second, run_numbers
):
    rows = [
        f"{first},sphere,1.5",
        f"{first},sphere,2.5",
        f"{second},sphere,7",
        f"{second},sphere,8",
    ]
    lines = [f"{heading},problem,value", *rows]
    if run_numbers:
        lines = [f"{line},{k}" for line, k in zip(lines, ("run", *run_numbers), strict=True)]
    write("a.csv", "\n".join(lines))
    with pytest.raises(
        InputError, match=f"'{heading}' is not known, and splits .*{first}, {second}"
    ):
        planned(runs="a.csv", algorithm="GA")
    assert values(runs="a.csv", where={heading: first}) == [1.5, 2.5]
    assert values(runs="a.csv", headings={heading: "algorithm"}, algorithm=second) == [7, 8]
    if run_numbers != (1, 2, 1, 2):
        assert values(runs="a.csv", ignore=heading) == [1.5, 2.5, 7, 8]


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("model,problem,value\nGA,sphere,1\nPSO,sphere,2", {}, "'model' is not known"),
        ("algorithm,method,problem,value\nA,x,sphere,1\nA,y,sphere,2", {}, "'method' is not known"),
        ("ndim,problem,value\n30,sphere,1\n30,sphere,2", {}, "has 30 for sphere, of dimension 10"),
        ("model,problem,value\nPSO,sphere,1", {"algorithm": "GA"}, "which runs are GA's"),
        ("problem,value\nsphere,1", {"where": {"modle": "GA"}}, "where: .*modle"),
        ("problem,value\nsphere,1", {"where": {"problem": "F7"}}, "no row of a.csv has these"),
        ("problem,value,result\nsphere,0,failed", {"column": "value"}, "'result' has 'failed'"),
        ("problem,evals,value\n" + "sphere,100,1\nsphere,900,2\n" * 2, {}, "'evals' splits"),
        ("problem,iterations,value\n" + "sphere,5,1\nsphere,9,2\n" * 2, {}, "'iterations' splits"),
        ("sphere\n", {}, "has labels, but no runs"),
        ("1.5,2.5", {"where": {"model": "GA"}}, "where: is for a file with a header"),
    ],
)
def test_a_column_that_may_say_whose_runs_they_are_is_refused(write, text, keys, message):
    with pytest.raises(InputError, match=message):
        planned(runs=write("a.csv", text), **keys)


def test_the_run_says_what_it_took_and_what_it_left(write, caplog):
    rows = ["sphere,1,1.5,node1,0.25,v2", "sphere,2,2.5,node1,0.5,v2", "sphere,4,nan,node2,0.75,v2"]
    write("a.csv", "\n".join(["My runs", "problem,run,value,host,spread,version", *rows]))
    run(algorithm={"runs": "a.csv"}, problems=SPHERE)
    assert "a: 3 runs (1 failed) on 1 of the problems, from a.csv." in caplog.text
    for text in (caplog.text, " ".join(cli("report", "results")[1].split())):
        assert "Taken: the column 'value'." in text
        assert "not used: 'host', 'spread', 'version' (always v2)." in text
        assert "above the header: line 1." in text
        assert "numbers have gaps on sphere" in text


def test_blanks_at_the_end_of_a_column_get_a_note(write):
    write("a.csv", "sphere,rastrigin\n0.1,1.5\n0.2,2.5\n,3.5\n,1.25")
    assert "Where others have 4 runs, sphere has 2." in remark(TWO, runs="a.csv")
    write("a.csv", "sphere,rastrigin\n0.1,1.5\n,2.5\n0.2,3.5")
    assert values(TWO, runs="a.csv") == [0.1, None, 0.2]


def test_a_line_without_numbers_among_the_runs_is_refused(write):
    for gap in ("", '""', "# the second setting"):
        write("sphere.txt", f"0.5\n1.5\n{gap}\n0.25\n3.5")
        for name in ("{label}.txt", "sphere.txt"):
            with pytest.raises(InputError, match=r"runs_in: .*line 3 has no numbers"):
                planned(runs=name)
            assert values(runs=name, runs_in="rows") == [0.5, 1.5, 0.25, 3.5]


def test_the_progress_of_one_run_is_not_many_runs(write):
    np.savetxt("sphere.txt", CURVE)
    with pytest.raises(InputError, match=r"runs_in: .*only fall"):
        planned(runs="{label}.txt")
    assert values(runs="{label}.txt", runs_in="rows") == CURVE.tolist()
    write("a.csv", "problem,t,value\n" + "".join(f"sphere,{k},{v}\n" for k, v in enumerate(CURVE)))
    with pytest.raises(InputError, match="steps of a run"):
        planned(runs="a.csv")


def test_a_column_of_dimensions_without_a_heading_is_not_a_run(write):
    write("a.csv", "sphere,10,1.5,2.5\nrastrigin,10,3.5,0.5")
    with pytest.raises(InputError, match="the first number is its dimension"):
        planned(TWO, runs="a.csv")
    assert values(TWO, runs="a.csv", runs_in="columns") == [10, 1.5, 2.5]


def test_a_row_of_means_without_a_label_is_not_a_run():
    runs = np.random.default_rng(1).random((7, 2))
    np.savetxt("a.txt", [*runs, runs.mean(axis=0), runs.std(axis=0)], "%.5f")
    with pytest.raises(InputError, match="number 8 is the mean of the first 7"):
        planned(TWO, runs="a.txt")


def test_the_threshold_that_entrants_write_for_a_solved_run_ties_with_0(write):
    problems = suite("cec2022", only=["F1", "F9", "F12"])
    for name, error in (("zero", 0.0), ("solved", 1e-8)):
        np.savetxt(f"{name}.txt", np.full((3, 30), error))
    write("paper.csv", "problem,algorithm,mean,std\nF1,Q,1.00E-08,0\nF9,Q,1.00E-08,0\n")
    entries = [{"runs": f"{name}.txt", "values": "errors"} for name in ("zero", "solved")]
    published = {"source": "paper.csv", "trials": 30, "values": "errors"}
    run(algorithms=[*entries, {"quoted": "Q"}], problems=problems, published=published)
    rows = report_rows("results")
    assert [r["value"] for r in rows if r["statistic"] in ("rank_sum_p", "welch_p")] == ["1"] * 5
    assert {r["value"] for r in rows if r["statistic"] in ("rank", "error_mean")} == {"1", "0"}


def test_the_checkpoints_of_2022_are_rounded_down():
    np.savetxt("a_1.txt", np.outer(np.arange(16, 0, -1), [1.5, 2.5]))
    run(algorithm={"runs": "a_{number}.txt"}, problems=suite("cec2022", only=["F1"]))
    counts = study().samples["F1"]["a"].traces[0][:, 0].tolist()
    assert counts[:6] + counts[-1:] == [200, 316, 502, 796, 1261, 2000, 200_000]


def test_a_name_with_a_tab_gets_one_line(write):
    write("a.csv", 'algorithm,problem,value\n"my\tGA",sphere,1.5\n')
    with pytest.raises(InputError, match=r"the name 'my\\tGA' has a tab"):
        planned(runs="a.csv")


def test_evolopys_runs_are_read_and_its_averages_are_not(write):
    header = "Optimizer,objfname,ExecutionTime," + ",".join(f"Iter{k}" for k in range(1, 12))
    rows = [f"SSA,sphere,0.5,{'9.5,' * 10}{last}" for last in (1.5, 2.5)]
    assert values(runs=write("details.csv", "\n".join([header, *rows]))) == [1.5, 2.5]
    assert "Taken: the column 'Iter11'" in remark(runs="details.csv")
    with pytest.raises(InputError, match="one number for each problem under 'Iter11'"):
        planned(runs=write("experiment.csv", "\n".join([header, rows[0]])))


@pytest.mark.parametrize(
    "text",
    ["problem,value\n" + "sphere,no number\n" * 60, "no number," * 60],
    ids=["rows", "cells"],
)
def test_too_many_runs_are_refused_before_any_is_read(write, monkeypatch, text):
    monkeypatch.setattr(limits, "TRIALS", 50)
    with pytest.raises(InputError, match="more than the limit of 50"):
        planned(runs=write("a.csv", text))
