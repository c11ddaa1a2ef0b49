"""Put a report together: a scoreboard, then a section for each experiment."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, groupby

from evobench.analysis.claims import Tested
from evobench.analysis.study import Study
from evobench.analysis.verdicts import CLAIM_WORDS, WORDS
from evobench.published.papers import papers
from evobench.report import analysis_tables, rank_tables
from evobench.report.document import Cell, Column, Line, Report, Section, Table, count
from evobench.report.failed_trials import failed_tables
from evobench.report.layouts import detail_tables, result_tables
from evobench.report.notes import conclusion_of, notes_of
from evobench.report.point_tables import design_tables, point_tables


def assemble(studies: list[Study], *, tests: bool = True) -> Report:
    """Build the report, with papers in their usual order, their tables first and audits last."""
    order = [paper.title for paper in papers().values()] if len(studies) > 1 else []

    def place(study: Study) -> tuple[object, ...]:
        paper = paper_of(study)
        rank = order.index(paper) if paper in order else len(order)
        return study.layout.audit, rank, paper, "table" not in study.manifest.name

    studies = sorted(studies, key=place)
    return Report(_scoreboard(studies), [_section(study, tests) for study in studies])


def paper_of(study: Study) -> str:
    published = study.manifest.published
    return study.layout.paper or (published.title if published else "")


def _section(study: Study, tests: bool) -> Section:
    tables = analysis_tables.audit_tables(study) or [
        *result_tables(study),
        *design_tables(study),
        *point_tables(study, benchmarks=False),
        *failed_tables(study),
    ]
    tables += analysis_tables.claim_tables(study)
    notes = notes_of(study)
    extra: list[Table] = []
    if tests and not study.audits:
        if extra := rank_tables.rank_tables(study):
            notes.append(rank_tables.rank_test_note(study))
        extra += rank_tables.score_tables(study)
        notes += rank_tables.score_notes(study)
        if "running times" not in study.layout.omit:
            extra += analysis_tables.running_time_tables(study)
        extra += [*detail_tables(study), *point_tables(study, benchmarks=True)]
    notes += dict.fromkeys(note for table in [*tables, *extra] for note in table.notes)
    name, title = study.manifest.name, study.manifest.title
    return Section(name, title, tables, notes, conclusion_of(study), extra, study)


def _counts(words: Iterable[str], order: Iterable[str]) -> Line:
    counts = Counter(words)
    cells = [Cell(str(counts[w]), counts[w], kind=w) if counts[w] else Cell() for w in order]
    return [count(counts.total()), *cells]


def _scoreboard(studies: list[Study]) -> list[Table]:
    columns = list(map(Column, ("experiment", "algorithm", "rows", *WORDS)))
    tables = []
    for paper, own in groupby(studies, paper_of):
        group = list(own)
        tables.append(Table(paper, columns, [b for b in map(_verdict_lines, group) if b], 2))
        tables += map(_claim_counts, group)
    return [table for table in [*tables, analysis_tables.audit_summary(studies)] if table.blocks]


def _name(study: Study) -> str:
    partial = any(sample.stored - sample.failed < sample.expected for sample in study.all())
    return study.manifest.name + (" (partial)" if partial else "")


def _verdict_lines(study: Study) -> list[Line]:
    """Return a line for the paper's own algorithm, and one for all that it compares with."""
    words: dict[str, list[str]] = {}
    for place, verdict in study.judgement.verdicts.items():
        words.setdefault(place.algorithm, []).append(verdict.word)
    own = [
        label for label, spec in study.algorithms.items() if spec.published_as == paper_of(study)
    ]
    groups = {study.name_of(label): words.pop(label) for label in own if label in words}
    if words:
        title = f"{len(words)} others" if own else f"all {len(words)}"
        groups[title if len(words) > 1 else study.name_of(*words)] = list(chain(*words.values()))
    return [
        [Cell("" if k else _name(study)), Cell(title), *_counts(verdicts, WORDS)]
        for k, (title, verdicts) in enumerate(groups.items())
    ]


_SUMMARIES, _TIMED, _QUOTED = -1, -2, -3  # the other groups go by their number of objectives
_CLAIM_GROUPS = {
    _SUMMARIES: "thresholds and summaries",
    _TIMED: "about time, on this machine",
    _QUOTED: "against quoted figures",
}


def _claim_counts(study: Study) -> Table:
    """Count the claims' verdicts. Claims about pairs are counted for each number of objectives."""
    groups: dict[int, list[Tested]] = {}
    for tested in study.claims:
        key = _TIMED if tested.timed else _SUMMARIES
        if tested.claim.quoted:
            key = _QUOTED
        elif tested.claim.kind == "relations" and not tested.timed:
            spec = study.problems[tested.problem]
            variants = {p.objectives for p in study.problems.values() if p.name == spec.name}
            key = spec.objectives if len(variants) > 1 else 0
        groups.setdefault(key, []).append(tested)
    blocks = []
    for key, claims in groups.items():
        families = sorted({tested.problem.split()[0].rstrip("0123456789") for tested in claims})
        title = f"pairs on {' and '.join(families)}" + (f", {key} objectives" if key else "")
        title = _CLAIM_GROUPS.get(key, title if study.manifest.multi_objective else "pairs")
        lines = [[Cell(title), *_counts((tested.word for tested in claims), CLAIM_WORDS)]]
        for label in dict.fromkeys(label for tested in claims for label in tested.variants):
            words = (tested.variants[label] for tested in claims if label in tested.variants)
            lines.append([Cell(f"the same, {label}"), *_counts(words, CLAIM_WORDS)])
        blocks.append(lines)
    columns = list(map(Column, (_name(study), "claims", *CLAIM_WORDS)))
    return Table(paper_of(study), columns, blocks)
