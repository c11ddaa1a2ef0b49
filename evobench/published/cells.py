"""The numbers in a cell: 1.2e-3, 1.2e-3 (2.1e-4)+, **1.2×10^-3** ± 2e-4."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from evobench.inputs.numbers import canonical
from evobench.tabular.spelling import GLYPH, MARK, MISSING, NUMBER, PLUS_MINUS, SPACED_NUMBER

_LONGEST = 200
_MARKS = rf"(?: ?{MARK}){{0,4}}"
_SECOND = rf"(?:{SPACED_NUMBER}|-+|(?i:nan|n/?a))"
_CELL = re.compile(
    rf"[*†‡]{{0,3}}(?P<first>{SPACED_NUMBER})\*{{0,3}}(?:{_MARKS} ?(?:"
    rf"{PLUS_MINUS} ?\**(?P<after>{_SECOND})"
    rf"|\( ?{PLUS_MINUS}? ?\**(?P<round>{_SECOND})\** ?\)"
    rf"|_\{{ ?\(?{PLUS_MINUS}? ?(?P<lowered>{_SECOND})\)? ?\}}"
    rf")(?:{_MARKS} ?[(\[]\d{{1,2}}[)\]])?| ?\[\d{{1,2}}\])??{_MARKS}"
)
# Beyond a float's range, or only a bound: there is no figure to test.
UNTESTABLE = re.compile(rf"[-+]?(?:inf|infinity|∞)\b.*|[-+]?∞.*|[<≤>≥] ?{NUMBER}", re.I)


def split(text: str, expected: int = 1) -> list[str]:
    """The texts of its numbers, without marks of significance. A missing one is ''."""
    if len(text) > _LONGEST:
        raise ValueError(f"'{text[:30]}...' is not a number")
    if MISSING.fullmatch(text):
        return [""]
    if expected > 1:  # a heading such as Mean/Std says that there are several
        parts = re.split(r" ?[/;] ?| ", text)
        if len(parts) == expected and all(re.fullmatch(NUMBER, part) for part in parts):
            return parts
    if found := _CELL.fullmatch(text):
        second = found["after"] or found["round"] or found["lowered"]
        return [found["first"], *([] if second is None or MISSING.fullmatch(second) else [second])]
    if lost := re.search(GLYPH, text):
        raise ValueError(
            f"{text!r} holds {lost[0]!r}, a character that the PDF's font does not name. It is "
            "probably a minus sign: put the right character in its place"
        )
    if macro := re.search(r"\\[a-zA-Z]+", text):
        raise ValueError(f"'{text}' holds the macro {macro[0]}, and no macro is run")
    raise ValueError(f"'{text}' is not a number")


@lru_cache(maxsize=2**16)
def _readings(text: str) -> dict[str, str]:
    """The number under each decimal mark that makes sense of it."""
    readings = {}
    for mark in ".,":
        with suppress(ValueError):
            readings[mark] = canonical(_with_caret(text), decimal_comma=mark == ",")
    return readings


def _with_caret(text: str) -> str:
    """Pasting flattens a power: 3.4 × 1012. Some write 3.4e^{12}."""
    text = re.sub(r"([x×*·∙⋅] ?10) ?(?=[-+\d])", r"\1^", text)
    return re.sub(r"(?<=[eE]) ?\^| (?=\})", "", text)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some number of the table proves to be decimal."""
    return {next(iter(found)) for found in map(_readings, set(texts)) if len(found) == 1}


def number(text: str, marks: set[str], *, is_count: bool = False) -> str:
    """In Python's spelling, with its printed digits."""
    if re.search(r"[eE] \d", text):
        raise ValueError(f"in '{text}' the exponent seems to have lost its sign")
    readings = _readings(text)
    if len(set(readings.values())) < 2:
        return next(iter(readings.values()), "") or canonical(text)
    mark = next(iter(marks)) if len(marks) == 1 else "."
    if is_count and mark in text and (len(marks) != 1 or text.endswith("000")):
        raise ValueError(f"'{text}' could be a decimal or thousands; write it without the mark")
    if len(marks) == 1 or "," not in text or is_count:
        return readings[mark]
    raise ValueError(f"in '{text}' the comma could mark decimals or thousands; write it without")
