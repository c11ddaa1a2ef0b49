"""Lines of words with their positions, as pasted text and a PDF's pages have them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from evobench.published.grids import Place
from evobench.tabular.spelling import GLYPH, MARK, NUMBER, PLUS_MINUS, looks_numeric

_MARKS = rf"{MARK}{{0,3}}"
_SPREAD = rf"(?:{PLUS_MINUS} ?{NUMBER}|\( ?{PLUS_MINUS}? ?{NUMBER} ?\)|_\{{[^ ]*\}})"
_TOKEN = re.compile(
    r"(?i:\(?(?:d|dim\w*|n) ?= ?\d+\)?"
    r"|(?:schwefel\S*|problem|penali[sz]ed|shekel|hartmann?|bohachevsky|alpine) p?\d(?:\.\d\d?)?"
    r"(?=$| [-\da-z])|(?:std|st|standard)\.? dev\S*)(?!\S)"
    rf"|(?:{_SPREAD}|[*†‡]?{NUMBER}{_MARKS}(?: ?{_SPREAD}(?: ?\(\d\d?\))?)?){_MARKS}"
    rf"(?: (?!-){MARK}(?!\S))?(?!\S)"
    r"|\[[^\[\]]{0,40}\](?!\S)|\S+"
)


class Word(NamedTuple):
    """Or several, with no more than a space between them."""

    text: str
    left: float
    right: float


class TextLine(NamedTuple):
    phrases: list[Word]
    place: Place
    level: float  # its baseline, down the page
    height: float = 1.0
    finer: tuple[Word, ...] = ()  # cut at narrower gaps too, which a tight table has between cells

    @property
    def cells(self) -> list[Word]:
        return list(self.finer) or self.phrases

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)


def tokens(text: str) -> list[str]:
    """Words, and numbers each with its power, its std and its mark. A dash stands alone."""
    return _TOKEN.findall(text)


def pieces(phrase: Word) -> list[Word]:
    """Its tokens, each at its share of the phrase's width."""
    scale = (phrase.right - phrase.left) / len(phrase.text)
    return [
        Word(found[0], phrase.left + scale * found.start(), phrase.left + scale * found.end())
        for found in _TOKEN.finditer(phrase.text)
    ]


def count_numbers(text: str) -> int:
    return sum(map(looks_numeric, tokens(text)))


def count_reals(text: str) -> int:
    return sum(looks_numeric(t) and bool(re.search(r"\d[.,eE][-+ ]?\d", t)) for t in tokens(text))


def lost_minus(texts: Iterable[str]) -> str:
    """The unnamed character that must be the minus sign, or ''.

    It is the only one in exponents, no exponent has a real minus, and it cannot be the plus: it
    also stands before whole numbers, or other exponents have a real plus.
    """
    text = "\n".join(texts)
    found = set(re.findall(rf"\d[eE] ?({GLYPH}) ?\d", text))
    if len(found) != 1 or re.search(r"\d[eE] ?- ?\d", text):
        return ""
    (glyph,) = found
    proof = rf"(?<!\S){re.escape(glyph)}\d+\.\d|\d[eE] ?\+ ?\d"
    return glyph if re.search(proof, text) else ""


def with_signs(lines: list[TextLine]) -> tuple[list[TextLine], list[str]]:
    """The lines with the signs that fonts have lost, and a remark if there were any."""

    def changed(lines: list[TextLine], pattern: str, sign: str) -> list[TextLine]:
        return [
            line._replace(
                phrases=[p._replace(text=re.sub(pattern, sign, p.text)) for p in line.phrases]
            )
            for line in lines
        ]

    lines = changed(lines, r"(?<=\d[eE])þ(?=\d)", "+")  # as Elsevier's fonts spell it
    glyph = lost_minus(line.text for line in lines)
    if not glyph:
        return lines, []
    remark = (
        f"The font does not name its minus sign, which comes out as {glyph!r}. It is read as a "
        "minus: compare a row with the page."
    )
    return changed(lines, rf"(?:(?<![^\s(])|(?<=\d[eE])){re.escape(glyph)}(?= ?\d)", "-"), [remark]
