"""Which figures an experiment has, and how they become PNG, SVG and PDF."""

import io
import logging
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

from evobench.analysis.statistics import exact_targets
from evobench.analysis.study import Study
from evobench.conventions.metrics import HYPERVOLUME, IGD_PLUS
from evobench.inputs.errors import unknown
from evobench.report.figures import fronts, outcomes, progress, published, ranks, series
from evobench.report.figures.canvas import Drawn
from evobench.store.layout import FigureKind, FigureLayout

_ALL_PROBLEMS = 10_000
_DOTS_PER_INCH = 120
# Each kind has a function that draws it, and a limit on the problems in one picture.
_KINDS: dict[FigureKind, tuple[Callable[[Study, list[str], str], Drawn], int]] = {
    "published": (published.published, _ALL_PROBLEMS),
    "convergence": (progress.convergence, 20),
    "runs": (progress.runs, 4),
    "series": (series.series, 20),
    "box": (outcomes.box, 20),
    "ecdf": (progress.ecdf, 150),
    "ranks": (ranks.ranks, _ALL_PROBLEMS),
    "sweep": (outcomes.sweep, 5),
    "fronts": (fronts.fronts, 5),
    "audit": (outcomes.audit, _ALL_PROBLEMS),
}
_UNDATED: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_WIDE_FONTS = ("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "SimHei")


@cache
def _settings() -> Any:
    installed = {font.name for font in fontManager.ttflist}
    return {
        "font.family": ["DejaVu Sans", *(name for name in _WIDE_FONTS if name in installed)],
        "font.size": 9,
        "axes.titlesize": 10,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "text.parse_math": False,  # a $ in a label is text
        "svg.fonttype": "none",
        "svg.hashsalt": "evobench",
        "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    }


@contextmanager
def _style() -> Iterator[None]:
    with matplotlib.rc_context(_settings()), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    figure: Figure

    def data(self, extension: str) -> bytes:
        buffer = io.BytesIO()
        metadata = _UNDATED[extension]
        with _style():
            self.figure.savefig(buffer, format=extension, dpi=_DOTS_PER_INCH, metadata=metadata)
        return buffer.getvalue()

    def save(self, folder: Path, extension: str) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / f"{self.name}.{extension}"
        data = self.data(extension)
        path.unlink(missing_ok=True)  # so that a link is replaced, and not what it points to
        path.write_bytes(data)
        return path


def _possible(study: Study) -> list[FigureKind]:
    samples = [sample for sample in study.all() if sample.size]
    single = not study.manifest.multi_objective

    def traced() -> bool:
        return single and any(sample.traces for sample in samples)

    conditions: dict[FigureKind, Callable[[], object]] = {
        "published": lambda: single and study.judgement.verdicts,
        "convergence": traced,
        "runs": traced,
        "series": lambda: series.names_in(study),
        "box": lambda: True,
        "ecdf": lambda: traced() and any(map(exact_targets, samples)),
        "ranks": lambda: study.friedman,
        "sweep": lambda: outcomes.swept(study),
        "fronts": lambda: not single and any(sample.fronts for sample in samples),
        "audit": lambda: study.audits,
    }
    return [kind for kind, holds in conditions.items() if samples and holds()]


def all_layouts(study: Study) -> list[FigureLayout]:
    """Return the config's figures, then the usual ones that it does not name."""
    layouts = list(study.layout.figures)
    boxed = [m for m in study.measures if m != IGD_PLUS.name or m in study.shown_measures]
    kinds: list[FigureKind] = ["audit"] if study.audits else _possible(study)
    for kind in kinds:
        measures = boxed if kind == "box" else [""]
        for measure in measures:
            metric = None if measure in ("", "best") else measure
            named = any(f.kind == kind and metric in (None, f.metric) for f in layouts)
            if kind != "runs" and not named:
                layouts.append(FigureLayout.model_validate({"kind": kind, "metric": metric}))
    return layouts


class _Subject(NamedTuple):
    """What the pictures of a layout show: a measure or a series, on some problems."""

    name: str
    file_word: str
    problems: list[str]


def _subjects(study: Study, layout: FigureLayout) -> list[_Subject]:
    labels = {label.casefold(): label for label in study.problems}
    problems = [labels[label.casefold()] for label in layout.problems or labels]
    if layout.kind != "series":
        usual = HYPERVOLUME.name if HYPERVOLUME.name in study.measures else study.measures[0]
        return [_Subject(layout.metric or usual, layout.metric or "", problems)]
    names = series.names_in(study)
    if layout.name and layout.name not in names:
        fault = unknown("series", layout.name, names)
        logging.getLogger("evobench").warning("A figure is left out: %s", fault)
    return [
        _Subject(name, series.file_word(name), series.problems_with(study, name, problems))
        for name in names
        if layout.name in (None, name)
    ]


def pictures(study: Study, layouts: list[FigureLayout]) -> Iterator[Picture]:
    possible, used = _possible(study), Counter[str]()
    for layout in layouts:
        if layout.kind not in possible or layout.metric not in (None, *study.measures):
            continue
        draw, most = _KINDS[layout.kind]
        for subject, file_word, problems in _subjects(study, layout):
            stem = "-".join(filter(None, (study.file_stem, layout.kind, file_word)))
            for start in range(0, len(problems), most):
                with _style():
                    figure, caption = draw(study, problems[start : start + most], subject)
                used[stem.casefold()] += 1  # some file systems ignore case
                number = used[stem.casefold()]
                if layout.title:
                    caption = f"{layout.title}. {caption}"
                yield Picture(stem if number == 1 else f"{stem}-{number}", caption, figure)


def save_all(study: Study, layouts: list[FigureLayout], folder: Path) -> int:
    """Write each picture as PNG, SVG and PDF, and return how many there are."""
    paths = [p.save(folder, extension) for p in pictures(study, layouts) for extension in _UNDATED]
    return len(paths) // len(_UNDATED)
