"""Match the words above pasted rows to their columns, by counting."""

from itertools import pairwise
from typing import NamedTuple

from evobench.tabular.formats.pasted.rows import PastedRow
from evobench.tabular.formats.pasted.words import TextLine
from evobench.tabular.spelling import is_whole
from evobench.tabular.vocabulary import Corner, Vocabulary

_LONGEST_LONE_HEADING = 20  # characters; a longer word over a whole table is glued prose
_LARGEST_STEP = 5  # between the numbers of subjects, some of which a table may leave out
# If the header does not add up, the headings of labels are trusted in so many lines
_NEAR_LINES = 3

Level = list[str]  # headings side by side


class Header(NamedTuple):
    corner: list[str]  # the headings that stand over no results
    numeric: list[str]  # those of them that stand over the first values of each row
    levels: list[Level]  # from the top, each with a heading for every other value
    lines: list[TextLine]  # the lines that it was made of
    has_names: bool = False  # its levels name subjects or rivals


class HeaderMatcher:
    """Finds the header of rows that each have `count` values."""

    def __init__(self, rows: list[PastedRow], count: int, vocabulary: Vocabulary) -> None:
        self.results = [row for row in rows if row.is_result]
        self.count, self.vocabulary = count, vocabulary

    def whole(self, above: list[TextLine]) -> Header | None:
        """Return the header of the fewest lines that add up and have names.

        Failing that, return one of one or two lines that add up, or else None.
        """
        for eagerly in (False, True):
            found = [self._matched(above[-size:], eagerly) for size in range(1, len(above) + 1)]
            if any(found):
                named = (header for header in found if header and header.has_names)
                return next(named, None) or next(filter(None, found[:2]), None)
        return None

    def partial(self, above: list[TextLine]) -> Header:
        """Return what the header adds to the user's options: statistics or names that fit."""
        corner, levels = self._cut(above, eagerly=False)
        lines = above[-_NEAR_LINES:]
        numeric = self._numeric(self._cut(lines, eagerly=False)[0])
        count, meaning = self.count - len(numeric), self.vocabulary.meaning
        statistics = [word for level in levels for word in level if meaning(word).is_statistic]
        if len(statistics) == count:
            return Header(corner, numeric, [statistics], lines)
        names = levels[-1] if levels else []
        if names and count % len(names) == 0 and not any(meaning(n).has_statistic for n in names):
            level = [name for name in names for _ in range(count // len(names))]
            return Header(corner, numeric, [level], lines, has_names=True)
        return Header(corner, numeric, [[""] * count] if corner or numeric else [], lines)

    def _matched(self, lines: list[TextLine], eagerly: bool) -> Header | None:
        """Return the header of these lines, or None if they do not add up.

        Each line is a level. Where the header is broken over lines, each kind of word is one.
        """
        corner, levels = self._cut(lines, eagerly)
        numeric = self._numeric(corner)
        meanings = [(word, self.vocabulary.meaning(word)) for level in levels for word in level]
        by_kind: dict[tuple[bool, bool], Level] = {}
        for word, meaning in meanings:
            by_kind.setdefault((meaning.has_name, meaning.has_statistic), []).append(word)
        by_size = sorted(by_kind.values(), key=lambda level: (-len(level), self._has_names(level)))
        for candidate in (levels[::-1], by_size):
            if spread := self._spread(candidate, self.count - len(numeric)):
                return Header(corner, numeric, spread, lines, any(map(self._has_names, spread)))
        return None

    def _cut(self, lines: list[TextLine], eagerly: bool) -> tuple[list[str], list[Level]]:
        """Return the headings of labels, and each line's other headings."""
        corner: list[str] = []
        levels: list[Level] = []
        for line in lines:
            headings: Level = []
            for word in line.tokens:
                if headings and self.vocabulary.continues(headings[-1], word, eagerly=eagerly):
                    headings[-1] += f" {word}"
                else:
                    headings.append(word)
            while headings and self.vocabulary.corner(headings[0]):
                corner.append(headings.pop(0))
            if headings:
                levels.append(headings)
        return corner, levels

    def _numeric(self, corner: list[str]) -> list[str]:
        """Return the headings of the labels that are numbers, and so were counted as values."""
        kinds = {heading: self.vocabulary.corner(heading) for heading in corner}
        wanted = [Corner.SETTING]
        if not any(row.size for row in self.results):
            wanted.append(Corner.SIZE)
        numeric = [heading for heading in corner if kinds[heading] in wanted]
        if not self.results or any(r.labels or not is_whole(r.values[0]) for r in self.results):
            return numeric
        if headings := [h for h in corner if kinds[h] in (Corner.SUBJECT, Corner.NUMBER)]:
            return [headings[0], *numeric]
        firsts = [int(row.values[0].partition(".")[0].partition(",")[0]) for row in self.results]
        steps = [later - earlier for earlier, later in pairwise(firsts)]
        are_rising = steps and all(0 < step <= _LARGEST_STEP for step in steps)
        return [""] if are_rising and not numeric else numeric

    def _has_names(self, level: Level) -> bool:
        return any(self.vocabulary.meaning(heading).has_name for heading in level)

    def _spread(self, from_below: list[Level], count: int) -> list[Level] | None:
        """Return the levels with a heading for every column, or None if they do not fit.

        Each level must have a heading for each column, or for each group of those below it.
        """
        levels: list[Level] = []
        for headings in from_below:
            groups = self._groups(levels, headings)
            has_names = self._has_names(headings)
            is_prose = len(headings) == 1 and len(headings[0]) >= _LONGEST_LONE_HEADING
            if len(headings) == count:
                if len(groups) == 1 and count > 1 and has_names:
                    return None  # prose, above a header that is whole
                level = headings
            elif len(headings) == len(groups) and not is_prose:
                pairs = zip(headings, groups, strict=True)
                level = [heading for heading, size in pairs for _ in range(size)]
            elif len(headings) == 1 and not has_names:
                level = headings * count
            else:
                return None
            levels.insert(0, level)
        are_distinct = len(set(zip(*levels, strict=True))) == count
        return levels if levels and are_distinct else None

    def _groups(self, below: list[Level], headings: Level) -> list[int]:
        """Return the sizes of the runs of columns, each ending where a heading comes again.

        Mean Std Mean Std is two runs. A last heading such as A-B, after A and B, has only the
        columns of their test.
        """
        sizes: list[int] = []
        seen: set[tuple[str, ...]] = set()
        for path in zip(*below, strict=True):
            if path in seen or not sizes:
                sizes.append(0)
                seen = set()
            seen.add(path)
            sizes[-1] += 1
        first, dash, second = headings[-1].partition("-")
        if sizes and dash and {first, second} <= set(headings):
            tests = 0
            while tests < sizes[-1] and self.vocabulary.meaning(below[-1][-1 - tests]).is_test:
                tests += 1
            if 0 < tests < sizes[-1]:
                sizes[-1:] = [sizes[-1] - tests, tests]
        return sizes
