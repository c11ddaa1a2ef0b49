"""Tie regions to their captions, and join those of a table that runs over columns or pages."""

import re
from dataclasses import dataclass, field

from evobench.tabular.pdf.captions import Caption
from evobench.tabular.pdf.geometry import Rect, Sheet, around, lines_of, overlap
from evobench.tabular.pdf.prose import is_wordy
from evobench.tabular.pdf.regions import SIDE_REACH, Finder, Region, count_numbers

# In ems.
_REACH = 6.0  # from a caption to its table
_NEAR = 3.0
_PART_GAP = 5.0  # between two parts of one table, which may have a title in it
_FEWEST_OUTLINES = 12  # curves, where a table's letters are drawn as shapes
_SMALLEST_PICTURE = 60.0  # points of width
_DECIMAL_ROWS = 0.3  # the least share of its lines, in a table that has no caption
_ALIKE = 0.65  # the least ratio of the widths of two parts of a table
_SHORTEST_ROWS = 0.25  # of the numbers in a row, that a last part of a table still has
_CONTINUED = re.compile(r"(?i)\bcont(?:inued|inuation|d|\.|'d)|续")


@dataclass
class Found:
    """One table of the paper."""

    caption: Caption | None
    regions: list[Region] = field(default_factory=list)
    is_picture: bool = False


def tables_in(finders: list[Finder]) -> list[Found]:
    """`finders` has one for each sheet, in the order of the pages."""
    ruled = [finder.ruled() for finder in finders]
    are_below = _are_captions_below(finders, ruled)
    has_captions = any(caption.number for finder in finders for caption in finder.captions)
    tables: list[Found] = []
    for finder, regions in zip(finders, ruled, strict=True):
        _add_sheet(tables, finder, regions, are_below=are_below)
        if not has_captions and not any(region.rows_of_numbers() for region in regions):
            _add_bare_rows(tables, finder)
    for finder in finders:
        kept = [region for table in tables for region in table.regions]
        for region in list(finder.regions):
            if region in kept:
                finder.add_notes(region)
            else:
                finder.release(region)
    numbers = {table.caption.number for table in tables if table.caption and table.regions}
    return [t for t in tables if t.regions or (t.caption and t.caption.number not in numbers)]


def _gap(caption: Caption, region: Region, side: str) -> float | None:
    """In ems, if the caption stands on that side of the region and within reach."""
    own, other, em = caption.rect, region.rect, caption.size
    if side == "beside":
        gap = -overlap(own, other) / em
        is_level = abs(own.top - other.top) < 1.2 * em
        return (
            _NEAR / 2 + gap / 8
            if is_level and -0.5 < gap < SIDE_REACH and own.left < other.left
            else None
        )
    gap = (other.top - own.bottom if side == "above" else own.top - other.bottom) / em
    shared = overlap(own, other)
    is_near = shared > 0 or (len(caption.runs) < 3 and shared > -SIDE_REACH * em)
    if not is_near or not -1 < gap < _REACH:
        return None
    between = Rect(other.left, min(own.bottom, other.bottom), other.right, max(own.top, other.top))
    if any(
        between.top < run.top
        and run.bottom < between.bottom
        and overlap(run, between) > 0
        and overlap(run, own) > 0
        for run in caption.sheet.prose
    ):
        return None
    return max(gap, 0) + (0 if shared > 0 else _REACH)


def _are_captions_below(finders: list[Finder], ruled: list[list[Region]]) -> bool:
    """Whether, of the captions with a table on one side only, most have it above them."""
    votes = 0
    for finder, regions in zip(finders, ruled, strict=True):
        for caption in (own for own in finder.captions if own.number):
            for side, vote in (("above", -1), ("below", 1)):
                gaps = [_gap(caption, region, side) for region in regions if region.runs]
                if any(gap is not None and gap < _NEAR for gap in gaps):
                    votes += vote
    return votes > 0


def _tie(
    captions: list[Caption], regions: list[Region], sides: tuple[str, ...]
) -> dict[Caption, Region]:
    """One to one, the nearest first."""
    gaps = [
        (gap, k, j)
        for k, caption in enumerate(captions)
        for j, region in enumerate(regions)
        for side in sides
        if (gap := _gap(caption, region, side)) is not None
    ]
    tied: dict[Caption, Region] = {}
    for _, k, j in sorted(gaps):
        if captions[k] not in tied and regions[j] not in tied.values():
            tied[captions[k]] = regions[j]
    return tied


def _add_sheet(
    tables: list[Found], finder: Finder, regions: list[Region], *, are_below: bool
) -> None:
    captions = [caption for caption in finder.captions if caption.number]
    regions = [region for region in regions if len(region.runs) > 1]
    usual, other = ("below", "above") if are_below else ("above", "below")
    tied = _tie(captions, regions, (usual, "beside"))
    loose = [region for region in regions if region not in tied.values()]
    previous = tables[-1] if tables else None
    if (
        previous
        and not are_below
        and (rest := _rest_of(previous, finder, loose, list(tied.values())))
    ):
        previous.regions.append(rest)
        loose = [region for region in loose if region is not rest]
    own = (
        [previous]
        if previous and previous.regions and previous.regions[-1].sheet is finder.sheet
        else []
    )
    for caption in captions:
        table = Found(caption)
        if caption not in tied:
            table.is_picture = _has_picture(caption, -1 if are_below else 1)
        if table.is_picture and (region := finder.unruled(caption.rect, -1 if are_below else 1)):
            gap = _gap(caption, region, usual)
            if gap is not None and (_has_decimals(region) or (gap < 1.5 and len(region.runs) > 5)):
                tied[caption], table.is_picture = region, False  # the picture is only its ground
            else:
                finder.release(region)
        if caption not in tied and not table.is_picture:
            tied |= _untied(caption, finder, loose, other, -1 if are_below else 1)
            loose = [region for region in loose if region is not tied.get(caption)]
        table.regions = [tied[caption]] if caption in tied else []
        if table.regions and _is_drawn_as_shapes(table.regions[0]):
            table.regions, table.is_picture = [], True
        own.append(table)
    for region in loose:
        _add_loose(own, region, finder)
    for table in sorted((t for t in own if t is not previous), key=_reading_order):
        number = table.caption.number if table.caption else ""
        earlier = next((t for t in tables if t.caption and t.caption.number == number), None)
        if earlier and table.caption and _goes_on(earlier, table.caption):
            earlier.regions += table.regions
            earlier.caption = earlier.caption if earlier.regions != table.regions else table.caption
            tables.append(tables.pop(tables.index(earlier)))
        else:
            tables.append(table)


def _reading_order(table: Found) -> tuple[int, float]:
    """By the order of drawing, which follows a page's columns."""
    runs = table.caption.runs if table.caption else table.regions[0].runs
    return runs[0].order, runs[0].base


def _goes_on(earlier: Found, caption: Caption) -> bool:
    """Whether a caption with the number of an earlier one heads more of the same table."""
    assert earlier.caption is not None
    is_same = caption.text == earlier.caption.text or len(caption.text.split()) < 4
    return is_same or not earlier.regions or _CONTINUED.search(caption.text) is not None


def _untied(
    caption: Caption, finder: Finder, loose: list[Region], other_side: str, step: int
) -> dict[Caption, Region]:
    """A table without rules on the usual side of its caption, or any table on the other side."""
    if region := finder.unruled(caption.rect, step):
        if len(lines_of(region.runs)) > 1:
            return {caption: region}
        finder.release(region)
    if tied := _tie([caption], loose, (other_side,)):
        return tied
    if region := finder.unruled(caption.rect, -step):
        if region.rows_of_numbers() > 1 and not _is_at_foot(caption.rect, finder):
            return {caption: region}
        finder.release(region)
    return {}


def _has_picture(caption: Caption, step: int) -> bool:
    own, reach = caption.rect, _NEAR * caption.size
    if step > 0:
        near = [p for p in caption.sheet.pictures if -reach < p.top - own.bottom < 2 * reach]
    else:
        near = [p for p in caption.sheet.pictures if -reach < own.top - p.bottom < 2 * reach]
    near = [picture for picture in near if overlap(picture, own) > -reach]
    is_large = any(picture.right - picture.left > _SMALLEST_PICTURE for picture in near)
    return is_large or len(near) >= _FEWEST_OUTLINES


def _is_drawn_as_shapes(region: Region) -> bool:
    rect = region.rect
    inside = [
        p for p in region.sheet.pictures if rect.top < p.top < rect.bottom and overlap(p, rect) > 0
    ]
    return len(inside) > max(_FEWEST_OUTLINES, 4 * len(region.runs))


def _is_at_foot(rect: Rect, finder: Finder) -> bool:
    """Whether no paragraph, caption or other table lies below it."""
    return not any(
        other.top > rect.bottom and overlap(other, rect) > 0 for other in _bodies(finder)
    )


def _is_at_head(rect: Rect, finder: Finder) -> bool:
    return not any(
        other.bottom < rect.top and overlap(other, rect) > 0 for other in _bodies(finder)
    )


def _bodies(finder: Finder) -> list[Rect]:
    prose = [run.rect for run in finder.sheet.prose if id(run) not in finder.captioned]
    return [*prose[2:-2], *(caption.rect for caption in finder.captions)]


def _rest_of(
    previous: Found, finder: Finder, loose: list[Region], tied: list[Region]
) -> Region | None:
    """The region at the head of this page that goes on with the table of the page before."""
    last: Region | Caption | None = previous.regions[-1] if previous.regions else previous.caption
    if last is None or previous.is_picture or not _are_neighbours(last.sheet, finder.sheet):
        return None
    under = [
        run
        for run in last.sheet.prose
        if run.top > last.rect.bottom and overlap(run, last.rect) > 0
    ]
    if len(under) > 2:  # a footnote or a footer may stand there
        return None
    heads = [r for r in loose if _is_at_head(r.rect, finder) and not _is_of_a_figure(r, finder)]
    heads = [
        r
        for r in heads
        if not any(o.rect.bottom < r.rect.top and overlap(o.rect, r.rect) > 0 for o in tied)
    ]
    if heads:
        head = min(heads, key=lambda region: (region.rect.left // 100, region.rect.top))
        return head if isinstance(last, Caption) or _is_alike(last, head) else None
    if isinstance(last, Region) and not finder.sheet.runs:
        return None
    top = min((run.top for run in finder.sheet.runs), default=0.0) - 1
    region = finder.unruled(last.rect._replace(top=top, bottom=top), 1)
    if region and (
        not region.rows_of_numbers()
        or _is_of_a_figure(region, finder)
        or (isinstance(last, Region) and not _is_alike(last, region))
    ):
        finder.release(region)
        return None
    return region


def _are_neighbours(earlier: Sheet, later: Sheet) -> bool:
    return later.page == earlier.page + 1 and later.turns == earlier.turns


def _is_alike(first: Region, second: Region) -> bool:
    """Whether two regions have the width and the type of one table."""
    widths = sorted(region.rect.right - region.rect.left for region in (first, second))
    is_as_wide = widths[0] > _ALIKE * widths[1]
    return (
        is_as_wide
        and abs(first.size - second.size) < 0.2 * first.size
        and _has_like_rows(first, second)
    )


def _has_like_rows(first: Region, second: Region) -> bool:
    """Whether the second has rows of decimals if the first has, as text with formulas has not."""
    longest = [max(map(count_numbers, lines_of(own.runs)), default=0) for own in (first, second)]
    if longest[1] < _SHORTEST_ROWS * longest[0]:
        return False
    return _has_decimals(second, fewest=1) or not _has_decimals(first, fewest=1)


def _is_of_a_figure(region: Region, finder: Finder) -> bool:
    """A plot's frame and grid look like rules, and its ticks like rows of numbers."""
    rect, em = region.rect, region.size
    area = (rect.right - rect.left) * (rect.bottom - rect.top)
    for picture in finder.sheet.pictures:
        height = min(picture.bottom, rect.bottom) - max(picture.top, rect.top)
        is_background = picture.bottom - picture.top > 600
        if height > 3 * em and overlap(picture, rect) * height > 0.03 * area and not is_background:
            return True
    lines = lines_of(region.runs)
    is_sparse = (
        len(lines) * 4 * em < rect.bottom - rect.top
        or 2 * sum(len(line) > 1 for line in lines) < len(lines) / 2
    )
    return is_sparse


def _add_loose(tables: list[Found], region: Region, finder: Finder) -> None:
    """A region without a caption is one more part of a table near it, or a table by itself."""
    if region.rows_of_numbers() < 1 or _is_of_a_figure(region, finder):
        return
    near = [t for t in tables if t.regions and _is_next_part(t, region, finder)]
    if near:
        table = min(
            near,
            key=lambda t: (
                abs(region.rect.top - t.regions[-1].rect.bottom)
                + abs(region.rect.left - t.regions[-1].rect.left)
            ),
        )
        titles = Rect(
            region.rect.left,
            region.rect.top - _NEAR * region.size,
            region.rect.right,
            region.rect.top,
        )
        finder.add_title(region, titles)
        table.regions.append(region)
    elif len(region.rules) > 1 and _has_decimals(region):
        tables.append(Found(None, [region]))


def _is_next_part(table: Found, region: Region, finder: Finder) -> bool:
    """Under the table, beside it and under its caption, or at the head of the page's next column."""
    own, em = region.rect, region.size
    for part in table.regions:
        if part.sheet is not region.sheet or not _has_like_rows(part, region):
            continue
        if overlap(part.rect, own) > 0 and -em < own.top - part.rect.bottom < _PART_GAP * em:
            between = Rect(own.left, part.rect.bottom, own.right, own.top)
            return not any(
                between.top < o.top < between.bottom and overlap(o, own) > 0
                for o in _bodies(finder)
            )
        is_level = abs(own.top - part.rect.top) < _NEAR * em
        if is_level and table.caption and overlap(table.caption.rect, own) > 0:
            return True
        goes_on = _is_at_foot(part.rect, finder) and _is_at_head(own, finder)
        if goes_on and own.left > part.rect.right and _is_alike(part, region):
            return True
    return False


def _has_decimals(region: Region, fewest: int = 2) -> bool:
    """Whether it has rows of them, as an equation or a listing has not."""
    lines = lines_of(region.runs)
    texts = (
        [word.text for run in line if not is_wordy(run) for word in run.parts] for line in lines
    )
    rows = sum(any(re.match(r"\W?\d+[.,]\d", word) for word in line) for line in texts)
    return rows >= fewest and rows >= _DECIMAL_ROWS * len(lines)


def _add_bare_rows(tables: list[Found], finder: Finder) -> None:
    """A file with no caption at all may be one table, with no rules either."""
    while free := [run for run in finder.free_runs() if id(run) not in finder.prose]:
        start = around(run.rect for run in free)
        region = finder.unruled(start._replace(bottom=start.top), 1)
        if region is None:
            finder.taken.update(id(run) for run in lines_of(free)[0])
        elif _has_decimals(region) and not _is_of_a_figure(region, finder):
            tables.append(Found(None, [region]))
