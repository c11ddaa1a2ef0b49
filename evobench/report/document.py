"""A report, before it has a format."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from evobench.analysis.study import Study


@dataclass(frozen=True)
class Cell:
    text: str = ""
    number: float | None = None
    bold: bool = False
    kind: str = ""  # "published", or a verdict's word
    digits: int = 0  # of a number that may be written in another form
    stacked: tuple[str, str] | None = None  # a mean, std and sign on two lines, for a narrow page


class Column(NamedTuple):
    name: str
    group: str = ""  # a heading over neighbouring columns

    @property
    def heading(self) -> str:
        return f"{self.group} {self.name}".strip()


Line = list[Cell]


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    blocks: list[list[Line]]  # lines that belong together, such as a rerun and its paper
    keys: int = 1  # the leading columns that say what a line is
    foot: int = 0  # the last blocks, of a line each, that sum up the others
    legend: str = ""  # what its marks mean
    footnote: str = ""  # what its figures do not show

    @property
    def lines(self) -> list[Line]:
        return [line for block in self.blocks for line in block]

    @property
    def notes(self) -> list[str]:
        return [note for note in (self.legend, self.footnote) if note]

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Return each heading over the columns with its span, or [] if no column has one."""
        spans = [(name, len(list(run))) for name, run in groupby(c.group for c in self.columns)]
        return spans if any(name for name, _ in spans) else []

    def relabelled(self, labels: Mapping[str, str]) -> "Table":
        """Return the table with other texts in its first column."""
        blocks = [
            [[replace(own, text=labels.get(own.text, own.text)), *rest] for own, *rest in block]
            for block in self.blocks
        ]
        return replace(self, blocks=blocks)

    def is_numeric(self, k: int) -> bool:
        return any(block_line[k].number is not None for block_line in self.lines)

    def widths(self, width: Callable[[str], int] = len) -> list[int]:
        """Return each column's width. A group's first column grows if its heading needs room."""
        lines = self.lines
        widths = [
            max(map(width, [column.name, *(line[k].text for line in lines)]))
            for k, column in enumerate(self.columns)
        ]
        start = 0
        for name, span in self.groups:
            widths[start] += max(0, width(name) + 2 - sum(widths[start : start + span]) - 2 * span)
            start += span
        return widths

    def panels(self, room: int, width: Callable[[str], int] = len) -> Iterator["Table"]:
        """Yield the table in parts of at most `room` characters, each with the key columns."""
        widths = [2 + own for own in self.widths(width)]
        keys = list(range(self.keys))
        room += 2 - sum(widths[: self.keys])
        units: list[list[int]] = []
        for group, run in groupby(range(self.keys, len(widths)), lambda k: self.columns[k].group):
            together = list(run)
            fits = group and sum(widths[k] for k in together) <= room
            units += [together] if fits else [[k] for k in together]
        parts: list[list[int]] = [[]]
        for unit in units:
            if parts[-1] and sum(widths[k] for k in parts[-1] + unit) > room:
                parts.append([])
            parts[-1] += unit
        for number, part in enumerate(parts):
            blocks = [
                [
                    [line[k] for k in keys + part]
                    for line in block
                    if line is block[0] or any(line[k].text for k in part)
                ]
                for block in self.blocks
            ]
            title = f"{self.title} (continued)".strip() if number else self.title
            columns = [self.columns[k] for k in keys + part]
            yield replace(self, title=title, columns=columns, blocks=blocks)


@dataclass(frozen=True)
class Chapter:
    """Tables under a title, with their notes."""

    name: str
    title: str
    tables: list[Table]
    notes: list[str]
    conclusion: str
    tests: list[Table]  # and other details, which `run` leaves out


@dataclass(frozen=True)
class Section(Chapter):
    """The chapter of one experiment."""

    study: Study


@dataclass(frozen=True)
class Document:
    """All that text, Markdown and LaTeX need. The other formats also show the experiments."""

    scoreboard: list[Table]
    sections: Sequence[Chapter]


@dataclass(frozen=True)
class Report(Document):
    sections: Sequence[Section]


def real(value: float | None, digits: int = 4, *, bold: bool = False) -> Cell:
    if value is None or math.isnan(value):
        return Cell()
    if value == 0 or math.isinf(value):
        text = f"{value + 0.0:g}"
    elif 1e-3 <= abs(value) < 10**digits - 0.5:
        text = f"{value:#.{digits}g}".removesuffix(".")
    elif 1 <= abs(value) < 1e5:
        text = f"{value:.0f}"
    else:
        text = f"{value:.{digits - 1}e}"
    return Cell(text, value, bold, digits=digits)


def count(value: float | None, *, bold: bool = False) -> Cell:
    if value is None or math.isnan(value):
        return Cell()
    return Cell(f"{value:,.0f}", value, bold)


def at_most(value: float | None) -> Cell:
    """Return the cell for a count that is an upper bound."""
    cell = count(value)
    return replace(cell, text=f"{cell.text} or less") if cell.text else cell
