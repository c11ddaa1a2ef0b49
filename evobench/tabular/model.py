"""What every format gives, and the tables that are made of it.

A format gives a `Grid` for each table: its cells in lines, with the spans that it states or shows.
`tables.py` turns the grids into `Table`s, in which each cell has its two paths.
"""

from dataclasses import dataclass, field
from typing import NamedTuple


class Box(NamedTuple):
    """A rectangle in points, in the coordinates of the PDF's page: y grows upwards."""

    left: float
    bottom: float
    right: float
    top: float

    def joined(self, other: "Box") -> "Box":
        return Box(
            min(self.left, other.left),
            min(self.bottom, other.bottom),
            max(self.right, other.right),
            max(self.top, other.top),
        )


class Place(NamedTuple):
    """A line of text, a sheet's row, or a page and a box on it. Counts begin at 1."""

    line: int = 0
    page: int = 0
    sheet: str = ""
    box: Box | None = None

    def __str__(self) -> str:
        if self.page:
            return f"page {self.page}"
        return f"sheet {self.sheet}, row {self.line}" if self.sheet else f"line {self.line}"


class Cell(NamedTuple):
    """A cell. Its text has plain characters, a superscript as ^{2} and a subscript as _{2}."""

    text: str
    place: Place
    bold: bool = False


class Doubt(Exception):
    """A table could be misread. `options` are the command's options that would settle it."""

    def __init__(self, cause: str, place: Place | None = None, options: str = "") -> None:
        super().__init__(cause)
        self.place, self.options = place, options


@dataclass
class Grid:
    """Cells in lines, headings and all.

    A cell that spans several columns or lines stands in each of them. A blank cell has the text
    ''. Lines may differ in length, and a line with no cells is a blank line. A grid that nothing
    delimits, such as a sheet or a CSV file, may hold several tables and their titles.
    """

    lines: list[list[Cell]]
    place: Place  # of its caption, or else of its first line
    caption: str = ""
    is_delimited: bool = False  # the file says that this is one table, and where it ends
    has_spans: bool = False  # every span is stated, so that a blank heading is really blank
    remarks: list[str] = field(default_factory=list)  # on what was left out or repaired
    doubt: Doubt | None = None  # why its cells cannot be trusted
    is_picture: bool = False  # it has a caption, and a picture in place of text
    is_from_ocr: bool = False  # its page is a scan, so any digit may be wrong
    number: str = ""  # the table's number, if its format knows it better than its caption shows
    is_drawn: bool = False  # it is from a page, where a label may be centred on its span
    notes: list[str] = field(default_factory=list)  # the text at its foot, if its format knows that


class Paragraph(NamedTuple):
    """Running text, with its lines joined."""

    text: str
    place: Place


@dataclass
class Source:
    """A file, as its format gives it."""

    grids: list[Grid] = field(default_factory=list)
    prose: list[Paragraph] = field(default_factory=list)  # without the tables and their captions
    remarks: list[str] = field(default_factory=list)  # on the whole file


class Row(NamedTuple):
    cells: list[Cell]  # one for each column. A label stands in every row that it governs.
    sections: tuple[str, ...] = ()  # the titles that stand over this row, inside the table
    is_total: bool = False  # it sums up the rows above it


@dataclass
class Panel:
    """Rows under one header. A cell's column path is `headings[column]`.

    Its row path is its row's sections and the cells of the first `label_columns` columns.
    """

    headings: list[tuple[str, ...]]  # for each column, from the outermost heading to the innermost
    rows: list[Row]
    label_columns: int


@dataclass
class Table:
    number: str  # as printed, such as IV or A.1; '' if it has none
    caption: str
    place: Place
    panels: list[Panel] = field(default_factory=list)  # none if it holds no rows of numbers
    notes: list[str] = field(default_factory=list)  # the lines of text at its foot
    remarks: list[str] = field(default_factory=list)
    doubt: Doubt | None = None
    is_picture: bool = False
    is_drawn: bool = False
    is_from_ocr: bool = False
    first_lines: list[list[str]] = field(default_factory=list)  # as they were cut, for messages
