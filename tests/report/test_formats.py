import html
import os
import re
import subprocess
import sys
from pathlib import Path

import iohinspector
import openpyxl
import pytest

import evobench
from evobench import InputError
from evobench.analysis.study import Study
from evobench.report.assemble import assemble
from evobench.report.formats import Destination, text
from evobench.report.formats.latex import escaped
from evobench.store.reader import Experiment
from tests.report.conftest import LABELS
from tests.support import browser, cli, program, report_rows, run


def test_text_is_plain_when_piped_and_fits_120_columns(results):
    output = cli("report", results)[1]
    assert "\033" not in output
    assert max(map(len, output.splitlines())) <= 120
    assert all(label in output for label in LABELS)


def test_the_best_mean_of_a_row_is_bold_by_each_metrics_direction(results):
    report = assemble([Study(Experiment(results / "multi"))])
    for table in report.sections[0].tables:
        means = table.lines[0][1:]
        best = (max if "hypervolume" in table.title else min)(cell.number for cell in means)
        assert [cell.bold for cell in means] == [cell.number == best for cell in means]
    assert b"\033[1m" in text.render(report, Destination(colour=True))


def test_table_1_has_the_papers_layout():
    evobench.run("meca_table1", trials=1)
    lines = cli("report", "results")[1].splitlines()
    assert lines[3].split() == [
        "problem",
        "optimum",
        "source",
        "best",
        "mean",
        "std",
        "worst",
        "evaluations",
        "verdict",
    ]
    assert lines[6].split() == ["paper", "1.959e-189", "4.228e-183", "0!", "1.191e-181", "300,059"]
    assert any("Reading: default" in line for line in lines)


def test_a_pick_shows_the_best_setting_and_names_it():
    layout = {
        "picks": {"label": "Top", "by": "best", "of": "de"},
        "tables": {"algorithms": "columns"},
    }
    trials = run(algorithm={"name": "de", "sweep": {"f": [2, 0.3]}}, budget=3000, report=layout)
    means = {
        r["algorithm"]: float(r["value"])
        for r in report_rows("results")
        if r["statistic"] == "mean"
    }
    assert means["Top"] == means["de f=0.3"] == pytest.approx(trials.best[3:].mean())
    assert cli("report", "results")[1].splitlines()[6].endswith("de f=0.3")


def test_a_stand_in_is_marked_in_tables_notes_and_csv():
    run(algorithms=["de", "mde"])
    assert cli("report", "results")[1].count("mde (stand-in)") >= 3
    assert [r["algorithm"] for r in report_rows("results") if r["statistic"] == "stand_in"] == [
        "mde"
    ]


def test_csv_has_the_documented_columns_and_exact_numbers(results):
    rows = report_rows(results / "labels")
    assert ",".join(rows[0]) == "experiment,problem,algorithm,statistic,at,value,published,verdict"
    best = {
        (r["problem"], r["algorithm"]): float(r["value"]) for r in rows if r["statistic"] == "best"
    }
    assert (
        best
        == evobench.load(results / "labels").groupby(["problem", "algorithm"]).best.min().to_dict()
    )


def test_markdown_keeps_its_columns_and_links_its_figures(results):
    cli("report", results, "-o", "out/report.md")
    page = Path("out/report.md").read_text()
    for table in re.findall(r"(?m)(?:^\|.*\n)+", page):
        assert len({len(re.findall(r"(?<!\\)\|", line)) for line in table.splitlines()}) == 1
    assert "<b>" not in page
    assert all(label in html.unescape(page.replace("\\", "")) for label in LABELS)
    images = re.findall(r"!\[.*\]\((.*)\)", page)
    assert len(images) == 2
    assert all(Path("out", image).read_bytes().startswith(b"\x89PNG") for image in images)


def test_xlsx_has_numbers_as_numbers_and_no_formula(results):
    cli("report", results, "-o", "report.xlsx")
    book = openpyxl.load_workbook("report.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" for cell in cells)
    assert set(LABELS) <= {cell.value for cell in book["labels"]["B"]}
    mean = evobench.load(results / "labels").best[:3].mean()
    rows = book["labels"].iter_rows(max_col=3, values_only=True)
    details = [row[2] for row in rows if row[:2] == ("<i>_", LABELS[0])]
    assert details[-1] == pytest.approx(mean, rel=1e-14, abs=0)


def test_latex_compiles_with_booktabs_alone(results, write):
    pdflatex = program("pdflatex")
    cli("report", results, "-o", "tables.tex")
    cli("report", results / "labels", "-o", "whole.tex", "--standalone")
    write(
        "paper.tex",
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{tables}\end{document}",
    )
    for name in ("paper", "whole"):
        done = subprocess.run(
            [pdflatex, "-interaction=nonstopmode", "-halt-on-error", name], capture_output=True
        )
        assert done.returncode == 0, done.stdout[-1500:]
    assert r"50\%\_\&" in Path("tables.tex").read_text()


def test_latex_sets_the_accents_of_authors_names():
    assert escaped("Maučec, Bošković, Erdős, Łoś") == (
        r"Mau\v{c}ec, Bo\v{s}kovi\'{c}, Erd\H{o}s, \L{}o\'{s}"
    )


MEASURE = """<script>addEventListener("load", () => {
  const images = [...document.images], page = document.documentElement;
  document.title = [images.length, images.filter(i => i.naturalWidth).length,
    document.querySelectorAll("b, table i").length,
    +(page.scrollWidth > page.clientWidth)].join(" ");
})</script>"""


def test_html_is_self_contained_and_opens_in_a_browser(results, tmp_path):
    chrome = browser()
    cli("report", results / "labels", results / "meca_table6", "-o", "report.html")
    page = Path("report.html").read_text()
    assert not re.search(r'(src|href)="(?!data:|#)|<script|url\(', page)
    assert page.index("Scoreboard") < page.index("<table")
    Path("measured.html").write_text(page + MEASURE)
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update", "--window-size=500,900"),
        f"--user-data-dir={tmp_path / 'profile'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    address = (tmp_path / "measured.html").as_uri()
    dom = subprocess.run(
        [chrome, *flags, "--dump-dom", address], capture_output=True, text=True, timeout=120
    ).stdout
    images, loaded, injected, overflows = map(int, re.search("<title>(.*)</title>", dom)[1].split())
    assert (images, loaded, injected, overflows) == (9, 9, 0, 0)
    assert all(f">{html.escape(label)}<" in dom for label in LABELS)


def test_iohinspector_loads_every_run_of_an_export():
    problems = [{"name": "bbob/f8", "dimension": 2, "instance": [1, 2]}, "booth"]
    trials = run(algorithms=["de", {"name": "sos", "label": "a/b"}], problems=problems)
    cli("export", "results", "-o", "ioh")
    manager = iohinspector.DataManager()
    manager.add_folder("ioh")
    data = manager.load(monotonic=False, include_meta_data=True)
    runs = [group for _, group in data.group_by("data_id")]
    assert sorted(group["raw_y"].min() for group in runs) == sorted(trials.error)
    assert {(g["evaluations"].min(), g["evaluations"].max()) for g in runs} == {(1, 300)}


def test_a_report_loads_neither_numba_nor_a_users_file(write):
    write("mine.py", "def f(x):\n    return x[0]")
    run(problems={"function": "mine.py:f", "dimension": 1, "bounds": [0, 1]})
    Path("mine.py").unlink()
    code = "from evobench.cli import *\ntry: main()\nfinally: assert 'numba' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", code, "report", "results"]).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "report.pdf"], "cannot tell the format"),
        (["--format", "xlsx"], "needs a file"),
        (["-o", "results/experiment/trials.csv"], "holds stored trials"),
        (["--control", "dee"], "did you mean 'de'"),
    ],
)
def test_a_bad_request_is_refused(arguments, message):
    run()
    with pytest.raises(InputError, match=message):
        cli("report", "results", *arguments)
