"""What a reader must know beside an experiment's tables."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import takewhile

from evobench.analysis import audit
from evobench.analysis.precision import threshold
from evobench.analysis.study import Study
from evobench.analysis.verdicts import CLAIM_WORDS, WORDS
from evobench.conventions.metrics import CONVERGENCE, HYPERVOLUME
from evobench.inputs.listing import listed
from evobench.report.cautions import cautions_of
from evobench.report.listing import grouped
from evobench.report.tables import IMPOSSIBLE

_SOURCING = {
    "from the paper": "Implemented from the paper",
    "standard": "The standard form",
    "reconstruction": "A reconstruction, partly recalled or fitted",
    "stand-in": "A stand-in that has the outline but not the authors' equations, and so neither "
    "confirms nor refutes them",
    "library": "Run through a library",
}
_MEANINGS = {
    "consistent": "the rerun does not contradict the paper",
    "solved": "they differ, but both mean errors are under 1e-8",
    "better": "the rerun is significantly better, which is no reproduction",
    "worse": "the rerun is significantly worse",
    "different": "the rerun contradicts the row in its spread, more than in its mean",
    "inconclusive": "the two look different, but there is too little to test",
}

SCOREBOARD_NOTE = (
    "Each published row is rerun and tested. Consistent: the rerun does not contradict it. Solved: "
    "they differ, but both errors are under 1e-8. Better, worse or different: it does not "
    "reproduce. Inconclusive: too little is printed to test. Not comparable: a stand-in algorithm, "
    "or other settings. "
    "Where a reading of a paper was chosen because it fits, the table's notes say so."
)


def notes_of(study: Study) -> list[str]:
    parts = (
        cautions_of,
        _protocol,
        _algorithms,
        _elsewhere,
        _problems,
        _constraints,
        _metrics,
        _comparison,
        _claims,
        _audit,
    )
    return [*(note for part in parts for note in part(study)), *study.layout.notes]


def _span(ordered: list[int]) -> str:
    """Return the range of some sorted numbers in words, or the number if there is only one."""
    if len(ordered) > 1:
        return f"{ordered[0]:,} to {ordered[-1]:,}"
    return f"{ordered[0]:,}"


def _protocol(study: Study) -> Iterator[str]:
    manifest = study.manifest
    computed = [cell for cell in manifest.cells if cell.origin == "computed"]
    if not computed:
        return
    budgets = sorted({cell.budget for cell in computed})
    span = _span(budgets)
    ending = ", finishing the last generation" if manifest.finish_generation else ""
    yield (
        f"{manifest.trials:,} trials with a budget of {span} "
        f"evaluations{ending}; seed {manifest.seed}."
    )
    if len({(c.problem, c.budget) for c in computed}) > len({c.problem for c in computed}):
        yield "The algorithms have different budgets, which their ranks do not allow for."
    if any("successes" in table.statistics for table in study.layout.tables):
        success = study.layout.success
        relative = " (relative to the optimum, where that is not 0)" if success.relative else ""
        yield f"A success is a trial whose error is at most {success.tolerance:g}{relative}."


def _algorithms(study: Study) -> Iterator[str]:
    specs = [spec for spec in study.algorithms.values() if spec.origin == "computed"]
    sources = [
        (s.label, f"{_SOURCING.get(s.sourcing, s.sourcing)} ({s.citation}). {s.remark}")
        for s in specs
        if not s.user
    ]
    for text, names in grouped(sources).items():
        yield f"{names}: {text}".strip()


def _source_of(study: Study, label: str) -> str:
    spec, published = study.algorithms[label], study.manifest.published
    if spec.origin == "imported":
        runs = sorted({row[label].stored for row in study.samples.values()} - {0}) or [0]
        span = _span(runs)
        return (
            f"{span} runs made elsewhere, from {spec.citation}. They take part in every test, on "
            f"trust that their problems and budget are those here. {spec.remark}"
        ).strip()
    if spec.origin == "quoted" and published:
        return (
            f"not rerun, but as printed in {published.citation or published.title}. It takes part "
            "only in what a mean and a std allow: the best mean, ranks, the tests across problems, "
            "and Welch's test in place of the rank-sum test. Its rounding counts against a "
            "difference."
        )
    return ""


def _elsewhere(study: Study) -> Iterator[str]:
    """Yield notes on the columns that were not computed here."""
    sources = [(label, _source_of(study, label)) for label in study.algorithms]
    for text, labels in grouped((study.name_of(a), text) for a, text in sources if text).items():
        yield f"{labels}: {text}"
    for label in study.algorithms:
        name, samples = study.name_of(label), [row[label] for row in study.samples.values()]
        lacking = [s.cell.problem for s in samples if not (s.expected or s.quoted)]
        if lacking:
            yield f"{name} has no result on {listed(lacking)}, which mean ranks leave out."
        faults = ((s.cell.problem, s.quoted.fault) for s in samples if s.quoted and s.quoted.fault)
        for fault, problems in grouped(faults).items():
            yield f"Not comparable ({fault}): {name} on {problems}."


def _constraint_rule(penalty: float | None) -> str:
    if penalty is None:
        return (
            "feasibility first, so any feasible point beats any infeasible one, and those rank "
            "by violation"
        )
    return f"a static penalty of weight {penalty:g}"


def _constraints(study: Study) -> Iterator[str]:
    rules = [
        (sample.cell.problem, _constraint_rule(sample.problem.penalty))
        for sample in study.all()
        if sample.problem.constrained
    ]
    for rule, names in grouped(rules).items():
        shared = len(study.problems) > 1 and [own for _, own in rules] == [rule] * len(study.all())
        yield f"Constraints on {'all problems' if shared else names}: {rule}."
    if rules:
        yield (
            "A trial's result is its best feasible point, at which every g is at most 0. Designs "
            "are rounded here; points.csv has every digit."
        )


def _problems(study: Study) -> Iterator[str]:
    floors = ((p.label, f"{p.zero_below:g}") for p in study.problems.values() if p.zero_below)
    for floor, names in grouped(floors).items():
        where = "" if all(p.zero_below for p in study.problems.values()) else f" on {names}"
        ties = ", and results that differ by less are ties" if study.is_contest else ""
        yield f"An error under {floor} counts as 0{where}{ties}."
    designs = [p for p in study.problems.values() if threshold(p) and not p.zero_below]
    if designs and study.is_contest:
        ties = listed(f"{threshold(p):.1g} on {p.label}" for p in designs)
        yield f"Results that differ by less than this are ties: {ties}."
    if maximised := [p.label for p in study.problems.values() if any(p.maximize)]:
        yield f"Maximised: {listed(maximised)}."
    if mixed := [label for label in study.problems if not study.same_problem(label)]:
        yield (
            f"On {listed(mixed)} the algorithms ran different problems, and "
            "are not ranked together."
        )
    checkpoints = grouped(
        (p.label, " / ".join(f"{n:,}" for n in p.checkpoints)) for p in study.problems.values()
    )
    shown = not study.layout.tables or any("value_at" in t.statistics for t in study.layout.tables)
    if shown and len(checkpoints) > 1:
        yield (
            "Checkpoints: "
            + "; ".join(f"{at} on {on}" for at, on in checkpoints.items() if at)
            + "."
        )


def _metrics(study: Study) -> Iterator[str]:
    drawn = [figure.metric for figure in study.layout.figures]
    for metric in (name for name in study.measures if name in (*study.shown_measures, *drawn)):
        forms = [
            (p.label, p.metrics[metric]) for p in study.problems.values() if metric in p.metrics
        ]
        if metric == HYPERVOLUME.name:
            for label, point in study.late_references.items():
                at = ", ".join(f"{value:.6g}" for value in point)
                forms.append((label, f"to ({at}), just beyond all fronts here, as none was given"))
        groups = grouped(forms)
        if len(groups) == 1:
            yield f"{metric}: {next(iter(groups))}."
        elif groups:
            words = zip(*(form.split() for form in groups), strict=False)
            shared = " ".join(alike[0] for alike in takewhile(lambda w: len(set(w)) == 1, words))
            each = "; ".join(
                f"{form[len(shared) :].strip()} on {on}" for form, on in groups.items()
            )
            yield f"{metric}: {shared} {each}."


def _comparison(study: Study) -> Iterator[str]:
    published, judgement = study.manifest.published, study.judgement
    if published is None or not published.entries:
        return
    table = ""
    if published.table:
        noun = "Tables" if " and " in published.table else "Table"
        table = f", {noun} {published.table}"
    if any(map(study.published_row, study.all())):
        yield (
            'Lines marked "paper" are as printed in '
            f"{published.citation or published.title}{table} ({published.trials} runs)."
        )
        yield from published.remarks
    else:  # no note has said which table they speak of
        yield from (f"{published.title}: {remark}" for remark in published.remarks)
    counts = judgement.counts()
    if meanings := [f"{word}: {text}" for word, text in _MEANINGS.items() if counts[word]]:
        has_means = any(entry.statistic == "mean" for entry in published.entries)
        medians = "" if has_means else ", or of the medians, as the table has no means"
        yield (
            f"Verdicts, at 0.05 with Holm's correction. {'; '.join(meanings)}. In brackets is the "
            f"distance in decades, log10 of the rerun's mean error over the paper's{medians}."
        )
    reasons = []
    for place, verdict in judgement.verdicts.items():
        if "stand-in" in verdict.reason:
            reasons.append((place.algorithm, verdict.reason))
        elif verdict.reason:
            reasons.append((f"{study.name_of(place.algorithm)} on {place.problem}", verdict.reason))
    for reason, names in grouped(reasons).items():
        yield f"Not comparable ({reason}): {names}."
    if any(entry.statistic == "seconds" for entry in published.entries):
        yield "Published seconds are from another machine, and get no verdict."
    if judgement.findings:
        yield (
            f"{IMPOSSIBLE} marks a printed figure that its own row rules out. "
            "No verdict leans on it."
        )
    for place, faults in judgement.findings.items():
        yield (
            f"{IMPOSSIBLE} {place.problem}, {place.algorithm}: "
            f"{'; '.join(f.message for f in faults)}."
        )


def _claims(study: Study) -> Iterator[str]:
    published = study.manifest.published
    if published and any(tested.claim.quoted for tested in study.claims):
        yield (
            "A claim against quoted figures is from the paper's prose. A < B (A is better) holds "
            "or is reversed if the rerun of A is better or worse than B's printed row, by the rule "
            "of the verdicts, without correction. B's figures are taken on trust."
        )
    if published and any(not tested.claim.quoted for tested in study.claims):
        factors = " or ".join(
            f"{factor:g} ({metric})" for metric, factor in published.alike.items()
        )
        alike = (
            f"A ~ B holds if it finds no difference, or the medians are within a factor of "
            f"{factors}. Convergence under {CONVERGENCE.floor:g} counts as a tie. "
        )
        ranges = "A range, such as pcu=0.1..0.4, pools the runs of those settings. "
        yield (
            f"The claims are from the prose of {published.citation}. A < B (A is better) holds or "
            "is reversed if a two-sided rank-sum test says so at 0.05, without correction. "
            f"{alike if factors else ''}"
            f"{ranges if any(spec.swept for spec in study.algorithms.values()) else ''}"
            "The other claims are counts and mean ranks of medians, with no test. These rules are "
            "this report's, not the paper's."
        )


def _audit(study: Study) -> Iterator[str]:
    if study.audits:
        yield (
            "Each function runs four ways: plain; with its optimum moved along "
            "the diagonal; shifted "
            "in each coordinate; and rotated too. Each ratio is a mean error over the one before, "
            f"with errors floored at {audit.FLOOR:g}. A geometric mean above "
            f"{audit.THRESHOLD:g} names a bias."
        )


def tally(words: Iterable[str], order: Iterable[str]) -> str:
    """Count the words in a phrase such as '13 of 15 consistent, 1 better, 1 worse'."""
    counts, (first, *others) = Counter(words), order
    rest = "".join(f", {counts[word]} {word}" for word in others if counts[word])
    return f"{counts[first]} of {counts.total()} {first.replace('holds', 'hold')}{rest}"


def conclusion_of(study: Study) -> str:
    if study.audits:
        return "; ".join(f"{study.name_of(a.algorithm)}: {a.finding}" for a in study.audits) + "."
    if words := [tested.word for tested in study.claims if not tested.claim.quoted]:
        return f"Claims: {tally(words, CLAIM_WORDS)}."
    sentences = []
    if quoted := [tested.word for tested in study.claims]:
        sentences.append(f"Claims against quoted figures: {tally(quoted, CLAIM_WORDS)}.")
    if verdicts := [verdict.word for verdict in study.judgement.verdicts.values()]:
        sentences.insert(0, f"{tally(verdicts, WORDS)}.")
    return " ".join(sentences)
