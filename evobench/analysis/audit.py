"""How much worse an algorithm does when the optimum is moved, or the axes are turned."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from evobench.analysis import moments
from evobench.analysis.samples import Results

FLOOR = 1e-8
THRESHOLD = 10.0

# Each way changes one thing from the way before, so each ratio tests one bias.
WAYS = {
    ("none", False): "plain",
    ("diagonal", False): "diagonal",
    ("random", False): "shifted",
    ("random", True): "rotated",
}
BIASES = {"centre": "centre bias", "diagonal": "diagonal bias", "axis": "depends on the axes"}


@dataclass(frozen=True)
class Audit:
    algorithm: str
    errors: dict[str, list[float]]  # for each function, the floored mean error in each way

    def ratios(self, function: str) -> list[float]:
        errors = self.errors[function]
        return [after / before for before, after in pairwise(errors)]

    @property
    def biases(self) -> dict[str, float]:
        """Return each ratio's geometric mean over the functions, or NaN if a mean is missing."""
        logs = np.log([self.ratios(function) for function in self.errors])
        return dict(zip(BIASES, np.exp(logs.mean(axis=0)).tolist(), strict=True))

    @property
    def finding(self) -> str:
        if any(map(math.isnan, self.biases.values())):
            return "incomplete"
        found = [BIASES[name] for name, ratio in self.biases.items() if ratio > THRESHOLD]
        return ", ".join(found) or "no bias found"


def audits(results: Results) -> list[Audit]:
    if not results.layout.audit:
        return []
    found = []
    for algorithm in results.algorithms:
        errors: dict[str, list[float]] = {}
        for label, problem in results.problems.items():
            way = (problem.shift, problem.rotate)
            if way in WAYS:
                mean = moments.mean(results.samples[label][algorithm].errors())
                row = errors.setdefault(problem.member or problem.name, [math.nan] * len(WAYS))
                row[list(WAYS).index(way)] = FLOOR if mean < FLOOR else mean
        if errors:
            found.append(Audit(algorithm, errors))
    return found
