"""Decide whether a published metric was taken as the experiment takes it.

IGD depends on the reference front, and the hypervolume on the reference point and the scaling. A
figure that was taken otherwise differs from ours whatever the algorithm did.
"""

from typing import NamedTuple

from evobench.conventions.metrics import CONVENTIONS, HYPERVOLUME, PLATEMO, metric_of
from evobench.store.specs import ProblemSpec

# Dense samples of one curve give much the same IGD: on PlatEMO's own populations, its samples and
# ours differ by up to 34%, and by 79% on WFG1. A smaller gap than this is not held against a row.
DOUBT_ON_A_CURVE = 0.8

_SETTLES = (
    "the table does not say how its {} was taken; give `metrics: platemo` if it is PlatEMO's, "
    "or else the paper's `{}`"
)
_EASIER_WFG1 = "PlatEMO's WFG1 is an easier problem; run it with the suite `wfg-platemo`"


class TableConvention(NamedTuple):
    name: str | None  # None if neither the config nor a bundled paper says
    given_points: frozenset[str]  # the problems to which the config gives a `reference_point`
    measure: str = "best"
    is_own: bool = False  # it is stated for the table, and not only for the experiment

    def difference(self, problem: ProblemSpec) -> str:
        """Return why the table's figures cannot be held against this problem's, or ''."""
        if not metric_of(self.measure).has_conventions:
            return ""
        if self.name is None:
            return self._unknown(problem)
        if self.name != problem.convention:
            title = CONVENTIONS[self.name].title
            return f"the table follows {title}; give the config `metrics: {self.name}`"
        return _EASIER_WFG1 if self.name == PLATEMO.name and problem.name == "wfg1" else ""

    def _unknown(self, problem: ProblemSpec) -> str:
        if self.measure == HYPERVOLUME.name:
            is_settled = problem.label in self.given_points or not problem.reference_point
            return "" if is_settled else _SETTLES.format(self.measure, "reference_point")
        if problem.front or problem.objectives == 2:
            return ""
        return _SETTLES.format(self.measure, "front")

    def doubt(self, problem: ProblemSpec) -> float:
        """Return the share by which an unknown reference front may have moved a printed figure."""
        is_distance = metric_of(self.measure).has_conventions and self.measure != HYPERVOLUME.name
        return DOUBT_ON_A_CURVE if is_distance and self.name is None and not problem.front else 0.0

    def remark(self) -> str:
        held = f"The table is taken to hold {self.measure}"
        if self.name is None or not metric_of(self.measure).has_conventions:
            return (
                f"{held}. The paper's reference set, reference point or scaling may differ from "
                "those here, and then so do the figures, whatever the algorithm did."
            )
        text = f"{held}, by {CONVENTIONS[self.name].title}"
        if not self.is_own:
            text += ", as the config is. For another, give `metrics` under `published`"
        return f"{text}."
