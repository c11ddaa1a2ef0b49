"""A config that reruns a table's columns, with a mark on all that the paper does not say."""

import json
import re
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from evobench import algorithms
from evobench.checks.figures import grouped
from evobench.checks.paper import Subject
from evobench.conventions.metrics import metric_of
from evobench.conventions.protocols import protocol_of
from evobench.inputs.errors import InputError
from evobench.planning.config import USUAL_TRIALS
from evobench.planning.rerun import stated
from evobench.planning.rerun.columns import matches_of
from evobench.planning.rerun.fronts import NAMES_PLATEMO
from evobench.planning.rerun.functions import classics_described
from evobench.planning.rerun.problems import dimension_of
from evobench.planning.rerun.stated import Budget, Unsettled
from evobench.planning.rerun.suites import CLASSIC, subjects_of, suites_of
from evobench.planning.suite_facts import facts_of, suite_named
from evobench.published.entries import Entry, first_of, rows_in
from evobench.published.options import Options
from evobench.published.records import PaperReading
from evobench.published.results import Table
from evobench.published.settings import Given
from evobench.published.suites import Member, SuiteFacts
from evobench.published.values import infer_values

MARK = "CONFIRM"
_USUAL_BUDGET = 15_000  # 30 members for 500 generations
# This ends the label of a problem that has several numbers of objectives.
_OBJECTIVES = re.compile(r" M(\d+)$")

Value = TypeVar("Value", bound=Hashable)


class Draft(NamedTuple):
    text: str
    remarks: list[str]  # on the suite, and on the tables that are left out


class _Problem(NamedTuple):
    member: Member
    objectives: int
    label: str  # in the config
    is_sized: bool  # the paper gives its dimension


_Problems = dict[tuple[str, int | None], _Problem]  # by a table's label and dimension


def draft(
    paper: PaperReading, tables: list[Table], suite: str, source: str, options: Options
) -> Draft:
    """Return the text of a config that reruns the tables, and remarks for the user.

    `tables` are those that the user chose. `source` is the paper's path from the config.
    """
    suite = suite_named(suite)
    subjects = subjects_of(paper, options, Given(dimension=options.dimension, suite=suite))
    suites = suites_of(paper, subjects, suite)
    others = {name: own.reason for name, own in suites.items() if own.facts is None}
    tables = [table for table in tables if _problems([table], suite, None)]
    remarks = [f"Left out Table {t.name}: {others[t.name]}." for t in tables if t.name in others]
    tables = [table for table in tables if table.name not in others]
    if not tables:
        raise InputError(" ".join(remarks) or f"no row of {source} names a member of {suite}")

    subjects = [own for own in subjects if own.name in {table.name for table in tables}]
    facts = facts_of(suite, [entry for table in tables for entry in table.entries])
    problems = _problems(tables, facts.name, _stated_dimension(paper, subjects, facts))
    budget, runs = _agreed(subjects, stated.budget_of), _agreed(subjects, stated.runs_of)
    trials = _trials(subjects, runs, facts.name)
    prints_runs = any(entry.statistic == "runs" for table in tables for entry in table.entries)
    lines = [
        f"# Reruns {source} on {facts.name}. Compare each line marked {MARK} with the paper.",
        "algorithms:",
        *_algorithms(paper, tables, subjects, problems, budget),
        "problems:",
        *_problem_entries(facts.name, problems),
        _budget(subjects, budget, facts.name, problems),
        trials,
        *_convention(subjects, tables),
        "published:",
        f"  source: {_scalar(source)}",
        *([] if prints_runs else [f"  {trials}"]),
        *_table_keys(tables, problems, options),
    ]
    return Draft("\n".join(lines) + "\n", [*facts.remarks, *remarks])


def _agreed(subjects: list[Subject], setting: Callable[[Subject], Value]) -> Value | None:
    """Return a setting if the paper gives every table the same."""
    with suppress(Unsettled):
        values = set(map(setting, subjects))
        if len(values) == 1:
            return values.pop()
    return None


def _stated_dimension(
    paper: PaperReading, subjects: list[Subject], facts: SuiteFacts
) -> int | None:
    """Return the dimension that the paper gives to all the rows that print none, or None."""
    described = classics_described(paper) if facts.name.startswith(CLASSIC) else []
    sizes = set()
    for subject in subjects:
        for case in subject.cases:
            member = None if case.dimension else facts.member(case.problem, None)
            if member and member.scales:
                try:
                    sizes.add(dimension_of(subject, case, described))
                except Unsettled:
                    return None
    return sizes.pop() if len(sizes) == 1 else None


def _problems(tables: list[Table], suite: str, dimension: int | None) -> _Problems:
    """Return the suite's problem for each row of the tables that names one.

    `dimension` is used for the rows that print none.
    """
    entries = [entry for table in tables for entry in table.entries]
    counts = {
        (e.problem, e.dimension): int(float(e.value))
        for e in entries
        if e.statistic == "objectives" and e.value
    }
    rows = {(e.problem, e.dimension): _sized(e, dimension) for e in entries}
    facts = facts_of(suite, list(rows.values()))
    problems = {}
    for key, row in rows.items():
        suffix = _OBJECTIVES.search(row.problem)
        member = facts.member(_OBJECTIVES.sub("", row.problem), row.dimension)
        if member and member.known.member:
            objectives = int(suffix[1]) if suffix else counts.get(key, member.objectives)
            label = member.known.member
            if suffix:
                label += suffix[0]
            problems[key] = _Problem(member, objectives, label, row.dimension == member.dimension)
    return problems


def _sized(entry: Entry, dimension: int | None) -> Entry:
    return entry if entry.dimension else entry.model_copy(update={"dimension": dimension})


def _scalar(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z0-9][\w./-]*", text, re.ASCII) and text.lower() != "null"
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def _list(items: Sequence[str]) -> str:
    return f"[{', '.join(map(_scalar, items))}]"


def _algorithms(
    paper: PaperReading,
    tables: list[Table],
    subjects: list[Subject],
    problems: _Problems,
    budget: Budget | None,
) -> list[str]:
    labels = {e.algorithm.casefold(): e.algorithm for t in tables for e in t.entries}.values()
    if "" in labels:
        raise InputError("the table does not name its algorithm; name it with --algorithms NAME")
    is_multi = any(problem.objectives > 1 for problem in problems.values())
    sizes = {problem.member.dimension for problem in problems.values()}
    has_population = _agreed(subjects, stated.population_of) is not None
    lines = []
    for label, found in matches_of(paper, labels, trusts_usual=True).items():
        if not found.name or algorithms.get(found.name).multi_objective != is_multi:
            doubt = f"  # {MARK}: {found.doubt}" if found.doubt else ""
            lines.append(f"  - {{quoted: {_scalar(label)}}}{doubt}")
            continue
        keys = f"name: {found.name}, label: {_scalar(label)}"
        if has_population and (own := stated.parameters_of(found.name, subjects[0], budget, sizes)):
            keys += f", params: {{{', '.join(f'{key}: {value:g}' for key, value in own.items())}}}"
        if budget and budget.of(found.name) != budget.evaluations:
            keys += f", budget: {budget.of(found.name).number}"
        lines.append(
            f"  - {{{keys}}}  # {MARK} that it is the paper's, "
            f"and its parameters: evobench list algorithms {found.name}"
        )
    return lines


def _sizes(problems: _Problems) -> dict[str, tuple[int, ...]]:
    """Return the dimensions of each label."""
    by_label = grouped(problems.values(), lambda problem: problem.label)
    return {
        label: tuple(sorted({problem.member.dimension for problem in own}))
        for label, own in by_label.items()
    }


def _problem_entries(suite: str, problems: _Problems) -> list[str]:
    """Return the config's lines under `problems`.

    Problems share an entry if they have the same dimensions and objectives.
    """
    sizes = _sizes(problems)

    def keys_of(problem: _Problem) -> tuple[str, ...]:
        keys = []
        if problem.objectives != problem.member.objectives:
            keys.append(f"objectives: {problem.objectives}")
        if suffix := _OBJECTIVES.search(problem.label):
            keys.append(f'label: "{{label}}{suffix[0]}"')
        if problem.member.scales and (problem.is_sized or problem.objectives == 1):
            own = sizes[problem.label]
            keys.append(f"dimension: {list(own) if len(own) > 1 else own[0]}")
        return tuple(keys)

    lines = []
    for keys, own in grouped(problems.values(), keys_of).items():
        members = list(dict.fromkeys(problem.member.known.member for problem in own))
        lines += [f"  - name: {suite}", f"    only: {_list(members)}", *(f"    {k}" for k in keys)]
        if own[0].member.scales and not all(problem.is_sized for problem in own):
            lacking = "it" if own[0].objectives == 1 else "the dimension, so it is the usual one"
            lines[-1] += f"  # {MARK}: the table does not give {lacking}"
    return lines


def _budget(subjects: list[Subject], budget: Budget | None, suite: str, problems: _Problems) -> str:
    if budget:
        settings, number = subjects[0].settings, str(budget.evaluations).replace(",", "")
        if budget.iterations:
            source = stated.source_of(settings.iterations)
            return (
                f"budget: {number}  # the population times {budget.iterations} iterations{source}"
            )
        return f"budget: {number}  # the paper's{stated.source_of(settings.evaluations)}"
    protocol = protocol_of(suite)
    if not (protocol.budget_per_dimension or protocol.budgets):
        return f"budget: {_USUAL_BUDGET}  # {MARK}: a guess at the population times the generations"
    usual = f"{protocol.budget_per_dimension}*D"
    if protocol.budgets:
        each = {
            f"{label} D{size}" if len(own) > 1 else label: protocol.budgets[size]
            for label, own in _sizes(problems).items()
            for size in own
        }
        usual = json.dumps(each) if len(set(each.values())) > 1 else str(max(each.values()))
    return f"budget: {usual}  # {MARK}: this is the competition's, and many papers use another"


def _trials(subjects: list[Subject], runs: int | None, suite: str) -> str:
    if runs is None:
        usual = protocol_of(suite).runs or USUAL_TRIALS
        return f"trials: {usual}  # {MARK}: a guess at the paper's number of runs"
    if subjects[0].may_have_other_runs:
        source = stated.source_of(subjects[0].settings.runs)
        return f"trials: {runs}  # {MARK} that the paper's remark{source} is about this table"
    return f"trials: {runs}"


def _convention(subjects: list[Subject], tables: list[Table]) -> list[str]:
    """Return the config's line on `metrics`, if the table's metric has several conventions."""
    if not any(metric_of(table.metric).has_conventions for table in tables):
        return []
    if sentence := subjects[0].sentence_with(NAMES_PLATEMO):
        return [f"metrics: platemo  # {MARK}: the paper names PlatEMO ({sentence.place})"]
    return [f"# metrics: platemo  # {MARK}: remove the # if the table is PlatEMO's"]


def _table_keys(tables: list[Table], problems: _Problems, options: Options) -> list[str]:
    chosen = {
        "page": [str(page) for page in options.pages],
        "sheet": options.sheets,
        "algorithms": options.algorithms,
        "statistics": options.statistics,
    }
    lines = [f"  {key}: {_list(items)}" for key, items in chosen.items() if items]
    if names := [table.name for table in tables if table.name]:
        mark = f"  # {MARK}: of rows that several have, the first counts" if len(names) > 1 else ""
        lines.append(f"  table: {_list(names)}{mark}")
    if options.dimension:
        lines.append(f"  dimension: {options.dimension}")
    if options.metric:
        lines.append(f"  metric: {options.metric}")
    elif metrics := [table.metric for table in tables if table.metric]:
        lines.append(f"  metric: {metrics[0]}  # {MARK}")
    rows = [
        (row, problem.member.optimum, False)
        for table in tables
        for row in rows_in(table.entries)
        if (problem := problems.get((first_of(row).problem, first_of(row).dimension)))
    ]
    values, reason = infer_values(rows, "errors" if tables[0].errors else None)
    if options.values:
        lines.append(f"  values: {options.values}")
    elif reason:
        lines.append(f"  values: {values}  # {MARK}: {reason}")
    return lines
