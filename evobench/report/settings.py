"""An experiment's settings as tables: what ran, with every default, and where."""

from collections.abc import Iterable

from evobench.report.document import Cell, Column, Table
from evobench.store.manifest import Manifest
from evobench.store.specs import ProblemSpec

_MOST_BOUNDS = 4  # pairs of bounds that are shown for one problem


def text_table(title: str, headings: Iterable[str], rows: Iterable[Iterable[object]]) -> Table:
    lines = [[[Cell(str(value)) for value in row]] for row in rows]
    return Table(title, list(map(Column, headings)), lines)


def box_text(problem: ProblemSpec) -> str:
    pairs = [f"[{low:g}, {high:g}]" for low, high in zip(problem.lower, problem.upper, strict=True)]
    if len(set(pairs[1:])) == 1 and len(pairs) > 2:
        return f"{pairs[0]}, others {pairs[1]}"
    shown = ", ".join(pairs[:_MOST_BOUNDS])
    return f"{shown}, ..." if len(pairs) > _MOST_BOUNDS else shown


def _problem_row(label: str, p: ProblemSpec) -> list[object]:
    changes = []
    if p.shift != "none":
        changes.append(f"{p.shift} shift")
    if p.rotate:
        changes.append("rotated")
    if p.instance != 1:
        changes.append(f"instance {p.instance}")
    if p.constrained:
        changes.append("constrained")
    if p.step:
        changes.append("with steps")
    optimum = "" if p.optimum is None else f"{p.optimum:.12g}"
    return [label, ", ".join([p.name, *changes]), p.dimension, p.objectives, box_text(p), optimum]


def settings_tables(manifest: Manifest) -> list[Table]:
    algorithms = [
        [
            a.label,
            a.name,
            a.sourcing if a.origin == "computed" else a.origin,
            ", ".join(f"{key}={value}" for key, value in a.params.items()),
        ]
        for a in manifest.algorithms
    ]
    problems = [_problem_row(p.label, p) for p in manifest.problems]
    problems += [
        _problem_row(f"{cell.problem} for {cell.algorithm}", cell.own_problem)
        for cell in manifest.cells
        if cell.own_problem
    ]
    machines = [
        [manifest.updated[:10], ", ".join(f"{key} {value}" for key, value in environment.items())]
        for environment in manifest.environments
    ]
    tables = [
        text_table("Algorithms", ("label", "name", "sourcing", "parameters"), algorithms),
        text_table(
            "Problems",
            ("label", "function", "dimension", "objectives", "bounds", "optimum"),
            problems,
        ),
        text_table("Environment", ("last run", "software and CPU"), machines),
    ]
    return [table for table in tables if table.blocks]
