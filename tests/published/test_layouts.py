"""One table in the layouts that papers and programs give it."""

import pytest

from evobench import InputError
from tests.published.support import USUAL, figures, pairs, reading, remarks

CELLS = "F1,1.5e-3,2e-4,4.5,0.25\nF2,-7.5,0.5,120,11"
SAME = {
    "two header rows": f"F,GWO,,PSO,\n,Ave,Std,Ave,Std\n{CELLS}",
    "headings at the right of their spans": f",,GWO,,PSO\nNo.,Mean,SD,Mean,SD\n{CELLS}",
    "labels after two header rows": "GWO,,PSO,,Function\nMean,Std,Mean,Std,\n"
    "1.5e-3,2e-4,4.5,0.25,F1\n-7.5,0.5,120,11,F2",
    "three header rows": f"Function,Algorithms,,,\n,GWO,,PSO,\n,Mean,Std. Dev.,Mean,Std. Dev.\n"
    f"{CELLS}",
    "pandas' header": f"algorithm,GWO,GWO,PSO,PSO\n,mean,std,mean,std\nfunction,,,,\n{CELLS}",
    "statistics over algorithms": "fid,Mean,,Std,\n,GWO,PSO,GWO,PSO\n"
    "F1,1.5e-3,4.5,2e-4,0.25\nF2,-7.5,120,0.5,11",
    "compound headings": f"fid,GWO_mean,GWO_std,PSO_mean,PSO_std\n{CELLS}",
    "compound headings, turned": f",Mean (GWO),Std (GWO),mean_PSO,std_PSO\n{CELLS}",
    "a std beside each name": f"Function,GWO,Std,PSO,Std\n{CELLS}",
    "statistics as rows": "F,,GWO,PSO\nF1,Mean,1.5e-3,4.5\n,Std,2e-4,0.25\n"
    "F2,Mean,-7.5,120\n,Std,0.5,11\n,Rank,1,2",
    "the label in the middle": "F,Index,GWO,PSO\n,Mean,1.5e-3,4.5\nF1,Std,2e-4,0.25\n"
    ",p-value,,0.01\n"
    ",Mean,-7.5,120\nF2,Std,0.5,11\n,p-value,,0.02",
    "the label on its own line": "F,GWO,PSO\nF1,,\nMean,1.5e-3,4.5\nStd,2e-4,0.25\n"
    "F2,,\nMean,-7.5,120\nStd,0.5,11\nMean rank,1.5,1.5",
    "label and statistic in one cell": ",GWO,PSO\nF1 mean,1.5e-3,4.5\nF1 std,2e-4,0.25\n"
    "F2 mean,-7.5,120\nF2 std,0.5,11",
    "the std on the next row": "F,GWO,PSO\nF1,1.5e-3,4.5\n,(2e-4),(0.25)\nF2,-7.5,120\n,(0.5),(11)",
    "the std in the next column": "F,GWO,,PSO,\nF1,1.5e-3,(2e-4),4.5,(0.25)\n"
    "F2,-7.5,(0.5),120,(11)",
    "marks and totals": "Problem,GWO,PSO,Remarks\nF1,**1.5e-3** (2e-4),4.5 (0.25)+,easy\n"
    "F2,-7.5±0.5(+),120 (11) ≈,\n+/-/=,1/0/1,0/1/1,\nMean rank,1.5,1.5,",
    "columns of marks": "F,GWO,,,PSO,,\n,Mean,Std,,Mean,Std,\nF1,1.5e-3,2e-4,+,4.5,0.25,-\n"
    "F2,-7.5,0.5,=,120,11,+\nw/t/l,,,1/1/0,,,1/0/1",
    "algorithms as rows": "Function,Algorithm,Mean,Std\nF1,GWO,1.5e-3,2e-4\n,PSO,4.5,0.25\n"
    "F2,GWO,-7.5,0.5\n,PSO,120,11",
    "algorithms outside": "Method,Function,Mean,Std\nGWO,F1,1.5e-3,2e-4\n,F2,-7.5,0.5\n"
    "PSO,F1,4.5,0.25\n,F2,120,11",
    "algorithms without a heading": ",,mean,std\nF1,GWO,1.5e-3,2e-4\nF1,PSO,4.5,0.25\n"
    "F2,GWO,-7.5,0.5\nF2,PSO,120,11",
    "a section for each problem": "Algorithm,Mean,Std\nF1,,\nGWO,1.5e-3,2e-4\nPSO,4.5,0.25\n"
    "F2,,\nGWO,-7.5,0.5\nPSO,120,11",
    "a section for each algorithm": "Function,Mean,Std\nGWO,,\nF1,1.5e-3,2e-4\nF2,-7.5,0.5\n"
    "PSO,,\nF1,4.5,0.25\nF2,120,11",
    "a section for each statistic": "Function,GWO,PSO\nMean,,\nF1,1.5e-3,4.5\nF2,-7.5,120\n"
    "Std,,\nF1,2e-4,0.25\nF2,0.5,11",
    "transposed": "Algorithm,F1,,F2,\n,mean,std,mean,std\nGWO,1.5e-3,2e-4,-7.5,0.5\n"
    "PSO,4.5,0.25,120,11",
    "transposed, with statistics as rows": ",,F1,F2\nGWO,Mean,1.5e-3,-7.5\n,Std,2e-4,0.5\n"
    "PSO,Mean,4.5,120\n,Std,0.25,11",
    "problems over algorithms": ",F1,F1,F2,F2\n,GWO,PSO,GWO,PSO\nmean,1.5e-3,4.5,-7.5,120\n"
    "std,2e-4,0.25,0.5,11",
    "algorithms over problems": ",GWO,,PSO,\n,F1,F2,F1,F2\nmean,1.5e-3,-7.5,4.5,120\n"
    "std,2e-4,0.5,0.25,11",
    "what is known, and comparisons": "F,Theoretical optimum,GWO,PSO,Improvement (%),GWO vs PSO\n"
    "F1,0.0,1.5e-3 (2e-4),4.5 (0.25),99.5,0.01\nF2,-9.5,-7.5 (0.5),120 (11),12.5,0.02",
    "a corner that names the columns": "Algorithm,GWO,PSO\nF1,1.5e-3±2e-4,4.5±0.25\n"
    "F2,-7.5±0.5,120±11",
    "panels": "F,GWO,\n,Mean,Std\nF1,1.5e-3,2e-4\nF2,-7.5,0.5\nF,PSO,\n,Mean,Std\nF1,4.5,0.25\n"
    "F2,120,11",
    "halves side by side": "F,GWO,PSO,F,GWO,PSO\n"
    "F1,1.5e-3 (2e-4),4.5 (0.25),F2,-7.5 (0.5),120 (11)",
    "groups, names and an index": ",Type,No.,Name,fmin,GWO,PSO\n"
    "0,Unimodal,F1,Sphere,0,1.5e-3 (2e-4),4.5 (0.25)\n"
    "1,,F2,Easom,-9,-7.5 (0.5),120 (11)",
    "sections that only group": "F,GWO,PSO\nUnimodal functions,,\nF1,1.5e-3 (2e-4),4.5 (0.25)\n"
    "Multimodal,,\nF2,-7.5 (0.5),120 (11)\nNote: the best is bold, ties too",
    "a header that lacks its corner": "GWO,PSO\nF1,1.5e-3 (2e-4),4.5 (0.25)\n"
    "F2,-7.5 (0.5),120 (11)",
    "a heading for two numbers": "F,GWO,PSO\n,Mean/Std,Mean/Std\nF1,1.5e-3/2e-4,4.5/0.25\n"
    "F2,-7.5/0.5,120/11",
}


@pytest.mark.parametrize("layout", SAME)
def test_one_table_in_many_layouts(write, layout):
    assert figures(write("t.csv", SAME[layout])) == USUAL


BY_DIMENSION = {("F1", "DE", "mean", 10): 1.5, ("F1", "DE", "mean", 30): 2.5}
BY_DIMENSION |= {("F2", "DE", "mean", 10): 3.5, ("F2", "DE", "mean", 30): 4.5}


@pytest.mark.parametrize(
    "text",
    [
        "F,Dim,DE\nF1,10,1.5\n,30,2.5\nF2,10,3.5\n,30,4.5",
        "D,F,DE\n10,F1,1.5\n,F2,3.5\n30,F1,2.5\n,F2,4.5",
        "F,DE_mean_D10,DE_mean_D30\nF1,1.5,2.5\nF2,3.5,4.5",
        "F,10D,30D\n,DE,DE\nF1,1.5,2.5\nF2,3.5,4.5",
        "F,DE,\nD,10,30\nF1,1.5,2.5\nF2,3.5,4.5",
        "F,DE\nD = 10,\nF1,1.5\nF2,3.5\nD = 30,\nF1,2.5\nF2,4.5",
        "F,DE\nF1 (D=10),1.5\nF1 (D=30),2.5\nF2 D10,3.5\nF2 D30,4.5",
        "Table 1: 10 dimensions\nF,DE\nF1,1.5\nF2,3.5\n\nTable 2: D=30\nF,DE\nF1,2.5\nF2,4.5",
    ],
)
def test_dimensions(write, text):
    path = write("t.csv", text)
    assert figures(path) == BY_DIMENSION
    assert set(figures(path, dimension=30).values()) == {2.5, 4.5}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("problem,NEA,FES\nf1,1.5,2.5", pairs({"f1": (1.5, 2.5)}, ("NEA", "FES"), ["mean"])),
        ("problem,mean,FES\nf1,1.5,900", pairs({"f1": (1.5, 900)}, [""], ["mean", "evaluations"])),
        ("F,A,D,M\n#1,1.5,2.5,3", pairs({"#1": (1.5, 2.5, 3)}, "ADM", ["mean"])),
        (
            "F,DE/best/1,DE-best,PSO\n1,1.5,2.5,3\n2,0,0,0",
            pairs({"1": (1.5, 2.5, 3), "2": (0, 0, 0)}, ("DE/best/1", "DE-best", "PSO"), ["mean"]),
        ),
        (
            "F,Min,Max,Mean Error,mean_time\nF1,1,9,4,2.5",
            pairs({"F1": (1, 9, 4, 2.5)}, [""], ["best", "worst", "mean", "seconds"]),
        ),
        (
            "Problem,M,D,NSGA-II\nDTLZ1,3,7,1.5e-2\n,5,9,2.5e-2",
            {
                (f"DTLZ1 M{m}", "NSGA-II", name, d): value
                for m, d, mean in ((3, 7, 0.015), (5, 9, 0.025))
                for name, value in (("mean", mean), ("objectives", m))
            },
        ),
        (
            "Algorithm,Best,Mean\nGWO,1.5,2.5\nPSO,3.5,4.5",
            pairs({"unnamed": (1.5, 2.5, 3.5, 4.5)}, statistics=["best", "mean"]),
        ),
        ("Mean,Std\n1.5,0.5\n2.5,1", pairs({"F1": (1.5, 0.5), "F2": (2.5, 1)}, [""])),
        (
            ",Sphere,Ackley\navg,1.5,2.5\nstd,0.5,1",
            pairs({"Sphere": (1.5, 0.5), "Ackley": (2.5, 1)}, [""]),
        ),
        ("F,DE,\n,Odd,Std\nF1,1.5,0.5", {("F1", "DE", "std"): 0.5}),
        ("F,Function,DE\n3,Zakharov,1.5\n4,Levy,nan ± nan", {("3", "DE", "mean"): 1.5}),
        (",min,50%,max\nC1,1,2.5,4", pairs({"C1": (1, 2.5, 4)}, [""], ["best", "median", "worst"])),
        ("f,0.1,mean-shift\na,1,2", pairs({"a": (1, 2)}, ("0.1", "mean-shift"), ["mean"])),
        ("problem,algorithm,std\nmean field,0.1,2.5", {("mean field", "0.1", "std"): 2.5}),
        ("problem,GA,best-of\nF1,1.5,2.5", pairs({"F1": (1.5, 2.5)}, ("GA", "best-of"), ["mean"])),
        ("problem,algorithm,mean\nbest fit,best,1.5", {("best fit", "best", "mean"): 1.5}),
        ("F,Method,IGD mean,IGD+ mean\nZDT1,A,1.5,1.2", {("ZDT1", "A", "mean"): 1.5}),
        ("F,Method,IGD+ mean,IGD+ std\nZDT1,A,1.5,0.1", pairs({"ZDT1": (1.5, 0.1)}, "A")),
        ("problem,DE\ntest,1.5\nSum,1.5", {("test", "DE", "mean"): 1.5}),
        ("F,GA,3D-PSO\nF1,1.5,2.5", pairs({"F1": (1.5, 2.5)}, ("GA", "3D-PSO"), ["mean"])),
        ("F,GA,SE\nF1,1.5 (0.5),2.5 (0.1)", pairs({"F1": (1.5, 0.5, 2.5, 0.1)}, ("GA", "SE"))),
        ("A,,Function\nMean,Std,\n1.5,0.5,F7", pairs({"F7": (1.5, 0.5)}, "A")),
        ("F,GA,SE\nF1,1.5,0.1", {("F1", "GA", "mean"): 1.5}),
        ("F,A,B\nF1,1.5 (2),2.5 (3)", pairs({"F1": (1.5, 2, 2.5, 3)}, "AB")),
        ("F,DE\nF1 D10,1.5\nF2,2.5", {("F1", "DE", "mean", 10): 1.5, ("F2", "DE", "mean"): 2.5}),
        (
            "Problem,Obj.,RVEA\nDTLZ1,3,0.5",
            pairs({"DTLZ1": (0.5, 3)}, ["RVEA"], ["mean", "objectives"]),
        ),
        ("Sphere (d=10)\nMethod,Mean\nPSO,1.5", {("Sphere", "PSO", "mean", 10): 1.5}),
        ("Median and IQR\nF,DE\nF1,1.5 (0.5)", {("F1", "DE", "median"): 1.5}),
    ],
)
def test_headings_that_could_be_taken_for_something_else(write, text, expected):
    assert figures(write("t.csv", text)) == expected


@pytest.mark.parametrize(
    ("text", "cause", "options", "count"),
    [
        ("1.5,0.5\n2.5,1.5", "no header", {"statistics": ("mean", "std")}, 4),
        (
            f"F,GWO,,PSO,\n{CELLS}",
            "too few headings",
            {"statistics": ("mean", "std")},
            8,
        ),
        (
            f"F,Mean,Std,Mean,Std\n{CELLS}",
            "given twice",
            {"algorithms": ("GWO", "PSO")},
            8,
        ),
        ("F,A,B\nF1,1.5 (2),0.5 (1)", "a std or a rank", {"statistics": ("mean", "rank")}, 4),
        ("F,A\nF1,1.5e-9 (3)", "a std or a rank", {"statistics": ("mean", "rank")}, 2),
        (
            "F,A,B,C\nF1,1.5 (1),2.5 (4),3.5 (7)\nF2,3.5 (5),2.5 (3),1.5 (2)",
            "a std or a rank",
            {"statistics": ("mean", "rank")},
            12,
        ),
        ("F,A,B\nF1,1.5(-3),2.5(0)", "a power of ten", {"statistics": ("mean", "std")}, 4),
        ("F,Mean (×10^-3)\nF1,1.5", "as they were measured", {"statistics": ("mean",)}, 1),
        ("F,A\nF1 (x 1e4),1.5", "as they were measured", {"statistics": ("mean",)}, 1),
        ("Mean log10 error\nF,A\nF1,-1.5", "as they were measured", {"statistics": ("mean",)}, 1),
        (
            "F,GWO,Average,PSO\nF1,1.5,2.0,2.5",
            "is an algorithm",
            {"algorithms": ("GWO", "all", "PSO"), "statistics": ("mean",)},
            3,
        ),
        ("F,A,B\nF1,1.5,2.5\n,0.1,0.2", "given twice", {"statistics": ("mean", "std")}, 4),
        ("p-values of the test\nF,A,B\nF1,0.01,0.2", "holds tests", {"statistics": ("mean",)}, 2),
        (
            "F,A,B,Average\nF1,1.5,2.5,2.0",
            "is an algorithm",
            {"algorithms": ("A", "B", "all"), "statistics": ("mean",)},
            3,
        ),
    ],
)
def test_a_layout_in_doubt_is_refused_with_its_rows_and_the_options(
    write, text, cause, options, count
):
    path = write("t.csv", text)
    with pytest.raises(InputError, match=rf"(?s){cause}.*as they were cut:.* \| .*--(alg|stat)"):
        figures(path)
    assert len(figures(path, **options)) == count


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("problem,mean,evaluations\nF1,1.5,15.000", "decimal or thousands"),
        ("function,run,error\nF1,1,0.5\nF1,2,0.7", "single runs"),
        ("F,A,B\nF1,1.5-,2.5", "a minus sign or a mark"),
        ("F,A\nF1,1.2.3", "'1.2.3' is not a number"),
        ("F,Dim,A\nF1,big,1.5", "not a whole number"),
        (",1e999,±,Function", "no rows of numbers"),
    ],
)
def test_what_could_be_misread_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        figures(write("t.csv", text))


def test_errors_beside_raw_values(write):
    path = write(
        "t.csv", "function,runs,best_mean,best_std,error_mean,pop_mean\nf5,51,502.5,1.5,2.5,4"
    )
    assert figures(path) == pairs({"f5": (502.5, 1.5, 51)}, [""], ["mean", "std", "runs"])
    assert "--values" in remarks(path)
    assert figures(path, values="errors")["f5", "", "mean"] == 2.5


def test_all_that_is_left_out_is_named(write):
    text = (
        "Table 1: Parameters\nName,Low,High\nrate,0.1,0.9\n\n"
        "Table 2: Mean errors of 51 runs\nF,DE,Why\nF1,1.5,hard\n# F2,2.5\nF3,inf,\nTotal,1.5,"
    )
    path = write("t.csv", text)
    (table,) = reading(path).tables
    assert (table.name, table.runs, table.errors, len(table.entries)) == ("2", 51, True, 1)
    for words in ("Skipped table 1", "Why", "comments: line 8", "'inf'", "totals: Total"):
        assert words in remarks(path)


def test_tables_are_chosen_by_their_number(write):
    path = write("t.csv", "F,DE\nF1,1.5\n\nF,DE\nF1,2.5")
    assert [table.name for table in reading(path).tables] == ["1", "2"]
    assert figures(path, tables=("2",)) == {("F1", "DE", "mean"): 2.5}
    with pytest.raises(InputError, match="choose from 1, 2"):
        figures(path, tables=("3",))


@pytest.mark.parametrize(
    ("caption", "dimension"),
    [
        ("Errors on CEC 2017 D = 30", 30),
        ("Table 3 Dimension 50", 50),
        ("Table 3 D=10", 10),
        ("Errors on CEC 2017 dimensions", None),
        ("Errors at 30 dimensions 51 runs", 30),
        ("Errors at 1500 D after 3×10^5 evaluations", 1500),
        ("Errors at 2000D (10^4 × D evaluations)", 2000),
    ],
)
def test_a_caption_has_other_numbers_than_its_dimension(write, caption, dimension):
    (entry,) = reading(write("t.csv", f"{caption}\nF,DE\nF1,1.5")).entries
    assert entry.dimension == dimension


def test_of_a_row_for_each_metric_one_is_chosen(write):
    rows = "ZDT{},IGD,0.005\n,HV,0.65\n,IGD+,0.003\n".format
    path = write("t.csv", f"Problem,Metric,RVEA\n{rows(1)}{rows(2)}")
    with pytest.raises(InputError, match="--metric hypervolume or igd"):
        figures(path)
    assert figures(path, metric="igd") == {(f"ZDT{k}", "RVEA", "mean"): 0.005 for k in (1, 2)}
    assert "the other metrics: hypervolume, igd_plus." in remarks(path, metric="igd")


def test_a_skipped_table_gets_one_short_line(write):
    text = "F,DE\nF1,1.5\n\nproblem,algorithm,maen,std\nF1,A,1.5,1"
    assert "did you mean 'mean'" in remarks(write("t.csv", text))
    text = "| F | DE |\n| F1 | 1.5 |\n\n| problem | statistic | value |\n| F1 | size | 1.5 |"
    assert remarks(write("t.md", text)).startswith(
        "Skipped table 2 (line 5): unknown statistic 'size'. No"
    )
