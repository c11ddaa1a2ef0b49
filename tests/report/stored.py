"""Experiments written straight to a folder, so that a test chooses every trial's result."""

import math
from pathlib import Path

from evobench.published.entries import Entry
from evobench.report.assemble import assemble
from evobench.store import rows
from evobench.store.layout import Layout
from evobench.store.manifest import Manifest, Published
from evobench.store.specs import AlgorithmSpec, Cell, ProblemSpec
from tests.support import cli, study

BUDGET = 1000
FAILED = {"reason": "ValueError: no"}


def infeasible(violation, best=-100.0):
    trace = [(1, math.inf), (BUDGET, math.inf)]
    fields = {"best": best, "violation": violation, "trace": trace, "points": [[0.25, 0.75]]}
    return fields | {"constraints": [violation, -1.0]}


def result(best, **changes):
    trace = [(1, best + 1000.0), (BUDGET, float(best))]
    return {"best": float(best), "trace": trace, "points": [[0.5, 0.125]]} | changes


def imported(best, **changes):
    return {"best": float(best), "seed": None, "evaluations": None, "seconds": math.nan} | changes


def front(volume, scored="returned"):
    fields = {"points": [[0.5, 0.5]], "front": [[0.5, 0.5]], "scored": scored}
    return fields | {"metrics": {"hypervolume": float(volume)}}


def printed(figures, **changes):
    """A published table from {(problem, algorithm): (mean, std)}."""
    entries = [
        Entry(problem=problem, algorithm=algorithm, statistic=statistic, value=value)
        for (problem, algorithm), values in figures.items()
        for statistic, value in zip(("mean", "std"), values, strict=False)
    ]
    return Published(**{"title": "Paper", "trials": 30, "entries": entries} | changes)


def store(trials, folder="results/experiment", *, specs=None, cell=None, report=None, **changes):
    """Store {problem: {algorithm: its trials}}, and return the study.

    A trial is its best value, or the fields of its outcome. `specs` has more fields for the
    algorithms and problems, by label; `cell` has more for every cell.
    """
    specs, box = specs or {}, {"dimension": 2, "lower": [0], "upper": [1], "maximize": [False]}
    problems = [ProblemSpec(**{"label": p, "name": p} | box | specs.get(p, {})) for p in trials]
    algorithms = [
        AlgorithmSpec(**{"label": a, "name": a, "sourcing": "standard"} | specs.get(a, {}))
        for a in next(iter(trials.values()))
    ]
    cells, files = [], {name: rows.header(name) for name in rows.COLUMNS}
    for algorithm in algorithms:
        for problem in problems:
            own = trials[problem.label][algorithm.label]
            fields = {"algorithm": algorithm.label, "problem": problem.label, "budget": BUDGET}
            fields |= {"fingerprint": "", "origin": algorithm.origin, "traced_for": problem.optimum}
            fields |= {} if algorithm.origin == "computed" else {"trials": len(own)}
            cells.append(Cell(**fields | (cell or {})))
            for number, trial in enumerate(own, 1):
                usual = {"seed": number, "evaluations": BUDGET}
                given = trial if isinstance(trial, dict) else result(trial)
                outcome = rows.Outcome(problem.dimension, number, **usual | given)
                for name, lines in outcome.lines().items():
                    files[name] += rows.labelled((algorithm.label, problem.label, number), lines)
    fields = {"name": "experiment", "title": "experiment", "seed": 0, "finish_generation": False}
    manifest = Manifest(
        **fields | changes,
        trials=len(trials[problems[0].label][algorithms[0].label]),
        algorithms=algorithms,
        problems=problems,
        cells=cells,
        report=Layout.model_validate(report or {}),
    )
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, data in (files | {"manifest.json": manifest.model_dump_json().encode()}).items():
        Path(folder, name).write_bytes(data)
    return study(folder)


def tables_of(found, title):
    """The report's tables whose titles begin so."""
    (section,) = assemble([found]).sections
    return [table for table in [*section.tables, *section.tests] if table.title.startswith(title)]


def texts(table):
    return [[cell.text for cell in line] for line in table.lines]


def prose(*arguments):
    """The text report, with its lines joined."""
    return " ".join(cli("report", "results", *arguments)[1].split())
