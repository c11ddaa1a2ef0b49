"""Headings of what compares or sums up results: R+, p, +/=/-, Friedman rank."""

import re
from functools import lru_cache

_COUNT_WORDS = {
    "wins": r"\+|†|w|wins?|won|b|better|superior|gm",
    "ties": r"[=≈~∼≃]|t|ties?|tied|s|similar|e|equals?|same|d|draws?|n",
    "losses": r"-|‡|l|loss(?:es)?|los[et]|worse|inferior",
}
_PARTED = re.compile(r"([^\s/|,(]+) ?([/|,]) ?([^\s/|,]+) ?\2 ?([^\s/|,)]+)")
_PREFIX = r"(?:the |no\.? of |number of |# ?|total |overall |sum of )*"
# The first pattern that fits the whole heading decides.
_HEADINGS = {
    "r_plus": r"[rtw] ?\+|(?:sum of )?positive ranks?",
    "r_minus": r"[rtw] ?-|(?:sum of )?negative ranks?",
    "z": r"z(?:[-_ ](?:values?|scores?|stat(?:istic)?s?))?(?: ?=.*)?",
    "adjusted_p": r"(?:holm(?:'s)?|adj(?:\.|usted)|corrected) p(?:[-_ ]?values?)?|p[-_ ]?holm|apv",
    "a12": r"[aâ] ?12",
    "cec_score": r"cec score",
    "threshold": r"(?:α|alpha|a) ?[/÷\ufffd] ?\(?[ik].*|holm|adjusted (?:α|alpha)",
    "mark": r"(?:α|alpha|a) ?= ?0?\.\d+|dec(?:\.|ision)|(?:null )?hypothesis|winner|signs?"
    r"|sig(?:\.|nificance|nificant)?|h(?:-value|0)",
    "rank_sum": r"sum (?:of )?rank(?:s|ings?)?|rank(?:ing)? ?sum|sum rank",
    "mean_rank": r"(?:(?:friedman(?:'s)?|overall|total) )?(?:mean|average|avg|ave|aver)\.?[-_ ]?"
    r"(?:of |friedman )?rank(?:s|ings?)?(?: values?)?"
    r"|friedman(?:'s)?(?: test)?(?: values?| mean| scores?| avg\.?| average)?"
    r"|rank(?:ing)?[-_ ](?:mean|average|avg)|ARV|FMR|MFR",
    "rank": r"(?:final|overall|total|friedman(?:'s)?|general)[-_ ]rank(?:s|ings?)?",
    "best_count": r"(?:no\.? of|number of|# ?|count of) ?(?:the )?(?:best|first)(?: \w+)?"
    r"|best counts?",
    "wins": rf"{_PREFIX}(?:\+|wins?|better)(?: ?\(.*\))?|.* \+ ?\(better\)",
    "ties": rf"{_PREFIX}(?:[=≈~∼]|ties?|similar|equal|draws?)(?: ?\(.*\))?|.* ≈ ?\(.*\)",
    "losses": rf"{_PREFIX}(?:-|loss(?:es)?|los[et])(?: ?\(.*\))?|.* - ?\(worse\)",
}
_VERSUS = re.compile(r"(.*?)\s*\(?\b(?:vs|versus|v\.s)\b\.?\)?\s*(.*)", re.I)


def _count_named(word: str) -> str:
    plain = word.strip("\"'‘’“”()[]:.").casefold()
    return next((name for name, words in _COUNT_WORDS.items() if re.fullmatch(words, plain)), "")


def counts_in(text: str) -> tuple[str, ...]:
    """Return the counts that the text names, in its order, or an empty tuple.

    '+/=/-' and 'W|T|L' both give ('wins', 'ties', 'losses').
    """
    for found in _PARTED.finditer(text):
        words = found[1], found[3], found[4]
        names = [_count_named(word) for word in words]
        if "b" in map(str.casefold, words):  # better, similar, worse
            names = [
                "losses" if w.casefold() == "w" else n for w, n in zip(words, names, strict=True)
            ]
        if set(names) == set(_COUNT_WORDS):
            return tuple(names)
    return ()


@lru_cache(maxsize=2**14)
def comparison_of(heading: str) -> tuple[str, ...]:
    """Return the statistics that the whole heading names, if they are no results."""
    if counts := counts_in(heading):
        return counts
    for name, words in _HEADINGS.items():
        if re.fullmatch(words, heading, re.I):
            return (name,)
    return ()


def versus(label: str) -> tuple[str, str] | None:
    """Return ('A', 'B') for 'A vs. B', where either may be blank, or None for another label."""
    found = _VERSUS.fullmatch(label)
    return (found[1].rpartition("(")[2], found[2]) if found else None
