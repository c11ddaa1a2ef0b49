"""What all figures share: colours, a grid of panels, and an axis for errors down to exactly 0."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import EngFormatter, MaxNLocator
from rich.cells import cell_len

from evobench.analysis.moments import Floats

# Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes and markers differ too.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_MARKERS = "os^Dv<>PX"
GREY = "#8a939b"
_LEGEND_ROW, _WIDEST, _WIDEST_PANEL = 0.2, 30.0, 12.0  # inches
_NARROW_DECADES = 1.5  # values that span fewer decades are drawn on a linear axis
_TINY_DECADE = -250  # unless all of them lie below this power of ten

Drawn = tuple[Figure, str]  # with its caption


def line_style(k: int) -> dict[str, Any]:
    return {"color": COLOURS[k % len(COLOURS)], "linestyle": _DASHES[k % len(_DASHES)]}


def dot_style(k: int) -> dict[str, Any]:
    return {
        "color": COLOURS[k % len(COLOURS)],
        "marker": _MARKERS[k % len(_MARKERS)],
        "linestyle": "",
    }


def panels(count: int, *, least_width: float = 0.0) -> tuple[Figure, list[Any]]:
    if count <= 3:
        across = count
    elif count == 4:
        across = 2
    elif count <= 9:
        across = 3
    else:
        across = 4
    down = math.ceil(count / across)
    width = max({1: 6.0, 2: 4.2}.get(across, 10.5 / across), min(least_width, _WIDEST_PANEL))
    figure = Figure(
        (across * width, down * (2.6 if across > 2 else 3.2) + 0.4), layout="constrained"
    )
    return figure, [figure.add_subplot(down, across, k + 1) for k in range(count)]


def legend(part: Figure | SubFigure, handles: dict[str, Any]) -> None:
    """Put a legend above the panels of a figure or subfigure, and enlarge the figure to hold it."""
    if not handles:
        return
    figure: Any = part.get_figure(root=True)
    entry = (8 + max(map(cell_len, handles))) / 12  # inches
    width = max(figure.get_figwidth(), min(entry, _WIDEST))
    across = max(1, int(width / entry))
    rows = math.ceil(len(handles) / across)
    figure.set_size_inches(width, figure.get_figheight() + _LEGEND_ROW * (rows - 1))
    part.legend(handles.values(), handles, loc="outside upper center", ncols=across, frameon=False)


def count_axis(axes: Any) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    axes.set_xlabel("evaluations")


class Scale:
    """An axis in decades if no value is negative, with 0 in its own place below a dotted line.

    matplotlib's log axis has no 0, and overflows near the ends of the range of floats.
    """

    def __init__(self, values: Iterable[Any], *, linear: bool = False) -> None:
        finite = np.concatenate([np.empty(0), *map(np.ravel, values)])
        finite = finite[np.isfinite(finite)]
        logs = np.log10(finite[finite > 0])
        self.has_zero = bool((finite == 0).any())
        narrow = not self.has_zero and (logs.size == 0 or np.ptp(logs) < _NARROW_DECADES)
        tiny = logs.size > 0 and logs.max() < _TINY_DECADE
        self.linear = linear or bool((finite < 0).any()) or (narrow and not tiny)
        self.low: int = math.floor(logs.min()) if logs.size else 0
        self.high: int = math.ceil(logs.max()) if logs.size else 0
        self.step = max(self.high - self.low, 1) / 10

    def __call__(self, values: Any) -> Floats:
        values = np.asarray(values, dtype=float)
        values = np.where(np.isfinite(values), values, np.nan)
        if self.linear:
            return values
        with np.errstate(divide="ignore"):
            return np.where(values == 0, self.low - self.step, np.log10(values))

    def label(self, axes: Any, which: str = "y") -> None:
        if self.linear:
            axes.ticklabel_format(axis=which, scilimits=(-3, 5), useOffset=False)
            return
        spaced = MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]).tick_values(
            self.low, self.high + 1e-9
        )
        ticks = {
            float(t): f"1e{t:.0f}" if t else "1"
            for t in spaced
            if self.low <= t <= self.high and t == int(t)
        }
        if self.has_zero:
            ticks[self.low - self.step] = "0"
            line = axes.axhline if which == "y" else axes.axvline
            line(self.low - self.step / 2, color=GREY, linestyle=":", linewidth=0.8)
        getattr(axes, f"set_{which}ticks")(list(ticks), list(ticks.values()))
        bottom = self.low - (1.5 if self.has_zero else 0.3) * self.step
        getattr(axes, f"set_{which}lim")(bottom, self.high + 0.4 * self.step)
