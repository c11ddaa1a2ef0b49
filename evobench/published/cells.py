"""The numbers in a cell: 1.2e-3, 1.2e-3 (2.1e-4)+, **1.2×10^-3** ± 2e-4."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from evobench.inputs.numbers import canonical
from evobench.tabular.spelling import GLYPH, MARK, MISSING, NUMBER, PLUS_MINUS, SPACED_NUMBER

_LONGEST = 200  # characters in a cell of numbers
_RARE = 0.1  # a decimal mark that no more than this share of the numbers prove is a misprint
_MARKS = rf"(?: ?{MARK}){{0,4}}"
_SECOND = rf"(?:{SPACED_NUMBER}|-+|(?i:nan|n/?a))"
_THIRD = rf"(?:[(\[](?P<rank>\d{{1,2}})[)\]]|(?P<more>[(\[]{NUMBER}%?[)\]](?: ?/ ?\d+)?))"
_CELL = re.compile(
    rf"[*†‡]{{0,3}}(?P<first>{SPACED_NUMBER})\*{{0,3}}(?:{_MARKS} ?(?:"
    rf"{PLUS_MINUS} ?\**(?P<after>{_SECOND})"
    rf"|\( ?{PLUS_MINUS}? ?\**(?P<round>{_SECOND})\** ?\)"
    rf"|_\{{ ?\(?{PLUS_MINUS}? ?(?P<lowered>{_SECOND})\)? ?\}}"
    rf")(?:{_MARKS} ?{_THIRD})?"
    rf"| ?\[\d{{1,2}}\])??{_MARKS}"
)
# These lie beyond a float's range, or are only a bound, so there is no figure to test.
UNTESTABLE = re.compile(rf"[-+]?(?:inf|infinity|∞)\b.*|[-+]?∞.*|[<≤>≥] ?{NUMBER}", re.I)
_RAISED_PLACE = re.compile(r"(?:(?<=[eE][-+]\d\d)|(?<=\)))\^\{\d\d?\}$")  # a rank, or a footnote
_SLASHED = re.compile(rf"({NUMBER}) ?/ ?({NUMBER})({_MARKS})")
_COUNTS = re.compile(r"\(?(\d+) ?[-+=≈~]? ?([/|]) ?(\d+) ?[-+=≈~]? ?\2 ?(\d+) ?[-+=≈~]?\)?")
_NUMBER_CHARACTERS = re.compile(r"[-+\d.,eE×x^{} ]+")
_BADLY_CUT = re.compile(r"[eE×x][-+ ]*$|^[eE×x]|\d [-+]?\d|[eE] \d|\d\.\d+[eE][-+]\d+[-+ ]*\d*\.")


class NoNumber(ValueError):
    """The cell cannot be read, whatever the rest of its table is."""


class Ambiguous(ValueError):
    """The cell can be read in two ways, and so can others of its table."""


class Contents(NamedTuple):
    """What one cell holds."""

    numbers: list[str]  # their texts; a missing one is ''
    mark: str = ""  # of significance
    rank: str = ""  # in brackets after a mean and its std
    has_more: bool = False  # another number follows those, such as a rate of success


def split(text: str, expected: int = 1) -> Contents:
    """Split a cell's text into its numbers and its mark, or raise NoNumber.

    `expected` is the count of statistics that the cell's labels name, as Mean/Std names two.
    """
    if len(text) > _LONGEST:
        raise NoNumber(f"'{text[:30]}...' is not a number")
    if MISSING.fullmatch(text):
        return Contents([""])
    text = _RAISED_PLACE.sub("", text)
    if expected == 3 and (three := counts(text)):
        return Contents(three)
    if (halves := _SLASHED.fullmatch(text)) and re.search(r"[.eE]", halves[1]):
        return Contents([halves[1], halves[2]], halves[3].strip())
    if expected > 1:
        parts = re.split(r" ?[/;] ?| ", text)
        if len(parts) == expected and all(re.fullmatch(NUMBER, part) for part in parts):
            return Contents(parts)
    if found := _CELL.fullmatch(text):
        group = next((name for name in ("after", "round", "lowered") if found[name]), None)
        numbers = [found["first"]]
        rest = text[found.end("first") :]
        if group:
            if not MISSING.fullmatch(found[group]):
                numbers.append(found[group])
            rest = text[found.end("first") : found.start(group)] + text[found.end(group) :]
        mark = re.sub(
            rf"{PLUS_MINUS}|\*\*|[\d\s()\[\]{{}}^_]", "", rest.replace(found["more"] or "()", "")
        )
        return Contents(numbers, mark, found["rank"] or "", found["more"] is not None)
    if lost := re.search(GLYPH, text):
        raise NoNumber(
            f"{text!r} holds {lost[0]!r}, a character that the PDF's font does not name. It is "
            "probably a minus sign: put the right character in its place"
        )
    if macro := re.search(r"\\[a-zA-Z]+", text):
        raise NoNumber(f"'{text}' holds the macro {macro[0]}, and no macro is run")
    raise NoNumber(f"'{text}' is not a number")


def counts(text: str) -> list[str]:
    """Return the three counts of a cell such as 7/2/1 or 7+/2=/1-, or an empty list."""
    found = _COUNTS.fullmatch(text)
    return [found[1], found[3], found[4]] if found else []


def first_number(text: str) -> float | None:
    with suppress(ValueError):
        return float(number(split(text).numbers[0], {"."}))
    return None


def is_pair(text: str) -> bool:
    """Say whether a cell has a second number that is no rank, as a mean with its std has."""
    with suppress(NoNumber):
        return any(not own.isdigit() or own == "0" for own in split(text).numbers[1:])
    return False


def is_misprint(text: str) -> bool:
    """Say whether a cell that is no number is spelled as one, such as 1.27+01 or 0.97,608.

    A cell with an unknown sign, with an unfinished power, or of two whole numbers is not, as that
    may be the reader's fault and not the paper's.
    """
    parts = [
        part.strip() for part in re.split(rf"{PLUS_MINUS}|[()]", text) if re.search(r"\d", part)
    ]
    broken = [part for part in parts if not _readings(re.sub(r" ?[-+=≈]$", "", part))]
    if not broken:
        return False
    return all(
        _NUMBER_CHARACTERS.fullmatch(part) and not _BADLY_CUT.search(part) for part in broken
    )


@lru_cache(maxsize=2**16)
def _readings(text: str) -> dict[str, str]:
    """Return the number under each decimal mark that makes sense of the text."""
    readings = {}
    for mark in ".,":
        with suppress(ValueError):
            readings[mark] = canonical(_with_caret(text), decimal_comma=mark == ",")
    return readings


def _with_caret(text: str) -> str:
    """Respell a power that pasting has flattened, as in 3.4 × 1012, or one like 3.4e^{12}."""
    text = re.sub(r"[xX×*·∙⋅] ?10 ?\^?(?=[-+\d{(])", "×10^", text)
    return re.sub(r"(?<=[eE]) ?\^| (?=\})", "", text)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """Return the marks that the table's numbers prove to be decimal, other than rare ones."""
    proofs = Counter(next(iter(found)) for found in map(_readings, texts) if len(found) == 1)
    return {mark for mark, count in proofs.items() if count > _RARE * proofs.total()}


def number(text: str, marks: set[str], *, is_count: bool = False) -> str:
    """Return the number in Python's spelling, with its printed digits."""
    if re.search(r"[eE] \d", text):
        raise Ambiguous(f"in '{text}' the exponent seems to have lost its sign")
    readings = _readings(text)
    if not readings:
        try:
            canonical(text)
        except ValueError as error:
            raise NoNumber(str(error)) from None
    if len(readings) == 1 and marks and marks.isdisjoint(readings):
        raise NoNumber(f"'{text}' has another decimal mark than the rest of its table")
    if len(set(readings.values())) < 2:
        return next(iter(readings.values()))
    mark = next(iter(marks)) if len(marks) == 1 else "."
    if is_count and mark in text and (len(marks) != 1 or text.endswith("000")):
        raise Ambiguous(f"'{text}' could be a decimal or thousands; write it without the mark")
    if len(marks) == 1 or "," not in text or is_count:
        return readings[mark]
    raise Ambiguous(f"in '{text}' the comma could mark decimals or thousands; write it without")
