"""Which of a paper's algorithms is its own."""

import re
from collections import Counter
from collections.abc import Iterable

from evobench.inputs.errors import InputError, unknown
from evobench.published.labels import algorithm_among
from evobench.published.records import PaperReading

_MARKED = re.compile(r"(?i)\b(?:ours?|proposed|this (?:work|paper))\b")
_CLEAR_LEAD = 1.5  # a paper names its own algorithm far more often than any rival
_FEWEST_MENTIONS = 3


def proposal_of(reading: PaperReading, labels: Iterable[str], given: str | None = None) -> str:
    """Return the column that is marked as the paper's, or that its prose is about, or ''."""
    labels = [label for label in dict.fromkeys(labels) if label]
    if given:
        if (label := algorithm_among(given, labels)) is None:
            raise InputError(f"--proposed: {unknown('column', given, labels)}")
        return label
    marked = [label for label in labels if _MARKED.search(label)]
    if len(marked) == 1:
        return marked[0]

    prose = " ".join(paragraph.text for paragraph in reading.prose)
    names = {label: rf"(?<![\w-]){re.escape(label)}(?![\w-])" for label in labels}
    mentioned = _leader({label: len(re.findall(name, prose)) for label, name in names.items()})
    proposed = {label: len(re.findall(f"[Pp]roposed {own}", prose)) for label, own in names.items()}
    if mentioned and proposed[mentioned] == max(proposed.values()):
        return mentioned
    return _leader(proposed)  # a paper on a variant may say more of the original


def _leader(counts: dict[str, int]) -> str:
    """Return the label that is counted clearly more often than any other, or ''."""
    ranked = Counter(counts).most_common(2)
    if not ranked:
        return ""
    first, most = ranked[0]
    second = ranked[1][1] if len(ranked) > 1 else 0
    return first if most >= max(_FEWEST_MENTIONS, _CLEAR_LEAD * second) else ""
