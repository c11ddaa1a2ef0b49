"""The CEC competitions' scores, each by its own year's rules.

The rules compare errors exactly, so here no difference is too small to count.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from evobench.analysis import moments
from evobench.analysis.moments import Floats
from evobench.analysis.samples import Results, Sample
from evobench.conventions.protocols import Scoring, protocol_of
from evobench.inputs.listing import listed

_HALF = 50.0  # of the 100 points, for the errors and for the ranks
_DIGITS = 10

Row = dict[str, Sample]  # on one problem, by algorithm
Parts = dict[str, dict[str, float]]  # by algorithm: the sums that its score is made of, and `score`


@dataclass(frozen=True)
class Scores:
    scoring: Scoring
    problems: list[str]  # that count
    parts: Parts = field(default_factory=dict)
    departures: list[str] = field(default_factory=list)  # from the competition's protocol
    refusal: str = ""  # why there are no scores


def competition_scores(results: Results) -> list[Scores]:
    """Return the scores of each competition that the experiment has problems of."""
    problems: dict[Scoring, list[str]] = {}
    for label, spec in results.problems.items():
        scoring = protocol_of(spec.suite).scoring
        is_weighted = scoring and (not scoring.weights or spec.dimension in dict(scoring.weights))
        if scoring and is_weighted and results.same_problem(label):
            problems.setdefault(scoring, []).append(label)
    found = (_scores(results, scoring, labels) for scoring, labels in problems.items())
    return [scores for scores in found if scores]


def _scores(results: Results, scoring: Scoring, problems: list[str]) -> Scores | None:
    """Return one competition's scores, or None if there is too little to score.

    An algorithm takes part if it has runs on any of the problems. A problem counts if all who take
    part have runs on it.
    """
    rows = {p: {a: s for a, s in results.samples[p].items() if s.stored} for p in problems}
    entrants = {label for row in rows.values() for label in row}
    rows = {problem: row for problem, row in rows.items() if len(row) == len(entrants)}
    if not rows or len(entrants) < (1 if scoring.rule == "digits" else 2):
        return None
    if refusal := _refusal(scoring, list(rows.values())):
        return Scores(scoring, list(rows), refusal=refusal)
    parts = _RULES[scoring.rule](list(rows.values()), scoring)
    return Scores(scoring, list(rows), parts, list(_departures(scoring, list(rows.values()))))


def _refusal(scoring: Scoring, rows: list[Row]) -> str:
    samples = [sample for row in rows for sample in row.values()]
    if scoring.rule == "digits":  # a failed trial has no correct digit
        return ""
    if scoring.rule != "trials":
        lost = listed(sample.label for sample in samples if sample.lost)
        return f"some trials of {lost} failed" if lost else ""
    if any(len({sample.stored for sample in row.values()}) > 1 for row in rows):
        return "it counts trials, and the algorithms have different numbers of them"
    untimed = [
        s.label for s in samples if np.isnan(s.columns["evaluations"][_errors(s) == 0]).any()
    ]
    if untimed:
        return f"it needs the evaluations of each solved run, which {listed(untimed)} lacks"
    return ""


def _departures(scoring: Scoring, rows: list[Row]) -> Iterator[str]:
    samples = [sample for row in rows for sample in row.values()]
    protocols = [protocol_of(sample.problem.suite) for sample in samples]
    if len(rows) != scoring.problems:
        yield f"{len(rows)} of its {scoring.problems} problems"
    runs = {s.stored for s, own in zip(samples, protocols, strict=True) if s.stored != own.runs}
    if runs:
        yield f"{listed(sorted(runs))} runs, not {protocols[0].runs}"
    budgets = [own.budget(s.problem.dimension) for s, own in zip(samples, protocols, strict=True)]
    if any(usual not in (None, s.cell.budget) for s, usual in zip(samples, budgets, strict=True)):
        yield "other budgets"


def _errors(sample: Sample) -> Floats:
    """Return the errors with every digit that an imported file had, and 0 for a solved run."""
    return np.where(sample.errors() <= 0, 0.0, sample.columns["stored_error"])


def _mean_errors(row: Row) -> Floats:
    return np.array([moments.mean(_errors(sample)) for sample in row.values()])


def _two_halves(rows: list[Row], scoring: Scoring, name: str, terms: list[Floats]) -> Parts:
    """Score = 50 min(S) / S + 50 min(SR) / SR, where S sums the terms and SR the means' ranks."""
    weight = dict(scoring.weights)
    weights = np.array([weight[next(iter(row.values())).problem.dimension] for row in rows])
    ranks = [moments.exact_ranks(_mean_errors(row)) for row in rows]
    sums = [(weights[:, None] * np.array(each)).sum(axis=0).tolist() for each in (terms, ranks)]
    parts = {}
    for label, errors, ranked in zip(rows[0], *sums, strict=True):
        shares = min(sums[0]) / errors if errors else 1.0, min(sums[1]) / ranked
        parts[label] = {name: errors, "SR": ranked, "score": _HALF * sum(shares)}
    return parts


def _by_mean_errors(rows: list[Row], scoring: Scoring) -> Parts:
    return _two_halves(rows, scoring, "SE", [_mean_errors(row) for row in rows])


def _by_best_errors(rows: list[Row], scoring: Scoring) -> Parts:
    bests = [np.array([_errors(sample).min() for sample in row.values()]) for row in rows]
    return _two_halves(rows, scoring, "SNE", [best / (best.max() or 1.0) for best in bests])


def _by_trials(rows: list[Row], scoring: Scoring) -> Parts:
    """A trial earns 1 for each rival's trial that it beats, and 0.5 for a tie."""
    totals = dict.fromkeys(rows[0], 0.0)
    for row in rows:
        keys = [_order_of_trials(sample) for sample in row.values()]
        ranks = moments.exact_ranks(-np.concatenate(keys)).reshape(len(row), -1)  # the worst is 1
        runs = ranks.shape[1]
        for label, own in zip(row, ranks, strict=True):
            totals[label] += float(own.sum()) - runs * (runs + 1) / 2
    return {label: {"score": total} for label, total in totals.items()}


def _order_of_trials(sample: Sample) -> Floats:
    """Return a sort key for each trial, where lower is better.

    Solved trials have keys below 0, in order of their evaluations. The unsolved follow in order of
    their errors, and the failed come last.
    """
    errors, spent = _errors(sample), sample.columns["evaluations"]
    return np.r_[np.where(errors == 0, -1 / (1 + spent), errors), np.full(sample.lost, math.inf)]


def _by_digits(rows: list[Row], scoring: Scoring) -> Parts:
    """A function scores the mean count of correct digits, over the better half of its runs."""
    limits = 10.0 ** -np.arange(_DIGITS)
    totals = dict.fromkeys(rows[0], 0.0)
    for row in rows:
        for label, sample in row.items():
            digits = np.r_[(_errors(sample)[:, None] < limits).sum(axis=1), np.zeros(sample.lost)]
            totals[label] += float(np.sort(digits)[sample.stored // 2 :].mean())
    return {label: {"score": total} for label, total in totals.items()}


_RULES: dict[str, Callable[[list[Row], Scoring], Parts]] = {
    "mean errors": _by_mean_errors,
    "best errors": _by_best_errors,
    "trials": _by_trials,
    "digits": _by_digits,
}
