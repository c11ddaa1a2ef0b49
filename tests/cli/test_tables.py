"""`check` and `read` on a paper's tables."""

import json
from pathlib import Path

import openpyxl
import pytest

from evobench import InputError
from evobench.planning.plan import load_plan
from tests.support import cli, command, study

GWO_ROWS = {f"F{k}, GWO" for k in (1, 2, 3, 4, 7, 8, 9, 10, *range(15, 24))} | {"F15, DE"}


def checked(write, text, *options):
    return cli("check", write("t.csv", text), *options)[1]


@pytest.mark.parametrize(
    "text",
    [
        "Function,Best_D10,Worst_D10,Mean_D10,Std_D10\nF1,5,1,100,-3",
        "Function,GWO_mean,GWO_std\nF1,100,-3",
        "Function,Min,Max,Mean Error\nF1,1,5,100",
    ],
)
def test_compound_headings_are_one_row(write, text):
    lines = checked(write, text).splitlines()
    assert lines[0].startswith("Read a table (line 2): 1 problem (F1);")
    assert lines[-1] == "1 of 1 rows are impossible."


def test_means_alone_are_tested_only_against_optima(write):
    text = "F,A,B\nF1,1.5,-2.5\nF99,1,1"
    assert checked(write, text).splitlines()[-1].startswith("Nothing could be tested")
    found = checked(write, text, "--suite", "classic23")
    assert "line 2: F1, B: the mean lies below the optimum, 0" in found
    assert "without an optimum: F99" in found
    assert found.endswith("1 of 2 rows are impossible.\n")


def test_with_its_suite_the_gwo_paper_has_18_impossible_rows(write):
    path = write("gwo.txt", "")
    cli("read", "gwo", "-o", path)
    status, text = cli("check", path, "--suite", "classic23", "--trials", 30)
    named = {
        line.split(": ")[1].split(", ", 1)[1] for line in text.splitlines() if "(printed" in line
    }
    assert status == 1
    assert named == GWO_ROWS
    assert "a sign of the form without the floor" in text


def test_errors_are_held_against_0_and_the_numbering_is_said(write):
    rows = [f"F{k},{k}.5,0.1" for k in range(1, 29)]
    found = checked(
        write, "\n".join(["F,Mean,Std", *rows, "F29,0.5,9.0"]), "--suite", "cec2017", "--trials", 51
    )
    assert "It is read as errors" in found
    assert "renumbered" in found
    assert "F29: the std is too large" in found
    assert found.endswith("1 of 29 rows are impossible.\n")


@pytest.mark.parametrize(
    ("suite", "rows", "hint"),
    [
        ("cec2014", "F1,3.5,1\nF23,2.00E+02,0\nF24,2.24E+02,1", "centre of the box on F23, which"),
        ("classic23", "F5,28.95,0.02", "centre of the box on F5"),
        ("classic23", "F1,0,0\nF2,0,0\nF9,0,0\nF10,8.88e-16,0", "exact on all functions"),
        ("classic23", "F6,0.51,0.6", "without the floor"),
        ("classic23", "F20,-3.3220,0", "a sign of classic23-matlab"),
        ("classic23-matlab", "F20,-3.32237,0", "a sign of classic23."),
        ("classic23", "F19,-0.30048,0", "[1, 3]"),
        ("classic23", "F8,-40000.5,9.5", "--dimension 30"),
        ("classic23", "F1,0,0\nF5,26.8,0.5\nF6,0.533,0.6\nF18,3,0.01\nF20,-3.32,0.01", None),
        ("cec2022", "F1,0.00E+00,1.2E-14", None),
    ],
)
def test_hints_are_not_impossible(write, suite, rows, hint):
    found = checked(write, f"F,Mean,Std\n{rows}", "--suite", suite, "--trials", 30)
    hints = [line for line in found.splitlines() if line.startswith("Hint")]
    assert [hint in line for line in hints] == [True] * bool(hint)
    assert found.splitlines()[-1].startswith(("0 of", "Nothing"))


@pytest.mark.parametrize("ending", ["txt", "md", "tex", "csv", "html", "xlsx"])
def test_findings_in_each_format(write, ending):
    path, output = write("t.csv", "F,<A>\nF1,1.5 (-2)"), Path(f"found.{ending}")
    assert cli("check", path, "--statistics", "mean,std", "-o", output) == (1, "")
    if ending == "xlsx":
        text = str(list(openpyxl.load_workbook(output).active.values))
    else:
        text = output.read_text()
    assert "he std is negative" in text
    assert "line 2" in text
    assert ending not in ("html", "md", "tex") or "<A>" not in text


def test_what_read_prints_reads_back_unchanged(write):
    text = (
        'Table 3\nF,Dim,Runs,Mean,Std\n#1,10,51,1.50E-3,0\n"a, b",30,51,2,1\n\n'
        "Table 4\nF,DE\nF1,1.5 (2.5)"
    )
    printed = cli("read", write("t.csv", text))[1]
    assert printed.splitlines()[:2] == [
        "table,problem,dimension,algorithm,statistic,at,value,note,panel,metric,against,mark,bold",
        "3,#1,10,,mean,,1.50e-3,,,,,,",
    ]
    assert cli("read", write("again.csv", printed))[1] == printed
    printed = cli("read", "sps-sos")[1]
    assert cli("read", write("again.csv", printed))[1] == printed


def test_marks_ranks_panels_and_bold_read_back_unchanged(write):
    text = (
        "| F | DE | GA |\n|---|---|---|\n| Basic | | |\n| F1 | **1.5** (0.5) | 2.5 (0.5)+ |\n"
        "| Shifted | | |\n| F1 | 3.5 (0.5) | 4.5 (0.5)= |\n| +/=/- | | 1/1/0 |"
    )
    printed = cli("read", write("t.md", text))[1]
    for line in (",F1,,DE,mean,,1.5,,Basic,,,,true", ",F1,,GA,mean,,4.5,,Shifted,,,=,"):
        assert line in printed.splitlines()
    assert ",,,GA,ties,,1,,,,,," in printed.splitlines()
    assert cli("read", write("again.csv", printed))[1] == printed


def test_explain_shows_the_cut_and_the_roles(write):
    path = write("t.csv", "F,GWO,,PSO,\n,Mean,Std,Mean,Std\nF1,1.5,0.5,2.5,0.5")
    lines = [" ".join(line.split()) for line in cli("read", path, "--explain")[1].splitlines()]
    assert lines[1:3] == ["F | GWO GWO PSO PSO", "| Mean Std Mean Std"]
    assert "Taken as algorithm: GWO, PSO" in lines


def test_standard_input_is_checked_without_the_compiler_or_pandas():
    done = command("check", "-", input="F DE\nF1 1.5 (-0.5)", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "1 of 1 rows are impossible.")
    assert not {"numba", "pandas", "scipy"} & set(done.stderr.split())


def test_a_table_becomes_a_config_that_marks_its_guesses(write):
    path = write("paper/t.txt", "F Grey Wolf PSO\nF1 1.5 2.5\nF14 1.0 2.0\nF77 1.0 2.0")
    options = ["--suite", "classic23", "--algorithms", "GWO,PSO", "--config", "out/c.yaml"]
    cli("read", path, *options)
    marked = [
        line.split()[0]
        for line in Path("out/c.yaml").read_text().splitlines()
        if "# CONFIRM" in line
    ]
    assert marked[:5] == ["-", "-", "dimension:", "budget:", "trials:"]
    manifest = load_plan("out/c.yaml").manifest
    assert [(a.name, a.published_as) for a in manifest.algorithms] == [
        ("gwo", "GWO"),
        ("pso-w", "PSO"),
    ]
    assert [(p.label, p.dimension) for p in manifest.problems] == [("F1", 30), ("F14", 2)]
    assert len(manifest.published.entries) == 4
    with pytest.raises(InputError, match="may hold your edits"):
        cli("read", path, *options)


def test_a_config_has_the_tables_dimensions_and_quotes_what_evobench_lacks(write):
    text = "Errors of 25 runs\nF,D,L-SHADE,New: X\nF1,10,0,1\nF1,20,0,2\nF3,10,0,1\nF3,20,0,2"
    cli("read", write("t.csv", text), "--suite", "cec2022", "--config", "c.yaml")
    config = Path("c.yaml").read_text()
    for words in (
        "name: lshade",
        '{quoted: "New: X"}',
        "[10, 20]\n",
        "trials: 25\n",
        "values: errors",
    ):
        assert words in config
    assert json.loads(config.split("budget: ")[1].split("  #")[0])["F3 D20"] == 1_000_000


def test_the_table_is_never_overwritten(write):
    path = write("t.csv", "F,DE\nF1,1.5")
    for name in ("read", "check"):
        with pytest.raises(InputError, match="being read"):
            cli(name, path, "-o", path)


def test_two_commands_give_verdicts_and_a_quoted_column_gets_none(write):
    path = write("t.csv", "F,DE,Other\nF1,1.0e-30 (1e-31),1.5 (0.5)")
    cli("read", path, "--suite", "classic23", "--config", "c.yaml")
    cli("run", "c.yaml", "--jobs", 1, "--trials", 10)
    verdicts = study("results/c").judgement.verdicts
    assert {place.algorithm: v.word for place, v in verdicts.items()} == {"DE": "worse"}
