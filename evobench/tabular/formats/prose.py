"""Lines and paragraphs of a text file, which all its formats need."""

import re
from bisect import bisect
from collections.abc import Callable
from itertools import groupby

from evobench.tabular.model import Paragraph, Place

_LONGEST_PARAGRAPH = 20_000  # characters; more than this without a blank line is data


class LineNumbers:
    """The line of each position in a text."""

    def __init__(self, text: str) -> None:
        self.starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def place(self, position: int) -> Place:
        return Place(bisect(self.starts, position))


def blanked(text: str) -> str:
    """Return only the text's line breaks, so that the lines after it keep their numbers."""
    return "\n" * text.count("\n")


def paragraphs(lines: list[str], plain: Callable[[str], str]) -> list[Paragraph]:
    """Return the runs of lines between blank ones, each joined and made `plain`."""
    found = []
    for has_text, run in groupby(enumerate(lines, 1), lambda line: bool(line[1].strip())):
        if has_text:
            numbers, texts = zip(*run, strict=True)
            if text := plain(" ".join(texts)[:_LONGEST_PARAGRAPH]):
                found.append(Paragraph(text, Place(numbers[0])))
    return found
