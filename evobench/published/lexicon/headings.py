"""What a heading, a row's label or a caption says: GWO_mean, Mean Error, Std_D10, D = 30."""

import re
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from evobench.published.lexicon.comparisons import comparison_of

UNUSED = "unused"  # a statistic that no check needs
CHIEF = ("mean", "std", "best", "worst", "median", "min", "max")


class Role(StrEnum):
    """What a column holds, by its heading."""

    PROBLEM = "problem"
    NUMBER = "number"  # the problem's, or the row's
    ALGORITHM = "algorithm"
    STATISTIC = "statistic"
    METRIC = "metric"
    DIMENSION = "dimension"
    OBJECTIVES = "objectives"
    RUNS = "runs"
    RUN = "run"  # the number of a single run or step
    NOTE = "note"
    TABLE = "table"
    AT = "at"
    VALUE = "value"
    OTHER = "other"  # what is known of the problem, or a setting


def _words(groups: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in groups.items() for word in words.split()}


_STATISTICS = _words(
    {
        "mean": "mean means average averages avg avr ave aver av μ media promedio 平均值 均值 平均",
        "std": "std stds sd stdev stddev stdv stdd σ deviation desvio 标准差",
        "best": "best mejor melhor 最优值 最好值 最优",
        "worst": "worst worse peor pior 最差值 最差",
        "median": "median med mediana 中位数",
        "min": "min minimum 最小值",
        "max": "max maximum 最大值",
        "evaluations": "evaluations evals fes nfe nfes nffe nffes fess nfev nfevals",
        "seconds": "seconds time times runtime cpu cputime",
        "rank": "rank ranks ranking 排名",
        "successes": "successes",
        "value_at": "valueat",
        "evaluations_to_target": "evaluationstotarget",
        "runs": "runs trials nruns",
        "p_value": "p pvalue pvalues pval",
        UNUSED: "ttest wilcoxon h sig sign significance var variance iqr se "
        "sem ci sr sne successrate q1 q3 ms iterations iters ideal optimum verdict 方差",
    }
)
# A table may print the mean of any of these.
_QUANTITIES = ("seconds", "evaluations", "rank", "p_value", UNUSED)
_LONGEST_ABBREVIATION = 3  # a heading this short that says nothing else is taken as a name
_ERRORS = {"error", "errors", "err"}
_METRICS = _words(
    {"igd": "igd", "igd_plus": "igdp igdplus", "hypervolume": "hv hypervolume", "spread": "spread"}
)
_FILLERS = _words(
    {
        "filler": "value values val fitness fit f fx obj objective cost score result "
        "results final of the and function solution s sec dev so far found observed obtained "
        "achieved"
    }
)
# These words are also the names of algorithms, so the neighbouring headings decide what they mean.
SHORT_WORDS = {"sd", "se", "sr", "p", "h", "av", "med", "ci", "ms", "sem", "var"}
_PHRASES = {
    r"\b(?:standard|std|st|stand)[. _]*dev(?:iations?)?(?![a-z])\.?|\bs\.d\b\.?": "std",
    r"\bstandard[ _]err(?:or)?s?\b": "sem",
    r"(?<![a-z])p[-_ ]?val(?:ue)?s?\d?\b": "p",
    r"^statistical results?$": "results",
    r"^50 ?%$": "median",  # as pandas describes a sample
    r"^\d\d ?%$|^\d+ ?(?:st|nd|rd|th)$": "q1",
    r"^\d+ ?(?:st|nd|rd|th) ?\((\w+)\)$": r"\1",  # 13th (median)
    r"\bt[-_ ]test\b": "ttest",
    r"\bsuccess[-_ ]rate\b": "sr",
    r"\b(?:number|no\.?) of (?:function )?evaluations?\b|\bfunction evaluations?\b": "evals",
    r"\b(?:run(?:ning)?|execution|computation(?:al)?|elapsed)[-_ ]time\b": "time",
    r"\bvalue[_ ]at\b": "valueat",
    r"\bevaluations[_ ]to[_ ]target\b": "evaluationstotarget",
}
_DIMENSION = re.compile(
    r"(?<![^\W_])(?<!/)(?:(?:d|dims?|dimensions?)[ _]?[=:]?[ _]?(\d{1,5})|(?-i:n) ?= ?(\d{1,5})"
    # Not the first number of Table 3 D = 30 or of CEC 2017 dimensions, nor 3D-PSO's.
    r"|(?!\d+ (?:d|dim|dimension)(?: ?[=:] ?| )\d|\d+ \w+ ?=|20(?:05|[12]\d)|(?-i:\dD-[A-Z]{2}))"
    r"(\d{1,5})[- ]?(?:d|dims?|dimensions?|dimensional|(?:decision )?variables))(?![^\W_])",
    re.I,
)
_ROLES = _words(
    {
        "problem": "problem problems prob function functions func funcs fun funs fn fcn f fx fid "
        "benchmark benchmarks instance instances testfunction fname funcion función função "
        "函数 测试函数",
        "number": "no nr num number id index idx # name s sl case",
        "algorithm": "algorithm algorithms alg algs algo method methods optimizer optimizers "
        "optimiser solver approach algoritmo 算法",
        "statistic": "statistic statistics stat stats meas measure measures metric metrics "
        "criteria criterion indicator item items type 指标",
        "dimension": "dimension dimensions dim dims d nvar vno 维数 维度",
        "objectives": "m objectives nobj obj objs",
        "runs": "runs trials nruns",
        "run": "run trial seed iteration iter generation",
        "note": "note notes comment comments remark remarks",
        "table": "table",
        "at": "at",
        "value": "value",
        "other": "n np pop population popsize range bounds domain optimum optima optimal opt "
        "fmin fopt fbias bias fe maxfe maxfes budget threshold target source experiment gen gens "
        "generations variables vars",
    }
)
_ROLE_FILLERS = {
    "code",
    "comparative",
    "compared",
    "competitor",
    "max",
    "test",
    "of",
    "global",
    "search",
    "size",
    "cec",
    "the",
    "known",
    "x",
}
# Headings of numbers that are no results: what is known of the problem, and comparisons.
_NO_RESULT = re.compile(
    r"(?:theoretical|true|actual|exact|analytical|ideal|(?:best[- ])?known|global)"
    r"(?:[-_ ](?:global|optim(?:um|al?)|min(?:imum)?|best|values?|solutions?|results?))+"
    r"|theoretical|actual|best[- ]known|(?:max(?:imum)?|total)[-_. ]*(?:gen(?:eration)?s?|n?f?fes?)"
    r"|(?:% ?)?(?:rel(?:ative|\.)? )?(?:improvement|diff(?:erence)?\.?|ratio|gap|gain|speed-?up)"
    r"(?: ?\(?%\)?)?|t[-_ ](?:values?|scores?|stat(?:istic)?)|理论最优[解值]",
    re.I,
)


class Tags(NamedTuple):
    name: str = ""  # of a problem or an algorithm
    statistics: tuple[str, ...] = ()  # of the numbers in a cell, in their order
    dimension: int | None = None
    errors: bool = False
    metric: str = ""

    def under(self, above: "Tags") -> "Tags":
        statistics = self.statistics or above.statistics
        if len(self.statistics) == len(above.statistics) == 1:
            statistics = _combined([*above.statistics, *self.statistics])
        return Tags(
            " ".join(dict.fromkeys(filter(None, (above.name, self.name)))),
            statistics,
            self.dimension or above.dimension,
            self.errors or above.errors,
            self.metric or above.metric,
        )


@lru_cache(maxsize=2**14)
def plain_label(text: str) -> str:
    """Return the label without footnote marks or markup, so that f_{12} becomes f12."""
    # The first two patterns remove a footnote's mark.
    text = re.sub(r"(?<=[A-Za-z]{3})\^\{(?:[\da-z](?:, ?[\da-z])*|[†‡§]+)\}(?= |$)", "", text)
    text = re.sub(r"(?<=[\d}])\^\{[*∗⋆†‡§]+\}$", "", text)
    text = re.sub(r"(?<=[\u4e00-\u9fff]) (?=[\u4e00-\u9fff])", "", text)
    return re.sub(r" ?[_^]\{ ?([^{}]*?) ?\}", r"\1", text).strip()


@lru_cache(maxsize=2**14)
def role_of(heading: str) -> Role | None:
    """Return what a column of labels with this heading holds, or None if it does not say."""
    return Role(name) if (name := _role_name(heading)) else None


def _role_name(heading: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain_label(heading)).casefold()
    if _NO_RESULT.fullmatch(plain_label(heading)):
        return "other"
    if whole := _ROLES.get(re.sub(r"[^\w#]|_", "", text)):
        return "other" if whole == "problem" and "*" in text else whole
    words = [word for word in re.findall(r"[^\W_]+", text) if word not in _ROLE_FILLERS]
    roles = {_ROLES.get(word, "") for word in words}
    if not roles or "" in roles or "value" in roles:
        return "other" if roles == {"other", "value"} else ""
    order = ("runs", "run", "dimension", "other", "statistic", "problem", "algorithm")
    return next((role for role in (*order, "objectives", "number") if role in roles), "")


def without_dimension(text: str) -> tuple[str, int | None]:
    found = _DIMENSION.search(text)
    if found is None:
        return text, None
    rest = re.sub(r"\(\s*\)|\[\s*\]", "", f"{text[: found.start()]} {text[found.end() :]}")
    dimension = int(found[1] or found[2] or found[3])
    return " ".join(rest.split()).strip(" _-,:"), dimension or None


def dimension_in(caption: str) -> int | None:
    """Return the dimension that a caption names, or None if it names none or several."""
    found = [m for m in _DIMENSION.finditer(caption) if not m[2]]  # n could be the population
    joint = r"(?:,|and|or|to|&|/)"
    listed = any(
        re.search(rf"(?<![\w.])\d{{1,3}}-? ?,? ?{joint} ?$", caption[: m.start()])
        or re.match(rf" ?,? ?{joint} ?\d+ ?(?:$|[,.)/]|and|dim)", caption[m.end() :])
        for m in found
    )
    sizes = {int(m[1] or m[3]) for m in found}
    return sizes.pop() if len(sizes) == 1 and not listed else None


def _combined(words: list[str]) -> tuple[str, ...]:
    """Return the statistics that these words name together.

    'mean time' is seconds, 'best_std' is a std, and 'mean std' is two numbers.
    """
    words = list(dict.fromkeys(words))
    quantity = next((word for word in words if word in _QUANTITIES), None)
    if set(words) == {"mean", "rank"}:
        return ("mean_rank",)
    if quantity:
        return (quantity if set(words) <= {quantity, "mean"} else UNUSED,)
    if len(words) == 2 and ("best" in words or words[1] == "min") and words[1] != "worst":
        first, second = words
        if second in ("best", "min") and first != "best":
            return (first,)
        return (second,)
    return tuple(words)


def _is_known(word: str) -> bool:
    if word == "FES":  # an algorithm, unless its neighbours say otherwise
        return False
    word = word.casefold()
    return word in _STATISTICS or word in _FILLERS or word in _ERRORS or word in _METRICS


@lru_cache(maxsize=2**14)
def tags_of(heading: str) -> Tags:
    text, dimension = without_dimension(plain_label(heading))
    if compared := comparison_of(text):
        return Tags(statistics=compared, dimension=dimension)
    if re.search(r"[-_]of$", text):  # an algorithm, as best-of-n is
        return Tags(text, dimension=dimension)
    spelled = text
    for phrase, word in _PHRASES.items():
        spelled = re.sub(phrase, word, spelled, flags=re.I)
    spelled = re.sub(r"^[fF](?=best|worst|mean|std|avg|ave|median)", "", spelled)
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?i:(?<=^mean)(?=std|sd|eval|err))", " ", spelled)
    if all(_is_known(word) for word in re.findall(r"[^\W_]+", parted)):
        name, known = "", parted
    else:
        name, known = _name_and_rest(spelled)
    words = re.findall(r"[^\W_]+", known.casefold())
    statistics = tuple(
        statistic
        for part in re.split(r"[±(/&,;]|\+/?-|\band\b", known.casefold())
        for statistic in _combined(
            [_STATISTICS[word] for word in re.findall(r"[^\W_]+", part) if word in _STATISTICS]
        )
    )
    if statistics[:1] == ("seconds",) and statistics[1:] in (("min",), (UNUSED,)):  # its unit
        statistics = (UNUSED,)
    errors = not _ERRORS.isdisjoint(words)
    metric = next((_METRICS[word] for word in words if word in _METRICS), "")
    if metric == "igd" and re.search(r"(?i)igd(\W{0,2}\+(?!/?-)|[ _]plus)", heading):
        metric = "igd_plus"
    says_something = errors or metric or len(text) > _LONGEST_ABBREVIATION
    if not statistics and (name or not says_something):
        return Tags(text, dimension=dimension)
    return Tags(name, statistics, dimension, errors, metric)


def neighbours_tags(texts: list[str]) -> list[Tags]:
    """Return the tags of one tier's headings, which together decide what FES or DE-best means."""
    tags = [tags_of(text) for text in texts]
    if any(not own.name and not set(own.statistics).isdisjoint(CHIEF) for own in tags):
        return [tags_of(text.replace("FES", "FEs")) for text in texts]
    names = [own.name for own in tags if own.name and not own.statistics]
    if not names:
        return tags
    for k, (text, own) in enumerate(zip(texts, tags, strict=True)):
        is_alone = texts.count(text) == names.count(names[0]) and len(set(texts)) > 2
        is_short = text.casefold() in SHORT_WORDS and text.isupper() and is_alone
        has_kin = sum(other.name == own.name for other in tags) > texts.count(text)
        has_other_statistic = bool(own.statistics) and own.statistics[0] != "mean"
        if is_short or (own.name and has_other_statistic and not has_kin):
            tags[k] = Tags(plain_label(text))
    return tags


def _name_and_rest(text: str) -> tuple[str, str]:
    """Split a heading into a name and the words for its statistic.

    The statistic is at one end, as in GWO_mean or Mean of GWO. DE/best/1 has none.
    """
    words = list(re.finditer(r"[^\W_]+", text))
    if last := _statistic_at_end(text, words[::-1], "/"):
        name, rest = text[: last.start()], text[last.start() :]
    elif last := _statistic_at_end(text, words, "/-"):
        name, rest = text[last.end() :], text[: last.end()]
    else:
        return text, ""
    name = name.strip(" _-.:,").rstrip(" ([")
    return (name[1:-1] if re.fullmatch(r"\(.*\)", name) else name), rest


def _statistic_at_end(text: str, words: list[re.Match[str]], ties: str) -> re.Match[str] | None:
    """Return the innermost of the known words at one end, or None if none is a statistic.

    `words` run inwards from that end. Any of `ties` binds a word to the name.
    """
    innermost, has_statistic = None, False
    for word, following in pairwise(words):
        spelled = word[0].casefold()
        joint = text[min(word.end(), following.end()) : max(word.start(), following.start())]
        is_short = spelled in SHORT_WORDS - {"sd"} or len(spelled) == 1
        is_tied = not _is_known(following[0]) and (joint in ties or (is_short and joint == "-"))
        is_past_statistic = has_statistic and (joint == "-" or is_short)
        if not _is_known(word[0]) or is_tied or is_past_statistic:
            break
        innermost = word
        if spelled in _STATISTICS:
            has_statistic = True
    return innermost if has_statistic else None
