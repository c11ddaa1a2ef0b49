"""The front of each algorithm's median run, over the true one."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from evobench.analysis.samples import Sample
from evobench.analysis.study import Study
from evobench.report.figures import canvas
from evobench.report.figures.canvas import Drawn
from evobench.store.reader import vectors

_SMALLEST_PANEL, _LARGEST_PANEL, _USUAL_WIDTH = 2.1, 4.0, 10.5  # inches


def fronts(study: Study, problems: list[str], measure: str) -> Drawn:
    with_fronts = {sample.label for sample in study.all() if sample.fronts}
    labels = [
        label
        for label, spec in study.algorithms.items()
        if spec.origin == "computed" or label in with_fronts
    ]
    across = len(labels)
    side = min(_LARGEST_PANEL, max(_SMALLEST_PANEL, _USUAL_WIDTH / across))
    figure = Figure((side * across, side * len(problems)), layout="constrained")
    for row, problem in enumerate(problems):
        objectives = study.problems[problem].objectives
        true = study.experiment.true_fronts.get(problem)
        first = None  # in parallel coordinates, the algorithms share one scale
        for k, sample in enumerate(study.samples[problem][label] for label in labels):
            projection = "3d" if objectives == 3 else None
            axes = figure.add_subplot(
                len(problems), across, row * across + k + 1, projection=projection, sharey=first
            )
            if objectives > 3 and first is None:
                first = axes
            axes.set_title(f"{study.name_of(sample.label)}, {problem}", fontsize=9)
            found = _median_front(sample, measure) if sample.fronts else np.empty((0, objectives))
            _draw(axes, found, true, canvas.line_style(k)["color"])
    return figure, f"The front of the run with the median {measure}, over the true front in grey."


def _median_front(sample: Sample, measure: str) -> Any:
    middle = np.argsort(sample.columns[measure], kind="stable")[(sample.size - 1) // 2]
    return vectors(sample.fronts[int(sample.columns["trial"][middle])])


def _draw(axes: Any, found: Any, true: Any, colour: str) -> None:
    objectives = found.shape[1]
    if objectives > 3:  # parallel coordinates
        places = np.arange(1, objectives + 1)
        if true is not None:
            axes.fill_between(
                places, true.min(axis=0), true.max(axis=0), color=canvas.GREY, alpha=0.3
            )
        axes.plot(places, found.T, color=colour, linewidth=0.5, alpha=0.6)
        axes.set(xticks=places, xlabel="objective", ylabel="value")
        return
    if true is not None:
        shade = 0.25 if objectives == 3 else 1.0
        axes.plot(*true.T, ".", color=canvas.GREY, markersize=1.2, alpha=shade, rasterized=True)
    axes.plot(
        *found.T, "o", color=colour, markersize=2.6, markerfacecolor="none", markeredgewidth=0.7
    )
    axes.locator_params(nbins=2 if objectives == 3 else 3)
    for m, name in enumerate("xyz"[:objectives], 1):
        getattr(axes, f"set_{name}label")(f"f{m}", labelpad=-4 if objectives == 3 else 1)
    if objectives == 3:
        axes.view_init(25, 40)
        axes.tick_params(pad=-3, labelsize=7)
        axes.set_box_aspect(None, zoom=0.9)
