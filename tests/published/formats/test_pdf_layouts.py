"""One table in the layouts that publishers and word processors give it on a page."""

import contextlib

import pytest

from evobench.published.options import Options
from evobench.published.reader import read_paper
from tests.published.support import typeset

VALUES = {
    ("F1", "GWO"): ("1.50E-03", "2.00E-04"),
    ("F1", "PSO"): ("4.50E+00", "2.50E-01"),
    ("F2", "GWO"): ("-7.50E+00", "5.00E-01"),
    ("F2", "PSO"): ("1.20E+02", "1.10E+01"),
}
EXPECTED = {
    (*key, statistic): float(text)
    for key, both in VALUES.items()
    for statistic, text in zip(("mean", "std"), both, strict=True)
}
# In a layout, a to d stand for the four means and A to D for their stds.
MACROS = "".join(
    rf"\def\v{letter}{{{mean}}}\def\v{letter.upper()}{{{std}}}"
    for letter, (mean, std) in zip("abcd", VALUES.values(), strict=True)
)
PREAMBLE = (
    r"\usepackage{array,rotating,colortbl}\pagestyle{plain}"
    r"\def\between#1{\smash{\raisebox{-.5\baselineskip}{#1}}}"
    r"\def\stack#1{\begin{tabular}{@{}c@{}}#1\end{tabular}}" + MACROS
)
PROSE = (
    "The error of each of the two algorithms falls to 1.5 times that of its rival on 2 functions. "
) * 6
HEADER = r"F & \multicolumn{2}{c}{GWO} & \multicolumn{2}{c}{PSO}\\ & Mean & Std & Mean & Std\\"
ROWS = r"F1 & \va & \vA & \vb & \vB\\ F2 & \vc & \vC & \vd & \vD\\"
PAIRS = r"F1 & \va\ (\vA) & \vb\ (\vB)\\ F2 & \vc\ (\vC) & \vd\ (\vD)\\"


def ruled(types, header, rows):
    return (
        rf"\begin{{tabular}}{{{types}}}\toprule {header}\midrule {rows}\bottomrule\end{{tabular}}"
    )


def grid(types, rows):
    return rf"\begin{{tabular}}{{{types}}}\hline {rows}\hline\end{{tabular}}"


USUAL = ruled("lcccc", HEADER, ROWS)
LAYOUTS = {
    "no rules": rf"\begin{{tabular}}{{lcccc}}{HEADER}{ROWS}\end{{tabular}}",
    "no rule over the header": rf"\begin{{tabular}}{{lcccc}}{HEADER}\hline {ROWS}\end{{tabular}}",
    "shading for rules": r"\begin{tabular}{lcc}\rowcolor[gray]{.8}F & GWO & PSO\\"
    rf"{PAIRS}\end{{tabular}}",
    "short rules under the headings": ruled(
        "lllll",
        r"F & GWO & & PSO\\\cmidrule(r){2-3}\cmidrule{4-5} & Mean & Std & Mean & Std\\",
        ROWS,
    ),
    "names under the statistics": ruled(
        "lllll", r"F & ave & std & ave & std\\ & GWO & & PSO\\", ROWS
    ),
    "a heading over all names": ruled(
        "lcc", r"F & \multicolumn{2}{c}{Compared algorithms}\\ & GWO & PSO\\", PAIRS
    ),
    "a statistic under each name": ruled(
        "lcc", r"\between{F} & \stack{GWO\\Mean (Std Dev)} & \stack{PSO\\Mean (Std Dev)}\\", PAIRS
    ),
    "a label between its rows": ruled(
        "llcc",
        r"F & & GWO & PSO\\",
        r"\between{$F_1$} & Mean & \va & \vb\\ & Std & \vA & \vB\\"
        r"\between{$F_2$} & Mean & \vc & \vd\\ & Std & \vC & \vD\\",
    ),
    "a label on its own line": ruled(
        "llcc",
        r"F & & GWO & PSO\\",
        r"F1\\ & Avg & \va & \vb\\ & Std & \vA & \vB\\ "
        r"F2\\ & Avg & \vc & \vd\\ & Std & \vC & \vD\\",
    ),
    "dashes for the label above": ruled(
        "llcc",
        r"F & & GWO & PSO\\",
        r"F1 & Avg & \va & \vb\\ - & Std & \vA & \vB\\ "
        r"F2 & Avg & \vc & \vd\\ - & Std & \vC & \vD\\",
    ),
    "groups beside the labels": grid(
        "|l|l|c|c|",
        r"\multicolumn{2}{|c|}{Function} & GWO & PSO\\\hline "
        r"Unimodal & F1 & \va$\pm$\vA & \vb$\pm$\vB\\\cline{2-4}"
        r"Functions & F2 & \vc$\pm$\vC & \vd$\pm$\vD\\",
    ),
    "stds in brackets on the next line": ruled(
        "lcc",
        r"F & GWO & PSO\\",
        r"F1 & \stack{\va\\(\vA) $+$} & \stack{\vb\\(\vB)}\\"
        r"F2 & \stack{\vc\\(\vC) $\approx$} & \stack{\vd\\(\vD)}\\",
    ),
    "stds on the next line, as a heading says": ruled(
        "lcc",
        r"F & GWO & PSO\\ & Mean/Std & Mean/Std\\",
        r"F1 & \stack{\va\\\vA} & \stack{\vb\\\vB}\\ F2 & \stack{\vc\\\vC} & \stack{\vd\\\vD}\\",
    ),
    "columns of signs and of marks": grid(
        "|l|rcl|c|rcl|",
        r"F & \multicolumn{4}{c|}{GWO} & \multicolumn{3}{c|}{PSO}\\\hline "
        r"F1 & \va & $\pm$ & \vA & + & \vb & $\pm$ & \vB\\ "
        r"F2 & \vc & $\pm$ & \vC & = & \vd & $\pm$ & \vD\\\hline "
        r"w/t/l & \multicolumn{4}{c|}{1/1/0} & \multicolumn{3}{c|}{--}\\",
    ),
    "a slash, and a third number": ruled(
        "lcc",
        r"F & GWO & PSO\\",
        r"F1 & \va/\vA & \vb\ $\pm$ \vB\ (50)$^\dagger$\\ F2 & \vc/\vC & \vd\ $\pm$ \vD\ (.94)\\",
    ),
    "outcomes of a test under the rows": ruled(
        "lcccc",
        HEADER,
        r"F1 & \va & \vA & \vb & \vB\\ & \multicolumn{2}{c}{1} & \multicolumn{2}{c}{--}\\"
        r"F2 & \vc & \vC & \vd & \vD\\ & \multicolumn{2}{c}{0} & \multicolumn{2}{c}{--}\\",
    ),
    "counts of marks in the first column of numbers": ruled(
        "lcc",
        r"F & PSO & GWO\\",
        r"F1 & \vb\ (\vB) & \va\ (\vA)+\\ F2 & \vd\ (\vD) & \vc\ (\vC)+\\"
        r"& $+$ & 2\\ & $-$ & 0\\ & $\approx$ & 0\\",
    ),
    "numbers that wrap": ruled(
        "lcccc",
        HEADER,
        r"F1 & \stack{1.50E-\\03} & \stack{2.00E-\\04} & \vb & \stack{0.2\\500}\\"
        r"F2 & \stack{-\\7.50} & \vC & \stack{1.20\\E+02} & \vD\\",
    ),
    "powers of ten": ruled(
        "lcccc",
        HEADER,
        r"F1 & $1.5\times10^{-3}$ & $2\times10^{-4}$ & 4.5 & 0.25\\"
        r"F2 & $-7.5$ & 0.5 & $1.2\times10^{2}$ & 11\\",
    ),
    "stacked panels": ruled(
        "lcc",
        r"F & \multicolumn{2}{c}{GWO}\\ & Mean & Std\\",
        r"F1 & \va & \vA\\ F2 & \vc & \vC\\\midrule F & \multicolumn{2}{c}{PSO}\\\midrule "
        r"F1 & \vb & \vB\\ F2 & \vd & \vD\\",
    ),
    "problems across, in panels": ruled(
        "lcc",
        r"& \multicolumn{2}{c}{F1}\\ & Avg & Std\\",
        r"GWO & \va & \vA\\ PSO & \vb & \vB\\\midrule & \multicolumn{2}{c}{F2}\\ & Avg & Std\\"
        r"GWO & \vc & \vC\\ PSO & \vd & \vD\\",
    ),
    "sections for the problems": ruled(
        "lcc",
        r"Algorithm & Mean & Std\\",
        r"\multicolumn{3}{c}{F1}\\ GWO & \va & \vA\\ PSO & \vb & \vB\\"
        r"\multicolumn{3}{c}{F2}\\ GWO & \vc & \vC\\ PSO & \vd & \vD\\",
    ),
    "halves side by side": ruled(
        "lcclcc",
        r"F & GWO & PSO & F & GWO & PSO\\",
        r"F1 & \va\ (\vA) & \vb\ (\vB) & F2 & \vc\ (\vC) & \vd\ (\vD)\\",
    ).replace(r"\begin", r"\tiny\begin", 1),
    "two parts with rules of their own": ruled("lcc", r"F & GWO & PSO\\", PAIRS.split("F2")[0])
    + r"\\[1em]"
    + ruled("lcc", r"F & GWO & PSO\\", "F2" + PAIRS.split("F2")[1]),
    "a turned label": ruled(
        "llcc",
        r"& F & GWO & PSO\\",
        r"\smash{\rotatebox[origin=r]{90}{Easy}} & " + PAIRS.replace("F2", "& F2"),
    ),
    "a budget and an optimum beside the label": ruled(
        "lrrcc",
        r"F & Max NFEs & $f_{min}$ & GWO & PSO\\",
        PAIRS.replace("F1 &", r"F1 & 150\,000 & 0 &").replace("F2 &", "F2 & 2.0E+05 & -9.5 &"),
    ),
    "a footnote's mark on a label": ruled(
        "lcc", r"F & GWO$^{1,2}$ & PSO\\", PAIRS.replace("F1", r"F1$^\star$")
    ),
}
# Each takes the table's number.
CAPTIONS = {
    "in the margin": r"\parbox[t]{2.5cm}{\vspace{0pt}\raggedright\textbf{Table %d} results of the "
    r"two algorithms}\hfill\parbox[t]{9cm}{\vspace{0pt}\scriptsize " + USUAL + "}",
    "in small capitals": r"\centering TABLE %d\\\textsc{Results of Both}\\" + USUAL,
    "with stretched spaces": r"\textbf{Table %d}\\\makebox[9cm][s]{The results of both "
    r"algorithms}\\on two functions.\\" + USUAL,
}


def page(content):
    return rf"{PROSE}\begin{{table}}[h]{content}\end{{table}}{PROSE}\clearpage "


def results(table):
    return {(r.problem, r.algorithm, r.statistic): float(r.value) for r in table.results}


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    """By their layout. They are typeset as one paper, to save time."""
    pages = [page(rf"\caption{{Results}}\centering\small {text}") for text in LAYOUTS.values()]
    pages += [page(text % k) for k, text in enumerate(CAPTIONS.values(), len(LAYOUTS) + 1)]
    with contextlib.chdir(tmp_path_factory.mktemp("layouts")):
        found = read_paper(typeset("".join(pages), preamble=PREAMBLE), Options()).tables
    assert [table.name for table in found] == [str(k + 1) for k in range(len(pages))]
    return dict(zip([*LAYOUTS, *CAPTIONS], found, strict=True))


@pytest.mark.parametrize("layout", [*LAYOUTS, *CAPTIONS])
def test_one_table_in_many_layouts(tables, layout):
    assert tables[layout].refusal is None
    assert results(tables[layout]) == EXPECTED


def test_marks_and_counts_are_kept(tables):
    records = tables["columns of signs and of marks"].records
    others = {(r.problem, r.statistic, r.mark or r.value) for r in records if r.algorithm == "GWO"}
    marks = {("F1", "mark", "+"), ("F2", "mark", "=")}
    assert marks | {("", "wins", "1"), ("", "ties", "1"), ("", "losses", "0")} < others
    stacked = tables["stds in brackets on the next line"].records
    assert [record.mark for record in stacked if record.mark] == ["+", "≈"]


def paper(body, preamble="", options=""):
    return read_paper(typeset(body, options, PREAMBLE + preamble), Options())


def test_captions_below_their_tables_and_of_other_forms():
    labels = ["TABLE IV", "Table. A.1", "TABLE S-II"]
    bodies = [USUAL, USUAL.replace("GWO", "DE"), USUAL.replace("GWO", "GA")]
    floats = (
        rf"\begin{{table}}[h]\centering {body}\\[4pt]{label}: Results\end{{table}}"
        for label, body in zip(labels, bodies, strict=True)
    )
    found = paper("".join(floats) + PROSE).tables
    assert [(t.name, t.results[0].algorithm) for t in found] == [
        ("IV", "GWO"),
        ("A.1", "DE"),
        ("S-II", "GA"),
    ]


def test_a_manuscript_with_line_numbers_and_a_caption_at_the_foot_of_a_page():
    numbers = r"\\".join(map(str, range(1, 41)))
    margin = rf"\noindent\llap{{\smash{{\parbox[t]{{1cm}}{{{numbers}}}}}}}"
    body = rf"{margin}{PROSE * 2}\par Table 1: Results\newpage{margin}\par{USUAL}\par {PROSE}"
    found = paper(body)
    assert [results(table) for table in found.tables] == [EXPECTED]
    assert found.prose[0].text.split() == (PROSE * 2).split()


def test_plots_equations_and_a_sentence_that_ends_in_a_label_are_no_tables():
    frame = r"\begin{tabular}{|p{6cm}|}\hline\rule{0pt}{3cm}\\\hline\end{tabular}"
    body = (
        rf"{PROSE} They are in\linebreak Table 7. Then {PROSE}"
        r"\[ f(x) = \frac{1.5 x_1 + 2.5 x_2 + 3.5 x_3}{0.25 x_1 + 0.5 x_2 + 0.75 x_3} \]"
        rf"\begin{{figure}}[h]{frame}\\0.0\quad 0.5\quad 1.0\caption{{A plot}}\end{{figure}}"
        + page(rf"\caption{{Results}}{USUAL}")
    )
    assert [table.name for table in paper(body).tables] == ["1"]


def test_checkpoints_sections_metrics_and_three_rows_for_each_problem():
    checkpoints = grid(
        "|l|l|c|c|c|",
        r"\multicolumn{2}{|r|}{Prob} & 1 & 2 & 3\\ FEs & & & &\\\hline "
        r"\between{5.0e+3} & 1$^{st}$ (Best) & 1.5 & 2.5 & 3.5\\ & Mean & 4.5 & 5.5 & 6.5\\\hline "
        r"\between{5.0e+4} & 1$^{st}$ (Best) & 0.1 & 0.2 & 0.3\\ & Mean & 0.4 & 0.5 & 0.6\\",
    )
    sections = ruled(
        "lcc",
        r"F & Mean & Std\\",
        r"\multicolumn{3}{c}{Basic}\\ F1 & 1.5 & 0.1\\ "
        r"\multicolumn{3}{c}{Shifted}\\ F1 & 2.5 & 0.2\\",
    )
    metrics = ruled(
        "lcccc",
        r"& \multicolumn{2}{c}{IGD} & \multicolumn{2}{c}{HV}\\ & RVEA & IBEA & RVEA & IBEA\\",
        r"ZDT1 & 0.01 & 0.02 & 0.71 & 0.72\\",
    )
    threes = ruled(
        "llcc",
        r"Problem & M & RVEA & IBEA\\",
        r"& & 0.11 & 0.21\\ DTLZ1 & 3 & 0.12 & 0.22\\ & & 0.13 & 0.23\\"
        r"& & 0.31 & 0.41\\ DTLZ2 & 3 & 0.32 & 0.42\\ & & 0.33 & 0.43\\",
    )
    captions = ["Errors", "Errors", "Means", "Best, median and worst IGD values"]
    bodies = zip(captions, (checkpoints, sections, metrics, threes), strict=True)
    found = paper("".join(page(rf"\caption{{{c}}}{body}") for c, body in bodies)).tables

    def labels(table, value):
        (record,) = (own for own in table.results if own.value == value)
        return record.problem, record.algorithm, record.statistic, record.panel, record.metric

    assert labels(found[0], "0.2") == ("2", "", "best", "FEs 5.0e+4", "")
    assert labels(found[1], "2.5") == ("F1", "", "mean", "Shifted", "")
    assert labels(found[2], "0.72") == ("ZDT1", "IBEA", "mean", "", "hypervolume")
    assert labels(found[3], "0.41") == ("DTLZ2", "IBEA", "best", "", "igd")


def test_bold_type_and_the_place_of_a_cell():
    (table,) = paper(page(r"\caption{Results}" + USUAL.replace(r"\vd", r"\textbf{\vd}"))).tables
    assert [(r.problem, r.algorithm) for r in table.records if r.bold] == [("F2", "PSO")]
    first, last = table.records[0].box, table.records[-1].box
    assert first.right < last.left
    assert first.bottom > last.top
