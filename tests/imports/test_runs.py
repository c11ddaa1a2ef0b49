"""Runs made elsewhere, in files of the layouts that people save."""

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from scipy.io import savemat

from evobench import InputError
from evobench.planning.plan import load_plan
from tests.support import cli, run, small, study

PROBLEMS = {"name": "meca", "only": ["F01", "F08"], "dimension": 2}
F08 = -837.9657745448674
RUNS = {"F01": [0.5, 1.5, 2.25], "F08": [-800.0, -700.5, -837.0]}


def imported(problems=PROBLEMS, **entry):
    plan = load_plan(small(algorithm=entry, problems=problems))
    return {labels[1]: [o.best for o in runs] for labels, runs in plan.imported.items() if runs}


@pytest.mark.parametrize(
    "text",
    [
        "problem,value\nF1,0.5\nF8,-800\nF1,1.5\nF8,-700.5\nf01,2.25\n8,-837\nF9,3",
        "Ours\nFunction;Run;Fitness\n1;1;0,5\n1;2;1,5\n1;3;2,25\n8;1;-800\n8;2;-700,5\n8;3;-837",
        "fid\tdim\tf\n1\t2\t.5\n1\t2\t1.5\n1\t2\t2.25\n1\t9\t7\n8\t2\t-800\n8\t2\t-700.5\n8\t2\t-837",
        "instance,函数,算法,y\n1,F1,A,.5\n2,F1,A,1.5\n3,F1,A,2.25\n"
        "1,F8,A,-800\n2,F8,A,-700.5\n3,F8,A,-837",
        "0.5 1.5 2.25\n-800 -700.5 -837",
        "  5.0e-01  -8.0e+02\n  1.5  -700.5\n  2.25  -837",
        "F8,-800,-700.5,-837\nF1,0.5,1.5,2.25",
        ",run1,run2,run3\nSphere,0.5,1.5,2.25\nSchwefel 2.26,-800,-700.5,-837",
        "function,1,2,3\n8,-800,-700.5,-837\n1,0.5,1.5,2.25",
        "F1,F8\n0.5,-800\n1.5,-700.5\n2.25,-837",
        "F1, 0.5, 1.5, 2.25\nF8, -800, -700.5, -837",
        "Schwefel 2.26,-800,-700.5,-837\nSphere,0.5,1.5,2.25",
        "F1 0,5 1,5 2,25\nF8 -800,0 -700,5 -837,0",
        "run,F1,F8\n1,0.5,-800\n2,1.5,-700.5\n3,2.25,-837",
    ],
)
def test_rows_and_matrices_are_read_either_way_round(write, text):
    assert imported(runs=write("runs.csv", text)) == RUNS


def test_workbooks_and_matlab_files_name_their_sheets():
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("D2")
    for row in RUNS.values():
        sheet.append([None, *row])
    book.save("runs.xlsx")
    savemat("runs.mat", {"best": np.array(list(RUNS.values())), "times": np.ones((2, 3)), "n": 3})
    assert imported(runs="runs.xlsx", sheet="D{dimension}") == RUNS
    assert imported(runs="runs.mat", sheet="best") == RUNS
    with pytest.raises(InputError, match=r"sheet: runs\.mat has several; choose from best, times"):
        imported(runs="runs.mat")


def save_with_xlsxwriter(rows):
    with xlsxwriter.Workbook("runs.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def save_with_openpyxl(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("runs.xlsx")


@pytest.mark.parametrize("save", [save_with_xlsxwriter, save_with_openpyxl])
def test_a_formula_that_was_never_computed_is_no_run(save):
    for rows in (
        [["problem", "value"], ["F1", "=1+1"]],
        [["F1", 0.5, "=1+1"], ["F8", -800, -700]],
        [[0.5, 1.5, "=1+1"], [-800, -700, -600]],
    ):
        save(rows)
        with pytest.raises(InputError, match=r"line \d: a formula has no saved value"):
            imported(runs="runs.xlsx")
    save([["problem", "run1", "run2", "mean"], ["F1", 0.5, 1.5, "=AVERAGE(B2:C2)"]])
    assert imported(runs="runs.xlsx") == {"F01": [0.5, 1.5]}


def test_hidden_runs_are_read_and_named():
    book = openpyxl.Workbook()
    for row in (["problem", "value"], ["F1", 0.5], ["F1", 1.5]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save("runs.xlsx")
    assert run(algorithm={"runs": "runs.xlsx"}, problems=PROBLEMS).best.tolist() == [0.5, 1.5]
    assert "the hidden rows of the sheet Sheet: 3." in " ".join(cli("report", "results")[1].split())


@pytest.mark.parametrize(
    ("text", "message", "settled"),
    [
        ("0.5 1.5\n-800 -700", "runs_in: .*either way", {"runs_in": "columns"}),
        ("problem,value\nF1,0.5\nF8,3", "values: .*`errors`", {"values": "errors"}),
        ("problem,run,A,B\nF1,1,0.5,7", "column: say which", {"column": "a"}),
    ],
)
def test_what_a_file_leaves_open_is_refused_with_the_key_that_settles_it(
    write, text, message, settled
):
    with pytest.raises(InputError, match=message):
        imported(runs=write("runs.txt", text))
    assert imported(runs="runs.txt", **settled)["F01"][0] == 0.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("problem,run,value\nF1,1,5\nF1,1,4", "line 3: the same run as line 2"),
        ("problem,run,value\nF1,1,5\nF1,mean,5", "'mean' is not a run's number"),
        ("problem,value\nF1,five", "line 2: 'five' is not a number"),
        ("problem;value\nF1;1,234", "decimal or thousands"),
        ("problem,value\nG7,1", "no run .* matches"),
        ("problem,mean,std\nF1,1,2\nF8,3,4", "a statistic; use `quoted`"),
        ("1 2 3\n4 5 6\n7 8 9", "no labels that match"),
        ("", "holds no numbers"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        imported(runs=write("runs.csv", text))


def test_a_file_of_several_algorithms_gives_one_or_all(write):
    write("all.csv", "algorithm,function,error\nA,8,1\nB,8,2\nB,8,nan")
    assert imported(runs="all.csv", label="mine", algorithm="a") == {"F08": [F08 + 1]}
    trials = run(algorithm={"runs": "all.csv"}, problems=PROBLEMS)
    assert list(zip(trials.algorithm, trials.status, strict=True)) == [
        ("A", "ok"),
        ("B", "ok"),
        ("B", "failed"),
    ]
    assert trials.error[:2].tolist() == [1, 2]


@pytest.mark.parametrize("transposed", [False, True])
def test_a_competitions_checkpoints_become_traces(transposed):
    errors = np.outer(np.arange(14, 0, -1), [1.0, 2.0, 4.0])
    np.savetxt("X_8_2.txt", errors.T if transposed else errors)
    entries = ["de", {"runs": "X_{number}_{dimension}.txt", "budget": 1000}]
    trials = run(algorithms=entries, problems=PROBLEMS)
    assert trials.error[6:].tolist() == [1, 2, 4]
    trace = study().samples["F08"]["X"].traces[1]
    assert trace[:5, 0].tolist() == [10, 20, 30, 50, 100]
    assert trace[-1].tolist() == [1000, F08 + 2]


def test_imported_runs_are_marked_kept_replaced_and_skipped_by_verify(write, caplog):
    entries = ["de", {"runs": write("theirs.txt", "0.5 1.5 2.25\n-800 -700.5 -837")}]
    first = run(algorithms=entries, problems=PROBLEMS)
    assert run(algorithms=entries, problems=PROBLEMS).equals(first)
    assert "theirs (imported)" in cli("report", "results")[1]
    assert "6 of 6 trials were rerun (6 imported ones are skipped)" in cli("verify", "results")[1]

    write("theirs.txt", "0.5 1.5 2.25\n-800 -700.5 -600")
    assert run(algorithms=entries, problems=PROBLEMS).best.tolist()[-1] == -600
    assert "3 stored trials are superseded (the runs imported for theirs changed)" in caplog.text


def test_a_quoted_column_needs_a_table_and_gets_no_trials(write):
    entries = ["de", {"quoted": "JADE"}]
    with pytest.raises(InputError, match="under `published`"):
        run(algorithms=entries)
    write("paper.csv", "problem,algorithm,mean,std\nsphere,JADE,1.25e-3,2.5e-4")
    trials = run(algorithms=entries, published={"source": "paper.csv", "trials": 30})
    assert set(trials.algorithm) == {"de"}
    text = cli("report", "results")[1]
    assert "JADE (quoted)" in text
    assert "1.25e-03 (2.5e-04)" in text
