"""The dimension, the box and the shift that a paper's tables of functions give each function."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from evobench.inputs.numbers import plain_characters
from evobench.published.phrases import suites_in
from evobench.published.records import Kind, PaperReading
from evobench.tabular.model import Panel

_LABEL = re.compile(r"(?:[fF]|TF) ?_?\{?(\d{1,2})\}?(?![\d'′])")
_DIMENSION = re.compile(r"(?i)d|n|dim\.?|dimensions?|v_?no")
_BOX = re.compile(r"(?i).*(?:range|domain|bounds?|search space).*|r|s")
_SHIFT = re.compile(r"(?i).*shift.*")
_LAST_THAT_SCALES = 13
_PAIR = re.compile(r"[\[(](-?\d+(?:\.\d+)?),(-?\d+(?:\.\d+)?)[\])](?:\^.*)?")


class Described(NamedTuple):
    number: int
    table: str
    dimension: int | None
    box: tuple[float, float] | None
    is_shifted: bool


def classics_described(reading: PaperReading) -> list[Described]:
    """Return the rows of the tables of functions whose captions name no competition.

    Tall formulas can put one label on two rows, and then neither row counts.
    """
    rows = [
        described
        for table in reading.tables
        if table.kind is Kind.OTHER and not table.printed.doubt
        if set(suites_in(plain_characters(table.printed.caption))) <= {"classic23"}
        for panel in table.printed.panels
        for described in _rows(table.name, panel)
    ]
    uses = Counter((row.table, row.number) for row in rows)
    return [row for row in rows if uses[row.table, row.number] == 1]


def dimensions_described(described: list[Described], number: int | None) -> set[int]:
    """Return the dimensions that the tables give the function with this number.

    If they give it none, return the dimensions of the other classic functions that scale.
    """
    sized = [(row.number, row.dimension) for row in described if row.dimension]
    own = {size for other, size in sized if other == number}
    return own or {size for other, size in sized if other <= _LAST_THAT_SCALES}


def _rows(table: str, panel: Panel) -> Iterator[Described]:
    headings = [" ".join(path).strip() for path in panel.headings]
    for row in panel.rows:
        texts = [plain_characters(cell.text) for cell in row.cells]
        label = _LABEL.match(texts[0]) if texts else None
        if label is None:
            continue
        size, box, shift = (_under(own, headings, texts) for own in (_DIMENSION, _BOX, _SHIFT))
        pair = _PAIR.fullmatch(box)
        yield Described(
            int(label[1]),
            table,
            int(size) if re.fullmatch(r"[1-9]\d{0,3}", size) else None,
            (float(pair[1]), float(pair[2])) if pair else None,
            re.search(r"[1-9]", shift) is not None,
        )


def _under(heading: re.Pattern[str], headings: list[str], texts: list[str]) -> str:
    """Return the text of a row under the first such heading, without its spaces."""
    found = (text for own, text in zip(headings, texts, strict=False) if heading.fullmatch(own))
    return next(found, "").replace(" ", "")
