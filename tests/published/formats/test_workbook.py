import zipfile

import openpyxl
import pytest

from evobench import InputError
from evobench.inputs import limits
from tests.published.support import USUAL, figures, reading


def workbook(merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save("t.xlsx")
    return "t.xlsx"


def test_merged_cells_a_title_and_a_key_beside_the_table():
    rows = [
        [None, "Results of the comparison", None, None, None, None, None, None, "Key"],
        [None, None, None, "GWO", None, "PSO", None, None, "Best"],
        [None, None, "Function", "Mean", "Std", "Mean", "Std", None, "Worst"],
        [None, "Unimodal", "F1", 1.5e-3, 2e-4, 4.5, 0.25],
        [None, None, "F2", -7.5, "0.5", 120, 11],
    ]
    path = workbook(["B1:G1", "D2:E2", "F2:G2", "B4:B5"], Sheet1=rows)
    assert figures(path) == USUAL
    assert str(reading(path).entries[-1].place) == "sheet Sheet1, row 5"


def test_a_sheet_for_each_statistic_or_algorithm():
    names = ["GWO", "PSO"]
    path = workbook(mean=[names, [1.5e-3, 4.5], [-7.5, 120]], std=[names, [2e-4, 0.25], [0.5, 11]])
    assert figures(path) == USUAL
    assert {key[2] for key in figures(path, sheets=("STD",))} == {"std"}
    header = ["F", "mean", "std"]
    path = workbook(
        GWO=[header, ["F1", 1.5e-3, 2e-4], ["F2", -7.5, 0.5]],
        PSO=[header, ["F1", 4.5, 0.25], ["F2", 120, 11]],
    )
    assert figures(path) == USUAL


def test_a_number_is_no_more_exact_than_it_was_typed():
    book = openpyxl.Workbook()
    for row in (["F", "DE"], ["F1", 300], ["F2", 138318000], ["F3", 1.23456]):
        book.active.append(row)
    book.active["B2"].number_format = book.active["B4"].number_format = "0.00E+00"
    book.save("t.xlsx")
    assert [e.value for e in reading("t.xlsx").entries] == ["3.00e+02", "1.38318e+8", "1.23456"]


def test_what_cannot_be_read_gets_one_line(monkeypatch):
    with pytest.raises(InputError, match="row 2: a formula has no saved value"):
        figures(workbook(a=[["F", "DE", "GA"], ["F1", 1.5, "=B2*2"]]))
    with zipfile.ZipFile("other.xlsx", "w") as archive:
        archive.writestr("a.txt", "a" * 1000)
    with pytest.raises(InputError, match=r"^other.xlsx is damaged[^\n]*$"):
        figures("other.xlsx")
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 999)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        figures("other.xlsx")
