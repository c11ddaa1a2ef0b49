"""The metrics of a front's quality.

A new metric is an entry here, and its formula: a method of that name of `planning.metrics.Scorer`.
Configs, the store, reports, verdicts and the command line all go by this registry.
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Metric:
    name: str
    form: str  # how it is computed, for a report. It may name {front}, {method} and {point}.
    higher_is_better: bool = False
    # Without one, it is a distance that needs the true front, and is 0 at best.
    needs_reference_point: bool = False
    least_objectives: int = 2
    floor: float = -math.inf  # smaller values are ties

    @property
    def ideal(self) -> float | None:
        """The best value that any front could have, where that is the same on every problem."""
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
)

# In the order of their columns in trials.csv, so a new one goes last.
METRICS = {
    metric.name: metric
    for metric in (
        CONVERGENCE,
        Metric("spread", "Deb's Delta over the gaps between neighbours in the first objective"),
        HYPERVOLUME,
        Metric(
            "igd",
            "mean Euclidean distance from a sample of the true front to the nearest point found, "
            "in raw objectives",
        ),
        Metric(
            "spread_nn",
            "Delta over each point's distance to its nearest neighbour",
            least_objectives=3,
        ),
    )
}


def metric_of(measure: str) -> Metric:
    """Any other measure, such as the seconds, is the better the lower it is, and has no floor."""
    return METRICS.get(measure) or Metric(measure, "")
