"""What a table's figures are where no label says: results, p-values, ranks, counts or nothing.

The labels count first, then the topic that the caption names first, then the numbers themselves.
"""

import re
from collections import Counter

from evobench.published import cells
from evobench.published.lexicon.captions import SAYS_RESULTS, Topic, refuse_rescaled, topic_of
from evobench.published.lexicon.comparisons import counts_in
from evobench.published.lexicon.headings import CHIEF, UNUSED, role_of, tags_of
from evobench.published.lexicon.names import acronym_share, is_problem
from evobench.published.meaning.figures import Figure, NoResults, Notes
from evobench.published.meaning.kinds import headings_of, labels_of
from evobench.published.meaning.roles import Evidence
from evobench.published.options import AS_MEANS, COLUMN_OPTIONS
from evobench.tabular.model import Table

_NEARLY_ALL = 0.9
_RECURRING = 0.15  # the share of p-values that are the least which their test can give
_SMALL_P = 0.02  # that least p is under this
# Evidence, as `roles` scores it.
_KNOWN = 1.5  # most of the names are in the lexicon
_SURE = 0.65  # some are, or their heading says what they are
_LIKELY = 0.15  # they look as such names do

_OF_RUNS = {"std", "worst", "median", "max"}  # statistics that ranks and p-values seldom have
_COUNTS_IN_CELL = 3  # wins, ties and losses
_AND_RESULTS = re.compile(r"(?i)\w*(?: \w+)?(?:,| and) .{0,30}(?:error|fitness|solution|objective)")
_EFFORT_LABEL = re.compile(r"(?i)\btimes?\b|\bnf?fes?\b|evaluations")


def settle(figures: list[Figure], table: Table, evidence: Evidence, notes: Notes) -> None:
    """Name the statistics of figures that are no results. Raise NoResults if none is of any use."""
    topic, words = topic_of(table.caption)
    _name_counts(figures, table)
    named = {name for f in figures if not f.is_total for name in f.tags.statistics}
    if topic is Topic.EFFORT and _is_all_effort(table, named, words):
        raise NoResults(f"its caption speaks of '{words}'", options=AS_MEANS)
    if table.is_drawn and "std" not in named and topic is not Topic.RESULTS:
        _refuse_other_quantities(table)
    if named.isdisjoint(_OF_RUNS):
        _name_bare_numbers(figures, named, table, evidence, notes)
    if any(figure.is_result for figure in figures):
        names = dict.fromkeys(text for f in figures for text in (f.problem, f.algorithm))
        paths = (path for panel in table.panels for path in panel.headings)
        refuse_rescaled([table.caption, *names, *(text for path in paths for text in path)])


def _name_counts(figures: list[Figure], table: Table) -> None:
    """Name the counts in cells such as 7/2/1, by their own signs, their labels or the caption."""
    texts = [*headings_of(table), *labels_of(table), table.caption, *table.notes]
    usual = next(filter(None, map(counts_in, texts)), (UNUSED,))
    for figure in figures:
        statistics = figure.tags.statistics
        is_named = "wins" in statistics or len(statistics) == _COUNTS_IN_CELL
        if cells.counts(figure.cell.text) and not is_named:
            own = counts_in("/".join(re.findall(r"[-+=≈~]", figure.cell.text)))
            figure.rename(*(own or usual))


def _is_all_effort(table: Table, named: set[str], words: str) -> bool:
    """Say whether all figures under a caption of times or evaluations are such.

    They are, unless the caption names results too, or labels pick some of the figures out.
    """
    paths = (path for panel in table.panels for path in panel.headings[panel.label_columns :])
    headings = {text for path in paths for text in path if text and not role_of(text)}
    labels = " ".join([*headings, *labels_of(table)])
    are_picked_out = named & {"seconds", "evaluations"} or _EFFORT_LABEL.search(labels)
    has_results_too = _AND_RESULTS.match(table.caption.partition(words)[2])
    return not has_results_too and (not are_picked_out or len(headings) == 1)


def _refuse_other_quantities(table: Table) -> None:
    """Refuse a paper's table of means of something else, such as 'Average coverage'."""
    tags = map(tags_of, headings_of(table))
    names = {own.name for own in tags if not set(own.statistics).isdisjoint(CHIEF)}
    if len(names) == 1:
        (name,) = names
        if name and not acronym_share(names) and not is_problem(name):
            raise NoResults(f"its figures are of '{name}'", options=AS_MEANS)


def _name_bare_numbers(
    figures: list[Figure], named: set[str], table: Table, evidence: Evidence, notes: Notes
) -> None:
    """Decide what the numbers are that have no statistic, or are only called means."""
    bare, values = [], []
    for figure in figures:
        is_bare = not figure.is_total and figure.tags.statistics in ((), ("mean",))
        if is_bare and (value := cells.first_number(figure.cell.text)) is not None:
            bare.append(figure)
            values.append(value)
    if not bare:
        return
    topic, words = topic_of(table.caption)
    have_stds = sum(cells.is_pair(figure.cell.text) for figure in bare) > len(bare) / 2
    is_off_topic = topic not in (None, Topic.RESULTS) and not have_stds
    are_means = "mean" in named and (topic is not Topic.TESTS or evidence.problem >= _SURE)
    if not have_stds and named.isdisjoint({"mean", "p_value"}) and _are_p(bare, values, topic):
        _rename(bare, "p_value")
    elif not have_stds and (rank := _rank_statistic(bare, values, figures, table, evidence)):
        _rename(bare, rank)
    elif is_off_topic and not are_means:
        cause = f"its caption speaks of '{words}', and no heading names a statistic"
        _leave_out(bare, figures, NoResults(cause, options=AS_MEANS), notes)
    elif named.isdisjoint(CHIEF) and not _are_among_problems(table, evidence, have_stds=have_stds):
        cause = "found no header that names problems or statistics"
        _leave_out(bare, figures, NoResults(cause, options=COLUMN_OPTIONS), notes)


def _rename(figures: list[Figure], statistic: str) -> None:
    for figure in figures:
        figure.rename(statistic)


def _leave_out(
    bare: list[Figure], figures: list[Figure], objection: NoResults, notes: Notes
) -> None:
    _rename(bare, UNUSED)
    if all(set(figure.tags.statistics) <= {UNUSED, *CHIEF} for figure in figures):
        raise objection
    notes.remarks.append(f"Left out, {len(bare)} of its cells whose statistic nothing names.")


def _are_p(bare: list[Figure], values: list[float], topic: Topic | None) -> bool:
    """Say whether the bare numbers are p-values.

    They must lie between 0 and 1. Then the caption or a 'vs' must say so, or a test's least p-value
    must recur.
    """
    if sum(0 <= value <= 1 for value in values) < _NEARLY_ALL * len(values):
        return False
    if topic is Topic.TESTS or all(figure.against for figure in bare):
        return True
    commonest, count = Counter(values).most_common(1)[0]
    holders = [figure for figure, value in zip(bare, values, strict=True) if value == commonest]
    problems, algorithms = {f.problem for f in holders}, {f.algorithm for f in holders}
    recurs = count >= _RECURRING * len(values) and len(problems) > 2 and len(algorithms) > 1
    return (
        recurs and commonest < _SMALL_P and min(map(abs, values)) > 0 and topic is not Topic.RESULTS
    )


def _rank_statistic(
    bare: list[Figure], values: list[float], figures: list[Figure], table: Table, evidence: Evidence
) -> str:
    """Return 'rank' or 'mean_rank' if the bare numbers are such, and else ''."""
    topic, _ = topic_of(table.caption)
    have_powers = any(re.search(r"\d ?[eE×]", figure.cell.text) for figure in bare)
    algorithms = len({figure.algorithm for figure in figures})
    if min(values) < 0 or have_powers or topic is Topic.RESULTS or algorithms < 2:
        return ""
    are_in_range = min(values) >= 1 and max(values) <= algorithms
    are_halves = all((2 * value).is_integer() for value in values)
    are_places = are_in_range and are_halves and not any(f.tags.statistics for f in bare)
    look_like_places = are_places and table.is_drawn and len(set(values)) > 2
    has_summaries = any({"wins", "rank"} & set(figure.tags.statistics) for figure in figures)
    # A paper's mean ranks may be a little out of their range, and a check should see that.
    are_near_range = min(values) >= 1 and max(values) < algorithms + 1
    look_like_means = are_near_range and has_summaries and evidence.problem < _SURE
    if topic is Topic.RANKS or look_like_places or look_like_means:
        return "rank" if are_places else "mean_rank"
    return ""


def _are_among_problems(table: Table, evidence: Evidence, *, have_stds: bool) -> bool:
    """Say whether bare numbers stand among problems and algorithms, and so are results.

    A paper has many other tables, so its own need more evidence than a file that is one table.
    """
    has_problems, has_algorithms = evidence.problem >= _SURE, evidence.algorithm >= _SURE
    topic, _ = topic_of(table.caption)
    is_said = topic is Topic.RESULTS or bool(tags_of(table.place.sheet).statistics)
    if not (table.is_drawn and table.caption):
        return has_problems or has_algorithms or is_said
    if has_problems:
        is_compared = evidence.problem >= _KNOWN and bool(SAYS_RESULTS.search(table.caption))
        return evidence.algorithm >= _LIKELY or is_said or have_stds or is_compared
    return has_algorithms and (have_stds or (is_said and evidence.problem > 0))
