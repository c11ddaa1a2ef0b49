"""Find the tables among lines of prose: runs of lines of numbers, with what stands above them."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from evobench.published.grids import Grid, Place
from evobench.published.sources.columns import cut
from evobench.published.sources.words import TextLine, count_numbers, count_reals, tokens
from evobench.tabular.spelling import MISSING, caption_number, is_marks, looks_numeric

_LABEL_WORDS = 7  # beside a row's numbers
_HEADER_LINES = 40  # a pasted header may have a line for each cell
_LABEL_LINES = 5  # between two rows
_PROSE = re.compile(
    r"(?<!Number )(?<!No\. )"  # which start a heading
    r"(?i:\b(?:of|the|on|for|and|in|with|by|over|are|is|results?|bold)\b)|\w{20}|\w{4}\.$"
)
_LABELLED_ROW = re.compile(  # with single spaces: F1 1.5, or Sphere 1.5 0.2
    r"[a-zA-Z]+_?\{?\d+\}? -?\d+[.,eE]-?\d|[a-zA-Z]{4,}(?: -?\d+[.,eE]\S+){2}"
)
_GAP = 3.2  # line heights, past which the lines of a page do not belong together


@dataclass
class _Block:
    start: int
    end: int
    header: list[TextLine] = field(default_factory=list)
    caption: str = ""


def grids_in(lines: list[TextLine], *, drawn: bool) -> list[Grid]:
    """`drawn` lines come from pages, in the order in which they were drawn."""
    blocks = _blocks(lines, drawn)
    for previous, block in pairwise([_Block(0, 0), *blocks]):
        _take_header(block, lines[previous.end : block.start], lines[block.start], drawn)
    _captions_below(blocks, lines)
    grids = []
    for block in blocks:
        body = lines[block.start : block.end]
        if block.caption or _is_table(body, drawn):
            grids.append(cut(block.header, body, block.caption, drawn=drawn))
    return grids


def captions_in(lines: list[TextLine]) -> dict[str, Place]:
    """Where each table's number first heads a line."""
    found: dict[str, Place] = {}
    for line in lines:
        if number := caption_number(line.text):
            found.setdefault(number, line.place)
    return found


def _is_table(body: list[TextLine], drawn: bool) -> bool:
    """A figure's ticks and a formula have numbers too."""
    counts = [count_numbers(line.text) for line in body]
    if not drawn:
        return len(body) > 1 or bool(body[0].phrases[1:]) or 2 * counts[0] >= len(_words(body[0]))
    rows = [line for line, count in zip(body, counts, strict=True) if count]
    labelled = [
        line
        for line in rows
        if (line.phrases[1:] and line.text[0].isalpha()) or _LABELLED_ROW.match(line.text)
    ]
    return len(labelled) > 1 or sum(count_reals(line.text) for line in rows) > 2 * len(rows)


def _words(line: TextLine) -> list[str]:
    found = tokens(line.text)
    return [t for t in found if not (looks_numeric(t) or is_marks(t) or MISSING.fullmatch(t))]


def _is_row(line: TextLine) -> bool:
    """Numbers after a short label, and no sentence that happens to end in one."""
    numbers = count_numbers(line.text)
    if not numbers or line.text.isdigit() or line.text[-1] in ",.;:" or caption_number(line.text):
        return False
    words, reals = _words(line), count_reals(line.text)
    is_item = line.text.startswith("- ") and len(line.phrases) == 1 and len(words) > 1
    if is_item or len(words) > max(_LABEL_WORDS, numbers):
        return False
    if tokens(line.text)[-1] in words:  # a column of remarks
        return reals > 1 and (len(line.phrases) > 2 or len(words) <= reals)
    if not reals and re.search(r"\((?:19|20)\d\d\)", line.text):  # a running head
        return False
    return reals > 0 or len(words) < 2 or (numbers > 1 and len(words) <= numbers + 2)


def _is_label(line: TextLine) -> bool:
    """A label on a line of its own, a section's title, or a row with no numbers."""
    words, phrases = _words(line), len(line.phrases)
    if caption_number(line.text):
        return False
    starts_with_problem = re.match(r"[a-zA-Z]_?\{?\d+\}? [^\d]+$", line.text) is not None
    if starts_with_problem or len(words) < len(tokens(line.text)):
        return len(words) < 5
    is_section = re.search(r"(?i)functions|problems", line.text) is not None
    return phrases < 3 and len(words) < (7 if is_section and phrases == 1 else 3 + (phrases == 2))


def _follows(above: TextLine, line: TextLine, drawn: bool) -> bool:
    if not drawn:
        return True
    step = (line.level - above.level) / max(above.height, line.height)
    return above.place.page == line.place.page and -2 * _GAP < step < _GAP


def _blocks(lines: list[TextLine], drawn: bool) -> list[_Block]:
    blocks: list[_Block] = []
    for k, line in enumerate(lines):
        if _is_row(line):
            if blocks and _goes_on(blocks[-1], lines, k, drawn):
                blocks[-1].end = k + 1
            else:
                blocks.append(_Block(k, k + 1))
    return blocks


def _goes_on(block: _Block, lines: list[TextLine], row: int, drawn: bool) -> bool:
    if row - block.end > _LABEL_LINES or not all(map(_is_label, lines[block.end : row])):
        return False
    between = lines[block.end - 1 : row + 1]
    has_heading = any(line.phrases[1:] or _PROSE.search(line.text) for line in between[1:-1])
    if not drawn and has_heading and any(map(_is_gap, between, between[1:])):
        return False
    if drawn and _starts_beside(lines[block.start : block.end], lines[block.end]):
        return False
    return all(_follows(a, b, drawn) for a, b in pairwise(between))


def _is_gap(above: TextLine, line: TextLine) -> bool:
    """In text, a blank line."""
    return line.level > above.level + 1


def _starts_beside(body: list[TextLine], line: TextLine) -> bool:
    """Whether the line is back at the top of a table, and to its right."""
    right = max(own.phrases[-1].right for own in body[-20:])
    return line.level < body[0].level - line.height / 2 and line.phrases[0].left > right


def _take_header(block: _Block, above: list[TextLine], first: TextLine, drawn: bool) -> None:
    above = above[-_HEADER_LINES:]
    start = len(above)
    while start and not caption_number(above[start].text if start < len(above) else ""):
        below = above[start] if start < len(above) else first
        if not _follows(above[start - 1], below, drawn):
            break
        start -= 1
    above = above[start:]
    if above and caption_number(above[0].text):
        length = 1
        while length < len(above) and _is_prose(above[length], drawn, above[length + 1 :]):
            length += 1
        if length <= 8:
            block.caption = " ".join(line.text for line in above[:length])
        above = above[length:]
    elif not drawn and above and above[-1].phrases[1:]:  # in columns, perhaps under a title
        gaps = [k for k in range(1, len(above)) if _is_gap(above[k - 1], above[k])]
        above = above[max(gaps, default=0) :]
        if len(above) > 1 and not above[0].phrases[1:] and above[0].phrases[0].left == 0:
            block.caption = above.pop(0).text
    block.header = above


def _is_prose(line: TextLine, drawn: bool, below: list[TextLine]) -> bool:
    """The words of a justified line can be far apart, but fewer than those that are near."""
    spaces = line.text.count(" ")
    if len(line.phrases) > 1 and not (drawn and spaces > 3 * len(line.phrases)):
        return False
    if drawn and len(line.cells) > 2 + spaces // 3:  # a tight table's header
        return False
    is_sentence = _PROSE.search(line.text) is not None
    return (is_sentence or (spaces > 2 and bool(below))) if drawn else (is_sentence and bool(below))


def _captions_below(blocks: list[_Block], lines: list[TextLine]) -> None:
    """Where a page's first table has no caption above it and its last has one below, all do."""

    def below(block: _Block) -> str:
        after = lines[block.end : block.end + 1]
        same_page = after and after[0].place.page == lines[block.start].place.page
        return after[0].text if same_page and caption_number(after[0].text) else ""

    for page in {lines[block.start].place.page for block in blocks}:
        own = [block for block in blocks if lines[block.start].place.page == page]
        own = [block for block in own if block.caption or below(block)]
        if own and not own[0].caption and below(own[-1]):
            for block in own:
                block.caption = below(block)
