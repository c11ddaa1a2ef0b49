"""What a panel's headings say of each column of figures."""

import re
from collections import Counter
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import pairwise

from evobench.inputs.errors import unknown
from evobench.published.cells import is_pair
from evobench.published.entries import STATISTICS
from evobench.published.lexicon.headings import (
    CHIEF,
    SHORT_WORDS,
    UNUSED,
    Role,
    Tags,
    neighbours_tags,
    role_of,
)
from evobench.published.lexicon.names import problem_share
from evobench.published.meaning.figures import Axis, Where
from evobench.tabular.model import Doubt, Panel
from evobench.tabular.spelling import MISSING, is_marks, is_verdict, is_whole, looks_numeric

OUTCOMES = {"1", "0", "-1"}  # of a test, as MATLAB gives them
_NEAR_MISS = 0.7  # how alike a heading is to a statistic that it misspells


@dataclass
class Column:
    index: int
    heading: str
    cells: list[str]  # those of the rows that are no totals, without the gaps
    tags: Tags = field(default_factory=Tags)  # without a name
    names: dict[int, str] = field(default_factory=dict)  # by tier
    is_problem: bool = False  # as the corner says

    @property
    def name(self) -> str:
        return " ".join(self.names.values())

    @property
    def has_numbers(self) -> bool:
        return any(map(looks_numeric, self.cells))

    @property
    def is_chief(self) -> bool:
        return not set(self.tags.statistics).isdisjoint(CHIEF)

    def axes(self) -> dict[Axis, str]:
        heading = Role.PROBLEM.value if self.is_problem else ""
        axes = {Axis(Where.COLUMN, tier, heading): name for tier, name in self.names.items()}
        if self.tags.statistics == ("mark",) and "=" in self.heading:  # the level of its test
            axes[Axis(Where.SETTING)] = self.heading
        return axes


def columns_of(panel: Panel, indices: list[int], *, are_dimensions: bool) -> list[Column]:
    """Return the columns of figures at these indices, with their tags and their names.

    `are_dimensions` says that, by a heading of the stub, the header's integers are dimensions.
    """
    rows = [row for row in panel.rows if not row.is_total] or panel.rows
    columns = [
        Column(
            k,
            " ".join(filter(None, panel.headings[k])),
            [row.cells[k].text for row in rows if not MISSING.fullmatch(row.cells[k].text)],
        )
        for k in indices
    ]
    for tier in reversed(range(len(panel.headings[0]))):
        texts = [_as_meant(panel.headings[k][tier], are_dimensions) for k in indices]
        _add_tier(columns, tier, neighbours_tags(texts))
    _settle_short_names(columns)
    _join_tiers(columns)
    _name_marks(columns)
    if any(column.is_chief and not column.names for column in columns):
        refuse_near_misses(columns)
    _inherit_names(columns)
    return columns


def _as_meant(text: str, are_dimensions: bool) -> str:
    """Return what a heading says of its column: D30 for a bare dimension, and else its text.

    A word such as 'Algorithms', which only says what the headings under it are, gives ''.
    """
    if is_pair(text):
        raise Doubt(f"'{text}' stands among its headings")
    if are_dimensions and is_whole(text):
        return f"D{text}"
    is_said = role_of(text) in (Role.ALGORITHM, Role.PROBLEM, Role.DIMENSION) and len(text) > 2
    return "" if is_said else text


def _add_tier(columns: list[Column], tier: int, tags: list[Tags]) -> None:
    if any(own.name for own in tags) and any(own.is_chief and not own.names for own in columns):
        # Under an algorithm and beside Std, an unknown word is a statistic that nothing needs.
        chief_names = {
            own.name for column, own in zip(columns, tags, strict=True) if column.is_chief
        }
        for column, own in zip(columns, tags, strict=True):
            if column.names and not column.tags.statistics and own.name in chief_names - {""}:
                column.names, column.tags = {}, Tags(statistics=(UNUSED,))
    for column, own in zip(columns, tags, strict=True):
        column.tags = column.tags.under(own)._replace(name="")
        if own.name:
            column.names = {tier: own.name} | column.names


def _settle_short_names(columns: list[Column]) -> None:
    """Take SE for an algorithm, and no standard error, over cells that have a std of their own."""
    if any(column.names and column.tags.statistics for column in columns):
        return
    tier = next((max(column.names) for column in columns if column.names), 0)
    for column in columns:
        have_stds = all(re.search(r"\d ?[(±] ?\d+[.,]\d", cell) for cell in column.cells)
        is_short = not column.names and column.heading.lower() in SHORT_WORDS
        if is_short and column.cells and have_stds:
            column.names, column.tags = {tier: column.heading}, Tags()


def _join_tiers(columns: list[Column]) -> None:
    """Join the lines of each wrapped name, so that every column's finest name is on one axis."""
    tiers = sorted({tier for column in columns for tier in column.names})
    are_problems = {t: problem_share(c.names.get(t, "") for c in columns) > 0.5 for t in tiers}
    for upper, lower in pairwise(tiers):
        headed = [column for column in columns if upper in column.names]
        under: dict[str, set[str]] = {}
        for column in headed:
            rest = " ".join(name for tier, name in column.names.items() if tier > upper)
            under.setdefault(column.names[upper], set()).add(rest)
        # The first line of a wrapped name has one name under it, and a spanning heading several.
        wrapped = [name for name, own in under.items() if len(own) == 1 or name.endswith("-")]
        is_other_role = are_problems[upper] != are_problems[lower] and len(under) > 1
        are_wrapped = len(wrapped) > len(under) / 2 and not is_other_role
        for column in headed:
            if are_wrapped or (max(column.names) == upper and not are_problems[upper]):
                first, rest = column.names.pop(upper), column.names.get(lower, "")
                joint = "" if first.endswith(("-", "/", "_")) or not rest else " "
                column.names = dict(sorted((column.names | {lower: first + joint + rest}).items()))


def _name_marks(columns: list[Column]) -> None:
    """Tag the columns of marks.

    Beside numbers, a heading that only a column of marks has is no algorithm's name.
    """
    for column in columns:
        are_marks = all(is_marks(text) or is_verdict(text) for text in column.cells)
        is_h = column.heading.split()[-1:] in (["h"], ["H"]) and set(column.cells) <= OUTCOMES
        if column.cells and (are_marks or is_h):
            is_shared = sum(other.name == column.name for other in columns) > 1
            if len(column.names) < 2 and not is_shared and any(o.has_numbers for o in columns):
                column.names = {}
            column.tags = column.tags._replace(statistics=("mark",))


def _inherit_names(columns: list[Column]) -> None:
    """Give a column's name to the further statistics that follow it, as in GWO, Std, PSO, Std."""
    if not columns or not columns[0].names:
        return
    named = sum(bool(column.names) for column in columns)
    counts = Counter(column.tags for column in columns if not column.names)
    last = columns[0]
    for column in columns:
        statistics = column.tags.statistics
        recurs = counts[column.tags] >= max(named - 1, min(named, 2))  # the control may lack it
        is_further = recurs and statistics[:1] not in ((), ("mean",))
        is_bare_mark = statistics == ("mark",) and not column.heading
        if column.names:
            last = column
        elif is_bare_mark or (is_further and last.tags.statistics != statistics):
            column.names = dict(last.names)
            column.tags = column.tags.under(last.tags._replace(statistics=()))
            if not last.tags.statistics and statistics[0] in CHIEF:
                last.tags = last.tags._replace(statistics=("mean",))


def refuse_near_misses(columns: list[Column]) -> None:
    """Refuse a misspelled statistic, such as maen, which would be taken for an algorithm."""
    named = {name for own in columns for name in own.tags.statistics}
    absent = set(STATISTICS) & set(CHIEF) - named
    for own in columns:
        is_word = not own.tags.statistics and not own.name.isupper()
        if is_word and get_close_matches(own.name.lower(), absent, cutoff=_NEAR_MISS):
            raise Doubt(unknown("column", own.name, STATISTICS))
