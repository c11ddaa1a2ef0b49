"""Find the authors' raw runs behind each column of a paper's tables."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from evobench.analysis.recount import Recount, RowRuns, recomputed
from evobench.checks.figures import is_most
from evobench.checks.paper import Case, ResultRow, Subject, first_in
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.planning.config import AlgorithmEntry, ProblemEntry
from evobench.planning.rerun.paper import Wishes
from evobench.planning.rerun.stated import Unsettled, refuse_scan
from evobench.planning.rerun.suites import suites_of
from evobench.planning.resolve_imported import Imported, imported_of
from evobench.planning.resolve_problems import problems_of
from evobench.published.labels import algorithm_among
from evobench.published.records import RESULT_STATISTICS, PaperReading
from evobench.published.suites import SuiteFacts
from evobench.published.values import Values
from evobench.store.specs import ProblemSpec

_OPTIONS = {"dimension": "--dimension D", "runs_in": "--runs-in"}  # for the keys of a config


class RunsFile(NamedTuple):
    path: str  # which may have the slots {number}, {label} and {dimension}
    runs_in: str | None = None


class Recounts(NamedTuple):
    columns: list[Recount]
    refused: dict[str, str]  # by the table's name, the reason


class _Paired(NamedTuple):
    recount: Recount
    runs: set[bytes]  # of each row, where they vary
    claim: tuple[object, ...]  # what the table says that they are runs of


def recounts_of(
    reading: PaperReading, subjects: list[Subject], file: RunsFile, wishes: Wishes
) -> Recounts:
    """Return the columns as recomputed from the runs, and the reason for each table left out.

    Raise an InputError if the runs fit no table, or fit tables of different experiments.
    """
    suites = suites_of(reading, subjects, wishes.suite)
    paired: list[_Paired] = []
    refused = {}
    for subject in subjects:
        if not wishes.tables or subject.name in wishes.tables:
            try:
                paired += _paired(subject, suites[subject.name].facts, file, wishes)
            except Unsettled as reason:
                refused[subject.name] = str(reason)
    if not paired:
        reasons = "; ".join(dict.fromkeys(refused.values())) or "no table has results"
        raise InputError(f"--runs: no table could be held against {file.path}: {reasons}")
    for k, one in enumerate(paired):
        for other in paired[:k]:
            if one.claim != other.claim and one.runs & other.runs:
                tables = listed([other.recount.table, one.recount.table])
                raise InputError(
                    f"--runs: {file.path} does not say which dimension or table its runs are of "
                    f"({tables}); choose with --table N or --dimension D"
                )
    return Recounts([each.recount for each in paired], refused)


def _paired(
    subject: Subject, facts: SuiteFacts | None, file: RunsFile, wishes: Wishes
) -> list[_Paired]:
    refuse_scan(subject)
    if parts := [case.panel or case.metric for case in subject.cases if case.panel or case.metric]:
        raise Unsettled(f"it has parts or metrics that a file of runs lacks ({listed(parts)})")
    specs = _specs(subject, facts)
    keys = {"runs": file.path, "runs_in": file.runs_in, "values": "raw"}  # the numbers as they are
    try:
        imports = imported_of(AlgorithmEntry.model_validate(keys), Path(), list(specs.values()))
    except KeyFault as fault:
        option = f" ({_OPTIONS[fault.key]})" if fault.key in _OPTIONS else ""
        raise Unsettled(f"{fault}{option}".replace("the config", "the table")) from None
    labels = list(dict.fromkeys(first_in(row).algorithm for row in subject.rows))
    paired = [
        _column(subject, label, imported, specs, is_of_suite=facts is not None)
        for label, imported in _sources(labels, imports, wishes)
    ]
    if not any(each.recount.figures for each in paired):
        raise Unsettled("no row of it has runs in the file")
    return [each for each in paired if each.recount.figures]


def _specs(subject: Subject, facts: SuiteFacts | None) -> dict[Case, ProblemSpec]:
    """Return a problem for each case of the table.

    A problem that evobench lacks has only its label, which is enough to find its runs.
    """
    blank = problems_of(ProblemEntry(name="sphere"))[0]
    specs = {}
    for case in subject.cases:
        size = case.dimension or subject.settings.dimension.value
        member = facts.member(case.problem, case.dimension) if facts else None
        keys = {"name": case.problem, "short_label": case.problem, "dimension": size or 0}
        if facts and member:
            keys |= {"suite": facts.name, "member": member.known.member, "optimum": member.optimum}
            keys["dimension"] = size if member.scales and size else member.dimension
            if member.scales and not size and facts.name.startswith("cec"):
                raise Unsettled("its dimension is not known; --dimension D gives it")
        is_repeated = sum(other.problem == case.problem for other in subject.cases) > 1
        keys["label"] = f"{case.problem} D{size}" if is_repeated else case.problem
        specs[case] = blank.model_copy(update=keys)
    return specs


def _sources(
    labels: list[str], imports: list[Imported], wishes: Wishes
) -> list[tuple[str, Imported]]:
    """Pair columns with runs by name. A lone set of runs may be that of a nameless column."""
    by_name = {imported.spec.label: imported for imported in imports}
    pairs = [
        (label, by_name[name])
        for label in labels
        if label and (name := algorithm_among(label, by_name))
    ]
    if pairs:
        return pairs
    if len(imports) == 1:
        proposed = algorithm_among(wishes.proposed, labels) if wishes.proposed else None
        if proposed or labels == [""]:
            return [(proposed or "", imports[0])]
    if labels == [""]:
        raise Unsettled(
            f"it does not name its algorithm; --algorithms picks from {listed(by_name)}"
        )
    settles = "--proposed NAME says whose they are" if len(imports) == 1 else "--algorithms renames"
    raise Unsettled(
        f"the runs are named {listed(by_name)}, and its columns {listed(labels)}; {settles}"
    )


def _column(
    subject: Subject,
    label: str,
    imported: Imported,
    specs: dict[Case, ProblemSpec],
    *,
    is_of_suite: bool,
) -> _Paired:
    rows, missing, remarks, sizes = [], [], [], set()
    for spec, row in _rows(subject, label, specs):
        runs = np.array([run.value for run in imported.runs.get(spec.label, [])])
        if runs.size == 0 or not np.isfinite(runs).all():
            missing.append(spec.label)
            continue
        printed = [r for r in row.values() if r.statistic in RESULT_STATISTICS and r.value]
        rows.append(RowRuns(printed, runs, spec.optimum or 0.0))
        sizes.add(spec.dimension)
        if (stated := subject.runs_of(row)) not in (None, runs.size):
            remarks.append(f"The file has {runs.size} runs of a problem, and the paper {stated}.")
    if missing:
        remarks.append(f"The file has no runs, or not only finite ones, of {listed(missing)}.")
    values: Values | None = None
    if subject.options.values:
        values = "errors" if subject.options.values == "errors" else "raw"
    figures = recomputed(rows, values, maximize=subject.options.maximize)
    recount = Recount(
        subject.name, label, imported.spec.label, figures, list(dict.fromkeys(remarks))
    )
    if not is_of_suite and _may_be_offset(recount):
        raise Unsettled(
            "most of its figures differ from the runs', but one of the two may have the optimum "
            "subtracted; --suite NAME gives the optima"
        )
    if not is_of_suite and missing and is_most(len(recount.differing), len(figures)):
        raise Unsettled(
            "most of its figures differ from the runs', but the file lacks some of its problems, "
            "and may number them otherwise; --suite NAME gives the numbering"
        )
    varying = {row.runs.tobytes() for row in rows if np.ptp(row.runs) > 0}
    suite = {spec.suite for spec in specs.values()}
    return _Paired(recount, varying, (label or subject.name, sorted(sizes), sorted(suite)))


def _rows(
    subject: Subject, label: str, specs: dict[Case, ProblemSpec]
) -> Iterator[tuple[ProblemSpec, ResultRow]]:
    for case, rows in subject.cases.items():
        yield from ((specs[case], row) for row in rows if first_in(row).algorithm == label)


def _may_be_offset(recount: Recount) -> bool:
    """Say whether the figures differ from the runs' as if an optimum had been subtracted.

    Subtracting an optimum moves every statistic but the std.
    """
    moved = [not f.agrees for f in recount.figures if f.record.statistic != "std"]
    stds = [not f.agrees for f in recount.figures if f.record.statistic == "std"]
    return is_most(sum(moved), len(moved)) and not is_most(sum(stds), len(stds))
