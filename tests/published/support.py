"""What the tests of the table reader share."""

import subprocess
from pathlib import Path

from evobench.published.options import Options
from evobench.published.results import read_tables
from tests.support import program


def reading(path, **options):
    return read_tables(Path(path), Options(**options))


def figures(path, **options):
    """By (problem, algorithm, statistic), with the dimension last if there is one."""
    entries = reading(path, **options).entries
    found = {
        (e.problem, e.algorithm, e.statistic, *filter(None, [e.dimension])): float(e.value)
        for e in entries
    }
    assert len(found) == len(entries)
    return found


def remarks(path, **options):
    found = reading(path, **options)
    return " ".join([*found.remarks, *(r for table in found.tables for r in table.remarks)])


def pairs(rows, algorithms=("GWO", "PSO"), statistics=("mean", "std")):
    """The figures of rows that list each algorithm's statistics in turn."""
    keys = [(algorithm, name) for algorithm in algorithms for name in statistics]
    return {
        (problem, *key): value
        for problem, values in rows.items()
        for key, value in zip(keys, values, strict=True)
        if value is not None
    }


USUAL = pairs({"F1": (1.5e-3, 2e-4, 4.5, 0.25), "F2": (-7.5, 0.5, 120.0, 11.0)})


def typeset(body, options="", preamble=""):
    Path("paper.tex").write_text(
        rf"\documentclass[{options}]{{article}}\usepackage{{booktabs,graphicx,longtable}}"
        rf"{preamble}\begin{{document}}{body}\end{{document}}"
    )
    command = [program("pdflatex"), "-interaction=batchmode", "-halt-on-error", "paper.tex"]
    for _ in range(1 + ("longtable" in body)):  # its columns settle in the second run
        subprocess.run(command, check=True, capture_output=True, timeout=120)
    return Path("paper.pdf")
