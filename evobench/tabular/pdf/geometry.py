"""What stands on a page, once it has been turned so that its text is upright.

On a `Sheet`, x grows to the right and y grows downwards. Lengths are in points. An em is the size
of the type at the place in question.
"""

from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from evobench.tabular.model import Box, Place

# How far type reaches above and below its baseline, in ems.
ASCENT = 0.75
DESCENT = 0.22
MIDLINE = 0.3  # ems above the baseline, at which a text is taken to stand

_LARGE = 0.9  # a word is large if it has more than this share of the largest size beside it
_SAME_LINE = 0.35  # ems between baselines


class Extent(Protocol):
    @property
    def left(self) -> float: ...

    @property
    def right(self) -> float: ...


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


@dataclass(slots=True)
class Text:
    """Characters that belong together: a word, or several words as its `parts`."""

    text: str
    left: float
    right: float
    base: float  # the y of its baseline
    size: float
    order: int  # its place in the order of drawing
    bold: bool = False
    hidden: bool = False  # the page does not show it
    parts: list["Text"] = field(default_factory=list)

    @property
    def top(self) -> float:
        return self.base - ASCENT * self.size

    @property
    def bottom(self) -> float:
        return self.base + DESCENT * self.size

    @property
    def rect(self) -> Rect:
        """Return the rectangle around all of it, even if it is wrapped over lines."""
        words = self.parts or [self]
        top, bottom = min(word.top for word in words), max(word.bottom for word in words)
        return Rect(self.left, top, self.right, bottom)


@dataclass
class Sheet:
    """All that runs in one direction on a page."""

    page: int
    turns: int  # the quarter turns, anticlockwise, by which its text is turned on the page
    runs: list[Text]  # stretches of words on one baseline, with no wide gap, from the top down
    rules: list[Rect] = field(default_factory=list)  # the level ones, with no height
    uprights: list[Rect] = field(default_factory=list)  # the vertical rules, with no width
    pictures: list[Rect] = field(default_factory=list)  # images, and drawings with curves
    prose: list[Text] = field(default_factory=list)  # the runs of paragraphs, once they are known

    def place(self, rect: Rect) -> Place:
        """Return where the rectangle lies on the page itself."""
        (x1, y1), (x2, y2) = (_on_page(x, y, self.turns) for x, y in (rect[:2], rect[2:]))
        return Place(page=self.page, box=Box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)))


def upright(x: float, y: float, turns: int) -> tuple[float, float]:
    """Return where a point of the page lies on the sheet whose text is turned so often."""
    return ((x, -y), (y, x), (-x, y), (-y, -x))[turns]


def _on_page(x: float, y: float, turns: int) -> tuple[float, float]:
    return upright(x, y, turns)  # each of the four is a reflection, and so its own inverse


def upright_rect(box: Box, turns: int) -> Rect:
    (x1, y1), (x2, y2) = upright(box.left, box.bottom, turns), upright(box.right, box.top, turns)
    return Rect(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))


def around(rects: Iterable[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))


def overlap(first: Extent, second: Extent) -> float:
    """Return the width that the two share, which is negative if a gap lies between them."""
    return min(first.right, second.right) - max(first.left, second.left)


def middle(extent: Extent) -> float:
    return (extent.left + extent.right) / 2


def joined(words: list[Text], text: str | None = None) -> Text:
    """Join the words into one text, with the baseline and the size of its first large word."""
    largest = max(word.size for word in words)
    chief = next(word for word in words if word.size > _LARGE * largest)
    with_digits = [word for word in words if any(map(str.isdigit, word.text))]
    return Text(
        " ".join(word.text for word in words) if text is None else text,
        min(word.left for word in words),
        max(word.right for word in words),
        chief.base,
        chief.size,
        words[0].order,
        (with_digits or words)[0].bold,
        all(word.hidden for word in words),
        [part for word in words for part in word.parts or [word]],
    )


def lines_of(texts: Iterable[Text]) -> list[list[Text]]:
    """Group the texts that share a baseline, from the top down and each from left to right.

    The baselines with most text on them count first, so that a stray symbol cannot part a line.
    """
    by_base: dict[float, list[Text]] = {}
    for text in texts:
        by_base.setdefault(round(text.base, 1), []).append(text)
    bases: list[float] = []
    lines: dict[float, list[Text]] = {}
    for base in sorted(by_base, key=lambda base: (-len(by_base[base]), base)):
        own, place = by_base[base], bisect(bases, base)
        near = min(bases[max(place - 1, 0) : place + 1], key=lambda o: abs(o - base), default=None)
        if near is not None and abs(near - base) <= _SAME_LINE * max(
            own[0].size, lines[near][0].size
        ):
            lines[near] += own
        else:
            bases.insert(place, base)
            lines[base] = own
    return [sorted(lines[base], key=lambda text: text.left) for base in bases]
