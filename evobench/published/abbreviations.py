"""What a paper says that its algorithms' abbreviations stand for."""

import re
from collections.abc import Iterable

from evobench.published.passages import Sentence, Setting, Statement, passages_of
from evobench.published.records import PaperReading

_CITATION = re.compile(r" ?\[[\d, -]+\]")
_SPARE_WORDS = 4  # such as "of" and "based", which lend no letter
_LONGEST_ABBREVIATION = 20
_STEM_LETTERS = 4


def expansions_of(reading: PaperReading, labels: Iterable[str]) -> dict[str, Setting[str]]:
    """Return each label's expansion: the words before it in "Salp Swarm Algorithm (SSA)".

    They are in lower case. A label that the paper expands in two ways has both, and so no value.
    """
    sentences = passages_of(reading)[0].paper if reading.tables else []
    return {label: _expansion(_CITATION.sub("", label).strip(), sentences) for label in labels}


def _expansion(name: str, sentences: list[Sentence]) -> Setting[str]:
    if not 1 < len(name) <= _LONGEST_ABBREVIATION:
        return Setting()
    bracketed = re.compile(rf"\( ?{re.escape(name)} ?[),;]")
    found: dict[tuple[str, ...], Statement[str]] = {}
    for sentence in sentences:
        text = _CITATION.sub("", sentence.text) if name in sentence.text else ""
        for match in bracketed.finditer(text):
            if words := _words_that_spell(name, text[: match.start()]):
                found.setdefault(_gist(words), Statement(words, sentence))
    return Setting(tuple(found.values()))


def _words_that_spell(name: str, before: str) -> str:
    """Return the fewest last words of `before` that spell the name, or ''.

    They must begin with the name's first letter, and hold its other letters in order. Words whose
    initials hold the letters are preferred.
    """
    letters = re.findall(r"[a-z]", name.lower())
    words = re.split(r"[,;:()]", before)[-1].lower().split()
    sizes = range(1, min(len(words), len(letters) + _SPARE_WORDS) + 1)
    phrases = [" ".join(words[-size:]) for size in sizes]
    by_initials = r"\b" + r".*\b".join(letters)
    for pattern in (by_initials, ".*".join(letters)):
        for phrase in phrases:
            if letters and re.match(pattern, phrase):
                return phrase
    return ""


def _gist(words: str) -> tuple[str, ...]:
    """Return the stems by which two spellings of a name are known to be the same.

    "Grey wolf optimizer" and "gray wolf optimisation algorithm" have the same stems.
    """
    stems = [word[:_STEM_LETTERS] for word in re.findall(r"[a-z]+", words.replace("gray", "grey"))]
    return tuple(stem for stem in stems if stem not in ("algo", "opti"))
