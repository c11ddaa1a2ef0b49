"""The figure of a paper's means against the rerun's."""

import textwrap
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from evobench.analysis.moments import Floats
from evobench.analysis.rule import SOLVED
from evobench.analysis.study import Study
from evobench.analysis.verdicts import WORDS, Place
from evobench.report.figures import canvas
from evobench.report.figures.canvas import Drawn, Scale
from evobench.report.figures.progress import plotted

_STYLES = dict(zip(WORDS, (2, 5, 3, 1, 0, 4, 6), strict=True))
_NEAR = np.array([0.12, 0.03])  # across and up, as shares of the axes
_LETTER = 0.013  # the width of a letter, as a share of the axes
_MOST_NAMED = 40  # points; more labels than this would hide them


class _Point(NamedTuple):
    place: Place
    word: str
    means: Floats  # the paper's, and ours
    name: str  # the algorithm's


def _points(study: Study, problems: list[str]) -> Iterator[_Point]:
    for place, verdict in study.judgement.verdicts.items():
        sample = study.with_picks(place.problem)[place.algorithm]
        key = ("mean", None) if place.target is None else ("evaluations_to_target", place.target)
        entry = study.published_row(sample).get(key)
        ours = study.statistics["best"][place.problem][place.algorithm].get(key, np.nan)
        if place.problem in problems and entry and entry.value and not np.isnan(ours):
            means = np.array([float(entry.value), ours])
            if place.target is None:
                if study.manifest.published and study.manifest.published.values == "errors":
                    means[0] = (sample.problem.optimum or 0.0) + sample.sign() * means[0]
                # A mean that rounds to the printed one is not known to differ from it, and one
                # that rounding puts beyond the optimum is the optimum.
                means = plotted(sample, means[[1, 1]] if verdict.decades == 0 else means)
                if sample.problem.optimum is not None:
                    means[0] = max(means[0], 0)
            yield _Point(place, verdict.word, means, study.name_of(place.algorithm))


def published(study: Study, problems: list[str], measure: str) -> Drawn:
    points = list(_points(study, problems))
    unsolved = [point for point in points if point.means.min() >= SOLVED]
    views = {"All rows": points}
    if unsolved and any(0 < point.means.min() < SOLVED**3 for point in points):
        views[f"Rows with errors above {SOLVED:.0e}".replace("-0", "-")] = unsolved
    figure = Figure((5.4 * len(views), 5.8), layout="constrained")
    handles: dict[str, Any] = {}
    for k, (title, shown) in enumerate(views.items(), 1):
        axes = figure.add_subplot(1, len(views), k)
        later = {point.place for point in unsolved if k < len(views)}  # where they have more room
        named = [point for point in shown if point.place not in later]
        handles |= _draw(axes, shown, named, several=len({point.name for point in points}) > 1)
        axes.set_title(title if len(views) > 1 else "")
    canvas.legend(figure, handles)
    return figure, f"{study.manifest.title}. On the line, the rerun's mean is the paper's."


def _draw(axes: Any, points: list[_Point], named: list[_Point], several: bool) -> dict[str, Any]:
    scale, handles = Scale(point.means for point in points), {}
    for word, k in _STYLES.items():
        if pairs := [scale(point.means) for point in points if point.word == word]:
            style = canvas.dot_style(k)
            if word == "not comparable":
                style |= {"markerfacecolor": "none", "alpha": 0.4}
            (handles[word],) = axes.plot(*np.transpose(pairs), **style)
    for which in "xy":
        scale.label(axes, which)
    ends = [*axes.get_xlim(), *axes.get_ylim()]
    line = (min(ends), max(ends))
    axes.plot(line, line, color=canvas.GREY, linewidth=0.8, zorder=0)
    what = "evaluations" if points and points[0].place.target is not None else "error"
    axes.set(xlim=line, ylim=line, xlabel=f"published mean {what}", ylabel=f"rerun mean {what}")
    judged = [point for point in named if point.word != "not comparable"]
    if len(judged) <= _MOST_NAMED:
        for is_consistent in (True, False):  # so that a finding is never under another's name
            own = [point for point in judged if (point.word == "consistent") == is_consistent]
            names = [f"{p.place.problem} {p.name}" if several else p.place.problem for p in own]
            _name(axes, names, [scale(point.means) for point in own], is_consistent)
    return handles


def _name(axes: Any, names: list[str], places: list[Floats], is_consistent: bool) -> None:
    """Label the points. Those that lie close together share one label."""
    low, high = axes.get_xlim()
    reach = (high - low) * _NEAR
    clusters: list[tuple[Floats, list[str]]] = []
    for name, at in zip(names, places, strict=True):
        near = (own for anchor, own in clusters if (np.abs(anchor - at) < reach).all())
        if (shared := next(near, None)) is None:
            clusters.append((at, [name]))
        elif name not in shared:
            shared.append(name)
    for at, shared in clusters:
        text = textwrap.shorten(", ".join(sorted(shared)), 32, placeholder=" ...")
        room = (high - low) * (0.03 + _LETTER * len(text))
        left = at[0] + room > high or (not is_consistent and at[0] - room > low)
        offset, side = ((-9, 0), "right") if left else ((9, 0), "left")
        axes.annotate(text, at, offset, textcoords="offset points", ha=side, va="center", size=7.5)
