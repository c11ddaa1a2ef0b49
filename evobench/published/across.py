"""What a panel's headings say of each column of figures, and which of those columns count."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from evobench.inputs.errors import unknown
from evobench.published.cells import is_pair
from evobench.published.entries import STATISTICS
from evobench.published.figures import Axis
from evobench.published.lexicon.comparisons import versus
from evobench.published.lexicon.headings import (
    CHIEF,
    SHORT_WORDS,
    UNUSED,
    Role,
    Tags,
    neighbours_tags,
    plain_label,
    role_of,
)
from evobench.published.lexicon.names import acronym_share, algorithm_share, problem_share
from evobench.published.options import COLUMN_OPTIONS, Options
from evobench.tabular.model import Doubt, Panel
from evobench.tabular.spelling import MISSING, is_marks, is_verdict, is_whole, looks_numeric

_TWO_NUMBERS = re.compile(r"\d.*(?:(?<!\^)\(|[±/;]|_\{).*\d")
_SURE_ALGORITHMS = 3  # so many named columns show that one more, headed Average, is no algorithm's


@dataclass
class Column:
    index: int
    heading: str
    cells: list[str]  # those of the rows that are no totals, without the gaps
    tags: Tags = field(default_factory=Tags)  # without a name
    names: dict[int, str] = field(default_factory=dict)  # by tier
    axis_heading: str = ""  # what the corner says that the names are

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
        axes = {Axis("column", tier, self.axis_heading): name for tier, name in self.names.items()}
        if self.tags.statistics == ("mark",) and "=" in self.heading:  # the level of its test
            axes[Axis("setting")] = self.heading
        return axes


def columns_of(panel: Panel, indices: list[int], *, says_dimension: bool) -> list[Column]:
    """`says_dimension`: a heading of the stub says that the integers in the header are such."""
    rows = [row for row in panel.rows if not row.is_total] or panel.rows
    columns = [
        Column(
            k,
            " ".join(filter(None, panel.headings[k])),
            [row.cells[k].text for row in rows if not MISSING.fullmatch(row.cells[k].text)],
        )
        for k in indices
    ]
    for tier in range(len(panel.headings[0]))[::-1]:
        texts = [_as_meant(panel.headings[k][tier], says_dimension) for k in indices]
        _add_tier(columns, tier, neighbours_tags(texts))
    _settle_short_names(columns)
    _join_tiers(columns)
    for column in columns:
        are_marks = all(is_marks(text) or is_verdict(text) for text in column.cells)
        is_h = column.heading.split()[-1:] in (["h"], ["H"]) and set(column.cells) <= {
            "0",
            "1",
            "-1",
        }
        if column.cells and (are_marks or is_h):
            is_own_heading = not any(o.name == column.name for o in columns if o is not column)
            has_tiers = len(column.names) > 1 or not is_own_heading
            column.names = (
                column.names if has_tiers or not any(o.has_numbers for o in columns) else {}
            )
            column.tags = column.tags._replace(statistics=("mark",))
    if any(column.is_chief and not column.names for column in columns):
        _refuse_near_misses(columns)
    _inherit_names(columns)
    return columns


def _as_meant(text: str, says_dimension: bool) -> str:
    """Without words such as 'Algorithms', which only say what the headings under them are."""
    if is_pair(text):
        raise Doubt(f"'{text}' stands among its headings")
    if says_dimension and is_whole(text):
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
    """SE is an algorithm, and no standard error, over cells that have a std of their own."""
    if any(column.names and column.tags.statistics for column in columns):
        return
    for column in columns:
        have_stds = all(re.search(r"\d ?[(±] ?\d+[.,]\d", cell) for cell in column.cells)
        if (
            not column.names
            and column.heading.lower() in SHORT_WORDS
            and have_stds
            and column.cells
        ):
            tier = next((max(other.names) for other in columns if other.names), 0)
            column.names, column.tags = {tier: column.heading}, Tags()


def _join_tiers(columns: list[Column]) -> None:
    """The lines of a wrapped name become one. Then each column's finest name is on one axis."""
    tiers = sorted({tier for column in columns for tier in column.names})
    are_problems = {t: problem_share(c.names.get(t, "") for c in columns) > 0.5 for t in tiers}
    for upper in tiers[:-1]:
        under: dict[str, set[str]] = {}
        for column in columns:
            lower = " ".join(name for tier, name in column.names.items() if tier > upper)
            under.setdefault(column.names.get(upper, ""), set()).add(lower)
        under.pop("", None)
        following = tiers[tiers.index(upper) + 1]
        is_other_role = are_problems[upper] != are_problems[following] and len(under) > 1
        is_wrapped = 2 * sum(
            len(own) == 1 or name.endswith("-") for name, own in under.items()
        ) > len(under)
        for column in columns:
            if upper not in column.names:
                continue
            is_alone = max(column.names) == upper and not are_problems[upper]
            if is_alone or (is_wrapped and not is_other_role):
                first, rest = column.names.pop(upper), column.names.get(following, "")
                whole = (
                    first + rest if first.endswith(("-", "/", "_")) else f"{first} {rest}".strip()
                )
                column.names = dict(sorted((column.names | {following: whole}).items()))


def _inherit_names(columns: list[Column]) -> None:
    """GWO, Std, PSO, Std: a column with a name, and then more statistics of the same."""
    if not columns or not columns[0].names:
        return
    named = [column for column in columns if column.names]
    counts = Counter(column.tags for column in columns if not column.names)
    last = columns[0]
    for column in columns:
        statistics = column.tags.statistics
        recurs = counts[column.tags] >= max(len(named) - 1, min(len(named), 2))
        if column.names:
            last = column
        elif (statistics == ("mark",) and not column.heading) or (
            statistics and statistics[0] != "mean" and recurs and last.tags.statistics != statistics
        ):
            column.names = dict(last.names)
            column.tags = column.tags.under(last.tags._replace(statistics=()))
            if not last.tags.statistics and statistics[0] in CHIEF:
                last.tags = last.tags._replace(statistics=("mean",))


def as_told(
    columns: list[Column], options: Options, *, rows_have_statistics: bool, are_algorithms: bool
) -> list[Column]:
    """As --statistics and --algorithms say. They may fill in the header, but not contradict it."""
    figures = [own for own in columns if own.tags.statistics != ("mark",)]
    if options.statistics and not rows_have_statistics:
        has_pairs = any(_TWO_NUMBERS.search(cell) for column in figures for cell in column.cells)
        _give_statistics(figures, options.statistics, 1 + has_pairs)
    if options.algorithms and are_algorithms:
        _give_algorithms(figures, options.algorithms)
    return figures if options.algorithms and are_algorithms else columns


def _give_statistics(columns: list[Column], statistics: tuple[str, ...], per_cell: int) -> None:
    groups = [statistics] if len(statistics) == per_cell else [(name,) for name in statistics]
    size = len(groups)
    if len(columns) % size:
        raise Doubt(f"its {len(columns)} columns of numbers do not divide by {size} statistics")
    is_one_group = len(columns) == size > 1
    are_all_named = all(own.tags.statistics[:1] in [(name,) for name in CHIEF] for own in columns)
    for start in range(0, len(columns), size):
        own = columns[start : start + size]
        names = next((column.names for column in own if column.names), {})
        if is_one_group and len({column.name for column in own} - {""}) > 1:
            names = {}
        dimension = next((c.tags.dimension for c in own if c.tags.dimension), None)
        for column, group in zip(own, groups, strict=True):
            printed = column.tags.statistics
            is_extreme = printed[:1] in (("min",), ("max",)) and group[0] in ("best", "worst")
            if (
                are_all_named
                and size > 1
                and group[0] not in (printed[0], UNUSED)
                and not is_extreme
            ):
                raise Doubt(f"--statistics has {group[0]} for the column headed '{column.heading}'")
            column.names, column.tags = names, Tags("", group, dimension, metric=column.tags.metric)


def _give_algorithms(columns: list[Column], names: tuple[str, ...]) -> None:
    size, rest = divmod(len(columns), len(names))
    if rest:
        raise Doubt(
            f"its {len(columns)} columns of numbers do not divide by {len(names)} algorithms"
        )
    printed = [plain_label(column.name).casefold() for column in columns]
    for k, column in enumerate(columns):
        given = names[k // size]
        is_elsewhere = given.casefold() in printed and printed[k] not in ("", given.casefold())
        is_another = (
            len(names) > 1
            and acronym_share([given, column.name]) == 1
            and bool(column.name)
            and not _is_part_of(given, column.name)
        )
        if is_elsewhere or is_another:
            raise Doubt(f"--algorithms has {given} for the column headed '{column.heading}'")
        column.names = {0: given}


def _is_part_of(given: str, printed: str) -> bool:
    first, second = (re.sub(r"\W", "", name).casefold() for name in (given, printed))
    return first in second or second in first


def kept(columns: list[Column], *, named_down: bool, has_statistic_rows: bool) -> list[Column]:
    """Beside Mean and Std, a name is something else. Beside names, so is a lone Average.

    `named_down`: the rows name the algorithms.
    """
    plain = [own for own in columns if not own.names and own.is_chief]
    named = [own for own in columns if own.names]
    if named_down:
        _refuse_near_misses(columns)
    are_problems = problem_share(own.name for own in named) > 0.5
    are_algorithms = algorithm_share(own.name for own in named) > 0
    if len(plain) == 1 < len(named) and not named_down and not are_problems:
        is_sure = has_statistic_rows or (are_algorithms and len(named) >= _SURE_ALGORITHMS)
        if not is_sure and (columns[-1] is plain[0] or are_algorithms):
            raise Doubt(
                f"cannot tell if '{named[0].name}' is an algorithm, beside a column of statistics",
                options=f"{COLUMN_OPTIONS} (the statistic skip leaves a column out)",
            )
        plain = [] if is_sure else plain
    has_named_chiefs = any(own.is_chief for own in named)
    if (
        plain
        and not (are_problems and len(named) > 1)
        and not (has_named_chiefs and len(named) > len(plain))
    ):
        columns = [own for own in columns if not own.names]
    elif named and not are_problems:
        columns = [
            own for own in columns if own not in plain and not (own.is_chief and not own.names)
        ]
    if (
        any(own.tags.statistics == ("p_value",) and own.names for own in columns)
        or not any(versus(o.name) for o in columns)
        or all(versus(o.name) for o in named)
    ):
        return [own for own in columns if set(own.tags.statistics) != {UNUSED}]
    return [own for own in columns if set(own.tags.statistics) != {UNUSED} and not versus(own.name)]


def _refuse_near_misses(columns: list[Column]) -> None:
    absent = set(STATISTICS) - {name for own in columns for name in own.tags.statistics}
    for own in columns:
        if (
            not own.tags.statistics
            and not own.name.isupper()
            and get_close_matches(own.name.lower(), absent & set(CHIEF), cutoff=0.7)
        ):
            raise Doubt(unknown("column", own.name, STATISTICS))


def of_one_quantity(columns: list[Column], options: Options, remarks: list[str]) -> list[Column]:
    """Of errors beside raw values, those that are asked for, or else the fuller."""
    chief = [own for own in columns if not own.tags.statistics or own.is_chief]
    kinds = [own.tags.errors for own in chief]
    if len(set(kinds)) < 2:
        return columns
    is_repeated = len({(own.name, own.tags._replace(errors=False)) for own in chief}) < len(chief)
    if not is_repeated and any(o.tags.errors and o.tags.statistics == ("mean",) for o in chief):
        return [replace(own, tags=own.tags._replace(errors=True)) for own in columns]
    errors = options.values == "errors" if options.values else max(kinds, key=kinds.count)
    if not options.values:
        remarks.append("It has both errors and raw values; --values chooses between them.")
    return [own for own in columns if own not in chief or own.tags.errors == errors]


def refuse_unlabelled(columns: list[Column], *, has_header: bool) -> None:
    used = [own for own in columns if own.has_numbers]
    if len(used) > 1 and any(not own.names and own.tags == Tags() for own in used):
        lacking = "too few headings" if has_header else "no header"
        raise Doubt(
            f"found {lacking} over its {len(used)} columns of numbers", options=COLUMN_OPTIONS
        )
    keys = [(own.name, own.tags) for own in used if own.is_chief or not own.tags.statistics]
    if twice := next((key for key in keys if keys.count(key) > 1), None):
        heading = " ".join([twice[0], *twice[1].statistics]).strip()
        raise Doubt(f"the column '{heading}' is given twice", options=COLUMN_OPTIONS)
