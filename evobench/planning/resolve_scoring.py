"""Fill in how a problem's fronts are scored: the convention, the reference point and the front."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from evobench.conventions.metrics import CONVENTIONS, OWN
from evobench.inputs.errors import InputError
from evobench.inputs.schema import KeyFault
from evobench.planning.config import ProblemEntry
from evobench.store.specs import ProblemSpec


class Scoring(NamedTuple):
    """The settings for scoring that hold for all the problems of a config."""

    convention: str = OWN.name
    folder: Path = Path()  # the path of a front starts here


def scored(spec: ProblemSpec, entry: ProblemEntry, scoring: Scoring) -> ProblemSpec:
    """Return the problem with its metrics. Raise a KeyFault if a key of the entry is wrong."""
    if spec.objectives == 1:
        return spec
    from evobench.planning import metrics  # it imports moocore, which one objective does not need

    convention = CONVENTIONS[scoring.convention]
    point = _reference_point(spec, entry)
    if convention is not OWN:
        if entry.reference_point:
            raise KeyFault("reference_point", f"has no part in `metrics: {convention.name}`")
        if any(spec.maximize):  # each run's box would then start at its own best values
            raise KeyFault("maximize", f"`metrics: {convention.name}` is for minimised objectives")
        point = None
    update: dict[str, Any] = {"convention": convention.name, "reference_point": point}
    spec = spec.model_copy(update=update | {"front": _front(spec, entry, scoring.folder)})
    forms = metrics.forms(spec)
    if convention is not OWN and not forms:
        raise KeyFault(
            "name" if entry.name else "function",
            f"`metrics: {convention.name}` needs a reference front. It has those of "
            f"{convention.problems}, with their usual bounds; give {spec.label} a `front`",
        )
    return spec.model_copy(update={"metrics": forms})


def _reference_point(spec: ProblemSpec, entry: ProblemEntry) -> list[float] | None:
    point = entry.reference_point
    if not point:
        return spec.reference_point
    if len(point) not in (1, spec.objectives):
        raise KeyFault("reference_point", f"a point needs {spec.objectives} values")
    return point * spec.objectives if len(point) == 1 else list(point)


def _front(spec: ProblemSpec, entry: ProblemEntry, folder: Path) -> list[list[float]] | None:
    if not isinstance(entry.front, str):
        if any(len(point) != spec.objectives for point in entry.front or []):
            raise KeyFault("front", f"a point needs {spec.objectives} values")
        return entry.front
    from evobench.imports.paths import path_of
    from evobench.imports.points import read_points  # it imports the readers of files

    try:
        path = path_of(folder, entry.front, spec)
        points = read_points(path, spec.objectives)
    except InputError as error:
        raise KeyFault("front", str(error)) from None
    if len(points) < 2 or not np.isfinite(points).all():
        raise KeyFault("front", f"{path.name} must have two points or more, and only finite ones")
    return points.tolist()
