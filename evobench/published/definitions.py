"""The optima that a paper gives in its own tables of functions."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from evobench.inputs.numbers import canonical, plain_characters
from evobench.published.phrases import suites_in
from evobench.published.records import Kind, PaperReading, PaperTable
from evobench.tabular.model import Panel, Row

_OPTIMUM = re.compile(
    r"f_?i?(?:min|opt|\*|bias).*|f\(x\*\)|bias|(?:global|theoretical|known)?"
    r"(?:optim(?:um|a|al)|minim(?:um|a)|min|opt)(?:value|fitness|f.{0,6})?"
)
_NUMBERED = re.compile(r"(?:[fF]|TF|CEC-?) ?_?\{?(\d{1,2})\}?(?![\d'′])|(\d{1,2})\.?$")
_NAME = re.compile(r"[A-Za-z][A-Za-z' -]{3,}[\d.]*")
_LABEL_COLUMNS = 3  # a type, a number and a name may stand before the formula


class Definition(NamedTuple):
    label: str  # F7, or a function's name
    optimum: str  # with its printed digits
    table: str
    suites: tuple[str, ...]  # the suites that the table's caption names


def definitions_in(reading: PaperReading) -> list[Definition]:
    return [
        definition
        for table in reading.tables
        if table.kind is Kind.OTHER
        for panel in table.printed.panels
        for definition in _definitions(table, panel)
    ]


def _definitions(table: PaperTable, panel: Panel) -> Iterator[Definition]:
    columns = [k for k, path in enumerate(panel.headings) if path and _is_optimum(path)]
    if len(columns) != 1:  # one of two may be the optimum's place, and not its value
        return
    suites = suites_in(plain_characters(table.printed.caption))
    # Formulas are cut badly, and a label may stand in its neighbours' rows too.
    labels = [set(_labels(row, columns[0])) for row in panel.rows]
    rows_with = Counter(label for own in labels for label in own)
    for row, own in zip(panel.rows, labels, strict=True):
        is_clear = sum(bool(_NUMBERED.match(label)) for label in own) < 2
        if is_clear and (optimum := _number_in(row.cells[columns[0]].text)):
            for label in sorted(label for label in own if rows_with[label] == 1):
                yield Definition(label, optimum, table.name, suites)


def _is_optimum(path: tuple[str, ...]) -> bool:
    spellings = (path[-1], "".join(path))
    return any(
        _OPTIMUM.fullmatch(
            re.sub(r"[\s_^{}.]", "", plain_characters(text).replace("∗", "*").lower())
        )
        for text in spellings
    )


def _number_in(text: str) -> str:
    """Return the cell's number, or that of "f(x*) = 0". A formula such as -418.98 n has none."""
    try:
        return canonical(re.sub(r"^.*\bf ?\([^=]*\) ?= ?", "", plain_characters(text)))
    except ValueError:
        return ""


def _labels(row: Row, before: int) -> Iterator[str]:
    texts = [plain_characters(cell.text) for cell in row.cells[: min(before, _LABEL_COLUMNS)]]
    for k, text in enumerate(texts):
        number = _NUMBERED.match(text)
        if number and (number[1] or not any(texts[:k])):  # a later bare number is a dimension
            yield f"F{int(number[1] or number[2])}"
    yield from (text for text in texts if _NAME.fullmatch(text))
