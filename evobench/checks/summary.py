"""Put a review into words. Every format of its report is made of these texts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from evobench.checks.figures import grouped, text_of
from evobench.checks.findings import TITLES, Finding, FindingKind, Level
from evobench.checks.paper import Subject
from evobench.checks.review import Review
from evobench.published import overview
from evobench.published.passages import Scope, Sentence, Setting
from evobench.published.records import Kind

_MOST_PRINTED = 8  # of the figures of one finding
# A terminal shows all of up to so many findings, and otherwise the first few of each group
_MOST_IN_FULL = 40
_FIRST_FEW = 3
_LONGEST_QUOTATION = 240
_OPENINGS = ("the", "it", "its", "no", "up")
_CHECKED_KINDS = (Kind.RESULTS, Kind.TESTS, Kind.RANKS, Kind.COUNTS, Kind.DESIGNS, Kind.PICTURE)


class StatedSetting(NamedTuple):
    claim: str  # such as "Runs of Tables 3, 4: 30"
    sentences: list[Sentence]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def tables_named(names: list[str]) -> str:
    names = [name for name in dict.fromkeys(names) if name]
    if not names:
        return "the table"
    return f"{'Table' if len(names) == 1 else 'Tables'} {', '.join(names)}"


def row_of(finding: Finding) -> str:
    """Return the labels that the finding's cells share, such as 'Table 5, F1, D = 30, GWO'."""
    table, size = finding.table, finding.shared("dimension")
    problem, panel, metric, algorithm = map(
        finding.shared, ("problem", "panel", "metric", "algorithm")
    )
    table_label = f"Table {table}" if table else ""
    size_label = f"D = {size}" if size else ""
    return ", ".join(filter(None, (table_label, problem, size_label, panel, metric, algorithm)))


def printed_of(finding: Finding) -> str:
    texts = list(map(text_of, finding.cells))
    if len(texts) > _MOST_PRINTED:
        texts = [*texts[:_FIRST_FEW], "..."]
    return ", ".join(texts)


def statement_of(finding: Finding) -> str:
    """Return the finding's message, and for a suspect finding also what could explain it."""
    return f"{finding.message}, unless {finding.unless}" if finding.unless else finding.message


def sentence(message: str) -> str:
    """Make a sentence of a message. A label or a symbol at its start keeps its letter case."""
    first, space, rest = message.partition(" ")
    return f"{first.capitalize() if first in _OPENINGS else first}{space}{rest}."


def title_of(group: list[Finding]) -> str:
    first = group[0]
    title = f"Table {first.table}: {TITLES[first.kind]}" if first.table else TITLES[first.kind]
    return title[0].upper() + title[1:]


def quotation(sentence: Sentence) -> str:
    text = sentence.text
    return text if len(text) <= _LONGEST_QUOTATION else f"{text[:_LONGEST_QUOTATION]}..."


def _stated(subject: Subject) -> Iterator[tuple[str, Setting[Any]]]:
    """Yield the settings that the paper states, and that bear on this table."""
    for name, setting in subject.settings:
        if name == "suite" and subject.suite:
            fitting = tuple(each for each in setting.statements if each.value == subject.suite)
            setting = replace(setting, statements=fitting)
        elif name == "suite" and setting.scope is Scope.PAPER:
            continue  # it is named only elsewhere, and the table's figures do not confirm it
        is_of_use = subject.table.results or (name == "runs" and subject.having("p_value"))
        if is_of_use and setting.statements and setting.scope is not Scope.OPTION:
            yield name, setting


def settings_stated(review: Review) -> Iterator[StatedSetting]:
    """Yield each setting that the paper states, once for all the tables that share it."""
    settings = [
        (name, subject.name, setting)
        for subject in review.tables
        for name, setting in _stated(subject)
    ]
    for name, of_name in grouped(settings, lambda each: each[0]).items():
        for values, own in grouped(of_name, lambda each: tuple(each[2].values)).items():
            said = str(values[0])
            if len(values) > 1:
                said = f"the paper gives {' and '.join(map(str, values))}, so none is assumed"
            claim = f"{name.capitalize()} of {tables_named([each[1] for each in own])}: {said}"
            statements = [statement for each in own for statement in each[2].statements]
            yield StatedSetting(
                claim, list(dict.fromkeys(s.sentence for s in statements if s.sentence))
            )


def remarks_of(review: Review) -> list[str]:
    """Say how the checks took each table."""
    by_remark = grouped(review.log.remarks, lambda pair: pair[1])
    names = {remark: [name for name, _ in pairs] for remark, pairs in by_remark.items()}
    return [f"{tables_named(own)}: {text}" if any(own) else text for text, own in names.items()]


def gaps_of(review: Review) -> list[str]:
    """Say which checks could not be applied, and why."""
    log = review.log
    applied = set().union(*log.applied.values())
    lines = []
    unread = [
        subject.name
        for subject in review.tables
        if (subject.table.kind in _CHECKED_KINDS or subject.table.refusal)
        and not (subject.table.records or subject.name in applied)
        and subject.table.kind is not Kind.DESIGNS
    ]
    if unread:
        lines.append(f"Every check, in {tables_named(unread)}: not read.")
    for (kind, why), names in log.gaps.items():
        lines.append(f"{TITLES[kind].capitalize()}, in {tables_named(names)}: {why}.")
    explained = {kind for kind, _ in log.gaps}
    if idle := [TITLES[k] for k in FindingKind if k not in log.applied and k not in explained]:
        lines.append(f"Nothing was read that these apply to: {'; '.join(idle)}.")
    return lines


def totals_of(review: Review) -> str:
    """Count the tables that were read, and the findings of each level."""
    due = [s for s in review.tables if s.table.kind in _CHECKED_KINDS or s.table.refusal]
    read = [subject for subject in due if subject.table.records or subject.designs]
    parts = [f"Read {len(read)} of {counted(len(due), 'table')} with figures to check."]
    for level in Level:
        if own := [finding for finding in review.log.findings if finding.level is level]:
            tables = counted(len({finding.table for finding in own}), "table")
            parts.append(f"{level.capitalize()}: {counted(len(own), 'finding')} in {tables}.")
    return " ".join(parts)


def conclusion_of(review: Review) -> str:
    if not review.log.rows:
        nothing = "Nothing could be tested: no row has figures to hold against each other."
        if any(subject.suite for subject in review.tables):
            return nothing
        return f"{nothing} --suite NAME gives the optima to hold them against."
    return f"{review.impossible_rows} of {len(review.log.rows)} rows are impossible."


def lines_of(review: Review, *, in_full: bool) -> list[str]:
    """Return the report as lines. Unless `in_full`, a long report shows a few of each group."""
    in_full = in_full or len(review.log.findings) <= _MOST_IN_FULL
    settings = []
    for claim, sentences in settings_stated(review):
        shown = sentences if in_full else sentences[:_FIRST_FEW]
        settings += [f"{claim}.", *(f'  {each.place}: "{quotation(each)}"' for each in shown)]
    gaps = [f"  {line}" for line in gaps_of(review)]
    parts = [
        [*overview.lines(review.reading), *remarks_of(review)],
        settings,
        *(_group_lines(group, in_full) for group in review.groups),
        [f"Hint: {hint}" for hint in review.log.hints],
        ["Not checked:", *gaps] if gaps else [],
    ]
    lines = [line for part in parts if part for line in [*part, ""]]
    return [*lines, totals_of(review), conclusion_of(review)]


def _group_lines(group: list[Finding], in_full: bool) -> list[str]:
    shown = group if in_full or len(group) <= _FIRST_FEW + 1 else group[:_FIRST_FEW]
    lines = [f"{group[0].level.upper()}. {title_of(group)}"]
    for finding in shown:
        start = ": ".join(filter(None, (str(finding.cells[0].place), row_of(finding))))
        lines.append(f"{start}: {statement_of(finding)} (printed: {printed_of(finding)})")
    if len(shown) < len(group):
        lines.append(f"  and {len(group) - len(shown)} more like these, which -o FILE lists")
    return lines
