"""Make tables of a file's grids: which parts are one table, and its number and caption."""

from evobench.tabular.lines import texts
from evobench.tabular.model import Doubt, Grid, Table
from evobench.tabular.panels import panels_of
from evobench.tabular.parts import Part, parts_of
from evobench.tabular.spelling import caption_number
from evobench.tabular.vocabulary import Vocabulary

_SHOWN_HEADER_LINES = 3
_SHOWN_LINES = 5


def tables_of(grids: list[Grid], vocabulary: Vocabulary) -> list[Table]:
    found: list[tuple[Table, list[tuple[Part, Grid]]]] = []
    for grid in grids:
        parts = parts_of(grid, vocabulary)
        if not parts and (grid.caption or grid.doubt):
            found.append((_table(grid, Part()), []))
        for part in parts:
            table = _table(grid, part)
            if not (part.continues or (found and _goes_on(found[-1][0], table))):
                found.append((table, []))
                if not grid.is_drawn:
                    part.title = ""  # the caption holds it
            elif caption_number(part.title):
                part.title = ""
            found[-1][1].append((part, grid))
            found[-1][0].doubt = found[-1][0].doubt or grid.doubt
    for table, own in found:
        if own and not table.doubt:
            try:
                table.panels = panels_of(own, vocabulary)
            except Doubt as doubt:
                table.doubt = doubt
    return [table for table, _ in found]


def _table(grid: Grid, part: Part) -> Table:
    caption = grid.caption
    if not grid.is_drawn:
        is_own = caption_number(part.title) or not grid.caption
        caption = part.title if is_own else f"{grid.caption} {part.title}".strip()
    place = part.body[0][0].place if part.body and not grid.is_drawn else grid.place
    lines = [*part.header[-_SHOWN_HEADER_LINES:], *part.body] or list(filter(texts, grid.lines))
    return Table(
        grid.number or caption_number(caption),
        caption,
        place,
        notes=grid.notes,
        remarks=grid.remarks,
        doubt=grid.doubt,
        is_picture=grid.is_picture,
        is_drawn=grid.is_drawn,
        is_from_ocr=grid.is_from_ocr,
        first_lines=[[cell.text for cell in line] for line in lines[:_SHOWN_LINES]],
    )


def _goes_on(earlier: Table, table: Table) -> bool:
    """Say whether the table is a further page of the earlier one.

    In pasted text, each page of a table has the caption again. A PDF's pages are joined already.
    """
    if table.is_drawn or not table.number or earlier.place.sheet != table.place.sheet:
        return False
    is_repeated = table.caption == earlier.caption or "cont" in table.caption.casefold()
    return table.number == earlier.number and is_repeated
