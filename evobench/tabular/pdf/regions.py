"""Find the parts of a sheet that hold tables: between rules, or else beside a caption."""

import re
from dataclasses import dataclass, field
from statistics import median

from evobench.tabular.pdf.captions import Caption
from evobench.tabular.pdf.geometry import (
    MIDLINE,
    Rect,
    Sheet,
    Text,
    around,
    lines_of,
    middle,
    overlap,
)
from evobench.tabular.pdf.prose import is_wordy
from evobench.tabular.spelling import looks_numeric

_SHORTEST_RULE = 50.0  # points
_SAME_END = 7.0
_LEAST_OVERLAP = 2  # of a run with a table, for it to be in the table's way
_SIZE_WITHOUT_TEXT = 8.0  # that a region with no runs is taken to have
_EM_WITHOUT_TEXT = 6.0  # of a band between two rules that has no runs
# In ems.
_EMPTY_BAND = 4.5  # no table has so much white between two of its lines
_ROW_GAP = 2.2  # beyond its last rule, a table ends at this much white
_OVERHANG = 2.5
_NOTE_GAP = 1.6
_NOTE_LINE_GAP = 0.8
_BESIDE_REACH = 8  # from a caption, within which text beside it limits its table's width
SIDE_REACH = 14.0  # from a caption in the margin to its table
_TITLE_REACH = 3.0

_DECIMAL_ROWS = 0.3  # the least share of its lines, in a table of numbers
_NOTE_SIZE = 0.95  # a note's type is smaller than this share of the prose's
_FULL_RULING = 3  # rules: above the header, under it, and at the foot
_FAR = 1e5


@dataclass(eq=False)
class Region:
    sheet: Sheet
    rect: Rect
    runs: list[Text]
    rules: list[Rect] = field(default_factory=list)  # those that cross all of it
    notes: list[Text] = field(default_factory=list)

    @property
    def size(self) -> float:
        return median(run.size for run in self.runs) if self.runs else _SIZE_WITHOUT_TEXT

    def rows_of_numbers(self) -> int:
        return sum(count_numbers(line) > 1 for line in lines_of(self.runs))

    def has_decimals(self, fewest: int = 2) -> bool:
        """Say whether it has rows of decimal numbers, as an equation or a listing has not."""
        lines = lines_of(self.runs)
        rows = 0
        for line in lines:
            words = (word.text for run in line if not is_wordy(run) for word in run.parts)
            if any(re.match(r"\W?\d+[.,]\d", word) for word in words):
                rows += 1
        return rows >= max(fewest, _DECIMAL_ROWS * len(lines))


def count_numbers(line: list[Text]) -> int:
    return sum(looks_numeric(w.text) for run in line if not is_wordy(run) for w in run.parts)


class RegionFinder:
    """Finds the regions of one sheet. Each takes its runs away from those that come later."""

    def __init__(self, sheet: Sheet, captions: list[Caption]) -> None:
        self.sheet = sheet
        self.captioned = {id(run) for caption in captions for run in caption.runs}
        self.prose = {id(run) for run in sheet.prose} - self.captioned
        self.taken: set[int] = set()
        self.regions: list[Region] = []
        self.table_captions = [caption for caption in captions if caption.number]
        # The first rules of the tables whose captions stand in the margin.
        self.heads = [r for own in self.table_captions for r in _rules_beside(own, sheet.rules)]
        # What a table cannot run past. The outermost lines of prose may be a header or a footer.
        lines = [run.rect for run in sheet.prose if id(run) in self.prose]
        self.bodies = [*lines[2:-2], *(caption.rect for caption in captions)]

    def is_at_head(self, rect: Rect) -> bool:
        """Say whether no paragraph or caption lies above the rectangle."""
        return all(overlap(own, rect) <= 0 for own in self.bodies if own.bottom < rect.top)

    def is_at_foot(self, rect: Rect) -> bool:
        """Say whether no paragraph or caption lies below the rectangle."""
        return all(overlap(own, rect) <= 0 for own in self.bodies if own.top > rect.bottom)

    def free_runs(self) -> list[Text]:
        gone = self.captioned | self.taken
        return [run for run in self.sheet.runs if id(run) not in gone]

    def ruled(self) -> list[Region]:
        """Return the regions between rules.

        Rules whose ends agree are stacked, the widest first. Each stack also takes the rows beyond
        its first and last rule.
        """
        rules = [rule for rule in self.sheet.rules if rule.right - rule.left >= _SHORTEST_RULE]
        while rules:
            widest = max(rules, key=lambda rule: rule.right - rule.left)
            alike = [rule for rule in rules if _have_same_ends(rule, widest)]
            stacks = self._stacks(sorted(alike, key=lambda rule: rule.top))
            framed = [Region(self.sheet, around(stack), [], stack) for stack in stacks]
            for region in framed:
                self._take(region, self._inside(region.rect))
            for region in sorted(framed, key=lambda region: -len(region.runs)):
                if region.runs or not any(_lies_in(region.rect, o.rect) for o in self.regions):
                    self._extend(region)
                    self.regions.append(region)
            rules = [rule for rule in rules if not any(_lies_in(rule, o.rect) for o in framed)]
        return sorted(self.regions, key=lambda region: (region.rect.top, region.rect.left))

    def _stacks(self, rules: list[Rect]) -> list[list[Rect]]:
        stacks = [[rules[0]]]
        for rule in rules[1:]:
            if rule not in self.heads and self._is_of_one_table(around([stacks[-1][-1], rule])):
                stacks[-1].append(rule)
            else:
                stacks.append([rule])
        return stacks

    def _is_of_one_table(self, band: Rect) -> bool:
        level = (run for run in self.sheet.runs if _is_level_with(run, band))
        runs = [run for run in level if overlap(run, band) > _LEAST_OVERLAP]
        if any(self._bars(run, band) for run in runs):
            return False
        em = median(run.size for run in runs) if runs else _EM_WITHOUT_TEXT
        reached = band.top
        for run in runs:
            if run.top - reached > _EMPTY_BAND * em:
                return False
            reached = max(reached, run.bottom)
        return band.bottom - reached <= _EMPTY_BAND * em

    def _bars(self, run: Text, extent: Rect) -> bool:
        """Say whether a table of this width cannot go on past the run."""
        reach = _OVERHANG * run.size
        overhangs = run.left < extent.left - reach or run.right > extent.right + reach
        is_prose = id(run) in self.prose and run.left < extent.left + reach
        return id(run) in self.captioned or is_prose or (overhangs and len(run.parts) > 2)

    def _inside(self, rect: Rect) -> list[Text]:
        return [
            run for run in self.free_runs() if _is_level_with(run, rect) and overlap(run, rect) > 0
        ]

    def _take(self, region: Region, runs: list[Text]) -> None:
        region.runs += runs
        self.taken.update(map(id, runs))
        region.rect = around([region.rect, *(run.rect for run in runs)])

    def _beyond(self, extent: Rect, step: int, gap: float) -> tuple[list[list[Text]], Text | None]:
        """Return the lines beyond the extent, up to a gap or a run that bars the way, and that run.

        `step` is 1 for the lines below, and -1 for those above.
        """
        edge = extent.bottom if step > 0 else extent.top
        beyond = (r for r in self.sheet.runs if step * (r.base - MIDLINE * r.size - edge) > 0)
        lines: list[list[Text]] = []
        for line in lines_of(run for run in beyond if overlap(run, extent) > _LEAST_OVERLAP)[
            ::step
        ]:
            bar = next((r for r in line if self._bars(r, extent) or id(r) in self.taken), None)
            near, far = _near_and_far(line[0], step)
            low, high = sorted((edge, line[0].base))
            bar = bar or next((run for run in line if is_wordy(run) and len(line) == 1), None)
            is_past_head = any(
                low - 1 <= o.top <= high and overlap(o, extent) > 0 for o in self.heads
            )
            if bar or is_past_head or step * (near - edge) > gap * line[0].size:
                return lines, bar or line[0]
            lines.append(line)
            edge = far
        return lines, None

    def _extend(self, region: Region) -> None:
        """Add the rows beyond the region's rules, as a table may lack its first or last rule."""
        counts = [count for line in lines_of(region.runs) if (count := count_numbers(line)) > 1]
        fewest = max(2, median(counts) / 2) if counts else 1
        for step in (1, -1):
            lines, bar = self._beyond(region.rect, step, _ROW_GAP)
            rows = [k for k, line in enumerate(lines) if _is_row(line, fewest)]
            kept = rows[-1] + 1 if rows else 0
            is_under_caption = step < 0 and id(bar) in self.captioned
            if (bar is None or is_under_caption) and not any(is_wordy(o[0]) for o in lines[kept:]):
                takes_all = step < 0 or rows or len(region.rules) < _FULL_RULING
                kept = len(lines) if takes_all else 0
            while step < 0 and kept < len(lines) and len(lines[kept]) > 1:
                kept += 1
            self._take(region, [run for line in lines[:kept] for run in line])

    def unruled(self, start: Rect, step: int) -> Region | None:
        """Return the region next to a caption or a page's top, as wide as its column lets it be."""
        edge = start.bottom if step > 0 else start.top
        near = [r for r in self.sheet.runs if 0 < step * (r.base - edge) < _BESIDE_REACH * r.size]
        bars = [r for r in near if id(r) in self.prose | self.captioned | self.taken]
        left = max((r.right for r in bars if r.right < start.left), default=-_FAR)
        right = min((r.left for r in bars if r.left > start.right), default=_FAR)
        lines: list[list[Text]] = []
        beyond = (
            r for r in self.sheet.runs if step * (r.base - edge) > 0 and left < middle(r) < right
        )
        for line in lines_of(beyond)[::step]:
            extent = around([start, *(run.rect for own in lines for run in own)])
            is_free = [id(r) not in self.prose | self.captioned | self.taken for r in line]
            if any(
                overlap(r, extent) > 0 and not free for r, free in zip(line, is_free, strict=True)
            ):
                break
            near_side, far_side = _near_and_far(line[0], step)
            if lines and step * (near_side - edge) > (_EMPTY_BAND - 1) * line[0].size:
                break
            if own := [run for run, free in zip(line, is_free, strict=True) if free]:
                lines.append(own)
                edge = far_side
        lines = lines[::step]
        while (
            lines
            and len(lines[-1]) < 2
            and count_numbers(lines[-1]) < 2
            and not lines[-1][0].hidden
        ):
            lines.pop()
        if not lines:
            return None
        runs = [run for line in lines for run in line]
        region = Region(self.sheet, around(run.rect for run in runs), [])
        self._take(region, runs)
        self.regions.append(region)
        return region

    def add_title(self, region: Region) -> None:
        """Add the line over one part of a table, such as '(b) D = 30'."""
        top = region.rect.top
        above = region.rect._replace(top=top - _TITLE_REACH * region.size, bottom=top)
        self._take(region, self._inside(above))

    def release(self, region: Region) -> None:
        """Give back the runs of what has turned out to be no table."""
        self.taken -= set(map(id, region.runs))
        self.regions.remove(region)

    def add_notes(self, region: Region) -> None:
        """Add as notes the small type close under a table, or type that begins as a note does."""
        edge, size = region.rect.bottom, region.size
        under = (r for r in self.free_runs() if r.base > edge and overlap(r, region.rect) > 0)
        body_size = median(run.size for run in self.sheet.prose) if self.sheet.prose else _FAR
        for line in lines_of(under):
            first = line[0]
            is_small = first.size < _NOTE_SIZE * body_size
            is_note = is_small or re.match(r"(?i)notes?\b|\W", first.text)
            gap = _NOTE_LINE_GAP if region.notes else _NOTE_GAP
            if first.top - edge > gap * size or not (is_note or region.notes):
                break
            region.notes += line
            self.taken.update(map(id, line))
            edge = first.bottom


def _near_and_far(run: Text, step: int) -> tuple[float, float]:
    """Return the run's two edges in the order in which they are met, going down if `step` is 1."""
    return (run.top, run.bottom) if step > 0 else (run.bottom, run.top)


def _rules_beside(caption: Caption, rules: list[Rect]) -> list[Rect]:
    """Return the first rule of the caption's table, if the caption stands in the margin."""
    own, em = caption.rect, caption.size
    if any(overlap(rule, own) > 0 and 0 < rule.top - own.bottom < 3 * em for rule in rules):
        return []
    level = [rule for rule in rules if abs(rule.top - own.top) < 0.6 * em]
    return [rule for rule in level if 0 < rule.left - own.right < SIDE_REACH * em][:1]


def _is_row(line: list[Text], fewest: float) -> bool:
    """Say whether the line's numbers stand apart, as a formula's do not."""
    apart = sum(looks_numeric(run.text) for run in line)
    is_tight = apart > 0 and count_numbers(line) >= 2 * fewest
    return len(line) > 1 and (apart >= fewest or is_tight)


def _have_same_ends(first: Rect, second: Rect) -> bool:
    return max(abs(first.left - second.left), abs(first.right - second.right)) <= _SAME_END


def _lies_in(rect: Rect, frame: Rect) -> bool:
    is_within = frame.left - _SAME_END <= rect.left and rect.right <= frame.right + _SAME_END
    return is_within and frame.top - 1 <= rect.top and rect.bottom <= frame.bottom + 1


def _is_level_with(run: Text, rect: Rect) -> bool:
    return rect.top < run.base - MIDLINE * run.size < rect.bottom
