"""Tie each caption of a sheet to the region of its table."""

from enum import Enum

from evobench.tabular.pdf.captions import Caption
from evobench.tabular.pdf.geometry import Rect, lines_of, overlap
from evobench.tabular.pdf.regions import SIDE_REACH, Region, RegionFinder

# In ems, from a caption to its table.
_REACH = 6.0
_NEAR = 3.0
_TOUCHING = 1.5
_LEVEL = 1.2  # between the top of a caption in the margin and the top of its table
_MOST_SHARED = 0.5  # of the width of a caption in the margin with that of its table

_FEWEST_OUTLINES = 12  # curves, where a table's letters are drawn as shapes
_OUTLINES_FOR_A_RUN = 4  # with more curves than this for each run, the text is drawn as shapes
_SMALLEST_PICTURE = 60.0  # points of width
_FEWEST_RUNS = 6  # of a listing that is set on a picture


class Side(Enum):
    """Where a caption stands. The value is the direction of its table, with 1 for down."""

    ABOVE = 1
    BELOW = -1
    BESIDE = 0

    @property
    def opposite(self) -> "Side":
        return Side(-self.value)


def usual_side(finders: list[RegionFinder], ruled: list[list[Region]]) -> Side:
    """Return the side of their tables on which most of the paper's captions stand."""
    counts = dict.fromkeys((Side.ABOVE, Side.BELOW), 0)
    for finder, regions in zip(finders, ruled, strict=True):
        for caption in finder.table_captions:
            for side in counts:
                gaps = [_gap(caption, region, side) for region in regions if region.runs]
                if any(gap is not None and gap < _NEAR for gap in gaps):
                    counts[side] += 1
    return max(counts, key=lambda side: counts[side])


def tie(captions: list[Caption], regions: list[Region], *sides: Side) -> dict[Caption, Region]:
    """Pair captions with regions one to one, the nearest first."""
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


def _gap(caption: Caption, region: Region, side: Side) -> float | None:
    """Return the gap in ems, or None unless the caption is on that side and within reach."""
    own, other, em = caption.rect, region.rect, caption.size
    shared = overlap(own, other) / em
    if side is Side.BESIDE:
        is_level = abs(own.top - other.top) < _LEVEL * em and own.left < other.left
        if not (is_level and -SIDE_REACH < shared < _MOST_SHARED):
            return None
        return _TOUCHING - shared / 8  # a table right under the caption has the better claim
    gap = (other.top - own.bottom if side is Side.ABOVE else own.top - other.bottom) / em
    is_short_and_flush = len(caption.runs) < 3 and shared > -SIDE_REACH
    if not (shared > 0 or is_short_and_flush) or not -1 < gap < _REACH:
        return None
    between = Rect(other.left, min(own.bottom, other.bottom), other.right, max(own.top, other.top))
    for run in caption.sheet.prose:
        is_between = between.top < run.top and run.bottom < between.bottom
        if is_between and overlap(run, between) > 0 and overlap(run, own) > 0:
            return None
    return max(gap, 0) + (0 if shared > 0 else _REACH)


def region_for(
    caption: Caption, finder: RegionFinder, loose: list[Region], side: Side
) -> Region | None:
    """Find the table of a caption that has no ruled one on the usual side.

    It may be a table without rules, or one on the other side.
    """
    on_picture = has_picture(caption, side)
    if region := finder.unruled(caption.rect, side.value):
        if on_picture:
            is_table = _is_on_picture(caption, region, side)
        else:
            is_table = len(lines_of(region.runs)) > 1
        if is_table:
            return region
        finder.release(region)
    if on_picture:
        return None
    if tied := tie([caption], loose, side.opposite):
        return tied[caption]
    if region := finder.unruled(caption.rect, side.opposite.value):
        if region.rows_of_numbers() > 1 and not finder.is_at_foot(caption.rect):
            return region
        finder.release(region)
    return None


def _is_on_picture(caption: Caption, region: Region, side: Side) -> bool:
    """Say whether this text is the table's, and the picture only its rules or its shading."""
    gap = _gap(caption, region, side)
    if gap is None:
        return False
    return region.has_decimals() or (gap < _TOUCHING and len(region.runs) >= _FEWEST_RUNS)


def has_picture(caption: Caption, side: Side) -> bool:
    """Say whether an image, or text that is drawn as shapes, stands where the table would."""
    own, reach = caption.rect, _NEAR * caption.size
    near = []
    for picture in caption.sheet.pictures:
        gap = picture.top - own.bottom if side is Side.ABOVE else own.top - picture.bottom
        if -reach < gap < 2 * reach and overlap(picture, own) > -reach:
            near.append(picture)
    is_large = any(picture.right - picture.left > _SMALLEST_PICTURE for picture in near)
    return is_large or len(near) >= _FEWEST_OUTLINES


def is_drawn_as_shapes(region: Region) -> bool:
    """Say whether the region's rules hold many more curves than words."""
    rect = region.rect
    level = (own for own in region.sheet.pictures if rect.top < own.top < rect.bottom)
    inside = sum(overlap(picture, rect) > 0 for picture in level)
    return inside > max(_FEWEST_OUTLINES, _OUTLINES_FOR_A_RUN * len(region.runs))
