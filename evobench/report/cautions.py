"""The notes that say where a table's figures are not what they seem."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from evobench.analysis.moments import Floats
from evobench.analysis.samples import Sample
from evobench.analysis.study import Study
from evobench.conventions.metrics import HYPERVOLUME, OWN, PLATEMO
from evobench.inputs.listing import listed
from evobench.report.listing import grouped
from evobench.store.rows import one_line

_BUDGET_SLACK = 0.01  # a library may leave out a last generation that would not fit
_LAST_GENERATION = 0.1  # of the budget: asking for so much more may be the end of a generation
_LONGEST_REASON = 300  # characters
_SETS = {
    "returned": "the set that the algorithm returned",
    "evaluated": "the best of all points that it evaluated",
}


def cautions_of(study: Study) -> Iterator[str]:
    for part in (_flaws, _missing, _infeasible, _spending, _cut_off, _out_of_range, _fronts):
        yield from part(study)


def _name(study: Study, sample: Sample) -> str:
    return f"{study.name_of(sample.label)} on {sample.cell.problem}"


def _names(study: Study, samples: Iterable[Sample]) -> str:
    return listed(_name(study, sample) for sample in samples)


def _flaws(study: Study) -> Iterator[str]:
    for flaw, names in grouped((_name(study, s), s.cell.flaw) for s in study.all()).items():
        if flaw:
            yield f"Warning: {flaw}: {names}. Run the config again to mend them."


def _missing(study: Study) -> Iterator[str]:
    trials, expected = study.experiment.columns, sum(sample.expected for sample in study.all())
    if (stored := trials["trial"].size) < expected:
        yield f"Partial: {stored:,} of {expected:,} trials are stored. Run it again to finish."
    reasons = trials["reason"][trials["status"] != "ok"]
    if len(reasons):
        reason, _ = Counter(reasons).most_common(1)[0]
        commonest = textwrap.shorten(one_line(reason), _LONGEST_REASON)
        yield (
            f"{len(reasons):,} trials failed, and are in no mean. The commonest reason: {commonest}"
        )
    if study.is_contest and any(sample.lost for sample in study.all()):
        yield (
            "An algorithm with failed or infeasible trials is not marked best, and ranks behind "
            "those with a smaller share of them, whatever its mean."
        )


def _infeasible(study: Study) -> Iterator[str]:
    if count := sum(len(sample.violations) for sample in study.all()):
        yield (
            f"{count:,} trials found no feasible point. They are in no mean, success or front, and "
            "rank last by their violation, ahead of failed trials."
        )
    for problem, row in study.samples.items():
        own = [sample for sample in row.values() if sample.cell.origin == "computed"]
        violations = [value for sample in own for value in sample.violations.values()]
        if violations and not any(sample.size for sample in own):
            yield (
                f"Warning: no feasible point was found on {problem}. The least violation is "
                f"{min(violations):.6g}."
            )


def _unfinished(sample: Sample) -> Floats:
    """Return the evaluations of each trial that no target has ended."""
    problem, values = sample.problem, sample.columns["best"]
    ended = np.zeros(sample.size, bool)
    if problem.stop_at is not None:
        ended |= sample.sign() * values <= sample.sign() * problem.stop_at
    if problem.zero_below:
        ended |= sample.errors(values) <= problem.zero_below
    return sample.columns["evaluations"][~ended]


def _spending(study: Study) -> Iterator[str]:
    unstarted = [
        sample
        for sample in study.all()
        if sample.cell.origin == "computed" and sample.cell.budget <= sample.cell.first_population
    ]
    if unstarted:
        needed = max(sample.cell.first_population for sample in unstarted)
        yield (
            f"Warning: the search never began for {_names(study, unstarted)}. The first population "
            f"takes up to {needed:,} evaluations, and so the whole budget: these results are those "
            "of the starting points. Raise the budget, or lower the population."
        )
    early, late = [], []
    for sample in study.all():
        budget, spent = sample.cell.budget, _unfinished(sample)
        short = spent[spent < (1 - _BUDGET_SLACK) * budget]
        if short.size:
            early.append(
                f"{_name(study, sample)} ({short.mean():,.0f} of {budget:,} evaluations on "
                f"average, in {short.size} of {sample.stored} trials)"
            )
        over = spent[spent > (1 + _BUDGET_SLACK) * budget]
        if over.size and sample.cell.origin == "imported":
            late.append(f"{_name(study, sample)} ({over.mean():,.0f} for {budget:,})")
    if early:
        yield f"Stopped before the budget was spent: {listed(early)}."
    if late:
        yield f"Warning: spent more evaluations than the budget: {listed(late)}."


def _cut_off(study: Study) -> Iterator[str]:
    """Warn of searches that asked for much more than the budget, and so may have planned for it."""
    cut = []
    for sample in study.all():
        trials = study.experiment.refusals.get((sample.cell.algorithm, sample.cell.problem), {})
        allowed = _LAST_GENERATION * sample.cell.budget
        count = sum(bool(stopped or refused > allowed) for ((refused, stopped),) in trials.values())
        if count:
            cut.append(f"{_name(study, sample)} ({count} of {sample.stored} trials)")
    if cut:
        yield (
            f"Warning: cut off by the budget while it went on asking: {listed(cut)}. If its "
            "parameters follow a schedule, it never reached the end of that, and may look worse "
            "than it is. Fit its iterations or epochs to the budget."
        )


def _out_of_range(study: Study) -> Iterator[str]:
    samples = study.all()
    if below := [s for s in samples if s.problem.optimum is not None and (s.errors() < 0).any()]:
        yield (
            "Warning: results beyond the stated optimum, so that errors are "
            f"negative: {_names(study, below)}."
        )
    computed = [sample for sample in samples if sample.cell.origin == "computed"]
    if outside := [sample for sample in computed if not sample.values("in_bounds").all()]:
        yield f"Warning: a trial's result lies outside the bounds: {_names(study, outside)}."
    remarks = {(s.problem.suite, s.problem.remark) for s in samples}
    suites = Counter(suite for suite, _ in remarks)
    # A remark that holds for all members of a suite comes under the suite's name.
    whole = {suite for suite, count in suites.items() if suite and count == 1 and len(suites) > 1}
    named = (
        (s.problem.suite if s.problem.suite in whole else s.cell.problem, s.problem.remark)
        for s in samples
    )
    for remark, names in grouped(named).items():
        if remark:
            shared = len(study.problems) > 1 and all(s.problem.remark == remark for s in samples)
            yield f"{'All problems' if shared else names}: {remark.removesuffix('.')}."


def _fronts(study: Study) -> Iterator[str]:
    samples = study.all()
    empty = {sample: (sample.values(HYPERVOLUME.name) == 0).sum() for sample in samples}
    if counts := [f"{_name(study, s)} ({n} of {s.size} trials)" for s, n in empty.items() if n]:
        advice = ""
        if study.convention is OWN:
            advice = " A `reference_point` further out would tell them apart."
        yield (
            "Warning: no point dominates the reference point, so the hypervolume is 0 however good "
            f"the front: {listed(counts)}.{advice}"
        )
    if study.convention is PLATEMO and any(p.name == "wfg1" for p in study.problems.values()):
        yield (
            "WFG1 is the original problem, whose figures are far worse than PlatEMO's. The suite "
            "wfg-platemo has PlatEMO's easier form."
        )
    sets = grouped((study.name_of(s.label), kind) for s in samples for kind in sorted(s.scored))
    for kind, names in sets.items():
        yield f"Scored on {_SETS.get(kind, kind)} ({kind}): {names}."
    if unlike := [problem for problem in study.problems if not study.scored_alike(problem)]:
        yield (
            f"Warning: on {listed(unlike)} the scores are of unlike sets, and are not comparable: "
            "no ranks, and no tests between unlike ones. An algorithm that returns its final "
            "points is scored on those."
        )
