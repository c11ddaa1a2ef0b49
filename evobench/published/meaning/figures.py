"""A cell of a table with all that its two paths say of it, and the notes that go with a table."""

from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import NamedTuple

from evobench.inputs.listing import listed
from evobench.published.lexicon.headings import CHIEF, Tags
from evobench.tabular.model import Cell, Doubt


class Where(IntEnum):
    """Where in a panel names stand, from the outermost to the innermost."""

    SECTION = auto()
    CORNER = auto()
    COLUMN = auto()
    ROW = auto()
    SETTING = auto()  # a budget or a test's level, which is never a problem or an algorithm


class Axis(NamedTuple):
    """A place in a panel that holds names. All of its names have one role."""

    where: Where
    number: int = 0  # of the column of labels, or of the tier of headings
    heading: str = ""


@dataclass(slots=True)
class Figure:
    """A cell with its labels. `labelling` gives it tags and names, and `roles` sorts the names."""

    cell: Cell
    tags: Tags  # without a name, and without statistics where no label gives them
    names: dict[Axis, str] = field(default_factory=dict)  # those that have no role yet
    is_total: bool = False
    at: str = ""
    note: str = ""
    table: str = ""
    counts: dict[str, str] = field(default_factory=dict)  # its row's runs and objectives
    row: int = 0
    part: int = 0  # the index of its panel in the table
    problem: str = ""
    algorithm: str = ""
    against: str = ""
    panel: str = ""
    mark: str = ""

    @property
    def is_result(self) -> bool:
        """Say whether it is a mean, a std or the like, or has no statistic yet."""
        return not self.is_total and set(self.tags.statistics) <= set(CHIEF)

    @property
    def is_on_page(self) -> bool:
        return self.cell.place.page > 0

    def rename(self, *statistics: str) -> None:
        self.tags = self.tags._replace(statistics=statistics)


class NoResults(Doubt):
    """The table is of something else, and nothing is wrong with it."""


@dataclass
class Notes:
    """What the reader has to say about one table."""

    remarks: list[str] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=dict)  # what each label was taken for

    def leave_out(self, kind: str, names: list[str]) -> None:
        if names:
            self.remarks.append(f"Left out, {kind}: {listed(names)}.")
            self.roles |= dict.fromkeys(names, "left out")
