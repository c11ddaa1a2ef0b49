"""The table of what failed trials had found before they failed."""

from typing import Any

from evobench.analysis.study import Study
from evobench.report.document import Cell, Column, Line, Table, count
from evobench.report.point_tables import FEW_VARIABLES

_TITLE = "Found by trials that failed, and so in no mean: the best trial of each"


def failed_tables(study: Study) -> list[Table]:
    if not any(sample.failed for sample in study.all()):
        return []
    trials = study.experiment.trials
    failed = trials[(trials.status != "ok") & (trials.points > 0)]
    if failed.empty:
        return []
    cells = failed.groupby(["algorithm", "problem"], sort=False)
    lines = [_line(study, _best_of(study, rows)) for _, rows in cells]
    results = ["points in fronts.csv"] if study.manifest.multi_objective else ["value", "x"]
    names = ["problem", "algorithm", "trial", "evaluations", "violation", *results]
    if not failed.violation.any():
        place = names.index("violation")
        del names[place]
        for line in lines:
            del line[place]
    return [Table(_TITLE, list(map(Column, names)), [[line] for line in lines], 2)]


def _best_of(study: Study, rows: Any) -> Any:
    """Return the least violating trial. Among equals, take the best or the longest-run front."""
    problem = study.manifest.problem_of((rows.algorithm.iloc[0], rows.problem.iloc[0]))
    score = -rows.evaluations if problem.objectives > 1 else problem.signs[0] * rows.best
    return rows.assign(score=score).sort_values(["violation", "score", "trial"]).iloc[0]


def _line(study: Study, trial: Any) -> Line:
    line = [Cell(trial.problem), Cell(study.name_of(trial.algorithm))]
    line += [count(int(trial.trial)), count(int(trial.evaluations))]
    line.append(Cell(f"{trial.violation:.4g}", float(trial.violation)))
    if study.manifest.multi_objective:
        return [*line, count(0 if trial.violation else int(trial.points))]
    value = Cell(f"{trial.best:.10g}", float(trial.best))
    return [*line, value, Cell(_point(study, trial))]


def _point(study: Study, trial: Any) -> str:
    points = study.experiment.point_rows
    keys = ["algorithm", "problem", "trial"]
    stored = points.x[(points[keys] == trial[keys]).all(axis=1)]
    if stored.empty or trial.dimension > FEW_VARIABLES:
        return "in points.csv"
    return ", ".join(f"{float(word):.8g}" for word in stored.iloc[-1].split())
