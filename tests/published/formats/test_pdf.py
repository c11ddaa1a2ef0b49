"""PDFs that the tests typeset."""

import pypdfium2
import pytest
from matplotlib.figure import Figure

from evobench import InputError
from tests.published.support import USUAL, figures, reading, remarks, typeset
from tests.support import rng

PROSE = (
    "On 30 functions the error falls to 1.5 times that of 2 rivals, as Table 1 shows at 0.05. " * 14
)


def numbers(count, algorithms, seed=0):
    generator = rng(seed)
    return {
        (f"F{k}", algorithm, name): float(f"{sign * 10 ** generator.uniform(-20, 9):.2e}")
        for k in range(1, count + 1)
        for algorithm in algorithms
        for name, sign in (("mean", generator.choice([-1, 1])), ("std", 1))
    }


def power(value):
    digits, exponent = f"{value:.2e}".split("e")
    return rf"${digits}\times10^{{{int(exponent)}}}$"


def parts(values):
    return [list(dict.fromkeys(key[k] for key in values)) for k in (0, 1)]


def by_columns(values, spelled="{:.2E}".format):
    problems, algorithms = parts(values)
    header = "Function" + "".join(rf"&\multicolumn{{2}}{{c}}{{{a}}}" for a in algorithms)
    header += r"\\" + "&Mean&Std" * len(algorithms) + r"\\\midrule "
    rows = [
        "&".join(
            [
                p,
                *(
                    spelled(values[p, a, s]) if (p, a, s) in values else ""
                    for a in algorithms
                    for s in ("mean", "std")
                ),
            ]
        )
        for p in problems
    ]
    return "l" + "rr" * len(algorithms), header, r"\\".join(rows)


def tabular(types, header, rows):
    return rf"\begin{{tabular}}{{{types}}}\toprule {header}{rows}\\\bottomrule\end{{tabular}}"


def by_rows(values):
    """The label stands between its two rows."""
    problems, algorithms = parts(values)
    rows = [
        rf"\smash{{\raisebox{{-.5\baselineskip}}{{$F_{{{p[1:]}}}$}}}}" * (s == "mean")
        + f"&{s.title()}&"
        + "&".join(power(values[p, a, s]) for a in algorithms)
        for p in problems
        for s in ("mean", "std")
    ]
    return tabular(
        "ll" + "c" * len(algorithms), "&&" + "&".join(algorithms) + r"\\", r"\\".join(rows)
    )


def stacked(values):
    """Each cell has two lines, and a mark."""
    problems, algorithms = parts(values)
    cell = r"\shortstack{{{:.2e} $\approx$\\({:.2e})}}".format
    rows = [
        "&".join([p, *(cell(values[p, a, "mean"], values[p, a, "std"]) for a in algorithms)])
        for p in problems
    ]
    names = (r"\shortstack{" + name.replace(" ", r"\\") + "}" for name in algorithms)
    return tabular("l" + "c" * len(algorithms), "F&" + "&".join(names) + r"\\", r"\\".join(rows))


def test_tables_among_two_columns_of_prose():
    values = [numbers(9, ["GWO", "Hybrid PSO"], seed) for seed in range(5)]
    del values[0]["F3", "GWO", "mean"], values[0]["F3", "GWO", "std"]
    half = r"\begin{{minipage}}{{.5\textwidth}}\caption{{{}}}\scriptsize {}\end{{minipage}}".format
    path = typeset(
        rf"""{PROSE}\begin{{table}}[h]\caption{{Results of the two algorithms on the first nine
        functions, in a caption that takes two lines}}
        \resizebox{{\columnwidth}}{{!}}{{{tabular(*by_columns(values[0]))}}}\end{{table}}{PROSE}
        \begin{{table}}[h]\caption{{Parameters}}\begin{{tabular}}{{lr}}Name&Setting\\rate&0.5\\size&2.5
        \end{{tabular}}\end{{table}}{PROSE}
        \begin{{table}}[h]\caption{{Powers}}\small {by_rows(values[1])}\end{{table}}{PROSE * 2}
        \begin{{table*}}{half("Left", tabular(*by_columns(values[2])))}%
        {half("Right", stacked(values[3]))}\end{{table*}}{PROSE * 4}
        \begin{{sidewaystable*}}\caption{{Turned}}
        {tabular(*by_columns(values[4], power))}\end{{sidewaystable*}}""",
        "twocolumn",
        r"\usepackage{rotating}",
    )
    assert [figures(path, tables=(name,)) for name in "13456"] == values
    assert "Skipped table 2 (page 1)" in remarks(path)
    assert {table.name for table in reading(path, pages=(1,)).tables} <= {"1", "3"}


def test_tables_that_share_their_lines_or_run_over_a_page():
    left, right = numbers(4, ["DE"]), numbers(4, ["GA"], 1)
    long, bare = numbers(60, ["GWO", "PSO"], 2), numbers(60, ["A", "B"], 3)
    halves = [by_columns(values) for values in (left, right)]
    header, rows = (
        r"\\".join(map("&".join, zip(*(half[k].split(r"\\") for half in halves), strict=True)))
        for k in (1, 2)
    )
    header = header.replace(r"\midrule &\midrule", r"\midrule")
    longtable = r"\begin{{longtable}}{{{0}}}\caption{{Long}}\\{1}{3}{2}\end{{longtable}}".format
    repeated = r"\endfirsthead " + by_columns(long)[1] + r"\endhead "
    path = typeset(
        rf"\begin{{table}}[h]\caption{{Two}}{tabular('lrrlrr', header, rows)}\end{{table}}{PROSE}"
        + longtable(*by_columns(long), repeated)
        + PROSE
        + longtable(*by_columns(bare), "")
    )
    assert [figures(path, tables=(name,)) for name in "123"] == [left | right, long, bare]
    assert len({entry.page for entry in reading(path, tables=("3",)).entries}) > 1


def test_a_scan_and_a_damaged_file_get_one_line(tmp_path):
    figure = Figure()
    figure.figimage(rng().random((50, 50)))
    figure.savefig("scan.pdf")
    with pytest.raises(InputError, match=r"^scan.pdf: page 1 is a scan.*OCR[^\n]*$"):
        figures("scan.pdf")
    with pytest.raises(InputError, match="has 1 pages, and no page 2"):
        figures("scan.pdf", pages=(2,))
    (tmp_path / "cut.pdf").write_bytes((tmp_path / "scan.pdf").read_bytes()[:200])
    with pytest.raises(InputError, match=r"^cut.pdf is damaged[^\n]*$"):
        figures("cut.pdf")


def test_the_limit_of_pages():
    document = pypdfium2.PdfDocument.new()
    for _ in range(501):
        document.new_page(10, 10)
    document.save("long.pdf")
    with pytest.raises(InputError, match="limit of 500 pages"):
        figures("long.pdf")


def test_cells_that_are_one_space_apart():
    rows = ["F GWO PSO", "Ave Std Ave Std", "F1 1.5e-3 2e-4 4.5 0.25", "F2 -7.5 0.5 120 11"]
    assert figures(typeset(r"\noindent " + r"\\".join(rows))) == USUAL


def test_a_caption_without_rows_of_numbers_is_named():
    values = numbers(4, ["DE"])
    path = typeset(
        rf"""\begin{{table}}[h]\caption{{A picture}}\rule{{5cm}}{{3cm}}\end{{table}}{PROSE}
        \begin{{table}}[h]\caption{{Results}}{tabular(*by_columns(values))}\end{{table}}"""
    )
    assert figures(path) == values
    assert "Skipped table 1 (page 1): found no rows of numbers" in remarks(path)
    assert "table 2" not in remarks(path)
    assert reading(path, tables=("2",)).remarks == []
    with pytest.raises(InputError, match=r"table 1, page 1: found no rows"):
        reading(path, tables=("1",))
