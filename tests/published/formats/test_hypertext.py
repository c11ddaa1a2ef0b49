"""HTML tables, in a page or in Markdown."""

import pytest

from evobench import InputError
from tests.published.support import USUAL, figures, reading, remarks

BY_COLUMNS = (
    '<table class="results"><thead><tr><th rowspan="2">Function</th><th colspan=2>GWO</th>'
    "<th colspan='2'>PSO</th></tr>\n<tr><th>Mean<th>Std<th>Mean<th>Std</thead>\n"
    '<tr><td><i>F</i><sub class="s">1</sub></td><td><b>1.5 &times; 10<sup>&minus;3</sup></b></td>'
    "<td>2e-4</td><td>4.5</td><td>0.25</td></tr>\n"
    "<!-- <tr><td>F3<td>1<td>1<td>1<td>1 -->"
    "<tr><td>F2</td><td>&#8722;7.5</td><td>0.5</td><td>120</td><td>11</td></tr></table>"
)
BY_ROWS = (
    "<TABLE><TR><TD colspan=2><TD>GWO<TD>PSO<TR><TD rowspan=2>F1<TD>Mean<TD>1.5e-3<TD>4.5"
    "<TR><TD>Std<TD>2e-4<TD>0.25<TR><TD rowspan=2>F2<TD>Mean<TD>-7.5<TD>120"
    "<TR><TD>Std<TD>0.5<TD>11</TABLE>"
)


@pytest.mark.parametrize("table", [BY_COLUMNS, BY_ROWS], ids=["by columns", "by rows"])
@pytest.mark.parametrize("name", ["t.html", "t.md"])
def test_spans_and_markup(write, table, name):
    assert figures(write(name, table)) == USUAL


def test_tables_of_both_kinds_keep_their_captions_and_lines(write):
    own = BY_ROWS.replace("<TABLE>", "<TABLE><caption>Table 6. Errors</caption>")
    text = f"Table 4: 51 runs\n\n{BY_COLUMNS}\n\nTable 5\n| F | DE |\n| F1 | 1.5 |\n\n{own}"
    tables = reading(write("t.md", text)).tables
    found = [(table.name, table.place.line, table.runs) for table in tables]
    assert found == [("4", 5, 51), ("5", 10, None), ("6", 12, None)]


def test_a_table_that_is_cut_short_is_named(write):
    assert "never closed" in remarks(write("t.html", BY_ROWS + BY_COLUMNS[:-30]))


def test_spans_count_towards_the_limit(write):
    text = "<table><tr>" + "<td colspan=999 rowspan=999>x" * 2 + "<tr>" * 600 + "</table>"
    with pytest.raises(InputError, match="limit of 1,000,000 cells"):
        figures(write("t.html", text))


@pytest.mark.parametrize(("name", "heading"), [("t.html", "<h3>{}</h3><div>"), ("t.md", "## {}\n")])
def test_a_heading_says_that_a_table_holds_no_results(write, name, heading):
    table = "<table><tr><td>F<td>DE<tr><td>F1<td>0.04</table>"
    with pytest.raises(InputError, match="holds tests"):
        figures(write(name, heading.format("Wilcoxon tests") + table))
