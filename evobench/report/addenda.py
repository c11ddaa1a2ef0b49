"""A section that an option of `check` adds to its report, before it has a format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from evobench.report.document import Table


@dataclass(frozen=True)
class Part:
    heading: str
    statements: list[str]  # what was found
    tables: list["Table"] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # how it was found


@dataclass(frozen=True)
class Addendum:
    title: str
    parts: list[Part]
    conclusions: list[str]  # they stand with the report's own

    def lines(self) -> Iterator[str]:
        """Yield the addendum's lines of text, with a blank line after each block."""
        yield from (self.title.upper(), "")
        for part in self.parts:
            yield from (f"{part.heading}:", *(f"  {text}" for text in part.statements), "")
            for table in part.tables:
                yield from (_text_of(table), "")
            if part.notes:
                yield from (*(f"  {note}" for note in part.notes), "")

    def sentences(self) -> Iterator[str]:
        """Yield the addendum without its tables, for formats whose own table holds the findings."""
        for part in self.parts:
            yield from (f"{part.heading}: {text}" for text in [*part.statements, *part.notes])
        yield from self.conclusions


def _text_of(table: "Table") -> str:
    from evobench.report.formats import Destination, text

    return text.table_text(table, Destination())
