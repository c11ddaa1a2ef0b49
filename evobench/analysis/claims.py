"""Test the claims that a paper makes in prose."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from evobench.analysis import moments
from evobench.analysis.moments import Floats
from evobench.analysis.ranktests import rank_sum
from evobench.analysis.samples import Results, Sample
from evobench.analysis.verdicts import against_rival
from evobench.published.entries import Row, rows_of
from evobench.published.papers import Claim
from evobench.store.manifest import Published

_Row = list[Sample]  # of one problem
_QUOTED_WORDS = {"better": "holds", "worse": "reversed", "not comparable": "not comparable"}
_RANGE = re.compile(r"(\w+)=([\d.]+?)(?:\.\.([\d.]+))?")  # of a swept parameter: pcu=0.1..0.4


@dataclass(frozen=True)
class Tested:
    claim: Claim
    problem: str
    statement: str
    word: str
    measured: str
    # For each variant, the word that the claim gets with the variant in its algorithm's place.
    variants: dict[str, str] = field(default_factory=dict)

    @property
    def timed(self) -> bool:
        """Say whether it rests on measured times, which may differ in the next run."""
        return "seconds" in self.claim.metric


def weigh_claims(results: Results) -> list[Tested]:
    """Test each claim on each problem that it names, for each number of objectives that was run.

    Of several algorithms with one published name, the first gets the verdict. The others are
    variants: the claims are tested again with each of them in its place.
    """
    published = results.manifest.published
    if published is None:
        return []
    named = [spec for spec in results.algorithms.values() if spec.published_as]
    first = {spec.published_as: spec.label for spec in reversed(named) if not spec.swept}
    swept = {spec.label for spec in named if spec.swept}
    tested = _weigh(results, published, {*first.values(), *swept})
    for spec in named:
        if not spec.swept and spec.label != first[spec.published_as]:
            labels = {*(first | {spec.published_as: spec.label}).values(), *swept}
            words = {_key(other): other.word for other in _weigh(results, published, labels)}
            for k, one in enumerate(tested):
                if _key(one) in words:
                    tested[k] = replace(one, variants=one.variants | {spec.label: words[_key(one)]})
    return tested


def _key(tested: Tested) -> tuple[str, str, str]:
    return tested.claim.id, tested.problem, tested.statement


def _weigh(results: Results, published: Published, algorithms: set[str]) -> list[Tested]:
    tested: list[Tested] = []
    rivals = {labels[1:]: row for labels, row in rows_of(published.rivals).items()}
    for claim in published.claims:
        if claim.table and claim.table not in published.table.split(" and "):
            continue
        if claim.quoted:
            for sample in results.all():
                if sample.label in algorithms and _is_subject(sample, claim):
                    tested += _against_quoted(claim, sample, results, published, rivals)
            continue
        for scope, labels in _scopes(results, claim):
            rows = [
                [s for s in results.samples[label].values() if s.label in algorithms and s.size]
                for label in labels
            ]
            if claim.kind != "relations":
                tested += _summary(claim, scope, rows)
                continue
            for label, row in zip(labels, rows, strict=True):
                for relation in claim.relations:
                    tested += _relation(claim, label, row, relation, published.alike)
    return tested


def _named(row: _Row, name: str) -> list[Sample]:
    """Return the sample that the paper knows by this name, or those of a sweep in this range."""
    if not (found := _RANGE.fullmatch(name)):
        return [s for s in row if s.algorithm.published_as == name and not s.algorithm.swept]
    key, low, high = found[1], float(found[2]), float(found[3] or found[2])
    return [
        s for s in row if {*s.algorithm.swept} == {key} and low <= s.algorithm.swept[key] <= high
    ]


def _scores(samples: list[Sample], metric: str) -> Floats:
    """Return the scores of all the samples' runs. Lower is better, and a failed trial is worst."""
    if metric == "error":
        return np.concatenate([np.r_[s.errors(), [np.inf] * s.failed] for s in samples])
    return np.concatenate([sample.scores(metric) for sample in samples])


def _scopes(results: Results, claim: Claim) -> Iterator[tuple[str, list[str]]]:
    """Yield the sets of problems that a claim is about, one for each number of objectives."""
    variants: dict[str, dict[int, str]] = {}
    for label, problem in results.problems.items():
        member = problem.member or label.upper()
        if member in claim.problems or (problem.member and not claim.problems):
            variants.setdefault(member, {}).setdefault(problem.objectives, label)
    if not variants or len(variants) < (len(claim.problems) or claim.problem_count):
        return
    counts = sorted({m for own in variants.values() if len(own) > 1 for m in own}, reverse=True)
    for count in counts or [0]:
        labels = [own.get(count, next(iter(own.values()))) for own in variants.values()]
        if claim.problems:
            yield ", ".join(labels), labels
        elif count:
            yield f"all, M={count}", labels
        else:
            yield "all", labels


def _incomparable(samples: list[Sample], metrics: list[str]) -> str:
    measures = ["best" if metric == "error" else metric for metric in metrics]
    for sample in samples:
        if sample.cell.not_comparable or any(sample.values(m).size == 0 for m in measures):
            return sample.cell.not_comparable or "the metric is not computed"
    return ""


def _relation(
    claim: Claim, scope: str, row: _Row, relation: str, alike: dict[str, float]
) -> list[Tested]:
    """A < B holds if a rank-sum test says so. A ~ B holds if it cannot tell, or they are close."""
    first, operator, second = relation.split()
    sides = [_named(row, first), _named(row, second)]
    if not all(sides):
        return []
    if reason := _incomparable([*sides[0], *sides[1]], claim.metric):
        return [Tested(claim, scope, relation, "not comparable", reason)]
    metric = claim.metric[0]
    scores = [_scores(side, metric) for side in sides]
    medians = [float(np.median(side)) for side in scores]
    measured = "{:.3g} against {:.3g}".format(*medians)
    if claim.below:
        scores = [(side >= claim.below).astype(float) for side in scores]
        measured = "{:.0%} against {:.0%} succeed".format(*(1 - side.mean() for side in scores))
    sign = rank_sum(*scores).sign
    if operator == "~":
        close = max(medians) <= alike[metric] * min(medians)
        word = "holds" if sign == "=" or close else "reversed"
    else:
        word = {"+": "holds", "=": "undecided", "-": "reversed"}[sign]
    return [Tested(claim, scope, relation, word, measured)]


def _is_subject(sample: Sample, claim: Claim) -> bool:
    """Say whether the sample is a rerun of the claim's algorithm, on one of its problems."""
    spec = sample.algorithm
    is_rerun = spec.published_as == claim.algorithms[0] and not spec.swept and sample.size > 0
    return is_rerun and (not claim.problems or sample.problem.member in claim.problems)


def _against_quoted(
    claim: Claim,
    sample: Sample,
    results: Results,
    published: Published,
    rivals: dict[tuple[str, str], Row],
) -> Iterator[Tested]:
    """Test a claim against quoted rivals. It holds if the rerun is `better` than their row."""
    problem, own = sample.cell.problem, results.published_row(sample)
    for name in claim.quoted:
        row = rivals.get((problem.casefold(), name.casefold()), {})
        statistic = "mean" if claim.metric == ["error"] else claim.metric[0]
        for (printed, target), entry in row.items():
            if printed != statistic or (claim.targets and target not in claim.targets):
                continue
            statement = f"{claim.algorithms[0]} < {name} (quoted)"
            if target is not None:
                statement += f", to {target:g}"
            verdict = against_rival(sample, own, row, published, target)
            word = _QUOTED_WORDS.get(verdict.word, "undecided")
            theirs = f"{float(entry.value):.6g}" if entry.value else "never"
            measured = verdict.reason or f"{_mean_of(sample, target)} against {theirs}"
            yield Tested(claim, problem, statement, word, measured)


def _mean_of(sample: Sample, target: float | None) -> str:
    """Return, as text, the mean final value or the mean evaluations that reached the target."""
    if target is None:
        return f"{moments.mean(sample.values()):.6g}"
    counts = sample.reaching(target)
    reached = counts[np.isfinite(counts)]
    if reached.size == 0:
        return "never"
    share = f" ({reached.size} of {counts.size} trials)" if reached.size < counts.size else ""
    return f"{moments.mean(reached):.0f}{share}"


def _summary(claim: Claim, scope: str, rows: list[_Row]) -> list[Tested]:
    names = claim.algorithms or [sample.algorithm.published_as for sample in rows[0]]
    groups = [[_named(row, name) for name in names] for row in rows]
    if not names or not all(map(all, groups)):
        return []
    samples = [sample for row in groups for group in row for sample in group]
    if reason := _incomparable(samples, claim.metric):
        return [Tested(claim, scope, claim.text, "not comparable", reason)]
    if claim.kind == "threshold":
        scores = _scores(samples, claim.metric[0])
        under = int((scores < claim.below).sum())
        holds, measured = under >= claim.share * scores.size, f"{under} of {scores.size} runs"
        return [Tested(claim, scope, claim.text, "holds" if holds else "reversed", measured)]

    medians = [[np.median(_scores(g, m)) for g in row] for row in groups for m in claim.metric]
    ranks = np.array([moments.ranks(np.array(row)) for row in medians])
    if claim.kind == "wins":
        wins, needed = int((ranks[:, 0] == ranks.min(axis=1)).sum()), claim.share * len(ranks)
        # One problem either way is within what another seed changes.
        if wins >= needed:
            word = "holds"
        elif wins + 1 >= needed:
            word = "undecided"
        else:
            word = "reversed"
        return [Tested(claim, scope, claim.text, word, f"best median on {wins} of {len(ranks)}")]
    mean = ranks.mean(axis=0)
    side = -1 if claim.kind == "last" else 1
    rival = 1 + int(np.argmin(side * mean[1:]))
    lead = side * (mean[rival] - mean[0])
    if lead > 0:
        word = "holds"
    elif lead == 0:
        word = "undecided"
    else:
        word = "reversed"
    measured = f"mean rank {mean[0]:.2f}; {names[rival]} {mean[rival]:.2f}"
    return [Tested(claim, scope, claim.text, word, measured)]
