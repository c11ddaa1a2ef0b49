"""The tables of expected running times, of claims, and of the audit."""

import math
from itertools import groupby

from evobench.analysis.audit import BIASES, THRESHOLD, WAYS
from evobench.analysis.statistics import expected_running_time, hardest_reached, is_timed_exactly
from evobench.analysis.study import Study
from evobench.report.document import Cell, Column, Line, Table, at_most, count, real

_BOUNDS = (
    'A running time marked "or less" is an upper bound: its runs are imported, or were traced '
    "before this optimum was known, so a target is seen only at the next checkpoint."
)


def running_time_tables(study: Study) -> list[Table]:
    """Tabulate the expected running time on each problem, to the hardest target reached."""
    traced = {sample.label for sample in study.all() if study.is_contest and sample.traces}
    labels = [label for label in study.algorithms if label in traced]
    if not labels:
        return []
    blocks, bounded = [], False
    for problem, row in study.samples.items():
        samples = [row[label] for label in labels]
        target = hardest_reached(samples)
        if target is None or not study.same_problem(problem):
            continue
        times = [expected_running_time(sample, target) for sample in samples]
        exact = [is_timed_exactly(sample, target) for sample in samples]
        bounds = any(t < math.inf and not own for t, own in zip(times, exact, strict=True))
        # An upper bound may hide the quickest, so beside one none is marked.
        best = math.nan if bounds else min(t for t in times if t < math.inf)
        cells = [
            _running_time(time, best, is_exact=is_exact)
            for time, is_exact in zip(times, exact, strict=True)
        ]
        goal = Cell(f"{target:.13g}", target)
        if study.shows_errors(problem):
            error = samples[0].sign() * (target - (study.problems[problem].optimum or 0.0))
            goal = Cell(f"error {error:.3g}")
        blocks.append([[Cell(problem), goal, *cells]])
        bounded |= bounds
    columns = list(map(Column, ("problem", "target", *map(study.name_of, labels))))
    title = "Expected running time, in evaluations, to the hardest target that a trial reached"
    return [Table(title, columns, blocks, 2, legend=_BOUNDS if bounded else "")] if blocks else []


def _running_time(time: float, best: float, *, is_exact: bool) -> Cell:
    if time == math.inf:
        return Cell("never")
    return count(time, bold=time == best) if is_exact else at_most(time)


def claim_tables(study: Study) -> list[Table]:
    relations, quoted, others = [], [], []
    variants = list(dict.fromkeys(label for tested in study.claims for label in tested.variants))
    for _, run in groupby(study.claims, lambda tested: (tested.claim.id, tested.problem)):
        block: list[Line] = []
        for tested in run:
            keys = [tested.claim.id, tested.problem, ", ".join(tested.claim.metric)]
            if block:  # only a block's first line shows them
                keys = [""] * len(keys)
            cells = [*map(Cell, keys), Cell(tested.statement), Cell(tested.measured)]
            words = [tested.word, *(tested.variants.get(label, "") for label in variants)]
            block.append([*cells, *(Cell(word, kind=word) for word in words)])
        if tested.claim.kind == "relations":
            relations.append(block)
        elif tested.claim.quoted:
            quoted.append(block)
        else:
            others.append([[*line[:2], *line[3:]] for line in block])

    def columns(*headings: str) -> list[Column]:
        return list(map(Column, ("claim", "problem", *headings, "verdict", *variants)))

    says = "the paper says"
    tables = [
        Table("Claims about pairs", columns("metric", says, "medians"), relations, 2),
        Table(
            "Claims against quoted figures",
            columns("metric", says, "means: rerun, quoted"),
            quoted,
            2,
        ),
        Table("Other claims", columns(says, "measured"), others, 2),
    ]
    return [table for table in tables if table.blocks]


def _ratio(value: float, *, judged: bool = False) -> Cell:
    return real(value, 3, bold=judged and value > THRESHOLD)


def audit_tables(study: Study) -> list[Table]:
    columns = [
        Column("function"),
        *(Column(way, "mean error") for way in WAYS.values()),
        *(Column(bias, "ratio") for bias in BIASES),
    ]
    tables = []
    for audit in study.audits:
        lines = [
            [Cell(name), *(real(error, 3) for error in errors), *map(_ratio, audit.ratios(name))]
            for name, errors in audit.errors.items()
        ]
        means = [_ratio(ratio, judged=True) for ratio in audit.biases.values()]
        lines.append([Cell("geometric mean"), *[Cell()] * len(WAYS), *means])
        title = f"{study.name_of(audit.algorithm)}: {audit.finding}"
        tables.append(Table(title, columns, [[line] for line in lines]))
    return tables


def audit_summary(studies: list[Study]) -> Table:
    lines = [
        [
            Cell(study.name_of(audit.algorithm)),
            *(_ratio(ratio, judged=True) for ratio in audit.biases.values()),
            Cell(audit.finding),
        ]
        for study in studies
        for audit in study.audits
    ]
    title = (
        "Audit: how many times the error grows when the optimum leaves centre, diagonal and axes"
    )
    columns = list(map(Column, ("algorithm", "centre", "diagonal", "axes", "finding")))
    return Table(title, columns, [[line] for line in lines])
