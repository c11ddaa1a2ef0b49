"""Turn a config's `runs` of several objectives into an algorithm whose fronts are already there."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from evobench.engine.arrays import Floats
from evobench.imports.base import FinalSet
from evobench.imports.fronts import Fronts, read_fronts
from evobench.imports.paths import RUN, SLOT
from evobench.inputs.errors import InputError
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.planning import metrics
from evobench.planning.config import KEYS_OF_RUNS, AlgorithmEntry
from evobench.store.rows import Outcome
from evobench.store.specs import AlgorithmSpec, ProblemSpec

_OTHER_BUDGET = 0.1  # by more than this share, a count is no last generation's overshoot
_BEYOND_THE_FRONT = 0.05  # of its range in every objective, which no rounding explains
_POINTS_TRIED = 200  # of the true front


@dataclass(frozen=True)
class ImportedFronts:
    spec: AlgorithmSpec
    runs: dict[str, list[FinalSet]]  # by problem label

    def account(self) -> str:
        """Return a paragraph on what was taken from the files."""
        count = sum(map(len, self.runs.values()))
        return (
            f"{self.spec.label}: the fronts of {count:,} runs on {len(self.runs):,} of the "
            f"problems, from {self.spec.citation}. {self.spec.remark}"
        )

    def usual_budget(self, problem: ProblemSpec) -> None:
        """Return None, as no competition gives these runs a budget."""

    def problem_run(self, problem: ProblemSpec) -> ProblemSpec:
        """Return the problem that these runs were really made on."""
        if problem.name != "wfg1" or not _are_platemos(self.runs.get(problem.label, [])):
            return problem
        logging.getLogger("evobench").warning(
            "%s: PlatEMO's WFG1 is an easier problem, so on %s its runs are not compared with the "
            "others. The suite wfg-platemo gives all of them that problem.",
            *(self.spec.label, problem.label),
        )
        return problem.model_copy(update={"name": "wfg1-platemo"})

    def outcomes(self, problem: ProblemSpec, budget: int) -> list[Outcome]:
        """Return the runs without their scores, which are taken only when they are stored."""
        runs = self.runs.get(problem.label, [])
        for run in runs:
            if run.evaluations and abs(run.evaluations - budget) > _OTHER_BUDGET * budget:
                raise KeyFault(
                    "budget",
                    f"a run of {self.spec.label} on {problem.label} spent {run.evaluations:,} "
                    f"evaluations, and its budget here is {budget:,}",
                )
        return [_outcome(run, number, problem) for number, run in enumerate(runs, 1)]


def _are_platemos(runs: list[FinalSet]) -> bool:
    return any(run.is_platemos for run in runs)


def _minimised(run: FinalSet, problem: ProblemSpec) -> Floats:
    """Return the run's finite, distinct, non-dominated points, with every objective minimised.

    PlatEMO's files have every objective minimised already.
    """
    f = run.points if run.is_platemos else run.points * problem.signs
    return f[metrics.best_distinct(f)]


def _outcome(run: FinalSet, number: int, problem: ProblemSpec) -> Outcome:
    outcome = Outcome(problem.dimension, number, None, run.evaluations, run.seconds)
    outcome.front = (_minimised(run, problem) * problem.signs).tolist()
    if outcome.front:
        outcome.points, outcome.scored = [[] for _ in outcome.front], "returned"
    else:
        outcome.reason = "the file has no feasible point with finite values"
    return outcome


def fronts_of(entry: AlgorithmEntry, folder: Path, problems: list[ProblemSpec]) -> ImportedFronts:
    """Return the fronts that the entry names. Raise a KeyFault if a key or a file is wrong."""
    for key in KEYS_OF_RUNS:
        if key != "dimension" and getattr(entry, key):
            raise KeyFault(key, "is for runs with one objective")
    chosen = [problem for problem in problems if entry.dimension in (None, problem.dimension)]
    if not chosen:
        raise KeyFault("dimension", f"no problem of the config has dimension {entry.dimension}")
    pattern = entry.runs or ""
    try:
        found = read_fronts(folder, pattern, chosen)
    except InputError as error:
        raise KeyFault("runs", str(error)) from None
    for problem in chosen:
        _refuse_impossible(found.runs.get(problem.label, []), problem)
    label = entry.label or _label_in(pattern)
    spec = AlgorithmSpec(
        label=label,
        name=label,
        origin="imported",
        sourcing="imported",
        citation=Path(pattern).name,
        remark=" ".join(_remarks(found)),
        published_as=entry.published_as or "",
    )
    return ImportedFronts(spec, found.runs)


def _label_in(pattern: str) -> str:
    """Return the words before the first slot of the file's name, or else of a folder's."""
    for part in reversed(Path(pattern).with_suffix("").parts):
        word = SLOT.split(part.partition(RUN)[0])[0].strip("_-. ")
        if word and word.upper() != "FUN":  # FUN is jMetal's name for every front
            return word
    return "imported"


def _refuse_impossible(runs: list[FinalSet], problem: ProblemSpec) -> None:
    """Refuse points far beyond a built-in front, as normalised or negated objectives would be."""
    front = metrics.true_front(problem) if runs and not problem.front else None
    if front is None:
        return
    some = front.sample[:: max(len(front.sample) // _POINTS_TRIED, 1)]
    shifted = some - _BEYOND_THE_FRONT * np.ptp(front.sample, axis=0)
    for number, run in enumerate(runs, 1):
        if (_minimised(run, problem)[:, None] < shifted).all(axis=2).any():
            raise KeyFault(
                "runs",
                f"run {number} on {problem.label} has a point far beyond the true front. Are its "
                "objectives normalised, or of another problem?",
            )


def _remarks(found: Fronts) -> Iterator[str]:
    sizes = sorted(len(run.points) for runs in found.runs.values() for run in runs)
    span = f"{sizes[0]:,}"
    if sizes[-1] > sizes[0]:
        span += f" to {sizes[-1]:,}"
    yield (
        f"Each has {span} points, and is scored on those that are not dominated. More points give "
        "better scores, so compare that number with the other algorithms' populations."
    )
    yield from found.remarks
    most = max(map(len, found.runs.values()))
    fewer = [f"{label} has {len(runs)}" for label, runs in found.runs.items() if len(runs) < most]
    if fewer:
        yield f"Where others have {most} runs, {listed(fewer)}."
