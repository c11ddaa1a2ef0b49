"""Text that was pasted from a PDF, or printed in columns of fixed width.

`lines` cuts it into words, and `blocks` finds the tables among them. If a table's words stand in
columns, `aligned` goes by their positions. If not, `counted` matches its headings to its numbers by
counting both. What does not add up gives a grid with a doubt.
"""

from evobench.tabular.formats.markup import plain_text
from evobench.tabular.formats.pasted import aligned, counted
from evobench.tabular.formats.pasted.blocks import Block, blocks_in, with_pages_joined
from evobench.tabular.formats.pasted.lines import text_lines
from evobench.tabular.formats.pasted.words import TextLine, Word
from evobench.tabular.formats.prose import paragraphs
from evobench.tabular.model import Grid, Source
from evobench.tabular.spelling import caption_number
from evobench.tabular.vocabulary import Vocabulary


def read(lines: list[str], vocabulary: Vocabulary) -> Source:
    """Read the tables among the lines, and the other lines as prose."""
    found, remarks = text_lines(lines, vocabulary)
    source = Source(remarks=remarks)
    rest = list(lines)
    for block in with_pages_joined(blocks_in(found, vocabulary), vocabulary):
        grids = _grids(block, vocabulary)
        if not grids:  # its numbers are all headings
            continue
        source.grids += grids
        first, last = grids[0].place.line, block.body[-1].place.line
        rest[first - 1 : last] = [""] * (last + 1 - first)
    source.prose = paragraphs(rest, _running_text)
    return source


def realigned(grid: Grid, vocabulary: Vocabulary) -> list[Grid]:
    """Return the tables of a grid whose cells are whole and in order, but not in their columns."""
    lines = []
    for level, cells in enumerate(grid.lines):
        if texts := [cell.text for cell in cells if cell.text]:
            joined = " ".join(texts)
            lines.append(TextLine([Word(joined, 0, len(joined))], texts, cells[0].place, level))
    starts = [k for k, line in enumerate(lines) if k == 0 or caption_number(line.text)]
    grids = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        block = Block([], lines[start:end])
        if caption_number(lines[start].text):
            block = Block([], lines[start + 1 : end], lines[start].text, lines[start].place)
        grids += counted.grids_of(block, vocabulary)
    return grids or [grid]


def _grids(block: Block, vocabulary: Vocabulary) -> list[Grid]:
    lines = aligned.in_columns(block, vocabulary)
    if lines is None:
        return counted.grids_of(block, vocabulary)
    return [Grid(lines, block.place or lines[0][0].place, block.caption)]


def _running_text(text: str) -> str:
    return plain_text(text.lstrip("# "))
