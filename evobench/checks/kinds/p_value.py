"""A p-value that its runs, its mark, its rank sums or its results rule out.

A rank test of n runs has finitely many outcomes, and so a least p-value. It gives one certain
p-value whenever the two samples do not overlap, and that value tells n. R+ and R- fix the p-value
of the signed-rank test. Means that are many stds apart force a small one. `tails.py` has the
formulas, for each usual way of computing them.
"""

import re
from collections.abc import Iterator
from decimal import Decimal

from evobench.checks import tails
from evobench.checks.comparisons import Comparison, Results, comparisons_in, untied_pairs
from evobench.checks.figures import algorithm_key, digits_of, grouped, is_most, lenient, problem_key
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.marks import Mark
from evobench.checks.paper import ResultRow, ReviewedPaper, Subject, case_of, first_in
from evobench.published.consistency import MOST_RUNS
from evobench.published.labels import number_of
from evobench.published.passages import Scope
from evobench.published.records import Record

_KIND = FindingKind.P_VALUE
_RANK_TEST = re.compile(r"wilcoxon|mann.?whitney|rank.?sum|signed.?rank|秩和", re.I)
_OTHER_TEST = re.compile(r"\bt.?tests?\b|student|welch|anova|kruskal|friedman|post.?hoc", re.I)
_ADJUSTED = re.compile(r"holm|bonferroni|hochberg|finner|adjusted|corrected", re.I)
_LEVEL = re.compile(
    r"(?:α|alpha|significance(?: level)?|level of significance)\D{0,12}(0\.(?:01|05|10?))(?!\d)"
    r"|(0\.(?:01|05|10?)) (?:significance|level)"
)
_USUAL_LEVEL = 0.05
_LOOSEST_LEVEL = 0.1
_FEWEST_RECURRING = 4
_FEWEST_RECURRING_DIGITS = 3
_RUNS_TRIED = range(5, 101)
_MARGIN = 1.5  # ties move a p-value by less than this factor
_SPLIT_TIES_MARGIN = 3  # ties that are split in R+ and R- may have been dropped in the test
_FORCED_MARGIN = 10  # a p-value must be this many times the greatest that the results allow
_MOST_CONTRADICTED = 1 / 3  # if the results contradict more of a table, they are other results


def check(paper: ReviewedPaper, log: Log) -> None:
    results = Results(paper)
    problems = {problem_key(case.problem) for subject in paper.tables for case in subject.cases}
    for subject in paper.tables:
        comparisons = [c for c in comparisons_in(subject) if c.mark or c.having("p_value")]
        if not comparisons:
            continue
        log.tested(_KIND, subject.name, subject.having("p_value"))
        log.add(_out_of_range(subject))
        log.add(_against_marks(subject, comparisons))
        log.add(_against_rank_sums(comparisons))
        log.add(_against_z(comparisons))
        on_runs = [c for c in comparisons if _is_of_runs(c.first, problems)]
        runs = subject.settings.runs.value
        if on_runs and runs is None:
            log.untested(
                _KIND, subject.name, "the number of runs is not known; --trials N gives it"
            )
        elif on_runs and runs and runs <= MOST_RUNS:
            p_values = [p for comparison in on_runs for p in comparison.having("p_value")]
            log.add(_below_least(subject, p_values, runs))
            log.add(_of_other_runs(subject, p_values, runs))
            log.add(_against_results(subject, on_runs, results, runs))


def _is_of_runs(record: Record, problems: set[str]) -> bool:
    """Say whether a test compares runs, as one on a single problem does.

    A test on a group of problems may compare their means.
    """
    is_range = re.search(r"\d\D+\d", record.problem)
    is_numbered = number_of(record.problem) is not None and not is_range
    return bool(record.problem) and (is_numbered or problem_key(record.problem) in problems)


def _out_of_range(subject: Subject) -> Iterator[Finding]:
    is_adjusted = subject.says(_ADJUSTED)  # Bonferroni's product may exceed 1
    for p in subject.having("p_value"):
        if (lenient(p)[0] > 1 and not is_adjusted) or lenient(p)[1] < 0:
            unless = "it is an adjusted p-value, or another figure than a p-value"
            yield Finding(_KIND, "the p-value lies outside 0 and 1", (p,), unless=unless)


def _below_least(subject: Subject, p_values: list[Record], runs: int) -> Iterator[Finding]:
    is_named = subject.says(_RANK_TEST)
    if subject.says(_OTHER_TEST) or not (is_named or subject.sentence_with(_RANK_TEST)):
        return
    least = tails.least_p(runs)
    unless = "" if is_named else "the test is not a rank test"
    below = [p for p in p_values if Decimal(p.value) > 0 and lenient(p)[1] < least]
    if subject.may_have_other_runs or is_most(len(below), len(p_values)):
        unless = "the test is of more values than the runs"
    for p in below:
        yield Finding(
            _KIND,
            f"the p-value is below {least:.2g}, the least that {runs} runs allow",
            (p,),
            working=f"Two samples of {runs} have C({2 * runs}, {runs}) orders, and the normal "
            f"approximation reaches z = √{2 * runs - 1} at most. No rank test of them, exact "
            f"or approximate, one-sided or with ties, goes below {least:.3g}. "
            f"{subject.runs_source()}".strip(),
            unless=unless,
        )


def _of_other_runs(subject: Subject, p_values: list[Record], runs: int) -> Iterator[Finding]:
    small = [
        p
        for p in p_values
        if digits_of(p) >= _FEWEST_RECURRING_DIGITS and float(p.value) < _USUAL_LEVEL
    ]
    recurring = max(grouped(small, lambda p: Decimal(p.value)).values(), key=len, default=[])
    if len(recurring) < max(_FEWEST_RECURRING, len(p_values) / 5):
        return
    low, high = map(float, lenient(recurring[0]))
    sources = [
        (n, test)
        for n in (runs, *_RUNS_TRIED)
        for test, outcomes in tails.separated_ps(n).items()
        if any(low <= p <= high or low <= p / 2 <= high for p in outcomes)
    ]
    if not sources or sources[0][0] == runs:
        return
    n, test = sources[0]
    yield Finding(
        _KIND,
        f"the p-value {recurring[0].value} recurs {len(recurring)} times, and belongs to {n} runs, "
        f"not {runs}",
        tuple(recurring),
        working=f"The {test} test gives {recurring[0].value} whenever all of {n} runs beat all {n} "
        f"of the rival's. With {runs} runs it gives {tails.separated_ps(runs)[test][0]:.3g}. "
        f"{subject.runs_source()}".strip(),
        unless=f"the test was made on {n} values of each algorithm",
    )


def _level_of(subject: Subject) -> tuple[float, float]:
    """Return the least and the greatest level of significance that the paper may have used."""
    stated = subject.passages.setting(lambda text: [float(a or b) for a, b in _LEVEL.findall(text)])
    levels = stated.values or [_USUAL_LEVEL]
    if stated.scope is Scope.PAPER:  # a lone alpha may be a parameter of an algorithm
        levels.append(_USUAL_LEVEL)
    return min(levels), max(levels)


def _against_marks(subject: Subject, comparisons: list[Comparison]) -> Iterator[Finding]:
    """Yield the p-values that contradict their marks of significance.

    A sign that mostly contradicts its p-values means something else, such as the better mean.
    """
    marked = [c for c in comparisons if c.mark and c.having("p_value")]
    lowest, highest = _level_of(subject) if marked else (0.0, 0.0)
    is_adjusted = subject.says(_ADJUSTED)
    has_ties = any(c.mark and not c.mark.is_significant for c in comparisons)
    for mark, own in grouped(marked, lambda comparison: comparison.mark).items():
        found = []
        for comparison in own:
            (p,), threshold = comparison.having("p_value"), comparison.having("threshold")
            level = float(lenient(threshold[0])[1]) if threshold else highest
            is_small = Decimal(p.value) > 0 and lenient(p)[1] < lowest
            if mark and mark.is_significant and level < lenient(p)[0]:
                found.append((comparison, f"above {threshold[0].value if threshold else level}"))
            elif mark and is_small and not (mark.is_significant or is_adjusted or threshold):
                found.append((comparison, f"below {lowest}"))
        if mark is not Mark.REJECTED and 2 * len(found) >= len(own):
            continue
        if mark is Mark.MINUS and not has_ties:  # then it may stand for "no difference"
            continue
        for comparison, side in found:
            printed = comparison.marked.mark if comparison.marked else ""
            yield Finding(
                _KIND,
                f"the p-value is {side}, and is marked '{printed}'",
                comparison.having("p_value"),
                (*comparison.having("threshold"), *comparison.having("mark")),
                f"The table's other {len(own) - len(found)} marks '{printed}' agree with their "
                "p-values.",
                "the mark follows another level, or another rule than this p-value",
            )


def _against_rank_sums(comparisons: list[Comparison]) -> Iterator[Finding]:
    found, tested = [], 0
    for comparison in comparisons:
        sums = comparison.having("r_plus", "r_minus")
        if not sums or not (m := untied_pairs(*sums)):
            continue
        tested += 1
        allowed = tails.signed_rank_ps(m, min(float(record.value) for record in sums))
        given = f"R+ = {sums[0].value} and R- = {sums[1].value} give a p-value of {allowed[0]:.2g}"
        working = (
            f"They sum to {m} × {m + 1} / 2, so {m} pairs were ranked. The exact test and the "
            f"normal approximations give {min(allowed):.3g} to {max(allowed):.3g}, or half of that "
            "if one-sided."
        )
        least, most = min(allowed) / 2 / _MARGIN, max(allowed) * _SPLIT_TIES_MARGIN
        is_marked_significant = comparison.mark is not None and comparison.mark.is_significant
        if p := comparison.having("p_value"):
            low, high = lenient(p[0])
            # A one-sided test in the losing direction gives 1 - p / 2.
            is_other_side = low <= 1 - least and high >= 1 - most / 2
            if (high < least or low > most) and Decimal(p[0].value) and not is_other_side:
                found.append(
                    Finding(_KIND, given, p, sums, working, "the p-value is another test's")
                )
        elif comparison.marked and is_marked_significant and least > _LOOSEST_LEVEL:
            message = f"{given}, which is marked '{comparison.marked.mark}'"
            unless = "the mark is not that of this test"
            found.append(Finding(_KIND, message, sums, (comparison.marked,), working, unless))
    if not is_most(len(found), tested):
        yield from found


def _against_z(comparisons: list[Comparison]) -> Iterator[Finding]:
    pairs = [both for comparison in comparisons if (both := comparison.having("z", "p_value"))]
    found = []
    for z, p in pairs:
        allowed = [tails.two_sided(abs(float(end))) for end in lenient(z)]
        low, high = lenient(p)
        if Decimal(p.value) and (high < min(allowed) / 2 / _MARGIN or low > max(allowed) * _MARGIN):
            message = f"z = {z.value} gives a p-value of {tails.two_sided(abs(float(z.value))):.2g}"
            working = "That is the share of the normal distribution beyond z, on both sides."
            found.append(Finding(_KIND, message, (p,), (z,), working, "the p-value was adjusted"))
    if not is_most(len(found), len(pairs)):
        yield from found


def _against_results(
    subject: Subject, comparisons: list[Comparison], results: Results, runs: int
) -> Iterator[Finding]:
    if subject.says(_ADJUSTED):
        return
    found, tested = [], 0
    for rivals in grouped(comparisons, lambda comparison: case_of(comparison.first)).values():
        names = {algorithm_key(comparison.first.algorithm) for comparison in rivals}
        for comparison in rivals:
            pairs = results.pairs(comparison, names)
            faults = [_forced(subject, comparison, pair, runs) for pair in pairs]
            if pairs:
                tested += 1
            if faults and all(faults) and faults[0]:
                found.append(faults[0])
    if len(found) <= _MOST_CONTRADICTED * tested:
        yield from found


def _forced(
    subject: Subject, comparison: Comparison, pair: tuple[ResultRow, ResultRow], runs: int
) -> Finding | None:
    keys = (("mean", None), ("std", None))
    figures = tuple(row[key] for row in pair for key in keys if key in row and row[key].value)
    if len(figures) < len(pair) * len(keys):
        return None
    mean, std, other_mean, other_std = map(lenient, figures)
    gap = float(max(mean[0] - other_mean[1], other_mean[0] - mean[1]))
    greatest = tails.greatest_p(runs, gap, float(std[1]), float(other_std[1]))
    if p := comparison.having("p_value"):
        cells, least, claim = p, float(lenient(p[0])[0]), "the p-value is too large"
    elif comparison.marked and comparison.mark and not comparison.mark.is_significant:
        cells, least, claim = (comparison.marked,), _USUAL_LEVEL, "it is marked as a tie"
    else:
        return None
    if least <= _FORCED_MARGIN * greatest:
        return None
    a, s, b, t = (record.value for record in figures)
    table = first_in(pair[0]).table
    source = f" in Table {table}" if table != subject.name else ""
    return Finding(
        _KIND,
        f"{claim}: {a} ± {s} against {b} ± {t}{source} allow at most p = {greatest:.2g}",
        cells,
        figures,
        f"The means are at least {gap:.3g} apart. By Cantelli's inequality, so few of {runs} runs "
        f"can overlap that either Wilcoxon test gives at most {greatest:.2g}. "
        f"{subject.runs_source()}".strip(),
        "the test was made on other runs than these",
    )
