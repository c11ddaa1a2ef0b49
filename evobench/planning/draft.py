"""A config that reruns a table's columns, with a mark on all that the table does not say."""

import json
import re
from collections.abc import Sequence
from importlib.util import find_spec

from evobench import algorithms
from evobench.conventions.protocols import protocol_of
from evobench.inputs.errors import InputError
from evobench.published.entries import first_of, rows_in
from evobench.published.labels import algorithm_among
from evobench.published.options import Options
from evobench.published.results import Reading, Table
from evobench.published.suites import Member, SuiteFacts
from evobench.published.values import infer_values

MARK = "CONFIRM"
_USUAL_FORMS = {"PSO": "pso-w"}  # what today's papers mean by the name
_USUAL_TRIALS = 30
_USUAL_BUDGET = 15_000  # 30 members for 500 generations

_Rows = dict[tuple[str, int | None], Member]  # by a table's label and dimension


def draft(reading: Reading, suite: SuiteFacts, source: str, options: Options) -> str:
    """`source` is the table's path from the config's folder."""
    tables = [table for table in reading.tables if _members([table], suite)]
    if not tables:
        raise InputError(f"no row of {source} names a member of {suite.name}")
    members = _members(tables, suite)
    sizes = _sizes(members)
    lines = [
        f"# Reruns {source} on {suite.name}. Compare each line marked {MARK} with the paper.",
        "algorithms:",
        *_algorithms(tables, is_multi=any(m.objectives > 1 for m in members.values())),
        "problems:",
        *_problems(suite.name, members, sizes),
        _budget(suite.name, sizes),
        _trials(tables, suite.name),
        "published:",
        f"  source: {_scalar(source)}",
        *_table_keys(tables, members, options),
    ]
    return "\n".join(lines) + "\n"


def _members(tables: list[Table], suite: SuiteFacts) -> _Rows:
    labels = dict.fromkeys((e.problem, e.dimension) for table in tables for e in table.entries)
    return {
        label: member
        for label in labels
        if (member := suite.member(*label)) and member.known.member
    }


def _scalar(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z0-9][\w./-]*", text, re.ASCII) and text.lower() != "null"
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def _list(items: Sequence[str]) -> str:
    return f"[{', '.join(map(_scalar, items))}]"


def _algorithms(tables: list[Table], *, is_multi: bool) -> list[str]:
    columns = list(
        {e.algorithm.casefold(): e.algorithm for t in tables for e in t.entries}.values()
    )
    if "" in columns:
        raise InputError("the table does not name its algorithm; name it with --algorithms NAME")
    known = {} if is_multi else dict(_USUAL_FORMS)
    for name in algorithms.REGISTRY:
        own = algorithms.get(name)
        can_run = own.sourcing != "stand-in" and (not own.library or find_spec(own.library))
        if can_run and own.multi_objective == is_multi:
            known = known | {word: name for word in (name, own.title) if word not in known}
    lines = []
    for column in columns:
        name = next((name for word, name in known.items() if algorithm_among(word, [column])), "")
        if not name:
            lines.append(f"  - {{quoted: {_scalar(column)}}}")
        else:
            lines.append(
                f"  - {{name: {name}, label: {_scalar(column)}}}  # {MARK} that it is the paper's, "
                f"and its parameters: evobench list algorithms {name}"
            )
    return lines


def _sizes(members: _Rows) -> dict[str, tuple[int, ...]]:
    """The dimensions of each member."""
    sizes: dict[str, set[int]] = {}
    for member in members.values():
        sizes.setdefault(member.known.member, set()).add(member.dimension)
    return {label: tuple(sorted(own)) for label, own in sizes.items()}


def _problems(suite: str, members: _Rows, sizes: dict[str, tuple[int, ...]]) -> list[str]:
    scaling = {member.known.member for member in members.values() if member.scales}
    printed = {m.known.member for (_, size), m in members.items() if size == m.dimension}
    groups: dict[tuple[int, ...], list[str]] = {}
    for label, own in sizes.items():
        groups.setdefault(own if label in scaling else (), []).append(label)
    lines = []
    for own, labels in groups.items():
        lines += [f"  - name: {suite}", f"    only: {_list(labels)}"]
        if own:
            mark = "" if printed >= set(labels) else f"  # {MARK}: the table does not give it"
            lines.append(f"    dimension: {list(own) if own[1:] else own[0]}{mark}")
    return lines


def _budget(suite: str, sizes: dict[str, tuple[int, ...]]) -> str:
    protocol = protocol_of(suite)
    if not (protocol.budget_per_dimension or protocol.budgets):
        return f"budget: {_USUAL_BUDGET}  # {MARK}: a guess at the population times the generations"
    budget = f"{protocol.budget_per_dimension}*D"
    if protocol.budgets:
        each = {
            f"{label} D{size}" if len(own) > 1 else label: protocol.budgets[size]
            for label, own in sizes.items()
            for size in own
        }
        budget = json.dumps(each) if len(set(each.values())) > 1 else str(max(each.values()))
    return f"budget: {budget}  # {MARK}: this is the competition's, and many papers use another"


def _trials(tables: list[Table], suite: str) -> str:
    printed = {int(float(e.value)) for t in tables for e in t.entries if e.statistic == "runs"}
    runs = printed or {table.runs for table in tables if table.runs}
    if len(runs) == 1:
        return f"trials: {runs.pop()}"
    usual = protocol_of(suite).runs or _USUAL_TRIALS
    return f"trials: {usual}  # {MARK}: a guess at the paper's number of runs"


def _table_keys(tables: list[Table], members: _Rows, options: Options) -> list[str]:
    chosen = {
        "page": [str(page) for page in options.pages],
        "sheet": options.sheets,
        "algorithms": options.algorithms,
        "statistics": options.statistics,
    }
    lines = [f"  {key}: {_list(items)}" for key, items in chosen.items() if items]
    if names := [table.name for table in tables if table.name]:
        mark = f"  # {MARK}: of rows that several have, the first counts" * (len(names) > 1)
        lines.append(f"  table: {_list(names)}{mark}")
    if options.dimension:
        lines.append(f"  dimension: {options.dimension}")
    if metric := options.metric or next((table.metric for table in tables if table.metric), ""):
        lines.append(f"  metric: {metric}" + f"  # {MARK}" * (not options.metric))
    rows = [
        (row, member.optimum, False)
        for table in tables
        for row in rows_in(table.entries)
        if (member := members.get((first_of(row).problem, first_of(row).dimension)))
    ]
    values, reason = infer_values(rows, "errors" if tables[0].errors else None)
    if options.values:
        lines.append(f"  values: {options.values}")
    elif reason:
        lines.append(f"  values: {values}  # {MARK}: {reason}")
    return lines
