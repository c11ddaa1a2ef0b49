"""The tables of what was found: feasible trials, best designs, and best points."""

from evobench.analysis.designs import Design, best_designs
from evobench.analysis.samples import Sample
from evobench.analysis.study import Study
from evobench.report.document import Cell, Column, Line, Table

FEW_VARIABLES = 12
_MOST_LINES = 50  # of a design's variables, or of its constraints


def _number(value: float | None, digits: int = 10) -> Cell:
    return Cell() if value is None else Cell(f"{value + 0.0:.{digits}g}", value)


def design_tables(study: Study) -> list[Table]:
    """Return the tables of feasible trials and best designs, for problems with constraints."""
    problems = [
        p for p, row in study.samples.items() if any(s.problem.constrained for s in row.values())
    ]
    tables = [_feasible_table(study, problems)]
    tables += [_design_table(study, p, own) for p, own in _designs_on(study, problems).items()]
    return [table for table in tables if table.blocks and len(table.columns) > 1]


def _designs_on(study: Study, problems: list[str]) -> dict[str, list[Design]]:
    """Return, for each of these problems, the best design of each algorithm that has one."""
    best = best_designs([sample for p in problems for sample in study.samples[p].values()])
    return {p: [best[s] for s in study.samples[p].values() if s in best] for p in problems}


def _feasible_table(study: Study, problems: list[str]) -> Table:
    labels = [label for label, spec in study.algorithms.items() if spec.origin == "computed"]
    blocks = []
    for problem in problems:
        row = [study.samples[problem][label] for label in labels]
        blocks.append([[Cell(problem), *map(_feasible_count, row)]])
    columns = [Column("problem"), *(Column(study.name_of(label)) for label in labels)]
    return Table("Feasible trials", columns, blocks)


def _feasible_count(sample: Sample) -> Cell:
    failed = f" ({sample.failed} failed)" if sample.failed else ""
    return Cell(f"{sample.size}/{sample.stored}{failed}", sample.size)


def _design_table(study: Study, problem: str, designs: list[Design]) -> Table:
    lines: list[Line] = []
    if any(design.value is not None for design in designs):
        lines.append([Cell("value"), *(_number(design.value) for design in designs)])
    if any(design.violation for design in designs):
        lines.append([Cell("violation"), *(_number(design.violation, 4) for design in designs)])
    lines += _vector_lines("x", [design.x for design in designs], 10)
    lines += _vector_lines("g", [design.constraints for design in designs], 4)
    columns = []
    for design in designs:
        name = study.name_of(design.algorithm)
        columns.append(Column(f"{name} (infeasible)" if design.value is None else name))
    what = "Best design" if study.problems[problem].objectives == 1 else "Least violating point"
    title = f"{what} on {problem}, with its constraint values g"
    return Table(title, [Column("quantity"), *columns], [[line] for line in lines])


def _vector_lines(symbol: str, vectors: list[list[float]], digits: int) -> list[Line]:
    length = max(map(len, vectors), default=0)
    if length > _MOST_LINES:
        return [[Cell(symbol), *(Cell("in points.csv") for _ in vectors)]]
    return [
        [
            Cell(f"{symbol}{k + 1}"),
            *(_number(v[k] if k < len(v) else None, digits) for v in vectors),
        ]
        for k in range(length)
    ]


def point_tables(study: Study, *, benchmarks: bool) -> list[Table]:
    """Tabulate the best point of each problem that has few variables.

    With `benchmarks` these are the members of suites, and without it the other problems.
    """
    problems = []
    for problem, spec in study.problems.items():
        plain = spec.objectives == 1 and not spec.constrained and study.same_problem(problem)
        if plain and spec.dimension <= FEW_VARIABLES and bool(spec.member) == benchmarks:
            problems.append(problem)
    found: dict[str, Design] = {}
    for problem, designs in _designs_on(study, problems).items():
        if designs:
            sign = float(study.problems[problem].signs[0])
            found[problem] = min(designs, key=lambda design: sign * (design.value or 0.0))
    if not found or "best points" in study.layout.omit:
        return []
    width = max(len(design.x) for design in found.values())
    blocks = []
    for problem, design in found.items():
        x = [_number(value, 8) for value in design.x] + [Cell()] * (width - len(design.x))
        name = Cell(study.name_of(design.algorithm))
        blocks.append([[Cell(problem), name, _number(design.value), *x]])
    names = ["problem", "found by", "value", *(f"x{k + 1}" for k in range(width))]
    return [Table("Best point", list(map(Column, names)), blocks)]
