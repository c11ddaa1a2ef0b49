import pytest

from evobench import InputError
from tests.tabular.formats.support import bold, grid, source, texts


def tabular(rows, types="lll"):
    return rf"\begin{{tabular}}{{{types}}}{rows}\end{{tabular}}"


def test_a_spanning_cell_stands_in_each_place_that_it_covers(write):
    rows = r"""\multirow{2}{*}{F} & & \multicolumn{2}{c}{A} \\ \cline{3-4} & & x & y \\
        \multirow{9}{*}{F1} & a & 1 & 2 \\ & b & 3 & 4 \\ F2 & a & 5 & 6 \\
        & a & 7 & 8 \\ \multirow{-2}{*}{F3} & b & 9 & 10 \\ \hline"""
    found = grid(write("t.tex", tabular(rows, "llll")))
    assert texts(found) == [
        "F||A|A", "F||x|y", "F1|a|1|2", "F1|b|3|4", "F2|a|5|6", "F3|a|7|8", "F3|b|9|10",
    ]  # fmt: skip
    assert found.has_spans and found.is_delimited
    assert found.lines[0][2] is found.lines[0][3]


def test_a_blank_beside_a_heading_is_no_stated_span(write):
    rows = r"\multicolumn{3}{c}{A title} \\ F & A & \\ & x & y \\ F1 & 1 & 2"
    assert not grid(write("t.tex", tabular(rows))).has_spans


def test_a_longtable_is_read_as_one_long_page(write):
    text = r"""\begin{longtable}{ll} F & A \\ \endfirsthead continued \\ F & A \\ \endhead
        see over \\ \endfoot Total & 4 \\ \endlastfoot F1 & 1.5 \\ F2 & 2.5 \end{longtable}"""
    assert texts(grid(write("t.tex", text))) == ["F|A", "F1|1.5", "F2|2.5", "Total|4"]


def test_the_spans_and_types_of_tabularray(write):
    text = r"""\begin{tblr}{width=5cm, colspec={lSS}} \SetCell[r=2]{l} F & \SetCell[c=2]{c} A & \\
        & {x} & {y} \\ F1 & 1.5(2) & 3 \end{tblr}"""
    assert texts(grid(write("t.tex", text))) == ["F|A|A", "F|x|y", "F1|1.5 ± 0.2|3"]


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (r"\num{1.23(4)}", "1.23 ± 0.04"),
        (r"\num{12.3(45)e-5}", "12.3e-5 ± 4.5e-5"),
        (r"\num{123(4)}", "123 ± 4"),
        (r"\num{1.2(1.5)}", "1.2 ± 1.5"),
        (r"\num{1.2 +- 0.3 e-5}", "1.2e-5 ± 0.3e-5"),
        (r"$\num[round-mode=none]{-1,2 \pm 0,3 d2}$", "-1.2e2±0.3e2"),
        (r"\num{1.2e-3 +- 2e-4}", "1.2e-3 ± 2e-4"),
        (r"\num{e-8}", "1e-8"),
        (r"\num{1.5} (\num{2e-4})", "1.5 (2e-4)"),
        (r"\mine{1.23(4)}", "1.23 ± 0.04"),
        (r"1.23(4)", "1.23(4)"),
        (r"1.5 \bigstrut[t]", "1.5"),
        (r"$1.5\times10^{-3}$\textsuperscript{a}", "1.5×10^{-3}^{a}"),
        (r"$f_1$", "f_{1}"),
    ],
)
def test_a_cell_is_what_latex_would_print(write, written, text):
    document = r"\newcommand{\mine}[1]{\num{#1}}" + tabular(f"F1 & {written}", "ll")
    assert texts(grid(write("t.tex", document))) == [f"F1|{text}"]


def test_a_number_that_siunitx_would_compute_is_not_guessed(write):
    assert r"\num" in texts(grid(write("t.tex", tabular(r"F1 & \num{1.5 x 2.5}"))))[0]


@pytest.mark.parametrize("types", ["lS[table-format=1.2(2)e-1]S", "l*{2}{S}", "lYY"])
def test_a_column_of_siunitx_has_its_numbers(write, types):
    rows = r"""F & {A 1(2)} & {B} \\ F1 & \bfseries 1.23(4) & 1.2 \pm 0.3 e-5 {$^\dagger$}"""
    found = grid(write("t.tex", r"\newcolumntype{Y}{S[table-format=1.2]}" + tabular(rows, types)))
    assert texts(found) == ["F|A 1(2)|B", "F1|1.23 ± 0.04|1.2e-5 ± 0.3e-5 ^{†}"]
    assert bold(found) == ["1.23 ± 0.04"]


def test_a_cell_is_bold_if_its_first_number_is(write):
    rows = r"""\cellcolor{gray95}\textbf{1.5} & $-\mathbf{2.5}$ & {\bf 3.5} (1) \\
        4.5 (\textbf{1}) & 5.5 \textbf{+} & \top{6.5}"""
    found = grid(write("t.tex", r"\newcommand{\top}[1]{\textbf{#1}}" + tabular(rows)))
    assert bold(found) == ["1.5", "-2.5", "3.5 (1)", "6.5"]


def test_a_paper_gives_its_captions_its_pictures_and_its_prose(write):
    text = r"""\documentclass{article}\usepackage{booktabs}
        \begin{document}\section{Results}
        We made 30 runs with $D = 10$, % and 50
        as Table~\ref{b} shows.

        \begin{table}\caption{Scanned}\includegraphics{a.png}\end{table}
        \begin{figure}\caption{A figure}\end{figure}
        \begin{table}\begin{tabular}{ll} F1 & 1.5 \end{tabular}
        \caption{Means}\label{b}\end{table}
        \end{document}"""
    found = source(write("t.tex", text))
    assert [(g.caption, g.place.line, g.is_picture, texts(g)) for g in found.grids] == [
        ("Table 1: Scanned", 6, True, []),
        ("Table 2: Means", 9, False, ["F1|1.5"]),
    ]
    assert [p.text for p in found.prose] == [
        "Results. We made 30 runs with D=10, as Table 2 shows."
    ]


def test_spans_count_towards_the_limit(write):
    rows = r"\multicolumn{999}{c}{a} & \multicolumn{999}{c}{b} \\" + "x \\\\\n" * 600
    with pytest.raises(InputError, match="limit of 1,000,000 cells"):
        source(write("t.tex", tabular(rows)))
