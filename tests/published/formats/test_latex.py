from pathlib import Path

import pytest

from evobench import InputError
from tests.published.support import USUAL, figures, reading, remarks

SAME = {
    "spans": r"""\begin{tabular}{l*{4}{c}}\toprule
        \multirow{2}{*}{Function} & \multicolumn{2}{c|}{\textbf{GWO}~\cite{a}}
        & \multicolumn{2}{c}{\pso} \\
        \cmidrule(lr){2-3}\cline{4-5} & Mean & Std. & Mean & Std. \\[2pt] \midrule
        $F_{1}$ & $\mathbf{1.5\times10^{-3}}$ & 2.0E--04 & \cellcolor[gray]{0.9} 4.5 & {\bf 0.25} \\
        % F9 & 1 & 1 & 1 & 1 \\
        $F_2$ & $-$7.5 & \phantom{-}0.5 & $1.2\text{E}{+02}^{\dagger}$ & \num{11} \\ \bottomrule
        \end{tabular}""",
    "subscripts": r"""\begin{tabular}{c|cc} & GWO & PSO \\\hline
        F1 & $ 1.5e-03_{ 2.0e-04} $ & $4.5_{0.25}-$ \\ F2 & $-7.5_{0.5}+$ & $120_{11}\approx$
        \end{tabular}""",
    "a joint in the column types": r"""\begin{tabular}{l r@{$\pm$}l r@{$\,\pm\,$}l}
        F & \multicolumn{2}{c}{GWO} & \multicolumn{2}{c}{PSO} \\
        F1 & 1.5e-3 & 2e-4 & 4.5 & 0.25 \\ F2 & -7.5 & 0.5 & 120 & 11 \end{tabular}""",
    "cells of two lines, and own macros": r"""\newcommand{\m}[1]{$-#1$}\def\ours{GWO}
        \begin{tabular*}{\textwidth}{lcc} F & \ours & PSO \\
        F1 & \makecell[c]{1.5e-3\\(2e-4)}
        & \begin{tabular}[c]{@{}c@{}}4.5\\ $\pm$0.25\end{tabular} \\
        F2 & \m{7.5} (0.5) & \best{120} (11) \end{tabular*}""",
    "rows alone": r"""F & & GWO & PSO \\ \multirow{2}*{F1} & Mean & 1.5e-3 & 4.5 \\
        & Std & 2e-4 & 0.25 \\ & Mean & -7.5 & 120 \\ \multirow{-2}{*}{F2} & Std & 0.5 & 11 \\""",
    "longtable": r"""\begin{longtable}{lcc}\caption{Results}\\ F & GWO & PSO \\ \endfirsthead
        \multicolumn{3}{c}{continued} \\ F & GWO & PSO \\ \endhead
        F1 & 1.5e-3 (2e-4) & 4.5 (0.25) \\ F2 & -7.5 (0.5) & 120 (11) \end{longtable}""",
}


@pytest.mark.parametrize("form", SAME)
def test_one_table_as_authors_write_it(write, form):
    found = figures(write("t.tex", SAME[form]))
    assert {(p, a.upper(), s): value for (p, a, s), value in found.items()} == USUAL


def test_a_papers_tables_are_numbered_as_latex_would(write):
    def table(rows, above="", below=""):
        tabular = rf"\begin{{tabular}}{{ll}}{rows}\end{{tabular}}"
        return rf"\begin{{table}}{above}{tabular}{below}\end{{table}}"

    text = "\n".join(
        [
            table(r"Name & Setting \\ rate & 0.5", above=r"\caption{Parameters}"),
            r"\begin{figure}\caption{A figure}\end{figure}",
            r"\iffalse" + table(r"F & DE \\ F1 & 9.5", above=r"\caption{Old}") + r"\fi",
            table("F & DE \\\\\n F1 & 1.5", below=r"\caption{Mean errors, $D=30$}"),
            r"\input{more}",
        ]
    )
    path = write("paper.tex", text)
    (entry,) = reading(path).entries
    assert (entry.table, entry.dimension, entry.value, entry.line) == ("2", 30, "1.5", 5)
    assert "Skipped table 1" in remarks(path)
    assert "not opened: more" in remarks(path)


def test_nothing_is_run_and_an_unknown_macro_is_not_guessed(write):
    text = r"""\immediate\write18{touch ran}\def\loop{\loop\loop}
        \begin{tabular}{ll} F & DE \\ F1 & \negative{1.5} \\ F2 & \loop 2.5 \end{tabular}"""
    with pytest.raises(InputError, match=r"the macro \\negative"):
        figures(write("t.tex", text))
    assert not Path("ran").exists()


def test_a_table_that_is_a_picture_is_named_and_a_figure_is_not_counted(write):
    text = r"""\begin{wrapfigure}{r}{3cm}\caption{A figure}\end{wrapfigure}
    \begin{table}\caption{Results}\includegraphics{a.png}\end{table}
    \begin{table}\caption{Means}\begin{tabular}{lr}F & DE \\ F1 & 1.5\end{tabular}\end{table}"""
    found = reading(write("paper.tex", text))
    assert [table.number for table in found.tables] == ["2"]
    assert [remark.partition(":")[0] for remark in found.remarks] == ["Skipped table 1 (line 2)"]
