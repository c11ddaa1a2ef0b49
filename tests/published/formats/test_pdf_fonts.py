"""PDFs written by hand, whose fonts misname their signs or whose pages hide some text."""

from pathlib import Path

import pytest

from evobench.published.options import Options
from evobench.published.reader import read_paper
from evobench.published.records import Kind
from tests.published.support import figures, pairs, remarks

ROWS = [["F", "GWO", "PSO"], ["f1", "6.59E-28", "2.68E+01"], ["f8", "-6123.1", "1.5\xb10.5"]]
EXPECTED = pairs({"f1": (6.59e-28, 26.8), "f8": (-6123.1, 1.5)}, statistics=["mean"])
EXPECTED["f8", "PSO", "std"] = 0.5
SIGNS = "-+\xb1f"
PICTURE = "q {} 0 0 {} {} {} cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID EE> EI Q ".format


def text(x, y, words):
    """Signs are set in a second font, as publishers set them."""
    shown = "".join(
        f"/{'S' if letter in SIGNS else 'T'} 10 Tf <{ord(letter):02x}> Tj " for letter in words
    )
    return f"BT {x} {y} Td {shown}ET "


def table(rows=ROWS, caption="Table 1: Mean errors"):
    cells = (
        text(50 + 90 * k, 280 - 20 * j, cell)
        for j, row in enumerate(rows)
        for k, cell in enumerate(row)
    )
    return text(50, 300, caption) + "".join(cells)


def written(content, names=None, page=""):
    """`names` has the UTF-16 that the font of signs claims for each of them."""
    pairs = [f"<{ord(sign):02x}> <{code}>" for sign, code in (names or {"a": "0061"}).items()]
    mapping = (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap 1 begincodespacerange <00> "
        f"<ff> endcodespacerange {len(pairs)} beginbfchar {' '.join(pairs)} endbfchar "
        "endcmap end end"
    )
    font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding{}>>".format
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 400 400]{page}/Contents 4 0 R"
        "/Resources<</Font<</T 6 0 R/S 7 0 R>>>>>>",
        *(f"<</Length {len(data)}>>stream\n{data}\nendstream" for data in (content, mapping)),
        font(""),
        font("/ToUnicode 5 0 R"),
    ]
    body = "".join(f"{k} 0 obj {own} endobj\n" for k, own in enumerate(objects, 1))
    Path("t.pdf").write_bytes(f"%PDF-1.4\n{body}trailer <</Root 1 0 R>>\n%%EOF".encode("latin-1"))
    return Path("t.pdf")


@pytest.mark.parametrize(
    "names",
    [
        {"-": "0032"},
        {"-": "00ad"},
        {"-": "0004"},
        {"+": "00fe"},
        {"+": "003f"},
        {"-": "0032", "+": "0031", "\xb1": "0036"},
        {"f": "d835dc53"},
    ],
    ids=["2", "a soft hyphen", "a control code", "thorn", "?", "2, 1 and 6", "a mathematical f"],
)
@pytest.mark.parametrize("page", ["", "/Rotate 90"])
def test_a_sign_is_what_the_page_shows(names, page):
    assert figures(written(table(), names, page)) == EXPECTED


def test_a_row_that_is_cropped_or_clipped_is_left_out_with_a_remark():
    content = table([*ROWS, ["f9", "2.22", "4.44"]])
    cropped = written(content, page="/CropBox[0 233 400 400]")
    assert figures(cropped) == EXPECTED
    assert "beyond the edge of page 1" in remarks(cropped)
    clipped = written(f"0 233 400 200 re W n {content}")
    assert figures(clipped) == EXPECTED
    assert "The page hides some of its text" in remarks(clipped)


def test_the_hidden_end_of_a_cell_is_read_with_a_remark():
    content = table([*ROWS[:2], ["f8", "-6.1231E+"]]) + text(140, 228, "03")
    path = written(f"0 237 400 200 re W n {content}")
    assert figures(path)["f8", "GWO", "mean"] == -6123.1
    assert "The hidden end of a cell is read" in remarks(path)


def test_two_columns_of_prose_stay_apart_across_a_narrow_gutter():
    left, right = "all runs had the same small", "and the other column has words"
    lines = (text(x, y, words) for x, words in ((20, left), (160, right)) for y in (200, 188, 176))
    prose = read_paper(written(table() + "".join(lines)), Options()).prose
    assert " ".join(own.text for own in prose).endswith(" ".join([left] * 3 + [right] * 3))


def test_a_table_is_called_a_picture_only_if_it_has_no_text():
    picture = PICTURE(250, 60, 45, 235)
    alone = read_paper(written(table([]) + picture), Options())
    assert [own.kind for own in alone.tables] == [Kind.PICTURE]
    assert figures(written(picture + table())) == EXPECTED


def test_text_from_ocr_is_read_with_a_warning_and_has_no_misprints():
    rows = [*ROWS, *([f"f{k}", "1.5", "2.5"] for k in range(9, 13))]
    scan = PICTURE(400, 400, 0, 0) + "3 Tr "
    assert "comes from OCR" in remarks(written(scan + table(rows)))
    (garbled,) = read_paper(written(scan + table([*rows, ["f13", "1.2.5", "1"]])), Options()).tables
    assert (garbled.misprints, str(garbled.refusal)) == ([], "mean: '1.2.5' is not a number")
