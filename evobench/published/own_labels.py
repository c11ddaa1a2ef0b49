"""Keep a config's own labels from being taken for the field's words.

A problem may be called `median` or `sum`, and an algorithm `SR` or `D10`. While the table is read,
each such label is replaced by a word that means nothing, wherever it stands as a name.
"""

from collections.abc import Iterable
from string import ascii_uppercase

from evobench.published.lexicon.headings import CHIEF, Role, role_of, tags_of
from evobench.published.lexicon.names import is_total
from evobench.published.records import PaperTable, Record
from evobench.tabular.model import Cell, Grid
from evobench.tabular.spelling import looks_numeric

_NAMING = (Role.PROBLEM, Role.ALGORITHM)


class OwnLabels:
    def __init__(self, labels: Iterable[str]) -> None:
        self._labels = {label.casefold() for label in labels if _is_a_word_of_the_field(label)}
        self._masks: dict[str, str] = {}  # by the text as it is printed

    def mask(self, grid: Grid) -> None:
        """Replace the labels in the grid's columns of names, and in its headings."""
        if not self._labels:
            return
        lines = [line for line in grid.lines if line]
        has_numbers = [any(looks_numeric(cell.text) for cell in line) for line in lines]
        start = has_numbers.index(True) if any(has_numbers) else len(lines)
        header, body = lines[:start], lines[start:]
        headed = {k: role for line in header for k, role in _roles(line).items()}
        for k in range(max(map(len, body), default=0)):
            cells = [line[k] for line in body if k < len(line)]
            is_naming = headed[k] in _NAMING if k in headed else not self._has_statistic(cells)
            if is_naming:
                for line in body:
                    if k < len(line):
                        line[k] = self._masked(line[k])
        if not set(_NAMING) <= set(headed.values()):
            for line in header:
                if not any(map(_is_statistic, line)):
                    line[1:] = map(self._masked, line[1:])

    def _has_statistic(self, cells: list[Cell]) -> bool:
        return any(_is_statistic(c) and c.text.casefold() not in self._labels for c in cells)

    def _masked(self, cell: Cell) -> Cell:
        if cell.text.casefold() not in self._labels:
            return cell
        digits = f"{len(self._masks):04}"
        unused = "ZQX" + "".join(ascii_uppercase[int(digit)] for digit in digits)
        return cell._replace(text=self._masks.setdefault(cell.text, unused))

    def restore(self, table: PaperTable) -> None:
        if not self._masks:
            return
        table.records = list(map(self._in_record, table.records))
        table.misprints = list(map(self._in_record, table.misprints))
        table.remarks = list(map(self._in_text, table.remarks))
        printed = table.printed
        printed.first_lines = [list(map(self._in_text, line)) for line in printed.first_lines]
        for doubt in filter(None, (table.refusal, table.no_results)):
            doubt.args = (self._in_text(str(doubt)),)

    def _in_record(self, record: Record) -> Record:
        fields = ("problem", "algorithm", "against", "panel")
        return record.model_copy(update={f: self._in_text(getattr(record, f)) for f in fields})

    def _in_text(self, text: str) -> str:
        for printed, mask in self._masks.items():
            text = text.replace(mask, printed)
        return text


def _is_a_word_of_the_field(label: str) -> bool:
    if looks_numeric(label):
        return False
    return is_total(label) or role_of(label) is not None or not tags_of(label).name


def _is_statistic(cell: Cell) -> bool:
    tags = tags_of(cell.text)
    return not tags.name and bool(set(tags.statistics) & set(CHIEF))


def _roles(line: list[Cell]) -> dict[int, Role]:
    return {k: role for k, cell in enumerate(line) if (role := role_of(cell.text))}
