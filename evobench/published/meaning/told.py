"""--statistics and --algorithms may fill in what a header lacks, but may not contradict it."""

import re

from evobench.published.lexicon.headings import CHIEF, UNUSED, Tags, plain_label
from evobench.published.lexicon.names import acronym_share
from evobench.published.meaning.across import Column
from evobench.tabular.model import Doubt

_TWO_NUMBERS = re.compile(r"\d.*(?:(?<!\^)\(|[±/;]|_\{).*\d")


def give_statistics(columns: list[Column], statistics: tuple[str, ...]) -> None:
    """Give the columns the user's statistics.

    Each algorithm has a column for each statistic, or one column whose cells hold two.
    """
    has_pairs = any(_TWO_NUMBERS.search(cell) for column in columns for cell in column.cells)
    is_one_column = len(statistics) == (2 if has_pairs else 1)
    given = [statistics] if is_one_column else [(name,) for name in statistics]
    size = len(given)
    if len(columns) % size:
        raise Doubt(f"its {len(columns)} columns of numbers do not divide by {size} statistics")
    are_headed = size > 1 and all(set(own.tags.statistics[:1]) & set(CHIEF) for own in columns)
    for start in range(0, len(columns), size):
        group = columns[start : start + size]
        names = next((column.names for column in group if column.names), {})
        is_whole_table = len(columns) == size and size > 1
        if is_whole_table and len({column.name for column in group} - {""}) > 1:
            names = {}  # they are the file's own words for the statistics
        dimension = next((own.tags.dimension for own in group if own.tags.dimension), None)
        for column, own in zip(group, given, strict=True):
            if are_headed and not _agree(own[0], column.tags.statistics[0]):
                raise Doubt(f"--statistics has {own[0]} for the column headed '{column.heading}'")
            column.names, column.tags = names, Tags("", own, dimension, metric=column.tags.metric)


def _agree(given: str, printed: str) -> bool:
    is_extreme = printed in ("min", "max") and given in ("best", "worst")
    return given in (printed, UNUSED) or is_extreme


def give_algorithms(columns: list[Column], names: tuple[str, ...]) -> None:
    """Give the columns the user's algorithms, each of which has equally many columns."""
    size, rest = divmod(len(columns), len(names))
    if rest:
        count = len(columns)
        raise Doubt(f"its {count} columns of numbers do not divide by {len(names)} algorithms")
    printed = [plain_label(column.name).casefold() for column in columns]
    for k, column in enumerate(columns):
        given = names[k // size]
        is_elsewhere = given.casefold() in printed and printed[k] not in ("", given.casefold())
        if is_elsewhere or (len(names) > 1 and _are_two_algorithms(given, column.name)):
            raise Doubt(f"--algorithms has {given} for the column headed '{column.heading}'")
        column.names = {0: given}


def _are_two_algorithms(given: str, printed: str) -> bool:
    """Say whether two names are surely of different algorithms, as FPA and MFO are.

    GWO and 'Grey Wolf' are not, nor are SHADE and 'SHADE [12]'.
    """
    first, second = (re.sub(r"\W", "", name).casefold() for name in (given, printed))
    return first not in second and second not in first and acronym_share([given, printed]) == 1
