"""Say which of a panel's axes names the problems, and which the algorithms.

Each way to assign the two roles is scored by how well the names and their headings fit them. So a
transposed table, or one with a section for each problem, needs no code of its own.
"""

import re
from itertools import product
from typing import NamedTuple

from evobench.published.lexicon import names as known
from evobench.published.lexicon.comparisons import versus
from evobench.published.lexicon.headings import Role, plain_label, role_of, without_dimension
from evobench.published.meaning.figures import Axis, Figure, Notes, Where
from evobench.published.options import COLUMN_OPTIONS, Options
from evobench.published.records import UNNAMED
from evobench.tabular.model import Doubt
from evobench.tabular.spelling import is_whole

# How much each kind of evidence counts. What the names are counts for more than their heading.
_KNOWN_NAMES = 2.0
_AGAINST = 1.0  # a role that such an axis hardly ever has
_HEADING = 0.7
_IDLE = 0.63  # algorithms that tell no figures apart; their heading alone outweighs this
_NEEDED = 0.5  # an axis without which figures have the same key should have a role
_FORM = 0.4  # names that look as problems or as algorithms usually do
_CUSTOM = 0.1  # problems mostly stand in the rows, and algorithms over the columns
_STEP = 0.001  # by which the outer column of labels, and the inner tier of headings, win a tie

_SAMPLE = 2000  # figures, from which it is told whether an axis is needed


class Evidence(NamedTuple):
    """How surely some names are those of problems, and of algorithms."""

    problem: float
    algorithm: float


def assign(figures: list[Figure], caption: str, options: Options, notes: Notes) -> Evidence:
    """Give the figures of one panel their problems and algorithms. Return the evidence for both."""
    plain = [figure for figure in figures if not figure.is_total] or figures
    axes = _Axes(plain)
    problem, algorithm = axes.best()
    _refuse_missing(plain, [own for own in (problem, algorithm) if own and own.where is Where.ROW])
    is_unlabelled = problem is None and axes.are_rows_alike()
    if is_unlabelled and plain[0].is_on_page:
        raise Doubt("its rows have no labels", plain[0].cell.place)
    if is_unlabelled:
        last = plain[-1].row + 1
        notes.remarks.append(f"Its rows have no labels, and are taken as F1 to F{last}.")
    titled, rival = _problem_in(caption), axes.rival()
    given = options.algorithms[0] if len(options.algorithms) == 1 else ""
    for figure in figures:
        if problem:
            figure.problem = figure.names.pop(problem, "")
        else:
            figure.problem = f"F{figure.row + 1}" if is_unlabelled else titled
        if figure.is_total and not (problem and problem.where is Where.COLUMN):
            figure.problem = ""
        name = figure.names.pop(algorithm, "") if algorithm else given
        against, figure.algorithm = versus(name) or ("", name)
        figure.against = against or rival
    for axis, role in ((problem, "problem"), (algorithm, "algorithm")):
        notes.roles |= dict.fromkeys(axes.names[axis] if axis else (), role)
    return Evidence(
        axes.evidence[problem].problem if problem else 0,
        axes.evidence[algorithm].algorithm if algorithm else 0,
    )


def _evidence(axis: Axis, names: list[str]) -> Evidence:
    headed, are_whole = role_of(axis.heading), all(map(is_whole, names))
    numbered = sum(map(known.is_numbered, names)) / len(names)  # a number is surer than a name
    problem = _KNOWN_NAMES * known.problem_share(names) + _FORM * numbered
    if known.is_series(names):
        problem += _FORM
    if headed is Role.PROBLEM:
        problem += _HEADING + (_KNOWN_NAMES + _FORM if are_whole else 0)
    elif axis.where is Where.ROW and (headed is Role.NUMBER or are_whole):
        problem += _FORM / 2
    others = [name for name in names if not known.is_problem(name)]
    algorithm = _KNOWN_NAMES * known.algorithm_share(others) + _FORM * known.acronym_share(others)
    algorithm *= len(others) / len(names)
    if headed is Role.ALGORITHM or versus(axis.heading) or all(map(versus, names)):
        algorithm += _HEADING
    return Evidence(problem, algorithm)


class _Axes:
    """The axes of one panel, with their names."""

    def __init__(self, figures: list[Figure]) -> None:
        self.figures, self.sample = figures, figures[:_SAMPLE]
        found: dict[Axis, dict[str, None]] = {}
        for figure in figures:
            for axis, name in figure.names.items():
                found.setdefault(axis, {})[name] = None
        self.names = {axis: list(names) for axis, names in found.items()}
        self.evidence = {axis: _evidence(axis, names) for axis, names in self.names.items()}
        self.in_rows = [axis for axis in self.names if axis.where is Where.ROW]
        self.indexes = set(filter(self._is_index, self.in_rows))

    def best(self) -> tuple[Axis | None, Axis | None]:
        """Return the axis of the problems and that of the algorithms. A table may lack either."""
        axes = [axis for axis in self.names if axis.where is not Where.SETTING]
        scores = {}
        for problem, algorithm in product([None, *axes], repeat=2):
            if problem is None or problem != algorithm:
                chosen = [axis for axis in (problem, algorithm) if axis]
                idle = (axis for axis in axes if axis not in {*chosen, *self.indexes})
                score = -_NEEDED * sum(self._is_needed(axis, chosen) for axis in idle)
                if problem:
                    score += self._as_problems(problem)
                if algorithm:
                    score += self._as_algorithms(algorithm, problem)
                scores[problem, algorithm] = round(score, 6)
        problem, algorithm = max(scores, key=lambda pair: scores[pair])
        margin = scores[problem, algorithm] - scores[algorithm, problem]
        if problem and algorithm and margin < _CUSTOM / 2:
            raise Doubt("cannot tell which of its labels are the problems", options=COLUMN_OPTIONS)
        return problem, algorithm

    def _as_problems(self, axis: Axis) -> float:
        own = self.evidence[axis]
        score = own.problem - own.algorithm
        if axis.where is Where.ROW:
            score += _CUSTOM - _STEP * axis.number
        else:
            score -= _CUSTOM
        is_title = axis.where in (Where.CORNER, Where.SECTION) and own.problem < _HEADING
        are_tests = any({"r_plus", "z"} & set(figure.tags.statistics) for figure in self.sample)
        if is_title or (are_tests and not own.problem):
            score -= _AGAINST
        has_algorithms = any(self.evidence[other].algorithm > _HEADING for other in self.in_rows)
        if axis in self.indexes and has_algorithms:  # it numbers them
            score -= _AGAINST
        return score

    def _as_algorithms(self, axis: Axis, problem: Axis | None) -> float:
        own = self.evidence[axis]
        score = own.algorithm - own.problem
        if axis in self.indexes:
            score -= _AGAINST
        if axis.where is Where.COLUMN:
            # Beside a column of algorithms, the one name in the headings is a quantity's: acc_mean.
            has_column = any(role_of(other.heading) is Role.ALGORITHM for other in self.in_rows)
            is_quantity = has_column and len(self.names[axis]) == 1
            return score + _CUSTOM + _STEP * axis.number - (_AGAINST if is_quantity else 0)
        if axis.where is not Where.ROW or not self._is_needed(axis, [problem] if problem else []):
            return score - _IDLE
        are_phases = self.sample[0].is_on_page and not own.algorithm  # or settings
        return score - _AGAINST if are_phases else score

    def _is_index(self, axis: Axis) -> bool:
        """Say whether the axis only counts the rows, beside other labels."""
        names, rows = self.names[axis], len({figure.row for figure in self.figures})
        counts_rows = len(names) == rows and all(map(is_whole, names))
        return counts_rows and len(self.in_rows) > 1 and self.evidence[axis].problem < _HEADING

    def _is_needed(self, axis: Axis, chosen: list[Axis]) -> bool:
        """Say whether the axis tells apart figures that the chosen axes do not."""
        return self._count_keys([*chosen, axis]) > self._count_keys(chosen)

    def _count_keys(self, axes: list[Axis]) -> int:
        keys = {
            (f.table, f.at, f.tags, f.counts.get("objectives"), *map(f.names.get, axes))
            for f in self.sample
        }
        return len(keys)

    def are_rows_alike(self) -> bool:
        """Say whether some rows differ in no label, as when a program writes them without any."""
        firsts = {figure.row: figure for figure in self.figures[::-1]}.values()
        labels = {(figure.tags, *figure.names.values()) for figure in firsts}
        return not self.in_rows and len(labels) < len(firsts)

    def rival(self) -> str:
        """Return the A of a heading 'A vs.', against which all the algorithms are compared."""
        for axis, names in self.names.items():
            for text in [axis.heading, *(names if axis.where is Where.CORNER else ())]:
                if both := versus(text):
                    return both[0]
        return ""


def _refuse_missing(figures: list[Figure], axes: list[Axis]) -> None:
    """Refuse a number that lacks a label. A row's dimension may stand in for its one name."""
    for axis, figure in product(axes, figures):
        has_dimension = figure.tags.dimension and len(axes) == 1
        if axis not in figure.names and re.search(r"\d", figure.cell.text) and not has_dimension:
            raise Doubt("the problem or the algorithm is missing", figure.cell.place)


def _problem_in(caption: str) -> str:
    """Return the problem that a title such as 'Sphere, d=10' names, or else UNNAMED."""
    name = without_dimension(plain_label(caption))[0]
    is_one_word = " " not in name.removesuffix(" function")
    return name if known.is_problem(name) and is_one_word else UNNAMED
