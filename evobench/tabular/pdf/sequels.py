"""Tell whether a region with no caption is more of a table: on the next page, or a part."""

from evobench.tabular.pdf.captions import Caption
from evobench.tabular.pdf.geometry import lines_of, overlap
from evobench.tabular.pdf.regions import Region, RegionFinder, count_numbers

# In ems.
_LEVEL = 3.0  # between the tops of two parts that stand side by side
_PART_GAP = 5.0  # between two parts, which may have a title in it
_LOWEST_PLOT = 3.0
_PLOT_LEADING = 4.0  # a table has more lines than one in so many ems

_ALIKE_WIDTH = 0.65  # the least ratio of the widths of two parts of a table
_ALIKE_TYPE = 0.2  # the sizes of their type may differ by this share
_SHORTEST_ROWS = 0.25  # of the numbers in a row, that a last part still has
_PLOT_SHARE = 0.03  # of a region's area, that a curve's box covers in a plot
_BACKGROUND = 600.0  # points of height; such a picture is the page's own
_FOOT_LINES = 2  # a footnote may take so many lines under a table that goes on
_COLUMN_STEP = 100  # points; regions whose left edges lie in one such step are in one column


def on_next_page(
    last: Region | Caption, finder: RegionFinder, loose: list[Region], tied: list[Region]
) -> Region | None:
    """Return the region at the head of this page that follows what ended the page before."""
    sheet = finder.sheet
    if (sheet.page, sheet.turns) != (last.sheet.page + 1, last.sheet.turns):
        return None
    under = (run for run in last.sheet.prose if run.top > last.rect.bottom)
    if sum(overlap(run, last.rect) > 0 for run in under) > _FOOT_LINES:
        return None

    def is_first(region: Region) -> bool:
        above = (other.rect for other in tied if other.rect.bottom < region.rect.top)
        return finder.is_at_head(region.rect) and all(overlap(o, region.rect) <= 0 for o in above)

    def fits(region: Region) -> bool:
        return isinstance(last, Caption) or _are_alike(last, region)

    if heads := [region for region in loose if is_first(region) and not is_of_a_plot(region)]:
        head = min(heads, key=lambda region: (region.rect.left // _COLUMN_STEP, region.rect.top))
        return head if fits(head) else None
    top = min((run.top for run in sheet.runs), default=0.0) - 1
    if region := finder.unruled(last.rect._replace(top=top, bottom=top), 1):
        if region.rows_of_numbers() and not is_of_a_plot(region) and fits(region):
            return region
        finder.release(region)
    return None


def is_next_part(
    parts: list[Region], caption: Caption | None, region: Region, finder: RegionFinder
) -> bool:
    """Say whether the region is a further part of the table.

    It is if it stands under a part, beside one and under its caption, or in the next column.
    """
    own, em = region.rect, region.size
    for part in parts:
        if part.sheet is not region.sheet or not _have_like_rows(part, region):
            continue
        if overlap(part.rect, own) > 0 and -em < own.top - part.rect.bottom < _PART_GAP * em:
            between = (rect for rect in finder.bodies if part.rect.bottom < rect.top < own.top)
            return all(overlap(rect, own) <= 0 for rect in between)
        is_level = abs(own.top - part.rect.top) < _LEVEL * em
        if is_level and caption and overlap(caption.rect, own) > 0:
            return True
        goes_on = finder.is_at_foot(part.rect) and finder.is_at_head(own)
        if goes_on and own.left > part.rect.right and _are_alike(part, region):
            return True
    return False


def _are_alike(first: Region, second: Region) -> bool:
    """Say whether two regions have the width, the type and the rows of one table."""
    narrow, wide = sorted(region.rect.right - region.rect.left for region in (first, second))
    is_same_type = abs(first.size - second.size) < _ALIKE_TYPE * first.size
    return narrow > _ALIKE_WIDTH * wide and is_same_type and _have_like_rows(first, second)


def _have_like_rows(first: Region, second: Region) -> bool:
    """Say whether the second has rows of decimals if the first has. Formulas have none."""
    longest = [max(map(count_numbers, lines_of(own.runs)), default=0) for own in (first, second)]
    if longest[1] < _SHORTEST_ROWS * longest[0]:
        return False
    return second.has_decimals(fewest=1) or not first.has_decimals(fewest=1)


def is_of_a_plot(region: Region) -> bool:
    """Say whether the region is a plot, whose grid looks like rules and its ticks like rows."""
    rect, em = region.rect, region.size
    area = (rect.right - rect.left) * (rect.bottom - rect.top)
    for picture in region.sheet.pictures:
        height = min(picture.bottom, rect.bottom) - max(picture.top, rect.top)
        is_large = (
            height > _LOWEST_PLOT * em and overlap(picture, rect) * height > _PLOT_SHARE * area
        )
        if is_large and picture.bottom - picture.top <= _BACKGROUND:
            return True
    lines = lines_of(region.runs)
    is_sparse = len(lines) * _PLOT_LEADING * em < rect.bottom - rect.top
    return is_sparse or sum(len(line) > 1 for line in lines) < len(lines) / 4
