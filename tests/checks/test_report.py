"""`check` on a whole paper with no options: its text, its CSV and its page."""

import base64
import csv
import io
import os
import re
import subprocess
from pathlib import Path

import pypdfium2 as pdfium
import pytest
from PIL import Image

from tests.support import browser, cli, program

TABLE = r"""
\begin{minipage}{11cm}\centering Table 1: Results of 30 runs. The best mean is in bold.\\[4pt]
\begin{tabular}{lllll}\hline
Function & \multicolumn{2}{l}{A<i>B} & \multicolumn{2}{l}{DE} \\
 & Mean & Std & Mean & Std \\ \hline
Sphere & \textbf{1.25E-08} & 8.88E-01 & 4.31E-03 & 2.20E-03 \\
Rastrigin & \textbf{3.42E+00} & 1.17E+00 & 9.60E+00 & 2.85E+00 \\
Ackley & 7.70E-02 & 3.02E-02 & \textbf{5.14E-04} & 1.93E-04 \\
Griewank & \textbf{2.18E-02} & 1.05E-02 & 6.33E-06 & 8.88E-01 \\ \hline
\end{tabular}\end{minipage}
"""
PAPER = r"""
\documentclass{article}\usepackage{graphicx}\pagestyle{empty}\begin{document}
All algorithms have a population size of 40 <script>alert(1)</script>, as is usual in this field
of study, and they are compared in Table 1 below on four functions that are well known.

\vspace{1cm}\noindent\rotatebox{%d}{%s}
\end{document}
"""
MEASURE = """<script>addEventListener("load", () => {
  const page = document.documentElement, figure = document.querySelector("figure svg");
  const list = document.querySelector("section ol");
  const isBeside = figure.getBoundingClientRect().right <= list.getBoundingClientRect().left;
  document.title = [figure.querySelector("use").getBBox().width > 0, isBeside,
    document.querySelectorAll("i, script").length, page.scrollWidth > page.clientWidth].join(" ");
})</script>"""


def typeset(folder, angle):
    source = PAPER % (angle, TABLE)
    (folder / "paper.tex").write_text(source.replace("<", "$<$").replace(">", "$>$"))
    command = [program("pdflatex"), "-halt-on-error", "paper.tex"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / "paper.pdf"


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    return typeset(tmp_path_factory.mktemp("paper"), 0)


def test_the_text_has_the_settings_the_gravest_findings_first_and_what_was_not_checked(paper):
    status, text = cli("check", paper)
    parts = [
        "Runs of Table 1: 30.",
        'page 1: "All algorithms have a population size of 40',
        "IMPOSSIBLE. Table 1: statistics that no runs can give",
        "SUSPECT. Table 1: bold type",
        "Not checked:",
        "Impossible: 2 findings in 1 table. Suspect: 1 finding in 1 table.",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert (status, text.splitlines()[-1]) == (1, "2 of 8 rows are impossible.")


def test_the_csv_has_the_kind_and_the_level_after_its_other_columns(paper):
    header, *rows = csv.reader(io.StringIO(cli("check", paper, "--format", "csv")[1]))
    assert ",".join(header) == "where,table,problem,dimension,algorithm,finding,printed,kind,level"
    assert [(row[2], *row[-2:]) for row in rows] == [
        ("Sphere", "row", "impossible"),
        ("Griewank", "row", "impossible"),
        ("Griewank", "bold", "suspect"),
    ]


def test_suspect_findings_leave_the_status_at_0_and_many_are_grouped(write):
    lines = [f"F{k},1.5e-20,{k}.5" for k in range(1, 51)]
    path = write("t.csv", "\n".join(["F,Mean,Std", *lines]))
    status, text = cli("check", path, "--trials", 30)
    assert (status, text.splitlines()[-1]) == (0, "0 of 50 rows are impossible.")
    assert text.count("(printed: ") == 3
    assert "and 47 more like these" in text
    cli("check", path, "--trials", 30, "-o", "all.txt")
    assert Path("all.txt").read_text().count("(printed: ") == 50


def marked_cells(pdf):
    """The two cells of the first section's picture, each with its place."""
    cli("check", pdf, "-o", "report.html")
    page = Path("report.html").read_text()
    picture = Image.open(io.BytesIO(base64.b64decode(re.search(r'base64,([^"]+)', page)[1])))
    frames = re.findall(r'class="blamed" x="(\d+)" y="(\d+)" width="(\d+)" height="(\d+)"', page)
    boxes = [(x, y, x + w, y + h) for x, y, w, h in (map(int, each) for each in frames[:2])]
    return [(box, picture.convert("L").crop(box)) for box in boxes]


@pytest.mark.parametrize(("angle", "rotation"), [(0, 0), (0, 90), (90, 0), (90, 90), (270, 180)])
def test_a_table_is_shown_upright_with_its_cells_marked(paper, tmp_path, angle, rotation):
    document = pdfium.PdfDocument(typeset(tmp_path, angle) if angle else paper)
    document[0].set_rotation(rotation)
    document[0].set_cropbox(60, 110, 560, 760)
    document.save("turned.pdf")
    document.close()
    (first, cell), (second, other) = marked_cells("turned.pdf")
    assert first[2] < second[0]
    assert first[3] < second[1]
    for each in (cell, other):
        left, top, right, bottom = each.point(lambda grey: 255 if grey < 128 else 0).getbbox()
        assert each.width > 3 * each.height
        assert 0 < left < 8 and each.width - 8 < right < each.width
        assert top > 0 and bottom < each.height


@pytest.mark.parametrize(("width", "is_beside"), [(1300, "true"), (500, "false")])
def test_the_page_is_self_contained_and_opens_in_a_browser(paper, tmp_path, width, is_beside):
    chrome = browser()
    cli("check", paper, "-o", "report.html")
    page = Path("report.html").read_text()
    assert not re.search(r'(src|href)="(?!data:|#)|<script|url\(', page)
    assert "(1.255e-08 - 0) × √30 = 6.874e-08" in page
    Path("measured.html").write_text(page + MEASURE)
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update"),
        *(f"--window-size={width},900", f"--user-data-dir={tmp_path / 'profile'}"),
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    address = (tmp_path / "measured.html").as_uri()
    dom = subprocess.run(
        [chrome, *flags, "--dump-dom", address], capture_output=True, text=True, timeout=120
    ).stdout
    assert re.search("<title>(.*)</title>", dom)[1] == f"true {is_beside} 1 false"
    assert "A&lt;i&gt;B" in dom
    assert "&lt;script&gt;alert(1)" in dom


def test_a_table_that_is_on_no_page_is_shown_as_text_with_its_cell_marked(write):
    cli("check", write("t.csv", "F,Mean,Std\nF1,1.5,-2.5\nF2,1.5,0.5"), "-o", "report.html")
    assert "<td>1.5</td><td><mark>-2.5</mark></td>" in Path("report.html").read_text()
