import datetime

import openpyxl
import pytest
import xlsxwriter

from tests.tabular.formats.support import bold, grid, source, texts


def test_merges_bold_type_and_scripts_are_kept():
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:A2", "F")
        sheet.merge_range("B1:C1", "A")
        sheet.write_row("B2", ["x", "y"])
        sheet.write_rich_string("A3", "f", book.add_format({"font_script": 2}), "1")
        sheet.write("B3", 1.5, book.add_format({"bold": True, "num_format": "0.00"}))
        sheet.write_rich_string("C3", "2×10", book.add_format({"font_script": 1}), "3")
    found = grid("t.xlsx")
    assert texts(found) == ["F|A|A", "F|x|y", "f_{1}|1.50|2×10^{3}"]
    assert bold(found) == ["1.50"]
    assert found.has_spans


def test_what_is_hidden_is_left_out_and_named():
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet, old = book.add_worksheet("New"), book.add_worksheet("Old")
        for number, row in enumerate([["F", "A", "B"], ["F1", 1.5, 2.5], ["F2", 3.5, 4.5]]):
            sheet.write_row(number, 0, row)
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column("B:B", options={"hidden": True})
        old.write_row(0, 0, ["F1", 9.5])
        old.hide()
    found = source("t.xlsx")
    assert [texts(own) for own in found.grids] == [["F|B", "F2|4.5"]]
    assert found.remarks == [
        "Left out, the hidden sheets: Old. --sheet reads one.",
        "Left out, the hidden rows of the sheet New: 2.",
        "Left out, the hidden columns of the sheet New: B.",
    ]
    assert texts(grid("t.xlsx", sheets=("old",))) == ["F1|9.5"]


def with_xlsxwriter(*value):
    with xlsxwriter.Workbook("t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A2", "F1")
        sheet.write_formula("B2", "=AVERAGE(1,2)", None, *value)


def with_openpyxl():
    book = openpyxl.Workbook()
    book.active["A2"], book.active["B2"] = "F1", "=AVERAGE(1,2)"
    book.save("t.xlsx")


@pytest.mark.parametrize("save", [with_xlsxwriter, with_openpyxl])
def test_a_formula_that_was_never_computed_is_no_zero(save):
    save()
    found = grid("t.xlsx")
    assert "never computed" in str(found.doubt)
    assert found.doubt.place.line == 2
    assert texts(found) == ["", "F1|"]


def test_a_formula_gives_the_value_that_was_saved_with_it():
    with_xlsxwriter(1.5)
    assert (texts(grid("t.xlsx"))[1], grid("t.xlsx").doubt) == ("F1|1.5", None)
    with xlsxwriter.Workbook("t.xlsx") as book:
        book.calc_on_load = False  # as a spreadsheet program saves it
        book.add_worksheet().write_formula("A1", "=1-1")
    assert (texts(grid("t.xlsx")), grid("t.xlsx").doubt) == (["0"], None)


def test_a_number_that_became_a_date_is_not_read_as_its_count_of_days():
    book = openpyxl.Workbook()
    book.active.append(["F1", datetime.date(2024, 5, 1)])
    book.save("t.xlsx")
    assert texts(grid("t.xlsx")) == ["F1|2024-05-01 00:00:00"]
