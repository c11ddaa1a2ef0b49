"""Text that was pasted from a PDF, or printed in columns of fixed width."""

import re
from itertools import groupby, pairwise

from evobench.published.grids import Place, Source
from evobench.published.sources.blocks import grids_in
from evobench.published.sources.markup import COLOUR, cell_text
from evobench.published.sources.words import TextLine, Word, count_reals, tokens, with_signs
from evobench.tabular.spelling import MISSING, is_marks, looks_numeric

_PHRASE = re.compile(r"\S+(?:\s\S+)*")
_RULE = re.compile(r"(?=.*[-=_─━]{3})[-=_─━\s|+:]*+|\s*```\w*")
_RULED_HEADING = re.compile(
    r"(?<!\S)(-++) ((?![-\d. ]+ )\S+(?: [^\s-]\S*)*) (-+)(?=  |$)"
)  # --- GWO ---


def read(lines: list[str]) -> Source:
    found, level = [], 0
    starts: list[int] = []  # of the levels of an index
    for number, line in enumerate(lines, 1):
        line = COLOUR.sub("", line)
        if _RULE.fullmatch(line):
            continue
        level += 1  # so that a blank line leaves a gap, and a rule does not
        if "--" in line:
            line = _RULED_HEADING.sub(_unruled, line)
        line = re.sub(r" *\|[ |]*", " ", line).expandtabs()  # the bars of a half-converted table
        starts = (starts or _index_starts(line, lines[number : number + 1])) if line.strip() else []
        cuts = [0, *(k for k in starts if line[k - 1 : k] == " "), len(line)]
        phrases = [
            Word(text, *phrase.span())
            for span in pairwise(cuts)
            for phrase in _PHRASE.finditer(line, *span)
            if (text := cell_text(phrase[0]))
        ]
        if phrases:
            found.append(TextLine(phrases, Place(number), level))
    found, remarks = with_signs(_in_rows(found))
    return Source(grids_in(found, drawn=False), remarks)


def _index_starts(line: str, below: list[str]) -> list[int]:
    """pandas prints the names of an index's levels on a line of their own, a space apart."""
    if not (below and len(below[0]) == len(line) and re.fullmatch(r"\w+(?: +\w+)+ {4,}", line)):
        return []
    starts = [word.start() for word in re.finditer(r"\w+", line)][1:]
    return starts if all(re.match(r" \S", below[0][k - 1 :]) for k in starts) else []


def _is_one_value(line: TextLine) -> bool:
    text = line.text
    is_value = looks_numeric(text) or is_marks(text) or MISSING.fullmatch(text)
    return bool(is_value) and len(tokens(text)) == 1


def _in_rows(lines: list[TextLine]) -> list[TextLine]:
    """Some viewers paste each cell on a line of its own. Numbers go back beside their label."""
    runs = [(is_value, list(run)) for is_value, run in groupby(lines, _is_one_value)]
    rows = [
        k
        for k, (is_value, run) in enumerate(runs)
        if k and is_value and not count_reals(runs[k - 1][1][-1].text)
    ]
    if sum(len(runs[k][1]) > 1 for k in rows) < 2:
        return lines
    for k in rows:
        above, values = runs[k - 1][1], runs[k][1]
        text = " ".join(line.text for line in [above[-1], *values])
        above[-1] = above[-1]._replace(phrases=[Word(text, 0, len(text))])
        values.clear()
    return [line for _, run in runs for line in run]


def _unruled(found: re.Match[str]) -> str:
    return f"{' ' * len(found[1])} {found[2]} {' ' * len(found[3])}"
