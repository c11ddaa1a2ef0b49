"""Tell what a row is that has the same labels as the row above it."""

from itertools import groupby, pairwise

from evobench.published.cells import is_pair
from evobench.published.lexicon import captions
from evobench.published.meaning.across import OUTCOMES, Column
from evobench.published.meaning.down import LabelledRow
from evobench.published.meaning.figures import Axis, Where
from evobench.published.options import Options
from evobench.tabular.spelling import MISSING


def name_outcomes(rows: list[LabelledRow], columns: list[Column]) -> None:
    """Take a second row of 1, 0 and -1, with one for each Mean and Std, as a test's outcomes."""
    if not any(column.is_chief for column in columns):
        return
    for above, row in pairwise(rows):
        texts = [row.row.cells[column.index].text for column in columns]
        outcomes = [text for text in texts if not MISSING.fullmatch(text)]
        are_outcomes = set(outcomes) <= OUTCOMES and 0 < len(outcomes) <= len(texts) / 2
        if are_outcomes and row.names and row.labels == above.labels:
            row.tags = row.tags._replace(statistics=("mark",))


def name_statistics(
    rows: list[LabelledRow], columns: list[Column], caption: str, options: Options
) -> None:
    """Give each of a problem's repeated rows a statistic, if there are as many rows as those.

    The statistics are the user's, or those of a heading such as Mean/Std, or the caption's.
    """
    rows = [row for row in rows if not row.is_total and row.tags.statistics != ("mark",)]
    if any(row.tags.statistics for row in rows) or not any(row.names for row in rows):
        return
    with_numbers = [column for column in columns if column.has_numbers]
    headed = {column.tags.statistics for column in with_numbers}
    statistics = options.statistics
    if not statistics and len(headed) == 1:
        both, is_said = captions.statistics_in(caption, "", 2)
        statistics = min(headed) or captions.listed_statistics(caption)
        if not statistics and is_said:
            statistics = both
    size = len(statistics)
    if size < 2 or len(rows) % size:
        return
    if all(row.labels == rows[k - k % size].labels for k, row in enumerate(rows)):
        for k, row in enumerate(rows):
            row.tags = row.tags._replace(statistics=(statistics[k % size],))
        for column in with_numbers:
            column.tags = column.tags._replace(statistics=())


def number_the_rest(rows: list[LabelledRow], columns: list[Column], start: int) -> None:
    """Number the rows on a page that one label spans, if each has its own means and stds.

    Only the paper's text says how they differ, so they are told apart by their order.
    """
    unexplained = [own for own in columns if own.has_numbers and not own.tags.statistics]
    have_stds = all(any(map(is_pair, column.cells[:3])) for column in unexplained)
    if not have_stds or not start or not rows[0].row.cells[0].place.page:
        return
    plain = [row for row in rows if not row.is_total and not row.tags.statistics]
    for _, group in groupby(plain, key=lambda row: row.row.cells[:start]):
        spanned = list(group)
        if len(spanned) > 1 and spanned[0].names:
            for number, row in enumerate(spanned, 1):
                row.names[Axis(Where.SETTING, start)] = f"row {number}"
