"""The scoreboard in short: a line for each paper."""

from collections.abc import Iterable

from evobench.analysis.claims import Tested
from evobench.analysis.study import Study
from evobench.analysis.verdicts import CLAIM_WORDS, WORDS
from evobench.published.papers import papers
from evobench.report.assemble import paper_of
from evobench.report.document import Cell, Column, Line, Table
from evobench.report.notes import tally

_HEADINGS = ("paper", "its algorithm", "as printed, against the fitted reading", "its rivals")


def paper_table(studies: list[Study]) -> Table:
    """Tabulate each paper's verdicts, without claims about time or what is not comparable."""
    by_paper: dict[str, list[Study]] = {paper.title: [] for paper in papers().values()}
    for study in studies:
        if study.manifest.published:
            by_paper.setdefault(paper_of(study), []).append(study)
    lines = [_line(paper, own) for paper, own in by_paper.items() if own]
    return Table("", list(map(Column, _HEADINGS)), [[line] for line in lines])


def _line(paper: str, studies: list[Study]) -> Line:
    usual = [study for study in studies if not _printed(study)]
    own = [word for study in usual for word in _verdicts(study, _own(study))]
    rivals = [word for study in usual for word in _verdicts(study, _rivals(study))]
    texts = [_tallied(own, WORDS), _claims(studies), _quoted_claims(usual)]
    return list(map(Cell, (paper, _joined(texts), _readings(studies), _tallied(rivals, WORDS))))


def _own(study: Study) -> set[str]:
    """Return the labels of the paper's own algorithm."""
    paper = paper_of(study).casefold()
    return {a.label for a in study.algorithms.values() if a.published_as.casefold() == paper}


def _rivals(study: Study) -> set[str]:
    return {place.algorithm for place in study.judgement.verdicts} - _own(study)


def _printed(study: Study) -> set[str]:
    """Return the labels that run the paper's algorithm as printed, if that is not the default."""
    specs = [study.algorithms[label] for label in _own(study)]
    return {spec.label for spec in specs if spec.nondefault.get("reading") == "printed"}


def _readings(studies: list[Study]) -> str:
    """Return the verdicts of the printed reading, beside the fitted one's on the same rows."""
    readings = [study for study in studies if _printed(study)]
    printed = [word for study in readings for word in _verdicts(study, _printed(study))]
    fitted = [word for s in readings for word in _verdicts(s, _own(s) - _printed(s))]
    rows = ""
    if printed:
        rows = f"{printed.count(WORDS[0])} of {len(printed)} {WORDS[0]}"
        if fitted:
            rows += f", against {fitted.count(WORDS[0])} of {len(fitted)}"
    claims = [
        tested.variants[label]
        for study in readings
        for tested in _untimed(study)
        for label in _printed(study) & tested.variants.keys()
    ]
    return _joined([rows, _tallied_claims(claims)])


def _verdicts(study: Study, labels: set[str]) -> list[str]:
    verdicts = study.judgement.verdicts.items()
    return _comparable(verdict.word for place, verdict in verdicts if place.algorithm in labels)


def _claims(studies: Iterable[Study]) -> str:
    return _tallied_claims([tested.word for study in studies for tested in _untimed(study)])


def _quoted_claims(studies: Iterable[Study]) -> str:
    words = _comparable(t.word for study in studies for t in study.claims if t.claim.quoted)
    return f"claims against quoted rivals: {tally(words, CLAIM_WORDS)}" if words else ""


def _untimed(study: Study) -> list[Tested]:
    """Return the claims that rest on reruns alone, and not on their times."""
    return [tested for tested in study.claims if not (tested.timed or tested.claim.quoted)]


def _tallied_claims(words: list[str]) -> str:
    words = _comparable(words)
    return f"claims: {tally(words, CLAIM_WORDS)}" if words else ""


def _comparable(words: Iterable[str]) -> list[str]:
    return [word for word in words if word != "not comparable"]


def _tallied(words: list[str], order: Iterable[str]) -> str:
    return tally(words, order) if words else ""


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(filter(None, texts))
