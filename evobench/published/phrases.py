"""How papers state their settings. Each function takes a sentence, and returns what it states."""

import re
from functools import lru_cache
from typing import NamedTuple

_SPELLED = {
    "five": 5,
    "ten": 10,
    "fifteen": 15,
    "twenty": 20,
    "twenty-five": 25,
    "thirty": 30,
    "thirty-one": 31,
    "forty": 40,
    "fifty": 50,
    "fifty-one": 51,
    "one hundred": 100,
}
_WORDS = "|".join(sorted(_SPELLED, key=len, reverse=True))
_DIGITS = r"\d{1,3}(?:(?:, ?| )000)+|\d{1,3}(?:,\d{3})+|\d{1,9}"
# A whole number that is no part of a name, a decimal, a range, a citation or a product.
_COUNT = (
    rf"(?<![\w.,\[^{{/-])(?<![×*·] )(?<![×*·])(?:{_DIGITS}|{_WORDS})"
    r"(?![\w%\]]|[.,]\d|-\d| ?[×*·∗^/]| ?x ?[D\d]| ?D\b)"
)
_COUNTS = rf"{_COUNT}(?:(?:, | ,|,? and |,? or ){_COUNT})*"
_SYMBOL = r"(?: ?\([^()]{1,14}\)| (?-i:[A-Z]\w{0,5}(?:_\{\w+\})?))?"
_FOR_WHOM = r"(?: (?:for|of|in|per|before) (?:[\w-]+ ){0,3}?[\w-]+(?<! out))?"
_IS = (
    r"(?:,? which)?(?= ?[=:(]| (?:is|are|was|were|has|have|set|fixed|equals?|of|to|as|at)\b)"
    r"(?: (?:is|are|was|were|has been|have been))?(?: (?:all|both|uniformly))?"
    r"(?: (?:set|fixed|equal|equals|taken|chosen|kept|limited))?(?: (?:to be|to|as|at|of))?"
    r" ?[=:(]? ?"
)
_APART = r"(?:(?:independent|separate|individual|different|consecutive|repeated|random)(?:ly)? )"
_RUN = r"(?:run|runs|ran|executed|repeated|performed|conducted|carried out|tested|solved|solves)"

_POPULATION = (
    r"(?:(?:population|swarm|colony) sizes?|size of (?:the )?(?:population|swarm)|populations?"
    r"|number of (?:search agents|agents|particles|individuals))"
)
_ITERATIONS = (
    r"(?:(?:maximum|max\.?|total) (?:number of )?(?:iteration|generation)s?(?: number)?"
    r"|number of (?:iterations|generations))"
)
_EVALUATED = r"(?:(?:objective )?(?:function |fitness )?(?:evaluations|calls)|N?FEs)"
_EVALUATIONS = (
    rf"(?:(?:number of|maximum|maximal) {_EVALUATED}|max_?\{{?N?FEs?\}}?|evaluation number)"
)
_NOUNS = rf"(?:{_POPULATION}|{_ITERATIONS}|{_EVALUATIONS}|dimension\w*|number of runs)"
_RESPECTIVELY = re.compile(
    rf"({_NOUNS}){_SYMBOL} and (?:the )?({_NOUNS}){_SYMBOL}{_FOR_WHOM}{_IS}"
    rf"({_COUNT}) and ({_COUNT})",
    re.I,
)
_SIZE = r"(?-i:D|Dim|dim|d|n)\b"
_TIMES = r" ?[×*·∗x]? ?"
_POWER = r"(?:\d(?:\.\d+)? ?[×*·x] ?)?10\^\{?\d\}?|\d(?:\.\d+)?e\+?0?\d"


class Evaluations(NamedTuple):
    number: int
    per_dimension: bool = False

    def __str__(self) -> str:
        return f"{self.number}*D" if self.per_dimension else f"{self.number:,}"


def _patterns(*patterns: str) -> list[re.Pattern[str]]:
    return [re.compile(pattern, re.I) for pattern in patterns]


def _after(noun: str, value: str = _COUNTS) -> str:
    return rf"\b{noun}{_SYMBOL}{_FOR_WHOM}{_SYMBOL}{_IS}({value})"


_RUNS_STATED = _patterns(
    rf"({_COUNTS})[ -]{_APART}*(?:runs|trials|repetitions|replications)\b",
    rf"({_COUNTS}) {_APART}+(?:run|times|experiments|executions|simulations)\b",
    rf"\b{_RUN} (?:[\w-]+ ){{0,5}}?({_COUNTS}) times\b"
    r"(?! (?:(?!over|per|under|after)\w+er|more|less|as)\b)",
    rf"number of {_APART}*(?:runs|trials)\b[^.\d]{{0,60}}?{_IS}({_COUNTS})",
    r"运行 ?(\d{1,4}) ?次|(\d{1,4}) ?次独立",
)
# "It found the optimum in 28 runs" counts some of the runs.
_SOME_RUNS = re.compile(
    rf"\b(?:only|at least|more than|first|last|remaining|other|best) {_COUNT}"
    rf"|{_COUNT} (?:runs |trials |times )?(?=out of|of the \d)",
    re.I,
)
_POPULATION_STATED = _patterns(
    _after(_POPULATION),
    rf"(?<!\d to )({_COUNTS}) (?:number (?:of )?)?"
    r"(?:search agents|particles|individuals|populations?)\b(?!-)",
    rf"({_COUNT}) as (?:the )?population size",
    r"种群(?:规模|大小)\D{0,6}(\d+)",
)
_ITERATIONS_STATED = _patterns(
    _after(_ITERATIONS),
    rf"(?<!first )(?<!every )(?<!last )(?<!final )(?<!after )({_COUNTS}) (?:maximum )?"
    r"(?:iterations|generations)\b",
    r"迭代次数\D{0,6}(\d+)",
)
_AMOUNT = rf"{_POWER}|{_DIGITS}"
_BUDGET = rf"{_SIZE}{_TIMES}(?:{_AMOUNT})|(?:{_AMOUNT}){_TIMES}{_SIZE}|{_POWER}|{_COUNT}(?! and \d)"
_EVALUATIONS_STATED = _patterns(
    _after(_EVALUATIONS, _BUDGET), rf"(?<![\w.,])({_BUDGET}) {_EVALUATED}\b"
)
_DIMENSION_STATED = _patterns(
    rf"\b(?:(?-i:D)|dim|dimensions?) ?= ?({_COUNTS})",
    _after(r"dimension(?:s|ality)?(?: size)?"),
    rf"({_COUNTS})[ -]dimension(?:s|al)?\b",
    r"(?<![\w.,])(\d{2,4}|[5-9])[ -]?(?-i:D)\b",
    r"(\d+) ?维",
)
_FEWEST_MEMBERS = 6  # a smaller number is that of the parents in an operator
_MOST_MEMBERS = 10_000
_FEWEST_ITERATIONS = 50  # a smaller number is an equation's, or an interval between two events
_TIMING = re.compile(r"\bT_?\{?[012]\b")  # the CEC competitions' measures of complexity
_FEWEST_EVALUATIONS = 100  # a smaller number is a checkpoint, or no count of evaluations

# CEC-14 alone may be a function.
_CEC = re.compile(
    r"\bCEC(?:[ '_-]{0,3}20| ?'|(?=\d)|[ -]{1,3}(?=\d\d (?:test|bench|suite|special|functions)))"
    r"(0[5-9]|[12]\d)(?!\d)",
    re.I,
)
# These years had competitions with other functions too, which papers name by such words.
_OTHER_TRACK = re.compile(
    r"(?<=13|17|19|20|21)\)? (?:(?:competition|special session|benchmarks?|test|suite|on|for|of"
    r"|non-?convex|single.objective|multi-?modal) )*"
    r"(real.world|constrained|large.scale|LSGO|niching|(?:multi|many).?objective)",
    re.I,
)
_RIVALS_PRIZE = re.compile(r"\b(?:winners?|won|champion|was ranked|(?:first|second|third) place)\b")
_CLASSIC = re.compile(
    r"\b(?:23|twenty[- ]three) (?:[\w-]+ ){0,3}(?:functions|benchmarks|problems)"
    r"|\bclassic(?:al)? (?:benchmark |test )?functions",
    re.I,
)
_DESIGNS = {
    "welded-beam": r"weld",
    "pressure-vessel": r"vessel",
    "spring": r"(?<!disc )(?<!Belleville )\bspring\b|tension ?[/-] ?compression",
    "speed-reducer": r"reducer",
    "three-bar-truss": r"\b(?:three|3).?bar",
    "cantilever": r"(?<!stepped )cantilever",
    "gear-train": r"(?<!planetary )gear.?train",
}


def _whole(text: str) -> int:
    return _SPELLED.get(text.lower()) or int(re.sub(r"\D", "", text))


def _counts(text: str, patterns: list[re.Pattern[str]], noun: str = "") -> tuple[int, ...]:
    """Return the distinct numbers above 1 that the patterns find in the text.

    In "the population and the iterations are 30 and 500", each noun has its own number, and that of
    `noun` is taken.
    """
    found = []
    if noun:
        for first, second, one, other in _RESPECTIVELY.findall(text):
            pairs = ((first, one), (second, other))
            found += [_whole(count) for name, count in pairs if re.fullmatch(noun, name, re.I)]
        text = _RESPECTIVELY.sub(" ", text)
    for pattern in patterns:
        for match in pattern.finditer(text):
            stated = next(group for group in match.groups() if group)
            found += map(_whole, re.findall(_COUNT, stated, re.I))
    return tuple(count for count in dict.fromkeys(found) if count > 1)


def _mentions(text: str, *stems: str) -> bool:
    """Say whether the text has any of the stems. This spares most sentences the slow patterns."""
    lowered = text.lower()
    return any(stem in lowered for stem in stems)


@lru_cache(maxsize=2**13)
def runs_in(text: str) -> tuple[int, ...]:
    if not _mentions(text, "run", "trial", "times", "independent", "repetit", "replicat", "次"):
        return ()
    return _counts(_SOME_RUNS.sub(" ", text), _RUNS_STATED, "number of runs")


@lru_cache(maxsize=2**13)
def population_in(text: str) -> tuple[int, ...]:
    if not _mentions(text, "population", "size", "agents", "particles", "individuals", "种群"):
        return ()
    counts = _counts(text, _POPULATION_STATED, _POPULATION)
    return tuple(count for count in counts if _FEWEST_MEMBERS <= count <= _MOST_MEMBERS)


@lru_cache(maxsize=2**13)
def iterations_in(text: str) -> tuple[int, ...]:
    if not _mentions(text, "iteration", "generation", "迭代"):
        return ()
    counts = _counts(text, _ITERATIONS_STATED, _ITERATIONS)
    return tuple(count for count in counts if count >= _FEWEST_ITERATIONS)


@lru_cache(maxsize=2**13)
def dimensions_in(text: str) -> tuple[int, ...]:
    if not re.search(r"(?i:dim)|D\b|维", text):
        return ()
    # The 10000D of a budget, and the 10D of "NP = 10D", are products.
    text = re.sub(r"= ?\d+ ?D\b|\d+0000 ?D\b", " ", text)
    return _counts(text, _DIMENSION_STATED, r"dimension\w*")


@lru_cache(maxsize=2**13)
def evaluations_in(text: str) -> tuple[Evaluations, ...]:
    if not re.search(r"(?i:evaluation|calls)|FE", text) or _TIMING.search(text):
        return ()
    found = [Evaluations(count) for count in _counts(text, [], _EVALUATIONS)]
    for pattern in _EVALUATIONS_STATED:
        for stated in pattern.findall(_RESPECTIVELY.sub(" ", text)):
            if amount := re.search(_AMOUNT, stated, re.I):
                per_dimension = re.search(r"[Ddn]", stated) is not None
                found.append(Evaluations(_amount(amount[0]), per_dimension))
    return tuple(each for each in dict.fromkeys(found) if each.number >= _FEWEST_EVALUATIONS)


def _amount(text: str) -> int:
    if power := re.fullmatch(r"(?:([\d.]+) ?[×*·x] ?)?10\^\{?(\d)\}?", text, re.I):
        return round(float(power[1] or 1) * 10 ** int(power[2]))
    return round(float(re.sub(r"[, ]", "", text)))


@lru_cache(maxsize=2**13)
def suites_in(text: str) -> tuple[str, ...]:
    """Return the suites that the text names, such as cec2017, whether evobench has them or not."""
    found = []
    if not _RIVALS_PRIZE.search(text):
        for year in _CEC.finditer(text):
            track = _OTHER_TRACK.match(text, year.end())
            found.append(f"cec20{year[1]} {track[1].lower()}" if track else f"cec20{year[1]}")
    if _CLASSIC.search(text):
        found.append("classic23")
    return tuple(dict.fromkeys(found))


@lru_cache(maxsize=2**13)
def designs_in(text: str) -> tuple[str, ...]:
    """Return the design problems that the text speaks of."""
    return tuple(name for name, words in _DESIGNS.items() if re.search(words, text, re.I))
