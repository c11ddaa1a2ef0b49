"""Give each cell of a panel the tags and the names of its row and of its column."""

from evobench.published.cells import UNTESTABLE
from evobench.published.lexicon.comparisons import counts_in
from evobench.published.lexicon.headings import Role, Tags, plain_label, role_of, tags_of
from evobench.published.lexicon.names import algorithm_share, problem_share
from evobench.published.meaning import across, down, kept, repeats, told
from evobench.published.meaning.across import Column
from evobench.published.meaning.down import LabelledRow
from evobench.published.meaning.figures import Axis, Figure, NoResults, Notes, Where
from evobench.published.options import Options
from evobench.tabular.model import Doubt, Panel
from evobench.tabular.spelling import MISSING, is_marks, is_verdict, is_whole, looks_numeric

_SOME = 0.3  # if the lexicon knows more than this share of the names, that shows what they all are


def figures_of(panel: Panel, caption: str, options: Options, notes: Notes) -> list[Figure]:
    roles = down.column_roles(panel)
    if Role.RUN in roles.values():
        raise NoResults("it lists single runs or steps, and not their statistics")
    others = [down.heading_of(panel, k) for k, role in roles.items() if role is Role.OTHER]
    notes.leave_out("the columns that hold no results", list(filter(None, others)))
    rows = _rows_with_figures(down.labelled_rows(panel, roles), panel, notes)
    columns = _columns(panel, roles, rows)
    repeats.name_outcomes(rows, columns)
    repeats.name_statistics(rows, columns, caption, options)
    repeats.number_the_rest(rows, columns, panel.label_columns)
    columns = _chosen(columns, rows, options, notes)
    kept.refuse_unlabelled(columns, has_header=bool(panel.headings[0]))
    unused = [row.statistic for row in rows if row.is_unused]
    notes.leave_out("the rows that are no statistic of the results", unused)
    corner = _corner(panel)
    figures = []
    for number, row in enumerate(rows):
        if not row.is_unused:
            above = rows[number - 1] if number else None
            figures += _of_row(row, number, above, columns, corner)
    return figures


def _rows_with_figures(rows: list[LabelledRow], panel: Panel, notes: Notes) -> list[LabelledRow]:
    """Return the rows of numbers and those of marks, and leave out the rows of words."""
    with_figures, wordy = [], []
    for row in rows:
        cells = row.row.cells[panel.label_columns :]
        texts = [cell.text for cell in cells if not MISSING.fullmatch(cell.text)]
        if any(looks_numeric(text) or UNTESTABLE.fullmatch(text) for text in texts) or not texts:
            with_figures.append(row)
        elif all(is_marks(text) or is_verdict(text) for text in texts):
            row.tags = row.tags._replace(statistics=("mark",))
            with_figures.append(row)
        else:
            first = next(cell for cell in row.row.cells if cell.text)
            wordy.append(f"{first.text[:30]} ({first.place})")
    notes.leave_out("the rows without numbers", wordy)
    return with_figures


def _axes_in_rows(rows: list[LabelledRow]) -> set[Axis]:
    return {axis for row in rows for axis in row.names if axis.where is Where.ROW}


def _columns(panel: Panel, roles: dict[int, Role | None], rows: list[LabelledRow]) -> list[Column]:
    """Return the panel's columns of figures.

    A heading of the stub that fits no row speaks of the integers in the header.
    """

    def is_blank(column: int) -> bool:
        return not any([*panel.headings[column], *(row.cells[column].text for row in panel.rows)])

    indices = [k for k, role in roles.items() if role is Role.VALUE and not is_blank(k)]
    said = {role_of(text) for path in panel.headings[: panel.label_columns] for text in path}
    are_dimensions = Role.DIMENSION in said and not any(row.tags.dimension for row in rows)
    columns = across.columns_of(panel, indices, are_dimensions=are_dimensions)
    if not any(column.cells for column in columns):
        raise NoResults("it has a header but no numbers that are results")
    axes = _axes_in_rows(rows)
    for column in columns:
        column.is_problem = Role.PROBLEM in said and not axes and is_whole(column.name)
    has_both = {Role.ALGORITHM, Role.PROBLEM} <= set(roles.values())
    if has_both and len(axes) == 1 and not any(column.names for column in columns):
        raise Doubt("the problem or the algorithm is missing", rows[0].row.cells[0].place)
    return columns


def _chosen(
    columns: list[Column], rows: list[LabelledRow], options: Options, notes: Notes
) -> list[Column]:
    """Label the columns as the options say, and return those with statistics of the results."""
    plain = [row for row in rows if not row.is_total]
    has_statistic_rows = any(row.tags.statistics not in ((), ("mark",)) for row in plain)
    named_down = _are_algorithms_down(rows)
    with_numbers = [own for own in columns if own.tags.statistics != ("mark",)]
    are_problems_across = problem_share(own.name for own in columns) >= 0.5
    if options.statistics and not has_statistic_rows:
        told.give_statistics(with_numbers, options.statistics)
    if options.algorithms and not named_down and not are_problems_across:
        told.give_algorithms(with_numbers, options.algorithms)
        columns = with_numbers
    chosen = kept.of_one_sort(columns, named_down=named_down, has_statistic_rows=has_statistic_rows)
    chosen = kept.of_one_quantity(chosen, options, notes)
    used = {own.index for own in chosen}
    others = [own for own in columns if own.index not in used and own.cells]
    headings = [own.heading or f"column {own.index + 1}" for own in others]
    notes.leave_out("the columns that are no statistic of the results", headings)
    return chosen


def _are_algorithms_down(rows: list[LabelledRow]) -> bool:
    axes = _axes_in_rows(rows)
    names = [name for row in rows for axis, name in row.names.items() if axis in axes]
    is_headed = any(role_of(axis.heading) is Role.ALGORITHM for axis in axes)
    if problem_share(names) > _SOME:
        return is_headed and len(axes) > 1
    return is_headed or algorithm_share(names) > _SOME


def _corner(panel: Panel) -> str:
    """Return a heading of the stub that names the whole panel and not the stub, or ''."""
    for text in (text for path in panel.headings[: panel.label_columns] for text in path):
        tags = tags_of(text.replace("FES", "FEs"))
        if text and not role_of(text) and (tags.name or tags.dimension):
            return plain_label(text)
    return ""


def _of_row(
    row: LabelledRow, number: int, above: LabelledRow | None, columns: list[Column], corner: str
) -> list[Figure]:
    counted = (role for role in (Role.RUNS, Role.OBJECTIVES) if is_whole(row.others.get(role, "")))
    counts = {role.value: row.others[role] for role in counted}
    at, note, table = (row.others.get(role, "") for role in (Role.AT, Role.NOTE, Role.TABLE))
    in_corner = tags_of(corner)
    names = ({Axis(Where.CORNER): corner} if in_corner.name else {}) | row.names
    figures: list[Figure] = []
    for column in columns:
        cell = row.row.cells[column.index]
        if not cell.text and (row.is_total or not row.others):
            continue  # beside a target a blank is kept, as it says that the target was not reached
        left = figures[-1].cell if figures else None
        if cell.text and (cell is left or (above and cell is above.row.cells[column.index])):
            continue  # a cell that spans several counts once
        tags = _tags(row, column)
        tags = tags._replace(dimension=tags.dimension or in_corner.dimension)
        own = names | column.axes()
        figures.append(Figure(cell, tags, own, row.is_total, at, note, table, counts, number))
    return figures


def _tags(row: LabelledRow, column: Column) -> Tags:
    """Return the tags of the cell in this row and column.

    A row of totals, marks or counts has its own statistics, whatever heads its columns.
    """
    tags, own = row.tags.under(column.tags), row.tags.statistics
    if row.is_total and (own, column.tags.statistics) == (("mean",), ("rank",)):
        return tags._replace(statistics=("mean_rank",))
    if row.is_total or own == ("mark",) or counts_in(row.statistic):
        return tags._replace(statistics=own)
    return tags._replace(statistics=("mark",)) if column.tags.statistics == ("mark",) else tags
