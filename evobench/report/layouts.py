"""Which tables of results an experiment gets: those that its config names, or the usual ones."""

from collections.abc import Iterator
from dataclasses import replace

from evobench.analysis.study import Study
from evobench.report.comparison import comparison_tables
from evobench.report.document import Table
from evobench.report.tables import TO_TARGET, Rows, statistics_table
from evobench.store.layout import TableLayout

_DETAILS = ["mean", "std", "best", "median", "worst"]


def result_tables(study: Study) -> list[Table]:
    if study.layout.tables:
        tables = [table for own in study.layout.tables for table in _tables(study, own)]
    else:
        tables = list(_usual_tables(study))
    if study.layout.picks and study.measures:
        layout = TableLayout(
            title="All that were picked from", statistics=["mean"], algorithms="columns"
        )
        among = {label for pick in study.layout.picks for label in study.members(pick)}
        rows = {p: {a: s for a, s in row.items() if a in among} for p, row in study.samples.items()}
        tables.append(statistics_table(study, layout, study.measures[0], rows))
    return [table for table in tables if table.blocks]


def detail_tables(study: Study) -> list[Table]:
    """Return tables of the statistics that the usual comparison has no room for."""
    if study.layout.tables or not _compares(study):
        return []
    title = "" if study.manifest.multi_objective else "Each algorithm's trials"
    layout = TableLayout.model_validate({"title": title, "statistics": _DETAILS})
    if len(study.groups) == 1:
        return [table for table in _tables(study, layout) if table.blocks]
    tables = []
    for group, problems in study.groups.items():
        labels = {problem: group.label_of(study.problems[problem]) for problem in problems}
        for table in _tables(study, layout, {p: study.shown[p] for p in problems}):
            heading = ", ".join(filter(None, [table.title, *group.words]))
            tables.append(replace(table.relabelled(labels), title=heading))
    return [table for table in tables if table.blocks]


def _compares(study: Study) -> bool:
    return study.is_contest and not study.layout.picks


def _tables(study: Study, layout: TableLayout, rows: Rows | None = None) -> Iterator[Table]:
    for measure in [layout.metric] if layout.metric else study.usual_measures:
        if measure not in study.measures:
            continue
        if layout.kind == "comparison":
            yield from comparison_tables(study, measure, layout.title)
        else:
            yield statistics_table(study, layout, measure, study.shown if rows is None else rows)


def _usual_tables(study: Study) -> Iterator[Table]:
    published = study.manifest.published
    printed = {entry.statistic for entry in published.entries} if published else set()
    extra = [n for n in ("median", "evaluations", "seconds", "successes", "rank") if n in printed]
    statistics = ["mean", "std", "best", "worst", *extra, "value_at"]
    layout = TableLayout.model_validate({"statistics": statistics})
    if not _compares(study):
        yield from _tables(study, layout)
    else:
        yield from _tables(study, TableLayout(kind="comparison"))
        if published and published.measure in study.measures:
            layout = layout.model_copy(update={"title": "Against the published figures"})
            yield statistics_table(study, layout, published.measure, _published_rows(study))
        if rows := {p: row for p, row in study.shown.items() if study.problems[p].checkpoints}:
            yield from _tables(
                study, TableLayout(title="On the way", statistics=["value_at"]), rows
            )
    if TO_TARGET in printed or any(sample.targets for sample in study.all()):
        layout = TableLayout(
            title="Evaluations to each target", statistics=["evaluations_to_target"]
        )
        yield from _tables(study, layout)


def _published_rows(study: Study) -> Rows:
    """Return the samples of the algorithms and problems that the paper has figures for."""
    found = [sample for sample in study.all() if study.published_row(sample)]
    labels = {sample.label for sample in found}
    return {
        problem: {label: s for label, s in study.samples[problem].items() if label in labels}
        for problem in dict.fromkeys(sample.cell.problem for sample in found)
    }
