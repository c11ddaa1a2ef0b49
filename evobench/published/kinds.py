"""What kind of table this is, and so what its figures are where no label says.

The labels count first, then the topic that the caption names first, then the numbers themselves.
"""

import re
from collections import Counter

from evobench.published import cells
from evobench.published.figures import Figure
from evobench.published.labelling import NoResults
from evobench.published.lexicon.captions import SAYS_RESULTS, Topic, topic_of
from evobench.published.lexicon.comparisons import counts_in
from evobench.published.lexicon.headings import CHIEF, UNUSED, plain_label, role_of, tags_of
from evobench.published.lexicon.names import acronym_share, is_design, is_problem, is_variable
from evobench.published.options import COLUMN_OPTIONS
from evobench.published.records import Kind, Record
from evobench.published.roles import UNNAMED, Evidence
from evobench.tabular.model import Table

_NEARLY_ALL = 0.9
_RECURRING = 0.15  # the share of p-values that are the least which their test can give
_SMALL_P = 0.02
_KNOWN, _SURE, _LIKELY = 1.5, 0.65, 0.15  # scores of evidence, as `roles` gives them
_TOLD = "--statistics mean"
_SPREADS = {"std", "worst", "median", "max"}  # that ranks and p-values seldom have
_OBJECTIVE = re.compile(
    r"(?i)optim|cost|weight|volume|objective|fitness|^f ?[(_]?(?:x|min|best|cost)|^f$|^best|^min|ratio|deflection"
)
_AND_RESULTS = re.compile(r"(?i)\w*(?: \w+)?(?:,| and) .{0,30}(?:error|fitness|solution|objective)")
_EFFORT_LABEL = re.compile(r"(?i)\btimes?\b|\bnf?fes?\b|evaluations")
_DEFINING = re.compile(
    r"(?i)range|domain|bounds?\b|search space|formula|equation|expression|interval"
)
_KINDS = {
    Kind.TESTS: ("p_value", "r_plus", "r_minus", "z", "threshold"),
    Kind.COUNTS: ("wins", "ties", "losses", "best_count"),
    Kind.RANKS: ("rank", "mean_rank", "rank_sum"),
}


def _headings(table: Table) -> list[str]:
    return [plain_label(t) for panel in table.panels for path in panel.headings for t in path if t]


def _labels(table: Table) -> list[str]:
    stubs = (row.cells[: panel.label_columns] for panel in table.panels for row in panel.rows)
    return list(dict.fromkeys(plain_label(cell.text) for stub in stubs for cell in stub))


def holds_designs(table: Table) -> bool:
    """Whether variables stand over its columns or beside its rows, with the objective's value."""
    for names, least in ((_headings(table), 2), (_labels(table), 2)):
        variables = {
            name
            for name in names
            if (is_variable(name) and not role_of(name)) or name in ("D", "d", "N", "n", "m", "x")
        }
        are_indexed = sum(re.match(r"(?i)[xyza] ?\d", name) is not None for name in variables) > 1
        is_said = any(re.search(r"(?i)variables|design param", text) for text in _headings(table))
        has_objective = any(_OBJECTIVE.search(name) for name in names)
        evidence = [are_indexed, is_said, has_objective, is_design(table.caption)]
        if (len(variables) >= least and sum(evidence) > 1) or (
            is_said and is_design(table.caption) and has_objective
        ):
            return True
    return False


def refuse_definitions(table: Table) -> None:
    headings = _headings(table)
    has_means = any(
        {"mean", "std"} & set(tags_of(text).statistics) for text in [*headings, *_labels(table)]
    )
    defining = next((text for text in headings if _DEFINING.search(text)), None)
    if defining and not has_means and table.is_drawn and not SAYS_RESULTS.search(table.caption):
        raise NoResults(
            f"it has a column '{defining}', and no heading names a statistic", options=_TOLD
        )


def settle(figures: list[Figure], table: Table, evidence: Evidence) -> None:
    """Name the statistics of figures that are no results. Raise NoResults if none is of any use."""
    topic, words = topic_of(table.caption)
    _name_counts(figures, table)
    plain = [figure for figure in figures if not figure.is_total]
    named = {name for figure in plain for name in figure.tags.statistics}
    if topic is Topic.EFFORT and _is_all_effort(table, named, words):
        raise NoResults(f"its caption speaks of '{words}'", options=_TOLD)
    if "std" not in named and topic is not Topic.RESULTS:
        _refuse_other_quantities(table)
    bare = [
        f
        for f in plain
        if f.tags.statistics in ((), ("mean",)) and cells.first_number(f.cell.text) is not None
    ]
    if not bare or named & _SPREADS:
        return
    has_pairs = 2 * sum(cells.is_pair(figure.cell.text) for figure in bare) > len(bare)
    is_of_another_topic = topic not in (None, Topic.RESULTS) and not has_pairs
    if not has_pairs and _are_p_values(bare, topic, named):
        _rename(bare, "p_value")
    elif not has_pairs and (statistic := _rank_statistic(bare, figures, table, evidence)):
        _rename(bare, statistic)
    elif is_of_another_topic and (
        "mean" not in named or (topic is Topic.TESTS and evidence.problem < _SURE)
    ):
        cause = f"its caption speaks of '{words}', and no heading names a statistic"
        _leave_out(bare, figures, NoResults(cause, options=_TOLD))
    elif named.isdisjoint(CHIEF) and not _are_among_problems(
        table, evidence, topic, has_pairs=has_pairs
    ):
        cause = "found no header that names problems or statistics"
        _leave_out(bare, figures, NoResults(cause, options=COLUMN_OPTIONS))


def _leave_out(bare: list[Figure], figures: list[Figure], objection: NoResults) -> None:
    _rename(bare, UNUSED)
    if all(set(figure.tags.statistics) <= {UNUSED, *CHIEF} for figure in figures):
        raise objection


def _is_all_effort(table: Table, named: set[str], words: str) -> bool:
    """Under a caption of times or evaluations, all figures are such unless a label picks them out."""
    paths = (path for panel in table.panels for path in panel.headings[panel.label_columns :])
    headings = {text for path in paths for text in path if text and not role_of(text)}
    labels = " ".join([*headings, *_labels(table)])
    is_picked_out = named & {"seconds", "evaluations"} or _EFFORT_LABEL.search(labels)
    has_results_too = _AND_RESULTS.match(table.caption.partition(words)[2]) is not None
    return not has_results_too and (not is_picked_out or len(headings) == 1)


def _refuse_other_quantities(table: Table) -> None:
    """In a paper, 'Average coverage' is a mean of something else. No algorithm is named so."""
    tags = [own for own in map(tags_of, _headings(table)) if set(own.statistics) & set(CHIEF)]
    if (
        table.is_drawn
        and tags
        and all(
            own.name and not acronym_share([own.name]) and not is_problem(own.name) for own in tags
        )
    ):
        if len({own.name for own in tags}) == 1:
            raise NoResults(f"its figures are of '{tags[0].name}'", options=_TOLD)


def _values(figures: list[Figure]) -> list[float]:
    return [cells.first_number(figure.cell.text) or 0.0 for figure in figures]


def _are_p_values(bare: list[Figure], topic: Topic | None, named: set[str]) -> bool:
    """They lie between 0 and 1. The caption or a 'vs' says so, or a test's least p recurs."""
    values = _values(bare)
    if named & {"mean", "p_value"} or sum(0 <= v <= 1 for v in values) < _NEARLY_ALL * len(values):
        return False
    commonest, count = Counter(values).most_common(1)[0]
    holders = [figure for figure, value in zip(bare, values, strict=True) if value == commonest]
    is_everywhere = (
        len({f.problem for f in holders}) > 2 and len({f.algorithm for f in holders}) > 1
    )
    recurs = (
        0 < commonest < _SMALL_P
        and count >= _RECURRING * len(values)
        and is_everywhere
        and 0 not in values
    )
    is_said = topic is Topic.TESTS or all(figure.against for figure in bare)
    return is_said or (recurs and topic is not Topic.RESULTS)


def _rank_statistic(
    bare: list[Figure], figures: list[Figure], table: Table, evidence: Evidence
) -> str:
    """'rank' or 'mean_rank' if the figures are such, and else ''."""
    values, topic = _values(bare), topic_of(table.caption)[0]
    if min(values) < 0 or any(re.search(r"\d ?[eE×]", figure.cell.text) for figure in bare):
        return ""
    algorithms = len({figure.algorithm for figure in figures})
    are_in_range = min(values) >= 1 and max(values) <= algorithms
    are_places = are_in_range and all((2 * value).is_integer() for value in values)
    are_places = are_places and not any(figure.tags.statistics for figure in bare)
    has_summaries = any({"wins", "rank"} & set(figure.tags.statistics) for figure in figures)
    is_shown = are_places and table.is_drawn and len(set(values)) > 2
    if topic is Topic.RANKS or (
        topic is not Topic.RESULTS
        and (is_shown or (are_in_range and has_summaries and evidence.problem < _SURE))
    ):
        return "rank" if are_places else "mean_rank"
    return ""


def _are_among_problems(
    table: Table, evidence: Evidence, topic: Topic | None, *, has_pairs: bool
) -> bool:
    """Bare numbers are results only among problems and algorithms. A paper has many other tables."""
    has_problems, has_algorithms = evidence.problem >= _SURE, evidence.algorithm >= _SURE
    is_said = topic is Topic.RESULTS or bool(tags_of(table.place.sheet).statistics)
    if not (table.is_drawn and table.caption):
        return has_problems or has_algorithms or is_said
    if has_problems:
        is_compared = evidence.problem >= _KNOWN and SAYS_RESULTS.search(table.caption)
        return evidence.algorithm >= _LIKELY or is_said or has_pairs or bool(is_compared)
    return has_algorithms and (has_pairs or (is_said and evidence.problem > 0))


def _rename(figures: list[Figure], statistic: str) -> None:
    for figure in figures:
        figure.tags = figure.tags._replace(statistics=(statistic,))


def _name_counts(figures: list[Figure], table: Table) -> None:
    """A cell such as 7/2/1 has its order from its own signs, its labels, or the caption."""
    orders = (
        counts_in(text)
        for text in [*_headings(table), *_labels(table), table.caption, *table.notes]
    )
    usual = next(filter(None, orders), (UNUSED,))
    for figure in figures:
        if cells.counts(figure.cell.text) and "wins" not in figure.tags.statistics:
            signs = counts_in("/".join(re.findall(r"[-+=≈~]", figure.cell.text)))
            is_said = len(figure.tags.statistics) == 3
            figure.tags = figure.tags._replace(
                statistics=figure.tags.statistics if is_said else signs or usual
            )


def kind_of(records: list[Record]) -> Kind:
    """Results, if it has any. Else tests, mean ranks, counts or ranks, in that order."""
    if any(
        record.statistic in ("best", "worst", "median", "mean", "std", "value_at")
        for record in records
    ):
        return Kind.RESULTS
    counts = Counter(
        kind for record in records for kind, own in _KINDS.items() if record.statistic in own
    )
    if counts[Kind.TESTS] or (records and all(record.statistic == "mark" for record in records)):
        return Kind.TESTS
    has_mean_ranks = any(record.statistic == "mean_rank" for record in records)
    if counts[Kind.COUNTS] and not has_mean_ranks:
        return Kind.COUNTS
    return Kind.RANKS if counts else Kind.OTHER


def apparent_kind(table: Table) -> Kind:
    """What a table that could not be read seems to be, by its caption and its first lines."""
    topic, _ = topic_of(table.caption)
    named = {
        name for line in table.first_lines for text in line for name in tags_of(text).statistics
    }
    if topic is Topic.EFFORT:
        return Kind.OTHER
    if "std" in named or topic is Topic.RESULTS:
        return Kind.RESULTS
    if topic in (Topic.TESTS, Topic.RANKS):
        return Kind.TESTS if topic is Topic.TESTS else Kind.RANKS
    says_results = topic is None and SAYS_RESULTS.search(table.caption)
    return Kind.RESULTS if "mean" in named or says_results else Kind.OTHER


def with_ranks_named(records: list[Record], kind: Kind) -> list[Record]:
    """The word 'rank' may head places, mean ranks or sums of ranks. Their values tell which."""
    algorithms = len({record.algorithm for record in records})
    rows: dict[tuple[object, ...], list[float]] = {}
    for record in records:
        if record.statistic == "rank":
            rows.setdefault(_row_of(record), []).append(float(record.value))

    def named(record: Record) -> Record:
        problem = "" if record.problem == UNNAMED and kind is not Kind.RESULTS else record.problem
        statistic, values = record.statistic, rows.get(_row_of(record), [])
        is_of_a_result = kind is Kind.RESULTS and problem not in ("", UNNAMED)
        if statistic == "mean_rank" and is_of_a_result:
            statistic = "rank"
        elif statistic == "rank" and not is_of_a_result:
            if any(not (2 * value).is_integer() for value in values):
                statistic = "mean_rank"
            elif not problem and min(values) > algorithms:
                statistic = "rank_sum"
        if (problem, statistic) == (record.problem, record.statistic):
            return record
        return record.model_copy(update={"problem": problem, "statistic": statistic})

    return list(map(named, records))


def _row_of(record: Record) -> tuple[object, ...]:
    return record.problem, record.panel
