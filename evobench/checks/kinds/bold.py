"""Bold type that is said to mark the best, and stands on a worse figure.

A figure is worse only if another of the same problem and statistic is better however the two were
rounded, so one of several ties may be bold. The paper must say that bold marks the best, and most
of the table's bold must do so: otherwise it marks something else, such as significance.
"""

import re
from collections.abc import Iterator

from evobench.checks.figures import grouped, is_below, is_most
from evobench.checks.findings import Finding, FindingKind, Log
from evobench.checks.paper import ReviewedPaper, Subject, case_of
from evobench.conventions.protocols import protocol_of
from evobench.published.passages import Sentence
from evobench.published.records import Record

_KIND = FindingKind.BOLD
_BOLD = re.compile(r"\bbold|加粗|粗体", re.I)
_BEST = re.compile(r"\bbest|optimal|most favou?rable|lowest|smallest|winner|最优|最好", re.I)
_SOMETHING_ELSE = re.compile(
    r"significan|statistical(?:ly| test)|p.?values?|second|\b(?:two|three) best|best (?:two|three)"
    r"|top|similar|equivalent|better than",
    re.I,
)
_MEANS_ONLY = re.compile(r"best (?:mean|average)(?!.{0,30}(?:std|standard|varian))", re.I)


def check(paper: ReviewedPaper, log: Log) -> None:
    for subject in paper.tables:
        if not any(record.bold for record in subject.table.results):
            continue
        if rule := _rule(subject):
            log.tested(_KIND, subject.name)
            log.add(_misplaced(subject, rule))
        else:
            log.untested(_KIND, subject.name, "the paper does not say that bold marks the best")


def _rule(subject: Subject) -> Sentence | None:
    """Return the nearest sentence on bold type that says that it marks the best.

    Return None if the nearest sentences on bold type all say something else.
    """
    passages = subject.passages
    for sentences in (passages.caption, passages.citing, passages.around, passages.paper):
        on_bold = [sentence for sentence in sentences if _BOLD.search(sentence.text)]
        on_best = [
            s for s in on_bold if _BEST.search(s.text) and not _SOMETHING_ELSE.search(s.text)
        ]
        if on_best:
            return on_best[0]
        if on_bold:
            return None
    return None


def _misplaced(subject: Subject, rule: Sentence) -> Iterator[Finding]:
    results = [record for record in subject.table.results if record.value]
    bold_means = {
        (case_of(r), r.algorithm) for r in results if r.bold and r.statistic in ("mean", "median")
    }
    compared = [
        rivals
        for rivals in grouped(results, lambda r: (case_of(r), r.statistic)).values()
        if any(r.bold for r in rivals) and len(rivals) > 1
    ]
    found = []
    is_bold_highest = _is_bold_highest(compared)
    for statistic, groups in grouped(compared, lambda rivals: rivals[0].statistic).items():
        if _MEANS_ONLY.search(rule.text) and statistic != "mean":
            continue
        faults = [list(_beaten(subject, rivals, is_bold_highest)) for rivals in groups]
        pairs = [pair for own in faults for pair in own]
        # Papers often set the whole cell, or the whole row, of the best mean in bold.
        if statistic not in ("mean", "median"):
            pairs = [(r, best) for r, best in pairs if (case_of(r), r.algorithm) not in bold_means]
        if len(groups) == 1 or not is_most(sum(map(bool, faults)), len(groups)):
            found += pairs
    for record, best in found:
        yield Finding(
            _KIND,
            f"the {record.statistic} is bold, but {best.algorithm} has the better {best.value}",
            (record,),
            (best,),
            f"The paper says ({rule.place}): “{rule.text}”",
            "bold marks something else here",
        )


def _is_bold_highest(compared: list[list[Record]]) -> bool:
    """Say whether bold stands on the highest result more often than on the lowest."""
    results = [rivals for rivals in compared if rivals[0].statistic != "std"]
    ordered = [sorted(rivals, key=lambda record: float(record.value)) for rivals in results]
    return sum(rivals[-1].bold for rivals in ordered) > sum(rivals[0].bold for rivals in ordered)


def _beaten(
    subject: Subject, rivals: list[Record], is_bold_highest: bool
) -> Iterator[tuple[Record, Record]]:
    """Yield each bold figure that is not the best, with the one that is."""
    case = case_of(rivals[0])
    is_higher = subject.is_maximised(case)
    if is_higher is None:
        is_higher = is_bold_highest and not subject.design_of(case)
    if rivals[0].statistic == "std":
        is_higher = False
    if is_higher:
        best = max(rivals, key=lambda record: float(record.value))
    else:
        best = min(rivals, key=lambda record: float(record.value))
    threshold = protocol_of(subject.settings.suite.value or "").zero_below
    for record in rivals:
        if abs(float(record.value) - float(best.value)) <= threshold:  # the suite calls it a tie
            continue
        if record.bold and (is_below(record, best) if is_higher else is_below(best, record)):
            yield record, best
