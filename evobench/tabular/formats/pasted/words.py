"""Lines of words with their positions. A number is one word with its power, std and mark."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from evobench.tabular.model import Place
from evobench.tabular.spelling import MARK, MISSING, NUMBER, PLUS_MINUS, is_marks, looks_numeric

_MARKS = rf"{MARK}{{0,3}}"
_SPREAD = rf"(?:{PLUS_MINUS} ?{NUMBER}|\( ?{PLUS_MINUS}? ?{NUMBER} ?\)|_\{{[^ ]*\}})"
_TOKEN = re.compile(
    rf"(?:{_SPREAD}|[*†‡]?{NUMBER}{_MARKS}(?: ?{_SPREAD}(?: ?\(\d\d?\))?)?){_MARKS}"
    rf"(?: (?!-){MARK}(?!\S))?(?!\S)"
    r"|\[[^\[\]]{0,40}\](?!\S)|\S+"
)


class Word(NamedTuple):
    """A word, or several with single spaces between. Its edges count characters along its line."""

    text: str
    left: float
    right: float


class TextLine(NamedTuple):
    phrases: list[Word]  # cut where two spaces or more stand
    tokens: list[str]
    place: Place
    level: int  # counts lines without the rules, so that only a blank line leaves a gap

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @property
    def words(self) -> list[str]:
        """Return its tokens that are no number, mark or gap."""
        return [token for token in self.tokens if not is_value(token)]

    @property
    def numbers(self) -> list[str]:
        return list(filter(looks_numeric, self.tokens))

    @property
    def reals(self) -> list[str]:
        """Return its numbers that have decimals or an exponent."""
        return [number for number in self.numbers if re.search(r"\d[.,eE][-+ ]?\d", number)]


def is_value(token: str) -> bool:
    """Say whether the token could stand in a column of results: a number, a mark or a gap."""
    return looks_numeric(token) or is_marks(token) or MISSING.fullmatch(token) is not None


def tokens(text: str, phrases: re.Pattern[str] | None = None) -> list[str]:
    """Return the words and numbers. A dash stands alone, and a match of `phrases` is one word."""
    return [found[0] for found in _matches(text, phrases)]


def pieces(phrase: Word, phrases: re.Pattern[str]) -> list[Word]:
    """Return the phrase's tokens, each at its share of the phrase's width."""
    scale = (phrase.right - phrase.left) / len(phrase.text)
    return [
        Word(found[0], phrase.left + scale * found.start(), phrase.left + scale * found.end())
        for found in _matches(phrase.text, phrases)
    ]


def _matches(text: str, phrases: re.Pattern[str] | None) -> Iterator[re.Match[str]]:
    position = 0
    while found := _TOKEN.search(text, position):
        phrase = phrases.match(text, found.start()) if phrases else None
        if phrase:
            found = phrase
        yield found
        position = found.end()
