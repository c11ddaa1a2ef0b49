"""Cut a table's regions into lines of cells, with the spans that rules and places show."""

from evobench.tabular.model import Cell, Doubt
from evobench.tabular.pdf.columns import (
    Column,
    Line,
    Slots,
    columns_of,
    full_rows,
    is_decimal,
    is_figure,
    is_row,
    misfits,
)
from evobench.tabular.pdf.geometry import lines_of, overlap
from evobench.tabular.pdf.phrases import phrases_of
from evobench.tabular.pdf.regions import Region
from evobench.tabular.pdf.rows import rows_of
from evobench.tabular.pdf.spans import spread_across, spread_down
from evobench.tabular.pdf.wraps import unwrapped

_MISFIT_SHARE = 0.1  # of the lines, above which stacked panels are cut each by itself


def cells_of(regions: list[Region]) -> list[list[Cell]]:
    """Return the regions' lines of cells. Raise a Doubt if the numbers stand in no columns."""
    cells: list[list[Cell]] = []
    earlier: tuple[list[Column], Region] | None = None
    for region in regions:
        lines = lines_of(unwrapped(phrases_of(region), region))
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
    """Say whether a page begins with the last digits of the numbers that ended the page before."""
    if len(line) != len(above) or line[0].text or line[0].place.page == above[0].place.page:
        return False
    pairs = [(head.text, tail.text) for head, tail in zip(above, line, strict=True) if tail.text]
    are_digits = all("." in head and tail.isdigit() for head, tail in pairs)
    return are_digits and any(len(tail) > 1 and tail[0] == "0" for _, tail in pairs)


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """Return the lines as one block, or as several if stacked panels have different columns."""
    if not lines:
        return []
    phrases = [phrase for line in lines for phrase in line]
    if 2 * sum(map(is_figure, phrases)) < len(phrases):
        return [lines]
    fit = misfits(lines, columns_of(lines)) <= _MISFIT_SHARE * len(lines)
    return [lines] if fit and not _has_unlike_panels(lines) else _panels(lines)


def _panels(lines: list[Line]) -> list[list[Line]]:
    panels = [[lines[0]]]
    for line in lines[1:]:
        is_header = len(line) > 1 and not any(map(is_figure, line))
        if is_header and any(map(is_row, panels[-1])):
            panels.append([])
        panels[-1].append(line)
    return panels


def _has_unlike_panels(lines: list[Line]) -> bool:
    """Say whether the panels together have another count of columns than the widest alone."""
    panels = [panel for panel in _panels(lines) if any(map(is_row, panel))]
    if len(panels) < 2:
        return False
    return len(columns_of(lines)) != max(len(columns_of(panel)) for panel in panels)


def _inherited(
    lines: list[Line], region: Region, earlier: tuple[list[Column], Region] | None
) -> list[Column] | None:
    """Return the columns of the page before, if these lines have no header and fit them."""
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
    rows = rows_of(lines, columns, region)
    for slots in rows:
        if not any(phrase and is_decimal(phrase) for phrase in slots) and not _are_counts(slots):
            spread_across(slots, columns, region)
    spread_down(rows, columns, region)
    return [slots for slots in rows if any(slots)]


def _are_counts(slots: Slots) -> bool:
    """Say whether it is a row of whole numbers, and no tier of headings such as 10, 30 and 50."""
    return is_row([phrase for phrase in slots if phrase]) and bool(slots[0] or all(slots[1:]))


def _cells(slots: Slots, region: Region) -> list[Cell]:
    sheet = region.sheet
    anywhere = sheet.place(next(phrase for phrase in slots if phrase).rect)._replace(box=None)
    return [Cell(p.text, sheet.place(p.rect), p.bold) if p else Cell("", anywhere) for p in slots]
