"""Give each column its path of headings."""

from itertools import groupby

from evobench.tabular.lines import Line, text_at
from evobench.tabular.model import Doubt, Grid
from evobench.tabular.spreading import Label, by_groups, from_middles, from_starts, groups_of
from evobench.tabular.vocabulary import Vocabulary

_MOST_TIERS = 6


def completed(
    header: list[Line], earlier: list[Line], start: int, vocabulary: Vocabulary
) -> list[Line]:
    """Complete a later panel's shorter header with the tiers of the earlier one.

    Its own lines replace the tiers that they resemble, and no others.
    """
    if not earlier or len(header) >= len(earlier) or any(len(o) != len(earlier[0]) for o in header):
        return header

    def sort(line: Line) -> str:
        meanings = [vocabulary.meaning(cell.text) for cell in line[start:] if cell.text]
        if meanings and all(own.is_size for own in meanings):
            return "sizes"
        if 2 * sum(own.is_statistic for own in meanings) > len(meanings):
            return "statistics"
        return "names"

    new, tiers = list(header), []
    for line in earlier[::-1]:
        like = next((own for own in new[::-1] if sort(own) == sort(line)), None)
        new = [own for own in new if own is not like]
        if like or sort(line) != "names" or not any(sort(own) == "names" for own in header):
            tiers.append(like or line)
    return [*new, *tiers[::-1]]


def paths_of(
    header: list[Line], start: int, width: int, grid: Grid, vocabulary: Vocabulary
) -> list[tuple[str, ...]]:
    """Return each column's path, which has a heading or a blank for each tier.

    The numbers begin at the column `start`.
    """
    lines = header[-_MOST_TIERS:]
    tiers = [[text_at(line, k) for k in range(width)] for line in lines]
    for upper, lower in zip(tiers[-2::-1], tiers[:0:-1], strict=True):
        for k in range(width):
            if lower[k] == upper[k]:  # one cell, that spans both
                lower[k] = ""
    for tier in tiers:
        if start and tier[0] and len(set(tier)) == 1:  # a title across the whole table
            tier[:start] = [""] * start
    # The fullest tier is the finest, whether it stands lowest or not.
    order = sorted(range(len(tiers)), key=lambda k: (-_count(tiers[k][start:]), -k))
    keys: list[tuple[str, ...]] = [()] * (width - start)
    for place, k in enumerate(order):
        own = tiers[k][start:]
        if place and any(own) and not all(own) and not grid.has_spans:
            spread = _spread(own, keys, grid, vocabulary, is_under=k > order[0])
            if spread is None and len(set(keys)) < len(keys) and not vocabulary.are_columns_given:
                cause = "cannot tell which columns each heading spans"
                raise Doubt(cause, lines[k][0].place, vocabulary.column_options)
            tiers[k][start:] = spread or [""] * len(own)
        keys = [(*key, text) for key, text in zip(keys, tiers[k][start:], strict=True)]
    return [tuple(tier[k] for tier in tiers) for k in range(width)]


def _count(texts: list[str]) -> int:
    """Count the headings of a tier. Neighbours that are the same count once."""
    return sum(1 for text, _ in groupby(texts) if text)


def _spread(
    texts: list[str],
    keys: list[tuple[str, ...]],
    grid: Grid,
    vocabulary: Vocabulary,
    *,
    is_under: bool,
) -> list[str] | None:
    """Return a heading for each column, from headings that may each span several.

    `keys` are each column's finer headings. Return None if the spans cannot be told.
    """
    headed = [k for k, key in enumerate(keys) if any(key)]
    if not headed:
        return texts
    groups = groups_of([key if any(key) else None for key in keys])
    # A heading over a column with no finer one is that column's own, if it can be.
    for are_own in (True, False):
        own = {k for k, text in enumerate(texts) if text and k not in headed and are_own}
        labels = [Label(k, k) for k, text in enumerate(texts) if text and k not in own]
        found = [{texts[k] for k in group} for group in by_groups(labels, groups)]
        if len(groups) > 1 and all(len(names) == 1 for names in found):
            spread = [min(names) for group, names in zip(groups, found, strict=True) for _ in group]
            return [texts[k] if k in own else text for k, text in enumerate(spread)]
    free = [k for k in range(len(texts)) if k in headed or not texts[k]]
    firsts = [k for k in free if texts[k] and (not k or texts[k] != texts[k - 1])]
    if not firsts:
        return texts
    may_be_wrapped = grid.is_drawn and len(groups) == 1
    if may_be_wrapped and _are_wrapped(texts, keys, vocabulary, is_under=is_under):
        return texts
    if grid.is_drawn and any(texts[k + 1 : k + 2] == [texts[k]] for k in firsts):
        return texts  # rules have shown the spans
    labels = [Label(free.index(k), k) for k in firsts]
    owners = from_starts(labels, len(free))
    if len(labels) == 1:
        owners = [labels[0].name] * len(free)
    elif labels[0].place > 0:
        centred = from_middles(labels, len(free)) if grid.is_drawn else None
        if centred is None:
            return None
        owners = centred
    spread = list(texts)
    for k, owner in zip(free, owners, strict=True):
        spread[k] = "" if owner is None else texts[owner]
    return spread


def _are_wrapped(
    texts: list[str], keys: list[tuple[str, ...]], vocabulary: Vocabulary, *, is_under: bool
) -> bool:
    """Say whether the texts are further lines of headings that a narrow column has broken."""
    if is_under:
        return True
    pairs = [
        (text, " ".join(filter(None, key))) for text, key in zip(texts, keys, strict=True) if text
    ]
    for text, finer in pairs:
        meaning = vocabulary.meaning(text)
        if meaning.has_size or vocabulary.is_subject(text) or vocabulary.corner(text):
            return False
        if meaning.has_name and vocabulary.meaning(finer).is_statistic:
            return False
    are_statistics = all(vocabulary.meaning(text).is_statistic for text, _ in pairs)
    if are_statistics and any(vocabulary.meaning(finer).has_name for _, finer in pairs):
        return False
    return all(len(text.split()) == 1 or not finer for text, finer in pairs)
