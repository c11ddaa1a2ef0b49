"""A cell of a table, with all that its two paths say of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from evobench.published.lexicon.headings import Tags
from evobench.tabular.model import Cell


class Axis(NamedTuple):
    """A place in a panel that holds names. All of its names have one role."""

    where: str  # 'row', 'column', 'section' or 'corner'
    number: int = 0  # of the column of labels, or of the tier of headings
    heading: str = ""


@dataclass(slots=True)
class Figure:
    """`labelling` gives it its tags and names, and `roles` says which name is which."""

    cell: Cell
    tags: Tags  # without a name, and without statistics where no label gives them
    names: dict[Axis, str] = field(default_factory=dict)
    is_total: bool = False
    at: str = ""
    note: str = ""
    table: str = ""
    counts: dict[str, str] = field(default_factory=dict)  # its row's runs and objectives
    row: int = 0
    part: int = 0  # the index of its panel
    problem: str = ""
    algorithm: str = ""
    against: str = ""
    panel: str = ""
    mark: str = ""
