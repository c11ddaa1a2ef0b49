"""Turn a config's `runs` into algorithms whose trials are already there."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from evobench.conventions.protocols import NUMBERINGS, protocol_of, suite_numbered
from evobench.engine.sources import digest
from evobench.imports.base import Found, Options, Run
from evobench.imports.paths import RUN, SLOT
from evobench.inputs.errors import InputError, unknown
from evobench.inputs.listing import listed
from evobench.inputs.schema import KeyFault
from evobench.planning.config import AlgorithmEntry
from evobench.problems.suites import SUITES
from evobench.published.labels import algorithm_among, number_of
from evobench.store.rows import TRIALS, Outcome, columns_in, joined
from evobench.store.specs import AlgorithmSpec, ProblemSpec

REVISION = 1  # raised when a file that was accepted gives other runs than before
_NO_VALUE = "the file has no finite value for it"
_HASHED_FORMAT = 2  # the first that had imported runs
_MOST_NAMED = 8
_ROUNDING = 5e-3  # of a number printed to three digits
_CLEAR_MAJORITY = 2  # the votes for errors must be more than this many times those for raw values


@dataclass(frozen=True)
class Imported:
    spec: AlgorithmSpec
    runs: dict[str, list[Run]]  # by problem label
    errors: bool  # whether the optimum has been subtracted

    def account(self) -> str:
        """Return a paragraph on what was taken from the files."""
        runs = [run for own in self.runs.values() for run in own]
        failed = sum(not math.isfinite(run.value) for run in runs)
        return (
            f"{self.spec.label}: {len(runs):,} runs ({failed:,} failed) on {len(self.runs):,} of "
            f"the problems, from {self.spec.citation}. {self.spec.remark}"
        )

    def usual_budget(self, problem: ProblemSpec) -> int | None:
        """Return the competition's budget if the runs have its checkpoints, or else None."""
        traced = any(run.progress for run in self.runs.get(problem.label, []))
        return protocol_of(problem.suite).budget(problem.dimension) if traced else None

    def problem_run(self, problem: ProblemSpec) -> ProblemSpec:
        return problem

    def outcomes(self, problem: ProblemSpec, budget: int) -> list[Outcome]:
        runs = enumerate(self.runs.get(problem.label, []), 1)
        return [self._outcome(run, number, problem, budget) for number, run in runs]

    def _outcome(self, run: Run, number: int, problem: ProblemSpec, budget: int) -> Outcome:
        def value_of(given: float) -> float:
            if not self.errors:
                return given
            return (problem.optimum or 0.0) + (-given if problem.maximize[0] else given)

        outcome = Outcome(problem.dimension, number, None, run.evaluations, run.seconds)
        if not math.isfinite(run.value):
            if run.status in ("", "failed"):  # so that the rows which 0.2.0 stored stay as they are
                return replace(outcome, reason=_NO_VALUE)
            return replace(outcome, reason=f"its status in the file is '{run.status}'")
        outcome.best, outcome.violation = value_of(run.value), run.violation
        if not run.violation:
            exact = 0.0 if abs(run.value) < problem.zero_below else run.value
            outcome.error = exact if self.errors else problem.error_of(run.value)
        if run.progress:
            from evobench.imports.competition import checkpoints

            outcome.evaluations = end = min(run.evaluations or budget, budget)
            counts = (min(max(1, count), end) for count in checkpoints(run, budget))
            marks = dict(zip(counts, (value for _, value in run.progress), strict=True))
            outcome.trace = [(at, value_of(value)) for at, value in marks.items()]
        return outcome


def content_of(outcomes: list[Outcome]) -> str:
    """Return a hash of the runs, which no later format changes.

    Why a run failed is left out, as it changes no number. So are the scores of a front, which
    follow from its points.
    """
    lines: list[bytes] = []
    for outcome in outcomes:
        reason = _NO_VALUE if outcome.reason else outcome.reason
        plain = replace(outcome, reason=reason, metrics={})
        row = joined(plain.row(), columns_in(TRIALS, _HASHED_FORMAT)[2:])
        files = plain.lines() | {TRIALS: [row.encode(errors="replace")]}
        lines += chain.from_iterable(files.values())
    return digest(lines)


def imported_of(entry: AlgorithmEntry, folder: Path, problems: list[ProblemSpec]) -> list[Imported]:
    """Return the algorithms whose runs the entry names.

    If the entry names no algorithm and has no label, all the algorithms of the file are returned.
    Raise a KeyFault if a key or a file is wrong.
    """
    from evobench.imports.files import read_files  # most runs need no reader of tables

    if RUN in (entry.runs or ""):
        raise KeyFault("runs", f"{RUN} is for fronts; with one objective, a file has all its runs")
    chosen = [problem for problem in problems if entry.dimension in (None, problem.dimension)]
    if not chosen:
        raise KeyFault("dimension", f"no problem of the config has dimension {entry.dimension}")
    suites = {problem.suite for problem in chosen}
    members = list(SUITES.get(suites.pop(), ())) if len(suites) == 1 else []
    try:
        results = read_files(folder, chosen, members, _options_of(entry))
    except InputError as error:
        raise KeyFault("runs", str(error)) from None
    wanted = entry.algorithm
    if not wanted and len(results) > 1:
        wanted = entry.label
    if wanted and list(results) != [""]:
        if (name := algorithm_among(wanted, results)) is None:
            raise KeyFault("algorithm", unknown("algorithm of the file", wanted, results))
        results = {name: results[name]}
    return [_described(entry, name, found, problems) for name, found in results.items()]


def _options_of(entry: AlgorithmEntry) -> Options:
    return Options(
        runs=entry.runs or "",
        sheet=entry.sheet or "",
        label=entry.label,
        algorithm=entry.algorithm,
        column=entry.column,
        runs_in=entry.runs_in,
        values=entry.values,
        where=entry.where,
        headings=entry.headings,
        ignore=tuple(entry.ignore),
        statuses=entry.statuses,
    )


def _check_numbering(file: str, found: Found, present: list[ProblemSpec]) -> None:
    """Raise a KeyFault if the file numbers the functions otherwise than the config.

    Such a file would give each function the runs of its neighbour.
    """
    others = [*found.unmatched, *found.other_labels]
    if 0 in map(number_of, others):
        raise KeyFault("runs", f"{file} counts its problems from 0; label them as the config does")
    labels = [*others, *(problem.member for problem in present)]
    numbers = {number for number in map(number_of, labels) if number is not None}
    for ours in sorted({problem.suite for problem in present}):
        if (theirs := suite_numbered(ours, numbers)) != ours:
            numbering = NUMBERINGS[theirs]
            fault = f"{file} numbers {numbering.competition}'s functions {numbering.labels}"
            raise KeyFault("runs", f"{fault}; for that, use the suite {theirs}")
        own = {number_of(member) or 0 for member in SUITES.get(ours, ())}
        are_as_many = len(own) > 1 and len(numbers) == len(own)
        if are_as_many and min(numbers) > min(own) and max(numbers) > max(own):
            spans = [f"{min(each)} to {max(each)}" for each in (numbers, own)]
            fault = f"{file} numbers its problems {spans[0]}, and {ours} has {spans[1]}"
            raise KeyFault("runs", f"{fault}; label them as the config does")


def _described(
    entry: AlgorithmEntry, name: str, found: Found, problems: list[ProblemSpec]
) -> Imported:
    file = Path(entry.runs or "").name
    if found.runs and not any(found.runs.values()):
        raise KeyFault("runs", f"{file} has labels, but no runs")
    if not found.runs:
        fault = f"no run of {name or file} matches a problem of the config; it has "
        raise KeyFault("runs", fault + listed(found.unmatched, _MOST_NAMED))
    present = [problem for problem in problems if problem.label in found.runs]
    _check_numbering(file, found, present)
    values = entry.values or found.values or _inferred_values(found, present)
    if values == "errors" and (blind := [p.label for p in present if p.optimum is None]):
        raise KeyFault("values", f"errors need an `optimum`, and {blind[0]} has none")
    label = entry.label or name or SLOT.sub("", Path(file).stem).strip("_- ") or "imported"
    if not (label + name + file).isprintable():
        fault = f"the name {name or file!r} has a tab, a line break or a control character"
        raise KeyFault("runs", f"{fault}; remove that")
    spec = AlgorithmSpec(
        label=label,
        name=name or label,
        origin="imported",
        sourcing="imported",
        citation=file,
        remark=" ".join(dict.fromkeys(_remarks(found, present, values))),
        published_as=entry.published_as or "",
    )
    return Imported(spec, found.runs, values == "errors")


def _remarks(found: Found, present: list[ProblemSpec], values: str) -> Iterator[str]:
    """Yield what was taken from the files, and what was not."""
    yield f"Taken: {found.source}."
    if any(problem.optimum for problem in present):
        yield f"The numbers are read as {'errors' if values == 'errors' else 'raw values'}."
    yield from found.remarks
    if found.unmatched:
        yield f"The runs on {listed(found.unmatched, _MOST_NAMED)} match no problem here."
    most = max(map(len, found.runs.values()))
    fewer = [f"{label} has {len(runs)}" for label, runs in found.runs.items() if len(runs) < most]
    if fewer:
        yield (
            f"Where others have {most} runs, {listed(fewer, _MOST_NAMED)}. Missing runs, and "
            "blanks after the last, are not counted as failed: write nan for a run that failed."
        )
    if any(problem.constrained for problem in present):
        yield "They count as feasible, unless a column `violation` or `feasible` says otherwise."


def _inferred_values(found: Found, problems: list[ProblemSpec]) -> str:
    """Return whether the numbers are "raw" or "errors". Raise a KeyFault if they leave doubt."""
    votes: Counter[str] = Counter()
    for problem in problems:
        runs = found.runs[problem.label]
        numbers = [run.value for run in runs if math.isfinite(run.value) and not run.violation]
        if numbers and problem.optimum is not None and (problem.optimum or problem.maximize[0]):
            votes[_vote(numbers, problem.optimum, problem.maximize[0])] += 1
    may_be_raw = not (votes["errors"] or votes["not raw"])
    may_be_errors = not votes["negative"] and all(p.optimum is not None for p in problems)
    looks_raw = votes["raw"] and not found.has_checkpoints
    if may_be_raw and (not votes or looks_raw or not may_be_errors):
        return "raw"
    # A competition's files hold errors, but its code returns raw values, which are positive.
    by_custom = found.has_checkpoints and all((p.optimum or 0) <= 0 for p in problems)
    if may_be_errors and (votes["errors"] > _CLEAR_MAJORITY * votes["raw"] or by_custom):
        return "errors"
    raise KeyFault("values", "its numbers could be `errors` from the optimum, or `raw`; say which")


def _vote(numbers: list[float], optimum: float, maximize: bool) -> str:
    """Return what the runs of one problem suggest that the numbers are, or '' for nothing.

    One run beyond the optimum rules out raw values, and one below 0 rules out errors.
    """
    gaps = [optimum - number if maximize else number - optimum for number in numbers]
    rounding, near = _ROUNDING * abs(optimum), abs(optimum) / 2
    negative = min(numbers) < -rounding
    if min(gaps) < -rounding:  # just beyond, it may be a raw value of an infeasible point
        return "errors" if min(gaps) < -near and not negative else "not raw"
    if negative:
        return "negative"
    return "raw" if statistics.median(gaps) < near else ""
