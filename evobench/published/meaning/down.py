"""What a panel's columns of labels hold, and what they and the sections say of each row."""

import re
from dataclasses import dataclass, field

from evobench.published.lexicon.headings import (
    CHIEF,
    UNUSED,
    Role,
    Tags,
    plain_label,
    role_of,
    tags_of,
    without_dimension,
)
from evobench.published.lexicon.names import is_problem, is_total, problem_share
from evobench.published.meaning.figures import Axis, Where
from evobench.tabular.lines import has_numbers
from evobench.tabular.model import Doubt, Panel, Row
from evobench.tabular.spelling import MISSING, is_marks, is_verdict, is_whole, looks_numeric

_NUMERIC_SHARE = 1 / 3  # a column holds figures if this share of its cells are numbers
_NAMING = (None, Role.PROBLEM, Role.NUMBER, Role.ALGORITHM)
_FEWEST_SURE_STATISTICS = 4


@dataclass
class LabelledRow:
    """A row, with what its labels say."""

    row: Row
    tags: Tags = field(default_factory=Tags)
    names: dict[Axis, str] = field(default_factory=dict)
    others: dict[Role, str] = field(default_factory=dict)  # its note, its runs and the like
    is_total: bool = False
    statistic: str = ""  # as printed

    @property
    def labels(self) -> tuple[object, ...]:
        return self.names, self.others, self.tags

    @property
    def is_unused(self) -> bool:
        return set(self.tags.statistics) == {UNUSED}


def label_text(cell: str) -> str:
    """Return a cell's text as a label. A spreadsheet saves the label 1 as 1.0."""
    text = plain_label(cell)
    return text[:-2] if is_whole(text) and not text.isdigit() else text


def heading_of(panel: Panel, column: int) -> str:
    """Return the column's finest heading that has a role, or else its finest."""
    path = list(filter(None, panel.headings[column]))[::-1]
    whole = " ".join(path[::-1])
    if path and _statistics_of(path[0]) == ("evaluations",):
        return path[0]
    return next((text for text in [*path, whole] if role_of(text)), path[0] if path else "")


def _statistics_of(heading: str) -> tuple[str, ...]:
    """Return the statistics that a heading of the stub names. There, FES is no algorithm."""
    return tags_of(heading.replace("FES", "FEs")).statistics


def column_roles(panel: Panel) -> dict[int, Role | None]:
    """Return each column's role: VALUE if it holds figures, None for names of no known role."""
    start = panel.label_columns
    rows = [row for row in panel.rows if not row.is_total] or panel.rows
    rows = [row for row in rows if has_numbers(row.cells[start:])] or rows
    finest = [tags_of(path[-1] if path else "") for path in panel.headings[start:]]
    are_headed = all(tags.statistics and not tags.name for tags in finest)
    roles: dict[int, Role | None] = {}
    for k, path in enumerate(panel.headings):
        cells = [row.cells[k].text for row in rows if not MISSING.fullmatch(row.cells[k].text)]
        if k >= start:
            roles[k] = _later_role(path, cells)
            continue
        heading = heading_of(panel, k)
        roles[k] = _label_role(heading, list(map(label_text, cells)), are_headed)
        is_in_file = not rows[0].cells[0].place.page
        if roles[k] is Role.OTHER and is_in_file and _is_one_budget(heading, cells):
            roles[k] = Role.VALUE
        # A corner that a slanting line parts has the rows' heading on its left.
        is_beside_blank = k and not any(row.cells[k - 1].text for row in rows)
        if is_beside_blank and roles[k - 1] is Role.DIMENSION and all(map(is_whole, cells)):
            roles[k] = Role.DIMENSION
    return roles


def _is_one_budget(heading: str, cells: list[str]) -> bool:
    """Say whether a column has the same count of evaluations in every row.

    In a program's file, that is a figure of each row.
    """
    return not role_of(heading) and len(set(cells)) == 1 and looks_numeric(cells[0])


def _label_role(heading: str, texts: list[str], are_headed: bool) -> Role | None:
    """Return the role of a column of labels, for which its texts count more than its heading.

    `are_headed` says that statistics head the columns of figures.
    """
    headed, statistics = role_of(heading), _statistics_of(heading)
    is_name = are_headed and headed in (Role.PROBLEM, Role.ALGORITHM)  # even if it is 'best'
    if headed is Role.NOTE or (is_name and not _are_statistics(texts, headed, surely=True)):
        return headed
    is_budget = statistics == ("evaluations",) and 2 * len(set(texts)) <= len(texts)
    if is_budget and not _are_statistics(texts, headed, surely=False):
        return Role.OTHER  # the budgets at which the figures were taken
    if texts and statistics and not headed and all(map(looks_numeric, texts)):
        return Role.VALUE
    is_metric = any(t.metric and not (t.name or t.statistics) for t in map(tags_of, texts))
    if is_metric and headed is not Role.PROBLEM:
        return Role.METRIC
    if _are_statistics(texts, headed, surely=False):
        return Role.STATISTIC
    if headed not in (*_NAMING, Role.STATISTIC, Role.VALUE) and problem_share(texts) < 0.5:
        return None if heading.casefold() in ("source", "experiment") else headed
    if texts and all(size and not rest for rest, size in map(without_dimension, texts)):
        return Role.DIMENSION
    return headed if headed in _NAMING else None


def _are_statistics(texts: list[str], headed: Role | None, *, surely: bool) -> bool:
    tags = [own for own in map(tags_of, texts) if own.statistics]
    if surely:
        are_all_statistics, has_repeats = len(tags) == len(texts), len(texts) > len(set(texts))
        return len(texts) >= _FEWEST_SURE_STATISTICS and are_all_statistics and has_repeats
    if headed in (Role.PROBLEM, Role.ALGORITHM):  # 'F1 mean' names one, and 'mean field' none
        tags = [own for own in tags if not own.name or is_problem(own.name)]
    is_known = any(set(own.statistics) != {UNUSED} for own in tags)
    share = 1 / 3 if len(set(tags)) > 1 and not problem_share(texts) else 1 / 2
    return len(tags) > share * len(texts) and (is_known or headed is Role.STATISTIC)


def _later_role(path: tuple[str, ...], cells: list[str]) -> Role:
    """Return the role of a column among the figures or after them. Most hold figures too."""
    headings = list(filter(None, path))
    heading = headings[-1] if headings else ""
    role, are_whole = role_of(heading) or role_of(" ".join(headings)), all(map(is_whole, cells))
    if role in (Role.AT, Role.NOTE, Role.TABLE) or (role is Role.OTHER and not role_of(heading)):
        return role
    # Under an algorithm's name it is a statistic, and a single letter may be an algorithm.
    if len(headings) == 1:
        if role in (Role.OTHER, Role.RUN) and (len(heading) > 1 or are_whole):
            return Role.OTHER
        if role in (Role.DIMENSION, Role.RUNS) and len(heading) > 1 and are_whole:
            return role
    numbers = sum(map(looks_numeric, cells))
    are_marks = all(is_marks(text) or is_verdict(text) for text in cells)
    is_statistic = bool(tags_of(heading).statistics and numbers)
    is_numeric = numbers >= _NUMERIC_SHARE * len(cells)
    return Role.VALUE if are_marks or is_statistic or is_numeric else Role.OTHER


def labelled_rows(panel: Panel, roles: dict[int, Role | None]) -> list[LabelledRow]:
    headings = {k: heading_of(panel, k) for k in roles}
    has_statistics = Role.STATISTIC in roles.values()
    rows = []
    for row in panel.rows:
        own = LabelledRow(row, is_total=row.is_total)
        for k, section in enumerate(row.sections[::-1]):
            _add_section(own, section, k, has_statistics=has_statistics)
        if row.is_total:
            _label_total(own, panel.label_columns, roles)
        else:
            for k, role in roles.items():
                if role is not Role.VALUE and row.cells[k].text:
                    _add_label(
                        own, Axis(Where.ROW, k, headings[k]), role, is_stub=k < panel.label_columns
                    )
            if has_statistics and not own.statistic:
                own.tags = own.tags._replace(statistics=(UNUSED,))
                own.statistic = " ".join(own.names.values()) or "unlabelled"
        rows.append(own)
    return rows


def _add_section(row: LabelledRow, section: str, index: int, *, has_statistics: bool) -> None:
    tags = tags_of(section)
    is_short_name = tags.name and not is_problem(tags.name) and len(tags.name.split()) < 3
    if has_statistics or is_short_name:
        name = without_dimension(plain_label(section))[0] if tags.name else ""
        tags = tags._replace(name=name, statistics=())
    row.tags = row.tags.under(tags._replace(name=""))
    if tags.name:
        number = sum(axis.where is Where.SECTION for axis in row.names)
        row.names[Axis(Where.SECTION, number)] = tags.name


def _label_total(row: LabelledRow, start: int, roles: dict[int, Role | None]) -> None:
    """Tag a row of totals. Its labels may be spread over the stub, as 'Average | rank' is."""
    cells = row.row.cells[:start]
    sizes = [c.text for k, c in enumerate(cells) if roles[k] is Role.DIMENSION and is_whole(c.text)]
    texts = list(
        dict.fromkeys(plain_label(c.text) for c in cells if c.text and c.text not in sizes)
    )
    row.statistic = " ".join(texts)
    found = (tags_of(text) for text in [row.statistic, *texts[::-1]])
    tags = next(
        (own for own in found if own.statistics and (not own.name or is_total(own.name))), Tags()
    )
    numbers = [float(cell.text) for cell in row.row.cells[start:] if cell.text.isdecimal()]
    if tags.statistics == ("rank",) and numbers and min(numbers) > len(row.row.cells):
        tags = tags._replace(statistics=("rank_sum",))  # as a Total rank may be
    dimension = int(label_text(sizes[0])) if sizes else tags.dimension or row.tags.dimension
    row.tags = row.tags._replace(statistics=tags.statistics, dimension=dimension)


def _add_label(row: LabelledRow, axis: Axis, role: Role | None, *, is_stub: bool) -> None:
    cell = row.row.cells[axis.number]
    text = cell.text if role is Role.NOTE else label_text(cell.text)
    if role is Role.OTHER and looks_numeric(cell.text):
        text = re.sub(r"[{}]", "", cell.text)  # a power stays one
    if role is Role.STATISTIC:
        tags = tags_of(text)
        if not tags.statistics and is_problem(text):
            raise Doubt(f"the row of {text} names no statistic, though others do", cell.place)
        is_named = bool(tags.name and tags.statistics and not is_total(text))  # F1 Mean
        own = tags._replace(name="", statistics=tags.statistics or (UNUSED,))
        row.tags, row.statistic = own.under(row.tags), text
        if is_named:
            row.names[axis] = tags.name
    elif role is Role.METRIC:
        tags = tags_of(text)
        row.tags = tags._replace(
            name="", metric=tags.metric or text, statistics=tags.statistics if tags.metric else ()
        ).under(row.tags)
    elif role is Role.DIMENSION:
        text = re.sub(r"(?<=\d)[ ,](?=\d{3}$)", "", text)
        dimension = int(text) if is_whole(text) else without_dimension(text)[1]
        if not dimension and not MISSING.fullmatch(text) and not is_total(text):
            raise Doubt(f"the dimension '{text}' is not a whole number", cell.place)
        row.tags = row.tags._replace(dimension=dimension or row.tags.dimension)
    elif role in _NAMING:
        _add_name(row, axis, text)
    elif role is Role.OTHER:
        if is_stub:
            row.names[axis._replace(where=Where.SETTING)] = f"{axis.heading} {text}"
    elif role is not None:
        row.others[role] = text


def _add_name(row: LabelledRow, axis: Axis, text: str) -> None:
    """Add a label to the row's names, or to its tags where it says more than a name.

    F1 (D = 10) has a dimension. Time or IGD over a Mean and a Std says what they are of.
    """
    name, dimension = without_dimension(text)
    if dimension:
        row.tags = row.tags._replace(dimension=dimension)
    tags = tags_of(text)
    is_quantity = tags.statistics and not tags.name and tags.statistics[0] not in CHIEF
    if is_quantity and role_of(axis.heading) not in _NAMING[1:] and len(text) > 2:
        row.tags = tags.under(row.tags)
    elif name or not dimension:
        row.names[axis] = name if dimension else text
