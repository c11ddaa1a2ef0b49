"""Every figure must have labels that no other has. Those labels are its key."""

from collections import Counter, defaultdict

from evobench.published.meaning.figures import Figure, Notes, Where
from evobench.published.records import RESULT_STATISTICS, Record
from evobench.tabular.model import Doubt
from evobench.tabular.spelling import is_whole

_MOST_TWICE = 0.2  # the share of results that may be left out because their labels come twice

_Read = tuple[Record, Figure]


def name_panels(figures: list[Figure], notes: Notes) -> None:
    """Name panels by the names that are left, where a problem's figures have the same key."""
    by_problem: defaultdict[tuple[object, ...], list[Figure]] = defaultdict(list)
    for figure in figures:
        by_problem[figure.table, figure.problem, figure.tags.dimension].append(figure)
    name_objectives(figures)
    _name_capitals(figures)
    for own in by_problem.values():
        for where, number in sorted({axis[:2] for figure in own for axis in figure.names}):
            panels = [f"{f.panel} {_name_at(f, where, number)}".strip() for f in own]
            if _count_keys(own, panels) > _count_keys(own, [figure.panel for figure in own]):
                for figure, panel in zip(own, panels, strict=True):
                    figure.panel = panel
                notes.roles |= dict.fromkeys(filter(None, panels), "panel")


def name_objectives(figures: list[Figure]) -> None:
    """Rename a problem that has several counts of objectives: DTLZ2 M3, DTLZ2 M5 and so on."""
    sizes = {(f.table, f.problem, f.counts.get("objectives")) for f in figures if not f.is_total}
    if len(sizes) > len({size[:2] for size in sizes}):
        for figure in figures:
            if figure.problem and "objectives" in figure.counts:
                figure.problem += f" M{figure.counts['objectives']}"


def _name_capitals(figures: list[Figure]) -> None:
    """Give F6 a panel of its own in a paper that also has f6, as they are of two suites."""
    spellings = Counter(name.casefold() for name in {figure.problem for figure in figures})
    for figure in figures:
        has_twin = spellings[figure.problem.casefold()] > 1
        if figure.is_on_page and has_twin and figure.problem[0].isupper():
            figure.panel = f"capital {figure.problem[0]}"


def _name_at(figure: Figure, where: Where, number: int) -> str:
    """Return the figure's name on this axis.

    A row's index gives '', as it would tell any two rows apart.
    """
    name = next((own for axis, own in figure.names.items() if axis[:2] == (where, number)), "")
    return "" if where is Where.ROW and is_whole(name) else name


def _count_keys(figures: list[Figure], panels: list[str]) -> int:
    pairs = zip(figures, panels, strict=True)
    return len({(f.problem, f.algorithm, f.against, panel, f.at, f.tags) for f, panel in pairs})


def with_keys_of_their_own(found: list[_Read], notes: Notes) -> list[Record]:
    """Return the records whose labels no other record has.

    A few problems whose labels come twice are left out. With many, the table is refused.
    """
    groups = _by_key(found)
    clashes = [group for group in groups if len(group) > 1]
    are_between_parts = all(len({f.part for _, f in group}) == len(group) for group in clashes)
    if are_between_parts and len(clashes) > len(groups) / 2:
        notes.remarks.append("Its parts have the same labels, and are told apart by their order.")
        return [
            record.model_copy(update={"panel": f"{record.panel} part {figure.part + 1}".strip()})
            for record, figure in found
        ]
    results = sum(record.statistic in RESULT_STATISTICS for record, _ in found)
    of_results = [group for group in clashes if group[0][0].statistic in RESULT_STATISTICS]
    if sum(map(len, of_results)) > _MOST_TWICE * results:
        raise _given_twice(of_results[0])
    if len(clashes) == len(groups):
        raise _given_twice(clashes[0])
    twice = [group[0][0] for group in clashes]
    notes.leave_out(
        "the figures whose labels come twice", [r.problem or r.statistic for r in twice]
    )
    doubtful = {(r.problem, r.dimension) for r in twice if r.statistic in RESULT_STATISTICS}
    single = (group[0][0] for group in groups if len(group) == 1)
    return [record for record in single if (record.problem, record.dimension) not in doubtful]


def _by_key(found: list[_Read]) -> list[list[_Read]]:
    """Group the records by key. The control's figures count once, though each part repeats them."""
    groups: defaultdict[tuple[object, ...], list[_Read]] = defaultdict(list)
    for record, figure in found:
        names = record.table, record.problem.casefold(), record.algorithm.casefold(), record.against
        group = groups[*names, record.dimension, record.panel, record.metric, record.key]
        if not any(f.part != figure.part and r.value == record.value for r, f in group):
            group.append((record, figure))
    return list(groups.values())


def _given_twice(group: list[_Read]) -> Doubt:
    (first, _), (second, _), *_ = group
    figure = f"{second.statistic} of {second.algorithm}" if second.algorithm else second.statistic
    return Doubt(
        f"the {figure} on {second.problem or 'all'} is given twice, first on {first.place}",
        second.place,
        "--statistics mean,std,... if each problem has a row for each",
    )
