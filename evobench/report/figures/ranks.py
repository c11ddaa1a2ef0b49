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
_MOST_TICKS = 15
_LEAST_MARGIN, _CHARACTER_WIDTH = 0.9, 0.08  # inches
_LONGEST_NAME = 100  # characters
_OVERHANG = 0.03  # of the axis: how far beyond its end a name's line reaches


def ranks(study: Study, problems: list[str], measure: str) -> Drawn:
    groups = {name: test.alike()[:_MOST_BARS] for name, test in study.friedman.items()}
    heights = [_TOP + _ROW * _rows(test, groups[name]) for name, test in study.friedman.items()]
    longest = max(cell_len(study.name_of(label)) for label in study.algorithms)
    # The margin on each side holds a name and its rank.
    margin = _LEAST_MARGIN + _CHARACTER_WIDTH * min(longest, _LONGEST_NAME)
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
        end = 1 - _OVERHANG * span if left else last + _OVERHANG * span
        axes.plot([rank, rank, end], [0, y, y], color=canvas.GREY, linewidth=0.9)
        name = study.name_of(label)
        axes.annotate(
            f"{name}  {rank:.2f}" if left else f"{rank:.2f}  {name}",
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
        xticks=range(1, last + 1, math.ceil(last / _MOST_TICKS)),
        yticks=[],
    )
    axes.xaxis.tick_top()
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    axes.spines["top"].set_bounds(1, last)
