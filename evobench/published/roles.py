"""Say which of a panel's axes names the problems, and which the algorithms.

Each way to assign the two roles is scored by how well the names and their headings fit them. The
other axes matter only where figures would otherwise have the same key; then they name a panel.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import product

from evobench.published.figures import Axis, Figure
from evobench.published.labelling import Notes
from evobench.published.lexicon.comparisons import versus
from evobench.published.lexicon.headings import Role, plain_label, role_of, without_dimension
from evobench.published.lexicon.names import (
    acronym_share,
    algorithm_share,
    is_numbered,
    is_problem,
    is_series,
    problem_share,
)
from evobench.published.options import COLUMN_OPTIONS, Options
from evobench.tabular.model import Doubt
from evobench.tabular.spelling import is_whole

UNNAMED = "unnamed"  # the problem of a table that names none

# How much each kind of evidence counts. What the names are counts for more than their heading.
_KNOWN_NAMES = 2.0
_HEADING = 0.7
_FORM = 0.4  # names that look as problems or as algorithms usually do
_NEEDED = 0.5  # an axis without which figures have the same key should have a role
_CUSTOM = 0.1  # problems mostly stand in the rows, and algorithms over the columns
_SAMPLE = 2000  # figures, from which it is told whether an axis is needed


@dataclass
class Evidence:
    problem: float
    algorithm: float


def _evidence(axis: Axis, names: list[str]) -> Evidence:
    headed = role_of(axis.heading)
    are_whole = all(map(is_whole, names))
    problem = _KNOWN_NAMES * problem_share(names) + _FORM * is_series(names)
    problem += _FORM * sum(map(is_numbered, names)) / len(names)  # a number is surer than a name
    if headed is Role.PROBLEM:
        problem += _HEADING + (_KNOWN_NAMES + _FORM if are_whole else 0)
    elif axis.where == "row" and (headed is Role.NUMBER or are_whole):
        problem += _FORM / 2
    others = [name for name in names if not is_problem(name)]
    algorithm = (
        (_KNOWN_NAMES * algorithm_share(others) + _FORM * acronym_share(others))
        * len(others)
        / len(names)
    )
    if headed is Role.ALGORITHM or versus(axis.heading) or all(map(versus, names)):
        algorithm += _HEADING
    return Evidence(problem, algorithm)


def assign(figures: list[Figure], caption: str, options: Options, notes: Notes) -> Evidence:
    """Give the figures of one panel their problems and algorithms. Return the evidence for both."""
    plain = [figure for figure in figures if not figure.is_total] or figures
    names: defaultdict[Axis, dict[str, None]] = defaultdict(dict)
    for figure in plain:
        for axis, name in figure.names.items():
            names[axis][name] = None
    evidence = {axis: _evidence(axis, list(own)) for axis, own in names.items()}
    problem, algorithm = _best(plain, evidence, names)
    _refuse_missing(plain, [problem, algorithm])
    usual_problem = _problem_in(caption)
    given = options.algorithms[0] if len(options.algorithms) == 1 else ""
    is_numbered_by_row = (
        problem is None and not any(a.where == "row" for a in names) and _have_plain_rows(plain)
    )
    if is_numbered_by_row and plain[0].cell.place.page:
        raise Doubt("its rows have no labels", plain[0].cell.place)
    if is_numbered_by_row:
        notes.remarks.append(
            f"Its rows have no labels, and are taken as F1 to F{plain[-1].row + 1}."
        )
    rival = next(
        (
            own[0]
            for axis in names
            for text in (axis.heading, *(names[axis] if axis.where == "corner" else ()))
            if (own := versus(text))
        ),
        "",
    )
    for figure in figures:
        own_problem = (
            figure.names.pop(problem, "")
            if problem
            else f"F{figure.row + 1}"
            if is_numbered_by_row
            else usual_problem
        )
        figure.problem = (
            ""
            if figure.is_total and (problem is None or problem.where != "column")
            else own_problem
        )
        name = figure.names.pop(algorithm, "") if algorithm else given
        figure.against, figure.algorithm = versus(name) or ("", name)
        figure.against = figure.against or rival
    for axis, role in ((problem, "problem"), (algorithm, "algorithm")):
        notes.roles |= dict.fromkeys(names[axis] if axis else (), role)
    return Evidence(
        evidence[problem].problem if problem else 0,
        evidence[algorithm].algorithm if algorithm else 0,
    )


def _best(
    figures: list[Figure], evidence: dict[Axis, Evidence], names: dict[Axis, dict[str, None]]
) -> tuple[Axis | None, Axis | None]:
    axes = [axis for axis in evidence if axis.where != "setting"]
    counters = {
        axis
        for axis in axes
        if _counts_rows(axis, figures, names) and evidence[axis].problem < _HEADING
    }
    sample = figures[:_SAMPLE]
    are_comparisons = any({"r_plus", "z"} & set(figure.tags.statistics) for figure in sample)
    scores = {}
    for problem, algorithm in product([None, *axes], repeat=2):
        if problem == algorithm and problem is not None:
            continue
        chosen = [axis for axis in (problem, algorithm) if axis]
        score = 0.0
        if problem:
            own = evidence[problem]
            is_unlikely = problem.where in ("corner", "section") and own.problem < _HEADING
            is_unlikely |= are_comparisons and not own.problem
            score += own.problem - own.algorithm - is_unlikely
            score += _CUSTOM * (1 - problem.number / 100) if problem.where == "row" else -_CUSTOM
        if algorithm:
            own = evidence[algorithm]
            score += own.algorithm - own.problem
            if algorithm.where == "column":
                score += _CUSTOM * (1 + algorithm.number / 100)
                is_quantity = len(names[algorithm]) == 1 and any(
                    a.where == "row" and role_of(a.heading) is Role.ALGORITHM for a in axes
                )
                score -= is_quantity
            elif algorithm.where != "row" or not _is_needed(
                sample, algorithm, [problem] if problem else []
            ):
                score -= _HEADING * 0.9
            elif sample[0].cell.place.page and not own.algorithm:
                score -= 1  # in a paper, such rows are phases or settings
            score -= algorithm in counters
        score -= _NEEDED * sum(
            _is_needed(sample, axis, chosen)
            for axis in axes
            if axis not in chosen and axis not in counters
        )
        if problem in counters and any(
            evidence[a].algorithm > _HEADING and a.where == "row" for a in axes
        ):
            score -= 1  # it numbers the algorithms
        scores[problem, algorithm] = round(score, 6)
    best = max(scores, key=lambda pair: scores[pair])
    if all(best) and scores[best] - scores[best[::-1]] < _CUSTOM / 2:
        raise Doubt("cannot tell which of its labels are the problems", options=COLUMN_OPTIONS)
    return best


def _counts_rows(axis: Axis, figures: list[Figure], names: dict[Axis, dict[str, None]]) -> bool:
    """Whether it is an index beside other labels, which tells any two rows apart and means nothing."""
    has_others = any(other.where == "row" and other != axis for other in names)
    rows = len({figure.row for figure in figures})
    return (
        axis.where == "row"
        and has_others
        and all(map(is_whole, names[axis]))
        and len(names[axis]) == rows
    )


def _key(figure: Figure, axes: list[Axis]) -> tuple[object, ...]:
    return (
        figure.table,
        figure.at,
        figure.tags,
        figure.counts.get("objectives"),
        *(figure.names.get(axis) for axis in axes),
    )


def _is_needed(figures: list[Figure], axis: Axis, chosen: list[Axis]) -> bool:
    """Whether it tells apart figures that the chosen axes do not."""
    return len({_key(f, [*chosen, axis]) for f in figures}) > len(
        {_key(f, chosen) for f in figures}
    )


def _have_plain_rows(figures: list[Figure]) -> bool:
    """Whether rows differ in nothing, as those that a program writes without labels."""
    rows = {figure.row: figure for figure in figures[::-1]}
    return len({(figure.tags, *figure.names.values()) for figure in rows.values()}) < len(rows)


def _refuse_missing(figures: list[Figure], axes: list[Axis | None]) -> None:
    """A row may have a dimension in the place of its one name."""
    axes_in_rows = [axis for axis in axes if axis is not None and axis.where == "row"]
    for axis in axes_in_rows:
        lacking = next(
            (
                f
                for f in figures
                if axis not in f.names
                and re.search(r"\d", f.cell.text)
                and not (f.tags.dimension and len(axes_in_rows) == 1)
            ),
            None,
        )
        if lacking:
            raise Doubt("the problem or the algorithm is missing", lacking.cell.place)


def _problem_in(caption: str) -> str:
    """A title such as 'Sphere, d=10' names it."""
    name = without_dimension(plain_label(caption))[0]
    return name if is_problem(name) and " " not in name.removesuffix(" function") else UNNAMED


def name_panels(figures: list[Figure], notes: Notes) -> None:
    """Where the figures of a problem have the same key, the axes that are left tell them apart."""
    by_problem: defaultdict[tuple[object, ...], list[Figure]] = defaultdict(list)
    for figure in figures:
        by_problem[figure.table, figure.problem, figure.tags.dimension].append(figure)
    sizes = Counter(
        key[:2]
        for key in {
            (f.table, f.problem, f.counts.get("objectives")) for f in figures if not f.is_total
        }
    )
    by_objectives = max(sizes.values(), default=0) > 1
    for figure in figures:
        if by_objectives and figure.problem and "objectives" in figure.counts:
            figure.problem += f" M{figure.counts['objectives']}"
    spellings = Counter(name.casefold() for name in {figure.problem for figure in figures})
    for figure in figures:  # f6 and F6 are of two suites, in a paper that has both
        if (
            figure.cell.place.page
            and spellings[figure.problem.casefold()] > 1
            and figure.problem[0].isupper()
        ):
            figure.panel = f"capital {figure.problem[0]}"
    for own in by_problem.values():
        places = sorted({axis[:2] for figure in own for axis in figure.names}, key=_outer_first)
        count = _count_keys(own)
        for place in places:
            if count == len(own):
                break
            before = [figure.panel for figure in own]
            for figure in own:
                name = next(
                    (
                        n
                        for axis, n in figure.names.items()
                        if axis[:2] == place and not (axis.where == "row" and is_whole(n))
                    ),
                    "",
                )
                figure.panel = f"{figure.panel} {name}".strip()
            if _count_keys(own) > count:
                count = _count_keys(own)
                notes.roles |= {figure.panel: "panel" for figure in own if figure.panel}
            else:
                for figure, panel in zip(own, before, strict=True):
                    figure.panel = panel


def _outer_first(place: tuple[str, int]) -> tuple[int, int]:
    return ("section", "corner", "column", "row", "setting").index(place[0]), place[1]


def _count_keys(figures: list[Figure]) -> int:
    return len({(f.problem, f.algorithm, f.against, f.panel, f.at, f.tags) for f in figures})
