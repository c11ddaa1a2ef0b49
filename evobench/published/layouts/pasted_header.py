"""Match the words above pasted rows to their columns, by counting."""

import re
from itertools import pairwise
from typing import NamedTuple

from evobench.published.grids import Line
from evobench.published.layouts.across import groups_of, row_tags
from evobench.published.layouts.frame import label_text
from evobench.published.layouts.headings import UNUSED, role_of, tags_of
from evobench.published.layouts.pasted_rows import Pasted
from evobench.tabular.spelling import is_whole

_NUMERIC_ROLES = ("dimension", "objectives", "runs", "other")
_NO_SINGLE_NUMBER = ("range", "bounds", "domain", "source")


class Header(NamedTuple):
    corner: list[str]  # the headings of the labels
    numeric: list[str]  # those of them that stand over numbers
    lines: list[list[str]]  # each with a heading for each other column

    @property
    def has_names(self) -> bool:
        return any(tags.name for line in self.lines for tags in row_tags(line))


def header_of(above: list[Line], rows: list[Pasted], count: int) -> Header | None:
    """From the fewest lines that name algorithms or problems; failing that, statistics."""
    found = [_matched(above[-size:], rows, count) for size in range(1, len(above) + 1)]
    if not any(found):  # Mean Best, which may be two headings, is one
        above = [_with_mean_best(line) for line in above]
        found = [_matched(above[-size:], rows, count) for size in range(1, len(above) + 1)]
    named = (header for header in found if header and header.has_names)
    return next(named, None) or next(filter(None, found[:2]), None)


def _with_mean_best(line: Line) -> Line:
    cells: list[str] = []
    for word in line.cells:
        if cells and word.casefold() == "best" and tags_of(cells[-1]).statistics == ("mean",):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return line._replace(cells=cells)


def partial_header(above: list[Line], rows: list[Pasted], count: int) -> Header:
    """What options may leave to the header: its statistics or its names, if they add up."""
    corner, levels = _cut(above)
    numeric = _numeric(_cut(above[-3:])[0], rows)
    count -= len(numeric)
    tagged = [(word, tags_of(word)) for level in levels for word in level]
    statistics = [word for word, tags in tagged if tags.statistics and not tags.name]
    names = levels[-1] if levels else []
    if len(statistics) == count:
        return Header(corner, numeric, [statistics])
    if names and count % len(names) == 0 and not any(tags_of(name).statistics for name in names):
        return Header(
            corner, numeric, [[name for name in names for _ in range(count // len(names))]]
        )
    return Header(corner, numeric, [[""] * count])


def _belongs_to(last: str, word: str) -> bool:
    """[12], (ours), (Std), ± Std, the Error of Mean Error, the No. of Function No."""
    tags = tags_of(word)
    if last.endswith(("±", "/", "&")) or last.count("(") > last.count(")") or last == "Test":
        return True
    if re.match(r"[(\[±/&]", word) or (word == "of" and last.endswith(("Number", "No."))):
        return True
    is_filler = not (tags.name or tags.statistics or tags.dimension)
    if is_filler and role_of(word) in ("", "value"):
        return bool(tags_of(last).statistics)
    return role_of(last) == "problem" and len(last) > 2 and role_of(word) == "number"


def _cut(lines: list[Line]) -> tuple[list[str], list[list[str]]]:
    """The headings of labels, and each line's other headings."""
    corner: list[str] = []
    levels: list[list[str]] = []
    for line in lines:
        words: list[str] = []
        for word in line.cells:
            if words and _belongs_to(words[-1], word):
                words[-1] += f" {word}"
            else:
                words.append(word)
        while words and role_of(words[0]) not in ("", "value"):
            corner.append(words.pop(0))
        levels += filter(None, [words])
    return corner, levels


def _numeric(corner: list[str], rows: list[Pasted]) -> list[str]:
    results = [row for row in rows if row.is_result]
    numeric = [
        word
        for word in corner
        if role_of(word) in _NUMERIC_ROLES and word.casefold() not in _NO_SINGLE_NUMBER
    ]
    if any(row.dimension for row in results):
        numeric = [word for word in numeric if role_of(word) != "dimension"]
    are_numbered = results and all(not row.labels and is_whole(row.values[0]) for row in results)
    is_headed = any(role_of(word) in ("problem", "number") for word in corner)
    if are_numbered and (is_headed or (not numeric and _are_rising(results))):
        numeric.insert(0, "Problem")
    return numeric


def _are_rising(rows: list[Pasted]) -> bool:
    firsts = [int(label_text(row.values[0])) for row in rows]
    return len(firsts) > 1 and all(0 < b - a < 6 for a, b in pairwise(firsts))


def _matched(lines: list[Line], rows: list[Pasted], count: int) -> Header | None:
    """Line by line; or, where the header is broken over lines, each kind of word as a line."""
    corner, levels = _cut(lines)
    numeric = _numeric(corner, rows)
    by_kind: dict[tuple[bool, bool], list[str]] = {}
    for word in (word for level in levels for word in level):
        tags = tags_of(word)
        by_kind.setdefault((bool(tags.name), bool(tags.statistics)), []).append(word)
    by_size = sorted(by_kind.values(), key=len, reverse=True)
    has_test = any(tags_of(word).statistics == (UNUSED,) for level in levels for word in level)
    candidates = [levels[::-1], by_size]
    if has_test:
        candidates += [list(map(_without_pairs, candidate)) for candidate in candidates]
    for candidate in candidates:
        if spread := _spread(candidate, count - len(numeric)):
            return Header(corner, numeric, spread)
    return None


def _without_pairs(words: list[str]) -> list[str]:
    """FEP-CEP, after FEP and CEP, heads only their test."""
    return [word for word in words if not set(word.partition("-")[::2]) <= set(words)]


def _spread(levels: list[list[str]], count: int) -> list[list[str]] | None:
    """From the lowest level up, each must have a heading for each run of columns below it."""
    lines: list[list[str]] = []
    for words in levels:
        groups = groups_of(list(zip(*lines, strict=True))) if lines else []
        has_names = any(tags.name for tags in row_tags(words))
        if len(words) == count:
            if len(groups) == 1 < count and has_names:
                return None  # prose, above a header that is whole
            lines.insert(0, words)
        elif len(words) == len(groups) and (len(words) > 1 or len(words[0]) < 20):
            lines.insert(0, [word for word, run in zip(words, groups, strict=True) for _ in run])
        elif len(words) == 1 and not has_names:
            lines.insert(0, words * count)
        else:
            return None
    return lines if lines and len(set(zip(*lines, strict=True))) == count else None
