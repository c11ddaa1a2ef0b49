"""Files as pandas, R, MATLAB and Excel save them: each is read rightly, or refused."""

import numpy as np
import pandas as pd
import pytest

from evobench import InputError
from evobench.planning.plan import load_plan
from tests.support import library, small

LABELS = ["F1", "F2", "F3"]
OPTIMA = np.array([[300.0], [400.0], [600.0]])
ERRORS = np.array([[5.5, 1.25, 9.5, 2.5, 7.0], [3.5, 8.25, 0.0, 6.5, 4.0], [9.25, 1.5, 2, 8, 3]])
RUNS = [f"run{k}" for k in range(1, 6)]
BARE, LABELLED = pd.DataFrame(ERRORS), pd.DataFrame(ERRORS, LABELS)
WIDE = pd.DataFrame(ERRORS, LABELS, RUNS).rename_axis("Function")
LONG = LABELLED.stack().rename_axis(["problem", "run"]).rename("error").reset_index()
SUMMARY = WIDE.agg(["min", "max", "mean", "std"], axis=1).set_axis(
    ["Best", "Worst", "Mean", "Std"], axis=1
)
FALLING = np.outer(np.arange(14, 0, -1), ERRORS[0])


def errors(only=LABELS, suite="cec2022", **entry):
    library("minionpy")
    problems = {"name": suite, "only": only, "dimension": 10}
    plan = load_plan(small(algorithm=entry, problems=problems))
    return [[outcome.error for outcome in runs] for runs in plan.imported.values()]


def as_in_r(matrix):
    rows, columns = (range(1, size + 1) for size in matrix.shape)
    return pd.DataFrame(matrix, list(map(str, rows)), [f"V{k}" for k in columns])


READABLE = {
    "pandas": BARE.to_csv(),
    "pandas, transposed": BARE.T.to_csv(),
    "pandas without its index": BARE.to_csv(index=False),
    "an index beside named runs": pd.DataFrame(ERRORS, columns=RUNS).to_csv(),
    "an index beside the labels": WIDE.reset_index().to_csv(),
    "labels": LABELLED.to_csv(),
    "labels, transposed": LABELLED.T.to_csv(),
    "a printed frame": LABELLED.T.to_string(),
    "statistics beside the runs": WIDE.join(SUMMARY).to_csv(),
    "statistics under the runs": LABELLED.join(SUMMARY).T.to_csv(),
    "write.csv": as_in_r(ERRORS).to_csv(quoting=2),
    "write.csv, transposed": as_in_r(ERRORS.T).to_csv(quoting=2),
    "write.table": as_in_r(ERRORS.T)
    .set_axis(LABELS, axis=1)
    .to_csv(sep=" ", quoting=2, index_label=False),
    "writetable": BARE.add_prefix("Var").to_csv(index=False),
    "savetxt with a header": "# " + LABELLED[::-1].T.to_csv(sep=" ", index=False),
    "timestamps": LONG.assign(at="2024-01-01 12:00").to_csv(index=False),
    "points on two lines": LONG.assign(x="[1.0 2.0\n 3.0]").to_csv(index=False),
    "points with semicolons": LONG.assign(x="1.0;2.0").to_csv(index=False),
    "decimal commas and spaces": BARE.to_csv(sep=" ", decimal=",", index=False, header=False),
    "a population's mean": LONG.assign(mean=3).to_csv(),
    "raw values": (LABELLED + OPTIMA).to_csv(),
}


@pytest.mark.parametrize("name", READABLE)
def test_what_programs_add_is_no_problem_and_no_run(write, name):
    found = errors(runs=write("runs.csv", READABLE[name]))
    assert sorted(found) == sorted(ERRORS.tolist())
    assert found[0] == ERRORS[0].tolist()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SUMMARY.to_csv(), "'Worst' is a statistic; use `quoted`"),
        (SUMMARY.assign(Trial=30).to_csv(), "'Worst' is a statistic"),
        (SUMMARY[["Best"]].to_csv(), "one number for each problem"),
        (WIDE.rename(columns={"run1": "A"})[["A"]].to_csv(), "one number for each problem"),
        (SUMMARY.reset_index().melt("Function").to_csv(), "its rows are statistics"),
        (BARE.to_csv(header=False), "first column is 0, 1, 2"),
        (BARE.T.to_csv(index=False), "first row is 0, 1, 2"),
        (BARE.add_prefix("run").to_csv(index_label="function"), "counts its problems from 0"),
        ("problem,iteration,error\nF1,1,9\nF1,2,8", "steps of a run"),
        ("problem,evals,error\n" + "".join(f"F1,{k},{9 - k}\n" for k in range(6)), "steps of"),
    ],
)
def test_what_only_looks_like_runs_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        errors(runs=write("runs.csv", text), label="A")


def test_numbers_that_may_or_may_not_be_the_functions_are_refused(write):
    with pytest.raises(InputError, match="numbers its problems 1, 2, 3"):
        errors(["F1", "F3", "F4"], runs=write("r.csv", as_in_r(ERRORS).to_csv()))
    with pytest.raises(InputError, match="first column is 1, 3, 4"):
        errors(["F1", "F3", "F4"], runs=write("r.csv", "1,.5,.5\n3,1.5,2.5\n4,1.5,2.5"))
    text = "function,error\n" + "".join(f"{k},1\n" for k in range(1, 30))
    with pytest.raises(InputError, match="F1 to F29; for that, use the suite cec2017-renumbered"):
        errors(["F5"], "cec2017", runs=write("r.csv", text))
    assert errors(["F5"], "cec2017-renumbered", runs="r.csv") == [[1]]
    with pytest.raises(InputError, match="F1 and F3 to F30"):
        errors(["F5"], "cec2017-renumbered", runs=write("r.csv", text + "30,1"))


def test_one_run_beyond_the_optimum_rules_out_raw_values(write):
    assert errors(["F1"], runs=write("r.csv", "F1,3,350,360")) == [[3, 350, 360]]
    for text in ("F1,290,350,360\nF2,410,410,410", "F1,3,301,302\nF2,401,402,403"):
        with pytest.raises(InputError, match="values: "):
            errors(["F1", "F2"], runs=write("r.csv", text))


def checkpoints(numbers, **keys):
    np.savetxt("x_1.txt", numbers)
    return errors(["F1"], runs="x_{number}.txt", **keys)[0]


def test_checkpoints_that_could_be_raw_values_need_the_key():
    assert checkpoints(FALLING) == ERRORS[0].tolist()
    with pytest.raises(InputError, match="values: "):
        checkpoints(FALLING + 300)
    assert checkpoints(FALLING + 300, values="raw") == ERRORS[0].tolist()


def test_a_file_is_not_a_competitions_by_its_width_alone():
    with pytest.raises(InputError, match=r"runs_in: .*often rise"):
        checkpoints(FALLING[::-1])
    assert checkpoints(FALLING[::-1], runs_in="columns") == FALLING[0].tolist()
    with pytest.raises(InputError, match="first run only rises"):
        checkpoints(np.column_stack([1000 * np.arange(1, 15), FALLING]))
    with pytest.raises(InputError, match="no count of evaluations"):
        checkpoints(np.vstack([FALLING[:3], FALLING]))


def test_the_heading_of_a_series_without_a_name_is_not_a_solved_run(write):
    write("x_1.txt", pd.Series([1.5, 0.0, 2.5]).to_csv(index=False))
    with pytest.raises(InputError, match="could be a heading or a result"):
        errors(["F1"], runs="x_{number}.txt")
    for text in ("error\n0\n1.5\n2.5\n", "0.0\n1.5\n2.5\n"):
        write("x_1.txt", text)
        assert errors(["F1"], runs="x_{number}.txt") == [[0, 1.5, 2.5]]


def test_a_problems_own_file_may_come_from_pandas(write):
    series = pd.Series(ERRORS[0])
    named = series.rename("error").to_csv(index=False)
    for text in (series.to_csv(), named, pd.DataFrame(FALLING).to_csv()):
        write("x_1.txt", text)
        assert errors(["F1"], runs="x_{number}.txt") == [ERRORS[0].tolist()]
