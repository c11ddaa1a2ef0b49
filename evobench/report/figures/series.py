"""The figure of a series that algorithms recorded with `trial.record`, such as their diversity."""

import re

import numpy as np

from evobench.analysis.moments import Floats
from evobench.analysis.samples import Sample
from evobench.analysis.study import Study
from evobench.report.figures import canvas
from evobench.report.figures.canvas import Drawn, Scale

_POINTS = 500  # the most on a curve, besides those at which a trial's series begins or ends
_FEW_POINTS = 30  # a curve with no more than these shows them as dots
_WIDE_RANGE = 1e3  # positive values that span this ratio are drawn in decades


def names_in(study: Study) -> list[str]:
    return list(study.experiment.series)


def file_word(name: str) -> str:
    return re.sub(r"[^\w.-]+", "_", name)


def _recorded(sample: Sample, name: str) -> list[Floats]:
    by_cell = sample.experiment.series.get(name, {})
    return list(by_cell.get((sample.cell.algorithm, sample.cell.problem), {}).values())


def problems_with(study: Study, name: str, problems: list[str]) -> list[str]:
    recorded = {problem for _, problem in study.experiment.series[name]}
    return [problem for problem in problems if problem in recorded]


def quartiles_of(trials: list[Floats]) -> tuple[Floats, Floats]:
    """Return counts of evaluations, and the trials' three quartiles at each.

    A trial's value holds until its next one. It takes no part before its first, or after its last.
    """
    counts = np.unique(np.concatenate([rows[:, 0] for rows in trials]))
    ends = [rows[end, 0] for rows in trials for end in (0, -1)]
    grid = np.union1d(counts[:: 1 + (counts.size - 1) // _POINTS], ends)
    values = np.full((len(trials), grid.size), np.nan)
    for own, rows in zip(values, trials, strict=True):
        within = (rows[0, 0] <= grid) & (grid <= rows[-1, 0])
        own[within] = rows[np.searchsorted(rows[:, 0], grid[within], "right") - 1, 1]
    known = ~np.isnan(values).all(axis=0)
    quartiles = np.full((3, grid.size), np.nan)
    if known.any():
        shares = (0.25, 0.5, 0.75)
        quartiles[:, known] = np.nanquantile(values[:, known], shares, axis=0, method="nearest")
    return grid, quartiles


def _scale_for(curves: list[Floats]) -> Scale:
    values = np.concatenate([np.empty(0), *map(np.ravel, curves)])
    positive = values[np.isfinite(values) & (values > 0)]
    is_wide = positive.size > 0 and positive.max() / _WIDE_RANGE >= positive.min()
    return Scale(curves, linear=not is_wide)


def series(study: Study, problems: list[str], name: str) -> Drawn:
    figure, panels = canvas.panels(len(problems))
    handles, has_zero = {}, False
    for axes, problem in zip(panels, problems, strict=True):
        shown = study.shown[problem]
        recorded = {label: _recorded(sample, name) for label, sample in shown.items()}
        curves = {label: quartiles_of(trials) for label, trials in recorded.items() if trials}
        scale = _scale_for([quartiles for _, quartiles in curves.values()])
        has_zero |= scale.has_zero and not scale.linear
        for label, (grid, quartiles) in curves.items():
            style = canvas.line_style(list(shown).index(label))
            marker = "." if grid.size <= _FEW_POINTS else ""
            low, median, high = scale(quartiles)
            axes.fill_between(grid, low, high, color=style["color"], alpha=0.18, linewidth=0)
            (handles[study.name_of(label)],) = axes.plot(grid, median, marker=marker, **style)
        scale.label(axes)
        canvas.count_axis(axes)
        axes.set_title(problem)
        axes.set_ylabel(name)
    canvas.legend(figure, handles)
    caption = (
        f"The series '{name}', as the algorithm recorded it: the median of the trials that were "
        "still recording, with the quartiles shaded."
    )
    if has_zero:
        caption += " A value of exactly 0 is drawn below the dotted line."
    return figure, caption
