"""Cut the lines of a text into words, and put right what pasting has broken."""

import re
from itertools import groupby, pairwise

from evobench.tabular.formats.markup import COLOUR, plain_text
from evobench.tabular.formats.pasted.words import TextLine, Word, tokens
from evobench.tabular.model import Place
from evobench.tabular.spelling import GLYPH
from evobench.tabular.vocabulary import Vocabulary

_PHRASE = re.compile(r"\S+(?:\s\S+)*")
_RULE = re.compile(r"(?=.*[-=_─━]{3})[-=_─━\s|+:]*+|\s*```\w*")
# A heading between two rules, as in --- GWO ---
_RULED_HEADING = re.compile(r"(?<!\S)(-++) ((?![-\d. ]+ )\S+(?: [^\s-]\S*)*) (-+)(?=  |$)")


def text_lines(lines: list[str], vocabulary: Vocabulary) -> tuple[list[TextLine], list[str]]:
    """Return the lines that have words, and a remark if a sign was restored."""
    lost = _lost_minus("\n".join(lines))
    found, level = [], 0
    index_starts: list[int] = []
    for number, line in enumerate(lines, 1):
        line = COLOUR.sub("", line)
        if _RULE.fullmatch(line):
            continue
        level += 1
        if "--" in line:
            line = _RULED_HEADING.sub(_unruled, line)
        if "|" in line:  # the bars of a half-converted table
            line = " ".join(filter(None, (part.strip(" ") for part in line.split("|"))))
        line = line.expandtabs()
        if not line.strip():
            index_starts = []
        elif not index_starts:
            index_starts = _index_starts(line, lines[number : number + 1])
        cuts = [0, *(k for k in index_starts if line[k - 1 : k] == " "), len(line)]
        phrases = [
            Word(text, *phrase.span())
            for span in pairwise(cuts)
            for phrase in _PHRASE.finditer(line, *span)
            if (text := _with_signs(plain_text(phrase[0]), lost))
        ]
        if phrases:
            found.append(_line(phrases, Place(number), level, vocabulary))
    remark = (
        f"The font does not name its minus sign, which comes out as {lost!r}. It is read as a "
        "minus: compare a row with the page."
    )
    remarks = [remark] if lost else []
    return _in_rows(found, vocabulary), remarks


def _line(phrases: list[Word], place: Place, level: int, vocabulary: Vocabulary) -> TextLine:
    text = " ".join(phrase.text for phrase in phrases)
    return TextLine(phrases, tokens(text, vocabulary.phrases), place, level)


def _unruled(found: re.Match[str]) -> str:
    return f"{' ' * len(found[1])} {found[2]} {' ' * len(found[3])}"


def _index_starts(line: str, below: list[str]) -> list[int]:
    """Return where the later levels of a pandas index begin, if the line names such levels.

    pandas prints the names of an index's levels on a line of their own, a space apart.
    """
    if not (below and len(below[0]) == len(line) and re.fullmatch(r"\w+(?: +\w+)+ {4,}", line)):
        return []
    starts = [word.start() for word in re.finditer(r"\w+", line)][1:]
    return starts if all(re.match(r" \S", below[0][k - 1 :]) for k in starts) else []


def _lost_minus(text: str) -> str:
    """Return the unnamed character that must be the minus sign, or ''.

    It is the only one in exponents, no exponent has a real minus, and it cannot be the plus: it
    also stands before numbers, or other exponents have a real plus.
    """
    found = set(re.findall(rf"\d[eE] ?({GLYPH}) ?\d", text))
    if len(found) != 1 or re.search(r"\d[eE] ?[-−–\xad] ?\d", text):
        return ""
    (glyph,) = found
    proof = rf"(?<!\S){re.escape(glyph)}\d+\.\d|\d[eE] ?[+þ] ?\d"
    return glyph if re.search(proof, text) else ""


def _with_signs(text: str, lost_minus: str) -> str:
    text = re.sub(r"(?<=\d[eE])þ(?=\d)", "+", text)  # as Elsevier's fonts spell it
    if not lost_minus:
        return text
    return re.sub(rf"(?:(?<![^\s(])|(?<=\d[eE])){re.escape(lost_minus)}(?= ?\d)", "-", text)


def _is_one_value(line: TextLine) -> bool:
    return len(line.tokens) == 1 and not line.words


def _in_rows(lines: list[TextLine], vocabulary: Vocabulary) -> list[TextLine]:
    """Put numbers back beside their label, where a viewer pasted each cell on its own line."""
    runs = [(are_values, list(run)) for are_values, run in groupby(lines, _is_one_value)]
    rows = [
        (above, values)
        for (_, above), (are_values, values) in pairwise(runs)
        if are_values and not above[-1].reals
    ]
    if sum(len(values) > 1 for _, values in rows) < 2:
        return lines
    for above, values in rows:
        label = above[-1]
        text = " ".join(line.text for line in [label, *values])
        above[-1] = _line([Word(text, 0, len(text))], label.place, label.level, vocabulary)
        values.clear()
    return [line for _, run in runs for line in run]
