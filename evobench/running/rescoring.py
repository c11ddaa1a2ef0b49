"""Score fronts that no trial has just found: imported ones, and stored ones by other metrics."""

from dataclasses import replace

import numpy as np

from evobench.conventions.metrics import METRICS
from evobench.planning.metrics import Scorer
from evobench.store.manifest import Manifest
from evobench.store.rows import COLUMNS, FRONTS, TRIALS, Key, Lines, Outcome, by_name, joined
from evobench.store.specs import Labels


class Rescorer:
    def __init__(self, manifest: Manifest) -> None:
        self._manifest = manifest
        self._latest: tuple[Labels, Scorer] | None = None  # trials come a cell at a time

    def imported(self, key: Key, outcome: Outcome) -> Outcome:
        """Return the run with the scores of its front, if it has one."""
        if not outcome.front:
            return outcome
        return replace(outcome, metrics=self._scores(key[:2], outcome.front))

    def stored(self, key: Key, lines: Lines) -> Lines:
        """Return a stored trial's lines with the scores that the manifest asks for."""
        front = [list(map(float, line.partition(b",")[2].split())) for line in lines[FRONTS]]
        scores = self._scores(key[:2], front) if front else {}
        columns = COLUMNS[TRIALS][2:]
        row = by_name(lines[TRIALS][0], columns)
        row |= {name: repr(scores[name]) if name in scores else "" for name in METRICS}
        return lines | {TRIALS: [joined(row, columns).encode()]}

    def _scores(self, labels: Labels, front: list[list[float]]) -> dict[str, float]:
        problem = self._manifest.problem_of(labels)
        if self._latest is None or self._latest[0] != labels:
            self._latest = labels, Scorer(problem)
        return self._latest[1](np.array(front) * problem.signs)
