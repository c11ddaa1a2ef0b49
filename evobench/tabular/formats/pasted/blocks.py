"""Find the tables among lines of prose: runs of lines of numbers, with what stands above them."""

import re
from dataclasses import dataclass
from itertools import pairwise

from evobench.tabular.formats.pasted.words import TextLine
from evobench.tabular.model import Place
from evobench.tabular.spelling import caption_number, looks_numeric
from evobench.tabular.vocabulary import Vocabulary

_LABEL_WORDS = 7  # the most words beside a row's numbers
_LABEL_WORDS_BESIDE_GAPS = 4  # the most words in a row that has no numbers
_LABEL_LINES = 5  # the most lines between two rows
_HEADER_LINES = 40  # a pasted header may have a line for each cell
_CAPTION_LINES = 8
_PAGE_BREAK_LINES = 8  # a page's number and a running head may take so many
_PANEL_HEADER_LINES = 3  # rows under more lines than this are no panel of the table before
_PROSE = re.compile(
    r"(?<!Number )(?<!No\. )"  # which start a heading
    r"(?i:\b(?:of|the|on|for|and|in|with|by|over|are|is|results?|bold)\b)|\w{20}|\w{4}\.$"
)


@dataclass
class Block:
    above: list[TextLine]  # its header is at the end of these
    body: list[TextLine]
    caption: str = ""
    place: Place | None = None  # of its caption

    @property
    def width(self) -> int:
        return max(len(line.numbers) for line in self.body)

    @property
    def is_single_spaced(self) -> bool:
        """Say whether its spaces tell nothing of its columns."""
        single = [line for line in self.body if len(line.phrases) == 1]
        return len(single) == len(self.body) or any(len(line.numbers) > 1 for line in single)


def blocks_in(lines: list[TextLine], vocabulary: Vocabulary) -> list[Block]:
    runs: list[range] = []
    for k, line in enumerate(lines):
        if not _is_row(line):
            continue
        if runs and _goes_on(lines, runs[-1].stop, k, vocabulary):
            runs[-1] = range(runs[-1].start, k + 1)
        else:
            runs.append(range(k, k + 1))
    blocks = [
        _with_caption(lines[previous.stop : run.start], lines[run.start : run.stop])
        for previous, run in pairwise([range(0), *runs])
    ]
    _take_captions_below(blocks, [lines[run.stop : run.stop + 1] for run in runs])
    return [block for block in blocks if block.caption or _is_table(block.body)]


def with_pages_joined(blocks: list[Block], vocabulary: Vocabulary) -> list[Block]:
    """Join the rows that go on under a running head to their table. Give a panel its caption."""
    joined: list[Block] = []
    for block in blocks:
        if joined and _may_continue(joined[-1], block):
            earlier = joined[-1]
            if earlier.is_single_spaced and block.is_single_spaced and _is_headless(block):
                earlier.body += block.body
                continue
            has_size = any(vocabulary.meaning(line.text).has_size for line in block.above)
            if not (block.caption or has_size) and len(block.above) <= _PANEL_HEADER_LINES:
                block.caption = earlier.caption
        joined.append(block)
    return joined


def _may_continue(earlier: Block, block: Block) -> bool:
    is_near = block.body[0].place.line <= earlier.body[-1].place.line + _PAGE_BREAK_LINES
    is_other = caption_number(block.caption) not in ("", caption_number(earlier.caption))
    return is_near and not is_other and block.width == earlier.width


def _is_headless(block: Block) -> bool:
    """Say whether the rows have labels, and no line above has about a word for each column."""
    sizes = range(min(block.width, 2), block.width + 3)
    has_header = any(len(line.tokens) in sizes for line in block.above[-2:])
    has_labels = any(line.numbers and not looks_numeric(line.tokens[0]) for line in block.body)
    return has_labels and not has_header


def _is_table(body: list[TextLine]) -> bool:
    """Say whether the lines are a table.

    One line alone may be the end of a sentence, unless it is spaced out or mostly numbers.
    """
    first = body[0]
    return len(body) > 1 or len(first.phrases) > 1 or 2 * len(first.numbers) >= len(first.words)


def _is_row(line: TextLine) -> bool:
    """Say whether the line has numbers after a short label, and is no sentence ending in one."""
    text, numbers = line.text, len(line.numbers)
    if not numbers or text.isdigit() or text[-1] in ",.;:" or caption_number(text):
        return False
    words, reals = line.words, len(line.reals)
    is_list_item = text.startswith("- ") and len(line.phrases) == 1 and len(words) > 1
    if is_list_item or len(words) > max(_LABEL_WORDS, numbers):
        return False
    if line.tokens[-1] in words:  # a column of remarks
        return reals > 1 and (len(line.phrases) > 2 or len(words) <= reals)
    if not reals and re.search(r"\((?:19|20)\d\d\)", text):  # a running head
        return False
    return reals > 0 or len(words) < 2 or (numbers > 1 and len(words) <= numbers + 2)


def _is_label(line: TextLine, vocabulary: Vocabulary) -> bool:
    """Say whether the line is a lone label, a section's title, or a row with no numbers."""
    words, phrases = len(line.words), len(line.phrases)
    if caption_number(line.text):
        return False
    is_row_of_words = re.match(r"[a-zA-Z]_?\{?\d+\}? [^\d]+$", line.text) is not None
    if is_row_of_words or words < len(line.tokens):
        return words <= _LABEL_WORDS_BESIDE_GAPS
    if phrases == 1 and vocabulary.is_section(line.text):
        return words <= _LABEL_WORDS
    return phrases <= 2 and words <= phrases + 1


def _goes_on(lines: list[TextLine], end: int, row: int, vocabulary: Vocabulary) -> bool:
    """Say whether the row belongs to the run of rows that ends before `end`."""
    if row - end > _LABEL_LINES:
        return False
    between = lines[end:row]
    if not all(_is_label(line, vocabulary) for line in between):
        return False
    has_heading = any(len(line.phrases) > 1 or _PROSE.search(line.text) for line in between)
    has_gap = any(_is_gap(above, line) for above, line in pairwise(lines[end - 1 : row + 1]))
    return not (has_heading and has_gap)


def _is_gap(above: TextLine, line: TextLine) -> bool:
    return line.level > above.level + 1


def _with_caption(above: list[TextLine], body: list[TextLine]) -> Block:
    """Make a block, whose caption is the last numbered one or the title of a spaced-out header."""
    block = Block(above[-_HEADER_LINES:], body)
    numbered = [k for k, line in enumerate(block.above) if caption_number(line.text)]
    if numbered:
        above = block.above[numbered[-1] :]
        length = 1
        while length < len(above) - 1 and _is_prose(above[length]):
            length += 1
        if length <= _CAPTION_LINES:
            block.caption = " ".join(line.text for line in above[:length])
            block.place = above[0].place
        block.above = above[length:]
    elif above and len(above[-1].phrases) > 1:
        gaps = [k for k, pair in enumerate(pairwise(block.above), 1) if _is_gap(*pair)]
        block.above = block.above[max(gaps, default=0) :]
        title = block.above[0]
        if len(title.phrases) == 1 and title.phrases[0].left == 0:
            block.caption, block.place, block.above = title.text, title.place, block.above[1:]
    return block


def _is_prose(line: TextLine) -> bool:
    return len(line.phrases) == 1 and _PROSE.search(line.text) is not None


def _take_captions_below(blocks: list[Block], next_lines: list[list[TextLine]]) -> None:
    """Give each table the caption below it, if the first has none above and the last one below."""
    below = [own[0].text if own and caption_number(own[0].text) else "" for own in next_lines]
    captioned = [pair for pair in zip(blocks, below, strict=True) if pair[0].caption or pair[1]]
    if captioned and not captioned[0][0].caption and captioned[-1][1]:
        for block, caption in captioned:
            block.caption, block.place = caption, None
