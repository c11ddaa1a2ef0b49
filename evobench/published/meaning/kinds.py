"""What kind of table this is: of results, tests, ranks, counts, designs or something else."""

import re
from collections import defaultdict

from evobench.published.lexicon.captions import SAYS_RESULTS, Topic, topic_of
from evobench.published.lexicon.headings import plain_label, role_of, tags_of
from evobench.published.lexicon.names import is_design, is_variable
from evobench.published.meaning.figures import NoResults
from evobench.published.options import AS_MEANS
from evobench.published.records import (
    COMPARISON_STATISTICS,
    RESULT_STATISTICS,
    UNNAMED,
    Kind,
    Record,
)
from evobench.tabular.model import Table

_OBJECTIVE = re.compile(
    r"optim|cost|weight|volume|objective|fitness|ratio|deflection"
    r"|^f ?[(_]?(?:x|min|best|cost)|^f$|^best|^min",
    re.I,
)
_DEFINING = re.compile(
    r"(?i)range|domain|bounds?\b|search space|formula|equation|expression|interval"
)
_ALSO_VARIABLES = ("D", "d", "N", "n", "m", "x")  # which elsewhere head dimensions and settings


def headings_of(table: Table) -> list[str]:
    paths = (path for panel in table.panels for path in panel.headings)
    return [plain_label(text) for path in paths for text in path if text]


def labels_of(table: Table) -> list[str]:
    stubs = (row.cells[: panel.label_columns] for panel in table.panels for row in panel.rows)
    return list(dict.fromkeys(plain_label(cell.text) for stub in stubs for cell in stub))


def holds_designs(table: Table) -> bool:
    """Say whether variables head the table's columns or rows, with two more signs of designs."""
    is_said = any(re.search(r"(?i)variables|design param", text) for text in headings_of(table))
    is_titled = is_design(table.caption)
    for names in (headings_of(table), labels_of(table)):
        variables = {
            n for n in names if n in _ALSO_VARIABLES or (is_variable(n) and not role_of(n))
        }
        are_indexed = sum(bool(re.match(r"(?i)[xyza] ?\d", name)) for name in variables) > 1
        has_objective = any(map(_OBJECTIVE.search, names))
        signs = [are_indexed, is_said, has_objective, is_titled].count(True)
        if (len(variables) > 1 and signs > 1) or (is_said and is_titled and has_objective):
            return True
    return False


def refuse_definitions(table: Table) -> None:
    """Raise NoResults for a paper's list of its functions, whose column Min is no result."""
    headings = headings_of(table)
    named = {name for text in headings + labels_of(table) for name in tags_of(text).statistics}
    defining = next(filter(_DEFINING.search, headings), None)
    says_results = named & {"mean", "std"} or SAYS_RESULTS.search(table.caption)
    if defining and table.is_drawn and not says_results:
        cause = f"it has a column '{defining}', and no heading names a statistic"
        raise NoResults(cause, options=AS_MEANS)


def kind_of(records: list[Record]) -> Kind:
    """Return the first kind of table of which the records have figures."""
    named = {record.statistic for record in records}
    if named & {*RESULT_STATISTICS, "value_at"}:
        return Kind.RESULTS
    if named & set(COMPARISON_STATISTICS) - {"mark"} or named == {"mark"}:
        return Kind.TESTS
    if "mean_rank" in named:
        return Kind.RANKS
    if named & {"wins", "ties", "losses", "best_count"}:
        return Kind.COUNTS
    return Kind.RANKS if named & {"rank", "rank_sum", "cec_score"} else Kind.OTHER


def apparent_kind(table: Table) -> Kind:
    """Return what a table that could not be read seems to be, by its caption and first lines."""
    topic, _ = topic_of(table.caption)
    texts = (text for line in table.first_lines for text in line)
    named = {name for text in texts for name in tags_of(text).statistics}
    if topic is Topic.EFFORT:
        return Kind.OTHER
    if "std" in named or topic is Topic.RESULTS:
        return Kind.RESULTS
    if topic is Topic.TESTS:
        return Kind.TESTS
    if topic is Topic.RANKS:
        return Kind.RANKS
    says_results = topic is None and SAYS_RESULTS.search(table.caption)
    return Kind.RESULTS if "mean" in named or says_results else Kind.OTHER


def with_ranks_named(records: list[Record], kind: Kind) -> list[Record]:
    """Return the records with each 'rank' named as a place, a mean rank or a sum of ranks.

    Their values tell which they are. Beside a problem's results, it is always the rank on that
    problem. In a table of another kind than results, an unnamed problem becomes ''.
    """
    algorithms = len({record.algorithm for record in records})
    ranks: defaultdict[tuple[str, str], list[float]] = defaultdict(list)
    for record in records:
        if record.statistic == "rank":
            ranks[record.problem, record.panel].append(float(record.value))
    named = []
    for record in records:
        statistic, values = record.statistic, ranks[record.problem, record.panel]
        problem = "" if record.problem == UNNAMED and kind is not Kind.RESULTS else record.problem
        if kind is Kind.RESULTS and problem not in ("", UNNAMED):
            if statistic == "mean_rank":
                statistic = "rank"
        elif statistic == "rank" and not all((2 * value).is_integer() for value in values):
            statistic = "mean_rank"
        elif statistic == "rank" and not problem and min(values) > algorithms:
            statistic = "rank_sum"
        if (problem, statistic) != (record.problem, record.statistic):
            record = record.model_copy(update={"problem": problem, "statistic": statistic})
        named.append(record)
    return named
