"""A table whose cells are told by their row and their column, as most layouts' are."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from evobench.published.grids import Doubt, Place
from evobench.published.layouts.across import columns_of, with_algorithms, with_statistics
from evobench.published.layouts.down import Row, rows_of
from evobench.published.layouts.frame import COLUMN_OPTIONS, Frame, frame_of
from evobench.published.layouts.headings import Tags, without_dimension
from evobench.published.layouts.kept import kept_columns
from evobench.published.layouts.parts import Part
from evobench.published.options import Options
from evobench.tabular.spelling import MISSING, is_whole, looks_numeric

_TWO_NUMBERS = re.compile(r"\d.*(?:(?<!\^)\(|[±/;]|_\{).*\d")


class Placed(NamedTuple):
    """A cell, with all that the table says of it."""

    text: str
    place: Place
    problem: str
    algorithm: str
    tags: Tags  # without statistics where nothing names them
    at: str = ""
    note: str = ""
    table: str = ""


Names = Callable[[Row, Tags], tuple[str, str]]  # a cell's problem and algorithm


@dataclass
class Cross:
    """Each step is taken when a layout first asks for it."""

    part: Part
    options: Options
    remarks: list[str] = field(default_factory=list)

    @cached_property
    def frame(self) -> Frame:
        frame = frame_of(self.part, self.options)
        self.remarks = frame.remarks
        return frame

    @cached_property
    def rows(self) -> list[Row]:
        return rows_of(self.frame)

    @cached_property
    def headings(self) -> list[Tags]:
        return columns_of(self.frame)

    def names_down(self, role: str = "name") -> list[str]:
        return [row[role] for row in self.rows if row[role]]

    def names_across(self) -> list[str]:
        return [column.name for column in self.headings if column.name]

    def corner_says(self, role: str) -> bool:
        return role in self.frame.labels.values()

    def names_statistics(self) -> bool:
        tags = [*self.headings, *(row.tags for row in self.rows)]
        return any(own.statistics for own in tags) or bool(self.options.statistics)

    def cells(
        self, names: Names, *, algorithms_across: bool, named_down: bool = False
    ) -> list[Placed]:
        """`named_down`: the rows name the algorithms, and no heading needs to."""
        columns = self._as_told(algorithms_across)
        filled = [
            any(looks_numeric(row.cells[k]) for row in self.rows) for k in range(len(columns))
        ]
        kept = kept_columns(columns, self.frame, named_down=named_down)
        used = [own for own, has_numbers in zip(kept, filled, strict=True) if own and has_numbers]
        if len(used) > 1 and Tags() in used:
            lacking = "too few headings" if self.frame.header else "no header"
            raise Doubt(
                f"found {lacking} over its {len(used)} columns of numbers", options=COLUMN_OPTIONS
            )
        if twice := next((own for own in used if used.count(own) > 1), None):
            heading = " ".join([twice.name, *twice.statistics]).strip()
            raise Doubt(f"the column '{heading}' is given twice", options=COLUMN_OPTIONS)
        return [cell for row in self.rows for cell in _cells(row, kept, names)]

    def _as_told(self, algorithms_across: bool) -> list[Tags]:
        columns, options = self.headings, self.options
        rows_name_them = self._name_rows() or any(row.tags.statistics for row in self.rows)
        if options.statistics and not rows_name_them:
            has_pairs = any(_TWO_NUMBERS.search(cell) for row in self.rows for cell in row.cells)
            columns = with_statistics(columns, options.statistics, 1 + has_pairs)
        if options.algorithms and algorithms_across:
            columns = with_algorithms(columns, options.algorithms)
        return columns

    def _name_rows(self) -> bool:
        """Where each problem has a row for each of --statistics, those are the rows' statistics."""
        statistics, rows = self.options.statistics, self.rows
        size = len(statistics)
        if size < 2 or len(rows) % size or any(row.tags.statistics for row in rows):
            return False
        keys = [(row["name"], row["second"], row["dimension"]) for row in rows]
        if any(len(set(keys[k : k + size])) > 1 for k in range(0, len(rows), size)):
            return False
        for k, row in enumerate(rows):
            row.tags = row.tags._replace(statistics=(statistics[k % size],))
        return True


def _cells(row: Row, columns: list[Tags | None], names: Names) -> Iterator[Placed]:
    written = row["dimension"]
    dimension = int(written) if is_whole(written) else without_dimension(written)[1]
    if not dimension and not MISSING.fullmatch(written):
        raise Doubt(f"the dimension '{written}' is not a whole number", row.line.place)
    own = row.tags._replace(dimension=dimension or row.tags.dimension)
    labels = row["at"], row["note"], row["table"]
    with_numbers = {}
    for text, column in zip(row.cells, columns, strict=True):
        if column is not None:
            tags = own.under(column)._replace(name="")
            cell = Placed(text, row.line.place, *names(row, column), tags, *labels)
            if looks_numeric(text):
                with_numbers[cell.problem, cell.algorithm, tags.dimension] = cell
            yield cell
    for role in ("runs", "objectives"):
        if is_whole(row[role]) and own.statistics[:1] in ((), ("mean",)):
            for cell in with_numbers.values():
                yield cell._replace(text=row[role], tags=cell.tags._replace(statistics=(role,)))
