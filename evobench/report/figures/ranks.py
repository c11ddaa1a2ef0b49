"""The rank diagram: mean ranks on a line, with bars over those that cannot be told apart."""

import math
from typing import Any

from matplotlib.figure import Figure
from rich.cells import cell_len

from evobench.analysis.across import Friedman
from evobench.analysis.study import Study
from evobench.report.figures import canvas
from evobench.report.figures.canvas import Drawn
from evobench.report.rank_tables import correction_of, p_text

_AXIS, _ROW, _TOP = 4.5, 0.22, 0.8  # inches
_BAR = 0.5  # of a row
_MOST_BARS = 200


def ranks(study: Study, problems: list[str], measure: str) -> Drawn:
    groups = {name: test.alike()[:_MOST_BARS] for name, test in study.friedman.items()}
    heights = [_TOP + _ROW * _rows(test, groups[name]) for name, test in study.friedman.items()]
    longest = max(cell_len(study.name_of(label)) for label in study.algorithms)
    margin = 0.9 + 0.08 * min(longest, 100)  # for a name and its rank, on each side
    figure = Figure((_AXIS + 2 * margin, sum(heights)), layout="constrained")
    panels = figure.subplots(len(heights), 1, squeeze=False, height_ratios=heights)[:, 0]
    for axes, (name, test) in zip(panels, study.friedman.items(), strict=True):
        _draw(axes, study, test, groups[name], margin / _AXIS)
        over = f"Mean rank over {test.problems} problems (Friedman {p_text(test.chi_squared)})"
        axes.set_title(over if name == "best" else f"{name}: {over}")
    return figure, (
        "Mean ranks by each algorithm's mean result; 1 is best. A bar joins, at its dots, "
        f"algorithms that the signed-rank tests cannot tell apart, at 0.05 {correction_of(study)}."
    )


def _rows(test: Friedman, groups: list[list[str]]) -> float:
    return _BAR * len(groups) + math.ceil(len(test.mean_ranks) / 2) + 1


def _draw(axes: Any, study: Study, test: Friedman, groups: list[list[str]], margin: float) -> None:
    order = sorted(test.mean_ranks, key=test.mean_ranks.__getitem__)
    last, span = len(order), len(order) - 1
    for place, label in enumerate(order):
        rank, left = test.mean_ranks[label], 2 * place < last
        y = _BAR * len(groups) + 1 + (place if left else span - place)
        end = 1 - 0.03 * span if left else last + 0.03 * span
        axes.plot([rank, rank, end], [0, y, y], color=canvas.GREY, linewidth=0.9)
        axes.annotate(
            f"{study.name_of(label)}  {rank:.2f}"
            if left
            else f"{rank:.2f}  {study.name_of(label)}",
            (end, y),
            (-3 if left else 3, 0),
            textcoords="offset points",
            ha="right" if left else "left",
            va="center",
        )
    for k, group in enumerate(groups, 1):
        places = [test.mean_ranks[label] for label in group]
        axes.plot(places, [_BAR * k] * len(group), "o-", color="black", linewidth=2, markersize=4)
    axes.set(
        xlim=(1 - margin * span, last + margin * span),
        ylim=(_rows(test, groups), 0),
        xticks=range(1, last + 1, math.ceil(last / 15)),
        yticks=[],
    )
    axes.xaxis.tick_top()
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.spines["top"].set_bounds(1, last)
