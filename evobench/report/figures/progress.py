"""Figures of how trials progress: convergence, single runs, and targets reached."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, NullFormatter

from evobench.analysis import moments
from evobench.analysis.moments import Floats
from evobench.analysis.samples import Sample
from evobench.analysis.statistics import (
    exact_targets,
    expected_running_time,
    hardest_reached,
    is_timed_exactly,
)
from evobench.analysis.study import Study
from evobench.inputs.listing import listed
from evobench.report.figures import canvas
from evobench.report.figures.canvas import Drawn, Scale
from evobench.store.manifest import trace_marks

_ZERO = " An error of exactly 0 is drawn below the dotted line."
_START = 0.01  # of the budget: the first random points would flatten all that follows


def plotted(sample: Sample, values: Floats | None = None) -> Floats:
    """Return the errors where the optimum is known, and otherwise the values themselves."""
    values = sample.values() if values is None else values
    return values if sample.problem.optimum is None else sample.errors(values)


def quantity(sample: Sample) -> str:
    return "value" if sample.problem.optimum is None else "error"


def _curves(sample: Sample, *, feasible: bool = False) -> tuple[Floats, Floats]:
    """Return the counts of evaluations at which every trace is exact, and each trial's errors."""
    if sample.cell.origin == "imported":
        grid = np.unique(np.concatenate([trace[:, 0] for trace in sample.traces]))
    else:
        last = max(trace[-1, 0] for trace in sample.traces)
        grid = np.array([mark for mark in trace_marks(sample.cell.budget) if mark < last] + [last])
    return grid, plotted(sample, sample.values_at(grid, feasible=feasible).reshape(-1, grid.size))


def _caption(study: Study, text: str) -> str:
    if any(problem.constrained for problem in study.problems.values()):
        text += " A curve begins where it is feasible."
    return text + _ZERO


def _finish(axes: Any, scale: Scale, problem: str, samples: list[Sample]) -> None:
    scale.label(axes)
    canvas.count_axis(axes)
    axes.set_title(problem)
    axes.set_ylabel(quantity(samples[0]) if samples else "")


def convergence(study: Study, problems: list[str], measure: str) -> Drawn:
    figure, panels = canvas.panels(len(problems))
    handles = {}
    for axes, problem in zip(panels, problems, strict=True):
        samples = [sample for sample in study.shown[problem].values() if sample.traces]
        curves = {}
        for sample in samples:
            grid, errors = _curves(sample)
            curves[sample.label] = (
                grid,
                np.quantile(errors, (0.25, 0.5, 0.75), axis=0, method="nearest"),
            )
        shown = _after_the_start(list(curves.values()))
        scale = Scale([shown])
        for label, (grid, quartiles) in curves.items():
            style = canvas.line_style(list(study.shown[problem]).index(label))
            low, median, high = scale(quartiles)
            axes.fill_between(grid, low, high, color=style["color"], alpha=0.18, linewidth=0)
            (handles[study.name_of(label)],) = axes.plot(grid, median, **style)
        if scale.linear and shown.size and (margin := shown.max() / 10 - shown.min() / 10) > 0:
            axes.set_ylim(shown.min() - margin, shown.max() + margin)
        _finish(axes, scale, problem, samples)
    canvas.legend(figure, handles)
    return figure, _caption(
        study,
        "Best so far: the median trial, with the quartiles shaded. The first "
        f"{_START:.0%} of the evaluations may lie off the scale.",
    )


def _after_the_start(curves: list[tuple[Floats, Floats]]) -> Floats:
    """Return the finite heights after the start, or all of them if nothing changes later."""
    longest = max((grid[-1] for grid, _ in curves), default=0)
    for start in (_START * longest, 0):
        parts = [heights[:, grid >= min(start, grid[-1])].ravel() for grid, heights in curves]
        shown = np.concatenate([np.empty(0), *parts])
        shown = shown[np.isfinite(shown)]
        if shown.size and not np.allclose(shown, shown[0], rtol=1e-3, atol=0):
            break
    return shown


def runs(study: Study, problems: list[str], measure: str) -> Drawn:
    samples = [s for problem in problems for s in study.shown[problem].values() if s.traces]
    figure, panels = canvas.panels(max(len(samples), 1))
    handles = {}
    for axes, sample in zip(panels, samples, strict=False):
        grid, errors = _curves(sample, feasible=True)
        mean = np.array([moments.mean(column) for column in errors.T])
        scale = Scale([errors, mean])
        for trace in sample.traces:
            heights = scale(plotted(sample, trace[:, 1]))
            (handles["each run"],) = axes.plot(
                trace[:, 0], heights, "--", color=canvas.GREY, linewidth=0.7
            )
        (handles["mean"],) = axes.plot(grid, scale(mean), color=canvas.COLOURS[0], linewidth=2)
        _finish(axes, scale, f"{study.name_of(sample.label)} on {sample.cell.problem}", [sample])
    canvas.legend(figure, handles)
    return figure, _caption(study, "Best so far, in each run and on average.")


def ecdf(study: Study, problems: list[str], measure: str) -> Drawn:
    problems = [p for p in problems if all(map(exact_targets, study.samples[p].values()))]
    figure = Figure((10.5, max(4.0, 1.4 + 0.22 * len(problems))), layout="constrained")
    shares, times = figure.subplots(1, 2)
    handles = {}
    longest = max(cell.budget for cell in study.manifest.cells)
    hardest = [_hardest(study, problem) for problem in problems]
    bounded, untraced = [], []
    for k, (label, spec) in enumerate(study.algorithms.items()):
        samples = [study.samples[problem][label] for problem in problems]
        if spec.origin != "computed" and not all(sample.traces for sample in samples):
            untraced.append(study.name_of(label))
            continue
        if not all(is_timed_exactly(s, t) for s in samples for t in exact_targets(s)):
            bounded.append(study.name_of(label))
        hits = [
            np.r_[s.reaching(t), np.full(s.failed, np.inf)]
            for s in samples
            for t in exact_targets(s)
        ]
        counts = np.sort(np.concatenate([[], *hits]))
        grid = np.geomspace(1, max(longest, 2), 400)
        share = np.searchsorted(counts, grid, "right") / max(counts.size, 1)
        (line,) = shares.plot(grid, share, **canvas.line_style(k))
        targets = zip(samples, (own[label] for own in hardest), strict=True)
        expected = [np.nan if t is None else expected_running_time(s, t) for s, t in targets]
        rows = np.arange(len(samples)) + 0.6 * ((k + 0.5) / len(study.algorithms) - 0.5)
        (dot,) = times.plot(
            np.where(np.isfinite(expected), expected, np.nan),
            rows,
            markersize=5,
            **canvas.dot_style(k),
        )
        handles[study.name_of(label)] = (line, dot)
    times.update_datalim([(longest / 10, 0), (longest, 0)])
    for axes in (shares, times):
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        axes.xaxis.set_minor_formatter(NullFormatter())
    shares.set(xlabel="evaluations", ylabel="share of targets reached", ylim=(-0.02, 1.02))
    times.set(
        xlabel="expected running time to the hardest target reached",
        ylim=(len(problems) - 0.4, -0.6),
    )
    times.set_yticks(range(len(problems)), problems)
    for row in range(0, len(problems), 2):
        times.axhspan(row - 0.5, row + 0.5, color=canvas.GREY, alpha=0.12, linewidth=0)
    canvas.legend(figure, handles)
    caption = (
        "Left: the share of all pairs of trial and target that are reached. Targets are those "
        "declared, or else errors of 1e2, 1e1, ..., 1e-8, down to any `stop_at`. Right: the "
        "evaluations spent for each trial that reached the hardest target that any did; no mark "
        "means that none of this algorithm's did."
    )
    if bounded:
        caption += f" The evaluations are upper bounds for {listed(bounded)}."
    if untraced:
        caption += f" Left out for want of traces: {listed(untraced)}."
    return figure, caption


def _hardest(study: Study, problem: str) -> dict[str, float | None]:
    """Return, for each algorithm, the hardest target reached on the problem as it ran it."""
    row = study.samples[problem]
    if study.same_problem(problem):
        return dict.fromkeys(row, hardest_reached(list(row.values())))
    return {label: hardest_reached([sample]) for label, sample in row.items()}
