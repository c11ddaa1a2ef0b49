"""`check` on printed designs."""

import re

import pytest
import xlsxwriter

from evobench.inputs.errors import InputError
from evobench.published.designs.headings import LIMIT, VALUE, role_of
from tests.support import cli

SPRING = (("d", "w"), ("D",), ("N",))


def said_of(output, who):
    """A design's lines, with its hints."""
    return "".join(re.findall(rf"(?m)^.*{re.escape(who)}:.*\n(?:  .*\n)*", output))


@pytest.fixture(scope="module")
def gwo():
    return cli("check", "gwo-designs")


def test_five_of_the_gwo_papers_eight_designs_are_impossible(gwo):
    status, output = gwo
    assert status == 1
    assert output.startswith("Read 8 designs")
    assert output.endswith("\n5 of 8 rows are impossible.\n")


@pytest.mark.parametrize(
    ("who", "findings"),
    [
        (
            "pressure-vessel, GWO",
            [
                "Th = 0.434500 is off the steps",
                "below the optimum, 6059.714335",
                "It fits pressure-vessel-continuous",
            ],
        ),
        ("pressure-vessel, ACO (Kaveh)", [r"limit 1 \(shell thickness\) by 1\.2e-4"]),
        ("pressure-vessel, GA (Coello)", ["its x gives 6280.76, not 6288.7445"]),
        ("spring, HS (Mahdavi)", [r"gives 0\.012887\d, not 0.0126706", r"limit 2 .* by 1\.4%"]),
        (
            "welded-beam, HS (Lee, Geem)",
            ["belongs to welded-beam-deb", r"\(buckling\) by 8\.\de-4, and by 2\.\de-4 or more"],
        ),
        ("pressure-vessel, DE (Huang)", ["no fault"]),
        ("spring, GWO", ["no fault"]),
        ("welded-beam, GWO", ["no fault"]),
    ],
)
def test_a_design_of_the_gwo_paper(gwo, who, findings):
    said = said_of(gwo[1], who)
    assert [finding for finding in findings if not re.search(finding, said)] == []
    assert ("It fits" in said) == (who == "pressure-vessel, GWO")


def test_a_problem_chooses_the_variant_and_counts_the_other_rows():
    _, output = cli("check", "gwo-designs", "--problem", "pressure-vessel-continuous")
    assert "Left out, 4 rows of other problems: spring, welded-beam." in output
    assert "no fault" in said_of(output, "GWO")
    assert output.endswith("2 of 4 rows are impossible.\n")


A, B = (
    ("0.05169", "0.356737", "11.28885", "0.012666"),
    ("0.051154", "0.349871", "12.076432", "0.0126706"),
)


def rows(pattern):
    return "".join(pattern.format(name, *x) + "\n" for name, x in (("GWO", A), ("HS", B)))


def turned(separator):
    lines = zip(("Variable", "d", "D", "N", "f(x)"), ("GWO", *A), ("HS", *B), strict=True)
    return "".join(separator.join(line) + "\n" for line in lines)


FORMS = {
    "named.csv": "Algorithm,d,D,N,Optimum weight\n" + rows("{},{},{},{},{}"),
    "numbered.csv": "Method,x1,x2,x3,g1,g2,f(x)\n" + rows("{},{},{},{},-0.1,N/A,{}"),
    "reordered.csv": "Method,Cost,x1 (N),x2 (D),x3 (d)\n" + rows("{0},{4},{3},{2},{1}"),
    "commas.csv": "Algorithm;d;D;N;Weight\n" + rows("{};{};{};{};{}").replace(".", ","),
    "bare.csv": rows("{},{},{},{},{}"),
    "listed.csv": "label,x,value\n" + rows("{},{} {} {},{}"),
    "turned.csv": turned(","),
    "table.md": "| Algorithm | $x_1$ | $x_2$ | $x_3$ | $f_{min}$ |\n|---|---|---|---|---|\n"
    + rows("| {} | {} | {} | {} | **{}** |"),
    "pasted.txt": "Algorithm Optimum variables Optimum weight\nd D N\n" + rows("{} {} {} {} {}"),
    "turned.txt": turned(" "),
    "table.tex": "\\begin{tabular}{lllll}\n"
    "Algorithm & \\multicolumn{3}{c}{Optimal values} & Optimum weight \\\\\n"
    " & $d$ & $D$ & $N$ & \\\\\n" + rows("{} & {} & {} & {} & {} \\\\") + "\\end{tabular}\n",
}


def assert_only_hs_is_accused(path):
    status, output = cli("check", path, "--problem", "spring")
    assert status == 1
    assert output.startswith("Read 2 designs, as spring")
    assert "no fault" in said_of(output, "GWO")
    assert "its x gives 0.012887" in said_of(output, "HS")
    assert output.endswith("\n1 of 2 rows are impossible.\n")


@pytest.mark.parametrize("name", FORMS)
def test_designs_are_read_as_papers_print_them(write, name):
    assert_only_hs_is_accused(write(name, FORMS[name]))


def test_designs_are_read_from_a_workbook():
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Algorithm", "d", "D", "N", "Weight"])
        sheet.write_row(1, 0, ["GWO", *map(float, A)])
        sheet.write_row(2, 0, ["HS", *map(float, B)])
    assert_only_hs_is_accused("t.xlsx")


def test_a_design_that_holds_if_cut_off_or_within_a_tolerance_is_only_suspect(write):
    lines = ["A,Ts,Th,R,L,Cost", "Cut,0.8125,0.4375,42.0984,176.6365,6059.7143"]
    lines.append("Near,0.8125,0.4375,42.09846000,176.63700000,6059.72624")
    status, output = cli("check", write("t.csv", "\n".join(lines)), "--problem", "pressure-vessel")
    assert "within a solver's usual tolerance" in said_of(output, "Near")
    assert (status, output.splitlines()[-1]) == (0, "0 of 2 rows are impossible.")


def test_a_row_without_its_variables_is_left_out_and_sound_designs_pass(write):
    path = write("t.csv", f"Algorithm,d,D,N,Weight\nGWO,{','.join(A)}\nGA,N/A,N/A,N/A,0.0127\n")
    status, output = cli("check", path, "--problem", "spring")
    assert status == 0
    assert "missing: GA." in output
    assert output.endswith("0 of 1 rows are impossible.\n")


@pytest.mark.parametrize(
    ("text", "problem", "cause"),
    [
        (FORMS["numbered.csv"], "welded-beam", "its variables are x1, x2, x3, but"),
        (FORMS["numbered.csv"], "three-bar-truss", "its variables are x1, x2, x3, but"),
        (FORMS["listed.csv"], "welded-beam", "3 variables, but welded-beam has 4"),
        (FORMS["bare.csv"], "welded-beam", "4 numbers, where 5 are expected"),
        (FORMS["named.csv"], "sprng", "did you mean 'spring'"),
        ("Algorithm d D N Mean\n" + rows("{} {} {} {} {}"), "spring", "which number is the"),
        (FORMS["named.csv"].replace(",d,", ",D,"), "spring", "each once"),
        (FORMS["named.csv"].replace("Optimum weight", "Mean"), "spring", "which number is the"),
        ("Algorithm,Best,Mean,Worst,Std\n" + rows("{},{},{},{},{}"), "spring", "names a variable"),
        ("A,x1,x2,x3,f\nGWO,11.28885,0.356737,0.05169,0.012666", "spring", "problem's order"),
        ("A,x1,x2,x3,x4,f\nGA,0.21,3.47,9.04,0.21,1.72", "pressure-vessel", "another problem's"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(write, text, problem, cause):
    with pytest.raises(InputError, match=cause):
        cli("check", write("t.csv", text), "--problem", problem)


@pytest.mark.parametrize(
    ("role", "headings"),
    [
        (0, ["d", "x1", "X_{1}", "x(1)", "x2 (d)", "d (in)", "W", "Wire diameter (d)"]),
        (1, ["D", "x_2", "D(x1)"]),
        (VALUE, ["f", "f(x)", "f_{min}", "Best", "Optimal cost", "Min. weight", "Fitness"]),
        (LIMIT, ["g1", "g_{2}(x)"]),
        ("", ["", "Algorithm", "Mean value", "Time (s)", "N-PSO", "Optimum variables", "FEs"]),
    ],
)
def test_the_spellings_of_a_heading(role, headings):
    assert [role_of(heading, SPRING) for heading in headings] == [role] * len(headings)
