"""The outcome of `check --rerun` in words. It says what the numbers show, and never why."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from evobench.analysis.reruns import CLEAR_FACTOR, Column, Outcome, Rank, Ranking, Row, Survival
from evobench.analysis.verdicts import WORDS
from evobench.checks.figures import grouped
from evobench.checks.summary import counted, tables_named
from evobench.report import document
from evobench.report.addenda import Addendum, Part

_USUAL_DIGITS, _MOST_DIGITS = 4, 10
_LARGEST_FACTOR = 3  # in decades; a larger one is given as decades
_PARAMETERS = (
    "A rerun has evobench's parameters wherever the paper states none. Only the population is read "
    "from the paper, so compare the other parameters with it."
)
_HOW = (
    "A verdict says how the rerun compares with the printed row: consistent, better, worse, "
    "different, inconclusive, or solved if both errors are under 1e-8.",
    "A column is clearly weaker or stronger in the paper if, on a third of the problems or more, "
    f"the rerun differs significantly that way and by {CLEAR_FACTOR} times the error or more, and "
    "it seldom differs so the other way.",
    "A difference does not show its cause. Other parameters, another variant of an algorithm, "
    "other code for the functions, or figures quoted from another experiment can each give one.",
)
# A rerun's verdict, what that makes the paper's column, and where its printed error lies.
_SIDES = (("better", "weaker", "above"), ("worse", "stronger", "below"))
_SURVIVAL = {
    Survival.SURVIVES: "The paper's ranking survives",
    Survival.FALLS: "The paper's ranking does not survive",
    Survival.OPEN: "Whether the paper's ranking survives is too close to call",
}


def addendum_of(outcomes: list[Outcome], refused: dict[str, str], folder: Path) -> Addendum:
    parts = [_part(outcome) for outcome in outcomes]
    if refused:
        parts.append(Part("Not rerun", refusals(refused)))
    if not outcomes:
        return Addendum("Reruns", parts, ["No table could be rerun."])
    stored = f"The trials are in {folder}, and `evobench report` shows them in full."
    parts.append(Part("How to read a rerun", [*_HOW, stored]))
    return Addendum("Reruns", parts, [*map(_conclusion, outcomes), _PARAMETERS])


def refusals(refused: dict[str, str]) -> list[str]:
    by_reason = grouped(refused, refused.__getitem__)
    return [f"{_each_of(names)}: {why}." for why, names in by_reason.items()]


def _each_of(names: list[str]) -> str:
    return f"Each of {tables_named(names)}" if len(names) > 1 else _capital(tables_named(names))


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _joined(words: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _part(outcome: Outcome) -> Part:
    setup = outcome.setup
    statements = [line for column in outcome.columns for line in _of_column(column, setup.measure)]
    statements += [*_all_one_way(outcome.columns), *_of_ranking(outcome)]
    notes = [*setup.settings, *setup.remarks, *_not_comparable(outcome)]
    return Part(f"Rerun of {tables_named([setup.table])}", statements, [_table(outcome)], notes)


def _tally(rows: list[Row]) -> str:
    counts = Counter(row.verdict.word for row in rows)
    return _joined([f"{word} on {counts[word]}" for word in WORDS if counts[word]] or ["untested"])


def _of_column(column: Column, measure: str) -> Iterator[str]:
    problems = counted(len(column.rows), "problem")
    verdicts = f"{column.label}: of {problems}, the rerun is {_tally(column.rows)}."
    yield f"{verdicts} {column.caveat.text}".strip()
    figure = "error" if measure == "best" else measure
    for word, adjective, direction in _SIDES:
        if column.is_clearly(word):
            rows = column.clearly(word)
            usual = _factor(statistics.median_low(abs(row.verdict.decades) for row in rows))
            yield (
                f"{column.label} is clearly {adjective} in the paper than in the rerun. On "
                f"{counted(len(rows), 'problem')} its printed {figure} is well {direction} the "
                f"rerun's{usual}. {_example(max(rows, key=_gap_for_example))}"
            )


def _example(row: Row) -> str:
    optimum = f", whose optimum is {row.optimum:g}," if row.optimum else ""
    printed, rerun, _ = _cells(row)
    return f"On {row.problem}{optimum} it prints {printed.text}, and the rerun has {rerun.text}."


def _all_one_way(columns: list[Column]) -> Iterator[str]:
    for word, adjective, _ in _SIDES:
        if len(columns) > 1 and all(column.is_clearly(word) for column in columns):
            yield (
                f"Every column is {adjective} in the paper, as it would be if a setting below were "
                "not the table's. Compare the budget and the dimension with the paper first."
            )


def _gap_for_example(row: Row) -> float:
    """Return the gap in decades by which a row is chosen as the example.

    Beside an error of 0 every gap is infinite. Such a gap counts as 0, so that other rows come
    first.
    """
    return abs(row.verdict.decades) if math.isfinite(row.verdict.decades) else 0.0


def _factor(decades: float) -> str:
    if math.isinf(decades):
        return ""
    if decades >= _LARGEST_FACTOR:
        return f" (the median gap is {decades:.0f} decades)"
    factor = 10**decades
    decimals = 1 if factor < 10 else 0
    return f" (the median ratio is {factor:.{decimals}f})"


def _ordinal(number: int) -> str:
    is_teen = number % 100 // 10 == 1
    if is_teen:
        return f"{number}th"
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"


def _place(rank: Rank, ranking: Ranking) -> str:
    details = [f"mean rank {rank.mean_rank:.2f}"]
    if rank.ahead:
        details.append(f"behind {_joined(rank.ahead)}")
    if rank.level:
        details.append(f"level with {_joined(rank.level)}")
    return f"{_ordinal(rank.place)} of {ranking.columns} ({', '.join(details)})"


def _of_ranking(outcome: Outcome) -> Iterator[str]:
    own, ranking = outcome.setup.proposal, outcome.ranking
    if ranking is None:
        yield f"No ranking: {_why_no_ranking(outcome)}."
        return
    rerun = _joined([column.label for column in outcome.rivals])
    rest = "" if len(outcome.rivals) + 1 == ranking.columns else ", and the others as printed"
    yield (
        f"{own} is taken as the paper's own algorithm. Its printed means are ranked on the "
        f"{counted(ranking.problems, 'problem')} where every column has a mean."
    )
    yield f"Against the printed rivals, {own} is {_place(ranking.printed, ranking)}."
    yield f"Against the rerun {rerun}{rest}, it is {_place(ranking.rerun, ranking)}."
    if ranking.all_rerun:
        yield f"With its own rerun too, it is {_place(ranking.all_rerun, ranking)}."
    if ranking.survival is Survival.OPEN:
        yield "It loses no place if only the rows that the rerun contradicts are replaced."
    yield f"{_SURVIVAL[ranking.survival]}."


def _why_no_ranking(outcome: Outcome) -> str:
    own = outcome.setup.proposal
    labels = {label for row in outcome.setup.means.values() for label in row}
    if len(labels) < 2:
        return "the table has no means of several algorithms"
    if not own:
        return "which column is the paper's own is not known; --proposed NAME says"
    if own not in labels:
        return f"the table has no means of {own}, the paper's own algorithm"
    return "no problem has a mean in every column" if outcome.rivals else "no rival was rerun"


def _conclusion(outcome: Outcome) -> str:
    rows = [row for column in outcome.columns for row in column.rows]
    table = tables_named([outcome.setup.table])
    sentences = [f"Of {counted(len(rows), 'row')} of {table}, the rerun is {_tally(rows)}."]
    for word, adjective, _ in _SIDES:
        if labels := [column.label for column in outcome.columns if column.is_clearly(word)]:
            sentences.append(f"Clearly {adjective} in the paper: {_joined(labels)}.")
    if ranking := outcome.ranking:
        places = (_ordinal(rank.place) for rank in (ranking.printed, ranking.rerun))
        change = "{} as printed, and {} against the rerun rivals".format(*places)
        sentences.append(f"{_SURVIVAL[ranking.survival]}: {outcome.setup.proposal} is {change}.")
    return " ".join(sentences)


def _not_comparable(outcome: Outcome) -> Iterator[str]:
    for column in outcome.columns:
        rows = [row for row in column.rows if row.verdict.reason]
        for reason, own in grouped(rows, lambda row: row.verdict.reason).items():
            problems = _joined([row.problem for row in own])
            yield f"{column.label} on {problems} is not comparable: {reason}."


def _rerun_cell(row: Row) -> document.Cell:
    """Return the rerun's cell, with enough digits to show a better or worse mean as different."""
    digits = _USUAL_DIGITS
    if row.printed:
        printed = float(row.printed.value)
        if row.verdict.word in ("better", "worse"):
            while digits < _MOST_DIGITS and f"{row.rerun:.{digits}g}" == f"{printed:.{digits}g}":
                digits += 1
    return document.real(row.rerun, digits)


def _table(outcome: Outcome) -> document.Table:
    columns = [document.Column("problem")]
    lines = {problem: [document.Cell(problem)] for problem in outcome.study.problems}
    for column in outcome.columns:
        columns += [document.Column(name, column.label) for name in ("paper", "rerun", "verdict")]
        rows = {row.problem: row for row in column.rows}
        for problem, line in lines.items():
            line += _cells(rows[problem]) if problem in rows else [document.Cell()] * 3
    shown = {row.printed.statistic for own in outcome.columns for row in own.rows if row.printed}
    centres = " or ".join(f"{name}s" for name in sorted(shown)) or "means"
    if outcome.setup.measure != "best":
        centres += f" of {outcome.study.metric_title(outcome.setup.measure)}"
    title = f"{centres}, and how the rerun compares"
    return document.Table(_capital(title), columns, [[line] for line in lines.values()])


def _cells(row: Row) -> list[document.Cell]:
    printed = document.Cell()
    if row.printed:
        printed = document.Cell(row.printed.value, float(row.printed.value))
    return [printed, _rerun_cell(row), document.Cell(row.verdict.word, kind=row.verdict.word)]
