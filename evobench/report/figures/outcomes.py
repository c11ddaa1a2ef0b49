"""Figures of final results: box plots, sweeps and the audit."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from evobench.analysis import moments
from evobench.analysis.audit import BIASES, THRESHOLD
from evobench.analysis.statistics import successes
from evobench.analysis.study import Study
from evobench.conventions.metrics import metric_of
from evobench.report.figures import canvas
from evobench.report.figures.canvas import Drawn, Scale
from evobench.report.figures.progress import plotted, quantity


def box(study: Study, problems: list[str], measure: str) -> Drawn:
    with_data = [
        p for p in problems if any(s.values(measure).size for s in study.shown[p].values())
    ]
    problems = with_data or problems
    figure, panels = canvas.panels(len(problems), least_width=0.8 + 0.22 * len(study.algorithms))
    for axes, problem in zip(panels, problems, strict=True):
        samples = [s for s in study.shown[problem].values() if s.cell.origin != "quoted"]
        data = [plotted(s) if measure == "best" else s.values(measure) for s in samples]
        scale = Scale(data, linear=metric_of(measure).ideal is None)
        for k, values in enumerate(data):
            colour = canvas.line_style(k)["color"]
            axes.boxplot(
                scale(values),
                positions=[k],
                widths=0.6,
                patch_artist=True,
                boxprops={"facecolor": colour + "55", "edgecolor": colour},
                medianprops={"color": colour, "linewidth": 1.8},
                flierprops={"markersize": 2.5, "markeredgecolor": colour},
            )
        names = []
        for sample in samples:
            counted = f" [{sample.size}/{sample.stored}]" if sample.lost else ""
            names.append(study.name_of(sample.label) + counted)
        axes.set_xticks(range(len(names)), names, rotation=35, ha="right", rotation_mode="anchor")
        axes.set(title=problem, ylabel=quantity(samples[0]) if measure == "best" else measure)
        scale.label(axes)
    what = "Final results" if measure == "best" else f"The {measure}"
    caption = f"{what} of all trials: median, quartiles, and whiskers of 1.5 box heights."
    if any(sample.lost for sample in study.all()):
        caption += " Failed and infeasible trials are left out; brackets count those shown."
    return figure, caption


def swept(study: Study) -> dict[str, dict[str, list[str]]]:
    """Return, for each swept parameter, the series of labels that differ in it alone."""
    found: dict[str, dict[str, list[str]]] = {}
    for label, spec in study.algorithms.items():
        for key in spec.swept:
            rest = {k: v for k, v in spec.params.items() if k != key}
            peers = [a for a in study.algorithms.values() if a.name == spec.name and key in a.swept]
            varying = [
                f"{k}={v}" for k, v in rest.items() if any(a.params.get(k) != v for a in peers)
            ]
            name = " ".join([spec.title or spec.name, *varying])
            if spec.sourcing == "stand-in":
                name += " (stand-in)"
            found.setdefault(key, {}).setdefault(name, []).append(label)
    return found


def sweep(study: Study, problems: list[str], measure: str) -> Drawn:
    """Draw the effect of each swept parameter, with its own rows, colours and legend."""
    parameters = swept(study)
    rated = {
        key: [p for p in problems if measure == "best" and _has_success(study, p, key)]
        for key in parameters
    }
    heights = [2.3 * (2 if rated[key] else 1) + 0.4 for key in parameters]
    figure = Figure((max(5.0, 2.65 * len(problems)), sum(heights)), layout="constrained")
    parts = figure.subfigures(len(parameters), 1, squeeze=False, height_ratios=heights)[:, 0]
    first_style = 0
    for part, (key, series) in zip(parts, parameters.items(), strict=True):
        grid = part.add_gridspec(2 if rated[key] else 1, len(problems))
        styles = {name: first_style + k for k, name in enumerate(series)}
        for column, problem in enumerate(problems):
            # Without a success rate to show, the mean takes that panel's place too.
            places = [0, 1] if problem in rated[key] else [slice(None)]
            axes = [part.add_subplot(grid[place, column]) for place in places]
            handles = _sweep_panels(study, problem, measure, key, series, styles, axes)
        if len(parameters) > 1 or len(handles) > 1:
            canvas.legend(part, handles)
        first_style += len(series)
    caption = f"The effect of {' and '.join(parameters)}."
    if measure == "best" and all(study.problems[p].optimum is not None for p in problems):
        success = study.layout.success
        relative = " (relative to the optimum, where that is not 0)" if success.relative else ""
        caption += f" A success has an error within {success.tolerance:g}{relative}."
        if any(own != problems for own in rated.values()):
            caption += " Where no trial succeeded, no success rate is drawn."
    return figure, caption


def _has_success(study: Study, problem: str, key: str) -> bool:
    samples = [s for s in study.samples[problem].values() if key in s.algorithm.swept]
    return any(successes(sample, study.layout.success) for sample in samples)


def _sweep_panels(
    study: Study,
    problem: str,
    measure: str,
    key: str,
    series: dict[str, list[str]],
    styles: dict[str, int],
    axes: list[Any],
) -> dict[str, Any]:
    row = study.samples[problem]
    means = {
        label: moments.mean(plotted(s) if measure == "best" else s.values(measure))
        for label, s in row.items()
        if key in s.algorithm.swept
    }
    scale, handles = Scale([list(means.values())]), {}
    for name, labels in series.items():
        k = styles[name]
        values = [study.algorithms[label].swept[key] for label in labels]
        x = values if all(type(v) in (int, float) for v in values) else list(map(str, values))
        style = canvas.dot_style(k) | canvas.line_style(k) | {"markersize": 4}
        (handles[name],) = axes[-1].plot(x, scale([means[label] for label in labels]), **style)
        if len(axes) > 1:
            trials = [row[label].stored or np.nan for label in labels]
            wins = [successes(row[label], study.layout.success) for label in labels]
            axes[0].plot(x, 100 * np.array(wins, float) / trials, **style)
            axes[0].set(ylabel="success rate, %", ylim=(-5, 105))
    what = quantity(next(iter(row.values()))) if measure == "best" else measure
    axes[0].set_title(problem)
    axes[-1].set(xlabel=key, ylabel=f"mean {what}")
    scale.label(axes[-1])
    return handles


def audit(study: Study, problems: list[str], measure: str) -> Drawn:
    figure = Figure((10.5, 1.5 + 0.5 * len(study.audits)), layout="constrained")
    titles = ("Off the centre", "Off the diagonal", "Rotated")
    handles = {}
    for k, (axes, bias) in enumerate(zip(figure.subplots(1, 3, sharey=True), BIASES, strict=True)):
        ratios = [[each.ratios(name)[k] for name in each.errors] for each in study.audits]
        scale = Scale([*ratios, [0.1, 10 * THRESHOLD]])
        for y, each in enumerate(study.audits):
            heights = y + np.linspace(-0.22, 0.22, len(each.errors))
            (handles["one function"],) = axes.plot(
                scale(ratios[y]), heights, "o", color=canvas.GREY, markersize=3
            )
            style = canvas.dot_style(1) if each.biases[bias] > THRESHOLD else canvas.dot_style(0)
            side = "above" if each.biases[bias] > THRESHOLD else "within"
            name = f"geometric mean, {side} {THRESHOLD:g}"
            (handles[name],) = axes.plot(scale(each.biases[bias]), y, markersize=9, **style)
        axes.axvline(scale(THRESHOLD), color="black", linestyle="--", linewidth=0.8)
        scale.label(axes, "x")
        axes.set(title=titles[k], xlabel="ratio of mean errors", ylim=(len(ratios) - 0.5, -0.5))
        axes.set_yticks(
            range(len(ratios)), [study.name_of(each.algorithm) for each in study.audits]
        )
    canvas.legend(figure, handles)
    return (
        figure,
        "How many times the error grows at each step. Right of the dashed line is a bias.",
    )
