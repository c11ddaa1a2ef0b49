"""A table cut into cells: what a source gives, and a layout takes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from evobench.tabular.model import Doubt as Doubt
from evobench.tabular.model import Place as Place


class Line(NamedTuple):
    cells: list[str]
    place: Place

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def texts(self) -> list[str]:
        """Its distinct texts. A cell that spans columns is in each of them."""
        return list(dict.fromkeys(filter(None, self.cells)))


@dataclass(frozen=True)
class Grid:
    lines: list[Line]
    caption: str = ""
    ragged: bool = False  # pasted text: the cells are in order, but their columns are lost
    drawn: bool = False  # cut by position on a page, so a heading may be wrapped or centred


@dataclass
class Source:
    grids: list[Grid] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # on the whole file
    captions: dict[str, Place] = field(default_factory=dict)  # by number, with a grid or without


class NoResults(Doubt):
    """A table of something else, such as parameters or p-values."""
