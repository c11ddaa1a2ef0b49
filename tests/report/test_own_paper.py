"""The example of a journal paper's results passes evobench's own check, once it is typeset."""

import csv
import io
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support import ROOT, cli, library, program


@pytest.mark.manual
@pytest.mark.parametrize(("trials", "budget"), [(6, "2000*D"), (30, "50*D")])
def test_every_table_is_read_and_nothing_is_found(trials, budget):
    library("minionpy")
    pdflatex = program("pdflatex")
    shutil.copy(ROOT / "configs/examples/mine.py", ".")
    config = (ROOT / "configs/examples/my_journal.yaml").read_text()
    Path("paper.yaml").write_text(f"{config}budget: {budget}\n")
    assert cli("run", "paper.yaml", "--trials", trials)[0] == 0
    cli("report", "results", "-o", "paper.tex", "--standalone")
    subprocess.run([pdflatex, "-halt-on-error", "paper.tex"], check=True, capture_output=True)

    tables = Path("paper.tex").read_text().count(r"\begin{table}")
    status, text = cli("check", "paper.pdf")
    assert (status, tables) == (0, 25)
    assert f"Read {tables} of {tables} tables" in text
    assert "Bold type, in Tables 1, " not in text
    assert list(csv.DictReader(io.StringIO(cli("check", "paper.pdf", "--format", "csv")[1]))) == []
