"""Give each cell of a panel the tags and the names of its row and of its column."""

from dataclasses import dataclass, field
from itertools import groupby, pairwise

from evobench.published import across, down
from evobench.published.across import Column
from evobench.published.cells import UNTESTABLE, is_pair
from evobench.published.down import Labelled
from evobench.published.figures import Axis, Figure
from evobench.published.labels import listed
from evobench.published.lexicon import captions
from evobench.published.lexicon.comparisons import counts_in
from evobench.published.lexicon.headings import UNUSED, Role, plain_label, role_of, tags_of
from evobench.published.lexicon.names import algorithm_share, problem_share
from evobench.published.options import Options
from evobench.tabular.model import Doubt, Panel
from evobench.tabular.spelling import MISSING, is_marks, is_verdict, is_whole, looks_numeric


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


def figures_of(panel: Panel, caption: str, options: Options, notes: Notes) -> list[Figure]:
    roles = down.column_roles(panel)
    if Role.RUN in roles.values():
        raise NoResults("it lists single runs or steps, and not their statistics")
    others = [down.heading_of(panel, k) for k, role in roles.items() if role is Role.OTHER]
    notes.leave_out("the columns that hold no results", list(filter(None, others)))
    rows = _rows_with_figures(down.labelled_rows(panel, roles), panel, notes)
    columns = _columns(panel, roles, rows, caption, options, notes)
    unused = [row for row in rows if set(row.tags.statistics) == {UNUSED}]
    notes.leave_out("the rows that are no statistic of the results", [r.statistic for r in unused])
    corner = _corner(panel)
    stub = {role_of(text) for path in panel.headings[: panel.label_columns] for text in path}
    if Role.PROBLEM in stub and not any(axis.where == "row" for row in rows for axis in row.names):
        for column in columns:  # the corner can only speak of the columns
            column.axis_heading = "problem" if is_whole(column.name) else ""
    figures = []
    for number, row in enumerate(rows):
        if set(row.tags.statistics) != {UNUSED}:
            figures += _of_row(row, number, columns, corner, rows[number - 1] if number else None)
    return figures


def _rows_with_figures(rows: list[Labelled], panel: Panel, notes: Notes) -> list[Labelled]:
    """A row of marks is one of its own statistic. A row of words is left out."""
    kept, wordy = [], []
    for row in rows:
        texts = [
            cell.text
            for cell in row.row.cells[panel.label_columns :]
            if not MISSING.fullmatch(cell.text)
        ]
        if any(looks_numeric(text) or UNTESTABLE.fullmatch(text) for text in texts) or not texts:
            kept.append(row)
        elif all(is_marks(text) or is_verdict(text) for text in texts):
            row.tags = row.tags._replace(statistics=("mark",))
            kept.append(row)
        else:
            first = next(cell for cell in row.row.cells if cell.text)
            wordy.append(f"{first.text[:30]} ({first.place})")
    notes.leave_out("the rows without numbers", wordy)
    return kept


def _columns(
    panel: Panel,
    roles: dict[int, Role | None],
    rows: list[Labelled],
    caption: str,
    options: Options,
    notes: Notes,
) -> list[Column]:
    indices = [k for k, role in roles.items() if role is Role.VALUE]
    indices = [
        k for k in indices if any(panel.headings[k]) or any(row.cells[k].text for row in panel.rows)
    ]
    stub = [text for path in panel.headings[: panel.label_columns] for text in path]
    says_dimension = Role.DIMENSION in map(role_of, stub) and not any(
        row.tags.dimension for row in rows
    )
    columns = across.columns_of(panel, indices, says_dimension=says_dimension)
    if not any(column.cells for column in columns):
        raise NoResults("it has a header but no numbers that are results")
    _name_rows_of_marks(rows, columns)
    _name_rows_in_turn(rows, columns, caption, options)
    _number_rows_of_one_label(rows, columns, panel.label_columns)
    has_statistic_rows = any(
        row.tags.statistics not in ((), ("mark",)) and not row.is_total for row in rows
    )
    names = [
        (axis, name) for row in rows for axis, name in row.names.items() if axis.where == "row"
    ]
    are_problems_down = problem_share(name for _, name in names) > 0.3
    is_headed = any(role_of(axis.heading) is Role.ALGORITHM for axis, _ in names)
    has_two_axes = len({axis for axis, _ in names}) > 1
    named_down = (algorithm_share(name for _, name in names) > 0.3 and not are_problems_down) or (
        is_headed and (has_two_axes or not are_problems_down)
    )
    is_unnamed = not any(own.names for own in columns) and len({axis for axis, _ in names}) == 1
    if is_unnamed and {Role.ALGORITHM, Role.PROBLEM} <= set(roles.values()):
        raise Doubt("the problem or the algorithm is missing", rows[0].row.cells[0].place)
    are_algorithms = not named_down and problem_share(own.name for own in columns) < 0.5
    columns = across.as_told(
        columns, options, rows_have_statistics=has_statistic_rows, are_algorithms=are_algorithms
    )
    kept = across.kept(columns, named_down=named_down, has_statistic_rows=has_statistic_rows)
    kept = across.of_one_quantity(kept, options, notes.remarks)
    used = {own.index for own in kept}
    left_out = [
        own.heading or f"column {own.index + 1}"
        for own in columns
        if own.index not in used and own.cells
    ]
    notes.leave_out("the columns that are no statistic of the results", left_out)
    across.refuse_unlabelled(kept, has_header=bool(panel.headings[0]))
    return kept


def _share_labels(row: Labelled, above: Labelled) -> bool:
    return bool(row.names) and (row.names, row.others, row.tags) == (
        above.names,
        above.others,
        above.tags,
    )


def _name_rows_of_marks(rows: list[Labelled], columns: list[Column]) -> None:
    """A second row of 1, 0 and -1, with one for each Mean and Std, is the outcome of a test."""
    for above, row in pairwise(rows):
        texts = [row.row.cells[column.index].text for column in columns]
        outcomes = [text for text in texts if not MISSING.fullmatch(text)]
        are_outcomes = set(outcomes) <= {"1", "0", "-1"} and 0 < 2 * len(outcomes) <= len(texts)
        if (
            are_outcomes
            and _share_labels(row, above)
            and any(column.is_chief for column in columns)
        ):
            row.tags = row.tags._replace(statistics=("mark",))


def _number_rows_of_one_label(rows: list[Labelled], columns: list[Column], start: int) -> None:
    """On a page, one label may span rows that each have their own means and stds.

    Only the paper's text says how they differ, so they are told apart by their order.
    """
    have_statistics = all(
        own.is_chief
        or any(map(is_pair, own.cells[:3]))
        or not own.has_numbers
        or own.tags.statistics
        for own in columns
    )
    if not have_statistics or not start or not rows[0].row.cells[0].place.page:
        return
    plain = [row for row in rows if not row.is_total and not row.tags.statistics]
    for _, group in groupby(plain, key=lambda row: row.row.cells[:start]):
        own = list(group)
        for number, row in enumerate(own if len(own) > 1 and own[0].names else (), 1):
            row.names[Axis("setting", start)] = f"row {number}"


def _name_rows_in_turn(
    rows: list[Labelled], columns: list[Column], caption: str, options: Options
) -> None:
    """Where each problem has as many unnamed rows as there are statistics, they take one each.

    The statistics are the user's, or those of a heading such as Mean/Std, or the caption's.
    """
    rows = [row for row in rows if not row.is_total and row.tags.statistics != ("mark",)]
    if any(row.tags.statistics for row in rows):
        return
    headed = {column.tags.statistics for column in columns if column.has_numbers}
    statistics = options.statistics
    if not statistics and len(headed) == 1:
        said, is_said = captions.statistics_in(caption, "", 2)
        statistics = min(headed) or captions.listed_statistics(caption) or (said if is_said else ())
    size = len(statistics)
    if size < 2 or len(rows) % size:
        return
    keys = [(tuple(row.names.items()), tuple(row.others.items()), row.tags) for row in rows]
    if all(len(set(keys[k : k + size])) == 1 for k in range(0, len(rows), size)) and any(
        row.names for row in rows
    ):
        for k, row in enumerate(rows):
            row.tags = row.tags._replace(statistics=(statistics[k % size],))
        for column in columns:
            column.tags = column.tags._replace(
                statistics=() if column.has_numbers else column.tags.statistics
            )


def _corner(panel: Panel) -> dict[Axis, str]:
    """A heading of the stub that says nothing of the stub names the whole panel."""
    texts = [text for path in panel.headings[: panel.label_columns] for text in path if text]
    texts = [text for text in texts if text != "FES"]
    names = [
        plain_label(text)
        for text in dict.fromkeys(texts)
        if not role_of(text) and (tags_of(text).name or tags_of(text).dimension)
    ]
    return {Axis("corner"): names[0]} if names else {}


def _of_row(
    row: Labelled,
    number: int,
    columns: list[Column],
    corner: dict[Axis, str],
    above: Labelled | None,
) -> list[Figure]:
    figures: list[Figure] = []
    counts = {
        role.value: row.others[role]
        for role in (Role.RUNS, Role.OBJECTIVES)
        if is_whole(row.others.get(role, ""))
    }
    in_corner = tags_of(corner[Axis("corner")]) if corner else None
    for column in columns:
        cell = row.row.cells[column.index]
        is_span = (figures and figures[-1].cell is cell) or (
            above and above.row.cells[column.index] is cell
        )
        if (not cell.text and (row.is_total or not row.others)) or (is_span and cell.text):
            continue
        tags = row.tags.under(column.tags)
        if (
            row.is_total
            or row.tags.statistics == ("mark",)
            or (len(row.tags.statistics) == 3 and counts_in(row.statistic))
        ):
            is_of_ranks = row.tags.statistics == ("mean",) and column.tags.statistics == ("rank",)
            tags = tags._replace(statistics=("mean_rank",) if is_of_ranks else row.tags.statistics)
        elif column.tags.statistics == ("mark",):
            tags = tags._replace(statistics=("mark",))
        if in_corner and not tags.dimension:
            tags = tags._replace(dimension=in_corner.dimension)
        names = (corner if in_corner and in_corner.name else {}) | row.names | column.axes()
        figure = Figure(cell, tags, names, row.is_total, counts=counts, row=number)
        figure.at, figure.note, figure.table = (
            row.others.get(role, "") for role in (Role.AT, Role.NOTE, Role.TABLE)
        )
        figures.append(figure)
    return figures
