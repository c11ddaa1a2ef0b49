"""What the tests of the formats share."""

from pathlib import Path

from evobench.published.options import Options
from evobench.published.vocabulary import FieldVocabulary
from evobench.tabular.files import read_source


def source(path, **options):
    chosen = Options(**options)
    vocabulary = FieldVocabulary(chosen)
    return read_source(Path(path), pages=chosen.pages, sheets=chosen.sheets, vocabulary=vocabulary)


def grid(path, **options):
    (only,) = source(path, **options).grids
    return only


def texts(grid):
    """Each line's cells, with bars between them."""
    return ["|".join(cell.text for cell in line) for line in grid.lines]


def bold(grid):
    return [cell.text for line in grid.lines for cell in line if cell.bold]
