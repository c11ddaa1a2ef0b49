"""Find the tables of a file that print designs with given variables."""

import re
from pathlib import Path

from evobench.inputs.errors import InputError
from evobench.published.designs.columns import NoDesigns
from evobench.published.designs.headings import Variables
from evobench.published.designs.pasted import with_headings
from evobench.published.designs.printed import DesignTable, designs_of
from evobench.published.options import Options
from evobench.published.papers import DATA
from evobench.published.vocabulary import FieldVocabulary
from evobench.tabular.files import name_of, read_source
from evobench.tabular.model import Doubt
from evobench.tabular.tables import tables_of

_LONGEST_HEADER = 2000  # bytes
_MOST_CAUSES = 3


def listed_designs(file: str) -> Path | None:
    """Return the file's path if its rows say which problem they are of, and else None.

    Such a file has the columns `problem` and `x`. A name like `gwo-designs` is a bundled file's.
    """
    path = Path(file)
    if path.is_file():
        return path if {"problem", "x"} <= set(_plain_headings(path)) else None
    bundled = {f"{each.stem}-designs": each for each in (DATA / "designs").glob("*.csv")}
    return bundled.get(file.lower())


def _plain_headings(path: Path) -> list[str]:
    """Return the cells of a CSV file's first line."""
    if path.suffix.lower() not in (".csv", ".tsv"):
        return []
    with path.open("rb") as file:
        first = file.readline(_LONGEST_HEADER).replace(b"\0", b"").decode("ascii", "ignore")
    return [cell.strip(' "\r\n').casefold() for cell in re.split(r"[,;\t]", first)]


def read_designs(
    path: Path, variables: Variables, options: Options
) -> tuple[list[tuple[str, DesignTable]], list[str]]:
    """Return each table of such designs with its caption, and remarks on what was left out."""
    vocabulary = FieldVocabulary(Options())
    source = read_source(path, pages=options.pages, sheets=options.sheets, vocabulary=vocabulary)
    grids = [with_headings(grid, variables) for grid in source.grids]
    tables, remarks = [], list(source.remarks)
    doubts: list[str] = []
    others: list[str] = []

    def is_chosen(number: str, position: int) -> bool:
        return not options.tables or (number or str(position)) in options.tables

    for position, table in enumerate(tables_of(grids, vocabulary), 1):
        try:
            found = designs_of(table, table.number, variables)
        except Doubt as doubt:
            if is_chosen(table.number, position):
                cause = f"{doubt.place or table.place}: {doubt}"
                if isinstance(doubt, NoDesigns):
                    others.append(cause)
                else:
                    doubts.append(cause)
            continue
        if designs := [
            design for design in found.designs if is_chosen(design.value.table, position)
        ]:
            tables.append((table.caption, found._replace(designs=designs)))
            remarks += found.remarks
    if not tables:
        causes = doubts or others or ["it has no table of designs, or none that was asked for"]
        raise InputError(f"{name_of(path)}, {'; '.join(causes[:_MOST_CAUSES])}")
    remarks += [f"Left out, the table at {doubt}." for doubt in doubts]
    if others:
        remarks.append(f"Left out, as no heading names a variable: {len(others)} tables.")
    return tables, remarks
