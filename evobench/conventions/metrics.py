"""The metrics of a front's quality, and the conventions by which they are taken.

A new metric is an entry here, and its formula: a method of that name of `planning.metrics.Scorer`.
Configs, the store, reports, verdicts and the command line all go by this registry.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Metric:
    name: str
    form: str  # how it is computed, for a report. It may name {front}, {method} and {point}.
    higher_is_better: bool = False
    # A metric that needs no reference point is a distance. It needs the true front, and is 0
    # at best.
    needs_reference_point: bool = False
    least_objectives: int = 2
    floor: float = -math.inf  # smaller values are ties
    has_conventions: bool = False  # the literature takes it in several ways; see `Convention`

    @property
    def ideal(self) -> float | None:
        """Return the best value that a front can have, or None if it depends on the problem."""
        return None if self.needs_reference_point else 0.0

    @property
    def direction(self) -> str:
        return "higher is better" if self.higher_is_better else "lower is better"


CONVERGENCE = Metric(
    "convergence",
    "mean distance to {front}, each objective divided by its range",
    floor=1e-5,  # distances to a true front, as shares of its range, are good to about this
)
HYPERVOLUME = Metric(
    "hypervolume",
    "{method}, in raw objectives, to the reference point ({point})",
    higher_is_better=True,
    needs_reference_point=True,
    has_conventions=True,
)
IGD = Metric(
    "igd",
    "mean Euclidean distance from a sample of the true front to the nearest point found, "
    "in raw objectives",
    has_conventions=True,
)
IGD_PLUS = Metric(
    "igd_plus",
    "as igd, but a distance counts only the objectives in which the point found is worse",
    has_conventions=True,
)

# The metrics are in the order of their columns in trials.csv, so a new one goes last.
METRICS = {
    metric.name: metric
    for metric in (
        CONVERGENCE,
        Metric("spread", "Deb's Delta over the gaps between neighbours in the first objective"),
        HYPERVOLUME,
        IGD,
        Metric(
            "spread_nn",
            "Delta over each point's distance to its nearest neighbour",
            least_objectives=3,
        ),
        IGD_PLUS,
    )
}


@dataclass(frozen=True)
class Convention:
    """A choice of reference fronts and scaling. Figures of two conventions cannot be compared."""

    name: str  # as a config's `metrics` has it
    owner: str
    forms: Mapping[str, str]  # the metrics that it has, each as `Metric.form`
    front: str = ""  # what its reference front is, if not a sample of the true front
    problems: str = ""  # those that have such a front

    @property
    def title(self) -> str:
        return f"{self.owner} convention"


_DISTANCES = {
    IGD.name: "mean Euclidean distance from {front} to the nearest point found, in raw objectives",
    IGD_PLUS.name: "mean distance from {front} to the nearest point found, in the raw objectives "
    "in which that point is worse",
}
OWN = Convention("evobench", "evobench's", {name: each.form for name, each in METRICS.items()})
PLATEMO = Convention(
    "platemo",
    "PlatEMO's",
    {
        HYPERVOLUME.name: "the share of a box that the points found dominate, the box reaching "
        "from 0 to 1.1 times the greatest values of {front}: {method}",
        **_DISTANCES,
    },
    "PlatEMO's reference front",
    "ZDT, DTLZ, WFG and UF",
)
DEB_JAIN = Convention(
    "deb-jain",
    "Deb and Jain's",
    _DISTANCES,
    "the points where Deb and Jain's reference directions meet the front",
    "DTLZ1 to DTLZ4 with 3, 5, 8, 10 or 15 objectives",
)
CONVENTIONS = {convention.name: convention for convention in (OWN, PLATEMO, DEB_JAIN)}


def metric_of(measure: str) -> Metric:
    """Return the metric of this name.

    Any other measure, such as the seconds, gets a metric in which lower is better and which has no
    floor.
    """
    return METRICS.get(measure) or Metric(measure, "")
