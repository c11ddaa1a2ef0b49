"""HTML, Markdown and CSV."""

import io
import sys

import pytest

from evobench import InputError
from tests.tabular.formats.support import bold, grid, source, texts


def test_a_page_gives_its_spans_bold_type_caption_and_prose(write):
    text = """<html><script>var a = "<table>"</script><p>We made <i>30</i>
        runs.</p><p>Table 2. Errors</p>
        <table><tr><th rowspan=2>F<th colspan=2>A
        <tr><th>x<th>y
        <tr><td>f<sub>1</sub><td><b>1.5</b><td style="font-weight: 700">10<sup>&minus;3</sup>
        <tr hidden><td>f2<td>9<td>9
        <tr class="not hidden"><td>f3<td>2.5<td>3.5</table></html>"""
    found = source(write("t.html", text))
    (table,) = found.grids
    assert texts(table) == ["F|A|A", "F|x|y", "f_{1}|1.5|10^{-3}", "f3|2.5|3.5"]
    assert (table.caption, table.has_spans) == ("Table 2. Errors", True)
    assert bold(table) == ["1.5", "10^{-3}"]
    assert table.remarks == ["Left out, a hidden row: line 6."]
    assert [(p.text, p.place.line) for p in found.prose] == [("We made 30 runs.", 1)]


def test_markdown_gives_its_bold_type_caption_and_prose(write):
    text = "# Results\n\nWe made\n**30** runs.\n\nTable 1: Means\n\n|F|A|B|\n|-|-|-|\n"
    found = source(write("t.md", text + "|F1|**1.5** (1)|*2.5*|\n|F2|3.5**|__4.5__|"))
    (table,) = found.grids
    assert texts(table) == ["F|A|B", "F1|1.5 (1)|2.5", "F2|3.5**|4.5"]
    assert (table.caption, table.place.line, table.has_spans) == ("Table 1: Means", 6, False)
    assert bold(table) == ["1.5 (1)", "4.5"]
    assert [p.text for p in found.prose] == ["Results", "We made 30 runs."]


@pytest.mark.parametrize("separator", ",;\t")
def test_delimited_text_is_one_grid_with_its_blank_lines(write, separator):
    text = 'F,A\nF1,"1.5\n(1)"\n,\n# F2,9.5\nF3,2×10⁻³'.replace(",", separator)
    found = source(write("t.csv", text))
    assert texts(found.grids[0]) == ["F|A", "F1|1.5 (1)", "", "F3|2×10^{-3}"]
    assert found.grids[0].lines[-1][0].place.line == 6
    assert not found.grids[0].is_delimited
    assert found.remarks == ["Left out as comments: line 5."]


def test_standard_input_is_known_by_its_contents(monkeypatch):
    data = rb"\begin{tabular}{ll} F1 & 1.5 \end{tabular}"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert texts(grid("-")) == ["F1|1.5"]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("t.xls", {}, "save it as .xlsx"),
        ("t.pdf", {}, "does not begin as pdf files do"),
        ("t.csv", {"pages": (1,)}, "it is not a PDF"),
        ("t.csv", {"sheets": ("a",)}, "it is not a workbook"),
    ],
)
def test_a_file_that_is_not_what_was_said_is_refused(write, name, options, message):
    with pytest.raises(InputError, match=message):
        source(write(name, "F,A\nF1,1.5"), **options)
