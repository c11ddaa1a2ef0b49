"""Find each problem's rows in a published table, by its label and its dimension."""

from evobench.conventions.protocols import NUMBERINGS, suite_numbered
from evobench.inputs.schema import KeyFault
from evobench.planning.config import PublishedEntry
from evobench.published.entries import Entry
from evobench.published.labels import SAME_LABEL, Known, closeness, number_of
from evobench.published.lexicon.headings import without_dimension
from evobench.store.specs import ProblemSpec


def _known(problem: ProblemSpec) -> Known:
    label = problem.short_label.removesuffix(f" D{problem.dimension}")
    if problem.shift != "none" or problem.rotate:  # another problem than its name says
        return Known(label)
    return Known(label, problem.member, problem.name, problem.suite)


def _closeness(printed: str, problem: ProblemSpec) -> int:
    if printed.casefold() == problem.label.casefold():
        return SAME_LABEL
    return closeness(printed.removesuffix(f" M{problem.objectives}"), _known(problem))


def _check_numbering(labels: list[str], problems: list[ProblemSpec]) -> None:
    """Raise a KeyFault if the table numbers a suite's functions otherwise than the config.

    From F3 on, a number names another function in each numbering of CEC 2017.
    """
    for ours in sorted({problem.suite for problem in problems}):
        if (theirs := suite_numbered(ours, map(number_of, labels))) != ours:
            fault = f"the table has {NUMBERINGS[theirs].labels}, so its suite is {theirs}"
            raise KeyFault("source", f"{fault}, not {ours}")


def _by_label(entries: list[Entry], problems: list[ProblemSpec]) -> dict[str, list[Entry]]:
    """Group the entries by the label of their problem.

    The reader takes the dimension out of a label such as F1_D10. If the config has that label as
    its own, the entries are grouped under it.
    """
    labels = [problem.label for problem in problems if problem.label == problem.short_label]
    ours = {without_dimension(label.casefold()): label for label in labels}
    by_label: dict[str, list[Entry]] = {}
    for entry in entries:
        own = ours.get((entry.problem.casefold(), entry.dimension)) if entry.dimension else None
        by_label.setdefault(own or entry.problem, []).append(entry)
    return by_label


def by_problem(
    entries: list[Entry], problems: list[ProblemSpec], given: PublishedEntry
) -> dict[str, list[Entry]]:
    """Return the entries of every column, for each problem that the table has."""
    by_label = _by_label(entries, problems)
    _check_numbering(list({entry.problem for entry in entries}), problems)
    claims: dict[str, list[tuple[int, Entry]]] = {}
    for printed, own in by_label.items():
        scores = [_closeness(printed, problem) for problem in problems]
        top = max(scores)
        named = [p for p, score in zip(problems, scores, strict=True) if score > 0 and score == top]
        named = _with_its_objectives(named, own)
        dimensions = sorted({problem.dimension for problem in named})
        has_dimension = given.dimension or any(e.dimension for e in own)
        if len(dimensions) > 1 and not has_dimension:
            fault = f"the table does not say whether {printed} is in dimension "
            raise KeyFault("dimension", fault + " or ".join(map(str, dimensions)))
        for problem in named:
            chosen = _in_dimension(own, problem.dimension, dimensions, given.dimension)
            claims.setdefault(problem.label, []).extend((top, entry) for entry in chosen)
    return {
        problem.label: _each_row_once(claims[problem.label], problem, entries, given)
        for problem in problems
        if claims.get(problem.label)
    }


def _with_its_objectives(problems: list[ProblemSpec], entries: list[Entry]) -> list[ProblemSpec]:
    """Return those of the problems with a row's name that have its number of objectives."""
    ours = sorted({problem.objectives for problem in problems})
    printed = {float(e.value) for e in entries if e.statistic == "objectives" and e.value}
    if len(ours) < 2:
        return problems
    if printed:
        return [problem for problem in problems if problem.objectives in printed]
    if any(e.dimension for e in entries) and len({p.dimension for p in problems}) == len(problems):
        return problems  # the dimension tells them apart
    fault = f"the table does not say whether {entries[0].problem} has "
    raise KeyFault("source", f"{fault}{' or '.join(map(str, ours))} objectives; add a column M")


def _in_dimension(
    entries: list[Entry], ours: int, all_ours: list[int], given: int | None
) -> list[Entry]:
    """Return the entries in the problem's dimension, `ours`.

    If the table has none of the config's dimensions, return the entries in the nearest one. They
    are shown as not comparable.
    """
    printed = {entry.dimension or given or ours for entry in entries}
    if given:
        printed &= {given}
    if ours not in printed and printed & {*all_ours}:
        return []
    chosen = min(printed, key=lambda dimension: abs(dimension - ours), default=None)
    return [entry for entry in entries if (entry.dimension or given or ours) == chosen]


def _each_row_once(
    claims: list[tuple[int, Entry]], problem: ProblemSpec, order: list[Entry], given: PublishedEntry
) -> list[Entry]:
    """Return the entries of one row for each algorithm on this problem.

    The row that names the problem most surely is kept. If several tables have such a row, the table
    that is listed first counts.
    """
    tables = list(dict.fromkeys(entry.table for entry in order))

    def standing(claim: tuple[int, Entry]) -> tuple[bool, int, int]:
        score, entry = claim
        return entry.dimension not in (None, problem.dimension), -score, tables.index(entry.table)

    first: dict[str, tuple[int, Entry]] = {}
    kept = []
    for claim in sorted(claims, key=standing):
        entry = claim[1]
        leader = first.setdefault(entry.algorithm.casefold(), claim)
        if standing(claim) == standing(leader):
            kept.append(entry)
        elif standing(claim)[:2] == standing(leader)[:2] and not given.table:
            fault = f"{entry.algorithm} on {entry.problem} is in several; choose from "
            raise KeyFault("table", fault + ", ".join(tables))
    return kept
