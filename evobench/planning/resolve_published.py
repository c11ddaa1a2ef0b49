"""Attach published numbers to an experiment, and say where its settings are not the paper's."""

import logging
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from evobench.conventions.metrics import METRICS
from evobench.inputs.errors import unknown
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.planning.config import ProblemEntry, PublishedEntry
from evobench.planning.published_rows import by_problem
from evobench.planning.resolve_problems import match, problems_of
from evobench.planning.suite_facts import has_one_dimension
from evobench.planning.table_conventions import TableConvention
from evobench.problems.suites import SUITES
from evobench.published.entries import Entry, rows_of
from evobench.published.labels import algorithm_among
from evobench.published.options import Options
from evobench.published.papers import DATA, Paper, papers
from evobench.published.results import Reading, read_tables
from evobench.published.values import WORDS, Inferred, infer_values
from evobench.store.manifest import Published
from evobench.store.specs import AlgorithmSpec, ProblemSpec


@dataclass(frozen=True)
class Comparison:
    published: Published
    entry: PublishedEntry
    convention: TableConvention
    paper: Paper | None = None
    says_errors: bool = False  # a heading or a caption says that the figures are errors
    objectives: dict[str, int] = field(default_factory=dict)  # where the table gives them
    rows: dict[str, Entry] = field(default_factory=dict)  # a figure of each problem, as printed

    def difference(self, problem: ProblemSpec, label: str, budget: int) -> str:
        """Return how a cell's settings differ from the paper's, or '' if they do not."""
        row = self.rows.get(label)
        table = row.table if row else self.published.table.split(" and ")[0]
        settings = self.paper.tables[table] if self.paper else None
        dimension = (row.dimension if row else None) or self.entry.dimension
        if has_one_dimension(problem):
            dimension = None
        if self.objectives.get(label, problem.objectives) != problem.objectives:
            return f"{problem.objectives} objectives, where the paper has {self.objectives[label]}"
        if dimension not in (None, problem.dimension):
            return f"dimension {problem.dimension}, where the paper has {dimension}"
        printed = self.entry.budget
        if settings and not printed:
            printed = settings.budgets.get(row.problem if row else "", settings.budget)
        if printed and printed.at(problem.dimension) != budget:
            return f"a budget of {budget:,}, where the paper has {printed.at(problem.dimension):,}"
        own = self._from_bundled(problem, row.problem if row else label, table, dimension)
        if own:
            return own
        return self.convention.difference(problem) if row else ""

    def _from_bundled(
        self, problem: ProblemSpec, printed: str, table: str, dimension: int | None
    ) -> str:
        """Return how a problem differs from the one that a bundled paper prints so, or ''."""
        if self.paper is None:
            return ""
        suite, settings = self.paper.suite, self.paper.tables[table]
        member = match(printed, SUITES[suite]) or match(problem.member, SUITES[suite])
        if member is None:
            return ""
        usual: dict[str, object] = {"name": f"{suite}/{member}"}
        if dimension:
            usual["dimension"] = dimension
        if problem.objectives > 1 and problem.member == member:
            usual["objectives"] = problem.objectives
        entries = [
            ProblemEntry.model_validate(keys)
            for keys in (usual, settings.variants.get(member))
            if keys
        ]
        differences = [_difference(problem, problems_of(entry)[0]) for entry in entries]
        return differences[0] if all(differences) else ""


def _difference(ours: ProblemSpec, theirs: ProblemSpec) -> str:
    if ours.name != theirs.name or ours.user:
        return f"the function {ours.name}, where the paper has {theirs.name}"
    if ours.dimension != theirs.dimension:
        return f"dimension {ours.dimension}, where the paper has {theirs.dimension}"
    if (ours.lower, ours.upper) != (theirs.lower, theirs.upper):
        return "another box than the paper's"
    if ours.shift != "none" or ours.rotate or any(ours.maximize):
        return "a shifted, rotated or maximised function, where the paper's is plain"
    return ""


def comparison_of(
    entry: PublishedEntry,
    folder: Path,
    trials: int,
    problems: list[ProblemSpec],
    labels: Iterable[str],
    assumed: TableConvention,
) -> Comparison:
    """Read the tables that the config names under `published`, with their settings.

    `labels` are the config's own, which the table may have as names. `assumed` has the config's
    convention, which holds for a table that has none of its own.
    """
    name = match(entry.source, papers())
    path = DATA / f"{name}.csv" if name else folder / Path(entry.source).expanduser()
    if name is None and not path.exists() and not path.suffix:
        raise KeyFault("source", unknown("paper", entry.source, papers()))
    paper = papers()[name] if name else None
    options = Options(
        pages=tuple(entry.page),
        sheets=tuple(entry.sheet),
        tables=tuple(entry.table),
        algorithms=tuple(entry.algorithms),
        statistics=tuple(entry.statistics),
        labels=tuple(labels),
        values=entry.values,
        metric=entry.metric,
        maximize=all(problem.maximize == [True] for problem in problems),
    )
    if paper:
        chosen = _tables_of(paper, entry)
        # Some of a paper's tables are figures, with claims and no numbers.
        found = read_tables(path, Options()).tables if path.exists() else []
        reading = Reading([table for name in chosen for table in found if table.name == name], [])
    else:
        reading = read_tables(path.absolute() if entry.source == "-" else path, options)
        chosen = [table.name for table in reading.tables]
    entries = [e for e in reading.entries if not (entry.trials and e.statistic == "runs")]
    settings = paper.tables[chosen[0]] if paper else None
    budget = entry.budget or (settings.budget if settings else None)
    said = {table.runs for table in reading.tables}
    runs: int | None = None
    if settings:
        runs = settings.trials
    elif len(said) == 1:
        runs = said.pop()
    named = settings.metric if settings else _metric_of(reading)
    measure = entry.metric or (named if named and problems[0].objectives > 1 else "best")
    stated = entry.metrics or (settings.metrics if settings else None)
    convention = assumed._replace(measure=measure, name=stated or assumed.name, is_own=bool(stated))
    published = Published(
        title=paper.title if paper else path.name,
        citation=entry.citation or (paper.citation if paper else ""),
        table=" and ".join(entry.table or chosen),
        trials=entry.trials or runs or trials,
        budget=budget.at(entry.dimension or 1) if budget else None,
        entries=entries,
        measure=measure,
        remarks=reading.all_remarks(),
        claims=paper.claims if paper else [],
        alike=paper.alike if paper else {},
    )
    says_errors = any(table.errors for table in reading.tables)
    return Comparison(published, entry, convention, paper, says_errors)


def _metric_of(reading: Reading) -> str | None:
    """Return the metric that the tables name, if they all name the same."""
    named = {table.metric for table in reading.tables}
    return named.pop() if len(named) == 1 and named <= METRICS.keys() else None


def _tables_of(paper: Paper, entry: PublishedEntry) -> list[str]:
    tables = list(paper.tables)
    if not entry.table and len(tables) > 1:
        raise KeyFault("table", f"{entry.source} has several; choose from {', '.join(tables)}")
    for table in entry.table:
        if table not in tables:
            raise KeyFault("table", unknown("table", table, tables))
    return entry.table or tables


def matched(published: Published, specs: list[AlgorithmSpec]) -> list[AlgorithmSpec]:
    """Return the algorithms, each with the name that the paper knows it by, if any."""
    names = {entry.algorithm for entry in published.entries}
    for claim in published.claims:
        names |= {*claim.algorithms, *(side for r in claim.relations for side in r.split()[::2])}
    result = []
    for place, spec in enumerate(specs):
        name = algorithm_among(spec.published_as or spec.label, sorted(names))
        if spec.published_as and name is None:
            raise KeyFault("source", unknown("published algorithm", spec.published_as, names))
        if name is None and match(spec.label, [spec.name]):
            # An algorithm without a label of its own is also known by its title: nsga2 as NSGA-II.
            name = algorithm_among(spec.title, sorted(names))
        if names == {""} and place == 0:  # a table without an algorithm column
            name = spec.label
        result.append(spec.model_copy(update={"published_as": name or ""}))
    return result


def relevant(
    comparison: Comparison, algorithms: list[str], problems: list[ProblemSpec]
) -> Comparison:
    """Return the comparison with only the entries that match a cell, under the cells' labels.

    Raise a KeyFault if the table has entries and none of them matches.
    """
    published = comparison.published
    if not published.entries:
        return comparison
    for key in ("metric", "metrics"):
        if getattr(comparison.entry, key) and problems[0].objectives == 1:
            raise KeyFault(key, "is for problems with several objectives")
    entries = [
        entry if entry.algorithm else entry.model_copy(update={"algorithm": algorithms[0]})
        for entry in published.entries
    ]
    found = by_problem(entries, problems, comparison.entry)
    wanted = {name.casefold() for name in algorithms}
    kept = {
        label: [e for e in own if e.algorithm.casefold() in wanted] for label, own in found.items()
    }
    if not any(kept.values()):
        labels = f"{listed(e.algorithm for e in entries)} on {listed(e.problem for e in entries)}"
        raise KeyFault("source", f"no row matches the config's labels; it has {labels}")

    reading = _reading(comparison, found, problems)
    left_out = _left_out(entries, found, wanted, bundled=comparison.paper is not None)
    remarks = [*published.remarks, *left_out]
    if comparison.paper is None:
        for remark in remarks:
            logging.getLogger("evobench").warning("%s: %s", published.title, remark)
    if reading.reason:
        remarks.insert(0, f"The table is read as {WORDS[reading.values]}: {reading.reason}.")
    if published.measure != "best":
        remarks.append(comparison.convention.remark())
    relabelled = [
        entry.model_copy(update={"problem": label, "dimension": None})
        for label, own in kept.items()
        for entry in own
    ]
    quoted = {name for claim in published.claims for name in claim.quoted}
    rivals = [
        entry.model_copy(update={"problem": label, "dimension": None})
        for label, own in found.items()
        for entry in own
        if entry.algorithm in quoted
    ]
    runs = Counter(int(float(e.value)) for e in relabelled if e.statistic == "runs")
    update = {
        "entries": relabelled,
        "rivals": rivals,
        "trials": runs.most_common(1)[0][0] if runs else published.trials,
        "values": reading.values,
        "remarks": remarks,
    }
    rows = {label: own[0] for label, own in kept.items() if own}
    objectives = {e.problem: int(float(e.value)) for e in relabelled if e.statistic == "objectives"}
    published = published.model_copy(update=update)
    return replace(comparison, published=published, rows=rows, objectives=objectives)


def _reading(
    comparison: Comparison, found: dict[str, list[Entry]], problems: list[ProblemSpec]
) -> Inferred:
    if comparison.entry.values:
        return Inferred(comparison.entry.values, "the config says so")
    if comparison.paper:
        tables = comparison.paper.tables
        kinds = {tables[entry.table].values for own in found.values() for entry in own}
        if len(kinds) > 1:
            raise KeyFault("table", "one of these prints errors, and another raw values")
        values = kinds.pop()
        return Inferred(values, "the paper says so" if values == "errors" else "")
    rows = [
        (row, problem.optimum, problem.maximize[0])
        for problem in problems
        for row in rows_of(found.get(problem.label, [])).values()
    ]
    values, reason = infer_values(rows, "errors" if comparison.says_errors else None)
    if reason:
        reason = f"{reason}. `values` under `published` sets it"
    return Inferred(values, reason)


def _left_out(
    entries: list[Entry], found: dict[str, list[Entry]], wanted: set[str], *, bundled: bool
) -> list[str]:
    """Return remarks on the rows that name no problem here, and on the columns not rerun."""
    used = {(e.problem.casefold(), e.dimension) for own in found.values() for e in own}
    ours = [entry for entry in entries if entry.algorithm.casefold() in wanted]
    are_several = len({entry.dimension for entry in ours}) > 1

    def name(entry: Entry) -> str:
        if are_several and entry.dimension and not re.search(r" M\d+$", entry.problem):
            return f"{entry.problem} D{entry.dimension}"
        return entry.problem

    rows = dict.fromkeys(
        (name(e), e.algorithm) for e in ours if (e.problem.casefold(), e.dimension) not in used
    )
    remarks = []
    if rows:
        counted = "1 row matches" if len(rows) == 1 else f"{len(rows):,} rows match"
        names = listed(problem for problem, _ in rows)
        remarks.append(f"Of the table, {counted} no problem here, and so no verdict: {names}.")
    others = listed(e.algorithm for e in entries if e.algorithm.casefold() not in wanted)
    if others and not bundled:
        remarks.append(f"The table's columns that match no algorithm here: {others}.")
    return remarks
