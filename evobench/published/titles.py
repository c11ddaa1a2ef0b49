"""Give each table of a file its name, and join those that run over a page."""

import re
from dataclasses import replace
from typing import NamedTuple

from evobench.published.grids import Grid, Place
from evobench.published.layouts.headings import tags_of, without_dimension
from evobench.published.layouts.parts import Part, has_numbers, parts_of
from evobench.tabular.spelling import caption_number, looks_numeric

_DEFAULT_SHEET = re.compile(r"(?:sheet|tabelle|feuil|hoja|planilha|工作表|table) ?\d*", re.I)
_PAGE_BREAK_LINES = 8  # that a running head may take in pasted text


class Titled(NamedTuple):
    part: Part
    name: str  # its number in the paper, its sheet, or its place in the file; '' if it is alone
    algorithm: str = ""  # where each has a sheet

    @property
    def place(self) -> Place:
        return self.part.body[0].place


def titled(grids: list[Grid]) -> list[Titled]:
    parts: list[Part] = []
    for part in (part for grid in grids for part in parts_of(grid)):
        if not parts or not _is_adjacent(parts[-1], part):
            parts.append(part)
        elif _is_headless_rest(parts[-1], part):
            parts[-1].body += part.body
        elif _is_next_part(parts[-1], part):
            parts.append(replace(part, caption=parts[-1].caption, continues=True))
        else:
            parts.append(part)
    firsts = [part for k, part in enumerate(parts) if not (k and part.continues)]
    titles: list[Titled] = []
    for part in parts:
        if titles and part.continues:
            titles.append(titles[-1]._replace(part=part))
        else:
            titles.append(_titled(part, firsts))
    return titles


def _titled(part: Part, firsts: list[Part]) -> Titled:
    place = part.body[0].place
    count = 1 + next(k for k, own in enumerate(firsts) if own is part)
    sheets = [own.body[0].place.sheet for own in firsts]
    if len(firsts) == 1 and not place.page:
        return Titled(part, "")
    if number := caption_number(part.caption):
        return Titled(part, number)
    if len(set(sheets)) > 1:
        tags = tags_of(place.sheet)
        name = tags.name if tags.statistics else place.sheet  # a sheet for each statistic
        name += f" {sheets[:count].count(place.sheet)}" * (sheets.count(place.sheet) > 1)
        are_alike = len({tuple(own.header[-1].cells) for own in firsts if own.header}) == 1
        is_algorithm = are_alike and not _DEFAULT_SHEET.fullmatch(place.sheet)
        return Titled(part, name.strip(), tags.name * is_algorithm)
    has_numbered = any(caption_number(own.caption) for own in firsts)
    return Titled(part, f"unnumbered {count}" if has_numbered else str(count))


def _is_adjacent(earlier: Part, part: Part) -> bool:
    """In text or on pages, and with no caption of another table."""
    first, last = part.body[0].place, earlier.body[-1].place
    is_near = first.page <= last.page + 1 and first.line <= last.line + _PAGE_BREAK_LINES
    is_other = caption_number(part.caption) not in ("", caption_number(earlier.caption))
    return (part.grid.ragged or part.grid.drawn) and is_near and not is_other


def _is_next_part(earlier: Part, part: Part) -> bool:
    if caption_number(part.caption):
        return True
    headings = " ".join(text for line in part.header for text in line.texts)
    is_alike = _width(part) == _width(earlier) and not without_dimension(headings)[1]
    is_on_page = part.body[0].place.page == earlier.body[-1].place.page
    if earlier.caption and not part.caption and is_alike and is_on_page and len(part.header) < 4:
        return True  # a second panel, for more problems or algorithms
    is_same = [line.texts for line in part.header[-1:]] == [o.texts for o in earlier.header[-1:]]
    return is_same and part.body[0].place.page > earlier.body[-1].place.page


def _width(part: Part) -> int:
    return max(sum(map(looks_numeric, line.cells)) for line in part.body)


def _is_headless_rest(earlier: Part, part: Part) -> bool:
    """Rows that go on in the next column or page, under a running head or under nothing."""
    width = _width(part)
    if width != _width(earlier) or part.grid.ragged != earlier.grid.ragged:
        return False
    if part.grid.ragged:
        has_header = any(min(width, 2) <= len(o.cells) <= width + 2 for o in part.header[-2:])
        rows = filter(has_numbers, part.body)
        return not has_header and any(not looks_numeric(line.cells[0]) for line in rows)
    has_header = any(sum(map(bool, line.cells)) >= min(width, 3) for line in part.header[-2:])
    return not has_header and len(part.body[0].cells) == len(earlier.body[0].cells)
