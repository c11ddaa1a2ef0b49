"""What a caption says of the numbers under it."""

import re
from collections.abc import Iterable
from enum import Enum

from evobench.published.lexicon.headings import UNUSED, tags_of
from evobench.tabular.model import Doubt

_OF_SOMETHING_ELSE = (
    r"(?:[- ](?:values? )?(?:of (?:the )?)?(?:friedman\S* )?(?:test )?"
    r"(?:rank|time|run[- ]?ti|running|cpu|comput|exec|elapsed|number|success|wall"
    r"|(?:function |fitness )?eval|nf?fe))"
)
_MEAN = rf"\b(?:means?|averages?|avg|ave)\b(?!\.?{_OF_SOMETHING_ELSE})|平均"
_STD = r"standard.dev|\bstd|\bsd\b|\bst\.? ?dev|标准差"
_OTHER_SPREAD = r"\biqr\b|interquartile|variance|standard errors?\b|confidence|\bp.?values?\b"
_STATISTIC = r"best|worst|medians?|means?|averages?|standard deviations?|std|minimum|maximum"
_LISTED = re.compile(
    rf"\b(?:{_STATISTIC})(?:(?:,? and |, |/)(?:the )?(?:{_STATISTIC})){{2,4}}", re.I
)
SAYS_RESULTS = re.compile(r"(?i)result|compar|performance")
_LABEL = re.compile(r"(?i)^tab\w*\.? ?\S+ ")
_NEXT_SENTENCE = re.compile(r"(?<!\bvs)(?<!\bAvg)(?<!\bStd)\.\s+(?=[A-Z“\"])")
_BUDGET = re.compile(
    r"(?:(?:max\w*[ ._]*|after |within )(?:the )?(?:number of )?|\d )(?:function |fitness )?"
    r"(?:evaluations|nf?fes?)|nf?fes? ?=",
    re.I,
)
_RESCALED = re.compile(
    r"(?:^|[(\[]) ?[×x*] ?(?:10 ?\^|10-\d|1e[-+]?\d)[^)\]]{0,8}[)\]]?"
    r"|\b(?:multiplied|scaled|divided) by (?:10|1e)\S*"
    r"|\blog(?:10|_\{10\}|arithms?)?(?: of(?: the)?)?[ _(-]+(?:mean|error|best|fitness|f\b)\w*"
    r"|\b(?:mean|average)[ _]log(?:10)?\b",
    re.I,
)
_METRICS = {
    "igd": r"\bigd\b(?!\W{0,2}\+(?!/))|inverted generational(?! distance plus)",
    "igd_plus": r"\bigd(?:\W{0,2}\+(?!/)|p\b|_?plus)|inverted generational distance plus",
    "hypervolume": r"(?<!1/)\bhv\b|hyper-?volume",
    # The rest are not computed here. They are named so that none is taken for an objective's value.
    "IGDX": r"\bigdx\b",
    "GD": r"(?-i:\bGD\b)|(?<!inverted )generational distance",
    "1/HV": r"\b1/hv\b",
    "Δp": r"[∆Δ](?:_\{p\}|p\b)",
    "PSP": r"\bpsp\b",
    "spacing": r"\bspacing\b",
}


class Topic(Enum):
    """What a caption says that its table is about. Each has the words that say so."""

    RESULTS = rf"{_MEAN}|{_STD}|\bmedians?\b|\berrors?\b|\bfitness\b|\bigd|\bhv\b|hypervolume"
    RANKS = (
        r"friedman|\bquade\b|(?<!signed.)(?<!sign.)(?<!wilcoxon )\brank(?:s|ings?)?\b(?!.?sum|-\w)"
    )
    TESTS = (
        r"\bp.?values?|wilcoxon|\bt.test|whitney|\bholm|kruskal|rank.?sum|signed.rank|post.?hoc"
        r"|\banova\b|\bwsrt\b|significance|statistical tests?"
    )
    EFFORT = (
        r"\b(?:run|running|cpu|execution|computation(?:al)?|computing|elapsed|wall.clock).?(?:times?|costs?)\b"
        r"|\btime\b|seconds|complexity|success(?:ful)? rat"
        r"|(?:number of|average|mean) (?:function |fitness )?eval|\bnf?fes?\b"
        r"|speed-?up|percentage|\bratio\b"
    )
    SETTINGS = (
        r"parameters?\b|settings?\b|definition|description|details|characteristics|properties"
        r"|\bfeatures\b|summary of (?:the )?(?:cec|test|bench)|\bconfiguration"
    )


def _says(pattern: str, caption: str) -> bool:
    return re.search(pattern, caption, re.I) is not None


def topic_of(caption: str) -> tuple[Topic | None, str]:
    """Return the topic that the caption names first, and the words that name it.

    'P-values of the mean errors' is of tests. 'Results after 1000 NFEs' has no topic. What follows
    a first sentence about results only explains their marks and settings.
    """
    caption = _LABEL.sub("", caption)
    first = _NEXT_SENTENCE.split(caption)[0]
    sentence = _BUDGET.sub("", first if SAYS_RESULTS.search(first) else caption)
    found = {topic: re.search(topic.value, sentence, re.I) for topic in Topic}
    named = {topic: match for topic, match in found.items() if match}
    if not named:
        if speaks_of(Topic.RESULTS, caption):
            return Topic.RESULTS, ""
        return None, ""
    topic = min(named, key=lambda own: named[own].start())
    is_of_results = SAYS_RESULTS.search(sentence[: named[topic].start()])
    if topic is Topic.SETTINGS and is_of_results:  # for several values of a parameter
        return None, ""
    return topic, named[topic][0]


def speaks_of(topic: Topic, caption: str) -> bool:
    return _says(topic.value, caption)


def statistics_in(caption: str, sheet: str, numbers: int) -> tuple[tuple[str, ...], bool]:
    """Return the statistics of a cell whose headings name none, and whether they were stated.

    `numbers` is how many numbers the cell holds.
    """
    for title in (caption, sheet):
        tags = tags_of(title)
        if tags.statistics and (not tags.name or title is sheet):
            return tags.statistics, len(tags.statistics) >= numbers
    mean, std = _says(_MEAN, caption), _says(_STD, caption)
    centre = "median" if _says(r"\bmedians?\b", caption) and not mean else "mean"
    if numbers > 1:
        if not std and _says(_OTHER_SPREAD, caption):
            return (centre, UNUSED), True
        return (centre, "std"), std
    if not mean and centre == "mean":
        if std:
            return ("std",), True
        for name in ("best", "worst"):
            if _says(rf"^(?:table \S+ )?(?:the )?(?:normali[sz]ed )?{name}\b", caption):
                return (name,), True
    return (centre,), mean or centre == "median"


def listed_statistics(caption: str) -> tuple[str, ...]:
    """Return the statistics that a caption lists, as in 'Best, median and worst IGD values'."""
    found = _LISTED.search(caption)
    words = re.findall(_STATISTIC, found[0], re.I) if found else []
    return tuple(name for word in words for name in tags_of(word).statistics)


def refuse_rescaled(texts: Iterable[str]) -> None:
    """Raise a Doubt if a text names a factor or a logarithm, which changes what numbers mean."""
    for text in texts:
        if found := _RESCALED.search(text):
            raise Doubt(
                f"'{found[0]}' says that its numbers are not the results as they were measured",
                options="--statistics, which takes them as printed",
            )


def runs_in(caption: str) -> int | None:
    found = set(re.findall(r"(?i)(?<![\w.,])(\d{1,4}) (?:independent )?(?:runs|trials)\b", caption))
    if len(found) != 1:
        return None
    return int(found.pop()) or None


def says_errors(caption: str) -> bool:
    return _says(r"(?<!standard )\berrors?\b", caption)


def metric_in(caption: str) -> str:
    found = [name for name, pattern in _METRICS.items() if _says(pattern, caption)]
    return found[0] if len(found) == 1 else ""
