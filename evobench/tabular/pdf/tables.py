"""Gather a paper's tables: each caption, with the regions that its table takes on the pages."""

import re
from dataclasses import dataclass, field

from evobench.tabular.pdf import sequels, tying
from evobench.tabular.pdf.captions import Caption
from evobench.tabular.pdf.geometry import around, lines_of
from evobench.tabular.pdf.regions import Region, RegionFinder
from evobench.tabular.pdf.tying import Side

_CONTINUED = re.compile(r"(?i)\bcont(?:inued|inuation|d|\.|'d)|续")
_FEWEST_WORDS = 4  # of a caption that says more than its number


@dataclass(eq=False)
class FoundTable:
    """One table of the paper."""

    caption: Caption | None
    regions: list[Region] = field(default_factory=list)
    is_picture: bool = False

    @property
    def number(self) -> str:
        return self.caption.number if self.caption else ""


def tables_in(finders: list[RegionFinder]) -> list[FoundTable]:
    """Return the paper's tables. `finders` has one for each sheet, in the order of the pages."""
    ruled = [finder.ruled() for finder in finders]
    side = tying.usual_side(finders, ruled)
    has_captions = any(finder.table_captions for finder in finders)
    tables: list[FoundTable] = []
    for finder, regions in zip(finders, ruled, strict=True):
        _add_sheet(tables, finder, [region for region in regions if len(region.runs) > 1], side)
        if not has_captions and not any(region.rows_of_numbers() for region in regions):
            tables += _without_captions_or_rules(finder)
    kept = {region for table in tables for region in table.regions}
    for finder in finders:
        for region in list(finder.regions):
            if region in kept:
                finder.add_notes(region)
            else:
                finder.release(region)
    # A list of tables, or a sentence, may have looked like the caption of one that was found.
    numbers = {table.number for table in tables if table.regions}
    return [table for table in tables if table.regions or table.number not in numbers]


def _add_sheet(
    tables: list[FoundTable], finder: RegionFinder, regions: list[Region], side: Side
) -> None:
    tied = tying.tie(finder.table_captions, regions, side, Side.BESIDE)
    loose = [region for region in regions if region not in tied.values()]
    going_on = []
    if tables and side is Side.ABOVE and not tables[-1].is_picture:
        last = tables[-1].regions[-1] if tables[-1].regions else tables[-1].caption
        if last and (rest := sequels.on_next_page(last, finder, loose, list(tied.values()))):
            tables[-1].regions.append(rest)
            going_on = [tables[-1]]
            loose = [region for region in loose if region is not rest]
    new = []
    for caption in finder.table_captions:
        region = tied.get(caption) or tying.region_for(caption, finder, loose, side)
        loose = [other for other in loose if other is not region]
        if region and not tying.is_drawn_as_shapes(region):
            new.append(FoundTable(caption, [region]))
        else:
            new.append(FoundTable(caption, [], bool(region) or tying.has_picture(caption, side)))
    for region in loose:
        new += _of_loose(region, [*going_on, *new], finder)
    for table in sorted(new, key=_reading_order):
        _add(tables, table)


def _of_loose(region: Region, tables: list[FoundTable], finder: RegionFinder) -> list[FoundTable]:
    """Add a region without a caption to a table near it, or return it as a table by itself."""
    if not region.rows_of_numbers() or sequels.is_of_a_plot(region):
        return []

    def distance(table: FoundTable) -> float:
        last = table.regions[-1].rect
        return abs(region.rect.top - last.bottom) + abs(region.rect.left - last.left)

    near = [own for own in tables if sequels.is_next_part(own.regions, own.caption, region, finder)]
    if near:
        min(near, key=distance).regions.append(region)
        finder.add_title(region)
        return []
    if len(region.rules) > 1 and region.has_decimals():
        return [FoundTable(None, [region])]
    return []


def _reading_order(table: FoundTable) -> tuple[int, float]:
    """Return a key for the order of drawing, which follows a page's columns."""
    runs = table.caption.runs if table.caption else table.regions[0].runs
    return runs[0].order, runs[0].base


def _add(tables: list[FoundTable], table: FoundTable) -> None:
    """Add the table, joined to an earlier one of the same number if it is more of that."""
    earlier = next((own for own in tables if own.number == table.number), None)
    if earlier and earlier.caption and table.caption:
        text = table.caption.text
        is_repeated = text == earlier.caption.text or len(text.split()) < _FEWEST_WORDS
        if is_repeated or _CONTINUED.search(text) or not earlier.regions:
            tables.remove(earlier)
            if earlier.regions:
                table.caption = earlier.caption
            table.regions[:0] = earlier.regions
            table.is_picture = table.is_picture or earlier.is_picture
    tables.append(table)


def _without_captions_or_rules(finder: RegionFinder) -> list[FoundTable]:
    """Find the tables of a file that has no caption at all, and no rules either."""
    tables = []
    while free := [run for run in finder.free_runs() if id(run) not in finder.prose]:
        start = around(run.rect for run in free)
        region = finder.unruled(start._replace(bottom=start.top), 1)
        if region is None:
            finder.taken.update(id(run) for run in lines_of(free)[0])
        elif region.has_decimals() and not sequels.is_of_a_plot(region):
            tables.append(FoundTable(None, [region]))
    return tables
