"""Cut a table's regions into lines of cells, with the spans that rules and places show."""

from dataclasses import replace
from itertools import pairwise

from evobench.tabular.model import Cell, Doubt
from evobench.tabular.pdf.columns import (
    Column,
    Line,
    column_of,
    columns_of,
    full_rows,
    is_figure,
    is_row,
    misfits,
    places_of,
)
from evobench.tabular.pdf.geometry import Rect, Text, joined, lines_of, middle, overlap
from evobench.tabular.pdf.phrases import phrases_of, settled
from evobench.tabular.pdf.regions import Region
from evobench.tabular.spelling import looks_numeric

# In ems.
_SAME_ROW = 0.8  # lines nearer than this are one row or one tier, if they fill different columns
_WRAP_LEADING = 1.7
_WIDE_SPACE = 0.42  # wider than a space between two words
_MISFIT_SHARE = 0.1

Slots = list[Text | None]  # a line's phrase for each column


def cells_of(regions: list[Region]) -> list[list[Cell]]:
    """Raise a Doubt if the numbers stand in no columns."""
    cells: list[list[Cell]] = []
    earlier: tuple[list[Column], Region] | None = None
    for region in regions:
        lines = lines_of(_with_wrapped_words(phrases_of(region), region))
        for block in _blocks(lines):
            columns = _inherited(block, region, earlier) or columns_of(block)
            earlier = columns, region
            if misfits(block, columns) > max(1, len(full_rows(block)) / 2):
                raise Doubt("its numbers do not stand in columns", region.sheet.place(region.rect))
            cells += [_cells(slots, region) for slots in _slots(block, columns, region)]
    for k in range(len(cells) - 1, 0, -1):
        if _are_tails(cells[k], cells[k - 1]):
            pairs = zip(cells[k - 1], cells.pop(k), strict=True)
            cells[k - 1] = [head._replace(text=head.text + tail.text) for head, tail in pairs]
    return cells


def _are_tails(line: list[Cell], above: list[Cell]) -> bool:
    """Whether a page begins with the last digits of the numbers that ended the page before."""
    if len(line) != len(above) or line[0].text or line[0].place.page == above[0].place.page:
        return False
    pairs = [(head.text, tail.text) for head, tail in zip(above, line, strict=True) if tail.text]
    are_digits = all("." in head and tail.isdigit() for head, tail in pairs)
    return are_digits and any(len(tail) > 1 and tail[0] == "0" for _, tail in pairs)


def _with_wrapped_words(phrases: list[Text], region: Region) -> list[Text]:
    """Words that are drawn one under another, before their row goes on, are one cell."""
    drawn = sorted(phrases, key=lambda phrase: phrase.order)
    stacks: list[list[Text]] = []
    for phrase in drawn:
        last = stacks[-1][-1] if stacks else None
        if last and _is_under(phrase, last, region) and not is_figure(last):
            stacks[-1].append(phrase)
        else:
            stacks.append([phrase])
    rows = (
        [line[0].base for line in full_rows(lines_of(phrases)) if is_row(line)] if phrases else []
    )
    whole: list[Text] = []
    for stack in stacks:
        # Mean over Std, beside numbers that are stacked too, are two labels.
        beside = [any(abs(own.base - base) < 0.3 * own.size for base in rows) for own in stack]
        is_tiers = any(
            sum(overlap(o, stack[0]) > 0 and abs(o.base - own.base) < 1 for o in phrases) > 1
            for own in stack[1:]
        )
        has_number = any(looks_numeric(own.text) and not own.text.isdigit() for own in stack)
        whole += (
            stack
            if len(stack) < 2 or sum(beside) > 1 or is_tiers or has_number
            else [_wrapped(stack)]
        )
    return settled(whole)


def _is_under(phrase: Text, above: Text, region: Region) -> bool:
    leading = (phrase.base - above.base) / above.size
    if not 0.7 < leading < _WRAP_LEADING or overlap(phrase, above) <= 0:
        return False
    return not any(
        above.base < rule.top < phrase.base - 0.5 * phrase.size and overlap(rule, phrase) > 0
        for rule in region.sheet.rules
    )


def _wrapped(stack: list[Text]) -> Text:
    """As one phrase, on the baseline in its middle."""
    text = stack[0].text
    for phrase in stack[1:]:
        is_broken = text[-1] in "-/_" or phrase.text[0] in "-/_" or len(phrase.text) == 1
        text += phrase.text if is_broken else f" {phrase.text}"
    return replace(joined(stack, text), base=(stack[0].base + stack[-1].base) / 2)


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """All the lines, unless stacked panels have their columns in different places."""
    if not lines:
        return []
    if misfits(lines, columns_of(lines)) <= _MISFIT_SHARE * len(lines) and not _has_unlike_panels(
        lines
    ):
        return [lines]
    return _panels(lines)


def _panels(lines: list[Line]) -> list[list[Line]]:
    panels = [[lines[0]]]
    for line in lines[1:]:
        is_header = len(line) > 1 and not any(map(is_figure, line))
        if is_header and any(map(is_row, panels[-1])):
            panels.append([])
        panels[-1].append(line)
    return panels


def _has_unlike_panels(lines: list[Line]) -> bool:
    """Whether together they have more columns than any has alone."""
    panels = [panel for panel in _panels(lines) if any(map(is_row, panel))]
    if len(panels) < 2:
        return False
    return len(columns_of(lines)) != max(len(columns_of(panel)) for panel in panels)


def _inherited(
    lines: list[Line], region: Region, earlier: tuple[list[Column], Region] | None
) -> list[Column] | None:
    """The columns of the page before, if these lines have no header and fit them."""
    if earlier is None or earlier[1] is region or not any(map(is_row, lines[:2])):
        return None
    columns, before = earlier
    for shift in (region.rect.left - before.rect.left, 0.0):
        moved = [Column(column.left + shift, column.right + shift) for column in columns]
        phrases = [phrase for line in full_rows(lines) for phrase in line]
        are_placed = all(any(overlap(p, column) > 0 for column in moved) for p in phrases)
        if are_placed and not misfits(lines, moved):
            return moved
    return None


def _slots(lines: list[Line], columns: list[Column], region: Region) -> list[Slots]:
    rows: list[Slots] = []
    for line in lines:
        slots: Slots = [None] * len(columns)
        phrases = _parted(line, columns)
        for phrase, column in zip(phrases, places_of(phrases, columns), strict=True):
            other = slots[column]
            slots[column] = joined([other, phrase]) if other else phrase
        if rows and _are_one_row(rows[-1], slots):
            rows[-1] = [_both(upper, lower) for upper, lower in zip(rows[-1], slots, strict=True)]
        else:
            rows.append(slots)
    for slots in rows:
        if not is_row([phrase for phrase in slots if phrase]):
            _spread_across(slots, columns, region)
    _spread_down(rows, columns, region)
    return [slots for slots in rows if any(slots)]


def _parted(line: Line, columns: list[Column]) -> Line:
    """With each phrase cut in two whose words stand over two columns that have no other."""
    taken = [column_of(phrase, columns) for phrase in line]
    parted: Line = []
    is_sure = True
    for phrase, own in zip(line, taken, strict=True):
        groups: dict[int, list[Text]] = {}
        is_flat = all(abs(word.base - phrase.base) < 0.4 * word.size for word in phrase.parts)
        for word in phrase.parts if is_flat else [phrase]:
            groups.setdefault(column_of(word, columns), []).append(word)
        if len(groups) < 2 or any(k in taken for k in groups if k != own):
            parted.append(phrase)
            continue
        pieces = list(map(joined, groups.values()))
        is_sure &= all(b.left - a.right > _WIDE_SPACE * a.size for a, b in pairwise(pieces))
        parted += pieces
    places = [column_of(phrase, columns) for phrase in parted]
    is_complete = (
        len(parted) > 2 and len(parted) >= len(columns) - min(places[0], 2) and len(line) > 1
    )
    return parted if is_sure or is_complete else line


def _are_one_row(upper: Slots, lower: Slots) -> bool:
    """Cells of one row may be off each other's baseline. A label between two rows is of neither."""
    above, below = ([phrase for phrase in own if phrase] for own in (upper, lower))
    if below[0].base - max(phrase.base for phrase in above) > _SAME_ROW * below[0].size:
        return False
    if not is_row(above) and not is_row(below):
        return len(above) + len(below) > 2 and not any(
            a and b and is_figure(a) for a, b in zip(upper, lower, strict=True)
        )
    if any(a and b for a, b in zip(upper, lower, strict=True)):
        return False
    return all(any(is_figure(p) and not p.text.isdigit() for p in own) for own in (above, below))


def _both(upper: Text | None, lower: Text | None) -> Text | None:
    return replace(_wrapped([upper, lower]), base=lower.base) if upper and lower else upper or lower


def _spread_across(slots: Slots, columns: list[Column], region: Region) -> None:
    """A heading spans the columns between its vertical rules, or over the short rule under it."""
    phrases = [phrase for phrase in slots if phrase]
    for phrase in phrases:
        span = _between_uprights(phrase, region) or _short_rule_under(phrase, region)
        if span is None or any(
            span.left < middle(o) < span.right for o in phrases if o is not phrase
        ):
            continue
        for k, column in enumerate(columns):
            if span.left < middle(column) < span.right and slots[k] is None:
                slots[k] = phrase


def _between_uprights(phrase: Text, region: Region) -> Column | None:
    rect, y = region.rect, phrase.base - 0.3 * phrase.size
    xs = [
        u.left
        for u in region.sheet.uprights
        if u.top < y < u.bottom and rect.left - 2 < u.left < rect.right + 2
    ]
    if not xs:
        return None
    span = Column(
        max((x for x in xs if x < middle(phrase)), default=rect.left),
        min((x for x in xs if x > middle(phrase)), default=rect.right),
    )
    return span


def _short_rule_under(phrase: Text, region: Region) -> Column | None:
    for rule in region.sheet.rules:
        is_under = 0 < rule.top - phrase.rect.bottom + 0.2 * phrase.size < 1.2 * phrase.size
        if is_under and rule.left < middle(phrase) < rule.right and rule not in region.rules:
            return Column(rule.left, rule.right)
    return None


def _spread_down(rows: list[Slots], columns: list[Column], region: Region) -> None:
    """Where rules part a column of labels into bands with one label each, a label fills its band."""
    levels = [next(phrase for phrase in slots if phrase).base for slots in rows]
    numeric = [
        k
        for k, slots in enumerate(rows)
        if any(p and looks_numeric(p.text) and not p.text.isdigit() for p in slots)
    ]
    if not numeric:
        return
    first = min(
        next(
            j for j, p in enumerate(rows[k]) if p and looks_numeric(p.text) and not p.text.isdigit()
        )
        for k in numeric
    )
    for place, column in enumerate(columns[:first]):
        cuts = [
            r.top
            for r in region.sheet.rules
            if r.left < middle(column) < r.right and _is_inside(r, region.rect)
        ]
        bands: dict[int, list[int]] = {}
        for k, level in enumerate(levels):
            bands.setdefault(sum(cut < level - 1 for cut in cuts), []).append(k)
        filled = [band for band in bands.values() if set(band) & set(numeric)]
        labels = [[p for k in band if (p := rows[k][place])] for band in filled]
        if sum(len(own) == 1 for own in labels) < max(2, 0.7 * len(filled)):
            continue
        for band, own in zip(filled, labels, strict=True):
            figures = [k for k in band if any(p and is_figure(p) for p in rows[k][first:])]
            is_in_header = any(
                rows[k][place] and any(rows[k][first:]) for k in band if k not in figures
            )
            if len(own) == 1 and figures and not is_in_header:
                for k in band:
                    if k in figures:
                        rows[k][place] = own[0]
                    elif not any(rows[k][first:]):
                        rows[k][place] = None


def _is_inside(rule: Rect, rect: Rect) -> bool:
    return rect.top - 1 <= rule.top <= rect.bottom + 1


def _cells(slots: Slots, region: Region) -> list[Cell]:
    sheet = region.sheet
    anywhere = sheet.place(next(phrase for phrase in slots if phrase).rect)._replace(box=None)
    return [Cell(p.text, sheet.place(p.rect), p.bold) if p else Cell("", anywhere) for p in slots]
